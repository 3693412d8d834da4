"""Markdown and MDX: the prose, without front matter, code, anchors, addresses or components."""

import re
from collections.abc import Iterator
from html import escape
from typing import TYPE_CHECKING

from katapair.corpus import limits
from katapair.corpus.files import split_ending
from katapair.corpus.formats.base import Format
from katapair.corpus.formats.html import visible_text
from katapair.corpus.input import InputFile
from katapair.corpus.prose import WIDE

if TYPE_CHECKING:
    from markdown_it.token import Token

_MARK = re.compile(r"[!$&*<\[\\\]_`{~]")
_PIECE = re.compile(r".{1,20000}(?:\Z|\n)|.{1,20000}", re.S)
"""The parser is quadratic in the length of a paragraph, so a huge one is read in pieces."""
_WRAP = re.compile(f"\n(?<=[{WIDE}]\n)(?=[{WIDE}])")
_LISTING = re.compile(r"<pre\b.*?(?:</pre>|\Z)", re.S)
_MYST_PROSE = re.compile(
    r"\{(?:admonition|attention|caution|danger|dropdown|error|hint|important|note|seealso|tab"
    r"|tab-set|tab-item|tip|warning)\}(.*)"
)
_MYST_OPTIONS = re.compile(r"(?::[\w-]+:.*\n)*")
_BLOCK_NESTING = 100
"""Deeper than this, which is fifty lists, the parser drops the rest of the page."""
_INLINE_NESTING = 10
"""Each bracket that is never closed costs so many steps."""


class _Page:
    """Turns Markdown into plain HTML, and counts the work against the limit."""

    def __init__(self, file: InputFile, text: str) -> None:
        from markdown_it import MarkdownIt

        from katapair.corpus.formats.markdown_rules import add_rules, environment

        is_mdx = split_ending(file.name)[1] == ".mdx"
        self._file, self._left = file, limits.MARKDOWN_PARTS
        self._env = environment(text, is_mdx, self._spend)
        self._parser = MarkdownIt("commonmark").use(add_rules).enable(["table", "strikethrough"])

    def _spend(self, parts: int) -> None:
        self._left -= parts
        if self._left < 0:
            raise self._file.error(
                f"more than the limit of {limits.MARKDOWN_PARTS:,} lines, cells and marks; "
                "split it, or save a table as TSV"
            )

    def _blocks(self, text: str) -> list["Token"]:
        spend = self._spend

        class Counted(list["Token"]):
            def append(self, token: "Token") -> None:
                spend(token.nesting > 0)
                super().append(token)

        spend(text.count("\n"))
        self._parser.options["maxNesting"] = _BLOCK_NESTING
        self._parser.block.parse(text, self._parser, self._env, tokens := Counted())
        self._parser.options["maxNesting"] = _INLINE_NESTING
        return tokens

    def _inline(self, text: str) -> Iterator[str]:
        if not (marks := len(_MARK.findall(text))):
            yield text
            return
        self._spend(marks)
        for piece in _PIECE.findall(text):
            for token in self._parser.inline.parse(piece, self._parser, self._env, []):
                if token.type == "code_inline":
                    yield f"<code>{escape(token.content)}</code>"
                elif token.markup == "autolink":
                    yield "<code>" if token.nesting > 0 else "</code>"
                elif token.type == "html_inline":
                    yield token.content
                elif token.type.endswith("break"):
                    yield "\n" if token.type == "softbreak" else "<br>"
                elif token.type != "image":
                    yield escape(token.content, quote=False)

    def html(self, text: str) -> Iterator[str]:
        """Give the page piece by piece. Of a block only the bounds matter."""
        for token in self._blocks(text):
            if token.type == "inline":
                yield from self._inline(token.content)
            elif token.type == "html_block":
                yield token.content
            elif token.type == "fence" and (title := _MYST_PROSE.match(token.info.strip())):
                body = _MYST_OPTIONS.sub("", token.content, count=1)
                yield from self.html(f"{title[1].strip()}\n\n{body}")
            if token.type in ("inline", "html_block"):
                yield "<br>"


def read(file: InputFile) -> str:
    """Render the page, and read what it shows."""
    text = file.read_text(limits.PARSED_MARKUP_BYTES).replace("\0", " ") + "\n"
    page = _WRAP.sub("", "".join(_Page(file, text).html(text)))
    return visible_text(_LISTING.sub("", page), file.name)


FORMAT = Format("Markdown", (".md", ".markdown", ".mdx"), text=read)
