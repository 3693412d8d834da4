"""From bytes to text. The encoding is told by rule, since guessers misread short files."""

import codecs
import contextlib
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from katapair.corpus import limits
from katapair.corpus.files import ZIP_SIGNATURE, StrPath, blocks, display, read_bytes
from katapair.errors import InputError, KatapairError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY_STARTS = (
    b"%PDF-",
    ZIP_SIGNATURE,
    b"\x89PNG",
    b"\xff\xd8\xff",
    b"GIF8",
    b"\xd0\xcf\x11\xe0",
    b"\x7fELF",
)
_CONTROLS = bytes([*range(1, 8), *range(14, 26), *range(28, 32)])
_ESCAPE = re.compile(rb"\x1b(\$[B@]|\(I)")
_DECLARED = re.compile(
    rb"""(?:<\?xml|<meta|"Content-Type:)[^>]{0,200}(?:encoding|charset)=["']?([\w-]+)""", re.I
)
_KANA = re.compile("[ぁ-ヺー]")
_HALF_WIDTH_KANA = re.compile("[ｦ-ﾟ]")
_ORDINARY = re.compile("[ -~\n\r\tà-ÿぁ-ヺー、。]")
_UTF8_SEQUENCE = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
# What the accents of Mac and DOS code pages turn into when read as cp1252.
_MISREAD = re.compile("[a-z](?:[‚ƒ„†‡ˆ‰Š™¡¢£¤Õ][a-z]|Ž| ˆ )")
_NEC = "katapair-nec"
_INK = re.compile(r"[^\W_]")
_SAMPLE = 1 << 16
_ADVICE = "name its encoding with --encoding"


def _as_windows_does(error: UnicodeError) -> tuple[str, int]:
    """Read a JIS code that EUC-JP or ISO-2022-JP lacks, such as NEC's ①, as CP932 has it."""
    if isinstance(error, UnicodeDecodeError) and error.encoding.startswith(("euc_j", "iso2022_j")):
        code = error.object[error.start : error.start + 2]
        row, cell = ((byte & 0x7F) - 0x21 for byte in code.ljust(2, b"\0"))
        if row in (12, 88, 89, 90, 91) and 0 <= cell < 94:
            trail = cell + 94 * (row % 2)
            lead = row // 2 + (0x81 if row < 62 else 0xC1)
            with contextlib.suppress(UnicodeError):
                return bytes([lead, trail + 0x40 + (trail > 62)]).decode("cp932"), error.start + 2
    raise error


codecs.register_error(_NEC, _as_windows_does)


def _try(data: bytes, codec: str) -> str | None:
    """The text, where the data may stop in the middle of a character."""
    try:
        return codecs.getincrementaldecoder(codec)(_NEC).decode(data)
    except (UnicodeError, LookupError, TypeError, AssertionError):
        return None


def _chosen(names: str, japanese: bool) -> str | None:
    """The first of the user's comma-separated encodings that suits this side."""
    for name in names.split(","):
        try:
            holds_kana = "ア".encode(name, "ignore") != "".encode(name)
        except (LookupError, ValueError):
            raise KatapairError(f"unknown encoding {name!r}") from None
        if holds_kana == japanese or codecs.lookup(name).name.startswith("utf"):
            return "cp932" if codecs.lookup(name).name == "shift_jis" else name
    return None


def _is_utf8(data: bytes, whole: bool) -> bool:
    try:
        codecs.utf_8_decode(data, "strict", whole)
    except UnicodeError:
        return False
    return True


def _wide(sample: bytes, is_utf8: bool) -> str | None:
    """UTF-16 with no byte-order mark: one byte of each pair is 00 for ASCII and 30 for kana."""
    if b"\0" not in sample and (is_utf8 or _is_utf8(sample, whole=False)):
        return None
    for codec in ("utf-16-le", "utf-16-be"):
        text = _try(sample, codec)
        if text and len(_ORDINARY.findall(text)) > 0.4 * len(text):
            return codec
    return None


def _legacy(data: bytes, name: str, japanese: bool) -> str:
    damage = data.decode("utf-8", "replace").count("\ufffd")
    if len(_UTF8_SEQUENCE.findall(data)) > 3 * damage:
        raise InputError(f"{name}: UTF-8 with damaged bytes or mixed with another encoding")
    declared = _DECLARED.search(data[:2048])
    codec = declared[1].decode().lower() if declared else ""
    if codec.startswith(("iso-8859-", "windows-125", "mac")) and codec != "iso-8859-1":
        return codec if _try(data, codec) else "cp1252"
    texts = {codec: _try(data, codec) or "" for codec in ("cp932", "euc_jis_2004")}
    kana = {codec: len(_KANA.findall(text)) for codec, text in texts.items()}
    best = max(kana, key=kana.__getitem__)
    if kana[best] > (0 if japanese else len(data) // 20):
        return best
    if japanese and _HALF_WIDTH_KANA.search(texts["cp932"]):
        return "euc_jis_2004" if _HALF_WIDTH_KANA.search(texts["euc_jis_2004"]) else "cp932"
    western = _try(data, "cp1252")
    if western is None or _MISREAD.search(western):
        raise InputError(f"{name}: not UTF-8, CP932, EUC-JP or cp1252; {_ADVICE}")
    return "cp1252"


def detect(data: bytes, name: str, japanese: bool, encoding: str | None, whole: bool) -> str:
    """Tell the codec of `data`, which is the `whole` of a file or its start."""
    chosen = _chosen(encoding, japanese) if encoding else None
    for mark, codec in _MARKS:
        if data.startswith(mark):
            return codec
    if chosen:
        return chosen
    is_utf8, sample = _is_utf8(data, whole), data[:_SAMPLE]
    if wide := _wide(sample, is_utf8):
        return wide
    controls = len(sample) - len(sample.translate(None, _CONTROLS))
    if data.startswith(_BINARY_STARTS) or controls > max(2, len(sample) // 50):
        raise InputError(f"{name}: a binary file, not text")
    if b"\x1b" in data and _ESCAPE.search(data):
        return "iso2022_jp_ext"
    return "utf-8" if is_utf8 else _legacy(data, name, japanese)


def _unix_lines(text: str, has_line_feeds: bool = False) -> str:
    """A carriage return alone ends a line only in a file where most lines end so."""
    if "\r" not in text:
        return text
    text = text.replace("\r\n", "\n")
    returns, feeds = text.count("\r"), text.count("\n")
    # Excel on a Mac ends rows with a return, and the lines of a cell with a line feed.
    is_from_mac = returns >= max(2, feeds) and text.find("\r") < text.find("\n") and '"' in text
    is_stray = has_line_feeds or (returns <= 2 * feeds and not is_from_mac)
    return text.replace("\r", " " if is_stray else "\n")


def decode(data: bytes, name: str, japanese: bool, encoding: str | None = None) -> str:
    """Decode a whole file, with Unix line ends."""
    codec = detect(data, name, japanese, encoding, whole=True)
    try:
        return _unix_lines(data.decode(codec, _NEC)).lstrip("\ufeff").rstrip("\x1a")
    except UnicodeError:
        raise InputError(f"{name}: not valid {codec}; {_ADVICE}") from None


def _decode_blocks(
    data: Iterable[bytes], name: str, japanese: bool, encoding: str | None
) -> Iterator[str]:
    decoder, codec = None, ""
    for block in chain(data, [b""]):
        if decoder is None:
            codec = detect(block, name, japanese, encoding, whole=len(block) < limits.MB)
            if codec == "utf-8" and block.isascii():  # says nothing yet about what follows
                yield block.decode()
                continue
            decoder = codecs.getincrementaldecoder(codec)(_NEC)
        try:
            yield decoder.decode(block, final=not block)
        except UnicodeError:
            raise InputError(f"{name}: stops being valid {codec} part way; {_ADVICE}") from None


def decode_blocks(
    data: Iterable[bytes], name: str, japanese: bool, encoding: str | None = None
) -> Iterator[str]:
    """Decode a file block by block, with Unix line ends."""
    held, line_feeds = "", 0
    for text in _decode_blocks(data, name, japanese, encoding):
        text = held + text
        held = "\r" if text.endswith("\r") else ""
        yield _unix_lines(text.removesuffix(held), line_feeds > 1).replace("\ufeff", "")
        line_feeds += text.count("\n")
    yield "\n" * len(held)


def split_lines(texts: Iterable[str], name: str) -> Iterator[str]:
    """Split at line feeds only: U+2028 or a form feed would put parallel files out of step."""
    rest, count, idle = "", 0, 0
    for text in texts:
        *complete, rest = (rest + text).split("\n")
        if max(len(rest), len(complete[0]) if complete else 0) > limits.LINE_CHARACTERS:
            raise InputError(
                f"{name}, line {count + 1}: longer than the limit of "
                f"{limits.LINE_CHARACTERS:,} characters"
            )
        count += len(complete)
        is_idle = len(complete) > 1000 and 8 * sum(map(bool, map(_INK.search, complete))) < len(
            complete
        )
        idle = idle + len(complete) if is_idle else 0
        if idle > limits.IDLE_LINES:
            raise InputError(f"{name}: more than {limits.IDLE_LINES:,} lines hold no text")
        yield from complete
    if rest := rest.rstrip("\x1a"):
        yield rest


def read_lines(path: StrPath, japanese: bool = True, encoding: str | None = None) -> Iterator[str]:
    """Read a file line by line."""
    name = display(path)
    return split_lines(decode_blocks(blocks(path), name, japanese, encoding), name)


def read_text(path: StrPath, encoding: str | None = None) -> str:
    """Read a whole dictionary or table, which must not be empty."""
    text = decode(read_bytes(path), display(path), True, encoding)
    if not text.strip():
        raise InputError(f"{display(path)}: empty file")
    return text
