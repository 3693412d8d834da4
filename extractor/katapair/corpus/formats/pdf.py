"""PDF with a text layer."""

import re

from katapair.corpus import limits
from katapair.corpus.formats.base import Format
from katapair.corpus.input import InputFile

_HYPHENATION = re.compile("[\x02\ufffe]\n?")
_LINE_END = re.compile(r"(?<![.!?:。！？」])\n")
_JAPANESE_WRAP = re.compile(r"(?<=[ぁ-ー一-鿿、]) (?=[ぁ-ー一-鿿])")


def read(file: InputFile) -> str:
    """Read all pages, joining the lines that the layout broke."""
    from pypdfium2 import PdfDocument

    pages, size = [], 0
    with PdfDocument(file.read_bytes(limits.LIST_BYTES)) as document:
        for page in document:
            pages.append(page.get_textpage().get_text_range().replace("\r", ""))
            page.close()
            if (size := size + len(pages[-1])) > limits.ARTICLE_BYTES:
                raise file.error(f"its text is over {limits.ARTICLE_BYTES // limits.MB} MB")
    text = _HYPHENATION.sub("", "\n".join(pages))
    if not any(map(str.isalpha, text)):
        raise file.error("a PDF with no text layer, such as a scan; run OCR on it first")
    return _JAPANESE_WRAP.sub("", _LINE_END.sub(" ", text))


FORMAT = Format(
    "PDF", (".pdf",), lambda file: file.head.startswith(b"%PDF-"), text=read, extra="formats"
)
