"""`katapair train`."""

from pathlib import Path
from typing import Any

import click

from katapair.cli import console, options


@click.command("train")
@click.argument("pairs", nargs=-1, required=True)
@click.option("-o", "--output", metavar="DIR", required=True, help="The folder for the model.")
@click.option("--vocabulary", metavar="FILE", help="A word list with counts, for the letter model.")
@options.pairs_lang
@options.pair_fields
@options.encoding
@options.jobs
def command(output: str, **given: Any) -> None:
    """Build a model for `spell --model` from your word pairs alone.

    PAIRS are the files that `rules build` reads.
    """
    from katapair.corpus.lists import read_target_list
    from katapair.spell.model import FILES, train_model

    for name in FILES if Path(output).is_dir() else ():
        options.check_outputs(given | {"output": str(Path(output, name))})
    listed = read_target_list(given["vocabulary"], given["encoding"]) if given["vocabulary"] else ()
    with options.learning_from(given) as found:
        words = train_model(found, output, vocabulary=listed, jobs=given["jobs"])
    console.say("", f"{output}: learned from {words} words of {len(found)} pairs")
