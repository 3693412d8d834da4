"""A batch of articles as arrays: their katakana, target terms and sentences."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from katapair.arrays import Array, Numbering, Ragged, bounds_of, distinct, spread
from katapair.corpus.article import Article
from katapair.extract.mentions import Mentions
from katapair.extract.pieces import Splitter, is_one_word, splitter
from katapair.extract.profile import profiler
from katapair.extract.settings import Settings
from katapair.extract.terms import Terms, read_terms
from katapair.match import position
from katapair.match.cooccurrence import Counts, keys_of
from katapair.match.position import Sentences
from katapair.text.kana import MAX_WORD
from katapair.text.language import language
from katapair.text.runs import unwrapped_runs
from katapair.text.sheet import Sheet

_SENTENCE_LIKE_LINE = 400
_LINKS_FIT = 0.2
"""Articles whose links fit worse than this are taken not to follow each other."""


@dataclass(frozen=True)
class Katakana:
    """Every piece of every run is a mention, so mentions may overlap."""

    words: list[str]
    mentions: Mentions
    cut: Array
    of_run: Array
    """Bounds: the mentions of one run are numbered side by side."""
    overlong: Array
    """Where the runs begin that were too long to be words."""


@dataclass(frozen=True)
class Batch:
    docs: list[str]
    ja: Sheet
    target: Sheet
    ja_sentences: Sentences
    target_sentences: Sentences
    katakana: Katakana
    terms: Terms
    literal_keys: Array
    literal_votes: Array


@dataclass(frozen=True)
class CorpusCounts:
    articles: Counts
    sentences: Counts


def read_katakana(sheet: Sheet, split: Splitter) -> Katakana:
    spans = unwrapped_runs(sheet.text, is_one_word)
    runs: Numbering[str] = Numbering()
    run = runs.of(sheet.text[start:end] for start, end in spans)
    offset = np.array([start for start, _ in spans], np.int64)
    # Half-width kana take up to two characters each.
    too_long = np.array([len(text) > MAX_WORD * (1 + (max(text) > "ｦ")) for text in runs], bool)
    pieces = [[] if skip else split(text) for text, skip in zip(runs, too_long, strict=True)]
    words: Numbering[str] = Numbering()
    rows = [(words[piece.word], *piece[1:]) for found in pieces for piece in found]
    table = Ragged(np.array(rows, np.int64).reshape(-1, 4), bounds_of(list(map(len, pieces))))
    found = table.take(run)
    word, start, end, cut = found.items.T
    base = offset[found.owners]
    mentions = Mentions.of(sheet, word, base + start, base + end)
    return Katakana(list(words), mentions, cut.copy(), found.bounds, offset[too_long[run]])


def _sentences(ja: Sheet, target: Sheet) -> list[Sentences]:
    """Where both sides have as many lines, and they are short, the lines are the sentences."""
    lines = [sheet.line_starts() for sheet in (ja, target)]
    ours, theirs = (
        np.diff(np.searchsorted(s, t.bounds)) for s, t in zip(lines, (ja, target), strict=True)
    )
    by_line = (ours == theirs) & (np.diff(target.bounds) < _SENTENCE_LIKE_LINE * theirs)
    found = []
    for sheet, starts in zip((ja, target), lines, strict=True):
        inside = sheet.sentence_starts(np.flatnonzero(~by_line))
        bounds = distinct(np.concatenate([starts, inside, sheet.bounds[-1:]]))
        of_article = np.searchsorted(bounds, sheet.bounds)
        found.append(Sentences(bounds, of_article, sheet.weighed_lengths(bounds)))
    return found


def read_batch(articles: Sequence[Article], settings: Settings) -> Batch:
    ja = Sheet.of([article.ja for article in articles])
    target = Sheet.of([article.target for article in articles])
    sentences = _sentences(ja, target)
    katakana = read_katakana(ja, splitter(settings.method, settings.lexicon))
    phrases, votes = None, (np.zeros(0, np.int64), np.zeros(0))
    if settings.method == "auto":
        profiles = map(profiler(settings.lang, settings.lexicon), katakana.words)
        phrases = {item.stem for each in profiles for item in each.listings if " " in item.stem}
        votes = position.literal_votes(ja.literals(), target.literals(), *sentences)
    terms = read_terms(target, language(settings.lang), settings.pos_model, phrases)
    docs = [article.doc for article in articles]
    return Batch(docs, ja, target, sentences[0], sentences[1], katakana, terms, *votes)


def count_batch(batch: Batch) -> CorpusCounts:
    """Co-occurrence within articles, and within the sentences that answer each other."""
    ours, terms, theirs = batch.katakana.mentions, batch.terms, batch.terms.mentions
    keys = keys_of(batch.katakana.words), keys_of(terms.stems)
    content = ~terms.is_stop[theirs.word]
    stem = terms.stem[theirs.word]
    in_articles = (ours.word, ours.article), (stem[content], theirs.article[content])

    count = len(batch.ja_sentences.lengths)
    affinity = position.affinity_of(batch.literal_keys, batch.literal_votes, count)
    links = position.link_sentences(batch.ja_sentences, batch.target_sentences, affinity)
    in_order = np.repeat(links.fit > _LINKS_FIT, np.diff(batch.ja_sentences.of_article))
    sizes = (links.last - links.first + 1) * in_order
    answers = np.full(len(batch.target_sentences.lengths), -1)
    answers[spread(links.first, sizes)] = np.repeat(np.arange(count), sizes)
    our_context = np.where(sizes > 0, answers[np.minimum(links.first, len(answers) - 1)], -1)
    our_context = our_context[batch.ja_sentences.at(ours.start)]
    their_context = answers[batch.target_sentences.at(theirs.start)]
    left, right = our_context >= 0, (their_context >= 0) & content[theirs.use]
    in_sentences = (
        (ours.word[ours.use[left]], our_context[left]),
        (stem[theirs.use[right]], their_context[right]),
    )
    return CorpusCounts(
        Counts.of(*keys, *in_articles, len(batch.docs)), Counts.of(*keys, *in_sentences, count)
    )
