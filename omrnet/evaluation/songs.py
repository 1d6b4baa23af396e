"""Corpus works that no network was trained on, engraved by MuseScore, which no training page came from."""

from __future__ import annotations

import os
import shutil
import subprocess
from pathlib import Path
from random import Random

from omrnet.errors import DatasetError
from omrnet.synthesis.excerpt import musicxml_files
from omrnet.synthesis.generate import is_held_out

VAL_SHARE = 0.07  # of the shipped recipe
PROGRAMS = ("mscore3", "musescore3", "mscore", "musescore")


def unseen_works(corpus: Path, count: int, seed: int) -> list[Path]:
    files = [file for file in musicxml_files(corpus) if is_held_out(file, VAL_SHARE)]
    return Random(seed).sample(files, min(count, len(files)))


def engrave_in_musescore(file: Path, pdf: Path) -> None:
    program = next(filter(None, map(shutil.which, PROGRAMS)), None)
    if program is None:
        raise DatasetError(f"{file}: MuseScore is needed to engrave it, and is not installed")
    subprocess.run([program, "-o", pdf, file], env=os.environ | {"QT_QPA_PLATFORM": "offscreen"}, capture_output=True)
    if not pdf.exists():
        raise DatasetError(f"{file}: MuseScore could not engrave it")
