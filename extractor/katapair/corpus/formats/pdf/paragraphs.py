"""Joining the lines of a PDF into paragraphs. Lengths are in ems unless they are places."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from katapair.corpus.formats.pdf.furniture import usual_size
from katapair.corpus.formats.pdf.lines import Line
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
_NARROW = 16
"""Lines that are shorter and lead to no full stop are a list."""
_NEARLY_FULL = 0.8
"""The share of its width that a line must reach where its sentence plainly goes on."""
_MOST_CODE = 0.7
"""A document with a greater share in a typewriter's font is typed prose."""

_FIRST_WORD = re.compile(f"[^ {WIDE}]+(?: [:;!?»])?|.[、。ーァィゥェォッャュョっゃゅょ」）]*")
_BROKEN_WORD = re.compile(r"[a-zà-ÿ][-‐\u00ad]$")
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
    return abs(size - other) <= _SAME_SIZE * size


def _pitch(line: Line, following: Line) -> float | None:
    """Give the distance to a line of the same size right below."""
    pitch = (following.base - line.base) / line.size
    is_next = line.overlaps(following) and _same_size(line.size, following.size)
    return pitch if is_next and 0.5 < pitch < _WIDEST_PITCH else None


def _usual_pitches(pages: list[list[Line]]) -> dict[int, float]:
    """Give each size the pitch that is commonest inside a sentence."""
    pitches: dict[int, Counter[float]] = defaultdict(Counter)
    for page in pages:
        for line, following in pairwise(page):
            if pitch := _pitch(line, following):
                weight = 1 if line.is_code or ENDS_SENTENCE.search(line.text) else len(line.text)
                pitches[round(line.size)][round(pitch, 2)] += weight
    return {size: counts.most_common(1)[0][0] for size, counts in pitches.items()}


def _blocks(page: list[Line], pitches: dict[int, float]) -> list[_Block]:
    blocks = [_Block(page[:1])] if page else []
    for line, following in pairwise(page):
        pitch = _pitch(line, following)
        if pitch and pitch < pitches[round(line.size)] + _PARAGRAPH_SKIP:
            blocks[-1].lines.append(following)
        else:
            blocks.append(_Block([following]))
    for block, other in pairwise(blocks):
        if block.is_beside(other) and not all(map(_is_column, (block, other))):
            block.is_cell = other.is_cell = True
    return blocks


def _is_column(block: _Block) -> bool:
    return len(block.lines) > 2 and block.right - block.left > _NARROW * block.lines[0].size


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
    share = _NEARLY_FULL if _runs_on(line, following) else 1
    return reach - line.left > share * (margin - line.left)


def _may_follow(line: Line, following: Line) -> bool:
    if following.opens_note or _bullet(following) or (line.is_code and following.is_code):
        return False
    if NUMBERING.match(following.text) and not (
        _runs_on(line, following)
        and following.text.split()[-1][:1].islower()
        and not NUMBERING.match(line.text)
    ):
        return False
    return (
        line.bold == following.bold or following.plain[:1].islower() or len(line.text) > 3 * _NARROW
    )


def _paragraphs(block: _Block, margin: float) -> Iterator[list[Line]]:
    """Cut a block where a line ends though the next word would have fitted."""
    lines, size = block.lines, block.lines[0].size
    is_list = block.right - block.left < _NARROW * size and not any(
        ENDS_SENTENCE.search(line.text) or "。" in line.text for line in lines[1:]
    )
    paragraph = lines[:1]
    for line, following in pairwise(lines):
        if block.is_cell and not _is_column(block):
            goes_on = not _bullet(following)
        else:
            item = following if ENDS_SENTENCE.search(line.text) else line
            is_item = _KATAKANA_ITEM.fullmatch(item.text) and len(item.text) < _NARROW
            is_indented = (
                following.left > line.left + size / 2
                and ENDS_SENTENCE.search(line.text)
                and len(paragraph) > 1
            )
            goes_on = (
                not (is_list or is_item or is_indented)
                and not (following.is_code and ENDS_SENTENCE.search(line.text))
                and not (line.is_code and len(paragraph) == 1 and not _runs_on(line, following))
                and _may_follow(line, following)
                and _is_full(line, following, margin)
            )
        if not goes_on:
            yield paragraph
            paragraph = []
        paragraph.append(following)
    yield paragraph


def _margin(block: _Block, page: list[_Block]) -> float:
    """Find the right edge of a block's column: its own if lines agree on it, or the page's."""
    size, left, right = block.lines[0].size, block.left, block.right
    prose = [line.right for line in block.lines if not line.is_code] or [right]
    for edge in sorted(prose, reverse=True)[:2]:  # one line may stick out
        if sum(edge - size < each <= edge for each in prose) > 1:
            return edge
    if len(block.lines) > 2 or block.is_cell or block.lines[0].size > page[0].lines[0].size * 2:
        return right
    edges = Counter(
        round(line.right)
        for other in page
        for line in other.lines
        if line.right > right - size and abs(line.left - left) < 3 * size
    )
    return max(edges, key=lambda edge: (edges[edge], edge), default=right)


def _joined(pages: list[list[Line]]) -> list[list[Line]]:
    """Make paragraphs. One that a page or column cuts off goes on after any notes and tables."""
    size, pitches = usual_size(pages), _usual_pitches(pages)
    paragraphs: list[list[Line]] = []
    cut_off: list[Line] = []
    cut_page, cut_margin = 0, 0.0
    for number, page in enumerate(pages):
        blocks = _blocks(page, pitches)
        for block in blocks:
            margin = _margin(block, blocks)
            found, first = list(_paragraphs(block, margin)), block.lines[0]
            is_cell = block.is_cell and not _is_column(block)
            if is_cell or first.size < size * (1 - _SAME_SIZE) or _CAPTION.match(first.text):
                paragraphs += found
                continue
            last = cut_off[-1] if cut_off else None
            if (
                last
                and (number > cut_page or first.base < last.base or first.left > last.right)
                and _same_size(last.size, first.size)
                and not (
                    ENDS_SENTENCE.search(last.text) or first.is_code or last.bold or first.bold
                )
                and not (last.is_code and len(cut_off) == 1)
                and (len(cut_off) > 1 or last.right - last.left > _NARROW * size)
                and _may_follow(last, first)
                and _is_full(last, first, cut_margin)
            ):
                cut_off += found.pop(0)
            paragraphs += found
            cut_off, cut_page, cut_margin = found[-1] if found else cut_off, number, margin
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
