"""Time the review page's edits, from the request to the saved reading: python scripts/benchmark_review.py FILE..."""

import contextlib
import tempfile
import threading
import time
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from random import Random
from statistics import median

import typer
from pydantic import TypeAdapter

from omrnet.errors import EditError
from omrnet.process import tune_for_reading
from omrnet.review.commands import Edit
from omrnet.review.commands.apply import apply
from omrnet.review.session.scanner import Scanner
from omrnet.review.session.work import Work
from omrnet.review.session.work_folder import WorkFolder
from omrnet.review.views.pages import page_view

ADAPTER: TypeAdapter[Edit] = TypeAdapter(Edit)
EDITS: list[dict[str, object]] = [
    *[{"op": "move", "steps": 1}] * 3,
    {"op": "lyric", "text": "la"},
    {"op": "chord", "text": "Am7"},
    {"op": "slur"},
    {"op": "voice", "voice": 2},
    {"op": "tuplet"},
    {"op": "barline"},
]


def _reopening(work: Work) -> tuple[float, float]:
    began, opening = time.perf_counter(), threading.Thread(target=work.open)
    opening.start()
    work.is_shown.wait()
    page_view(work.printed, work.printed.pages[0])
    shown = time.perf_counter()
    opening.join()
    return shown - began, time.perf_counter() - began


def main(files: list[Path], edits: int = 9) -> None:
    tune_for_reading()  # as ``omrnet serve`` does
    scanner, rng = Scanner(), Random(1)
    with tempfile.TemporaryDirectory() as folder:
        work_folder = WorkFolder(Path(folder), scanner)
        for file in files:
            work = Work(work_folder.root / work_folder.add_path(file), scanner)
            work.open()
            if work.failure:
                raise SystemExit(f"error: {work.failure}")
            first, whole = _reopening(Work(work.folder, scanner))
            print(f"{file.name}: reopened, it shows after {first:.1f} s and can be mended after {whole:.1f} s")
            times, spent = [], []
            for edit in islice(cycle(EDITS), edits):
                score = work.shown.score
                events = (event for part in score.parts for measure in part.measures for event in measure.events)
                heads = [note.symbols[0] for event in events if not event.repeat for note in event.notes]
                asked = ADAPTER.validate_python(edit | {"symbol": (head := rng.choice(heads))})
                work.warm_up(work.shown.symbols[head].page)  # as the server does when it shows that page
                began, used = time.perf_counter(), time.process_time()
                with contextlib.suppress(EditError):  # that note takes no such edit
                    work.edit(work.draft.version, partial(apply, edit=asked))
                    times.append(1000 * (time.perf_counter() - began))
                    spent.append(1000 * (time.process_time() - used))
            print(
                f"{file.name}: {len(heads)} heads, median {median(times):.0f} ms, longest {max(times):.0f} ms; "
                f"of processor time, {median(spent):.0f} and {max(spent):.0f} ms"
            )


if __name__ == "__main__":
    typer.run(main)
