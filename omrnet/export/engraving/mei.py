"""Putting into Verovio's MEI what it does not take from MusicXML."""

from __future__ import annotations

import re
from collections.abc import Sequence

from lxml import etree

from omrnet.export.musicxml.elements import Element
from omrnet.notation.drum_kit import Drum
from omrnet.notation.score import Bar

MEI = "{http://www.music-encoding.org/ns/mei}"
XML_ID = "{http://www.w3.org/XML/1998/namespace}id"
RELEASE = "5.1"
INDENT = "\N{NO-BREAK SPACE}" * 12


def restore_bars(root: Element, bars: Sequence[Bar]) -> None:
    """Counts of multi-bar rests, and the indent and heading of each new piece. There is a bar for each measure."""
    for place, (measure, bar) in enumerate(zip(list(root.iter(f"{MEI}measure")), bars, strict=True)):
        for rest in list(measure.iter(f"{MEI}mRest")) if bar.multi_rest > 1 else ():
            rest.tag = f"{MEI}multiRest"
            rest.set("num", str(bar.multi_rest))
        if bar.heading and place:
            _open_piece(root, measure)


def _open_piece(root: Element, measure: Element) -> None:
    """Verovio indents a line as far as the names of its staves need."""
    restart = etree.Element(f"{MEI}section", restart="true")
    definition = etree.SubElement(restart, f"{MEI}scoreDef")
    opening = root.find(f".//{MEI}scoreDef/{MEI}staffGrp")
    if opening is not None:
        definition.append(_names_of(opening))
    measure.addprevious(restart)
    for heading in measure.iterfind(f"{MEI}dir/{MEI}rend[@fontweight='bold']"):
        heading.attrib.update({"fontsize": "x-large", "fontstyle": "normal"})
        break


def _names_of(staves: Element) -> Element:
    copy = etree.Element(staves.tag, {"n": number} if (number := staves.get("n")) else {})
    name = staves.findtext(f"{MEI}label")
    if name or staves.get("n") == "1":
        etree.SubElement(copy, f"{MEI}label").text = name or INDENT
    copy.extend(_names_of(each) for each in staves if each.tag in (f"{MEI}staffGrp", f"{MEI}staffDef"))
    return copy


def name_drums(root: Element) -> None:
    """Each stroke points to the definition of its drum."""
    staves = {each.get("n"): each for each in reversed(list(root.iter(f"{MEI}staffDef")))}
    defined = set()
    for staff in root.iter(f"{MEI}staff"):
        for note in staff.iterfind(f".//{MEI}note[@pnum]"):
            if note.get("pname") or (key := int(note.get("pnum", 0))) not in tuple(Drum):
                continue
            id = f"drum-{staff.get('n')}-{key}"
            note.set("instr", f"#{id}")
            if id not in defined:
                defined.add(id)
                about = {XML_ID: id, "label": Drum(key).label, "midi.channel": "9"}
                etree.SubElement(staves[staff.get("n")], f"{MEI}instrDef", about)


def name_release(root: Element) -> None:
    """Verovio names the version of MEI that is in development, which archives refuse."""
    root.set("meiversion", RELEASE)
    for instruction in root.itersiblings(preceding=True):
        instruction.text = re.sub(r"/schema/[^/]+/", f"/schema/{RELEASE}/", instruction.text or "")
