"""Heads of other shapes, colours and habits, and the brackets around them or their accidentals."""

from __future__ import annotations

from random import Random

import numpy as np

from omrnet.notation.duration import HALF, QUARTER
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.heads import HEAD_KINDS, HEAD_NAMES, HeadKind, HeadShape
from omrnet.synthesis.engrave.glyphs import LABELS
from omrnet.synthesis.engrave.idioms.head_forms import head_form
from omrnet.synthesis.engrave.idioms.page import Chord, Page
from omrnet.synthesis.engrave.outlines import Outline, bounds, moved
from omrnet.synthesis.engrave.rework import stem_points_up
from omrnet.synthesis.engrave.shapes import Shape, box_of, centred, chords_of, ellipse, line, marker, shifted
from omrnet.synthesis.engrave.text import write
from omrnet.synthesis.genre import StaffKind

_S = HeadShape
_SEVEN_SHAPES = (_S.TRIANGLE, _S.RE, _S.DIAMOND, _S.FA, _S.NORMAL, _S.LA, _S.TI)
_FOUR_SHAPES = (_S.FA, _S.NORMAL, _S.LA, _S.FA, _S.NORMAL, _S.LA, _S.DIAMOND)
_STEM_AT_CORNER = (_S.CROSS, _S.SLASH)  # the stem of such a head begins at its corner, not its side


def kind_of(head: Shape) -> HeadKind | None:
    return HEAD_KINDS.get(head.label or LABELS.get(head.code, ""))


class Punches:
    """One form of each head, for a whole page."""

    def __init__(self, page: Page) -> None:
        self._page = page
        self._forms: dict[str, Outline] = {}

    def strike(self, head: Shape, chord: Chord, shape: HeadShape, is_open: bool = False) -> None:
        """Give an oval head another shape, and keep it on its stem. One that ``is_open`` is so whatever its value."""
        kind = kind_of(head)
        if shape is _S.NORMAL or kind is None or kind.shape is not _S.NORMAL:
            return
        filled = (kind.flags == QUARTER and not is_open) or shape is _S.CIRCLED_CROSS
        name = HEAD_NAMES[HeadKind(QUARTER if filled else HALF, shape)]
        if name not in self._forms:
            self._forms[name] = head_form(name, self._page.typeface, self._page.rng)
        old, stem = head.box, chord.stem
        up = stem is None or stem_points_up(stem)
        turn = -1 if shape is _S.FA and up else 1  # its upright side is the stem
        form = moved(self._forms[name], 0, 0, (turn * head.size * (1 if stem else 1.15), turn * head.size))
        growth = (bounds(form).width - old.width) / 2
        side = 0 if stem is None else 1 if stem.box.x < old.x else -1
        head.outline, head.label, head.code = moved(form, old.x + side * growth, old.y), name, 0
        if stem and shape in _STEM_AT_CORNER and head is chord.heads[-1 if up else 0]:
            (x, _), tip = stem.outline[0]
            root = old.y + (-1 if up else 1) * (bounds(form).height / 2 - 0.12)
            stem.outline = [np.array([(x, root), tip])] if abs(root - tip[1]) > 1.2 else stem.outline


def bracket(page: Page, around: Box, habit: Random) -> None:
    """Put round brackets about a head or a fret."""
    pair = _round_brackets(around, habit.uniform(1.3, 2.1), habit.uniform(0.02, 0.25), habit)
    page.shapes += [*pair, marker("noteheadParenthesis", box_of(pair))]


def _round_brackets(around: Box, height: Spaces, gap: Spaces, habit: Random) -> list[Shape]:
    bow = habit.uniform(0.2, 0.4)
    weight, ys = habit.uniform(0.08, 0.2), np.linspace(-1, 1, 9)
    outer = np.c_[bow * (1 - ys**2) + 0.05, ys * height / 2]
    crescent = np.vstack([outer, (outer - np.c_[weight * (1 - ys**2) + 0.05, 0 * ys])[::-1]])
    reach = around.width / 2 + gap
    return [Shape("brackets", moved([crescent], around.x + way * reach, around.y, (way, 1))) for way in (-1, 1)]


def _square_brackets(around: Box, height: Spaces, gap: Spaces, habit: Random) -> list[Shape]:
    reach, weight = around.width / 2 + gap + 0.3, habit.uniform(0.08, 0.16)
    corners = [(reach - 0.3, -height / 2), (reach, -height / 2), (reach, height / 2), (reach - 0.3, height / 2)]
    return [line("brackets", [(around.x + way * x, around.y + y) for x, y in corners], weight) for way in (-1, 1)]


def bracket_accidentals(page: Page) -> None:
    """As reminders and an editor's additions are. The brackets are no symbol, and may run into the sign."""
    rng, habit = page.rng, page.rng.random()
    draw = rng.choice((_round_brackets, _round_brackets, _round_brackets, _square_brackets))
    height, gap = rng.uniform(1.7, 2.7), rng.uniform(-0.15, 0.12)
    for group in chords_of(page.shapes):
        signs = [shape for shape in group if shape.role == "accid" and shape.code in LABELS]
        if len(signs) == 1 and rng.random() < 0.4:
            [sign] = signs
            pair = draw(Box.centred(sign.box.x, sign.origin[1], sign.box.width, 0), height, gap, Random(habit))
            shifted([sign, *pair], sign.box.right - box_of(pair).right + rng.uniform(-0.15, 0.08), 0)
            page.shapes += pair


def use_shape_notes(page: Page) -> None:
    punches, shapes = Punches(page), page.rng.choice((_SEVEN_SHAPES, _SEVEN_SHAPES, _FOUR_SHAPES))
    tonic = page.rng.randrange(7)
    for bar in page.bars(StaffKind.PITCHED):
        for chord in bar.chords:
            for head in chord.heads:
                punches.strike(head, chord, shapes[(bar.step_of(head) + 2 * bar.staff - tonic) % 7])


def scatter_odd_heads(page: Page) -> None:
    """Spoken and dead notes, harmonics and ghost notes."""
    punches, rng, habit = Punches(page), page.rng, page.rng.random()
    odd = rng.choice((_S.CROSS, _S.CROSS, _S.CROSS, _S.DIAMOND, _S.DIAMOND, _S.DIAMOND, _S.TRIANGLE))
    are_open = odd is _S.DIAMOND and rng.random() < 0.7  # as harmonics are, also under beams
    for bar in page.bars(StaffKind.PITCHED):
        chance = rng.choice((0, 0.1, 0.7))
        for chord in bar.chords:
            if rng.random() < chance:
                is_stopped_harmonic = odd is _S.DIAMOND and rng.random() < 0.6  # its lower head stays an oval
                for head in chord.heads[:1] if is_stopped_harmonic else chord.heads:
                    punches.strike(head, chord, odd, are_open)
            elif rng.random() < 0.05:
                for head in chord.heads:
                    bracket(page, head.box, Random(habit))


def write_letters_in_heads(page: Page) -> None:
    """As beginners' books do: white letters in the black heads, and black ones in the open heads."""
    rng, font = page.rng, page.font("sans", "sans", "bold")
    height = rng.uniform(1.0, 1.3)
    width, letter_height, rim = height * rng.uniform(1, 1.25), height * rng.uniform(0.55, 0.72), rng.uniform(0.07, 0.13)
    clears_line = rng.random() < 0.7
    for bar in page.bars(StaffKind.PITCHED):
        for chord in bar.chords:
            for head in chord.heads:
                if (kind := kind_of(head)) is None or kind.shape is not _S.NORMAL or head.size < 0.9:
                    continue
                old, black = head.box, kind.flags == QUARTER
                side = 0 if chord.stem is None else 1 if chord.stem.box.x < old.x else -1
                box = Box.centred(old.x + side * (width - old.width) / 2, old.y, width, height)
                inside = ellipse(Box.centred(box.x, box.y, width - 2.6 * rim, height - 2 * rim))
                head.outline = [ellipse(box)] if black else [ellipse(box), inside]
                if not black and clears_line:
                    page.shapes.append(Shape("paper", [inside], tone=255))
                for letter in centred(write("BCDEFGA"[bar.step_of(head) % 7], font, letter_height), box.x, box.y):
                    letter.tone = 255 * black
                    page.shapes.append(letter)


def vary_breves(page: Page) -> None:
    """An oval between one or two strokes on each side, or the old square. Some whole notes become breves too."""
    rng = page.rng
    strokes, square = rng.choice((1, 2)), rng.random() < 0.3
    height, weight, pitch = rng.uniform(1.0, 1.8), rng.uniform(0.1, 0.22), rng.uniform(0.25, 0.36)
    oval = page.typeface.sign("noteheadWhole")
    breves = [s for s in page.shapes if s.role == "notehead" and LABELS.get(s.code) == "noteheadDoubleWhole"]
    for head in breves + [head for head in _lone_whole_notes(page) if rng.random() < 0.6]:
        x, y = head.box.x, head.box.y
        body = [Box.centred(0, 0, 1.6, 1.1).corners, Box.centred(0, 0, 1.5, 0.5).corners] if square else oval
        head.outline, head.code = moved(body, x, y), 0
        reaches = [way * (head.box.width / 2 + i * pitch) for way in (-1, 1) for i in range(1 if square else strokes)]
        sides = [line("side", [(x + reach, y - height / 2), (x + reach, y + height / 2)], weight) for reach in reaches]
        page.shapes += [*sides, marker("noteheadDoubleWhole", box_of([head, *sides]))]


def _lone_whole_notes(page: Page) -> list[Shape]:
    """Those with room at their sides."""
    plain_bars = (bar for bar in page.bars(StaffKind.PITCHED) if not bar.with_role("accid", "dots"))
    heads = (chord.heads[0] for bar in plain_bars for chord in bar.chords if len(chord.heads) == 1)
    return [head for head in heads if LABELS.get(head.code) == "noteheadWhole"]


def remove_stems(page: Page) -> None:
    for bar in page.bars(StaffKind.PITCHED):
        page.remove(shape for shape in bar.shapes if "stem" in shape.groups or shape.role in ("beam", "fTrem"))


def colour_heads(page: Page) -> None:
    """A colour for each note of the scale, which the reader sees as a gray."""
    tones = [page.rng.randint(50, 215) for _ in range(7)]
    for bar in page.bars(StaffKind.PITCHED):
        for head in bar.with_role("notehead"):
            head.tone = tones[bar.step_of(head) % 7]
