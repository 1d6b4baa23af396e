"""``omrnet export``: convert saved readings."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from omrnet.batch.jobs import Job, plan_jobs
from omrnet.batch.saving import check_can_save, save_all
from omrnet.cli.options import Formats, Output, Parts, Soundfont, Split, TabTuning, Tempo, Transpose
from omrnet.errors import OmrnetError
from omrnet.export.formats import Format
from omrnet.export.options import SaveOptions

if TYPE_CHECKING:
    from omrnet.reading import Reading


def export(
    readings: Annotated[list[Path], typer.Argument(metavar="READING.json...", readable=False, help="Saved readings.")],
    output: Output = Path(),
    formats: Formats = None,
    tempo: Tempo = None,
    transpose: Transpose = None,
    parts: Parts = None,
    soundfont: Soundfont = None,
    tuning: TabTuning = None,
    split: Split = False,
) -> None:
    """Write saved readings in other formats."""
    from omrnet.cli.terminal import Terminal
    from omrnet.reading import Reading

    terminal, wanted = Terminal(), tuple(dict.fromkeys(formats or [Format.MUSICXML]))
    options = SaveOptions(tempo, transpose, tuple(parts or ()), soundfont, tuning)
    try:
        check_can_save(wanted, options)
    except OmrnetError as error:
        terminal.fail(str(error))
        raise typer.Exit(1) from None
    for job in plan_jobs(dict.fromkeys(readings, Path()), False, output, wanted, split):
        try:
            reading = Reading.load(job.files[0])
        except OmrnetError as error:
            terminal.fail(str(error))
            continue
        outcome = save_all(_sparing_scans(job, reading, output, wanted), reading, output, wanted, options)
        # What went wrong when it was read was told then, and is no fault of this run.
        terminal.report(replace(outcome, errors=outcome.errors[len(reading.errors) :], warnings=()))
    raise typer.Exit(int(terminal.failed))


def _sparing_scans(job: Job, reading: Reading, output: Path, formats: Sequence[Format]) -> Job:
    """A PDF would take the name of the PDF that was read. If that has been moved, it may lie beside the reading."""
    scans = {Path(page.file) for page in reading.pages}
    scans = {scan if os.path.exists(scan) else job.files[0].parent / scan.name for scan in scans}  # noqa: PTH110
    is_taken = os.path.realpath(f"{output / job.stem}{Format.PDF.ending}") in map(os.path.realpath, scans)
    return replace(job, stem=f"{job.stem}-2") if Format.PDF in formats and is_taken and not job.split else job
