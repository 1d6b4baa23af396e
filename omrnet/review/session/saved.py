"""A piece's saved reading, which another server may write too."""

from __future__ import annotations

import contextlib
from pathlib import Path

from omrnet.errors import EditError, OutputError
from omrnet.export.json_file import JsonWriter
from omrnet.files import locked, write_atomically
from omrnet.reading import Reading
from omrnet.records import numbered

READING = "reading.json"
CHANGED = "the reading has changed in another window; try again"


class SavedReading:
    """It is replaced only if it is still the file that was found or last written."""

    def __init__(self, folder: Path) -> None:
        self.file = folder / READING
        self.stamp = self._stamp()
        self._writer = JsonWriter()

    def _stamp(self) -> tuple[int, int, int] | None:
        with contextlib.suppress(OSError):
            found = self.file.stat()
            return found.st_ino, found.st_mtime_ns, found.st_size
        return None

    @property
    def was_changed_elsewhere(self) -> bool:
        return self._stamp() != self.stamp

    def replace(self, reading: Reading) -> None:
        with locked(self.file.parent.parent):
            if self.was_changed_elsewhere:
                raise EditError(CHANGED)
            write_atomically(self.file, self._writer.write(reading))
            self.stamp = self._stamp()

    def set_aside(self) -> Path:
        """Keep a damaged file under another name, which is given."""
        names = (Path(f"{stem}.json") for stem in numbered(self.file.with_name("damaged")))
        with locked(self.file.parent.parent):
            if self.was_changed_elsewhere:
                raise EditError(CHANGED)
            try:
                kept = self.file.rename(next(name for name in names if not name.exists()))
            except OSError as error:
                raise OutputError(f"{self.file}: cannot be moved: {error.strerror}") from error
            self.stamp = None
        return kept
