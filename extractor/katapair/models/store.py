"""Named arrays in one npz file with a format version. Nothing is ever pickled."""

import io
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from typing import IO

import numpy as np

from katapair.arrays import Array
from katapair.corpus.files import StrPath, display
from katapair.errors import InputError
from katapair.output import replacing_bytes

FORMAT = 1
"""The version of every kind of file that does not give its own."""
Arrays = Mapping[str, Array]


def pack_texts(texts: Sequence[str]) -> Array:
    """UTF-8, each text ended by the byte FF, which UTF-8 never holds."""
    data = b"".join(text.encode("utf-8", "surrogatepass") + b"\xff" for text in texts)
    return np.frombuffer(data, np.uint8)


def unpack_texts(data: Array) -> list[str]:
    """Undo `pack_texts`."""
    return [part.decode("utf-8", "surrogatepass") for part in data.tobytes().split(b"\xff")[:-1]]


def nest(prefix: str, arrays: Arrays) -> dict[str, Array]:
    """Put a prefix on the arrays' names."""
    return {f"{prefix}.{name}": array for name, array in arrays.items()}


def part(prefix: str, arrays: Arrays) -> dict[str, Array]:
    """Undo `nest`."""
    start = f"{prefix}."
    return {name[len(start) :]: array for name, array in arrays.items() if name.startswith(start)}


def _write(file: IO[bytes], arrays: Arrays, compression: int, version: int = FORMAT) -> None:
    with zipfile.ZipFile(file, "w") as archive:
        for name, array in {"format": np.array(version), **arrays}.items():
            member = zipfile.ZipInfo(f"{name}.npy")  # undated, so equal arrays give equal bytes
            member.compress_type = compression
            with archive.open(member, "w", force_zip64=True) as stream:
                np.save(stream, array, allow_pickle=False)


def save_arrays(path: StrPath, arrays: Arrays, version: int = FORMAT) -> None:
    """Write a compressed file."""
    with replacing_bytes(path) as file:
        _write(file, arrays, zipfile.ZIP_DEFLATED, version)


def to_bytes(arrays: Arrays) -> bytes:
    """Give the content of an uncompressed file."""
    buffer = io.BytesIO()
    _write(buffer, arrays, zipfile.ZIP_STORED)
    return buffer.getvalue()


def load_arrays(source: StrPath | bytes, newest: int = FORMAT) -> dict[str, Array]:
    """Read a file, or its content, unless its format is beyond the `newest`."""
    name = "stored work" if isinstance(source, bytes) else display(source)
    try:
        with zipfile.ZipFile(io.BytesIO(source) if isinstance(source, bytes) else name) as archive:
            arrays = {
                member.removesuffix(".npy"): np.load(io.BytesIO(archive.read(member)))
                for member in archive.namelist()
            }
        version = int(arrays.pop("format"))
    except OSError as error:
        raise InputError(f"{name}: {(error.strerror or 'cannot be read').lower()}") from None
    except (ValueError, KeyError, EOFError, TypeError, zipfile.BadZipFile, zlib.error):
        raise InputError(f"{name}: damaged, or not a katapair model") from None
    if version > newest:
        raise InputError(f"{name}: model format {version} needs a newer katapair")
    return arrays
