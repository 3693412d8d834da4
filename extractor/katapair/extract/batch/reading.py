"""Reading a batch of articles into tables, and counting what occurs together in it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from katapair.arrays import Array, NumberPairs, bounds_of, distinct, spread
from katapair.corpus.article import Article
from katapair.extract.batch.compounds import compound_splitter
from katapair.extract.batch.passages import cut, cuts_at_anchors, cuts_at_links, long_passages
from katapair.extract.batch.pieces import splitter
from katapair.extract.batch.profile import listed_phrases, profiler
from katapair.extract.batch.sentences import find_sentences
from katapair.extract.batch.tables import Flags, PassageIds
from katapair.extract.batch.terms import TargetSide, read_terms
from katapair.extract.batch.words import JapaneseSide, read_words
from katapair.extract.settings import Settings
from katapair.match.cooccurrence import Counts
from katapair.match.foreign import Untranslated, find_untranslated
from katapair.match.links import (
    LINKS_FIT,
    Anchors,
    Links,
    Sentences,
    Votes,
    link_sentences,
    literal_votes,
    shared_literals,
)
from katapair.text.joined import JoinedTexts
from katapair.text.language import language
from katapair.text.target import tokenize


@dataclass(frozen=True)
class Batch:
    """Some articles, tokenised and cut into passages."""

    docs: list[str]
    ja: JapaneseSide
    target: TargetSide
    article: Array
    aligned: Flags
    """For each passage, its article, and whether that came with its sentences aligned."""
    untranslated: Array
    """The `Untranslated` of each target sentence."""
    ja_literals: Array
    """The keys of each string in Latin letters with each Japanese sentence that holds it."""
    literal_votes: Votes
    links: Links
    """By lengths and literals alone."""

    @property
    def passages(self) -> int:
        """How many there are."""
        return len(self.article)

    def doc_of(self, passage: PassageIds) -> list[str]:
        """Name the article of each of some passages."""
        return [self.docs[article] for article in self.article[passage].tolist()]


@dataclass(frozen=True)
class CorpusCounts:
    """What occurs together in passages, and in the sentences that answer each other."""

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


def _listed_anchors(ja: JapaneseSide, target: TargetSide, settings: Settings) -> Anchors:
    """Take each word of the long passages, with the stem of its best gloss, for an anchor."""
    is_long = long_passages((ja.sentences, target.sentences))
    profile, stems = profiler(settings.lang, settings.lexicon), target.terms.stems
    place = {stem: number for number, stem in enumerate(stems)}
    stem = np.full(len(ja.words.texts), -1)
    for word in distinct(ja.uses.word[is_long[ja.uses.passage]]).tolist():
        listed = (each for each in profile(ja.words.texts[word]).listings if each.stem in place)
        if best := max(listed, key=lambda each: each.weight, default=None):
            stem[word] = place[best.stem]
    anchors = []
    for side, of_word in ((ja, stem), (target, target.terms.stem)):
        kept = side.uses.mentions.take(
            np.flatnonzero(is_long[side.uses.passage] & (of_word[side.uses.word] >= 0))
        ).items
        anchors.append(
            NumberPairs.of(
                of_word[side.uses.word[side.mentions.use[kept]]], side.mentions.sentence[kept]
            )
        )
    return Anchors(*anchors)


def _in_passages(
    ja: JapaneseSide, target: TargetSide, literals: Anchors, aligned: Flags, settings: Settings
) -> list[Sentences]:
    """Cut the long articles, first at their anchors and then at their links."""
    sides = [ja.sentences, target.sentences]
    if (is_long := long_passages(sides)).any():
        literals = literals.within(is_long, sides)
        anchors = literals, _listed_anchors(ja, target, settings)
        own, other = cuts_at_anchors(anchors, sides)
        is_free = ~aligned[sides[0].passage[own]]
        sides = cut(sides, (own[is_free], other[is_free]))
    if (is_long := long_passages(sides)).any():
        # The short passages are not linked yet, which calling them aligned sees to.
        is_aligned = aligned[ja.sentences.passage[sides[0].of_passage[:-1]]] | ~is_long
        links = link_sentences(sides[0], sides[1], literal_votes(literals, sides), is_aligned)
        sides = cut(sides, cuts_at_links(links, sides))
    return sides


def read_batch(articles: Sequence[Article], settings: Settings) -> Batch:
    """Find the passages, sentences, Japanese words and target terms of some articles."""
    lang, is_auto = language(settings.lang), settings.method == "auto"
    texts = [
        JoinedTexts.of([getattr(each, side) for each in articles]) for side in ("ja", "target")
    ]
    sides, aligned = find_sentences(articles, *texts)
    nouns = compound_splitter(settings.lexicon) if settings.words == "all" else None
    ja = read_words(texts[0], sides[0], splitter(settings.method, settings.lexicon), nouns)

    tokens = tokenize(texts[1], lang)
    literals, of_form = shared_literals(texts[0], texts[1], tokens, sides)
    prose = tokens.only(~texts[1].within([each.target_code for each in articles], tokens.start))
    untranslated = find_untranslated(texts, [side.bounds for side in sides], prose, lang)
    prose = prose.only(untranslated[sides[1].at(prose.start)] == Untranslated.NO)
    lexicons = settings.lang, settings.lexicon
    phrases = (
        {s for word in ja.words.texts for s in listed_phrases(word, *lexicons)} if is_auto else None
    )
    target = read_terms(texts[1], prose, sides[1], lang, settings.pos_model, phrases, of_form)

    cut_sides = _in_passages(ja, target, literals, aligned, settings) if is_auto else sides
    article = sides[0].passage[cut_sides[0].of_passage[:-1]]
    votes = literal_votes(literals, cut_sides)
    return Batch(
        docs=[each.doc for each in articles],
        ja=ja.in_passages(cut_sides[0]),
        target=target.in_passages(cut_sides[1]),
        article=article,
        aligned=aligned[article],
        untranslated=untranslated,
        ja_literals=literals.ja.distinct().keys,
        literal_votes=votes,
        links=link_sentences(cut_sides[0], cut_sides[1], votes, aligned[article]),
    )


def linked_groups(batch: Batch, links: Links) -> tuple[Array, Array]:
    """Number the groups of sentences that answer each other, in passages that follow each other.

    Returns the group of each Japanese and each target sentence, or -1. What was left untranslated
    answers nothing.
    """
    translated = bounds_of(batch.untranslated == Untranslated.NO)
    is_answered = translated[links.last + 1] > translated[links.first]
    is_answered &= (links.fit > LINKS_FIT)[batch.ja.sentences.passage]
    sizes = (links.last - links.first + 1) * is_answered
    of_target = np.full(len(batch.untranslated) + 1, -1)
    of_target[spread(links.first, sizes)] = np.repeat(np.arange(len(sizes)), sizes)
    return np.where(sizes > 0, of_target[links.first], -1), of_target[:-1]


def count_batch(batch: Batch) -> CorpusCounts:
    """Count how often each word meets each stem."""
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
        Counts.of(*keys, *in_articles, batch.passages),
        Counts.of(*keys, *in_sentences, len(ja_groups)),
    )
