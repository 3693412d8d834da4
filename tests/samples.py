"""One small valid input of every format, all of which say the same."""

import gzip
import io
import json
import tarfile
import zipfile
from functools import cache

from support import ROOT

ROWS = [
    ("パリのホテルに泊まった。", "Il a dormi dans un hôtel à Paris."),
    ("ピアノとギターを弾く。", "Elle joue du piano et de la guitare."),
]
PAIRS = {("パリ", "Paris"), ("ホテル", "hôtel"), ("ピアノ", "piano"), ("ギター", "guitare")}
TERMS = [("ホテル", "hôtel"), ("ピアノ", "piano"), ("ギター", "guitare")]


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(members):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, text in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(text.encode())
            archive.addfile(member, io.BytesIO(text.encode()))
    return gzip.compress(buffer.getvalue(), mtime=0)


def saved(save):
    save(buffer := io.BytesIO())
    return buffer.getvalue()


def docx(lines):
    import docx

    document = docx.Document()
    document.add_paragraph(lines[0])
    document.add_table(1, 1).cell(0, 0).text = lines[1]
    return saved(document.save)


def xlsx(**sheets):
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def parquet(records):
    import pyarrow
    import pyarrow.parquet

    return saved(lambda file: pyarrow.parquet.write_table(pyarrow.Table.from_pylist(records), file))


def epub(lines):
    items = "".join(
        f'<item id="c{n}" href="c%20{n}.xhtml" media-type="text/html"/>' for n in (1, 0)
    )
    spine = '<itemref idref="c0"/><itemref idref="c1"/>'
    pages = {
        f"b/c {n}.xhtml": f"<html><head><title/></head><p>{t}</p>" for n, t in enumerate(lines)
    }
    container = '<container><rootfiles><rootfile full-path="b/p.opf"/></rootfiles></container>'
    package = f"<package><manifest>{items}</manifest><spine>{spine}</spine></package>"
    return zipped({"META-INF/container.xml": container, "b/p.opf": package} | pages)


def odt(body, **more):
    spaces = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "text", "draw"))
    content = f"<office:c {spaces}><office:body><office:text>{body}</office:text></office:body>"
    return zipped({"mimetype": "", "content.xml": content + "</office:c>"} | more)


def pptx(slides, notes=""):
    """The slides' files are numbered against their order."""

    def links(*targets):
        rows = "".join(f'<R Id="r{n}" Type="x/{t}" Target="{p}"/>' for n, t, p in targets)
        return f"<Relationships>{rows}</Relationships>"

    numbers = range(len(slides), 0, -1)
    order = "".join(f'<sldId id="{n}" r:id="r{n}"/>' for n in numbers)
    parts = {
        "ppt/presentation.xml": f'<p xmlns:r="urn:r"><sldIdLst>{order}</sldIdLst></p>',
        "ppt/_rels/presentation.xml.rels": links(*((n, "slide", f"s/{n}.xml") for n in numbers)),
        "ppt/s/_rels/1.xml.rels": links((1, "notesSlide", "../notes.xml")),
        "ppt/notes.xml": f"<notes>{notes}</notes>",
    }
    pages = zip(numbers, slides, strict=True)
    return zipped(parts | {f"ppt/s/{n}.xml": f"<sld>{body}</sld>" for n, body in pages})


def mo(lines):
    import polib

    catalogue = polib.MOFile()
    catalogue.extend(polib.MOEntry(msgid=f"message {n}", msgstr=t) for n, t in enumerate(lines))
    return catalogue.to_binary()


def each(template, rows=ROWS):
    return "".join(template.format(*row, n=n) for n, row in enumerate(rows, 1))


def one_side(lines):
    """The files that hold one language."""
    rows = [[line] for line in lines]
    return {
        "txt": each("{}\n", rows),
        "html": f"<!doctype html><title>title</title>{each('<p>{}', rows)}",
        "md": "---\nlayout: page\n---\n" + each("## {} {{#anchor}}\n\n```\ncode\n```\n", rows),
        "mdx": "import A from 'a'\n\n"
        + each("<Tab id='tab'>\n\n    {} {{props.x}}\n\n</Tab>\n", rows),
        "rst": each(
            ".. _label:\n\n.. versionadded:: 1\n\n   {}\n\n.. code-block:: c\n\n   code\n\n", rows
        ),
        "docx": docx(lines),
        "epub": epub(lines),
        "srt": each(
            "{n}\n00:00:0{n},000 --> 00:00:0{n},500\n<font color='red'>{}</font>\n\n", rows
        ),
        "vtt": "WEBVTT\n\nNOTE remark\n\n"
        + each("cue\n00:0{n}.000 --> 00:0{n}.500 align:end\n<v Tom>{}\n\n", rows),
        "ass": "[Script Info]\nScriptType: v4.00+\n\n[V4+ Styles]\n\n[Events]\n"
        + each("Dialogue: 0,0:00:0{n}.00,0:00:0{n}.50,Default,Tom,0,0,0,,{{\\i1}}{}\n", rows),
        "po": 'msgid ""\nmsgstr ""\n\n' + each('msgid "message {n}"\nmsgstr "{}"\n\n', rows),
        "mo": mo(lines),
        "json": json.dumps(
            {"menu": dict(zip(["sidebar", "toolbar"], lines, strict=True))}, indent=1
        ),
        "odt": odt(each("<text:p>{}</text:p>", rows)),
        "pptx": pptx([f"<p><r><t>{line}</t></r></p>" for line in lines]),
        "ttml": "<tt><body>" + each('<p color="white">{}</p>', rows) + "</body></tt>",
        "xml": "<resources>" + each('<string name="key{n}">{}</string>', rows) + "</resources>",
        "strings": each('/* remark */\n"key {n}" = "{}";\n', rows),
        "ts": "<TS><context><name>Main</name>"
        + each("<message><source>key {n}</source><translation>{}</translation></message>", rows)
        + "</context></TS>",
        "yml": "# remark\nmenu:\n" + each("  key{n}: {}\n", rows),
        "properties": each("# remark\nkey{n} = {}\n", rows),
    }


@cache
def corpora():
    """The files of each corpus, by their names."""
    ja, fr = (one_side(side) for side in zip(*ROWS, strict=True))
    records = [{"translation": {"fr": b, "ja": a}} for a, b in ROWS]
    localized = {
        f"key {n}": {
            "localizations": {
                "ja": {"stringUnit": {"value": a}},
                "fr": {"stringUnit": {"value": b}},
            }
        }
        for n, (a, b) in enumerate(ROWS)
    }
    tree = {"b/ja/a.txt": ja["txt"], "b/fr/a.txt": fr["txt"]}
    units = each(
        '<tu><tuv xml:lang="ja"><seg>{}</seg></tuv><tuv xml:lang="fr"><seg>{}</seg></tuv></tu>\n'
    )
    both = {
        "c.tsv": each("0.{n}\tsite{n}.example\t{1}\t{0}\n"),
        "c.csv": "日本語;Français;備考\n" + each('{};"{}";"a remark,\non two lines"\n'),
        "c.jsonl": "".join(json.dumps(record) + "\n" for record in records),
        "c.json": json.dumps(records, indent=1),
        "c.parquet": parquet(records),
        "c.xlsx": xlsx(cover=[["A title"]], text=[("ja", "fr"), *ROWS]),
        "c.tmx": f"<tmx><body>\n{units}</body></tmx>",
        "c.xlf": '<xliff version="1.2"><file source-language="ja" target-language="fr-FR"><body>'
        + each(
            "<trans-unit id='{n}'><source>{}</source>"
            "<target><g id='1'>{}</g></target><note>x</note></trans-unit>"
        )
        + "</body></file></xliff>",
        "c.xliff": '<xliff version="2.0" srcLang="fr" trgLang="ja"><file id="f">'
        + each(
            "<unit id='{n}'><segment><source>{1}</source>"
            "<target><ph id='1'/>{0}</target></segment></unit>"
        )
        + "</file></xliff>",
        "c.xcstrings": json.dumps({"sourceLanguage": "en", "strings": localized}, indent=1),
        "c.zip": zipped(tree | {"__MACOSX/b/ja/._a.txt": "x"}),
        "c.tar.gz": tarred(tree),
    }
    return {f"two {e}": {f"a.ja.{e}": ja[e], f"a.fr.{e}": fr[e]} for e in ja} | {
        name: {name: content} for name, content in both.items()
    }


def pdf():
    return (ROOT / "tests/cases/formats/pdf-with-text-layer/leaflet.fr.pdf").read_bytes()


@cache
def glossaries():
    """Files that hold `TERMS`, some of them in English too."""
    term = '<langSec xml:lang="{}"><termSec><term>{}</term></termSec></langSec>'
    concept = term.format("en", "other") + term.format("ja", "{}") + term.format("fr", "{}")
    entry = "<entry><r_ele><reb>{}</reb></r_ele><sense><pos>&n;</pos><gloss>other</gloss>"
    return {
        "g.tsv": each("{1}\t{0}\tvoir le guide de style {n}\n", TERMS),
        "g.csv": "English,日本語,フランス語\n" + each("other{n},{},{}\n", TERMS),
        "g.xlsx": xlsx(
            terms=[("用語", "Français", "備考"), *((*term, "à revoir") for term in TERMS)]
        ),
        "g.tbx": f"<tbx>{each(f'<conceptEntry>{concept}</conceptEntry>', TERMS)}</tbx>",
        "g.xml": '<!DOCTYPE JMdict [<!ENTITY n "noun">]><JMdict>'
        + each(entry + '<gloss xml:lang="fre">{} (objet)</gloss></sense></entry>', TERMS)
        + "</JMdict>",
        "edict": each("漢字 [{}] /(n) (uk) {}/(P)/\n", TERMS),
    }
