"""``omrnet dataset``: look a labelled dataset over before training on it, or make one from scans and scores."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from omrnet.cli.options import Model, Output, Overwrite
from omrnet.errors import DatasetError, OmrnetError
from omrnet.notation.vocabulary import VOCABULARY

if TYPE_CHECKING:
    from omrnet.cli.terminal import Terminal


def check(
    path: Annotated[Path, typer.Argument(readable=False, help="The dataset's folder.")],
    output: Output = Path(),
    format: Annotated[
        str | None, typer.Option(help="yolo, coco, deepscores or muscima.  [default: as its files show]")
    ] = None,
    classes: Annotated[Path | None, typer.Option(metavar="FILE", help="Your own map of class names.")] = None,
    added: Annotated[
        list[str] | None,
        typer.Option("--added-class", metavar="NAME", help="A class that you will add; may be repeated."),
    ] = None,
    overwrite: Overwrite = False,
) -> None:
    """Count the labels of each class, list the bad ones, and write PATH.contact.png.

    Exits with 1 if any label or page is bad.
    """
    from omrnet.cli.terminal import Terminal
    from omrnet.datasets.check import check as look_over
    from omrnet.datasets.dataset import Dataset
    from omrnet.datasets.importers.source import CONTACT_SHEET
    from omrnet.export.overlay import to_png

    terminal = Terminal()
    try:
        dataset = Dataset(path, format, tuple(dict.fromkeys([*VOCABULARY, *(added or ())])), classes)
        findings = look_over(dataset)
        terminal.tabulate(("class", "labels"), ((name, str(count)) for name, count in findings.counts.items()))
        for name, count in findings.unknown.items():
            terminal.warn(f"{path}: the class {name!r} is unknown, and its {count} labels are left out")
        for warning in dataset.warnings:
            terminal.warn(warning)
        for problem in dataset.problems:
            terminal.fail(problem)
        [sheet] = terminal.save(
            output / path.resolve().name, path, {CONTACT_SHEET: to_png(findings.contact_sheet)}, overwrite
        )
        terminal.tell(
            f"{path}: {dataset.source.format}, {findings.pages} pages, {sum(findings.counts.values())} labels, "
            f"{len(dataset.problems)} problems; it lacks {dataset.lacking.sum()} of our classes -> {sheet}"
        )
    except OmrnetError as error:
        terminal.fail(str(error))
    raise typer.Exit(int(terminal.failed))


def align(
    folder: Annotated[Path, typer.Argument(readable=False, help="Images or PDFs, best with their scores beside.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DATASET", readable=False, help="Where to write.")],
    model: Model = None,
) -> None:
    """Make a dataset from scans that have no boxes.

    What the reading and the score agree on is labelled, wrong classes are corrected, and all else is masked.
    A score may cover more than its page. A scan with no score gets the model's own labels, in the bars that it is
    sure of.
    """
    from omrnet.cli.terminal import Terminal

    terminal = Terminal()
    try:
        _align(folder, output, model, terminal)
    except ModuleNotFoundError as error:
        terminal.fail(f"omrnet dataset align needs {error.name}: install omrnet with its [eval] extra")
    except OmrnetError as error:
        terminal.fail(str(error))
    raise typer.Exit(int(terminal.failed))


def _align(folder: Path, output: Path, model: str | None, terminal: Terminal) -> None:
    from omrnet.batch.input_files import find_files
    from omrnet.datasets.align.folder import Aligner, Outcome, find_score, replacing
    from omrnet.datasets.align.pages import Use
    from omrnet.recognize.page_reader import PageReader

    def in_words(outcome: Outcome) -> str:
        uses = ", ".join(f"{outcome.bars[use]} {use}" for use in Use if outcome.bars[use])
        return f"{outcome.share_used:.0%} of {outcome.bars.total()} bars used ({uses})"

    if not folder.is_dir():
        raise DatasetError(f"{folder}: no such folder")
    files, problems = find_files([folder])
    for problem in problems:
        terminal.fail(str(problem))
    scans = [file for file in files if not file.resolve().is_relative_to(output.resolve())]
    reader, total = PageReader(model, text=False), Outcome()
    with replacing(output) as draft, terminal.bar:
        aligner = Aligner(draft, reader)
        for done, scan in enumerate(scans):
            terminal.show_progress(str(scan), done, len(scans))
            total += (outcome := aligner.add(scan, find_score(scan), files[scan] / scan.name))
            for error in outcome.errors:
                terminal.fail(error)
            for mismatch in outcome.mismatches:
                terminal.warn(mismatch)
            if outcome.pages:
                terminal.tell(f"{scan}: {in_words(outcome)}")
        if not total.pages:
            raise DatasetError(f"{folder}: no page could be labelled, so no dataset was written")
        aligner.finish(total)
    terminal.tell(
        f"{folder}: {in_words(total)}; {total.pages} pages, {total.labels} labels, "
        f"{total.corrections} of them corrected -> {output}"
    )
