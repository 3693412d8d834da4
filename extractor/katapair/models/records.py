"""Dataclasses and named tuples of arrays and texts, to and from named arrays."""

from functools import cache
from typing import Any, TypeVar, get_type_hints

import numpy as np

from katapair.arrays import Array
from katapair.models.store import Arrays, nest, pack_texts, part, unpack_texts

Record = TypeVar("Record")


@cache
def _fields(kind: type) -> dict[str, Any]:
    return get_type_hints(kind)


def pack(record: object) -> dict[str, Array]:
    """Give the fields of a record as arrays."""
    arrays = {}
    for name, kind in _fields(type(record)).items():  # type: ignore[arg-type]
        value = getattr(record, name)
        if kind == Array or kind in (int, float):
            arrays[name] = np.asarray(value)
        elif kind in (str, list[str]):
            arrays[name] = pack_texts([value] if kind is str else value)
        else:
            arrays |= nest(name, pack(value))
    return arrays


def _value(kind: Any, name: str, arrays: Arrays) -> Any:
    if kind == Array:
        return arrays[name]
    if kind in (int, float):
        return kind(arrays[name])
    if kind in (str, list[str]):
        texts = unpack_texts(arrays[name])
        return texts[0] if kind is str else texts
    return unpack(kind, part(name, arrays))


def unpack(kind: type[Record], arrays: Arrays) -> Record:
    """Undo `pack`."""
    fields = _fields(kind)  # type: ignore[arg-type]
    return kind(**{name: _value(field, name, arrays) for name, field in fields.items()})
