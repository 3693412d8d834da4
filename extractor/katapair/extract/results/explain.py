"""Why a Japanese word and a target score as they do."""

from dataclasses import dataclass, replace

import numpy as np
from rapidfuzz.distance import LCSseq

from katapair.corpus.article import Article
from katapair.errors import KatapairError
from katapair.extract.batch.pieces import Cut, Piece
from katapair.extract.batch.reading import count_batch, read_batch
from katapair.extract.batch.terms import as_one_term
from katapair.extract.batch.words import read_words
from katapair.extract.candidates import Candidates
from katapair.extract.context import build_context
from katapair.extract.method.find import find_pairs
from katapair.extract.method.stages import gather, score, shipped_networks
from katapair.extract.settings import Settings
from katapair.match.dice import best_candidate, best_dice, candidate_count
from katapair.match.lexicon import Gloss
from katapair.models.classifier import probability
from katapair.models.joint import align_pairs, shipped_joint_model
from katapair.rules.entries import as_japanese
from katapair.text.kana import DOT, MAX_WORD, as_katakana, morae
from katapair.text.language import language
from katapair.text.latin import encode, fold, is_latin, words_of

Evidence = dict[str, float]
"""A candidate's features by their full names."""


@dataclass(frozen=True)
class Explanation:
    """What the rule table and the default method make of two words by themselves."""

    katakana: str
    target: str
    morae: tuple[str, ...]
    rules: list[tuple[str, ...]]
    candidates: int
    uncapped_candidates: int
    best_candidate: list[str]
    lcs: str
    dice: float
    alignment: list[tuple[str, str]]
    glosses: list[Gloss]
    sources: list[str]
    evidence: Evidence
    probability: float


def line_up(katakana: str, target: str) -> list[tuple[str, str]]:
    """Give each mora with its letters, by the joint model. Stray letters go to the mora before."""
    model, letters = shipped_joint_model(), fold(target)
    units = model.graphones.encode([katakana])
    starts = align_pairs(model, units, encode([letters])).starts
    cuts = [0, *starts[1:].tolist(), len(letters)]
    names = model.graphones.names
    return [(names[unit], letters[cuts[i] : cuts[i + 1]]) for i, unit in enumerate(units.items)]


def _evidence(candidates: Candidates, row: int) -> Evidence:
    return {name: float(column[row]) for name, column in candidates.features.items()}


def explain_pair(katakana: str, target: str, settings: Settings) -> Explanation:
    """Score two words by themselves."""
    word = (as_japanese(katakana) or "").replace(DOT, "")
    if not 0 < len(word) <= MAX_WORD:
        raise KatapairError(
            f"{katakana[:MAX_WORD]!r} is not a Japanese word of up to {MAX_WORD} characters"
        )
    if not is_latin(target) or len(target) > 2 * MAX_WORD:
        raise KatapairError(f"{target[:MAX_WORD]!r} is not a word or short phrase in Latin script")
    kana = word if as_katakana(word) else ""
    letters, lattice = fold(target), settings.rules.lattice(kana)
    best = best_candidate(lattice, letters)
    blocks = LCSseq.editops("".join(best), letters).as_matching_blocks()

    # An article of one word and one term, neither of which is cut.
    batch = read_batch([Article("", "ア", target)], settings)
    piece, text = Piece(word, 0, 1, int(Cut.WHOLE)), " ".join(words_of(target)).lower()
    batch = replace(
        batch,
        ja=read_words(batch.ja.texts, batch.ja.sentences, lambda run: [piece]),
        target=as_one_term(batch.target, text, language(settings.lang)),
    )
    context, only = build_context(batch, count_batch(batch), settings), np.zeros(1, np.int64)
    pair = gather("words", context, Candidates.of(batch, only, only, only))
    pair = score(shipped_networks(), "words", context, pair)
    profile, own = context.profiles[0], settings.lexicon.glosses(word) if settings.lexicon else []
    return Explanation(
        katakana=word,
        target=target,
        morae=morae(kana),
        rules=lattice,
        candidates=candidate_count(lattice),
        uncapped_candidates=candidate_count(replace(settings.rules, cap=None).lattice(kana)),
        best_candidate=best,
        lcs="".join(letters[block.b : block.b + block.size] for block in blocks),
        dice=best_dice(lattice, letters),
        alignment=line_up(kana, target) if kana else [],
        glosses=own + sorted(profile.entry.glosses, key=lambda gloss: -gloss.weight),
        sources=[spelling for spelling, _ in profile.spellings],
        evidence=_evidence(pair, 0),
        probability=float(probability(pair.log_odds)[0]),
    )


def explain_in_corpus(
    explained: Explanation, articles: list[Article], settings: Settings
) -> dict[str, tuple[float, Evidence]]:
    """Give the score and all the evidence in each article where the pair is a contender."""
    settings = settings if explained.morae else replace(settings, words="all")
    batch = read_batch(articles, settings)
    scored, found = find_pairs(batch, count_batch(batch), settings).scored, {}
    candidates = scored.candidates
    rows = np.stack(
        [batch.article[candidates.passage], candidates.word, candidates.term], axis=1
    ).tolist()
    for row, (article, word, term) in enumerate(rows):
        is_word = batch.ja.words.texts[word] == explained.katakana
        if is_word and batch.target.terms.folded[term] == fold(explained.target):
            found[batch.docs[article]] = float(scored.scores[row]), _evidence(candidates, row)
    return found
