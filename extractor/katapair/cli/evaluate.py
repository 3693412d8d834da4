"""`katapair evaluate`."""

import json
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

import click

from katapair.cli import console, options
from katapair.errors import InputError, KatapairError


@click.command("evaluate")
@click.argument("pairs", nargs=-1, required=True)
@click.argument("gold")
@click.option("--plot", metavar="FILE", help="Draw the curves as PNG or SVG.")
@options.output_file
@click.option(
    "--format",
    "form",
    type=click.Choice(["tsv", "json", "jsonl", "csv"]),
    help="The output format.  [default: by the ending of -o, else tsv]",
)
@options.pairs_lang
@options.fields("KATAKANA,TARGET", of="GOLD")
@options.encoding
def command(**given: Any) -> None:
    """Precision, recall and F1 at every threshold.

    PAIRS are one or more runs of `extract --threshold 0`. GOLD is a list of katakana and target
    words, with or without the columns doc and kind.
    """
    options.check_outputs(given)

    from katapair.evaluate.curve import Point, evaluate_pairs, read_found
    from katapair.evaluate.gold import read_gold
    from katapair.evaluate.plot import image_format, plot_curves
    from katapair.export.formats import TABLE_WRITERS, Listing

    names = "pairs", "gold", "plot", "output", "form", "encoding"
    pairs, gold, plot, output, form, encoding = map(given.__getitem__, names)
    if plot:
        image_format(plot)
    labels, curves = read_gold(gold, encoding, lang=given["lang"], fields=given["fields"]), {}
    stems = [Path(path).stem for path in pairs]
    for path, name in zip(pairs, stems if len(set(stems)) == len(stems) else pairs, strict=True):
        found = read_found(path, encoding)
        try:
            curves[name] = evaluate_pairs(found, labels)
        except KatapairError as error:
            raise InputError(f"{path} and {gold}: {error}") from None
    if plot:
        plot_curves(curves, plot)
    points = {
        name: [{key: round(value, 6) for key, value in asdict(p).items()} for p in curve.points]
        for name, curve in curves.items()
    }
    if form == "json" or (form is None and (output or "").lower().endswith(".json")):
        runs = [
            {"run": name, **curve.summary(), "signature": curve.signature, "points": points[name]}
            for name, curve in curves.items()
        ]
        with console.destination(output) as out:
            print(json.dumps({"runs": runs}, ensure_ascii=False, indent=1), file=out)
    else:
        rows = (
            {"run": name} | {key: round(value, 4) for key, value in point.items()}
            for name in curves
            for point in points[name]
        )
        columns = "run", *(field.name for field in fields(Point))
        console.write(Listing(columns, rows), output, form, TABLE_WRITERS)
    for name, curve in curves.items():
        best = curve.best
        figures = f"precision {best.precision:.4f}, recall {best.recall_all:.4f}"
        verdict = f"best F1 {best.f1_all:.4f} at threshold {best.threshold:g} ({figures})"
        console.say("", f"{name}: {verdict}; {curve.signature}")
