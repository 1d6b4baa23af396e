"""Cyrillic, which the OCR network does not know, read by Tesseract where that is installed."""

from __future__ import annotations

import re
import shutil
import subprocess
from dataclasses import dataclass
from functools import cache

import cv2
import numpy as np

from omrnet.notation.geometry import Image
from omrnet.recognize.text.ocr import FOREIGN_SHARE, Character, Script, Spelling

LANGUAGES = ("rus", "ukr", "bel", "bul", "srp", "mkd")
TIMEOUT = 20  # seconds
MARGIN = 16  # pixels of paper around a strip
ONE_LINE = "7"  # its page segmentation mode


@dataclass(frozen=True)
class Tesseract:
    program: str
    languages: str
    squeeze = 1.0

    @staticmethod
    @cache
    def installed() -> Tesseract | None:
        """If it is, with any Cyrillic language."""
        program = shutil.which("tesseract")
        listed = _run(program, "--list-langs").split() if program else []
        languages = "+".join(language for language in LANGUAGES if language in listed)
        return Tesseract(program, languages) if program and languages else None

    def read(self, strip: Image) -> Spelling:
        """It tells only where each word is, so the letters are spread evenly over that."""
        picture = cv2.imencode(".png", np.pad(strip, MARGIN, constant_values=255))[1].tobytes()
        options = "-l", self.languages, "--psm", ONE_LINE, "-c", "tessedit_create_tsv=1"
        characters: list[Character] = []
        for row in _run(self.program, "stdin", "stdout", *options, content=picture).splitlines()[1:]:
            *_, left, _, width, _, confidence, word = row.split("\t")
            start, pitch = int(left) - MARGIN, int(width) / max(1, len(word))
            for place, letter in enumerate(f"{word} " if word.strip() else ""):
                characters.append(Character(letter, start + (place + 0.5) * pitch, float(confidence) / 100))
        letters = "".join(each.text for each in characters if each.text.isalpha())
        is_cyrillic = len(re.findall(f"[{Script.CYRILLIC.value}]", letters)) > FOREIGN_SHARE * len(letters)
        return Spelling(characters, Script.CYRILLIC if is_cyrillic else Script.LATIN, frozenset())


def _run(program: str, *arguments: str, content: bytes = b"") -> str:
    """What it prints; or nothing if it fails, so that the words stay unread."""
    try:
        done = subprocess.run([program, *arguments], input=content, capture_output=True, timeout=TIMEOUT, check=True)
    except (OSError, subprocess.SubprocessError):
        return ""
    return done.stdout.decode(errors="replace")
