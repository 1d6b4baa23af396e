"""This code beside an earlier version, on real pages, as a user runs it: with words, start-up included."""

from __future__ import annotations

import io
import subprocess
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median

from omrnet.batch.input_files import find_files
from omrnet.errors import InputError
from omrnet.evaluation.speed.cold import Run, run_omrnet
from omrnet.evaluation.speed.real_work import Work, kinds_of_work
from omrnet.pages.documents import open_document

WORST = 3  # files that are named


def compare(inputs: Sequence[Path], other: str, runs: int, pages: int) -> Iterator[str]:
    """``other`` is a git revision, or the folder of a checkout. It runs with the libraries that are installed here."""
    files = _files_in(inputs)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        source = Path(other).absolute() if Path(other, "omrnet").is_dir() else _checked_out(other, folder / "other")
        run_omrnet("infer", files[0], "--pages", 1, "-o", folder / "out", source=source)  # Python compiles it once
        yield f"| Work | Pages | `{Path(other).name}` | This code | Times as fast |"
        yield "|---|---|---|---|---|"
        for work in kinds_of_work(files, pages, folder):
            theirs, ours = _in_turns(work, source, runs, folder / "out")
            cells = (f"{run.seconds:.1f} s, {run.megabytes:.0f} MB" for run in (theirs, ours))
            yield f"| {work.name} | {work.pages} | {' | '.join(cells)} | {theirs.seconds / ours.seconds:.2f} |"


def worst_files(inputs: Sequence[Path]) -> Iterator[str]:
    """Each file is read by a command of its own."""
    with tempfile.TemporaryDirectory() as folder:
        runs = {file: run_omrnet("infer", file, "-o", folder) for file in _files_in(inputs)}
    paces = {file: run.seconds / open_document(file).page_count for file, run in runs.items()}
    peaks = {file: run.megabytes for file, run in runs.items()}
    for figures, form in ((paces, "{:.1f} s a page"), (peaks, "{:.0f} MB")):
        worst = sorted(figures, key=figures.__getitem__, reverse=True)[:WORST]
        named = ", ".join(f"{file.name} ({form.format(figures[file])})" for file in worst)
        yield f"- The median of {len(runs)} files is {form.format(median(figures.values()))}. The worst: {named}."


def _files_in(inputs: Sequence[Path]) -> list[Path]:
    files, errors = find_files(inputs)
    if errors:
        raise errors[0]
    return list(files)


def _checked_out(revision: str, folder: Path) -> Path:
    command = ["git", "archive", "--format=zip", "--end-of-options", revision, "omrnet"]
    try:
        archive = subprocess.run(command, cwd=Path(__file__).parents[3], capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError) as error:
        raise InputError(f"{revision}: neither a checkout of omrnet nor a revision that git knows") from error
    with zipfile.ZipFile(io.BytesIO(archive)) as files:
        files.extractall(folder)
    return folder


def _in_turns(work: Work, source: Path, runs: int, output: Path) -> tuple[Run, Run]:
    """A shared machine's speed drifts, so the two take turns."""
    turns = [
        [run_omrnet("infer", work.path, "-o", output, source=each) for each in (source, None)] for _ in range(runs)
    ]
    theirs, ours = (Run.of(own) for own in zip(*turns, strict=True))
    return theirs, ours
