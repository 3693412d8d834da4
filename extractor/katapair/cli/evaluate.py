"""`katapair evaluate`."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from katapair.cli import console, options
from katapair.errors import InputError, KatapairError
from katapair.export.formats import TABLE_WRITERS, Listing, Row

if TYPE_CHECKING:
    from katapair.evaluate.curve import Curve
    from katapair.evaluate.verdicts import FoundRow, Judge

_SUMMARY_COLUMNS = ("run", "figure", "value", "low", "high", "p_value")


def _read(given: Mapping[str, Any]) -> tuple[dict[str, list["FoundRow"]], "Judge"]:
    """Read the runs by their paths, and gold of the subject that the first one has."""
    from katapair.evaluate.gold import read_gold
    from katapair.evaluate.links import read_gold_links
    from katapair.evaluate.runs import read_run

    gold, encoding, columns = given["gold"], given["encoding"], given["fields"]
    runs = {path: read_run(path, encoding, given["subject"]) for path in given["pairs"]}
    (first, (_, subject)), *others = runs.items()
    for path, (_, other) in others:
        if other != subject:
            raise InputError(f"{path}: pairs {other}, but {first} pairs {subject}; see --of")
    rows = {path: found for path, (found, _) in runs.items()}
    if subject == "words":
        return rows, read_gold(gold, encoding, lang=given["lang"], fields=columns)
    return rows, read_gold_links(gold, subject, encoding, columns)


def _report(name: str, curve: "Curve", baseline: "Curve") -> dict[str, Any]:
    """Give all that is known of a run, as the JSON output has it."""
    tested = {} if curve is baseline else {"p_values": curve.p_values(baseline)}
    points = [curve.named({k: round(v, 6) for k, v in vars(p).items()}) for p in curve.points]
    whole = {"signature": curve.signature, "intervals": curve.intervals()}
    return {"run": name, **curve.summary(), **whole, **tested, "points": points}


def _summary_rows(report: Mapping[str, Any]) -> Iterator[Row]:
    for figure, interval in report["intervals"].items():
        p_value = report.get("p_values", {}).get(figure)
        values = report["run"], figure, report[figure], *interval, p_value
        yield dict(zip(_SUMMARY_COLUMNS, values, strict=True))


def _write(reports: list[dict[str, Any]], given: Mapping[str, Any]) -> None:
    output, form = given["output"], given["form"]
    if form == "json" or (form is None and (output or "").lower().endswith(".json")):
        if given["summary"]:
            reports = [{k: v for k, v in each.items() if k != "points"} for each in reports]
        with console.destination(output) as out:
            print(json.dumps({"runs": reports}, ensure_ascii=False, indent=1), file=out)
        return
    if given["summary"]:
        rows = [row for report in reports for row in _summary_rows(report)]
    else:
        rows = [
            {"run": report["run"]} | {key: round(value, 4) for key, value in point.items()}
            for report in reports
            for point in report["points"]
        ]
    console.write(Listing(list(rows[0]), rows), output, form, TABLE_WRITERS)


def _verdict(curve: "Curve", report: Mapping[str, Any], baseline: str) -> str:
    best, (figure,) = curve.best, curve.named({"best_f1_all": 0})
    low, high = report["intervals"][figure]
    parts = [
        f"best F1 {best.f1_all:.4f} at threshold {best.threshold:g} "
        f"(precision {best.precision:.4f}, recall {best.recall_all:.4f})",
        f"95% interval {low:.4f} to {high:.4f}",
    ]
    if "p_values" in report:
        parts.append(f"p = {report['p_values'][figure]:g} against {baseline}")
    return f"{report['run']}: {', '.join(parts)}; {curve.signature}"


def _write_errors(
    runs: Mapping[str, list["FoundRow"]], gold: "Judge", given: Mapping[str, Any]
) -> int:
    from katapair.evaluate.gold import Gold
    from katapair.evaluate.mistakes import Mistake, find_mistakes, with_sentences

    by_run = {name: find_mistakes(rows, gold, given["threshold"]) for name, rows in runs.items()}
    names = [name for name, found in by_run.items() for _ in found]
    mistakes, skips = [each for found in by_run.values() for each in found], console.Skips(False)
    columns = {field.name: field.name for field in fields(Mistake)}
    if not isinstance(gold, Gold):
        del columns["ja_sentence"], columns["target_sentence"]
    elif given["corpus"]:
        with options.reading_corpus(
            {**given, "paths": given["corpus"], "fields": ()}, skips
        ) as read:
            mistakes = with_sentences(mistakes, read)
    else:
        console.say("", "give --corpus and --lang as well, to list the errors with their sentences")
    columns["ja"] = "katakana" if isinstance(gold, Gold) and gold.is_katakana else "ja"
    rows = (
        {"run": name} | {column: getattr(mistake, field) for field, column in columns.items()}
        for name, mistake in zip(names, mistakes, strict=True)
    )
    console.write(Listing(["run", *columns.values()], rows), given["errors"], None, TABLE_WRITERS)
    return skips.status


@click.command("evaluate")
@click.argument("pairs", nargs=-1, required=True)
@click.argument("gold")
@click.option("--summary", is_flag=True, help="List the figures with their intervals, not points.")
@click.option("--plot", metavar="FILE", help="Draw the curves as PNG, SVG or PDF.")
@click.option("--errors", metavar="FILE", help="List the wrong and the missed pairs.")
@click.option(
    "--corpus",
    nargs=2,
    metavar="JA TARGET",
    help="The texts, from which --errors takes sentences. Name a bilingual file twice.",
)
@click.option(
    "--threshold",
    type=click.FloatRange(0, 1),
    metavar="X",
    help="The one to mark and report, and at which --errors judges.  [default: the command's own; "
    "--errors judges every row]",
)
@click.option(
    "--seed",
    type=click.IntRange(0),
    metavar="S",
    default=12345,
    show_default=True,
    help="Decides the draws of the bootstrap.",
)
@click.option(
    "--of",
    "subject",
    type=click.Choice(["words", "articles", "sentences"]),
    help="What the runs pair.  [default: by their columns]",
)
@options.output_file
@click.option(
    "--format",
    "form",
    type=click.Choice(["tsv", "json", "jsonl", "csv"]),
    help="The output format.  [default: by the ending of -o, else tsv]",
)
@options.pairs_lang
@options.fields("JA,TARGET", of="GOLD")
@options.grouping
@options.encoding
def command(**given: Any) -> int:
    """Precision, recall and F1 at every threshold, with 95% intervals.

    PAIRS are one or more runs of `extract --threshold 0`, and each is tested against the first.
    GOLD is a list of Japanese and target words, with or without the columns doc and kind. Runs of
    `align` or `sentences` take gold links, with the columns ja and target.
    """
    if given["corpus"]:
        if not (given["errors"] and given["lang"]):
            raise click.UsageError("--corpus goes with --errors and --lang")
        given["corpus"] = tuple(dict.fromkeys(given["corpus"]))
    options.check_outputs(given)

    from katapair.evaluate.curve import evaluate_pairs
    from katapair.evaluate.plot import image_format, plot_curves

    if given["plot"]:
        image_format(given["plot"])
    if given["errors"]:
        console.writer_for(given["errors"], None, TABLE_WRITERS)
    runs, gold = _read(given)
    stems = [Path(path).stem for path in runs]
    names, curves = stems if len(set(stems)) == len(stems) else list(runs), {}
    for name, (path, rows) in zip(names, runs.items(), strict=True):
        try:
            curves[name] = evaluate_pairs(
                rows, gold, threshold=given["threshold"], seed=given["seed"]
            )
        except KatapairError as error:
            raise InputError(f"{path} and {given['gold']}: {error}") from None
    status = 0
    if given["errors"]:
        status = _write_errors(dict(zip(names, runs.values(), strict=True)), gold, given)
    if given["plot"]:
        plot_curves(curves, given["plot"])
    reports = [_report(name, curve, curves[names[0]]) for name, curve in curves.items()]
    _write(reports, given)
    for curve, report in zip(curves.values(), reports, strict=True):
        console.say("", _verdict(curve, report, names[0]))
    return status
