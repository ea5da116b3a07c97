"""Pages in a real Chromium. A console message or a request fails the test that caused it."""

import shutil

import pytest

from shopwright import write

_RECORD_TEXTS = """
window.drawn = [];
const { fillText, clearRect } = CanvasRenderingContext2D.prototype;
CanvasRenderingContext2D.prototype.clearRect = function (...box) {
  if (this.canvas.id === "chart") window.drawn = [];
  clearRect.apply(this, box);
};
CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
  if (text) window.drawn.push({ text, x, y, faded: this.globalAlpha < 1 });
  fillText.call(this, text, x, y);
};
"""


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if not shutil.which("chromium"):
        pytest.skip("no chromium on PATH")
    from benchmarks.page import launch_chromium

    playwright.expect.set_options(timeout=60_000)
    with playwright.sync_playwright() as driver:
        yield launch_chromium(driver)


@pytest.fixture
def open_page(browser, tmp_path):
    faults, pages = [], []

    def opened(thing, problem=None, **options):
        path = tmp_path / "plan.html"
        write(thing, path, problem=problem)
        page = browser.new_page(**{"viewport": {"width": 1400, "height": 1000}, **options})
        pages.append(page)
        page.set_default_timeout(120_000)
        page.add_init_script(_RECORD_TEXTS)
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda sent: sent.url == path.as_uri() or faults.append(sent.url))
        page.goto(path.as_uri())
        assert page.locator("body.ready").count(), faults
        return page

    yield opened
    for page in pages:
        page.close()
    assert not faults
