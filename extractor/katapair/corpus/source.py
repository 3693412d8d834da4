"""From paths of any kind to a lazy stream of article pairs."""

import contextlib
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from katapair.corpus import segments
from katapair.corpus.article import (
    Article,
    Loadable,
    RawArticle,
    RawText,
    is_japanese,
    swapped_sides,
)
from katapair.corpus.encoding import split_lines, text_blocks
from katapair.corpus.files import STDIN, StrPath, display, split_ending
from katapair.corpus.folders import Files, doc_name, list_sides, pair_by_name
from katapair.corpus.tables import read_table
from katapair.corpus.tmx import tmx_segments
from katapair.errors import InputError, KatapairError, OnSkip, stop
from katapair.text.language import language

_FILES_SAMPLED = 5


def _sides(
    ja: StrPath, target: StrPath | None, lang: str, encoding: str | None, on_skip: OnSkip
) -> tuple[Files, Files]:
    """`list_sides`, with one error for swapped folders in place of a warning for every file."""
    ours, theirs = list_sides(ja, target, lang, on_skip)

    def japanese(files: Files) -> list[str]:
        found = []
        for path in islice(files.values(), _FILES_SAMPLED):
            with contextlib.suppress(InputError):
                found += [path] * is_japanese(RawText.read(path, True, encoding).load())
        return found

    if (misplaced := japanese(theirs)) and len(misplaced) > len(japanese(ours)):
        raise swapped_sides(f"{misplaced[0]}, line 1")
    return ours, theirs


@dataclass(frozen=True)
class Corpus:
    """Iterating it reads the files afresh. `read_corpus` explains the fields."""

    ja: StrPath
    target: StrPath | None
    lang: str
    encoding: str | None
    doc_ids: StrPath | None
    blank_lines: bool
    window: int | None
    fields: tuple[str, ...]
    links: StrPath | None
    on_skip: OnSkip

    def __iter__(self) -> Iterator[Article]:
        for article in self.unloaded():
            try:
                yield article.load()
            except InputError as error:
                self.on_skip(error)

    def unloaded(self) -> Iterator[Loadable]:
        """The articles, with the decoding of their files still to do."""
        grouped = self.doc_ids or self.blank_lines or self.window
        if Path(self.ja).is_dir():
            if grouped or self.fields:
                raise InputError(f"{self.ja}: a folder, whose files are each one article already")
            return self._folders()
        if self.links:
            raise InputError(f"{display(self.ja)}: --links needs two folders")
        if self.target is None:
            return self._articles(self._one_file())
        if grouped:
            return self._articles(segments.parallel_lines(self.ja, self.target, self.encoding))
        return iter([self._read(doc_name(Path(self.ja).name), self.ja, self.target).load()])

    def _read(self, doc: str, ja: StrPath, target: StrPath) -> RawArticle:
        return RawArticle(
            doc, RawText.read(ja, True, self.encoding), RawText.read(target, False, self.encoding)
        )

    def _folders(self) -> Iterator[Loadable]:
        ja, target = _sides(self.ja, self.target, self.lang, self.encoding, self.on_skip)
        if self.links:
            pairs = self._linked(self.links, ja, target)
        else:
            pairs = pair_by_name(ja, target, self.on_skip)
        for pair in pairs:
            try:
                yield self._read(*pair)
            except InputError as error:
                self.on_skip(error)

    def _linked(self, links: StrPath, ja: Files, target: Files) -> list[tuple[str, str, str]]:
        table = read_table(links, ("ja", "target"))
        pairs = []
        for row in table.rows:
            left, right = (
                name if name in side else doc_name(name or "?")
                for name, side in ((row.cells["ja"], ja), (row.cells["target"], target))
            )
            if left in ja and right in target:
                pairs.append((left, ja[left], target[right]))
            else:
                name, folder = (right, self.target) if left in ja else (left, self.ja)
                self.on_skip(table.error(row, f"no article {name!r} in {folder or self.ja}"))
        if not pairs:
            raise InputError(f"{table.name}: links no articles")
        rank = {doc: number for number, doc in enumerate(ja)}
        return sorted(pairs, key=lambda pair: rank[pair[0]])

    def _one_file(self) -> Iterator[segments.Segment]:
        name, lang = display(self.ja), language(self.lang)
        texts: Iterator[str] = text_blocks(self.ja, True, self.encoding)
        head = ""
        while not head.strip():
            if (block := next(texts, None)) is None:
                raise InputError(f"{name}: empty file")
            head += block
        texts, start = chain([head], texts), head.lstrip()
        ending = split_ending(self.ja)[1]
        if ending == ".tmx" or start.startswith(("<?xml", "<tmx", "<!DOCTYPE tmx")):
            return tmx_segments(texts, name, lang)
        if re.match(r"\[\s*\{", start):
            raise InputError(f"{name}: a JSON array; JSONL has one object on each line")
        is_json = ending in (".jsonl", ".ndjson") or (ending != ".tsv" and start.startswith("{"))
        reader = segments.jsonl_segments if is_json else segments.tsv_segments
        return reader(split_lines(texts, name), name, lang, self.fields, self.on_skip)

    def _articles(self, found: Iterable[segments.Segment]) -> Iterator[Article]:
        if self.doc_ids:
            found = segments.with_doc_ids(found, self.doc_ids)
        name = display(self.ja)
        stem = doc_name(Path(split_ending(name)[0]).name)
        return segments.into_articles(
            found, name, stem, self.window, self.blank_lines, self.on_skip
        )


def require_alike(*paths: StrPath) -> None:
    """All paths exist, and they are all folders or all files."""
    for path in paths:
        if path != STDIN and not Path(path).exists():
            raise InputError(f"{display(path)}: no such file or folder")
    if len({Path(path).is_dir() for path in paths}) > 1:
        raise InputError(f"{' and '.join(map(display, paths))}: give two files or two folders")


def read_corpus(
    ja: StrPath,
    target: StrPath | None = None,
    *,
    lang: str,
    encoding: str | None = None,
    doc_ids: StrPath | None = None,
    blank_lines: bool = False,
    window: int | None = None,
    fields: Sequence[str] = (),
    links: StrPath | None = None,
    on_skip: OnSkip = stop,
) -> Iterable[Article]:
    """The articles of two files or folders, one shared folder, or one TMX, JSONL or TSV file.

    `doc_ids`, `blank_lines` or `window` groups parallel lines into articles. `fields` names the
    Japanese, target and id fields of JSONL or TSV. `links` is a file written by `align`.
    `on_skip` is told of each bad file; by default the first one raises `InputError`.
    """
    language(lang)
    require_alike(ja, *([] if target is None else [target]))
    if bool(doc_ids) + blank_lines + (window is not None) > 1:
        raise KatapairError("give only one of --doc-ids, --blank-lines and --window")
    if window is not None and window < 1:
        raise KatapairError("--window must be at least 1")
    if len(fields) not in (0, 2, 3):
        raise KatapairError("--fields takes two or three names: JA,TARGET[,DOC]")
    return Corpus(
        ja, target, lang, encoding, doc_ids, blank_lines, window, tuple(fields), links, on_skip
    )


def read_piles(
    ja: StrPath, target: StrPath, lang: str, encoding: str | None, on_skip: OnSkip
) -> tuple[Iterator[tuple[str, RawText]], Iterator[tuple[str, RawText]]]:
    """The named files of two folders that are not paired yet."""
    require_alike(ja, target)
    if not Path(ja).is_dir():
        raise InputError(f"{display(ja)}: not a folder of articles")

    def read(files: Files, japanese: bool) -> Iterator[tuple[str, RawText]]:
        for doc, path in files.items():
            try:
                yield doc, RawText.read(path, japanese, encoding)
            except InputError as error:
                on_skip(error)

    ours, theirs = _sides(ja, target, lang, encoding, on_skip)
    return read(ours, True), read(theirs, False)
