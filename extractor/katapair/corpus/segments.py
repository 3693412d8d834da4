"""Parallel lines or records, and how they are grouped into articles."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, islice, zip_longest
from typing import Any, NamedTuple

from katapair.corpus import limits
from katapair.corpus.article import Article, is_japanese, kana_share, swapped_sides
from katapair.corpus.encoding import read_lines
from katapair.corpus.files import StrPath, display
from katapair.corpus.tables import unquote
from katapair.errors import InputError, OnSkip
from katapair.text.language import JAPANESE_CODES, Language, primary_code

DEFAULT_WINDOW = 30
_DEFAULT_WINDOW_CHARACTERS = 3000
_DOC_FIELDS = ("doc", "doc_id", "docid", "id")
_SAMPLE_ROWS = 200


class Segment(NamedTuple):
    line: int
    ja: str
    target: str
    doc: str | None = None


def parallel_lines(ja: StrPath, target: StrPath, encoding: str | None) -> Iterator[Segment]:
    pairs = zip_longest(read_lines(ja, True, encoding), read_lines(target, False, encoding))
    for number, (ja_line, target_line) in enumerate(pairs, 1):
        if ja_line is not None and target_line is not None:
            yield Segment(number, ja_line, target_line)
        elif (ja_line or target_line or "").strip():
            short, long = (ja, target) if ja_line is None else (target, ja)
            raise InputError(
                f"{display(short)}: has {number - 1} lines, but {display(long)} has more; "
                "line-parallel files must have the same number"
            )


def with_doc_ids(segments: Iterable[Segment], path: StrPath) -> Iterator[Segment]:
    """Of several columns the last is the id, as in WMT's `domain<TAB>id`."""
    for segment, line in zip_longest(segments, read_lines(path)):
        doc = (line or "").strip().rpartition("\t")[2]
        if segment is not None and doc:
            yield segment._replace(doc=doc)
        elif segment is not None and (segment.ja + segment.target).strip():
            raise InputError(f"{display(path)}: no document id for line {segment.line}")
        elif doc:
            raise InputError(f"{display(path)}: has more lines than the corpus")


def _choose(names: Iterable[str], wanted: Sequence[str]) -> str | None:
    return next((name for name in names if primary_code(name) in wanted), None)


def _field_names(names: Sequence[str], lang: Language) -> tuple[str | None, ...]:
    return (
        _choose(names, (*JAPANESE_CODES, "japanese")) or _choose(names, ("source", "src")),
        _choose(names, (*lang.codes, lang.name.lower()))
        or _choose(names, ("target", "tgt", "trg")),
        next((name for name in names if name.lower() in _DOC_FIELDS), None),
    )


def tsv_segments(
    lines: Iterator[str], name: str, lang: Language, fields: Sequence[str], on_skip: OnSkip
) -> Iterator[Segment]:
    """Two columns in either order, or any columns under a header that names them."""
    rows = ([unquote(cell) for cell in line.split("\t")] for line in lines)
    sample = list(islice(rows, _SAMPLE_ROWS))
    full = [row for row in sample if sum(map(bool, row)) > 1]
    if not full:
        raise InputError(f"{name}: not TMX, JSONL or two-column TSV; or give JA and TARGET")
    header = full[0]
    ja, target, doc = (*fields, None)[:3] if fields else _field_names(header, lang)
    if ja in header and target in header:
        start = sample.index(header) + 1
        columns = [header.index(field) for field in (ja, target, doc) if field in header]
    elif fields:
        raise InputError(f"{name}: no header with the columns {', '.join(fields)}")
    else:
        start, columns = sample.index(header), _columns_by_script(full, name)
    for number, row in enumerate(islice(chain(sample, rows), start, None), start + 1):
        if not any(row):
            yield Segment(number, "", "")
        elif len(row) <= max(columns) or any(row[len(header) :]):
            on_skip(InputError(f"{name}, line {number}: {len(row)} columns, not {len(header)}"))
        else:
            yield Segment(number, *(row[column] for column in columns))


def _columns_by_script(rows: list[list[str]], name: str) -> list[int]:
    used = [index for index, cell in enumerate(rows[0]) if cell]
    if len(used) != 2:
        raise InputError(f"{name}: {len(used)} columns; name them in a header, such as doc, ja, fr")
    texts = {index: "".join(row[index] for row in rows if index < len(row)) for index in used}
    return sorted(used, key=lambda index: -kana_share(texts[index]))


def _field(record: Any, path: str | None) -> Any:
    """A dotted path reaches into nested objects."""
    if path in record:
        return record[path]
    for key in (path or "").split("."):
        record = record.get(key) if isinstance(record, dict) else None
    return record


def _record_segment(line: str, number: int, lang: Language, fields: Sequence[str]) -> Segment:
    record = json.loads(line)
    if not isinstance(record, dict):
        raise ValueError("not a JSON object")
    if isinstance(record.get("translation"), dict):  # as in Hugging Face data sets
        record |= record["translation"]
    names = list(_field_names(list(record), lang))
    names[: len(fields)] = fields
    ja, target, doc = names
    texts = []
    for field, default in ((ja, "ja"), (target, lang.code)):
        text = _field(record, field)
        if isinstance(text, list) and all(isinstance(part, str) for part in text):
            text = "\n".join(text)
        if not isinstance(text, str):
            raise ValueError(f"no text in a field {field or default!r}; name them with --fields")
        texts.append(text.encode("utf-8", "replace").decode())
    label = _field(record, doc)
    label = str(number if label is None else label).encode("utf-8", "replace").decode()
    return Segment(number, texts[0], texts[1], " ".join(label.split()))


def jsonl_segments(
    lines: Iterator[str], name: str, lang: Language, fields: Sequence[str], on_skip: OnSkip
) -> Iterator[Segment]:
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        try:
            yield _record_segment(line, number, lang, fields)
        except json.JSONDecodeError as error:
            on_skip(InputError(f"{name}, line {number}: not valid JSON ({error.msg})"))
        except RecursionError:
            on_skip(InputError(f"{name}, line {number}: JSON nested too deep"))
        except ValueError as error:
            on_skip(InputError(f"{name}, line {number}: {error}"))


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
    """Neighbours with one id make an article. With no id it is named after its first line."""
    found = False
    for doc, members in groupby(_labelled(segments, stem, window, blank_lines), lambda m: m[0]):
        ja, target, size = [], [], 0
        for _, segment in members:
            size += max(len(segment.ja), len(segment.target))
            if size > limits.ARTICLE_BYTES:
                limit = limits.ARTICLE_BYTES // limits.MB
                raise InputError(f"{name}: article {doc} is over {limit} MB; use --window")
            ja.append(segment.ja)
            target.append(segment.target)
        article = Article(doc, "\n".join(ja), "\n".join(target))
        if is_japanese(article.target):
            on_skip(swapped_sides(f"{name}, article {doc}"))
        else:
            found = True
            yield article
    if not found:
        raise InputError(f"{name}: no text in both languages")
