"""Markdown and MDX: the prose, without front matter, code, anchors, addresses or components."""

import re

from katapair.corpus import limits
from katapair.corpus.files import split_ending
from katapair.corpus.formats.base import Format
from katapair.corpus.formats.html import visible_text
from katapair.corpus.input import InputFile

_FRONT_MATTER = re.compile(
    r"\s*(---|\+\+\+)[ \t]*\n(?=\s*[\w#\"-]+.*[:=])(.*?\n)(?:\1|\.\.\.)[ \t]*(?:\n|\Z)", re.S
)
_SHOWN_FIELD = re.compile(r"^(?:title|description) *[:=] *[\"']?(.*?)[\"']?$", re.M)
_TEMPLATE_CODE = re.compile(
    r"\{\{[<%] ?(highlight|mermaid|code)\b.{0,20000}?\{\{[<%] ?/\1 ?[>%]\}\}"
    r"|\{% ?highlight\b.{0,20000}?\{% ?endhighlight ?%\}|\$\$[^$]{1,5000}\$\$",
    re.S,
)
_TEMPLATE_TAG = re.compile(r"\{\{[^{}]{0,2000}\}\}|\{%[^{}]{0,2000}%\}|\{/\*[^{}]{0,5000}\*/\}")
_SHOWN_ARGUMENT = re.compile(r"\btext=\"([^\"]*)\"")
_ATTRIBUTES = re.compile(r"\{ ?[#:.][^{}\n]{0,300}\}|\[\^[^\]\s]{1,50}\]:?|\[![A-Za-z]{1,20}\]")
_ADMONITION = re.compile(r"^[ \t]*(?::::+|!!!|\?\?\?\+?) ?[\w-]*", re.M)
_MDX_STATEMENT = re.compile(r"^(?:import|export) (?:.+\n?)+", re.M)
_MDX_EXPRESSION = re.compile(r"\{[^{}]{0,2000}\}")
_MDX_COMPONENT = re.compile(r"</?(?:[A-Z][\w.]*+(?:\s[^<>]{0,2000})?/?)?>")
_FENCE = re.compile(r"^[ \t]*(`{3,}+|~{3,}+)[^`\n]*\n(?:.*\n)*?(?:[ \t]*\1|\Z)", re.M)
_WRAP = re.compile(r"(?<=[ぁ-ー一-鿿、。])\n(?=[ぁ-ー一-鿿])")


def _without_jsx(text: str) -> str:
    text = _MDX_STATEMENT.sub("", re.sub("`[^`\n]{1,500}`", " ", text))
    for _ in range(4):  # expressions nest
        text = _MDX_EXPRESSION.sub("", text)
    return _MDX_COMPONENT.sub("", text)


def read(file: InputFile) -> str:
    """Render the page, and read what it shows."""
    from markdown_it import MarkdownIt

    text = file.read_text(limits.PARSED_MARKUP_BYTES) + "\n"
    if front := _FRONT_MATTER.match(text[:20_000]):
        text = "\n\n".join([*_SHOWN_FIELD.findall(front[2]), text[front.end() :]])
    text = _TEMPLATE_CODE.sub("", _FENCE.sub("", text))
    text = _TEMPLATE_TAG.sub(lambda tag: " ".join(_SHOWN_ARGUMENT.findall(tag[0])), text)
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    text, admonitions = _ADMONITION.subn("", _ATTRIBUTES.sub("", text))
    if is_mdx := split_ending(file.name)[1] == ".mdx":
        text = _without_jsx(text)
    if is_mdx or admonitions:  # there, indented lines are prose
        parser.disable("code")
    page = _WRAP.sub("", parser.render(text))
    return visible_text(re.sub("(?s)<pre.*?</pre>", "", page), file.name)


FORMAT = Format("Markdown", (".md", ".markdown", ".mdx"), text=read)
