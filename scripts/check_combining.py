"""How many bars --combine puts in their place: python scripts/check_combining.py WORK_FOLDER QUARTET.mxl..."""

from pathlib import Path

import typer

import omrnet
from omrnet.datasets.musicxml_files import load_musicxml
from omrnet.evaluation.combining import engrave_parts, placing_of
from omrnet.process import tune_for_reading


def main(folder: Path, scores: list[Path]) -> None:
    """It needs MuseScore 3. The parts are kept in the folder, for the next run."""
    tune_for_reading()
    bars = in_place = 0
    for file in scores:
        truth = load_musicxml(file)
        reading = omrnet.read(list(engrave_parts(truth, folder / file.stem)), combine=True)
        placing = placing_of(truth, reading.score)
        bars, in_place = bars + placing.bars, in_place + placing.in_place
        print(f"{file.name}: {len(reading.pages)} pages, {placing.in_place} of {placing.bars} bars", flush=True)
    print(f"in their place: {in_place / bars:.4f}")


if __name__ == "__main__":
    typer.run(main)
