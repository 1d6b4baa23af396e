"""Key signatures. Each is weighed against the staves beside it and the systems before and after."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

from omrnet.decode.clefs import Clefs
from omrnet.decode.layout import Cell, Cost, Line, Sign, System, of_family
from omrnet.decode.parts import Ensemble
from omrnet.decode.survey.accidentals import height_of
from omrnet.notation.geometry import Spaces
from omrnet.notation.pitch import LETTERS, SHARP_ORDER
from omrnet.notation.statements import stated_key
from omrnet.notation.vocabulary import Family

KEYS = sorted(range(-7, 8), key=abs)
HUG: Spaces = 0.75  # a sign this close before a head is the head's accidental
MAX_MISPLACEMENT = 0.9  # steps between a sign and its place in a signature
MISSING: Cost = 1.0  # a sign of the key that is not there
STRAY: Cost = 1.2  # a sign that is neither of the key nor before a note
LOOSE: Cost = 0.5  # an accidental that stands far from its note
STOLEN: Cost = 0.4  # a sign taken for the key, though it hugs a note
CHANGE: Cost = 2.2  # a new key where nothing announces one
ANNOUNCED: Cost = 0.45  # a new key after a double bar, or with a new meter
POSSIBLE = 0.1  # the chance at which a sign may stand for a key's sharp or flat
MAX_KEY_STEP = 5.7  # from the middle line: the G sharp of the treble clef is 5


@dataclass(frozen=True)
class _Signature:
    """The accidentals before a bar's first note, with the white key that each stands on."""

    signs: tuple[tuple[Sign, float], ...]
    gaps: dict[Sign, Spaces]  # to the head that a sign could belong to
    stated: int | None  # by a person

    def match(self, key: int) -> list[Sign]:
        """The signs that spell a key, in its order."""
        name, order = ("accidentalSharp", SHARP_ORDER) if key > 0 else ("accidentalFlat", SHARP_ORDER[::-1])
        matched, start = [], 0
        for letter in order[: abs(key)]:
            for index, (sign, degree) in enumerate(self.signs[start:], start):
                if (
                    sign.odds.get(name, 0) > POSSIBLE
                    and abs((degree - LETTERS.index(letter) + 3.5) % 7 - 3.5) < MAX_MISPLACEMENT
                ):
                    matched.append(sign)
                    start = index + 1
                    break
        return matched

    def cost(self, key: int) -> Cost:
        matched = self.match(key)
        cost = MISSING * (abs(key) - len(matched))
        for sign, _ in self.signs:
            if sign in matched:
                cost += STOLEN * (self.gaps.get(sign, HUG) < HUG)
            elif sign.name != "accidentalNatural":
                cost += self._as_accidental(sign)
        return cost

    def cost_of_no_key(self) -> Cost:
        return sum(self._as_accidental(sign) for sign, _ in self.signs)

    def _as_accidental(self, sign: Sign) -> Cost:
        return LOOSE * (self.gaps[sign] >= HUG) if sign in self.gaps else STRAY * sign.confidence

    @property
    def cancels(self) -> bool:
        return any(sign.name == "accidentalNatural" and self.gaps.get(sign, HUG) >= HUG for sign, _ in self.signs)


@dataclass(frozen=True)
class _Site:
    """A bar, with the signature of each track that it shows."""

    cell: Cell
    opens_system: bool
    opens_piece: bool
    announced: bool
    signatures: dict[int, _Signature]


def read_keys(
    systems: Sequence[System], ensemble: Ensemble, clefs: dict[Line, Clefs]
) -> tuple[list[list[int]], set[Sign]]:
    """The key of each track in each bar, and the signs that belong to signatures."""
    sites = _sites(systems, ensemble, clefs)
    keys: list[list[int]] = [[] for _ in ensemble.tracks]
    used: set[Sign] = set()
    for group in _groups(sites, ensemble):
        path = _likeliest_keys(sites, group)
        for track in group:
            keys[track] = path
            for site, before, key in zip(sites, [None, *path], path, strict=False):
                if track in site.signatures and (site.opens_system or key != before):
                    signature = site.signatures[track]
                    used.update(signature.match(key))
                    used.update(s for s, _ in signature.signs if key != before and signature.gaps.get(s, HUG) >= HUG)
    return keys, used


def _sites(systems: Sequence[System], ensemble: Ensemble, clefs: dict[Line, Clefs]) -> list[_Site]:
    sites: list[_Site] = []
    courtesy = False
    for system, rows in zip(systems, ensemble.rows, strict=True):
        for cell in system.cells:
            signatures = {
                track: _signature(line, cell, clefs[line]) for line, track in zip(system.lines, rows, strict=True)
            }
            metered = any(cell.holds(s.x) for line in system.lines for s in of_family(line.signs, Family.METER))
            closing = sites[-1].cell.closing if sites else None
            first = cell is system.cells[0]
            announced = metered or (first and courtesy) or bool(closing and closing.ends_section)
            announced |= any(signature.cancels for signature in signatures.values())
            sites.append(_Site(cell, first, not sites or (first and metered), announced, signatures))
        courtesy = any(
            s.x > system.cells[-1].right for line in system.lines for s in of_family(line.signs, Family.ACCIDENTAL)
        )
    return sites


def _signature(line: Line, cell: Cell, clefs: Clefs) -> _Signature:
    chords = [chord for chord in line.chords if cell.holds(chord.x)]
    end = min((chord.body.left for chord in chords), default=cell.right)
    meters = [
        s.x for s in of_family(line.signs, Family.METER) if cell.left < s.x < end and line.staff.distance_to(s.y) == 0
    ]
    steps = {
        s: line.staff.step_at(height_of(s))
        for s in of_family(line.signs, Family.ACCIDENTAL)
        if cell.left < s.x < min([end, *meters])
    }
    signs = tuple(
        (sign, clefs.at(sign.x).degree_at(0) + step) for sign, step in steps.items() if abs(step) < MAX_KEY_STEP
    )
    gaps: dict[Sign, Spaces] = {}
    for chord in chords[:3] if not meters else ():
        own = {head.accidental: head for head in chord.heads if head.accidental}
        edge = chord.body.left
        for sign in sorted(own, key=lambda sign: -sign.x):  # a stack of accidentals hugs as one
            gaps[sign] = edge - sign.box.right
            edge = min(edge, sign.box.left) if gaps[sign] < HUG else edge
    signs = tuple((sign, degree) for sign, degree in signs if not (sign.mended and gaps.get(sign, HUG) < HUG))
    statements = (stated_key(sign.name) for sign in line.signs if sign.mended and cell.holds(sign.x))
    return _Signature(signs, gaps, next((key for key in statements if key is not None), None))


def _groups(sites: list[_Site], ensemble: Ensemble) -> list[list[int]]:
    """Staves share their keys, unless one is clearly a transposing instrument's."""
    openings = [{t: min(KEYS, key=s.cost) for t, s in site.signatures.items()} for site in sites if site.opens_system]

    def agree(a: int, b: int) -> bool:
        same = [keys[a] == keys[b] for keys in openings if a in keys and b in keys]
        return ensemble.tracks[a].part == ensemble.tracks[b].part or 3 * sum(same) >= len(same)

    groups: list[list[int]] = []
    for track in range(len(ensemble.tracks)):
        group = next((g for g in reversed(groups) if ensemble.tracks[g[-1]].part == ensemble.tracks[track].part), None)
        group = group or next((group for group in groups if agree(group[0], track)), None)
        if group is None:
            groups.append([track])
        else:
            group.append(track)
    return groups


def _likeliest_keys(sites: list[_Site], group: list[int]) -> list[int]:
    """Viterbi's algorithm over the fifteen keys."""
    shown = [[site.signatures[track] for track in group if track in site.signatures] for site in sites]
    later_lines = [
        s
        for site, signatures in zip(sites, shown, strict=True)
        if site.opens_system and not site.opens_piece
        for s in signatures
    ]
    restated = 4 * sum(min(KEYS, key=signature.cost) != 0 for signature in later_lines) > len(later_lines)
    costs = dict.fromkeys(KEYS, 0.0)
    trail: list[dict[int, int]] = []
    for site, signatures in zip(sites, shown, strict=True):
        if stated := [signature.stated for signature in signatures if signature.stated is not None]:
            trail.append({stated[0]: min(KEYS, key=costs.__getitem__)})
            costs = {key: 0 if key == stated[0] else inf for key in KEYS}
            continue
        if not site.opens_system and not any(signature.signs for signature in signatures):
            trail.append({})
            continue
        printed = {key: sum(signature.cost(key) for signature in signatures) for key in KEYS}
        unprinted = sum(signature.cost_of_no_key() for signature in signatures)
        # A lead sheet prints its key on the first line only.
        must_print = site.opens_piece or (site.opens_system and restated)
        best = min(KEYS, key=costs.__getitem__)
        change = costs[best] + (ANNOUNCED if site.announced else CHANGE)
        trail.append({})
        for key in KEYS:
            stay = costs[key] + (printed[key] if must_print else min(printed[key], unprinted))
            unmarked_return = key == 0 and not must_print and not any(signature.cancels for signature in signatures)
            if change + printed[key] < stay and not unmarked_return:
                trail[-1][key] = best
            costs[key] = change + printed[key] if key in trail[-1] else stay
    path = [min(KEYS, key=costs.__getitem__)]
    for jumps in reversed(trail[1:]):
        path.append(jumps.get(path[-1], path[-1]))
    return path[::-1]
