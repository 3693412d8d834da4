"""Gathering all the evidence for a batch's candidates.

The two words alone are weighed first. That prunes the candidates and gives the anchors by which
sentences are linked; the rest are then weighed in their article and in the corpus.
"""

from dataclasses import dataclass

import numpy as np

from katapair.arrays import Array
from katapair.extract.batch import Batch, CorpusCounts
from katapair.extract.candidates import Candidates, find_candidates
from katapair.extract.pieces import Cut
from katapair.extract.rivals import best_per_owner, rival_evidence
from katapair.extract.settings import Settings
from katapair.extract.wordpairs import Evidence, WordPairs
from katapair.match import position
from katapair.match.cooccurrence import keys_of
from katapair.models.judge import probability
from katapair.text.language import language

_HOPELESS_ODDS = -5.5
_TELLING_DICE = 0.15
_ANCHOR_ODDS = -1.0
_SENTENCE_OPENING = 2


@dataclass(frozen=True)
class Shortlist:
    candidates: Candidates
    evidence: Evidence
    links: position.Links
    kept: Array
    """Which of `Weighing.candidates` these are."""


class Weighing:
    def __init__(self, batch: Batch, counts: CorpusCounts, settings: Settings) -> None:
        self.batch, self._counts, self._lang = batch, counts, language(settings.lang)
        self._ours, self._theirs = batch.katakana.mentions, batch.terms.mentions
        self._pairs = WordPairs(batch.katakana.words, batch.terms.texts, settings)
        self.candidates = find_candidates(batch, self._pairs, counts)
        words, terms = (
            self._ours.word[self.candidates.ours],
            self._theirs.word[self.candidates.theirs],
        )
        keys, self.pair = np.unique(words << 32 | terms, return_inverse=True)
        self._words, self._terms = keys >> 32, keys & 0xFFFF_FFFF
        self.word_evidence = self._pairs.evidence(self._words, self._terms)
        """One row for each distinct pair of a word and a term."""
        self._our_sentences = self._ours.per_use(batch.ja_sentences.at(self._ours.start))
        sentence = batch.target_sentences.at(self._theirs.start)
        self._their_sentences = self._theirs.per_use(sentence)
        inside = self._theirs.start - batch.target_sentences.bounds[sentence] > _SENTENCE_OPENING
        self._named = self._theirs.share(batch.terms.capital & inside)

    def _cooccurrence(self) -> Evidence:
        terms = self.batch.terms
        words = keys_of(self.batch.katakana.words)[self._words]
        stems = keys_of(terms.stems)[terms.stem[self._terms]]
        in_articles = self._counts.articles.evidence("article", words, stems)
        return in_articles | self._counts.sentences.evidence("sentence", words, stems)

    def _look_alikes(self) -> Array:
        """Candidates that tie a native word to a term by sound alone.

        A name may read like a native word (ケン, Ken), so a name is let through if a dictionary
        lists it.
        """
        is_native = np.array([each.only_native for each in self._pairs.profiles], bool)
        evidence = self.word_evidence
        meanings = ("meaning", "bridged", "derived", "native", "user")
        is_meant = sum(evidence[f"lexicon.{name}"] for name in meanings) > 0
        by_sound = (evidence["channel.prefix_odds"] > 0) | (evidence["cognates.romaji_dice"] > 0.6)
        suspect = (is_native[self._words] & by_sound & ~is_meant)[self.pair]
        is_name = (self._named[self.candidates.theirs] > 0) & (evidence["word.name"] > 0)[self.pair]
        found: Array = suspect & ~is_name
        return found

    def _position(self, candidates: Candidates, odds: Array) -> tuple[Evidence, position.Links]:
        batch, ours, theirs = self.batch, self._our_sentences, self._their_sentences
        leaders = best_per_owner(candidates.ours, odds, len(self._ours.word))
        anchors = leaders[leaders >= 0]
        anchors = anchors[odds[anchors] > _ANCHOR_ODDS]
        claims = best_per_owner(candidates.theirs, odds, len(self._theirs.word))
        anchors = anchors[claims[candidates.theirs[anchors]] == anchors]
        keys, votes, vote = position.anchor_votes(
            ours.take(candidates.ours[anchors]),
            theirs.take(candidates.theirs[anchors]),
            probability(odds[anchors]),
        )
        affinity = position.affinity_of(
            np.concatenate([batch.literal_keys, keys]),
            np.concatenate([batch.literal_votes, votes]),
            len(batch.ja_sentences.lengths),
        )
        links = position.link_sentences(batch.ja_sentences, batch.target_sentences, affinity)
        own_votes = np.zeros(len(odds))
        own_votes[anchors] = vote
        pairs = np.stack(candidates, axis=1)
        evidence = position.position_evidence(ours, theirs, pairs, own_votes, links, affinity)
        article = self._ours.article[candidates.ours]
        evidence["position.fit"] = links.fit[article]
        evidence["position.agreement"] = links.agreement[article]
        return evidence, links

    def _usage(self, candidates: Candidates, pair: Array) -> Evidence:
        katakana, terms, ours, theirs = (
            self.batch.katakana,
            self.batch.terms,
            self._ours,
            self._theirs,
        )
        our_count, their_count = ours.counts[candidates.ours], theirs.counts[candidates.theirs]
        ratio = np.clip(np.log(our_count / their_count), -3, 3)
        sizes = np.bincount(theirs.article, minlength=len(self.batch.docs))
        capital = theirs.share(terms.capital)[candidates.theirs]
        named = 1.0 * (self._named[candidates.theirs] > 0)
        if self._lang.capitalizes_nouns:
            is_name = self.word_evidence["word.common"][pair] == 0
            capital, named = capital * is_name, named * is_name
        evidence = {
            f"usage.{cut.name}".lower(): ours.share(katakana.cut & cut > 0)[candidates.ours]
            for cut in Cut
        }
        return evidence | {
            "usage.count": np.log(np.minimum(our_count, 12)),
            "usage.term_count": np.log(np.minimum(their_count, 12)),
            "usage.count_ratio": ratio,
            "usage.count_gap": np.abs(ratio),
            "usage.capital": capital,
            "usage.named": named,
            "usage.terms": np.log(np.clip(sizes[ours.article[candidates.ours]], 50, 1500)),
        }

    def shortlist(self, word_odds: Array) -> Shortlist:
        """`word_odds` are the log odds of the rows of `word_evidence`."""
        together = self._cooccurrence()
        closest = np.maximum(*(together[f"cooccurrence.{n}_dice"] for n in ("article", "sentence")))
        hopeful = (word_odds > _HOPELESS_ODDS) | (closest > _TELLING_DICE)
        hopeful |= self.word_evidence["lexicon.listed"] > 0
        kept = hopeful[self.pair] & ~self._look_alikes()
        candidates, pair = self.candidates.only(kept), self.pair[kept]
        dice = np.zeros(len(hopeful))
        dice[hopeful] = self._pairs.dice(self._words[hopeful], self._terms[hopeful])
        per_pair = self.word_evidence | together | {"dice.score": dice}
        placed, links = self._position(candidates, word_odds[pair])
        evidence = {name: column[pair] for name, column in per_pair.items()}
        evidence |= placed | self._usage(candidates, pair)
        evidence |= rival_evidence(self.batch, candidates, word_odds[pair])
        return Shortlist(candidates, evidence, links, kept)
