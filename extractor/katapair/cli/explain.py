"""`katapair explain`."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import click

from katapair.cli import console, options

if TYPE_CHECKING:
    from katapair.extract.results.explain import Explanation

_GLOSSES_SHOWN = 8


def _line(name: str, text: object) -> str:
    return f"{name:<16}{text}"


def _sources(evidence: Mapping[str, float], of_words: bool) -> Iterator[str]:
    """Show the features that are not 0: of the two words alone, or else of the rest."""
    from katapair.extract.evidence import SOURCES

    for source in (each for each in SOURCES if (each.stage == "words") == of_words):
        yield _line(f"  {source.name}", source.__doc__)
        for name, description in source.features.items():
            if value := evidence[f"{source.name}.{name}"]:
                yield f"    {name:<22}{value:7.2f}  {description}"


def _by_rules(found: "Explanation") -> Iterator[str]:
    yield _line("morae", " ".join(found.morae))
    for index, (unit, spellings) in enumerate(zip(found.morae, found.rules, strict=True)):
        listed = " ".join(spelling or "_" for spelling in spellings) or "(no rule)"
        yield _line("" if index else "rules", f"{unit}: {listed}")
    yield _line("candidates", f"{found.candidates} ({found.uncapped_candidates} with no cap)")
    parts = " ".join(spelling or "_" for spelling in found.best_candidate)
    yield _line("best candidate", f"{''.join(found.best_candidate)} ({parts})" if parts else "none")
    yield _line("LCS", f"{found.lcs} ({len(found.lcs)})")
    yield _line("Dice", f"{found.dice:.2f}")
    yield ""
    yield _line("alignment", " ".join(f"{mora}:{text or '_'}" for mora, text in found.alignment))


def _lines(found: "Explanation") -> Iterator[str]:
    yield from _by_rules(found) if found.morae else ()
    glosses = (f"{g.target} ({g.source.name.lower()})" for g in found.glosses[:_GLOSSES_SHOWN])
    yield _line("glosses", ", ".join(glosses) or "none")
    yield _line(
        "borrowed from" if found.morae else "in English", ", ".join(found.sources) or "unknown"
    )
    yield _line("probability", f"{found.probability:.2f} from the two words alone")
    yield from _sources(found.evidence, of_words=True)


@click.command("explain")
@click.argument("word")
@click.argument("target")
@options.lang("fr")
@options.words
@options.evidence
@click.option(
    "--corpus",
    nargs=2,
    metavar="JA TARGET",
    help="Also show co-occurrence and position in these texts. Name a bilingual file twice.",
)
def command(word: str, target: str, corpus: tuple[str, str] | None, **given: Any) -> int:
    """Show how a Japanese word, in any script, and a target word are scored."""
    from katapair.corpus.source import open_corpus
    from katapair.extract.results.explain import explain_in_corpus, explain_pair
    from katapair.text.kana import as_katakana

    if not as_katakana(word):  # so that --lexicon is read for it
        given["words"] = "all"
    settings = options.settings_from(given, words=given["words"])
    skips = console.Skips(strict=False)
    articles = list(open_corpus(corpus, settings.lang, on_skip=skips)) if corpus else []
    found = explain_pair(word, target, settings)
    print(*_lines(found), sep="\n")
    scores = explain_in_corpus(found, articles, settings) if articles else {}
    for doc, (score, evidence) in scores.items():
        print("\n" + _line("probability", f"{score:.2f} in {doc}"))
        print(*_sources(evidence, of_words=False), sep="\n")
    if corpus and not scores:
        print("\nThe two are not a candidate pair in any article.")
    if given["weights"] and not corpus:
        console.say("", "fitted weights act on a pair in its article, so give --corpus as well")
    return skips.status
