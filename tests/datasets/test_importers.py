import json

import numpy as np
import pytest
from typer.testing import CliRunner

from omrnet.cli.main import app
from omrnet.datasets.boxes import Label
from omrnet.datasets.class_map import ClassMap
from omrnet.datasets.dataset import Dataset
from omrnet.datasets.derive import derive
from omrnet.errors import DatasetError
from omrnet.notation.geometry import Box, overlaps
from omrnet.notation.vocabulary import VOCABULARY
from tests.labelled import KEPT, sheets, write_set

FORMATS = ["yolo", "coco", "deepscores", "muscima"]


def loaded(dataset):
    return [dataset.load(page, 10) for page in dataset.source.pages]


@pytest.mark.parametrize("format", FORMATS)
def test_a_set_comes_back_as_our_own_labels_at_the_detectors_scale(tmp_path, format):
    dataset = Dataset(write_set(tmp_path, format))
    assert (dataset.source.format, dataset.class_map.unknown) == (format, frozenset())
    for page, sheet in zip(loaded(dataset), sheets(), strict=True):
        truth = [label for label in sheet.labels if label.name.startswith((*KEPT, "stem"))]
        fit = overlaps(np.array([label.box.scaled(10).edges for label in truth]), page.boxes)
        assert [VOCABULARY[page.classes[best]] for best in fit.argmax(axis=1)] == [label.name for label in truth]
        assert len(page.classes) == len(truth)
        assert fit.max(axis=1).min() > 0.8
        assert page.image.mean() > 200
    assert not dataset.problems
    assert [len(dataset.splits[split]) for split in ("train", "val")] == [2, 1]
    assert [dataset.lacking[VOCABULARY.index(name)] for name in ("barlineSingle", "gClef")] == [True, False]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("format", FORMATS)
def test_files_saved_on_windows_read_the_same(tmp_path, format, encoding):
    root = write_set(tmp_path / "set", format)
    (tmp_path / "map.yaml").write_text("# für Bässe\nrest8th: rest16th\n", "utf-8")
    clean = loaded(Dataset(root, class_file=tmp_path / "map.yaml"))
    for file in tmp_path.rglob("*"):
        if file.suffix in (".txt", ".yaml", ".json", ".xml"):
            file.write_text("\ufeff" * (encoding == "utf-16-be") + file.read_text("utf-8"), encoding, newline="\r\n")
    again = loaded(Dataset(root, class_file=tmp_path / "map.yaml"))
    assert [(p.classes.tolist(), p.boxes.tolist()) for p in again] == [
        (p.classes.tolist(), p.boxes.tolist()) for p in clean
    ]


def test_an_unknown_class_is_reported_until_it_is_mapped_or_added(tmp_path):
    root = write_set(tmp_path / "set", "coco", extra=[("neume", Box(10, 10, 40, 40))])
    assert ClassMap.of([" gClef ", "e\u0301"], [*VOCABULARY, "\xe9"]).meanings == {
        " gClef ": "gClef",
        "e\u0301": "\xe9",
    }
    (tmp_path / "map.yaml").write_text("neu*: segno")
    assert Dataset(root).class_map.unknown == {"neume"}
    assert Dataset(root, class_file=tmp_path / "map.yaml").class_map.meanings["neume"] == "segno"
    assert len(VOCABULARY) in loaded(Dataset(root, classes=(*VOCABULARY, "neume")))[0].classes
    (tmp_path / "map.yaml").write_text("neume: sengo")
    with pytest.raises(DatasetError, match=r"map\.yaml: neume: there is no class 'sengo'"):
        Dataset(root, class_file=tmp_path / "map.yaml")


def check(root):
    return CliRunner().invoke(app, ["dataset", "check", str(root), "-o", str(root.parent)])


def test_check_counts_and_names_each_bad_label_by_file_and_line(tmp_path):
    root = write_set(tmp_path / "set", "yolo", extra=[("neume", Box(10, 10, 40, 40))])
    assert check(root).exit_code == 0
    labels = root / "labels" / "page1.txt"
    labels.write_text("0 0,5 0,5 0,1 0,1\n\n99 .5 .5 .1 .1\n0 1.5 .5 .1 .1\n0 .5 .5 nan .1\n" + labels.read_text())
    (root / "images" / "page2.png").write_bytes(b"")
    result = check(root)
    assert result.exit_code == 1
    assert ["gClef", "1"] in [line.split() for line in result.stdout.splitlines()]
    for cause in (
        "'neume' is unknown",
        "page1.txt:1: expected",
        "page1.txt:3: there is no class 99",
        "page1.txt:4: the accidentalFlat lies outside",
        "page1.txt:5:",
        "page2.png: the file is empty",
    ):
        assert cause in result.stderr
    assert (tmp_path / "set.contact.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(("format", "key"), [("coco", "bbox"), ("deepscores", "a_bbox")])
def test_a_bad_json_label_has_its_line(tmp_path, format, key):
    [file] = write_set(tmp_path, format).glob("*.json")
    content = json.loads(file.read_text())
    content["annotations"][7 if format == "coco" else "7"][key] = "BAD"
    file.write_text(text := json.dumps(content, indent=1))
    [problem] = Dataset(tmp_path).problems
    assert problem.startswith(f"{file}:{text[: text.index('BAD')].rsplit('{', 1)[0].count(chr(10)) + 1}: ")


def test_parts_become_our_classes():
    parts = {
        "staff": [Box(0, 0, 50, 4), Box(0, 10, 50, 14)],
        "thinLine": [Box(48.8, 0, 49, 14)],
        "thickLine": [Box(49.4, 0, 50, 14)],
        "brace": [Box(-2, 0, -1, 14)],
        "gClef": [Box(1, -1.5, 3.5, 5.5)],
        "clefEight": [Box(2, 5.5, 2.7, 6.5)],
        "letterM": [Box(10, 6, 11.6, 7)],
        "letterF": [Box(11.4, 5.3, 13, 7.6)],
        "meterGroup": [Box(5, 0, 7, 4)],
        "digit3": [Box(5, 0, 7, 2), Box(30, -3, 31, -2)],
    }
    names = sorted(label.name for label in derive(Label(name, box) for name, boxes in parts.items() for box in boxes))
    assert names == ["barlineFinal", "barlineFinal", "braceBottom", "braceTop", "dynamicMF", "gClef8vb", "timeSig3"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "not a dataset"),
        ("names: [", r"data\.yaml:1: not YAML"),
        ("names: [a]\nformat_version: 9", "newer omrnet"),
    ],
)
def test_a_folder_that_is_no_dataset(tmp_path, content, cause):
    if content:
        (tmp_path / "data.yaml").write_text(content)
    with pytest.raises(DatasetError, match=cause):
        Dataset(tmp_path)
