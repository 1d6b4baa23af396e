"""Laying music out with Verovio, under random house rules."""

from __future__ import annotations

from pathlib import Path
from random import Random

import verovio

from omrnet.errors import DatasetError
from omrnet.verovio_process import render_svg

FONTS = ("Leipzig", "Bravura", "Leland", "Gootville", "Petaluma")
RESOURCES = Path(verovio.__file__).parent / "data"

# Lengths are in Verovio's unit: half a staff space.
_RANGES = {
    "barLineSeparation": (0.5, 1.2),
    "barLineWidth": (0.15, 0.55),
    "graceFactor": (0.6, 0.75),
    "hairpinSize": (2.0, 3.5),
    "hairpinThickness": (0.15, 0.3),
    "ledgerLineExtension": (0.3, 0.9),
    "ledgerLineThickness": (0.2, 0.5),
    "lyricSize": (3.2, 5.0),
    "multiRestThickness": (1.2, 2.2),
    "repeatEndingLineThickness": (0.15, 0.35),
    "slurCurveFactor": (0.7, 1.5),
    "slurMidpointThickness": (0.3, 0.7),
    "spacingLinear": (0.1, 0.32),
    "spacingNonLinear": (0.45, 0.62),
    "staffLineWidth": (0.1, 0.3),
    "stemWidth": (0.15, 0.36),
    "thickBarlineThickness": (0.8, 1.6),
    "tieMidpointThickness": (0.3, 0.65),
}


def random_options(rng: Random) -> dict[str, object]:
    return {name: round(rng.uniform(*limits), 2) for name, limits in _RANGES.items()} | {
        "font": rng.choices(FONTS, weights=(3, 3, 4, 3, 1))[0],
        "pageWidth": rng.randint(1500, 2300),
        "spacingStaff": rng.randint(6, 13),
        "spacingSystem": rng.randint(2, 8),
        "beamMaxSlope": rng.choice((3, 10, 10, 20)),
        "beamFrenchStyle": rng.random() < 0.1,
        "multiRestStyle": rng.choice(("block", "block", "auto", "symbols")),
        "octaveAlternativeSymbols": rng.random() < 0.5,
        "tupletAngledOnBeams": rng.random() < 0.5,
        "tupletNumHead": rng.random() < 0.3,
        "pageHeight": 60000,
        "pageMarginTop": 120,
        "pageMarginLeft": 80,
        "adjustPageHeight": True,
        "header": "none",
        "footer": "none",
        "smuflTextFont": "none",
        "svgAdditionalAttribute": ["note@dur", "chord@dur", "staff@n"],
        "xmlIdSeed": 1,
    }


def lay_out(musicxml: bytes, options: dict[str, object]) -> str:
    """The music as one tall SVG page."""
    if not (svg := render_svg(musicxml.decode(), options)):
        raise DatasetError("Verovio could not engrave it")
    return svg
