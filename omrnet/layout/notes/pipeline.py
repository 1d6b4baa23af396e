"""The chords of pitched staves and drum staves, step by step."""

from __future__ import annotations

from collections.abc import Sequence

from omrnet.layout.ink import FlatPage
from omrnet.layout.notes.accidentals import with_accidentals
from omrnet.layout.notes.beam_counts import with_beam_counts
from omrnet.layout.notes.beams import with_beams
from omrnet.layout.notes.chords import build_chords, build_rests, parted_by_dots
from omrnet.layout.notes.dots import likely_note_dots, with_dots, with_inked_dots
from omrnet.layout.notes.durations import as_seen
from omrnet.layout.notes.heads import place_heads, with_brackets
from omrnet.layout.notes.pen_slips import with_pen_slips
from omrnet.layout.notes.stems import longer_stems
from omrnet.layout.notes.tremolos import with_alternations, with_strokes
from omrnet.layout.symbols.mended import settled, with_pinned
from omrnet.notation.evidence import Source
from omrnet.notation.layout import Chord, Head, SystemStaff, of_family
from omrnet.notation.profile import Profile
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family


def head_chords(page: FlatPage, lines: Sequence[SystemStaff], signs: Sequence[Symbol], profile: Profile) -> list[Chord]:
    """From left to right, each with its dots, accidentals, beam and the values that it may have."""
    sure, hears = profile.sure, profile.sources.__contains__
    head_signs, dots = of_family(signs, Family.HEAD), of_family(signs, Family.DOT)
    heads = with_pinned(place_heads(page, head_signs, profile), head_signs, page.staves)
    heads = with_brackets(with_accidentals(heads, signs), of_family(signs, Family.BRACKETS))
    chords = _on_stems(page, heads, of_family(signs, Family.STEM), profile)
    chords = sorted(chords + build_rests(lines), key=lambda chord: chord.x)
    chords = with_dots(chords, list(likely_note_dots(dots, of_family(signs, Family.ACCIDENTAL))))
    chords = [settled(chord) for chord in parted_by_dots(chords)]
    chords = with_inked_dots(page, chords, dots, sure) if hears(Source.INKED_DOTS) else chords
    chords = with_strokes(chords, of_family(signs, Family.STROKE))
    chords = with_beam_counts(page, with_beams(page, chords, profile), profile)
    chords = with_alternations(chords, of_family(signs, Family.ALTERNATION), sure)
    chords = [chord.weighed(Source.DETECTOR, as_seen(chord, profile.trust)) for chord in chords]
    return with_pen_slips(chords, profile) if hears(Source.PEN_SLIPS) else chords


def _on_stems(page: FlatPage, heads: Sequence[Head], stems: Sequence[Symbol], profile: Profile) -> list[Chord]:
    chords = build_chords(heads, stems, profile.sure)
    if Source.LONG_STEMS not in profile.sources or not (longer := longer_stems(page, chords, stems)):
        return chords
    chords = build_chords(heads, [longer.get(stem, stem) for stem in stems], profile.sure)
    return [chord.weighed(Source.LONG_STEMS) if chord.stem in longer.values() else chord for chord in chords]
