"""The review page never loses or changes a decision."""

import pytest

from katapair import read_gold, read_pairs
from katapair.export.report import write_report
from katapair.extract.reviewed import Review
from katapair.extract.settings import make_settings
from katapair.rules.dictionaries import read_lexicon
from katapair.rules.entries import Decision
from reviewing import LINES, column, correct, decided, downloaded, drag_over, find, job, press
from support import write


def settings_with(path):
    return make_settings("fr", lexicon=read_pairs(path), rejected=read_pairs(path, rejected=True))


def load(page, path):
    page.evaluate("say('')")
    page.set_input_files("#file", path)
    return page.locator("#message:not(:empty)").text_content()


def forget(page):
    page.evaluate("onpagehide = null; localStorage.clear(); sessionStorage.clear()")


def test_undo_is_a_stack_that_outlasts_a_reload(page):
    press(page, "ArrowDown", "r", "Home", "a", "u")
    assert column(page, 1)[:3] == ["", "✗", ""]
    press(page, "a", "a", "a")
    page.reload()
    press(page, "Control+z")
    assert column(page, 1)[:3] == ["✓", "✓", ""]
    page.click("#undo")
    assert column(page, 1)[:3] == ["✓", "✗", ""]
    assert page.inner_text("#pair") == "フォント fonte"
    press(page, "y")
    assert column(page, 1)[:3] == ["✓", "✓", ""]
    press(page, "x")
    assert page.inner_text("#tally") == "1 accepted · 0 rejected"


def test_two_tabs_share_their_decisions(page, context):
    other = context.new_page()
    other.goto(page.url)
    press(other, "a", "a")
    press(page, "End", "r", "ArrowUp", "a")
    other.wait_for_selector("#tally:text('3 accepted · 1 rejected')")
    press(other, "End", "ArrowUp", "r")
    page.wait_for_selector("#tally:text('2 accepted · 2 rejected')")
    press(page, "u")  # it would take back an acceptance that the other tab has overruled
    page.reload()
    assert page.inner_text("#tally") == "2 accepted · 2 rejected"


def test_a_correction_stands_in_every_download_and_in_the_lexicon(page, tmp_path):
    find(page, "Colón")
    drag_over(page, "target", "olon")
    page.click("#correct")
    press(page, "a")
    correct(page, "イタリア", "Italiens")
    find(page, "jouer")
    press(page, "r")
    for button, name in (("#glossary-tsv", "g.tsv"), ("#glossary-tbx", "g.tbx")):
        pairs = read_pairs(downloaded(page, button, tmp_path / name), lang="fr")
        assert set(pairs) == {("コロン", "colons"), ("イタリア", "Italiens")}
    path = downloaded(page, "#download", tmp_path / "decisions.tsv")
    assert decided(page)["コロン", "colons"] == "sound"
    rejects = settings_with(path).rejects
    assert rejects("コロン", "Colón") and not rejects("コロン", "colons")
    assert rejects("プレー", "jouaient") and not rejects("イタリア", "italiens")
    assert read_gold(path).judge("", "イタリア", "italiens")
    assert read_gold(path).judge("", "プレー", "jouera") is None


def test_to_mend_an_accent_keeps_the_pair(page):
    correct(page, "hôtel", "hotel")
    assert decided(page) == {("ホテル", "hôtel"): "sound", ("ホテル", "hotel"): "sound"}


def test_a_correction_gets_its_own_kind_and_takes_the_place_of_the_last(page):
    correct(page, "hôtel", "auberge")
    assert decided(page) == {("ホテル", "hôtel"): "none", ("ホテル", "auberge"): "meaning"}
    correct(page, "hôtel", "hostel")
    assert decided(page) == {("ホテル", "hôtel"): "none", ("ホテル", "hostel"): "sound"}
    page.select_option("#kind", "part")
    assert decided(page)["ホテル", "hostel"] == "part"
    correct(page, "hôtel", "宿")
    assert "Latin script" in page.inner_text("#message") and len(decided(page)) == 2


def test_a_row_corrected_to_another_shares_its_fate(page):
    correct(page, "fonte", "police")
    find(page, "フォント")
    assert column(page, 1) == ["✓", "✎"]
    press(page, "Home", "r")
    assert set(decided(page).values()) == {"none"}


def review_some(page):
    press(page, "a", "r")
    correct(page, "Colón", "colons")
    correct(page, "hôtel", "auberge")
    correct(page, "italien", "Italiens")
    page.fill("#word", "駅")
    page.fill("#term", "gare")
    press(page, "Enter")
    return decided(page), page.evaluate("glossary.terms().sort()")


def test_a_downloaded_file_gives_the_same_decisions_again(page, show, tmp_path):
    expected = review_some(page)
    path = downloaded(page, "#download", tmp_path / "decisions.tsv")
    text = path.read_text("utf-8")
    quoted = "".join('"' + line.replace("\t", '";"') + '"\r\n' for line in text.splitlines())
    for content in (text.encode(), quoted.encode("utf-16")):
        forget(page)
        page.reload()
        (tmp_path / "again.csv").write_bytes(content)
        assert "Loaded 6 decisions" in load(page, tmp_path / "again.csv")
        assert (decided(page), page.evaluate("glossary.terms().sort()")) == expected

    # Under --lexicon the rejected pairs are gone, and another text has none of the pairs.
    settings, review = settings_with(path), Review(read_lexicon(path), "fr")
    for lines in ([line for line in LINES if not settings.rejects(*line[2:])], LINES[-3:]):
        forget(page)
        write_report(tmp_path / "r.html", job(lines), settings, None, review)
        page = show(tmp_path / "r.html")
        assert (decided(page), page.evaluate("glossary.terms().sort()")) == expected


def test_decisions_survive_a_run_that_makes_one_row_of_two(show, tmp_path):
    lines = [Decision("プレー", form, "meaning", form) for form in ("jouer", "jouera")]
    lines += [Decision("ホテル", form, "none") for form in ("dormir", "dormira")]
    lines += [Decision("イタリア", "italiennes", "sound")]
    write_report(tmp_path / "r.html", job(), make_settings("fr"), None, Review(lines, "fr"))
    page = show(tmp_path / "r.html")
    assert page.evaluate("glossary.terms().map(([, term]) => term).sort()") == [
        "italien",
        "jouer",
        "jouera",
    ]
    assert page.inner_text("#tally") == "3 accepted · 1 rejected"


def test_the_command_shows_its_lexicon_under_later_decisions(show, run, tmp_path):
    corpus = write(tmp_path / "c.tsv", "ホテルでプレーする。\tIl jouera dans un hôtel.\n")
    lexicon = write(tmp_path / "d.tsv", "katakana\ttarget\tkind\nプレー\tjouait\tnone\n")
    words = write(tmp_path / "w.tsv", "ホテル\thôtels\nピアノ\tpiano\n")
    options = "--lang", "fr", "--report", tmp_path / "r.html", "--lexicon", lexicon
    assert run("extract", corpus, *options, "--lexicon", words).status == 0
    page = show(tmp_path / "r.html")
    assert (column(page, 1), column(page, 3)) == (["✓", "✗"], ["hôtel", "jouait"])
    press(page, "r")
    run("extract", corpus, *options, "--lexicon", words, "--threshold", "0.5")
    page.reload()
    assert page.inner_text("#tally") == "0 accepted · 2 rejected"
    assert page.is_hidden("#notice")
    run("extract", corpus, *options[:-1], words)
    page.reload()
    page.click("#offer")
    assert column(page, 1)[column(page, 2).index("ホテル")] == "✓"


def test_decisions_on_a_text_since_edited_are_offered(show, tmp_path):
    for lines in (LINES, LINES[:5]):
        write_report(tmp_path / "r.html", job(lines), make_settings("fr"), None)
        page = show(tmp_path / "r.html")
        assert page.inner_text("#tally") == "0 accepted · 0 rejected"
        if lines is LINES:
            find(page, "フォント")
            press(page, "a", "r")
    page.click("#offer")
    find(page, "フォント")
    assert column(page, 1) == ["✓", "✗"]


def test_a_bad_file_changes_nothing_and_a_good_one_can_be_undone(page, tmp_path):
    press(page, "a")
    before = decided(page)
    good = "ja,target,kind\nフォント,polices,none\n"
    for text, cause in (("a\tb\n", "no header"), (good + "ホテル,hôtel,maybe\n", "line 3")):
        message = load(page, write(tmp_path / "bad.csv", text))
        assert "bad.csv" in message and cause in message and decided(page) == before
    assert "1 took the place" in load(page, write(tmp_path / "good.csv", good))
    assert set(decided(page).values()) == {"none"}
    press(page, "u")
    assert decided(page) == before


@pytest.mark.parametrize("button", ["#accept", "#reject"])
def test_a_double_click_decides_one_pair(page, button):
    page.dblclick(button)
    assert sum(map(bool, column(page, 1))) == 1


def test_a_browser_that_cannot_store_says_so_and_still_downloads(page):
    page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    press(page, "a", "r")
    assert "cannot store" in page.inner_text("#message")
    assert set(decided(page).values()) == {"meaning", "none"}
