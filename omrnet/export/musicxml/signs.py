"""Bar lines, jumps and directions."""

from __future__ import annotations

from collections.abc import Sequence

from omrnet.export.musicxml.elements import Element, add
from omrnet.export.musicxml.words import write_figures, write_harmony, write_words
from omrnet.notation.score import Bar, Barline, Direction, DirectionKind, Jump, piece_ranges

WEDGES = {
    DirectionKind.CRESCENDO: "crescendo",
    DirectionKind.DIMINUENDO: "diminuendo",
    DirectionKind.HAIRPIN_STOP: "stop",
}
# The element that shows a jump, its text, and the attribute of <sound> that plays it.
# MuseScore goes by what is shown, and takes any <coda> for the landing.
_JUMPS = {
    Jump.SEGNO: ("segno", None, {"segno": "segno"}),
    Jump.CODA: ("coda", None, {"coda": "coda"}),
    Jump.TO_CODA: ("words", "To Coda", {"tocoda": "coda"}),
    Jump.DAL_SEGNO: ("words", "D.S.", {"dalsegno": "segno"}),
    Jump.DA_CAPO: ("words", "D.C.", {"dacapo": "yes"}),
    Jump.FINE: ("words", "Fine", {"fine": "yes"}),
}


def write_opening(measure: Element, bars: Sequence[Bar], index: int) -> None:
    """The repeat sign and volta at the start of a bar."""
    bar = bars[index]
    opens_ending = bar.ending and (index == 0 or bars[index - 1].passes != bar.passes)
    if not (bar.repeat_start or opens_ending):
        return
    barline = add(measure, "barline", location="left")
    if bar.repeat_start:
        add(barline, "bar-style", "heavy-light")
    if opens_ending:
        add(barline, "ending", _label(bar.passes), number=_numbers(bar), type="start")
    if bar.repeat_start:
        add(barline, "repeat", direction="forward")


def write_closing(measure: Element, bars: Sequence[Bar], index: int) -> None:
    """The bar line, repeat sign and end of a volta that close a bar."""
    bar = bars[index]
    closes_ending = bar.ending and (index + 1 == len(bars) or bars[index + 1].passes != bar.passes)
    if not (bar.repeat_end or closes_ending or bar.fermata or bar.barline is not Barline.SINGLE):
        return
    barline = add(measure, "barline", location="right")
    add(barline, "bar-style", Barline.FINAL if bar.repeat_end else bar.barline)
    if bar.fermata:
        add(barline, "fermata")
    if closes_ending:
        add(
            barline,
            "ending",
            number=_numbers(bar),
            type="stop" if bar.repeat_end or bar.ending_hooked else "discontinue",
        )
    if bar.repeat_end:
        add(barline, "repeat", direction="backward", times=bar.times or (bar.returns + 1 if bar.returns > 1 else None))


def _numbers(bar: Bar) -> str:
    return ", ".join(map(str, bar.passes))


def _label(passes: Sequence[int]) -> str:
    """
    >>> _label((1, 2, 3)), _label((1, 3))
    ('1.-3.', '1., 3.')
    """
    is_run = len(passes) > 2 and passes[-1] - passes[0] == len(passes) - 1
    return f"{passes[0]}.-{passes[-1]}." if is_run else ", ".join(f"{number}." for number in passes)


def _write_form_words(measure: Element, bar: Bar, at_start: bool) -> None:
    """The title of a piece within the score, or the count of a repeat."""
    text = bar.heading and bar.heading.title if at_start else bar.times and f"{bar.times}x"
    if text:
        content = add(add(measure, "direction", placement="above"), "direction-type")
        add(content, "words", text, font_weight="bold", justify=None if at_start else "right")


def write_jumps(measure: Element, bars: Sequence[Bar], index: int, at_start: bool) -> None:
    bar = bars[index]
    _write_form_words(measure, bar, at_start)
    if not bar.jumps:
        return
    place, piece = next(each for each in enumerate(piece_ranges(bars)) if index in each[1])
    marked = {jump for each in bars[piece.start : piece.stop] for jump in each.jumps}
    goal = " al Coda" if Jump.TO_CODA in marked else " al Fine" if Jump.FINE in marked else ""
    for jump in bar.jumps:
        if (jump in (Jump.SEGNO, Jump.CODA)) == at_start:
            tag, text, sound = _JUMPS[jump]
            direction = add(measure, "direction", placement="above")
            add(add(direction, "direction-type"), tag, text and text + goal * text.startswith("D."))
            own = "" if not place or "yes" in sound.values() else str(place + 1)  # each piece has its own signs
            add(direction, "sound", **{name: value + own for name, value in sound.items()})


def write_direction(measure: Element, direction: Direction) -> None:
    kind, number = direction.kind, direction.staff + 1
    if kind is DirectionKind.CHORD:
        write_harmony(measure, direction)
        return
    if kind is DirectionKind.FIGURES:
        write_figures(measure, direction.text)
        return
    element = add(measure, "direction", placement="above" if direction.above else "below")
    if kind is DirectionKind.WORDS:
        write_words(element, direction)
        if direction.lined:
            add(add(element, "direction-type"), "dashes", type="start", number=number)
    else:
        _write_sign(add(element, "direction-type"), direction)
    add(element, "staff", number)
    if direction.tempo:
        add(element, "sound", tempo=f"{direction.tempo:g}")


def _write_sign(content: Element, direction: Direction) -> None:
    kind, number = direction.kind, direction.staff + 1
    if kind is DirectionKind.DYNAMIC:
        add(add(content, "dynamics"), direction.text)
    elif kind is DirectionKind.REHEARSAL:
        add(content, "rehearsal", direction.text)
    elif kind is DirectionKind.DASHES_STOP:
        add(content, "dashes", type="stop", number=number)
    elif kind in WEDGES:
        add(content, "wedge", type=WEDGES[kind], number=number)
    elif kind in (DirectionKind.PEDAL_DOWN, DirectionKind.PEDAL_UP):
        line = "yes" if direction.lined else "no"
        add(content, "pedal", type="start" if kind is DirectionKind.PEDAL_DOWN else "stop", line=line)
    else:
        # MusicXML names the way that the printed notes were moved from the sounding ones.
        shift = "stop" if kind is DirectionKind.OCTAVE_STOP else "down" if direction.octaves > 0 else "up"
        add(content, "octave-shift", type=shift, size=7 * abs(direction.octaves) + 1, number=number)
