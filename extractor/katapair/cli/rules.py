"""`katapair rules`."""

from typing import Any

import click

from katapair.cli import console, options
from katapair.export.formats import TABLE_WRITERS, Listing
from katapair.text.language import LANGUAGES


@click.group("rules")
def command() -> None:
    """Build and show rule tables."""


@command.command()
@click.argument("pairs", nargs=-1, required=True)
@options.output_file
@click.option(
    "--min-share",
    type=click.FloatRange(0, 1),
    metavar="X",
    default=0.02,
    show_default=True,
    help="The least share of its mora's count that a spelling needs.",
)
@options.pairs_lang
@options.pair_fields
@options.encoding
def build(min_share: float, **given: Any) -> None:
    """Learn a rule table from word pairs.

    PAIRS are tables, term bases, or dictionaries such as EDICT, JMdict and FreeDict.
    """
    options.check_outputs(given)

    from katapair.rules.learn import build_rules

    with options.learning_from(given) as found:
        learned = build_rules(found, min_share=min_share)
    counts = ", ".join(f"{count} {name}" for name, count in learned.classes.items())
    console.say("", f"{sum(learned.classes.values())} pairs: {counts}")
    with console.destination(given["output"]) as out:
        out.write(learned.table.to_tsv())


@command.command()
@click.argument("names", metavar="[TABLE] [KATAKANA]...", nargs=-1)
@options.lang("fr")
@options.table_output
@options.encoding
def show(
    names: tuple[str, ...], lang: str, output: str | None, form: str | None, encoding: str | None
) -> None:
    """Show a table's rules in rank order, for all morae or those of the given words.

    TABLE is a file or a language code. With none, it is the shipped table of --lang.
    """
    options.check_outputs({"pairs": names, "output": output, "form": form}, TABLE_WRITERS)

    from katapair.rules.table import SILENT, read_rules, shipped_rules
    from katapair.text.kana import as_katakana, morae

    tables = [name for name in names if not as_katakana(name)] or [lang]
    if len(tables) > 1:
        raise click.UsageError(f"{tables[1]!r} is not katakana, and only one table can be shown")
    table = shipped_rules(tables[0]) if tables[0] in LANGUAGES else read_rules(tables[0], encoding)
    asked = [unit for word in filter(None, map(as_katakana, names)) for unit in morae(word)]
    rows = []
    for unit in dict.fromkeys(asked or sorted(table.rules)):
        if unit not in table.rules:
            console.say("warning", f"no rule for {unit}")
        for rank, rule in enumerate(table.rules.get(unit, ()), 1):
            rows.append(
                {
                    "unit": unit,
                    "spelling": rule.spelling or SILENT,
                    "count": rule.count,
                    "rank": rank,
                }
            )
    console.write(Listing(("unit", "spelling", "count", "rank"), rows), output, form, TABLE_WRITERS)
