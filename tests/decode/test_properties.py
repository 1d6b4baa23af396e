import re
from itertools import pairwise
from random import Random

import numpy as np
import pytest

from omrnet.decode import assemble
from omrnet.decode.rhythm import search
from omrnet.evaluation.decoder import decode_true_boxes
from omrnet.evaluation.notes import staff_bars
from omrnet.export.guido import to_guido
from omrnet.export.musicxml import to_musicxml
from omrnet.export.musicxml.elements import parse_xml
from omrnet.export.sound.midi import to_midi
from omrnet.layout import lay_out
from omrnet.notation.geometry import Box
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Guess, Symbol
from omrnet.notation.vocabulary import VOCABULARY
from omrnet.preprocess.page import FINE, FlatPage
from omrnet.synthesis.compose import compose
from omrnet.synthesis.engrave import engrave
from tests.music import ROOT, kern, valid_musicxml
from tests.signs import Page

WIDTH, HEIGHT = 60, 50


def absurd_page(rng, count):
    staves = tuple(
        Staff(3, WIDTH - 3, middle, rng.choice((1, 1, 0.7))) for middle in (10, 20, 30, 40)[: rng.randint(1, 4)]
    )
    gray = np.full((HEIGHT * FINE, WIDTH * FINE), rng.choice((0, 255)), np.uint8)
    mesh = np.stack(np.meshgrid(np.arange(WIDTH), np.arange(HEIGHT)), axis=2) + 0.5
    names = rng.choice((VOCABULARY, rng.sample(VOCABULARY, 8)))
    names = [
        *names,
        *["noteheadBlack", "noteheadHalf", "augmentationDot", "tuplet3", "rest8th", "someoneElsesClass"]
        * (len(names) // 8),
    ]
    symbols = []
    for _ in range(count):
        x, y = rng.uniform(-2, WIDTH + 2), rng.choice(staves).middle + rng.choice((0, rng.gauss(0, 4)))
        guesses = tuple(Guess(name, rng.random() / 3) for name in rng.sample(VOCABULARY, rng.randint(0, 3)))
        size = rng.choice(((1.2, 1), (1.2, 1), (0, 0), (rng.uniform(0, 9), rng.uniform(0, 9))))
        symbols.append(Symbol(rng.choice(names), Box.centred(x, y, *size), rng.choice((0, 1, rng.random())), guesses))
        if rng.random() < 0.5:
            symbols.append(Symbol(f"stem{rng.randint(0, 5)}", Box(x + 0.1, y - 3.5, x + 1.1, y), rng.random()))
    return FlatPage.of(gray, staves, mesh), symbols


@pytest.mark.parametrize("seed", range(40))
def test_any_symbols_decode_to_a_score_that_exports(seed):
    rng = Random(seed)
    systems = [
        system for number in (1, 2) for system in lay_out(*absurd_page(rng, rng.choice((30, 60, 200))), number).systems
    ]
    score = assemble(systems)[0]
    root = valid_musicxml(score)
    assert all(len(part.findall("measure")) == len(score.bars) for part in root.findall("part"))
    for part in score.parts:
        for bar, measure in zip(score.bars, part.measures, strict=True):
            ends = {}
            for event in measure.events:
                assert ends.get(event.voice, 0) <= event.onset, "a voice overlaps itself"
                ends[event.voice] = event.onset + event.length(bar.length)
            for tuplet in {event.tuplet for event in measure.events} - {None}:
                assert len({event.voice for event in measure.events if event.tuplet == tuplet}) == 1
            assert max(ends.values()) <= bar.length
    assert to_midi(score).startswith(b"MThd")
    assert to_guido(score)


def test_the_search_does_a_bounded_amount_of_work_on_a_huge_bar(monkeypatch):
    calls = []
    choices = search.Search._choices
    monkeypatch.setattr(search.Search, "_choices", lambda *arguments: calls.append(1) or choices(*arguments))
    page, symbols = absurd_page(Random(1), 2500)
    systems = lay_out(page, [s for s in symbols if not s.name.startswith("barline")]).systems
    assemble(systems)
    assert sum(len(line.chords) for system in systems for line in system.lines) > 300
    assert len(calls) < 10 * search.MAX_STEPS * len(systems)


def test_composed_scores_come_back_from_their_true_boxes():
    """Every pitch and value does. An onset may not, where a figure or a rest could be either voice's."""
    exact = 0
    for seed in range(40):
        music = to_musicxml(compose(seed, bar_count=3, tame=True))
        read = staff_bars(valid_musicxml(decode_true_boxes(engrave(music, Random(seed), plain=True))))
        truth = staff_bars(parse_xml(music))
        assert [sorted(note[1:] for note in bar) for bar in read] == [sorted(note[1:] for note in bar) for bar in truth]
        exact += read == truth
    assert exact >= 38


def test_a_two_note_tremolo_always_has_both_its_notes():
    """Strokes are strewn between any neighbours, of one value or not, in one bar or across two."""
    pairs = 0
    for rng in map(Random, range(12)):
        bars = (rng.choice(("2a 2cc", "2a 4cc 4b", "4a 4cc 2b", "4.a 8cc 4b 4a")) for _ in range(3))
        page = Page(kern(f"*clefG2 *M4/4 {' = '.join(bars)} ="))
        for first, second in pairwise(page.named("stem")):
            if rng.random() < 0.6:
                page.add("tremoloFingered2", (first.x + second.x) / 2, (first.y + second.y) / 2, 2, 1.5)
        for measure in page.score().parts[0].measures:
            halves = [event for event in measure.events if event.alternates]
            for first, second in zip(halves[::2], halves[1::2], strict=True):
                assert (second.voice, second.value) == (first.voice, first.value)
                assert second.onset == first.onset + first.length(0)
                pairs += 1
    assert pairs >= 10


def test_only_the_build_room_makes_the_objects_of_a_score():
    made = re.compile(r"\b(Score|Part|Measure|Event|Note|Bar|Check|Direction|Slur|Lyric|ClefChange)\(")
    rooms = {
        file.relative_to(ROOT).parts[2] for file in ROOT.glob("omrnet/decode/**/*.py") if made.search(file.read_text())
    }
    assert rooms == {"build"}
