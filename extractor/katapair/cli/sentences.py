"""`katapair sentences`."""

import contextlib
from typing import Any

import click

from katapair.cli import console, options
from katapair.export.formats import SENTENCE_WRITERS, write_moses
from katapair.output import replacing

_COLUMNS = "doc", "ja", "target", "score"
_PLACES = "target_doc", "ja_span", "target_span"


def _moses_files(output: str | None, lang: str) -> list[str]:
    """Name the Japanese and the target file after -o, which may be either of them."""
    if output is None or output == "-":
        raise click.UsageError(f"--format moses writes NAME.ja and NAME.{lang}; give -o NAME")
    stem, _, ending = output.rpartition(".")
    return [f"{stem if stem and ending in ('ja', lang) else output}.{x}" for x in ("ja", lang)]


@click.command("sentences")
@options.corpus_paths
@options.corpus
@options.threshold("0.5")
@click.option("--unique", is_flag=True, help="Drop rows that repeat an earlier one.")
@options.sentence_output
@options.jobs
def command(**given: Any) -> int:
    """Find the sentences that translate each other. With -o FILE.tmx, make a translation memory.

    It reads what `extract` reads. `--format moses -o NAME` writes two line-parallel files.
    """
    files = _moses_files(given["output"], given["lang"]) if given["form"] == "moses" else []
    if files:
        options.check_outputs({**given, "output": None}, more=files)
    else:
        options.check_outputs(given, SENTENCE_WRITERS)
    skips = console.Skips(given["strict"])
    with options.reading_corpus(given, skips) as corpus:
        from katapair.align.sentences import sentence_pairs
        from katapair.export.rows import record_listing

        chosen = given["lang"], given["threshold"], given["jobs"], given["unique"]
        pairs = console.tracked(lambda progress: sentence_pairs(corpus, *chosen, progress))
        with contextlib.closing(pairs):
            listing = record_listing(pairs, _COLUMNS, given["lang"], _PLACES)
            if files:
                with replacing(files[0]) as ja, replacing(files[1]) as target:
                    write_moses(listing, ja, target)
            else:
                console.write(listing, given["output"], given["form"], SENTENCE_WRITERS)
    return skips.status
