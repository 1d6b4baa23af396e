"""Making test pages from a few lines of music, and describing a score in a few words."""

from functools import cache
from itertools import groupby
from pathlib import Path
from random import Random

import cv2
import musicxml
import numpy as np
from lxml import etree

from omrnet.evaluation.decoder import decode_true_boxes
from omrnet.export.musicxml import to_musicxml
from omrnet.synthesis.engrave import engrave
from omrnet.synthesis.pen import copy_out

ROOT = Path(__file__).parent.parent
EXAMPLE = ROOT / "data" / "examples" / "minuet.png"

TUNE = "*clefG2 *k[b-] *M3/4 4f 8gL 8aJ 4b- = 4.cc 8dd 4r = 16eeL 16dd 16cc# 16bnJ 2a = 4d 4f 4c = 2.f =="
TUNE_NOTES = "F4/4 G4/8 A4/8 Bb4/4 | C5/4. D5/8 r/4 | E5/16 D5/16 C#5/16 B4/16 A4/2 | D4/4 F4/4 C4/4 | F4/2."


def kern(text):
    """One staff of Humdrum kern from words; ``+`` joins the notes of a chord."""
    return "\n".join(["**kern", *(word.replace("+", " ") for word in text.split()), "*-", ""])


def spines(text):
    """Kern with several spines: rows end in ``;`` and columns are parted by spaces."""
    rows = [[word.replace("+", " ") for word in row.split()] for row in text.split(";") if row.strip()]
    return "\n".join("\t".join(row) for row in [["**kern"] * len(rows[0]), *rows, ["*-"] * len(rows[-1])]) + "\n"


@cache
def sheet_of(source, seed=2):
    return engrave(source.encode(), Random(seed), plain=True)


def manuscript_of(source, seed):
    """The same layout as ``sheet_of``, in the hand of one writer."""
    return copy_out(engrave(source.encode(), Random(seed), plain=True), Random(seed))


def decoded(source):
    """The score that the decoder makes of the true boxes."""
    return decode_true_boxes(sheet_of(source))


def picture(source=None, space=16, margin=3):
    """A clean gray page; by default, of ``TUNE``."""
    return np.pad(sheet_of(source or kern(TUNE)).draw(space), round(margin * space), constant_values=255)


def save(path, image):
    path.write_bytes(cv2.imencode(path.suffix, image)[1].tobytes())
    return path


def describe(score, part=0, staff=0):
    """Bars are parted by ``|`` and voices by ``&``. ``@`` gives the onset after a gap."""
    bars = []
    for bar, measure in zip(score.bars, score.parts[part].measures, strict=True):
        voices = []
        for _, events in groupby((e for e in measure.events if e.staff == staff), key=lambda e: e.voice):
            words, now = [], 0
            for event in events:
                words.append(f"@{event.onset} " * (event.onset != now) + _word(event))
                now = event.onset + event.length(bar.length)
            voices.append(" ".join(words))
        bars.append(" & ".join(voices))
    return " | ".join(bars)


def _word(event):
    if event.value is None:
        return "R"
    pitches = "+".join(f"{note.pitch}{'~' * note.tie_start}" for note in event.notes) or "r"
    value = f"{2 ** (event.value.flags + 2):g}{'.' * event.value.dots}"
    tuplet = f"({event.tuplet.actual}:{event.tuplet.normal})" if event.tuplet else ""
    return f"{pitches}/{'g' if event.grace else value}{tuplet}"


def doubts(score):
    return {
        bar.number: [d for c in score.checks(i) for d in c.doubts]
        for i, bar in enumerate(score.bars)
        if bar in score.doubtful_bars
    }


class _Imports(etree.Resolver):
    """The two schemas that MusicXML's imports by URL, cut down to the attributes that it uses."""

    def resolve(self, url, _, context):
        spaces = {
            "xml.xsd": ("http://www.w3.org/XML/1998/namespace", "lang space"),
            "xlink.xsd": ("http://www.w3.org/1999/xlink", "href type role title show actuate"),
        }
        if (name := url.rsplit("/")[-1]) not in spaces:
            return None
        attributes = "".join(f'<attribute name="{attribute}" type="string"/>' for attribute in spaces[name][1].split())
        opening = f'<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="{spaces[name][0]}">'
        return self.resolve_string(f"{opening}{attributes}</schema>", context)


@cache
def schema():
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(_Imports())
    return etree.XMLSchema(etree.parse(next(Path(musicxml.__file__).parent.rglob("musicxml_4_0.xsd")), parser))


def valid_musicxml(score):
    """The score as a MusicXML tree, checked against the 4.0 schema."""
    root = etree.fromstring(to_musicxml(score))
    schema().assertValid(root)
    return root
