"""What a person is asked, to finish a score."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass

from omrnet.notation.calibration import Cause
from omrnet.notation.score import Check
from omrnet.review.session.drafts import Draft

GOVERNING = (
    Cause.UNCLEAR_CLEF, Cause.NO_CLEF, Cause.CLEF_BREAK, Cause.KEY_OUTVOTED, Cause.KEY_UNANNOUNCED,
    Cause.METER_OVERRULED, Cause.OCTAVE_GUESSED, Cause.PART_GUESSED,
)  # fmt: skip


@dataclass(frozen=True)
class Question:
    """About one staff in one bar; or in several of a line, where one doubt about what ``governs`` them recurs."""

    bars: tuple[int, ...]
    part: int
    check: Check  # of the first
    line: int  # of their system
    governs: Cause | None = None


def questions_of(draft: Draft) -> list[Question]:
    """What governs many bars comes first, since its answer may settle others."""
    alike: dict[Hashable, list[Question]] = defaultdict(list)
    for bar, site in enumerate(draft.sites):
        for part, each in enumerate(draft.music.score.parts):
            for check in each.measures[bar].checks:
                if check.doubts and check.outline in site.stack.outlines:
                    line, hazards = site.stack.outlines.index(check.outline), site.system.profile.hazards
                    harms = {Cause(name): hazards[Cause(name)] * amount for name, amount in check.causes}
                    worst = max(harms, key=harms.__getitem__, default=None)
                    governs = worst if worst in GOVERNING else None
                    about = (site.system, check.doubts) if governs and len(check.doubts) == 1 else bar
                    alike[about, line].append(Question((bar,), part, check, line, governs))
    merged = (
        Question(tuple(each.bars[0] for each in same), first.part, first.check, first.line, first.governs)
        for same in alike.values()
        for first in same[:1]
    )
    return sorted(merged, key=lambda question: (not question.governs, question.bars[0]))
