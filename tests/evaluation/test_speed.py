"""That the benchmark runs. Its figures are not judged here."""

from omrnet.evaluation.speed.inputs import A4, engraved_page
from omrnet.evaluation.speed.report import benchmark
from omrnet.recognize.locate import SHIPPED


def test_the_benchmark_fills_its_table(monkeypatch):
    monkeypatch.setattr("omrnet.evaluation.speed.inputs.PHOTO", (2400, 800))
    page = engraved_page()
    assert page.shape == A4
    lines = list(benchmark(page[:800], SHIPPED, runs=1, book_pages=2))
    rows = {line.split("|")[1].strip(): line.split("|")[2:-1] for line in lines if line.startswith("| ")}
    assert {"Survey", "Floor", "Baseline", "Cold start adds", "Peak memory"} <= set(rows)
    assert {len(cells) for cells in rows.values()} == {4}
