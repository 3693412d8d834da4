"""Wikipedia's articles: written apart on one subject, dealt into piles, or translated."""

import csv
import gzip
import html
import json
import random
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from lay_out.sources import Repository, Sources, Texts, as_text

COUNTRIES = Repository("siseru/100knock", "5ade71c")
JAQUAD = Repository("SkelterLabsInc/JaQuAD", "23f5d72")
PIAF = Repository("psorianom/piaf-combo-huggingface", "4504285")
ENGLISH = Repository("cabosanlucas/document_similarity_using_tfidf", "566d578")
KYOTO = Repository("venali/BilingualCorpus", "e5fcb65")
# The labels cover this many characters of an article.
_JA_LENGTH = {"fr": 16_000, "en": 6_000}
_TARGET_LENGTH = 20_000
_SHORTEST_PARAGRAPH = 201  # shorter lines of the English pages are captions and menus
_KYOTO_ARTICLES = 500
_KYOTO_SENTENCES = range(6, 31)
_REMARKS = re.compile(r"<!--.*?-->|<ref[^>]*/>|<ref.*?</ref>|<gallery.*?</gallery>", re.S)
_TEMPLATE = re.compile(r"\{\{[^{}]*\}\}")
_LINK = re.compile(r"\[\[(?!ファイル:|画像:|File:|Image:)(?:[^\[\]|]*\|)?([^\[\]|]*)\]\]")
_MARKUP = re.compile(r"\{\|.*?\n\|\}|\[\[[^\[\]]*\]\]|\[http[^\]]*\]|<[^>]+>|'{2,}", re.S)


def _paragraphs(data: bytes) -> Iterator[tuple[str, list[str]]]:
    """Read a file in SQuAD's format."""
    for article in json.loads(data)["data"]:
        yield article["title"], [each["context"].strip() for each in article["paragraphs"]]


def _prose(wikitext: str) -> list[str]:
    text = _REMARKS.sub("", wikitext)
    for nested, by in ((_TEMPLATE, ""), (_LINK, r"\1")):
        while nested.search(text):
            text = nested.sub(by, text)
    lines = _MARKUP.sub("", text).splitlines()
    return [html.unescape(line.strip(" *:#;")) for line in lines if "。" in line]


@cache
def _japanese(sources: Sources) -> dict[str, list[str]]:
    found = {}
    for path in sources.paths(JAQUAD):
        if path.endswith(".json"):
            found |= _paragraphs(sources.read(JAQUAD, path))
    lines = gzip.decompress(sources.read(COUNTRIES, "jawiki-country.json.gz")).decode()
    return found | {a["title"]: _prose(a["text"]) for a in map(json.loads, lines.splitlines())}


@cache
def _french(sources: Sources) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for path in ("data/piaf-v1.1.json", "data/piaf-v1.0.json"):
        for title, paragraphs in _paragraphs(sources.read(PIAF, path)):
            found.setdefault(title, []).extend(paragraphs)
    return found


def _english(sources: Sources, title: str) -> list[str]:
    text = re.sub(r"\[[^\]]{1,20}\]", "", sources.read(ENGLISH, f"data/{title}.txt").decode())
    lines = (line for line in text.splitlines() if len(line) >= _SHORTEST_PARAGRAPH)
    return [line.strip() for line in lines if not line.startswith("^")]


def _cut(lines: list[str], length: int) -> str:
    text = ""
    for line in dict.fromkeys(lines):
        if text and len(text) + len(line) > length:
            break
        text += line + "\n"
    return text


def written_apart(sources: Sources, titles: str, lang: str) -> Texts:
    """Give the pairs of articles that a table of titles lists for a language."""
    table = Path(__file__).with_name(f"{titles}-titles.tsv").read_text("utf-8")
    texts: Texts = {}
    for row in csv.DictReader(table.splitlines(), delimiter="\t"):
        if row["lang"] == lang:
            title = row["target"]
            target = _french(sources)[title] if lang == "fr" else _english(sources, title)
            texts[f"ja/{row['doc']}.txt"] = _cut(_japanese(sources)[row["ja"]], _JA_LENGTH[lang])
            texts[f"{lang}/{row['doc']}.txt"] = _cut(target, _TARGET_LENGTH)
    return texts


def as_piles(paired: Texts, lang: str) -> Texts:
    """Hide the names of paired articles, and leave a fifth of each side without a partner."""
    docs, rng = sorted({Path(path).stem for path in paired}), random.Random(1)
    rng.shuffle(docs)
    fifth = len(docs) // 5
    aliases = {
        (side, doc): f"{rng.getrandbits(40):010x}"
        for side, kept in (("ja", docs[fifth:]), (lang, docs[:-fifth]))
        for doc in kept
    }
    links = sorted(f"{aliases['ja', doc]}\t{aliases[lang, doc]}" for doc in docs[fifth:-fifth])
    return {"gold-links.tsv": as_text(["ja\ttarget", *links])} | {
        f"{side}/{alias}.txt": paired[f"{side}/{doc}.txt"] for (side, doc), alias in aliases.items()
    }


def piles(sources: Sources, titles: str, lang: str) -> Texts:
    """Give the articles of a table of titles as two piles."""
    return as_piles(written_apart(sources, titles, lang), lang)


def kyoto(sources: Sources) -> Texts:
    """Give short articles of NICT's Kyoto corpus, with the last revision of their translation."""
    listed = sources.read(KYOTO, "wiki_corpus_2.01/Wiki_Corpus_List_2.01.csv").splitlines()
    names = [line.split(b",")[0].decode()[:-4] for line in listed[1::2]]
    random.Random(1).shuffle(names)
    texts: Texts = {}
    for name in names:
        xml = sources.read(KYOTO, f"wiki_corpus_2.01/{name[:3]}/{name}.xml").decode()
        blocks = [block for _, block in re.findall(r"<(tit|sen)\b[^>]*>(.*?)</\1>", xml, re.S)]
        if len(blocks) in _KYOTO_SENTENCES:
            for lang, pattern in (("ja", "<j>(.*?)</j>"), ("en", "<e [^>]*>(.*?)</e>")):
                lines = (html.unescape(re.findall(pattern, each, re.S)[-1]) for each in blocks)
                texts[f"{lang}/{name}.txt"] = as_text(" ".join(line.split()) for line in lines)
        if len(texts) == 2 * _KYOTO_ARTICLES:
            break
    return texts
