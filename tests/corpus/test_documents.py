"""How marked-up documents become paragraphs."""

import pickle

import pytest

from katapair import Article
from katapair.corpus.formats import format_of, read_document
from katapair.corpus.input import InputFile


def read(text, name):
    file = InputFile.of_text(text, name)
    return read_document(file, format_of(file))


def code_in(prose):
    return [prose[start:end] for start, end in prose.code]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.html", "<p>Lancez <code> ls <b>-l</b>\n</code> puis <tt><code>cd</code></tt>.</p>"),
        ("a.md", "Lancez `ls -l` puis `cd`.\n\n    rm x\n"),
        ("a.rst", "Lancez ``ls -l`` puis ``cd``.\n\n::\n\n    rm x\n"),
    ],
)
def test_inline_code_stays_in_its_sentence(name, text):
    article = pickle.loads(pickle.dumps(Article("a", "語", read(text, name))))
    assert article.target == "Lancez ls -l puis cd." and type(article.target) is str
    assert (article.ja_code, article.target_code) == ((), ((7, 12), (18, 20)))


def test_preformatted_text_is_code_unless_it_is_the_whole_page():
    block = "<pre>$ make <b>all</b>\n\n  $ make install</pre>"
    assert code_in(read(f"<p>Tapez ceci.{block}", "a.html")) == ["$ make all", "$ make install"]
    assert code_in(read(block, "a.html")) == []
