"""The message catalogues of apps."""

import json
import plistlib

import pytest

from katapair import InputError, read_corpus
from katapair.corpus.input import InputFile
from katapair.corpus.units import language_units
from samples import ROWS, corpora
from support import write


def units(tmp_path, name, content):
    found = language_units(InputFile.open(write(tmp_path / name, content)))
    return [{code: " ".join(texts[0].split()) for code, texts in u.texts.items()} for u in found]


def own(tmp_path, name, content):
    return [text for unit in units(tmp_path, name, content) for text in unit.values()]


def test_android_escapes_variables_and_references(tmp_path):
    text = r"""<?xml version="1.0"?><!-- <string name="old">vieux</string> --><resources>
        <string name="a">"L\'h\u00f4<b>tel</b>\nde <xliff:g id="n">Bob</xliff:g> \"X\""</string>
        <string name="b" translatable="false">API</string><string name="c">@string/a</string>
        <plurals name="d"><item quantity="one">un</item><item quantity="other">des</item></plurals>
        <string-array name="e"><item><![CDATA[A & B]]></item></string-array>
        <color name="f">white</color></resources>"""
    assert own(tmp_path, "a.xml", text) == ['L\'hôtel de "X"', "un", "des", "A & B"]


def test_apple_strings_in_each_form(tmp_path):
    text = r"""// "x" = "y";
        "a" = "old"; /* "b" = "c"; */ bare = "H\U00f4tel \UD83D\UDE00";
        "a" /* why */ = "Voir \"http://x\"\n%#@files@ici";"""
    expected = ['Voir "http://x" ici', "Hôtel 😀"]
    assert own(tmp_path, "a.strings", text.encode("utf-16")) == expected
    rules = {"k": {"files": {"NSStringFormatValueTypeKey": "d", "other": "des hôtels"}}}
    for form in (plistlib.FMT_XML, plistlib.FMT_BINARY):
        assert own(tmp_path, "a.stringsdict", plistlib.dumps(rules, fmt=form)) == ["des hôtels"]
    with pytest.raises(InputError, match=r"a\.strings, line 2: not an entry"):
        own(tmp_path, "a.strings", '"a" = "b";\n"c" = "d"\n"e" = "f";')


def test_xcode_plurals_meet_and_keys_are_the_source(tmp_path):
    def unit(value, state="translated"):
        return {"stringUnit": {"state": state, "value": value}}

    plural = {"variations": {"plural": {"one": unit("hôtel"), "other": unit("hôtels")}}}
    strings = {
        "Hotels": {"localizations": {"ja": unit("ホテル"), "fr-CA": plural}},
        "Bus": {"localizations": {"ja": unit("タクシー", "needs_review")}},
        "ID": {"shouldTranslate": False},
    }
    text = json.dumps({"sourceLanguage": "en", "strings": strings})
    assert units(tmp_path, "a.xcstrings", text) == [
        {"en": "Hotels", "ja": "ホテル", "fr": "hôtels"},
        {"fr": "hôtel"},
        {"en": "Bus"},
    ]


def qt(language, *contexts):
    return f'<!DOCTYPE TS><TS language="{language}">{"".join(contexts)}</TS>'


def message(context, answer, state=""):
    body = f"<source>&amp;Open %1</source><translation {state}>{answer}</translation>"
    return f"<context><name>{context}</name><message>{body}</message></context>"


def test_qt_messages_are_joined_within_their_context(tmp_path):
    rich = "&lt;html>&lt;style>p { color: red }&lt;/style>&lt;p>Déplier&lt;/p>"
    ja = message("A", "<numerusform>ひらく(&amp;O)</numerusform>"), message("B", "ひろげる")
    ja += message("C", "あける"), message("D", "とく")
    fr = message("B", rich), message("A", "Ou&amp;vrir %n"), message("C", "x", 'type="unfinished"')
    fr += (message("D", "y", 'type="vanished"'),)
    paths = write(tmp_path / "a.ts", qt("ja_JP", *ja)), write(tmp_path / "b.ts", qt("fr", *fr))
    (article,) = read_corpus(*paths, lang="fr")
    assert (article.ja, article.target) == ("ひらく\nひろげる", "Ouvrir\nDéplier")
    assert next(iter(read_corpus(paths[0], lang="en"))).target.startswith("Open\n")


def test_yaml_keeps_words_and_expands_no_alias(tmp_path):
    text = "fr-FR:\n  no: Non\n  a: &a\n  - >\n   deux\n   lignes\n  b: [*a, 3, true]\n  c: :day"
    assert units(tmp_path, "a.yml", text) == [{"fr": "Non"}, {"fr": "deux lignes"}]
    assert units(tmp_path, "a.yml", "ja: {a: バス}\nfr: {a: bus}") == [{"ja": "バス", "fr": "bus"}]
    with pytest.raises(InputError, match="nested too deep"):
        units(tmp_path, "a.yml", "- " * 300)


def test_messages_in_a_list_are_joined_by_their_ids(tmp_path):
    ja = write(tmp_path / "ja.yaml", "- {id: a, translation: バス}\n- {id: b, translation: パン}")
    fr = write(tmp_path / "fr.yaml", "- {id: b, translation: pain}\n- {id: a, translation: bus}")
    assert [(a.ja, a.target) for a in read_corpus(ja, fr, lang="fr")] == [
        ("バス\nパン", "bus\npain")
    ]


@pytest.mark.parametrize(
    ("ending", "ja", "fr", "lang"),
    [
        ("xml", "res/values-ja/strings", "res/values-fr-rCA/strings", "fr"),
        ("xml", "res/values-ja/strings", "res/values/strings", "en"),
        ("strings", "ja.lproj/Localizable", "fr.lproj/Localizable", "fr"),
        ("ts", "app_ja", "app_fr_FR", "fr"),
        ("yml", "locales/ja", "locales/fr", "fr"),
    ],
)
@pytest.mark.parametrize("window", [None, 5])
def test_the_folder_of_an_app(tmp_path, ending, ja, fr, lang, window):
    for name, text in zip((ja, fr), corpora()[f"two {ending}"].values(), strict=True):
        write(tmp_path / f"{name}.{ending}", text)
    write(tmp_path / "ja" / "layout.xml", '<View xmlns:android="urn:a"/>')
    write(tmp_path / "ja" / "index.ts", "export default {}")
    (article,) = read_corpus(tmp_path, lang=lang, window=window)
    assert article.target.split("\n") == [row[1] for row in ROWS]


def test_the_settings_of_a_site_are_no_catalogue(tmp_path):
    for code, text in zip(("ja", "fr"), ROWS[0], strict=True):
        write(tmp_path / code / "index.md", text)
        write(tmp_path / code / "mkdocs.yml", "theme: material")
    assert [article.doc for article in read_corpus(tmp_path, lang="fr")] == ["index"]
