"""Finding each language's articles among the files of folders, and pairing them by name."""

import os
import re
import unicodedata
from collections.abc import Sequence

from katapair.corpus.account import Account
from katapair.corpus.files import split_ending
from katapair.corpus.formats import BY_ENDING, FORMATS, SHARED_ENDINGS, format_of, yaml_files
from katapair.corpus.formats.base import Format
from katapair.corpus.input import InputFile
from katapair.corpus.trees import Member
from katapair.errors import InputError, OnSkip
from katapair.text.language import JAPANESE_CODES, LANGUAGES, SOURCE_LANGUAGE, language

Files = dict[str, Member]
"""By doc name."""

_ONE_LANGUAGE = [
    ending
    for kind in FORMATS
    if (kind.text and not kind.tables) or (kind.units and not kind.bilingual)
    for ending in kind.endings
]
"""The endings of the files that hold one side of an article, with the preferred ones first."""
_RANK = {ending: rank for rank, ending in enumerate(_ONE_LANGUAGE)}
_PLAIN_ENDINGS = _RANK[".md"]
_BREAKS = str.maketrans("\t\n\r", "   ")
_CODES = (*JAPANESE_CODES, *(code for each in LANGUAGES for code in language(each).codes))
_CODE = rf"({'|'.join(_CODES)})(?:[_-][a-z]{{2}})?"
_LANGUAGE_SUFFIX = re.compile(rf"(.*?[^/])[._-]{_CODE}", re.I)
_LANGUAGE_FOLDER = re.compile(
    rf"(?:^|(?<=/))(?:values-)?{_CODE}(?:-r[a-z]{{2}}|\.lproj)?(?:/|$)", re.I
)
_DEFAULT_VALUES = re.compile(r"(?:^|(?<=/))values(?=/[^/]*\.xml$)")
"""An Android app's strings in no named language, which are English as a rule."""


def _split_language(name: str, in_path: bool = False) -> tuple[str, str | None]:
    """Give `ch01` and `ja` for `ch01.ja` or, with `in_path`, also for `ja/ch01`."""
    if match := _LANGUAGE_SUFFIX.fullmatch(name):
        return match[1], match[2].lower()
    if in_path and (match := _LANGUAGE_FOLDER.search(name)):
        return name[: match.start()] + name[match.end() :], match[1].lower()
    return name, None


def doc_name(path: str) -> str:
    """Give a path without its ending, in a form that fits in a cell of any table."""
    stem, ending = split_ending(path)
    text = stem if ending in _RANK else path[: len(stem) + len(ending)]
    if not text.isascii():
        text = unicodedata.normalize("NFC", os.fsencode(text).decode("utf-8", "backslashreplace"))
    return text.translate(_BREAKS)


def _kind(member: Member) -> Format | None:
    """Tell a format by its ending, or by looking inside where many formats share that."""
    if (ending := split_ending(member.relative)[1]) not in SHARED_ENDINGS:
        return BY_ENDING.get(ending)
    try:
        kind = format_of(InputFile.open(member.path, name=member.name))
    except InputError:
        return None
    return kind if kind.recognises else None


def _reason_to_pass_over(member: Member, code: str | None, codes: Sequence[str]) -> str | None:
    ending, kind = split_ending(member.relative)[1], _kind(member)
    if ending in SHARED_ENDINGS and member.start is None and (not kind or kind.bilingual):
        return f"{kind.name}: give it alone" if kind else f"{ending} is not read"
    if ending in _RANK or not ending or ending[1:].isdigit() or code in codes:
        return None
    if kind:
        return f"{kind.name}: give it alone"
    return "another language" if code else f"{ending[:12]} is not read"


def _may_be_settings(member: Member) -> bool:
    """A site keeps its settings in YAML too. A locale file is named for its language."""
    stem, ending = split_ending(member.name.rpartition("/")[2])
    return BY_ENDING.get(ending) is yaml_files.FORMAT and not _split_language(stem, True)[1]


def articles_of(
    members: Sequence[Member], codes: Sequence[str], account: Account, on_skip: OnSkip
) -> Files:
    """Choose the files that are articles in a language, leaving out those marked as another's."""
    found: Files = {}
    codes_of = {}
    documents = [member for member in members if not _may_be_settings(member)]
    if any(split_ending(member.relative)[1] in _RANK for member in documents):
        account.pass_over("file", "YAML beside documents", len(members) - len(documents))
        members = documents
    for member in members:
        doc = doc_name(member.relative)
        codes_of[doc] = _split_language(doc)
        if reason := _reason_to_pass_over(member, codes_of[doc][1], codes):
            account.pass_over("file", reason)
        elif doc not in found:
            found[doc] = member
        else:
            ranks = [_RANK.get(split_ending(m.relative)[1], 0) for m in (found[doc], member)]
            if max(ranks) <= _PLAIN_ENDINGS:
                on_skip(InputError(f"{member.name}: has the same name as {found[doc].name}"))
            else:
                account.pass_over("file", "the same name in another format")
                found[doc] = member if ranks[1] < ranks[0] else found[doc]
    bases = {codes_of[doc][0] for doc in found if codes_of[doc][1] in codes}
    for doc in list(found):
        base, code = codes_of[doc]
        if code and code not in codes and base in bases:
            account.pass_over("file", "another language")
            del found[doc]
    return found


def by_language(members: Sequence[Member], lang: str) -> tuple[list[Member], ...]:
    """Sort the files of one folder into the Japanese, the target's and the rest.

    A file is marked by a suffix (ch01.ja.txt), by its name (ja.json) or by a folder (ja/ch01.txt),
    which is then left out of its name.
    """
    sides: tuple[list[Member], ...] = [], [], []
    for member in members:
        if member.relative.endswith(".xml"):
            marked = _DEFAULT_VALUES.sub(SOURCE_LANGUAGE, member.relative)
            member = member._replace(relative=marked)
        doc = doc_name(member.relative)
        base, code = _split_language(doc, in_path=True)
        if code and not _LANGUAGE_SUFFIX.fullmatch(doc):
            stem = split_ending(member.relative)[0] if doc != member.relative else doc
            member = member._replace(
                relative=(base.rstrip("/") or "messages") + member.relative[len(stem) :]
            )
        sides[0 if code in JAPANESE_CODES else 1 if code in language(lang).codes else 2].append(
            member
        )
    return sides


def pair_by_name(ja: Files, target: Files, on_skip: OnSkip) -> list[tuple[str, Member, Member]]:
    """Pair equal names first, and then names that are equal without their language."""
    left = {_split_language(doc, True)[0]: doc for doc in target if doc not in ja}
    pairs, lonely = [], []
    for doc, member in ja.items():
        partner = doc if doc in target else left.pop(_split_language(doc, True)[0], None)
        if partner is None:
            lonely.append(member)
        else:
            pairs.append((doc, member, target[partner]))
    if not pairs:
        raise InputError(
            f"{lonely[0].name}: no file has a partner of the same name on the other side; "
            "`katapair align` pairs files by their content"
        )
    paired = {member for _, _, member in pairs}
    for member in (*lonely, *(member for member in target.values() if member not in paired)):
        on_skip(InputError(f"{member.name}: no partner of the same name on the other side"))
    return pairs


def _is_surely_corpus(member: Member) -> bool:
    """A memory may be called manual.ja.tmx, but is no side of an article for that."""
    kind = _kind(member)
    return bool(kind and (kind.bilingual or (kind.tables and not kind.units)))


def corpora_among(members: Sequence[Member], lang: str) -> list[Member]:
    """Give a folder's tables and memories, unless it has documents in both languages."""
    if not any(all(map(_is_surely_corpus, side)) for side in by_language(members, lang)[:2]):
        return []
    kinds = zip(members, map(_kind, members), strict=True)
    return [m for m, kind in kinds if kind and (kind.units or kind.tables) and not kind.monolingual]
