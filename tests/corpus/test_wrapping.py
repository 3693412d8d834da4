"""Hard-wrapped text."""

import textwrap

import pytest

from katapair.corpus.wrapping import unwrapped

FRENCH = (
    "Le programme reçoit des fichiers du serveur de Saint-Étienne et les enregistre dans le "
    "dossier que vous avez indiqué. En cas d’erreur, il affiche un message à l’écran et arrête le "
    "traitement en cours. Saisissez le mot de passe une seule fois, lors du premier démarrage."
)
JAPANESE = "このプログラムはサーバーからファイルを受け取り、フォルダーに保存します。" * 4


@pytest.mark.parametrize("width", [40, 60, 70, 100])
@pytest.mark.parametrize("gap", ["\n", "\n\n"])
def test_paragraphs_come_back_whatever_the_width(width, gap):
    for text, columns in ((FRENCH, width), (JAPANESE, width // 2)):
        lines = textwrap.fill(text, columns)
        assert unwrapped(gap.join(["Titre", lines])) == f"Titre\n{text}"


@pytest.mark.parametrize(
    "lines",
    [
        FRENCH.replace(". ", ".\n"),
        JAPANESE.replace("。", "。\n"),
        "je prépare une salade de tomates du jardin\nje coupe ensuite un citron vert en deux\n" * 5,
        "ブイヤベース\nカスレ\nタルティフレット\nクラフティ",
    ],
)
def test_lines_that_stand_alone_are_left_alone(lines):
    assert unwrapped(lines) == lines


def test_a_manual_has_contents_lists_commands_and_tables():
    page = f"""\
1. Un
2. Deux
3. Trois

1. Un
=====

{textwrap.fill(FRENCH, 60)}

2. Deux

{textwrap.fill(FRENCH, 60, initial_indent="  * ", subsequent_indent="    ")}
  * court

    $ ls -l

3. Trois

+------+-----------+
|nom   |description|
|------+-----------|
|      |éditeur de |
|vim   |texte      |
|------+-----------|
|ed    |エディタ   |
|      |ー         |
+------+-----------+
"""
    prose = unwrapped(page)
    cells = ["nom", "description", "vim", "éditeur de texte", "ed", "エディター"]
    expected = ["1. Un", FRENCH, "2. Deux", FRENCH, "court", "$ ls -l", "3. Trois", *cells]
    assert prose.split("\n") == expected
    assert [prose[start:end] for start, end in prose.code] == ["$ ls -l"]


def test_a_table_may_be_indented_with_hard_spaces():
    table = "  +---+---+\n  |a  |b  |\n\u00a0 |c  |d  |\n  +---+---+"
    assert unwrapped(table).split() == ["a", "b", "c", "d"]


def test_a_number_may_go_on_with_a_sentence_and_code_needs_no_prompt():
    cut = ["Pour garder son point de montage, lancez la commande umount", "(8) depuis un terminal."]
    code = ['Periodic::Update-Package-Lists-Of-All-The-Known-Sources "1";', 'periodic::Clean "0";']
    blocks = [textwrap.fill(FRENCH, 60), "\n".join(cut), "\n".join(code)]
    assert unwrapped("\n\n".join(blocks)).split("\n") == [FRENCH, " ".join(cut), *code]
