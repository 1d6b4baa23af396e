"""Measuring ``--combine``: a score is engraved as parts by MuseScore, worn, and read together again."""

from __future__ import annotations

import copy
import os
import subprocess
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

import PIL.Image
from lxml import etree

from omrnet.evaluation.notes import StaffBar, placed_staff_bars
from omrnet.export.musicxml import to_musicxml
from omrnet.export.musicxml.elements import Element, parse_xml
from omrnet.notation.score import Score
from omrnet.pages.documents import open_document
from omrnet.synthesis.degrade import degrade

MUSESCORE = "mscore3"


class Placing(NamedTuple):
    """Of the parts' ``bars`` that hold notes, those that are ``in_place`` stand with the other parts' same bar."""

    bars: int
    in_place: int


def engrave_parts(score: Element, folder: Path) -> Iterator[Path]:
    """A worn PDF of each part, with multi-bar rests, and with the score's tempos and rehearsal marks."""
    folder.mkdir(parents=True, exist_ok=True)
    for number in range(len(score.findall("part"))):
        source, draft, clean, worn = (folder / f"{number + 1}{end}" for end in (".xml", ".mscx", ".clean.pdf", ".pdf"))
        if not worn.exists():
            source.write_bytes(etree.tostring(_alone(score, number), xml_declaration=True, encoding="UTF-8"))
            _musescore(source, draft)
            style = b"<Style><createMultiMeasureRests>1</createMultiMeasureRests>"
            draft.write_bytes(draft.read_bytes().replace(b"<Style>", style).replace(b">line</sub", b">section</sub"))
            _musescore(draft, clean)
            document = open_document(clean)
            pages = (
                degrade(document.page(n), crc32(f"{folder.name} {number} {n}".encode()))
                for n in range(1, document.page_count + 1)
            )
            first, *others = map(PIL.Image.fromarray, pages)
            first.save(worn, save_all=True, append_images=others, resolution=300)
        yield worn


def _alone(score: Element, number: int) -> Element:
    """Its only line breaks are those between the movements."""
    root = copy.deepcopy(score)
    parts = root.findall("part")
    for top, own in zip(parts[0].iter("measure"), parts[number].iter("measure"), strict=True):
        shared = (each for each in top.iter("direction") if each.xpath(".//rehearsal|.//sound[@tempo]"))
        own[:0] = map(copy.deepcopy, shared) if number else ()
        etree.strip_elements(own, "print")
        before = own.getprevious()
        is_closed = before is not None and before.findtext("barline/bar-style") == "light-heavy"
        if is_closed and own.find("attributes/time") is not None:
            own.insert(0, etree.Element("print", {"new-system": "yes"}))
    for each in (*parts, *root.iterfind("part-list/score-part")):
        each.tag = each.tag if each.get("id") == parts[number].get("id") else "gone"
    etree.strip_elements(root, "gone", "part-group", "defaults", "credit")
    etree.strip_attributes(root, "default-x", "default-y", "relative-x", "relative-y", "width")
    return root


def _musescore(source: Path, output: Path) -> None:
    command, environment = [MUSESCORE, "-s", "-m", "-f", "-o", output, source], {"QT_QPA_PLATFORM": "offscreen"}
    subprocess.run(list(map(str, command)), env=os.environ | environment, capture_output=True, check=True)


def placing_of(truth: Element, score: Score) -> Placing:
    """A bar is known again by its notes; a misread one by its neighbours, if none is lost between them."""
    printed, read = _rows(truth), _rows(parse_xml(to_musicxml(score)))
    columns: dict[int, list[int]] = defaultdict(list)
    for own, found in zip(printed, read, strict=False):
        for true_index, index in _pairs(own, found):
            columns[index].append(true_index)
    sounding = Counter(index for own in printed for index in own)
    commonest = (Counter(column).most_common(1)[0] for column in columns.values())
    return Placing(sounding.total(), sum(count for index, count in commonest if 2 * count > sounding[index]))


def _rows(root: Element) -> Sequence[dict[int, StaffBar]]:
    rows: dict[int, dict[int, StaffBar]] = defaultdict(dict)
    for (part, _, index), bar in sorted(placed_staff_bars(root).items(), key=lambda item: item[0]):
        rows[part][index] = bar
    return list(rows.values())


def _pairs(own: dict[int, StaffBar], found: dict[int, StaffBar]) -> Iterator[tuple[int, int]]:
    left, right = ([tuple(sorted(note.pitch.degree for note in bar)) for bar in row.values()] for row in (own, found))
    for _, a, a_end, b, b_end in SequenceMatcher(None, left, right, autojunk=False).get_opcodes():
        if a_end - a == b_end - b:
            yield from zip(list(own)[a:a_end], list(found)[b:b_end], strict=True)
