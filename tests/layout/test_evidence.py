"""Evidence only adds, has a name, and can be switched off."""

import pickle
from dataclasses import FrozenInstanceError, replace
from random import Random

import pytest

from omrnet.decode import assemble
from omrnet.export.report import to_report
from omrnet.layout import lay_out
from omrnet.notation.calibration import Thresholds
from omrnet.notation.duration import Value
from omrnet.notation.evidence import DurationCandidate, Evidence, Source, ranked
from omrnet.notation.profile import PRINT
from tests.kinds import draft_of
from tests.music import kern
from tests.signs import Page, changed


def stemless_head():
    """The second of four beamed notes has lost its stem."""
    page = Page(kern("*clefG2 *M2/4 8eL 8f 8g 8aJ = 2g =="))
    return page.remove(page.named("stem")[1])


def test_a_later_source_leaves_what_an_earlier_one_said():
    chord = stemless_head().systems()[0].lines[0].chords[1]
    seen, inferred = chord.evidence
    assert (seen.source, inferred.source) == (Source.DETECTOR, Source.MISSING_STEMS)
    assert (seen.offers[0].value.name, chord.durations[0].value.name) == ("quarter", "eighth")


@pytest.mark.parametrize("seed", range(20))
def test_the_costs_do_not_depend_on_the_order_of_the_evidence(seed):
    rng = Random(seed)

    def some():
        return tuple(DurationCandidate(Value(rng.randrange(3)), rng.randrange(5)) for _ in range(rng.randrange(4)))

    evidence = [Evidence(source, some(), some()) for source in rng.sample(list(Source), 4)]
    assert set(ranked(evidence)) == set(ranked(rng.sample(evidence, 4)))


def test_a_source_that_is_switched_off_has_no_say():
    page = stemless_head()
    [system] = lay_out(page.flat, page.symbols, profile=PRINT.without([Source.MISSING_STEMS])).systems
    assert system.lines[0].chords[1].durations[0].value.name == "quarter"


def test_the_report_says_why_a_bar_was_read_so():
    page = stemless_head()
    page.add("noteheadBlack", page.named("noteheadHalf")[0].x + 3, page.flat.staves[0].top + 0.5, 1.3, 1, 0.9)
    first, second = to_report(draft_of(page).music).decode().split("\nBar ")[1:]
    assert "Why: beat 1.5: quarter was read as eighth: it hangs between two notes of a beam" in first
    assert "Why: noteheadBlack was left out: it has no ink of its own" in second


def test_a_clean_bar_needs_no_reasons():
    assert Page(kern("*clefG2 *M2/4 8eL 8f 8g 8aJ ==")).score().checks(0)[0].reasons == ()


def test_the_thresholds_are_the_profiles():
    page = Page(kern("*clefG2 *M2/4 2g' =="))
    changed(page, page.named("artic")[0], confidence=0.4)
    lenient = replace(PRINT, sure=Thresholds(mark=0.3))
    marks = [lay_out(page.flat, page.symbols, profile=each).lines[0].chords[0].marks for each in (PRINT, lenient)]
    assert [len(each) for each in marks] == [0, 1]


def test_a_layout_is_frozen_and_outlasts_decoding():
    systems = stemless_head().systems()
    before = pickle.dumps(systems)
    assemble(systems)
    assert pickle.dumps(systems) == before
    with pytest.raises(FrozenInstanceError):
        systems[0].lines[0].chords[0].beam = None
