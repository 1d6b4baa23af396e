"""A reading in any format, as one file."""

from __future__ import annotations

import io
import zipfile
from pathlib import Path

from omrnet.arrange.splitting import split
from omrnet.export.formats import Format
from omrnet.export.options import SaveOptions
from omrnet.export.render import render
from omrnet.notation.result import Result


def download_of(
    result: Result, stem: str, format: Format, options: SaveOptions, by_piece: bool = False
) -> tuple[str, bytes]:
    """Its name and content. Several pieces, or the overlays of several pages, come in a ZIP archive."""
    named = {f"{stem}.{n}": piece for n, piece in enumerate(split(result), 1)} if by_piece else {stem: result}
    files = [file for name, each in named.items() for file in render(each, format, Path(name + format.ending), options)]
    if len(files) == 1:
        return files[0][0].name, files[0][1]
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path, content in files:
            archive.writestr(path.name, content)
    return f"{stem}.{format}.zip", buffer.getvalue()
