"""Time signatures that the bars belie."""

from tests.music import describe, kern
from tests.signs import Page, all_changed

TUNE = kern("*clefG2 *M2/4 " + "4g 4a = " * 7 + "2g ==")
TUNE_NOTES = "G4/4 A4/4 | " * 7 + "G4/2"


def test_a_blurred_time_signature_yields_to_the_bars():
    page = Page(kern("*clefG2 *M4/4 " + "4g 4a 4b 4g = " * 6 + "1g =="))
    upper = min(page.named("timeSig"), key=lambda digit: digit.box.y)
    score = all_changed(page, [upper], name="timeSig3", confidence=0.85).score()
    assert str(score.bars[0].meter) == "4/4" and "(" not in describe(score)
