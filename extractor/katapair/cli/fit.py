"""`katapair fit`."""

from typing import Any

import click

from katapair.cli import console, options
from katapair.errors import InputError, NothingToLearnError
from katapair.export.formats import TABLE_WRITERS, Listing

_COLUMNS = ("weights", "precision", "f1_sound", "best_f1_all", "calibration_error")
_NO_HELP = "no correction helps without doing harm, so the weights that were written change nothing"


@click.command("fit")
@options.corpus_paths
@click.argument("gold")
@options.corpus
@options.fields("JA,TARGET", "--gold-fields", "GOLD")
@options.words
@click.option("--weights", metavar="FILE", help="Start from these weights.  [default: shipped]")
@click.option("-o", "--output", metavar="FILE", required=True, help="The file for the weights.")
def command(**given: Any) -> int:
    """Fit the weights of `extract` to your labels, for `extract --weights`.

    The corpus is given as for `extract`. GOLD is a gold file or the review page's download. It
    prints the figures on the labelled words before and, cross-validated, after, and how many
    pairs of the whole corpus come and go.
    """
    options.check_outputs(given)

    from katapair.evaluate.fit import fit_weights
    from katapair.evaluate.gold import read_gold
    from katapair.extract.method.stages import read_weights
    from katapair.extract.settings import DEFAULT_THRESHOLDS

    gold = read_gold(given["gold"], lang=given["lang"], fields=given["gold_fields"])
    start = read_weights(given["weights"]) if given["weights"] else None
    skips = console.Skips(given["strict"])
    with options.reading_corpus(given, skips) as corpus:
        try:
            fitted = fit_weights(
                corpus, gold, lang=given["lang"], weights=start, words=given["words"]
            )
        except NothingToLearnError as error:
            advice = "" if given["words"] == "all" else f" Note that {options.OTHER_SCRIPTS}"
            raise InputError(f"{given['gold']}: {error}{advice}") from None
        fitted.weights.save(given["output"])
        rows = (
            curve.summary() | vars(curve.at(DEFAULT_THRESHOLDS["auto"])) | {"weights": name}
            for name, curve in (("before", fitted.before), ("after", fitted.after))
        )
        console.write(Listing(_COLUMNS, rows), None, None, TABLE_WRITERS)
        changes = f"in the whole corpus {fitted.gained:,} pairs come and {fitted.lost:,} go"
        console.say("", changes if fitted.helps else _NO_HELP)
    return skips.status
