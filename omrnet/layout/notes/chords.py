"""Putting heads on stems."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from omrnet.notation.calibration import Thresholds
from omrnet.notation.duration import HALF, WHOLE
from omrnet.notation.geometry import Spaces
from omrnet.notation.heads import BLACK_HEAD, OPEN_HEAD, HeadKind, HeadShape
from omrnet.notation.layout import Chord, Head, SystemStaff, of_family
from omrnet.notation.nearby import XIndex, clusters
from omrnet.notation.score import Stem
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

MAX_STEM_GAP: Spaces = 0.5  # between a stem and the side of its head
MAX_ROOT_GAP: Spaces = 0.9  # between the end of a stem and the middle of the head there
MIN_FREE_STEM: Spaces = 1.2  # from the last head to the tip
BEAM_ROOM: Spaces = 2.0  # at the tip, that a tremolo's beams take
MAX_REST_REACH: Spaces = 5.0  # from a staff
STEM_INSET: Spaces = 0.05  # half a stem's thickness
STEM_REACH: Spaces = 1.5  # to the middle of any head of its own
SECOND: Spaces = 0.8  # heads that are nearer in height are a step apart
DISTANCE_WEIGHT = 0.05  # of two stems that fit a head equally, the one with the nearer root takes it
HALF_HEAD: Spaces = 0.6  # half the width of a black head
OCTAVE = 7  # steps
TOUCHING: Spaces = 0.15  # between the heads of a second
ALONG_A_SIDE: Spaces = 0.25  # past its middle, that a stem runs to the base of an angular head
_WITH_A_BASE = (HeadShape.TRIANGLE, HeadShape.RE, HeadShape.FA, HeadShape.LA)


@dataclass
class _Claim:
    """A stem, with the head at its root and the others that lie along it."""

    stem: Symbol
    direction: Stem
    root: Head
    others: list[Head]


def build_chords(heads: Sequence[Head], stems: Sequence[Symbol], sure: Thresholds) -> list[Chord]:
    row = XIndex((head for head in heads if not _is_stemless(head)), lambda head: head.sign.x)
    claims = _without_doubles([claim for stem in stems if (claim := _claim(stem, row))])
    roots = Counter(claim.root for claim in claims)
    rivals: dict[Head, list[_Claim]] = defaultdict(list)
    for claim in claims:
        for head in claim.others:
            rivals[head].append(claim)
    chords, shared = [], {head: replace(head, shared=True) for head, count in roots.items() if count > 1}
    for claim in claims:
        own = [h for h in claim.others if not roots[h] and min(rivals[h], key=lambda c: _misfit(h, c)) is claim]
        for members in _by_value(_from_the_bottom([shared.get(claim.root, claim.root), *own]), claim.stem, sure):
            chords.append(
                Chord(claim.root.staff, claim.root.sign.x, members, stem=claim.stem, direction=claim.direction)
            )
    loose = [head for head in heads if not roots[head] and head not in rivals]
    return chords + _stacks([head for head in loose if _stands_alone(head, chords, sure)])


def _by_value(heads: tuple[Head, ...], stem: Symbol, sure: Thresholds) -> list[tuple[Head, ...]]:
    """A string player holds only the top of a chord, so it may have open heads over black ones: two values."""
    rows = [tuple(row) for _, row in groupby(heads, lambda head: head.kind)]
    is_plain = stem.name == "stem0" and all(
        head.sign.confidence >= sure.close_head and not head.shared for head in heads
    )
    return rows if is_plain and [row[0].kind for row in rows] == [BLACK_HEAD, OPEN_HEAD] else [heads]


def _from_the_bottom(heads: Iterable[Head]) -> tuple[Head, ...]:
    return tuple(sorted(heads, key=lambda head: -head.sign.y))


def _is_stemless(head: Head) -> bool:
    return head.kind.flags <= WHOLE


def _stands_alone(head: Head, chords: Sequence[Chord], sure: Thresholds) -> bool:
    sign = head.sign
    if _is_stemless(head) or sign.confidence >= sure.head_at_a_tip:
        return True
    at_a_tip = (abs(c.tip[0] - sign.x) < STEM_REACH and abs(c.tip[1] - sign.y) < BEAM_ROOM for c in chords)
    return sign.confidence >= sure.lone_head and not any(at_a_tip)


def _gap(head: Head, stem: Symbol, direction: Stem) -> Spaces:
    """A stem rises from the right of its head, and falls from the left."""
    return abs(stem.x - (head.sign.box.right - STEM_INSET if direction is Stem.UP else head.sign.box.left + STEM_INSET))


def _root_gap(head: Head, stem: Symbol, direction: Stem) -> Spaces | None:
    """Some hands and old types set a stem on the other side, or in the middle; such a head is the last resort."""
    if (gap := _gap(head, stem, direction)) <= MAX_STEM_GAP:
        return gap
    over_it = abs(stem.x - head.sign.x) <= head.sign.box.width / 2 + MAX_STEM_GAP
    return 1 + _gap(head, stem, _opposite(direction)) if over_it else None


def _opposite(direction: Stem) -> Stem:
    return Stem.DOWN if direction is Stem.UP else Stem.UP


def _corner(head: Head) -> Spaces:
    """How much further from its middle a tall slash holds its stem than an oval does."""
    return max(0, head.sign.box.height - 1) / 2 if head.kind.shape is HeadShape.SLASH else 0


def _rise(head: Head, end: Spaces, direction: Stem) -> Spaces:
    """From the end of a stem to where this head would hold it."""
    past_middle = (end - head.sign.y) * (1 if direction is Stem.UP else -1)
    if head.kind.shape in _WITH_A_BASE:
        return abs(past_middle - ALONG_A_SIDE)
    return abs(abs(past_middle) - _corner(head))


def _claim(stem: Symbol, row: XIndex[Head]) -> _Claim | None:
    box = stem.box
    beside_it = row.between(stem.x - STEM_REACH, stem.x + STEM_REACH)
    near = [head for head in beside_it if abs(head.sign.y - box.y) <= box.height / 2 + MAX_ROOT_GAP + _corner(head)]
    offers = []
    for direction, end in ((Stem.UP, box.bottom), (Stem.DOWN, box.top)):
        for head in near:
            gap, rise = _root_gap(head, stem, direction), _rise(head, end, direction)
            if gap is not None and rise <= MAX_ROOT_GAP + 0.5:
                offers.append((2 * gap + rise, direction, head))
    if not offers:
        return None
    _, direction, root = min(offers, key=lambda offer: offer[0])
    tip = box.top if direction is Stem.UP else box.bottom
    inward = 1 if direction is Stem.UP else -1
    along = [h for h in near if (h.sign.y - tip) * inward >= _free_stem(h, root)]
    aside = _gap(root, stem, direction) > MAX_STEM_GAP  # then the other heads are where the root is
    beside = (h for h in along if (abs(h.sign.x - root.sign.x) if aside else _gap(h, stem, direction)) <= MAX_STEM_GAP)
    regular = [root, *(head for head in beside if head is not root)]
    # The other note of a second crosses to the far side of the stem.
    far_side = (h for h in along if h not in regular and _gap(h, stem, _opposite(direction)) <= MAX_STEM_GAP)
    crossed = [head for head in far_side if any(_may_share_a_stem(head, other) for other in regular)]
    return _Claim(stem, direction, root, regular[1:] + crossed)


def _may_share_a_stem(crossed: Head, regular: Head) -> bool:
    """An open head beside a black one of its own pitch is another voice's."""
    is_other_voice = crossed.step == regular.step and crossed.kind.as_oval != regular.kind.as_oval
    return abs(crossed.sign.y - regular.sign.y) < SECOND and not is_other_voice


def _free_stem(head: Head, root: Head) -> Spaces:
    """The gap between two beams looks like an open head, so one that is unlike the root must keep clear of them."""
    return MIN_FREE_STEM if head.kind.as_oval == root.kind.as_oval else BEAM_ROOM


def _without_doubles(claims: list[_Claim]) -> list[_Claim]:
    """A long stem can be found twice, whole and in part. The surer one stays."""
    kept: list[_Claim] = []
    taken: set[tuple[Head, Stem]] = set()
    for claim in sorted(claims, key=lambda claim: -claim.stem.confidence):
        if (claim.root, claim.direction) not in taken:
            kept.append(claim)
            taken.add((claim.root, claim.direction))
    return kept


def _misfit(head: Head, claim: _Claim) -> float:
    unlike = head.kind.as_oval != claim.root.kind.as_oval
    return _gap(head, claim.stem, claim.direction) + unlike + DISTANCE_WEIGHT * abs(head.sign.y - claim.root.sign.y)


def _stacks(heads: list[Head]) -> list[Chord]:
    """Heads with no stem are one chord where they are of a kind and stand over one another."""
    kinds: dict[object, list[Head]] = defaultdict(list)
    for head in heads:
        kinds[head.staff, _stemless_value(head)].append(head)
    chords = []
    for kind in kinds.values():
        stacks: list[list[Head]] = []
        for column in clusters(kind, lambda head: head.sign.x, HALF_HEAD):
            if stacks and any(_side_by_side(a, b) for a in stacks[-1] for b in column):
                stacks[-1] += column
            else:
                stacks.append(column)
        for stack in stacks:
            x = min(head.sign.box.left for head in stack) + HALF_HEAD  # engravers align wide heads by their left edge
            chords.append(Chord(stack[0].staff, x, _from_the_bottom(stack)))
    return chords


def parted_by_dots(chords: Sequence[Chord]) -> list[Chord]:
    """Whole notes that are far apart and differ in their dots are two voices, and no chord."""
    parted = []
    for chord in chords:
        pairs = enumerate(pairwise(() if chord.stem else chord.heads), 1)
        unlike = [at for at, (low, high) in pairs if high.step - low.step > OCTAVE and len(high.dots) != len(low.dots)]
        voices = [chord.heads[start:stop] for start, stop in pairwise([0, *unlike, None])]
        parted += [Chord(chord.staff, chord.x, heads) for heads in voices] if unlike else [chord]
    return parted


def _stemless_value(head: Head) -> HeadKind:
    is_whole = head.kind.flags == HALF and head.kind.shape is not HeadShape.NORMAL
    return HeadKind(WHOLE) if is_whole else head.kind.as_oval


def _side_by_side(left: Head, right: Head) -> bool:
    return abs(left.step - right.step) <= 1 and right.sign.box.left - left.sign.box.right < TOUCHING


def build_rests(lines: Iterable[SystemStaff]) -> list[Chord]:
    return [
        Chord(line.staff, sign.x, rest=sign)
        for line in lines
        for sign in of_family(line.signs, Family.REST)
        if line.staff.distance_to(sign.y) <= MAX_REST_REACH
    ]
