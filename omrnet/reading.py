"""The result that users hold: it saves in any format, and loads again from JSON."""

from __future__ import annotations

import os
from pathlib import Path

from omrnet.errors import OutputError
from omrnet.export.formats import TEMPO_RANGE, Format
from omrnet.export.render import render
from omrnet.files import check_is_no_input, write_atomically
from omrnet.notation.result import Result


class Reading(Result):
    """A score, with the symbols and pages that it was read from."""

    def save(
        self, path: str | os.PathLike[str], format: str | None = None, *, tempo: float | None = None
    ) -> list[Path]:
        """Write the reading, in the format that the name asks for unless one is given. Gives the files written.

        ``tempo`` is the opening tempo of MIDI and audio, in quarter notes a minute; by default, as printed.
        """
        path = Path(path)
        if format is not None and format not in list(Format):
            raise OutputError(f"{path}: there is no format {format!r}; there are {', '.join(Format)}")
        if tempo is not None and not TEMPO_RANGE[0] <= tempo <= TEMPO_RANGE[1]:
            raise OutputError(f"{path}: the tempo must be from {TEMPO_RANGE[0]:g} to {TEMPO_RANGE[1]:g}")
        written = []
        for file, content in render(self, Format(format) if format else Format.of(path), path, tempo):
            check_is_no_input(file, map(Path, {page.file for page in self.pages}))
            write_atomically(file, content)
            written.append(file)
        return written

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Reading:
        """Open a reading that was saved as JSON."""
        from omrnet.export.json_file import from_json

        return cls(**vars(from_json(Path(path))))
