"""Aligned segments from parallel lines and tables, and how they are grouped into articles."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, zip_longest
from typing import NamedTuple

from katapair.corpus import formats, limits
from katapair.corpus.article import Article
from katapair.corpus.cleaning import clean_segments
from katapair.corpus.columns import Column, has_japanese, japanese_column, target_column
from katapair.corpus.encoding import read_lines
from katapair.corpus.files import StrPath, display
from katapair.corpus.input import InputFile
from katapair.corpus.scripts import is_japanese, swapped_sides
from katapair.corpus.tables import Grid, read_grids
from katapair.errors import InputError, OnSkip

DEFAULT_WINDOW = 30
_DEFAULT_WINDOW_CHARACTERS = 3000
_DOC_FIELDS = ("doc", "doc_id", "docid", "id")
_MOST_BAD_ROWS = 10_000


class Segment(NamedTuple):
    """A Japanese text and its translation."""

    line: int
    ja: str
    target: str
    doc: str | None = None

    def cleaned(self) -> "Segment":
        """Take the markup out."""
        return Segment(self.line, *clean_segments(self.ja, self.target), self.doc)


def parallel_lines(ja: InputFile, target: InputFile) -> Iterator[Segment]:
    """Pair the lines of two files."""
    pairs = zip_longest(formats.read_lines(ja), formats.read_lines(target))
    for number, (ja_line, target_line) in enumerate(pairs, 1):
        if ja_line is not None and target_line is not None:
            yield Segment(number, ja_line, target_line)
        elif (ja_line or target_line or "").strip():
            short, long = (ja, target) if ja_line is None else (target, ja)
            raise InputError(
                f"{short.name}: has {number - 1} lines, but {long.name} has more; "
                "line-parallel files must have the same number"
            )


def with_doc_ids(segments: Iterable[Segment], path: StrPath) -> Iterator[Segment]:
    """Name segments from a file. Of several columns the last is the id, as at WMT."""
    for segment, line in zip_longest(segments, read_lines(path)):
        doc = (line or "").strip().rpartition("\t")[2]
        if segment is not None and doc:
            yield segment._replace(doc=doc)
        elif segment is not None and (segment.ja + segment.target).strip():
            raise InputError(f"{display(path)}: no document id for line {segment.line}")
        elif doc:
            raise InputError(f"{display(path)}: has more lines than the corpus")


def _corpus_columns(grid: Grid, lang: str, fields: Sequence[str], quietly: bool) -> list[Column]:
    """Choose the Japanese, the target and, if there is one, the column that names articles."""
    doc = grid.named(*_DOC_FIELDS)
    if fields:
        chosen = grid.given(fields)
        return [*chosen, doc] if doc and grid.records and len(chosen) == 2 else chosen
    if len(grid.columns) < 2:
        raise InputError(f"{grid.name}: not a table or a translation memory; or give JA and TARGET")
    ja = japanese_column(grid.columns, grid.name, terms=False)
    others = [column for column in grid.columns if column is not ja]
    target = target_column(others, lang, grid.name, terms=False)
    if not quietly:
        grid.announce(Japanese=ja, target=target, doc=doc)
    return [ja, target, doc] if doc else [ja, target]


def table_segments(
    file: InputFile, lang: str, fields: Sequence[str], quietly: bool = False
) -> Iterator[Segment]:
    """Give a table's rows. A record with no id is an article of its own."""
    offset = line = bad = 0
    grids = read_grids(
        file, lambda grid: _corpus_columns(grid, lang, fields, quietly), fields, terms=False
    )
    for grid, columns in grids:
        places = [column.place for column in columns]
        # A cell beyond the usual columns is the sign of a stray delimiter, which shifts the rest.
        usual = (c.place for c in grid.columns if c.name or 4 * len(c.cells) > c.rows)
        # Spreadsheets give all rows the same length, so there it is only a remark.
        width = max(max([*usual, *places]) + 1, grid.width)
        for line, cells in grid.rows:
            if not any(cells):
                yield Segment(offset + line, "", "")
            elif len(cells) <= max(places) or any(cells[width:]):
                if (bad := bad + 1) > _MOST_BAD_ROWS:
                    raise file.error(f"more than {_MOST_BAD_ROWS:,} rows lack columns or have more")
                file.on_skip(
                    InputError(f"{grid.name}, line {line}: {len(cells)} columns, not {width}")
                )
            elif grid.records and not (cells[places[0]] and cells[places[1]]):
                lacking = columns[0] if cells[places[1]] else columns[1]
                file.on_skip(file.error(f"no text in the field {lacking.name!r}", line))
            else:
                ja, target, *doc = (cells[place] for place in places)
                target = "" if target == ja and has_japanese(ja) else target  # not yet translated
                name = " ".join("".join(doc).split()) or (str(line) if grid.records else None)
                yield Segment(offset + line, ja, target, name)
        offset += line


def _labelled(
    segments: Iterable[Segment], stem: str, window: int | None, blank_lines: bool
) -> Iterator[tuple[str, Segment]]:
    doc, count, size = "", 0, 0
    for segment in segments:
        if not (segment.ja.strip() or segment.target.strip()):
            doc = "" if blank_lines else doc
            continue
        if window or blank_lines:
            full = count == window
        else:
            full = count == DEFAULT_WINDOW or size > _DEFAULT_WINDOW_CHARACTERS
        if full or not doc:
            doc, count, size = f"{stem}:{segment.line}", 0, 0
        count, size = count + 1, size + len(segment.ja)
        yield doc if window or segment.doc is None else segment.doc, segment


def into_articles(
    segments: Iterable[Segment],
    name: str,
    stem: str,
    window: int | None,
    blank_lines: bool,
    on_skip: OnSkip,
) -> Iterator[Article]:
    """Group segments. Neighbours with one id make an article; others are named by a line."""
    found = False
    for doc, members in groupby(_labelled(segments, stem, window, blank_lines), lambda m: m[0]):
        ja, target, size = [], [], 0
        for _, segment in members:
            size += max(len(segment.ja), len(segment.target))
            if size > limits.ARTICLE_BYTES:
                limit = limits.ARTICLE_BYTES // limits.MB
                raise InputError(f"{name}: article {doc} is over {limit} MB; use --window")
            segment = segment.cleaned()
            ja.append(segment.ja)
            target.append(segment.target)
        article = Article.of_segments(doc, ja, target)
        if is_japanese(article.target):
            on_skip(swapped_sides(f"{name}, article {doc}"))
        else:
            found |= bool(article.ja.strip() and article.target.strip())
            yield article
    if not found:
        raise InputError(f"{name}: no text in both languages")
