"""Checking each part's name against the keys: a part that transposes is written in another key than the rest."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from statistics import mode

from omrnet.decode.part_names import kind_of_part, sings
from omrnet.notation.instrument_table import VOICE
from omrnet.notation.pitch import transposed_key
from omrnet.notation.score import Part


def check_transpositions(parts: Sequence[Part]) -> tuple[tuple[Part, ...], list[str]]:
    """The parts as their keys say that they sound, and a warning for each whose name says otherwise."""
    concert = _concert_keys(parts)
    if not concert:
        return tuple(parts), []
    telling = [part for part in parts if _transposes(part) and not _may_omit_key(part, concert)]
    is_in_c = bool(telling) and all(_fits(part, 0, concert) for part in telling)
    checked, warnings = [], []
    cause: str | None
    for part in parts:
        named = part.instrument.semitones
        if is_in_c and _transposes(part) and (_fits(part, 0, concert) or _may_omit_key(part, concert)):
            semitones, cause = 0, "the score is in C, so it is not transposed"
        else:
            semitones, cause = _by_key(part, concert)
        checked.append(replace(part, instrument=replace(part.instrument, semitones=semitones)))
        if cause:
            warnings.append(f"{part.name}: {cause} (its name says {named:+d} semitones)")
    return tuple(checked), warnings


def _by_key(part: Part, concert: Sequence[int]) -> tuple[int, str | None]:
    """A part's transposition, with the cause if its name alone does not give that."""
    named, kind = part.instrument.semitones, kind_of_part(part)
    if not kind or not _transposes(part) or _fits(part, named, concert) or _may_omit_key(part, concert):
        return named, None
    for tuning in (0, *kind.tunings):
        if _fits(part, tuning, concert):
            return tuning, f"by its key it is transposed by {tuning:+d} semitones"
    return named, "its key does not fit the other parts', so check its transposition"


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
