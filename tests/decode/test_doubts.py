"""What is flagged, and which symbol it points at."""

from omrnet.decode import assemble
from omrnet.layout import lay_out
from omrnet.notation.calibration import Cause
from omrnet.notation.symbol import Guess
from omrnet.preprocess.page import crop
from omrnet.recognize.bundle import Bundle
from tests.music import describe, doubts, kern, spines, valid_musicxml
from tests.signs import Page, changed

MELODY = "*clefG2 *M2/4 4g 4a = 4b- 4cc = 4g+4dd 4a = 2g =="


def test_a_clear_page_is_sure_and_quiet():
    score = Page(kern(MELODY)).score()
    assert not doubts(score)
    assert min(check.confidence for index in range(4) for check in score.checks(index)) > 0.97


def test_an_accidental_that_the_detector_missed_is_unread_ink():
    page = Page(kern(MELODY))
    assert doubts(page.remove(*page.named("accidentalFlat")).score()) == {2: ["some ink was not read"]}


def test_a_head_missed_in_a_chord_is_unread_ink_though_the_bar_adds_up():
    page = Page(kern("*clefG2 *M2/4 4g 4a = 4c+4g 4a = 2g =="))
    upper = min(page.named("notehead")[2:4], key=lambda symbol: symbol.box.y)
    assert doubts(page.remove(upper).score()) == {2: ["some ink was not read"]}


def test_a_doubt_points_at_its_own_symbol():
    page = Page(kern(MELODY))
    [flat] = page.named("accidentalFlat")
    place = page.symbols.index(flat)
    score = changed(page, flat, confidence=0.5, runners_up=(Guess("accidentalNatural", 0.45),)).score()
    assert doubts(score) == {2: ["an unclear accidental"]}
    assert score.checks(1)[0].symbols == (place,)


def test_a_stem_that_is_a_little_unsure_is_no_doubt_where_the_bar_adds_up():
    page = Page(kern(MELODY))
    assert not doubts(changed(page, page.named("stem")[0], confidence=0.8).score())


def test_an_assumed_clef_is_flagged_where_it_starts():
    page = Page(kern(MELODY))
    assert "no clef was found, so one was assumed" in doubts(page.remove(*page.named("gClef")).score())[1]


def test_a_page_beyond_the_reader_gets_one_warning():
    page = Page(kern("*clefG2 *M2/4 " + "8gL 8a 8b 8ccJ = " * 6))
    assert not assemble(page.systems())[1]
    for head in page.named("notehead"):
        changed(page, head, confidence=0.3)
    page.remove(*page.named("notehead")[::3])
    assert sum("beyond the reader" in warning for warning in assemble(page.systems())[1]) == 1


def test_staves_in_different_meters_share_their_bars():
    page = Page(spines("*clefF4 *clefG2; *M6/8 *M6/8;" + "4.C 8gL; . 8a; . 8bJ; 4.D 4.cc; = =;" * 2))
    for dot in page.named("augmentationDot")[2:]:  # those of the lower staff
        page.remove(dot).fade(dot.box)
        crop(page.flat.ink, dot.box)[:] = 0
    for digit, name in zip(sorted(page.named("timeSig")[2:], key=lambda s: s.box.y), "24", strict=True):
        changed(page, digit, name=f"timeSig{name}")
    score, warnings = assemble(lay_out(page.flat, page.symbols).systems)
    assert describe(score, part=-1, staff=score.parts[-1].staves - 1) == " | ".join(["C3/4(2:3) D3/4(2:3)"] * 2)
    assert warnings == ["page 1: the staves in 2/4 were written as tuplets of 6/8"]
    assert not doubts(score)
    valid_musicxml(score)


def test_every_cause_has_a_hazard():
    assert all(Bundle.open().cards["detector"].calibration.hazards[cause] > 0 for cause in Cause)


def test_a_rhythm_that_recurs_on_its_page_is_in_less_doubt():
    def confidence(other_bar):
        page = Page(kern(f"*clefG2 *M2/4 8.gL 16aJ 4b = {other_bar} = 2g =="))
        return changed(page, page.named("augmentationDot")[0], confidence=0.45).score().checks(0)[0].confidence

    assert confidence("8.aL 16bJ 4cc") > confidence("4a 8bL 8ccJ") + 0.02


def test_a_tuplet_with_no_number_is_no_surprise_on_a_page_full_of_them():
    def confidence(other_bars):
        page = Page(kern(f"*clefG2 *M2/4 12gL 12a 12bJ 4cc = {other_bars} = 2g =="))
        return page.remove(*page.named("tuplet")[:1]).score().checks(0)[0].confidence

    assert confidence("4g 12gL 12a 12bJ = 4r 12gL 12a 12bJ") > confidence("4g 4a = 4r 4g") + 0.1
