"""The symbols that a person has set. No other module of the layout or the decoder asks who placed a symbol."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.notation.layout import HUG, Chord, Head
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol


def may_be_doubted(sign: Symbol) -> bool:
    return not sign.mended


def with_pinned(heads: Sequence[Head], signs: Sequence[Symbol], staves: Sequence[Staff]) -> list[Head]:
    """A pinned head stands where it was put, with or without ledger lines."""
    placed = {head.sign: head for head in heads}
    for sign, pin in ((sign, sign.pin) for sign in signs if sign.pin):
        placed[sign] = Head(sign, min(staves, key=lambda staff: abs(staff.middle - pin.middle)), pin.step)
    return [placed[sign] for sign in signs if sign in placed]


def settled(chord: Chord) -> Chord:
    """A mended sign settles its chord's value. A fret, or a pin on a head with a stem, settles only the pitch."""
    frets = [head.sign for head in chord.heads if head.fret]
    is_settled = any(sign.mended and not (sign.pin and chord.stem) and sign not in frets for sign in chord.signs)
    return replace(chord, settled=True) if is_settled else chord


def note_accidentals(chords: Sequence[Chord]) -> tuple[Symbol, ...]:
    """Those that a person has put before a note, and that are therefore no part of a key."""
    own = (chord for chord in chords if any(head.accidental and head.accidental.mended for head in chord.heads))
    return tuple(sign for chord in own for sign, gap in chord.accidental_gaps().items() if sign.mended and gap < HUG)
