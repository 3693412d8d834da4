"""Plain text."""

from katapair.corpus.cleaning import clean_text
from katapair.corpus.formats.base import Format
from katapair.corpus.input import InputFile
from katapair.corpus.wrapping import unwrapped

_ADVICE = " for one article; group its lines with --window, --blank-lines or --doc-ids"


def read(file: InputFile) -> str:
    """Read the paragraphs, without the marks that corpus tools put in it."""
    return unwrapped(clean_text(file.read_text(advice=_ADVICE)))


FORMAT = Format("text", (".txt", ".text"), text=read)
