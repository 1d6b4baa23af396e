"""Files that release 0.1.0 wrote open whole. They are never written again."""

import json
import shutil
from pathlib import Path

import pytest

import omrnet
from omrnet.datasets.dataset import Dataset
from omrnet.recognize.bundle import Bundle
from omrnet.review.scanner import Scanner
from omrnet.review.work_folder import WorkFolder
from omrnet.training.run import prepare
from omrnet.training.start import Start
from tests.music import describe, valid_musicxml
from tests.review.conftest import Visitor
from tests.training.conftest import Lab

STORED = Path(__file__).parent / "0.1.0"
[MENDED] = STORED.glob("work/*/reading.json")  # of a page that lies upside down
MENDED_NOTES = "A4/4 A4/8 Bb4/8 F#5/8. | E4+G4/4. Bb4/8 r/4 | D5/2."


def cut_down(new, old):
    """What ``new`` has in the places that ``old`` has."""
    if isinstance(old, dict):
        return {key: cut_down(new[key], value) for key, value in old.items()}
    return [cut_down(*pair) for pair in zip(new, old, strict=True)] if isinstance(old, list) else new


@pytest.mark.parametrize("file", [STORED / "minuet.json", MENDED], ids=["read", "mended"])
def test_a_reading_is_saved_again_with_all_that_it_had(file, tmp_path):
    reading = omrnet.Reading.load(file)
    valid_musicxml(reading.score)
    reading.save(tmp_path / "again.json")
    old, new = (json.loads(each.read_text()) for each in (file, tmp_path / "again.json"))
    del old["format_version"]
    assert cut_down(new, old) == old


def test_a_review_folder_keeps_its_corrections_through_the_next_edit(tmp_path):
    visitor = Visitor(WorkFolder(shutil.copytree(STORED / "work", tmp_path / "work"), Scanner(text=False)))
    assert visitor.visit(MENDED.parent.name)["pages"][0]["mended"]
    assert describe(visitor.score) == MENDED_NOTES
    visitor.change("edits", edit={"op": "move", "steps": 1, "symbol": visitor.note(-1)})
    assert describe(visitor.score) == MENDED_NOTES.replace("D5/2.", "E5/2.")
    assert (visitor.score.parts[0].measures[0].key, str(visitor.score.bars[0].meter)) == (2, "6/8")


def test_a_dataset_keeps_its_labels():
    dataset = Dataset(STORED / "work" / "training-data")
    [page] = dataset.pages("train", 10)
    drawn = [symbol.name for symbol in omrnet.Reading.load(MENDED).symbols if not symbol.name.startswith("stated")]
    assert sorted(dataset.classes[index] for index in page.classes) == sorted(drawn)
    assert not dataset.problems


def test_a_bundle_reads_a_page(tune):
    """It is tiny and all but untrained, so it finds nothing; the shipped one would."""
    with pytest.raises(omrnet.NoMusicError):
        omrnet.Reader(STORED / "bundle", text=False).read(tune)


@pytest.mark.parametrize("network", ["detector", "classifier"])
def test_a_bundle_can_be_fine_tuned(network, tmp_path):
    lab = Lab(tmp_path)
    shape = "model.widths=[4,4,8,8]", "model.depths=[0,0,0,0]"
    start = Start.of(Bundle.open(STORED / "bundle"), network, "the stored bundle")
    net = prepare(lab.config(f"model={network}", *lab.data(), *shape), start).network
    weights, shared = net.state_dict(), [key for key in start.weights if not key.startswith(net.class_layer)]
    assert shared and all(weights[key].equal(start.weights[key].to(weights[key].dtype)) for key in shared)
