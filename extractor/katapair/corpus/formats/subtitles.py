"""SRT, WebVTT and ASS subtitles: what is said, one cue to a line."""

import re
import warnings

from katapair.corpus import limits
from katapair.corpus.cleaning import clean_text
from katapair.corpus.formats.base import Format
from katapair.corpus.input import InputFile

_SIGNATURE = re.compile(r"WEBVTT|\[Script Info\]|\d+\s+\d+:\d\d:\d\d[,.]\d+ *-->")
_VTT_REMARK = re.compile(
    r"^(?:NOTE|STYLE|REGION)\b.*\n(?:.+\n?)*|(?<=\n\n).+\n(?=[\d:.]+ +-->)", re.M
)
_RUBY = re.compile(r"<rt>[^<>]{0,200}(?:</rt>)?")
_STYLING = re.compile(r"</?[A-Za-z0-9][^<>\n]{0,300}>")


def read(file: InputFile) -> str:
    """Read the cues in the order of time."""
    from pysubs2 import SSAFile

    text = _STYLING.sub("", _RUBY.sub("", file.read_text(limits.PARSED_MARKUP_BYTES))).lstrip()
    if text.startswith("WEBVTT"):
        text = _VTT_REMARK.sub("", text)
    kind = None if "[Events]" in text else "vtt" if text.startswith("WEBVTT") else "srt"
    with warnings.catch_warnings(action="ignore"):  # they are about styles, which are not read
        cues = SSAFile.from_string(text, kind)
    spoken = (cue.plaintext for cue in sorted(cues) if not (cue.is_comment or cue.is_drawing))
    if not (lines := [" ".join(words) for words in map(str.split, spoken) if words]):
        raise file.error("no subtitle cues")
    return clean_text("\n".join(lines))


FORMAT = Format(
    "subtitles", (".srt", ".vtt", ".ass", ".ssa"), lambda f: _SIGNATURE.match(f.start()), text=read
)
