from collections import Counter
from random import Random

import pytest

from omrnet.datasets.dataset import Dataset
from omrnet.errors import DatasetError
from omrnet.export.musicxml import to_musicxml
from omrnet.export.musicxml.elements import parse_xml
from omrnet.notation.vocabulary import VOCABULARY
from omrnet.preprocess.page import FINE, crop
from omrnet.synthesis.compose import compose
from omrnet.synthesis.engrave import engrave
from omrnet.synthesis.excerpt import excerpt
from omrnet.synthesis.generate import GeneratorConfig, generate, plan_pages
from tests.music import TUNE, kern, sheet_of


def settings(root, corpus=None, **changes):
    values = {"seed": 1, "composed_pages": 2, "corpus_pages": 3, "notes_per_page": 30, "val_share": 0.4, "workers": 1}
    return GeneratorConfig(root=str(root), corpus=corpus and str(corpus), font_folders=[], **values | changes)


@pytest.fixture
def corpus(tmp_path):
    (tmp_path / "corpus").mkdir()
    for seed in range(6):
        (tmp_path / "corpus" / f"work{seed}.musicxml").write_bytes(to_musicxml(compose(seed, 2)))
    return tmp_path / "corpus"


def test_the_labels_of_a_known_tune():
    counts = Counter(label.name for label in sheet_of(kern(TUNE)).labels)
    assert counts == {
        **dict.fromkeys(("gClef", "accidentalFlat", "accidentalSharp", "accidentalNatural", "timeSig3", "timeSig4"), 1),
        **{"noteheadBlack": 13, "noteheadHalf": 2, "stem0": 8, "stem1": 3, "stem2": 4, "augmentationDot": 2},
        **{"restQuarter": 1, "barlineSingle": 4, "barlineFinal": 1},
    }


def test_hidden_notes_get_no_box():
    assert [label.name for label in sheet_of(kern("*clefG2 2cyy 2ryy =")).labels] == ["gClef", "barlineSingle"]


@pytest.mark.parametrize("seed", range(6))
def test_after_reworking_every_box_is_still_on_ink(seed):
    sheet = engrave(to_musicxml(compose(seed, 3)), Random(seed))
    image = sheet.draw(FINE)
    assert {label.name for label in sheet.labels} <= set(VOCABULARY)
    assert max(crop(image, label.box).min() for label in sheet.labels) < 160


@pytest.mark.parametrize("seed", range(30))
def test_every_composed_voice_fills_its_bar(seed):
    score = compose(seed, 5)
    for part in score.parts:
        for bar, measure in zip(score.bars, part.measures, strict=True):
            lengths = Counter()
            for event in measure.events:
                assert event.onset == lengths[event.voice]
                lengths[event.voice] += event.length(bar.length)
            assert set(lengths.values()) == {bar.meter.length}


def test_an_excerpt_opens_with_its_clef_key_and_meter():
    score = parse_xml(to_musicxml(compose(5, 40)))
    opening = parse_xml(excerpt(score, Random(0), 10)).find("part/measure")
    assert opening.get("number") != "1"
    assert {"divisions", "key", "time", "clef"} <= {element.tag for element in opening.find("attributes")}


def test_no_work_is_in_both_splits(tmp_path, corpus):
    splits = {(plan.file, plan.split) for plan in plan_pages(settings(tmp_path, corpus, corpus_pages=60)) if plan.file}
    assert len(splits) == len({file for file, _ in splits}) > 3
    assert {split for _, split in splits} == {"train", "val"}


def test_the_same_seed_gives_the_same_files_and_a_bad_work_is_left_out(tmp_path, corpus, caplog):
    for work in corpus.glob("work[1-5]*"):
        work.unlink()
    (corpus / "broken.musicxml").write_text("<score-partwise>" + " " * 10**5)
    for name in "ab":
        generate(settings(tmp_path / name, corpus, corpus_pages=5))
    first, second = ({f.relative_to(tmp_path / n): f.read_bytes() for f in (tmp_path / n).rglob("*.*")} for n in "ab")
    assert first == second
    assert "broken.musicxml:1: not XML" in caplog.text
    dataset = Dataset(tmp_path / "a")
    assert all(len(page.classes) for page in dataset.pages("val", 10))
    assert not (dataset.problems or dataset.lacking.any())


def test_it_will_not_clear_a_folder_of_someone_elses_pages(tmp_path):
    (tmp_path / "images").mkdir()
    (tmp_path / "images" / "mine.png").touch()
    with pytest.raises(DatasetError, match="did not make"):
        generate(settings(tmp_path))
    assert (tmp_path / "images" / "mine.png").exists()
