"""Plain text that was laid out for a fixed width: its paragraphs, lists, tables and commands."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain, groupby, pairwise, zip_longest
from typing import NamedTuple

from katapair.corpus.prose import (
    BULLET,
    ENDS_SENTENCE,
    NUMBERING,
    WIDE,
    Prose,
    as_code,
    join_lines,
    join_typeset_lines,
    settle_hyphens,
)

_MARGINS = range(30, 161)
"""The columns at which text is wrapped. Mail has about 70, and a Japanese page 40."""
_FULL = 0.9
"""A line is full if the next word would pass this share of the margin: people wrap unevenly."""
_NEARLY_FULL = 0.6
"""So much is enough where a sentence plainly goes on."""
_LEAST_FULL_SHARE = 0.2
"""Of the lines that run on, in a wrapped file. Among whole sentences it stays near 0."""
_SAMPLE = 3000
"""Lines that are enough to find the margin."""
_LEAST_CONTENTS = 3
"""Entries in a table of contents."""
_FRAME_RULES = 3
"""A table with no more has rules only around its head, and not between its rows."""

_WIDE = re.compile(f"[{WIDE}]")
_FIRST_WORD = re.compile(f"[^ {WIDE}]+|.")
_RUNS_ON = re.compile(r"\n(?<![.!?。！？」\n]\n)(?![\nA-Z]|\Z)")
_BLANK = re.compile(r"\n(?:[^\S\n]*+(?:([-=*~^_#─━])\1{2,}+[^\S\n]*+)?\n)+")
_PROMPT = re.compile(r"(?:[\w@:~/.-]*[$#]|>>>) [a-z./]")
_CODE = re.compile(
    r'^(?:[\w.]+=\S|#[!a-z]|[{}]|(?:fi|done|esac|EOF)$)|(?:[")\]];|\{| \\|; then|; do)$'
)
_TYPED_BULLET = re.compile("o +(?=[^a-zà-ÿ ])")
"""As text browsers draw the third level of a list. Before a small letter, it is a word."""
_LEADER = re.compile(r"(?:[.．・…] ?){5}\s*\w{1,4}$")
_SECTION_NUMBER = re.compile(r"^\D{0,12}\d[\d.]*章?|\s")
_CLOSING = tuple("»」』）、。")
_BARS, _JOINTS = "|│┃║", "+┌┬┐├┼┤└┴┘┏┳┓┣╋┫┗┻┛┠╂┨┯┷╔╦╗╠╬╣╚╩╝"
_RULE = re.compile(f"[{_BARS}{_JOINTS}](?:[-=─━═]++[{_BARS}{_JOINTS}])++")
_TABLE = re.compile(f"^[^\\S\n]*+{_RULE.pattern} *+(?:\n[^\\S\n]*+[{_BARS}{_JOINTS}].*)++", re.M)


def _width(text: str) -> int:
    return len(text) if text.isascii() else len(text) + len(_WIDE.findall(text))


class _Line(NamedTuple):
    """A line without the spaces around it, and the columns at which it begins and ends."""

    text: str
    start: int
    end: int

    @classmethod
    def of(cls, raw: str) -> "_Line":
        raw = raw.rstrip().expandtabs()
        text, end = raw.lstrip(), _width(raw)
        return cls(text, end - _width(text), end)

    @property
    def marker(self) -> str:
        """The bullet or number with which it opens an item."""
        found = NUMBERING.match(self.text)
        return found[0] if found else self.bullet

    @property
    def bullet(self) -> str:
        """Its marker, unless that is a number, which stays in the text."""
        found = BULLET.match(self.text) or (self.start > 0 and _TYPED_BULLET.match(self.text))
        return found[0] if found else ""

    def reach(self, following: "_Line") -> int:
        """Give the column at which it would end if it held the next word too."""
        word = _FIRST_WORD.match(following.text)
        return self.end + 1 + _width(word[0] if word else "")

    def runs_on(self, following: "_Line") -> bool:
        """Tell whether a sentence seems to go on in the next line."""
        return not (
            ENDS_SENTENCE.search(self.text[-8:]) or following.text[:1].isupper() or following.marker
        )


def _margin(blocks: Sequence[str]) -> int | None:
    """Find the column that stops many lines in the middle of a sentence, and that few pass."""
    step = 1 + sum(block.count("\n") for block in blocks) // _SAMPLE
    ends, cut = [], []
    for block in blocks[::step]:
        lines = list(map(_Line.of, block.split("\n", _SAMPLE)[:_SAMPLE]))
        ends += [line.end for line in lines[:-1]]
        # Captions and lists have no full stops, and are not wrapped however even their lengths.
        while lines and not re.search(r"[.!?:](?!\S)|[。．！？]", lines[-1].text):
            lines.pop()
        cut += [(a.end, a.reach(b)) for a, b in pairwise(lines) if a.runs_on(b)]

    def lead(margin: int) -> int:
        full = sum(end <= margin < reach / _FULL for end, reach in cut)
        return full - sum(end > margin for end in ends)

    margin = max(sorted(set(ends).intersection(_MARGINS)), key=lead, default=None)
    return margin if margin and lead(margin) >= max(2, _LEAST_FULL_SHARE * len(cut)) else None


def _goes_on(first: _Line, line: _Line, following: _Line, margin: int) -> bool:
    """Tell whether a line belongs to the paragraph that runs from `first` to `line`."""
    if _LEADER.search(line.text[-20:]):
        return False
    if following.marker:  # or the rest of "umount(8)", or a dash inside a sentence
        is_sibling = first.marker and following.start <= first.start
        is_cut = line.end > _FULL * margin and not ENDS_SENTENCE.search(line.text[-8:])
        is_flush = not following.bullet or following.start == line.start
        return is_cut and is_flush and not is_sibling
    if following.text.startswith(_CLOSING):
        return True
    if line.runs_on(following):
        return line.reach(following) > _NEARLY_FULL * margin
    is_indented = following.start > line.start + _width(line.marker)
    return line.reach(following) > _FULL * margin and not is_indented


def _code_start(lines: Sequence[_Line]) -> int:
    """Find where a block's code begins: at a shell's prompt, or at once if it reads as code."""
    if 2 * sum(bool(_CODE.search(line.text)) for line in lines) > max(len(lines), 2):
        return 0
    return next((n for n, line in enumerate(lines) if _PROMPT.match(line.text)), len(lines))


def _paragraphs(block: str, margin: int) -> list[str]:
    """Join the lines between two blank ones, but for those of code."""
    lines = [_Line.of(raw) for raw in block.split("\n") if raw.strip()]
    code = _code_start(lines)
    groups: list[list[_Line]] = []
    for line in lines[:code]:
        if groups and _goes_on(groups[-1][0], groups[-1][-1], line, margin):
            groups[-1].append(line)
        else:
            groups.append([line])
    prose = [
        join_typeset_lines(line.text for line in group).removeprefix(group[0].bullet)
        for group in groups
        if not _LEADER.search(group[-1].text[-20:])
    ]
    return prose + [as_code(line.text) for line in lines[code:]]


def _without_contents(spaced: Iterable[list[str]]) -> Iterator[str]:
    """Leave out the lists whose entries mostly stand elsewhere as headings."""
    blocks: list[list[str]] = []
    for is_numbered, run in groupby(filter(None, spaced), lambda b: all(map(NUMBERING.match, b))):
        members = list(run)  # blank lines may stand between the entries of one list
        is_list = is_numbered and len(members) > _LEAST_CONTENTS
        blocks += [list(chain.from_iterable(members))] if is_list else members
    headings = {_SECTION_NUMBER.sub("", block[0]) for block in blocks if len(block) == 1}
    for block in blocks:
        numbered = (entry for entry in block if NUMBERING.match(entry))
        entries = sum(_SECTION_NUMBER.sub("", entry) in headings for entry in numbered)
        if entries < max(_LEAST_CONTENTS, len(block) / 2):
            yield from block


def _cut_at(line: str, borders: set[int]) -> list[str]:
    """Cut a table's line at the bars that are nearest to its borders. Others are text."""
    bars = [place for place, character in enumerate(line) if character in _BARS]
    if len(bars) > len(borders):
        columns = list(accumulate(map(_width, line), initial=0))
        bars = sorted({min(bars, key=lambda bar: abs(columns[bar] - each)) for each in borders})
    return [line[left + 1 : right].strip() for left, right in pairwise([*bars, len(line)])]


def _cells(table: re.Match[str]) -> str:
    """Rewrite a table with borders as one paragraph to a cell."""
    lines = [line.strip() for line in table[0].split("\n")]
    rules = [line for line in lines if _RULE.fullmatch(line)]
    borders = {n for rule in set(rules) for n, sign in enumerate(rule) if sign in _BARS + _JOINTS}
    rows: list[list[list[str]]] = []
    for line in lines:
        cells = [] if _RULE.fullmatch(line) else _cut_at(line, borders) or [line]
        if not cells or (len(rules) <= _FRAME_RULES and all(cells[:-1])):
            rows.append([])
        rows[-1].append(cells)
    columns = (column for row in rows for column in zip_longest(*row, fillvalue=""))
    return "".join(f"\n{join_lines(filter(None, column))}\n" for column in columns)


def unwrapped(text: str) -> str:
    """Give wrapped text with one paragraph to a line. Other lines stay as they are."""
    if "-+" in text or "─" in text or "━" in text or "═" in text:
        text = _TABLE.sub(_cells, text)
    if len(_RUNS_ON.findall(text)) < 2:  # the usual file, at little cost
        return text
    blocks = _BLANK.split(f"\n{text}\n")[::2]
    if not (margin := _margin(blocks)):
        return text
    paragraphs = _without_contents([_paragraphs(block, margin) for block in blocks])
    return Prose.of(settle_hyphens(re.sub("  +", " ", "\n".join(paragraphs)), hyphenates=False))
