"""Each rule of pitch and value, on the true boxes of a few engraved bars."""

from dataclasses import replace

import pytest

from omrnet.arrange import arrange
from omrnet.decode import assemble
from omrnet.evaluation.decoder import true_page
from omrnet.export.musicxml import to_musicxml
from omrnet.layout import lay_out
from omrnet.notation.duration import Meter
from tests.music import TUNE, TUNE_NOTES, decoded, describe, doubts, kern, sheet_of, valid_musicxml

G = "*clefG2 *k[] *M4/4 "

CASES = {
    "a tune": (TUNE, TUNE_NOTES),
    "every value": (G + "1c = 2d 4e 8f 16g 32a 64b 64cc =", "C4/1 | D4/2 E4/4 F4/8 G4/16 A4/32 B4/64 C5/64"),
    "every rest": (G + "1r = 2r 4r 8r 16r 32r 64r 64c =", "R | r/2 r/4 r/8 r/16 r/32 r/64 C4/64"),
    "partial beams": (G + "8.cL 16dJk 16eLK 8.fJ 2g =", "C4/8. D4/16 E4/16 F4/8. G4/2"),
    "two dots, and a dotted rest": (G + "2..g 8a = 4.r 8b 2cc =", "G4/2.. A4/8 | r/4. B4/8 C5/2"),
    "chords with seconds": (
        G + "4c+4d+4g 4dd+4ee+4gg 2f+2g = 1e+1f+1cc =",
        "C4+D4+G4/4 D5+E5+G5/4 F4+G4/2 | E4+F4+C5/1",
    ),
    "ledger lines": (G + "4E 4A 4ccc 4bbb =", "E3/4 A3/4 C6/4 B6/4"),
    "accidentals last to the bar line, on their own line": (
        G + "4f# 4f# 4ff 4g-- = 4f 4a## 4a## 4an =",
        "F#4/4 F#4/4 F5/4 Gbb4/4 | F4/4 A##4/4 A##4/4 A4/4",
    ),
    "a chord's stack of accidentals": (G + "1d-+1f#+1a-+1cc# =", "Db4+F#4+Ab4+C#5/1"),
    "a tie carries an accidental over the bar line, to one note": (
        G + "2c [2f# = 2f#] 2f =",
        "C4/2 F#4~/2 | F#4/2 F4/2",
    ),
    "a slur is no tie": (G + "(4g 4a 4g) 4g =", "G4/4 A4/4 G4/4 G4/4"),
    "grace notes take no time": (G + "8qd 4c 16qqfL 16qqgJ 4a 2g =", "D4/g C4/4 F4/g G4/g A4/4 G4/2"),
    "a first note's sharp is no key": (
        "*clefG2 *k[] 4ff# 4g 4f 4g = 4f 4g 4a 4b =",
        "F#5/4 G4/4 F4/4 G4/4 | F4/4 G4/4 A4/4 B4/4",
    ),
    "key changes and cancellations": (
        "*clefG2 *k[f#c#] *M2/4 4f# 4cc# =|| *k[b-e-] 4f 4b- =|| *kcancel *k[] 4e 4b =",
        "F#4/4 C#5/4 | F4/4 Bb4/4 | E4/4 B4/4",
    ),
    "a clef change inside a bar": ("*clefF4 *k[f#] *M4/4 4F# 4G *clefG2 4f# 4g = 1a =", "F#3/4 G3/4 F#4/4 G4/4 | A4/1"),
    "an octave line": (G + "4cc *8va 4ccc 4ddd 4eee = 2fff *X8va 2ff =", "C5/4 C6/4 D6/4 E6/4 | F6/2 F5/2"),
    "an octave line below": ("*clefF4 *M4/4 *8ba 4CC 4DD 4EE *X8ba 4C =", "C2/4 D2/4 E2/4 C3/4"),
}


@pytest.mark.parametrize(("source", "expected"), CASES.values(), ids=CASES)
def test_notes(source, expected):
    score = decoded(kern(source))
    assert describe(score) == expected
    assert doubts(score) == {}


@pytest.mark.parametrize("clef", ["C1", "C2", "C3", "C4", "C5", "F3", "F4", "F5", "G1", "G2", "Gv2", "G^2", "Fv4"])
def test_every_clef_reads_middle_c(clef):
    assert describe(decoded(kern(f"*clef{clef} *k[b-e-] *M3/4 4c 4B- 4e- ="))) == "C4/4 Bb3/4 Eb4/4"


@pytest.mark.parametrize("fifths", range(-7, 8))
def test_every_key(fifths):
    signs = (
        ["f#", "c#", "g#", "d#", "a#", "e#", "b#"][:fifths]
        if fifths > 0
        else ["b-", "e-", "a-", "d-", "g-", "c-", "f-"][:-fifths]
    )
    score = decoded(kern(f"*clefF4 *k[{''.join(signs)}] *M4/4 1r = 1r ="))
    assert [measure.key for measure in score.parts[0].measures] == [fifths] * 2


def test_beam_groups_and_stems_are_as_printed():
    events = decoded(kern(G + "8cL 8dJ 8e 8ddL 8ee 8ffJ 4g =")).parts[0].measures[0].events
    beams = [event.beam for event in events]
    assert beams[0] == beams[1] != beams[3] == beams[4] == beams[5]
    assert beams[2] is beams[6] is None
    assert [event.stem for event in events] == ["up"] * 3 + ["down"] * 3 + ["up"]


def _without(source, unseen):
    page, symbols = true_page(sheet_of(kern(source)))
    return describe(assemble(lay_out(page, [symbol for symbol in symbols if symbol.name != unseen]).systems)[0])


def test_two_dots_that_the_detector_missed_are_seen_in_the_ink():
    assert _without("*clefG2 2..a = 4a =", "augmentationDot") == "A4/2.. | A4/4"


def test_a_flat_cancels_a_sharp_in_early_print_only():
    notes = "*k[] *M2/4 4c# 4c- = 4B- 4d ="
    assert describe(decoded(kern(f"*clefC4 {notes}"))) == "C#4/4 C4/4 | Bb3/4 D4/4"
    assert describe(decoded(kern(f"*clefC3 {notes}"))).startswith("C#4/4 Cb4/4")
    assert describe(decoded(kern(f"*clefC4 {notes} 4B- 4Bn ="))).startswith("C#4/4 Cb4/4")
    assert describe(decoded(kern(f"*clefG2 {notes}"))).startswith("C#4/4 Cb4/4")


def test_a_half_flat_lasts_through_its_bar_and_through_a_transposition():
    page, symbols = true_page(sheet_of(kern("*clefG2 *M3/4 4b- 4b- 4a = 2.b ==")))
    halved = [replace(s, name="accidentalQuarterToneFlatStein") if s.name == "accidentalFlat" else s for s in symbols]
    score = assemble(lay_out(page, halved).systems)[0]
    assert describe(score) == "Bd4/4 Bd4/4 A4/4 | B4/2."
    root = valid_musicxml(score)
    assert (root.xpath("//alter/text()"), root.xpath("//accidental/text()")) == (["-0.5"] * 2, ["quarter-flat"])
    assert describe(raised := arrange(score, "M2")) == "C+5/4 C+5/4 B4/4 | C#5/2."
    assert valid_musicxml(raised).xpath("//accidental/text()") == ["quarter-sharp"]


def test_an_additive_meter_has_its_whole_length():
    score = decoded(kern("*clefG2 *M7/8 4.a 4b 4cc = 4.a 4b 4cc =="))
    source = to_musicxml(score).decode().replace("<beats>7<", "<beats>3+2+2<")
    assert decoded(source).bars[0].meter == Meter(7, 8, groups=(3, 2, 2))
    assert valid_musicxml(decoded(source)).xpath("//beats/text()") == ["3+2+2"]


def test_slurs_and_marks_keep_their_sides():
    root = valid_musicxml(decoded(kern("*clefG2 *M2/4 (4e' 4f) = (4ee' 4ff) ==")))
    assert root.xpath("//slur/@placement") == root.xpath("//staccato/@placement") == ["below", "above"]
