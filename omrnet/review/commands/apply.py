"""From an edit and a draft to the next draft."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from omrnet.errors import EditError
from omrnet.notation.duration import WHOLE, Value
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import SystemStaff
from omrnet.notation.pitch import ALTO, BASS, PERCUSSION, TREBLE
from omrnet.notation.staff import Staff
from omrnet.notation.tablature import Tuning
from omrnet.notation.vocabulary import TAB_CLEF, Family, clef_octave, family_of
from omrnet.review.commands import (
    bar_lines,
    curves,
    edits,
    form,
    frets,
    head_shapes,
    keeping,
    notes,
    signatures,
    staves,
    tuplets,
    typed_bars,
    words,
)
from omrnet.review.commands.selection import Selection
from omrnet.review.commands.symbol_editor import SymbolEditor
from omrnet.review.commands.usual_boxes import box_for, clef_symbol, height_at
from omrnet.review.session.drafts import Draft
from omrnet.review.session.score_positions import ScorePosition, clef_at, position_of

MAX_INSERT_GAP: Spaces = 4.0
_OF_A_VALUE = (Family.HEAD, Family.REST, Family.STEM, Family.DOT)
_PLAIN_CLEFS = {"g": TREBLE, "f": BASS, "c": ALTO, "u": PERCUSSION}


def apply(draft: Draft, edit: edits.Edit) -> tuple[Draft, int | None]:
    """The next draft, and the index there of the symbol to select, if the edit names one."""
    is_of_one_note = False
    if isinstance(edit, edits.Add):
        editor, chosen = _add_at_pixel(draft, edit)
    elif isinstance(edit, edits.Confirm):
        editor, chosen = keeping.confirm_bar(draft, edit.bar), None
    elif isinstance(edit, edits.TypeBar):
        editor, chosen = typed_bars.type_bar(draft, edit.bar, edit.staff - 1, edit.text), None
    elif isinstance(edit, edits.SetCredit):
        editor, chosen = words.set_credit(draft, edit.bar, edit.field, edit.text), None
    elif isinstance(edit, form.OnForm):
        editor, chosen = form.mend_form(draft, edit)
    elif isinstance(edit, edits.SetName):
        editor, chosen = words.set_name(draft, edit.part - 1, edit.text), None
    elif isinstance(edit, edits.SetPitch):
        editor, chosen = words.set_pitch(draft, edit.pitch), None
    elif edit.symbol >= len(draft.music.symbols):
        raise EditError("there is no such symbol")
    elif isinstance(edit, edits.OnSelection):
        selection = Selection(draft, edit.symbol)
        _mend_selection(selection, edit)
        editor, chosen = selection.editor, selection.id
    elif isinstance(edit, edits.SetKey | edits.SetMeter):
        editor, chosen = _mend_signature(draft, edit, position_of(draft.music, edit.symbol))
    else:
        editor = SymbolEditor(draft, draft.side_of(edit.symbol))
        chosen = _mend_symbol(draft, editor, edit)
        family = draft.music.symbols[edit.symbol].family
        if family in (*_OF_A_VALUE, Family.ACCIDENTAL, Family.FRET) and not isinstance(edit, edits.SetClef):
            keeping.keep_rhythm(
                draft, editor, position_of(draft.music, edit.symbol).bar, _released(draft, editor, edit)
            )
            is_of_one_note = family is not Family.STEM  # a stem may be mended for the sake of its heads
    side = keeping.with_other_heads_kept(editor) if is_of_one_note else editor.finish()
    if not side.systems:
        raise EditError("that would leave the page with no music")
    mended = draft.with_side(editor.side, side)
    return mended, None if chosen is None else mended.index_of(side.number, chosen)


def _released(draft: Draft, editor: SymbolEditor, edit: edits.OnSymbol) -> list[int] | None:
    """The signs whose chords an edit gives another value. None if it leaves the rhythm alone."""
    symbol = draft.music.symbols[edit.symbol]
    bodies = [body.id for chord in editor.chords_with(symbol.id) for body in chord.bodies]
    match edit:
        case edits.SetValue() | edits.SetDots():
            return bodies
        case edits.Rename() if edit.name != symbol.name and symbol.family in _OF_A_VALUE:
            return bodies
        case edits.Delete() if symbol.family in (Family.STEM, Family.DOT):
            return bodies
        case edits.Delete() if symbol.family in _OF_A_VALUE:
            return []
        case edits.Insert():
            return editor.new_ids
    return None


def _mend_symbol(draft: Draft, editor: SymbolEditor, edit: edits.OnSymbol) -> int | None:
    """Gives the id of the symbol to select."""
    id, position = draft.music.symbols[edit.symbol].id, position_of(draft.music, edit.symbol)
    symbol, event = editor.symbols[id], position.event
    own = draft.ids_of(position.note.symbols if position.note else ())
    chords = editor.chords_with(own[0] if own else id)
    head = next((h for chord in chords for h in chord.heads if h.sign.id == (own or [id])[0]), None)
    line = _line_at(editor, head.staff.middle if head else symbol.box.y)
    is_head = head is not None and head.sign.id == id
    is_of_fret = symbol.family is Family.FRET or not isinstance(edit, edits.Move | edits.Rename)
    if head and head.fret and is_of_fret and frets.mend_fret(editor, edit, head, chords[0], position):
        return head.sign.id if head.sign.id in editor.symbols else None
    match edit:
        case edits.Move() if head and is_head:
            notes.move_head(editor, head, edit.steps, own)
        case edits.Move():
            editor.put(id, symbol.name, symbol.box.shifted(0, -edit.steps * line.staff.size / 2))
        case edits.SetValue() | edits.SetDots() if chords:
            value = (event and event.value) or chords[0].durations[0].value or Value(WHOLE)
            value = replace(value, **edit.model_dump(include={"flags", "dots"}))
            notes.set_value(editor, chords[0], value, bool(event and event.grace))
            return id if id in editor.symbols else chords[0].bodies[0].id
        case edits.SetAccidental() if head:
            notes.set_accidental(editor, head, edit.alter, own)
            return head.sign.id
        case edits.SetShape() if head and not head.fret:
            head_shapes.set_shape(editor, head, edit.shape)
        case edits.SetBrackets() if head:
            head_shapes.set_brackets(editor, head, edit.on)
            return head.sign.id
        case edits.SetTuning():
            frets.set_tuning(editor, line, Tuning.parse(edit.tuning))
        case edits.Rename():
            editor.put(id, edit.name, symbol.box, symbol.pin)
        case edits.Delete():
            if head and is_head:
                notes.delete_head(editor, head, own)
            dots = chords[0].rest_dots if chords and symbol.family is Family.REST else ()
            editor.remove(id, *(dot.id for dot in dots))
            return _neighbour(editor, line, symbol.box.x)
        case edits.Insert():
            x = _room_after(line, symbol.box.x)
            on_staff = family_of(edit.name) is Family.REST or symbol.family not in (Family.HEAD, Family.FRET)
            return _add(editor, edit.name, x, line.staff.middle if on_staff else symbol.box.y, line.staff, False)
        case edits.SetClef():
            signatures.set_clef(editor, line, symbol.box.x, edits.CLEFS[edit.clef], edit.here)
        case _:
            raise EditError("select a note for that")
    return id


def _mend_selection(selection: Selection, edit: edits.OnSelection) -> None:
    match edit:
        case edits.SetTie():
            curves.set_tie(selection, edit.on)
        case edits.SetSlur():
            curves.set_slur(selection, edit.on, edit.until)
        case edits.SetTuplet(on=True):
            tuplets.add_tuplet(selection, edit.actual, edit.until)
        case edits.SetTuplet():
            tuplets.remove_tuplet(selection)
        case edits.SetBarLine():
            (bar_lines.add_bar_line if edit.on else bar_lines.remove_bar_line)(selection)
        case edits.SetVoice():
            staves.set_voice(selection, edit.voice - 1)
        case edits.MoveStaff():
            staves.move_staff(selection, None if edit.part is None else edit.part - 1)
        case edits.SetLyric():
            words.set_lyric(selection, edit.verse, edit.text)
        case edits.SetOctaves():
            staves.set_octaves(selection, edit.octaves, edit.until)
        case edits.SetSystem():
            staves.set_system(selection, edit.begins)
        case edits.SetMark():
            words.set_mark(selection, edit.mark, edit.text, edit.on)
        case edits.SetChord():
            words.set_chord(selection, edit.beat, edit.text)


def _mend_signature(
    draft: Draft, edit: edits.SetKey | edits.SetMeter, position: ScorePosition
) -> tuple[SymbolEditor, None]:
    """A key in force begins on its line at the earliest; a meter may begin pages before."""
    score, bar = draft.music.score, position.bar
    bars, measures = score.bars, position.part.measures
    while bar and not edit.here:
        if isinstance(edit, edits.SetKey):
            begins = bars[bar - 1].system != bars[bar].system or measures[bar - 1].key != measures[bar].key
        else:
            begins = bars[bar].meter_printed
        if begins:
            break
        bar -= 1
    site = draft.sites[bar]
    editor = SymbolEditor(draft, site.side)
    if isinstance(edit, edits.SetMeter):
        before = bars[bar - 1].meter if bar and not bars[bar].heading else None
        signatures.set_meter(editor, site.system.lines, site.stack, edits.meter_named(edit.meter), before)
        return editor, None
    while not score.checks(bar):  # back to the first bar of a multi-bar rest
        bar -= 1
    for (number, staff), line in site.lines(score, bar).items():
        part = score.parts[number]
        if part.measures[bar].key == measures[bar].key:  # a transposing instrument keeps its own
            of_notes = draft.ids_of(i for e in part.measures[bar].events for note in e.notes for i in note.symbols)
            signatures.set_key(editor, line, site.stack, edit.fifths, clef_at(part, staff, bar), of_notes)
    return editor, None


def _add_at_pixel(draft: Draft, edit: edits.Add) -> tuple[SymbolEditor, int | None]:
    sides = [side for side in draft.sides if side.number == edit.page]
    if not sides:
        raise EditError("that page has no staff to add to")
    editor = SymbolEditor(
        draft, min(sides, key=lambda side: np.square(side.packed.mesh - (edit.x, edit.y)).sum(axis=2).min())
    )
    x, y = editor.flat.from_image(edit.x, edit.y)
    line = _line_at(editor, y)
    added = _add(editor, edit.name, x, y, line.staff, True)
    for bar, site in enumerate(draft.sites):
        if line in site.system.lines and site.stack.holds(x) and family_of(edit.name) in _OF_A_VALUE:
            keeping.keep_rhythm(draft, editor, bar, editor.new_ids)
    return editor, added


def _add(editor: SymbolEditor, name: str, x: Spaces, y: Spaces, staff: Staff, may_join: bool) -> int:
    family = family_of(name)
    if family in (Family.HEAD, Family.FRET) and staff.has_strings:
        return frets.add_fret(editor, name, x, y, staff)
    if family is Family.HEAD:
        return notes.add_head(editor, name, x, y, staff, may_join)
    if family is Family.CLEF and name != TAB_CLEF:
        clef = replace(_PLAIN_CLEFS[name[0]], octave=clef_octave(name))
        return editor.put(None, *clef_symbol(clef, x, staff))
    if family is Family.ACCIDENTAL:
        y = height_at(staff, round(staff.step_at(y)))
    return editor.put(None, name, box_for(name, x, staff.middle if family is Family.BARLINE else y, staff))


def _line_at(editor: SymbolEditor, y: Spaces) -> SystemStaff:
    lines = (line for system in editor.side.systems for line in system.lines)
    return min(lines, key=lambda line: line.staff.distance_to(y))


def _room_after(line: SystemStaff, x: Spaces) -> Spaces:
    """Half way to the next chord or bar line."""
    own = [
        digit.box.right
        for chord in line.chords
        for head in chord.heads
        if abs(chord.x - x) < 1
        for digit in head.digits
    ]
    x = max([x, *own])  # past the last digit of a fret
    stops = [*(chord.x for chord in line.chords), *(s.x for s in line.signs if s.family is Family.BARLINE)]
    return x + min([(stop - x) / 2 for stop in (*stops, line.staff.right) if stop > x + 1] + [MAX_INSERT_GAP])


def _neighbour(editor: SymbolEditor, line: SystemStaff, x: Spaces) -> int | None:
    chords = sorted(line.chords, key=lambda chord: abs(chord.x - x))
    return next((sign.id for chord in chords for sign in chord.bodies if sign.id in editor.symbols), None)
