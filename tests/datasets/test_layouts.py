"""Other tools' ways of laying a set out: each label reaches its own image, and each page its own split."""

import json

import cv2
import numpy as np
import pytest
from typer.testing import CliRunner

from omrnet.cli.main import app
from omrnet.datasets.dataset import Dataset
from omrnet.datasets.importers import read_source
from omrnet.notation.vocabulary import VOCABULARY
from tests.labelled import write_set
from tests.music import save

ROW = "0 .5 .5 .1 .1\n"


def lay_out(root, files):
    for name, content in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(content, "utf-8")
    return root


def coco(*names):
    images = [{"id": number, "file_name": name} for number, name in enumerate(names)]
    return json.dumps({"images": images, "categories": [], "annotations": []})


@pytest.mark.parametrize(
    ("label_file", "name", "images", "found"),
    [
        ("t2/annotations/a.json", "p.png", "t1/images/p.png t2/images/p.png", "t2/images/p.png"),
        ("t2/annotations/a.json", "p.png", "t1/images/p.png t1/annotations/a.json", "missing"),
        ("task2.json", "p.png", "task1/p.png task2/p.png", "task2/p.png"),
        ("a.json", "2/001.png", "12/001.png 2/001.png", "2/001.png"),
        ("a.json", "2/001.png", "images/12/001.png images/2/001.png", "images/2/001.png"),
        ("a.json", "2/001.png", "12/001.png", "missing"),
        ("a.json", "mozart/001.png", "bach/001.png", "missing"),
        ("a.json", "mozart/scans/001.png", "bach/scans/001.png", "missing"),
        ("a.json", "mozart/001.png", "001.png mozart/002.png", "missing"),
        ("a.json", "001.png", "bach/001.png mozart/001.png", "ambiguous"),
        ("a.json", "001.png", "001.png bach/001.png", "001.png"),
        ("a.json", "001.png", "images/001.jpg images/001.png", "images/001.png"),
        ("a.json", "001.png", "scans/001.jpg", "scans/001.jpg"),
        ("a.json", "C:\\me\\bach\\001.png", "bach/001.png mozart/001.png", "bach/001.png"),
        ("a.json", "/upload/3/001.png", "images/001.png", "images/001.png"),
        ("a.json", "E\u0301tude.png", "images/\xc9tude.png", "images/\xc9tude.png"),
        ("notes/a.json", "../bach/1.png", "bach/1.png old/bach/1.png", "bach/1.png"),
        ("notes/instances_val2017.json", "1.png", "train2017/1.png val2017/1.png", "val2017/1.png"),
        ("notes/instances_val2017.json", "1.png", "train2017/1.png val2017/2.png", "missing"),
    ],
)
def test_the_image_of_a_coco_label(tmp_path, label_file, name, images, found):
    files = {image: coco() for image in images.split()} | {"sure.png": "", label_file: coco("sure.png", name)}
    source = read_source(lay_out(tmp_path, files))
    if found in ("missing", "ambiguous"):
        [problem] = source.problems
        assert (len(source.pages), f"{name} is {found}" in problem) == (1, True)
    else:
        assert (source.problems, source.pages[1].image) == ([], tmp_path / found)


def test_two_names_do_not_share_an_image(tmp_path):
    files = {"sure.png": "", "images/1.png": "", "a.json": coco("sure.png", "bach/1.png", "mozart/1.png")}
    source = read_source(lay_out(tmp_path, files))
    assert (len(source.pages), len(source.problems)) == (1, 2)


def changed_coco(root, change):
    file = write_set(root, "coco") / "instances.json"
    before = Dataset(root)
    content = json.loads(file.read_text())
    change(content)
    file.write_text(json.dumps(content))
    return before.load(before.source.pages[0], 10), Dataset(root)


@pytest.mark.parametrize(("across", "down"), [(2, 2), (2, 1)])
def test_a_declared_size_scales_the_boxes_or_is_a_problem(tmp_path, across, down):
    def enlarge(content):
        height, width = cv2.imread(str(tmp_path / "images" / "page0.png")).shape[:2]
        content["images"][0] |= {"width": across * width, "height": down * height}
        for entry in content["annotations"]:
            entry["bbox"] = [2 * number for number in entry["bbox"]]

    before, dataset = changed_coco(tmp_path, enlarge)
    page = dataset.load(dataset.source.pages[0], 10)
    if across == down:
        assert page.boxes == pytest.approx(before.boxes)
        assert "scaled to fit" in next(iter(dataset.warnings))
    else:
        assert page is None
        assert "cropped or turned" in next(iter(dataset.problems))


def test_a_crowd_is_no_label_and_no_background(tmp_path):
    def add_crowd(content):
        [head] = [each["id"] for each in content["categories"] if each["name"] == "noteheadBlack"]
        content["annotations"].append({"image_id": 0, "category_id": head, "bbox": [0, 0, 300, 90], "iscrowd": 1})

    before, dataset = changed_coco(tmp_path, add_crowd)
    crowded, other = (dataset.load(page, 10) for page in dataset.source.pages[:2])
    assert crowded.boxes.tolist() == before.boxes.tolist()
    assert [VOCABULARY[index] for index in np.flatnonzero(crowded.lacking != other.lacking)] == ["noteheadBlack"]


@pytest.mark.parametrize("format", ["coco", "deepscores", "muscima"])
def test_a_class_map_or_a_list_of_names_does_not_make_a_set_yolo(tmp_path, format):
    lay_out(write_set(tmp_path, format), {"map.yaml": "neume: segno", "classes.txt": "neume", "labels/x.md": ""})
    assert read_source(tmp_path).format == format


@pytest.mark.parametrize(
    "description",
    [
        {"data.yaml": "names: [a]\ntrain: one/images\nval: two/images"},
        {"data.yaml": "names: [a]\ntrain: ../one/images\nval: [../two/images]"},
        {"data.yaml": "names: [a]\npath: ../elsewhere\ntrain: C:\\old\\one\\images\nval: /old/two/images"},
        {
            "data.yaml": "names: [a]\ntrain: a.txt\nval: b.txt",
            "a.txt": "./one/images/1.png",
            "b.txt": "two/images/1.png\n",
        },
        {"obj.names": "a\n", "obj.data": "train = data/a.txt\nvalid = data/b.txt\n"}
        | {"a.txt": "data/one/images/1.png", "b.txt": "data/two/images/1.png"},
    ],
)
def test_a_yolo_set_is_split_as_it_says(tmp_path, description):
    for folder in ("one", "two", "val_unused"):
        lay_out(tmp_path, {f"{folder}/images/1.png": "", f"{folder}/labels/1.txt": ROW})
    dataset = Dataset(lay_out(tmp_path, description))
    folders = {split: [page.label_file.parts[-3] for page in pages] for split, pages in dataset.splits.items()}
    assert (folders, dataset.problems) == ({"train": ["one"], "val": ["two"]}, {})
    assert list(dataset.warnings) == [
        f"{tmp_path}/val_unused/images/1.png: it is in no split, and is left out (1 such in all)"
    ]


def test_a_split_that_is_not_there_is_a_problem(tmp_path):
    files = {"data.yaml": "names: [a]\ntrain: images\nval: gone", "images/1.png": "", "labels/1.txt": ROW}
    assert read_source(lay_out(tmp_path, files)).problems == [f"{tmp_path}: val: there is no gone"]


def test_cvats_export_with_a_polygon(tmp_path):
    files = {"obj.names": "a\nb", "obj_train_data/1.png": "", "obj_train_data/1.txt": "1 .1 .2 .5 .1 .3 .6"}
    [page] = read_source(lay_out(tmp_path, files)).pages
    assert [(each.name, each.box.edges) for each in page.annotations] == [("b", (0.1, 0.1, 0.5, 0.6))]


def test_a_background_page_is_kept_and_a_set_can_be_checked_twice_from_within(tmp_path, monkeypatch):
    save(write_set(tmp_path, "yolo") / "images" / "cover.png", np.full((800, 600), 255, np.uint8))
    monkeypatch.chdir(tmp_path)
    first, second = (CliRunner().invoke(app, ["dataset", "check", "."]) for _ in range(2))
    assert (first.exit_code, second.exit_code, first.output) == (0, 0, second.output)
    assert "4 pages" in first.stdout
    assert "cover.png: it has no label file" in first.stderr
