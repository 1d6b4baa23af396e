"""A bar that a person has touched keeps its rhythm, so that an edit changes what it says and no more."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction

from omrnet.decode.rhythm.model import BarRhythm, Item, Strain, Timed
from omrnet.notation.evidence import DurationCandidate
from omrnet.notation.layout import Chord, MeasureStack, SystemStaff, of_family
from omrnet.notation.stated_rhythm import KeptChord, KeptRhythm
from omrnet.notation.vocabulary import Family


def keep(rhythm: BarRhythm, lines: Sequence[SystemStaff], stack: MeasureStack, length: Fraction | None) -> KeptRhythm:
    chords = [_named(item.chord, item.line) for item in rhythm.dropped]
    for each in rhythm.timed:
        kept = replace(
            _named(each.chord, each.line), voice=each.voice, onset=each.onset, length=each.length, tuplet=each.tuplet
        )
        chords.append(replace(kept, value=each.duration.value, grace=each.duration.grace) if each.duration else kept)
    strains = tuple((line, askew, timing, voicing) for line, askew, timing, voicing in rhythm.strains)
    are_words_right = bool(stack.kept_rhythm and stack.kept_rhythm.words_confirmed)
    return KeptRhythm(
        tuple(chords), length, _tuplets(lines, stack), strains, rhythm.cost, (), rhythm.confirmed, are_words_right
    )


def _named(chord: Chord, line: int) -> KeptChord:
    return KeptChord(line, tuple(body.id for body in chord.bodies), chord.stem.id if chord.stem else None)


def _tuplets(lines: Sequence[SystemStaff], stack: MeasureStack) -> tuple[str, ...]:
    signs = (s for line in lines for f in (Family.TUPLET, Family.TUPLET_BRACKET) for s in of_family(line.signs, f))
    stated = ((chord.bodies[0].id, chord.stated_tuplet) for line in lines for chord in line.chords_in(stack))
    return (
        *sorted(f"{sign.id} {sign.name}" for sign in signs if stack.holds(sign.x)),
        *sorted(f"{id} {tuplet.actual}:{tuplet.normal}" for id, tuplet in stated if tuplet),
    )


def solve_kept(
    lines: Sequence[SystemStaff],
    parts: Sequence[int],
    stack: MeasureStack,
    length: Fraction | None,
    search: Callable[[Sequence[SystemStaff]], BarRhythm],
) -> BarRhythm:
    """With the same chords and values, the bar is as it was. Otherwise its other chords keep only their values."""
    kept = stack.kept_rhythm
    if not kept or kept.tuplets != _tuplets(lines, stack) or (kept.length != length and not kept.confirmed):
        return search(lines)
    items = [
        Item(chord, number, parts[number], line.profile)
        for number, line in enumerate(lines)
        for chord in line.chords_in(stack)
        if not chord.untimed
    ]
    known = {item: entry for item in items if (entry := _entry_of(item.chord, kept))}
    dropped = tuple(item for item, entry in known.items() if entry.voice is None)
    as_it_was = tuple(
        Timed(item.chord, item.line, e.voice, e.onset, e.length, _duration(item.chord, e), e.tuplet)
        for item, e in sorted(known.items(), key=lambda pair: kept.chords.index(pair[1]))
        if e.voice is not None
    )
    changed = {item.line for item in items if item not in known}
    changed |= {entry.line for entry in set(kept.chords) - set(known.values())}
    if not changed:
        strains = tuple(Strain(*each) for each in kept.strains)
        return BarRhythm(as_it_was, dropped, strains, kept.cost, kept, kept.confirmed)
    values = {item.chord: duration for item, entry in known.items() if (duration := _duration(item.chord, entry))}
    held = {chord: replace(chord, durations=(duration,)) for chord, duration in values.items()}
    left_out, own = {item.chord for item in dropped}, {copy: chord for chord, copy in held.items()}
    found = search(
        [replace(line, chords=tuple(held.get(c, c) for c in line.chords if c not in left_out)) for line in lines]
    )
    settled = tuple(line for line in kept.confirmed if line not in changed)
    timed = [replace(each, chord=own.get(each.chord, each.chord)) for each in found.timed if each.line not in settled]
    voices = 1 + max((each.voice for each in timed), default=-1)
    timed += [replace(each, voice=voices + each.voice) for each in as_it_was if each.line in settled]
    return BarRhythm(tuple(timed), (*found.dropped, *dropped), found.strains, found.cost, kept, settled)


def _entry_of(chord: Chord, kept: KeptRhythm) -> KeptChord | None:
    """None for a new chord, and for one that has been given another value. Two voices may share a head."""
    now = _named(chord, 0)
    alike = (entry for entry in kept.chords if not set(entry.bodies).isdisjoint(now.bodies))
    entry = max(alike, key=lambda entry: entry.stem == now.stem, default=None)
    if entry and any(sign.id in kept.released for sign in chord.signs):
        first = chord.durations[0]
        return entry if entry.voice is not None and (first.value, first.grace) == (entry.value, entry.grace) else None
    return entry


def _duration(chord: Chord, entry: KeptChord) -> DurationCandidate | None:
    if entry.value is None:
        return None
    offered = (each for each in chord.durations if (each.value, each.grace) == (entry.value, entry.grace))
    return next(offered, DurationCandidate(entry.value, grace=entry.grace))
