"""The steps of the layout, in order. Each takes values and returns values."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from omrnet.layout.ink import FlatPage, with_staves
from omrnet.layout.marks.articulations import with_marks
from omrnet.layout.marks.curves import with_curves
from omrnet.layout.marks.directions import find_directions
from omrnet.layout.marks.hairpins import find_hairpins, told_apart
from omrnet.layout.marks.octaves import with_octave_offers
from omrnet.layout.marks.queries import with_queries
from omrnet.layout.marks.spans import with_spans
from omrnet.layout.marks.unexplained import with_unexplained
from omrnet.layout.notes.cues import with_cues_aside
from omrnet.layout.notes.heads import nearest_staff
from omrnet.layout.notes.pipeline import head_chords
from omrnet.layout.notes.repeats import with_repeats
from omrnet.layout.notes.small_notes import with_small_notes_measured
from omrnet.layout.notes.stems import with_stemless_notes
from omrnet.layout.symbols.mended import note_accidentals
from omrnet.layout.symbols.weighing import Weighed, weigh_symbols
from omrnet.layout.systems.ossias import without_ledger_rows
from omrnet.layout.systems.pipeline import find_systems, with_form
from omrnet.layout.tablature.chords import fret_chords
from omrnet.layout.tablature.staves import without_letters
from omrnet.layout.tablature.words import with_tuning_words
from omrnet.layout.text.roles import with_text
from omrnet.notation.evidence import Source
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord, PageLayout, SystemStaff, of_family, outside
from omrnet.notation.profile import PRINT, Profile
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import NOTE_LETTERS, TextRow
from omrnet.notation.vocabulary import Family

ON_THE_STAFF: Spaces = 0.8  # a head so near to a staff of another kind is a misread sign of that one
_OF_CHORDS = (Family.HEAD, Family.STEM, Family.CURVE, Family.STROKE)


def lay_out(
    page: FlatPage,
    symbols: Sequence[Symbol],
    number: int = 1,
    rows: Sequence[TextRow] = (),
    profile: Profile = PRINT,
    openings: Sequence[tuple[Spaces, bool]] = (),
) -> PageLayout:
    """``number`` is the page's, and ``rows`` are its words.

    ``openings`` say of the staves at some heights whether a system begins with them, whatever the page shows.
    """
    page, warnings = without_letters(page, symbols, profile.sure)
    if not (page := without_ledger_rows(page)).staves:
        return PageLayout(warnings=warnings)
    words = [word for row in rows for word in row.words]
    weighed = weigh_symbols(page, outside(symbols, [w.box for w in words if w.text[0] in NOTE_LETTERS]), profile)
    lines = _with_chords(page, _lines(page, weighed, profile), weighed.signs, profile)
    lines = with_octave_offers(page, lines, weighed.signs, words, profile.sure)
    stated = {min(page.staves, key=lambda staff: staff.distance_to(y)): begins for y, begins in openings}
    if not (layout := find_systems(page, lines, weighed.signs, number, stated)).systems:
        return PageLayout(warnings=warnings)
    layout = _with_markings(page, layout, weighed.signs, rows, profile)
    layout = _with_sizes_read(with_form(page, layout, weighed.signs), profile)
    layout = with_unexplained(page, layout, weighed.signs, [word.box for word in words])
    return PageLayout(layout.systems, warnings=warnings)


def _lines(page: FlatPage, weighed: Weighed, profile: Profile) -> list[SystemStaff]:
    """Each with the signs that are nearest to it, but for those that chords are made of."""
    signs, reasons = defaultdict(list), defaultdict(list)
    for sign in (sign for sign in weighed.signs if sign.family not in _OF_CHORDS):
        signs[nearest_staff(page.staves, sign)].append(sign)
    for sign, reason in weighed.overruled:
        reasons[nearest_staff(page.staves, sign)].append(reason)
    return [
        SystemStaff(staff, (), tuple(signs[staff]), profile, reasons=tuple(reasons[staff])) for staff in page.staves
    ]


def _with_chords(
    page: FlatPage, lines: Sequence[SystemStaff], signs: Sequence[Symbol], profile: Profile
) -> list[SystemStaff]:
    """Tablature makes its chords in its own way, from the signs that the other staves leave."""
    found: list[Chord] = []
    for has_strings, find_chords in ((False, head_chords), (True, fret_chords)):
        if own := [line for line in lines if line.staff.has_strings == has_strings]:
            others = [line.staff for line in lines if line not in own]
            taken = {sign for chord in found for sign in chord.signs}
            free = [sign for sign in signs if sign not in taken and not _is_stray(sign, others)] if others else signs
            found += find_chords(with_staves(page, tuple(line.staff for line in own)), own, free, profile)
    chords = defaultdict(list)
    for chord in found:
        chords[chord.staff].append(chord)
    filled = (replace(line, chords=tuple(chords[line.staff])) for line in lines)
    return [with_repeats(replace(line, note_accidentals=note_accidentals(line.chords))) for line in filled]


def _is_stray(sign: Symbol, staves: Sequence[Staff]) -> bool:
    return sign.family is Family.HEAD and any(staff.distance_to(sign.y) < ON_THE_STAFF for staff in staves)


def _with_markings(
    page: FlatPage, layout: PageLayout, signs: Sequence[Symbol], rows: Sequence[TextRow], profile: Profile
) -> PageLayout:
    """What the detector saw inside a word is a letter, and no sign. Lyrics need the slurs, so those come first."""
    lettered = [word.box for row in rows for word in row.words if len(word.text) > 2 and not word.unsure]
    ends = outside(of_family(signs, Family.HAIRPIN), lettered)
    wedges = [hairpin.box for hairpin in find_hairpins(page, ends, profile.sure)]
    layout = with_curves(page, layout, outside(of_family(signs, Family.CURVE), lettered), wedges)
    layout, words = with_text(page, with_tuning_words(layout, rows), rows)
    signs = outside(signs, words)
    hairpins = find_hairpins(page, of_family(signs, Family.HAIRPIN), profile.sure)
    hairpins, signs = told_apart(hairpins, signs, layout.chords)
    layout = with_marks(layout, signs, profile.sure)
    layout = layout.with_directions(find_directions(layout, signs, hairpins, profile.sure))
    return with_queries(with_spans(page, layout, signs, profile.sure), outside(signs, lettered), hairpins, profile.sure)


def _with_sizes_read(layout: PageLayout, profile: Profile) -> PageLayout:
    """Whether a small or a stemless note takes time shows only in its bar or its line."""
    layout = layout.with_systems(with_cues_aside) if Source.CUES in profile.sources else layout
    layout = layout.with_systems(with_small_notes_measured) if Source.SMALL_NOTES in profile.sources else layout
    return layout.with_lines(with_stemless_notes) if Source.STEMLESS in profile.sources else layout
