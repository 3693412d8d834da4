import random
import unicodedata

import numpy as np
import pytest
from hypothesis import given, settings

from katapair import (
    Article,
    KatapairError,
    Pair,
    build_glossary,
    evaluate_pairs,
    extract_pairs,
    read_gold,
)
from katapair.text.kana import normalize
from support import PAPER_TABLE, SAMPLE, found, japanese_text, sample_articles


def f1(articles, lang="fr", **options):
    pairs = extract_pairs(articles, lang=lang, **options)
    return evaluate_pairs(pairs, read_gold(SAMPLE / f"gold-{lang}.tsv")).points[-1].f1_all


@pytest.mark.parametrize("lang", ["fr", "en"])
def test_the_sample(lang):
    articles = sample_articles(lang)
    assert f1(articles, lang) > 0.97 > f1(articles, lang, method="dice") > 0.6


def test_shuffled_sentences():
    def shuffled(text):
        return "\n".join(random.Random(0).sample(text.splitlines(), text.count("\n")))

    assert f1([Article(a.doc, a.ja, shuffled(a.target)) for a in sample_articles()]) > 0.95


@pytest.mark.parametrize(
    ("ja", "target", "lang", "expected"),
    [
        ("ゴルフバッグを買った。", "He bought a golf bag.", "en", "ゴルフ golf,バッグ bag"),
        (
            "クラッチフィールド氏が来た。",
            "Mr Crutchfield came to the field.",
            "en",
            "クラッチフィールド Crutchfield",
        ),
        ("アルペンスキーが好きだ。", "Il aime le ski alpin.", "fr", "アルペン alpin,スキー ski"),
        ("ロサンゼルスに住む。", "Il vit à Los Angeles.", "fr", "ロサンゼルス Los Angeles"),
        (
            "ロンドンでテレビを見た。",
            "Il a regardé la télévision à Londres.",
            "fr",
            "ロンドン Londres,テレビ télévision",
        ),
        ("イタリアの映画を見た。", "Il a vu un film italien.", "fr", "イタリア italien"),
        ("アメリカ一の高さだ。", "It is the tallest in America.", "en", "アメリカ America"),
        ("コンピュ一タ一を買った。", "He bought a computer.", "en", "コンピューター computer"),
        (
            "ロシア-ウクライナの国境だ。",
            "La frontière entre Russie et Ukraine.",
            "fr",
            "ロシア Russie,ウクライナ Ukraine",
        ),
        (
            "ベルリンのホテルに泊まった。",
            "Er wohnte in einem Hotel in Berlin.",
            "de",
            "ベルリン Berlin,ホテル Hotel",
        ),
        (
            "ドイツでギターを買った。",
            "Compró una guitarra en Alemania.",
            "es",
            "ドイツ Alemania,ギター guitarra",
        ),
        (
            "ドイツのホテルだ。",
            "Vive nell'albergo in Germania.",
            "it",
            "ドイツ Germania,ホテル albergo",
        ),
        ("パスワードを入力する。", "Saisissez le mot de passe.", "fr", "パスワード mot de passe"),
        ("キューに入れる。", "Il entre dans la file d'attente.", "fr", "キュー file d'attente"),
        ("それをサポートする。", "Ils le prennent en charge.", "fr", "サポート prennent en charge"),
        ("ルアーブルに行く。", "Il visite Le Havre.", "fr", "ルアーブル Le Havre"),
        ("チェックする。", "Il faut vérifier.", "fr", "チェック vérifier"),
        (
            "スぺンサーとアメりカだ。",
            "Spencer is in America.",
            "en",
            "スペンサー Spencer,アメリカ America",
        ),
    ],
)
def test_words_are_cut_and_matched_as_the_target_demands(ja, target, lang, expected):
    assert found(ja, target, lang) == {tuple(pair.split(" ", 1)) for pair in expected.split(",")}


@pytest.mark.parametrize(
    ("ja", "words"),
    [
        ("そのコマン\n    ドを使う。", {"コマンド"}),
        ("そのコンピュ\nーターを使う。", {"コンピューター"}),
        ("ホテル\nコマンド", {"ホテル", "コマンド"}),
        ("そのコマン\nド-ホテルを使う。", {"コマンド", "ホテル"}),
        ("| ォーム |", set()),
    ],
)
def test_a_wrapped_word_is_one_word(ja, words):
    assert {
        word for word, _ in found(ja, "Use the hotel computer, a command or oom.", "en")
    } == words


def test_the_habitual_translation_beats_a_stray_english_word():
    ja = "ファイルを開く。\nファイルを閉じる。\nファイルを消す。\n例は次の通り。"
    target = "Ouvrez le fichier.\nFermez le fichier.\nEffacez le fichier.\nExemple : cat file."
    assert found(ja, target) == {("ファイル", "fichier")}


def test_native_words_get_no_look_alike():
    assert found("そのネコはダメだ。", "La dame porte un neko au cou.") == set()


@pytest.mark.parametrize("method", ["auto", "dice"])
@pytest.mark.parametrize(
    "typed",
    [
        "ｽﾍﾟﾝｻｰ",
        unicodedata.normalize("NFD", "スペンサー"),
        "スヘ゜ンサー",
        "スペンサ―",
        "スぺンサー",
    ],
)
def test_any_typing_gives_the_same_pair_with_its_own_offsets(typed, method):
    article = Article("a", f"😀昨日、{typed}氏が来た。", "😀 Hier, l’ami Spen\u00adcer est venu.")
    (pair,) = extract_pairs([article], lang="fr", method=method, threshold=0.7)
    assert (pair.katakana, pair.target) == ("スペンサー", "Spencer")
    assert article.ja[slice(*pair.ja_span)] == typed
    assert article.target[slice(*pair.target_span)] == "Spen\u00adcer"


@settings(max_examples=30)
@given(japanese_text)
def test_any_japanese_around_a_word_leaves_it_found(noise):
    assert ("ホテル", "hôtel") in found(f"{noise}。ホテルだ。{noise}", "Un hôtel.", threshold=0)


@pytest.mark.parametrize("method", ["auto", "dice"])
def test_huge_lines_and_runs_lose_nothing_else(method, caplog):
    ja = "今日は晴れだ" * 220_000 + "\0" + " " * 65_536 + "ア" * 100_000 + "のホテル"
    pairs = found(ja, "beau " * 250_000 + "." * 50_000 + " hôtel", method=method, threshold=0.1)
    assert pairs == {("ホテル", "hôtel")}
    assert "a: skipped a run of more than 64 katakana" in caplog.text


@pytest.mark.parametrize("method", ["auto", "dice"])
@pytest.mark.parametrize(
    ("ja", "target"), [("", ""), ("ホテル", ""), ("ホテル", "12"), ("晴れ", "hôtel")]
)
def test_nothing_to_match(ja, target, method):
    assert found(ja, target, method=method, threshold=0, phrases=True) == set()


def test_kinds_and_contexts():
    pairs = {pair.katakana: pair for pair in extract_pairs(sample_articles(), lang="fr")}
    kinds = [pairs[word].kind for word in ("ロンドン", "テレビ", "ドイツ", "コンピューター")]
    assert kinds == ["sound", "sound", "meaning", "meaning"]
    assert all(
        p.target in p.target_context and p.katakana in normalize(p.ja_context)
        for p in pairs.values()
    )


def test_phrases_are_given_beside_their_words():
    ja, target = "ブリトニー・スピアーズが歌った。", "Britney Spears a chanté."
    words = {("ブリトニー", "Britney"), ("スピアーズ", "Spears")}
    assert found(ja, target) == words
    assert found(ja, target, phrases=True) == {*words, ("ブリトニー・スピアーズ", "Britney Spears")}


def test_the_users_lexicon():
    ja, target, pair = (
        "ズワンゴを使う。",
        "On se sert de la brouette du voisin.",
        ("ズワンゴ", "brouette"),
    )
    assert found(ja, target) == set()
    assert found(ja, target, lexicon=[pair]) == {pair}


def test_the_corpus_finds_what_no_single_article_can():
    articles = [
        Article(
            a.doc + str(copy),
            a.ja + "昨日、ズワンゴを使った。" * copy,
            a.target + "Hier, la brouette a servi." * copy,
        )
        for a in sample_articles()
        for copy in (0, 1)
    ]
    endings = ["a servi hier", "sert souvent", "est tombée", "roule bien", "manque encore"]
    for index, ending in enumerate(endings):
        a = articles[2 * index + 1]
        articles[2 * index + 1] = Article(
            a.doc, a.ja, a.target.replace("Hier, la brouette a servi", f"La brouette {ending}")
        )

    def score(corpus):
        pairs = extract_pairs(corpus, lang="fr", threshold=0)
        return np.mean(
            [p.score * (p.target == "brouette") for p in pairs if p.katakana == "ズワンゴ"] or 0
        )

    assert score(articles) > 0.5 > score(articles[1:2])


def test_dice_gives_the_best_target_or_all_pairs():
    options = {"method": "dice", "rules": PAPER_TABLE, "threshold": 0.8}
    texts = "グラフを描く。", "Le graphe, un graphique, la grappe et une maison."
    assert found(*texts, **options) == {("グラフ", "graphe")}
    targets = {target for _, target in found(*texts, all_pairs=True, **options)}
    assert targets == {"graphe", "graphique", "grappe"}


def test_a_pos_model_keeps_only_nouns(tmp_path):
    import spacy

    pipeline = spacy.blank("xx")
    pipeline.add_pipe("attribute_ruler").add([[{"LOWER": "graphique"}]], {"POS": "NOUN"})
    pipeline.to_disk(tmp_path / "tagger")
    options = {"method": "dice", "threshold": 0.5, "pos_model": str(tmp_path / "tagger")}
    assert found("グラフを描く。", "Il graphe un graphique.", **options) == {
        ("グラフ", "graphique")
    }
    with pytest.raises(KatapairError, match="absent: no such spaCy pipeline"):
        found("グラフ", "graphe", pos_model="absent")


def test_a_glossary_merges_variants_and_plurals():
    texts = [
        ("コンピューター", "computer"),
        ("コンピュータ", "Computers"),
        ("コンピューター", "computers"),
    ]
    articles = [
        Article(str(n), f"{ja}を買った。", f"{en} sold.") for n, (ja, en) in enumerate(texts)
    ]
    (entry,) = build_glossary(extract_pairs(articles, lang="en"))
    assert (entry.katakana, entry.target) == ("コンピューター", "computer")
    assert (entry.articles, entry.variants) == (3, ("コンピュータ",))


@pytest.mark.parametrize(
    "options", [{"lang": "xx"}, {"method": "best"}, {"threshold": 2}, {"cap": -1}, {"jobs": 0}]
)
def test_bad_options(options):
    with pytest.raises(KatapairError):
        found("ホテル", "hôtel", **options)


@pytest.mark.parametrize(
    ("word", "target"),
    [
        ("レキシントン", "Livingston"),
        ("プロテスタント", "Profitant"),
        ("プーチン", "Pouchkine"),
        ("タイムライン", "rangées"),
    ],
)
def test_a_word_with_no_partner_gets_no_look_alike(word, target):
    first, second = sample_articles()[:2]
    pairs = found(f"{first.ja}その{word}は有名だ。", f"On parle de {target}.\n{second.target}")
    assert target not in {text for _, text in pairs}


@pytest.mark.parametrize(
    ("ja", "target", "lang"),
    [
        ("エグリーズとドイツ", "L'Église va à la Paix De", "fr"),
        ("ザハンとハンオブ", "The Han Of", "en"),
    ],
)
def test_no_target_begins_or_ends_with_a_function_word(ja, target, lang):
    targets = {text for _, text in found(ja, target, lang, threshold=0, all_pairs=True)}
    assert targets and targets <= {"Église", "Paix", "va", "Han"}


def test_words_in_addresses_are_no_partners():
    assert (
        found("メニューを開く。", "Voir https://a.example/menu ou www.menu.example ici.") == set()
    )


def test_a_files_own_alignment_is_evidence():
    ja = [
        "ズワンゴを使う。" + "そして" * 9,
        "雨だ。",
        "ズワンゴがある。",
        "晴れだ。",
        "ズワンゴだ。",
    ]
    fr = [
        "Brouette.",
        "Il pleut sur toute la ville ce soir.",
        "Brouette.",
        "Il fait beau ici.",
        "Brouette.",
    ]

    def score(article):
        pairs = extract_pairs([article], lang="fr", threshold=0)
        return max((pair.score for pair in pairs if pair.target == "Brouette"), default=0)

    aligned = Article.of_segments("a", ja, fr)
    assert score(aligned) > score(Article("a", aligned.ja, aligned.target)) + 0.1


def test_the_papers_method_has_none_of_the_additions():
    texts = "グラフとグミを描く。", "Le graphe, un graphique et un gumi."
    options = {"rules": PAPER_TABLE, "threshold": 0.8}
    assert found(*texts, method="dice", **options) == {("グラフ", "graphe"), ("グミ", "gumi")}
    assert found(*texts, method="tsuji", **options) == {
        ("グラフ", "graphe"),
        ("グラフ", "graphique"),
    }
    texts = "マクロンが来た。", "Macron est venu."
    assert ("マクロン", "Macron") in found(*texts, method="dice") - found(*texts, method="tsuji")


@pytest.mark.parametrize(
    ("katakana", "seen", "expected"),
    [
        ("イタリア", ["italiennes", "italiens"], "italien"),
        ("データ", ["données"], "données"),
        ("パリ", ["Paris"], "Paris"),
        ("パスワード", ["mots de passe"], "mot de passe"),
        ("ジョブズ", ["Jobs"], "Jobs"),
        ("チェック", ["vérifie", "vérifiez"], "vérifier"),
    ],
)
def test_a_glossary_gives_dictionary_forms(katakana, seen, expected):
    pairs = [Pair(form, katakana, form, 1.0, "sound", (0, 1), (0, 1), "", "") for form in seen]
    (entry,) = build_glossary(pairs, lang="fr")
    assert (entry.target, entry.forms) == (expected, tuple(seen))
