"""Parquet data sets."""

import io
from collections.abc import Iterator
from typing import Any

from katapair.corpus import limits
from katapair.corpus.files import check_expansion
from katapair.corpus.formats.base import Format, RawTable
from katapair.corpus.formats.records import record_rows
from katapair.corpus.input import InputFile

_BATCH_ROWS = 32


def _records(file: InputFile) -> Iterator[tuple[int, dict[str, Any]]]:
    from pyarrow.parquet import ParquetFile

    data = file.read_bytes(limits.LIST_BYTES)
    table = ParquetFile(io.BytesIO(data))
    groups = map(table.metadata.row_group, range(table.num_row_groups))
    check_expansion(file.name, sum(group.total_byte_size for group in groups), len(data))
    check_expansion(file.name, 100 * table.metadata.num_rows, len(data))
    number = size = 0
    for batch in table.iter_batches(_BATCH_ROWS, use_threads=False):
        check_expansion(file.name, size := size + batch.nbytes, len(data))
        yield from enumerate(batch.to_pylist(), number + 1)
        number += len(batch)


def read(file: InputFile) -> Iterator[RawTable]:
    """Read the records. A column `translation` gives the fields `translation.ja` and so on."""
    yield RawTable(file.name, record_rows(_records(file)), records=True)


FORMAT = Format(
    "Parquet", (".parquet",), lambda f: f.head.startswith(b"PAR1\x15"), tables=read, extra="formats"
)
