"""Stems that are seen too short, missed, or set oddly on their heads."""

from dataclasses import replace

import pytest

from tests.music import describe, doubts, kern
from tests.signs import Page, all_changed, changed, spoilt

G = "*clefG2 *k[] *M4/4 "


def test_a_tall_slash_holds_its_stem_at_its_corner():
    page = Page(kern("*clefG2 *M2/4 4.b 8b = 2g =="))
    for head, stem in zip(page.named("noteheadBlack"), page.named("stem"), strict=False):
        all_changed(page, [head], name="noteheadSlashHorizontalEnds", box=head.box.at_least(0, 2.2))
        all_changed(page, [stem], box=replace(stem.box, top=head.box.y + 1.1))
    score = page.score()
    assert describe(score) == "B4/4. B4/8 | G4/2" and not doubts(score)


@pytest.mark.parametrize("shift", [-0.58, -1.1])
def test_a_stem_may_stand_on_the_middle_or_the_wrong_side_of_its_heads(shift):
    def moved(symbol, _):
        return [replace(symbol, box=symbol.box.shifted(shift, 0)) if symbol.name.startswith("stem") else symbol]

    assert describe(spoilt(G + "8e 8f 4e+4g 2a =", moved)) == "E4/8 F4/8 E4+G4/4 A4/2"


@pytest.mark.parametrize(
    ("chord", "end", "read"), [("8G+8a", "bottom", "G3+A4/8"), ("8cc+8ddd", "top", "C5+D6/8")], ids=["up", "down"]
)
def test_a_stem_that_was_seen_too_short_is_followed_to_its_last_head(chord, end, read):
    page = Page(kern(f"{G}{chord} 8r 4r 2r ="))
    [stem] = page.named("stem")
    short = replace(stem.box, **{end: getattr(stem.box, end) + (-2.5 if end == "bottom" else 2.5)})
    assert describe(changed(page, stem, box=short).score()) == f"{read} r/8 r/4 r/2"


def test_a_whole_note_s_head_on_a_stem_is_a_half_note():
    def widened(symbol, _):
        return [replace(symbol, name="noteheadWhole") if symbol.name == "noteheadHalf" else symbol]

    assert describe(spoilt("*clefG2 *M4/4 2g 2cc = 1a ==", widened)) == "G4/2 C5/2 | A4/1"


def test_open_diamonds_under_a_beam_take_its_value():
    def harmonic(symbol, _):
        return [replace(symbol, name="noteheadDiamondHalf") if symbol.name == "noteheadBlack" else symbol]

    assert describe(spoilt("*clefG2 *M1/4 16gL 16a 16b 16aJ ==", harmonic)) == "G4/16 A4/16 B4/16 A4/16"


@pytest.mark.parametrize(("confidence", "values"), [(1.0, {"G3": "quarter"}), (0.8, {})])
def test_a_violins_chord_is_held_only_at_its_top(confidence, values):
    page = Page(kern(G + "2r 2G+2e+2cc = 1cc =="))
    lowest = max(page.named("noteheadHalf"), key=lambda head: head.y)
    events = changed(page, lowest, name="noteheadBlack", confidence=confidence).score().parts[0].measures[0].events
    read = {str(note.pitch): (event.onset, event.value.name) for event in events for note in event.notes}
    assert read == {pitch: (2, values.get(pitch, "half")) for pitch in ("G3", "E4", "C5")}
