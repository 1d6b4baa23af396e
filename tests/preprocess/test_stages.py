import cv2
import numpy as np
import pytest

from omrnet.notation.geometry import Box
from omrnet.preprocess.binarize import binarize, dark_on_light, is_evenly_lit
from omrnet.preprocess.metrics import measure_staves
from omrnet.preprocess.page import crop
from omrnet.preprocess.pipeline import preprocess
from omrnet.preprocess.staff_removal import remove_staff_lines
from tests.photos import lit, photographed


def ruled(*staves, space=20, thickness=3):
    """A page with a staff at each (top, left, right)."""
    page = np.full((900, 1400), 255, np.uint8)
    for top, left, right in staves:
        for line in range(5):
            page[top + line * space : top + line * space + thickness, left:right] = 0
        for x in (left + 3 * space, left + 6 * space):
            page[top : top + 4 * space, x : x + max(thickness, space // 5)] = 0
    return page


PAGE = ruled((100, 100, 1300), (350, 100, 1300), (600, 100, 420))


@pytest.mark.parametrize(("space", "thickness"), [(6, 1), (20, 3), (41, 9)])
def test_run_lengths_give_the_space_and_the_thickness(space, thickness):
    metrics = measure_staves(binarize(ruled((100, 100, 1300), space=space, thickness=thickness)))
    assert (metrics.space, metrics.thickness, metrics.angle) == pytest.approx((space, thickness, 0), abs=0.01)


@pytest.mark.parametrize("angle", [-40, -3, 0.7, 12, 60, 90])
def test_the_angle_is_measured(angle):
    metrics = measure_staves(binarize(photographed(PAGE, angle)[0]))
    assert (np.degrees(metrics.angle) + angle + 90) % 180 - 90 == pytest.approx(0, abs=0.6)
    assert metrics.space == pytest.approx(20, rel=0.03)


def test_a_shadow_calls_for_a_local_threshold_and_is_not_ink():
    shaded = lit(PAGE, lambda x, y: 1 - 0.7 * x)
    assert is_evenly_lit(PAGE)
    assert not is_evenly_lit(shaded)
    assert ((binarize(shaded) > 0) == (PAGE == 0)).mean() > 0.97


def test_white_on_black_is_turned_round():
    assert np.array_equal(dark_on_light(255 - PAGE), PAGE)
    assert np.array_equal(dark_on_light(PAGE), PAGE)


def test_every_staff_is_found_with_its_ends_a_short_last_one_too():
    [leaf] = preprocess(PAGE).leaves
    ends = [leaf.to_image(np.array([(s.left, s.middle), (s.right, s.middle)])).ravel() for s in leaf.staves]
    expected = [(100, 141.5, 1300, 141.5), (100, 391.5, 1300, 391.5), (100, 641.5, 420, 641.5)]
    assert np.array(ends) == pytest.approx(np.array(expected), abs=4)


def test_a_row_of_ledger_lines_does_not_pull_the_staff_down():
    page = ruled((300, 100, 1300))
    page[296:306, 150:1150] = 0  # a beam hides the top line
    for x in range(150, 1150, 44):
        page[400:403, x : x + 34] = page[420:423, x : x + 34] = 0
    [leaf] = preprocess(page).leaves
    assert [round(leaf.to_image(np.array([(s.left, s.middle)]))[0, 1] / 10) for s in leaf.staves] == [34]


def test_long_slurs_between_two_staves_are_no_staff():
    page = ruled((100, 100, 1300), (300, 100, 1300))
    page[220:223, 400:1100] = page[260:263, 400:1100] = 0
    for x in range(420, 1100, 90):
        page[200:300, x : x + 4] = 0
    [leaf] = preprocess(page).leaves
    assert len(leaf.staves) == 2


def test_staff_lines_go_and_what_crosses_them_stays():
    page = cv2.ellipse(ruled((100, 100, 1300)), (600, 141), (13, 10), 0, 0, 360, (0,), -1)
    [leaf] = preprocess(page).leaves
    bare, staff = remove_staff_lines(leaf), leaf.staves[0]
    assert crop(bare, Box.centred(staff.left + 25, staff.middle, 0.7, 0.6)).all()
    assert not crop(bare, Box(staff.left + 7, staff.top - 1, staff.left + 23, staff.bottom + 1)).any()


@pytest.mark.parametrize(
    "image",
    [
        np.full((1, 1), 255, np.uint8),
        np.zeros((3, 900), np.uint8),
        np.full((800, 600), 255, np.uint8),
        np.random.default_rng(0).integers(0, 256, (800, 600), np.uint8),
        np.tile(np.repeat(np.uint8([0, 255, 255, 255]), 3), 60)[:, None].repeat(600, axis=1),
    ],
    ids=["a dot", "a sliver", "blank", "noise", "ruled paper"],
)
def test_no_staves_where_there_are_none(image):
    assert preprocess(image).leaves == ()


@pytest.mark.parametrize("gray", [0, 150, 200])
def test_a_ledger_line_as_faint_as_the_staff_counts_as_ink(gray):
    page = ruled((100, 100, 1300))
    page[200:203, 600:640] = 0
    page = np.maximum(page, gray)
    page[120:140, 300:700:40] = 0  # black notes keep the page's contrast from being stretched
    [leaf] = preprocess(cv2.erode(page, np.ones((1, 20), np.uint8))).leaves
    assert crop(leaf.ink, Box.centred(leaf.staves[0].left + 26.5, leaf.staves[0].bottom + 1, 1, 0.3)).any()
