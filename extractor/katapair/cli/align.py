"""`katapair align`."""

from typing import Any

import click

from katapair.cli import console, options
from katapair.errors import InputError
from katapair.export.formats import TABLE_WRITERS
from katapair.text.language import language


@click.command("align")
@click.argument("ja")
@click.argument("target")
@options.lang()
@options.threshold("0.5")
@click.option(
    "--within",
    type=click.IntRange(0),
    metavar="DAYS",
    help="Compare only articles at most so many days apart.",
)
@options.fields("JA,TARGET[,DOC]", of="the two tables")
@options.table_output
@options.encoding
@options.strict
@options.jobs
def command(**given: Any) -> int:
    """Find which articles go together, in two folders or two tables with unrelated names.

    They may be translations, or written apart on one subject, and few need have a partner.
    `sentences --links` and `extract --links` take the result.
    """
    options.check_outputs(given, TABLE_WRITERS)

    from katapair.align.matching import match_piles
    from katapair.corpus.piles import PileReader
    from katapair.export.rows import record_listing

    skips = console.Skips(given["strict"])
    reader = PileReader(given["lang"], given["encoding"], skips, given["fields"])
    piles = reader.documents(given["ja"], given["target"])
    chosen = given["lang"], given["threshold"], given["jobs"], given["within"]
    with console.progress_bars() as progress:
        links, read, partnered = match_piles(*piles, *chosen, reader.on_skip, progress)
    for side, count in zip(("ja", "target"), read, strict=True):
        if not count:
            raise InputError(f"{given[side]}: none of its articles could be used")
    if not links:
        console.say(
            "warning", f"no article of {given['ja']} has a counterpart in {given['target']}"
        )
    listing = record_listing(links, ("ja", "target", "score", "anchors"))
    console.write(listing, given["output"], given["form"], TABLE_WRITERS)
    console.say(
        "",
        f"linked {len(links):,}; an estimated {partnered / read[0]:.0%} of the Japanese articles "
        f"and {partnered / read[1]:.0%} of the {language(given['lang']).name} have a partner",
    )
    reader.account.articles = sum(read)
    console.say("", str(reader.account))
    return skips.status
