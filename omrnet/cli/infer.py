"""``omrnet infer``: read files and write their scores."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from omrnet.cli.jobs import Job, find_files, plan_jobs
from omrnet.cli.options import Formats, Model, Output, Tempo, Text
from omrnet.cli.page_ranges import PageRanges, parse_pages
from omrnet.cli.saving import save_all
from omrnet.errors import OmrnetError
from omrnet.export.formats import Format
from omrnet.files import check_writable

if TYPE_CHECKING:
    from omrnet.cli.terminal import Terminal
    from omrnet.reader import Reader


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
    stages: Annotated[Path | None, typer.Option(metavar="DIR", help="Write a picture of each stage there.")] = None,
    tempo: Tempo = None,
    text: Text = True,
) -> None:
    """Read music, and write one score for each file.

    Exits with 0 if all was read, with 1 if some input failed (the others are written), and with 2 on wrong usage.
    """
    from omrnet.cli.terminal import Terminal
    from omrnet.reader import Reader

    settings = _Settings(output, tuple(dict.fromkeys(formats or [Format.MUSICXML])), pages, stages, tempo)
    files, problems = find_files(inputs)
    jobs = plan_jobs(files, join, output, settings.formats)
    terminal = Terminal()
    with terminal.bar:
        for problem in problems:
            terminal.fail(str(problem))
        try:
            reader = Reader(model, text=None if text else False)
            for folder in (output, stages):
                if folder:
                    check_writable(folder)
        except OmrnetError as error:
            terminal.fail(str(error))
        else:
            for done, job in enumerate(jobs):
                _run(job, done, len(jobs), reader, settings, terminal)
            if text and not reader.reads_text and jobs:
                terminal.tell(
                    "Lyrics, titles and other words were not read: install omrnet with its [text] extra for those."
                )
    raise typer.Exit(int(terminal.failed))


@dataclass(frozen=True)
class _Settings:
    output: Path
    formats: Sequence[Format]
    pages: PageRanges | None
    stages: Path | None
    tempo: float | None


def _run(job: Job, done: int, count: int, reader: Reader, settings: _Settings, terminal: Terminal) -> None:
    from omrnet.cli.terminal import summary

    name = str(job.files[0]) + (f" and {len(job.files) - 1} more" if len(job.files) > 1 else "")
    terminal.show_progress(name, done, count)
    try:
        reading = reader.read(
            job.files,
            pages=settings.pages,
            stages=settings.stages and settings.stages / job.stem,
            progress=lambda page, total: terminal.show_progress(name, done + page / total, count),
        )
        for message in reading.errors:
            terminal.fail(message)
        for message in reading.warnings:
            terminal.warn(f"{name}: {message}")
        written = save_all(reading, settings.output / job.stem, settings.formats, settings.tempo, terminal.fail)
        terminal.tell(f"{name}: {summary(reading)}" + "".join(f" -> {file}" for file in written[:1]))
    except OmrnetError as error:
        terminal.fail(str(error))
    except Exception as error:  # noqa: BLE001 - a fault of ours on one file must not cost the rest of the batch
        terminal.fail(f"{name}: omrnet failed on it, which is a bug: {type(error).__name__}: {error}")
