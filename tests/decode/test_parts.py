"""Following the parts through systems that hide staves or add them, and what is printed beside the piece."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from omrnet.decode import assemble
from omrnet.decode.build.names import part_names
from omrnet.decode.parts.ensemble import find_ensemble
from omrnet.decode.parts.staff_names import Likeness, likeness
from omrnet.evaluation.decoder import true_page
from omrnet.layout import lay_out
from omrnet.layout.systems.ossias import set_aside
from omrnet.notation.geometry import Box
from omrnet.notation.layout import Chord, System, SystemStaff
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import Word
from omrnet.preprocess.page import FINE, FlatPage
from tests.music import kern, sheet_of

ORCHESTRA = {
    "Piccolo": "Picc.",
    "Flutes": "FI.",
    "Oboes": "Ob.",
    "English Horn": "E. H.",
    "Clarinets in Bb": "Cl.",
    "Bass Clarinet": "B. Cl.",
    "Trumpet": "Tpt.",
    "Violin I": "Vln. I",
    "Violin II": "VIn. II",
}


def sign(name, x, y):
    return Symbol(name, Box.centred(x, y, 1, 1))


def system(*staves, braces=(), brackets=()):
    """A staff is a name, or a tuple of its name and the signs that open it."""
    lines, names = [], []
    for row, staff in enumerate(staves):
        name, *signs = (staff, "gClef") if isinstance(staff, str) else staff
        y = 10.0 * row
        lines.append(SystemStaff(Staff(10, 100, y), [], [sign(each, 12 + i, y) for i, each in enumerate(signs)]))
        names += [Word(word, Box.centred(5, y, 3, 1)) for word in name.split()]
    return System(1, lines, [], list(braces), list(brackets), names=names)


@pytest.mark.parametrize("seed", range(8))
def test_short_names_find_their_parts_whichever_staves_are_hidden(seed):
    rng, short = Random(seed), list(ORCHESTRA.values())
    shown = [tuple(sorted(rng.sample(range(len(short)), rng.randint(1, 7)))) for _ in range(5)]
    ensemble = find_ensemble([system(*ORCHESTRA), *(system(*(short[row] for row in rows)) for rows in shown)])
    assert list(ensemble.rows[1:]) == shown
    assert not ensemble.guessed


def test_a_part_enters_later_though_no_system_shows_all():
    systems = [system("Oboe", "Violin", "Viola"), system("Flute", "Vln.", "Vla."), system("Fl.", "Ob.")]
    ensemble = find_ensemble(systems)
    assert ensemble.rows == ((1, 2, 3), (0, 2, 3), (0, 1))
    assert part_names(systems, ensemble) == {0: "Flute", 1: "Oboe", 2: "Violin", 3: "Viola"}


def test_a_divisi_is_named_after_the_part_that_it_divides():
    systems = [system("Soprano", "Alto", "Tenor"), system("S.", "A.", "A.", "T."), system("S.", "A.", "T.")]
    ensemble = find_ensemble(systems)
    assert ensemble.rows == ((0, 1, 3), (0, 1, 2, 3), (0, 1, 3))
    assert [name for _, name in sorted(part_names(systems, ensemble).items())] == ["Soprano", "Alto", "Alto", "Tenor"]


def test_with_no_names_the_key_and_the_bracket_tell():
    plain, sharp = ("", "gClef"), ("", "gClef", "accidentalSharp", "accidentalSharp")
    assert find_ensemble([system(plain, sharp, plain), system(sharp)]).rows[1] == (1,)
    full = system("", "", "", brackets=[range(1, 3)])
    assert find_ensemble([full, system("", "", brackets=[range(2)])]).rows[1] == (1, 2)


def test_a_staff_that_fits_two_parts_alike_is_a_guess():
    bass = ("", "fClef")
    ensemble = find_ensemble([system("", "", bass), system("", bass)])
    assert (ensemble.rows[1], ensemble.guessed) == ((0, 2), {(1, 0)})


def test_a_misread_name_and_a_second_instrument_open_no_part():
    assert len(find_ensemble([system("Flute", "Oboe"), system("Xq.", "Ob.")]).tracks) == 2
    assert len(find_ensemble([system("Flute"), system("Piccolo")]).tracks) == 1


def test_a_brace_makes_one_part_of_a_harp_but_not_of_horns():
    ensemble = find_ensemble([system("Horn 1", "Horn 2", "Harp", "Harp", braces=[range(2), range(2, 4)])])
    assert [track.part for track in ensemble.tracks] == [0, 1, 2, 2]


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("El. B.", "Electric Bass", Likeness.SAME),
        ("Vc.", "Cello", Likeness.SAME),
        ("Tenor", "Soprano", Likeness.OTHER_INSTRUMENT),
        ("Vla.", "Violin", Likeness.OTHER_INSTRUMENT),
        ("Hn. 3 4", "Horns 1 2", Likeness.OTHER_NUMBER),
        ("Pap.", "Tamino", Likeness.UNRELATED),
    ],
)
def test_likeness_of_names(first, second, expected):
    assert likeness(first, second) is expected


def line(left, right, middle, size=1.0, clef=True):
    staff = Staff(left, right, middle, size)
    signs = [sign("barlineSingle", x, middle) for x in (40, 70, 100) if left < x <= right]
    return SystemStaff(
        staff,
        [Chord(staff, left + 8, rest=sign("restHalf", left + 8, middle))],
        [sign("gClef", left + 1, middle)] * clef + signs,
    )


@pytest.mark.parametrize(
    ("other", "is_aside"),
    [
        (line(40, 70, 12, 0.7), True),
        (line(38, 70, 12, clef=False), True),
        (line(10, 100, 60, 0.7), True),
        (line(10, 100, 12, 0.7), False),
        (line(40, 100, 50), False),
        (line(10, 40, 50, clef=False), False),
    ],
    ids=["ossia", "full-size ossia", "footnote", "soloist", "coda", "short last line"],
)
def test_what_is_set_aside(other, is_aside):
    lines = sorted([line(10, 100, 20), line(10, 100, 35), other], key=lambda each: each.staff.middle)
    assert set_aside(lines)[1] == [other] * is_aside


def stacked(upper, lower, frame=False):
    """Two pages of one staff each, as one page."""
    (first, symbols), (second, more) = true_page(sheet_of(kern(upper))), true_page(sheet_of(kern(lower)))
    height, width = first.ink.shape[0] / FINE, max(first.ink.shape[1], second.ink.shape[1])
    gray = np.vstack(
        [np.pad(255 - p.ink, ((0, 0), (0, width - p.ink.shape[1])), constant_values=255) for p in (first, second)]
    )
    if frame:
        gray[:, round((first.staves[0].left - 0.5) * FINE) :][:, :3] = 0
    staves = (*first.staves, *(replace(staff, middle=staff.middle + height) for staff in second.staves))
    mesh = np.stack(np.meshgrid(np.arange(width / FINE), np.arange(len(gray) / FINE)), axis=2) + 0.5
    return FlatPage.of(gray, staves, mesh * FINE), symbols + [replace(s, box=s.box.shifted(0, height)) for s in more]


def test_a_frame_down_the_margin_merges_no_systems():
    upper, lower = (
        "*clefG2 *M2/4 2g = 2a = 2b ==",
        "*clefG2 *M2/4 16gL 16a 16b 16ccJ 8g 8a = 8aL 8g 8a 8bJ = 4b 4g = 2g ==",
    )
    score = assemble(lay_out(*stacked(upper, lower, frame=True)).systems)[0]
    assert (len(score.parts), len(score.bars)) == (1, 7)


def test_a_row_of_ledger_lines_is_no_staff():
    page, symbols = true_page(sheet_of(kern("*clefG2 *M2/4 8AL 8A 8A 8AJ = 2g = 2g = 2g ==")))
    [staff] = page.staves
    row = Staff(staff.left + 7, staff.left + 20, staff.bottom + 2, lines=1)
    [found] = lay_out(replace(page, staves=(staff, row)), symbols).systems
    assert [len(line.chords) for line in found.lines] == [7]


def staves_of_parts(*systems):
    tracks = find_ensemble(systems).tracks
    return [sum(track.part == part for track in tracks) for part in range(tracks[-1].part + 1)]


@pytest.mark.parametrize(
    ("manuals", "below", "parts"),
    [("Organ", "", [3]), ("", "", [3]), ("Org.", "Ped.", [3]), ("Piano", "", [2, 1]), ("Organ", "Violoncello", [2, 1])],
)
def test_a_pedal_staff_under_the_brace_belongs_to_the_organ(manuals, below, parts):
    assert staves_of_parts(system(manuals, (manuals, "fClef"), (below, "fClef"), braces=[range(2)])) == parts


def test_a_reduction_that_names_its_instruments_is_one_part():
    page = system("Soprano", "Violino I/II Viola", ("Violoncello", "fClef"), braces=[range(1, 3)])
    assert staves_of_parts(page) == [1, 2]
    assert staves_of_parts(system("Oboe", "Horn 1", "Horn 2", braces=[range(1, 3)])) == [1, 1, 1]


def test_a_horn_in_a_low_key_is_the_horn_of_later_systems():
    assert likeness("Bb (basso) Horn 1", "Hn 1") is Likeness.SAME
