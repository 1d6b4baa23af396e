"""Lines between two notes that the detector missed, wholly or in part."""

import cv2
import numpy as np

from omrnet.notation.geometry import Box
from omrnet.preprocess.page import FINE
from tests.music import kern
from tests.signs import Page


def test_the_ink_leads_from_one_end_of_a_glissando_to_the_other():
    page = Page(kern("*clefG2 *M4/4 1d = 1gg = 1a =="))
    first, last = (head.box for head in page.named("notehead")[:2])
    ends = np.array([(first.x, first.y), (last.x, last.y)]) * FINE
    cv2.line(page.flat.ink, *ends.astype(int).tolist(), 255, FINE // 3)
    chords = page.add("glissandoEnd", last.left - 0.4, last.y + 0.4).systems()[0].lines[0].chords
    assert [[span.starts for span in chord.spans] for chord in chords] == [[True], [False], []]


def test_strokes_between_whole_notes_are_counted_in_the_ink():
    page = Page(kern("*clefG2 *M4/2 1a 1cc = 1a 1cc =="))
    first, second = (head.box for head in page.named("notehead")[:2])
    for rise in (-1, 0, 1):
        page.draw(Box(first.right + 0.3, second.y + rise - 0.22, second.left - 0.3, second.y + rise + 0.22))
    chords = page.systems()[0].lines[0].chords
    assert [(chord.alternates, chord.tremolo) for chord in chords] == [(True, 3)] * 2 + [(False, 0)] * 2
