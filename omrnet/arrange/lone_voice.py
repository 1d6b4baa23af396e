"""One voice of a part, on a staff of its own."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from omrnet.arrange.accidentals import with_needed_accidentals
from omrnet.arrange.voices import Voice, share_of
from omrnet.notation.duration import SIXTEENTH, WHOLE, Value
from omrnet.notation.score import DirectionKind, Event, Lyric, Mark, Measure, Part, Score, Stem

_OF_ONE_STAFF = (DirectionKind.OCTAVE_START, DirectionKind.OCTAVE_STOP)
_HAIRPINS = (DirectionKind.CRESCENDO, DirectionKind.DIMINUENDO, DirectionKind.HAIRPIN_STOP)
_REST_VALUES = [Value(flags) for flags in range(WHOLE, SIXTEENTH + 3)]


def lone_voice(score: Score, part: Part, voice: Voice) -> Part:
    """In a hymn it gets the words and the fermatas too, whichever voice they are printed with."""
    hairpin_staves = {each.staff for m in part.measures for each in m.directions if each.kind in _HAIRPINS}
    hairpin_staff = voice.staff if voice.staff in hairpin_staves else min(hairpin_staves, default=0)
    own_staff = dict.fromkeys(_OF_ONE_STAFF, voice.staff) | dict.fromkeys(_HAIRPINS, hairpin_staff)
    measures = []
    for index, (bar, measure) in enumerate(zip(score.bars, part.measures, strict=True)):
        events = [
            replace(event, notes=tuple(replace(note, staff=0) for note in notes), staff=0, voice=0, doubling=False)
            for event, notes in share_of(voice, measure, bar.length)
        ]
        events = [event if event.stem is Stem.NONE else _unstemmed(event) for event in events]
        if voice.shared:
            nearest_first = sorted(measure.events, key=lambda event: event.staff != voice.staff)
            others = [event for each in score.parts for event in each.measures[index].events]
            events = _sung_with([*nearest_first, *others], events)
        directions = (
            replace(each, staff=0) for each in measure.directions if own_staff.get(each.kind, each.staff) == each.staff
        )
        lone = replace(
            measure,
            events=tuple(_without_gaps(events, bar.length)),
            clefs=tuple(replace(change, staff=0) for change in measure.clefs if change.staff == voice.staff),
            directions=tuple(dict.fromkeys(directions)),
            checks=tuple(replace(check, staff=0) for check in measure.checks if check.staff == voice.staff),
        )
        measures.append(with_needed_accidentals(lone))
    return replace(part, measures=_with_whole_curves(measures), staves=1, setups=part.setups[voice.staff :][:1])


def _unstemmed(event: Event) -> Event:
    """Alone on a staff its stem may turn, and its signs with it."""
    return replace(event, stem=None, sides=(), slurs=tuple(replace(slur, side=None) for slur in event.slurs))


def _sung_with(everyones: Sequence[Event], events: Sequence[Event]) -> list[Event]:
    def completed(event: Event) -> Event:
        together = [other for other in everyones if other.onset == event.onset and not other.grace]
        verses: dict[int, Lyric] = {}
        for other in (event, *together) if event.notes else ():
            verses = {lyric.verse: lyric for lyric in other.lyrics} | verses
        is_held = any(Mark.FERMATA in other.marks for other in together)
        marks = tuple(dict.fromkeys((*event.marks, *[Mark.FERMATA] * is_held)))
        return replace(event, lyrics=tuple(lyric for _, lyric in sorted(verses.items())), marks=marks)

    return [event if event.grace else completed(event) for event in events]


def _without_gaps(events: Sequence[Event], length: Fraction) -> Iterator[Event]:
    """Beside another voice a silence needs no rest, but alone it does. What overlaps goes to a second voice."""
    if not events:
        yield Event(Fraction(0), None)
        return
    now, overlapping = Fraction(0), []
    for event in sorted(events, key=lambda event: (event.onset, not event.grace)):
        if event.onset < now:
            overlapping.append(replace(event, voice=1))
            continue
        yield from _rests(now, event.onset)
        yield event
        now = event.onset + event.length(length)
    yield from _rests(now, length)
    yield from overlapping


def _rests(start: Fraction, end: Fraction) -> Iterator[Event]:
    """Each begins on a multiple of its own length. The gap in a tuplet has no plain value, and stays."""
    while value := next((v for v in _REST_VALUES if v.length <= end - start and start % v.length == 0), None):
        yield Event(start, value)
        start += value.length


def _with_whole_curves(measures: Sequence[Measure]) -> tuple[Measure, ...]:
    """A slur or a line that has its other end in another voice is left out."""
    events = [event for measure in measures for event in measure.events]
    slurs = Counter(slur.number for event in events for slur in event.slurs)
    spans = Counter((end.kind, end.number) for event in events for end in event.spans)

    def event(old: Event) -> Event:
        whole_slurs = tuple(slur for slur in old.slurs if slurs[slur.number] % 2 == 0)
        whole_spans = tuple(end for end in old.spans if spans[end.kind, end.number] % 2 == 0)
        return replace(old, slurs=whole_slurs, spans=whole_spans)

    return tuple(replace(measure, events=tuple(map(event, measure.events))) for measure in measures)
