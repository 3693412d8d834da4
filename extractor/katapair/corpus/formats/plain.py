"""Plain text."""

from katapair.corpus.cleaning import clean_text
from katapair.corpus.formats.base import Format
from katapair.corpus.input import InputFile

_ADVICE = " for one article; group its lines with --window, --blank-lines or --doc-ids"


def read(file: InputFile) -> str:
    """Read the text, without the marks that corpus tools put in it."""
    return clean_text(file.read_text(advice=_ADVICE))


FORMAT = Format("text", (".txt", ".text"), text=read)
