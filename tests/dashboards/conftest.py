import shutil
from pathlib import Path

import pytest

from dashboards.site import build_site
from tests.dashboards import warehouses
from tests.support import Results, fieldrel, missing

# A page costs Chromium seconds of processor time, so every other test that opens one is slow.
QUICK_IN_A_BROWSER = (
    "test_from_the_overview_to_an_action_its_evidence_and_its_source_row",
    "test_users_text_stays_text",
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        in_a_browser = item.path.is_relative_to(Path(__file__).parent) and "browser" in item.fixturenames
        if in_a_browser and item.originalname not in QUICK_IN_A_BROWSER:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="package")
def browser():
    chromium = shutil.which("chromium")
    if not chromium:
        missing("chromium is not on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture
def page(browser):
    """A page that fails its test on any console error, or any request that is not for a local file."""
    page = browser.new_page(offline=True)
    faults = []
    page.on("console", lambda message: message.type in ("error", "warning") and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda request: request.url.startswith("file:") or faults.append(request.url))
    yield page
    page.close()
    assert faults == []


@pytest.fixture
def show(page, tmp_path):
    """Build the site of a warehouse with these tables' rows, and open its overview."""

    def show(**tables):
        warehouses.write(tmp_path / "w.duckdb", **tables)
        build_site(tmp_path / "w.duckdb", tmp_path / "site")
        page.goto((tmp_path / "site" / "index.html").as_uri())
        return page

    return show


@pytest.fixture(scope="package")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    done = fieldrel("demo", "--out", "out", cwd=folder)
    assert done.returncode == 0, done.stderr
    return Results(folder / "out")
