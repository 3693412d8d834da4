import pytest

from support import write

SENTENCES = """doc|ja|target
a|雨が降った。|Il a plu.
a|私は家にいた。本を読んだ。|Je suis resté lire.
a|夜になった。|La nuit est venue.
a|眠った。|J'ai dormi.
""".replace("|", "\t")


def last_point(run, tmp_path, found, gold, *options):
    paths = write(tmp_path / "run.tsv", found), write(tmp_path / "gold.tsv", gold)
    last = run("evaluate", *paths, *options).rows[-1]
    assert list(last) == ["run", "threshold", "precision", "recall", "f1"]
    return pytest.approx((float(last["precision"]), float(last["recall"])), abs=1e-4)


@pytest.mark.parametrize("header", ["ja\ttarget\n", ""])
def test_links_between_articles(run, tmp_path, header):
    found = "ja\ttarget\tscore\tanchors\n東京\ttokyo\t0.9\t\nb\ty\t0.8\t\nc\tw\t0.2\t\n"
    gold = header + "東京.txt\ttokyo.html\nb\ty\nc\tz\nd\tv\ne\t\n"
    assert last_point(run, tmp_path, found, gold) == (2 / 3, 2 / 4)


@pytest.mark.parametrize(
    ("rows", "precision", "recall"),
    [
        (["雨が降った。|IL A PLU", "眠った。|La nuit est venue."], 1 / 2, 1 / 4),
        (["本を読んだ。|Je suis resté lire.", "私は家にいた。|Je suis resté"], 1, 1 / 4),
        (["夜になった。眠った。|La nuit est venue. J'ai dormi."], 2 / 4, 2 / 4),
        (["眠った。|J'ai dormi. Publicité."], 1 / 2, 1 / 4),
    ],
)
def test_sentences_may_be_cut_or_joined(run, tmp_path, rows, precision, recall):
    found = "doc|ja|target|score\n" + "".join(f"a|{row}|0.9\n" for row in rows)
    assert last_point(run, tmp_path, found.replace("|", "\t"), SENTENCES) == (precision, recall)


@pytest.mark.parametrize("header", ["doc\tja\tfr\n", "id\tJapanese\tFrench\n", ""])
def test_gold_sentences_with_other_headers(run, tmp_path, header):
    assert last_point(run, tmp_path, SENTENCES, header + SENTENCES.partition("\n")[2]) == (1, 1)


def test_gold_links_need_two_columns(run, tmp_path):
    paths = (
        write(tmp_path / "s.tsv", SENTENCES),
        write(tmp_path / "g.tsv", "doc\ttarget\na\tOui.\n"),
    )
    assert "g.tsv: gold links need the two columns" in run("evaluate", *paths).err


def test_the_subject_can_be_named_and_runs_must_agree_on_it(run, tmp_path):
    titles = "ja\ttarget\n東京\tTokyo\n大阪\tOsaka\n"
    assert last_point(run, tmp_path, titles, titles, "--of", "articles") == (1, 1)
    outcome = run("evaluate", write(tmp_path / "s.tsv", SENTENCES), *sorted(tmp_path.glob("[rg]*")))
    assert outcome.status and "pairs words, but" in outcome.err


def test_gold_for_other_articles_is_refused(run, tmp_path):
    paths = (write(tmp_path / f"{name}.tsv", f"ja\ttarget\n{name}\tx\n") for name in "ab")
    assert "no Japanese article in common" in run("evaluate", *paths).err
