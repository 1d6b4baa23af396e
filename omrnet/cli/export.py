"""``omrnet export``: convert saved readings."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from omrnet.cli.jobs import plan_jobs
from omrnet.cli.options import Formats, Output, Tempo
from omrnet.cli.saving import save_all
from omrnet.errors import OmrnetError
from omrnet.export.formats import Format


def export(
    readings: Annotated[list[Path], typer.Argument(metavar="READING.json...", readable=False, help="Saved readings.")],
    output: Output = Path(),
    formats: Formats = None,
    tempo: Tempo = None,
) -> None:
    """Write saved readings in other formats."""
    from omrnet.cli.terminal import Terminal, summary
    from omrnet.reading import Reading

    terminal, wanted = Terminal(), tuple(dict.fromkeys(formats or [Format.MUSICXML]))
    for job in plan_jobs(list(dict.fromkeys(readings)), False, output, wanted):
        try:
            reading = Reading.load(job.files[0])
        except OmrnetError as error:
            terminal.fail(str(error))
            continue
        written = save_all(reading, output / job.stem, wanted, tempo, terminal.fail)
        terminal.tell(f"{job.files[0]}: {summary(reading)}" + "".join(f" -> {file}" for file in written[:1]))
    raise typer.Exit(int(terminal.failed))
