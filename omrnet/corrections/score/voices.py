"""Moving a note to another voice of its staff. It keeps its moment."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import count

from omrnet.corrections.score.editor import ScoreEditor, Spot
from omrnet.decode.rhythm.voices import MAX_VOICES
from omrnet.notation.score import Event, Stem


def move_to_voice(editor: ScoreEditor, spot: Spot, rank: int) -> None:
    """It leaves its chord, and joins one of its value. Whatever else is in its way goes to the first free voice."""
    event, length = editor.event(spot), editor.score.bars[spot.bar].length
    voice = event.staff * MAX_VOICES + rank
    if event.voice == voice:
        return
    others = [other for other in editor.measure(spot).events if other is not event]
    if len(event.notes) > 1 and not event.tuplet:
        note = event.notes[spot.note]
        others.append(replace(event, notes=tuple(each for each in event.notes if each is not note)))
        moving = [replace(event, notes=(note,), lyrics=(), slurs=(), spans=(), fingerings=(), marks=())]
    else:
        moving = _bound_to(event, editor.measure(spot).events)
        others = [other for other in others if other not in moving]
    host = next((other for other in others if other.voice == voice and _joins(moving, other)), None)
    if host:
        others.remove(host)
        moving = [_joined(host, moving[0])]
    placed = [replace(each, voice=voice) for each in moving]
    while ousted := next((o for o in others if o.voice == voice and _clash([o], placed, length)), None):
        group = _bound_to(ousted, others)
        others = [other for other in others if other not in group]
        free = next(
            number
            for number in count(ousted.staff * MAX_VOICES)
            if number != voice and not _clash(group, [other for other in others if other.voice == number], length)
        )
        others += [replace(each, voice=free) for each in group]
    events = sorted(_with_stems([*others, *placed], event.staff), key=lambda e: (e.voice, e.onset, not e.grace))
    editor.measures[spot.part][spot.bar] = replace(editor.measure(spot), events=tuple(events))


def _bound_to(event: Event, events: Sequence[Event]) -> list[Event]:
    """A tuplet moves as a whole, and grace notes go with their main note."""
    own = [other for other in events if other.voice == event.voice]
    whole = event.tuplet and event.tuplet.levels[0]
    onsets = {other.onset for other in own if other.tuplet and other.tuplet.levels[0] == whole} | {event.onset}
    return [other for other in own if other.onset in onsets]


def _joins(moving: Sequence[Event], host: Event) -> bool:
    def timing(event: Event) -> object:
        return event.onset, event.value, event.tuplet, event.grace

    return len(moving) == 1 and bool(moving[0].notes and host.notes) and timing(moving[0]) == timing(host)


def _joined(host: Event, guest: Event) -> Event:
    return replace(
        host,
        notes=tuple(sorted((*host.notes, *guest.notes), key=lambda note: note.pitch)),
        marks=tuple(dict.fromkeys((*host.marks, *guest.marks))),
        slurs=host.slurs + guest.slurs,
        spans=host.spans + guest.spans,
        lyrics=host.lyrics or guest.lyrics,
        symbols=tuple(dict.fromkeys(host.symbols + guest.symbols)),
    )


def _clash(some: Sequence[Event], others: Sequence[Event], bar_length: Fraction) -> bool:
    return any(
        max(a.onset, b.onset) < min(a.onset + a.length(bar_length), b.onset + b.length(bar_length))
        for a in some
        for b in others
    )


def _with_stems(events: Sequence[Event], staff: int) -> list[Event]:
    """Where voices share a staff, the stems tell them apart."""
    if len({event.voice for event in events if event.staff == staff}) < 2:
        return list(events)
    return [
        replace(event, stem=Stem.DOWN if event.voice % 2 else Stem.UP)
        if event.staff == staff and event.stem in (Stem.UP, Stem.DOWN)
        else event
        for event in events
    ]
