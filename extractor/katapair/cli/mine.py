"""`katapair mine`."""

from typing import Any

import click

from katapair.cli import console, options
from katapair.errors import InputError, NothingToLearnError
from katapair.export.formats import TABLE_WRITERS, WRITERS


@click.command("mine")
@click.argument("katakana_list")
@click.argument("target_list")
@options.lang("en")
@options.threshold("0.96, or 0.8 with --seed")
@click.option(
    "--min-count",
    type=click.IntRange(0),
    metavar="N",
    default=1,
    help="Leave out rarer katakana strings.",
)
@click.option(
    "--seed", metavar="PAIRS", help="Train the edit model of Brill et al. (2001) on these pairs."
)
@click.option(
    "--rounds",
    type=click.IntRange(0),
    metavar="N",
    default=0,
    help="Retrain on mined pairs up to N times.",
)
@click.option(
    "--keep-above",
    type=click.FloatRange(0, 1),
    metavar="X",
    default=0.7,
    show_default=True,
    help="The least score of a pair that is trained on.",
)
@click.option(
    "--edits",
    metavar="FILE",
    help="Write the learned edits here; - prints them instead of the pairs.",
)
@options.fields("WORDS[,COUNTS]", of="TARGET_LIST")
@options.fields("WORDS[,COUNTS]", "--katakana-fields", "KATAKANA_LIST")
@options.fields("KATAKANA,TARGET", "--seed-fields", "--seed")
@options.pair_output
@options.encoding
@options.strict
@options.jobs
def command(**given: Any) -> int:
    """Find pairs in two lists that have nothing to do with each other.

    Each holds one word, phrase or query a line, with an optional count after a tab.
    """
    katakana_list, seed, edits = given["katakana_list"], given["seed"], given["edits"]
    options.check_outputs(given)
    if edits and not seed:
        raise click.UsageError("--edits needs --seed, as the shipped models have no edits")

    from katapair.corpus.lists import read_katakana_list, read_target_list
    from katapair.export.rows import WORD_COLUMNS, edit_listing, record_listing
    from katapair.mine.api import mine
    from katapair.rules.dictionaries import read_pairs

    skips = console.Skips(given["strict"])
    lang, encoding = given["lang"], given["encoding"]
    words = read_katakana_list(katakana_list, encoding, skips, given["katakana_fields"])
    targets = read_target_list(given["target_list"], encoding, skips, given["fields"], lang)
    pairs = read_pairs(seed, encoding, lang=lang, fields=given["seed_fields"]) if seed else None
    if max(words.values()) < given["min_count"]:
        console.say("warning", f"{katakana_list}: no string is as frequent as --min-count")
    chosen = {
        name: given[name]
        for name in ("lang", "threshold", "min_count", "rounds", "keep_above", "jobs")
    }
    try:
        with console.progress_bars() as progress:
            mined = mine(words, targets, seed=pairs, progress=progress, **chosen)
    except NothingToLearnError as error:
        raise InputError(f"{seed}: {error}") from None
    if edits and mined.edits and edits != "-":  # files first, as stdout's reader may leave
        console.write(edit_listing(mined.edits), edits, None, TABLE_WRITERS)
    if edits != "-" or given["output"]:
        listing = record_listing(mined.pairs, WORD_COLUMNS, given["lang"])
        console.write(listing, given["output"], given["form"], WRITERS)
    if edits == "-" and mined.edits:
        console.write(edit_listing(mined.edits), edits, None, TABLE_WRITERS)
    return skips.status
