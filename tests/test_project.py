"""What the docs and the layout promise."""

import ast
import re
import shlex
import subprocess

import pytest

import katapair
from support import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
STORED = ROOT / "tests" / "stored"
LAYERS = "text corpus rules models match extract spell mine align evaluate export cli"


def blocks(page, kind):
    return re.findall(rf"^```{kind}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


@pytest.fixture
def beside_the_sample(tmp_path, monkeypatch):
    (tmp_path / "corpora").symlink_to(ROOT / "corpora")
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("beside_the_sample")
@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.name)
def test_the_commands_in_the_docs_run(page, run):
    for line in re.findall(r"^\$ (.*)", "".join(blocks(page, "console")), re.M):
        if line.startswith("katapair "):
            assert run(*shlex.split(line)[1:]).status == 0, line
        else:
            subprocess.run(line, shell=True, check=True)


@pytest.mark.usefixtures("beside_the_sample")
def test_the_api_page_runs_and_names_all_that_is_public():
    page = ROOT / "docs" / "api.md"
    exec("\n".join(blocks(page, "python")), {})
    assert set(katapair.__all__) <= set(re.findall(r"\w+", page.read_text("utf-8")))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^):#]*)#?([^):]*)\)", page.read_text("utf-8")):
        target = page.parent / (path or page.name)
        assert target.exists()
        if anchor:
            titles = re.findall("^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [title.lower().replace(" ", "-") for title in titles]


@pytest.mark.parametrize("layer", LAYERS.split())
def test_imports_flow_one_way(layer):
    imported = {
        node.module.split(".")[1]
        for path in (ROOT / "extractor" / "katapair" / layer).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("katapair.")
    }
    assert imported
    assert not imported & set(LAYERS.partition(layer)[2].split())


def test_a_rule_table_of_format_1_opens_whole():
    path = STORED / "rules-1.tsv"
    assert (
        katapair.read_rules(path).to_tsv().split("\n")[1:]
        == path.read_text("utf-8").split("\n")[1:]
    )


@pytest.mark.parametrize("method", ["auto", "context"])
def test_a_model_of_format_1_still_spells(method):
    found = katapair.spell_words(["ロボット"], lang="en", model=STORED / "model-1", method=method)
    assert next(found).target == "robot"


def test_every_public_name_has_a_docstring():
    def bare(nodes, path):
        for node in nodes:
            if isinstance(node, ast.ClassDef | ast.FunctionDef) and not node.name.startswith("_"):
                if not ast.get_docstring(node) and ast.unparse(node.body[0]) != "...":
                    yield f"{path.name}: {node.name}"
                yield from bare(node.body if isinstance(node, ast.ClassDef) else (), path)

    paths = (ROOT / "extractor").rglob("*.py")
    assert [name for p in paths for name in bare(ast.parse(p.read_text("utf-8")).body, p)] == []


def test_every_package_is_installed():
    packages = {
        ".".join(p.relative_to(ROOT / "extractor").parent.parts)
        for p in (ROOT / "extractor").rglob("__init__.py")
    }
    assert packages <= set((ROOT / "setup.cfg").read_text().split())
