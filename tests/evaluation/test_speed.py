"""That the benchmark runs. Its figures are not judged here."""

import pytest

import omrnet
from omrnet.evaluation.speed.comparison import compare
from omrnet.evaluation.speed.inputs import A4, engraved_page
from omrnet.evaluation.speed.real_work import kinds_of_work
from omrnet.evaluation.speed.report import benchmark
from omrnet.recognize.locate import SHIPPED
from tests.music import picture, save


def test_the_benchmark_fills_its_table(monkeypatch):
    monkeypatch.setattr("omrnet.evaluation.speed.inputs.PHOTO", (2400, 800))
    page = engraved_page()
    assert page.shape == A4
    lines = list(benchmark(page[:800], SHIPPED, runs=1, book_pages=2))
    rows = {line.split("|")[1].strip(): line.split("|")[2:-1] for line in lines if line.startswith("| ")}
    assert {"Layout", "Floor", "Baseline", "Cold start adds", "Peak memory"} <= set(rows)
    assert {len(cells) for cells in rows.values()} == {4}


@pytest.fixture
def real_pages(tmp_path):
    (folder := tmp_path / "pages").mkdir()
    for number in range(3):
        save(folder / f"{number}.png", picture())
    omrnet.read(folder / "0.png").save(folder / "engraved.pdf")
    return folder


def test_real_pages_are_made_into_books_and_a_folder(real_pages, tmp_path):
    works = list(kinds_of_work(sorted(real_pages.iterdir()), 2, tmp_path))
    assert [(work.path.name, work.pages) for work in works] == [("engraved.pdf", 1), ("scans.pdf", 2), ("scans", 2)]


def test_the_comparison_runs_the_other_version(real_pages, tmp_path):
    (package := tmp_path / "old" / "omrnet" / "cli").mkdir(parents=True)
    (package.parent / "__init__.py").touch()
    (package / "main.py").write_text(f"def app():\n    print('ran', file=open({str(tmp_path / 'log')!r}, 'a'))\n")
    header, _, row = compare([real_pages / "engraved.pdf"], str(tmp_path / "old"), runs=1, pages=2)
    assert "`old`" in header
    assert row.startswith("| One PDF from notation programs | 1 |")
    assert (tmp_path / "log").read_text().split() == ["ran", "ran"]


def test_an_unknown_version_is_named(real_pages):
    with pytest.raises(omrnet.InputError, match="no-such-thing: neither a checkout"):
        list(compare([real_pages], "no-such-thing", runs=1, pages=2))
