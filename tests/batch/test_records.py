"""No command costs a person a file, and a run knows what earlier ones did."""

import json
import shutil
from dataclasses import replace

import PIL.Image
import pytest
from typer.testing import CliRunner

import omrnet
from omrnet import files
from omrnet.batch.jobs import Target, plan_jobs
from omrnet.batch.saving import save_all
from omrnet.cli.main import app
from omrnet.datasets.align.folder import find_score
from omrnet.evaluation.truths import find_truth
from omrnet.export.formats import Format
from omrnet.export.naming import stem_for
from omrnet.export.options import SaveOptions
from omrnet.notation.score import Heading
from tests.commands import export, lines_of, names, statuses
from tests.commands import run as run_with_text
from tests.music import TUNE, kern, picture, save

OTHER = kern("*clefG2 *M2/4 4g 4a = 2b ==")


def run(*arguments):
    return run_with_text("--no-text", "--jobs", 1, *arguments)


@pytest.fixture
def here(tune, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def resumed(here, *arguments):
    (here / "run.jsonl").unlink(missing_ok=True)
    run(*arguments, "--skip-existing", "--summary", "run.jsonl")
    return statuses(here / "run.jsonl")


def save_as_job(reading, folder, **settings):
    target = Target(folder, [Format.MUSICXML], **settings)
    return save_all(plan_jobs({folder / "book.pdf": folder.relative_to(folder)}, target)[0], reading, target)


@pytest.mark.parametrize("format", [Format.MUSICXML, Format.MIDI, Format.GUIDO, Format.JSON])
def test_a_persons_file_is_kept_unless_one_insists(here, format):
    (mine := here / f"tune{format.ending}").write_text("mine")
    for _ in range(2):
        result = run("tune.png", "-f", format)
        assert result.exit_code == 0 and "written as tune-2" in result.stderr
    assert (mine.read_text(), names(here)) == ("mine", sorted([f"tune-2{format.ending}", mine.name, "tune.png"]))
    mine.with_stem("tune-2").unlink()
    shutil.rmtree(here / ".omrnet")
    assert run("tune.png", "-f", format, "--overwrite").stderr == "" and mine.read_bytes() != b"mine"


def test_our_own_output_is_replaced_until_it_is_edited(here):
    run("tune.png")
    save(here / "tune.png", picture(OTHER))
    assert run("tune.png").stderr == "" and names(here) == ["tune.musicxml", "tune.png"]
    edited = (here / "tune.musicxml").read_text().replace("<step>B", "<step>C")
    (here / "tune.musicxml").write_text(edited)
    assert resumed(here, "tune.png") == {"tune.png": "skipped"}
    assert "tune-2" in run("tune.png").stderr and (here / "tune.musicxml").read_text() == edited


def test_a_file_that_appears_while_the_music_is_read_is_kept(minuet, tmp_path):
    target = Target(tmp_path, [Format.MUSICXML])
    [job] = plan_jobs({tmp_path / "a.png": tmp_path.relative_to(tmp_path)}, target)
    (tmp_path / "a.musicxml").write_text("mine")
    assert save_all(job, minuet, target).written == (tmp_path / "a-2.musicxml",)


def test_a_folder_that_is_moved_keeps_its_record(here):
    run("tune.png", "-o", "out")
    moved = shutil.copytree(here, here / "moved", ignore=shutil.ignore_patterns("moved"))
    assert resumed(here, moved / "tune.png", "-o", moved / "out") == {"tune.png": "skipped"}


def test_an_export_spares_a_scan_and_another_readings_export(minuet, here):
    (here / "song.pdf").write_text("a scan")
    minuet.save("song.json")
    assert export("song.json", "-f", "pdf").exit_code == 0 and (here / "song.pdf").read_text() == "a scan"
    for folder, key in (("a", "F"), ("b", "D"), ("a", "A")):
        minuet.save(f"{folder}/reading.json", transpose=key)
        export(f"{folder}/reading.json", "-o", "out", "-f", "guido")
    assert names(here / "out") == ["reading-2.txt", "reading.txt"]


def test_a_saved_reading_stands_for_its_scan(here):
    run("tune.png", "-f", "json", "-f", "midi")
    assert export("tune.json", "-f", "midi", "--tempo", 50).stderr == ""
    assert names(here) == ["tune.json", "tune.mid", "tune.png"]


@pytest.mark.parametrize(("name", "instead"), [("a.pdf", "a.jsonl"), ("notes.txt", "notes-2.txt")])
@pytest.mark.parametrize("options", [(), ("--skip-existing",)])
def test_the_summary_spares_any_other_file(here, name, instead, options):
    (here / name).write_text('{"file": "tune.png", "my remark": 1}\n')
    assert instead in run("--summary", name, "tune.png", *options).stderr
    assert "my remark" in (here / name).read_text() and len(lines_of(here / name)) == len(lines_of(here / instead)) == 1


def test_the_summary_starts_afresh_or_goes_on(here):
    for options, count in (((), 1), ((), 1), (("--skip-existing",), 2)):
        run("tune.png", "--summary", "run.jsonl", *options)
        assert len(lines_of(here / "run.jsonl")) == count


def test_other_music_under_the_same_stem_is_read_and_the_first_is_not(here):
    run(".")
    first = (here / "tune.musicxml").read_bytes()
    save(here / "tune.jpg", picture(OTHER))
    assert resumed(here, ".") == {"tune.png": "skipped", "tune.jpg": "read"}
    assert (here / "tune.musicxml").read_bytes() == first != (here / "tune-2.musicxml").read_bytes()
    assert set(resumed(here, ".").values()) == {"skipped"}


@pytest.mark.parametrize(
    "options", [("--transpose", "M2"), ("--tempo", "60"), ("-f", "midi"), ("--split",), ("--pages", "1")]
)
def test_other_options_are_not_skipped(here, options):
    run("tune.png")
    assert resumed(here, "tune.png", *options) == {"tune.png": "read"}
    assert resumed(here, "tune.png", *options) == {"tune.png": "skipped"}


def test_a_replaced_input_a_lost_output_and_a_partial_result_are_not_skipped(here):
    run("tune.png")
    save(here / "tune.png", picture(OTHER))
    assert resumed(here, "tune.png") == {"tune.png": "read"}
    (here / "tune.musicxml").unlink()
    assert resumed(here, "tune.png") == {"tune.png": "read"}
    (here / "z.png").write_text("no picture")
    for _ in range(2):
        assert resumed(here, "tune.png", "z.png", "--join", "-o", "out") == {"tune.png": "partial"}


def test_a_split_removes_its_own_surplus_pieces_and_no_edited_one(minuet, tmp_path):
    def in_pieces(*starts):
        bars = (replace(bar, heading=Heading() if i in starts else None) for i, bar in enumerate(minuet.score.bars))
        return replace(minuet, score=replace(minuet.score, bars=tuple(bars)))

    save_as_job(in_pieces(4, 8, 12), tmp_path, split=True)
    (tmp_path / "book.4.musicxml").write_text("mine")
    save_as_job(in_pieces(8), tmp_path, split=True)
    assert names(tmp_path) == ["book.1.musicxml", "book.2.musicxml", "book.4.musicxml"]


def test_a_killed_runs_drafts_are_removed_and_a_growing_one_is_not(here, monkeypatch):
    for name in (".omrnet-1.part", ".omrnet-2.part", "mine.part"):
        (here / name).touch()
    monkeypatch.setattr(files.time, "sleep", lambda _: (here / ".omrnet-2.part").write_text("more"))
    run("tune.png")
    assert sorted(file.name for file in here.glob("*.part")) == [".omrnet-2.part", "mine.part"]


def test_our_print_is_not_read_as_a_scan(here, minuet):
    minuet.save("old.pdf")
    for _ in range(2):
        assert run(".", "-f", "pdf").stdout.count("bars") == 1
    (here / "old.pdf").unlink()
    assert run(".").stdout.count("bars") == 1
    assert run("tune.pdf", "-o", "again").exit_code == 0


def test_our_own_reading_is_no_truth_until_a_person_has_mended_it(here):
    run(".", "-f", "musicxml", "-f", "guido")
    assert find_truth(here / "tune.png") is None and find_score(here / "tune.png") is None
    assert "no page has a readable truth" in CliRunner().invoke(app, ["eval", "."]).stderr
    (kept := here / "tune.krn").write_text(kern(TUNE))
    assert find_truth(here / "tune.png") == find_score(here / "tune.png") == kept
    (ours := here / "tune.musicxml").write_text(ours.read_text().replace("<step>B", "<step>C"))
    assert find_truth(here / "tune.png") == find_score(here / "tune.png") == ours


def test_the_export_of_a_mended_reading_is_a_truth(here):
    reading = omrnet.read("tune.png")
    replace(reading, pages=(replace(reading.pages[0], mended=True),)).save("work/tune.json")
    export("work/tune.json")
    assert find_truth(here / "tune.png") == here / "tune.musicxml"


def test_the_reports_of_eval_spare_a_persons_file(here):
    (here / "tune.krn").write_text(kern(TUNE))
    (mine := here / f"{here.name}.eval.html").write_text("mine")
    assert "eval-2" in CliRunner().invoke(app, ["eval", ".", "--no-ned"]).stderr
    assert mine.read_text() == "mine" and json.loads((here / f"{here.name}.eval-2.json").read_text())


def test_a_damaged_record_costs_no_file(here):
    run("tune.png")
    (here / ".omrnet" / "tune.json").write_text("[")
    assert run("tune.png").exit_code == 0 and "tune-2.musicxml" in names(here)


def test_overwrite_never_replaces_an_input(here):
    PIL.Image.open("tune.png").save(scan := here / "scan.pdf")
    original = scan.read_bytes()
    assert run(scan, "-f", "pdf", "--overwrite").exit_code == 0 and scan.read_bytes() == original


@pytest.mark.parametrize(
    ("options", "stem"),
    [
        (SaveOptions(tempo=60), "a"),
        (SaveOptions(transpose="m2"), "a-up-minor-2"),
        (SaveOptions(transpose="F#m"), "a-in-F-sharp-m"),
        (SaveOptions(transpose="-E♭"), "a-down-to-Eb"),
        (SaveOptions(parts=("Violin II", 3)), "a-violin-ii+part-3"),
        (SaveOptions(parts=("../Piano:2",)), "a-piano-voice-2"),
    ],
)
def test_a_file_is_named_after_what_it_holds(options, stem):
    assert stem_for("a", options) == stem
