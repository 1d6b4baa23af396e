"""Trust and quiet, and the fit of the confidence."""

from math import exp
from random import Random

import pytest

from omrnet.evaluation.calibration import fit_hazards, reliability
from omrnet.evaluation.notes import staff_bars
from omrnet.evaluation.trust import Flags, Verdict, verdicts_of
from omrnet.notation.calibration import Cause
from omrnet.notation.score import Check
from tests.music import decoded, kern, valid_musicxml


def test_trust_and_quiet_count_the_flags_against_the_truth():
    truth = staff_bars(valid_musicxml(decoded(kern("*clefG2 *M2/4 4g 4a = 2b = 4g 4f = 2e = 2d =="))))
    score = decoded(kern("*clefG2 *M2/4 4g 4a = 2a = 4g 8f = 2e = 2d =="))
    flags = Flags.of(verdicts_of(truth, score, valid_musicxml(score)))
    assert (flags.trust, flags.quiet) == (3 / 4, 1)


def test_the_fit_finds_the_hazards_that_made_the_errors():
    rng, true = Random(1), {Cause.STRAY_NOTE: 0.8, Cause.CROSSING: 0.0, Cause.NOTES: 0.004}
    verdicts = []
    for _ in range(4000):
        amounts = {
            Cause.STRAY_NOTE: rng.random() < 0.1,
            Cause.CROSSING: rng.random() < 0.2,
            Cause.NOTES: rng.randint(1, 12),
        }
        check = Check(0, 1, (), (), causes=tuple((cause.value, float(amount)) for cause, amount in amounts.items()))
        verdicts.append(Verdict(check, rng.random() < exp(-sum(true[cause] * amounts[cause] for cause in true))))
    fitted = fit_hazards(verdicts)
    assert {cause: fitted[cause] for cause in true} == pytest.approx(true, rel=0.25, abs=0.015)
    assert fitted[Cause.NO_CLEF] == Cause.NO_CLEF.expected
    assert all(abs(band.confidence - band.right) < 0.05 for band in reliability(verdicts, fitted))
