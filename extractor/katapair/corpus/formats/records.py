"""Records with named fields as the rows of a table."""

import sys
from collections.abc import Iterator
from itertools import chain
from typing import Any

from katapair.corpus.formats.base import Row

_SAMPLE = 200
_SAMPLE_BYTES = 4 << 20
"""Short records are sampled further, as the first thousands may lack their translation."""


def _flat(record: dict[str, Any], prefix: str = "") -> dict[str, str]:
    """Nested fields get dotted names, and a list of texts becomes lines."""
    cells: dict[str, str] = {}
    for name, value in record.items():
        if isinstance(value, dict):
            cells |= _flat(value, f"{prefix}{name}.")
        elif isinstance(value, list):
            cells[prefix + name] = "\n".join(part for part in value if isinstance(part, str))
        else:
            cells[prefix + name] = "" if value is None else str(value)
    return {name: text.encode("utf-8", "replace").decode() for name, text in cells.items()}


def record_rows(records: Iterator[tuple[int, dict[str, Any]]]) -> Iterator[Row]:
    """Give a header with the fields of the first records, and then each record's cells."""
    flat = ((line, _flat(record)) for line, record in records)
    sample: list[tuple[int, dict[str, str]]] = []
    size = 0
    while (len(sample) < _SAMPLE or size < _SAMPLE_BYTES) and (record := next(flat, None)):
        sample.append(record)
        size += sum(map(sys.getsizeof, [record[1], *record[1].values()]))
    names = list(dict.fromkeys(name for _, cells in sample for name in cells))
    yield 0, names
    for line, cells in chain(sample, flat):
        yield line, [cells.get(name, "") for name in names]
