"""``omrnet infer``: read files and write their scores."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from omrnet.batch.input_files import find_files
from omrnet.batch.jobs import Job, Settings, Target, plan_jobs
from omrnet.batch.outcomes import Outcome, Status
from omrnet.batch.saving import check_can_save, tidy
from omrnet.cli.options import (
    Bars,
    CountIn,
    EachPart,
    Feature,
    Formats,
    Model,
    Names,
    Output,
    Overwrite,
    Parts,
    Pitch,
    Soundfont,
    Split,
    TabTuning,
    Tempo,
    Text,
    Transpose,
    bars_of,
    names_of,
)
from omrnet.cli.page_ranges import PageRanges, parse_pages
from omrnet.errors import OmrnetError
from omrnet.export.formats import Format
from omrnet.export.options import SaveOptions
from omrnet.files import check_writable
from omrnet.recognize.locate import folder_of
from omrnet.records import digest_of, file_digest

if TYPE_CHECKING:
    from omrnet.cli.tally import Tally

INTERRUPTED = 130  # the shell's exit status for Ctrl-C


def infer(
    inputs: Annotated[
        list[Path], typer.Argument(metavar="INPUT...", readable=False, help="Images, PDFs, or folders of them.")
    ],
    output: Output = Path(),
    formats: Formats = None,
    model: Model = None,
    pages: Annotated[
        PageRanges | None, typer.Option(parser=parse_pages, metavar="1-3,7", help="Read only these pages.")
    ] = None,
    join: Annotated[bool, typer.Option("--join", help="Make one score of all inputs, in natural order.")] = False,
    combine: Annotated[
        bool,
        typer.Option("--combine", help="The inputs are the parts of one work, from the top one down: make its score."),
    ] = False,
    split: Split = False,
    stages: Annotated[Path | None, typer.Option(metavar="DIR", help="Write a picture of each stage there.")] = None,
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
    text: Text = True,
    jobs: Annotated[
        int | None, typer.Option("--jobs", "-j", min=1, metavar="N", help="Pages at a time.  [default: the cores]")
    ] = None,
    skip_existing: Annotated[
        bool, typer.Option("--skip-existing", help="Pass over inputs that were read like this before, to resume.")
    ] = False,
    overwrite: Overwrite = False,
    summary: Annotated[
        Path | None, typer.Option(metavar="FILE", readable=False, help="Write a line of JSON there for each input.")
    ] = None,
    cluster: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Read on the Dask cluster whose scheduler is there.")
    ] = None,
) -> None:
    """Read music, and write one score for each file. Subfolders are read too, and mirrored in the output.

    Exits with 0 if all was read, with 1 if some input failed (the others are written), with 2 on wrong usage,
    and with 130 after Ctrl-C.
    """
    from omrnet.cli.tally import Tally
    from omrnet.cli.terminal import Terminal

    if join and combine:
        raise typer.BadParameter("--join puts pages one after another, and --combine under one another: choose one")
    wanted = tuple(dict.fromkeys(formats or [Format.MUSICXML]))
    options = SaveOptions(
        tempo, transpose, tuple(parts or ()), soundfont, tuning, pitch, names_of(names), bars_of(bars)
    )
    options = replace(options, feature=tuple(feature or ()), count_in=count_in)
    target = Target(output, wanted, options, split, overwrite, each_part=each_part)
    terminal, interrupted = Terminal(), False
    tally = Tally([], terminal)
    with terminal.bar:
        try:
            files, problems = find_files(inputs, output if Format.PDF in wanted else None)
            for problem in problems:
                terminal.fail(str(problem))
            check_can_save(target)
            with folder_of(model) as bundle:
                target = replace(target, reader=digest_of(file_digest(bundle / "bundle.json"), text, pages, combine))
                for folder in filter(None, (output, stages)):
                    check_writable(folder)
                tally = Tally(plan_jobs(files, target, join or combine, skip_existing, combine), terminal)
                if summary:
                    tally.keep_summary(summary, skip_existing, overwrite)
                tidy(target, list(tally.waiting))
                for job in [job for job in tally.waiting if job.is_done]:
                    tally.add(Outcome(job, Status.SKIPPED))
                settings = Settings(bundle, text, target, pages, stages, combine)
                with closing(_outcomes(list(tally.waiting), settings, jobs, cluster, tally)) as outcomes:
                    for outcome in outcomes:
                        tally.add(outcome)
        except OmrnetError as error:
            terminal.fail(str(error))
        except KeyboardInterrupt:
            interrupted = True
        tally.close(interrupted)
    raise typer.Exit(INTERRUPTED if interrupted else int(terminal.failed))


def _outcomes(
    jobs: Sequence[Job], settings: Settings, workers: int | None, cluster: str | None, tally: Tally
) -> Generator[Outcome, None, None]:
    if cluster and jobs:
        from omrnet.batch.cluster import read_on_cluster

        return read_on_cluster(jobs, settings, cluster)
    from omrnet.batch.local import read_locally

    return read_locally(jobs, settings, workers, tally.show_page)
