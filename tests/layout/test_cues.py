"""Another player's small notes."""

from omrnet.export.sound.performance import perform
from omrnet.notation.geometry import Box
from tests.music import describe, doubts, kern, valid_musicxml
from tests.signs import Page, all_changed


def shrunk(page, heads):
    for head in heads:
        box = Box(head.box.left, head.box.top + 0.15, head.box.left + 0.9, head.box.bottom - 0.15)
        all_changed(page, [head], name="noteheadBlackSmall", box=box)
    return page


def test_cues_over_a_rest_are_kept_and_take_no_time():
    page = Page(kern("*clefG2 *M2/4 4g 4a = 8ff#L 8eeJ 4dd = 4ffn 4a =="))
    cues = page.named("noteheadBlack")[2:5]
    shrunk(page, cues).add("restWhole", cues[1].box.x + 1, cues[1].box.y + 4, 1.2, 0.6)
    score = page.score()
    assert describe(score) == "G4/4 A4/4 | R & F#5/8 E5/8 D5/4 | F5/4 A4/4" and not doubts(score)
    assert valid_musicxml(score).xpath("//note[cue]/pitch/step/text()") == ["F", "E", "D"]
    assert [(sound.key, sound.start) for sound in perform(score).parts[0]] == [(67, 0), (69, 1), (77, 4), (69, 5)]


def test_cues_begin_with_the_rest_that_they_stand_over():
    page = Page(kern("*clefG2 *M3/4 4g 8ffL 8eeJ 4a = 2.g =="))
    cues = page.named("noteheadBlack")[1:3]
    shrunk(page, cues).add("restQuarter", cues[0].box.x, cues[0].box.y + 5, 1, 3)
    assert describe(page.score()) == "G4/4 r/4 A4/4 & @1 F5/8 E5/8 | G4/2."


def test_grace_notes_are_no_cues():
    assert describe(Page(kern("*clefG2 *M2/4 4r 16bqqL 16aqqJ 4g = 2g ==")).score()) == "r/4 B4/g A4/g G4/4 | G4/2"
