"""Time the reader. Run it on idle cores."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from omrnet.cli.options import Model
from omrnet.errors import OmrnetError
from omrnet.evaluation.speed.comparison import compare, worst_files
from omrnet.evaluation.speed.inputs import engraved_page
from omrnet.evaluation.speed.report import benchmark
from omrnet.pages.documents import open_document
from omrnet.recognize.locate import folder_of

FIRST_RELEASE = "46149ae"


def main(
    inputs: Annotated[list[Path] | None, typer.Argument(help="Folders or files of real pages.")] = None,
    against: Annotated[str, typer.Option(help="A git revision, or a checkout's folder.")] = FIRST_RELEASE,
    real_pages: Annotated[int, typer.Option(min=1, help="Of each book or folder made from real pages.")] = 30,
    each: Annotated[bool, typer.Option("--each", help="Read each real file alone, and name the worst.")] = False,
    page: Annotated[Path | None, typer.Option(help="A 300 dpi page of your own, in place of an engraved one.")] = None,
    model: Model = None,
    runs: Annotated[int, typer.Option(min=1, help="Of each timing; the median counts.")] = 5,
    book_pages: Annotated[int, typer.Option(min=1, help="Of the long PDF.")] = 100,
) -> None:
    """Time each stage, the cold start and a long book, beside a floor and a baseline.

    Given real pages, time whole commands with the shipped model instead, beside an earlier version.
    """

    def lines() -> Iterator[str]:
        if inputs:
            yield from worst_files(inputs) if each else compare(inputs, against, runs, real_pages)
            return
        with folder_of(model) as bundle:
            yield from benchmark(open_document(page).page(1) if page else engraved_page(), bundle, runs, book_pages)

    try:
        for line in lines():
            print(line, flush=True)
    except OmrnetError as error:
        raise SystemExit(f"error: {error}") from None


if __name__ == "__main__":
    typer.run(main)
