"""``omrnet dataset check``: look a labelled dataset over before training on it."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from omrnet.cli.options import Output
from omrnet.errors import OmrnetError
from omrnet.files import write_atomically
from omrnet.notation.vocabulary import VOCABULARY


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
        sheet = output / f"{path.resolve().name}{CONTACT_SHEET}"
        write_atomically(sheet, to_png(findings.contact_sheet))
        terminal.tell(
            f"{path}: {dataset.source.format}, {findings.pages} pages, {sum(findings.counts.values())} labels, "
            f"{len(dataset.problems)} problems; it lacks {dataset.lacking.sum()} of our classes -> {sheet}"
        )
    except OmrnetError as error:
        terminal.fail(str(error))
    raise typer.Exit(int(terminal.failed))
