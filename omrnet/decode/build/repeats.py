"""Writing out what bar, two-bar and beat repeats stand for. It copies events, so it serves every kind of staff."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from omrnet.decode.confidence.findings import doubted
from omrnet.decode.rhythm.timing import TimedBar
from omrnet.notation.calibration import Cause
from omrnet.notation.duration import QUARTER, Value
from omrnet.notation.heads import HeadShape
from omrnet.notation.layout import Chord, SystemStaff
from omrnet.notation.score import DirectionKind, Event, Measure, Repeat, Stem

NOTHING_BEFORE = "a repeat sign has nothing before it to repeat"
AMONG_NOTES = "a repeat sign stands among notes"
DOUBTFUL_SOURCE = "it repeats a doubtful bar"
ODD_SLASHES = "a slash was made longer or shorter than a beat, to fit"
UNSURE_SLASH = "a slash was read as a beat repeat, but may only mark time"


@dataclass
class RepeatWriter:
    """Fills in one part, bar after bar. ``staves`` has the staff of each of its tracks."""

    staves: dict[int, int]
    _before: list[tuple[Measure, Fraction]] = field(default_factory=list)  # the last two bars, with their lengths

    def write_out(self, bar: TimedBar, measure: Measure) -> Measure:
        if bar.place.opens_piece:
            self._before = []
        for number, row in enumerate(bar.place.rows):
            if row in self.staves:
                chords = [timed.chord for timed in bar.rhythm.timed if timed.line == number]
                line = bar.place.system.lines[number]
                measure = self._bar_repeat(measure, self.staves[row], chords, line)
                measure = self._beats(bar, measure, self.staves[row], chords, line)
        self._before = [*self._before[-1:], (measure, max(bar.length, end_of(measure)))]
        return measure

    def _bar_repeat(self, measure: Measure, staff: int, chords: Sequence[Chord], line: SystemStaff) -> Measure:
        chord = next((chord for chord in chords if chord.repeat and chord.repeat.bars), None)
        if not (chord and chord.repeat and chord.rest):
            return measure
        if any(other.heads for other in chords):
            return doubted(measure, Cause.REPEAT_SIGN, AMONG_NOTES, line.profile, staff)
        if len(self._before) < chord.repeat.bars:
            return doubted(measure, Cause.REPEAT_SIGN, NOTHING_BEFORE, line.profile, staff)
        source, length = self._before[-chord.repeat.bars]
        figure = [event for event in source.events if event.staff == staff and not event.cue]
        copies = list(_copies(figure, chord.repeat, chord.rest.id))
        if chord.repeat is Repeat.BAR or chord.x < chord.rest.x:
            copies = [_untied(event, start=event.onset == 0) for event in copies]
        if chord.repeat is Repeat.BAR or chord.x > chord.rest.x:
            copies = [_untied(event, end=event.onset + event.length(length) >= length) for event in copies]
        measure = _holding(measure, [event for event in measure.events if event.staff != staff] + copies)
        is_doubted = any(check.doubts for check in source.checks if check.staff == staff)
        return doubted(measure, Cause.REPEAT_SIGN, DOUBTFUL_SOURCE, line.profile, staff) if is_doubted else measure

    def _beats(
        self, bar: TimedBar, measure: Measure, staff: int, chords: Sequence[Chord], line: SystemStaff
    ) -> Measure:
        """Each slash in turn repeats the figure before it, or marks time."""
        beats = {chord.bodies[0].id: chord for chord in chords if chord.marks_beat}
        for event in sorted(measure.events, key=lambda event: event.onset) if beats else ():
            index = next(iter(event.notes[0].symbols if event.notes else event.symbols), None)
            if index not in beats or event.staff != staff:
                continue
            others = [other for other in measure.events if other is not event]
            figure = self._figure(others, event, event.length(bar.length))
            stated = next((is_repeat for x, is_repeat in line.stated_slashes if bar.place.stack.holds(x)), None)
            is_sure = beats[index].repeat is not None or stated is not None
            if figure and (beats[index].repeat or (stated if is_sure else _is_repeated(figure, event, measure, line))):
                measure = _holding(measure, others + _beat_copies(figure, others, index))
                if not is_sure and (len(figure) == 1 or _has_chord_symbols(line)):
                    measure = doubted(measure, Cause.REPEAT_SIGN, UNSURE_SLASH, line.profile, staff)
            elif beats[index].repeat:
                measure = doubted(measure, Cause.REPEAT_SIGN, NOTHING_BEFORE, line.profile, staff)
            else:
                measure = _holding(measure, [*others, replace(event, stem=Stem.NONE)])
                if event.length(bar.length) != bar.meter.pulse and event.value != Value(QUARTER):
                    measure = doubted(measure, Cause.REPEAT_SIGN, ODD_SLASHES, line.profile, staff)
        return measure

    def _figure(self, events: Sequence[Event], slash: Event, length: Fraction) -> list[Event]:
        """What fills the time before a slash, moved to the slash's own; nothing if that is no figure of notes."""
        begun = (event for event in events if event.onset < slash.onset + length and not event.cue)
        busy = {event.voice for event in begun if event.value and event.onset + event.length(length) > slash.onset}
        if slash.onset == 0 and self._before:
            before, bar_length = self._before[-1]
            events = [replace(event, onset=event.onset - bar_length) for event in before.events]
        own = (event for event in events if event.staff == slash.staff and event.value and not event.cue)
        own = (event for event in own if event.voice not in busy)  # such a voice goes on beside the slash
        within = (
            e
            for e in own
            if slash.onset - length <= e.onset < slash.onset and e.onset + e.length(length) <= slash.onset
        )
        figure = [replace(event, onset=event.onset + length) for event in within]
        shapes = {note.shape for event in figure for note in event.notes}
        is_whole = any(event.onset == slash.onset for event in figure)
        return figure if is_whole and shapes - {HeadShape.SLASH} else []


def end_of(measure: Measure) -> Fraction:
    """Where the written-out repeats of a measure end."""
    ends = (event.onset + event.length(Fraction(0)) for event in measure.events if event.repeat)
    return max(ends, default=Fraction(0))


def _is_repeated(figure: Sequence[Event], slash: Event, measure: Measure, line: SystemStaff) -> bool:
    """Whether a bare slash repeats a figure. Under a new chord, or after a melody's last note, it marks time."""
    harmony = (each for each in measure.directions if each.kind is DirectionKind.CHORD and each.staff == slash.staff)
    if any(each.onset == slash.onset for each in harmony):
        return False
    if figure[0].repeat is Repeat.BEAT:
        return True
    if slash.onset == 0:
        return False
    return not _has_chord_symbols(line) or (len(figure) > 1 and bool(figure[-1].notes))


def _has_chord_symbols(line: SystemStaff) -> bool:
    return any(placed.kind is DirectionKind.CHORD for placed in line.directions)


def _copies(figure: Sequence[Event], repeat: Repeat, sign: int) -> Iterator[Event]:
    """They point to the repeat sign. Words are not sung again, and a slur that leads out of the figure is left out."""
    ends = Counter(slur.number for event in figure for slur in event.slurs)
    for event in figure:
        notes = tuple(replace(note, symbols=(sign,)) for note in event.notes)
        slurs = tuple(slur for slur in event.slurs if ends[slur.number] % 2 == 0)
        yield replace(
            event, notes=notes, slurs=slurs, lyrics=(), symbols=(sign,), repeat=repeat, beams_before=0, beams_after=0
        )


def _beat_copies(figure: Sequence[Event], others: Sequence[Event], sign: int) -> list[Event]:
    """Within one bar they need beams and tuplets of their own, and their accidentals are not printed again."""
    beams = 1 + max((event.beam or 0 for event in (*others, *figure)), default=0)
    groups = 1 + max((event.tuplet.group for event in (*others, *figure) if event.tuplet), default=0)
    first_beam = min((event.beam for event in figure if event.beam is not None), default=0)
    start, last = min(event.onset for event in figure), max(event.onset for event in figure)
    return [
        replace(
            _untied(event, start=event.onset == start, end=event.onset == last),
            beam=None if event.beam is None else beams + event.beam - first_beam,
            tuplet=event.tuplet and event.tuplet.regrouped(groups),
        )
        for event in (
            replace(copy, notes=tuple(replace(note, accidental=note.accidental and not start) for note in copy.notes))
            for copy in _copies(figure, Repeat.BEAT, sign)
        )
    ]


def _untied(event: Event, start: bool = False, end: bool = False) -> Event:
    """Without the ties that lead into a figure's ``start``, or out of its ``end``."""
    notes = (replace(n, tie_stop=n.tie_stop and not start, tie_start=n.tie_start and not end) for n in event.notes)
    return replace(event, notes=tuple(notes))


def _holding(measure: Measure, events: Sequence[Event]) -> Measure:
    return replace(measure, events=tuple(sorted(events, key=lambda event: (event.voice, event.onset, not event.grace))))
