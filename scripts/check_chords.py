"""Compare the chord reader with the OCR network held to the grammar of chords, on generated sheets."""

from __future__ import annotations

import argparse
from pathlib import Path
from random import Random

from omegaconf import OmegaConf

from omrnet.evaluation.chords import compare_readers
from omrnet.recognize.bundle import located
from omrnet.recognize.text.chord_network import ChordNetwork
from omrnet.recognize.text.ocr import Ocr
from omrnet.synthesis.chords.house import fonts_in
from omrnet.synthesis.chords.sheets import chord_sheet

CONFIG = Path(__file__).parents[1] / "configs" / "config.yaml"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model", help="a bundle; by default, the shipped one")
    parser.add_argument("--sheets", type=int, default=6)
    parser.add_argument("--threads", type=int)
    options = parser.parse_args()
    fonts = fonts_in(tuple(map(Path, OmegaConf.load(CONFIG).data.font_folders)))
    sheets = (chord_sheet(fonts, Random(f"unseen-{number}")) for number in range(options.sheets))
    with located(options.model) as bundle:
        counts = compare_readers(sheets, ChordNetwork(bundle, options.threads), Ocr(options.threads))
    total = counts.pop("symbols", 0)
    for reader, right in counts.items():
        print(f"{reader}: {right} of {total} ({right / total:.1%})")


if __name__ == "__main__":
    main()
