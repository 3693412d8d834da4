import re
import unicodedata

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from katapair.text import japanese, target
from katapair.text.language import language
from katapair.text.latin import fold
from katapair.text.joined import JoinedTexts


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
        ("cœur", ["coeur"]),
        ("Jean-Luc", ["Jean", "Luc"]),
        ("O'Brien", ["O'Brien"]),
    ],
)
def test_target_words(text, expected):
    assert words(text) == expected


@given(st.lists(st.sampled_from(["l", "D", "qu", "s", "o", "été"]), min_size=1, max_size=3))
@pytest.mark.parametrize("lang", ["fr", "en"])
def test_the_quick_cut_agrees_with_spacy(lang, parts):
    stretch, tongue = "’".join(parts), language(lang)
    expected = [(token.idx, token.text) for token in target._tokenizer(tongue)(stretch)]
    assert target._parts(stretch, tongue) == expected


def test_long_text_and_long_punctuation_lose_nothing():
    assert words("un " * 400_000 + "!?" * 100_000 + "hôtel")[-2:] == ["un", "hôtel"]


@given(st.text(st.sampled_from("alé'’ -.\n\0\u00a0\u0301œ1日😀")))
def test_offsets_point_at_the_words(text):
    tokens = target.tokenize(JoinedTexts.of([text]), language("fr"))
    spans = zip(tokens.start, tokens.end, strict=True)
    assert [fold(text[a:b]) for a, b in spans] == [fold(tokens.forms[f]) for f in tokens.form]


@given(st.text(st.sampled_from("ab é\n日😀")))
def test_chunks_agree_with_a_plain_split(text):
    starts, numbers, chunks = JoinedTexts.of([text]).chunks(np.isin(np.arange(34), (10, 32)))
    assert chunks == list(dict.fromkeys(text.split()))
    found = [(start, chunks[number]) for start, number in zip(starts, numbers, strict=True)]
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


@given(st.text(st.sampled_from("abAB12 .のＡ１")))
def test_literals_agree_with_a_regular_expression(text):
    plain = unicodedata.normalize("NFKC", text).lower()
    expected = list(re.finditer("[0-9]+|[a-z]{2,}", plain))
    literals = JoinedTexts.of([text]).literals().tolist()
    assert [(start, end) for start, end, _ in literals] == [match.span() for match in expected]
    digests = {(match[0], row[2]) for match, row in zip(expected, literals, strict=True)}
    assert len(digests) == len({text for text, _ in digests}) == len({key for _, key in digests})
