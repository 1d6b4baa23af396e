"""Scans with scores. Most tests spoil a page's true boxes as a detector would, and see what the score mends."""

import re
from dataclasses import replace
from functools import cache
from random import Random

import pytest
import yaml
from typer.testing import CliRunner

from omrnet.cli.main import app
from omrnet.datasets.align.alone import label_alone
from omrnet.datasets.align.bars import ScoreIndex
from omrnet.datasets.align.folder import find_score
from omrnet.datasets.align.labels import SHOWN
from omrnet.datasets.align.pages import HIDDEN, Use, align_page
from omrnet.datasets.align.written import read_written
from omrnet.datasets.dataset import Dataset
from omrnet.evaluation.decoder import true_page as flawless
from omrnet.export.musicxml import to_musicxml
from omrnet.notation.geometry import Box
from omrnet.notation.profile import BY_HAND
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import VOCABULARY
from omrnet.preprocess.page import FINE
from tests.music import TUNE, decoded, kern, picture, save, sheet_of, spines

OTHER = "*clefG2 *k[] *M2/4 8ggL 8eeJ 8aaL 8ffJ = 4bb 4gg = 8AL 8BJ 8GL 8AJ = 2gg =="
OPENING = "*clefG2 *k[b-] *M3/4"
LONGER = TUNE.replace(OPENING, f"{OPENING} 4a 4g 4f = 2.ff = 2r 4dd =").replace("==", "= 4g 4g 4a = 2.c ==")
DOUBLED = re.sub(r"(?<=[ /])\d+", lambda value: str(int(value[0]) // 2), TUNE)  # each value, and the meter's unit


@cache
def true_page(source=None):
    return flawless(sheet_of(source or kern(TUNE)))


@pytest.fixture
def align(tmp_path):
    def run(symbols=None, score=None, faint=(), source=None, suffix=".krn", **options):
        (file := tmp_path / f"score{suffix}").write_text(score or source or kern(TUNE))
        page, true = true_page(source)
        return align_page(page, true if symbols is None else symbols, faint, ScoreIndex(read_written(file)), **options)

    return run


def nth(name, number=0):
    return sorted((s for s in true_page()[1] if s.name == name), key=lambda symbol: symbol.box.x)[number]


def spoiled(symbol, name=None):
    """The page's symbols, with one misread or lost."""
    return [s for s in true_page()[1] if s is not symbol] + ([replace(symbol, name=name)] if name else [])


def labels(aligned):
    return {(label.name, label.box) for label in aligned.labels}


def shown(symbols):
    return {(symbol.name, symbol.box) for symbol in symbols if symbol.name in SHOWN}


def is_masked(aligned, box):
    return aligned.mask[round(box.y * FINE), round(box.x * FINE)] == HIDDEN


@pytest.mark.parametrize("score", [TUNE, LONGER, TUNE.replace("clefG2", "clefC1")], ids=["same", "longer", "clef"])
def test_bars_that_agree_become_labels(align, score):
    aligned = align(score=kern(score))
    assert aligned.bars == {Use.AGREED: 5}
    assert labels(aligned) <= shown(true_page()[1])
    unlabelled = {name for name, _ in shown(true_page()[1]) - labels(aligned)}
    assert unlabelled == ({"gClef", "accidentalFlat"} if "C1" in score else set())
    assert not is_masked(aligned, nth("noteheadHalf").box.shifted(2, 0))
    assert is_masked(aligned, nth("timeSig3").box)


def test_musicxml_and_mei_say_what_kern_says(align):
    import verovio

    toolkit = verovio.toolkit()
    toolkit.loadData(kern(TUNE))
    for suffix, text in ((".musicxml", to_musicxml(decoded(kern(TUNE))).decode()), (".mei", toolkit.getMEI())):
        assert labels(align(score=text, suffix=suffix)) == shown(true_page()[1])


@pytest.mark.parametrize(
    ("right", "number", "wrong"),
    [
        ("noteheadHalf", 0, "noteheadBlack"),
        ("noteheadBlack", 1, "noteheadBlackSmall"),
        ("stem2", 1, "stem3"),
        ("stem0", 0, "stem1"),
        ("accidentalSharp", 0, "accidentalNatural"),
        ("accidentalFlat", 0, "accidentalSharp"),
        ("restQuarter", 0, "rest8th"),
        ("gClef", 0, "fClef"),
    ],
)
def test_a_wrong_class_is_corrected(align, right, number, wrong):
    aligned = align(spoiled(nth(right, number), wrong))
    assert labels(aligned) == shown(true_page()[1])
    assert (aligned.bars, aligned.corrections) == ({Use.AGREED: 4, Use.CORRECTED: 1}, 1)


@pytest.mark.parametrize("seed", range(12))
def test_whatever_is_lost_or_misread_no_label_is_wrong_and_no_symbol_is_background(align, seed):
    rng, true = Random(seed), true_page()[1]
    symbols = rng.sample(true, len(true) - 4)
    symbols = [replace(s, name="stem1") if s.name.startswith("stem") and rng.random() < 0.1 else s for s in symbols]
    aligned = align(symbols)
    assert labels(aligned) and labels(aligned) <= shown(true)
    assert all(is_masked(aligned, box) for _, box in shown(true) - labels(aligned))


@pytest.mark.parametrize("name", ["augmentationDot", "accidentalSharp", "stem2", "noteheadHalf", "barlineSingle"])
def test_a_lost_symbol_is_masked_unless_the_detector_saw_it_faintly(align, name):
    lost = nth(name)
    aligned = align(spoiled(lost))
    assert is_masked(aligned, lost.box) and aligned.bars[Use.AGREED] >= 3
    assert labels(align(spoiled(lost), faint=true_page()[1])) == shown(true_page()[1])


def test_a_false_bar_line_and_a_false_head_are_no_labels(align):
    line, head = nth("barlineSingle").box, nth("noteheadHalf").box
    false = [
        Symbol("barlineSingle", line.shifted(head.left - 1 - line.x, 0)),
        Symbol("noteheadWhole", head.shifted(3, -2)),
    ]
    aligned = align([*true_page()[1], *false])
    assert labels(aligned) == shown(true_page()[1])
    assert all(is_masked(aligned, symbol.box) for symbol in false)


def test_a_bar_that_the_edition_changes_is_masked(align):
    aligned = align(score=kern(TUNE.replace("4d 4f 4c", "4gg 4aa 4bb-")))
    assert aligned.bars == {Use.AGREED: 4, Use.MASKED: 1}


def test_a_part_is_found_among_the_staves_of_its_score_and_voices_keep_their_stems(align):
    rows = [
        ("*clefF4", "*clefG2"),
        ("*M2/4", "*M2/4"),
        ("*", "*^"),
        ("4C", "8eeL 4g"),
        (".", "8ddJ ."),
        ("4E", "4cc+ee 4e"),
        ("=", "= ="),
        ("2G", "2dd 4b"),
        (".", ". 4f"),
        ("*", "*v *v"),
        ("==", "=="),
    ]
    part = spines(";".join(upper for _, upper in rows))
    aligned = align(source=part, score=spines(";".join(map(" ".join, rows))))
    assert labels(aligned) == shown(true_page(part)[1])


@pytest.mark.parametrize(("score", "cause"), [(OTHER, "of its notes are in the score"), (DOUBLED, "values")])
def test_another_piece_or_other_values_give_nothing(align, score, cause):
    aligned = align(score=kern(score))
    assert cause in aligned.mismatch and not aligned.labels


@pytest.mark.parametrize(
    ("scan", "scores", "found"),
    [
        ("a.png", "a.krn a.MXL b.mei", "a.MXL"),
        ("op1-p2.png", "op1.mei op1-p.krn op.krn", "op1-p.krn"),
        ("op12.png", "op1.mei op2.mei", None),
        ("scan 7.png", "sonata.krn", "sonata.krn"),
        ("a.png", ".a.krn a.txt", None),
    ],
)
def test_which_score_is_a_scans(tmp_path, scan, scores, found):
    for name in scores.split():
        (tmp_path / name).touch()
    assert find_score(tmp_path / scan) == (found and tmp_path / found)


def command(*arguments):
    return CliRunner().invoke(app, ["dataset", *map(str, arguments)])


def test_the_command_writes_a_set_with_masks_and_names_what_it_could_not_use(tmp_path):
    scans, root = tmp_path / "scans", tmp_path / "scans" / "set"
    scans.mkdir()
    for stem, score in (("good", kern(LONGER)), ("wrong", kern(OTHER)), ("broken", "no score"), ("lone", None)):
        save(scans / f"{stem}.png", picture())
        if score:
            (scans / f"{stem}.krn").write_text(score, "utf-16", newline="\r\n")
    result = command("align", scans, "-o", root)
    assert result.exit_code == 1
    assert "good.png: 100% of 5 bars used (5 agreed" in result.stdout
    assert (
        "lone.png: 100% of 5 bars used (5 model-labelled)" in result.stdout and "67% of 15 bars used" in result.stdout
    )
    broken, wrong = result.stderr.splitlines()
    assert broken.startswith(f"error: {scans / 'broken.krn'}")
    assert f"{scans / 'wrong.png'} does not match {scans / 'wrong.krn'}" in wrong

    assert yaml.safe_load((root / "data.yaml").read_text())["format_version"] == 2  # which release 0.1.0 refuses
    dataset = Dataset(root)
    [page] = dataset.pages("train", 10)  # the other is held out
    assert not dataset.problems and not dataset.warnings
    assert sorted(VOCABULARY[index] for index in page.classes) == sorted(name for name, _ in shown(true_page()[1]))
    assert page.lacking[VOCABULARY.index("timeSig3")] and 0.5 < page.mask.mean() < 1
    assert not page.is_masked(page.boxes[page.classes == VOCABULARY.index("restQuarter"), :2]).any()

    for stem in ("wrong", "broken", "lone"):
        (scans / f"{stem}.png").unlink()
    (scans / "good.png").rename(scans / "good-1.png")
    assert command("align", scans, "-o", root).exit_code == 0
    [mask] = root.rglob("*.png")
    assert mask.name.startswith("good-1")
    mask.unlink()
    dataset = Dataset(root)
    assert list(dataset.pages("train", 10)) == []
    assert list(dataset.problems) == [f"{mask}: no such file"]


def test_a_folder_with_other_files_is_left_alone(tmp_path, tune):
    result = command("align", tmp_path, "-o", tmp_path)
    assert (result.exit_code, list(tmp_path.iterdir())) == (1, [tune])
    assert "choose a new or empty folder" in result.stderr


def test_a_handwritten_page_is_aligned_with_the_allowances_for_a_hand(align):
    figure = next(symbol for symbol in true_page()[1] if symbol.name.startswith("timeSig"))
    loop = replace(figure, name="noteheadWhole", box=Box.centred(figure.x, figure.y, 1.5, 1), confidence=0.7, id=999)
    symbols = [*true_page()[1], loop]
    assert align(symbols).bars != align(symbols, profile=BY_HAND).bars == {Use.AGREED: 5}


def test_with_no_score_what_two_looks_agree_on_is_labelled():
    page, true = true_page()
    aligned = label_alone(page, true, true)
    assert labels(aligned) == shown(true) and aligned.bars == {Use.SELF_LABELLED: 5}


@pytest.mark.parametrize("looks", ["differ", "are both wrong"])
def test_with_no_score_a_bar_in_doubt_is_masked(looks):
    page, true = true_page()
    misread = spoiled(rest := nth("restQuarter"), "rest8th")
    aligned = label_alone(page, true if looks == "differ" else misread, misread)
    assert aligned.bars == {Use.SELF_LABELLED: 4, Use.MASKED: 1}
    assert labels(aligned) < shown(true) and is_masked(aligned, rest.box)
