"""A new music typeface for every page, mixed from real fonts and bent a little."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from random import Random

import matplotlib
import numpy as np

from omrnet.notation.geometry import Box
from omrnet.notation.vocabulary import DYNAMICS, Family, family_of
from omrnet.synthesis.engrave.glyphs import (
    EIGHTH_REST,
    EMMENTALER_NAMES,
    FLAGS,
    LABELS,
    OCTAVE_CLEFS,
    OTHER_EMMENTALER_FORMS,
    QUARTER_REST,
)
from omrnet.synthesis.engrave.layout import FONTS
from omrnet.synthesis.engrave.old_forms import old_form
from omrnet.synthesis.engrave.outlines import (
    SPACES_PER_EM,
    Outline,
    bounds,
    fitted,
    font_glyph,
    lettering,
    moved,
    music_glyph,
)

_TEXT_FONTS = {
    "regular": "C059-Roman OldStandard-Regular NimbusRoman-Regular P052-Roman cmunrm NimbusSans-Regular "
    "LiberationSerif-Regular FreeSerif Academico_0.902 STIXGeneral DejaVuSerif",
    "bold": "C059-Bold OldStandard-Bold NimbusRoman-Bold P052-Bold cmunbx URWBookman-Demi FreeSerifBold STIXGeneralBol",
    "italic": "C059-Italic OldStandard-Italic NimbusRoman-Italic P052-Italic cmunti STIXGeneralItalic",
    "bold italic": "C059-BdIta NimbusRoman-BoldItalic P052-BoldItalic cmunbi STIXGeneralBolIta",
    "sans": "NimbusSans-Regular NimbusSans-Bold LiberationSans-Regular LiberationSans-Bold FreeSans DejaVuSans",
    "jazz": "FinaleJazzText_1.3 FinaleJazzTextLowercase_1.004 FinaleCopyistText_1.2 FinaleBroadwayText_1.1 "
    "MuseJazzText_1.0 PetalumaScript_1.10 DejaVuSans-Oblique",
}
# SMuFL fonts beyond Verovio's, by the start of their files' names.
_ENGRAVED_FONTS = ("FinaleMaestro_", "FinaleEngraver_", "FinaleLegacy_", "GonvilleSmufl_", "abc2svg")
_JAZZ_FONTS = ("FinaleJazz_", "FinaleBroadway_", "FinaleAsh_", "MuseJazz_")
_EMMENTALER = "Emmentaler"
_TO_STAFF_EDGE = {(0xE062, 1): 3.05}  # from the line of an F clef down to the lowest line


@dataclass(frozen=True)
class FontFiles:
    """The font files at hand: text fonts by style, the optical sizes of Emmentaler, and SMuFL fonts by name."""

    text: dict[str, list[Path]]
    emmentaler: list[Path]
    music: dict[str, Path]


@cache
def find_fonts(folders: tuple[Path, ...]) -> FontFiles:
    """Look for known fonts in some folders. Matplotlib's own are always there."""
    folders = (*folders, Path(matplotlib.get_data_path()) / "fonts" / "ttf")
    # Where a font comes in both forms the OTF is taken: some of Finale's TTF files are damaged.
    files = {f.stem: f for form in ("*.ttf", "*.otf") for folder in folders for f in sorted(folder.rglob(form))}
    text = {style: [files[n] for n in names.split() if n in files] for style, names in _TEXT_FONTS.items()}
    emmentaler = [files[name] for size in range(11, 27) if (name := f"emmentaler-{size}") in files]
    music = {
        name: file for stem, file in files.items() for name in _ENGRAVED_FONTS + _JAZZ_FONTS if stem.startswith(name)
    }
    return FontFiles(text, emmentaler, music)


class Typeface:
    """Gives each glyph an outline that stands where the layout font's glyph would."""

    def __init__(
        self, rng: Random, layout_font: str, files: FontFiles, jazz: bool = False, antique: bool = False
    ) -> None:
        """A ``jazz`` typeface imitates a copyist's pen, in its words too; an ``antique`` one, punches of about 1780."""
        self.antique = antique
        self.rng, self.layout_font, self.jazz, self._music_files = rng, layout_font, jazz, files.music
        self.text = {style: rng.choice(fonts) for style, fonts in files.text.items()}
        self.emmentaler = rng.choice(files.emmentaler) if files.emmentaler else None
        if jazz:
            self.sources = ["Petaluma", *(name for name in _JAZZ_FONTS if name in files.music)]
            self.text |= dict.fromkeys(("regular", "bold", "italic"), self.text["jazz"])
        else:
            others = (name for name in _ENGRAVED_FONTS if name in files.music)
            self.sources = [*FONTS, *others, *[_EMMENTALER] * 5 * bool(self.emmentaler)]
        self.main = rng.choice(self.sources) if jazz or rng.random() < 0.75 else layout_font
        self.mixing = rng.choice((0.0, 0.3, 0.7))
        self.bending = rng.choice((0.0, 0.6, 1.0))
        self.straight_flags = not jazz and rng.random() < (0.6 if antique else 0.12)
        self.old_quarter_rest = antique or (not jazz and rng.random() < 0.12)
        self._seed = rng.random()
        self._glyphs: dict[int, Outline] = {}

    def glyph(self, code: int) -> Outline:
        if code not in self._glyphs:
            self._glyphs[code] = self._draw(code) if code in LABELS or code in FLAGS else self._own(code)
        return self._glyphs[code]

    def sign(self, name: str) -> Outline:
        """A form of a symbol, about the origin, for where the layout has none. It is empty if no font has one."""
        code = self.rng.choice([code for code, label in LABELS.items() if label == name] or [0])
        outline = self._bent(
            self._borrowed(code, self.main if self.rng.random() < 0.7 else self.rng.choice(self.sources)), 0.6
        )
        return moved(outline, -bounds(outline).x, -bounds(outline).y) if outline else []

    def _own(self, code: int) -> Outline:
        return music_glyph(self.layout_font, code)

    def _draw(self, code: int) -> Outline:
        label = LABELS.get(code, "")
        family, place = family_of(label), bounds(self._own(code))
        habit = Random(f"{self._seed}{family}")  # the members of a family keep to one font
        source = habit.choice(self.sources) if habit.random() < self.mixing else self.main
        if code in FLAGS and self.straight_flags:
            return _straight_flag(code, place, habit)
        if code in OCTAVE_CLEFS and self.rng.random() < 0.75:
            return self._octave_clef(*OCTAVE_CLEFS[code])
        outline = old_form(label, habit) if self.antique and habit.random() < 0.75 else []
        outline = outline or self._lettered(label, source, place, habit) or self._borrowed(code, source)
        outline = self._bent(outline, 0.5 if family in (Family.HEAD, Family.DOT) else 1.0)
        box = bounds(outline)
        if family is Family.HEAD:
            place = place if label != "noteheadDoubleWhole" else Box.centred(place.x, 0, box.width, 0)
            tall = box.height * habit.uniform(0.92, 1.18)
            return fitted(outline, Box.centred(place.x, 0, place.width * habit.uniform(1, 1.05), tall))
        if code in FLAGS:
            return moved(outline, place.left - box.left, place.bottom - box.bottom if code % 2 else place.top - box.top)
        if family is Family.ACCIDENTAL:
            return moved(outline, place.right - box.right, 0)
        if family is Family.METER and label[-1].isdigit():
            wide = min(box.width * place.height / box.height, place.width * 1.1)
            return fitted(outline, Box.centred(place.x, place.y, wide, place.height * (1.12 if self.jazz else 1)))
        return moved(outline, place.x - box.x, 0 if family is Family.CLEF else place.y - box.y)

    def _octave_clef(self, plain: int, way: int) -> Outline:
        """The page's own clef with a figure on it, so that nothing but the figure tells the two apart."""
        clef = self.glyph(plain)
        points = np.concatenate(clef)
        x, y = points[(points[:, 1] * way).argmax()]
        [eight] = lettering(self.rng.choice(list(self.text.values())), "8")
        height, box = self.rng.uniform(0.75, 1.4), bounds(clef)
        if self.rng.random() < 0.5:  # centred on the clef, and clear of the staff
            x, y = box.x - self.rng.uniform(0, 0.5), way * max(way * y, _TO_STAFF_EDGE.get((plain, way), 0))
        gap = self.rng.choice((0, 0.1, self.rng.uniform(-0.1, 0.45)))
        place = Box.centred(x + self.rng.uniform(-0.2, 0.3), y + way * (height / 2 + gap), 0.7 * height, height)
        return clef + fitted(eight, place)

    def _borrowed(self, code: int, source: str) -> Outline:
        if code == QUARTER_REST and self.old_quarter_rest:
            if self.emmentaler and self.rng.random() < 0.6:
                return self._emmentaler(self.rng.choice(("rests.2classical", "rests.2z")))
            return moved(self._own(EIGHTH_REST), 0, 0, (-1, 1))
        if source == _EMMENTALER:
            name = EMMENTALER_NAMES.get(code, "")
            name = OTHER_EMMENTALER_FORMS.get(name, name) if self.rng.random() < 0.3 else name
            return self._emmentaler(name) or self._own(code)
        if source in self._music_files:
            return moved(font_glyph(self._music_files[source], chr(code)).outline, 0, 0, SPACES_PER_EM) or self._own(
                code
            )
        return music_glyph(source, code)

    def _emmentaler(self, name: str) -> Outline:
        return moved(font_glyph(self.emmentaler, name).outline, 0, 0, SPACES_PER_EM) if self.emmentaler else []

    def _lettered(self, label: str, source: str, place: Box, habit: Random) -> Outline:
        """Digits and dynamics are often set in a text font."""
        family, chance = family_of(label), habit.random()
        italic = self.text[habit.choice(("italic", "bold italic"))]
        font, text, height = italic, "", place.height
        if family is Family.TUPLET and chance < 0.65:
            text, height = label[-1], habit.uniform(1.0, 1.55)
        elif family is Family.METER and label[-1].isdigit() and chance < 0.2:
            font, text = self.text["bold"], label[-1]
        elif family is Family.DYNAMIC and source == _EMMENTALER and self.emmentaler:
            font, text = self.emmentaler, DYNAMICS[label]
        elif family is Family.DYNAMIC and chance < 0.15:
            font, text = self.text["bold italic"], DYNAMICS[label]
        elif label == "ottava" and chance < 0.7:
            font = habit.choice((italic, self.text["bold"], self.text["regular"]))
            text, height = "8" if place.width < 2 else "8va", habit.uniform(1.1, 1.6)
        outline = [contour for letter in lettering(font, text) for contour in letter]
        return moved(outline, 0, 0, height / bounds(outline).height) if outline else []

    def _bent(self, outline: Outline, strength: float) -> Outline:
        """Stretch, slant and ripple an outline, as one punch cutter's work differs from another's."""
        rng, amount = self.rng, self.bending * strength
        stretch = np.eye(2) + amount * np.array(
            [[rng.uniform(-0.14, 0.1), rng.uniform(-0.07, 0.07)], [rng.uniform(-0.04, 0.04), rng.uniform(-0.1, 0.08)]]
        )
        waves = np.array([[rng.uniform(-2, 2) for _ in range(2)] for _ in range(2)])
        phases = np.array([rng.uniform(0, 2 * np.pi) for _ in range(2)])
        return [contour @ stretch + 0.07 * amount * np.sin(contour @ waves + phases) for contour in outline]


def _straight_flag(code: int, place: Box, habit: Random) -> Outline:
    count, down = (code - FLAGS[0]) // 2 + 1, code % 2
    width, drop, weight = habit.uniform(0.9, 1.3), habit.uniform(0.7, 1.7), habit.uniform(0.35, 0.55)
    pitch = habit.uniform(0.7, 0.85)
    blade = np.array([(0, 0), (width, drop), (width, drop + weight * habit.uniform(0.6, 1)), (0, weight)])
    blades = [blade + np.array((0, pitch * i)) for i in range(count)]
    return moved(blades, 0, place.bottom, (1, -1)) if down else moved(blades, 0, place.top)
