"""The steps of the method, each by itself, so that no refit of the networks can hide a break."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from katapair import Article
from katapair.extract.batch.reading import count_batch, linked_groups, read_batch
from katapair.extract.candidates import Candidates, Reason
from katapair.extract.context import build_context
from katapair.extract.meetings import find_meetings
from katapair.extract.method import fitting
from katapair.extract.method.find import final_scores, score_candidates
from katapair.extract.method.propose import propose
from katapair.extract.method.shortlist import link_by_anchors, shortlist
from katapair.extract.method.stages import gather, shipped_networks
from katapair.extract.settings import make_settings
from katapair.models import training
from support import ints, sample_articles

SETTINGS = make_settings("fr")


def context_of(*articles):
    batch = read_batch(articles, SETTINGS)
    return build_context(batch, count_batch(batch), SETTINGS)


def texts_of(context, candidates):
    words, terms = context.batch.ja.words.texts, context.batch.target.terms.texts
    return [(words[w], terms[t]) for w, t in zip(candidates.word, candidates.term, strict=True)]


def every_pair(batch):
    uses = product(enumerate(batch.ja.uses.passage), enumerate(batch.target.uses.passage))
    rows = ints((word, term, 0) for (word, own), (term, other) in uses if own == other)
    return Candidates.of(batch, *rows.reshape(-1, 3).T)


def with_evidence(context, log_odds):
    """The candidates that are given, with those log odds and all their features."""
    found = every_pair(context.batch)
    found = found.only(np.array([pair in log_odds for pair in texts_of(context, found)]))
    assert len(found) == len(log_odds)
    found = replace(
        found, log_odds=np.array([log_odds[p] for p in texts_of(context, found)], float)
    )
    return gather("article", context, gather("words", context, found))


def shortlisted(context, log_odds):
    """The proposals that stay when every pair has the same log odds."""
    proposed = propose(context, SETTINGS)
    pairs, pair = proposed.distinct_pairs()
    pairs = replace(gather("words", context, pairs), log_odds=np.full(len(pairs), log_odds))
    return texts_of(context, shortlist(context, proposed, pairs, pair))


def plain_meetings(batch, links, candidates):
    def mentions_by_group(side, groups, use):
        found = {}
        for mention in np.flatnonzero(side.mentions.use == use):
            found.setdefault(groups[side.mentions.sentence[mention]], []).append(mention)
        return found

    ja_groups, target_groups = linked_groups(batch, links)
    for row, (word, term) in enumerate(zip(candidates.word_use, candidates.term_use, strict=True)):
        of_term = mentions_by_group(batch.target, target_groups, term)
        for group, mentions in mentions_by_group(batch.ja, ja_groups, word).items():
            if group >= 0 and (answers := of_term.get(group)):
                for n, mention in enumerate(mentions):
                    yield row, mention, answers[min(n, len(answers) - 1)], n >= len(answers), group


words = st.lists(st.integers(0, 2), max_size=4)
beads = st.lists(st.tuples(words, words, st.sampled_from("=<>-")), min_size=1, max_size=4)


@given(st.lists(beads, min_size=1, max_size=2))
@example([[([0, 0, 0, 1], [0, 1, 0], "="), ([0], [0], "-"), ([0, 1], [1, 0], ">")]])
def test_meetings_agree_with_following_each_link(articles):
    """A bead has one sentence on each side, two on one side, or no target sentence."""
    texts, first, last, count = [], [], [], 0
    for number, own in enumerate(articles):
        ja, target = [], ["Voici une préface."]
        for left, right, shape in own:
            start = count + len(target)
            named = "".join(["ホテルと", "バスと", "スキーと"][n] for n in left)
            ja += [f"{named}雨だ。"] * (1 + (shape == ">"))
            named = "".join(["un hôtel, ", "un bus, ", "du ski, "][n] for n in right)
            target += [f"Il y a {named}de la pluie."] * {"<": 2, "-": 0}.get(shape, 1)
            first += [start] * (1 + (shape == ">"))
            last += [count + len(target) - 1] * (1 + (shape == ">"))
        texts.append(Article(str(number), "\n".join(ja), "\n".join(target)))
        count += len(target)
    batch = read_batch(texts, SETTINGS)
    links = batch.links._replace(first=ints(first), last=ints(last), fit=np.ones(len(texts)))
    candidates = every_pair(batch)
    found = zip(*find_meetings(batch, links, candidates), strict=True)
    assert sorted(found) == sorted(plain_meetings(batch, links, candidates))


PLACES = {"ロンドン": "Londres", "ベルリン": "Berlin", "マドリード": "Madrid", "シドニー": "Sydney"}
SHIFTED = Article(
    "a",
    "\n".join(f"彼は{name}に行った。" for name in PLACES) + "\n彼はその後で家に帰った。",
    "Il part en voyage.\n" + "\n".join(f"Il va à {name}." for name in PLACES.values()),
)
"""By their lengths the sentences answer in order, but the translation begins one later."""


@pytest.mark.parametrize(("log_odds", "expected"), [(9, [1, 2, 3, 4]), (-9, [0, 1, 2, 3])])
def test_only_likely_pairs_move_the_links(log_odds, expected):
    context = context_of(SHIFTED)
    pairs = with_evidence(context, {(ja, name.lower()): log_odds for ja, name in PLACES.items()})
    assert link_by_anchors(context, pairs).links.last[:4].tolist() == expected


def test_the_method_goes_on_with_the_moved_links():
    batch = read_batch([SHIFTED], SETTINGS)
    context, _ = score_candidates(batch, count_batch(batch), SETTINGS)
    assert context.links.last[:4].tolist() == [1, 2, 3, 4] != batch.links.last[:4].tolist()


def test_a_replaced_name_is_proposed_by_elimination_and_kept_while_it_is_free():
    ja = "昨日、ズワンゴが町に来た。\n今日は朝から雨が降っている。"
    context = context_of(Article("a", ja, "Hier, Philibert est venu.\nIl pleut chez Martin."))
    proposed = propose(context, SETTINGS)
    by_elimination = proposed.only(proposed.reason & Reason.ELIMINATION > 0)
    assert texts_of(context, by_elimination) == [("ズワンゴ", "philibert")]
    assert shortlisted(context, -20.0) == [("ズワンゴ", "philibert")]


def test_a_native_word_loses_its_look_alike_however_likely():
    context = context_of(Article("a", "そのホテルはダメだ。", "La dame est dans un hôtel."))
    assert ("ダメ", "dame") in texts_of(context, propose(context, SETTINGS))
    kept = shortlisted(context, 9.0)
    assert ("ホテル", "hôtel") in kept and ("ダメ", "dame") not in kept


def scored(word, **terms):
    """Each term's final score and preference, from its number of sentences and its log odds."""
    target = [f"Ouvrez le {term}." for term, (count, _) in terms.items() for _ in range(count)]
    context = context_of(Article.of_segments("a", [f"{word}を開く。"] * len(target), target))
    pairs = with_evidence(context, {(word, term): odds for term, (_, odds) in terms.items()})
    found = final_scores(context, pairs, shipped_networks())
    texts = [term for _, term in texts_of(context, pairs)]
    return (dict(zip(texts, column, strict=True)) for column in (found.scores, found.preference))


@pytest.mark.parametrize(("log_odds", "expected"), [(2, "fichier"), (0.5, "file")])
def test_habit_outweighs_a_better_score_but_only_for_a_likely_term(log_odds, expected):
    scores, preferences = scored("ファイル", fichier=(4, log_odds), file=(1, 4))
    assert scores["file"] > scores["fichier"]
    assert max(preferences, key=preferences.get) == expected


@pytest.mark.parametrize(
    ("stray", "usual_count", "stays"),
    [("system", 40, False), ("brouette", 40, False), ("brouette", 4, True)],
)
def test_a_rare_rendering_that_is_english_or_unlisted_is_lowered(stray, usual_count, stays):
    scores, _ = scored("システム", système=(usual_count, 9), **{stray: (1, 8)})
    assert scores["système"] > 0.99 and (scores[stray] > SETTINGS.threshold) == stays


def test_the_labels_of_held_out_words_teach_the_networks_nothing(monkeypatch):
    monkeypatch.setattr(training, "_STEPS", 5)

    def is_out(doc, word):
        return (len(doc) + len(word)) % 2 == 0

    def label(doc, word, term):
        return fitting.BY_SOUND if len(term) % 2 else fitting.WRONG

    def relabel(doc, word, term):
        return fitting.BY_MEANING if is_out(doc, word) else label(doc, word, term)

    def learned(examples, *held_out):
        networks, _ = fitting.fit_stages(examples, *held_out)
        own = networks.words, networks.article, networks.rivals, networks.sound
        return [network.first.tobytes() for network in (*own, *vars(networks.others).values())]

    corpus, settings = [sample_articles()], replace(SETTINGS, words="all")
    usual, other = (list(fitting.examples_of(corpus, settings, by)) for by in (label, relabel))
    assert learned(usual, is_out) == learned(other, is_out) != learned(other)
