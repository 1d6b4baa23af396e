"""A reading in any format, as one file."""

from __future__ import annotations

import shutil
import tempfile
import zipfile
from pathlib import Path
from typing import IO

from omrnet.arrange.splitting import split
from omrnet.export.formats import Format
from omrnet.export.naming import stem_for
from omrnet.export.options import SaveOptions
from omrnet.export.render import paths_of, render
from omrnet.export.versions import versions_of
from omrnet.result import Result


def download_of(
    result: Result, stem: str, format: Format, options: SaveOptions, by_piece: bool = False, each_part: bool = False
) -> tuple[str, IO[bytes]]:
    """Its name and content. Several pieces or parts, or the overlays of several pages, come in a ZIP archive."""
    stem = stem_for(stem, options)
    pieces = {f".{n}": piece for n, piece in enumerate(split(result), 1)} if by_piece else {"": result}
    versions = (each for suffix, piece in pieces.items() for each in versions_of(piece, suffix, options, each_part))
    paths = {Path(stem + each.suffix + format.ending): each for each in versions}
    files = (file for path, each in paths.items() for file in render(each.result, format, path, each.options))
    if sum(len(paths_of(each.result, format, path)) for path, each in paths.items()) == 1:
        path, content = next(files)
        return path.name, content
    packed = tempfile.TemporaryFile()  # noqa: SIM115 - the caller closes it
    with zipfile.ZipFile(packed, "w") as archive:
        for path, content in files:
            with content, archive.open(path.name, "w") as entry:
                shutil.copyfileobj(content, entry)
    packed.seek(0)
    return f"{stem}.{format}.zip", packed
