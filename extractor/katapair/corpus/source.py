"""From paths of any kind to a lazy stream of article pairs."""

import contextlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from katapair.corpus.account import Account
from katapair.corpus.article import Article, Loadable
from katapair.corpus.crawls import is_target_crawl
from katapair.corpus.files import STDIN, StrPath, display, split_ending
from katapair.corpus.folders import Files, corpora_among, doc_name, pair_by_name
from katapair.corpus.formats import delimited, format_of
from katapair.corpus.input import InputFile
from katapair.corpus.piles import PileReader, is_tree, require_present
from katapair.corpus.scripts import has_kana
from katapair.corpus.segments import (
    Segment,
    into_articles,
    parallel_lines,
    table_segments,
    with_doc_ids,
)
from katapair.corpus.stored import StoredArticle, article_of
from katapair.corpus.tables import read_table
from katapair.corpus.trees import Member
from katapair.corpus.units import (
    holds_both,
    join_units,
    joined_segments,
    language_units,
    unit_segments,
)
from katapair.errors import InputError, KatapairError, OnSkip, ignore, stop
from katapair.text.language import language

Pairing = list[tuple[str, Member, Member]]


@dataclass(frozen=True)
class Corpus:
    """Articles on disk. Iterating reads the files afresh. `read_corpus` explains the fields."""

    paths: tuple[StrPath, ...]
    reader: PileReader
    doc_ids: StrPath | None
    blank_lines: bool
    window: int | None
    links: StrPath | None
    begun: Iterator[Loadable] | None = None
    """The articles of a pass that `reading_ahead` has begun."""

    @property
    def name(self) -> str:
        """What messages call it."""
        return display(self.paths[0])

    @property
    def account(self) -> Account:
        """What the latest pass over it has read and skipped."""
        return self.reader.account

    def on_skip(self, error: InputError) -> None:
        """Report a bad file or line."""
        self.reader.on_skip(error)

    def count_read(self, articles: int) -> None:
        """Note how many articles workers have loaded, which must be some."""
        self.account.articles = articles
        if not articles:
            raise InputError(f"{self.name}: none of its articles could be read")

    def __iter__(self) -> Iterator[Article]:
        for member in self.unloaded():
            try:
                article = member.load()
            except InputError as error:
                self.on_skip(error)
                continue
            self.account.articles += 1
            yield article

    def unloaded(self) -> Iterator[Loadable]:
        """Give the articles, with the reading of their own files still to do."""
        if self.begun:
            return self.begun
        self.reader.account = Account()
        if is_tree(self.paths[0]) or (self.links and len(self.paths) == 2):
            return self._piles()
        if self.links:
            raise InputError(f"{self.name}: --links needs two folders, or two tables of articles")
        if len(self.paths) == 2:
            return self._two_files(*self.paths)
        return (article for path in self.paths for article in self._one_file(self._open(path)))

    @property
    def _is_grouped(self) -> bool:
        return bool(self.doc_ids or self.blank_lines or self.window)

    def _open(self, path: StrPath, japanese: bool = True, name: str | None = None) -> InputFile:
        self.account.files += 1
        return InputFile.open(path, japanese, self.reader.encoding, self.on_skip, name)

    def _articles(self, name: str, found: Iterable[Segment], stem: str = "") -> Iterator[Article]:
        if self.doc_ids:
            found = with_doc_ids(found, self.doc_ids)
        stem = stem or doc_name(Path(split_ending(name)[0]).name)
        return into_articles(found, name, stem, self.window, self.blank_lines, self.on_skip)

    def _one_file(self, file: InputFile, stem: str = "") -> Iterator[Article]:
        """Read a table or a translation memory."""
        kind, lang = format_of(file, delimited.FORMAT), self.reader.lang
        if kind.tables:
            return self._articles(file.name, table_segments(file, lang, self.reader.fields), stem)
        if not kind.units:
            raise file.error(f"{kind.name} holds one language; give JA and TARGET")
        segments = unit_segments(file.name, language_units(file), lang, self.account)
        return self._articles(file.name, segments, stem)

    def _is_corpus(self, path: StrPath, file: InputFile) -> bool:
        """Tell whether one of two files holds both languages by itself."""
        kind = format_of(file)
        if kind.bilingual or not kind.tables:
            return kind.bilingual
        if not (kind.units or kind.text):
            return True
        with contextlib.suppress(InputError):
            if again := self._peek(path):
                rows = table_segments(again, self.reader.lang, self.reader.fields, quietly=True)
                return any(has_kana(row.ja) for row in rows)
        return False

    def _peek(self, path: StrPath) -> InputFile | None:
        """Open a file a second time, unless it is a pipe."""
        is_file = path != STDIN and Path(path).is_file()
        return InputFile.open(path, True, self.reader.encoding, ignore) if is_file else None

    def _refuse_crawls(self) -> None:
        """Rows in the same place, or with the same number for an id, need not go together."""
        for file in filter(None, map(self._peek, self.paths)):
            if is_target_crawl(file):
                raise InputError(
                    f"{' and '.join(map(display, self.paths))}: tables of articles in one language "
                    "each; pair them with `katapair align -o FILE`, and give --links FILE"
                )

    def _two_files(self, *paths: StrPath) -> Iterator[Article]:
        """Read two corpora, two catalogues, two files of parallel lines, or two documents."""
        ja, target, lang = self._open(paths[0]), self._open(paths[1], False), self.reader.lang
        if not self._is_grouped and format_of(ja).tables and format_of(target).tables:
            self._refuse_crawls()
        if self._is_corpus(paths[0], ja) and self._is_corpus(paths[1], target):
            yield from self._one_file(ja)
            yield from self._one_file(replace(target, japanese=True))
        elif format_of(ja).units and format_of(target).units:
            units = list(language_units(ja)), list(language_units(target))
            names = ja.name, target.name
            if all(holds_both(each, lang) for each in units):
                for name, each in zip(names, units, strict=True):
                    yield from self._articles(
                        name, unit_segments(name, iter(each), lang, self.account)
                    )
            else:
                yield from self._articles(ja.name, join_units(names, *units, lang, self.account))
        elif self._is_grouped:
            yield from self._articles(ja.name, parallel_lines(ja, target))
        else:
            yield article_of(doc_name(Path(paths[0]).name), ja, target, lang)

    def _lines(self, ja: InputFile, target: InputFile) -> Iterable[Segment]:
        """Pair the messages of two catalogues by their keys, and other files line by line."""
        if format_of(ja).units and format_of(target).units:
            return joined_segments(ja, target, self.reader.lang)
        return parallel_lines(ja, target)

    def _choose(self) -> tuple[list[Member], Files, Files]:
        """Choose the corpora that a lone folder holds, or else the articles of each language."""
        if len(self.paths) == 2:
            return [], *self.reader.sides(self.paths[0], self.paths[1])
        listed = self.reader.members(self.paths[0])
        if corpora := corpora_among(listed, self.reader.lang):
            others = len(listed) - len(corpora)
            self.account.pass_over("file", "not a table or a translation memory", others)
            return corpora, {}, {}
        return [], *self.reader.sides(self.paths[0], None, listed)

    def _piles(self) -> Iterator[Loadable]:
        """Pair the articles of each language, by the links or else by their names."""
        reader = self.reader
        corpora, ja, target = self._choose()
        if corpora:
            yield from self._corpora(corpora)
            return
        if self.links:
            pairs = self._linked(self.links, ja, target)
        else:
            pairs = pair_by_name(ja, target, self.on_skip)
        names = {member: name for name, member in target.items()} if self.links else {}
        for doc, left, right in pairs:
            texts = reader.stored_pair(left, right)
            if self._is_grouped:
                yield from self._articles(left.name, self._lines(*(t.open() for t in texts)), doc)
            else:
                yield StoredArticle(doc, *texts, reader.lang, target_doc=names.get(right, ""))

    def _corpora(self, members: list[Member]) -> Iterator[Article]:
        for member in members:
            is_read = False
            try:
                file = self._open(member.path, True, member.name)
                for article in self._one_file(file, doc_name(split_ending(member.relative)[0])):
                    is_read = True
                    yield article
            except InputError as error:
                self.account.files -= not is_read
                self.on_skip(error)

    def _linked(self, links: StrPath, ja: Files, target: Files) -> Pairing:
        table, pairs = read_table(links, ("ja", "target")), []
        for row in table.rows:
            left, right = (
                name if name in side else doc_name(name or "?")
                for name, side in ((row.cells["ja"], ja), (row.cells["target"], target))
            )
            if left in ja and right in target:
                pairs.append((left, ja[left], target[right]))
            else:
                name, folder = (right, self.paths[-1]) if left in ja else (left, self.paths[0])
                self.on_skip(table.error(row, f"no article {name!r} in {folder}"))
        if not pairs:
            raise InputError(f"{table.name}: links no articles")
        linked = {member for _, *members in pairs for member in members}
        for member in {*ja.values(), *target.values()} - linked:
            self.account.pass_over("file" if member.start is None else "article", "not linked")
        rank = {doc: number for number, doc in enumerate(ja)}
        return sorted(pairs, key=lambda pair: rank[pair[0]])


def open_corpus(
    paths: Sequence[StrPath],
    lang: str,
    encoding: str | None = None,
    doc_ids: StrPath | None = None,
    blank_lines: bool = False,
    window: int | None = None,
    fields: Sequence[str | int] = (),
    links: StrPath | None = None,
    on_skip: OnSkip = stop,
) -> Corpus:
    """Check the options of `read_corpus`, and make the corpus."""
    language(lang)
    require_present(*paths)
    trees = set(map(is_tree, paths))
    if len(trees) > 1 and not links:
        raise InputError(f"{' and '.join(map(display, paths))}: give two files or two folders")
    if len(paths) > 2 and any(trees):
        raise KatapairError("give one folder or two")
    if bool(doc_ids) + blank_lines + (window is not None) > 1:
        raise KatapairError("give only one of --doc-ids, --blank-lines and --window")
    if window is not None and window < 1:
        raise KatapairError("--window must be at least 1")
    if len(fields) not in (0, 2, 3):
        raise KatapairError("--fields takes two or three names or numbers: JA,TARGET[,DOC]")
    reader = PileReader(lang, encoding, on_skip, tuple(map(str, fields)))
    return Corpus(tuple(paths), reader, doc_ids, blank_lines, window, links)


def read_corpus(
    ja: StrPath,
    target: StrPath | None = None,
    *more: StrPath,
    lang: str,
    encoding: str | None = None,
    doc_ids: StrPath | None = None,
    blank_lines: bool = False,
    window: int | None = None,
    fields: Sequence[str | int] = (),
    links: StrPath | None = None,
    on_skip: OnSkip = stop,
) -> Iterable[Article]:
    """Read the articles of two files or folders, one folder, or files that hold both languages.

    `doc_ids`, `blank_lines` or `window` groups aligned segments into articles. `fields` gives the
    names or numbers of a table's Japanese, target and id columns. `links` is a file written by
    `align`. `on_skip` is told of each bad file; by default the first one raises `InputError`.
    """
    paths = [path for path in (ja, target, *more) if path is not None]
    return open_corpus(paths, lang, encoding, doc_ids, blank_lines, window, fields, links, on_skip)
