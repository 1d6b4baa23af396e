"""MUSCIMA++ v2: an XML graph of symbols for each page, in which a head links to its stem, flags and beams."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path

from lxml import etree

from omrnet.datasets.importers.image_finder import ImageFinder
from omrnet.datasets.importers.source import Annotation, Source, SourcePage, files_in, split_of
from omrnet.errors import DatasetError
from omrnet.export.musicxml.elements import Element, read_xml
from omrnet.notation.geometry import Box


def read_muscima(root: Path) -> Source:
    files = files_in(root, "*.xml")
    source, finder = Source("muscima"), ImageFinder(root, files)
    for file in files:
        try:
            graph = read_xml(file, DatasetError)
        except DatasetError as error:
            source.problems.append(str(error))
            continue
        if etree.QName(graph).localname != "Nodes":
            continue
        for image in finder.find_all([file.stem], file, source.problems).values():
            annotations = _annotations(graph, file, source.problems)
            source.pages.append(SourcePage(image, file, split_of(file, root), annotations))
            source.names.update(annotation.name for annotation in annotations)
    return source


def _annotations(graph: Element, file: Path, problems: list[str]) -> list[Annotation]:
    nodes: dict[str, Annotation] = {}
    links = []
    for node in graph.iter("Node"):
        line = int(node.sourceline or 0)  # type: ignore[call-overload]
        try:
            left, top, width, height = (float(node.findtext(tag, "")) for tag in ("Left", "Top", "Width", "Height"))
        except ValueError:
            problems.append(f"{file}:{line}: a node needs a number for each of Left, Top, Width and Height")
            continue
        name = node.findtext("ClassName", "").strip()
        nodes[node.findtext("Id", f"line {line}").strip()] = Annotation(
            name, Box(left, top, left + width, top + height), line
        )
        links += [node.findtext("Outlinks", "").split()] * name.startswith("notehead")
    for linked in links:
        _class_stems([key for key in linked if key in nodes], nodes)
    return list(nodes.values())


def _class_stems(linked: list[str], nodes: dict[str, Annotation]) -> None:
    """Handwritten beams often miss their stems, so count them by the head's links. Each flag is a node."""
    stems = [key for key in linked if re.fullmatch(r"stem\d?", nodes[key].name)]
    hooks = [nodes[key].box for key in linked if nodes[key].name.startswith(("beam", "flag"))]
    for key in stems:
        own = [box for box in hooks if min(stems, key=lambda stem: abs(nodes[stem].box.y - box.y)) == key]
        before = int(nodes[key].name[4:] or 0)
        nodes[key] = replace(nodes[key], name=f"stem{max(before, min(5, len(own)))}")
