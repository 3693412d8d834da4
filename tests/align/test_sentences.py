import json
import random
from itertools import product

import numpy as np
import pytest
from translate.storage.tmx import tmxfile

from katapair import Article, align_sentences, read_corpus
from katapair.align import linker, paths
from katapair.align.beads import SHAPES
from support import SAMPLE, sample_articles, write

LINES = [
    ("パイロットは1927年にトゥールーズへ飛んだ。", "Le pilote a volé vers Toulouse en 1927."),
    ("政府は新しい法律を発表した。", "Le gouvernement a annoncé une nouvelle loi."),
    ("冬には山で雪が降る。", "En hiver, la neige tombe sur la montagne."),
    ("医者は病院で患者を待っている。", "Le médecin attend les patients à l'hôpital."),
    ("ロンドンのホテルには250の部屋がある。", "L'hôtel de Londres compte 250 chambres."),
    (
        "子供たちは学校で音楽と歴史を学ぶ。",
        "Les enfants apprennent la musique et l'histoire à l'école.",
    ),
    ("警察は駅の近くで泥棒を逮捕した。", "La police a arrêté le voleur près de la gare."),
    ("母は市場で魚と野菜を買った。", "Ma mère a acheté du poisson et des légumes au marché."),
]
JA, FR = map(list, zip(*LINES, strict=True))


def aligned(ja, target, **options):
    found = align_sentences([Article("a", "".join(ja), " ".join(target))], lang="fr", **options)
    return [(pair.ja, pair.target) for pair in found]


def test_sentences_are_missing_on_either_side():
    assert aligned(JA[:2] + JA[3:], FR[:5] + FR[6:]) == [LINES[n] for n in (0, 1, 3, 4, 6, 7)]


def test_blocks_are_reordered():
    assert aligned(JA, FR[4:] + FR[:4]) == LINES


def test_one_sentence_answers_two():
    fr, ja = f"{FR[1][:-1]} et en {FR[2][3:]}", f"{JA[6][:-2]}、{JA[7]}"
    found = aligned([*JA[:6], ja], [FR[0], fr, *FR[3:]])
    assert found == [LINES[0], (JA[1] + JA[2], fr), *LINES[3:6], (ja, f"{FR[6]} {FR[7]}")]


def test_the_wrong_partner_gives_no_rows():
    articles = sample_articles()
    wrong = [Article(a.doc, a.ja, b.target) for a, b in product(articles, repeat=2) if a != b]
    assert list(align_sentences(wrong, lang="fr")) == []


def test_names_in_kanji_are_anchors():
    names = {"気仙沼": "Kesennuma", "浜松": "Hamamatsu", "弘前": "Hirosaki", "親弘": "Chikahiro"}
    lines = [(f"それは{ja}だ。", f"C'est bien {fr}.") for ja, fr in names.items()]
    ja, fr = zip(*lines, strict=True)
    assert aligned(ja, fr[2:] + fr[:2]) == lines


@pytest.fixture
def book(monkeypatch):
    sizes = {"_MOST_CELLS": 100, "_BLOCK": 10, "_OVERLAP": 3, "_WINDOW": 35, "_COMMONEST": 6}
    for name, value in sizes.items():
        monkeypatch.setattr(linker, name, value)
    numbers = random.Random(0).sample(range(100, 999), 90)
    return [(f"{n}{JA[n % 8]}", f"{FR[n % 8][:-1]} {n}.") for n in numbers]


def test_a_long_article_goes_in_blocks_that_may_have_moved(book):
    ja, fr = zip(*book, strict=True)
    assert aligned(ja, fr) == aligned(ja, fr[50:] + fr[:50]) == book


def test_a_long_article_that_repeats_itself_keeps_every_row(book):
    assert aligned(*zip(*book[:45] * 3, strict=True)) == book[:45] * 3


def test_what_is_not_translated_gives_no_row_and_is_counted(run, tmp_path):
    english = "The doctor is waiting for the patients at the hospital."
    copied, left = "apt-get install gimp 42", "My mother bought 12 fish at the Tsukiji market."
    ja = [*JA[:3], copied, *JA[3:7], left]
    fr = [*FR[:3], copied, english, *FR[4:7], "Ma mère a acheté 12 poissons au marché de Tsukiji."]
    paths = write(tmp_path / "a.txt", "\n".join(ja)), write(tmp_path / "b.txt", "\n".join(fr))
    outcome = run("sentences", *paths, "--lang", "fr")
    assert [(row["ja"], row["target"]) for row in outcome.rows] == LINES[:3] + LINES[4:7]
    for cause in ("not in French", "the same on both sides", "not in Japanese"):
        assert f"1 sentence ({cause})" in outcome.err


def test_unique_drops_rows_that_any_earlier_article_gave():
    articles = [Article("a", "".join(JA[:5]), " ".join(FR[:5]))]
    articles.append(Article("b", "".join(JA[3:]), " ".join(FR[3:])))
    assert len(list(align_sentences(articles, lang="fr"))) == len(LINES) + 2
    assert [(p.ja, p.target) for p in align_sentences(articles, lang="fr", unique=True)] == LINES


def test_jsonl_names_both_articles_and_gives_the_offsets(run, tmp_path):
    texts = {}
    for doc, part in (("one", slice(4)), ("two", slice(4, 8))):
        texts[doc], texts[f"x-{doc}"] = "\n\n".join(JA[part]), "  ".join(FR[part])
        write(tmp_path / "ja" / f"{doc}.txt", texts[doc])
        write(tmp_path / "fr" / f"x-{doc}.txt", texts[f"x-{doc}"])
    links = write(tmp_path / "links.tsv", "ja\ttarget\none\tx-one\ntwo\tx-two\n")
    options = "--lang", "fr", "--links", links, "--format", "jsonl"
    out = run("sentences", tmp_path / "ja", tmp_path / "fr", *options).out
    assert [
        (texts[r["doc"]][slice(*r["ja_span"])], texts[r["target_doc"]][slice(*r["target_span"])])
        for r in map(json.loads, out.splitlines())
    ] == LINES


@pytest.mark.parametrize("name", ["train", "train.ja", "train.fr"])
def test_moses_is_two_files_whose_lines_answer_each_other(run, tmp_path, name):
    paths = write(tmp_path / "a.txt", "".join(JA)), write(tmp_path / "b.txt", " ".join(FR))
    run("sentences", *paths, "--lang", "fr", "--format", "moses", "-o", tmp_path / name)
    written = [(tmp_path / f"train.{code}").read_text("utf-8") for code in ("ja", "fr")]
    assert [text.splitlines() for text in written] == [JA, FR]


def test_moses_needs_a_name_that_replaces_no_input(run, tmp_path):
    paths = write(tmp_path / "a.ja", "".join(JA)), write(tmp_path / "a.fr", " ".join(FR))
    arguments = "sentences", *paths, "--lang", "fr", "--format", "moses"
    assert "give -o NAME" in run(*arguments).err
    assert run(*arguments, "-o", tmp_path / "a").fails_with("a.ja", "also an input")


@pytest.mark.parametrize("relation", paths.RELATIONS)
def test_probabilities_agree_with_summing_every_path(relation):
    rng, rows, columns = np.random.default_rng(0), 3, 4
    ratios = {(a, b): rng.lognormal(0, 2, (rows - a + 1, columns - b + 1)) for a, b in SHAPES}

    def every_path(i, j):
        if i == rows:
            return [(1.0, ())]
        found = [(relation.left_out * p, beads) for p, beads in every_path(i + 1, j)]
        for (a, b), k in product(SHAPES, range(columns)):
            if i + a <= rows and k + b <= columns:
                ahead = (1 - relation.skip) * relation.skip ** (k - j) * (k >= j)
                move = (1 - relation.jump) * ahead + relation.jump / (columns + 1)
                step = (
                    move * (1 - relation.left_out) * paths._SHAPE_PRIORS[a, b] * ratios[a, b][i, k]
                )
                found += [
                    (step * p, ((a, b, i, k), *beads)) for p, beads in every_path(i + a, k + b)
                ]
        return found

    everything = every_path(0, 0)
    total = sum(p for p, _ in everything)
    evidence, found = paths._posteriors(ratios, relation)
    assert evidence == pytest.approx(np.log(total))
    for shape, table in found.items():
        for place, probability in np.ndenumerate(table):
            mass = sum(p for p, beads in everything if (*shape, *place) in beads)
            assert probability == pytest.approx(mass / total)


def test_the_command_writes_a_memory_that_others_and_katapair_read(run, tmp_path):
    arguments = "sentences", SAMPLE / "ja", SAMPLE / "fr", "--lang", "fr"
    rows = run(*arguments).rows
    assert list(rows[0]) == ["doc", "ja", "target", "score"] and len(rows) > 25
    run(*arguments, "-o", memory := tmp_path / "m.tmx")
    units = tmxfile.parsestring(memory.read_bytes()).units
    assert [(unit.source, unit.target) for unit in units] == [(r["ja"], r["target"]) for r in rows]
    assert sum(len(article.segments) for article in read_corpus(memory, lang="fr")) == len(rows)
