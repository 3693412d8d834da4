"""reStructuredText, with Sphinx's directives and roles: the prose, without listings."""

import re
from collections.abc import Iterator
from typing import Any

from katapair.corpus import limits
from katapair.corpus.formats.base import Format
from katapair.corpus.input import InputFile
from katapair.corpus.prose import Prose, as_code, join_lines
from katapair.corpus.scripts import has_kana

_BREAK = "\u2029"
_ERROR = 3
"""From this level on, docutils has given a block up, and keeps only its source."""
_BORDER = re.compile(r"\||\s{2,}|\n|[-=+~^*#]{3,}")
_LONGEST_SUBSTITUTE = 500


def _texts(node: Any, substitutes: dict[str, str]) -> Iterator[str]:
    from docutils import nodes

    if isinstance(node, nodes.Text):
        yield node.astext()
    elif isinstance(node, nodes.literal) or node.get("refuri") == node.rawsource:
        yield as_code(node.astext().replace("\n", " "))
    elif isinstance(node, nodes.substitution_reference):
        yield substitutes.get(node["refname"].lower(), as_code(node.astext()))
    elif isinstance(node, nodes.system_message):
        # Such as a table whose borders a translation has pushed out of line.
        if node["level"] >= _ERROR and re.search("table|title", node[0].astext(), re.I):
            sources = (each.astext() for each in node.findall(nodes.literal_block))
            yield _BREAK + _BORDER.sub(_BREAK, "\n".join(sources)) + _BREAK
    elif isinstance(node, nodes.target) or not isinstance(
        node,
        (
            nodes.FixedTextElement,
            nodes.Invisible,
            nodes.field_name,
            nodes.option_group,
            nodes.label,
            nodes.footnote_reference,
            nodes.citation_reference,
        ),
    ):
        edge = "" if isinstance(node, nodes.Inline) else _BREAK
        yield edge
        for child, after in zip(node.children, [*node.children[1:], None], strict=False):
            # With no spaces around markup, the first half of snake_case looks like a link.
            is_cut = isinstance(child, nodes.reference) and "`" not in child.rawsource
            if is_cut and after is not None and re.match("[A-Za-z0-9]", after.astext()):
                yield child.rawsource
            else:
                yield from _texts(child, substitutes)
        yield edge


def read(file: InputFile) -> str:
    """Parse the page, and read its text elements."""
    from katapair.corpus.formats.rst_parser import LINE_LIMIT, parse

    text = file.read_text(limits.PARSED_MARKUP_BYTES)
    if max(map(len, text.expandtabs().split("\n"))) > LINE_LIMIT:
        raise file.error(f"a line is longer than {LINE_LIMIT:,} characters")
    tree = parse(text, has_kana(text))
    substitutes = {
        name.lower(): each.astext()[:_LONGEST_SUBSTITUTE]
        for name, each in tree.substitution_defs.items()
    }
    blocks = "".join(_texts(tree, substitutes)).split(_BREAK)
    lines = (" ".join(join_lines(block.split("\n")).split()) for block in blocks)
    return Prose.of("\n".join(filter(None, lines)))


FORMAT = Format("reStructuredText", (".rst", ".rest"), text=read, extra="formats")
