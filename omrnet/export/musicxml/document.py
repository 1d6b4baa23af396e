"""The whole MusicXML file, plain and compressed."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import Protocol

from lxml import etree

from omrnet.export.musicxml.elements import Element, add
from omrnet.export.musicxml.measures import build_measure, divisions_of
from omrnet.export.musicxml.numbering import with_small_slur_numbers
from omrnet.export.musicxml.page_layout import write_break, write_credits, write_defaults, write_verses
from omrnet.export.musicxml.staff_kinds import Player, write_instruments
from omrnet.export.musicxml.words import write_creators
from omrnet.export.paper import Paper, plain_paper
from omrnet.notation.score import Score

_DOCTYPE = (
    '<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" '
    '"http://www.musicxml.org/dtds/partwise.dtd">'
)
_CLOSING = b"</score-partwise>\n"
_CONTAINER = """<?xml version="1.0" encoding="UTF-8"?>
<container><rootfiles>
<rootfile full-path="score.musicxml" media-type="application/vnd.recordare.musicxml+xml"/>
</rootfiles></container>
"""


class TouchUp(Protocol):
    """Changes to the document as it is written."""

    def header(self, root: Element) -> None: ...

    def measure(self, measure: Element, index: int) -> None: ...


def to_musicxml(score: Score, paper: Paper | None = None, touch_up: TouchUp | None = None) -> bytes:
    """The score as it is printed."""
    paper = paper or plain_paper(score)
    root = etree.Element("score-partwise", version="4.0")
    if score.title:
        add(add(root, "work"), "work-title", score.title)
    identification = add(root, "identification")
    write_creators(identification, score)
    add(encoding := add(identification, "encoding"), "software", "omrnet")
    for element in ("accidental", "beam"):  # where there is none, none is printed
        add(encoding, "supports", element=element, type="yes")
    write_defaults(root, paper)
    write_credits(root, score, paper)
    write_verses(root, score, paper)
    players = [Player.of(part, number) for number, part in enumerate(score.parts, 1)]
    _write_part_list(add(root, "part-list"), score, players)
    if touch_up:
        touch_up.header(root)
    divisions = divisions_of(score)
    score = replace(score, parts=tuple(map(with_small_slur_numbers, score.parts)))
    opening = etree.tostring(root, encoding="UTF-8", xml_declaration=True, doctype=_DOCTYPE, pretty_print=True)
    document = io.BytesIO()
    document.write(opening.removesuffix(_CLOSING))
    for player, part in zip(players, score.parts, strict=True):
        document.write(b'  <part id="P%d">\n' % player.number)
        for index in range(len(score.bars)):  # a bar at a time: the tree of a whole book is ten times its text
            measure = build_measure(score, part, player, index, divisions)
            write_break(measure, paper, index)
            if touch_up:
                touch_up.measure(measure, index)
            etree.indent(measure, level=2)
            document.write(b"    %s\n" % etree.tostring(measure, encoding="UTF-8"))
        document.write(b"  </part>\n")
    document.write(_CLOSING)
    return document.getvalue()


def compressed(musicxml: bytes) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.recordare.musicxml", zipfile.ZIP_STORED)
        archive.writestr("META-INF/container.xml", _CONTAINER)
        archive.writestr("score.musicxml", musicxml)
    return buffer.getvalue()


def _write_part_list(part_list: Element, score: Score, players: Sequence[Player]) -> None:
    for bracket, members in groupby(enumerate(score.parts, 1), key=lambda entry: entry[1].bracket):
        if bracket is not None:
            group = add(part_list, "part-group", type="start", number=1)
            add(group, "group-symbol", "bracket")
            add(group, "group-barline", "yes")
        for number, part in members:
            entry = add(part_list, "score-part", id=f"P{number}")
            add(entry, "part-name", part.name)
            write_instruments(entry, part, players[number - 1])
        if bracket is not None:
            add(part_list, "part-group", type="stop", number=1)
