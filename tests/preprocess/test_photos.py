"""One page of our own, however it was photographed, gives the same notes."""

from random import Random

import cv2
import numpy as np
import pytest

import omrnet
from tests.kinds import Tab, labels, notes_of
from tests.music import TUNE_NOTES, describe, kern, picture, save, spines
from tests.photos import curved, jpeg, lit, photographed, with_bleed_through, with_glare, with_hand

OTHER = "*clefG2 *k[b-] *M3/4 4a 4g 4f = 2.e = 4d 4e 4f = 4g 4a 4b- = 2.cc =="
OTHER_NOTES = "A4/4 G4/4 F4/4 | E4/2. | D4/4 E4/4 F4/4 | G4/4 A4/4 Bb4/4 | C5/2."
BOTH = f"{TUNE_NOTES} | {OTHER_NOTES}"


def stacked(*images):
    width = max(image.shape[1] for image in images)
    return np.vstack([np.pad(i, ((0, 0), (0, width - i.shape[1])), constant_values=255) for i in images])


def page(space=16):
    return stacked(picture(space=space), picture(kern(OTHER), space))


@pytest.fixture
def read(tmp_path):
    return lambda image: omrnet.read(save(tmp_path / "page.png", image))


def broken_lines(image):
    """Gaps in whatever is thin and level."""
    thin = cv2.morphologyEx(255 - image, cv2.MORPH_OPEN, np.ones((5, 1), np.uint8)) < 60
    gaps = cv2.resize(np.random.default_rng(1).random((len(image) // 8, image.shape[1] // 8)), image.shape[::-1]) < 0.27
    return np.where(thin & gaps, 255, image).astype(np.uint8)


def relined(image, change):
    lines = cv2.morphologyEx(255 - image, cv2.MORPH_OPEN, np.ones((1, 200), np.uint8))
    signs = cv2.morphologyEx(255 - image, cv2.MORPH_OPEN, np.ones((5, 1), np.uint8))
    return 255 - np.maximum(np.where(lines > 0, signs, 255 - image), change(lines))


FORMS = {
    "clean": lambda p: p,
    "askew": lambda p: photographed(p, 4)[0],
    "sideways left": np.rot90,
    "sideways right": lambda p: np.rot90(p, -1),
    "upside down": lambda p: p[::-1, ::-1],
    "perspective": lambda p: photographed(p, -8, 1.3, (0.25, 0.3), table=90)[0],
    "a bound book": curved,
    "a shadow": lambda p: lit(p, lambda x, y: 0.9 - 0.55 / (1 + np.exp(-40 * (x + 0.3 * y - 0.6)))),
    "glare": with_glare,
    "yellowed": lambda p: (p[..., None] * np.array([0.55, 0.78, 0.85]) + 25).astype(np.uint8),
    "bleed-through": with_bleed_through,
    "a ghost under the last line": lambda p: stacked(p, 255 - cv2.GaussianBlur(255 - p[:, ::-1], (0, 0), 1) // 4),
    "blur": lambda p: cv2.GaussianBlur(p, (0, 0), 1.6),
    "JPEG blocks": lambda p: jpeg(p, 12),
    "a table and a hand": with_hand,
    "a sliver of the facing page": lambda p: np.hstack([np.roll(p, 60, axis=0)[:, 450:720], p]),
    "white on black": lambda p: 255 - p,
    "thick lines": lambda p: relined(p, lambda lines: cv2.dilate(lines, np.ones((3, 1), np.uint8))),
    "faint lines": lambda p: relined(p, lambda lines: lines // 4),
    "broken lines": broken_lines,
    "blank staves": lambda p: stacked(p, *[np.repeat(picture(kern("*clefG2 1r ="))[:, 215:216], 900, axis=1)] * 2),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_the_same_notes(read, form):
    assert describe(read(np.ascontiguousarray(form(page()))).score) == BOTH


@pytest.mark.parametrize("space", [6, 9, 40, 100])
def test_any_staff_size(read, space):
    assert describe(read(page(space)).score) == BOTH


@pytest.mark.parametrize("seed", range(12))
def test_any_angle_scale_and_perspective_and_boxes_land_on_the_original(read, seed):
    rng, flat = Random(seed), page()
    tilt = rng.uniform(-0.25, 0.25), rng.uniform(-0.25, 0.25)
    photo, matrix = photographed(flat, rng.uniform(0, 360), rng.uniform(0.7, 2), tilt, rng.choice((255, 120)))
    reading = read(photo)
    assert describe(reading.score) == BOTH
    heads = np.array([[(s.image_box.x, s.image_box.y) for s in reading.symbols if s.name == "noteheadBlack"]])
    columns, rows = cv2.perspectiveTransform(heads, np.linalg.inv(matrix))[0].round().astype(int).T
    assert len(rows) > 20
    assert cv2.dilate(flat, np.ones((5, 5)))[rows, columns].max() < 100


@pytest.mark.parametrize("turns", [0, 2])
def test_a_spread_is_read_left_then_right(read, turns):
    left, right = stacked(picture(), picture()), stacked(*[picture(kern(OTHER))] * 2)
    spread = stacked(left.T, right.T).T
    assert describe(read(np.ascontiguousarray(np.rot90(spread, turns))).score) == " | ".join(
        [TUNE_NOTES] * 2 + [OTHER_NOTES] * 2
    )


def test_a_small_staff_above_full_size_ones(read):
    reading = read(stacked(picture(space=11), picture(kern(OTHER)), picture(kern(OTHER))))
    assert describe(reading.score) == f"{BOTH} | {OTHER_NOTES}"


def test_a_cropped_staff_with_no_clef_is_treble_with_a_warning(read):
    image = picture(kern("*clefG2 *M3/4 2.r = 4c 4e 4g = 4a 4f 4d ="))
    reading = read(image[:, image.shape[1] * 42 // 100 :])
    assert describe(reading.score).endswith("C4/4 E4/4 G4/4 | A4/4 F4/4 D4/4")
    assert "page 1: a staff has no clef; treble was assumed" in reading.warnings


@pytest.mark.parametrize(("strings", "angle"), [(4, 0), (5, 0), (6, 183)])
def test_a_picture_of_tablature(read, strings, angle):
    page = Tab("0@4 3@3 2@2 12@1 | 5@4 0@3 3@2 5@1", strings, staff="*clefG2 *M4/4 4d 4b- 4cc# 4eee = 4g 4g 4dd 4aa ==")
    score = read(photographed(page.picture(), angle)[0] if angle else page.picture()).score
    assert labels(score, staff=1) == "0@4/4 3@3/4 2@2/4 12@1/4 | 5@4/4 0@3/4 3@2/4 5@1/4"


def test_a_picture_of_a_one_line_staff(read):
    source = spines("*part2 *part1; *stria1 *; *clefX *clefG2; *M2/4 *M2/4;" + "4eR 4c; 4eR 4d; = =;" * 4)
    score = read(picture(source)).score
    assert {note.label for staff in (0, 1) for note in notes_of(score, staff)} == {"C4", "D4", "snare"}
    assert sum(bool(note.drum) for staff in (0, 1) for note in notes_of(score, staff)) == 8


def test_a_picture_with_no_music(read):
    text = cv2.putText(np.full((900, 1200), 255, np.uint8), "Collected Works", (100, 400), 0, 3, (0,), 6)
    with pytest.raises(omrnet.NoMusicError, match=r"page\.png: no music was found$"):
        read(text)
