"""Time the review page's edits, from the request to the saved reading: python scripts/benchmark_review.py FILE..."""

import tempfile
import time
from pathlib import Path
from random import Random
from statistics import median

import typer

from omrnet.notation.vocabulary import Family
from omrnet.review.mending.edits import Move
from omrnet.review.scanner import Scanner
from omrnet.review.work import Work
from omrnet.review.work_folder import WorkFolder


def main(files: list[Path], edits: int = 7) -> None:
    scanner, rng = Scanner(), Random(1)
    with tempfile.TemporaryDirectory() as folder:
        work_folder = WorkFolder(Path(folder), scanner)
        for file in files:
            work = Work(work_folder.root / work_folder.add_path(file), scanner)
            work.open()
            if work.failure:
                raise SystemExit(f"error: {work.failure}")
            times = []
            for _ in range(edits):
                heads = [index for index, symbol in enumerate(work.shown.symbols) if symbol.family is Family.HEAD]
                began = time.perf_counter()
                work.edit(work.draft.version, Move(op="move", symbol=rng.choice(heads), steps=1))
                times.append(1000 * (time.perf_counter() - began))
            print(f"{file.name}: {len(heads)} heads, median {median(times):.0f} ms, longest {max(times):.0f} ms")


if __name__ == "__main__":
    typer.run(main)
