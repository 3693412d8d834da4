"""The names of a zip's members, which are often in an encoding that the zip does not name."""

import contextlib
import re
import struct
import zipfile
import zlib

_UTF8_FLAG = 0x800
_UNICODE_PATH = 0x7075
"""The extra field in which WinRAR, 7-Zip and Info-ZIP repeat a name in UTF-8."""
_UNLIKE_WESTERN = re.compile(r"[^ -~À-ÖØ-öø-ÿ°«»]|[^ -~]{3}|[à-ÿ][@-^`{-~]")
"""What Japanese turns into in CP850: symbols, runs of accents, or a capital after an accent."""
_OWN_WORD = re.compile("(?<![A-Za-z])(?<![^ -~])[^ -~]++(?![A-Za-z])")
"""Japanese that touches no Latin letter. A misread accent always does."""


def _stated_name(member: zipfile.ZipInfo) -> str | None:
    """Give the name if it is UTF-8. `filename` will not do: Windows turns its bytes 5C into /."""
    if member.flag_bits & _UTF8_FLAG or member.orig_filename.isascii():
        return member.orig_filename
    raw, extra = member.orig_filename.encode("cp437"), member.extra
    while len(extra) >= 4:
        kind, size = struct.unpack_from("<HH", extra)
        field, extra = extra[4 : 4 + size], extra[4 + size :]
        if kind == _UNICODE_PATH and field[1:5] == struct.pack("<L", zlib.crc32(raw)):
            return field[5:].decode("utf-8", "replace")
    with contextlib.suppress(UnicodeError):
        return raw.decode()
    return None


def _code_page(names: bytes) -> str:
    """Tell the names of Japanese Windows from those of Western Windows."""
    try:
        japanese = names.decode("cp932")
    except UnicodeError:
        return "cp850"
    is_japanese = _OWN_WORD.search(japanese) or _UNLIKE_WESTERN.search(names.decode("cp850"))
    return "cp932" if is_japanese else "cp850"


def named_members(archive: zipfile.ZipFile) -> list[tuple[str, zipfile.ZipInfo]]:
    """Give each member with its name as its maker saw it."""
    stated = [(_stated_name(member), member) for member in archive.infolist()]
    unknown = "/".join(member.orig_filename for name, member in stated if name is None)
    codec = _code_page(unknown.encode("cp437"))
    return [
        (member.orig_filename.encode("cp437").decode(codec) if name is None else name, member)
        for name, member in stated
    ]
