"""Mending tablature: a fret's number, string and value, and the tuning."""

from __future__ import annotations

from omrnet.corrections.kinds import StatedTuning
from omrnet.errors import EditError
from omrnet.layout.tablature.frets import MUTED, string_step
from omrnet.notation.duration import HALF, Value
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Chord, Head, SystemStaff
from omrnet.notation.score import Stem
from omrnet.notation.staff import Staff
from omrnet.notation.tablature import Tuning
from omrnet.notation.vocabulary import Family
from omrnet.review.commands import edits
from omrnet.review.commands.symbol_editor import SymbolEditor
from omrnet.review.commands.usual_boxes import box_for
from omrnet.review.session.score_positions import ScorePosition

DIGIT_HEIGHT: Spaces = 1.2
DIGIT_PITCH = 0.6  # of their height
STEM_GAP: Spaces = 0.8  # from the staff, for a stem that is added under it
STEM_LENGTH: Spaces = 3.0
DOT_PITCH: Spaces = 0.7


def mend_fret(editor: SymbolEditor, edit: edits.OnSymbol, head: Head, chord: Chord, position: ScorePosition) -> bool:
    """Whether the edit is one that means something else for a fret than for a head, and has been made."""
    assert head.fret is not None
    number = None if head.fret.muted else head.fret.number
    if editor.symbols[head.sign.id].family is Family.STEM and isinstance(edit, edits.SetFret | edits.Move):
        raise EditError("that note is tied over; mend the one that it holds")
    match edit:
        case edits.SetFret():
            _write(editor, head, edit.number, head.sign.y)
        case edits.Move():
            _write(editor, head, number, _next_string(head, chord, edit.steps))
        case edits.Rename() if edit.name == head.sign.name:  # confirmed, with its other digit
            _write(editor, head, number, head.sign.y)
        case edits.SetValue() | edits.SetDots():
            if not (event := position.event) or event.doubling:
                raise EditError("the rhythm is that of the staff above; mend it there")
            old = event.value or Value(0)
            _set_value(editor, chord, Value(getattr(edit, "flags", old.flags), getattr(edit, "dots", old.dots)))
        case edits.SetAccidental():
            raise EditError("a fret has no accidental; set its number")
        case _:
            return False
    return True


def add_fret(editor: SymbolEditor, name: str, x: Spaces, y: Spaces, staff: Staff) -> int:
    """On the nearest string. A head that is added to a tablature is an open string."""
    y = staff.line_heights[(staff.lines - 1 - string_step(staff, y)) // 2]
    heights = [head.sign.box.height for chord in editor.chords if chord.staff == staff for head in chord.heads]
    height = max(heights, default=DIGIT_HEIGHT * staff.size)
    return editor.put(
        None, name if name.startswith("fret") else "fret0", Box.centred(x, y, DIGIT_PITCH * height, height)
    )


def set_tuning(editor: SymbolEditor, line: SystemStaff, tuning: Tuning) -> None:
    """It holds for the whole part, unless an earlier page has another."""
    if not line.staff.has_strings:
        raise EditError("select something on a tablature for that")
    if len(tuning.strings) != line.staff.lines:
        raise EditError(f"this tablature has {line.staff.lines} strings")
    system = next(system for system in editor.side.systems if line in system.lines)
    place = system.lines[::-1].index(line) + 1  # from the bottom: the staves above are more often hidden
    same = [other.lines[-place] for other in editor.side.systems if len(other.lines) >= place]
    old = [each for other in same for each in editor.on_line(other, StatedTuning)]
    editor.state(StatedTuning(editor.bar(line, system.stacks[0]), tuning), old)


def _write(editor: SymbolEditor, head: Head, number: int | None, y: Spaces) -> None:
    names = [MUTED] if number is None else [f"fret{digit}" for digit in str(number)]
    old, height = [sign.id for sign in (head.sign, *head.digits)], head.sign.box.height
    editor.remove(*old[len(names) :])
    for place, name in enumerate(names):
        x = head.sign.x + (place - (len(names) - 1) / 2) * DIGIT_PITCH * height
        editor.put(old[place] if place < len(old) else None, name, Box.centred(x, y, DIGIT_PITCH * height, height))
    if head.brackets and y != head.sign.y:
        editor.reshape(head.brackets.id, head.brackets.box.shifted(0, y - head.sign.y))


def _next_string(head: Head, chord: Chord, steps: int) -> Spaces:
    """The height of the nearest free string that way."""
    taken = {other.fret.string for other in chord.heads if other.fret}
    free = [y for string, y in enumerate(head.staff.line_heights, 1) if string not in taken]
    if not (beyond := [y for y in free if (head.sign.y - y) * steps > 0]):
        raise EditError("there is no free string there")
    return min(beyond, key=lambda y: abs(y - head.sign.y))


def _set_value(editor: SymbolEditor, chord: Chord, value: Value) -> None:
    """A whole note has no stem, and a half note's is crossed."""
    staff, size = chord.staff, chord.staff.size
    stem = chord.stem.box if chord.stem else Box.centred(chord.x, staff.bottom + STEM_GAP * size, size, 0)
    length = max(stem.height, STEM_LENGTH * size)
    top = stem.bottom - length if chord.direction is Stem.UP else stem.top
    stem = Box(stem.left, top, stem.right, top + length)
    strokes = [i for i, s in editor.symbols.items() if s.family is Family.STROKE and stem.holds(s.box.x, s.box.y)]
    editor.remove(*strokes, *(dot.id for dot in chord.dots))
    if value.flags >= HALF:
        editor.put(chord.stem.id if chord.stem else None, f"stem{max(0, value.flags)}", stem)
    elif chord.stem:
        editor.remove(chord.stem.id)
    if value.flags == HALF:
        editor.put(None, "tremolo2", Box.centred(stem.x, stem.y, size, size))
    for place in range(1, value.dots + 1):
        x = chord.x + place * DOT_PITCH * size
        editor.put(None, "augmentationDot", box_for("augmentationDot", x, chord.body.top, staff))
