"""Cutting a page's worth of bars out of a MusicXML file."""

from __future__ import annotations

from copy import deepcopy
from pathlib import Path
from random import Random

from lxml import etree

from omrnet.datasets.musicxml_files import MUSICXML_SUFFIXES
from omrnet.errors import DatasetError
from omrnet.export.musicxml.elements import Element

_CARRIED = ("divisions", "key", "time", "staves", "clef")  # in the schema's order


def musicxml_files(folder: Path) -> list[Path]:
    files = sorted(file for file in folder.rglob("*") if file.suffix.lower() in MUSICXML_SUFFIXES)
    if not files:
        raise DatasetError(f"{folder}: holds no MusicXML files")
    return files


def excerpt(score: Element, rng: Random, notes: int, solo: bool = False, from_start: bool = False) -> bytes:
    """About so many ``notes`` of the score from a random bar on; with ``solo``, of one random part."""
    parts = score.findall("part")
    parts = [rng.choice(parts)] if solo else parts
    columns = list(zip(*(part.findall("measure") for part in parts), strict=False))
    first = last = 0 if from_start or rng.random() < 0.2 else rng.randrange(max(1, len(columns) - 8))
    while last < len(columns) and notes > 0:
        notes -= sum(max(2, len(measure.findall("note"))) for measure in columns[last])
        last += 1
    root = etree.Element("score-partwise", version="4.0")
    root.append(_part_list(score, parts))
    for part in parts:
        measures = part.findall("measure")
        copy = etree.SubElement(root, "part", id=part.get("id", ""))
        copy.extend(deepcopy(measure) for measure in measures[first:last])
        for start in _open_octave_lines(measures[:first]):
            copy[0].insert(0, start)
        for stop in _open_octave_lines(measures[:last]):
            next(stop.iter("octave-shift")).set("type", "stop")
            copy[-1].append(stop)
        _carry_attributes(measures[:first], copy[0])
    etree.strip_elements(root, "print")
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True)


def _part_list(score: Element, parts: list[Element]) -> Element:
    ids = {part.get("id") for part in parts}
    part_list = etree.Element("part-list")
    for entry in score.findall("part-list/*"):
        if entry.get("id") in ids or (entry.tag == "part-group" and len(parts) > 1):
            part_list.append(deepcopy(entry))
    return part_list


def _open_octave_lines(measures: list[Element]) -> list[Element]:
    """Copies of the directions that begin an octave line and see no end. Half a line is not engraved."""
    started = {}
    for direction in (d for measure in measures for d in measure.findall("direction")):
        for shift in direction.iter("octave-shift"):
            started[shift.get("number", "1")] = direction if shift.get("type") != "stop" else None
    return [deepcopy(direction) for direction in started.values() if direction is not None]


def _carry_attributes(earlier: list[Element], opening: Element) -> None:
    """Restate, in the first bar of an excerpt, the clefs, key and meter then in force."""
    blocks = [block for measure in earlier for block in measure.findall("attributes")]
    for child in list(opening):
        if child.tag in ("note", "forward"):
            break
        if child.tag == "attributes":
            blocks.append(child)
            opening.remove(child)
    in_force = {(item.tag, item.get("number", "1")): item for block in blocks for item in block}
    attributes = etree.Element("attributes")
    attributes.extend(deepcopy(in_force[key]) for tag in _CARRIED for key in in_force if key[0] == tag)
    opening.insert(0, attributes)
