"""Whatever the detector makes of a page, and whatever fails in decoding, a valid score comes out."""

from dataclasses import replace
from functools import cache
from random import Random

import pytest

from omrnet.decode import assemble
from omrnet.decode.build import measures
from omrnet.decode.confidence.judge import LOST
from omrnet.decode.rhythm import timing
from omrnet.evaluation.decoder import true_page
from omrnet.export.json_file import from_json, to_json
from omrnet.export.musicxml import to_musicxml
from omrnet.export.musicxml.elements import parse_xml
from omrnet.export.sound.midi import to_midi
from omrnet.layout import lay_out
from omrnet.notation.geometry import Box
from omrnet.notation.symbol import Guess
from omrnet.notation.vocabulary import PERCUSSION_CLEF, VOCABULARY, Family, family_of
from omrnet.result import Result
from omrnet.synthesis.compose import compose, compose_in
from omrnet.synthesis.engrave import engrave
from omrnet.synthesis.excerpt import excerpt
from omrnet.synthesis.genre import Genre, PageStyle
from tests.music import describe, doubts, kern, sheet_of, valid_musicxml

GENRES = [genre for genre in Genre if genre is not Genre.ANTIQUE]
LINE = kern("*clefG2 *k[f#] *M2/4 4g 4a = 4b 4cc = 4dd 4ee = 2ff# =")
BARS = ["G4/4 A4/4", "B4/4 C5/4", "D5/4 E5/4", "F#5/2"]


@cache
def page_in(genre, seed):
    rng = Random(seed)
    score, style = (compose(seed), PageStyle()) if genre is Genre.CLASSICAL else compose_in(genre, seed)
    page, symbols = true_page(
        engrave(excerpt(parse_xml(to_musicxml(score)), rng, 70, from_start=True), rng, style=style)
    )
    return page, [replace(symbol, box=Box(*map(float, symbol.box.edges))) for symbol in symbols]


def spoiled(symbols, rng):
    """Signs that govern many bars are spoiled more often."""
    for symbol in symbols:
        is_governing = symbol.family in (Family.CLEF, Family.METER, Family.BARLINE)
        if rng.random() > (0.3 if is_governing else 0.1):
            yield symbol
            continue
        kin = [name for name in VOCABULARY if family_of(name) is symbol.family]
        guess = Guess(rng.choice(kin), rng.random() / 2)
        faint = replace(symbol, confidence=rng.uniform(0.4, 1), runners_up=(guess,))
        shifted = replace(faint, box=symbol.box.shifted(rng.gauss(0, 2), rng.gauss(0, 2)))
        renamed = replace(faint, name=rng.choice(rng.choice((kin, kin, VOCABULARY))))
        yield from rng.choice(([], [symbol, faint], [symbol, shifted], [symbol, renamed], [shifted], [renamed]))


def check_spoiled_book(genre, seed, file):
    page, true = page_in(genre, seed % 2)
    rng, systems, symbols = Random(seed), [], []
    for number in (1, 2, 3):
        own = [replace(symbol, id=id) for id, symbol in enumerate(spoiled(true, rng), len(symbols))]
        systems += lay_out(page, own, number).systems
        symbols += own
    score, warnings = assemble(systems)
    assert [warning for warning in warnings if "bug" in warning] == []
    valid_musicxml(score)
    assert to_midi(score).startswith(b"MThd")
    file.write_bytes(to_json(Result(score, tuple(symbols), ())))
    assert from_json(file).score == score


@pytest.mark.parametrize("genre", GENRES)
@pytest.mark.parametrize("seed", range(4))
def test_dropped_doubled_shifted_and_renamed_symbols_give_a_valid_score(genre, seed, tmp_path):
    check_spoiled_book(genre, seed, tmp_path / "a.json")


def book(change=lambda number, symbol: symbol):
    page, symbols = true_page(sheet_of(LINE))
    return [
        system
        for n in range(1, 6)
        for system in lay_out(page, [change(n, replace(symbol, page=n)) for symbol in symbols], n).systems
    ]


def test_a_faint_drum_clef_on_a_pitched_staff_is_not_believed():
    def misread(number, symbol):
        return (
            replace(symbol, name=PERCUSSION_CLEF, confidence=0.5) if (number, symbol.name) == (2, "gClef") else symbol
        )

    score, warnings = assemble(book(misread))
    assert describe(score).split(" | ") == BARS * 5 and not warnings


@pytest.mark.parametrize("failing", [[(0, 1)], [(2, 2), (4, 3)], [(1, 0), (1, 2)]])
def test_a_fault_costs_only_its_bar(monkeypatch, failing):
    systems, event = book(), measures._event
    culprits = [systems[system].lines[0].chords[2 * bar] for system, bar in failing]
    monkeypatch.setattr(
        measures, "_event", lambda timed, *rest: 1 / 0 if timed.chord in culprits else event(timed, *rest)
    )
    score, warnings = assemble(systems)
    lost = [4 * system + bar for system, bar in failing]
    assert describe(score).split(" | ") == ["R" if index in lost else bar for index, bar in enumerate(BARS * 5)]
    assert doubts(score) == {index + 1: [LOST] for index in lost}
    assert f"page {failing[0][0] + 1}: bar" in warnings[0] and "ZeroDivisionError" in warnings[0]
    valid_musicxml(score)


def test_a_fault_that_takes_two_systems_costs_one(monkeypatch):
    systems, meters = book(), timing.printed_meters
    clefs = {systems[number].lines[0].signs[0] for number in (1, 2)}

    def failing(systems):
        assert not clefs <= {sign for system in systems for sign in system.lines[0].signs}
        return meters(systems)

    monkeypatch.setattr(timing, "printed_meters", failing)
    score, warnings = assemble(systems)
    assert describe(score).split(" | ") == BARS * 2 + ["R"] * 4 + BARS * 2
    assert warnings[-1].startswith("page 3: bars 9, 10, 11, 12 were left empty")
