"""`katapair spell`."""

import contextlib
from typing import Any

import click

from katapair.cli import console, options
from katapair.export.formats import WRITERS


@click.command("spell")
@click.argument("words", metavar="[WORD]...", nargs=-1)
@options.lang("en")
@click.option(
    "--top",
    type=click.IntRange(1),
    metavar="N",
    default=10,
    show_default=True,
    help="Spellings per word.",
)
@click.option(
    "--method",
    type=click.Choice(["auto", "context", "phonetic"]),
    default="auto",
    show_default=True,
    help="All models together, Goto et al. (2004), or Knight and Graehl (1997).",
)
@click.option(
    "--variant",
    type=click.Choice(list("ABCDE"), case_sensitive=False),
    metavar="[A|B|C|D|E]",
    help="Which of Goto et al.'s methods `context` is.  [default: E]",
)
@click.option("--model", metavar="DIR", help="A model made by `train`; no shipped lexicon is used.")
@click.option("--vocabulary", metavar="FILE", help="Keep to this word list.")
@options.fields("WORDS[,COUNTS]", of="--vocabulary")
@click.option("--names", is_flag=True, help="The input is people's names.")
@click.option("--ocr", is_flag=True, help="The input comes from OCR and may be misread.")
@options.pair_output
@options.encoding
@options.strict
@options.jobs
def command(words: tuple[str, ...], **given: Any) -> int:
    """Restore the spelling of katakana words and phrases. With no WORD, read lines from stdin."""
    if given["variant"] and given["method"] != "context":
        raise click.UsageError("--variant is for --method context")
    options.check_outputs(given | {"paths": () if words else ["-"]})

    from katapair.corpus.lists import read_entries, read_target_list
    from katapair.export.rows import WORD_COLUMNS, record_listing
    from katapair.spell.speller import SpellSettings, spell_lines
    from katapair.spell.wordlist import vocabulary_of

    skips = console.Skips(given["strict"])
    choice = given["encoding"], skips, given["fields"], given["lang"]
    counts = read_target_list(given["vocabulary"], *choice) if given["vocabulary"] else None
    settings = SpellSettings(
        variant=given["variant"] or "E",
        own_list=vocabulary_of(counts) if counts else None,
        **{name: given[name] for name in ("lang", "top", "method", "model", "names", "ocr")},
    )
    lines = [(f"word {n}", word) for n, word in enumerate(words, 1)] or read_entries(
        "-", given["encoding"]
    )
    spelled = console.tracked(
        lambda progress: spell_lines(lines, settings, given["jobs"], skips, progress)
    )
    with contextlib.closing(spelled):
        rows = (spelling for spellings in spelled for spelling in spellings)
        listing = record_listing(rows, (*WORD_COLUMNS, "source"), settings.lang)
        console.write(listing, given["output"], given["form"], WRITERS)
    return skips.status
