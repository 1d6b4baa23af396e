"""The whole benchmark, as a Markdown table and a few lines."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from omrnet.cores import core_count
from omrnet.evaluation.speed.cold import Run, run_omrnet
from omrnet.evaluation.speed.inputs import write_book, write_pictures
from omrnet.evaluation.speed.warm import time_page
from omrnet.notation.geometry import Image

SHORT_BOOK = 0.1  # of the long book's pages


def benchmark(page: Image, model: Path, runs: int, book_pages: int) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        options = ("--no-text", "--model", model, "-o", folder / "out")
        files = write_pictures(page, folder)
        short_pages = max(1, round(SHORT_BOOK * book_pages))
        short, long = (write_book(page, count, folder) for count in (short_pages, book_pages))
        before, many, after = (run_omrnet("infer", book, *options) for book in (short, long, short))
        few = Run((before.seconds + after.seconds) / 2, before.megabytes)  # a shared machine's speed drifts
        columns = {}
        for kind, file in (files | {f"Page of a {book_pages}-page PDF": long}).items():
            cold = run_omrnet("infer", file, "--pages", 1, *options, runs=runs)
            whole = many if file is long else cold
            columns[kind] = _figures(time_page(file, model, runs), cold.seconds, whole.megabytes)
        yield from _table(columns)
        yield ""
        yield f"- `omrnet --help`: {run_omrnet('--help', runs=runs).seconds:.2f} s."
        yield (
            f"- A PDF of {book_pages} pages: {many.seconds:.1f} s and {many.megabytes:.0f} MB, which is "
            f"{many.seconds / few.seconds:.1f} times the time and {many.megabytes / few.megabytes:.2f} times the "
            f"memory of {short_pages} pages."
        )
        (archive := folder / "archive").mkdir()
        for number in range(copies := 4 * short_pages):
            shutil.copy(files["300 dpi page"], archive / f"{number}.png")
        batch = run_omrnet("infer", archive, *options)
        yield f"- A folder of {copies} pages on {core_count()} cores: {copies / batch.seconds:.1f} pages a second."


def _figures(seconds: dict[str, float], cold: float, megabytes: float) -> dict[str, str]:
    whole, baseline = seconds.pop("whole"), seconds.pop("baseline")
    floor, exact_floor = (seconds["open and decode"] + seconds.pop(name) for name in ("bare pass", "bare pass, 32-bit"))
    return {name: f"{1000 * time:.0f} ms" for name, time in seconds.items()} | {
        "**Warm page**": f"**{whole:.2f} s**",
        "Pages a second": f"{1 / whole:.1f}",
        "Floor": f"{floor:.2f} s ({whole / floor:.1f}x)",
        "Floor with 32-bit weights": f"{exact_floor:.2f} s ({whole / exact_floor:.1f}x)",
        "Baseline": f"{baseline:.2f} s ({whole / baseline:.1f}x)",
        "Cold start adds": f"{cold - whole:.2f} s",
        "Peak memory": f"{megabytes:.0f} MB",
    }


def _table(columns: dict[str, dict[str, str]]) -> Iterator[str]:
    yield f"| | {' | '.join(columns)} |"
    yield "|---" * (1 + len(columns)) + "|"
    for row in next(iter(columns.values())):
        yield f"| {row[0].upper()}{row[1:]} | {' | '.join(column[row] for column in columns.values())} |"
