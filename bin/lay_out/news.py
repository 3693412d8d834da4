"""Translated news from NTREX-128, and news that was written in Japanese from WMT."""

import random
from collections import defaultdict
from xml.etree import ElementTree

from lay_out.sources import Repository, Sources, Texts, as_text

NTREX = Repository("MicrosoftTranslator/NTREX", "8561f6a")
_NTREX_FILES = {
    "ja": "ref.jpn",
    "en": "src.eng",
    "fr": "ref.fra",
    "de": "ref.deu",
    "es": "ref.spa",
    "it": "ref.ita",
}
_LOOSE_LANGUAGES = ("ja", "en", "fr")
_STORIES_PER_SEGMENT = 7  # about 2,800 words, as in Tsuji, Daille and Kageura (2002)
_WMT = {
    "wmt21": ("f41750d", "xml/newstest2021.ja-en.all.xml"),
    "wmt22": ("20240a2", "xml/wmttest2022.ja-en.all.xml"),
}


def _lines(sources: Sources, path: str) -> list[str]:
    text = sources.read(NTREX, path).decode()
    return [line.rstrip("\r") for line in text.rstrip("\n").split("\n")]


def translated(sources: Sources) -> Texts:
    """Give the odd-numbered articles, singly and as segments with shuffled target sentences."""
    ids = _lines(sources, "DOCUMENT_IDS.tsv")
    numbers = {doc: number for number, doc in enumerate(dict.fromkeys(ids), 1)}
    files = defaultdict(list)
    for lang, name in _NTREX_FILES.items():
        articles = defaultdict(list)
        lines = _lines(sources, f"NTREX-128/newstest2019-{name}.txt")
        for doc, line in zip(ids, lines, strict=True):
            articles[numbers[doc]].append(line)
        segments = defaultdict(list)
        for place, number in enumerate(list(articles)[::2]):
            files[f"articles/{lang}/{number:03}.txt"] = articles[number]
            segments[f"s{place // _STORIES_PER_SEGMENT + 1}"] += articles[number]
        for segment, lines in segments.items() if lang in _LOOSE_LANGUAGES else ():
            if lang != "ja":
                random.Random(segment).shuffle(lines)
            files[f"loose/{lang}/{segment}.txt"] = lines
    return {path: as_text(lines) for path, lines in files.items()}


def written_in_japanese(sources: Sources) -> Texts:
    """Give every other Japanese news article of the test sets, with its English translation."""
    articles = {}
    for year, (commit, path) in _WMT.items():
        xml = sources.read(Repository(f"wmt-conference/{year}-news-systems", commit), path)
        for doc in ElementTree.fromstring(xml).iter("doc"):
            is_news = doc.get("domain", "news") == "news" and not doc.get("testsuite")
            if is_news and doc.get("origlang") == "ja":
                articles[f"{year}-{doc.get('id')}.txt"] = doc
    return {
        f"{lang}/{name}": as_text(
            (segment.text or "").strip() for segment in articles[name].find(side).iter("seg")
        )
        for name in sorted(articles)[::2]
        for lang, side in (("ja", "src"), ("en", "ref"))
    }
