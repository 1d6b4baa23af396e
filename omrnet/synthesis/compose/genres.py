"""Who plays in each genre, and how. The music has the look of its kind, and no more sense than the rest."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random
from typing import Any, TypeVar

from omrnet.notation.pitch import BASS, TREBLE, Clef, ClefSign
from omrnet.notation.score import Score, Stem
from omrnet.synthesis.compose.piece import plan_bars, write_score
from omrnet.synthesis.compose.players import Comper, Runner, Singer, Striker
from omrnet.synthesis.compose.rhythm import Rhythm
from omrnet.synthesis.compose.staff import VOICES_PER_STAFF, StaffWriter
from omrnet.synthesis.compose.voice import Voice
from omrnet.synthesis.genre import Genre, PageStyle, StaffKind, StaffPlan

BAR_COUNT = 24
FRENCH = Clef(ClefSign.G, 1)
_CYMBALS = ((5,), (5,), (5,), (1, 5), (1, 5), (4,), (1, 4), (6,), (1, 6), (7,), (1,), (1,), (3,), (2,), (-1,), (-1, 1))
_FEET = ((-3,), (-3,), (-3,), (1,), (-5,), (-5, -3), (-4,), (-3, 1))
_WHOLE_KIT = (*_CYMBALS, (-3, 5), (-3, 5), (-3, 1, 5), (-3, 6), (-3,), (-5, 1, 4))

AnyVoice = TypeVar("AnyVoice", bound=Voice)


@dataclass(frozen=True)
class _Player:
    """A part: the writers of its staves, and the kind that they are."""

    writers: list[StaffWriter]
    plan: StaffPlan = StaffPlan()  # noqa: RUF009 (it is frozen)


def compose_in(genre: Genre, seed: int) -> tuple[Score, PageStyle]:
    """Drums and tablature are written as pitches at the right places, for the engraver to dress."""
    rng = Random(seed)
    players = _ENSEMBLES[genre](rng)
    solo = len(players) == 1 and genre in (Genre.LEAD_SHEET, Genre.DRUMS)
    count = BAR_COUNT // (3 if genre is Genre.VIRTUOSO else sum(len(player.writers) for player in players))
    bars = plan_bars(rng, count, solo and rng.random() < 0.4, everyday=rng.random() < 0.75)
    score = write_score(rng, bars, [player.writers for player in players])
    return score, PageStyle(genre, tuple(player.plan for player in players for _ in player.writers))


def _voice(
    kind: type[AnyVoice], rng: Random, pace: Fraction, staff: int = 0, stem: Stem | None = None, **habits: Any
) -> AnyVoice:
    usual: dict[str, Any] = {
        "rhythm": Rhythm(rng, pace, rng.choice((0, 0, 0.05, 0.2))),
        "number": staff * VOICES_PER_STAFF + (stem is Stem.DOWN),
        "steps": {None: range(-7, 10), Stem.UP: range(-2, 8), Stem.DOWN: range(-8, 2)}[stem],
        "chord_chance": 0,
        "rest_chance": rng.choice((0.05, 0.15, 0.3)),
        "mark_chance": rng.choice((0, 0.03, 0.15)),
        "beam_chance": rng.choice((0.8, 1, 1)),
    }
    return kind(rng, staff=staff, stem=stem, **usual | habits)


def _pace(rng: Random, *sixteenths: float) -> Fraction:
    return Fraction(rng.choice(sixteenths)) / 4


def _tune(rng: Random, kind: type[Voice] = Comper, **habits: Any) -> _Player:
    clef = rng.choice((*[TREBLE] * 4, BASS, BASS, FRENCH, replace(TREBLE, octave=-1), replace(BASS, octave=-1)))
    voice = _voice(kind, rng, _pace(rng, 1, 2, 2, 2, 4, 8), chord_chance=rng.choice((0, 0, 0.1, 0.8)), **habits)
    return _Player([StaffWriter(rng, 0, clef, [voice], rng.choice((0.03, 0.15)), clef_chance=0.02, octave_chance=0.02)])


def _lead_sheet(rng: Random) -> list[_Player]:
    return [_tune(rng, Singer if rng.random() < 0.2 else Comper) for _ in range(rng.choice((1, 1, 1, 2, 3)))]


def _hymn(rng: Random) -> list[_Player]:
    pace, in_chords = _pace(rng, 2, 4, 4, 8, 16), rng.random() < 0.3
    quiet: dict[str, Any] = {"rest_chance": 0.04, "mark_chance": 0, "beam_chance": rng.choice((0.1, 1))}
    writers = []
    for staff, clef in enumerate((TREBLE, BASS)):
        words: dict[str, Any] = {"verses": rng.randint(1, 3) if staff == 0 else 0}
        voices: list[Voice] = [_voice(Singer, rng, pace, staff, chord_chance=0.9, **quiet, **words)]
        if not in_chords:
            voices = [
                _voice(Singer, rng, pace, staff, Stem.UP, **quiet, **words),
                _voice(Voice, rng, pace, staff, Stem.DOWN, **quiet),
            ]
        writers.append(StaffWriter(rng, staff, clef, voices, 0.04, clef_chance=0, octave_chance=0, sign_rate=0.1))
    return [_Player(writers)]


def _chant(rng: Random) -> list[_Player]:
    """Early music too: long notes, in the old clefs."""
    pace = _pace(rng, 4, 4, 4, 16, 32)
    clefs = (TREBLE, BASS, FRENCH, replace(TREBLE, octave=-1), *(Clef(ClefSign.C, line) for line in range(1, 5)))
    singers = (_voice(Singer, rng, pace, rhythm=Rhythm(rng, pace, 0), mark_chance=0) for _ in range(rng.randint(1, 3)))
    return [
        _Player([StaffWriter(rng, 0, rng.choice(clefs), [singer], 0.05, clef_chance=0, octave_chance=0, sign_rate=0)])
        for singer in singers
    ]


def _unpitched(rng: Random, voices: list[Voice], plan: StaffPlan) -> _Player:
    writer = StaffWriter(rng, 0, TREBLE, voices, 0, clef_chance=0, octave_chance=0, sign_rate=0.3, has_key=False)
    return _Player([writer], plan)


def _drummer(rng: Random) -> _Player:
    pace, layout = (
        _pace(rng, 0.5, 1, 1, 2, 2, 2, 4, 8),
        rng.choice(("kit", "kit", "kit", "one voice", "line", "one line")),
    )
    lines, stem = 5, rng.choice((Stem.UP, Stem.UP, None))
    if layout == "kit":
        voices: list[Voice] = [
            _voice(Striker, rng, pace, 0, Stem.UP, strokes=_CYMBALS, rest_chance=0.05),
            _voice(Striker, rng, pace * rng.choice((1, 2)), 0, Stem.DOWN, strokes=_FEET, rest_chance=0.35),
        ]
    elif layout == "one voice":
        voices = [_voice(Striker, rng, pace, 0, Stem.UP, strokes=_WHOLE_KIT, staying_chance=0.2)]
    else:
        lines = 1 if layout == "one line" else 5
        steps = rng.choice(((0,), (0,), (1,), (-1, 1))) if lines == 1 else rng.sample(range(-4, 6), rng.randint(1, 5))
        voices = [_voice(Striker, rng, pace, 0, stem, strokes=[(step,) for step in steps], mark_chance=0.3)]
    return _unpitched(rng, voices, StaffPlan(StaffKind.DRUMS, lines))


def _drums(rng: Random) -> list[_Player]:
    return [*([_tune(rng)] if rng.random() < 0.15 else []), *(_drummer(rng) for _ in range(rng.choice((1, 1, 2, 3))))]


def _tablature(rng: Random) -> list[_Player]:
    plan = StaffPlan(StaffKind.TABLATURE, rng.choice((4, 4, 5, 6, 6, 6, 7)))
    strings = plan.string_steps
    chords = [tuple(sorted(rng.sample(strings, rng.randint(2, plan.lines)))) for _ in range(rng.choice((0, 2, 12)))]
    strokes = [*((step,) for step in strings), *chords]
    stem = rng.choice((None, None, Stem.DOWN, Stem.DOWN, Stem.UP))
    voice = _voice(
        Striker,
        rng,
        _pace(rng, 1, 1, 2, 2, 4),
        0,
        stem,
        strokes=strokes,
        staying_chance=0.15,
        mark_chance=rng.choice((0, 0.05)),
    )
    return [*([_tune(rng, Voice)] if rng.random() < 0.35 else []), _unpitched(rng, [voice], plan)]


def _virtuoso(rng: Random) -> list[_Player]:
    writers = []
    for staff, fast in enumerate(rng.choice(((True, False), (True, True), (False, True), (False, False)))):
        pace = _pace(rng, 0.25, 0.5, 0.5, 1, 1) if fast else _pace(rng, 2, 4, 4, 8)
        voice = _voice(
            Runner,
            rng,
            pace,
            staff,
            rhythm=Rhythm(rng, pace, rng.choice((0, 0.15, 0.4)), evenness=0.85 * fast),
            steps=range(-rng.randint(8, 14), rng.randint(9, 17)),
            chord_chance=rng.choice((0, 0, 0.3, 0.9)),
            rest_chance=0.05,
            portato_chance=0.5,
            longest_grace_run=rng.choice((3, 16)),
        )
        clef = rng.choice((TREBLE, BASS)) if staff else TREBLE
        accidentals = rng.choice((0.05, 0.25))
        writers.append(StaffWriter(rng, staff, clef, [voice], accidentals, clef_chance=0.35, octave_chance=0.25))
    return [_Player(writers)]


_ENSEMBLES: dict[Genre, Callable[[Random], list[_Player]]] = {
    Genre.VIRTUOSO: _virtuoso,
    Genre.LEAD_SHEET: _lead_sheet,
    Genre.HYMN: _hymn,
    Genre.CHANT: _chant,
    Genre.DRUMS: _drums,
    Genre.TABLATURE: _tablature,
}
