"""A bar typed afresh: its symbols are set anew, and its rhythm is stated."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from omrnet.errors import EditError
from omrnet.notation.duration import HALF, WHOLE, Value
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.heads import HeadShape, head_name
from omrnet.notation.pitch import LETTERS, Clef
from omrnet.notation.staff import Staff
from omrnet.notation.stated_rhythm import KeptChord
from omrnet.notation.symbol import Pin
from omrnet.notation.vocabulary import Family
from omrnet.review.commands import notes
from omrnet.review.commands.keeping import as_it_is, confirming, state_rhythm, timing_of
from omrnet.review.commands.symbol_editor import SymbolEditor
from omrnet.review.commands.usual_boxes import box_for, height_at
from omrnet.review.session.drafts import Draft
from omrnet.review.session.score_positions import clef_at

HOW = "a bar is typed as F#4/4 A4+C5/8. r/16, with a ; before a second voice"
MIN_ROOM: Spaces = 1.5  # for each moment
MARGIN: Spaces = 1.5  # after a bar line or a signature
_ACCIDENTALS = {"bb": -2, "b": -1, "n": 0, "#": 1, "##": 2}
_PITCH = r"([A-Ga-g])(bb|b|n|##|#)?(\d)"
_CHORD = re.compile(rf"(?P<notes>r|{_PITCH}(\+{_PITCH})*)(/(?P<value>1|2|4|8|16|32|64)(?P<dots>\.{{0,2}}))?")


class Typed(NamedTuple):
    onset: Fraction
    value: Value
    pitches: list[tuple[int, int | None]]  # the degree and the printed accidental of each; a rest has none


def parse_voice(text: str) -> list[Typed]:
    """A chord with no value has that of the one before."""
    chords, onset, value = [], Fraction(0), Value(0)
    for word in text.split():
        if not (found := _CHORD.fullmatch(word)):
            raise EditError(f"{word}: {HOW}")
        if found["value"]:
            value = Value(WHOLE + int(found["value"]).bit_length() - 1, len(found["dots"]))
        pitches = [
            (7 * int(octave) + LETTERS.index(letter.upper()), _ACCIDENTALS.get(sign))
            for letter, sign, octave in re.findall(_PITCH, found["notes"])
        ]
        chords.append(Typed(onset, value, pitches))
        onset += value.length
    return chords


def type_bar(draft: Draft, bar: int, number: int, text: str) -> SymbolEditor:
    """``number`` counts the staves of the bar's system."""
    timed, site, score = timing_of(draft, bar), draft.sites[bar], draft.music.score
    voices = [parse_voice(voice) for voice in text.split(";")]
    if len(voices) > 2 or not all(voices):
        raise EditError(HOW)
    shown = [(at, line) for at, line in site.lines(score, bar).items() if site.system.lines.index(line) == number]
    if not shown or shown[0][1].staff.has_strings:
        raise EditError("select a bar of a staff with notes for that")
    (part, staff), line = shown[0]
    editor, old = SymbolEditor(draft, site.side), line.chords_in(site.stack)
    openings = [s.box.right for s in line.signs if s.family in (Family.CLEF, Family.METER) and site.stack.holds(s.x)]
    left = old[0].x if old else max([site.stack.left, *openings]) + MARGIN
    onsets = sorted({chord.onset for voice in voices for chord in voice})
    if (room := (site.stack.right - left) / len(onsets)) < MIN_ROOM * line.staff.size:
        raise EditError("the bar has no room on the page for so many notes")
    accidentals = [head.accidental for chord in old for head in chord.heads if head.accidental]
    of_notes = draft.ids_of(i for e in score.parts[part].measures[bar].events for note in e.notes for i in note.symbols)
    strays = (sign for sign in line.unexplained if site.stack.holds(sign.x))
    editor.remove(*(sign.id for chord in old for sign in chord.signs), *(sign.id for sign in strays))
    editor.remove(*(sign.id for sign in accidentals if sign.id in of_notes))
    kept = as_it_is(timed)
    chords = [chord for chord in kept.chords if chord.line != number]
    first_voice = 1 + max((chord.voice or 0 for chord in chords), default=-1)
    for rank, voice in enumerate(voices):
        for each in voice:
            clef = clef_at(score.parts[part], staff, bar, each.onset)
            is_up = None if len(voices) == 1 else rank == 0
            bodies, stem = _set(editor, each, left + room * onsets.index(each.onset), line.staff, clef, is_up)
            chords.append(
                KeptChord(number, bodies, stem, first_voice + rank, each.onset, each.value.length, each.value)
            )
    state_rhythm(editor, site, confirming(replace(kept, chords=tuple(chords)), [number]))
    return editor


def _set(
    editor: SymbolEditor, typed: Typed, x: Spaces, staff: Staff, clef: Clef, is_up: bool | None
) -> tuple[tuple[int, ...], int | None]:
    """Gives the ids of the heads or the rest, and of the stem."""
    steps = [degree - clef.degree_at(0) for degree, _ in typed.pitches]
    if any(abs(step) > notes.MAX_STEP for step in steps):
        raise EditError("a note lies too far from the staff")
    if steps:
        name = head_name(typed.value.flags, HeadShape.NORMAL, False)
        ids = [
            editor.put(None, name, box_for(name, x, height_at(staff, s), staff), Pin(staff.middle, s)) for s in steps
        ]
    else:
        name = notes.rest_name(typed.value)
        height = height_at(staff, 0 if is_up is None else 4 if is_up else -4)
        ids = [editor.put(None, name, box_for(name, x, height, staff))]
    boxes = [editor.symbols[id].box for id in ids]
    for box in boxes:
        notes.set_dots(editor, (), typed.value.dots, box.right, staff, round(staff.step_at(box.y)) | 1)
    for box, (_, alter) in zip(boxes, typed.pitches, strict=False):
        if alter is not None:
            notes.put_accidental(editor, box, staff, alter)
    has_stem = steps and typed.value.flags >= HALF
    return tuple(ids), _stem(editor, boxes, typed.value, staff, is_up) if has_stem else None


def _stem(editor: SymbolEditor, heads: Sequence[Box], value: Value, staff: Staff, is_up: bool | None) -> int:
    return editor.put(None, f"stem{max(0, value.flags)}", notes.new_stem(Box.union(heads), staff, is_up))
