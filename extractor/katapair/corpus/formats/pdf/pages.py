"""Reading the lines of all of a PDF's pages, on the cores that the run leaves idle."""

from functools import partial

from katapair.corpus import limits
from katapair.corpus.formats.pdf.glyphs import count_pages, read_glyphs
from katapair.corpus.formats.pdf.lines import Line, lines_of
from katapair.corpus.input import InputFile
from katapair.workers import Workers, chunks, idle_jobs

_PAGES_IN_TASK = 32
"""Enough to repay a worker for opening the document and its fonts."""


def _read(data: bytes, numbers: list[int]) -> list[tuple[list[Line], int]]:
    return [(lines_of(glyphs), glyphs.unreadable) for glyphs in read_glyphs(data, numbers)]


def read_pages(file: InputFile) -> tuple[list[list[Line]], int]:
    """Give each page's lines, and the number of glyphs whose character is unknown."""
    data = file.read_bytes(limits.LIST_BYTES)
    if (count := count_pages(data)) is None:
        raise file.error("a PDF that needs a password; save a copy without one")
    tasks = list(chunks(range(count), _PAGES_IN_TASK))
    pages, size, unreadable = [], 0, 0
    with Workers(max(1, min(idle_jobs(), len(tasks)))) as workers:
        for outcome in workers.map(partial(_read, data), tasks):
            for lines, lost in outcome:
                pages.append(lines)
                size, unreadable = size + sum(len(line.text) for line in lines), unreadable + lost
            if size > limits.ARTICLE_BYTES:
                raise file.error(f"its text is over {limits.ARTICLE_BYTES // limits.MB} MB")
    return pages, unreadable
