from itertools import combinations_with_replacement, pairwise
from math import prod

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from katapair import InputError, KatapairError, Rule, build_rules, read_rules
from katapair.match.dice import DiceRules, best_dice
from katapair.rules import alignment
from katapair.rules.classes import sort_pairs
from katapair.rules.learn import count_rules
from katapair.text.latin import fold
from support import PAPER_TABLE, dictionary_pairs, write


def test_pairs_fall_into_the_five_classes():
    expected = {
        ("ホテル", "hôtel"): "corresponding",
        ("テレビ", "television"): "abbreviated",
        ("アルペンスキー", "ski alpin"): "inverted",
        ("ミネラルウォーター", "eau minérale"): "related",
        ("ドイツ", "Allemagne"): "unrelated",
    }
    result = sort_pairs([*dictionary_pairs(3000), *expected])
    classes = dict(zip(result.pairs, result.classes, strict=True))
    assert {pair: classes[pair] for pair in expected} == expected


def test_rules_come_only_from_what_corresponds():
    pairs = dictionary_pairs(1500)
    mismatched = [(a, b) for (a, _), (_, b) in zip(pairs, pairs[700:], strict=False)]
    learned = build_rules([*pairs, *mismatched])
    assert learned.classes["corresponding"] == pytest.approx(len(pairs), rel=0.1)
    assert set(learned.table.spellings("ラ")[:2]) == {"ra", "la"}
    assert all("g" in spelling for spelling in learned.table.spellings("グ"))
    assert build_rules([*mismatched, *reversed(pairs)]) == learned


def test_a_handful_of_pairs_is_enough():
    table = build_rules([("グラフ", "graphe"), ("ホテル", "hôtel"), ("パリ", "Paris")]).table
    assert (table.spellings("グ"), table.spellings("ホ")) == (("g",), ("ho",))


def test_translations_alone_teach_nothing():
    with pytest.raises(KatapairError, match="nothing to learn"):
        build_rules([("ドイツ", "Allemagne"), ("ネコ", "chat")])


@given(st.text("アイ", min_size=1, max_size=3), st.text("ab", max_size=5), st.integers(0, 9))
def test_em_and_viterbi_agree_with_listing_all_alignments(source, target, seed):
    spellings = ["", "a", "b", "aa", "ab", "ba", "bb"]
    emit = np.random.default_rng(seed).random((2, len(spellings)))
    aligner = alignment.Aligner(["ア", "イ"], spellings, emit, 2)
    probabilities, counts = {}, np.zeros(emit.shape)
    for cuts in combinations_with_replacement(range(len(target) + 1), len(source) - 1):
        parts = [target[a:b] for a, b in pairwise([0, *cuts, len(target)])]
        if max(map(len, parts)) <= 2:
            path = tuple(zip(source, parts, strict=True))
            cells = [("アイ".index(unit), spellings.index(part)) for unit, part in path]
            probabilities[path] = prod(emit[cell] for cell in cells)
            for cell in cells:
                counts[cell] += probabilities[path]
    (best,) = aligner.align([source], [target])
    assert probabilities.get(best, 0) == pytest.approx(max(probabilities.values(), default=0))
    pairs, total = aligner._encode([source], [target]), sum(probabilities.values())
    scratch = alignment._scratch(pairs), alignment._scratch(pairs)
    assert alignment._expect(pairs, emit, np.zeros(1), *scratch) * total == pytest.approx(counts)
    whole = aligner.overlaps([source], [target], np.ones(len(target) + 1), False)[0, 0]
    assert np.exp(whole) == pytest.approx(total * bool(target))


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode(),
        lambda text: text.replace("\t", ";").replace("\n", "\r\n\r\n").encode("cp932"),
        lambda text: text.replace("\t", ",").replace("グ", "ｸﾞ").upper().encode("utf-16"),
        lambda text: text.split("\n", 2)[2].encode(),
    ],
)
def test_a_table_survives_editors_and_spreadsheets(tmp_path, save):
    assert read_rules(write(tmp_path / "rules.tsv", save(PAPER_TABLE.to_tsv()))) == PAPER_TABLE


def test_rows_that_differ_only_in_typing_add_up(tmp_path):
    table = read_rules(write(tmp_path / "rules.tsv", "ラ\tla\t2\nラ\tra\t3\nﾗ\tLa\t2\n"))
    assert table.rules == {"ラ": (Rule("la", 4), Rule("ra", 3))}


def test_format_1_opens(tmp_path):
    text = "# katapair rule table, format 1\nunit\tspelling\tcount\nー\tr\t2\nー\t_\t5\n"
    table = read_rules(write(tmp_path / "rules.tsv", text))
    assert table.rules == {"ー": (Rule("", 5), Rule("r", 2))}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# katapair rule table, format 2\nグ\tg\t1\n", "format 2 needs a newer katapair"),
        ("グ\tg\t1\nグラ\tgra\t1\n", "line 2: the unit 'グラ' is not one"),
        ("グ\tg\tmany\n", "line 1: the count 'many'"),
    ],
)
def test_bad_tables(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_rules(write(tmp_path / "rules.tsv", text))


def test_short_spellings_need_a_greater_share_and_only_marks_are_silent():
    seen = {"イ": {"i": 56, "": 38, "e": 3, "igh": 3}, "ー": {"r": 75, "": 25}}
    paths = [((u, s),) for u, found in seen.items() for s, n in found.items() for _ in range(n)]
    pruned, whole = count_rules(paths), count_rules(paths, min_share=0)
    assert (pruned.spellings("イ"), pruned.spellings("ー")) == (("i", "igh"), ("r", ""))
    assert whole.spellings("イ") == ("i", "", "e", "igh")


def test_a_sample_is_of_clean_pairs_and_goes_by_its_seed():
    pairs = dictionary_pairs(300)
    first, again, other = (build_rules(pairs, sample=40, seed=seed) for seed in (1, 1, 2))
    assert first == again != other
    assert first.learned_from == 40
    with pytest.raises(KatapairError, match="too few for a sample of 400"):
        build_rules(pairs, sample=400)


def test_held_out_words_teach_nothing():
    pairs = [("グラフ", "graphe"), ("ホテル", "hôtel"), ("パリ", "Paris"), ("パリー", "Parry")]
    for seed in range(4):
        learned = build_rules(pairs, holdout=0.3, seed=seed)
        assert learned.held_out
        assert not {word[0] for word, _ in learned.held_out} & learned.table.rules.keys()
    with pytest.raises(KatapairError, match="too few words"):
        build_rules(pairs, holdout=0.9)


def test_the_command_reports_how_many_held_out_pairs_are_spelled(run, tmp_path):
    pairs = dictionary_pairs(600)
    path = write(tmp_path / "pairs.tsv", "".join(f"{a}\t{b}\n" for a, b in pairs))
    outcome = run("rules", "build", path, "--holdout", "0.1", "--sample", "300", "--seed", "3")
    learned = build_rules(pairs, holdout=0.1, sample=300, seed=3)
    rules, unseen = DiceRules(learned.table, hepburn=False), learned.held_out
    spelled = sum(best_dice(rules.lattice(word), fold(target)) == 1 for word, target in unseen)
    assert 0 < spelled < len(unseen)
    assert f"of {len(unseen)} held-out pairs, the table spells {spelled} (" in outcome.err
    assert outcome.out == learned.table.to_tsv()
