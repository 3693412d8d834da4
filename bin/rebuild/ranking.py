"""rules/ranking.npz: how the speller weighs its models, fitted on the labels. No words."""

import random
from collections import defaultdict
from collections.abc import Container
from functools import cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from katapair.arrays import Array
from katapair.corpus.tables import read_table
from katapair.models.classifier import Classifier
from katapair.models.records import pack
from katapair.models.store import save_arrays
from katapair.models.training import Recipe, train_classifier
from katapair.models.vocabulary import shipped_vocabulary
from katapair.shipped import shipped
from katapair.spell.listings import LISTING_COLUMNS, listings_of
from katapair.spell.model import load_model
from katapair.spell.phonetic import word_costs
from katapair.spell.probabilities import RankingWeights, cover_evidence, ranking_evidence, softmax
from katapair.spell.ranking import CandidateTable, Columns, Ranker
from katapair.spell.wordlist import WordSearch
from katapair.text.kana import DOT, as_katakana
from katapair.text.language import language
from katapair.text.latin import fold
from rebuild import sources
from rebuild.rankers import fit_ranker
from rebuild.weights import CORPORA, LABELS

_NATIVE_SHARE, _LOAN_SHARE = 0.08, 0.25
_MEMBERS = 5  # with fewer networks, the seed decides between names that are nearly tied


class Examples(NamedTuple):
    """Words with their candidates, and which of those are right."""

    words: list[str]
    found: CandidateTable
    right: Array
    is_name: Array
    for_names: Array
    """The words on which the ranking of names is fitted: those of the news and the dictionary.

    With the other texts' words too, it does worse on the news's full names in cross-validation.
    """


@cache
def _headwords() -> list[str]:
    return sorted({word for word, _ in sources.pairs("edict") if DOT not in word})


def _native_words(lang: str) -> list[str]:
    """EDICT's katakana headwords that correspond to no gloss."""
    sample = random.Random(0).sample(_headwords(), 3000)
    return [word for word in sample if listings_of(word, language(lang)).is_no_loan]


def _dictionary_loans(lang: str) -> dict[str, set[str]]:
    """Rare words and phrases, of which the news has few, with the spellings that are listed."""
    listed = {
        w: listings_of(w, language(lang)) for w in random.Random(1).sample(_headwords(), 20_000)
    }
    loan, name = map(LISTING_COLUMNS.index, ("loan", "listed_name"))
    return {
        word: {found.forms[key] for key, column, _ in found.weights if column <= name}
        for word, found in listed.items()
        if any(column == loan for _, column, _ in found.weights)
    }


def _accepted(word: str, targets: set[str]) -> set[str]:
    """The singular is right too, unless the katakana itself ends in a plural sound."""
    keys = set(map(fold, targets))
    if word.endswith(("ズ", "ス", "ツ")):
        return keys
    return keys | {key.removesuffix("s") for key in keys}


def _labelled(lang: str, news: bool) -> dict[str, set[str]]:
    """Give the words that the labels of the news, or of the other texts, pair by sound."""
    targets = defaultdict(set)
    for folder, code, _ in CORPORA.values():
        if code == lang and folder.startswith("news/") == news:
            path = LABELS / folder / f"gold-{lang}.tsv"
            for _, cells in read_table(path, ("katakana", "target")).rows:
                word = as_katakana(cells["katakana"]) or ""
                if cells["kind"] == "sound" and len(word) > 1 and DOT not in word:
                    targets[word].add(cells["target"])
    return targets


def examples_of(lang: str) -> Examples:
    """Spell the words that a language's labels pair by sound, and some from the dictionary."""
    news, others = _labelled(lang, news=True), _labelled(lang, news=False)
    targets = defaultdict(set)
    for word, spellings in (*news.items(), *others.items()):
        targets[word] |= spellings
    loans = (item for item in _dictionary_loans(lang).items() if item[0] not in targets)
    targets |= list(islice(loans, int(_LOAN_SHARE * len(targets))))
    words = [*targets, *_native_words(lang)[: int(_NATIVE_SHARE * len(targets))]]
    model, vocabulary, target_language = load_model(None), shipped_vocabulary(lang), language(lang)
    search = WordSearch(model.joint, vocabulary, word_costs(vocabulary, target_language, False))
    found = Ranker(model, target_language, search, False).candidates(words, 10)
    accepted = [_accepted(word, targets[word]) for word in words]
    right = [key in accepted[word] for key, word in zip(found.keys, found.owners, strict=True)]
    is_name = [all(target[0].isupper() for target in targets[word]) for word in words]
    for_names = [word in news or word not in others for word in words]
    return Examples(words, found, np.array(right), np.array(is_name), np.array(for_names))


def _stack(parts: list[tuple[Columns, Array]]) -> Columns:
    return {
        name: np.concatenate([part[name][rows] for part, rows in parts]) for name in parts[0][0]
    }


def fit_ranking(
    examples: list[Examples], held_out: Container[str] = (), units: int = 24
) -> RankingWeights:
    """Fit the ranking, and then the probability that any candidate is right."""
    usable = [np.array([word not in held_out for word in each.words]) for each in examples]
    covered = [np.bincount(each.found.owners, each.right) > 0 for each in examples]

    def fit(for_names: bool) -> Classifier:
        parts, rights, sizes = [], [], []
        for each, *masks in zip(examples, usable, covered, strict=True):
            found, kept = each.found, masks[0] & masks[1] & (each.for_names | (not for_names))
            for names in (False, True) if for_names else (False,):
                chosen = kept & (each.is_name | (not names))
                parts.append((ranking_evidence(found, names), chosen[found.owners]))
                rights.append(each.right[chosen[found.owners]])
                sizes.append(np.diff(found.of_word)[chosen])
        rows = _stack(parts), np.concatenate(rights), np.concatenate(sizes)
        return fit_ranker(*rows, units, _MEMBERS, 20.0)

    ranking = fit(for_names=False)
    shares = (
        softmax(ranking.odds(ranking_evidence(x.found, False)), x.found.of_word) for x in examples
    )
    word_features = [
        (cover_evidence(x.found, s), rows)
        for x, s, rows in zip(examples, shares, usable, strict=True)
    ]
    truth = np.concatenate([each[rows] for each, rows in zip(covered, usable, strict=True)])
    return RankingWeights(
        ranking,
        fit(for_names=True),
        train_classifier(_stack(word_features), truth, np.ones(len(truth)), Recipe(6, 2, 0.003)),
    )


def rebuild() -> None:
    """Fit on English and French together."""
    weights = fit_ranking([examples_of(lang) for lang in ("en", "fr")])
    save_arrays(shipped("ranking.npz"), pack(weights))
