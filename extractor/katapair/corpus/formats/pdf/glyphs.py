"""The characters of a PDF's pages with their places and fonts. Only this module calls PDFium."""

import ctypes
import math
import os
import re
import threading
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import repeat
from typing import Any

import numpy as np
import pypdfium2
import pypdfium2.raw as pdfium
from numpy.typing import NDArray

_PDFIUM = threading.RLock()
"""PDFium crashes in two threads at once, even on different documents."""
if hasattr(os, "register_at_fork"):  # a child must not inherit a call that is half done
    os.register_at_fork(
        before=_PDFIUM.acquire, after_in_parent=_PDFIUM.release, after_in_child=_PDFIUM.release
    )

_MONOSPACED = re.compile(
    rb"mono(?!type)|courier|consol|menlo|monaco|typewriter|(?<!uni)code|"
    rb"nimbusmon|cursor|(?:cm|sf|tx|t1x)\w?tt",
    re.I,
)
_BOLD = re.compile(rb"bold|black|heavy|demi(?!light)|-medi(?!um)|(?:cm|sf)\w*bx", re.I)
_MOST_SKEW = 0.25
"""In quarter turns. Text that is further from level or upright is a watermark."""
_DIAGONAL = -1
_RULE_WIDTH = 3
"""In points. A table's lines are thinner."""
_MOST_OBJECTS = 10_000
"""A page with more is a drawing, whose lines say nothing of its text."""
_FINAL_HYPHEN = 2
"""PDFium's code for a hyphen at the end of a line."""
_TEX_CODES = {0x0B: "ﬀ", 0x0C: "ﬁ", 0x0E: "ﬃ", 0x10: "ı", 0x12: "`", 0x13: "´", 0x18: "¸"}
_TEX_CODES |= {0x1B: "ﬀ", 0x1C: "ﬁ", 0x1D: "ﬂ", 0x1E: "ﬃ", 0x1F: "ﬄ"}
"""TeX's bitmap fonts name no characters. They follow ASCII, and put these below it."""
STYLE = np.dtype(
    [("x", float), ("y", float), ("size", float), ("turn", int), ("mono", bool), ("bold", bool)]
)
"""A point of the baseline, the size in points, and the quarter turns to the left."""


@dataclass(frozen=True)
class Glyphs:
    """What a page shows, without spaces, in about the order in which it is drawn."""

    text: str
    spaced: NDArray[np.bool_]
    """Whether a space or a line break comes before each, drawn or guessed."""
    boxes: NDArray[np.float64]
    """Left, top, right and bottom."""
    styles: NDArray[Any]
    order: NDArray[np.int_]
    """When each is drawn."""
    rules: NDArray[np.float64]
    """The boxes of the upright lines that part a table's cells."""
    unreadable: int
    """How many were left out, as their font does not say what they are."""

    def as_drawn(self) -> "Glyphs":
        """Undo PDFium's sorting of each row from left to right, which mixes vertical lines."""
        order = np.argsort(self.order, kind="stable")
        text = "".join(map(self.text.__getitem__, order.tolist()))
        spaced, boxes, styles = self.spaced[order], self.boxes[order], self.styles[order]
        return Glyphs(text, spaced, boxes, styles, self.order[order], self.rules, self.unreadable)


@cache
def _plain(name: str, result: Any, *more: Any) -> Any:
    """Bind a function of a character to plain addresses, which ctypes passes much faster."""
    address = ctypes.cast(getattr(pdfium, f"FPDFText_{name}"), ctypes.c_void_p).value or 0
    return ctypes.PYFUNCTYPE(result, ctypes.c_void_p, ctypes.c_int, *more)(address)


@cache
def _face(name: bytes) -> tuple[bool, bool]:
    return bool(_MONOSPACED.search(name)), bool(_BOLD.search(name))


def _styles(page: Any, indices: list[int]) -> Iterator[tuple[Any, ...]]:
    x, y, matrix = ctypes.c_double(), ctypes.c_double(), pdfium.FS_MATRIX()
    name = ctypes.create_string_buffer(128)
    for index in indices:
        pdfium.FPDFText_GetCharOrigin(page, index, x, y)
        pdfium.FPDFText_GetMatrix(page, index, matrix)
        name.value = b""
        pdfium.FPDFText_GetFontInfo(page, index, name, len(name), None)
        size = pdfium.FPDFText_GetFontSize(page, index)
        turns = math.atan2(size * matrix.b, size * matrix.a) / (math.pi / 2)
        turn = round(turns) % 4 if abs(turns - round(turns)) < _MOST_SKEW else _DIAGONAL
        size = abs(size) * math.hypot(matrix.c, matrix.d)
        yield x.value, y.value, size, turn, *_face(name.value.rpartition(b"+")[2])


def _boxes(handle: int | None, indices: list[int]) -> NDArray[np.float64]:
    boxes = np.zeros((len(indices), 4), np.float32)
    addresses = range(boxes.ctypes.data, boxes.ctypes.data + boxes.nbytes, 4 * boxes.itemsize)
    write_box = _plain("GetLooseCharBox", ctypes.c_int, ctypes.c_void_p)
    list(map(write_box, repeat(handle), indices, addresses))
    return np.nan_to_num(boxes).astype(float)


def _objects(page: Any) -> list[Any]:
    count = min(pdfium.FPDFPage_CountObjects(page), _MOST_OBJECTS)
    return [pdfium.FPDFPage_GetObject(page, number) for number in range(count)]


def _rules(objects: list[Any]) -> NDArray[np.float64]:
    left, bottom, right, top = (ctypes.c_float() for _ in range(4))
    boxes = []
    for drawn in objects:
        if pdfium.FPDFPageObj_GetType(drawn) == pdfium.FPDF_PAGEOBJ_PATH:
            pdfium.FPDFPageObj_GetBounds(drawn, left, bottom, right, top)
            if right.value - left.value < _RULE_WIDTH < (top.value - bottom.value) / 2:
                boxes.append((left.value, top.value, right.value, bottom.value))
    return np.array(boxes, float).reshape(-1, 4)


def _glyphs(page: Any, objects: list[Any]) -> Glyphs:
    handle = ctypes.cast(page, ctypes.c_void_p).value

    def ask(name: str, result: Any, indices: NDArray[Any]) -> NDArray[np.int64]:
        answers = map(_plain(name, result), repeat(handle), indices.tolist())
        return np.fromiter(answers, np.int64, len(indices))

    codes = ask("GetUnicode", ctypes.c_uint, np.arange(pdfium.FPDFText_CountChars(page)))
    is_space = np.isin(codes, [*b" \t\r\n\xa0", 0x3000])
    index = np.flatnonzero(~is_space)
    unmapped = np.zeros(len(codes), bool)
    unmapped[index] = ask("HasUnicodeMapError", ctypes.c_int, index) == 1
    codes[(codes == _FINAL_HYPHEN) | (codes == 0xFFFE)] = ord("-")
    is_noise = ~is_space & ((codes < ord(" ")) | (unmapped & (codes > 0xFF)) | (codes > 0x10FFFF))
    unreadable = int(is_noise.sum())
    for place in np.flatnonzero(is_noise & np.isin(codes, list(_TEX_CODES))):
        codes[place], is_noise[place] = ord(_TEX_CODES[codes[place]]), False
    index = np.flatnonzero(~is_space & ~is_noise)

    owners = ask("GetTextObject", ctypes.c_ssize_t, index)
    is_first = np.diff(owners, prepend=-1) != 0
    styles = np.array(list(_styles(page, index[is_first].tolist())), STYLE)[np.cumsum(is_first) - 1]
    kept = styles["turn"] != _DIAGONAL
    index, owners, styles = index[kept], owners[kept], styles[kept]
    ranks = {ctypes.addressof(drawn.contents): rank for rank, drawn in enumerate(objects)}
    return Glyphs(
        text="".join(map(chr, codes[index].tolist())),
        spaced=np.diff(np.cumsum(is_space)[index], prepend=0) > 0,
        boxes=_boxes(handle, index.tolist()),
        styles=styles,
        order=np.fromiter(map(ranks.get, owners.tolist(), repeat(len(ranks))), int),
        rules=_rules(objects),
        unreadable=unreadable,
    )


def count_pages(data: bytes) -> int | None:
    """Count a document's pages, unless a password locks it."""
    try:
        with _PDFIUM, pypdfium2.PdfDocument(data) as document:
            return len(document)
    except pypdfium2.PdfiumError as error:
        if error.err_code == pdfium.FPDF_ERR_PASSWORD:
            return None
        raise


def read_glyphs(data: bytes, numbers: Iterable[int]) -> Iterator[Glyphs]:
    """Read some pages in turn."""
    with _PDFIUM:
        document = pypdfium2.PdfDocument(data)
    try:
        for number in numbers:
            with _PDFIUM:
                page = document[number]
                characters = page.get_textpage()
                glyphs = _glyphs(characters.raw, _objects(page.raw))
                page.close()
            yield glyphs
    finally:
        with _PDFIUM:
            document.close()
