"""The MusicXML that Verovio gets. It differs from ours where Verovio would print that wrongly."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from omrnet.export.musicxml import to_musicxml
from omrnet.export.musicxml.elements import Element, add, parse_xml
from omrnet.export.paper import Paper
from omrnet.notation.harmony import printed_chord
from omrnet.notation.score import Direction, DirectionKind, Measure, Part, Score, piece_ranges

_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
_AS_WORDS = "\N{WORD JOINER}"  # before a chord symbol, so that it is written as one text


def source_of(score: Score, paper: Paper | None = None) -> Element:
    """It has an element for each of the score's measures and notes, in their order."""
    root = parse_xml(to_musicxml(_with_headings(replace(score, parts=tuple(map(_plain, score.parts)))), paper))
    for words in list(root.iter("words")):
        if words.text and words.text.startswith(_AS_WORDS):
            _make_harmony(words)
    for metronome in root.iter("metronome"):
        _keep_word_order(metronome)
    return root


def _plain(part: Part) -> Part:
    """Verovio would hide the notes of every staff behind one repeat sign, and knows no capo."""

    def measure(old: Measure) -> Measure:
        events = tuple(replace(event, repeat=None) if event.repeat else event for event in old.events)
        return replace(old, events=events, directions=tuple(map(direction, old.directions)))

    def direction(old: Direction) -> Direction:
        return replace(old, text=_AS_WORDS + printed_chord(old.text)) if old.kind is DirectionKind.CHORD else old

    first, *rest = map(measure, part.measures)
    capos = {setup.tuning.capo for setup in part.setups if setup.tuning and setup.tuning.capo}
    words = (Direction(DirectionKind.WORDS, Fraction(0), text=f"Capo {capo}", above=True) for capo in capos)
    return replace(part, measures=(replace(first, directions=(*first.directions, *words)), *rest))


def _with_headings(score: Score) -> Score:
    """A movement with no title gets its number."""
    bars = list(score.bars)
    for number, piece in enumerate(piece_ranges(bars), 1):
        if number > 1 and (heading := bars[piece.start].heading) and not heading.title:
            title = _ROMAN[number - 1] if number <= len(_ROMAN) else str(number)
            bars[piece.start] = replace(bars[piece.start], heading=replace(heading, title=title))
    return replace(score, bars=tuple(bars))


def _make_harmony(words: Element) -> None:
    """From a chord's parts Verovio would print the degrees twice, and no brackets."""
    [direction], text = words.iterancestors("direction"), (words.text or "").removeprefix(_AS_WORDS)
    direction.tag = "harmony"
    direction.attrib.clear()
    direction.remove(direction[0])
    root, kind = add(direction, "root"), add(direction, "kind", "none")
    add(root, "root-step", "C").set("text", text)
    kind.set("text", "")
    direction[:0] = [root, kind]


def _keep_word_order(metronome: Element) -> None:
    """Verovio puts all words before the mark, so those that follow it join its number."""
    [direction] = metronome.iterancestors("direction")
    last, number = direction.findall("direction-type")[-1], metronome.find("per-minute")
    if number is not None and (words := last.findtext("words")):
        number.text = f"{number.text} {words}"
        direction.remove(last)


def fold_long_rests(root: Element, score: Score) -> list[int]:
    """Leave one plain measure of each multi-bar rest, since Verovio drops all that stands on one.

    Gives the indices of the bars that are left.
    """
    heads = {i + later: i for i, bar in enumerate(score.bars) for later in range(1, bar.multi_rest)}
    for part in root.iter("part"):
        measures = part.findall("measure")
        for index, head in heads.items():
            if index < len(measures):
                measures[head].extend(measures[index].findall("direction") + measures[index].findall("barline"))
                part.remove(measures[index])
    for count in list(root.iter("multiple-rest")):
        [style] = count.iterancestors("measure-style")
        style.clear()
    return [index for index in range(len(score.bars)) if index not in heads]
