"""The examples in the README and the manual run as they are written, and the links lead somewhere."""

import re
import shlex
import shutil

import PIL.Image
import pytest
import typer
from typer.testing import CliRunner

from omrnet.cli.main import app
from tests.music import EXAMPLE, ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    found = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)
    return [code for kind, code in found if kind == language]


def each(examples):
    return [pytest.param(example, id=page.name) for page in PAGES for example in examples(page)]


def readings(page):
    """The commands that read files here: not the synopsis, and not those that need a cluster."""
    lines = (line for block in blocks(page, "") for line in block.splitlines())
    return [line for line in lines if line.startswith("omrnet infer") and not re.search("INPUT|--cluster", line)]


@pytest.fixture
def desk(tmp_path, monkeypatch):
    """A folder with the files that the examples name."""
    shutil.copytree(EXAMPLE.parent, tmp_path / "data" / "examples")
    (tmp_path / "archive").mkdir()
    parts = ("violin1.pdf", "violin2.pdf", "viola.pdf", "cello.pdf")
    for name in ("photo.jpg", "songbook.pdf", "hymn.pdf", "archive/page.png", *parts):
        PIL.Image.open(EXAMPLE).save(tmp_path / name)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("code", each(lambda page: blocks(page, "python")))
def test_a_python_example(code, desk, capsys):
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*\)  # (.*)", code)
    assert all((desk / name).stat().st_size for name in re.findall(r'save\("(.*?)"', code))


@pytest.mark.parametrize("command", [*each(readings), "make demo"])
def test_a_command(command, desk):
    if command == "make demo":
        [command] = re.findall(r"omrnet infer .*", (ROOT / "Makefile").read_text())
    assert CliRunner().invoke(app, shlex.split(command, comments=True)[1:]).exit_code == 0
    assert any((desk / "out").glob("*.musicxml"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_every_option_is_in_the_manual():
    manual = "".join(page.read_text() for page in PAGES)
    for name in ("infer", "serve", "export", "eval"):
        for option in typer.main.get_command(app).commands[name].params:
            flags = [flag for flag in (*option.opts, *option.secondary_opts) if flag.startswith("-")]
            assert not flags or any(f"`{flag}" in manual for flag in flags), flags
