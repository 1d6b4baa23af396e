"""``omrnet export``: convert saved readings."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from omrnet.batch.jobs import plan_jobs
from omrnet.batch.saving import save_all
from omrnet.cli.options import Formats, Output, Tempo
from omrnet.errors import OmrnetError
from omrnet.export.formats import Format


def export(
    readings: Annotated[list[Path], typer.Argument(metavar="READING.json...", readable=False, help="Saved readings.")],
    output: Output = Path(),
    formats: Formats = None,
    tempo: Tempo = None,
) -> None:
    """Write saved readings in other formats."""
    from omrnet.cli.terminal import Terminal
    from omrnet.reading import Reading

    terminal, wanted = Terminal(), tuple(dict.fromkeys(formats or [Format.MUSICXML]))
    for job in plan_jobs(dict.fromkeys(readings, Path()), False, output, wanted):
        try:
            reading = Reading.load(job.files[0])
        except OmrnetError as error:
            terminal.fail(str(error))
            continue
        outcome = save_all(job, reading, output, wanted, tempo)
        # What went wrong when it was read was told then, and is no fault of this run.
        terminal.report(replace(outcome, errors=outcome.errors[len(reading.errors) :], warnings=()))
    raise typer.Exit(int(terminal.failed))
