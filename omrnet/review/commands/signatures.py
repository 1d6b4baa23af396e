"""Mending clefs, keys and meters. Signs that are printed are redrawn too, so that the page can be trained on."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from omrnet.corrections.kinds import StatedKey, StatedMeter
from omrnet.decode.signatures.clefs import clef_signs
from omrnet.errors import EditError
from omrnet.notation.duration import SIGNED_METERS, Meter
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import MeasureStack, SystemStaff, of_family
from omrnet.notation.pitch import LETTERS, SHARP_ORDER, Clef
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family
from omrnet.review.commands.symbol_editor import SymbolEditor
from omrnet.review.commands.usual_boxes import box_for, clef_symbol, height_at

CHANGE_SCALE = 0.75  # a clef in mid-line is smaller
KEY_PITCH: Spaces = 1.05  # from one sign of a key to the next
MIN_KEY_PITCH: Spaces = 0.7
DIGIT_PITCH: Spaces = 1.6
# The highest step that a key's sharps and flats stand on, by the white key on the middle line.
_KEY_TOPS = {"B": (5, 3), "D": (3, 1), "C": (4, 2)}
_OTHER_KEY_TOPS = (4, 4)


def set_clef(editor: SymbolEditor, line: SystemStaff, x: Spaces, clef: Clef, here: bool) -> None:
    """Correct the last clef up to ``x``; or put a new one just before ``x``, or at the start of a line with none."""
    if line.staff.lines != 5 or line.staff.has_strings:
        raise EditError("a staff of this kind has no other clef")
    signs = clef_signs(line, drums=True)
    old = max((sign for sign in signs if sign.x <= x), key=lambda sign: sign.x, default=None)
    opening = line.chords[0].x if line.chords else line.staff.right
    if here and not (old and not any(old.x < chord.x < x - 1 for chord in line.chords)):
        before = max((chord.x for chord in line.chords if chord.x < x - 1), default=line.staff.left)
        old, place = None, max(x - 2, (before + x) / 2)
    else:
        place = old.x if old else min(line.staff.left + 2, opening - 1)
    editor.put(old.id if old else None, *clef_symbol(clef, place, line.staff, CHANGE_SCALE if place > opening else 1))


def set_key(
    editor: SymbolEditor, line: SystemStaff, stack: MeasureStack, fifths: int, clef: Clef, of_notes: Collection[int]
) -> None:
    """``of_notes`` has the symbols that belong to notes, and so to no key."""
    signs, end = _before_notes(line, stack)
    editor.restate(StatedKey(editor.bar(line, stack), fifths), line, stack)
    old = [s for s in of_family(signs, Family.ACCIDENTAL) if s.id not in of_notes and s.name != "accidentalNatural"]
    editor.remove(*(sign.id for sign in old))
    clefs = of_family(signs, Family.CLEF)
    if fifths and (old or clefs):
        left = clefs[-1].box.right + 0.5 if clefs else old[0].box.left
        left = old[0].box.left if old and old[0].box.left < left + 1 else left
        right = min(
            [end, *(s.box.left for s in signs if s.x > left and (s.family is Family.METER or s.id in of_notes))]
        )
        if (pitch := min(KEY_PITCH, (right - left) / abs(fifths))) >= MIN_KEY_PITCH:
            name = "accidentalSharp" if fifths > 0 else "accidentalFlat"
            for place, step in enumerate(_key_steps(fifths, clef)):
                box = box_for(name, left + (place + 0.5) * pitch, height_at(line.staff, step), line.staff)
                editor.put(None, name, box, mended=False)


def set_meter(
    editor: SymbolEditor, lines: Sequence[SystemStaff], stack: MeasureStack, meter: Meter, before: Meter | None
) -> None:
    """Where none is printed, going back to the meter ``before`` takes back the one that was stated there."""
    stated = [each for line in lines for each in editor.on_line(line, StatedMeter, stack)]
    if stated and meter == before and not any(of_family(_before_notes(line, stack)[0], Family.METER) for line in lines):
        editor.withdraw(stated)
        return
    for line in lines:
        if old := of_family(_before_notes(line, stack)[0], Family.METER):
            editor.remove(*(sign.id for sign in old))
            x = Box.union(sign.box for sign in old).x
            for name, across, step in _meter_signs(meter):
                editor.put(None, name, box_for(name, x + across, height_at(line.staff, step), line.staff))
    editor.state(StatedMeter(editor.bar(lines[0], stack), meter), stated)


def _before_notes(line: SystemStaff, stack: MeasureStack) -> tuple[list[Symbol], Spaces]:
    """The signs on the staff before a bar's first note or rest, and where that begins."""
    end = min((chord.body.left for chord in line.chords if stack.holds(chord.x)), default=stack.right)
    return [sign for sign in line.signs if stack.left <= sign.x < end and line.staff.distance_to(sign.y) < 1.2], end


def _key_steps(fifths: int, clef: Clef) -> list[int]:
    middle = clef.degree_at(0) % 7
    top = _KEY_TOPS.get(LETTERS[middle], _OTHER_KEY_TOPS)[fifths < 0]
    order = SHARP_ORDER if fifths > 0 else SHARP_ORDER[::-1]
    return [top - (top + middle - LETTERS.index(letter)) % 7 for letter in order[: abs(fifths)]]


def _meter_signs(meter: Meter) -> list[tuple[str, Spaces, int]]:
    """Each with its distance right of the signature's middle, and its step."""
    if meter.sign:
        return [(name, 0, 0) for name, signed in SIGNED_METERS.items() if signed.sign is meter.sign]
    return [
        (f"timeSig{digit}", (place - (len(digits) - 1) / 2) * DIGIT_PITCH, step)
        for digits, step in ((str(meter.beats), 2), (str(meter.unit), -2))
        for place, digit in enumerate(digits)
    ]
