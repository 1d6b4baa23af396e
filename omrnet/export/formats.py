"""The output formats and their files' endings. This module loads no library, so the command line can use it."""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path

from omrnet.errors import OutputError

DEFAULT_TEMPO = 100.0  # quarter notes a minute
TEMPO_RANGE = (10.0, 1000.0)
PDF_PRODUCER = "omrnet"


class Format(StrEnum):
    MUSICXML = "musicxml"
    MXL = "mxl"
    MEI = "mei"
    PDF = "pdf"
    MIDI = "midi"
    WAV = "wav"
    MP3 = "mp3"
    KERN = "kern"
    ABC = "abc"
    BRAILLE = "braille"
    GUIDO = "guido"
    JSON = "json"
    TABLE = "table"
    REPORT = "report"
    OVERLAY = "overlay"

    @property
    def ending(self) -> str:
        return _ENDINGS.get(self, f".{self}")

    @property
    def is_sound(self) -> bool:
        return self in (Format.MIDI, Format.WAV, Format.MP3)

    @classmethod
    def of(cls, path: Path) -> Format:
        """The format that a file's name asks for."""
        endings = {format.ending: format for format in cls} | _OTHER_ENDINGS
        for ending in sorted(endings, key=len, reverse=True):
            if path.name.lower().endswith(ending):
                return endings[ending]
        raise OutputError(f"{path}: its name ends in none of {', '.join(format.ending for format in cls)}")


_ENDINGS = {
    Format.MIDI: ".mid",
    Format.KERN: ".krn",
    Format.BRAILLE: ".brf",
    Format.GUIDO: ".txt",
    Format.TABLE: ".tsv",
    Format.REPORT: ".report.txt",
    Format.OVERLAY: ".overlay.png",
}
_OTHER_ENDINGS = {".xml": Format.MUSICXML, ".midi": Format.MIDI, ".png": Format.OVERLAY}
