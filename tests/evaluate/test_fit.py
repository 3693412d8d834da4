from dataclasses import replace
from functools import partial
from itertools import count
from types import SimpleNamespace

import pytest

from katapair import Article, extract_pairs, fit_weights, read_gold
from katapair.evaluate import fit
from katapair.extract.method.fitting import UNKNOWN, WRONG
from katapair.extract.settings import make_settings
from katapair.models import correction
from support import SAMPLE, rows_of, sample_articles, write

CORPUS = SAMPLE / "ja", SAMPLE / "fr"


def many_articles():
    return [Article(f"{a.doc}{n}", a.ja, a.target) for n in range(12) for a in sample_articles()]


def mean_score(kind, **options):
    scores = [
        p.score
        for p in extract_pairs(sample_articles(), lang="fr", threshold=0, **options)
        if p.kind == kind
    ]
    return sum(scores) / len(scores)


def test_weights_learn_what_a_reviewer_rejects(tmp_path):
    """This user wants no pair that is related by meaning alone."""
    gold = read_gold(review(tmp_path))
    fitted = fit_weights(many_articles(), gold, lang="fr")
    assert fitted.after.at(0.7).precision > fitted.before.at(0.7).precision + 0.02
    assert mean_score("meaning", weights=fitted.weights) < mean_score("meaning") - 0.3
    assert mean_score("sound", weights=fitted.weights) > 0.9


def review(tmp_path, rejected_kind="meaning"):
    pairs = extract_pairs(sample_articles(), lang="fr")
    rows = [f"{p.katakana}\t{p.target}\t{p.kind.replace(rejected_kind, 'none')}\n" for p in pairs]
    return write(tmp_path / "decisions.tsv", "katakana\ttarget\tkind\n" + "".join(rows))


def test_the_command_says_what_changes_and_its_file_is_used(run, tmp_path, monkeypatch):
    monkeypatch.setattr(correction, "_PRIOR", 1.0)  # the sample is too small to move much
    outcome = run("fit", *CORPUS, review(tmp_path), "--lang", "fr", "-o", own := tmp_path / "w")
    before, after = rows_of(outcome.out)
    assert float(after["precision"]) > float(before["precision"])
    extract = "extract", *CORPUS, "--lang", "fr"
    lost = len(rows_of(run(*extract).out)) - len(rows_of(run(*extract, "--weights", own).out))
    assert lost > 0 and f"0 pairs come and {lost} go" in outcome.err
    explain = "explain", "ドイツ", "Allemagne", "--corpus", *CORPUS
    assert run(*explain, "--weights", own).out != run(*explain).out


def test_where_it_cannot_help_it_says_so_and_changes_nothing(run, tmp_path):
    gold = review(tmp_path, rejected_kind="nothing")
    outcome = run("fit", *CORPUS, gold, "--lang", "fr", "-o", own := tmp_path / "w")
    assert outcome.status == 0 and "change nothing" in outcome.err
    extract = "extract", *CORPUS, "--lang", "fr", "--threshold", "0"
    assert run(*extract, "--weights", own).out == run(*extract).out


def test_a_correction_that_would_lose_an_accepted_pair_is_refused(tmp_path, monkeypatch):
    harmful = replace(correction.Correction.none(), offset=-40.0)
    monkeypatch.setattr(fit, "fit_correction", lambda *_: harmful)
    monkeypatch.setattr(fit, "_curve", partial(always_better, iter(count())))
    assert not fit_weights(sample_articles(), read_gold(review(tmp_path)), lang="fr").helps


def always_better(numbers, *_):
    f1 = next(numbers)
    return SimpleNamespace(at=lambda _: SimpleNamespace(f1_all=f1))


def test_a_review_says_nothing_of_the_renderings_that_it_did_not_reach(tmp_path):
    gold = read_gold(
        write(
            tmp_path / "g.tsv",
            "katakana\ttarget\tkind\nファイル\tfile\tnone\nパス\tchemin\tmeaning\n",
        )
    )
    marks = [fit._users_verdict(gold, "", "ファイル", term, "fr") for term in ("files", "fichier")]
    assert marks == [WRONG, UNKNOWN]


def test_cross_validation_never_learns_from_the_words_it_tests(tmp_path):
    """With one word labelled, nothing is left to learn from when that word is held out."""
    least = min(extract_pairs(sample_articles(), lang="fr"), key=lambda pair: pair.score)
    gold = read_gold(write(tmp_path / "one.tsv", f"{least.katakana}\t{least.target}\n"))
    judged = list(fit._judged(sample_articles(), gold, make_settings("fr")))
    learned = [abs(each.slopes).max() > 1e-6 for each in fit._corrections(judged, None)]
    assert learned == [fold != fit._fold(least.katakana) for fold in range(fit.FOLDS + 1)]


def test_the_figures_after_a_fit_come_from_each_words_own_fold(monkeypatch):
    """One fold's correction rejects everything; the final one changes nothing."""
    gold, none = read_gold(SAMPLE / "gold-fr.tsv"), correction.Correction.none()
    corrections = [replace(none, offset=-40.0), *[none] * fit.FOLDS]
    monkeypatch.setattr(fit, "_corrections", lambda *_: corrections)
    measured = []

    def evaluate(pairs, _):
        measured.append({fit._fold(pair.katakana) for pair in pairs if pair.score > 0.99})
        return always_better(iter([len(measured)]))

    monkeypatch.setattr(fit, "evaluate_pairs", evaluate)
    fit_weights(sample_articles(), gold, lang="fr")
    assert measured == [set(range(fit.FOLDS)), set(range(1, fit.FOLDS))]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ズワンゴ\tbrouette\n", "none of its pairs is found"),
        ("ホテル\t12\n", "no column of French"),
    ],
)
def test_gold_that_teaches_nothing(run, tmp_path, text, message):
    gold = write(tmp_path / "gold.tsv", text)
    assert run("fit", *CORPUS, gold, "--lang", "fr", "-o", tmp_path / "w").fails_with(gold, message)
    assert run("extract", *CORPUS, "--lang", "fr", "--weights", gold).fails_with(gold, "damaged")
