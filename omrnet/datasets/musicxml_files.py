"""Opening the MusicXML files that others bring."""

from __future__ import annotations

import zipfile
from pathlib import Path

from lxml import etree

from omrnet.errors import DatasetError
from omrnet.export.musicxml.elements import Element, parse_xml, read_xml

MUSICXML_SUFFIXES = (".musicxml", ".mxl", ".xml")


def load_musicxml(path: Path) -> Element:
    """Read a plain or compressed partwise file."""
    try:
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                container = parse_xml(archive.read("META-INF/container.xml"))
                name = next(container.iter("{*}rootfile")).get("full-path", "")
                root = parse_xml(archive.read(name))
        else:
            root = read_xml(path, DatasetError)
    except (OSError, KeyError, StopIteration, zipfile.BadZipFile, etree.XMLSyntaxError) as error:
        raise DatasetError(f"{path}: not readable as MusicXML: {error}") from error
    if root.find("part/measure") is None:
        raise DatasetError(f"{path}: not a partwise MusicXML score")
    return root
