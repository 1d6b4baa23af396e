"""All that the rules do differently for print and for handwriting, and the calibration of the detector that read it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from omrnet.notation.calibration import Calibration, Cause, Thresholds
from omrnet.notation.evidence import Cost, Source
from omrnet.notation.geometry import Spaces

_ONLY_IN_PRINT = {Source.LEDGER_VOTES, Source.BEAM_DEPTH, Source.CUES}
_ONLY_BY_HAND = {Source.DOUBLES, Source.FLOATING_BEAMS, Source.BEAM_STRIPES, Source.PEN_SLIPS}
_ONLY_BY_HAND |= {Source.WANDERING_BARLINES, Source.STEADY_CLEFS}


@dataclass(frozen=True)
class Profile:
    """The defaults are those of print."""

    sources: frozenset[Source] = frozenset(Source) - _ONLY_BY_HAND  # of evidence, that are heard
    sure: Thresholds = field(default_factory=Thresholds)
    hazards: Mapping[Cause, float] = field(default_factory=lambda: Calibration().hazards)
    trust: float = 1.0  # in the detector's first reading of a value
    barline_slack: Spaces = 0.6  # across, from one staff to the next
    figure_reach: Spaces = 0.4  # from a staff to the middle of a meter's digit
    odd_c_clef: Spaces = 0.0  # by which one must be nearer to the second or fifth line than to another
    alignment: float = 1.0  # the weight of a note's place across the page, as a sign of its onset
    off_the_grid: Cost = 0.7  # for a rhythm that is seldom written
    no_figure: Cost = 0.0  # more, for an unmarked tuplet
    haste: float = 0.0  # the amount of ``Cause.HANDWRITING`` in each note
    sizes_tell: bool = True  # a small note shares no beam with a large one
    ledgers_are_ruled: bool = True  # at even gaps; otherwise only their count tells
    clefs_are_exact: bool = True  # otherwise a G or F clef is on its usual line, wherever it was drawn
    staves_line_up: bool = True  # otherwise each must add up by itself

    def calibrated(self, calibration: Calibration) -> Profile:
        return replace(self, sure=calibration.thresholds, hazards=calibration.hazards)

    def without(self, sources: Iterable[Source]) -> Profile:
        return replace(self, sources=self.sources.difference(sources))


PRINT = Profile()
BY_HAND = Profile(
    frozenset(Source) - _ONLY_IN_PRINT,
    trust=0.75,
    barline_slack=1.5,
    figure_reach=1.2,
    odd_c_clef=0.75,
    alignment=0.5,
    off_the_grid=1.2,
    no_figure=2.0,  # a miscounted beam is far likelier
    haste=1.0,
    sizes_tell=False,
    ledgers_are_ruled=False,
    clefs_are_exact=False,
    staves_line_up=False,
)
