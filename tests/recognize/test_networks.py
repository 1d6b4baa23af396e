import json
import shutil

import numpy as np
import onnxruntime
import pytest

import omrnet
from omrnet.notation.vocabulary import CLASSIFIER_CLASSES
from omrnet.recognize import detector, recognizer
from omrnet.recognize.bundle import MADE_FROM, SHIPPED, Bundle, Card, as_network
from omrnet.recognize.classifier import reconsider
from tests.music import describe, picture, save


def test_cells_that_saw_one_symbol_vote_and_layers_stay_apart():
    cells = (
        np.array([0, 0, 0, 1]),
        np.array([0.9, 0.9, 0.8, 0.7], np.float32),
        np.array([(10, 10, 20, 20), (12, 10, 22, 20), (40, 10, 50, 20), (10, 10, 20, 20)], np.float32),
        np.array([(1, 0), (0.4, 0.6), (0, 1), (0, 1)], np.float32),
    )
    found = detector.detect(lambda page: cells, np.zeros((50, 70), np.uint8))
    assert found.boxes[:, 0].tolist() == pytest.approx([11, 40, 10])
    assert found.odds[0].tolist() == pytest.approx([0.7, 0.3])


def test_a_page_read_in_bands_gives_the_same_symbols(monkeypatch):
    page, network = np.vstack([picture(space=10)] * 4), as_network(Bundle.open().session("detector"))

    def sure_classes():
        found = detector.detect(network, page)
        return sorted(found.classes[found.presence > 0.7])

    whole = sure_classes()
    monkeypatch.setattr(detector, "BAND_PIXELS", 150 * page.shape[1])
    assert sure_classes() == whole


@pytest.mark.parametrize(("answer", "name", "kept"), [("6", "timeSig6", True), ("reject", "gClef", False)])
def test_the_classifier_corrects_a_digit_or_talks_it_away(answer, name, kept):
    names = ["timeSig5", "timeSig6", "gClef"]
    found = detector.Detections(np.array([[20.0, 20, 50, 60]]), np.array([0.6]), np.array([[0.9, 0.09, 0.01]]))
    opinion = np.eye(len(CLASSIFIER_CLASSES))[[CLASSIFIER_CLASSES.index(answer)]]
    second = reconsider(
        found, names, np.zeros((90, 90), np.uint8), lambda _: [opinion], Card(CLASSIFIER_CLASSES, 20, 0.8)
    )
    assert (names[second.classes[0]], second.presence[0] > 0.4) == (name, kept)


def test_a_bundle_that_is_newer_or_damaged_is_refused(tmp_path):
    folder = shutil.copytree(SHIPPED, tmp_path / "bundle")
    about = json.loads((folder / "bundle.json").read_text())
    (folder / "detector.onnx").write_bytes(b"not a network")
    for content, cause in (
        (about, "detector.onnx: cannot be loaded"),
        (about | {"format_version": 99}, "newer omrnet"),
        ({}, "damaged"),
    ):
        (folder / "bundle.json").write_text(json.dumps(content))
        with pytest.raises(omrnet.ModelError, match=cause):
            omrnet.Reader(folder)


def test_the_eight_bit_detector_finds_the_same_symbols():
    bundle, page = Bundle.open(), picture(space=10)
    quick, exact = bundle.fastest_session("detector"), bundle.session("detector")
    assert MADE_FROM in quick.get_modelmeta().custom_metadata_map
    first, second = (detector.detect(as_network(session), page) for session in (quick, exact))
    assert sorted(first.classes[first.presence > 0.7]) == sorted(second.classes[second.presence > 0.7])


def test_an_eight_bit_form_of_other_weights_is_not_used(tmp_path):
    folder = shutil.copytree(SHIPPED, tmp_path / "bundle")
    shutil.copy(folder / "classifier.onnx", folder / "detector.onnx")
    assert [output.name for output in Bundle.open(folder).fastest_session("detector").get_outputs()] == ["odds"]


def test_a_gpu_gets_the_exact_weights(monkeypatch):
    monkeypatch.setattr(onnxruntime, "get_available_providers", lambda: ["Azure", "CUDAExecutionProvider"])
    monkeypatch.setattr(onnxruntime, "InferenceSession", lambda model, _, providers: (model, providers))
    assert Bundle.open().fastest_session("detector") == (
        (SHIPPED / "detector.onnx").read_bytes(),
        ["CUDAExecutionProvider", "CPUExecutionProvider"],
    )


def test_blank_paper_is_not_shown_to_the_detector_and_moves_no_box():
    line, session, seen = picture(space=10), Bundle.open().session("detector"), []
    line = np.pad(line, ((0, -len(line) % detector.GRID), (0, 0)), constant_values=255)

    def sure_boxes(page):
        found = detector.detect(lambda pixels: seen.append(pixels.size) or as_network(session)(pixels), page)
        return found.boxes[found.presence > 0.7]

    spaced = np.pad(line, ((160, 320), (320, 160)), constant_values=255)
    alone, both = sure_boxes(line), sure_boxes(np.vstack([spaced, spaced]))
    expected = np.vstack([alone + np.tile((320, top), 2) for top in (160, 160 + len(spaced))])
    assert np.sort(both, axis=0) == pytest.approx(np.sort(expected, axis=0), abs=2)
    assert seen[1] < 3 * line.size
    assert not len(sure_boxes(np.full((90, 90), 255, np.uint8)))


def test_a_page_that_opens_with_clefs_takes_one_pass(monkeypatch, tmp_path):
    passes = []
    monkeypatch.setattr(recognizer, "detect", lambda *given: passes.append(1) or detector.detect(*given))
    page = np.vstack([picture()] * 2)
    upright = omrnet.read(save(tmp_path / "upright.png", page))
    assert len(passes) == 1
    assert describe(omrnet.read(save(tmp_path / "turned.png", page[::-1, ::-1])).score) == describe(upright.score)
