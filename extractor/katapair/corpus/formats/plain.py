"""Plain text."""

from katapair.corpus.cleaning import clean_text
from katapair.corpus.formats.base import Format
from katapair.corpus.formats.xml_units import read_elements, root_of, running_text
from katapair.corpus.input import InputFile
from katapair.corpus.wrapping import unwrapped

_ADVICE = " for one article; group its lines with --window, --blank-lines or --doc-ids"


def read(file: InputFile) -> str:
    """Read the paragraphs, without the marks that corpus tools put in it."""
    return unwrapped(clean_text(file.read_text(advice=_ADVICE)))


def read_segments(file: InputFile) -> str:
    """Read the segments of a test set in NIST's XML, which IWSLT uses, one to a line."""
    whole = InputFile.of_text(file.read_text(), file.name)
    return "\n".join(running_text(segment) for _, segment in read_elements(whole, ["seg"]))


MTEVAL = Format("mteval", (), lambda file: root_of(file) == "mteval", text=read_segments)
FORMAT = Format("text", (".txt", ".text"), text=read)
