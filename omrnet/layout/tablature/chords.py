"""Frets to chords, with the stems that run through the tablature or stand beside it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from statistics import median

from omrnet.layout.ink import FlatPage
from omrnet.layout.notes.beams import with_beams
from omrnet.layout.notes.chords import build_rests
from omrnet.layout.notes.dots import likely_note_dots
from omrnet.layout.notes.heads import with_brackets
from omrnet.layout.notes.tremolos import with_strokes
from omrnet.layout.symbols.mended import settled
from omrnet.layout.tablature.durations import with_fret_dots, with_fret_values
from omrnet.layout.tablature.frets import place_frets, with_slides
from omrnet.notation.calibration import Thresholds
from omrnet.notation.evidence import Source
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Chord, Head, SystemStaff, of_family
from omrnet.notation.nearby import XIndex, clusters
from omrnet.notation.profile import Profile
from omrnet.notation.score import Stem
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

COLUMN: Spaces = 0.55  # between the middles of the frets of one chord, and from them to its stem
MAX_STEM_GAP: Spaces = 3.0  # between the staff and a stem beside it
MIN_FREE_STEM: Spaces = 1.0  # beyond the middle of the outer fret
MIN_STEMMED = 0.4  # of a line's chords, where its rhythm is printed
BESIDE_A_FRET: Spaces = 1.2


def fret_chords(page: FlatPage, lines: Sequence[SystemStaff], signs: Sequence[Symbol], profile: Profile) -> list[Chord]:
    """From left to right, each with its dots, beam and the values that it may have."""
    stems, dots = of_family(signs, Family.STEM), list(likely_note_dots(of_family(signs, Family.DOT), ()))
    found = []
    for line in lines:
        own = [stem for stem in stems if min(lines, key=lambda other: _gap(other.staff, stem)) is line]
        own = [stem for stem in own if _gap(line.staff, stem) < MAX_STEM_GAP]
        heads = with_brackets(place_frets(line.staff, signs, profile.sure), of_family(signs, Family.BRACKETS))
        chords = _on_stems(line.staff, with_slides(page, heads), own, profile.sure)
        chords = with_fret_dots(sorted(chords + build_rests([line]), key=lambda chord: chord.x), dots)
        chords = [settled(chord) for chord in with_strokes(chords, of_family(signs, Family.STROKE))]
        has_rhythm = _are_stemmed([chord for chord in chords if chord.heads and not chord.settled])
        found += chords if has_rhythm else [replace(chord, untimed=bool(chord.heads)) for chord in chords]
    found = with_beams(page, found, replace(profile, sizes_tell=True).without([Source.FLOATING_BEAMS]))
    # The page's other beams count upward.
    return [chord if chord.beam is None else replace(chord, beam=-1 - chord.beam) for chord in with_fret_values(found)]


def _are_stemmed(chords: Sequence[Chord]) -> bool:
    return sum(bool(chord.stem) for chord in chords) >= MIN_STEMMED * len(chords)


def _gap(staff: Staff, stem: Symbol) -> Spaces:
    return max(staff.top - stem.box.bottom, stem.box.top - staff.bottom, 0) / staff.size


def _on_stems(staff: Staff, heads: Sequence[Head], stems: Sequence[Symbol], sure: Thresholds) -> list[Chord]:
    row, reach = XIndex(stems, lambda stem: stem.x), COLUMN * staff.size
    chords = []
    for column in clusters(heads, lambda head: head.sign.x, reach):
        x = median(head.sign.x for head in column)
        by_string = {head.step: head for head in sorted(column, key=lambda head: head.sign.confidence)}
        upward = tuple(by_string[step] for step in sorted(by_string))
        chords += _voices(staff, x, upward, row.between(x - reach, x + reach))
    if _are_stemmed(chords):
        chords += _held(chords, stems, sure)
    return chords


def _voices(staff: Staff, x: Spaces, heads: tuple[Head, ...], stems: Sequence[Symbol]) -> list[Chord]:
    """A column of frets, from the bottom up. With a stem each way, the lowest fret is a voice of its own."""
    free = MIN_FREE_STEM * staff.size
    rising = (stem for stem in stems if stem.box.top < heads[-1].sign.y - free and stem.y < heads[0].sign.y)
    falling = (stem for stem in stems if stem.box.bottom > heads[0].sign.y + free and stem.y > heads[-1].sign.y)
    up, down = (max(way, key=lambda stem: stem.confidence, default=None) for way in (rising, falling))
    if up and down and up is not down and len(heads) > 1:
        return [
            Chord(staff, x, heads[1:], stem=up, direction=Stem.UP),
            Chord(staff, x, heads[:1], stem=down, direction=Stem.DOWN),
        ]
    if up and not (down and down.confidence > up.confidence):
        return [Chord(staff, x, heads, stem=up, direction=Stem.UP)]
    return [Chord(staff, x, heads, stem=down, direction=Stem.DOWN if down else None)]


def _held(chords: Sequence[Chord], stems: Sequence[Symbol], sure: Thresholds) -> list[Chord]:
    """A stem with no fret, in a row with the stem before it, holds that one's frets on."""
    held: list[Chord] = []
    for stem in stems:
        before = max((chord for chord in (*chords, *held) if chord.x < stem.x), key=lambda c: c.x, default=None)
        if not (before and before.stem) or stem.confidence < sure.held_stem:
            continue
        size, tip = before.staff.size, stem.box.top if before.direction is Stem.UP else stem.box.bottom
        is_apart = all(abs(chord.x - stem.x) > BESIDE_A_FRET * size for chord in (*chords, *held))
        is_beside = before.staff.distance_to(tip) > size and abs(tip - before.tip[1]) < COLUMN * size
        if is_apart and is_beside:
            heads = tuple(_unprinted(head, stem) for head in before.heads)
            held.append(Chord(before.staff, stem.x, heads, stem=stem, direction=before.direction))
    return held


def _unprinted(head: Head, stem: Symbol) -> Head:
    box = Box.centred(stem.x, head.sign.y, head.sign.box.width, head.sign.box.height)
    sign = stem.implied(head.sign.name, box, stem.confidence)
    fret = head.fret and replace(head.fret, leads_on=None, reached_by=None)
    return replace(head, sign=sign, digits=(), brackets=sign, fret=fret)
