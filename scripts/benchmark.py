"""Time each stage, the cold start and a long book, beside a floor and a baseline. Run it on idle cores."""

from pathlib import Path
from typing import Annotated

import typer

from omrnet.cli.options import Model
from omrnet.errors import OmrnetError
from omrnet.evaluation.speed.inputs import engraved_page
from omrnet.evaluation.speed.report import benchmark
from omrnet.pages.documents import open_document
from omrnet.recognize.locate import folder_of


def main(
    page: Annotated[Path | None, typer.Option(help="A 300 dpi page of your own, in place of an engraved one.")] = None,
    model: Model = None,
    runs: Annotated[int, typer.Option(min=1, help="Of each timing; the median counts.")] = 5,
    book_pages: Annotated[int, typer.Option(min=1, help="Of the long PDF.")] = 100,
) -> None:
    try:
        with folder_of(model) as bundle:
            for line in benchmark(open_document(page).page(1) if page else engraved_page(), bundle, runs, book_pages):
                print(line)
    except OmrnetError as error:
        raise SystemExit(f"error: {error}") from None


if __name__ == "__main__":
    typer.run(main)
