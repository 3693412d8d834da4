"""`katapair stats`."""

from typing import Any

import click

from katapair.cli import console, options
from katapair.export.formats import TABLE_WRITERS


@click.command("stats")
@options.corpus_paths
@options.corpus
@options.pos_model
@options.table_output
def command(**given: Any) -> int:
    """Count a corpus's tokens, types, nouns and katakana nouns.

    It reads what `extract` reads. With no --pos-model, content words stand in for target nouns.
    """
    options.check_outputs(given, TABLE_WRITERS)

    from katapair.evaluate.stats import corpus_stats
    from katapair.export.rows import record_listing

    skips = console.Skips(given["strict"])
    with options.reading_corpus(given, skips) as corpus:
        sides = corpus_stats(corpus, given["lang"], given["pos_model"])
        columns = "language", "tokens", "types", "noun_types", "katakana_noun_types"
        console.write(record_listing(sides, columns), given["output"], given["form"], TABLE_WRITERS)
    return skips.status
