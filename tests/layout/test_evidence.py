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


def lone_slash():
    """A head with no stem may have any value. A slash lasts a beat, and cannot be a 16th."""
    page = Page(kern("*clefG2 *M2/4 4g 4b = 2g =="))
    page.remove(page.named("stem")[1])
    return changed(page, page.named("noteheadBlack")[1], name="noteheadSlashHorizontalEnds")


def stemmed_whole_note():
    page = Page(kern("*clefG2 *M2/4 4e 4f = 2g =="))
    return changed(page, page.named("noteheadHalf")[0], name="noteheadWhole", confidence=0.9)


def test_a_later_source_leaves_what_an_earlier_one_said():
    chord = lone_slash().systems()[0].lines[0].chords[1]
    seen, beat = chord.evidence
    assert (seen.source, beat.source) == (Source.DETECTOR, Source.SLASHES)
    assert Value(2) in {each.value for each in seen.offers} - {each.value for each in chord.durations}


@pytest.mark.parametrize("seed", range(20))
def test_the_costs_do_not_depend_on_the_order_of_the_evidence(seed):
    rng = Random(seed)

    def some():
        return tuple(DurationCandidate(Value(rng.randrange(3)), rng.randrange(5)) for _ in range(rng.randrange(4)))

    evidence = [Evidence(source, some(), some()) for source in rng.sample(list(Source), 4)]
    assert set(ranked(evidence)) == set(ranked(rng.sample(evidence, 4)))


def test_a_source_that_is_switched_off_has_no_say():
    page = stemmed_whole_note()
    profiles = PRINT, PRINT.without([Source.STEMMED_WHOLE_NOTES])
    last = [lay_out(page.flat, page.symbols, profile=each).lines[0].chords[-1] for each in profiles]
    assert [chord.durations[0].value.name for chord in last] == ["half", "whole"]


def test_the_report_says_why_a_bar_was_read_so():
    first, second = to_report(draft_of(stemmed_whole_note()).music).decode().split("\nBar ")[1:]
    assert "Why" not in first
    assert "Why: noteheadWhole was read as noteheadHalf: it has a stem" in second


def test_a_clean_bar_needs_no_reasons():
    assert Page(kern("*clefG2 *M2/4 8eL 8f 8g 8aJ ==")).score().checks(0)[0].reasons == ()


def test_the_thresholds_are_the_profiles():
    page = Page(kern("*clefG2 *M2/4 2g' =="))
    changed(page, page.named("artic")[0], confidence=0.4)
    lenient = replace(PRINT, sure=Thresholds(mark=0.3))
    marks = [lay_out(page.flat, page.symbols, profile=each).lines[0].chords[0].marks for each in (PRINT, lenient)]
    assert [len(each) for each in marks] == [0, 1]


def test_a_layout_is_frozen_and_outlasts_decoding():
    systems = lone_slash().systems()
    before = pickle.dumps(systems)
    assemble(systems)
    assert pickle.dumps(systems) == before
    with pytest.raises(FrozenInstanceError):
        systems[0].lines[0].chords[0].beam = None
