"""PDF with a text layer: glyphs make lines, and lines make paragraphs."""

from katapair.corpus.formats.base import Format
from katapair.corpus.input import InputFile

_MOST_UNREADABLE = 0.3
"""The share of glyphs with no known character. Formulas and symbols stay well below it."""


def read(file: InputFile) -> str:
    """Read the paragraphs, headings, cells and lines of code, one to a line."""
    from katapair.corpus.formats.pdf.furniture import without_furniture
    from katapair.corpus.formats.pdf.pages import read_pages
    from katapair.corpus.formats.pdf.paragraphs import prose_of

    pages, unreadable = read_pages(file)
    size = sum(len(line.text) for page in pages for line in page)
    if unreadable > _MOST_UNREADABLE * (size + unreadable):
        raise file.error("a PDF whose fonts do not say which characters they show; run OCR on it")
    if not any(character.isalpha() for page in pages for line in page for character in line.text):
        raise file.error("a PDF with no text layer, such as a scan; run OCR on it first")
    return prose_of(without_furniture(pages))


FORMAT = Format(
    "PDF", (".pdf",), lambda file: file.head.startswith(b"%PDF-"), text=read, extra="formats"
)
