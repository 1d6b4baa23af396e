"""Writing files so that a failure never leaves half of one."""

from __future__ import annotations

import contextlib
import secrets
from pathlib import Path

from omrnet.errors import OutputError


def write_atomically(path: Path, content: bytes) -> None:
    """Write beside ``path`` and then rename, making the folder if there is none."""
    draft = path.with_name(f".omrnet-{secrets.token_hex(8)}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        raise OutputError(f"{path}: cannot be written: {error.strerror or error}") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
