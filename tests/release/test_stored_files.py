"""Files that earlier releases wrote open whole. They are never written again."""

import json
import shutil
from pathlib import Path

import pytest
from lxml import etree

import omrnet
from omrnet.datasets.dataset import Dataset
from omrnet.notation.calibration import Cause
from omrnet.recognize.bundle import Bundle
from omrnet.review.session.scanner import Scanner
from omrnet.review.session.work_folder import WorkFolder
from omrnet.training.run import prepare
from omrnet.training.start import Start
from tests.music import describe, valid_musicxml
from tests.review.conftest import Visitor
from tests.training.conftest import Lab

RELEASES = Path(__file__).parent
STORED, SECOND = RELEASES / "0.1.0", RELEASES / "0.2.0"
READINGS = sorted([*RELEASES.glob("*/minuet.json"), *RELEASES.glob("*/work/*/reading.json")])
[MENDED] = STORED.glob("work/*/reading.json")  # of a page that lies upside down
MENDED_NOTES = "A4/4 A4/8 Bb4/8 F#5/8. | E4+G4/4. Bb4/8 r/4 | D5/2."


def cut_down(new, old):
    """What ``new`` has in the places that ``old`` has."""
    if isinstance(old, dict):
        return {key: cut_down(new[key], value) for key, value in old.items()}
    return [cut_down(*pair) for pair in zip(new, old, strict=True)] if isinstance(old, list) else new


def with_symbols_in_place(content):
    """With each index replaced by its symbol, and with no correction among the symbols."""

    def resolved(value):
        if isinstance(value, dict):
            return {k: [content["symbols"][i] for i in v] if k == "symbols" else resolved(v) for k, v in value.items()}
        return list(map(resolved, value)) if isinstance(value, list) else value

    printed = [symbol for symbol in content["symbols"] if not symbol["name"].startswith("stated")]
    return content | {"score": resolved(content["score"]), "symbols": printed}


@pytest.mark.parametrize("file", READINGS, ids=lambda file: "-".join(file.relative_to(RELEASES).parts))
def test_a_reading_is_saved_again_with_all_that_it_had(file, tmp_path):
    reading = omrnet.Reading.load(file)
    valid_musicxml(reading.score)
    reading.save(tmp_path / "again.json")
    old, new = (json.loads(each.read_text()) for each in (file, tmp_path / "again.json"))
    del old["format_version"]
    packed = [symbol["name"] for symbol in old["symbols"] if symbol["name"].startswith("stated")]
    assert len(reading.corrections) == len(packed) - sum("Slur" in name for name in packed) // 2
    old, new = with_symbols_in_place(old), with_symbols_in_place(new)
    assert cut_down(new, old) == old


def test_a_review_folder_keeps_its_corrections_through_the_next_edit(tmp_path):
    visitor = Visitor(WorkFolder(shutil.copytree(STORED / "work", tmp_path / "work"), Scanner(text=False)))
    assert visitor.visit(MENDED.parent.name)["pages"][0]["mended"]
    assert describe(visitor.score) == MENDED_NOTES
    visitor.change("edits", edit={"op": "move", "steps": 1, "symbol": visitor.note(-1)})
    assert describe(visitor.score) == MENDED_NOTES.replace("D5/2.", "E5/2.")
    assert (visitor.score.parts[0].measures[0].key, str(visitor.score.bars[0].meter)) == (2, "6/8")


def music_of(score):
    """All that a musician sees, with no index of a symbol and no confidence."""
    credits = score.title, score.composer, [part.name for part in score.parts]
    etree.strip_attributes(root := valid_musicxml(score), "placement")  # which that release did not read
    return credits, [etree.tostring(part) for part in root.findall("part")]


@pytest.mark.parametrize("file", sorted(SECOND.glob("work/*/reading.json")), ids=lambda file: file.parent.name)
def test_every_kind_of_correction_holds_when_its_page_is_decoded_again(file, tmp_path):
    """Between them, these folders have every kind that release 0.2.0 could store."""
    visitor = Visitor(WorkFolder(shutil.copytree(SECOND / "work", tmp_path / "work"), Scanner(text=False)))
    assert visitor.visit(file.parent.name)["can_mend"]
    assert "error" not in visitor.change("edits", edit={"op": "credit", "field": "rights", "text": "Free"})
    assert visitor.score.rights == "Free"
    assert music_of(visitor.score) == music_of(omrnet.Reading.load(file).score)


def test_an_aligned_dataset_keeps_its_labels_and_its_mask():
    dataset = Dataset(SECOND / "aligned")
    [page] = dataset.pages("train", 10)
    assert len(page.classes) == 42 and 0.5 < page.mask.mean() < 1 and not dataset.problems
    assert page.lacking[dataset.classes.index("curveOverStart")]


def test_a_dataset_keeps_its_labels():
    dataset = Dataset(STORED / "work" / "training-data")
    [page] = dataset.pages("train", 10)
    drawn = [symbol.name for symbol in omrnet.Reading.load(MENDED).symbols]
    assert sorted(dataset.classes[index] for index in page.classes) == sorted(drawn)
    assert not dataset.problems


def test_a_bundle_reads_a_page(tune):
    """It is tiny and all but untrained, so it finds nothing; the shipped one would."""
    with pytest.raises(omrnet.NoMusicError):
        omrnet.Reader(STORED / "bundle", text=False).read(tune)


def test_a_bundle_with_no_calibration_gets_that_of_its_time():
    calibration = Bundle.open(STORED / "bundle").cards["detector"].calibrated
    assert (calibration.thresholds.stem, calibration.hazards[Cause.WRONG_SUM]) == (0.97, 1.26)


@pytest.mark.parametrize("network", ["detector", "classifier"])
def test_a_bundle_can_be_fine_tuned(network, tmp_path):
    lab = Lab(tmp_path)
    shape = "model.widths=[4,4,8,8]", "model.depths=[0,0,0,0]"
    start = Start.of(Bundle.open(STORED / "bundle"), network, "the stored bundle")
    net = prepare(lab.config(f"model={network}", *lab.data(), *shape), start).network
    weights, shared = net.state_dict(), [key for key in start.weights if not key.startswith(net.class_layer)]
    assert shared and all(weights[key].equal(start.weights[key].to(weights[key].dtype)) for key in shared)
