from hypothesis import given
from hypothesis import strategies as st

from katapair.match import lines
from katapair.match.lexicon import Lexicon

words = st.text("アイカンー", min_size=1, max_size=4).filter(lambda word: word[0] != "ー")


@given(st.dictionaries(words, st.text("ab", min_size=1, max_size=30), max_size=30), words)
def test_a_lexicon_finds_what_a_dict_does(monkeypatch, entries, wanted):
    monkeypatch.setattr(lines, "_PAGE", 16)
    listed = Lexicon.of_pairs(entries.items())
    for word in (*entries, wanted):
        exact = [gloss.target for gloss in listed.glosses(word) if gloss.exact]
        assert exact == ([entries[word]] if word in entries else [])
