"""`katapair align`."""

from typing import Any

import click

from katapair.cli import console, options
from katapair.export.formats import TABLE_WRITERS


@click.command("align")
@click.argument("ja")
@click.argument("target")
@options.lang()
@options.threshold("0.5")
@options.table_output
@options.encoding
@options.strict
@options.jobs
def command(**given: Any) -> int:
    """Find which articles go together, in two folders with unrelated file names.

    They may be translations, or written apart on one subject. `extract --links` takes the result.
    """
    options.check_outputs(given, TABLE_WRITERS)

    from katapair.align.matching import match_piles
    from katapair.corpus.piles import PileReader
    from katapair.export.rows import record_listing

    skips = console.Skips(given["strict"])
    reader = PileReader(given["lang"], given["encoding"], skips)
    piles = reader.piles(given["ja"], given["target"])
    chosen = given["lang"], given["threshold"], given["jobs"]
    with console.progress_bars() as progress:
        links, reader.account.articles = match_piles(*piles, *chosen, reader.on_skip, progress)
    if not links:
        console.say(
            "warning", f"no article of {given['ja']} has a counterpart in {given['target']}"
        )
    listing = record_listing(links, ("ja", "target", "score", "anchors"))
    console.write(listing, given["output"], given["form"], TABLE_WRITERS)
    console.say("", str(reader.account))
    return skips.status
