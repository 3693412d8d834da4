"""Reading a batch of articles into tables, and counting what occurs together in it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from katapair.arrays import Array, spread
from katapair.corpus.article import Article
from katapair.extract.batch.pieces import splitter
from katapair.extract.batch.profile import listed_phrases
from katapair.extract.batch.sentences import find_sentences
from katapair.extract.batch.terms import TargetSide, read_terms
from katapair.extract.batch.words import JapaneseSide, read_words
from katapair.extract.settings import Settings
from katapair.match.cooccurrence import Counts
from katapair.match.links import Links, Votes, link_sentences, literal_votes
from katapair.text.joined import JoinedTexts
from katapair.text.language import language
from katapair.text.target import tokenize

LINKS_FIT = 0.2
"""Articles whose links fit worse than this are taken not to follow each other."""


@dataclass(frozen=True)
class Batch:
    """Some articles, tokenised."""

    docs: list[str]
    ja: JapaneseSide
    target: TargetSide
    aligned: Array
    """For each article, whether its file aligned its sentences."""
    literal_votes: Votes
    links: Links
    """By lengths and literals alone."""


@dataclass(frozen=True)
class CorpusCounts:
    """What occurs together in articles, and in the sentences that answer each other."""

    articles: Counts
    sentences: Counts

    @classmethod
    def total(cls, parts: Callable[[], Iterable["CorpusCounts"]]) -> "CorpusCounts":
        """Add up the batches' counts, which `parts` gives afresh each time it is called."""
        articles = Counts.total(part.articles for part in parts())
        return cls(articles, Counts.total(part.sentences for part in parts()))

    def about(self, part: "CorpusCounts") -> "CorpusCounts":
        """Keep what bears on the words of one batch."""
        return CorpusCounts(
            self.articles.about(part.articles), self.sentences.about(part.sentences)
        )


def read_batch(articles: Sequence[Article], settings: Settings) -> Batch:
    """Find the sentences, katakana words and target terms of some articles."""
    ja = JoinedTexts.of([article.ja for article in articles])
    target = JoinedTexts.of([article.target for article in articles])
    sides, aligned = find_sentences(articles, ja, target)
    japanese = read_words(ja, sides[0], splitter(settings.method, settings.lexicon))
    phrases = None
    if settings.method == "auto":
        lexicons = settings.lang, settings.lexicon
        phrases = {
            stem for word in japanese.words.texts for stem in listed_phrases(word, *lexicons)
        }
    tokens = tokenize(target, lang := language(settings.lang))
    prose = tokens.only(~target.within([each.target_code for each in articles], tokens.start))
    terms = read_terms(target, prose, sides[1], lang, settings.pos_model, phrases)
    votes = literal_votes(ja, target, tokens, sides)
    links = link_sentences(sides[0], sides[1], votes, aligned)
    docs = [article.doc for article in articles]
    return Batch(docs, japanese, terms, aligned, votes, links)


def linked_groups(batch: Batch, links: Links) -> tuple[Array, Array]:
    """Number the groups of sentences that answer each other, in articles that follow each other.

    Returns the group of each Japanese and each target sentence, or -1.
    """
    sizes = (links.last - links.first + 1) * (links.fit > LINKS_FIT)[batch.ja.sentences.passage]
    of_target = np.full(len(batch.target.sentences.lengths) + 1, -1)
    of_target[spread(links.first, sizes)] = np.repeat(np.arange(len(sizes)), sizes)
    return np.where(sizes > 0, of_target[links.first], -1), of_target[:-1]


def count_batch(batch: Batch) -> CorpusCounts:
    """Count how often each katakana word meets each stem."""
    ja, terms, target = batch.ja, batch.target.terms, batch.target
    keys = batch.ja.words.keys, terms.keys
    content, stem = ~terms.is_stop[target.uses.word], terms.stem[target.uses.word]
    in_articles = (ja.uses.word, ja.uses.passage), (stem[content], target.uses.passage[content])

    ja_groups, target_groups = linked_groups(batch, batch.links)
    ja_group, target_group = (
        ja_groups[ja.mentions.sentence],
        target_groups[target.mentions.sentence],
    )
    left, right = ja_group >= 0, (target_group >= 0) & content[target.mentions.use]
    in_sentences = (
        (ja.uses.word[ja.mentions.use[left]], ja_group[left]),
        (stem[target.mentions.use[right]], target_group[right]),
    )
    return CorpusCounts(
        Counts.of(*keys, *in_articles, len(batch.docs)),
        Counts.of(*keys, *in_sentences, len(ja_groups)),
    )
