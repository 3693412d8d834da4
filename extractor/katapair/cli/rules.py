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
    help="The least share of its mora's count that a spelling needs; short ones need more.",
)
@click.option(
    "--sample", type=click.IntRange(1), metavar="N", help="Learn from only N of the clean pairs."
)
@click.option(
    "--holdout",
    type=click.FloatRange(0, 1, max_open=True),
    metavar="SHARE",
    default=0.0,
    help="Set this share of the words aside, and report how many of them the table can spell.",
)
@click.option(
    "--seed",
    type=int,
    metavar="S",
    default=0,
    show_default=True,
    help="Decides which pairs are sampled and held out.",
)
@options.pairs_lang
@options.pair_fields
@options.encoding
def build(**given: Any) -> None:
    """Learn a rule table from word pairs.

    PAIRS are tables, term bases, or dictionaries such as EDICT, JMdict and FreeDict.
    """
    options.check_outputs(given)

    from katapair.match.dice import PAPER_CAP, DiceRules
    from katapair.rules.learn import build_rules

    chosen = {name: given[name] for name in ("min_share", "sample", "holdout", "seed")}
    with options.learning_from(given) as found:
        learned = build_rules(found, **chosen)
    counts = ", ".join(f"{count} {name}" for name, count in learned.classes.items())
    console.say("", f"{sum(learned.classes.values())} pairs: {counts}")
    console.say("", f"learned from {learned.learned_from} that correspond cleanly")
    if unseen := learned.held_out:
        spelled = [
            sum(DiceRules(learned.table, cap, hepburn=False).spells(*pair) for pair in unseen)
            for cap in (PAPER_CAP, None)
        ]
        capped, free = (f"{count} ({count / len(unseen):.1%})" for count in spelled)
        verdict = f"the table spells {capped} under the cap, and {free} with no cap"
        console.say("", f"of {len(unseen)} held-out pairs, {verdict}")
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
