import re
import unicodedata

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from katapair.text import japanese, target
from katapair.text.joined import JoinedTexts
from katapair.text.language import language
from katapair.text.latin import fold
from katapair.text.literals import find_literals


def words(text, lang="fr"):
    tokens = target.tokenize(JoinedTexts.of([text]), language(lang))
    return [tokens.forms[form] for form in tokens.form]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("l’Europe", ["l'", "Europe"]),
        ("d'Obama", ["d'", "Obama"]),
        ("Trump's", ["Trump"]),
        ("ordi\u00adnateur", ["ordinateur"]),
        ("«\u202fhôtel\u202f»", ["hôtel"]),
        (unicodedata.normalize("NFD", "hôtel"), ["hôtel"]),
        ("cœur", ["cœur"]),
        ("Jean-Luc", ["Jean", "Luc"]),
        ("O'Brien", ["O'Brien"]),
    ],
)
def test_target_words(text, expected):
    assert words(text) == expected


def test_long_text_and_long_punctuation_lose_nothing():
    assert words("un " * 400_000 + "!?" * 100_000 + "hôtel")[-2:] == ["un", "hôtel"]


@given(st.text(st.sampled_from("alé'’ -.\n\0\u00a0\u0301œ1日😀")))
def test_offsets_point_at_the_words(text):
    tokens = target.tokenize(JoinedTexts.of([text]), language("fr"))
    spans = zip(tokens.start, tokens.end, strict=True)
    assert [fold(text[a:b]) for a, b in spans] == [fold(tokens.forms[f]) for f in tokens.form]


@given(st.text(st.sampled_from("ab é\n日😀")))
@example(" ".join(map(str, [*range(70_000), 7])))  # more than the first hash table holds
def test_chunks_agree_with_a_plain_split(text):
    asked = []

    def split(chunks):
        asked.extend(chunks)
        return [[(0, len(chunk), chunk)] for chunk in chunks]

    tokens = JoinedTexts.of([text]).tokenize(np.isin(np.arange(34), (10, 32)), split)
    assert asked == list(dict.fromkeys(text.split()))
    found = [(start, tokens.forms[n]) for start, n in zip(tokens.start, tokens.form, strict=True)]
    assert found == [(match.start(), match[0]) for match in re.finditer(r"\S+", text)]


def test_blank_lines_are_no_sentences():
    assert JoinedTexts.of(["a\n \t\n\n\u3000\nb", ""]).line_starts().tolist() == [0, 8, 10]


def test_fold():
    assert [fold(word) for word in ("Œuvre", "Straße", "Saint-Exupéry")] == [
        "oeuvre",
        "strasse",
        "saintexupery",
    ]


@pytest.mark.parametrize("filler", ["\0", " " * 65_536, "あ" * 5000], ids=["nul", "spaces", "long"])
def test_the_tagger_reaches_the_end(filler):
    surfaces = [token.surface for token in japanese.tokenize(f"ホテル{filler}。テスト")]
    assert (surfaces[0], surfaces[-1]) == ("ホテル", "テスト")


def test_unidic_gives_sources_and_origins():
    (hotel,), (cat,) = japanese.analyze("ホテル"), japanese.analyze("ネコ")
    assert (hotel.source, hotel.is_native, cat.is_native) == ("hotel", False, True)


def test_literals_are_the_same_in_both_scripts():
    for text in ("ＮＡＳＡは１９６９年に3.5回と12,000回", "La Nasa: 1 969, 3,5 et 12.000."):
        tokens = find_literals(JoinedTexts.of([text]))
        forms = [tokens.forms[form] for form in tokens.form]
        assert [form for form in forms if form not in ("la", "et")] == [
            "nasa",
            "1969",
            "3.5",
            "12000",
        ]
