import click

from katapair.cli import console, options


@click.command("train")
@click.argument("pairs", nargs=-1, required=True)
@click.option("-o", "--output", metavar="DIR", required=True, help="The folder for the model.")
@options.encoding
@options.jobs
def command(pairs: tuple[str, ...], output: str, encoding: str | None, jobs: int) -> None:
    """Build a model for `spell --model` from your word pairs alone.

    PAIRS are the files that `rules build` reads.
    """
    from katapair.spell.model import train_model

    with options.learning_from(pairs, encoding) as found:
        words = train_model(found, output, jobs=jobs)
    console.say("", f"{output}: learned from {words} words of {len(found)} pairs")
