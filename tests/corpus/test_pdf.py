"""PDF pages, drawn here string by string."""

import multiprocessing
import textwrap
from concurrent.futures import ThreadPoolExecutor

import pytest

from katapair.corpus.formats import pdf
from katapair.corpus.input import InputFile
from katapair.workers import Workers

FRENCH = (
    "Le programme reçoit des fichiers du serveur de Lyon et les enregistre dans le dossier que "
    "vous avez indiqué, puis il affiche un message à l’écran et attend la fin du traitement en "
    "cours avant de demander le mot de passe une seule fois, lors du tout premier démarrage."
)
JAPANESE = "このプログラムはサーバーからファイルを受け取り、フォルダーに保存してから終わる。"
_LATIN = "/{0}<</Type/Font/Subtype/Type1/BaseFont/{0}/Encoding/WinAnsiEncoding>>"
_MINCHO = (
    "/Mincho<</Type/Font/Subtype/Type0/BaseFont/HeiseiMin-W3/Encoding/UniJIS-UCS2-H"
    "/DescendantFonts[<</Type/Font/Subtype/CIDFontType0/BaseFont/HeiseiMin-W3"
    "/CIDSystemInfo<</Registry(Adobe)/Ordering(Japan1)/Supplement 2>>>>]>>"
)
FONTS = _MINCHO + "".join(map(_LATIN.format, ["Helvetica", "Helvetica-Bold", "Courier"]))


def at(x, y, text, size=10, font="Helvetica"):
    data = text.encode("utf-16-be" if font == "Mincho" else "cp1252")
    return f"BT /{font} {size} Tf {x} {800 - y} Td <{data.hex()}> Tj ET "


def block(x, y, lines, **style):
    return "".join(at(x, y + 12 * number, line, **style) for number, line in enumerate(lines))


def read(*pages):
    kids = " ".join(f"{3 + 2 * number} 0 R" for number in range(len(pages)))
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}/MediaBox[0 0 600 840]"
        f"/Resources<</Font<<{FONTS}>>>>>>",
    ]
    for page in pages:
        objects.append(f"<</Type/Page/Parent 2 0 R/Contents {len(objects) + 2} 0 R>>")
        objects.append(f"<</Length {len(page)}>>stream\n{page}\nendstream")
    body = "".join(f"{number} 0 obj\n{each}\nendobj\n" for number, each in enumerate(objects, 1))
    data = f"%PDF-1.4\n{body}trailer<</Root 1 0 R>>\n%%EOF".encode()
    return pdf.read(InputFile("a.pdf", data, iter(())))


def test_a_page_has_headings_items_and_code():
    lines = textwrap.wrap(FRENCH, 70)
    prose = read(
        at(50, 20, "Premiers pas", 16)
        + block(50, 50, lines)
        + at(50, 110, "Note", font="Helvetica-Bold")
        + block(50, 122, ["Il faut :", "• un clavier", "• une souris"])
        + block(50, 170, ["$ ls -l   /etc/default/keyboard", "$ cd"], font="Courier")
    )
    code = ["$ ls -l /etc/default/keyboard", "$ cd"]
    items = ["Note", "Il faut :", "un clavier", "une souris"]
    assert prose.split("\n") == ["Premiers pas", FRENCH, *items, *code]
    assert [prose[start:end] for start, end in prose.code] == code


def test_a_paragraph_goes_on_past_a_footnote_a_watermark_and_running_heads():
    lines = textwrap.wrap(FRENCH, 70)
    first = block(50, 600, lines[:2]) + at(50, 697, "1", 5) + at(54, 700, "Une note.", 8)
    pages = [first, block(50, 50, lines[2:]), at(50, 50, "Fin.")]
    heads = [at(50, 10, title) for title in ("Le début", "La suite", "Le reste")]
    numbers = [at(500, 10, str(number)) for number in (7, 8, 9)]
    marks = [f"q .7 .7 -.7 .7 100 100 cm {at(0, 800, 'BROUILLON', 40)} Q "] * 3
    drawn = map("".join, zip(marks, heads, numbers, pages, strict=True))
    assert read(*drawn).split("\n") == [FRENCH, "Une note.", "Fin."]


@pytest.mark.parametrize("width", [24, 40])
def test_a_paragraph_goes_on_in_the_next_column(width):
    lines = textwrap.wrap(f"{FRENCH[:-1]}, et {FRENCH.lower()}", width)
    half = len(lines) // 2
    assert read(block(50, 50, lines[:half]) + block(300, 50, lines[half:])) == " ".join(lines)


def test_cells_are_parted_by_a_gap_or_a_rule():
    gap = at(50, 50, "vim") + block(150, 50, ["éditeur de", "Texte"]) + at(250, 50, "libre")
    rules = "".join(f"{x} 695 m {x} 712 l S " for x in (48, 73, 120))
    ruled = rules + at(50, 100, "nano") + at(76, 100, "petit")
    assert read(gap + ruled).split("\n") == ["vim", "éditeur de Texte", "libre", "nano", "petit"]


def test_a_tables_first_and_last_rows_are_no_running_heads():
    def page(words):
        return "".join(
            at(50, 25 * n, word) + at(200, 25 * n, "nom") for n, word in enumerate(words)
        )

    words = sorted(set(FRENCH.split()))[:20]
    assert read(page(words[:10]), page(words[10:])).split("\n")[::2] == words


def test_contents_are_no_text_but_a_menu_is():
    def listed(numbers):
        dishes = zip(["Soupe", "Salade", "Tarte"], numbers, strict=True)
        return block(50, 90, [f"{dish} . . . . . . . {number}" for dish, number in dishes])

    assert read(listed([1, 2, 2]), at(50, 50, "Bon appétit !")) == "Bon appétit !"
    assert read(listed([7, 9, 12])).split("\n") == ["Soupe 7", "Salade 9", "Tarte 12"]


def test_katakana_lines_are_a_list_even_before_a_sentence():
    lines = ["ブイヤベース", "タルティフレット", "クラフティ", "カスレ", "以上です。"]
    assert read(block(50, 50, lines, font="Mincho")).split("\n") == lines


def test_a_hyphen_stays_only_where_it_is_the_words_own():
    lines = [
        "Nous irons tous ensemble à Saint-",
        "Étienne, où mon très vieux grand-",
        "père a un ordi-",
        "nateur.",
    ]
    assert read(block(50, 50, lines)).endswith(
        "à Saint-Étienne, où mon très vieux grand-père a un ordinateur."
    )


def test_an_address_is_whole_across_lines():
    lines = ["Tout se trouve sur https://www.", "example.org/a et sur https://b.fr/", "pour finir."]
    expected = "Tout se trouve sur https://www.example.org/a et sur https://b.fr/ pour finir."
    assert read(block(50, 50, lines)) == expected


def test_vertical_text_drawn_glyph_by_glyph_loses_only_its_furigana():
    paragraphs = [JAPANESE, "次の段落も同じように右から左へと読んでいく。"]
    columns = [each for text in paragraphs for each in textwrap.wrap(f"\u3000{text}", 13)]
    page = "".join(
        at(500 - 18 * across, 50 + 10 * down, glyph, font="Mincho")
        for across, column in enumerate(columns)
        for down, glyph in enumerate(column)
        if glyph.strip()
    )
    ruby = at(492, 120, "う", 5, "Mincho") + at(492, 125, "け", 5, "Mincho")
    assert read(page + ruby + at(300, 780, "12")).split("\n") == paragraphs


def test_threads_read_at_once():
    pages = [block(50, 50, textwrap.wrap(FRENCH, 70))] * 3
    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(lambda _: read(*pages), range(40))) == {"\n".join([FRENCH] * 3)}


@pytest.mark.parametrize(("jobs", "processes"), [(1, 0), (2, 2)])
def test_a_long_document_takes_the_cores_that_the_run_allows(jobs, processes, monkeypatch):
    started = []
    start = multiprocessing.process.BaseProcess.start
    monkeypatch.setattr(
        multiprocessing.process.BaseProcess, "start", lambda self: started.append(start(self))
    )
    lines = [f"Voici la page {number}." for number in range(70)]
    pages = [at(50, 50, line) for line in lines]
    with Workers(jobs) as workers:
        assert list(workers.map(lambda each: read(*each), [pages])) == ["\n".join(lines)]
        assert list(workers.map(str, (read(*each) for each in [pages]))) == ["\n".join(lines)]
    assert len(started) == 2 * processes
