import pytest

from katapair import Article, evaluate_pairs, extract_pairs, fit_weights, read_gold, read_weights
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
    pairs = extract_pairs(sample_articles(), lang="fr")
    rows = [f"{p.katakana}\t{p.target}\t{p.kind.replace('meaning', 'none')}\n" for p in pairs]
    gold = read_gold(write(tmp_path / "decisions.tsv", "katakana\ttarget\tkind\n" + "".join(rows)))
    fitted = fit_weights(many_articles(), gold, lang="fr")
    assert fitted.after.at(0.7).precision > fitted.before.at(0.7).precision + 0.02
    assert mean_score("meaning", weights=fitted.weights) < mean_score("meaning") - 0.3
    assert mean_score("sound", weights=fitted.weights) > 0.9


def test_the_command_does_no_harm_and_its_file_is_used(run, tmp_path):
    outcome = run(
        "fit", *CORPUS, SAMPLE / "gold-fr.tsv", "--lang", "fr", "-o", own := tmp_path / "w"
    )
    before, after = rows_of(outcome.out)
    assert float(after["best_f1_all"]) >= float(before["best_f1_all"]) - 0.005 > 0.9
    extract = "extract", *CORPUS, "--lang", "fr", "--threshold", "0"
    assert run(*extract, "--weights", own).out != run(*extract).out
    explain = "explain", "ドイツ", "Allemagne", "--corpus", *CORPUS
    assert "in ski" in run(*explain, "--weights", own).out
    fitted = fit_weights(sample_articles(), read_gold(SAMPLE / "gold-fr.tsv"), lang="fr").weights
    assert read_weights(own).digest == fitted.digest
    again = fit_weights(
        sample_articles(), read_gold(SAMPLE / "gold-fr.tsv"), lang="fr", weights=fitted
    )
    assert again.weights.digest != fitted.digest


def test_cross_validation_never_learns_from_the_words_it_tests(tmp_path):
    """With one word labelled, nothing is left to learn from when that word is held out."""
    least = min(extract_pairs(many_articles(), lang="fr"), key=lambda pair: pair.score)
    gold = read_gold(write(tmp_path / "one.tsv", f"{least.katakana}\t{least.target}\n"))
    fitted = fit_weights(many_articles(), gold, lang="fr")
    assert fitted.after.points == fitted.before.points
    seen = extract_pairs(many_articles(), lang="fr", threshold=0, weights=fitted.weights)
    by_heart = evaluate_pairs((p for p in seen if gold.covers(p.doc, p.katakana)), gold)
    assert by_heart.points != fitted.before.points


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
