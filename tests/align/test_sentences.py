import random
from itertools import product

import numpy as np
import pytest
from translate.storage.tmx import tmxfile

from katapair import Article, align_sentences, read_corpus
from katapair.align import paths, sentences
from katapair.align.beads import SHAPES
from support import SAMPLE, sample_articles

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


def test_a_long_article_goes_in_blocks(monkeypatch):
    for name, value in {"_BLOCK": 10, "_OVERLAP": 3, "_WINDOW": 40}.items():
        monkeypatch.setattr(sentences, name, value)
    rng = random.Random(0)
    lines = [(f"{n}{JA[n % 8]}", f"{FR[n % 8][:-1]} {n}.") for n in rng.sample(range(100, 999), 90)]
    assert aligned(*zip(*lines, strict=True)) == lines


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
