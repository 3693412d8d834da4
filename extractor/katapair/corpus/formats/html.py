"""HTML: the text that a browser shows."""

import re
from html import escape

from katapair.corpus import limits
from katapair.corpus.files import split_ending
from katapair.corpus.formats.base import Format
from katapair.corpus.prose import Prose, as_code
from katapair.errors import InputError


def _tags(names: str) -> frozenset[str]:
    return frozenset(names.split())


_BLOCKS = _tags("""address article aside blockquote br button caption center dd details div dl dt
    fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr label legend li main nav ol
    option p section summary table td text textarea th tr ul""")
_UNSEEN = _tags("-comment title script style template noscript iframe noframes rt rp desc metadata")
_CODE = _tags("code pre samp tt")
_VOID = _tags("area base br col embed hr img input link meta param source track wbr")
_ENDED_BY_ITS_LIKE = _tags("a dd dt li optgroup option p rb rp rt td th tr")
_STYLES = _tags("b big code em font i nobr s small strike strong tt u")
_CONTAINERS = _tags("dl ol table ul")
_HIDING_STYLE = re.compile(r"(?:^|;)\s*(?:display\s*:\s*none|visibility\s*:\s*hidden)", re.I)
_PAGE = re.compile(r"(<\?xml[^>]*>\s*)?(<!--.{0,2000}?-->\s*)?<(!doctype\s+html|html)", re.I | re.S)
_FRAGMENT = re.compile(
    r"(?:<!--.*?-->\s*)*+<(?:head|body|meta|title|div|main|section|nav|table|[uo]l|h[1-6]|p)[\s>]"
    r"|(?:<!--.*?-->\s*)*+<article\b[^<>]*>\s*<(?:header|div|h[1-6]|p)[\s>]",
    re.I | re.S,
)
_TAG = re.compile(r"<(/?)([a-zA-Z][^\s/<>]*+)([^<>]*+)>")
_SELF_CLOSED = re.compile(r"<((?!br|hr|img|meta|link)[a-z][\w:]*+)([^<>]*+)(?<=/)>")
_CDATA = re.compile(r"<!\[CDATA\[(.*?)(?:\]\]>|\Z)", re.S)
_XHTML = re.compile(r"<\?xml|.{0,2000}?<html[^<>]{0,500}www.w3.org/1999/xhtml", re.S)
_BREAK = "\u2029"
_NEARLY_ALL = 0.9
"""A letter or a standard in <pre> leaves no more than its title and links outside."""
_FEW_TAGS = 4 * limits.HTML_DEPTH
"""So few are parsed quickly however they nest."""


def _check_nesting(page: str, name: str) -> None:
    """The parser is quadratic in the depth, so that is judged from the tags beforehand."""
    if (tags := page.count("<")) > limits.TAGS:
        raise InputError(f"{name}: more than the limit of {limits.TAGS:,} tags")
    if tags <= _FEW_TAGS or tags - page.count("</") <= _FEW_TAGS:
        return
    opened: list[str] = []
    styles: dict[str, list[str]] = {tag: [] for tag in _STYLES}
    for closes, tag, rest in _TAG.findall(page):
        tag = tag.lower()
        if (closes or tag in _ENDED_BY_ITS_LIKE) and tag in opened:
            place = len(opened) - opened[::-1].index(tag) - 1
            if closes or _CONTAINERS.isdisjoint(opened[place:]):
                del opened[place:]
        if not closes and tag not in _VOID and (tag == "div" or not rest.endswith("/")):
            opened.append(tag)
        # A style that is never closed is opened again in every later block, unless it is a repeat.
        if tag in styles and closes:
            del styles[tag][-1:]
        elif tag in styles and rest not in styles[tag]:
            styles[tag].append(rest)
        if max(len(opened), len(styles.get(tag, ()))) > limits.HTML_DEPTH:
            raise InputError(f"{name}: tags are nested more than {limits.HTML_DEPTH} deep")


def _as_html(xhtml: str) -> str:
    """Rewrite what HTML reads otherwise: there <title/> swallows the page, and CDATA is unseen."""
    xhtml = _CDATA.sub(lambda section: escape(section[1], quote=False), xhtml)
    return _SELF_CLOSED.sub(r"<\1\2></\1>", xhtml)


def marked_text(page: str, name: str) -> str:
    """Give a page's visible text, one block to a line, with its code marked."""
    from selectolax.lexbor import LexborHTMLParser

    _check_nesting(page, name)
    if split_ending(name)[1] == ".xhtml" or _XHTML.match(page):
        page = _as_html(page)
    if not (body := LexborHTMLParser(page.replace("\0", " ")).body):
        return ""
    for node in reversed(body.css("[hidden],[style*=none i],[style*=hidden i]")):
        attributes = node.attrs
        is_hidden = "hidden" in attributes or _HIDING_STYLE.search(attributes.get("style") or "")
        if is_hidden and node.tag != "body":
            node.decompose()
    # Once the inline elements are gone, every text node is a line.
    for node in reversed([each for each in body.traverse() if each.tag not in _BLOCKS]):
        if (tag := node.tag) in _UNSEEN:
            node.decompose()
        elif tag in _CODE:
            node.merge_text_nodes()
            line_end = _BREAK if tag == "pre" else " "
            for child in [each for each in node.traverse(include_text=True) if each.is_text_node]:
                child.replace_with(as_code((child.text_content or "").replace("\n", line_end)))
            if tag != "pre":
                node.unwrap(delete_empty=True)
        elif tag != "body":
            node.unwrap(delete_empty=True)
    body.merge_text_nodes()
    text = body.text(separator=_BREAK, skip_empty=True)
    lines = filter(None, map(str.strip, text.split(_BREAK)))
    is_tidy = str.isprintable  # the plain space is the only one that is
    return "\n".join([x if is_tidy(x) and "  " not in x else " ".join(x.split()) for x in lines])


def visible_text(page: str, name: str) -> Prose:
    """Give a page's visible text. A page that is nearly all preformatted holds prose, not code."""
    prose = Prose.of(marked_text(page, name))
    is_typed = sum(end - start for start, end in prose.code) > _NEARLY_ALL * len(prose)
    return Prose(prose) if is_typed else prose


FORMAT = Format(
    "HTML",
    (".html", ".htm", ".xhtml"),
    lambda file: _PAGE.match(file.start()),
    text=lambda file: visible_text(file.read_text(), file.name),
)
FRAGMENT = Format("HTML", (), lambda file: _FRAGMENT.match(file.start()), text=FORMAT.text)
