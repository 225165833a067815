import shutil
from urllib.parse import urlsplit

import pytest
import tomli_w
from playwright.sync_api import sync_playwright

from noxcost_tools._web import app
from tools.web.browsing import PATIENCE_MS, settled
from tools.web.serving import PLUGIN, STUDY, serving

BROWSER = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome", "chrome"))), None)
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="session")
def client():
    site = app.create()
    site.testing = True  # so that what would be a 500 fails the test with its traceback
    return site.test_client()


@pytest.fixture
def study_path(tmp_path):
    path = tmp_path / "study.toml"
    path.write_text(tomli_w.dumps(STUDY), encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def browser():
    if BROWSER is None:
        pytest.skip("needs Chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER, args=FLAGS)


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    plugin = tmp_path_factory.mktemp("plugin") / "acme.py"
    plugin.write_text(PLUGIN, encoding="utf-8")
    with serving(before=["--plugin", plugin]) as found:
        yield found


@pytest.fixture
def blank(browser):
    """A page with storage of its own. A script's error, or a breach of the security policy, in any tab fails it."""
    with browser.new_context(viewport={"width": 1280, "height": 800}) as context:
        context.set_default_timeout(PATIENCE_MS)
        faults = []
        context.on("weberror", lambda raised: faults.append(raised.error))
        context.on("console", lambda said: "Content Security Policy" in said.text and faults.append(said.text))
        context.on("request", lambda to: urlsplit(to.url).hostname in ("127.0.0.1", None) or faults.append(to.url))
        yield context.new_page()
        assert not faults


@pytest.fixture
def page(blank, address):
    blank.goto(address)
    settled(blank)
    return blank
