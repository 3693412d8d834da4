"""bin/lay-out-data, with a small local repository in GitHub's place."""

import gettext
import shutil
import subprocess
import sys

import polib
import pytest

from lay_out import checking, debian, folders, news, wiki
from lay_out.sources import Repository, Sources
from support import ROOT, SHARED, needs_shared, write

NAMES = ("ref.jpn", "src.eng", "ref.fra", "ref.deu", "ref.spa", "ref.ita")


def commit(repository, lines):
    write(repository / "DOCUMENT_IDS.tsv", "a\na\nb\nc\n")
    for name in NAMES:
        text = "".join(f"{name} {line}\r\n" for line in lines)
        write(repository / "NTREX-128" / f"newstest2019-{name}.txt", text)
    git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for arguments in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Add the texts"]):
        subprocess.run([*git, *arguments], check=True, capture_output=True)
    return subprocess.check_output([*git, "rev-parse", "--short", "HEAD"], text=True).strip()


@pytest.fixture
def github(tmp_path, monkeypatch):
    monkeypatch.setenv("GIT_CONFIG_COUNT", "1")
    monkeypatch.setenv("GIT_CONFIG_KEY_0", f"url.{(tmp_path / 'github').as_uri()}/.insteadOf")
    monkeypatch.setenv("GIT_CONFIG_VALUE_0", "https://github.com/")
    return tmp_path / "github"


@pytest.fixture
def ntrex(github, monkeypatch):
    """A repository that has moved on since its pin, and the digests of the pinned texts."""
    repository = github / news.NTREX.name
    monkeypatch.setattr(news, "NTREX", news.NTREX._replace(commit=commit(repository, "1234")))
    commit(repository, "5678")
    texts = {}
    for lang, name in zip(("ja", "en", "fr", "de", "es", "it"), NAMES, strict=True):
        texts |= {f"articles/{lang}/001": (name, "12"), f"articles/{lang}/003": (name, "4")}
    texts |= {"loose/ja/s1": ("ref.jpn", "124"), "loose/en/s1": ("src.eng", "214")}
    texts |= {"loose/fr/s1": ("ref.fra", "214")}
    listed = {
        f"news/{doc}.txt": checking.digest("".join(f"{name} {n}\n" for n in lines).encode())
        for doc, (name, lines) in texts.items()
    }
    monkeypatch.setattr(checking, "digests", lambda _: listed)
    return repository


def lay_out_news(data):
    return folders.lay_out(data, "news", Sources(data / ".sources"))


def run(*arguments):
    command = [sys.executable, ROOT / "bin" / "lay-out-data", *arguments]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.mark.usefixtures("ntrex")
def test_the_pinned_commit_is_laid_out_beside_its_labels(tmp_path):
    assert lay_out_news(tmp_path) is None
    assert (tmp_path / "news/articles/fr/001.txt").read_bytes() == b"ref.fra 1\nref.fra 2\n"
    labels = "news/loose/gold-fr.tsv"
    assert (tmp_path / labels).read_bytes() == (checking.LABELS / labels).read_bytes()


def test_damage_is_named_and_then_mended_from_the_clone(ntrex, tmp_path):
    lay_out_news(tmp_path)
    shutil.rmtree(ntrex)
    shutil.rmtree(tmp_path / "news/articles/de")
    write(tmp_path / "news/loose/ja/s1.txt", "other")
    mine = write(tmp_path / "news/loose/ja/mine.txt", "mine")
    assert checking.fault(tmp_path, "news") == (
        "missing: news/articles/de/001.txt and 1 more; changed: news/loose/ja/s1.txt; "
        "unexpected: news/loose/ja/mine.txt"
    )
    assert lay_out_news(tmp_path) == "unexpected: news/loose/ja/mine.txt"
    assert mine.read_text() == "mine"


@pytest.mark.usefixtures("ntrex")
def test_a_pin_that_is_gone_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(news, "NTREX", Repository(news.NTREX.name, "0000000"))
    assert lay_out_news(tmp_path).startswith("MicrosoftTranslator/NTREX@0000000: fatal")


@pytest.mark.usefixtures("github")
def test_each_repository_that_is_gone_gets_one_line(tmp_path):
    done = run(tmp_path / "data", "news", "linked")
    first, second = done.stderr.splitlines()
    assert done.returncode == 1
    assert first.startswith("lay-out-data: error: news: https://github.com/MicrosoftTranslator/")
    assert second.startswith("lay-out-data: error: linked: ")
    assert not list(tmp_path.glob("data/.sources/git/*/*"))


def test_a_description_is_unwrapped_but_for_its_lists():
    description = "un outil\n Il lit\n des textes.\n .\n Formats :\n  - texte\n  - PDF"
    expected = "un outil\nIl lit des textes.\nFormats :\n  - texte\n  - PDF\n"
    assert debian.unwrapped(description, " ") == expected


def test_dialogue_is_the_long_messages_that_both_languages_translate(tmp_path):
    long, other = "We must cross the river, $unit.name", "Nobody has translated this one yet."
    translations = {
        "ja": {long: "<i>川を渡ろう</i> $unit.name", "Go!": "行け！"},
        "fr": {long: "Traversons, $unit.name", "Go!": "Va !", other: "Personne."},
    }
    catalogues = {}
    for lang, messages in translations.items():
        catalogue = polib.MOFile()
        catalogue.metadata = {"Content-Type": "text/plain; charset=UTF-8"}
        catalogue.extend(polib.MOEntry(msgid=k, msgstr=v) for k, v in messages.items())
        catalogue.save(tmp_path / lang)
        with (tmp_path / lang).open("rb") as file:
            catalogues[lang] = gettext.GNUTranslations(file)
    scenario = "".join(f'message= _ "{each}"\n' for each in ("Go!", long, other, long))
    assert debian.dialogue(scenario, catalogues) == {"ja": "川を渡ろう\n", "fr": "Traversons,\n"}


def test_every_labelled_doc_has_a_digest():
    golds = list(checking.LABELS.rglob("gold-??.tsv"))
    assert golds
    for path in golds:
        docs = {line.split("\t")[0] for line in path.read_text("utf-8").splitlines()[1:]}
        folder = path.parent.relative_to(checking.LABELS).as_posix()
        assert docs <= set(checking.names_in(f"{folder}/ja"))


@needs_shared
def test_the_pile_of_real_articles_has_the_listed_digests():
    folder = SHARED / "texts" / "wiki-fr"
    paired = {f"{p.parent.name}/{p.name}": p.read_bytes().decode() for p in folder.glob("*/*")}
    assert checking.digests("piles/wiki-fr") == {
        f"piles/wiki-fr/{name}": checking.digest(text.encode())
        for name, text in wiki.as_piles(paired, "fr").items()
    }
