"""How marked-up documents become paragraphs."""

import pickle

import pytest

from katapair import Article
from katapair.corpus.formats import format_of, read_document
from katapair.corpus.input import InputFile
from samples import odt, pptx


def read(text, name):
    file = InputFile.of_text(text, name)
    return read_document(file, format_of(file))


def read_bytes(data, name):
    file = InputFile(name, data, iter(()))
    return read_document(file, format_of(file))


def code_in(prose):
    return [prose[start:end] for start, end in prose.code]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.html", "<p>Lancez <code> ls <b>-l</b>\n</code> puis <tt><code>cd</code></tt>.</p>"),
        ("a.md", "Lancez `ls -l` puis `cd`.\n\n    rm x\n"),
        ("a.rst", "Lancez ``ls -l`` puis ``cd``.\n\n::\n\n    rm x\n"),
    ],
)
def test_inline_code_stays_in_its_sentence(name, text):
    article = pickle.loads(pickle.dumps(Article("a", "語", read(text, name))))
    assert article.target == "Lancez ls -l puis cd." and type(article.target) is str
    assert (article.ja_code, article.target_code) == ((), ((7, 12), (18, 20)))


def test_preformatted_text_is_code_unless_it_is_the_whole_page():
    block = "<pre>$ make <b>all</b>\n\n  $ make install</pre>"
    assert code_in(read(f"<p>Tapez ceci.{block}", "a.html")) == ["$ make all", "$ make install"]
    assert code_in(read(block, "a.html")) == []


def srt(*cues):
    times = (f"00:00:{n:02},000 --> 00:00:{n:02},900" for n in range(len(cues)))
    return "".join(f"1\n{time}\n{cue}\n\n" for time, cue in zip(times, cues, strict=True))


@pytest.mark.parametrize(
    ("cues", "expected"),
    [
        (["un", "un\ndeux", "deux", "deux\ntrois", "trois"], "un\ndeux\ntrois"),
        (["a\nb\nc", "b\nc\nd", "c\nd\ne"], "a b c\nd\ne"),
        (
            ["je", "je pars", "je pars\nce", "je pars\nce soir", "ce soir\ntard"],
            "je pars\nce soir\ntard",
        ),
        (["Non.", "Non.", "Si.", "Bon.", "Bon. Viens.", "Où ?", "Là.", "Oui."], None),
        (
            ["朝は駅前のレスト\nランで", "ジョン\nパンは？"],
            "朝は駅前のレストランで\nジョン パンは？",
        ),
    ],
)
def test_each_line_of_subtitles_is_read_once(cues, expected):
    assert read(srt(*cues), "a.srt") == (expected or "\n".join(cues))


def test_subtitles_neither_warn_nor_touch_the_filters(monkeypatch, recwarn):
    monkeypatch.setattr("warnings.catch_warnings", None)
    text = "[Events]\nDialogue: x,0:00:01.00,0:00:02.00,A,,y,0,0,,Oui, {\\i1}toi"
    said = read(text, "a.ass")
    monkeypatch.undo()
    assert (said, list(recwarn)) == ("Oui, toi", [])


def test_ttml_without_ruby_or_metadata():
    text = """<tt:tt><head><style xml:id="r" tts:ruby="text"/></head><body>
        <tt:p><metadata>x</metadata><span>東京</span><span style="a r">とうきょう</span>へ</tt:p>
        <tt:p>Il
           part<br/>ce <span>soir</span><span tts:ruby="text">y</span>.</tt:p></body></tt:tt>"""
    assert read(text, "a.xml") == "東京へ\nIl part ce soir."


def test_opendocument_puts_notes_after_their_sentence():
    body = """<text:tracked-changes><text:p>effacé</text:p></text:tracked-changes>
        <text:h>Un<text:s/><text:ruby><text:ruby-base>mot</text:ruby-base><text:ruby-text>lu
        </text:ruby-text></text:ruby></text:h><text:p>Il<text:note><text:note-citation>1
        </text:note-citation><text:note-body><text:p>Note.</text:p></text:note-body></text:note>
        pl<text:span>eut</text:span><office:annotation><text:p>avis</text:p></office:annotation>.
        </text:p>"""
    assert read_bytes(odt(body), "a.odt") == "Un mot\nIl pleut.\nNote."


def test_slides_come_with_their_notes_and_without_footers():
    footer = '<sp><nvSpPr><nvPr><ph type="ftr"/></nvPr></nvSpPr><p><t>pied</t></p></sp>'
    slides = ["<p><t>U</t><t>n</t><br/><t>deux</t></p>", f"<p><t>Trois</t></p>{footer}"]
    notes = "<p><t>Note</t><fld><t>2</t></fld></p>"
    assert read_bytes(pptx(slides, notes), "a.pptx") == "Un\ndeux\nTrois\nNote"
