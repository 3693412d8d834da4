import shutil

import pytest

from katapair import InputError, KatapairError, spell_words
from katapair.shipped import shipped
from support import SMALL_MODEL_PAIRS, dictionary_pairs, write


def spelled(word, lang="en", **options):
    return [each.target for each in spell_words([word], lang=lang, **options)]


@pytest.mark.parametrize(
    ("word", "lang", "expected"),
    [
        ("コンピューター", "en", "computer"),
        ("ｽﾍﾟﾝｻｰ", "en", "Spencer"),
        ("クロード・モネ", "en", "Claude Monet"),
        ("ホテル", "fr", "hôtel"),
        ("トゥールーズ", "fr", "Toulouse"),
        ("ギリシャ", "en", "Greece"),
        ("イギリス", "en", "United Kingdom"),
        ("エルドアン", "en", "Erdoğan"),
        ("プラハ", "en", "Prague"),
        ("カトマンズ", "en", "Kathmandu"),
        ("アスマラ", "en", "Asmara"),
        ("サンパウロ", "en", "São Paulo"),
        ("センター", "en", "center"),
        ("ロンドン", "fr", "Londres"),
        ("アルジェリア", "fr", "Algérie"),
        ("ケベック", "fr", "Québec"),
        ("ニューカレドニア", "fr", "Nouvelle-Calédonie"),
        ("ミュンヘン", "de", "München"),
        ("ミュンヘン", "en", "Munich"),
        ("ミラノ", "en", "Milan"),
        ("フィレンツェ", "fr", "Florence"),
        ("スターリン", "fr", "Staline"),
        ("エジソン", "fr", "Edison"),
        ("ジェームズ", "fr", "James"),
        ("ミクロネシア", "fr", "Micronésie"),
        ("セルジオ・ガルシア", "en", "Sergio Garcia"),
    ],
)
def test_names_get_capitals_and_french_its_accents(word, lang, expected):
    assert spelled(word, lang)[0] == expected


@pytest.mark.parametrize("method", ["auto", "phonetic"])
@pytest.mark.parametrize("dot", ["", "・"])
def test_the_phrases_of_knight_and_graehl(method, dot):
    assert spelled(f"アース{dot}デー", method=method)[0].lower() == "earth day"
    assert spelled(f"マスターズ{dot}トーナメント", method=method)[0].lower() == "masters tournament"


@pytest.mark.parametrize("method", ["auto", "context", "phonetic"])
def test_scores_are_probabilities_and_come_best_first(method):
    found = list(spell_words(["ｸﾞﾗﾌ"], lang="en", method=method, top=5))
    scores = [each.score for each in found]
    assert {each.katakana for each in found} == {"ｸﾞﾗﾌ"}
    assert scores == sorted(scores, reverse=True) and 0 < sum(scores) <= 1.001
    assert len({each.target.lower() for each in found}) == 5


@pytest.mark.parametrize(
    ("word", "text"), [("ブッシュ", "bush"), ("アップル", "apple"), ("ベーカー", "baker")]
)
@pytest.mark.parametrize("ocr", [False, True])
def test_a_word_that_is_a_well_known_name_too_gets_both(word, text, ocr):
    found = list(spell_words([word], lang="en", top=3, ocr=ocr))
    scores = [each.score for each in found]
    assert {text, text.title()} <= {each.target for each in found}
    assert len(scores) == 3 and scores == sorted(scores, reverse=True) and sum(scores) <= 1


def test_other_words_and_a_users_options_keep_to_one_case():
    assert "Hotel" not in spelled("ホテル")
    assert "bush" not in spelled("ブッシュ", names=True)
    assert spelled("ブッシュ", vocabulary=["bush"]) == ["bush"]


def test_a_word_that_no_dictionary_holds():
    assert "Zambronik" in spelled("ザンブロニク")


def test_the_source_tells_listed_from_guessed(run):
    rows = run("spell", "ホテル", "ザンブロニク", "--top", "1").rows
    assert [row["source"] for row in rows] == ["listed", "guessed"]


@pytest.mark.parametrize("method", ["auto", "context", "phonetic"])
def test_a_vocabulary_is_kept_to(method):
    assert spelled("ライト", method=method, vocabulary=["Wright", "zebra"])[0] == "Wright"
    assert set(spelled("ライト", method=method, vocabulary=["light", "rite"])) <= {"light", "rite"}


@pytest.mark.parametrize("method", ["auto", "phonetic"])
def test_a_persons_name(method):
    assert spelled("カール", method=method, names=True)[0] in ("Carl", "Karl")


@pytest.mark.parametrize("method", ["auto", "phonetic"])
@pytest.mark.parametrize("seen", ["コソピュ一タ一", "コンビューター", "コンピュー夕ー"])
def test_ocr_errors(seen, method):
    assert spelled(seen, ocr=True, method=method)[0] == "computer"


def test_bad_lines_get_a_warning_and_the_others_go_on(run):
    outcome = run("spell", "--top", "1", stdin="ホテル\nhotel\n\n" + "ア" * 65 + "\nピアノ\n")
    assert [row["target"] for row in outcome.rows] == ["hotel", "piano"]
    assert "stdin, line 2: 'hotel' is not katakana" in outcome.err
    assert "stdin, line 4: longer than 64" in outcome.err
    assert outcome.status == 3


def test_neither_jobs_nor_company_change_a_words_result():
    words = [word for word, _ in dictionary_pairs(450)]
    together = list(spell_words(words, lang="en", top=2, jobs=2))
    assert together == [each for word in words for each in spell_words([word], lang="en", top=2)]


@pytest.mark.parametrize(
    ("variant", "least"), {"": 50, "A": 27, "B": 39, "C": 45, "D": 40, "E": 45}.items()
)
def test_a_trained_model_spells_unseen_words(small_model, variant, least):
    options = {"method": "context", "variant": variant} if variant else {}
    unseen = sorted(set(dictionary_pairs(131)) - set(dictionary_pairs(SMALL_MODEL_PAIRS)))[:100]
    right = [target in spelled(word, model=small_model, **options) for word, target in unseen]
    assert sum(right) >= least


def test_a_users_model_needs_no_shipped_words(run, tmp_path, monkeypatch):
    import katapair_rules

    pairs = write(tmp_path / "pairs.tsv", "ホテル\thotel\nテスト\ttest\nストア\tstore\n")
    assert run("train", pairs, "-o", tmp_path / "model").status == 0
    shutil.copy(shipped("own-model.npz"), tmp_path)
    monkeypatch.setattr(katapair_rules, "__file__", str(tmp_path / "nowhere"))
    assert spelled("ホスト", model=tmp_path / "model")[0] == "host"
    assert "Germany" not in spelled("ドイツ", model=tmp_path / "model")


def test_a_damaged_model_and_bad_options(small_model, tmp_path):
    shutil.copytree(small_model, tmp_path / "model")
    write(tmp_path / "model" / "context.npz", "damaged")
    with pytest.raises(InputError, match=r"context\.npz: damaged"):
        spelled("ホテル", model=tmp_path / "model")
    with pytest.raises(KatapairError, match="top must be"):
        spelled("ホテル", top=0)


def test_markup_on_stdin_is_read_or_refused_as_a_whole(run):
    page = run("spell", "--top", "1", stdin="<!doctype html><ul><li>ホテル<li>ピアノ</ul>")
    assert [line.split("\t")[1] for line in page.out.splitlines()[1:]] == ["hotel", "piano"]
    feed = run("spell", stdin='<?xml version="1.0"?>\n<rss version="2.0">\nホテル\n</rss>')
    assert "RSS" in feed.err and len(feed.err.splitlines()) == 1 and "hotel" not in feed.out
