"""A small reviewed job, and what a reviewer does with its page."""

import re

from katapair import Article, Pair
from katapair.extract.results.pair import Result
from support import rows_of

LINES = [
    ("フォントを選ぶ。", "Choisissez une police.", "フォント", "police"),
    ("フォントを3つ消す。", "Effacez 3 polices.", "フォント", "polices"),
    ("このフォントは太い。", "Cette police est grasse.", "フォント", "police"),
    ("古いフォントを使う。", "Utilisez une vieille fonte.", "フォント", "fonte"),
    ("ホテルは駅の前だ。", "L'hôtel est devant la gare.", "ホテル", "hôtel"),
    ("彼は明日プレーする。", "Il jouera demain.", "プレー", "jouera"),
    ("イタリアの選手だ。", "Ce sont des joueurs italiens.", "イタリア", "italiens"),
    ("コロンが島に来た。", "Colón et les colons sont venus sur l’île.", "コロン", "Colón"),
    ("ジャンヌ・ダルクの像だ。", "Voici Jeanne d’Arc.", "ジャンヌ・ダルク", "Jeanne d’Arc"),
    ("ファイルシステムを作る。", "Créez un système de fichiers.", "ファイル", "fichiers"),
    ("スキーシステムだ。", "C'est un système de ski.", "スキーシステム", "système de ski"),
    ("設定を12回開く。", "Ouvrez 12 fois les réglages.", "設定", "réglages"),
    ("庭でズワンゴを45回押す。", "Poussez 45 fois la brouette au jardin.", "ズワンゴ", ""),
    ("ズワンゴは67キロだ。", "La brouette pèse 67 kilos.", "ズワンゴ", ""),
]
BY_MEANING = ("police", "polices", "jouera", "fichiers", "réglages")


def job(lines=LINES):
    """Give the results of a run that found just these pairs, one to a line."""
    article = Article.of_segments("manual", *([line[side] for line in lines] for side in (0, 1)))
    result = Result([], [], article)
    for number, (ja, target, word, form) in enumerate(lines):
        starts = article.segments[number]
        first, second = starts[0] + ja.index(word), starts[1] + target.index(form)
        spans = (first, first + len(word)), (second, second + len(form))
        kind = "meaning" if form in BY_MEANING else "sound"
        pair = Pair(
            "manual", word, form.replace("’", "'"), 0.99 - number / 200, kind, *spans, "", ""
        )
        (result.pairs if form else result.unmatched).append(pair)
    return [result]


def column(page, number):
    return page.locator(f"#rows .row > :nth-child({number})").all_text_contents()


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def find(page, query):
    page.fill("#search", query)
    press(page, "Enter")


def correct(page, query, term):
    find(page, query)
    page.fill("#term", term)
    press(page, "Enter")


def downloaded(page, button, path):
    with page.expect_download() as download:
        page.evaluate("button => document.querySelector(button).click()", button)
    download.value.save_as(path)
    return path


def decided(page):
    """Give the kind of each pair in the decisions that the page would write."""
    rows = rows_of(page.evaluate("decisionsTsv(glossary)"))
    return {(row["katakana"], row["target"]): row["kind"] for row in rows}


def point_at(page, side, text):
    """Give where the first and the last letter of a text are on the screen."""
    return page.evaluate(
        """([side, pattern]) => {
          for (const pane of document.querySelectorAll(`[data-side=${side}]`)) {
            const nodes = document.createTreeWalker(pane, NodeFilter.SHOW_TEXT);
            while (nodes.nextNode()) {
              const found = new RegExp(pattern).exec(nodes.currentNode.data);
              if (!found) continue;
              const range = document.createRange();
              range.setStart(nodes.currentNode, found.index);
              range.setEnd(nodes.currentNode, found.index + found[0].length);
              const { left, right, top, height } = range.getBoundingClientRect();
              return [[left + 1, top + height / 2], [right - 1, top + height / 2]];
            }
          }
        }""",
        [side, re.escape(text)],
    )


def drag_over(page, side, text):
    first, last = point_at(page, side, text)
    page.mouse.move(*first)
    page.mouse.down()
    page.mouse.move(*last)
    page.mouse.up()
