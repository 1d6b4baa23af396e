"""Opening the MusicXML files that others bring."""

from __future__ import annotations

import zipfile
import zlib
from pathlib import Path

from omrnet.errors import DatasetError
from omrnet.export.musicxml.elements import Element, parse_limited, read_xml

MUSICXML_SUFFIXES = (".musicxml", ".mxl", ".xml")


def load_musicxml(path: Path) -> Element:
    """Read a plain or compressed partwise file."""
    try:
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                container = parse_limited(archive.open("META-INF/container.xml"), path, DatasetError)
                name = next(container.iter("{*}rootfile")).get("full-path", "")
                root = parse_limited(archive.open(name), path, DatasetError)
        else:
            root = read_xml(path, DatasetError)
    except (OSError, KeyError, StopIteration, zipfile.BadZipFile, zlib.error, RuntimeError) as error:
        raise DatasetError(f"{path}: not readable as MusicXML: {error}") from error
    if root.find("part/measure") is None:
        raise DatasetError(f"{path}: not a partwise MusicXML score")
    return root
