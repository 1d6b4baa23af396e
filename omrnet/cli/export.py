"""``omrnet export``: convert saved readings."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from omrnet.batch.jobs import Target, plan_jobs
from omrnet.batch.saving import check_can_save, save_all, tidy
from omrnet.cli.options import (
    Bars,
    CountIn,
    EachPart,
    Feature,
    Formats,
    Names,
    Output,
    Overwrite,
    Parts,
    Pitch,
    Soundfont,
    Split,
    TabTuning,
    Tempo,
    Transpose,
    bars_of,
    names_of,
)
from omrnet.errors import OmrnetError
from omrnet.export.formats import Format
from omrnet.export.options import SaveOptions


def export(
    readings: Annotated[list[Path], typer.Argument(metavar="READING.json...", readable=False, help="Saved readings.")],
    output: Output = Path(),
    formats: Formats = None,
    tempo: Tempo = None,
    transpose: Transpose = None,
    parts: Parts = None,
    soundfont: Soundfont = None,
    tuning: TabTuning = None,
    pitch: Pitch = None,
    names: Names = None,
    each_part: EachPart = False,
    bars: Bars = None,
    feature: Feature = None,
    count_in: CountIn = False,
    split: Split = False,
    overwrite: Overwrite = False,
) -> None:
    """Write saved readings in other formats."""
    from omrnet.cli.terminal import Terminal
    from omrnet.reading import Reading

    terminal, wanted = Terminal(), tuple(dict.fromkeys(formats or [Format.MUSICXML]))
    options = SaveOptions(
        tempo, transpose, tuple(parts or ()), soundfont, tuning, pitch, names_of(names), bars_of(bars)
    )
    options = replace(options, feature=tuple(feature or ()), count_in=count_in)
    target = Target(output, wanted, options, split, overwrite, each_part=each_part)
    try:
        check_can_save(target)
    except OmrnetError as error:
        terminal.fail(str(error))
        raise typer.Exit(1) from None
    jobs = plan_jobs(dict.fromkeys(readings, Path()), target)
    tidy(target, jobs)
    for job in jobs:
        try:
            reading = Reading.load(job.files[0])
            outcome = save_all(job, reading, target)
        except OmrnetError as error:
            terminal.fail(str(error))
            continue
        # What went wrong when it was read was told then, and is no fault of this run.
        errors = tuple(error for error in outcome.errors if error not in reading.errors)
        warnings = tuple(warning for warning in outcome.warnings if warning not in reading.warnings)
        terminal.report(replace(outcome, errors=errors, warnings=warnings))
    raise typer.Exit(int(terminal.failed))
