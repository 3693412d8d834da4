"""Markdown and reStructuredText give all their prose, and nothing else."""

import pytest

from katapair import InputError
from katapair.corpus import limits
from katapair.corpus.formats import format_of, read_document
from katapair.corpus.input import InputFile


def shown(text, name):
    """The blocks with | between them, and code in ‹›."""
    file = InputFile.of_text(text, name)
    text = read_document(file, format_of(file))
    for start, end in reversed(getattr(text, "code", ())):
        text = f"{text[:start]}‹{text[start:end]}›{text[end:]}"
    return text.replace("\n", "|")


MARKDOWN = [
    ("!!! tip\n   Un.\n\n    Deux.\n\nTrois.\n\n    ls", "Un.|Deux.|Trois."),
    ("- ```sh\n  ls\n  ```\n\nUn.\n\n> ~~~\n> ls\n> ~~~\n\nDeux.", "Un.|Deux."),
    ('=== "Un"\n\n    Deux.\n\n        ls\n\n=== "B"\n    ```\n    ls\n    ```\nC', "Un|Deux.|B|C"),
    (
        '- Un\n\n    ???+ tip inline "Deux"\n\n        Trois.\n\n!!! note\nQuatre',
        "Un|Deux|Trois.|Quatre",
    ),
    (
        "Voir `$$`.\n\n$$ est le PID.\n\nUn prix $$ ou $$",
        "Voir ‹$$›.|$$ est le PID.|Un prix $$ ou $$",
    ),
    ("Un\n$$\nx\n\ny\n$$\n\n$$\\alpha$$\n\nSi $x_1$ coûte 5$ ou 6$", "Un|Si ‹x_1› coûte 5$ ou 6$"),
    ("Avec `{{ x }}`, `{#a}` et <https://a.fr>.", "Avec ‹{{ x }}›, ‹{#a}› et ‹https://a.fr›."),
    (
        ":::tip[Un]\n\n    Deux.\n\n:::\n\n    ls\n\n/// note | Trois\nQuatre\n///",
        "Un|Deux.|Trois|Quatre",
    ),
    ("{{< note >}}\n    Un.\n{{< /note >}}\n\n{{< figure >}}\n\n    ls", "Un."),
    ("{{< highlight go >}}\na\n\nb\n{{< /highlight >}}\nUn", "Un"),
    (
        'Un [*lien*]({{< ref "a" >}}) au\n{{< term text="nœud" >}}\nvoisin.',
        "Un lien au nœud voisin.",
    ),
    (
        "Un[^1].\n\n[^1]: Deux.\n\n    Trois.\n\nMot\n:   Sens\n\n    Suite",
        "Un.|Deux.|Trois.|Mot|Sens|Suite",
    ),
    ("<details>\n```\na\n\nb\n```\n</details>\n\n> [!NOTE]\n> Un", "Un"),
    ("```{note} Un\n:class: a\nDeux {ref}`b`\n```", "Un|Deux ‹b›"),
    (
        "---\ntitle: 'Un'\ndescription: >\n  Deux\nslug: a\n---\n\n---\nTrois: 3\n---",
        "Un|Deux|Trois: 3",
    ),
    ("".join(f"{'  ' * n}- a\n" for n in range(12)) + "\nFin", "a|" * 12 + "Fin"),
    ("レスト\nラン ![alt](a.png)  \n<b>a</b> &lt;b>", "レストラン|a <b>"),
]


@pytest.mark.parametrize(("text", "expected"), MARKDOWN, ids=range(len(MARKDOWN)))
def test_markdown(text, expected):
    assert shown(text, "a.md") == expected


def test_mdx_keeps_inline_code_and_drops_jsx():
    text = """import {A,\n B} from 'a'\nexport const a = {b: 1}\n
<Tabs values={[{a: '>'}]}\n  id="x">\n  <Tab>\n    Un `{a}` <B c={() => 1}>et</B> {x}deux.
    ```\n    ls\n\n    cd\n    ```\n  </Tab>\n</Tabs>\n\n<div style={{a: 'b'}}>Trois</div>"""
    assert shown(text, "a.mdx") == "Un ‹{a}› et deux.|Trois"


def test_the_work_on_a_page_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "MARKDOWN_PARTS", 100)
    for text in ("a|b\n-|-\n" + "a|b\n" * 30, "*a* " * 60):
        with pytest.raises(InputError, match=r"a\.md: more than the limit of 100"):
            shown(text, "a.md")


RST = [
    (".. caution:: Un\n   deux.\n   :class: a\n\n   Trois.", "Un deux.|Trois."),
    (".. versionchanged:: 3.1 Un.\n.. py:function:: f(a)\n   g(b)\n\n   Deux.", "Un.|Deux."),
    (".. figure:: a.png\n   :alt: b\n\n   Un.\n\n.. only:: html\n\n   Deux\n   ====", "Un.|Deux"),
    ("- .. code:: c\n     :caption: Un\n\n     .. note:: a\n\n::\n\n  .. note:: b", "Un"),
    ('.. csv-table:: Un\n   :header: "A", "B"\n\n   "c, d", *e*', "Un|A|B|c, d|e"),
    ("+----------+---+\n| :kbd:`a` | b |\n+----------+---+", "‹a›|b"),
    ("+---+---+\n| Un mot | Deux |\n+---+---+", "Un mot|Deux"),
    (
        ":ref:`Un <a>` et :py:func:`~f` [1]_ :guilabel:`&Ouvrir`\n\n.. [1] Deux",
        "Un et ‹f› Ouvrir|Deux",
    ),
    (
        "|a| et |b| `c <https://c.fr>`_ https://d.fr\n\n.. |a| replace:: Un",
        "Un et ‹b› c ‹https://d.fr›",
    ),
    ("レスト\nランで``ls``と:term:`パン`とsnake_case", "レストランで‹ls›とパンとsnake_case"),
]


@pytest.mark.parametrize(("text", "expected"), RST, ids=range(len(RST)))
def test_rst(text, expected):
    assert shown(text, "a.rst") == expected


def test_docutils_is_left_as_it_was():
    from docutils.core import publish_doctree

    shown("- .. unknown::\n\n     Un.", "a.rst")
    tree = publish_doctree("- .. unknown::\n\n     Un.", settings_overrides={"report_level": 5})
    assert "Unknown directive" in tree.astext()
