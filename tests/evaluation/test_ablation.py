"""What a source of evidence is worth, and what a bundle has been fitted to."""

import shutil
from dataclasses import replace

import pytest

import omrnet
from omrnet.evaluation.ablation import ablate
from omrnet.evaluation.calibration import matched_thresholds
from omrnet.export.musicxml import to_musicxml
from omrnet.notation.calibration import Cause, Thresholds
from omrnet.notation.evidence import Source
from omrnet.notation.geometry import Box
from omrnet.notation.symbol import Symbol
from omrnet.recognize.bundle import Bundle
from omrnet.recognize.locate import SHIPPED
from omrnet.recognize.page_reader import PageReader
from tests.music import decoded, kern, picture, save


def test_a_source_is_worth_what_is_lost_without_it(tmp_path):
    source = kern("*clefG2 *M2/4 4g 4a = 2g ==")
    save(tmp_path / "a.png", picture(source))
    (tmp_path / "a.musicxml").write_bytes(to_musicxml(decoded(source)))

    class Imaginative(PageReader):
        """It sees one more head, half a space over another."""

        def recognize(self, *arguments):
            found = super().recognize(*arguments)
            [(_, symbols)] = found.leaves
            head = next(symbol for symbol in symbols if symbol.name == "noteheadBlack")
            symbols.append(replace(head, box=head.box.shifted(0, -0.5), confidence=0.9, id=len(symbols)))
            return found

    tallies = ablate(Imaginative(None, text=False), tmp_path, [Source.GHOST_HEADS, Source.CUES])
    assert [tally.bar_accuracy for tally in tallies.values()] == [1, 0.5, 1]


def test_a_folder_with_no_truth_is_refused(tmp_path):
    save(tmp_path / "a.png", picture(kern("*clefG2 1g ==")))
    with pytest.raises(omrnet.OmrnetError, match="no page has a truth"):
        ablate(PageReader(None, text=False), tmp_path, [])


def test_a_threshold_passes_as_many_symbols_of_a_humbler_detector():
    theirs = [Symbol("stem1", Box(0, 0, 1, 1), step / 1000) for step in range(1000)]
    ours = [replace(symbol, confidence=symbol.confidence / 2) for symbol in theirs]
    matched = matched_thresholds(Thresholds(), theirs, ours)
    assert (matched.stem, matched.clef) == (pytest.approx(0.485, abs=0.002), Thresholds().clef)


def test_a_bundles_hazards_are_those_that_it_reads_with(tmp_path, tune):
    bundle = Bundle.open(shutil.copytree(SHIPPED, tmp_path / "bundle"))
    card = bundle.cards["detector"]
    gloomy = replace(card.calibrated, hazards=card.calibrated.hazards | {Cause.NOTES: 1.0})
    replace(bundle, cards=bundle.cards | {"detector": replace(card, calibration=gloomy)}).save()
    assert omrnet.Reader(bundle.folder, text=False).read(tune).confidence < 0.5 < omrnet.read(tune).confidence
