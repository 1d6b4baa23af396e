"""Key signatures. Each is weighed against the staves beside it and the systems before and after."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf

from omrnet.decode.parts.ensemble import Ensemble
from omrnet.decode.signatures.clefs import Clefs
from omrnet.decode.signatures.key_signatures import Signature, courtesy_signature, signature_in
from omrnet.notation.evidence import Cost
from omrnet.notation.layout import HUG, MeasureStack, System, SystemStaff, of_family
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

KEYS = sorted(range(-7, 8), key=abs)
CHANGE: Cost = 2.2  # a new key where nothing announces one
WORN_AWAY: Cost = 2.0  # at most, for the signs that one system lacks: a stain or a fold takes them from every staff
ANNOUNCED: Cost = 0.45  # a new key after a double bar, or with a new meter


@dataclass(frozen=True)
class _Site:
    """A bar, with the signature of each track that it shows, and the one that the line before announced."""

    stack: MeasureStack
    opens_system: bool
    opens_piece: bool
    announced: bool
    signatures: dict[int, Signature]
    courtesies: dict[int, Signature]
    has_clef: bool


def read_keys(
    systems: Sequence[System], ensemble: Ensemble, clefs: dict[SystemStaff, Clefs]
) -> tuple[list[list[int]], set[Symbol]]:
    """The key of each track in each bar, and the signs that belong to signatures."""
    sites = _sites(systems, ensemble, clefs)
    keys: list[list[int]] = [[] for _ in ensemble.tracks]
    used: set[Symbol] = set()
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


def _sites(systems: Sequence[System], ensemble: Ensemble, clefs: dict[SystemStaff, Clefs]) -> list[_Site]:
    sites: list[_Site] = []
    courtesies: dict[int, Signature] = {}
    for system, rows in zip(systems, ensemble.rows, strict=True):
        for stack in system.stacks:
            signatures = {
                track: signature_in(line, stack, clefs[line]) for line, track in zip(system.lines, rows, strict=True)
            }
            metered = any(stack.holds(s.x) for line in system.lines for s in of_family(line.signs, Family.METER))
            closing = sites[-1].stack.closing if sites else None
            first = stack is system.stacks[0]
            announced = metered or bool(courtesies or (closing and closing.ends_section))
            announced |= any(signature.naturals for signature in signatures.values())
            has_clef = any(stack.holds(x) for line in system.lines for x, _ in clefs[line].printed)
            opens_piece = not sites or (first and (system.opens_piece or (metered and has_clef)))
            sites.append(_Site(stack, first, opens_piece, announced or opens_piece, signatures, courtesies, has_clef))
            courtesies = {}
        for line, track in zip(system.lines, rows, strict=True):
            if (courtesy := courtesy_signature(line, system.stacks[-1], clefs[line])).signs:
                courtesies[track] = courtesy
    return sites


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


def _is_restated(sites: list[_Site], shown: list[list[Signature]]) -> bool:
    """Whether each line prints its key again. A lead sheet prints it on the first line only."""
    openings = ((site, own) for site, own in zip(sites, shown, strict=True) if site.opens_system)
    lines = [(site, [min(KEYS, key=signature.cost) for signature in own]) for site, own in openings]
    later = [key for site, keys in lines if not site.opens_piece for key in keys]
    twice = any(any(keys) and keys == before and not site.opens_piece for (_, before), (site, keys) in pairwise(lines))
    return twice or 4 * sum(key != 0 for key in later) > len(later)


def _is_part_of(signature: Signature, key: int) -> bool:
    matched = signature.match(key)
    return all(sign in matched or sign in signature.gaps for sign, _ in signature.signs)


def _likeliest_keys(sites: list[_Site], group: list[int]) -> list[int]:
    """Viterbi's algorithm over the fifteen keys."""
    shown = [[site.signatures[track] for track in group if track in site.signatures] for site in sites]
    restated = _is_restated(sites, shown)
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
        courtesies = [site.courtesies[track] for track in group if track in site.courtesies]
        must_print = site.opens_piece or (site.opens_system and site.has_clef and restated)
        best = min(KEYS, key=costs.__getitem__)
        change = costs[best] + (ANNOUNCED if site.announced else CHANGE)
        cancelled = any(signature.cancels(best) for signature in (*signatures, *courtesies))
        may_be_worn = len(signatures) > 1 and not site.announced and printed[best] > WORN_AWAY
        trail.append({})
        for key in KEYS:
            stay = costs[key] + (printed[key] if must_print else min(printed[key], unprinted))
            if may_be_worn and all(_is_part_of(signature, key) for signature in signatures):
                stay = min(stay, costs[key] + WORN_AWAY)
            stay += sum(min(courtesy.cost(key), courtesy.cost_of_no_key()) for courtesy in courtesies)
            move = change + printed[key] + sum(courtesy.cost(key) for courtesy in courtesies)
            unmarked_return = key == 0 and not must_print and not cancelled
            if move < stay and not unmarked_return:
                trail[-1][key] = best
            costs[key] = move if key in trail[-1] else stay
    path = [min(KEYS, key=costs.__getitem__)]
    for jumps in reversed(trail[1:]):
        path.append(jumps.get(path[-1], path[-1]))
    return path[::-1]
