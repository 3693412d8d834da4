"""JSON: records one to a line or in an array, and locale files of nested keys."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from katapair.corpus import limits
from katapair.corpus.formats.base import OWN, Format, RawTable, Unit
from katapair.corpus.formats.records import record_rows
from katapair.corpus.input import InputFile

Records = Iterator[tuple[int, dict[str, Any]]]

_BETWEEN_ITEMS = re.compile(r"[\s,]*")
_ARRAY = re.compile(r'\s*(?:\{\s*"\w+"\s*:\s*)?\[\s*(?=\{)')
_RECORD = re.compile(r'\{\s*"')
_REMARKS = ("description", "placeholders", "meaning", "comment")
_MOST_BAD_LINES = 10_000


def _line_records(file: InputFile) -> Records:
    bad = 0
    for number, line in enumerate(file.lines(), 1):
        if not line.strip():
            continue
        try:
            record, cause = json.loads(line), "not a JSON object"
        except RecursionError:
            record, cause = None, "JSON nested too deep"
        except ValueError as error:
            record, cause = (
                None,
                f"not valid JSON ({getattr(error, 'msg', 'a number is too long')})",
            )
        if isinstance(record, dict):
            yield number, record
        elif (bad := bad + 1) > _MOST_BAD_LINES:
            raise file.error(f"more than {_MOST_BAD_LINES:,} lines are not JSON objects")
        else:
            file.on_skip(file.error(cause, number))


def _array_records(file: InputFile) -> Records:
    """Decode one item at a time, so that an array of any size is streamed. They count from 1."""
    decoder, text, number = json.JSONDecoder(), "", 0
    for block in chain(file.text_blocks(), [None]):
        text, done = text + (block or ""), 0
        if not number and (opening := _ARRAY.match(text)):
            done = opening.end()
        while (done := _BETWEEN_ITEMS.match(text, done).end()) < len(text):  # type: ignore[union-attr]
            if text[done] == "]":
                if text[done + 1 :].strip(" \n\t}"):
                    file.on_skip(file.error("more follows its first array"))
                return
            try:
                record, done = decoder.raw_decode(text, done)
            except json.JSONDecodeError as error:
                if block is None or len(text) - done > limits.LINE_CHARACTERS:
                    raise file.error(
                        f"record {number + 1} is too long or not valid JSON ({error.msg})"
                    ) from None
                break
            if not isinstance(record, dict):
                raise file.error(f"item {number + 1} of its array is not a JSON object")
            yield (number := number + 1), record
        text = text[done:]
    raise file.error("not valid JSON: it ends too early")


def _tables(file: InputFile) -> Iterator[RawTable]:
    start = file.start()
    is_array = _ARRAY.match(start) and not re.search(r"\}\s*\n\{", start)
    if not is_array and re.match(r"\{\s*\n", start):
        raise file.error("a locale file holds one language; give the Japanese and the target file")
    records = _array_records(file) if is_array else _line_records(file)
    yield RawTable(file.name, record_rows(records), records=True)


def messages(value: Any, key: str = "") -> Iterator[tuple[str, str]]:
    """Give the texts of a locale file's tree, each with its path of keys."""
    if isinstance(value, str):
        yield key, value
    elif isinstance(value, list):
        for number, inner in enumerate(value):
            name = inner.pop("id", number) if isinstance(inner, dict) else number
            yield from messages(inner, f"{key}.{name}")
    elif isinstance(value, dict):
        is_described = value.keys() & {"message", "defaultMessage"}
        for name, inner in value.items():
            if not (name.startswith("@") or (is_described and name in _REMARKS)):
                yield from messages(inner, f"{key}.{name}")


def _locale(file: InputFile) -> Iterator[Unit]:
    for number, (key, text) in enumerate(
        messages(json.loads(file.read_text(limits.ARTICLE_BYTES // 2))), 1
    ):
        yield Unit(
            number, {OWN: [text.encode("utf-8", "replace").decode()]} if text.strip() else {}, key
        )


def _holds_records(file: InputFile) -> object:
    return _RECORD.match(file.start()) or _ARRAY.match(file.start())


JSON = Format("JSON", (".json", ".arb"), units=_locale, tables=_tables)
JSON_LINES = Format("JSONL", (".jsonl", ".ndjson"), _holds_records, tables=_tables)
