"""What stands over a system: metronome marks and rehearsal marks."""

from __future__ import annotations

from omrnet.notation.geometry import Box, Spaces
from omrnet.synthesis.engrave.idioms.page import Page, StaffBar
from omrnet.synthesis.engrave.outlines import bounds, moved
from omrnet.synthesis.engrave.room import Room
from omrnet.synthesis.engrave.shapes import Shape, box_of, ellipse, marker, shifted
from omrnet.synthesis.engrave.text import write

_BEATS = (*["metNoteQuarterUp"] * 4, *["metNoteHalfUp", "metNote8thUp"] * 2, "metNote16thUp", "metNoteWhole")
_TEMPOS = ("", "", "Allegro", "Andante.", "Lento", "Presto", "Tempo I", "M.M.", "Poco più mosso", "Swing")


def _top_bars(page: Page, chance: float) -> list[StaffBar]:
    return [bar for bar in page.bars() if bar.staff == 0 and page.rng.random() < chance]


def framed(shapes: list[Shape], is_round: bool, margin: Spaces, weight: Spaces) -> list[Shape]:
    box = box_of(shapes)
    around = Box.centred(box.x, box.y, box.width + 2 * margin, box.height + 2 * margin)
    side = max(around.width, around.height)
    points = ellipse(around.at_least(side, 0.85 * side)) if is_round else around.corners[[0, 1, 2, 3, 0]]
    frame = Shape("frame", [points], filled=False, stroke=weight)
    return [*shapes, frame, marker("rehearsalFrame", frame.box)]


def add_rehearsal_marks(page: Page) -> None:
    """A framed number is labelled as a bar number is, since only the count of the bars tells the two apart."""
    rng, room = page.rng, Room(page.shapes)
    font, height = page.font("bold", "bold", "regular", "sans"), rng.uniform(1.4, 2.8)
    is_round, margin, weight = rng.random() < 0.3, rng.uniform(0.25, 0.7), rng.uniform(0.08, 0.25)
    for bar in _top_bars(page, 0.35):
        letter = rng.choice("ABCDEFGHIJKLMNOPQRS")
        text = rng.choice((letter, letter, str(rng.randint(1, 120)), rng.choice((2 * letter, "Intro", "Verse"))))
        mark = framed(write(text, font, height, "mNum"), is_round and len(text) < 3, margin, weight)
        box = box_of(mark)
        page.place(shifted(mark, bar.box.left + rng.uniform(-1, 2) - box.x, bar.box.top - 1 - box.bottom), room, -1)


def add_metronome_marks(page: Page) -> None:
    rng, room = page.rng, Room(page.shapes)
    font, height, size = page.font("bold", "regular", "regular", "italic"), rng.uniform(1.1, 1.8), rng.uniform(0.6, 1)

    def beat() -> list[Shape]:
        name = rng.choice(_BEATS)
        outline = moved(page.typeface.sign(name), 0, 0, size)
        note = Shape("beat", moved(outline, 0, rng.uniform(0, 0.3) - bounds(outline).bottom), label=name)
        if rng.random() > 0.35:
            return [note]
        dot = Box.centred(note.box.right + rng.uniform(0.3, 0.6), note.box.bottom - size / 2, 0.42 * size, 0.42 * size)
        return [note, Shape("beat", [ellipse(dot)], label="metAugmentationDot")]

    for bar in _top_bars(page, 0.3):
        rate, is_bracketed = rng.randint(40, 208), rng.random() < 0.4
        count = rng.choice((*[str(rate)] * 4, f"c. {rate}", f"{rate}-{rate + 12}"))
        runs = [write(rng.choice(_TEMPOS) + (" (" if is_bracketed else ""), font, height), beat()]
        runs += [write("=", font, height), beat() if rng.random() < 0.1 else write(count, font, height)]
        shapes: list[Shape] = []
        x = bar.box.left + rng.uniform(0, 4)
        for run in filter(None, [*runs, write(")" if is_bracketed else "", font, height)]):
            shapes += shifted(run, x - box_of(run).left, bar.box.top - 1.5)
            x = box_of(run).right + rng.uniform(0.2, 0.8)
        page.place(shapes, room, -1, reach=6)
