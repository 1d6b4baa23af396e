"""What each source of evidence is worth: python scripts/ablate.py PAGES [--model BUNDLE] [--source NAME]"""

from pathlib import Path
from typing import Annotated

import typer

from omrnet.errors import OmrnetError
from omrnet.evaluation.ablation import ablate
from omrnet.notation.evidence import Source
from omrnet.recognize.page_reader import PageReader


def main(
    folder: Annotated[Path, typer.Argument(help="Pages, each with a truth of the same stem.")],
    model: str | None = None,
    source: Annotated[list[Source] | None, typer.Option(help="Only these; by default, each in turn.")] = None,
    text: bool = True,
) -> None:
    sources = [each for each in source or Source if each is not Source.DETECTOR]
    try:
        tallies = ablate(PageReader(model, text), folder, sources)
    except OmrnetError as error:
        raise SystemExit(f"error: {error}") from None
    whole = tallies[None]
    print(f"{'without':22} {'notes':>8} {'bars':>8}")
    print(f"{'nothing':22} {whole.note_accuracy:8.4f} {whole.bar_accuracy:8.4f}")
    for each in sorted(sources, key=lambda each: (tallies[each].bar_accuracy, tallies[each].note_accuracy)):
        notes, bars = tallies[each].note_accuracy - whole.note_accuracy, tallies[each].bar_accuracy - whole.bar_accuracy
        print(f"{each.value:22} {notes:+8.4f} {bars:+8.4f}")


if __name__ == "__main__":
    typer.run(main)
