"""rules/scorer.npz: the extractor's weights, fitted on labelled news. They hold no words."""

import random
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from katapair.arrays import Array
from katapair.corpus.article import Article
from katapair.corpus.source import read_corpus
from katapair.evaluate.gold import Gold, read_gold
from katapair.extract.batch import Batch, count_batch, read_batch
from katapair.extract.candidates import Candidates
from katapair.extract.methods import score_weighed
from katapair.extract.pair import Pair
from katapair.extract.results import results_of
from katapair.extract.scorer import Scorer
from katapair.extract.settings import Settings
from katapair.extract.weighing import Weighing
from katapair.extract.wordpairs import Evidence
from katapair.match.dice import DiceRules
from katapair.rules.table import shipped_rules
from katapair.shipped import shipped
from katapair.text.runs import find_runs
from rebuild.judges import fit_judge

LABELLED = ("fr", "en")
RIGHT, WRONG, NEITHER = 1, 0, -1
_DISGUISED_SHARE = 0.3
_MASK_KANA = "ガゲザズゼゾヌネノハヒヘホミムメモヤユヨワ"
Keep = Callable[[str], bool]


@dataclass
class Lesson:
    """One batch with the truth about each of its candidates."""

    name: str
    settings: Settings
    weighing: Weighing
    truth: Array
    kinds: Array
    story_group: Array
    """For each candidate, the loose segment that holds its story. Folds never split one."""


def _truth(
    batch: Batch, candidates: Candidates, gold: Gold, behind: Mapping[str, str]
) -> tuple[Array, Array]:
    ours, theirs = batch.katakana.mentions, batch.terms.mentions
    truth, kinds = [], []
    for use, term in zip(candidates.ours, theirs.word[candidates.theirs], strict=True):
        word = batch.katakana.words[ours.word[use]]
        pair = batch.docs[ours.article[use]], behind.get(word, word), batch.terms.texts[term]
        found = gold.judge(*pair)
        truth.append(WRONG if found is None else RIGHT if found else NEITHER)
        kinds.append("" if word in behind else gold.kind(*pair) or "")
    return np.array(truth), np.array(kinds)


def _roughened(article: Article, rng: random.Random) -> Article:
    """As a looser translation would be: sentences with no counterpart, and other line breaks."""

    def rough(text: str, filler: str, space: str) -> str:
        lines = [
            line + (space + filler * rng.randint(2, 12) if rng.random() < 0.2 else "")
            for line in text.split("\n")
        ]
        if len(lines) > 3 and rng.random() < 0.5:
            lines.insert(rng.randrange(len(lines)), lines.pop(rng.randrange(len(lines))))
        return "".join(line + rng.choice(["\n", space]) for line in lines)

    return Article(
        article.doc, rough(article.ja, "そのことは", ""), rough(article.target, "Q q q q q ", " ")
    )


def _disguised(articles: list[Article], rng: random.Random) -> tuple[list[Article], dict[str, str]]:
    """Some recurring words become nonsense, which only the corpus can explain.

    Also returns the word behind each disguise.
    """
    counts = Counter(run[0] for article in articles for run in find_runs(article.ja))
    masks = {
        word: "".join(rng.choices(_MASK_KANA, k=4))
        for word, count in counts.items()
        if count > 2 and rng.random() < _DISGUISED_SHARE
    }
    masked = [
        Article(a.doc, re.sub("[ァ-ヴー]+", lambda run: masks.get(run[0], run[0]), a.ja), a.target)
        for a in articles
    ]
    return masked, {mask: word for word, mask in masks.items()}


def lessons(news: Path) -> Iterator[Lesson]:
    """The whole corpus, as it is and disguised; loose segments; and roughened articles alone."""
    segments = [a.ja for a in read_corpus(news / "loose/ja", news / "loose/fr", lang="fr")]
    for lang in LABELLED:
        settings = Settings(lang, "auto", 0.0, DiceRules(shipped_rules(lang)))
        for name in ("articles", "loose"):
            gold = read_gold(news / name / f"gold-{lang}.tsv")
            articles = list(read_corpus(news / name / "ja", news / name / lang, lang=lang))
            group_of = {
                a.doc: next(i for i, text in enumerate(segments) if a.ja.split("\n")[0] in text)
                for a in articles
            }
            batches, behind = [(name, articles)], {}
            if name == "articles":
                rng = random.Random(0)
                batches += [("single", [_roughened(article, rng)]) for article in articles]
                masked, behind = _disguised(articles, rng)
                batches.append(("disguised", masked))
            for title, members in batches:
                batch = read_batch(members, settings)
                weighing = Weighing(batch, count_batch(batch), settings)
                groups = np.array([group_of[doc] for doc in batch.docs])
                article = batch.katakana.mentions.article[weighing.candidates.ours]
                truth = _truth(batch, weighing.candidates, gold, behind)
                yield Lesson(f"{title} {lang}", settings, weighing, *truth, groups[article])


def _stack(parts: Sequence[tuple[Evidence, Array]], keep: Keep) -> Evidence:
    names = filter(keep, parts[0][0])
    return {name: np.concatenate([part[name][rows] for part, rows in parts]) for name in names}


def fit_scorer(
    all_lessons: Sequence[Lesson], held_out: Sequence[int] = (), keep: Keep = bool
) -> Scorer:
    """`keep` chooses the columns of evidence by name."""

    def usable(lesson: Lesson) -> Array:
        return (lesson.truth != NEITHER) & ~np.isin(lesson.story_group, held_out)

    whole = [lesson for lesson in all_lessons if lesson.name.startswith("articles")]
    evidence = _stack([(x.weighing.word_evidence, x.weighing.pair[usable(x)]) for x in whole], keep)
    words = fit_judge(evidence, np.concatenate([x.truth[usable(x)] for x in whole]), 16, 3, 0.03)

    parts, truths, kinds = [], [], []
    for lesson in all_lessons:
        shortlist = lesson.weighing.shortlist(words.odds(lesson.weighing.word_evidence))
        rows = usable(lesson)[shortlist.kept]
        parts.append((shortlist.evidence, rows))
        truths.append(lesson.truth[shortlist.kept][rows])
        kinds.append(lesson.kinds[shortlist.kept][rows])
    evidence, kind = _stack(parts, keep), np.concatenate(kinds)
    context = fit_judge(evidence, np.concatenate(truths), 24, 5, 0.1)
    by_form = {
        n: c[kind != ""]
        for n, c in evidence.items()
        if n.startswith(("channel", "cognates", "dice"))
    }
    return Scorer(words, context, fit_judge(by_form, kind[kind != ""] != "meaning", 8, 1, 0.3))


def cross_validate(
    all_lessons: Sequence[Lesson], folds: int, keep: Keep = bool
) -> dict[str, list[Pair]]:
    """Every article's pairs, by weights that were fitted without it."""
    found: dict[str, list[Pair]] = {lesson.name: [] for lesson in all_lessons}
    groups = np.unique(np.concatenate([lesson.story_group for lesson in all_lessons]))
    for fold in range(folds):
        scorer = fit_scorer(all_lessons, groups[fold::folds], keep)
        for lesson in all_lessons:
            weighing = lesson.weighing
            unseen = weighing.candidates.ours[np.isin(lesson.story_group, groups[fold::folds])]
            if len(unseen):
                scored = score_weighed(weighing, scorer)
                results = results_of(weighing.batch, scored, lesson.settings)
                for article in np.unique(weighing.batch.katakana.mentions.article[unseen]):
                    found[lesson.name] += results[article].pairs
    return found


def rebuild(news: Path) -> None:
    fit_scorer(list(lessons(news))).save(shipped("scorer.npz"))
