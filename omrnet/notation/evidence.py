"""What speaks for and against a reading. Evidence has a name, and is only ever added to."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple, TypeAlias

from omrnet.notation.duration import Value
from omrnet.notation.geometry import Spaces

Cost: TypeAlias = float
"""How unlikely a reading is, roughly as minus the logarithm of its chance. The printed reading costs 0."""

RULED_OUT: Cost = float("inf")


class Source(StrEnum):
    """Where evidence comes from, with what a report says where it has had a say."""

    words: str

    def __new__(cls, name: str, words: str = "") -> Source:
        member = str.__new__(cls, name)
        member._value_, member.words = name, words
        return member

    DETECTOR = "detector"
    # On symbols
    TABLATURE_STEMS = "tablature stems", "it stands over a fret"
    REPEAT_LOOKALIKES = "repeat lookalikes", "a repeat sign and a note look alike, and it is the less sure"
    DOUBLES = "doubles", "it is part of a surer sign"
    DOUBLE_FLATS = "double flats", "another accidental stands hard by it"
    GHOST_HEADS = "ghost heads", "it is the gap between two heads"
    SPECKS = "specks"
    STEMMED_WHOLE_NOTES = "stemmed whole notes", "it has a stem"
    # On heads and chords
    LEDGER_VOTES = "ledger votes", "a head was set on the step of others at its height"
    LONG_STEMS = "long stems", "a stem was followed through the ink"
    INKED_DOTS = "inked dots", "a dot was found in the ink"
    FLOATING_BEAMS = "floating beams"
    BEAM_DEPTH = "beam depth", "the beams were measured in the ink"
    BEAM_STRIPES = "beam stripes", "the beams were counted in the ink"
    PEN_SLIPS = "pen slips", "a pen's signs are easily mistaken"
    SLASHES = "slashes", "a slash lasts a beat"
    CUES = "cues", "it is a cue"
    SMALL_NOTES = "small notes", "it stands in a passage of small notes"
    STEMLESS = "stemless", "the line has no stems"
    # On bar lines and clefs
    WANDERING_BARLINES = "wandering bar lines"
    BAR_SUMS = "bar sums", "a bar line was added or left out, to make the bars equal"
    STEADY_CLEFS = "steady clefs"
    CLEF_CHECKS = "clef checks"


@dataclass(frozen=True, slots=True)
class DurationCandidate:
    """One way to read a chord. With no value, it is a smudge and is left out."""

    value: Value | None
    cost: Cost = 0.0
    grace: bool = False


class Evidence(NamedTuple):
    """What one source says of a chord. A candidate costs its cheapest offer, and all that is held against it."""

    source: Source
    offers: tuple[DurationCandidate, ...] = ()
    against: tuple[DurationCandidate, ...] = ()


class Reason(NamedTuple):
    """Something that a source has changed at a place of a staff, in words if its own are not enough."""

    source: Source
    x: Spaces
    change: str = ""


def cheapest(offers: Iterable[DurationCandidate]) -> tuple[DurationCandidate, ...]:
    """Each candidate once, the likeliest first."""
    found: dict[tuple[Value | None, bool], DurationCandidate] = {}
    for offer in sorted(offers, key=lambda offer: offer.cost):
        found.setdefault((offer.value, offer.grace), offer)
    return tuple(found.values())


def ranked(evidence: Sequence[Evidence]) -> tuple[DurationCandidate, ...]:
    """The one place that chooses. The order of the evidence only breaks ties.

    >>> quarter, eighth = DurationCandidate(Value(0)), DurationCandidate(Value(1), 0.5)
    >>> seen = Evidence(Source.DETECTOR, (quarter, eighth))
    >>> beamed = Evidence(Source.BEAM_DEPTH, against=(replace(quarter, cost=1.0),))
    >>> [(each.value.name, each.cost) for each in ranked([seen, beamed])]
    [('eighth', 0.5), ('quarter', 1.0)]
    """
    added: dict[tuple[Value | None, bool], Cost] = defaultdict(float)
    for objection in (objection for each in evidence for objection in each.against):
        added[objection.value, objection.grace] += objection.cost
    offers = cheapest(offer for each in evidence for offer in each.offers)
    totals = (replace(offer, cost=offer.cost + added[offer.value, offer.grace]) for offer in offers)
    return tuple(sorted((t for t in totals if t.cost < RULED_OUT), key=lambda t: (t.cost, t.value is None)))


def objections(candidates: Iterable[DurationCandidate], cost: Cost = RULED_OUT) -> Iterator[DurationCandidate]:
    return (replace(candidate, cost=cost) for candidate in candidates)
