"""`katapair sentences`."""

import contextlib
from typing import Any

import click

from katapair.cli import console, options
from katapair.export.formats import SENTENCE_WRITERS


@click.command("sentences")
@options.corpus_paths
@options.corpus
@options.threshold("0.5")
@options.sentence_output
@options.jobs
def command(**given: Any) -> int:
    """Find the sentences that translate each other. With -o FILE.tmx, make a translation memory.

    It reads what `extract` reads.
    """
    options.check_outputs(given, SENTENCE_WRITERS)
    skips = console.Skips(given["strict"])
    with options.reading_corpus(given, skips) as corpus:
        from katapair.align.sentences import sentence_pairs
        from katapair.export.rows import record_listing

        chosen = given["lang"], given["threshold"], given["jobs"]
        pairs = console.tracked(lambda progress: sentence_pairs(corpus, *chosen, progress))
        with contextlib.closing(pairs):
            listing = record_listing(pairs, ("doc", "ja", "target", "score"), given["lang"])
            console.write(listing, given["output"], given["form"], SENTENCE_WRITERS)
    return skips.status
