"""reStructuredText, with Sphinx's directives and roles: the prose, without code or references."""

import re

from katapair.corpus import limits
from katapair.corpus.formats.base import Format
from katapair.corpus.input import InputFile
from katapair.corpus.prose import Prose, as_code

_NOT_PROSE = """code|code-block|sourcecode|literalinclude|highlight|math|raw|include|toctree|index|
    doctest|test\\w+|image|csv-table|graphviz|meta|contents|role|default-role|productionlist|auto\\w+"""
_TITLED = ("admonition", "rubric", "sidebar", "topic", "note", "warning", "tip", "hint", "seealso")
_DIRECTIVE = re.compile(r"^([ \t]*)\.\. +([\w:-]+)::(.*)\n((?:[ \t]+:[\w-]+:.*\n)*)", re.M)
_ROLE = re.compile(r":([\w:+-]{1,40}):`([^`<]{0,500})(<[^`]{0,500}>)?`")
_PROSE_ROLES = ("term", "guilabel", "menuselection", "dfn", "abbr", "emphasis", "strong")
_SETTINGS = {
    "file_insertion_enabled": False,
    "raw_enabled": False,
    "report_level": 5,
    "halt_level": 5,
    "syntax_highlight": "none",
    "line_length_limit": 100_000,
    "_disable_config": True,
}


def _as_container(directive: re.Match[str]) -> str:
    """docutils drops the body of a directive that it does not know, so each becomes a plain one."""
    indent, name, argument, _options = directive.groups()
    if re.fullmatch(_NOT_PROSE, name, re.X):
        return f"{indent}.. comment\n"
    title = f"{indent}{argument.strip()}\n\n" if name in _TITLED else ""
    return f"{title}{indent}.. container::\n\n"


def read(file: InputFile) -> str:
    """Parse the page, and read its text elements."""
    from docutils import core, nodes

    text = _DIRECTIVE.sub(_as_container, file.read_text(limits.PARSED_MARKUP_BYTES) + "\n")
    text = _ROLE.sub(lambda role: role[2] if role[3] or role[1] in _PROSE_ROLES else "…", text)
    tree = core.publish_doctree(text, settings_overrides=_SETTINGS)
    if any("line-length-limit" in each.astext() for each in tree.findall(nodes.system_message)):
        raise file.error(f"a line is longer than {_SETTINGS['line_length_limit']:,} characters")
    unseen = nodes.FixedTextElement, nodes.Invisible, nodes.system_message
    lines: list[str] = []

    def collect(node: nodes.Node) -> None:
        if isinstance(node, nodes.Text):
            lines[-1] += node.astext()
        elif isinstance(node, nodes.literal):
            lines[-1] += as_code(node.astext())
        elif not isinstance(node, (*unseen, nodes.field_name)):
            lines.extend([""] * (not isinstance(node, nodes.Inline)))
            for child in node.children:
                collect(child)

    collect(tree)
    return Prose.of("\n".join(" ".join(line.split()) for line in lines if line.strip()))


FORMAT = Format("reStructuredText", (".rst", ".rest"), text=read, extra="formats")
