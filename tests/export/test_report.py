"""What the review page shows."""

from dataclasses import replace
from itertools import product

from katapair import Article, Pair
from katapair.export.morae import line_ups
from katapair.export.report import write_report
from katapair.extract.results.pair import Result
from katapair.extract.settings import make_settings
from katapair.text.language import language
from reviewing import LINES, column, correct, decided, drag_over, find, job, point_at, press
from support import SAMPLE, write


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def test_renderings_stand_together_with_their_counts_and_sentences(page):
    assert [column(page, n)[:2] for n in (3, 5)] == [["police", "fonte"], ["3", "1"]]
    assert texts(page, ".chip") == ["police 3", "fonte 1"]
    assert texts(page, ".place p")[-2:] == ["古いフォントを使う。", "Utilisez une vieille fonte."]
    press(page, "ArrowRight", "w")
    assert texts(page, "#texts mark.here") == ["フォント", "polices"]
    page.select_option("#filter", "several")
    assert column(page, 3) == ["police", "fonte"]


def test_every_recorded_mention_is_in_the_concordance(show, tmp_path):
    (result,) = job(LINES[:3])
    pair = replace(result.pairs[0], forms=(("police", 2), ("polices", 1)))
    mentions = [(each.ja_span, each.target_span) for each in result.pairs]
    results = [Result([pair], [], result.article, [mentions])]
    write_report(tmp_path / "r.html", results, make_settings("fr"), None)
    assert texts(show(tmp_path / "r.html"), ".place p") == [t for x in LINES[:3] for t in x[:2]]


def test_the_page_lists_what_the_glossary_does(show, run, tmp_path):
    options = "--lang", "fr", "--words", "all", "--glossary", "--report", tmp_path / "r.html"
    corpus = write(tmp_path / "c.tsv", "".join(f"{x[0]}\t{x[1]}\n" for x in LINES))
    for more in ([], ["--min-count", "2"]):
        rows = run("extract", corpus, *options, *more).rows
        page = show(tmp_path / "r.html")
        listed = page.evaluate("state.shown.map((row) => [row.word, row.target, `${row.count}`])")
        assert listed == [[row["ja"], row["target"], row["occurrences"]] for row in rows] != []
    press(page, "a")
    assert page.evaluate("decisionsTsv(glossary)").startswith("ja\t")


def test_search_finds_whatever_is_shown(page):
    correct(page, "ホテル", "auberge")
    name = "ジャンヌ・ダルク"
    wanted = {
        "AUBERGE": "ホテル",
        "hotel": "ホテル",
        "ほてる": "ホテル",
        "jouera": "プレー",
        "設": "設定",
    }
    wanted |= {"ジャンヌダルク": name, name: name, "d’arc": name, "d'Arc": name, "ズワ": "ズワンゴ"}
    for query, word in wanted.items():
        page.fill("#search", query)
        assert column(page, 2) == [word], query


def test_a_double_click_leaves_the_article_behind(page):
    find(page, "Colón")
    page.mouse.dblclick(*point_at(page, "target", "île")[0])
    press(page, "c")
    assert column(page, 3) == ["île"]


def test_a_word_with_no_pair_gets_one_by_selecting(page):
    page.select_option("#filter", "unpaired")
    assert (column(page, 2), column(page, 5)) == (["ズワンゴ"], ["2"])
    drag_over(page, "target", "brouette")
    page.click("#add")
    assert texts(page, ".chip") == ["brouette 2"]
    drag_over(page, "ja", "庭")
    drag_over(page, "target", "jardin")
    page.click("#add")
    assert decided(page) == {("ズワンゴ", "brouette"): "meaning", ("庭", "jardin"): "meaning"}


def test_a_reload_keeps_the_order_and_the_place(page):
    page.click("#unsure")
    assert column(page, 6) == sorted(column(page, 6))
    press(page, "a", "a", "w")
    before = column(page, 3), page.inner_text("#detail")
    page.reload()
    assert (column(page, 3), page.inner_text("#detail")) == before


def test_the_buttons_stay_in_place_and_in_sight_at_any_width(page):
    boxes = """[...document.querySelectorAll('header button, #editor button')].map((button) => {
      const { left, right, top, bottom } = button.getBoundingClientRect();
      return [left, top, innerWidth - right, innerHeight - bottom];
    })"""
    for width, height, least in ((1280, 800, 400), (880, 650, 300), (360, 740, 110)):
        page.set_viewport_size({"width": width, "height": height})
        before = page.evaluate(boxes)
        assert min(map(min, before)) >= 0
        assert page.locator("#list").bounding_box()["height"] >= least
        for query in ("ジャンヌ", "設定", "nothing", ""):
            page.fill("#search", query)
            assert page.evaluate(boxes) == before


def test_the_curve_follows_the_threshold(show, run, tmp_path):
    report = "--report", tmp_path / "r.html", "--gold", SAMPLE / "gold-fr.tsv"
    assert run("extract", SAMPLE / "ja", SAMPLE / "fr", "--lang", "fr", *report).status == 0
    page = show(tmp_path / "r.html")
    find(page, "HOTEL")
    assert texts(page, "#morae b") == ["ho", "te", "l"]
    assert texts(page, "mark.here") == ["ホテル", "hôtel"]
    find(page, "")
    before = [page.inner_text(name) for name in ("#count", "#curve-figures")]
    page.fill("#threshold", "1")
    assert all(page.inner_text(name) not in before for name in ("#count", "#curve-figures"))
    points = page.get_attribute("polyline.recall", "points").split()
    assert len({point.split(",")[1] for point in points}) > 1


def test_morae_follow_a_reordered_phrase_and_no_translation():
    pairs = [
        ("スキーシステム", "système de ski"),
        ("ドイツ", "Allemagne"),
        ("設定", "réglage"),
    ]
    found = line_ups(pairs, language("fr"))
    assert list(found) == pairs[:1]
    assert "".join(letters for _, letters in found[pairs[0]][:3]) == "ski"


def test_corpus_text_stays_text(show, run, tmp_path):
    markup = "</script><img src=x onerror='window.hit=1'><!--<script>{{ 7 * 7 }}"
    ja = write(tmp_path / "<img onerror=x>.txt", f"😀{markup}。\nホテルだ。")
    fr = write(tmp_path / "fr.txt", f"😀{markup}.\nC'est un hôtel.")
    run("extract", ja, fr, "--lang", "fr", "--report", tmp_path / "r.html")
    page = show(tmp_path / "r.html")
    for _ in ("sentences", "articles"):
        assert texts(page, "mark.here") == ["ホテル", "hôtel"]
        assert page.locator("img").count() == 0
        press(page, "w")
    press(page, "w")
    assert page.inner_text("#target") == fr.read_text("utf-8")


def test_a_long_list_keeps_the_page_small(show, tmp_path):
    pair = Pair("a", "ホテル", "hôtel", 0.9, "meaning", (0, 3), (0, 5), "", "")
    words = map("".join, product("一二三四五六七八九", repeat=4))
    pairs = [replace(pair, katakana=word) for word in words][:5000]
    results = [Result(pairs, [], Article("a", "ホテル", "hôtel"))]
    write_report(tmp_path / "r.html", results, make_settings("fr"), None)
    page = show(tmp_path / "r.html")
    press(page, "End", "a")
    assert page.inner_text("#count") == "5000 of 5000 pairs"
    assert column(page, 1)[-1] == "✓"
    assert page.locator("#rows .row").count() < 60
