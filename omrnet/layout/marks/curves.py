"""Slurs and ties: what each end of a curve touches."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from omrnet.layout.ink import FlatPage
from omrnet.layout.marks.curve_ends import pair_ends
from omrnet.notation.duration import QUARTER
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Chord, Curve, Head, PageLayout, arch_alike, with_heads
from omrnet.notation.nearby import XIndex, pair_off
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol

MAX_TIE_GAP: Spaces = 2.6  # from the middle of a head; a dot or a flag may come between
TIE_RISE: tuple[Spaces, Spaces] = (-0.3, 1.7)  # from the middle of a head, toward the tie's own side
MAX_SLUR_GAP: Spaces = 5.0  # from a slur's end to its note
LINE_END: Spaces = 1.6  # a curve that ends this near the end of the staff goes on in the next system
COMES_IN: Spaces = 0.9  # and one that starts this far before the first note comes from the last
TIE_GAP_WEIGHT = 0.4  # a tie keeps its height better than its distance
ACROSS_WEIGHT = 1.6  # a slur ends right over its note
UP_WEIGHT = 0.6  # but may float well clear of it
HEAD_WEIGHT = 0.05  # of two voices, the one with the nearer head takes it
SLUR_REACH: Spaces = 3.5  # across, to any note that could be meant
INSET: Spaces = 0.2  # by which a slur stops short of its note's middle
SAME_COLUMN: Spaces = 0.3
SECOND_CHOICE: Spaces = (
    2.0  # by which the notes of a short slur may fit its ends worse than the one note nearest to both
)
COURTESY: Spaces = 9.0  # the room for a key and a meter at the end of a line
SAME_END: Spaces = 1.5  # across, between the end of a curve and that of a hairpin
HALF_MOUTH: Spaces = 1.0  # by which a hairpin's arm may leave its box
LEVEL: Spaces = 0.5  # between the heights of a tie's ends
_Pair = tuple[Symbol, Symbol, Chord | None, Chord | None]  # the ends of a curve, and the chords at them


def with_curves(page: FlatPage, layout: PageLayout, ends: Sequence[Symbol], hairpins: Sequence[Box]) -> PageLayout:
    """Each system with its curves, and each head with the ends of curves that could tie it."""
    chords = layout.chords
    notes = XIndex((chord for chord in chords if chord.heads), lambda chord: chord.x)
    arcs = (pair for pair in pair_ends(page, ends, notes) if not any(_is_an_arm(*pair, box) for box in hairpins))
    pairs = [(*pair, *_joined(notes, *pair)) for pair in arcs]
    curves: dict[Staff, list[Curve]] = defaultdict(list)
    for start, stop, first, last in pairs:
        staff = (
            chord.staff if (chord := first or last) else min(page.staves, key=lambda staff: staff.distance_to(start.y))
        )
        cut = not first and _opens_line(notes, staff, start), not last and _closes_line(notes, staff, stop)
        if chord or all(cut):
            curves[staff].append(Curve(start, stop, _anchor(first), _anchor(last), staff, *cut))
    tied = dict(zip(chords, with_heads(chords, _tied_heads(chords, pairs, ends)), strict=True))
    return layout.with_chords(tied).with_systems(
        lambda system: replace(system, curves=tuple(curve for line in system.lines for curve in curves[line.staff]))
    )


def _is_an_arm(start: Symbol, stop: Symbol, hairpin: Box) -> bool:
    """The point of a hairpin looks like the end of a slur, and one of its arms is then followed."""
    around = Box(
        hairpin.left - SAME_END, hairpin.top - HALF_MOUTH, hairpin.right + SAME_END, hairpin.bottom + HALF_MOUTH
    )
    shares_an_end = min(abs(start.x - hairpin.left), abs(stop.x - hairpin.right)) < SAME_END
    return shares_an_end and around.holds(start.x, start.y) and around.holds(stop.x, stop.y)


def _anchor(chord: Chord | None) -> Symbol | None:
    return chord.anchor if chord else None


def _tied_heads(chords: Sequence[Chord], pairs: Sequence[_Pair], ends: Sequence[Symbol]) -> dict[Head, Head]:
    chord_of = {head: chord for chord in chords for head in chord.heads}
    heads, all_chords = XIndex(chord_of, lambda head: head.sign.x), XIndex(chords, lambda chord: chord.x)
    outs, ins, goals, spent = dict[Head, Symbol](), dict[Head, Symbol](), dict[Head, Head](), set[Symbol]()
    for start, stop, *notes in sorted(pairs, key=lambda pair: pair[1].x - pair[0].x):  # a slur may share a tie's head
        offers = ((a + b, x, y) for a, x in _tie_heads(heads, start) for b, y in _tie_heads(heads, stop))
        if level := [each for each in offers if _could_tie(*each[1:]) and each[1] not in outs and each[2] not in ins]:
            _, first, second = min(level, key=lambda offer: offer[0])
            outs[first], ins[second], goals[first] = start, stop, second
        if level or all(notes):
            spent |= {start, stop}
    starts, stops = ([sign for sign in ends if sign.name.endswith(word)] for word in ("Start", "End"))
    # An end whose arc could not be followed, or that the line's end cuts off, may still be a tie's.
    for signs, taken in ((starts, outs), (stops, ins)):
        free = ((cost, head, sign) for sign in signs if sign not in spent for cost, head in _tie_heads(heads, sign))
        taken.update(list(pair_off(offer for offer in free if offer[1] not in taken)))
    rows = XIndex(starts, lambda sign: sign.x), XIndex(stops, lambda sign: sign.x)
    for before, after in dict.fromkeys((chord_of[first], chord_of[second]) for first, second in goals.items()):
        for first, second, end in _ties_of_whole_chord(before, after, *rows):
            if not arch_alike(outs.get(first), ins.get(second)):
                outs[first], ins[second] = _as_end(end, "Start"), _as_end(end, "End")
    plain = {first: second.sign for first, second in goals.items() if _follows_in_its_voice(all_chords, first, second)}
    hanging = {start for start, stop, _, last in pairs if not last and abs(start.y - stop.y) < LEVEL}
    return {
        head: replace(
            head,
            tie_out=outs.get(head),
            tie_in=ins.get(head),
            tied_to=plain.get(head),
            hangs=outs.get(head) in hanging and head not in goals,
        )
        for head in outs | ins
    }


def _ties_of_whole_chord(
    before: Chord, after: Chord, starts: XIndex[Symbol], stops: XIndex[Symbol]
) -> Iterator[tuple[Head, Head, Symbol]]:
    """A chord's ties lie too close to be followed one by one, but one side may show an end for each held note."""
    held = [(a, b) for a in before.heads for b in after.heads if (a.step, a.number) == (b.step, b.number)]
    for seen in (_tie_ends_at(before, starts), _tie_ends_at(after, stops)):
        if len(seen) == len(held) > 1:
            yield from ((*heads, end) for heads, end in zip(held, seen, strict=True))


def _tie_ends_at(chord: Chord, ends: XIndex[Symbol]) -> list[Symbol]:
    """From the lowest up, as its heads are."""
    heads = XIndex(chord.heads, lambda head: head.sign.x)
    near = ends.between(chord.body.left - MAX_TIE_GAP, chord.body.right + MAX_TIE_GAP)
    return sorted((end for end in near if any(_tie_heads(heads, end))), key=lambda end: -end.y)


def _as_end(end: Symbol, side: str) -> Symbol:
    """The end itself, or one that stands in for the other end of its curve."""
    name = end.name.removesuffix("Start").removesuffix("End") + side
    return end if name == end.name else end.implied(name, end.box)


def _joined(notes: XIndex[Chord], start: Symbol, stop: Symbol) -> tuple[Chord | None, Chord | None]:
    firsts, lasts = _chords_at(notes, start), _chords_at(notes, stop)
    first, last = (min(each, key=each.__getitem__, default=None) for each in (firsts, lasts))
    if first and first.x - start.x > COMES_IN and _opens_line(notes, first.staff, start):
        return None, last
    if last and last.staff.right - stop.x < LINE_END < stop.x - last.x:
        return first, None
    if first and last and first.x >= last.x - SAME_COLUMN:  # a short one, such as a grace note's
        pairs = {(a, b): firsts[a] + lasts[b] for a in firsts for b in lasts if a.x < b.x - SAME_COLUMN}
        if pairs and min(pairs.values()) < firsts[first] + lasts[last] + SECOND_CHOICE:
            return min(pairs, key=pairs.__getitem__)
        is_before_it = (start.x + stop.x) / 2 < first.x
        return (None, last) if is_before_it else (first, None)
    return first, last


def _opens_line(notes: XIndex[Chord], staff: Staff, start: Symbol) -> bool:
    return not any(chord.staff == staff for chord in notes.between(0, start.x))


def _closes_line(notes: XIndex[Chord], staff: Staff, stop: Symbol) -> bool:
    return stop.x > staff.right - COURTESY and not any(c.staff == staff for c in notes.between(stop.x, staff.right))


def _could_tie(first: Head, second: Head) -> bool:
    return first is not second and (first.step, first.number, first.staff) == (second.step, second.number, second.staff)


def _follows_in_its_voice(chords: XIndex[Chord], first: Head, second: Head) -> bool:
    """Whether nothing stands between two heads, but for what a second voice sounds while a long note is held."""
    near = [chord for chord in chords.between(first.sign.x - 2, second.sign.x + 2) if chord.staff == first.staff]
    ends = [chord for chord in near if first in chord.heads or second in chord.heads]
    between = [chord for chord in near if chord not in ends and first.sign.x + 1 < chord.x < second.sign.x - 1]
    ways = {chord.direction for chord in ends} - {None}
    held = first.kind.flags < QUARTER  # a lone melody's stems turn too, so this is asked as well
    others = {chord.direction for chord in between if chord.heads}
    return not between or (held and len(ways) == 1 and bool(others) and not others & ways)


def _tie_heads(heads: XIndex[Head], end: Symbol) -> Iterator[tuple[float, Head]]:
    way = 1 if end.name.endswith("Start") else -1
    for head in heads.between(*sorted((end.x + way * 0.5, end.x - way * MAX_TIE_GAP))):
        rise = (head.sign.y - end.y) * (1 if "Over" in end.name else -1)
        if TIE_RISE[0] <= rise <= TIE_RISE[1]:
            yield abs(rise - 0.5) + TIE_GAP_WEIGHT * abs(way * (end.x - head.sign.x) - 0.5), head


def _chords_at(notes: XIndex[Chord], end: Symbol) -> dict[Chord, Spaces]:
    """A slur ends at a head, or on the stem's side near its tip, and arches away from the note."""
    x = end.x + (-INSET if end.name.endswith("Start") else INSET)

    def distance(chord: Chord) -> Spaces:
        body, (tip_x, tip_y) = chord.body, chord.tip
        top, bottom = min(body.top, tip_y), max(body.bottom, tip_y)
        wrong_side = max(0, end.y - body.bottom if "Over" in end.name else body.top - end.y)
        across, up = min(abs(x - body.x), abs(x - tip_x)), max(0, top - end.y, end.y - bottom)
        return ACROSS_WEIGHT * across + UP_WEIGHT * up + 2 * wrong_side + HEAD_WEIGHT * abs(end.y - body.y)

    near = notes.between(end.x - SLUR_REACH, end.x + SLUR_REACH)
    return {chord: gap for chord in near if (gap := distance(chord)) < MAX_SLUR_GAP}
