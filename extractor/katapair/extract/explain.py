"""Why a katakana word and a target score as they do."""

from dataclasses import dataclass, replace

import numpy as np
from rapidfuzz.distance import LCSseq

from katapair.corpus.article import Article
from katapair.errors import KatapairError
from katapair.extract.batch import count_batch, read_batch
from katapair.extract.methods import score_weighed
from katapair.extract.profile import profiler
from katapair.extract.scorer import shipped_scorer
from katapair.extract.settings import Settings
from katapair.extract.weighing import Weighing
from katapair.extract.wordpairs import WordPairs
from katapair.match.dice import best_candidate, best_dice, candidate_count
from katapair.match.lexicon import Gloss, shipped_lexicon
from katapair.models.joint import align_pairs, shipped_joint_model
from katapair.models.judge import probability
from katapair.text.kana import DOT, MAX_WORD, as_katakana, morae
from katapair.text.latin import encode, fold, is_latin, words_of


@dataclass(frozen=True)
class Explanation:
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
    evidence: dict[str, float]
    probability: float
    """From the two words alone."""


def line_up(katakana: str, target: str) -> list[tuple[str, str]]:
    """Each mora with its letters, by the joint model. Stray letters go to the mora before."""
    model, letters = shipped_joint_model(), fold(target)
    units = model.graphones.encode([katakana])
    starts = align_pairs(model, units, encode([letters])).starts
    cuts = [0, *starts[1:].tolist(), len(letters)]
    names = model.graphones.names
    return [(names[unit], letters[cuts[i] : cuts[i + 1]]) for i, unit in enumerate(units.items)]


def _term(target: str) -> str:
    return " ".join(words_of(target)).lower()


def explain_pair(katakana: str, target: str, settings: Settings) -> Explanation:
    word = (as_katakana(katakana) or "").replace(DOT, "")
    if not 0 < len(word) <= MAX_WORD:
        raise KatapairError(
            f"{katakana[:MAX_WORD]!r} is not a katakana word of up to {MAX_WORD} characters"
        )
    if not is_latin(target) or len(target) > 2 * MAX_WORD:
        raise KatapairError(f"{target[:MAX_WORD]!r} is not a word or short phrase in Latin script")
    letters, lattice = fold(target), settings.rules.lattice(word)
    best = best_candidate(lattice, letters)
    blocks = LCSseq.editops("".join(best), letters).as_matching_blocks()
    only = np.zeros(1, np.int64)
    evidence = WordPairs([word], [_term(target)], settings).evidence(only, only)
    own = settings.lexicon.glosses(word) if settings.lexicon else []
    return Explanation(
        katakana=word,
        target=target,
        morae=morae(word),
        rules=lattice,
        candidates=candidate_count(lattice),
        uncapped_candidates=candidate_count(replace(settings.rules, cap=None).lattice(word)),
        best_candidate=best,
        lcs="".join(letters[block.b : block.b + block.size] for block in blocks),
        dice=best_dice(lattice, letters),
        alignment=line_up(word, target),
        glosses=own + sorted(shipped_lexicon(settings.lang).glosses(word), key=lambda g: -g.weight),
        sources=[text for text, _ in profiler(settings.lang, settings.lexicon)(word).sources],
        evidence={name: float(column[0]) for name, column in evidence.items()},
        probability=float(probability(shipped_scorer().words.odds(evidence))[0]),
    )


def explain_in_corpus(
    explained: Explanation, articles: list[Article], settings: Settings
) -> dict[str, tuple[float, dict[str, float]]]:
    """The score and all the evidence in each article where the pair is a candidate."""
    batch = read_batch(articles, settings)
    weighing, scorer = Weighing(batch, count_batch(batch), settings), shipped_scorer()
    scored = score_weighed(weighing, scorer)
    evidence = weighing.shortlist(scorer.words.odds(weighing.word_evidence)).evidence
    ours, theirs, found = batch.katakana.mentions, batch.terms.mentions, {}
    for row, (use, term) in enumerate(zip(*scored.candidates, strict=True)):
        same_word = batch.katakana.words[ours.word[use]] == explained.katakana
        if same_word and batch.terms.folded[theirs.word[term]] == fold(explained.target):
            values = {name: float(column[row]) for name, column in evidence.items()}
            found[batch.docs[ours.article[use]]] = float(scored.scores[row]), values
    return found
