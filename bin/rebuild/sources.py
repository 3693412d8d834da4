"""The Debian dictionaries from which rules/ is made, and rules/source-words.tsv.gz."""

import gzip
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from katapair.rules.dictionaries import read_entries
from katapair.rules.entries import Entry, Sense, WordPair, katakana_pairs
from katapair.rules.freedict import SOURCE_WORDS
from katapair.shipped import shipped
from katapair.text.kana import as_katakana
from katapair.text.language import LANGUAGES, language
from rebuild.packages import FREEDICT

EDICT = Path("/usr/share/edict")
DICTD = Path("/usr/share/dictd")
_OPEN_LICENCE = re.compile(rb"Creative\s+Commons\s+Attribution-Share\s*Alike", re.I)
_OPENINGS = {
    language(code).codes[1]: re.compile(
        "|".join(
            rf"^{word}(?=\w)" if word.endswith("'") else rf"^{word} (?=\w)"
            for word in language(code).rebuild["gloss_openings"].split()
        )
    )
    for code in LANGUAGES
}


def three_letters(lang: str) -> str:
    """Give the code by which FreeDict names a language."""
    return language(lang).codes[1]


@cache
def entries(name: str) -> list[Entry]:
    """Read `edict`, `enamdict`, or a FreeDict pair such as `fra-jpn`."""
    if name not in FREEDICT:
        return list(filter(None, read_entries(EDICT / name)))
    if not _OPEN_LICENCE.search(gzip.decompress((DICTD / f"freedict-{name}.dict.dz").read_bytes())):
        raise SystemExit(f"{name}: not under CC BY-SA, so nothing may be made from it")
    return list(filter(None, read_entries(DICTD / f"freedict-{name}.index")))


def bare(gloss: str, code: str) -> str:
    """Strip an article, or the mark of an infinitive or a reflexive verb."""
    gloss = gloss.replace("’", "'")
    return (_OPENINGS[code].sub("", gloss) if code in _OPENINGS else gloss).strip(" !?.")


def pairs(*names: str) -> list[WordPair]:
    """Give the katakana pairs of dictionaries."""
    return [
        (word, bare(gloss, name.replace("jpn", "").strip("-") if name in FREEDICT else "eng"))
        for name in names
        for word, gloss in katakana_pairs(entries(name))
    ]


def borrowed(codes: Iterable[str] = ()) -> list[WordPair]:
    """Give the source words that EDICT names, from all languages or from those given."""
    return list(
        katakana_pairs(
            entry._replace(senses=[Sense([w for c, w in entry.sources if not codes or c in codes])])
            for entry in entries("edict")
        )
    )


@cache
def words_of_language(lang: str) -> Counter[str]:
    """Count how often each written form is a whole headword or gloss in a language."""
    code = three_letters(lang)
    names = [name for name in FREEDICT if code in name] + ["edict"] * (code == "eng")
    return Counter(
        bare(word, code)
        for name in names
        for entry in entries(name)
        for word in (entry.headwords if name.startswith(code) else entry.glosses)
    )


def rebuild() -> None:
    """Store the source words, by which the FreeDict reader parts them from the glosses."""
    found: dict[str, dict[str, None]] = defaultdict(dict)
    for entry in entries("edict"):
        for word in filter(as_katakana, [*entry.headwords, *entry.readings]):
            found[word] |= dict.fromkeys(source for _, source in entry.sources if source)
    lines = ["\t".join([word, *sources]) for word, sources in sorted(found.items()) if sources]
    text = "\n".join(["# katapair source words, format 1", *lines, ""])
    shipped(SOURCE_WORDS).write_bytes(gzip.compress(text.encode(), mtime=0))
