"""SRT, WebVTT and ASS subtitles: what is said, one cue to a line."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from katapair.corpus import limits
from katapair.corpus.cleaning import clean_text
from katapair.corpus.formats.base import Format
from katapair.corpus.input import InputFile
from katapair.corpus.prose import join_lines

_SIGNATURE = re.compile(r"WEBVTT|\[Script Info\]|\d+\s+\d+:\d\d:\d\d[,.]\d+ *-->")
_VTT_REMARK = re.compile(
    r"^(?:NOTE|STYLE|REGION)\b.*\n(?:.+\n?)*|(?<=\n\n).+\n(?=[\d:.]+ +-->)", re.M
)
_ASS_DIALOGUE = re.compile(r"^[ \t]*Dialogue:[^,\n]*,((?:[^,\n]*,){2})(?:[^,\n]*,){6}(.*)", re.M)
_RUBY = re.compile(r"<rt>[^<>]{0,200}(?:</rt>)?")
_STYLING = re.compile(r"</?[A-Za-z0-9][^<>\n]{0,300}>")
_ROLLING_SHARE = 0.3
"""Of the cues that repeat the one before, where captions roll. Speakers seldom repeat a line."""


def _new_lines(shown: list[str], cue: list[str]) -> list[str]:
    """Give the lines of a cue that have not just scrolled up."""
    overlaps = range(min(len(shown), len(cue)), 0, -1)
    return cue[next((size for size in overlaps if shown[-size:] == cue[:size]), 0) :]


def _unrolled(cues: list[list[str]]) -> Iterator[list[str]]:
    """Give each line once, at its longest where it grows word by word."""
    held: list[str] = []
    for shown, cue in pairwise([[], *cues]):
        if shown and any(line.startswith(shown[-1]) and line != shown[-1] for line in cue):
            grown = next(line for line in cue if line.startswith(shown[-1]))
            shown, held = [*shown[:-1], grown], [*held[:-1], grown]
        if new := _new_lines(shown, cue):
            yield held
            held = new
    yield held


def spoken(texts: Iterable[str]) -> str:
    """Join the lines of each cue, and read the lines of rolling captions once."""
    lines = ([" ".join(words) for words in map(str.split, x.split("\n")) if words] for x in texts)
    cues = list(filter(None, lines))
    unrolled = list(filter(None, _unrolled(cues)))
    repeats = sum(map(len, cues)) - sum(map(len, unrolled))
    if repeats > max(1, _ROLLING_SHARE * len(cues)):
        cues = unrolled
    # A line of the greatest length may have been cut by a program, and so inside a Japanese word.
    width = max((len(line) for cue in cues for line in cue), default=0)
    ends = (["" if len(line) >= width - 1 else " " for line in cue] for cue in cues)
    joined = (join_lines(map(str.__add__, *each)) for each in zip(cues, ends, strict=True))
    return clean_text("\n".join(" ".join(cue.split()) for cue in joined))


def read(file: InputFile) -> str:
    """Read the cues in the order of time."""
    from pysubs2 import SSAFile

    text = _STYLING.sub("", _RUBY.sub("", file.read_text(limits.PARSED_MARKUP_BYTES))).lstrip()
    if text.startswith("WEBVTT"):
        text, kind = _VTT_REMARK.sub("", text), "vtt"
    elif "[Events]" in text:  # only times and words: pysubs2 warns of odd styles and margins
        events = _ASS_DIALOGUE.findall(text)
        text, kind = "".join(f"Dialogue: 0,{at},,0,0,0,,{said}\n" for at, said in events), "ass"
    else:
        kind = "srt"
    cues = sorted(SSAFile.from_string(text, kind))
    if not (said := spoken(cue.plaintext for cue in cues if not cue.is_drawing)):
        raise file.error("no subtitle cues")
    return said


FORMAT = Format(
    "subtitles", (".srt", ".vtt", ".ass", ".ssa"), lambda f: _SIGNATURE.match(f.start()), text=read
)
