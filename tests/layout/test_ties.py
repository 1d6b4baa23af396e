"""Which curves are ties."""

from omrnet.notation.geometry import Box
from omrnet.preprocess.page import crop
from tests.music import describe, kern
from tests.signs import Page, spoilt

G = "*clefG2 *k[] *M4/4 "


def test_a_slur_over_a_rest_is_no_tie():
    assert describe(spoilt(G + "4e (4g 4r 4g) =", lambda symbol, _: [symbol])) == "E4/4 G4/4 r/4 G4/4"


def test_a_chord_is_tied_whole_if_one_side_shows_an_end_for_each_note():
    page = Page(kern(G + "2r [2e-+[2g-+[2b- = 1e-]+1g-]+1b-] ="))
    starts = [end for end in page.named("curve") if end.name.endswith("Start")]
    lost = min(starts, key=lambda start: start.box.y)
    crop(page.flat.ink, Box(lost.box.x, lost.box.y - 2, lost.box.x + 2, lost.box.y + 0.3))[:] = 0
    [held] = page.remove(lost).score().parts[0].measures[1].events
    assert [(note.pitch.alter, note.tie_stop) for note in held.notes] == [(-1, True)] * 3
