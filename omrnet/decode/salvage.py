"""When decoding fails, finding the fewest bars to leave empty so that all the others are decoded.

Any rule may fail, and on what several systems say together. So the culprit is found by trial.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import TypeAlias, TypeVar

from omrnet.decode.confidence.judge import LOST
from omrnet.notation.layout import MeasureStack, System, SystemStaff
from omrnet.notation.score import Score
from omrnet.notation.vocabulary import Family

_GOVERNING = (Family.CLEF, Family.METER, Family.ACCIDENTAL)  # the bars that follow need these

Decoder: TypeAlias = Callable[[Sequence[System]], tuple[Score, list[str]]]
_Gaps: TypeAlias = dict[
    System, Collection[MeasureStack] | None
]  # the bars that are emptied; with None, all that it has
Item = TypeVar("Item")


def salvage(systems: Sequence[System], decode: Decoder, error: Exception) -> tuple[Score, list[str]]:
    """``error`` is what ``decode`` raised on these systems."""
    score, warnings = decode(_emptied(systems, _Trials(decode).gaps_in(systems)))
    cause = " ".join(f"{type(error).__name__}: {error}".split())[:200]
    numbers: dict[int, list[str]] = {}
    for index, bar in enumerate(score.bars):
        if any(LOST in check.doubts for check in score.checks(index)):
            numbers.setdefault(bar.page, []).append(str(bar.number))
    for page, bars in numbers.items():
        subject = f"bar {bars[0]} was" if len(bars) == 1 else f"bars {', '.join(bars)} were"
        warnings.append(f"page {page}: {subject} left empty, because of a bug in omrnet ({cause})")
    return score, warnings


class _Trials:
    def __init__(self, decode: Decoder) -> None:
        self._decode = decode

    def _works(self, systems: Sequence[System], gaps: _Gaps) -> bool:
        try:
            self._decode(_emptied(systems, gaps))
        except Exception:  # noqa: BLE001 - that is the question
            return False
        return True

    def gaps_in(self, systems: Sequence[System]) -> _Gaps:
        """Of systems that fail together. Each half is mended alone, and then their seam, from the middle outward."""
        middle = len(systems) // 2
        gaps: _Gaps = {}
        for half in (systems[:middle], systems[middle:]) if middle else ():
            gaps |= {} if self._works(half, {}) else self.gaps_in(half)
        outward = [
            systems[index] for index in sorted(range(len(systems)), key=lambda index: abs(index - middle + 0.25))
        ]
        culprits = _fewest(outward, lambda chosen: self._works(systems, gaps | dict.fromkeys(chosen)))
        gaps |= dict.fromkeys(culprits)
        for system in culprits:
            gaps[system] = self._bars_of(system, systems, gaps)
        return gaps

    def _bars_of(self, system: System, systems: Sequence[System], gaps: _Gaps) -> Collection[MeasureStack] | None:
        if not self._works(systems, gaps | {system: system.stacks}):
            return None
        return _fewest(system.stacks, lambda chosen: self._works(systems, gaps | {system: chosen}))


def _fewest(items: Sequence[Item], are_enough: Callable[[list[Item]], bool]) -> list[Item]:
    """Take more until they are enough, then give back each that is not needed."""
    chosen = next((list(items[:count]) for count in range(len(items)) if are_enough(list(items[:count]))), list(items))
    for item in chosen[:-1]:
        if are_enough(others := [other for other in chosen if other is not item]):
            chosen = others
    return chosen


def _emptied(systems: Sequence[System], gaps: _Gaps) -> list[System]:
    return [_without(system, gaps[system]) if system in gaps else system for system in systems]


def _without(system: System, stacks: Collection[MeasureStack] | None) -> System:
    if stacks is None:
        bare = tuple(
            MeasureStack(stack.left, stack.right, None, stack.closing, stack.outlines, lost=True)
            for stack in system.stacks
        )
        lines = tuple(SystemStaff(line.staff, profile=line.profile) for line in system.lines)
        return System(system.page, lines, bare, system.braces, system.brackets)

    def is_kept(x: float) -> bool:
        return not any(stack.holds(x) for stack in stacks)

    def thinned(line: SystemStaff) -> SystemStaff:
        own = {head.accidental for chord in line.chords for head in chord.heads}
        return replace(
            line,
            chords=tuple(chord for chord in line.chords if is_kept(chord.x)),
            cues=tuple(chord for chord in line.cues if is_kept(chord.x)),
            signs=tuple(s for s in line.signs if is_kept(s.x) or (s.family in _GOVERNING and s not in own)),
            directions=tuple(placed for placed in line.directions if is_kept(placed.x)),
            unexplained=tuple(sign for sign in line.unexplained if is_kept(sign.x)),
        )

    return system.with_lines(thinned).with_stacks({stack: replace(stack, lost=True) for stack in stacks})
