"""Writing one reading in several formats."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from omrnet.errors import OmrnetError
from omrnet.export.formats import Format

if TYPE_CHECKING:
    from omrnet.reading import Reading


def save_all(
    reading: Reading, stem: Path, formats: Sequence[Format], tempo: float | None, fail: Callable[[str], None]
) -> list[Path]:
    """A format that cannot be written is told to ``fail``, and the others go on."""
    written = []
    for format in formats:
        try:
            written += reading.save(f"{stem}{format.ending}", format, tempo=tempo)
        except OmrnetError as error:
            fail(str(error))
    return written
