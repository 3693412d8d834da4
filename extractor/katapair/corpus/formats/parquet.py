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


def _plain_type(kind: Any) -> Any:
    """Give a type that Python can hold: it has no nanoseconds, and no years beyond 9999."""
    import pyarrow

    types = pyarrow.types
    if types.is_struct(kind):
        return pyarrow.struct([field.with_type(_plain_type(field.type)) for field in kind])
    if types.is_map(kind):
        return pyarrow.map_(_plain_type(kind.key_type), _plain_type(kind.item_type))
    if types.is_list(kind) or types.is_large_list(kind) or types.is_fixed_size_list(kind):
        return pyarrow.large_list(_plain_type(kind.value_type))
    return pyarrow.string() if types.is_temporal(kind) else kind


def _plain(value: Any) -> Any:
    """Decode bytes, as which older writers store text, and make a map's pairs into fields."""
    if isinstance(value, bytes):
        try:
            return value.decode()
        except UnicodeError:  # a picture or a sound
            return None
    if isinstance(value, dict):
        return {name: _plain(inner) for name, inner in value.items()}
    if isinstance(value, list) and value and isinstance(value[0], tuple):
        return {str(_plain(name)): _plain(inner) for name, inner in value}
    return list(map(_plain, value)) if isinstance(value, list) else value


def _records(file: InputFile) -> Iterator[tuple[int, dict[str, Any]]]:
    from pyarrow.parquet import ParquetFile

    with file.seekable() as data:
        packed = data.seek(0, io.SEEK_END)
        table = ParquetFile(data, buffer_size=limits.MB, pre_buffer=False)
        groups = map(table.metadata.row_group, range(table.num_row_groups))
        check_expansion(file.name, sum(group.total_byte_size for group in groups), packed)
        check_expansion(file.name, 100 * table.metadata.num_rows, packed)
        names, kinds = table.schema_arrow.names, list(map(_plain_type, table.schema_arrow.types))
        number = size = 0
        for batch in table.iter_batches(_BATCH_ROWS, use_threads=False):
            check_expansion(file.name, size := size + batch.nbytes, packed)
            columns = (
                c.cast(kind).to_pylist() for c, kind in zip(batch.columns, kinds, strict=True)
            )
            for row in zip(*columns, strict=True):
                yield (number := number + 1), dict(zip(names, map(_plain, row), strict=True))


def read(file: InputFile) -> Iterator[RawTable]:
    """Read the records. A column `translation` gives the fields `translation.ja` and so on."""
    yield RawTable(file.name, record_rows(_records(file)), records=True)


FORMAT = Format(
    "Parquet", (".parquet",), lambda f: f.head.startswith(b"PAR1\x15"), tables=read, extra="formats"
)
