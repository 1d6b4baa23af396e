"""The instruments of band and orchestra, as English, Italian, German, French, Spanish and Portuguese name them.

A pattern matches from the start of a word, in lower case and without accents; ``$`` ends the word.
"""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Kind:
    """``tunings`` are the semitones by which it can sound above what is written, the usual one first.

    ``in_treble`` takes their place for low brass in the treble clef. A part that is ``keyless`` is often printed
    with no key signature, whatever the key. ``sizes`` are its relatives, by the word that tells them from it.
    """

    program: int
    tunings: tuple[int, ...] = (0,)
    in_treble: tuple[int, ...] = ()
    keyless: bool = False
    sizes: dict[str, Kind] = field(default_factory=dict)


_SMALL = "picc|pic$|petit|klein|sopranino"
_SOPRANO = "sop|s$|descant|diskant"
_ALTO = "alt|contralto|a$"
_TENOR = "ten|t$"
_BARITONE = "bar"
_BASS = "bass|bajo|baix|bs$|b$"
_CONTRABASS = "[ck]ontr[aeo] ?(b?bass|baj|baix)|cb$|kb$"
_DRUMS = "drum|perc|schlagz|batteri|bateria|snare|cymbal|tamb[ou]|trommel|caisse|cassa|piatti|triang"

VOICE = Kind(52)
_PICCOLO = Kind(72, (12, 13, 15))
_BASS_CLARINET = Kind(71, (-14, -15, -12))
_HIGH_CLARINET = Kind(71, (3, 2, 8))
_CONTRABASSOON = Kind(70, (-12,))
_BASS_GUITAR = Kind(33, (-12,))
_ALTO_HORN = Kind(60, (-9, -7))
_EUPHONIUM = Kind(58, in_treble=(-14, -12))
_TUBA = Kind(58, in_treble=(-26, -21))

_FLUTE = Kind(73, (0, -5, 3, 1), sizes={_SMALL: _PICCOLO, _ALTO: Kind(73, (-5,)), _BASS: Kind(73, (-12,))})
_RECORDER = Kind(74, sizes={f"{_SOPRANO}|{_BASS}": Kind(74, (12,))})
_CLARINET = Kind(
    71,
    (-2, -3, 0, 3, 2, -5, 8),
    sizes={
        _CONTRABASS: Kind(71, (-26,)),
        "contra alto|kontra ?alt": Kind(71, (-21,)),
        _BASS: _BASS_CLARINET,
        _ALTO: Kind(71, (-9, -7)),
        _SMALL: _HIGH_CLARINET,
    },
)
_SAXOPHONE = Kind(
    65,
    (-9, -14, -21, -2, -12),
    sizes={
        "sopranino": Kind(64, (3,)),
        _SOPRANO: Kind(64, (-2, 0)),
        _ALTO: Kind(65, (-9,)),
        _TENOR: Kind(66, (-14, -12)),
        _BARITONE: Kind(67, (-21,)),
        "b$": Kind(67, (-21, -26)),
        _BASS: Kind(67, (-26,)),
    },
)
_TRUMPET = Kind(
    56,
    (-2, 0, 2, 3, 4, 5, 7, -3, -1, 1, -4),
    keyless=True,
    sizes={_SMALL: Kind(56, (10, 9)), _BASS: Kind(56, (-14, -12, -10, -9), keyless=True)},
)
_HORN = Kind(
    60,
    (-7, -9, -10, -8, -5, -12, -3, -2, -4, -11, -13, -6),
    keyless=True,
    sizes={
        _BARITONE: _EUPHONIUM,
        "tenor": Kind(60, (-9, -14)),
        "alt": Kind(60, (-9, -2, 0, -3, -7), keyless=True),
        "bass[oi]|tief|grave": Kind(60, (-14, -12, -15, -13, -16), keyless=True),
    },
)
_SAXHORN = Kind(
    58,
    in_treble=(-14, -9, -2),
    sizes={_CONTRABASS: _TUBA, _SOPRANO: Kind(56, (-2, 3)), _ALTO: _ALTO_HORN, f"{_TENOR}|bar|{_BASS}": _EUPHONIUM},
)

# The first pattern that is found counts, so the more special come first.
KINDS = {
    "eng(l[a-z]*)? ?h(orn|n$|r$)|e h(n|r)?$|ehn?$|c(or[a-z]*)? (angl|ingl?)|c [ai]$": Kind(69, (-7,)),
    "bassett? ?h|cor[a-z]* d[ei] bass?et|corno bassetto": Kind(71, (-7,)),
    "(ob|haut|htb)[a-z]* (d ?|de )amo|liebesoboe": Kind(68, (-3,)),
    "heckelph": Kind(68, (-12,)),
    "[ck]ontr[aeo] ?(bassoon|basson|fag)|double bassoon|[ck] ?(fag|fg$|bsn$|bn$|bssn$)": _CONTRABASSOON,
    "bassoon|basson|fag|fgt?$|bs?s?ns?$|bons?$": Kind(70),
    "ottavino|ott$|flautin$|flautines|flautim|flautins|pikkolo ?fl|kl fl|pte fl": _PICCOLO,
    "clarone|clarao|b(cl|kl)$": _BASS_CLARINET,
    "requint": _HIGH_CLARINET,
    "[ck]larin+et|[ck]lar$|[ck]l(s|t|ts|tte|te)?$": _CLARINET,
    "saxhorn|flicorn": _SAXHORN,
    "sax|sassof|sx$": _SAXOPHONE,
    "recorder|rec$|block ?fl|bfl$|fl[a-z]* (dol?c|dulc|a bec|de pico)": _RECORDER,
    "flut|flaut|floe?t|querfl|fl(s|t|ta)?$": _FLUTE,
    "obo|hobo|hautb|ob$|hb$|htb$": Kind(68),
    "trombon|posaun|pos$|tr?bn|tbe?ne?$|trbne|tromb$|trb$": Kind(57, in_treble=(-14, 0)),
    "flue?gel ?h|flugel$|flg?hn?$|flug$|fliscorn|bugle": Kind(56, (-2, 3, 0)),
    "[ck]ornet|cornetin|(?<!a )pistons?$|pistao|cr?nt$|crt$": Kind(
        56, (-2, -3, 3, 0), sizes={_SOPRANO: Kind(56, (3,))}
    ),
    "trump|trompet|tromb[ae]$|clarin[oi]$|tr?pt|trp$|tpa?$|tr$|trbe$": _TRUMPET,
    "euph|eufon|bombardin|tenor ?tuba|tenorhorn|bar[a-z]* [tb] ?c$": _EUPHONIUM,
    "mellophon": Kind(60, (-7, -9)),
    "horn|hoerner|waldh|corn[oi]|cors?$|trompas?$|hns?$|hrn?$": _HORN,
    "tub[ae]$|tubas|tuben|tba$|sousa|souba|bombardon|helicon": _TUBA,
    "picc|pic$|pikk": _PICCOLO,
    "timp|timbal|pauk|pk$": Kind(47, keyless=True),
    "glock|glk$|campanelli|jeu de timbres|(orchestra )?bells$(?<!tubular bells)": Kind(9, (24,), keyless=True),
    "tubular|chimes|campan[ae]|rohrengl|cloches": Kind(14, keyless=True),
    "x[iy]lo|silofon|xyl$": Kind(13, (12,), keyless=True),
    "vibra[pf]|vibes|vib$": Kind(11),
    "marimba": Kind(12),
    "celest|cel$": Kind(8, (12,)),
    _DRUMS: Kind(0, keyless=True),
    "violon ?[cz]h?el|cell[oi]|vl?c(l|s|llo)?$": Kind(42),
    f"(double|string|upright|acoustic|dbl?|str|d) ?(bass|bs$|b$)|{_CONTRABASS}|ctb$|violone$": Kind(43, (-12,)),
    "e(l[a-z]*)? ?bass|(bass[eo]|bajo|baixo) ele": _BASS_GUITAR,
    "guit|gitar|chitar|violao|violoes|gtr$|git$": Kind(24, (-12,), sizes={_BASS: _BASS_GUITAR}),
    "viol[ae]s?$|bratsch|vl[ae]s?$|va$|br$": Kind(41),
    "violin|violon|geige|fiddle|viol$|vl?n[sio]?$|vl$|vons?$": Kind(40),
    "harpsi|cemb|clave[cs]|clavicemb|cravo": Kind(6),
    "harp|harfe|arp[ae]|hp$|hfe?$": Kind(46),
    "org": Kind(19),
    "a[ck]+ord[ei]|fisarm": Kind(21),
    "pian|[ck]lavier|klav$|pno|pf(te)?$|keyb": Kind(0),
    "voi[cx]|voz|voc[eia]|[a-z]*stimme|gesang|c?h?ant|cho|coro$|mezzo|sopran|alt|contralto|tenor|barit": VOICE,
    "bass|bajo|baixo": VOICE,
}

# With a key, a voice's name is a band's short one: "Eb Alto", "Baritone in Bb".
BAND_SIZES = {
    "sopran": Kind(56, (3, -2)),
    "alt": Kind(65, (-9,)),
    "tenor": Kind(66, (-14,)),
    "barit": Kind(58, in_treble=(-14, -21)),
    "bass|bajo|baixo": _TUBA,
}
