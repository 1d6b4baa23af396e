"""What a library's catalogue says of a piece."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from omrnet.arrange.splitting import pieces_of
from omrnet.notation.duration import LONG, MeterSign
from omrnet.notation.pitch import SHARP_ORDER, Clef, ClefSign, Pitch, key_alteration, transposed_key
from omrnet.notation.score import Event, Grace, Measure, Score

INCIPIT_NOTES, INCIPIT_BARS = 12, 2  # it has at least so many, in whole bars
_TONICS = [f"{letter}{sign}" for sign in ("b", "", "#") for letter in SHARP_ORDER]  # by fifths, from F flat
_VALUES = "0912486357"  # Plaine & Easie's figures, from the long on
_ACCIDENTALS = {-2: "bb", -1: "b", 0: "n", 1: "x", 2: "xx"}


@dataclass(frozen=True)
class Entry:
    """``incipit`` is the opening of its top voice, in Plaine & Easie."""

    title: str
    composer: str
    key: str
    meter: str | None
    parts: tuple[str, ...]
    incipit: str


def entries_of(score: Score) -> tuple[Entry, ...]:
    return tuple(
        Entry(
            piece.title,
            piece.composer,
            _key(piece),
            None if piece.bars[0].unmetered else str(piece.bars[0].meter),
            tuple(part.name for part in piece.parts),
            _incipit(piece),
        )
        for piece in pieces_of(score)
    )


def _key(piece: Score) -> str:
    """The opening signature's, as it sounds. It is minor if the lowest note of the last bar is that key's tonic."""
    plain = min(piece.parts, key=lambda part: part.instrument.semitones % 12 != 0)
    fifths = transposed_key(plain.measures[0].key, plain.instrument.semitones)
    bars = (
        [
            note.pitch.midi + part.instrument.semitones
            for part in piece.parts
            for event in part.measures[index].events
            for note in event.sounding
            if not note.drum
        ]
        for index in reversed(range(len(piece.bars)))
    )
    bass = next((min(keys) for keys in bars if keys), None)
    is_minor = bass is not None and bass % 12 == (7 * fifths + 9) % 12
    return f"{_TONICS[fifths + 11]} minor" if is_minor else f"{_TONICS[fifths + 8]} major"


def _incipit(piece: Score) -> str:
    """Of the first part that has pitches, from its first note on."""
    for part in piece.parts:
        melodies = [_melody(measure) for measure in part.measures]
        start = next((index for index, own in enumerate(melodies) if any(event.notes for event in own)), None)
        if start is None:
            continue
        changes = [c for i, m in enumerate(part.measures[: start + 1]) for c in m.clefs if i < start or not c.onset]
        clef = next((change.clef for change in reversed(changes) if change.staff == 0), None)
        bar, key, bars, notes = piece.bars[start], part.measures[start].key, [], 0
        for melody in melodies[start:]:
            bars.append("".join(_bar(melody, key)) or "=")
            notes += sum(bool(event.notes) for event in melody)
            if notes >= INCIPIT_NOTES and len(bars) >= INCIPIT_BARS:
                break
        signature = f"$x{SHARP_ORDER[:key]}" if key > 0 else f"$b{SHARP_ORDER[::-1][:-key]}" if key else ""
        meter = {MeterSign.COMMON: "c", MeterSign.CUT: "c/", None: str(bar.meter)}[bar.meter.sign]
        return f"%{_clef(clef)}{signature}{'' if bar.unmetered else f'@{meter}'} {'/'.join(bars)}/"
    return ""


def _clef(clef: Clef | None) -> str:
    if clef is None or clef.sign not in (ClefSign.G, ClefSign.F, ClefSign.C):
        return "G-2"
    return f"{clef.sign}-{clef.line}"


def _melody(measure: Measure) -> list[Event]:
    events = [event for event in measure.events if event.staff == 0 and event.value and not event.cue]
    top = min((event.voice for event in events), default=0)
    return [event for event in events if event.voice == top and not any(note.drum for note in event.notes)]


def _bar(melody: list[Event], key: int) -> Iterator[str]:
    altered: dict[int, int] = {}
    octave = value = ""
    groups = [event.tuplet and event.tuplet.group + 1 for event in melody]
    for event, before, group, after in zip(melody, [None, *groups], groups, [*groups[1:], None], strict=False):
        assert event.value
        yield "(" if group and group != before else ""
        yield {Grace.SLASHED: "g", Grace.PLAIN: "q", None: ""}[event.grace]
        top = max(event.notes, key=lambda note: note.pitch, default=None)
        if top and _octave(top.pitch) != octave:
            yield (octave := _octave(top.pitch))
        own = _VALUES[event.value.flags - LONG] + "." * event.value.dots
        if own != value and event.grace is not Grace.SLASHED:
            yield (value := own)
        if top and top.pitch.alter != altered.get(top.pitch.degree, key_alteration(key, top.pitch.degree)):
            altered[top.pitch.degree] = top.pitch.alter
            yield _ACCIDENTALS[top.pitch.alter]
        yield top.pitch.letter + ("+" if top.tie_start else "") if top else "-"
        yield f";{event.tuplet.actual})" if event.tuplet and group != after else ""


def _octave(pitch: Pitch) -> str:
    return "'" * (pitch.octave - 3) or "," * (4 - pitch.octave)
