"""What a user may ask of the files, beside their format. This module loads no library."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.util import find_spec

from omrnet.errors import OutputError
from omrnet.export.formats import Format

EACH = "each"  # as the part to feature, it asks for a file for every line
_EXTRAS = {
    Format.PDF: ("print", "verovio", "pymupdf"),
    Format.MEI: ("print", "verovio"),
    **dict.fromkeys((Format.KERN, Format.ABC, Format.BRAILLE), ("library", "music21", "converter21")),
}


@dataclass(frozen=True)
class SaveOptions:
    """The keywords of ``Reading.save``."""

    tempo: float | None = None
    transpose: str | None = None
    parts: tuple[str | int, ...] = ()
    soundfont: str | os.PathLike[str] | None = None
    tuning: str | None = None
    pitch: str | None = None
    names: tuple[tuple[str, str], ...] = ()
    bars: tuple[int, int] | None = None
    feature: tuple[str | int, ...] = ()
    levels: tuple[tuple[str, float], ...] = ()  # of parts and voices, as the review page's mixer has them
    count_in: bool = False

    @property
    def is_for_practice(self) -> bool:
        """Whether it asks for something that only sound can have."""
        return bool(self.feature or self.levels or self.count_in)


AS_READ = SaveOptions()


def check_installed(formats: Iterable[Format]) -> None:
    for format in formats:
        extra, *modules = _EXTRAS.get(format, ("",))
        if not all(map(find_spec, modules)):
            raise OutputError(f"{format} needs omrnet's [{extra}] extra: pip install '.[{extra}]'")
