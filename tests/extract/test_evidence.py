"""Each source of evidence on a small article, where the right values can be seen."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from katapair import Article, InputError, extract_pairs
from katapair.extract import evidence
from katapair.extract.batch.reading import count_batch, read_batch
from katapair.extract.batch.tables import Mentions, Side, group_mentions
from katapair.extract.candidates import Candidates
from katapair.extract.context import build_context
from katapair.extract.evidence.neighbours import smallest_gaps
from katapair.extract.method import find, fitting
from katapair.extract.method.stages import feature_names, gather, shipped_networks
from katapair.extract.settings import make_settings
from katapair.models import training
from support import ints, sample_articles

SETTINGS = make_settings("fr")
NAMES = Article("names", "気仙沼に着いた。", "Il arrive à Kesennuma.")


def features(ja, target, *pairs, others=()):
    """The features of the first of some (katakana, term, log odds), in the first article."""
    batch = read_batch([Article("a", ja, target), *others], SETTINGS)
    context = build_context(batch, count_batch(batch), SETTINGS)
    sides = (
        (batch.ja, batch.ja.words.texts),
        (batch.target, batch.target.terms.texts),
    )
    uses = [
        ints(side.uses.word.tolist().index(texts.index(pair[n])) for pair in pairs)
        for n, (side, texts) in enumerate(sides)
    ]
    candidates = replace(
        Candidates.of(batch, *uses, uses[0]), log_odds=np.array([p[2] for p in pairs], float)
    )
    found = gather("article", context, gather("words", context, candidates)).features
    return {name: column[0] for name, column in found.items()}


def of_words(katakana, term):
    return features(f"{katakana}だ。", f"Voici {term}.", (katakana, term.lower(), 0))


def test_channel():
    assert (
        of_words("グラフ", "graphe")["channel.odds"]
        > 3
        > -3
        > of_words("グラフ", "maison")["channel.odds"]
    )


def test_cognates():
    near, far = of_words("ドイツ", "allemande"), of_words("ドイツ", "voiture")
    assert near["cognates.gloss_dice"] > 0.8 > far["cognates.gloss_dice"]


def test_lexicon():
    assert of_words("ドイツ", "Allemagne")["lexicon.meaning"] > 0.8
    other = of_words("レキシントン", "Livingston")
    assert [other[f"lexicon.{n}"] for n in ("listed", "name_elsewhere", "term_elsewhere")] == [
        0,
        1,
        1,
    ]


def test_word():
    assert of_words("ロンドン", "vitesse")["word.name_for_common"] == 1
    assert of_words("ロンドン", "Londres")["word.name_for_common"] == 0


def test_cooccurrence():
    def dice(word):
        others = [Article(str(n), "ズワンゴだ。", f"Une {word} ici.") for n in range(3)]
        found = features(
            "ズワンゴだ。", "Une brouette.", ("ズワンゴ", "brouette", 0), others=others
        )
        return found["cooccurrence.article_dice"]

    assert (dice("brouette"), dice("maison")) == (0.75, 0)


@given(*[st.sets(st.integers(0, 7), min_size=1)] * 2)
def test_position_agrees_with_comparing_all_sentences(ja, target):
    lines = (
        "\n".join(yes if n in places else no for n in range(8))
        for places, yes, no in (
            (ja, "ホテルだ。", "今日は雨。"),
            (target, "Un hôtel ici.", "Il pleut ici."),
        )
    )
    found = features(*lines, ("ホテル", "hôtel", 0))
    distances = [min(abs(a - b) for b in target) for a in ja]
    assert found["position.distance"] == pytest.approx(np.log1p(min(distances)))
    assert found["position.mean_distance"] == pytest.approx(np.log1p(distances).mean())
    assert found["position.ja_share"] == pytest.approx(distances.count(0) / len(ja))


def test_usage():
    found = features("ホテルとホテルチェーンだ。", "Un mot de passe, un Mot.", ("ホテル", "mot", 0))
    assert [found[f"usage.{name}"] for name in ("whole", "capital", "in_phrase")] == [0.5] * 3


def test_rivals():
    pairs = ("ホテル", "motel", 1), ("ホテル", "hôtel", 5), ("モーテル", "motel", 3)
    found = features("ホテルとモーテルだ。", "Un hôtel, un motel.", *pairs)
    assert [found[f"rivals.{name}"] for name in ("other_term", "other_word", "behind")] == [5, 3, 4]
    pairs = ("ゴルフ", "golf", 1), ("バッグ", "sac", 2), ("ゴルフバッグ", "sac", 3)
    found = features("ゴルフバッグだ。", "Un sac de golf.", *pairs)
    assert (found["rivals.beside"], found["rivals.around"]) == (2, 3)


def test_neighbours():
    pairs = ("クロード", "claude", 0), ("モネ", "monet", 5)
    found = features("クロード・モネだ。", "Voici Claude Monet.", *pairs)
    assert (found["neighbours.partnered"], found["neighbours.gap"]) == (1, pytest.approx(np.log(2)))


@given(*[st.sets(st.integers(0, 9), min_size=1).map(sorted)] * 2)
def test_gaps_agree_with_comparing_all_mentions(first, second):
    start = ints([*(10 * p for p in first), *(10 * p + 5 for p in second)])
    word = ints([0] * len(first) + [1] * len(second))
    uses, use = group_mentions(0 * word, word)
    side = Side(None, None, Mentions(start, start + 3, 0 * word, use), uses)
    expected = min(60, *(abs(10 * a - 10 * b - 5) - 3 for a in first for b in second))
    assert smallest_gaps(side, ints([0]), ints([1]))[0] == expected


def test_partners():
    def found(odds):
        pairs = ("ホテル", "hôtel", 0), ("パリ", "paris", odds), ("スキー", "ski", odds)
        return features("ホテルとパリとスキーだ。", "Un hôtel à Paris, du ski.", *pairs)

    assert found(9)["partners.article"] > 0.8 > 0.4 > found(-9)["partners.article"]
    assert found(9)["partners.against_none"] > found(-9)["partners.against_none"] + 0.5


def test_sentences():
    ja, target = "フォントだ。\nフォントとホテルだ。", "Une police.\nUne fonte d'hôtel."
    pairs = ("フォント", "fonte", 1), ("フォント", "police", 5), ("ホテル", "hôtel", 5)
    found = features(ja, target, *pairs)
    assert (found["rivals.other_term"], found["sentences.other_term"]) == (5, -9)
    assert found["sentences.won_share"] == 0.5
    assert found["sentences.after"] == pytest.approx(np.log1p(len(" d'")))


@pytest.mark.parametrize("source", evidence.SOURCES, ids=lambda source: source.name)
def test_the_shipped_weights_use_every_source(source, monkeypatch):
    def scores():
        pairs = extract_pairs([*sample_articles(), NAMES], lang="fr", threshold=0, words="all")
        return [(pair.katakana, pair.target, pair.score) for pair in pairs]

    usual = scores()
    monkeypatch.setattr(
        source, "measure", lambda _, c: dict.fromkeys(source.features, np.zeros(len(c)))
    )
    assert scores() != usual


class Length:
    """The example of CONTRIBUTING.md."""

    name = "length"
    stage = "words"
    needs = ()
    features = {"even": "the term has an even number of letters"}

    def measure(self, context, candidates):
        return {"even": context.batch.target.terms.letters.sizes[candidates.term] % 2 == 0}


def test_a_source_is_shown_only_the_features_that_it_declares(monkeypatch):
    usage = next(source for source in evidence.SOURCES if source.name == "usage")
    monkeypatch.setattr(usage, "needs", ("lexicon.as_word",))
    with pytest.raises(KeyError, match=r"lexicon\.best"):
        of_words("ホテル", "hôtel")


def test_a_new_source_is_never_ignored_and_is_learned(monkeypatch):
    monkeypatch.setattr(evidence, "SOURCES", [*evidence.SOURCES, Length()])
    with pytest.raises(InputError, match=r"weights\.npz: .*\(length\.even\); refit with `bin/"):
        shipped_networks.__wrapped__()

    def label(doc, word, term):
        return fitting.BY_SOUND if sum(map(str.isalpha, term)) % 2 == 0 else fitting.WRONG

    monkeypatch.setattr(training, "_STEPS", 300)
    examples = fitting.examples_of([sample_articles()], replace(SETTINGS, words="all"), label)
    fitted, _ = fitting.fit_stages(list(examples))
    assert {*fitted.rivals.names, *fitted.others.rivals.names} == set(feature_names("rivals"))
    monkeypatch.setattr(find, "shipped_networks", lambda: fitted)
    targets = [pair.target for pair in extract_pairs(sample_articles(), lang="fr")]
    assert len(targets) > 20 and all(sum(map(str.isalpha, text)) % 2 == 0 for text in targets)
