import json
import shutil
from collections import Counter

import pytest
import verovio
from typer.testing import CliRunner

from omrnet.cli.main import app
from omrnet.errors import DatasetError
from omrnet.evaluation.clean_bars import count_clean_bars
from omrnet.evaluation.guido import guido_notes
from omrnet.evaluation.notes import Tally, compare, errors_by_kind
from omrnet.evaluation.truths import find_truth, read_truth
from omrnet.export.musicxml import to_musicxml
from omrnet.synthesis.engrave.layout import RESOURCES
from tests.music import TUNE, decoded, kern, picture, save, valid_musicxml

GUIDO = '[ \\meter<"3/4"> f1/4 g/8 a b&/4 c2/4. d/8 _/4 e/16 d c# b1 a/2 d/4 f c f/2. ]'
SEMANTIC = (
    "clef-G2 keySignature-FM timeSignature-3/4 note-F4_quarter note-G4_eighth note-A4_eighth note-Bb4_quarter barline "
    "note-C5_quarter. note-D5_eighth rest-quarter barline note-E5_sixteenth note-D5_sixteenth note-C#5_sixteenth "
    "note-B4_sixteenth note-A4_half barline\nnote-D4_quarter note-F4_quarter note-C4_quarter "
    "barline note-F4_half. barline"
)


def mei():
    toolkit = verovio.toolkit(False)
    toolkit.setResourcePath(str(RESOURCES))
    toolkit.loadData(kern(TUNE))
    return toolkit.getMEI()


TRUTHS = {
    ".musicxml": lambda: to_musicxml(decoded(kern(TUNE))).decode(),
    ".mei": mei,
    ".krn": lambda: kern(TUNE),
    ".semantic": lambda: SEMANTIC,
    ".txt": lambda: GUIDO,
}


def evaluate(folder, *options):
    result = CliRunner().invoke(app, ["eval", str(folder), "-o", str(folder / "out"), *options])
    report = folder / "out" / f"{folder.name}.eval.json"
    return result, report.exists() and json.loads(report.read_text())


@pytest.mark.parametrize("suffix", TRUTHS)
def test_a_right_reading_scores_full_marks_against_each_notation(tune, suffix):
    tune.with_suffix(suffix).write_text(TRUTHS[suffix]())
    result, report = evaluate(tune.parent)
    total = report["total"]
    assert (result.exit_code, total["counts"]["notes"], total["notes"]) == (0, 15, 1)
    assert total["bars"] == (None if suffix == ".txt" else 1)
    assert (total["trust"], total["quiet"]) == ((None, None) if suffix in (".txt", ".semantic") else (1, 1))
    assert total["clean"] == (1 if suffix in (".musicxml", ".mxl", ".xml") else None)
    assert total["omr_ned"] == (None if suffix in (".txt", ".semantic") else pytest.approx(0, abs=0.1))


@pytest.mark.parametrize("suffix", TRUTHS)
def test_truths_saved_on_windows_read_the_same(tmp_path, suffix):
    (tmp_path / f"a{suffix}").write_text(TRUTHS[suffix]())
    (tmp_path / f"b{suffix.upper()}").write_text(TRUTHS[suffix]().replace("\n", " \n"), "utf-16", newline="\r\n")
    assert read_truth(find_truth(tmp_path / "b.png")).bars == read_truth(tmp_path / f"a{suffix}").bars


def test_errors_are_counted_by_kind():
    truth = guido_notes("[ c1/4 d e f g a b c2 d e f g ]")
    read = guido_notes("[ c2/4 d1 e& f g/8 a/4 c2 d e e g a ]")
    assert errors_by_kind(truth, read) == Counter(
        {"octave": 1, "accidental": 1, "value": 1, "missing note": 1, "pitch": 1, "extra note": 1}
    )
    assert compare(truth, read) == Tally(notes=12, note_edits=6, bars=1, exact_bars=0)


def test_a_failed_page_is_wholly_wrong_and_comes_first(tune, tmp_path):
    tune.with_suffix(".krn").write_text(kern(TUNE.replace("4d ", "4e ")))
    (tmp_path / '<b>&".png').write_bytes(b"")
    (tmp_path / '<b>&".krn').write_text(kern(TUNE))
    shutil.copy(tune, tmp_path / "no truth.png")
    result, report = evaluate(tmp_path)
    failed, flawed = report["pages"]
    assert (failed["notes"], failed["bars"], failed["omr_ned"]) == (0, 0, 1)
    assert (flawed["bars"], flawed["note_errors"]) == (0.8, {"pitch": 1})
    assert flawed["omr_ned"] > 0
    assert report["total"]["notes"] == pytest.approx(14 / 30)
    assert "no truth.png: there is no truth beside it" in result.stderr
    assert result.stdout.splitlines()[1].startswith('<b>&".png')
    html = (tmp_path / "out" / f"{tmp_path.name}.eval.html").read_text()
    assert "<b>" not in html
    assert "&lt;b&gt;&amp;&quot;.png" in html


def test_a_bad_truth_is_an_error_and_the_rest_is_scored(tune, tmp_path):
    tune.with_suffix(".txt").write_text(GUIDO)
    save(tmp_path / "b.png", picture()).with_suffix(".semantic").write_text("clef-G2\nnote-H4_quarter")
    result, report = evaluate(tmp_path, "--no-classifier")
    assert (result.exit_code, len(report["pages"])) == (1, 1)
    assert "b.semantic:2: 'note-H4_quarter' is not a note" in result.stderr


@pytest.mark.parametrize("suffix", TRUTHS)
def test_an_empty_truth_is_refused(tmp_path, suffix):
    (tmp_path / f"a{suffix}").touch()
    with pytest.raises(DatasetError, match=f"a{suffix}"):
        read_truth(tmp_path / f"a{suffix}")


def test_a_bar_is_clean_only_if_its_marks_are_right_too():
    def score(music):
        return valid_musicxml(decoded(kern(f"*clefG2 *M2/4 {music} ==")))

    truth = score("(4g 4a) = 4b' 4cc = 4g 4r = 2a")
    assert count_clean_bars(truth, truth) == 4
    assert count_clean_bars(truth, score("4g 4a = 4b' 4cc' = 4g 4r = 2b")) == 1
