"""A note beside a saved reading, so that the list of pieces need not open it. It can always be made again."""

from __future__ import annotations

import contextlib
from pathlib import Path

from pydantic import BaseModel, ValidationError

SUMMARY = "summary.json"


class Summary(BaseModel):
    """``version`` is that of the draft whose saved file has that ``stamp``, so an open tab outlives its server."""

    title: str = ""
    failed: bool = False
    version: str = ""
    stamp: tuple[int, int, int] | None = None

    @classmethod
    def of(cls, folder: Path) -> Summary:
        try:
            return cls.model_validate_json((folder / SUMMARY).read_bytes())
        except (OSError, ValidationError):
            return cls()

    def save(self, folder: Path) -> None:
        if self != Summary.of(folder) and not (folder / SUMMARY).is_symlink():
            with contextlib.suppress(OSError):
                (folder / SUMMARY).write_text(self.model_dump_json(), encoding="utf-8")
