from itertools import pairwise

import pytest

from katapair import Article
from katapair.text.sentences import sentence_starts


@pytest.mark.parametrize(
    "marked",
    [
        "値は３．５だった．|Ｕ．Ｓ．Ａ．で測った．|結果を示す．",
        "１．はじめに",
        "値を測った. |結果は a.txt にある.|本当か? |はい｡|終わり",
        "晴れた。|ところが寒い。|となりは留守だ。|とんぼが飛ぶ。",
        "「行こう。」と言った。|「はい。」|ところが来ない。|行くぞ。と思った。",
        "本当！？|「なぜ？」って聞いた。|設定 (後で述べる。) を開く。",
        "Il arrive. |« Je pars. » |Il sort. |«\u00a0Où\u00a0?\u00a0» dit-il. |— Ici… |Été.",
        "Il a vu Kim. |Un DVD. |Œuvre rare.[1] |25 ans (au plus). |(Voir p. 12.) |Fin.",
        "M. Le Gall et J.-P. Martin (cf. Durand) ont de la vitamine C. |Elle aide.",
        'Dr. J. R. Smith left the U.S. Army for the U.K. |He said "No." |Gen. Lee stayed.',
        "Er kam am 3. Oktober, z. B. Montag. |Es war 1990. |Berlin feierte.",
        "1.2. Le système\nTableau 1.3. Liste des outils\nIV. La fin. |Voir la version 2.1. |Merci.",
    ],
)
def test_sentences_are_cut_at_the_bars(marked):
    text = marked.replace("|", "")
    bounds = [0, *sentence_starts(text), len(text)]
    assert "|".join(text[a:b] for a, b in pairwise(bounds)) == marked


def test_radicals_are_read_as_the_kanji_of_today():
    assert Article("", "⻑い⿊い⼾と⼭", "").ja == "長い黒い戸と山"
