"""`katapair extract`."""

import contextlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from katapair.cli import console, options
from katapair.export.formats import WRITERS

if TYPE_CHECKING:
    from katapair.extract.results.pair import Result
    from katapair.extract.reviewed import Review
    from katapair.extract.settings import Settings


def _write(
    results: Iterator["Result"], settings: "Settings", review: "Review", given: dict[str, Any]
) -> None:
    from katapair.export.rows import glossary_listing, in_any_script, pair_listing

    min_count = given["min_count"] or 1
    if given["suggest"]:
        from katapair.spell.suggest import with_guesses

        results = with_guesses(results, settings)
    if given["report"]:
        from katapair.evaluate.gold import read_gold
        from katapair.export.report import write_report

        gold = read_gold(given["gold"], lang=settings.lang) if given["gold"] else None
        kept = list(results)
        write_report(given["report"], kept, settings, gold, review, min_count)
        results = iter(kept)
    pairs = (pair for result in results for pair in result.pairs)
    if given["glossary"]:
        from katapair.extract.results.glossary import build_glossary

        entries = build_glossary(pairs, lang=settings.lang, min_count=min_count)
        listing = glossary_listing(review.respelled(entries), settings.lang)
    else:
        listing = pair_listing(pairs, settings.lang)
    if settings.words == "all":
        listing = in_any_script(listing)
    console.write(listing, given["output"], given["form"], WRITERS)


@click.command("extract")
@options.corpus_paths
@options.corpus
@click.option(
    "--method",
    type=click.Choice(["auto", "dice", "tsuji"]),
    default="auto",
    show_default=True,
    help="All the evidence; the rule Dice; or Tsuji, Daille and Kageura (2002) exactly.",
)
@options.words
@options.threshold("0.85; 0.75 for other words than katakana")
@options.evidence
@options.pos_model
@click.option(
    "--all-pairs", is_flag=True, help="Every pair above the threshold, not just the best."
)
@click.option("--phrases", is_flag=True, help="Also give whole names and terms.")
@click.option("--suggest", is_flag=True, help="Guess a spelling for words with no partner.")
@click.option("--glossary", is_flag=True, help="Merge the corpus into one list.")
@click.option(
    "--min-count",
    type=click.IntRange(1),
    metavar="N",
    help="Leave rarer renderings out of the glossary.",
)
@options.pair_output
@click.option("--report", metavar="FILE", help="Also write an HTML page for reviewing the pairs.")
@click.option("--gold", metavar="FILE", help="Gold pairs, for a curve in the report.")
@options.jobs
@click.option("--scheduler", metavar="ADDRESS", help="Run on this dask.distributed cluster.")
@click.option("--work-dir", metavar="DIR", help="Keep finished work here, so a killed run resumes.")
def command(**given: Any) -> int:
    """Find the target word of each katakana word, or every term, in bilingual articles.

    JA and TARGET are two documents, catalogues, folders or archives. Or give one folder with both
    languages, or any number of tables and translation memories (- for stdin).
    """
    if given["gold"] and not given["report"]:
        raise click.UsageError("--gold is for --report; `katapair evaluate` scores a file of pairs")
    if given["min_count"] and not given["glossary"]:
        raise click.UsageError("--min-count is for --glossary")
    options.check_outputs(given)
    skips = console.Skips(given["strict"])
    ahead = given["jobs"] > 1 and not (given["scheduler"] or given["work_dir"])
    with options.reading_corpus(given, skips, ahead) as corpus:
        from katapair.extract.reviewed import Review
        from katapair.extract.running.corpus import extract_results

        names = "method", "threshold", "pos_model", "all_pairs", "phrases", "words"
        chosen, reported = {name: given[name] for name in names}, bool(given["report"])
        wanted = {"unmatched": given["suggest"] or reported, "keep_articles": reported}
        lexicon = options.lexicon_from(given)
        settings = options.settings_from(given, lexicon, **chosen, **wanted)
        where = given["jobs"], given["scheduler"], given["work_dir"]
        results = console.tracked(lambda bar: extract_results(corpus, settings, *where, bar))
        with contextlib.closing(results):  # so that the workers end whatever happens
            _write(results, settings, Review(lexicon, settings.lang), given)
    return skips.status
