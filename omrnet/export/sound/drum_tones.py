"""A plain sound for each drum: a thump that falls in pitch, ringing partials, and a band of noise."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from omrnet.notation.drum_kit import Drum
from omrnet.notation.geometry import Floats

LOUDNESS = 0.3
ATTACK = 0.001  # seconds
TAIL = 5  # times its decay, for which a stroke is heard
BEND, BEND_TIME = 0.6, 0.025  # a skin starts this much sharp, and settles in about so many seconds


class _Timbre(NamedTuple):
    decay: float  # seconds, in which it falls to a third
    partials: tuple[float, ...] = ()  # in hertz
    noise: float = 0.0  # its strength, beside 1 for the partials
    band: tuple[float, float] = (1500, 8000)
    skin: bool = False


def _skin(frequency: float, decay: float) -> _Timbre:
    return _Timbre(decay, (frequency,), 0.08, (200, 3000), skin=True)


def _hiss(decay: float, lowest: float, strength: float = 0.6) -> _Timbre:
    return _Timbre(decay, (), strength, (lowest, 11_000))


_D = Drum
_TIMBRES = {
    _D.LOW_BASS_DRUM: _skin(48, 0.13),
    _D.BASS_DRUM: _skin(58, 0.1),
    _D.SIDE_STICK: _Timbre(0.015, (480, 1650), 0.4),
    _D.SNARE: _Timbre(0.06, (185, 330), 1.0, (900, 9000), skin=True),
    _D.CLAP: _Timbre(0.03, (), 1.0, (800, 3000)),
    _D.LOW_FLOOR_TOM: _skin(78, 0.2),
    _D.FLOOR_TOM: _skin(92, 0.19),
    _D.LOW_TOM: _skin(110, 0.17),
    _D.MIDDLE_TOM: _skin(130, 0.15),
    _D.HIGH_TOM: _skin(155, 0.14),
    _D.HIGHEST_TOM: _skin(185, 0.12),
    _D.CLOSED_HI_HAT: _hiss(0.025, 6000, 0.45),
    _D.PEDAL_HI_HAT: _hiss(0.018, 4000, 0.35),
    _D.OPEN_HI_HAT: _hiss(0.16, 5500, 0.45),
    _D.CRASH_CYMBAL: _hiss(0.55, 3000),
    _D.SECOND_CRASH_CYMBAL: _hiss(0.6, 2400),
    _D.SPLASH_CYMBAL: _hiss(0.25, 4200),
    _D.CHINA_CYMBAL: _hiss(0.45, 1300),
    _D.RIDE_CYMBAL: _hiss(0.35, 4800, 0.25),
    _D.RIDE_BELL: _Timbre(0.3, (2400, 3150, 3720, 5300), 0.15, (5000, 11_000)),
    _D.TAMBOURINE: _hiss(0.07, 6500),
    _D.COWBELL: _Timbre(0.09, (560, 835)),
    _D.VIBRASLAP: _Timbre(0.3, (), 0.5, (1800, 3200)),
    _D.HIGH_BONGO: _skin(400, 0.04),
    _D.LOW_BONGO: _skin(290, 0.05),
    _D.HIGH_CONGA: _skin(250, 0.08),
    _D.LOW_CONGA: _skin(180, 0.09),
    _D.HIGH_TIMBALE: _Timbre(0.1, (370, 790, 1240), 0.2),
    _D.LOW_TIMBALE: _Timbre(0.12, (270, 580, 930), 0.2),
    _D.HIGH_AGOGO: _Timbre(0.12, (1050, 2480)),
    _D.LOW_AGOGO: _Timbre(0.12, (790, 1870)),
    _D.CABASA: _hiss(0.04, 5000, 0.4),
    _D.MARACAS: _hiss(0.02, 4500, 0.4),
    _D.SHAKER: _hiss(0.035, 4000, 0.35),
    _D.GUIRO: _Timbre(0.06, (), 0.5, (1200, 3500)),
    _D.CLAVES: _Timbre(0.025, (2450,)),
    _D.HIGH_WOOD_BLOCK: _Timbre(0.025, (1150, 2900)),
    _D.LOW_WOOD_BLOCK: _Timbre(0.03, (820, 2050)),
    _D.TRIANGLE: _Timbre(0.5, (4100, 5630, 7350, 9400)),
    _D.SLEIGH_BELLS: _hiss(0.14, 5500, 0.4),
    _D.CASTANETS: _Timbre(0.012, (1900,), 0.6),
}


@lru_cache(maxsize=len(_TIMBRES))
def drum_tone(key: int, rate: int) -> Floats:
    """One stroke, at so many samples a second. It rings as long as it will, whatever the note's value."""
    timbre = _TIMBRES[Drum(key)]
    seconds = np.arange(round(TAIL * timbre.decay * rate)) / rate
    bent = seconds + BEND * BEND_TIME * (1 - np.exp(-seconds / BEND_TIME)) if timbre.skin else seconds
    wave = sum(np.sin(2 * np.pi * hertz * bent) / len(timbre.partials) for hertz in timbre.partials)
    spectrum = np.fft.rfft(np.random.default_rng(key).standard_normal(len(seconds)))
    hertz = np.fft.rfftfreq(len(seconds), 1 / rate)
    noise = np.fft.irfft(spectrum * ((timbre.band[0] < hertz) & (hertz < timbre.band[1])), len(seconds))
    envelope = np.minimum(seconds / ATTACK, 1) * np.exp(-seconds / timbre.decay)
    return np.asarray(LOUDNESS * (wave + timbre.noise * noise / (2 * noise.std())) * envelope, np.float32)
