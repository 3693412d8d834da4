"""HTML: the text that a browser shows."""

import re

from katapair.corpus import limits
from katapair.corpus.formats.base import Format
from katapair.errors import InputError

_BLOCKS = """address,article,aside,blockquote,br,button,caption,center,dd,details,div,dl,dt,
    fieldset,figcaption,figure,footer,form,h1,h2,h3,h4,h5,h6,header,hr,label,legend,li,main,nav,ol,
    option,p,pre,section,summary,table,td,textarea,th,tr,ul"""
_UNSEEN = (
    "title",
    "script",
    "style",
    "template",
    "noscript",
    "iframe",
    "noframes",
    "rt",
    "rp",
    "svg",
)
_VOID = frozenset("area base br col embed hr img input link meta param source track wbr".split())  # noqa: SIM905
_ENDED_BY_ITS_LIKE = frozenset("a dd dt li optgroup option p rb rp rt td th tr".split())  # noqa: SIM905
_CONTAINERS = frozenset("dl ol table ul".split())  # noqa: SIM905
_HIDING_STYLE = re.compile(r"(?:^|;)\s*(?:display\s*:\s*none|visibility\s*:\s*hidden)", re.I)
_PAGE = re.compile(r"(<\?xml[^>]*>\s*)?(<!--.{0,2000}?-->\s*)?<(!doctype\s+html|html)", re.I | re.S)
_TAG = re.compile(r"<(/?)([a-zA-Z][^\s/<>]*+)([^<>]*+)>")
_SELF_CLOSED = re.compile(r"<((?!br|hr|img|meta|link)[a-z][\w:]*+)([^<>]*+)(?<=/)>")
_BREAK = "\u2029"


def _check_nesting(page: str, name: str) -> None:
    """The parser is quadratic in the depth, so that is judged from the tags beforehand."""
    if page.count("<") > limits.TAGS:
        raise InputError(f"{name}: more than the limit of {limits.TAGS:,} tags")
    if page.count("<") - page.count("</") <= limits.HTML_DEPTH:
        return
    opened: list[str] = []
    for closes, tag, rest in _TAG.findall(page):
        tag = tag.lower()
        if (closes or tag in _ENDED_BY_ITS_LIKE) and tag in opened:
            place = len(opened) - opened[::-1].index(tag) - 1
            if closes or _CONTAINERS.isdisjoint(opened[place:]):
                del opened[place:]
        if not closes and tag not in _VOID and (tag == "div" or not rest.endswith("/")):
            opened.append(tag)
        if len(opened) > limits.HTML_DEPTH:
            raise InputError(f"{name}: tags are nested more than {limits.HTML_DEPTH} deep")


def visible_text(page: str, name: str, unseen: tuple[str, ...] = ()) -> str:
    """Give a page's visible text, one block to a line. `unseen` are more elements to leave out."""
    from selectolax.lexbor import LexborHTMLParser

    _check_nesting(page, name)
    if page.startswith("<?xml"):  # in XHTML <title/> is empty; in HTML it would swallow the page
        page = _SELF_CLOSED.sub(r"<\1\2></\1>", page)
    if not (body := LexborHTMLParser(page.replace("\0", " ")).body):
        return ""
    unseen = _UNSEEN + unseen
    for node in reversed(body.css(",".join([*unseen, "[hidden]", "[style]"]))):
        attributes = node.attributes
        is_hidden = "hidden" in attributes or _HIDING_STYLE.search(attributes.get("style") or "")
        if (is_hidden or node.tag in unseen) and node.tag != "body":
            node.decompose()
    for node in body.css(_BLOCKS):
        if node.tag == "pre":
            for child in [each for each in node.traverse(include_text=True) if each.is_text_node]:
                child.replace_with((child.text_content or "").replace("\n", _BREAK))
        node.insert_before(_BREAK)
        node.insert_after(_BREAK)
    blocks = map(str.split, filter(None, map(str.strip, body.text().split(_BREAK))))
    return "\n".join(map(" ".join, blocks))


FORMAT = Format(
    "HTML",
    (".html", ".htm", ".xhtml"),
    lambda file: _PAGE.match(file.start()),
    text=lambda file: visible_text(file.read_text(), file.name),
)
