"""Opening MusicXML, MEI and kern as music21's scores."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any, TypeAlias

import converter21
import music21
from lxml import etree

from omrnet.datasets.musicxml_files import MUSICXML_SUFFIXES, load_musicxml
from omrnet.errors import DatasetError
from omrnet.export.library.parsing import quietly
from omrnet.export.musicxml.elements import Element, read_xml
from omrnet.files import read_text

NOTATIONS = {".mei": "mei", ".krn": "humdrum"}
SCORE_SUFFIXES = (*MUSICXML_SUFFIXES, *NOTATIONS)

M21Score: TypeAlias = Any

converter21.register()


def parse_score(content: str | Element, notation: str, file: Path) -> M21Score:
    text = content if isinstance(content, str) else etree.tostring(content, encoding="unicode")
    text = re.sub(r'meiversion="[6-9][^"]*"', 'meiversion="5.0"', text)  # converter21 refuses what it can read
    try:
        with quietly():
            score = music21.converter.parseData(text, format=notation)
        return score.scores[0] if isinstance(score, music21.stream.Opus) else score
    except Exception as error:  # the parsers raise errors of many unrelated classes
        raise DatasetError(f"{file}: not readable as {notation}: {' '.join(str(error).split())[:200]}") from error


def read_score(file: Path) -> M21Score:
    if (suffix := file.suffix.lower()) in MUSICXML_SUFFIXES:
        return parse_score(load_musicxml(file), "musicxml", file)
    if suffix == ".mei":
        return parse_score(read_xml(file, DatasetError), NOTATIONS[suffix], file)
    text = re.sub(r"[ \t]+$", "", read_text(file, DatasetError), flags=re.M).strip()
    return parse_score(text, NOTATIONS[suffix], file)
