"""Giving a page of MusicXML the signs that few works have. They need to look right, and need not make sense."""

from __future__ import annotations

from collections.abc import Callable
from random import Random

from lxml import etree

from omrnet.export.musicxml.elements import Element, parse_xml
from omrnet.synthesis.genre import Genre

_QUARTER_TONES = (*["quarter-flat", "quarter-sharp"] * 3, "three-quarters-flat", "three-quarters-sharp")


def set_passages_small(score: Element, rng: Random) -> None:
    """Some voices of some bars, as cues and cadenzas are."""
    for measure in score.iter("measure"):
        voices = sorted({voice.text or "" for voice in measure.iter("voice")})
        small = {voice for voice in voices if rng.random() < 0.35}
        for note in measure.iter("note"):
            if note.findtext("voice") in small and (value := note.find("type")) is not None:
                value.set("size", "cue")


def use_quarter_tones(score: Element, rng: Random) -> None:
    for accidental in score.iter("accidental"):
        if rng.random() < 0.5:
            accidental.text = rng.choice(_QUARTER_TONES)


def make_meters_additive(score: Element, rng: Random) -> None:
    sums: dict[int, str] = {}  # the parts agree
    for time in score.iter("time"):
        beats = time.find("beats")
        if beats is not None and (beats.text or "").isdigit() and 4 <= (count := int(beats.text or 0)) <= 12:
            groups: list[int] = []
            while (left := count - sum(groups)) > 3:
                groups.append(2 if left == 4 else rng.choice((2, 3)))
            groups.append(left)
            beats.text = sums.setdefault(count, "+".join(map(str, groups)))
            time.attrib.pop("symbol", "")


# Each change, with its chance on any page, and its chance in the genres where that differs.
_CHANGES: tuple[tuple[Callable[[Element, Random], None], float, dict[Genre, float]], ...] = (
    (set_passages_small, 0.12, {Genre.VIRTUOSO: 0.36}),
    (use_quarter_tones, 0.03, {}),
    (make_meters_additive, 0.06, {}),
)


def respell(musicxml: bytes, genre: Genre, rng: Random) -> bytes:
    score = parse_xml(musicxml)
    for change, usual_chance, chances in _CHANGES:
        if rng.random() < chances.get(genre, usual_chance):
            change(score, rng)
    return etree.tostring(score, encoding="UTF-8", xml_declaration=True)
