"""Evidence from how each of the two is used in its article."""

import numpy as np

from katapair.extract.batch.phrases import Shape
from katapair.extract.batch.pieces import Cut
from katapair.extract.candidates import Candidates, Features
from katapair.extract.context import Context
from katapair.text.kana import DOTS

_CUTS = {
    Cut.WHOLE: "are a whole run",
    Cut.BY_MECAB: "are cut where MeCab cuts",
    Cut.REST_KNOWN: "leave known words on either side",
    Cut.RUN_UNKNOWN: "are in a run that no dictionary lists",
    Cut.RUN_IS_NAME: "are in a run that is a name",
    Cut.RUN_IN_UNIDIC: "are in a run that UniDic has as one word",
}
_DOTS = [ord(mark) for mark in DOTS]


class Usage:
    """How often each occurs, how the word is cut from its run, and how the term is written."""

    name = "usage"
    stage = "article"
    needs = ("lexicon.as_word", "lexicon.best", "word.common")
    features = {
        f"{cut.name}".lower(): f"the share of the word's mentions that {text}"
        for cut, text in _CUTS.items()
    } | {
        "dotted": "the share that touch a dot, as the parts of a name do",
        "out_of_name": "the share that are cut out of a name, times the term's share in lower case",
        "count": "log of the word's mentions",
        "term_count": "log of the term's mentions",
        "count_ratio": "log of the first over the second",
        "count_gap": "the same with no sign",
        "capital": "the share of the term's mentions that have a capital",
        "lower_name": "the share in lower case, if the pair is listed only as a name",
        "named": "one has a capital inside a sentence",
        "all_capitals": "the share that are all in capitals",
        "in_phrase": "the share that are part of a longer term",
        "expression": "the term is a fixed expression",
        "terms": "log of the article's distinct terms",
    }

    def measure(self, context: Context, candidates: Candidates) -> Features:
        """Sum up the mentions of each use."""
        batch, word_use, term_use = context.batch, candidates.word_use, candidates.term_use
        ja, target, terms = batch.ja, batch.target, batch.target.terms
        capital, named = (
            target.share(target.mentions.capital)[term_use],
            context.named[term_use] > 0,
        )
        listed = candidates.features
        lower_name = (1 - capital) * (
            (listed["lexicon.as_word"] == 0) & (listed["lexicon.best"] > 0)
        )
        if context.lang.capitalizes_nouns:
            is_name = candidates.features["word.common"] == 0
            capital, named = capital * is_name, named & is_name
        dotted = np.isin(batch.ja.texts.codes[ja.mentions.start - 1], _DOTS) | np.isin(
            batch.ja.texts.codes[ja.mentions.end], _DOTS
        )
        out_of_name = (ja.mentions.has(Cut.RUN_IS_NAME) | dotted) & ~ja.mentions.has(Cut.WHOLE)
        count, term_count = ja.uses.counts[word_use], target.uses.counts[term_use]
        ratio = np.clip(np.log(count / term_count), -3, 3)
        sizes = np.bincount(target.uses.passage, minlength=batch.passages)
        return {
            f"{cut.name}".lower(): ja.share(ja.mentions.has(cut))[word_use] for cut in _CUTS
        } | {
            "dotted": ja.share(dotted)[word_use],
            "out_of_name": ja.share(out_of_name)[word_use] * (1 - capital),
            "count": np.log(np.minimum(count, 12)),
            "term_count": np.log(np.minimum(term_count, 12)),
            "count_ratio": ratio,
            "count_gap": np.abs(ratio),
            "capital": capital,
            "lower_name": lower_name,
            "named": named,
            "all_capitals": target.share(target.mentions.all_capitals)[term_use],
            "in_phrase": target.share(target.mentions.in_phrase)[term_use],
            "expression": terms.shape[candidates.term] & int(Shape.EXPRESSION) > 0,
            "terms": np.log(np.clip(sizes[candidates.passage], 50, 1500)),
        }
