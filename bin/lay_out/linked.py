"""Parallel Universal Dependencies, with the word links of Nikolaev et al. (2020)."""

import json
import re
from collections import defaultdict
from typing import NamedTuple

from lay_out.sources import Repository, Sources, Texts, as_text

PUD = Repository("macleginn/exploring-clmd-divergences", "f017371")
_SENTENCES_PER_ARTICLE = 25
_FARTHEST_TOKEN = 20  # characters after the last one; a token that is further off is not this one
_CLASSES = {"NOUN": "noun", "PROPN": "noun"} | dict.fromkeys(
    ("ADJ", "VERB", "NUM", "ADV"), "content"
)


class Sentence(NamedTuple):
    """A text, and its tokens by id as (start, end, class)."""

    text: str
    tokens: dict[str, tuple[int, int, str]]


def _sentence(block: str) -> Sentence:
    """Place the tokens of a CoNLL-U block. The words of a contraction share its place."""
    text, tokens, start, end, joined_until = re.search("# text = (.*)", block)[1], {}, 0, 0, 0
    rows = (line.split("\t") for line in block.splitlines() if re.match(r"\d+(-\d+)?\t", line))
    for number, form, _, tag, *_ in rows:
        if "-" in number or int(number) > joined_until:
            if (place := text.find(form, end, end + len(form) + _FARTHEST_TOKEN)) < 0:
                continue
            start, end = place, place + len(form)
        if "-" in number:
            joined_until = int(number.split("-")[1])
        else:
            tokens[number] = start, end, _CLASSES.get(tag, "other")
    return Sentence(text, tokens)


def _sentences(data: bytes) -> dict[str, Sentence]:
    blocks = data.decode().strip().split("\n\n")
    return {re.search(r"# sent_id = (\S+)", block)[1]: _sentence(block) for block in blocks}


def linked(sources: Sources) -> Texts:
    """Give every other article with its links. Japanese and French are linked through English."""
    sides, links = {}, {}
    for lang, folder in (("ja", "alignments/en-jp"), ("fr", "alignments/en-fr")):
        sides["en"] = _sentences(sources.read(PUD, f"{folder}/en.conllu"))
        sides[lang] = _sentences(sources.read(PUD, f"{folder}/target.conllu"))
        alignments = json.loads(sources.read(PUD, f"{folder}/alignment.json"))
        links[lang] = dict(zip(sides["en"], alignments, strict=False))
    links["en"] = {name: {n: [n] for n in each.tokens} for name, each in sides["en"].items()}
    files = defaultdict(list)
    for number, name in enumerate(name for name in sides["ja"] if name in sides["fr"]):
        if (article := number // _SENTENCES_PER_ARTICLE) % 2:
            continue
        ja, doc = sides["ja"][name], f"{article:02}"
        files[f"ja/{doc}.txt"].append(ja.text)
        for lang in ("en", "fr"):
            target = sides[lang][name]
            pairs = {
                (list(ja.tokens).index(j), list(target.tokens).index(t))
                for english in sides["en"][name].tokens
                for j in links["ja"][name].get(english, ())
                for t in links[lang][name].get(english, ())
                if j in ja.tokens and t in target.tokens
            }
            record = {
                "doc": doc,
                "ja": ja.text,
                "target": target.text,
                "ja_tokens": list(ja.tokens.values()),
                "target_tokens": list(target.tokens.values()),
                "links": sorted(pairs),
            }
            files[f"{lang}/{doc}.txt"].append(target.text)
            line = json.dumps(record, ensure_ascii=False, separators=(",", ":"))
            files[f"links-{lang}.jsonl"].append(line)
    return {path: as_text(lines) for path, lines in files.items()}
