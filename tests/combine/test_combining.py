"""Parts become a score."""

from dataclasses import replace
from fractions import Fraction
from random import Random

import PIL.Image
import pytest

import omrnet
from omrnet.combine.gaps import PADDED, SURPLUS
from omrnet.combine.players import Player, players_of
from omrnet.combine.score import combined
from omrnet.notation.duration import Meter, Value
from omrnet.notation.layout import Credits
from omrnet.notation.page import Page
from omrnet.notation.pitch import TREBLE, Pitch
from omrnet.notation.score import (
    Bar,
    Barline,
    Check,
    ClefChange,
    Direction,
    DirectionKind,
    Event,
    Heading,
    Measure,
    Note,
    Part,
    Score,
)  # fmt: skip
from omrnet.reader import Book, Reader, read_page
from tests.commands import names, run
from tests.music import describe, kern, picture, save, valid_musicxml

NAMES = ("violin1", "violin2", "viola", "cello")
OUTLINE = ((0, 0), (9, 0), (9, 9), (0, 9))
ALLEGRO = Direction(DirectionKind.WORDS, Fraction(0), text="Allegro", tempo=132)


def part_of(roots, rng, beats=3):
    """Random notes of a triad in each bar, with a letter every 16 bars. A root of None is a bar's rest."""
    bars, measures = [], []
    for index, root in enumerate(roots):
        notes = [] if root is None else [Note(Pitch(28 + root + rng.choice((0, 2, 4)))) for _ in range(beats)]
        events = [Event(Fraction(beat), Value(0), (note,)) for beat, note in enumerate(notes)]
        letter = Direction(DirectionKind.REHEARSAL, Fraction(0), text=chr(64 + index // 16))
        signs = (ALLEGRO,) if index == 0 else (letter,) if index % 16 == 0 else ()
        clefs, checks = (ClefChange(TREBLE),) * (index == 0), (Check(0, 1.0, (), OUTLINE),)
        measures.append(Measure(tuple(events) or (Event(Fraction(0), None),), 0, clefs, signs, checks))
        bars.append(Bar(index + 1, Meter(beats, 4), Fraction(beats), meter_printed=index == 0))
    return Score((*bars[:-1], replace(bars[-1], barline=Barline.FINAL)), (Part(tuple(measures)),))


def quartet(seed, length=64):
    rng = Random(seed)
    roots = [(3 * index + rng.randrange(2)) % 7 for index in range(length)]
    return [part_of(roots, rng) for _ in NAMES]


def with_bars(score, indices):
    part = replace(score.parts[0], measures=tuple(score.parts[0].measures[index] for index in indices))
    return replace(score, bars=tuple(score.bars[index] for index in indices), parts=(part,))


def together(scores):
    return combined([Player((), (), name, f"{name}.pdf") for name in NAMES[: len(scores)]], scores)


def music(score, part=0):
    return describe(score, part).split(" | ")


@pytest.mark.parametrize("seed", range(8))
def test_lost_bars_are_padded_where_they_were_lost_and_shift_nothing(seed):
    whole, rng = quartet(seed), Random(seed)
    loser, start, count = rng.randrange(4), rng.choice((4, 21, 38, 52)), rng.choice((1, 1, 6))
    scores = list(whole)
    scores[loser] = with_bars(whole[loser], [index for index in range(64) if not start <= index < start + count])
    found = together(scores)
    padded = [i for i, m in enumerate(found.score.parts[loser].measures) if PADDED in m.checks[0].doubts]
    assert len(padded) == count and abs(padded[0] - start) <= 2 and found.warnings[0].startswith(NAMES[loser])
    for part, score in enumerate(whole):
        moved = [i for i, (a, b) in enumerate(zip(music(found.score, part), music(score), strict=True)) if a != b]
        assert len(moved) <= (count + 2 if part == loser else 0)
    valid_musicxml(found.score)


def test_a_miscounted_rest_is_cut_to_the_others_length():
    scores = quartet(1)
    resting = part_of([None if 20 <= index < 30 else 0 for index in range(64)], Random(0))
    scores[2] = with_bars(resting, [*range(25), *[25] * 8, *range(25, 64)])
    assert music((found := together(scores)).score, 2) == music(resting) and not found.warnings


def test_a_bar_too_many_is_kept_and_flagged_and_takes_no_number():
    scores = quartet(2)
    scores[1] = with_bars(scores[1], [*range(40), 9, *range(40, 64)])
    score = together(scores).score
    assert [check.doubts for index in range(65) for check in score.checks(index) if check.doubts] == [(SURPLUS,)]
    assert score.bars[-1].number == 64


def test_a_false_bar_line_and_a_lost_one_are_mended():
    scores = quartet(3, 12)
    bars, measures = list(scores[0].bars), list(scores[0].parts[0].measures)

    def later(events, by):
        return tuple(replace(event, onset=event.onset + by) for event in events)

    bars[7:9] = [replace(bars[7], length=Fraction(6))]
    measures[7:9] = [replace(measures[7], events=measures[7].events + later(measures[8].events, 3))]
    bars[2:3] = [replace(bars[2], length=Fraction(length)) for length in (1, 2)]
    measures[2:3] = [
        replace(measures[2], events=e) for e in (measures[2].events[:1], later(measures[2].events[1:], -1))
    ]
    found = together([Score(tuple(bars), (Part(tuple(measures)),)), *scores[1:]])
    assert music(found.score) == music(scores[0]) and not found.warnings


def test_cues_go_and_what_all_parts_print_stands_once():
    scores = quartet(4)
    first, *others = scores[3].parts[0].measures
    cue = Event(Fraction(0), Value(0), (Note(Pitch(40)),), voice=1, cue=True)
    scores[3] = replace(
        scores[3], lyricist="Violoncello", parts=(Part((replace(first, events=(*first.events, cue)), *others)),)
    )
    for number in range(3):
        bars = scores[number].bars
        scores[number] = replace(
            scores[number], bars=(*bars[:32], replace(bars[32], heading=Heading("II")), *bars[33:])
        )
    score = together(scores).score
    assert not any(event.cue for event in score.parts[3].measures[0].events) and not score.lyricist
    assert [len(part.measures[0].directions + part.measures[16].directions) for part in score.parts] == [2, 0, 0, 0]
    assert [part.instrument.program for part in score.parts] == [40, 40, 41, 42]
    assert (score.bars[32].heading.title, score.bars[32].number) == ("II", 1)


@pytest.mark.parametrize("stranger", [part_of([0] * 64, Random(0), beats=4), part_of([0] * 20, Random(0))])
def test_a_part_of_other_music_is_refused_by_name(stranger):
    scores = quartet(5)
    scores[2] = stranger
    with pytest.raises(omrnet.InputError, match=r"^viola\.pdf: not of the same music as violin1\.pdf"):
        together(scores)


@pytest.fixture
def duo(tmp_path):
    violin = "*clefG2 *M3/4 4cc 4dd 4ee = 2ff 4dd = 4ee 4cc 4g = 2.cc =="
    cello = "*clefF4 *M3/4 2.C = 2.D = 2C 4G = 2.C =="
    return [save(tmp_path / f"{name}.png", picture(kern(own))) for name, own in (("violin", violin), ("cello", cello))]


def test_files_are_combined_in_the_order_given(duo, tmp_path):
    assert run(*duo, "--combine", "-o", tmp_path / "out", "-f", "json", "-f", "overlay", "-f", "mei").exit_code == 0
    reading = omrnet.Reading.load(tmp_path / "out/violin.json")
    assert reading.score == omrnet.read(duo, combine=True).score
    assert [part.name for part in reading.score.parts] == ["violin", "cello"]
    assert describe(reading.score, 1) == "C3/2. | D3/2. | C3/2 G3/4 | C3/2."
    assert len(list(reading.score.checks_on(2))) == 4


def test_nothing_is_written_of_a_set_with_an_unreadable_part(duo, tmp_path):
    PIL.Image.new("L", (600, 400), 255).save(blank := tmp_path / "viola.png")
    result = run(*duo, blank, "--combine", "-o", tmp_path / "out")
    assert result.exit_code == 1 and "viola.png: no music" in result.output and not names(tmp_path / "out")
    assert "two files or more" in run(duo[0], "--combine", "-o", tmp_path / "out").output


@pytest.mark.parametrize(
    ("headings", "leaves"),
    [
        (["Secondo", "PRIMO.", "", "", "Secondo", ""], [(1, 3, 5), (0, 2, 4)]),
        (["Secondo", "Tempo primo", "", ""], [(0, 1, 2, 3)]),
        (["Primo", "", "", "Secondo"], [(0, 1, 2, 3)]),
    ],
)
def test_facing_pages_of_a_duet_are_two_players(duo, headings, leaves):
    [system] = read_page(Reader(text=False)._networks, Book.of(duo[:1]).pages[0], None).sides[0].systems
    pages = [
        (Page(n, "a.pdf", n, 1, 1, 1), [replace(system, credits=Credits(text))]) for n, text in enumerate(headings, 1)
    ]
    assert [player.leaves for player in players_of(pages)] == leaves
