"""A person's corrections, settled among the rules' findings. No other module of the survey or the decoder asks
who placed a symbol: a rule reads every sign alike, and is then overruled here, or not shown what is settled.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from omrnet.notation.duration import Tuplet
from omrnet.notation.geometry import Box
from omrnet.notation.layout import HUG, Chord, Head, Sign, StatedBrace, System, of_family
from omrnet.notation.remarks import Topic, remark_of
from omrnet.notation.staff import Staff
from omrnet.notation.statements import stated_key, stated_meter
from omrnet.notation.symbol import Symbol
from omrnet.notation.tablature import stated_tuning
from omrnet.notation.vocabulary import Family
from omrnet.survey.beams import flags_of


class Corrections:
    """Those of one page. The methods stand in the order in which the survey calls them."""

    def __init__(self, symbols: Mapping[Sign, Symbol]) -> None:
        self._mended = {sign: symbol for sign, symbol in symbols.items() if symbol.mended}
        self._remarks = {sign: each for sign in self._mended if (each := remark_of(sign.name))}
        self._pins = {sign: symbol.pin for sign, symbol in symbols.items() if symbol.pin}

    def unmended(self, signs: Sequence[Sign]) -> list[Sign]:
        """Those that a rule may cast doubt on."""
        return [sign for sign in signs if sign not in self._mended]

    def pin_heads(self, heads: Sequence[Head], signs: Sequence[Sign], staves: Sequence[Staff]) -> list[Head]:
        """A pinned head stands where it was put, with or without ledger lines."""
        placed = {head.sign: head for head in heads}
        for sign, pin in self._pins.items():
            placed[sign] = Head(sign, min(staves, key=lambda staff: abs(staff.middle - pin.middle)), pin.step)
        return [placed[sign] for sign in signs if sign in placed]

    def choose_dots(self, likely: Collection[Sign], signs: Sequence[Sign]) -> list[Sign]:
        """The signs that lengthen a note. A mended dot is what its name says, wherever it stands."""
        return [sign for sign in signs if (sign.name == "augmentationDot" if sign in self._mended else sign in likely)]

    @property
    def repeat_dots(self) -> list[Box]:
        """Round ink that is known to be no note's dot."""
        return [sign.box for sign in self._mended if sign.name == "repeatDot"]

    def settle_chords(self, chords: Sequence[Chord]) -> None:
        """A mended sign settles its chord's value, but a pin on a head with a stem settles only the pitch."""
        for chord in chords:
            chord.settled = any(
                sign in self._mended and not (sign in self._pins and chord.stem) for sign in chord.signs
            )

    def settle_frets(self, chords: Sequence[Chord]) -> None:
        """A fret says nothing of its value, so only a mended stem, dot or rest settles that."""
        for chord in chords:
            chord.settled = any(sign in self._mended for sign in (chord.rest, chord.stem, *chord.dots))

    def may_be_beamed(self, chord: Chord) -> bool:
        """A note that was made a quarter or longer leaves its beam, though the ink is still there."""
        return flags_of(chord) > 0 or not chord.settled

    def fix_values(self, chords: Sequence[Chord]) -> None:
        tuplets = {sign.box: each.numbers for sign, each in self._remarks.items() if each.topic is Topic.TUPLET}
        for chord in chords:
            for numbers in (tuplets[body.box] for body in chord.bodies if tuplets and body.box in tuplets):
                chord.stated_tuplet, chord.settled = _tuplet(numbers), True
            if chord.settled:
                del chord.options[1:]

    @property
    def removed_bar_lines(self) -> list[Sign]:
        """Where there is known to be none, whatever the ink shows."""
        return [sign for sign, each in self._remarks.items() if each.topic is Topic.NO_BAR_LINE]

    def state_signatures(self, system: System) -> None:
        """Hand the stated keys and meters to the lines and bars, and keep the notes' accidentals out of any key."""
        statements = []
        for line in system.lines:
            mended = [sign for sign in line.signs if sign in self._mended]
            statements += mended
            for each in (self._remarks[sign] for sign in mended if sign in self._remarks):
                match each.topic, each.numbers:
                    case Topic.TRACK, [track]:
                        line.stated_track = track
                    case Topic.BRACE, [turn, above, below]:
                        line.stated_brace = StatedBrace(turn, bool(above), bool(below))
            line.stated_keys = [(sign.x, key) for sign in mended if (key := stated_key(sign.name)) is not None]
            line.stated_tuning = next(filter(None, (stated_tuning(sign.name) for sign in mended)), None)
            if accidentals := of_family(mended, Family.ACCIDENTAL):
                gaps = {sign: gap for chord in line.chords for sign, gap in chord.accidental_gaps().items()}
                line.note_accidentals = tuple(sign for sign in accidentals if gaps.get(sign, HUG) < HUG)
        for index, cell in enumerate(system.cells):
            meters = (stated_meter(sign.name) for sign in statements if cell.holds(sign.x))
            if meter := next(filter(None, meters), None):
                system.cells[index] = replace(cell, stated_meter=meter)

    def state_form(self, system: System) -> None:
        """Hand on what was said of endings, repeats, slashes and pieces."""
        remarks = [(line, sign) for line in system.lines for sign in line.signs if sign in self._remarks]
        for line, sign in remarks:
            for index in (index for index, cell in enumerate(system.cells) if cell.holds(sign.x)):
                match self._remarks[sign].topic, self._remarks[sign].numbers:
                    case Topic.ENDING, passes:
                        system.cells[index] = replace(system.cells[index], stated_ending=passes)
                    case Topic.TIMES, [times]:
                        system.cells[index] = replace(system.cells[index], times=times)
                    case Topic.SLASHES, [repeats]:
                        line.stated_slashes = (*line.stated_slashes, (sign.x, bool(repeats)))
                    case Topic.PIECE, [opens]:
                        system.stated_opening = bool(opens)


def _tuplet(numbers: Sequence[int]) -> Tuplet:
    match numbers:
        case [actual, normal, group] if actual and normal:
            return Tuplet(actual, normal, group)
    return Tuplet(1, 1)
