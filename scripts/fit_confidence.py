"""Fit a detector's calibration: python scripts/fit_confidence.py PAGES [--model BUNDLE] [--corpus CORPUS] [--write]"""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated

import typer

from omrnet.errors import OmrnetError
from omrnet.evaluation.calibration import fit_hazards, judged_bars, matched_thresholds, reliability, symbols_in
from omrnet.evaluation.worn_pages import write_worn_pages
from omrnet.notation.calibration import Calibration
from omrnet.reader import Reader
from omrnet.recognize.bundle import Bundle
from omrnet.recognize.locate import SHIPPED


def main(
    folder: Annotated[Path, typer.Argument(help="Pages, each with a truth of the same stem.")],
    model: Annotated[Path, typer.Option(help="The bundle whose detector it is for.")] = SHIPPED,
    like: Annotated[Path | None, typer.Option(help="A bundle whose thresholds those of --model are to match.")] = None,
    corpus: Annotated[Path | None, typer.Option(help="First engrave worn pages from it, into the folder.")] = None,
    pages: int = 60,
    written_pages: Annotated[int, typer.Option(help="More, that the pen copies out.")] = 0,
    seed: int = 1,
    write: Annotated[bool, typer.Option(help="Put what was fitted into the bundle.")] = False,
) -> None:
    try:
        if corpus:
            write_worn_pages(corpus, folder, pages, seed)
            write_worn_pages(corpus, folder, written_pages, seed, by_hand=True)
        bundle, reader = Bundle.open(model), Reader(model, text=False)
        card = bundle.cards["detector"]
        thresholds, before = card.calibrated.thresholds, card.calibrated.hazards
        if like:
            known = Bundle.open(like).cards["detector"].calibrated.thresholds
            thresholds = matched_thresholds(
                known, symbols_in(Reader(like, text=False), folder), symbols_in(reader, folder)
            )
        verdicts = list(judged_bars(reader, folder))
        fitted = fit_hazards(verdicts)
        if write:
            card = replace(card, calibration=Calibration(thresholds, fitted))
            replace(bundle, cards=bundle.cards | {"detector": card}).save()
    except OmrnetError as error:
        raise SystemExit(f"error: {error}") from None
    for name, threshold in asdict(thresholds).items() if like else ():
        print(f"{name:20} {threshold:6.3f}")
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
