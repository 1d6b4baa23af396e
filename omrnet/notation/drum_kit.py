"""General MIDI's drums: which one a head stands for, by its place and shape or by the name of its part."""

from __future__ import annotations

import re
from enum import IntEnum

from omrnet.notation.heads import HeadShape
from omrnet.notation.part_name import split_name


class Drum(IntEnum):
    """The values are the keys on channel 10."""

    LOW_BASS_DRUM = 35
    BASS_DRUM = 36
    SIDE_STICK = 37
    SNARE = 38
    CLAP = 39
    LOW_FLOOR_TOM = 41
    CLOSED_HI_HAT = 42
    FLOOR_TOM = 43
    PEDAL_HI_HAT = 44
    LOW_TOM = 45
    OPEN_HI_HAT = 46
    MIDDLE_TOM = 47
    HIGH_TOM = 48
    CRASH_CYMBAL = 49
    HIGHEST_TOM = 50
    RIDE_CYMBAL = 51
    CHINA_CYMBAL = 52
    RIDE_BELL = 53
    TAMBOURINE = 54
    SPLASH_CYMBAL = 55
    COWBELL = 56
    SECOND_CRASH_CYMBAL = 57
    VIBRASLAP = 58
    HIGH_BONGO = 60
    LOW_BONGO = 61
    HIGH_CONGA = 63
    LOW_CONGA = 64
    HIGH_TIMBALE = 65
    LOW_TIMBALE = 66
    HIGH_AGOGO = 67
    LOW_AGOGO = 68
    CABASA = 69
    MARACAS = 70
    GUIRO = 73
    CLAVES = 75
    HIGH_WOOD_BLOCK = 76
    LOW_WOOD_BLOCK = 77
    TRIANGLE = 81
    SHAKER = 82
    SLEIGH_BELLS = 83
    CASTANETS = 85

    @property
    def label(self) -> str:
        return self.name.lower().replace("hi_hat", "hi-hat").replace("_", " ")

    @property
    def initials(self) -> str:
        """
        >>> Drum.SNARE.initials, Drum.OPEN_HI_HAT.initials
        ('SN', 'OH')
        """
        words = self.label.upper().split()
        return "".join(word[0] for word in words) if words[1:] else words[0][:2]


_D = Drum
# For each shape, the drum from each step upward. The middle line is step 0, and the snare's space 1.
_DRUMS = {-99: _D.LOW_BASS_DRUM, -3: _D.BASS_DRUM, -2: _D.LOW_FLOOR_TOM, -1: _D.FLOOR_TOM, 0: _D.LOW_TOM, 1: _D.SNARE}
_DRUMS |= {2: _D.MIDDLE_TOM, 3: _D.HIGH_TOM, 4: _D.HIGHEST_TOM}
_CYMBALS = {-99: _D.PEDAL_HI_HAT, -2: _D.SIDE_STICK, 3: _D.CLOSED_HI_HAT, 4: _D.RIDE_CYMBAL, 5: _D.CLOSED_HI_HAT}
_CYMBALS |= {6: _D.CRASH_CYMBAL, 7: _D.SECOND_CRASH_CYMBAL, 8: _D.SPLASH_CYMBAL}
_KIT = {
    HeadShape.CROSS: _CYMBALS,
    HeadShape.CIRCLED_CROSS: {-99: _D.OPEN_HI_HAT, -2: _D.SIDE_STICK, 3: _D.OPEN_HI_HAT, 6: _D.CHINA_CYMBAL},
    HeadShape.DIAMOND: {-99: _D.TAMBOURINE, 3: _D.RIDE_BELL, 5: _D.OPEN_HI_HAT, 6: _D.CRASH_CYMBAL},
    HeadShape.TRIANGLE: {-99: _D.TAMBOURINE, 2: _D.COWBELL},
}

# A pattern matches from the start of a word, and ``$`` ends it. The first counts. Several drums go from low to high.
_NAMED = {
    "kit$|set$|drumset|drumkit|batteri|bateria|schlagzeug": (),
    "snare|side d|s ?d(r|rm)?$|kl[a-z]* tr|caisse cl|rullante|caixa|caja$|tarol|field d|tamburo$": (_D.SNARE,),
    "bass ?d|b ?d(r|rm)?$|gr[a-z]* (tr|cai|cas)|grancassa|bombo|bumbo|kick|surdo": (_D.LOW_BASS_DRUM, _D.BASS_DRUM),
    "tenor|t ?d$|tom(s|tom|toms)?$|quads|quints": (
        _D.FLOOR_TOM,
        _D.LOW_TOM,
        _D.MIDDLE_TOM,
        _D.HIGH_TOM,
        _D.HIGHEST_TOM,
    ),
    "hi ?hat|h ?h$": (_D.CLOSED_HI_HAT,),
    "ride$": (_D.RIDE_CYMBAL,),
    "tam ?tam|gong": (_D.CHINA_CYMBAL,),
    "cym|piatt|becken|prato|plat[io]|crash": (_D.CRASH_CYMBAL,),
    "tamb(ourin|urin|$)|pande|tambour de b": (_D.TAMBOURINE,),
    "tri(ang|$)|trgl?$": (_D.TRIANGLE,),
    "cow ?b|cencerro|campanaccio|kuhgl": (_D.COWBELL,),
    "claves?$|clv$": (_D.CLAVES,),
    "wood ?bl|temple|holzbl|w ?bl?$": (_D.LOW_WOOD_BLOCK, _D.HIGH_WOOD_BLOCK),
    "bongo": (_D.LOW_BONGO, _D.HIGH_BONGO),
    "conga|tumba|djembe|cajon": (_D.LOW_CONGA, _D.HIGH_CONGA),
    "timbales": (_D.LOW_TIMBALE, _D.HIGH_TIMBALE),
    "agogo": (_D.LOW_AGOGO, _D.HIGH_AGOGO),
    "cabasa": (_D.CABASA,),
    "maraca": (_D.MARACAS,),
    "shaker|ganza": (_D.SHAKER,),
    "guiro|reco": (_D.GUIRO,),
    "[ck]asta[gn]|nacchere": (_D.CASTANETS,),
    "sleigh|jingle|schellen$": (_D.SLEIGH_BELLS,),
    "vibra ?slap": (_D.VIBRASLAP,),
    "(hand ?)?clap|palmas": (_D.CLAP,),
}


def kit_drum(step: int, shape: HeadShape) -> Drum:
    """
    >>> kit_drum(1, HeadShape.NORMAL).label, kit_drum(5, HeadShape.CIRCLED_CROSS).label
    ('snare', 'open hi-hat')
    """
    places = _KIT.get(shape, _DRUMS)
    return places[max(lowest for lowest in places if lowest <= step)]


def drums_named(name: str) -> tuple[Drum, ...]:
    """What a part of this name plays, from low to high. There are none for a kit, or for an unknown name."""
    words = split_name(name)[0]
    patterns = ((pattern.replace("$", r"\b"), drums) for pattern, drums in _NAMED.items())
    return next((drums for pattern, drums in patterns if re.search(rf"\b({pattern})", words)), ())
