"""The name of each part, and the instrument that it stands for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.decode.parts import Ensemble
from omrnet.notation.instrument_table import Kind
from omrnet.notation.instruments import instrument_of, kind_of
from omrnet.notation.layout import System
from omrnet.notation.pitch import TREBLE
from omrnet.notation.score import Part
from omrnet.notation.text import Word


def part_names(systems: Sequence[System], ensemble: Ensemble) -> dict[int, str]:
    """Each part has the first name that is printed beside it: later systems shorten it."""
    names: dict[int, str] = {}
    for system, rows in zip(systems, ensemble.rows, strict=True):
        words: dict[int, list[Word]] = {}
        for word in system.names:
            nearest = min(range(len(rows)), key=lambda line: system.lines[line].staff.distance_to(word.box.y))
            words.setdefault(ensemble.tracks[rows[nearest]].part, []).append(word)
        for part, own in words.items():
            name = " ".join(word.text for word in own)
            if sum(character.isalpha() for character in name) > 1 or name.endswith("."):
                names.setdefault(part, name)
    return names


def named(part: Part, name: str) -> Part:
    part = replace(part, name=name)
    instrument = instrument_of(*_description(part))
    if instrument.semitones % 12 == 0 and any(change.clef.octave for change in part.measures[0].clefs):
        instrument = replace(instrument, semitones=0)  # the clef's 8 has said it already
    return replace(part, instrument=instrument)


def kind_of_part(part: Part) -> Kind | None:
    return kind_of(*_description(part))


def sings(part: Part) -> bool:
    return any(event.lyrics for measure in part.measures for event in measure.events)


def _description(part: Part) -> tuple[str, bool]:
    """Its name, and whether it begins in the treble clef."""
    is_treble = any(change.clef == TREBLE for change in part.measures[0].clefs[:1])
    return part.name or ("Voice" if part.staves == 1 and sings(part) else ""), is_treble
