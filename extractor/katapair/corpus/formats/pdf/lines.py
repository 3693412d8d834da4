"""Gathering a page's glyphs into lines. Lengths are in ems unless they are places on the page."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from katapair.corpus.formats.pdf.glyphs import Glyphs
from katapair.corpus.prose import BULLET, CLOSE, NUMBERING, OPEN, WIDE, unmarked

ACROSS, DOWN = 0, 3
"""Directions of writing, in quarter turns to the left."""
NARROW = 16
"""What is narrower is a cell or an item, rather than a column of text."""
_NEXT_GLYPH = 1.7
"""The furthest that a glyph's middle lies from that of the one before it, in a column."""
_SAME_LINE = 0.6
"""How far a baseline may be raised or lowered within a line."""
_WORD_GAP = 0.14
"""Narrower than the tightest space, and wider than kerning."""
_CELL_GAP = 1.1
"""Wider than a space or the quad after a heading's number; LaTeX leaves 1.2 between cells."""
_WIDEST_SPACE = 3.3
"""In a justified line, or after the number of an item."""
_KERNING = 0.03
"""The share by which the spaces of one line differ."""
_RUBY_SIZE = 0.7
"""Furigana is half the size of its text, or a little more."""
_RUBY_RISE = 1.5
"""The furthest that its baseline stands above the text's."""
_RUBY_SPREAD = 0.6
"""How far a long reading may push its kanji apart."""
_LONGEST_MARK = 3
"""Characters in a bullet, an initial or the mark of a footnote."""
_NOTE_RISE = 0.2
"""How far above the baseline the mark of a footnote stands, at least."""

_ACCENTS = dict(
    zip(
        "`´ˆ^˜~¯˘˙¨˚ˇ¸",
        "\u0300\u0301\u0302\u0302\u0303\u0303\u0304\u0306\u0307\u0308\u030a\u030c\u0327",
        strict=True,
    )
)
_ACCENT = re.compile(f"[{re.escape(''.join(_ACCENTS))}]")
_PRESENTATION_FORM = re.compile("[ﬀ-ﬆ\ufe10-\ufe19\ufe30-\ufe48]")
_SIGNS = "[、。，．「」『』（）・]"
_BLANK_OF_SIGN = re.compile(
    f"(?<={_SIGNS}) | (?={_SIGNS})|(?<=[ァ-ヴ]) (?=[─―])|(?<=[ァ-ヴ] [─―]) "
)
"""The blank half of a sign's square passes for a space, as does TeX's glue at a dash for ー."""
_KANA = re.compile("[ぁ-ヿ ]+")
_WIDE = re.compile(f"[{WIDE}]")
_NOTE_MARK = re.compile(r"[\d*†‡,)\[\] ]+")
_SUPERIOR = re.compile(r"(?<![\d⁰-⁹])(?<!\b[a-zA-Z])[1-3¹²³]?[⁰⁴-⁹]+[0-3¹²³]?")
"""A mark in a font's own raised figures, of which the first three often pass for plain ones."""
_UNIT_OR_NUMBER = re.compile(r"(?:\d|\b[a-z]?m|\b[a-zA-Z])$")
_LABEL = re.compile(r"[\dA-Z]{1,2}(?:\.\d+)+|\W")


@dataclass(slots=True)
class Line:
    """Text on one baseline, on a page that is turned so that it reads from left to right."""

    text: str
    """With its code marked."""
    left: float
    right: float
    base: float
    """Grows from each line to the next."""
    size: float
    turn: int
    bold: bool
    cell: tuple[int, int] | None = None
    """Where the rules to its left and right stand, if it has both."""
    opens_note: bool = False

    @property
    def plain(self) -> str:
        """The text without marks."""
        return unmarked(self.text)

    @property
    def is_code(self) -> bool:
        """Whether it is all in a typewriter's font."""
        return self.text.startswith(OPEN) and self.text.find(CLOSE) == len(self.text) - 1

    def overlaps(self, other: "Line") -> bool:
        """Tell whether one stands over the other, at any distance."""
        return self.turn == other.turn and self.left < other.right and other.left < self.right

    def is_level_with(self, other: "Line") -> bool:
        """Tell whether both stand in one row."""
        reach = _SAME_LINE * max(self.size, other.size)
        return self.turn == other.turn and abs(self.base - other.base) < reach


def _turns(glyphs: Glyphs, size: NDArray[Any], wide: NDArray[Any]) -> NDArray[Any]:
    """Give each glyph's direction. In vertical writing they are upright, one under the other."""
    turn = glyphs.styles["turn"]
    middle = (glyphs.boxes[:, :2] + glyphs.boxes[:, 2:]) / 2
    across, up = np.diff(middle, axis=0, prepend=middle[:1]).T / size
    is_near = np.hypot(across, up) < _NEXT_GLYPH
    is_step = is_near & (wide | np.roll(wide, 1))
    falls = is_step & (-up > 2 * abs(across))
    chain = np.cumsum(~is_near)
    falling, steps = np.bincount(chain, falls), np.bincount(chain, is_step)
    if falls.sum() > is_step.sum() / 2:  # on a vertical page, a lone sign is a column
        is_column = (falling >= steps / 3) & (np.bincount(chain, wide) > 0)
    else:
        is_column = (falling > 2) & (falling > steps / 2)
    return np.where(is_column[chain] & (turn == ACROSS), DOWN, turn)


def _accented(text: str, left: NDArray[Any], right: NDArray[Any]) -> list[str]:
    """Give the characters, with each accent moved to the letter that it is drawn over."""
    characters = list(text)
    for accent in _ACCENT.finditer(text):
        place = accent.start()
        middle = (left[place] + right[place]) / 2
        for other in (place + 1, place - 1):
            if text[other : other + 1].isalpha() and left[other] < middle < right[other]:
                letter = characters[other].replace("ı", "i") + _ACCENTS[accent[0]]
                characters[other], characters[place] = unicodedata.normalize("NFC", letter), ""
                break
    return characters


def _cells(glyphs: Glyphs) -> NDArray[Any]:
    """Give the places of the nearest rules to the left and right of each glyph, or 0 for none."""
    x, y = (glyphs.boxes[:, :2] + glyphs.boxes[:, 2:]).T / 2
    cells = np.zeros((len(x), 2), int)
    for place, top, _, bottom in sorted(glyphs.rules.tolist()):
        is_level = (bottom < y) & (y < top)
        cells[is_level & (x > place), 0] = round(place)
        cells[is_level & (x < place) & (cells[:, 1] == 0), 1] = round(place)
    return cells


def _has_room(
    gap: NDArray[Any], codes: NDArray[Any], wide: NDArray[Any], turn: NDArray[Any]
) -> NDArray[Any]:
    """Tell where a space can stand. PDFium guesses too many in Japanese and in turned text."""
    kanji = wide & (codes >= ord("一"))
    least = np.where(kanji & np.roll(kanji, 1), _RUBY_SPREAD, _WORD_GAP)
    # Justified Japanese has gaps between all its characters. A space is one that stands out.
    around = np.maximum(np.roll(gap, 1), np.roll(gap, -1)).clip(0) * (wide & np.roll(wide, 1))
    is_guessed_well = ~(wide | np.roll(wide, 1)) & (turn == ACROSS)
    return np.where(is_guessed_well, True, gap > around + least)


def _stretched(gap: NDArray[Any], spaced: NDArray[Any]) -> NDArray[Any]:
    """Find the spaces that justifying has widened: each is as wide as the one before or after."""
    places = np.flatnonzero(spaced)
    alike = np.isclose(gap[places[1:]], gap[places[:-1]], _KERNING, 0)
    stretched = np.zeros(len(gap), bool)
    stretched[places[1:][alike]] = stretched[places[:-1][alike]] = True
    return stretched & (gap < _WIDEST_SPACE)


class _Gap(NamedTuple):
    """What comes before a span."""

    is_space: bool
    is_stretched: bool
    is_ruled: bool


def _spans(glyphs: Glyphs) -> Iterator[tuple[Line, _Gap]]:
    """Give the stretches of one style, and what comes before each."""
    styles, (x0, y1, x1, y0) = glyphs.styles, glyphs.boxes.T
    codes = np.frombuffer(glyphs.text.encode("utf-32-le", "surrogatepass"), np.uint32)
    wide = (codes >= 0x2E80) & ((codes < 0xFB00) | (codes > 0xFB06))
    # Bitmap fonts state no true size.
    size = np.where(styles["size"] > (y1 - y0) / 4, styles["size"], np.median(y1 - y0)).clip(0.1)
    turn = _turns(glyphs, size, wide)
    left, right = np.choose(turn, [x0, y0, -x1, -y1]), np.choose(turn, [x1, y1, -x0, -y0])
    base = np.choose(turn, [-styles["y"], styles["x"], styles["y"], -(x0 + x1) / 2])
    mono = styles["mono"] & ~wide

    gap = (left - np.roll(right, 1)) / size
    spaced = glyphs.spaced & _has_room(gap, codes, wide, turn)
    word = np.maximum.accumulate(np.arange(len(gap)) * (abs(gap) > _WORD_GAP))
    cells = (_cells(glyphs) * (turn == ACROSS)[:, None])[word]  # a word may stick out of its cell
    ruled = (cells != np.roll(cells, 1, 0)).all(axis=1)
    stretched = _stretched(gap, spaced) & ~(wide & np.roll(wide, 1))
    begins = ruled | (abs(gap) > _CELL_GAP)
    begins |= abs(base - np.roll(base, 1)) > np.where(turn == DOWN, _SAME_LINE, _NOTE_RISE) * size
    for quality in (size.round(1), turn, mono, styles["bold"]):
        begins |= quality != np.roll(quality, 1)
    begins[0] = True
    characters = _accented(glyphs.text, left, right)
    for place in np.flatnonzero(spaced & ~begins).tolist():
        characters[place] = " " + characters[place]
    starts = np.flatnonzero(begins)
    lefts, rights = np.minimum.reduceat(left, starts), np.maximum.reduceat(right, starts)
    bases = np.add.reduceat(base, starts) / np.diff(starts, append=len(base))
    columns = (lefts, rights, bases, *(each[starts] for each in (size, turn, styles["bold"])))
    sides = [(a, b) if a and b else None for a, b in cells[starts].tolist()]
    fields = zip(*(each.tolist() for each in columns), sides, strict=True)
    for (start, end), field in zip(pairwise([*starts.tolist(), len(codes)]), fields, strict=True):
        if text := "".join(characters[start:end]):
            before = _Gap(spaced[start], stretched[start], ruled[start])
            yield Line(OPEN + text + CLOSE if mono[start] else text, *field), before


def _is_ruby(span: Line, spans: list[Line]) -> bool:
    return any(
        span.size <= _RUBY_SIZE * other.size
        and _SAME_LINE * other.size < other.base - span.base < _RUBY_RISE * other.size
        and span.overlaps(other)
        for other in spans
    )


def _is_label(text: str) -> bool:
    return any(each.fullmatch(f"{text} ") for each in (BULLET, NUMBERING)) or bool(
        _LABEL.fullmatch(text)
    )


def _goes_on(line: list[Line], span: Line, before: _Gap) -> bool:
    last = line[-1]
    gap = (span.left - last.right) / max(last.size, span.size)
    if not span.is_level_with(last) or gap < -_CELL_GAP or before.is_ruled:
        return False
    if gap <= _CELL_GAP or before.is_stretched or (last.is_code and span.is_code):
        return True
    if last.text[-1] in "、。！？」" and gap < 2 * _CELL_GAP:  # its own blank, and a wide space
        return True
    if span.cell and span.cell[1] - span.cell[0] < NARROW * span.size:  # a wide one is a frame
        return True
    return len(line) == 1 and gap < _WIDEST_SPACE and _is_label(last.text)


def _weight(span: Line) -> tuple[bool, int, int]:
    """Rank the spans that may give a line its size. TeX sets Japanese smaller than Latin."""
    is_long = len(span.text) > _LONGEST_MARK
    return is_long and bool(_WIDE.search(span.text)), is_long * round(span.size), len(span.text)


def _joined(spans: list[Line]) -> Line:
    """Make one line of spans, without the marks that call footnotes."""
    main = max(spans, key=_weight)
    text, opens_note = "", False
    for span in spans:
        is_raised = span.size < main.size and main.base - span.base > _NOTE_RISE * main.size
        if is_raised and _NOTE_MARK.fullmatch(span.text) and not _UNIT_OR_NUMBER.search(text[-3:]):
            opens_note |= not text
        else:
            text += span.text
    text = text.replace(CLOSE + OPEN, "").replace(f"{CLOSE} {OPEN}", " ").strip()
    opens_note |= bool(_SUPERIOR.match(text))
    text = _SUPERIOR.sub("", text).strip()
    text = _PRESENTATION_FORM.sub(lambda form: unicodedata.normalize("NFKC", form[0]), text)
    text = _BLANK_OF_SIGN.sub("", text)
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "ignore")
    bold = all(span.bold or not span.plain[-1].isalpha() for span in spans) and main.bold
    left, right = spans[0].left, spans[-1].right
    return replace(main, text=text, left=left, right=right, bold=bold, opens_note=opens_note)


def _columns_in_order(columns: list[Line]) -> list[Line]:
    """Sort vertical lines: tier by tier from the top, and from right to left in each."""
    tiers: list[list[Line]] = []
    foot = -np.inf
    for column in sorted(columns, key=lambda column: column.left):
        if column.left > foot:
            tiers.append([])
        tiers[-1].append(column)
        foot = max(foot, column.right)
    return [each for tier in tiers for each in sorted(tier, key=lambda line: round(line.base))]


def lines_of(glyphs: Glyphs) -> list[Line]:
    """Give a page's lines in reading order, without furigana. Each cell has lines of its own."""
    if not glyphs.text:
        return []
    found = list(_spans(glyphs))
    if any(span.turn == DOWN for span, _ in found):
        found = list(_spans(glyphs.as_drawn()))
    spans = [span for span, _ in found]
    smallest = min((span.size for span in spans if _KANA.fullmatch(span.text)), default=np.inf)
    bases = [span for span in spans if span.size * _RUBY_SIZE >= smallest]
    groups: list[list[Line]] = []
    for span, before in found:
        if _KANA.fullmatch(span.text) and _is_ruby(span, bases):
            continue
        if groups and _goes_on(groups[-1], span, before):
            last = groups[-1][-1]
            is_apart = span.left - last.right > _WORD_GAP * span.size
            if before.is_space or (is_apart and not _WIDE.search(last.text[-1] + span.text[0])):
                span.text = " " + span.text
            groups[-1].append(span)
        else:
            groups.append([span])
    lines = [line for line in map(_joined, groups) if line.text]
    columns = [line for line in lines if line.turn == DOWN and _WIDE.search(line.text)]
    if not columns:
        return lines
    if 2 * len(columns) > len(lines):
        lines.sort(key=lambda line: line.turn == DOWN)
    runs = groupby(lines, lambda line: line.turn == DOWN)
    return [line for down, run in runs for line in (_columns_in_order(list(run)) if down else run)]
