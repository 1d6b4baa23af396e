"""Mending notes and rests. A head takes its stem, dots and accidental along."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from omrnet.layout.notes.durations import RESTS
from omrnet.notation.duration import HALF, QUARTER, Value
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.heads import HEAD_KINDS, head_name
from omrnet.notation.layout import Chord, Head
from omrnet.notation.score import Stem
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Pin, Symbol
from omrnet.notation.vocabulary import ALTERATIONS, Family
from omrnet.review.commands.symbol_editor import SymbolEditor
from omrnet.review.commands.usual_boxes import box_for, height_at

MAX_STEP = 22  # from the middle line: nine ledger lines
STEM_LENGTH: Spaces = 3.5
MIN_STEM: Spaces = 2.0  # beyond the last head
DOT_PITCH: Spaces = 0.65
ACCIDENTAL_GAP: Spaces = 0.2
SAME_CHORD: Spaces = 0.7  # a new head this near a chord's heads joins them


def move_head(editor: SymbolEditor, head: Head, steps: int, own: Collection[int]) -> None:
    """``own`` has the symbols of the head's note. It steps over the other heads of its chord."""
    chords = editor.chords_with(head.sign.id)
    others = [other for chord in chords for other in chord.heads if other is not head]
    step = head.step + steps
    while steps and any((other.staff, other.step) == (head.staff, step) for other in others):
        step += 1 if steps > 0 else -1
    step = min(max(step, -MAX_STEP), MAX_STEP)
    drop = height_at(head.staff, step) - head.sign.y
    for other in others:
        _pin(editor, other, other.sign.name)
    editor.put(head.sign.id, head.sign.name, head.sign.box.shifted(0, drop), Pin(head.staff.middle, step))
    if head.accidental and head.accidental.id in own:
        editor.reshape(head.accidental.id, head.accidental.box.shifted(0, drop))
    if head.brackets:
        editor.reshape(head.brackets.id, head.brackets.box.shifted(0, drop))
    for dot in _real(editor, head.dots):
        editor.reshape(dot.id, dot.box.shifted(0, height_at(head.staff, step | 1) - dot.y))
    for chord in chords:
        _fit_stem(editor, chord, [each.sign.id for each in chord.heads])


def set_value(editor: SymbolEditor, chord: Chord, value: Value, grace: bool) -> None:
    if rest := chord.rest:
        name = rest_name(value)
        editor.put(rest.id, name, rest.box if name == rest.name else box_for(name, rest.x, rest.y, chord.staff))
        step = round(chord.staff.step_at(rest.y)) | 1
        set_dots(editor, chord.rest_dots, value.dots, editor.symbols[rest.id].box.right, chord.staff, step)
        return
    for head in chord.heads:
        _pin(editor, head, head_name(value.flags, head.kind.shape, grace and value.flags >= QUARTER))
        set_dots(editor, head.dots, value.dots, chord.body.right, head.staff, head.step | 1)
    if value.flags >= HALF:
        box = chord.stem.box if chord.stem else new_stem(chord.body, chord.staff)
        editor.put(chord.stem.id if chord.stem else None, f"stem{max(0, value.flags)}", box)
    elif chord.stem:
        editor.remove(chord.stem.id)


def set_accidental(editor: SymbolEditor, head: Head, alter: int | None, own: Collection[int]) -> None:
    old = head.accidental if head.accidental and head.accidental.id in own else None
    if alter is None:
        editor.remove(*([old.id] if old else []))
        return
    put_accidental(editor, head.sign.box, head.staff, alter, old)


def rest_name(value: Value) -> str:
    return next(name for name, flags in RESTS.items() if flags == value.flags)


def put_accidental(editor: SymbolEditor, head: Box, staff: Staff, alter: int, old: Symbol | None = None) -> None:
    """Before a head, or in the place of its ``old`` one."""
    name = next(name for name, each in ALTERATIONS.items() if each == alter)
    box = box_for(name, 0, head.y, staff)
    right = old.box.right if old else head.left - ACCIDENTAL_GAP
    editor.put(old.id if old else None, name, box.shifted(right - box.right, 0))


def add_head(editor: SymbolEditor, name: str, x: Spaces, y: Spaces, staff: Staff, may_join: bool) -> int:
    step = min(max(round(staff.step_at(y)), -MAX_STEP), MAX_STEP)
    near = (c for c in editor.chords if may_join and c.heads and c.staff == staff and abs(c.x - x) < SAME_CHORD)
    chord = min(near, key=lambda chord: abs(chord.body.y - y), default=None)
    box = box_for(name, chord.x if chord else x, height_at(staff, step), staff)
    if chord:  # it takes the chord's value
        name = head_name(chord.heads[0].kind.flags, HEAD_KINDS[name].shape, chord.heads[0].kind.small)
    id = editor.put(None, name, box, Pin(staff.middle, step))
    if chord:
        for head in chord.heads:
            _pin(editor, head, head.sign.name)
        _fit_stem(editor, chord, [id, *(head.sign.id for head in chord.heads)])
    elif HEAD_KINDS[name].flags >= HALF:
        editor.put(None, "stem0", new_stem(box, staff))
    return id


def delete_head(editor: SymbolEditor, head: Head, own: Collection[int]) -> None:
    editor.remove(head.sign.id, *own)
    for chord in editor.chords_with(head.sign.id):
        if left := [other.sign.id for other in chord.heads if other is not head]:
            _fit_stem(editor, chord, left)
        elif chord.stem:
            editor.remove(chord.stem.id)


def _pin(editor: SymbolEditor, head: Head, name: str) -> None:
    editor.put(head.sign.id, name, head.sign.box, Pin(head.staff.middle, head.step))


def _real(editor: SymbolEditor, dots: Sequence[Symbol]) -> list[Symbol]:
    """A dot that the decoder saw in the ink has no symbol of its own."""
    return list({dot.id: dot for dot in dots if editor.symbols[dot.id].family is Family.DOT}.values())


def set_dots(editor: SymbolEditor, dots: Sequence[Symbol], count: int, right: Spaces, staff: Staff, step: int) -> None:
    old = _real(editor, dots)
    editor.remove(*(dot.id for dot in old[count:]))
    x, y = right, height_at(staff, step)
    for place in range(count):
        x, y = (old[place].x, old[place].y) if place < len(old) else (x + DOT_PITCH, y)
        editor.put(
            old[place].id if place < len(old) else None, "augmentationDot", box_for("augmentationDot", x, y, staff)
        )


def new_stem(body: Box, staff: Staff, is_up: bool | None = None) -> Box:
    inset, length = staff.size / 2, STEM_LENGTH * staff.size
    if body.y > staff.middle if is_up is None else is_up:
        return Box(body.right - 0.55, body.top + inset - length, body.right + 0.45, body.bottom - inset)
    return Box(body.left - 0.45, body.top + inset, body.left + 0.55, body.bottom - inset + length)


def _fit_stem(editor: SymbolEditor, chord: Chord, heads: Sequence[int]) -> None:
    """The root follows the heads. The tip stays in its beam, unless the stem would be too short."""
    if chord.stem:
        box, heights = chord.stem.box, [editor.symbols[id].box.y for id in heads]
        if chord.direction is Stem.UP:
            top, bottom = min(box.top, min(heights) - MIN_STEM), max(heights)
        else:
            top, bottom = min(heights), max(box.bottom, max(heights) + MIN_STEM)
        editor.reshape(chord.stem.id, Box(box.left, top, box.right, bottom))
