"""Frets to chords, with the stems that run through the tablature or stand beside it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from statistics import median

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Chord, Head, Line, Sign, of_family
from omrnet.notation.nearby import Row, clusters
from omrnet.notation.score import Stem
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FlatPage
from omrnet.survey.beams import join_beams
from omrnet.survey.chords import build_rests
from omrnet.survey.corrections import Corrections
from omrnet.survey.dots import likely_note_dots
from omrnet.survey.heads import attach_brackets
from omrnet.survey.tablature.frets import place_frets
from omrnet.survey.tablature.slides import mark_slides
from omrnet.survey.tablature.values import attach_fret_dots, fret_options, half_notes
from omrnet.survey.tremolos import attach_strokes
from omrnet.survey.values import options_of

COLUMN: Spaces = 0.55  # between the middles of the frets of one chord, and from them to its stem
MAX_STEM_GAP: Spaces = 3.0  # between the staff and a stem beside it
MIN_FREE_STEM: Spaces = 1.0  # beyond the middle of the outer fret
MIN_STEMMED = 0.4  # of a line's chords, where its rhythm is printed
SURE_STEM = 0.8  # the confidence that a stem needs to stand for a tied note, whose fret is not printed
BESIDE_A_FRET: Spaces = 1.2


def fret_chords(page: FlatPage, lines: list[Line], signs: list[Sign], corrections: Corrections) -> list[Chord]:
    """From left to right, each with its dots, beam and the values that it may have."""
    stems = of_family(signs, Family.STEM)
    dots = corrections.choose_dots(set(likely_note_dots(of_family(signs, Family.DOT), ())), signs)
    found = []
    for line in lines:
        heads = place_frets(line.staff, signs)
        own = [stem for stem in stems if min(lines, key=lambda other: _gap(other.staff, stem)) is line]
        chords = _on_stems(line.staff, heads, [stem for stem in own if _gap(line.staff, stem) < MAX_STEM_GAP])
        chords = sorted(chords + build_rests([line]), key=lambda chord: chord.x)
        attach_fret_dots(chords, dots)
        attach_brackets(heads, of_family(signs, Family.BRACKETS))
        attach_strokes(chords, of_family(signs, Family.STROKE))
        mark_slides(page, heads)
        corrections.settle_frets(chords)
        has_rhythm = _are_stemmed([chord for chord in chords if chord.heads and not chord.settled])
        for chord in chords:
            chord.untimed = not has_rhythm and bool(chord.heads)
        found += chords
    join_beams(page, [chord for chord in found if corrections.may_be_beamed(chord)])
    usual = median([head.sign.box.height for chord in found for head in chord.heads] or [1])
    halves = half_notes(found)
    for chord in found:
        chord.options = options_of(chord) if chord.rest else fret_options(chord, usual, halves)
        chord.beam = None if chord.beam is None else -1 - chord.beam  # the page's other beams count upward
    corrections.fix_values(found)
    return found


def _are_stemmed(chords: Sequence[Chord]) -> bool:
    return sum(bool(chord.stem) for chord in chords) >= MIN_STEMMED * len(chords)


def _gap(staff: Staff, stem: Sign) -> Spaces:
    return max(staff.top - stem.box.bottom, stem.box.top - staff.bottom, 0) / staff.size


def _on_stems(staff: Staff, heads: Sequence[Head], stems: Sequence[Sign]) -> list[Chord]:
    row, reach = Row(stems, lambda stem: stem.x), COLUMN * staff.size
    chords = []
    for column in clusters(heads, lambda head: head.sign.x, reach):
        x = median(head.sign.x for head in column)
        by_string = {head.step: head for head in sorted(column, key=lambda head: head.sign.confidence)}
        chords += _voices(
            staff, x, sorted(by_string.values(), key=lambda head: head.step), row.between(x - reach, x + reach)
        )
    if _are_stemmed(chords):
        chords += _held(chords, stems)
    return chords


def _voices(staff: Staff, x: Spaces, heads: list[Head], stems: Sequence[Sign]) -> list[Chord]:
    """A column of frets, from the bottom up. With a stem each way, the lowest fret is a voice of its own."""
    free = MIN_FREE_STEM * staff.size
    up, down = (
        max(way, key=lambda stem: stem.confidence, default=None)
        for way in (
            [stem for stem in stems if stem.box.top < heads[-1].sign.y - free and stem.y < heads[0].sign.y],
            [stem for stem in stems if stem.box.bottom > heads[0].sign.y + free and stem.y > heads[-1].sign.y],
        )
    )
    if up and down and up is not down and len(heads) > 1:
        return [
            Chord(staff, x, heads[1:], stem=up, direction=Stem.UP),
            Chord(staff, x, heads[:1], stem=down, direction=Stem.DOWN),
        ]
    if up and not (down and down.confidence > up.confidence):
        return [Chord(staff, x, heads, stem=up, direction=Stem.UP)]
    return [Chord(staff, x, heads, stem=down, direction=Stem.DOWN if down else None)]


def _held(chords: Sequence[Chord], stems: Sequence[Sign]) -> list[Chord]:
    """A stem with no fret, in a row with the stem before it, holds that one's frets on."""
    held: list[Chord] = []
    for stem in stems:
        before = max((chord for chord in (*chords, *held) if chord.x < stem.x), key=lambda c: c.x, default=None)
        if not (before and before.stem) or stem.confidence < SURE_STEM:
            continue
        size, tip = before.staff.size, stem.box.top if before.direction is Stem.UP else stem.box.bottom
        is_apart = all(abs(chord.x - stem.x) > BESIDE_A_FRET * size for chord in (*chords, *held))
        is_beside = before.staff.distance_to(tip) > size and abs(tip - before.tip[1]) < COLUMN * size
        if is_apart and is_beside:
            heads = [_unprinted(head, stem) for head in before.heads]
            held.append(Chord(before.staff, stem.x, heads, stem=stem, direction=before.direction))
    return held


def _unprinted(head: Head, stem: Sign) -> Head:
    box = Box.centred(stem.x, head.sign.y, head.sign.box.width, head.sign.box.height)
    sign = Sign(stem.index, Symbol(head.sign.name, box, stem.confidence))
    return replace(head, sign=sign, dots=[], digits=[], brackets=sign)
