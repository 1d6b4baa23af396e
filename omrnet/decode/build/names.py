"""The name of each part, and the instrument that it stands for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.decode.parts.ensemble import Ensemble
from omrnet.decode.parts.staff_names import names_beside
from omrnet.notation.instrument_table import Kind
from omrnet.notation.instruments import instrument_of, kind_of, names_several
from omrnet.notation.layout import System
from omrnet.notation.pitch import TREBLE
from omrnet.notation.score import Part


def part_names(systems: Sequence[System], ensemble: Ensemble) -> dict[int, str]:
    """Each part has the first name that is printed beside it: later systems shorten it.

    A staff that is added for a divisi has only the short name, and takes the full one from the staff above.
    """
    names: dict[int, str] = {}
    for system, rows in zip(systems, ensemble.rows, strict=True):
        beside: dict[int, list[str]] = {}
        for row, name in zip(rows, names_beside(system), strict=True):
            if name:
                beside.setdefault(ensemble.tracks[row].part, []).append(name)
        for part, own in beside.items():
            name = " ".join(dict.fromkeys(own))
            divides = part - 1 in beside and beside[part - 1] == own
            names.setdefault(part, names[part - 1] if divides else name)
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
    if part.staves > 1 and names_several(part.name):  # a reduction
        return "Piano", True
    is_treble = any(change.clef == TREBLE for change in part.measures[0].clefs[:1])
    return part.name or ("Voice" if part.staves == 1 and sings(part) else ""), is_treble
