"""Score the decoder on true boxes: python scripts/check_decoder.py CORPUS [--pages 200] [--seed 1]"""

from pathlib import Path

import typer

from omrnet.errors import OmrnetError
from omrnet.evaluation.decoder import corpus_pages, score_decoder
from omrnet.evaluation.notes import Tally

WORST = 10


def main(corpus: Path, pages: int = 200, seed: int = 1) -> None:
    try:
        tallies = {file.name: score_decoder(music, sheet) for file, music, sheet in corpus_pages(corpus, pages, seed)}
    except OmrnetError as error:
        raise SystemExit(f"error: {error}") from None
    worst = sorted(tallies.items(), key=lambda entry: entry[1].note_accuracy)[:WORST]
    for name, tally in [*worst, (f"all {len(tallies)} pages", sum(tallies.values(), Tally()))]:
        print(f"{name:24} notes {tally.note_accuracy:.4f}  bars {tally.bar_accuracy:.4f}")


if __name__ == "__main__":
    typer.run(main)
