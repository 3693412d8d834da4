import shutil

import pytest

from katapair.export.report import write_report
from katapair.extract.settings import make_settings
from reviewing import job

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def context():
    if not CHROMIUM:
        pytest.skip("Chromium is not on the PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        context = browser.new_context(offline=True)
        context.new_page()
        yield context
        browser.close()


@pytest.fixture
def show(context):
    """Opens a report offline, and fails the test on any error or request that it makes.

    The tests share one tab, as a new one takes longer than most of them do.
    """
    trouble, page = [], context.pages[0]
    listeners = {
        "weberror": lambda error: trouble.append(error.error),
        "request": lambda r: r.url.startswith(("file:", "blob:")) or trouble.append(r.url),
    }
    for event, listener in listeners.items():
        context.on(event, listener)
    page.set_viewport_size({"width": 1280, "height": 800})
    yield lambda path: page.goto(path.as_uri()) and page
    for other in context.pages[1:]:
        other.close()
    if page.url.startswith("file:"):
        page.evaluate(
            "onpagehide = onbeforeunload = null; localStorage.clear(); sessionStorage.clear()"
        )
    for event, listener in listeners.items():
        context.remove_listener(event, listener)
    assert trouble == []


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    path = tmp_path_factory.mktemp("review") / "r.html"
    write_report(path, job(), make_settings("fr"), None)
    return path


@pytest.fixture
def page(show, report):
    page = show(report)
    page.evaluate("sortBy('count')")
    return page
