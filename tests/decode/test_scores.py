"""Systems, parts and form, and what is carried from one page to the next."""

from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from omrnet.decode import assemble
from omrnet.evaluation.decoder import decode_true_boxes, true_page
from omrnet.export.musicxml import to_musicxml
from omrnet.layout import lay_out
from omrnet.notation.duration import WHOLE, Meter, Value
from omrnet.notation.pitch import ALTO, BASS, TREBLE, Pitch
from omrnet.notation.score import Bar, Barline, ClefChange, Event, Jump, Measure, Note, Part, Score
from omrnet.synthesis.engrave import engrave
from tests.music import describe, kern, sheet_of, spines

PLAIN = Bar(0, Meter(4, 4), Fraction(4))


def score_of(bars, *parts):
    """Whole notes on the middle line. Each part is given as its clefs."""
    bars = [replace(bar, number=i + 1, meter_printed=i == 0) for i, bar in enumerate(bars)]

    def measure(clefs, first):
        events = (
            Event(Fraction(0), Value(WHOLE), (Note(Pitch(c.degree_at(0)), i),), i, 4 * i) for i, c in enumerate(clefs)
        )
        return Measure(tuple(events), clefs=tuple(ClefChange(clef, i) for i, clef in enumerate(clefs) if first))

    return Score(tuple(bars), tuple(Part(tuple(measure(c, i == 0) for i in range(len(bars))), len(c)) for c in parts))


def sheet(score):
    return engrave(to_musicxml(score), Random(2), plain=True)


def pages(*sheets):
    return assemble(
        [system for number, each in enumerate(sheets, 1) for system in lay_out(*true_page(each), number).systems]
    )[0]


@pytest.mark.parametrize(
    "parts",
    [[(TREBLE, BASS)], [(TREBLE,), (TREBLE, BASS)], [(TREBLE, BASS, BASS)], [(TREBLE,), (TREBLE,), (ALTO,), (BASS,)]],
    ids=["piano", "song", "organ", "quartet"],
)
def test_parts_are_followed_through_several_systems(parts):
    score = decode_true_boxes(sheet(score_of([PLAIN] * 24, *parts)))
    assert [part.staves for part in score.parts] == list(map(len, parts))
    assert len(score.bars) == 24
    assert score.bars[-1].system > 0


def test_a_hidden_staff_rests_and_the_others_keep_their_parts():
    piano, song = (sheet(score_of([PLAIN] * 2, *parts)) for parts in ([(TREBLE, BASS)], [(TREBLE,), (TREBLE, BASS)]))
    score = pages(piano, song, piano)
    assert describe(score, part=0) == "R | R | B4/1 | B4/1 | R | R"
    assert describe(score, part=1, staff=1) == " | ".join(["D3/1"] * 6)


def test_key_meter_and_a_tie_go_on_over_a_page_turn():
    first = true_page(sheet_of(kern("*clefF4 *k[b-] *M3/4 4B- 4A 4G = 2C [4F# = 2.F#] =")))
    cut = sorted(s.box.x for s in first[1] if s.name.startswith("barline"))[1] + 0.3
    second = true_page(sheet_of(kern("*clefF4 *k[] 4F 4F 4B = 2.B =")))
    systems = lay_out(first[0], [s for s in first[1] if s.box.x < cut], 1).systems + lay_out(*second, 2).systems
    score = assemble(systems)[0]
    assert describe(score) == "Bb3/4 A3/4 G3/4 | C3/2 F#3~/4 | F#3/4 F3/4 Bb3/4 | Bb3/2."
    assert [(bar.page, str(bar.meter)) for bar in score.bars] == [(1, "3/4")] * 2 + [(2, "3/4")] * 2


def test_a_transposing_instrument_keeps_its_own_key():
    duet = score_of([PLAIN], (TREBLE,), (TREBLE,))
    parts = tuple(Part((replace(part.measures[0], key=key),)) for part, key in zip(duet.parts, (4, 2), strict=True))
    assert [part.measures[0].key for part in decode_true_boxes(sheet(replace(duet, parts=parts))).parts] == [4, 2]


def test_a_lost_sign_of_the_key_is_outvoted_by_the_other_staff():
    page, symbols = true_page(
        sheet_of(spines("*part1 *part1; *clefF4 *clefG2; *k[f#c#g#] *k[f#c#g#]; *M2/4 *M2/4; 2G# 2g#; = =;"))
    )
    lost = max((s for s in symbols if s.name == "accidentalSharp"), key=lambda s: (s.box.x, s.box.y))
    score = assemble(lay_out(page, [s for s in symbols if s is not lost]).systems)[0]
    assert {part.measures[0].key for part in score.parts} == {3}


def test_repeats_endings_jumps_and_bar_lines():
    changes = [
        {"jumps": (Jump.SEGNO,)},
        {"repeat_start": True},
        {"ending": 1, "repeat_end": True},
        {"ending": 2},
        {"barline": Barline.DOUBLE},
        {"jumps": (Jump.CODA,), "barline": Barline.FINAL},
    ]
    bars = decode_true_boxes(sheet(score_of([replace(PLAIN, **change) for change in changes], (TREBLE,)))).bars
    assert [{name: getattr(bar, name) for name in change} for bar, change in zip(bars, changes, strict=True)] == changes
    assert [bar.ending for bar in bars] == [None, None, 1, 2, None, None]


def test_a_multi_bar_rest_is_its_count_of_bars():
    base = score_of([PLAIN, replace(PLAIN, multi_rest=12), *[PLAIN] * 12], (TREBLE,))
    rest = Measure((Event(Fraction(0), None),))
    measures = base.parts[0].measures
    score = decode_true_boxes(sheet(replace(base, parts=(Part((measures[0], *[rest] * 12, measures[-1])),))))
    assert describe(score) == " | ".join(["B4/1", *["R"] * 12, "B4/1"])
    assert (score.bars[1].multi_rest, score.bars[-1].number) == (12, 14)
