"""Score lyrics and marks on unseen songs: python scripts/check_markings.py CORPUS [--songs 30] [--seed 1]"""

import tempfile
import time
from pathlib import Path

import typer
from rich.progress import track

import omrnet
from omrnet.datasets.musicxml_files import load_musicxml
from omrnet.evaluation.markings import KINDS, Agreement, compare_markings
from omrnet.evaluation.songs import engrave_in_musescore, unseen_works
from omrnet.export.musicxml import to_musicxml
from omrnet.export.musicxml.elements import parse_xml

TIMED_SONGS = 8  # are also read without their text


def main(corpus: Path, songs: int = 30, seed: int = 1) -> None:
    totals, seconds = dict.fromkeys(KINDS, Agreement()), {True: 0.0, False: 0.0}
    try:
        readers = {text: omrnet.Reader(text=text) for text in (False, True)}
        with tempfile.TemporaryDirectory() as folder:
            for number, file in enumerate(track(unseen_works(corpus, songs, seed), "Reading")):
                engrave_in_musescore(file, pdf := Path(folder, f"{number}.pdf"))
                for text in (False, True) if number < TIMED_SONGS else (True,):
                    began = time.perf_counter()
                    score = readers[text].read(pdf).score
                    seconds[text] += (time.perf_counter() - began) * (number < TIMED_SONGS)
                for kind, agreement in compare_markings(load_musicxml(file), parse_xml(to_musicxml(score))).items():
                    totals[kind] += agreement
    except omrnet.OmrnetError as error:
        raise SystemExit(f"error: {error}") from None
    for kind, total in totals.items():
        print(f"{kind:14} {total.true:6} true  recall {total.recall:.3f}  F1 {total.f1:.3f}")
    print(f"reading text takes {seconds[True] / seconds[False]:.2f} times as long as leaving it")


if __name__ == "__main__":
    typer.run(main)
