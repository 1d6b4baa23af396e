"""The MusicXML that goes to a notation program: it says outright what a page leaves to the player.

MuseScore returns to the last start of a repeat however far back that is, knows one segno, one coda and no pieces, and
takes a pedal mark for a loose symbol unless it has a line and a release.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate

from omrnet.export.musicxml.document import to_musicxml
from omrnet.export.musicxml.elements import Element
from omrnet.export.musicxml.staff_kinds import Player
from omrnet.export.paper import Paper
from omrnet.export.sound.pedal import CATCH, Pedal
from omrnet.export.sound.playing_order import repeat_starts
from omrnet.notation.pitch import PERCUSSION, TREBLE
from omrnet.notation.score import (
    Bar,
    ClefChange,
    Direction,
    DirectionKind,
    Event,
    Jump,
    Measure,
    Part,
    Score,
    piece_ranges,
)

UNPLAYED_JUMPS = (
    "MuseScore cannot follow the D.C. or D.S. of this piece within a book; --split gives it a file of its own"
)
_PEDALLING = (DirectionKind.PEDAL_DOWN, DirectionKind.PEDAL_UP)
_RETURNS = {Jump.DA_CAPO, Jump.DAL_SEGNO}


def to_playable_musicxml(score: Score, paper: Paper | None = None) -> bytes:
    bars, silent = _with_playable_jumps(_with_printed_repeats(score.bars))
    parts = tuple(_with_releases(part, bars) for whole in score.parts for part in _by_instrument(whole))
    return to_musicxml(replace(score, bars=bars, parts=parts), paper, _ForMuseScore(silent))


@dataclass(frozen=True)
class _ForMuseScore:
    silent_jumps: set[int]

    def header(self, root: Element) -> None:
        """It ignores the heights of credits, so blank lines keep those of one column apart."""
        credits = {each.findtext("credit-type"): each.findall("credit-words")[0] for each in root.iter("credit")}
        if "title" in credits and "subtitle" in credits:
            blank = _blank_line(credits["title"], credits["subtitle"], "\n", -1)
            credits["subtitle"].addprevious(blank)
        if "composer" in credits and "arranger" in credits:
            blank = _blank_line(credits["arranger"], credits["composer"], "\n\N{NO-BREAK SPACE}", 1)
            credits["composer"].addnext(blank)

    def measure(self, measure: Element, index: int) -> None:
        for pedal in measure.iter("pedal"):
            pedal.attrib.update({"sign": "no" if pedal.get("line") == "yes" else "yes", "line": "yes"})
        if index in self.silent_jumps:
            _silence_jumps(measure)


def _blank_line(neighbour: Element, words: Element, text: str, nudge: int) -> Element:
    """One as high as the neighbour, to whose place the words move. MuseScore would drop one of two at the very same."""
    blank = copy(neighbour)
    blank.text = text
    for each in (blank, words):
        each.set("default-y", str(int(neighbour.get("default-y", 0)) + nudge))
    return blank


def jump_warnings(score: Score) -> list[str]:
    _, silent = _with_playable_jumps(score.bars)
    returns = (score.bars[index] for index in sorted(silent) if _RETURNS & set(score.bars[index].jumps))
    return [f"page {bar.page}: {UNPLAYED_JUMPS}" for bar in returns]


def _with_printed_repeats(bars: Sequence[Bar]) -> tuple[Bar, ...]:
    starts = set(repeat_starts(bars)) - {0}
    return tuple(replace(bar, repeat_start=True) if index in starts else bar for index, bar in enumerate(bars))


def _with_playable_jumps(bars: Sequence[Bar]) -> tuple[tuple[Bar, ...], set[int]]:
    """A later piece's D.C. becomes a D.S. to its first bar. Also gives the bars whose jumps must not be taken."""
    written, silent, used = list(bars), set[int](), set[Jump]()
    pieces = piece_ranges(bars)
    for piece in pieces if len(pieces) > 1 else ():
        own = {jump for index in piece for jump in bars[index].jumps}
        needs_segno = piece.start > 0 and Jump.DA_CAPO in own
        signs = (own | {Jump.SEGNO} if needs_segno else own) & {Jump.SEGNO, Jump.CODA}
        lands_elsewhere = (
            signs & used or (needs_segno and Jump.SEGNO in own) or (Jump.DAL_SEGNO in own and Jump.SEGNO not in own)
        )
        if lands_elsewhere or not own & _RETURNS or (Jump.FINE in own and piece is not pieces[-1]):
            silent |= set(piece)
            continue
        used |= signs
        for index in piece if needs_segno else ():
            jumps = [Jump.DAL_SEGNO if jump is Jump.DA_CAPO else jump for jump in bars[index].jumps]
            written[index] = replace(bars[index], jumps=(Jump.SEGNO, *jumps) if index == piece.start else tuple(jumps))
    return tuple(written), silent


def _silence_jumps(measure: Element) -> None:
    """They look as before, and the standard still plays them; but MuseScore takes them for plain words."""
    for direction in measure.findall("direction"):
        sound, shown = direction.find("sound"), direction.find("direction-type/*")
        if sound is not None and shown is not None and "tempo" not in sound.attrib:
            direction.addnext(sound)
            signs = {"segno": "\N{MUSICAL SYMBOL SEGNO}", "coda": "\N{MUSICAL SYMBOL CODA}"}
            shown.text = signs.get(shown.tag) or f"{shown.text}\N{WORD JOINER}".replace(" ", "\N{NO-BREAK SPACE}")
            shown.tag = "words"


def _by_instrument(part: Part) -> list[Part]:
    """A player who turns from drums to bells gets a part for each: in one, MuseScore plays all as drums."""
    player = Player.of(part, 1)
    if not (player.drums and player.is_pitched):
        return [part]

    def share(are_drums: bool) -> Part:
        measures = [own(measure, are_drums) for measure in part.measures]
        opening = {staff: ClefChange(PERCUSSION if are_drums else TREBLE, staff) for staff in range(part.staves)}
        opening |= {change.staff: change for change in measures[0].clefs if not change.onset}
        first = replace(measures[0], clefs=(*opening.values(), *(each for each in measures[0].clefs if each.onset)))
        return replace(part, measures=(first, *measures[1:]), setups=part.setups if are_drums else ())

    def own(measure: Measure, are_drums: bool) -> Measure:
        plays = {bool(note.drum) for event in measure.events for note in event.notes} or {True}
        clefs = tuple(change for change in measure.clefs if (change.clef == PERCUSSION) == are_drums)
        if are_drums not in plays:
            rests = tuple(Event(Fraction(0), None, staff=staff, voice=4 * staff) for staff in range(part.staves))
            return Measure(rests, measure.key, clefs)
        events = (
            e
            if not e.notes or bool(e.notes[0].drum) == are_drums
            else Event(e.onset, e.value, (), e.staff, e.voice, e.tuplet, e.grace)
            for e in measure.events
        )
        return replace(measure, events=tuple(events), clefs=clefs)

    return [share(are_drums=True), share(are_drums=False)]


def _with_releases(part: Part, bars: Sequence[Bar]) -> Part:
    """Each pedal mark is released where our own playback lifts it, and no release is left without its mark."""
    times = list(accumulate((bar.length for bar in bars), initial=Fraction(0)))
    placed = [(time + each.onset, each) for time, m in zip(times, part.measures, strict=False) for each in m.directions]
    presses = {time: each for time, each in placed if each.kind is DirectionKind.PEDAL_DOWN}
    if not any(each.kind in _PEDALLING for _, each in placed):
        return part
    spans = [(start - CATCH, end) for start, end in Pedal.of(placed, times).spans]

    def pedalling(origin: Fraction, length: Fraction) -> Iterator[Direction]:
        for start, end in spans:
            if origin <= start < origin + length:
                yield replace(presses[start], onset=start - origin)
            if origin < end <= origin + length:
                yield replace(presses[start], kind=DirectionKind.PEDAL_UP, onset=end - origin)

    measures = (
        replace(
            m,
            directions=(*(each for each in m.directions if each.kind not in _PEDALLING), *pedalling(time, bar.length)),
        )
        for time, bar, m in zip(times, bars, part.measures, strict=False)
    )
    return replace(part, measures=tuple(measures))
