"""Rules for markdown-it that know what MkDocs, Hugo, Jekyll, Docusaurus and MDX add to Markdown.

Being rules, they see only what the parser offers them, and so never the inside of code.
"""

import re
from collections.abc import Callable
from html import escape

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock, code, html_block
from markdown_it.rules_inline import StateInline

_INDENT = 4
_FIELDS = re.compile(
    r"(---|\+\+\+)[ \t]*\n(?=\s*[\w#\"-].*[:=])((?:.*\n){1,500}?)(?:\1|\.\.\.)[ \t]*$", re.M
)
_SHOWN_FIELD = re.compile(r"^(?:title|description) *[:=] *(?:[>|][-+]?)?(.*(?:\n .*)*)", re.M)
_BRACES = r"\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\})*+\}"
_TEMPLATE = r"\{\{[^{}]{0,2000}+\}\}|\{%[^{}]{0,2000}%\}|\{/\*[^{}]{0,5000}\*/\}"
_ARGUMENTS = rf"""(?:\s(?:[^<>{{"']|"[^"]*+"|'[^']*+'|{_BRACES})*+)?"""
_COMPONENT = rf"</?(?:[A-Z][\w.]*+{_ARGUMENTS}/?)?>"
_SHOWN_ARGUMENT = re.compile(r"\b(?:text|title|caption)=\"([^\"]*)\"")
_MATH = re.compile(r"[\\^_=]")
_LOOK_AHEAD = 20_000
"""How far the end of a formula, a tag or a listing is sought."""
_COST_OF_LOOKING = 100
"""Seeking in vain takes as long as parsing so many cells."""

_LISTING = re.compile(r"\{/\*|\$\$|\{[{%][<%-]? ?(?:highlight|mermaid|code|math|katex|comment)")
_UNSEEN_BLOCK = re.compile(
    r"(?s:\{\{[<%] ?(highlight|mermaid|code|math|katex)\b.*?\{\{[<%] ?/ ?\1 ?[>%]\}\})[ \t]*$"
    r"|(?s:\{%-? ?(highlight|comment|codeblock)\b.*?\{%-? ?end\2 ?-?%\})[ \t]*$"
    r"|\$\$[ \t]*\n(?:(?!.*\$\$).*\n)*+[ \t>]*\$\$[ \t]*$"
    r"|\$\$(?=[^$]*[\\^_=])(?:[^$\n]|\n(?![ \t]*\n))*+\$\$[ \t]*$"
    rf"|\{{/\*(?s:.*?)\*/\}}[ \t]*$|\[[^\]\n]*\]: *(?:{_TEMPLATE}).*|\[TOC\]$|--8<--.*"
    r"""|import (?:(?:[\w*, ]|\{[^{}]*\})+ from )?(["'])[^"'\n]*\3;?$""",
    re.M,
)
_STATEMENT = re.compile(r"(?:import|export) .*(?:\n.+)*")
_HEAD = re.compile(
    r"""(?:!!!|\?\?\?\+?) ?[a-zA-Z][\w-]*(?:[\w -]*"(.*)"| (.*))?\s*$|===[!+]{0,2} +"(.*)"\s*$"""
)
_NOTE = re.compile(r"\[\^[^\]\s]{1,50}\]:[ \t]*|:[ \t]+(?=\S)")
_COLONS = re.compile(r"(?::::+|///+) *(?:\{[^{}]*\}|([\w-]+)(?: *\|)?)?\[?(.*?)\]?(?:\{.*\})?$")
_TAG_LINE = re.compile(rf"(?:(?:{_TEMPLATE}|{_COMPONENT})[ \t]*)++$", re.M)
_TAG_NAME = re.compile(r"(?:\{\{[<%] *|\{%-? *|<(?=/?[A-Z]))(/ ?|end)?([\w./-]*\w)")
_FENCE = re.compile(r"[ \t]*(?:```|~~~)")
_RAW_HTML = re.compile(r"<(?:[!?]|script|pre|style|textarea)", re.I)

_UNSEEN_INLINE = re.compile(
    rf"{_TEMPLATE}|\{{ ?[#:.][^{{}}\n]{{0,300}}\}}|\[\^[^\]\s]{{1,50}}\]|\\?\[![A-Za-z]{{1,20}}\]"
    r"|\{[\w:-]{1,40}\}(?=`)|\{ ?\w+=[^{}\n]{0,300}\}"
)
_JSX = re.compile(f"{_BRACES}|{_COMPONENT}")
_COMPONENT_IN_MARKDOWN = re.compile(rf"(?=<[A-Z]\w*\s[^<>]*=){_COMPONENT}")
_TAG_WITH_CODE = re.compile(rf"<([a-z]\w*+)(?=[^<>]*\{{){_ARGUMENTS}/?>")
_TEMPLATE_LINK = re.compile(
    rf"(!?)\[([^\[\]]{{0,500}}+)\]\([^(){{\n]*+(?:(?:{_TEMPLATE})[^(){{\n]*+)++\)"
)
_FORMULA = re.compile(r"(\$\$?)([^$`]{1,500}+)\1(?!\d)")


def _start(state: StateBlock, line: int) -> int:
    return state.bMarks[line] + state.tShift[line]


def _show(state: StateBlock, text: str) -> None:
    state.push("paragraph_open", "p", 1)
    state.push("inline", "", 0).content = text
    state.push("paragraph_close", "p", -1)


def _pass(state: StateBlock, line: int, found: re.Match[str]) -> None:
    state.line = line + found[0].count("\n") + 1


def _indented(state: StateBlock, line: int, end: int, indent: int) -> None:
    """Parse the lines that have this indent as blocks of their own."""
    outer, state.blkIndent, state.line = state.blkIndent, indent, line
    state.push("indented_open", "div", 1)
    state.md.block.tokenize(state, line, end)
    state.push("indented_close", "div", -1)
    state.blkIndent = outer


def front_matter(state: StateBlock, line: int, _end: int, _silent: bool) -> bool:
    """Of the fields that open a page, show the title and the description."""
    if state.tokens or not (found := _FIELDS.match(state.src, state.bMarks[line])):
        return False
    if line != state.skipEmptyLines(0):
        return False
    for value in _SHOWN_FIELD.findall(found[2]):
        _show(state, value.strip().strip("\"'"))
    _pass(state, line, found)
    return True


def unseen_block(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """Pass over formulas, the listings and comments of templates, and MDX's statements."""
    start = _start(state, line)
    found = _UNSEEN_BLOCK.match(state.src, start, start + _LOOK_AHEAD)
    if not found and _LISTING.match(state.src, start):
        state.env["spend"](_COST_OF_LOOKING)
    if state.env["is_mdx"] and not (found or silent or state.sCount[line]):
        found = _STATEMENT.match(state.src, start)
    if not found or line + found[0].count("\n") >= end:
        return False
    if not silent:
        _pass(state, line, found)
    return True


def admonition(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """Read MkDocs' admonitions and tabs, whose indented body is no code."""
    found = _HEAD.match(state.src, _start(state, line), state.eMarks[line])
    if found and not silent:
        _show(state, "".join(found.groups("")))
        _indented(state, line + 1, end, state.sCount[line] + _INDENT)
        if state.line == line + 1 and line >= state.env["loose_until"]:
            # Its first paragraph has too little indent, as translators often leave it.
            stop = next((n for n in range(line, end) if state.isEmpty(n)), end)
            while stop < end and (state.isEmpty(stop) or state.sCount[stop] > state.sCount[line]):
                stop += 1
            state.env["loose_until"] = stop
    return bool(found)


def note(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """Read a footnote or a definition, which goes on in indented lines."""
    found = _NOTE.match(state.src, _start(state, line), state.eMarks[line])
    if found and not silent:
        before = state.bMarks[line], state.tShift[line], state.sCount[line]
        indent = state.sCount[line] + min(len(found[0].expandtabs(_INDENT)), _INDENT)
        state.bMarks[line], state.tShift[line], state.sCount[line] = found.end(), 0, indent
        _indented(state, line, end, indent)
        state.bMarks[line], state.tShift[line], state.sCount[line] = before
    return bool(found)


def container_mark(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """Read a line that only opens or closes a container: colons, shortcodes or components."""
    start, env = _start(state, line), state.env
    colons = _COLONS.match(state.src, start, min(state.eMarks[line], start + 500))
    found = colons or _TAG_LINE.match(state.src, start, start + _LOOK_AHEAD)
    if not found or line + found[0].count("\n") >= end:
        return False
    tags = [] if colons else _TAG_NAME.findall(found[0])
    steps = [-1 if closes else name in env["closed"] for closes, name in tags]
    if colons:
        steps = [1 if found[0].strip(":/ ") else -1]
    # A shortcode that a wrapped sentence has left alone on its line does not end the paragraph.
    if silent or not any(steps):
        return any(steps)
    env["open"] = max(0, env["open"] + sum(steps))
    for text in [colons[2]] if colons else _SHOWN_ARGUMENT.findall(found[0]):
        _show(state, text)
    _pass(state, line, found)
    return True


def indented_code(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """In a container, and around a fence, authors indent only for the eye."""
    is_loose = (
        state.env["open"]
        or state.env["is_mdx"]
        or line < state.env["loose_until"]
        or _FENCE.match(state.src, _start(state, line))
    )
    if is_loose and state.sCount[line] > state.blkIndent:
        _indented(state, line, end, state.sCount[line])
        return True
    return code(state, line, end, silent)


def html(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """Read a block of HTML as site generators do: it holds Markdown, and a fence ends it."""
    start = _start(state, line)
    if silent or not state.src.startswith("<", start) or _RAW_HTML.match(state.src, start):
        return html_block(state, line, end, silent)
    stop = line + 1
    if not html_block(state, line, stop, False):
        return False
    while stop < end and not (state.isEmpty(stop) or _FENCE.match(state.src, _start(state, stop))):
        if state.sCount[stop] < state.blkIndent:
            break
        stop += 1
    token, state.line = state.tokens[-1], stop
    token.content = state.getLines(line, stop, state.blkIndent, True)
    if any(mark in token.content for mark in ("{", "`", "**", "](")):
        token.type = "inline"
    return True


def _emit(state: StateInline, found: re.Match[str], shown: str, silent: bool) -> bool:
    if shown and not silent:
        state.push("html_inline", "", 0).content = shown
    state.pos = found.end()
    return True


def inline_extras(state: StateInline, silent: bool) -> bool:
    """Drop shortcodes, anchors, marks of notes and JSX from a sentence. A formula is code."""
    if state.src[state.pos] not in "{[<$!\\":
        return False
    place = state.src, state.pos, state.posMax
    if found := _TEMPLATE_LINK.match(*place):
        if not (silent or found[1]):
            state.pos, state.posMax = found.span(2)
            state.md.inline.tokenize(state)
            state.posMax = place[2]
        return _emit(state, found, "", silent)
    if (found := _FORMULA.match(*place)) and _MATH.search(found[2]) and found[2][-1] != " ":
        return _emit(state, found, f"<code>{escape(found[2])}</code>", silent)
    if found := _TAG_WITH_CODE.match(*place):
        return _emit(state, found, f"<{found[1]}{'/' * found[0].endswith('/>')}>", silent)
    jsx = _JSX if state.env["is_mdx"] else _COMPONENT_IN_MARKDOWN
    if found := _UNSEEN_INLINE.match(*place) or jsx.match(*place):
        return _emit(state, found, escape(" ".join(_SHOWN_ARGUMENT.findall(found[0]))), silent)
    return False


def environment(text: str, is_mdx: bool, spend: Callable[[int], None]) -> dict[str, object]:
    """Make what the rules share while they read a page. `spend` is told of costly work."""
    closed = {name for closes, name in _TAG_NAME.findall(text) if closes}
    return {"is_mdx": is_mdx, "closed": closed, "open": 0, "loose_until": 0, "spend": spend}


def add_rules(parser: MarkdownIt) -> None:
    """Teach a parser all the rules."""
    blocks, ends = parser.block.ruler, ["paragraph", "reference", "blockquote"]
    blocks.before("table", "front_matter", front_matter)
    blocks.at("code", indented_code)
    blocks.at("html_block", html, {"alt": ends})
    for rule in (unseen_block, admonition, note, container_mark):
        blocks.before("fence", rule.__name__, rule, {"alt": ends})
    parser.inline.ruler.after("text", "extras", inline_extras)
