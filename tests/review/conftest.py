import os
import shutil
import time
from functools import cache

import pytest
from fastapi.testclient import TestClient
from playwright.sync_api import sync_playwright

from omrnet.notation.page import Page
from omrnet.review.server.app import make_app
from omrnet.review.session.drafts import Draft
from omrnet.review.session.scanner import Scanner
from omrnet.review.session.work_folder import WorkFolder
from tests.music import kern, picture, save

QUIET = ("--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync")


class Visitor(TestClient):
    """Talks to a server on a work folder, as the page does."""

    def __init__(self, work_folder, host="127.0.0.1"):
        super().__init__(make_app(work_folder, host), base_url="http://127.0.0.1:8440/api")
        self.work_folder = work_folder

    def upload(self, *files):
        return self.visit(self.post("works", files=[("files", file) for file in files]).json()["id"])

    def visit(self, id):
        self.at = f"works/{id}"
        while (work := self.get(self.at).json())["state"] == "busy":
            time.sleep(0.02)
        self.work = work
        return work

    def change(self, route, **content):
        answer = self.post(f"{self.at}/{route}", json={"version": self.work["version"], **content}).json()
        self.work = self.work if "error" in answer else answer
        return answer

    def note(self, place, page=1):
        return self.get(f"{self.at}/pages/{page}").json()["notes"][place]["symbol"]

    @property
    def score(self):
        return self.work_folder.work(self.work["id"]).shown.score


@pytest.fixture(scope="session")
def scanner():
    return Scanner(text=False)


@pytest.fixture(scope="module")
def drafted(tmp_path_factory, scanner):
    @cache
    def draft_of(*sources):
        files = [save(tmp_path_factory.mktemp("page") / "a.png", picture(kern(source))) for source in sources]
        return Draft.of([scanner.scan(Page(number, str(file), 1, 0, 0, 0)) for number, file in enumerate(files, 1)])

    return draft_of


@pytest.fixture
def start(tmp_path, scanner):
    """Starts a server, always on the same folder."""
    return lambda host="127.0.0.1": Visitor(WorkFolder(tmp_path / "work", scanner), host)


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        os.environ["PLAYWRIGHT_BROWSERS_PATH"] = "0"  # its own, in the virtual environment
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def page(browser):
    page, faults = browser.new_page(), []
    page.on("pageerror", faults.append)
    page.on(
        "request", lambda sent: sent.url.startswith(("http://127.0.0.1:", "data:", "blob:")) or faults.append(sent.url)
    )
    yield page
    page.close()
    assert faults == []
