"""What MuseScore makes of the file that a user gets."""

import io
from dataclasses import replace
from fractions import Fraction
from random import Random

import mido
import pymupdf
import pytest
from lxml import etree

from omrnet.export.musicxml.playable import jump_warnings, to_playable_musicxml
from omrnet.export.sound.midi import to_midi
from omrnet.notation.drum_kit import Drum
from omrnet.notation.duration import Meter, Value
from omrnet.notation.heads import HeadShape
from omrnet.notation.instruments import Instrument
from omrnet.notation.pitch import PERCUSSION, TREBLE, Pitch
from omrnet.notation.score import (
    Bar,
    ClefChange,
    Direction,
    DirectionKind,
    Event,
    Heading,
    Jump,
    Measure,
    Note,
    Part,
    Score,
    Side,
    Slur,
)
from omrnet.notation.tablature import Fret
from tests.music import schema
from tests.programs import musescore, needs

pytestmark = needs("mscore3")
BAR = Bar(0, Meter(4, 4), Fraction(4))
AUDIBLE = 5  # velocity


def whole(degree, **traits):
    return Event(Fraction(0), Value(-2), (Note(Pitch(degree), **traits),))


def score_of(measures, bars=None, **part):
    first, *rest = measures
    bars = tuple(replace(bar, number=number) for number, bar in enumerate(bars or [BAR] * len(measures), 1))
    return Score(bars, (Part((replace(first, clefs=first.clefs or (ClefChange(TREBLE),)), *rest), **part),))


def converted(folder, scores, ending):
    for number, score in enumerate(scores):
        schema().assertValid(etree.fromstring(content := to_playable_musicxml(score)))
        (folder / f"{number}.musicxml").write_bytes(content)
    musescore(folder, *((f"{number}.musicxml", f"{number}.{ending}") for number in range(len(scores))))
    return [(folder / f"{number}.{ending}").read_bytes() for number in range(len(scores))]


def heard(midi):
    """Each note, and whether it is on the drums' channel."""
    messages = mido.MidiFile(file=io.BytesIO(midi))
    return [(each.note, each.channel == 9) for each in messages if each.type == "note_on" and each.velocity > AUDIBLE]


def strain(rng):
    bars = [BAR] * rng.randint(1, 2)
    if (kind := rng.choice(("plain", "repeat", "repeat", "endings"))) == "plain":
        return bars, True
    bars[0] = replace(BAR, repeat_start=rng.random() < 0.5)
    if kind == "repeat":
        return [*bars[:-1], replace(bars[-1], repeat_end=True, times=rng.choice((None, None, 3)))], False
    later = rng.choice(((), (2,), (2, 3)))
    first = replace(BAR, ending=1, later_endings=later, repeat_end=True)
    return [*bars, first, replace(BAR, ending=len(later) + 2, ending_hooked=True)], False


def piece(rng, jumps):
    bars = [bar for _ in range(rng.randint(1, 3)) for bar in strain(rng)[0]]
    forms = {
        "D.C.": ((), (), (Jump.DA_CAPO,)),
        "al Fine": ((Jump.FINE,), (), (Jump.DA_CAPO,)),
        "D.S.": ((Jump.SEGNO,), (), (Jump.DAL_SEGNO,)),
        "al Coda": ((Jump.TO_CODA,), (Jump.DA_CAPO,), (Jump.CODA,)),
    }
    return bars + [replace(BAR, jumps=each) for each in forms.get(jumps, ())]


def book(rng, jumps):
    bars = []
    for each in jumps:
        first, *rest = piece(rng, each)
        bars += [replace(first, heading=Heading() if bars else None), *rest]
    return score_of([Measure((whole(14 + index % 40),)) for index in range(len(bars))], bars)


def random_book(rng):
    """One of its pieces may jump. Only the last can end at a Fine."""
    jumps = [None] * rng.randint(1, 3)
    place = rng.randrange(len(jumps))
    jumps[place] = rng.choice((None, "D.C.", "D.S.", "al Coda", "al Fine" if place == len(jumps) - 1 else None))
    return book(rng, jumps)


def test_it_plays_random_forms_in_our_order(tmp_path):
    scores = [random_book(Random(seed)) for seed in range(40)]
    differing = [
        seed
        for seed, midi in enumerate(converted(tmp_path, scores, "mid"))
        if heard(midi) != heard(to_midi(scores[seed]))
    ]
    assert differing == [] and not any(map(jump_warnings, scores))


@pytest.mark.parametrize("jumps", [("al Fine", None), ("D.S.", "D.S."), ("al Coda", "al Coda", "al Fine")], ids=str)
def test_a_jump_that_it_cannot_follow_is_told_and_never_leaves_its_piece(tmp_path, jumps):
    score = book(Random(1), jumps)
    [midi] = converted(tmp_path, [score], "mid")
    places = {
        Pitch(14 + index).midi: sum(bool(b.heading) for b in score.bars[: index + 1])
        for index in range(len(score.bars))
    }
    pieces = [places[key] for key, _ in heard(midi)]
    assert pieces == sorted(pieces) and {key for key, _ in heard(midi)} == set(places) and jump_warnings(score)


def test_slashes_and_muted_strings_are_silent_and_bells_after_drums_are_bells(tmp_path):
    muted = whole(30, shape=HeadShape.CROSS, fret=Fret(1, 0, muted=True))
    silent = score_of([Measure((each,)) for each in (whole(28), whole(34, shape=HeadShape.SLASH), muted)])
    drums = Measure((whole(35, drum=Drum.SNARE),), clefs=(ClefChange(PERCUSSION),))
    turning = score_of([drums, Measure((whole(36),), clefs=(ClefChange(TREBLE),))], instrument=Instrument(9))
    assert list(map(heard, converted(tmp_path, [silent, turning], "mid"))) == [[(60, False)], [(38, True), (74, False)]]
    assert etree.fromstring(to_playable_musicxml(silent)).xpath("//slash/@type") == ["start", "stop"]


def test_figures_pedals_and_sides_come_in_as_printed(tmp_path):
    figures = tuple(
        Direction(DirectionKind.FIGURES, Fraction(onset), text=text) for onset, text in ((0, "6 4"), (2, "7"))
    )
    pedal = (Direction(DirectionKind.PEDAL_DOWN, Fraction(0)),)
    held = score_of([Measure((whole(28),), directions=each) for each in (figures, pedal, pedal)])
    sung = score_of([Measure((replace(whole(29), slurs=(Slur(0, starts, Side.ABOVE),)),)) for starts in (True, False)])
    held, sung = map(etree.fromstring, converted(tmp_path, [held, sung], "mscx"))
    assert held.xpath("//FiguredBass//digit/text()") == ["6", "4", "7"]
    assert len(held.xpath("//Pedal")) == 2 and not held.xpath("//Symbol")
    assert etree.parse(tmp_path / "0.musicxml").xpath("//instrument-sound/text()") == ["keyboard.piano"]
    assert sung.xpath("//Slur/up/text()") == ["up"]
    assert "beam" in etree.parse(tmp_path / "1.musicxml").xpath("//supports/@element")  # which later versions heed


def test_credits_do_not_overprint(tmp_path):
    names = {"title": "Title", "subtitle": "Subtitle", "composer": "Composer", "arranger": "Arranger"}
    [pdf] = converted(tmp_path, [replace(score_of([Measure((whole(28),))]), **names)], "pdf")
    with pymupdf.open(stream=pdf) as document:
        heights = {word[4]: (word[1], word[3]) for word in document[0].get_text("words")}
    for upper, lower in (("Title", "Subtitle"), ("Composer", "Arranger")):
        assert heights[upper][1] < sum(heights[lower]) / 2
