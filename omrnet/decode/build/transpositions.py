"""Checking each part's name against the page, the keys and the harmony: does it transpose, or is the score in C?"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from statistics import mode

from omrnet.decode.build.doublings import pitch_by_doublings
from omrnet.decode.build.names import kind_of_part, named, sings
from omrnet.notation.instrument_table import VOICE
from omrnet.notation.pitch import transposed_key
from omrnet.notation.score import Part, Score, ScorePitch

IN_C = "the score is in C, so it is not transposed"
UNSURE = "neither keys nor harmony tell whether the score is in C; its parts are transposed as their names say"
_MARKED_IN_C = re.compile(r"\[(in )?C\]")  # after a name


def with_transpositions(score: Score, stated: ScorePitch | None = None) -> tuple[Score, list[str]]:
    """The parts as they sound, and a warning for each whose name says otherwise.

    What is ``stated`` outweighs the keys, and those the harmony. A score with no keys at all tells nothing by them.
    """
    parts = [_as_named(part) for part in score.parts]
    if not any(map(_transposes, parts)):
        return replace(score, pitch=stated), []
    has_keys = any(any(_keys(part)) for part in parts)
    concert = _concert_keys(parts) if has_keys else []
    telling = [part for part in parts if concert and _transposes(part) and not _may_omit_key(part, concert)]
    pitch: ScorePitch | None
    if telling and all(_fits(part, 0, concert) for part in telling):
        pitch = stated or ScorePitch.CONCERT
    else:
        pitch = stated or (None if telling else pitch_by_doublings(parts))
    checked = []
    warnings = [UNSURE] if not (pitch or has_keys) and len({p.instrument.semitones % 12 for p in parts}) > 1 else []
    for part in parts:
        by_name = part.instrument.semitones
        semitones, cause = _by_key(part, concert) if concert else (by_name, None)
        is_in_key = not concert or _fits(part, 0, concert) or _may_omit_key(part, concert)
        if _transposes(part) and pitch is ScorePitch.CONCERT and (stated or is_in_key):
            semitones, cause = 0, None if stated else IN_C
        elif _transposes(part) and _MARKED_IN_C.search(part.name) and not stated:
            semitones, cause = 0, None
        elif stated is ScorePitch.TRANSPOSED and not semitones:
            semitones, cause = by_name, None
        checked.append(replace(part, instrument=replace(part.instrument, semitones=semitones)))
        warnings += [f"{part.name}: {cause} (its name says {by_name:+d} semitones)"] if cause else []
    return replace(score, parts=tuple(checked), pitch=pitch), warnings


def is_about_transposition(warning: str) -> bool:
    return warning == UNSURE or warning.endswith(" semitones)")


def may_transpose(part: Part) -> bool:
    """By its name."""
    return _transposes(named(part, part.name))


def _as_named(part: Part) -> Part:
    return named(part, part.name) if may_transpose(part) else part


def _by_key(part: Part, concert: Sequence[int]) -> tuple[int, str | None]:
    """A part's transposition, with the cause if its name alone does not give that."""
    by_name, kind = part.instrument.semitones, kind_of_part(part)
    if not kind or not _transposes(part) or _fits(part, by_name, concert) or _may_omit_key(part, concert):
        return by_name, None
    for tuning in (0, *kind.tunings):
        if _fits(part, tuning, concert):
            return tuning, f"by its key it is transposed by {tuning:+d} semitones"
    return by_name, "its key does not fit the other parts', so check its transposition"


def _concert_keys(parts: Sequence[Part]) -> list[int]:
    """The sounding key of each bar; or nothing, if the parts do not tell."""
    if witnesses := list(filter(_is_at_concert_pitch, parts)):
        return [mode(keys) for keys in zip(*map(_keys, witnesses), strict=True)]
    keyed = [part for part in parts if _transposes(part) and (any(_keys(part)) or not _is_often_keyless(part))]
    are_pitched_differently = len({part.instrument.semitones % 12 for part in keyed}) > 1
    share_their_key = all(_fits(part, 0, _keys(keyed[0])) for part in keyed)
    return _keys(keyed[0]) if are_pitched_differently and share_their_key else []


def _is_at_concert_pitch(part: Part) -> bool:
    """One staff with no known name may be a second clarinet's, and an "Alto" with no words a saxophone."""
    kind = kind_of_part(part)
    if kind is None:
        return part.staves > 1
    is_wordless_voice = kind.program == VOICE.program and not sings(part)
    return not (_transposes(part) or kind.keyless or is_wordless_voice)


def _may_omit_key(part: Part, concert: Sequence[int]) -> bool:
    """Horns and the orchestra's trumpets do. A band's trumpet in B flat does so only where it has none to show."""
    is_band_trumpet_in_c_major = part.instrument.semitones == -2 and not any(concert)
    return _is_often_keyless(part) and not any(_keys(part)) and not is_band_trumpet_in_c_major


def _is_often_keyless(part: Part) -> bool:
    kind = kind_of_part(part)
    return kind is not None and kind.keyless


def _fits(part: Part, semitones: int, concert: Sequence[int]) -> bool:
    """Whether, so transposed, it is in the concert key in most bars. Six sharps are six flats."""
    same = [(transposed_key(own, semitones) - key) % 12 == 0 for own, key in zip(_keys(part), concert, strict=True)]
    return 2 * sum(same) > len(same)


def _transposes(part: Part) -> bool:
    """By more than octaves, which a score in C keeps."""
    return part.instrument.semitones % 12 != 0


def _keys(part: Part) -> list[int]:
    return [measure.key for measure in part.measures]
