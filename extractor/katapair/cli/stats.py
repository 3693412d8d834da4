from typing import Any

import click

from katapair.cli import console, options


@click.command("stats")
@options.corpus
@options.pos_model
@options.table_output
def command(**given: Any) -> int:
    """Count a corpus's tokens, types, nouns and katakana nouns.

    It reads what `extract` reads. With no --pos-model, content words stand in for target nouns.
    """
    from katapair.evaluate.stats import corpus_stats
    from katapair.export.rows import record_listing

    skips = console.Skips(given["strict"])
    sides = corpus_stats(options.open_corpus(given, skips), given["lang"], given["pos_model"])
    columns = "language", "tokens", "types", "noun_types", "katakana_noun_types"
    console.write(record_listing(sides, columns), given["output"], given["form"])
    return skips.status
