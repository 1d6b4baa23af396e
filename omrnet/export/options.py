"""What a user may ask of the files, beside their format. This module loads no library."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.util import find_spec

from omrnet.errors import OutputError
from omrnet.export.formats import Format

_PRINTING_NEEDS = {Format.PDF: ("verovio", "pymupdf"), Format.MEI: ("verovio",)}


@dataclass(frozen=True)
class SaveOptions:
    """The keywords of ``Reading.save``."""

    tempo: float | None = None
    transpose: str | None = None
    parts: tuple[str | int, ...] = ()
    soundfont: str | os.PathLike[str] | None = None
    tuning: str | None = None
    pitch: str | None = None


AS_READ = SaveOptions()


def check_installed(formats: Iterable[Format]) -> None:
    for format in formats:
        if not all(map(find_spec, _PRINTING_NEEDS.get(format, ()))):
            raise OutputError(f"{format} needs omrnet's [print] extra: pip install '.[print]'")
