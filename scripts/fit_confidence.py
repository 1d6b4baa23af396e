"""Fit the confidence: python scripts/fit_confidence.py PAGES [--model BUNDLE] [--corpus CORPUS] [--write]"""

import json
from pathlib import Path
from typing import Annotated

import typer

from omrnet.decode.doubts.causes import HAZARDS_FILE, shipped_hazards
from omrnet.errors import OmrnetError
from omrnet.evaluation.calibration import fit_hazards, judged_bars, reliability
from omrnet.evaluation.worn_pages import write_worn_pages
from omrnet.files import write_atomically
from omrnet.reader import Reader


def main(
    folder: Annotated[Path, typer.Argument(help="Pages, each with a truth of the same stem.")],
    model: str | None = None,
    corpus: Annotated[Path | None, typer.Option(help="First engrave worn pages from it, into the folder.")] = None,
    pages: int = 60,
    written_pages: Annotated[int, typer.Option(help="More, that the pen copies out.")] = 0,
    seed: int = 1,
    write: Annotated[bool, typer.Option(help="Replace the hazards that the reader uses.")] = False,
) -> None:
    try:
        if corpus:
            write_worn_pages(corpus, folder, pages, seed)
            write_worn_pages(corpus, folder, written_pages, seed, by_hand=True)
        verdicts = list(judged_bars(Reader(model, text=False), folder))
        before, fitted = shipped_hazards(), fit_hazards(verdicts)
        if write:
            write_atomically(HAZARDS_FILE, json.dumps(fitted, indent=1).encode() + b"\n")
    except OmrnetError as error:
        raise SystemExit(f"error: {error}") from None
    print(f"{'cause':20} {'bars':>6} {'in use':>8} {'fitted':>8}")
    for cause, hazard in fitted.items():
        bars = sum(cause.value in dict(verdict.check.causes) for verdict in verdicts)
        print(f"{cause.value:20} {bars:6} {before[cause]:8.4f} {hazard:8.4f}")
    for title, hazards in (("in use", before), ("fitted", fitted)):
        print(f"\n{title:8} {'bars':>6} {'confidence':>11} {'right':>6}")
        for band in reliability(verdicts, hazards):
            print(f"{'':8} {band.bars:6} {band.confidence:11.3f} {band.right:6.3f}")


if __name__ == "__main__":
    typer.run(main)
