"""The players' scores as one: sounding together, or for mending, one after another."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from omrnet.arrange.choosing import is_for_everyone
from omrnet.combine.alignment import Column, align
from omrnet.combine.clues import clues_of
from omrnet.combine.gaps import gap_warnings, is_miscounted_rest, is_surplus, padded
from omrnet.combine.part_bars import PartBar, bars_of
from omrnet.combine.players import Player
from omrnet.combine.voting import agreed_bar
from omrnet.decode.build.names import named
from omrnet.errors import InputError
from omrnet.notation.instruments import is_only_a_name, kind_of
from omrnet.notation.score import Bar, DirectionKind, Heading, Measure, Part, Score

LEAST_SHARE = 0.6  # of a part's bars, and of the score's, that must pair with the same meter
_CREDITS = ("title", "subtitle", "lyricist", "composer", "arranger", "rights")


@dataclass(frozen=True)
class Combined:
    """``origins`` has for each player, and each bar of the score, the nearest bar of the player's own."""

    score: Score
    warnings: tuple[str, ...] = ()
    origins: tuple[tuple[int, ...], ...] = ()


def combined(players: Sequence[Player], scores: Sequence[Score]) -> Combined:
    """Raises ``InputError`` for a file that does not belong."""
    if len(scores) == 1:
        return Combined(scores[0])
    scores = list(map(_with_name, scores, players))
    bars = list(map(bars_of, scores))
    columns = align(bars, clues_of(bars, [score.parts for score in scores]))
    if misfit := _misfit(columns, bars, scores, players):
        if players[0].file:
            raise InputError(misfit)
        return Combined(in_turn(scores), (f"{misfit}; they were read one after the other",))
    columns = [column for column in columns if not is_miscounted_rest(column, bars)]
    agreed: list[Bar] = []
    for column in columns:
        own = [bars[player][column[player]] for player in sorted(column)]
        bar = agreed_bar(own, agreed[-1] if agreed else None)
        agreed.append(replace(bar, number=agreed[-1].number) if agreed and is_surplus(column, len(bars)) else bar)
    rows = [list(padded(player, own, columns, scores[player], len(bars))) for player, own in enumerate(bars)]
    parts = [
        replace(part, measures=tuple(each.measures[number] for each in row))
        for score, row in zip(scores, rows, strict=True)
        for number, part in enumerate(score.parts)
    ]
    parts = [replace(part, bracket=0 if part.staves == 1 else None) for part in _with_tempos_once(parts)]
    credits: dict[str, Any] = {name: _most_usual_text([getattr(score, name) for score in scores]) for name in _CREDITS}
    score = replace(Score(tuple(agreed), tuple(parts), keeps_lines=False), **credits)
    return Combined(
        score, tuple(gap_warnings(players, columns, agreed)), tuple(tuple(each.origin for each in row) for row in rows)
    )


def _with_name(score: Score, player: Player) -> Score:
    """A part often has its name at the head of its first page, where it is taken for a credit."""
    names = {name: text for name in _CREDITS if (text := getattr(score, name)) and is_only_a_name(text)}
    name = next(iter(names.values()), player.name.replace("_", " "))
    parts = tuple(part if part.name else named(part, name) for part in score.parts)
    return replace(score, parts=parts, **dict.fromkeys(names, ""))  # type: ignore[arg-type]


def _most_usual_text(texts: Sequence[str]) -> str:
    return next((text for text, _ in Counter(texts).most_common() if text), "")


def _misfit(
    columns: Sequence[Column], bars: Sequence[Sequence[PartBar]], scores: Sequence[Score], players: Sequence[Player]
) -> str:
    """Keys count only between instruments that are known not to transpose."""

    def agree(a: int, b: int) -> bool:
        pairs = [(bars[a][column[a]], bars[b][column[b]]) for column in columns if a in column and b in column]
        pairs = [(x, y) for x, y in pairs if x.bar.meter.length == y.bar.meter.length]
        in_one_key = sum(x.measures[0].key == y.measures[0].key for x, y in pairs)
        keys_differ = _is_in_c(scores[a].parts[0]) and _is_in_c(scores[b].parts[0]) and 5 * in_one_key < len(pairs)
        return len(pairs) >= LEAST_SHARE * max(len(bars[a]), len(bars[b])) and not keys_differ

    everyone = range(len(players))
    company = [sum(agree(a, b) for b in everyone) for a in everyone]
    kept = company.index(max(company))
    strangers = ", ".join(str(players[a]) for a in everyone if not agree(a, kept))
    return strangers and f"{strangers}: not of the same music as {players[kept]}: the bars, meters or keys differ"


def _is_in_c(part: Part) -> bool:
    kind = kind_of(part.name)
    return (
        kind is not None and not kind.keyless and all(tuning % 12 == 0 for tuning in kind.tunings[:1] + kind.in_treble)
    )


def _with_tempos_once(parts: Sequence[Part]) -> Iterator[Part]:
    """Every part prints the tempos and the rehearsal marks. A score has them once, from the top part that has them."""
    taken: set[tuple[int, DirectionKind]] = set()
    for part in parts:
        shared = [[each for each in measure.directions if is_for_everyone(each)] for measure in part.measures]
        measures = (
            replace(m, directions=tuple(d for d in m.directions if d not in own or (index, d.kind) not in taken))
            for index, (m, own) in enumerate(zip(part.measures, shared, strict=True))
        )
        yield replace(part, measures=tuple(measures))
        taken |= {(index, each.kind) for index, own in enumerate(shared) for each in own}


def in_turn(scores: Sequence[Score]) -> Score:
    """Each player's bars as they are printed, like the pieces of a book."""
    if len(scores) == 1:
        return scores[0]
    bars: list[Bar] = []
    parts, total = [], sum(len(score.bars) for score in scores)
    for score in scores:
        before, after = len(bars), total - len(bars) - len(score.bars)
        parts += [replace(p, measures=(Measure(),) * before + p.measures + (Measure(),) * after) for p in score.parts]
        systems = bars[-1].system + 1 if bars else 0
        first, *later = (replace(bar, system=bar.system + systems) for bar in score.bars)
        bars += [replace(first, heading=Heading(score.title, score.composer)) if bars else first, *later]
    return replace(scores[0], bars=tuple(bars), parts=tuple(parts))
