"""Joining the lines of a PDF into paragraphs. Lengths are in ems unless they are places."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from katapair.corpus.formats.pdf.furniture import usual_size
from katapair.corpus.formats.pdf.lines import NARROW, Line
from katapair.corpus.prose import (
    BULLET,
    CLOSE,
    ENDS_SENTENCE,
    NUMBERING,
    OPEN,
    WIDE,
    Prose,
    join_typeset_lines,
    settle_hyphens,
    unmarked,
)

_SAME_SIZE = 0.08
"""Sizes that differ by a smaller share are one."""
_WIDEST_PITCH = 2.6
"""From baseline to baseline, in text that is double-spaced."""
_PARAGRAPH_SKIP = 0.15
"""So much more than the usual pitch sets two paragraphs apart."""
_TALLEST_CELL = 7
"""In lines, for a narrow cell with no rules around it."""
_SHORTEST_CUT = 8
"""A lone line that is shorter was not cut off by the end of a page."""
_INDENT = 0.5
"""The least that sets a paragraph's first line apart."""
_DEEPEST_INDENT = 3
"""Lines that begin further apart are not of one column."""
_FULL_RAGGED = 0.7
"""The share of its width that a line must reach where its sentence plainly goes on."""
_FULL_JAPANESE = 0.85
"""Japanese breaks almost anywhere, and has no capitals to show that a sentence begins."""
_NEARLY_FULL = 0.8
"""A line that is shorter, against the longest, says nothing of where the margin is."""
_MOST_CODE = 0.7
"""A document with a greater share in a typewriter's font is typed prose."""

_FIRST_WORD = re.compile(f"[^ {WIDE}]+(?: [:;!?»])?|.[、。ーァィゥェォッャュョっゃゅょ」）]*")
_BROKEN_WORD = re.compile(r"[a-zà-ÿ][-‐\u00ad]$")
_HAS_STOP = re.compile(f"。|{ENDS_SENTENCE.pattern}")
_WIDE = re.compile(f"[{WIDE}]")
_KATAKANA_ITEM = re.compile("[ァ-ヿ ]+")
_SYMBOL = re.compile("[\ue000-\uf8ff▶►➢✓∗] ?")
"""Bullets from fonts of symbols."""
_CAPTION = re.compile(r"[^\W\d]+\.? ?[\dA-Z]+(?:[.-]\d+)* ?[:：–—]")
_CODE = re.compile(f"{OPEN}[^{CLOSE}]*")


@dataclass
class _Block:
    """Lines of one size that stand close under each other."""

    lines: list[Line]
    is_cell: bool = False

    @property
    def left(self) -> float:
        return min(line.left for line in self.lines)

    @property
    def right(self) -> float:
        return max(line.right for line in self.lines)

    @property
    def is_narrow(self) -> bool:
        return self.right - self.left < NARROW * self.lines[0].size

    @property
    def is_column(self) -> bool:
        """Whether it is too large for a cell of a table."""
        return len(self.lines) > (_TALLEST_CELL if self.is_narrow else 2) and not self.lines[0].cell

    def is_beside(self, other: "_Block") -> bool:
        """Tell whether the other stands to its right, as the next cell of a row does."""
        first, last = self.lines[0], self.lines[-1]
        return (
            first.turn == other.lines[0].turn
            and last.right <= other.left
            and other.lines[0].base < last.base + last.size
            and other.lines[-1].base > first.base - first.size
        )


def _same_size(size: float, other: float) -> bool:
    return abs(size - other) <= _SAME_SIZE * max(size, other)


def _pitch(line: Line, following: Line) -> float | None:
    """Give the distance in points to a line of the same size right below."""
    pitch = following.base - line.base
    is_next = line.overlaps(following) and _same_size(line.size, following.size)
    return pitch if is_next and 0.5 < pitch / line.size < _WIDEST_PITCH else None


def _usual_pitches(pages: list[list[Line]]) -> dict[int, float]:
    """Give each size the pitch that is commonest inside a sentence."""
    pitches: dict[int, Counter[float]] = defaultdict(Counter)
    for page in pages:
        for line, following in pairwise(page):
            if pitch := _pitch(line, following):
                weight = 1 if line.is_code or ENDS_SENTENCE.search(line.text) else len(line.text)
                pitches[round(line.size)][round(pitch, 1)] += weight
    return {size: counts.most_common(1)[0][0] for size, counts in pitches.items()}


def _blocks(page: list[Line], pitches: dict[int, float]) -> list[_Block]:
    blocks = [_Block(page[:1])] if page else []
    for line, following in pairwise(page):
        pitch = _pitch(line, following)
        if pitch and pitch < pitches[round(line.size)] + _PARAGRAPH_SKIP * line.size:
            blocks[-1].lines.append(following)
        else:
            blocks.append(_Block([following]))
    for block, other in pairwise(blocks):
        if block.is_beside(other) and not (block.is_column or other.is_column):
            block.is_cell = other.is_cell = True
    return blocks


def _bullet(line: Line) -> str:
    found = BULLET.match(line.text) or _SYMBOL.match(line.text)
    return found[0] if found else ""


def _runs_on(line: Line, following: Line) -> bool:
    return not (ENDS_SENTENCE.search(line.text) or following.plain[:1].isupper())


def _is_full(line: Line, following: Line, margin: float) -> bool:
    """Tell whether the first word of the next line found no room in this one."""
    if _BROKEN_WORD.search(line.text):
        return True
    text = following.plain
    word = found[0] if (found := _FIRST_WORD.match(text)) else ""
    widths = [len(each) + len(_WIDE.findall(each)) for each in (word, text)]
    reach = line.right + line.size + (following.right - following.left) * widths[0] / widths[1]
    share = _FULL_JAPANESE if _WIDE.search(line.text[-1] + word) else _FULL_RAGGED
    share = share if _runs_on(line, following) else 1
    return reach - line.left > share * (margin - line.left)


def _opens_item(first: Line, following: Line) -> bool:
    """Tell whether a line opens an item after the paragraph that `first` began."""
    are_marked = all(_bullet(line) or NUMBERING.match(line.text) for line in (first, following))
    return following.opens_note or (are_marked and following.left < first.left + first.size / 2)


def _goes_on(paragraph: list[Line], following: Line, margin: float) -> bool:
    """Tell whether a line of running text belongs to the paragraph before it."""
    first, line = paragraph[0], paragraph[-1]
    if _opens_item(first, following) or (line.is_code and following.is_code and first.is_code):
        return False
    if _bullet(following):  # a dash may also stand inside a sentence
        is_flush = abs(following.left - line.left) < _INDENT * line.size
        is_cut = line.right > margin - line.size and not ENDS_SENTENCE.search(line.text)
        return is_flush and is_cut and following.text[0] in "-–—+"
    if ENDS_SENTENCE.search(line.text):
        if following.is_code or NUMBERING.match(following.text) or _is_item(following):
            return False
        shift = (following.left - line.left) / line.size
        if len(paragraph) > 1 and following.base > line.base and abs(shift) > _INDENT:
            return False
        if _bullet(first) and following.left < first.left + _INDENT * line.size:
            return False
    if _is_item(line) and _is_item(following):
        return False
    is_heading = first is line and (line.is_code or line.bold > following.bold)
    if is_heading and following.plain[:1].isupper():
        return False
    return _is_full(line, following, margin)


def _is_item(line: Line) -> bool:
    return len(line.text) < NARROW and bool(_KATAKANA_ITEM.fullmatch(line.text))


def _is_list(block: _Block, page: list[Line], size: float) -> bool:
    """Tell whether a block's lines are short for want of words, and not for want of room."""
    if (
        len(block.lines) == 1
        or not block.is_narrow
        or block.lines[0].size > size * (1 + _SAME_SIZE)
    ):
        return False
    if any(_HAS_STOP.search(line.text) for line in block.lines[1:]):
        return False
    prose = [line.right - line.left for line in page if _HAS_STOP.search(line.text)]
    return not prose or block.right - block.left < _NEARLY_FULL * max(prose)


def _paragraphs(block: _Block, margin: float, is_list: bool) -> Iterator[list[Line]]:
    """Cut a block where a line ends though the next word would have fitted."""
    lines = block.lines
    paragraph = lines[:1]
    for line in lines[1:]:
        if block.is_cell:
            goes_on = not _bullet(line)
        else:
            goes_on = not is_list and _goes_on(paragraph, line, margin)
        if not goes_on:
            yield paragraph
            paragraph = []
        paragraph.append(line)
    yield paragraph


def _margin(block: _Block, page: list[Line]) -> float:
    """Find the right edge of a block's column: its own if lines agree on it, or the page's."""
    size, left = block.lines[0].size, block.left
    if len(block.lines) == 1 and block.right - left < _SHORTEST_CUT * size:
        return block.right
    ends = sorted([line.right for line in block.lines if not line.is_code] or [block.right])
    least = left + _NEARLY_FULL * (ends[-1] - left)
    longest = ends[-2:]  # one line may stick out
    for edge in longest[::-1]:
        if edge > least and sum(edge - size < end <= edge for end in ends) > 1:
            return edge
    edges = Counter[float](
        round(line.right)
        for line in page
        if line.right > max(longest[0] - size, least)
        and abs(line.left - left) < _DEEPEST_INDENT * size
    )
    edge = max(edges, key=lambda edge: (edges[edge], edge), default=ends[-1])
    return edge if edges[edge] > 1 or len(ends) <= 2 else ends[-1]


class _Open(NamedTuple):
    """The last paragraph of running text, which a page or column may have cut off."""

    lines: list[Line]
    page: int
    margin: float

    def goes_on_in(self, first: Line, page: int) -> bool:
        """Tell whether a line at the head of the next page or column takes it up."""
        last = self.lines[-1]
        return (
            (page > self.page or first.base < last.base or first.left > last.right)
            and _same_size(last.size, first.size)
            and not (ENDS_SENTENCE.search(last.text) or first.is_code or last.bold != first.bold)
            and (len(self.lines) > 1 or last.right - last.left > _SHORTEST_CUT * last.size)
            and not self.lines[0].is_code
            and _goes_on(self.lines, first, self.margin)
        )


def _joined(pages: list[list[Line]]) -> list[list[Line]]:
    """Make paragraphs. One that a page or column cuts off goes on after any notes and tables."""
    size, pitches = usual_size(pages), _usual_pitches(pages)
    paragraphs: list[list[Line]] = []
    last: _Open | None = None
    for number, page in enumerate(pages):
        for block in _blocks(page, pitches):
            is_cell, first = block.is_cell, block.lines[0]
            is_heading = first.size > size * (1 + _SAME_SIZE)
            margin = block.right if is_cell or is_heading else _margin(block, page)
            found = list(_paragraphs(block, margin, _is_list(block, page, size)))
            if is_cell or first.size < size * (1 - _SAME_SIZE) or _CAPTION.match(first.text):
                paragraphs += found
                continue
            if last and last.goes_on_in(first, number):
                last.lines.extend(found[0])
                found[0] = last.lines
                paragraphs += found[1:]
            else:
                paragraphs += found
            last = _Open(found[-1], number, margin)
    return paragraphs


def _text(paragraph: list[Line]) -> str:
    lines = [line.text for line in paragraph]
    lines[0] = lines[0].removeprefix(_bullet(paragraph[0]))
    return join_typeset_lines(lines).strip()


def prose_of(pages: list[list[Line]]) -> Prose:
    """Give the text with one paragraph to a line."""
    whole = "".join(line.text for page in pages for line in page)
    if sum(map(len, _CODE.findall(whole))) > _MOST_CODE * len(whole):
        pages = [[replace(line, text=unmarked(line.text)) for line in page] for page in pages]
    text = "\n".join(filter(None, map(_text, _joined(pages))))
    return Prose.of(settle_hyphens(re.sub("  +", " ", text), hyphenates=True))
