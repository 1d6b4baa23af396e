"""The short GUIDO text: a bracket for each printed staff that holds music."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby

from omrnet.notation.duration import Value
from omrnet.notation.pitch import Pitch
from omrnet.notation.score import Bar, Event, Measure, Score


def to_guido(score: Score) -> bytes:
    staves = []
    for _, indices in groupby(range(len(score.bars)), key=lambda index: score.bars[index].system):
        system = list(indices)
        for part in score.parts:
            for staff in range(part.staves):
                if any(_printed(part.measures[i], staff) for i in system):
                    words = (word for i in system for word in _words(score.bars[i], part.measures[i], staff))
                    staves.append(f"[ {' '.join(words)} ]")
    return (f"{staves[0]}\n" if len(staves) == 1 else "{\n" + ",\n".join(staves) + "\n}\n").encode()


def _printed(measure: Measure, staff: int) -> list[Event]:
    """All but the whole-bar rest that stands in for an empty or hidden staff."""
    return [event for event in measure.events if event.staff == staff and (event.value or event.symbols)]


def _words(bar: Bar, measure: Measure, staff: int) -> Iterator[str]:
    if bar.meter_printed:
        yield f'\\meter<"{bar.meter}">'
    events = sorted(_printed(measure, staff), key=lambda event: (event.onset, not event.grace))
    for (_, grace), together in groupby(events, key=lambda event: (event.onset, event.grace)):
        for chord in ([event] for event in together) if grace else [list(together)]:
            yield _chord(chord, bar)


def _chord(events: list[Event], bar: Bar) -> str:
    """What the voices of a staff begin together is one chord."""
    notes = sorted(_pitch(note.pitch) + _value(event.value, bar) for event in events for note in event.notes)
    if not notes:
        return "_" + _value(events[0].value, bar)
    return notes[0] if len(notes) == 1 else "{" + ",".join(notes) + "}"


def _pitch(pitch: Pitch) -> str:
    return f"{pitch.letter.lower()}{'#' * pitch.alter}{'&' * -pitch.alter}{pitch.octave - 3}"


def _value(value: Value | None, bar: Bar) -> str:
    wholes: Fraction = (Value(value.flags).length if value else bar.length) / 4
    times = f"*{wholes.numerator}" if wholes.numerator > 1 else ""
    return f"{times}/{wholes.denominator}{'.' * (value.dots if value else 0)}"
