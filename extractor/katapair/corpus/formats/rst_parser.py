"""A docutils parser for pages with any directives and roles, such as Sphinx's.

docutils drops what it does not know, and its registries belong to the whole process. So this
parser has states and an inliner of its own, which run no directive that reads a file.
"""

import csv
import re
from collections.abc import Sequence
from typing import Any

from docutils import frontend, nodes, utils
from docutils.parsers.rst import Parser, states
from docutils.statemachine import StringList

LINE_LIMIT = 100_000
_DIRECTIVE = re.compile(r"\.\. +(\w+(?:[-.+:]\w+)*) ?::(?: +|$)")
_OPTION = re.compile(r":([\w -]+):(?: +(.*)|$)")
_NOT_PROSE = re.compile(
    r"code|code-block|sourcecode|literalinclude|parsed-literal|highlight|math|raw|include|toctree"
    r"|index|doctest|test\w+|image|graphviz|(?:di)?graph|meta|role|default-role|productionlist"
    r"|auto\w+|ipython|plot|mermaid|uml|prompt|jupyter-execute|code-tab"
)
_TEXT_AT_ONCE = re.compile(
    r"attention|caution|danger|error|hint|important|note|tip|warning|seealso|todo|epigraph"
    r"|highlights|pull-quote|compound|header|footer|impl-detail|sidenote"
)
"""These take no argument, so their text may begin on their own line."""
_TITLED = re.compile(
    r"admonition|rubric|sidebar|topic|centered|contents|(?:list-|csv-|flat-)?table|dropdown"
    r"|(?:group-)?tab|tab-item|(?:grid-item-)?card|collapse"
)
_VERSIONED = re.compile(r"version-?\w+|deprecated(?:-removed)?")
_VERSIONS = re.compile(r"\s*\S+(?: +\d\S*)?\s*")
_PROSE_ROLES = (
    *("term", "guilabel", "menuselection", "dfn", "abbr", "emphasis", "strong", "sub", "sup"),
    *("subscript", "superscript", "title-reference", "title", "t", ""),
)
_LINK_ROLES = ("ref", "doc", "any", "download", "numref")
_TITLE_AND_TARGET = re.compile(r"(.*\S)\s*<[^<>]*>", re.S)


def _role(rawsource: str, text: str, role: str | None, _line: int) -> tuple[list[Any], list[Any]]:
    """A role's words are prose, or else code that stays in its sentence."""
    name, text = (role or "").rpartition(":")[2].lower(), utils.unescape(text)
    titled = _TITLE_AND_TARGET.fullmatch(text)
    if name in _PROSE_ROLES or (titled and name in _LINK_ROLES):
        words = titled[1] if titled else text
        return [nodes.inline(rawsource, re.sub(r"&(?=\w)", "", words))], []
    return [nodes.literal(rawsource, titled[1] if titled else text.lstrip("~!"))], []


def _paragraphs(texts: Sequence[str]) -> list[str]:
    return [line for text in texts for line in (*text.strip().split("\n"), "")]


def _prose(name: str, lines: list[str]) -> list[str]:
    """Give the lines of a directive that are prose: its title or first words, and its body."""
    end = next((n for n, line in enumerate(lines) if n and not line.strip()), len(lines))
    options = next((n for n in range(1, end) if _OPTION.match(lines[n])), end)
    head, body = lines[:options], lines[end:]
    named = {found[1]: found[2] or "" for x in lines[options:end] if (found := _OPTION.match(x))}
    if _NOT_PROSE.fullmatch(name):
        return _paragraphs([named.get("caption", "")])
    if name == "csv-table":
        delimiter = named.get("delim", ",").replace("tab", "\t").replace("space", " ")[:1] or ","
        rows = (f"{line}\n" for line in [named.get("header", ""), *body])
        cells = csv.reader(rows, delimiter=delimiter, skipinitialspace=True)
        body = ["", *_paragraphs([cell for row in cells for cell in row])]
    if _VERSIONED.fullmatch(name):
        head = [_VERSIONS.sub("", head[0], count=1), *head[1:]]
    elif not (_TEXT_AT_ONCE.fullmatch(name) or _TITLED.fullmatch(name)):
        # An unknown directive's argument is a name or a path, unless it is a sentence.
        head = head if "".join(head).endswith((".", "。", "!", "?")) else head[1:] * (not head[0])
    return [*head, *body]


class _AnyDirective:
    """Makes a state read each directive's prose as ordinary blocks."""

    nested_sm_cache: list[Any] = []  # apart from that of docutils
    state_machine: Any
    nested_parse: Any

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.nested_sm_kwargs = {"state_classes": _STATES, "initial_state": "Body"}

    def explicit_construct(self, match: re.Match[str]) -> Any:
        found = _DIRECTIVE.match(match.string)
        return self.directive(found) if found else super().explicit_construct(match)  # type: ignore[misc]

    def explicit_list(self, _ends_blank: bool) -> None:
        """Go on in this state. docutils would copy the rest of the page for each directive."""

    def directive(self, match: re.Match[str], **presets: Any) -> Any:
        name = match[1].lower().removeprefix("rst:")
        if name in ("replace", "unicode"):
            return super().directive(match, **presets)  # type: ignore[misc]
        block, _, offset, ends_blank = self.state_machine.get_first_known_indented(
            match.end(), strip_top=False
        )
        self.nested_parse(
            StringList(_prose(name, block.data), ""), offset, node := nodes.container()
        )
        return node.children[:], ends_blank


_STATES = [type(state.__name__, (_AnyDirective, state), {}) for state in states.state_classes]


def parse(text: str, has_no_spaces: bool) -> Any:
    """Give a page's tree. Where words have no spaces between them, neither need markup."""
    settings = frontend.get_default_settings(Parser)
    settings.report_level = settings.halt_level = 5
    settings.line_length_limit, settings.character_level_inline_markup = LINE_LIMIT, has_no_spaces
    parser = Parser(inliner=states.Inliner())
    parser.inliner.interpreted, parser.state_classes = _role, _STATES
    parser.parse(text, document := utils.new_document("", settings))
    return document
