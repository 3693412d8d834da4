from typing import Any

import click

from katapair.cli import console, options


@click.command("align")
@click.argument("ja")
@click.argument("target")
@options.lang()
@options.threshold("0.36")
@options.table_output
@options.encoding
@options.strict
@options.jobs
def command(ja: str, target: str, lang: str, **given: Any) -> int:
    """Find which article translates which, in two folders with unrelated file names.

    `extract --links` takes the result.
    """
    from katapair.align.matching import match_piles
    from katapair.corpus.source import read_piles
    from katapair.export.rows import record_listing
    from katapair.output import check_writable

    skips = console.Skips(given["strict"])
    piles = read_piles(ja, target, lang, given["encoding"], skips)
    check_writable(given["output"])
    with console.progress_bars() as progress:
        links = match_piles(*piles, lang, given["threshold"], given["jobs"], skips, progress)
    if not links:
        console.say("warning", f"no article of {ja} has a counterpart in {target}")
    listing = record_listing(links, ("ja", "target", "score", "anchors"))
    console.write(listing, given["output"], given["form"])
    return skips.status
