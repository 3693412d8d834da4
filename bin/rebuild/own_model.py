"""rules/own-model.npz: how `spell --model` weighs the parts of a user's model. It holds no words.

A model is trained on most of ENAMDICT's names, and the weights are fitted on the others.
"""

import zlib
from collections import defaultdict

import numpy as np

from katapair.models.records import pack
from katapair.models.store import save_arrays
from katapair.rules.learn import sort_user_pairs, word_alignments
from katapair.shipped import shipped
from katapair.spell.model import fit_model
from katapair.spell.ranking import Ranker
from katapair.text.latin import fold
from rebuild import sources
from rebuild.ranking import Examples, fit_ranking

_HELD_OUT = 10


def rebuild() -> None:
    """Hold out every tenth spelling, so that none is both learned and tested."""
    words = word_alignments(sort_user_pairs(sources.pairs("enamdict")).alignments)
    held_out = {pair for pair in words if zlib.crc32(fold(pair[1]).encode()) % _HELD_OUT == 0}
    model = fit_model(sorted({words[pair] for pair in words.keys() - held_out}), {}, jobs=2)
    answers = defaultdict(set)
    for katakana, target in sorted(held_out):
        answers[katakana].add(fold(target))
    names = list(answers)
    found = Ranker(model, None, None, False).candidates(names, 10)
    right = [key in answers[names[n]] for key, n in zip(found.keys, found.owners, strict=True)]
    every = np.ones(len(names), bool)
    examples = Examples(names, found, np.array(right), every, every)
    save_arrays(shipped("own-model.npz"), pack(fit_ranking([examples], units=0)))
