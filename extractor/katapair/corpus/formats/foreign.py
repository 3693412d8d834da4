"""Formats that are not read. They are known so that their markup is never taken for text."""

import re
from typing import NamedTuple

from katapair.corpus.files import split_ending
from katapair.corpus.formats.xml_units import root_of
from katapair.corpus.input import InputFile


class Foreign(NamedTuple):
    """A format, the way out, and its signs: endings, XML roots, or how its files begin."""

    name: str
    way_out: str
    endings: str = ""
    roots: str = ""
    start: str = "(?!)"
    """A pattern for `InputFile.start`, which has no zero bytes."""


_AS_TEXT = "save its text as .txt or .html"
_AS_TABLE = "export its text as TSV or JSONL"
_AS_CATALOGUE = "convert it to PO, XLIFF or JSON"
_PANDOC = "convert it to HTML, as pandoc does"
_AS_SRT = "convert it to .srt"
_UNPACK = "unpack it, and give the folder"
_ODF = r"PK\x03\x04(?s:.{0,30})mimetypeapplication/vnd\.oasis\.opendocument\."

FOREIGN = [
    Foreign(
        "a WARC crawl",
        "save its pages as .html files, as warcio can",
        ".warc .wet .wat",
        start=r"WARC/\d\.\d",
    ),
    Foreign("a MediaWiki export", "take its text out with wikiextractor", roots="mediawiki"),
    Foreign("wiki markup", _PANDOC, ".wiki .mediawiki .wikitext .textile"),
    Foreign(
        "an RSS or Atom feed",
        "save its articles as .html files or as JSONL",
        ".rss .atom",
        "rss feed",
    ),
    Foreign(
        "WMT's XML",
        "make line-parallel files of it with wmt-unwrap",
        start=r"(?s:<.{0,500}?)?<dataset\b[^<>]*>\s*<(?:doc|collection)\b",
    ),
    Foreign("OPUS's XML", "download the corpus as Moses or TMX", roots="cesAlign cesDoc"),
    Foreign("DocBook", _PANDOC, ".dbk .docbook", "book chapter refentry sect1"),
    Foreign("TEI", _AS_TEXT, ".tei", "TEI teiCorpus"),
    Foreign("an SVG picture", _AS_TEXT, ".svg", "svg"),
    Foreign("a .NET resource file", "convert it to PO, as resx2po does", ".resx .resw"),
    Foreign(
        "a property list",
        "if it holds an app's strings, name it .strings",
        ".plist",
        "plist",
        "bplist0",
    ),
    Foreign(
        "a compiled Qt catalogue",
        "convert it to .ts with lconvert",
        ".qm",
        start="<\xb8d\x18\xca\xef",
    ),
    Foreign("a Fluent catalogue", _AS_CATALOGUE, ".ftl"),
    Foreign("a TOML or INI file", _AS_CATALOGUE, ".toml .ini .desktop"),
    Foreign(
        "program code",
        "export its messages as PO, XLIFF or JSON",
        ".js .mjs .jsx .ts .tsx .vue .php .py .rb .java .lua .css .rc .json5 .jsonc",
        start=r"<\?php\s",
    ),
    Foreign("a Jupyter notebook", "convert it to Markdown with nbconvert", ".ipynb"),
    Foreign(
        "LaTeX", _PANDOC, ".tex .ltx", start=r"(?:%.*\s+)*+\\(?:documentclass|input texinfo)\b"
    ),
    Foreign("AsciiDoc", "convert it to HTML with asciidoctor", ".adoc .asciidoc"),
    Foreign("an Org file", _PANDOC, start=r"(?i:#\+title:)"),
    Foreign(
        "a manual page in roff", _PANDOC, start=r"(?:[.']\\\".*\s+|\.\s+)*+\.(?:TH|Dd) |[.']\\\""
    ),
    Foreign("RTF", "save it as .docx", ".rtf", start=r"\{\\rtf"),
    Foreign("PostScript", "convert it to PDF", start="%!PS"),
    Foreign(
        "mail or a web archive in MIME",
        _AS_TEXT,
        ".eml .mbox .mht .mhtml",
        start=r"(?:From .*\n)?(?:[\w-]+:.*\n(?:[ \t].*\n)*+)*?(?i:MIME-Version): *1",
    ),
    Foreign(
        "CoNLL-U",
        "keep only the text of its '# text =' lines",
        ".conllu",
        start=r"# (?:sent_id|newdoc id|global\.columns) =",
    ),
    Foreign("SAMI", _AS_SRT, ".smi .sami", "SAMI sami"),
    Foreign(
        "a subtitle format",
        _AS_SRT,
        ".sbv .scc .stl .lrc",
        "timedtext transcript",
        r"\d+:\d\d:\d\d\.\d+,\d+:\d\d:\d\d\.\d+|\{\d+\}\{\d+\}|Scenarist_SCC",
    ),
    Foreign("an SQLite database", _AS_TABLE, start="SQLite format 3"),
    Foreign("an SQL dump", _AS_TABLE, ".sql"),
    Foreign("an Arrow file", "save it as Parquet", ".arrow .feather", start="ARROW1"),
    Foreign(
        "an OpenDocument spreadsheet", "save it as .xlsx", ".ods .fods", start=_ODF + "spreadsheet"
    ),
    Foreign("an OpenDocument drawing", "export it as PDF", ".odg", start=_ODF + "graphics"),
    Foreign(
        "an old or encrypted Office file",
        "save it as .docx, .xlsx or .pptx with no password",
        start="\xd0\xcf\x11\xe0",
    ),
    Foreign("an iWork file", "export it as .docx, .xlsx or .pptx", ".pages .numbers"),
    Foreign("an InDesign file", "export it as PDF or EPUB", ".idml .indd"),
    Foreign("a Kindle book", "convert it to EPUB", ".mobi .azw .azw3"),
    Foreign("a 7z or RAR archive", _UNPACK, start="7z\xbc\xaf'\x1c|Rar!\x1a\x07"),
]
_XML = Foreign("XML of an unknown kind", f"{_AS_TEXT}, or convert it to XLIFF or TMX")

_BY_ENDING = {ending: each for each in FOREIGN for ending in each.endings.split()}
_BY_ROOT = {root: each for each in FOREIGN for root in each.roots.split()}
_STARTS = re.compile("|".join(f"({each.start})" for each in FOREIGN))
_SURELY_XML = re.compile(
    r"<\?xml|<!DOCTYPE|<!--|<[^<>]*\sxmlns[:=]|<[^<>]*>\s*<([\w:.-]+)[^<>]*(?:/>|>(?s:.*)</\1>)"
)
"""A text may well begin with a word in angle brackets, and a word list with <s> and </s>."""
_IN_TEXT = "doc seg srcset refset tstset s unk a b i u em strong span font g ph x p"
"""What corpus tools wrap text in, and the tags with which a segment may begin."""


def by_ending(file: InputFile) -> Foreign | None:
    """Give the format that a file's ending names, if it is one that is not read."""
    return _BY_ENDING.get(split_ending(file.name)[1])


def by_content(file: InputFile) -> Foreign | None:
    """Give the format whose signature a file has, if it is one that is not read."""
    start, root = file.start(), root_of(file)
    if root in _BY_ROOT:
        return _BY_ROOT[root]
    if found := _STARTS.match(start):
        return FOREIGN[(found.lastindex or 1) - 1]
    if not root or (root in _IN_TEXT.split() and not start.startswith("<?xml")):
        return None
    return _XML if _SURELY_XML.match(start) or split_ending(file.name)[1] == ".xml" else None
