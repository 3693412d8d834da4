import re
import shutil
from dataclasses import replace
from itertools import product

import pytest

from katapair import Article, Pair, read_gold, read_pairs
from katapair.export.report import write_report
from katapair.extract.results.pair import Result
from katapair.extract.settings import make_settings
from support import SAMPLE, write

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not on the PATH")


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        yield browser
        browser.close()


@pytest.fixture
def show(browser):
    """Opens a report offline, and fails the test on any error or request that it makes."""
    page, trouble = browser.new_context(offline=True).new_page(), []
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("request", lambda r: r.url.startswith(("file:", "blob:")) or trouble.append(r.url))
    yield lambda path: page.goto(path.as_uri()) and page
    page.context.close()
    assert trouble == []


@pytest.fixture
def page(show, run, tmp_path):
    report = "--report", tmp_path / "r.html", "--gold", SAMPLE / "gold-fr.tsv"
    assert run("extract", SAMPLE / "ja", SAMPLE / "fr", "--lang", "fr", *report).status == 0
    return show(tmp_path / "r.html")


def column(page, number):
    return page.locator(f"#rows .row > :nth-child({number})").all_inner_texts()


def test_search_shows_the_pair_in_both_articles(page):
    page.fill("#search", "HOTEL")
    assert column(page, 2) == ["ホテル"]
    assert page.locator("mark.here").all_inner_texts() == ["ホテル", "hôtel"]
    assert page.locator("#morae b").all_inner_texts() == ["ho", "te", "l"]


def test_sorting_and_the_threshold(page):
    page.click("[data-sort=score]")
    page.click("[data-sort=score]")
    assert column(page, 6) == sorted(column(page, 6))
    before = [page.inner_text(name) for name in ("#count", "#curve-figures")]
    page.fill("#threshold", "1")
    assert all(page.inner_text(name) not in before for name in ("#count", "#curve-figures"))
    assert page.locator("#histogram rect").count() == 50


def test_decisions_outlast_a_reload_and_come_back_as_gold_and_pairs(page, tmp_path):
    accepted, rejected = list(zip(column(page, 2), column(page, 3), strict=True))[:2]
    for key in ("a", "r", "a", "ArrowUp", "u"):
        page.keyboard.press(key)
    page.reload()
    assert page.inner_text("#tally") == "1 accepted · 1 rejected"
    path = downloaded(page, "#download", tmp_path / "decisions.tsv")
    assert read_pairs(path) == [accepted]
    assert [read_gold(path).judge("", *pair) for pair in (accepted, rejected)] == [
        accepted[:1],
        None,
    ]


def downloaded(page, button, path):
    with page.expect_download() as download:
        page.click(button)
    download.value.save_as(path)
    return path


def test_a_target_is_corrected_by_picking_words(page, tmp_path):
    page.fill("#search", "hôtel")
    page.keyboard.press("Enter")
    assert page.is_disabled("#correct")
    node = page.evaluate_handle(
        "[...document.getElementById('target').childNodes].find(node => node.data?.length > 20)"
    )
    picked = re.search(r"\w\w+ \w\w+", node.evaluate("node => node.data"))
    page.evaluate(
        "([node, start, end]) => getSelection().setBaseAndExtent(node, start + 1, node, end - 1)",
        [node, *picked.span()],
    )
    page.click("#correct")
    page.fill("#search", "Londres")
    page.click("#accept")
    page.reload()
    expected = {("ホテル", picked[0]), ("ロンドン", "Londres")}
    for button, name in (
        ("#glossary-tsv", "g.tsv"),
        ("#glossary-tbx", "g.tbx"),
        ("#download", "d"),
    ):
        assert set(read_pairs(downloaded(page, button, tmp_path / name), lang="fr")) == expected
    assert read_pairs(tmp_path / "d", rejected=True) == [("ホテル", "hôtel")]


def test_the_least_sure_pairs_come_first(page):
    page.click("#unsure")
    assert column(page, 6) == sorted(column(page, 6)) != ["1.000"] * len(column(page, 6))
    assert page.get_attribute("#rows .row", "aria-selected") == "true"


def test_corpus_text_stays_text(show, run, tmp_path):
    attack = "</script><img src=x onerror='window.hit=1'><!--<script>{{ 7 * 7 }}"
    ja = write(tmp_path / "<img onerror=x>.txt", f"😀{attack}ホテルだ。")
    fr = write(tmp_path / "fr.txt", f"😀{attack} Un hôtel.")
    run("extract", ja, fr, "--lang", "fr", "--report", tmp_path / "r.html")
    page = show(tmp_path / "r.html")
    assert page.inner_text("#target") == fr.read_text("utf-8")
    assert page.locator("mark.here").all_inner_texts() == ["ホテル", "hôtel"]
    assert page.locator("img").count() == 0


def test_twenty_thousand_pairs_keep_the_page_small(show, tmp_path):
    pair = Pair("a", "ホテル", "hôtel", 0.9, "sound", (0, 3), (0, 5), "", "")
    words = map("".join, product("カキクコサシスソタチツト", repeat=4))
    pairs = [replace(pair, katakana=word) for word in words][:20_000]
    results = [Result(pairs, [], Article("a", "ホテル", "hôtel"))]
    write_report(tmp_path / "r.html", results, make_settings("fr"), None)
    page = show(tmp_path / "r.html")
    page.keyboard.press("End")
    assert page.inner_text("#count") == "20000 of 20000 pairs"
    assert column(page, 2)[-1] == max(pair.katakana for pair in pairs)
    assert page.locator("#rows .row").count() < 60
