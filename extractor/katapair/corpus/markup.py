"""The visible text of an HTML page, one block to a line."""

import re
from functools import cache
from typing import Any

from lxml import etree

from katapair.corpus import limits
from katapair.corpus.tags import BLOCKS, UNSEEN, well_nested_text
from katapair.errors import InputError

_HIDING_STYLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.I)
_PAGE = re.compile(
    r"\s*(<\?xml[^>]*>\s*)?(<!--.{0,2000}?-->\s*)?<(!doctype\s+html|html)", re.I | re.S
)
_TOO_DEEP = etree.XPath("boolean(" + "*/" * (limits.MARKUP_DEPTH - 1) + "*)")
_MAYBE_HIDDEN = etree.XPath("//@hidden/..|//@style/..")
_BREAK = "\u2029"
_STYLESHEET = f"""
<stylesheet version="1.0" xmlns="http://www.w3.org/1999/XSL/Transform">
  <output method="text" encoding="utf-8"/>
  <template match="{"|".join(BLOCKS.split())}">{_BREAK}<apply-templates/>{_BREAK}</template>
  <template match="pre//text()"><value-of select="translate(., '&#10;', '{_BREAK}')"/></template>
  <template match="{"|".join(UNSEEN.split())}"/>
</stylesheet>"""


@cache
def _to_text() -> Any:
    return etree.XSLT(etree.XML(_STYLESHEET), access_control=etree.XSLTAccessControl.DENY_ALL)


def looks_like_html(text: str) -> bool:
    return bool(_PAGE.match(text))


def visible_text(page: str, name: str) -> str:
    data = page.replace("\0", " ").encode("utf-8", "replace")
    text = well_nested_text(data)
    return parsed_text(data, name) if text is None else text


def parsed_text(data: bytes, name: str) -> str:
    parser = etree.HTMLParser(
        encoding="utf-8", remove_comments=True, no_network=True, collect_ids=False, huge_tree=True
    )
    root = etree.fromstring(data, parser)
    if root is None:
        return ""
    if _TOO_DEEP(root):
        raise InputError(f"{name}: tags are nested more than {limits.MARKUP_DEPTH} deep")
    for element in _MAYBE_HIDDEN(root):
        if "hidden" in element.attrib or _HIDING_STYLE.search(element.get("style")):
            element.tag = "template"
    # The parser leaves what follows </html> beside the root, where browsers still show it.
    text = str(_to_text()(root.getroottree()))
    blocks = map(str.split, filter(None, map(str.strip, text.split(_BREAK))))
    return "\n".join(map(" ".join, blocks))
