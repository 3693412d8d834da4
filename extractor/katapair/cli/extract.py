from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from katapair.cli import console, options

if TYPE_CHECKING:
    from katapair.extract.pair import Result


@click.command("extract")
@options.corpus
@click.option(
    "--method",
    type=click.Choice(["auto", "dice"]),
    default="auto",
    show_default=True,
    help="All the evidence, or the rule Dice of Tsuji, Daille and Kageura (2002).",
)
@options.threshold("0.7 for auto, 0.85 for dice")
@options.evidence
@options.pos_model
@click.option(
    "--all-pairs", is_flag=True, help="Every pair above the threshold, not just the best."
)
@click.option("--phrases", is_flag=True, help="Also give whole names and terms.")
@click.option("--suggest", is_flag=True, help="Guess a spelling for words with no partner.")
@click.option("--glossary", is_flag=True, help="Merge the corpus into one list.")
@options.pair_output
@click.option("--report", metavar="FILE", help="Also write an HTML page for reviewing the pairs.")
@click.option("--gold", metavar="FILE", help="Gold pairs, for a curve in the report.")
@options.jobs
@click.option("--scheduler", metavar="ADDRESS", help="Run on this dask.distributed cluster.")
@click.option("--work-dir", metavar="DIR", help="Keep finished work here, so a killed run resumes.")
def command(**given: Any) -> int:
    """Find the target word of each katakana word in bilingual articles.

    JA and TARGET are two files or two folders of text or HTML. JA alone is a folder with both
    languages, or one TMX, JSONL or two-column TSV file (- for stdin).
    """
    if given["gold"] and not given["report"]:
        raise click.UsageError("--gold is for --report; `katapair evaluate` scores a file of pairs")
    skips = console.Skips(given["strict"])
    articles = options.open_corpus(given, skips)

    from katapair.evaluate.gold import read_gold
    from katapair.export.rows import glossary_listing, pair_listing
    from katapair.extract.glossary import build_glossary
    from katapair.extract.pipeline import extract_results
    from katapair.output import check_writable

    names = "method", "threshold", "pos_model", "all_pairs", "phrases"
    settings = options.settings_from(
        given,
        unmatched=given["suggest"],
        keep_articles=bool(given["report"]),
        **{name: given[name] for name in names},
    )
    gold = read_gold(given["gold"]) if given["gold"] else None
    check_writable(given["output"], given["report"])
    where = given["jobs"], given["scheduler"], given["work_dir"]
    results: Iterator[Result] = console.tracked(
        lambda progress: extract_results(articles, settings, *where, progress)
    )
    if given["suggest"]:
        from katapair.spell.suggest import with_guesses

        results = with_guesses(results, settings.lang)
    if given["report"]:
        from katapair.export.report import write_report

        kept = list(results)
        write_report(given["report"], kept, settings, gold)
        results = iter(kept)
    pairs = (pair for result in results for pair in result.pairs)
    if given["glossary"]:
        listing = glossary_listing(build_glossary(pairs), settings.lang)
    else:
        listing = pair_listing(pairs, settings.lang)
    console.write(listing, given["output"], given["form"])
    return skips.status
