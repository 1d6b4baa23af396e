"""What joins a fret to the one before it on its string: a tie, a hammer-on, a pull-off or a slide."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from itertools import product

from omrnet.decode.build.notes import with_notes
from omrnet.notation.score import Event, Note, Part, SpanKind
from omrnet.notation.tablature import Technique


def with_legato(part: Part) -> Part:
    """Under a slur, a higher fret is hammered and a lower one pulled. A bracketed fret that repeats is tied over."""
    changed: dict[int, Note] = {}  # by the identity of the note that it replaces
    before: dict[int, Event] = {}  # in each voice
    slurs: dict[int, set[int]] = defaultdict(set)  # that are open in each voice
    for event in (event for measure in part.measures for event in measure.events):
        earlier = before[event.voice].notes if event.voice in before else ()
        for last, note in product(earlier, event.notes):
            if last.fret and note.fret and last.fret.string == note.fret.string:
                slides = _has_glissando(before[event.voice], starts=True) and _has_glissando(event, starts=False)
                linked = _linked(changed.get(id(last), last), note, bool(slurs[event.voice]), slides)
                changed[id(last)], changed[id(note)] = linked
        slurs[event.voice] -= {slur.number for slur in event.slurs if not slur.starts}
        slurs[event.voice] |= {slur.number for slur in event.slurs if slur.starts}
        before[event.voice] = event
    part = with_notes(part, lambda note, _: changed.get(id(note), note))
    measures = (replace(each, events=tuple(map(_without_glissando, each.events))) for each in part.measures)
    return replace(part, measures=tuple(measures))


def _has_glissando(event: Event, starts: bool) -> bool:
    return any(span.kind is SpanKind.GLISSANDO and span.starts == starts for span in event.spans)


def _without_glissando(event: Event) -> Event:
    """In a tablature that line is a slide, and belongs to its string."""
    return replace(event, spans=tuple(span for span in event.spans if span.kind is not SpanKind.GLISSANDO))


def _linked(first: Note, second: Note, slurred: bool, slides: bool) -> tuple[Note, Note]:
    start, stop = first.fret, second.fret
    if not (start and stop) or start.muted or stop.muted:
        return first, second
    if start.number == stop.number and second.bracketed:
        return replace(first, tie_start=True), replace(second, tie_stop=True, bracketed=False)
    if start.number == stop.number or start.leads_on or not (slurred or slides):
        return first, second
    way = Technique.SLIDE if slides else Technique.HAMMER_ON if stop.number > start.number else Technique.PULL_OFF
    return replace(first, fret=replace(start, leads_on=way)), replace(second, fret=replace(stop, reached_by=way))
