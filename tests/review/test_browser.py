"""The page in real Chromium, against ``omrnet serve`` on loopback."""

import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from lxml import etree
from playwright.sync_api import expect

import omrnet
from omrnet.datasets.dataset import Dataset
from omrnet.notation.vocabulary import VOCABULARY
from tests.kinds import Tab
from tests.music import ROOT, TUNE, kern, picture, save, spines
from tests.review.browsing import click, engraved

MARKUP = '<img src=x onerror=alert(1)>&"'


@pytest.fixture
def serve(tmp_path):
    """Starts a server and gives its address, after killing the one before."""
    servers = []

    def stop():
        for server in servers:
            server.kill()
            server.communicate()
        servers.clear()

    def start(*arguments):
        stop()
        command = [Path(sys.executable).with_name("omrnet"), "serve", "--port=0", "--no-browser", "--no-text"]
        servers.append(subprocess.Popen([*command, "--work", tmp_path / "work", *arguments], stdout=subprocess.PIPE))
        return re.search(r"http://127\.0\.0\.1:\S+", servers[0].stdout.readline().decode())[0]

    yield start
    stop()


def test_upload_mend_undo_redo_play_reload_and_download(page, serve, tune):
    page.goto(serve(), wait_until="networkidle")  # a click must not come before the scripts are ready
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose files").click()
    chooser.value.set_files(tune)
    label = page.locator("#selected-label")

    click(page, engraved(page, 1))
    expect(label).to_have_text("G4, eighth")
    expect(page.locator("#scan .head.chosen")).to_have_count(1)
    click(page, page.locator("#scan .head").first)
    expect(label).to_have_text("F4, quarter")
    expect(page.locator("#score .note").first).to_have_class(re.compile("chosen"))

    for button, result in (("step down", "E4"), ("flat", "Eb4"), ("Undo", "E4"), ("Redo", "Eb4")):
        page.get_by_role("button", name=button, exact=True).click()
        expect(label).to_have_text(f"{result}, quarter")

    click(page, engraved(page, -1))
    expect(label).to_have_text("F4, dotted half")
    page.get_by_label("Tempo").fill("40")
    page.get_by_role("button", name="Play").click()
    expect(page.locator("#score .note").last).to_have_class(re.compile("lit"))
    expect(page.locator("#scan .lit")).to_have_count(1)
    page.get_by_role("button", name="Stop").click()
    expect(page.locator(".lit")).to_have_count(0)

    page.reload()
    click(page, engraved(page, 0))
    expect(label).to_have_text("Eb4, quarter")
    page.goto(serve())
    page.get_by_role("link", name="tune.png").click()
    page.get_by_role("button", name="Download").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="MusicXML").click()
    assert download.value.suggested_filename == "tune.musicxml"
    assert [each.text for each in etree.parse(download.value.path()).find(".//pitch")] == ["E", "-1", "4"]


def test_by_keyboard_alone_from_a_doubtful_bar_to_a_fine_tuning_run(page, serve, tmp_path):
    page.goto(serve(save(tmp_path / "short.png", picture(kern(TUNE.replace("4d 4f 4c", "4d 8f 4c"))))))
    expect(page.locator("#next-doubt")).to_contain_text("1 doubtful bar")
    page.keyboard.press("d")
    expect(page.locator("#reason")).to_have_text("Bar 4: 2 1/2 beats in 3/4")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("5")
    expect(page.locator("#next-doubt")).to_have_text("No doubtful bars")
    for name, key in (("Download", "Shift+Tab"), ("Save as training data", "Tab")):
        assert any(
            page.keyboard.press(key) or page.evaluate("document.activeElement.textContent") == name for _ in range(60)
        )
        page.keyboard.press("Enter")
        expect(page.locator("#download")).to_be_visible()
    expect(page.locator("#taught")).to_contain_text("Saved 1 page")

    root = tmp_path / "work" / "training-data"
    [corrected] = (dataset := Dataset(root)).pages("train", 10)
    assert ([VOCABULARY[each] for each in corrected.classes].count("stem1"), dataset.problems) == (3, {})
    quick = ["model.epochs=1", "model.steps_per_epoch=2", "model.batch_size=2", "model.learning_rate=0.00001"]
    command = [sys.executable, ROOT / "scripts" / "train.py", "data=yolo", f"data.root={root}", "trainer.threads=1"]
    subprocess.run([*command, *quick], cwd=tmp_path, check=True, capture_output=True)
    tuned = omrnet.Reader(tmp_path / "runs/default/detector/bundle", text=False)
    assert len(tuned.read(tmp_path / "short.png").score.bars) == 5


def test_a_fret_and_the_tuning_are_mended(page, serve, tmp_path):
    page.goto(serve(save(tmp_path / "tab.png", Tab("0@4/4 12@2/4 3@3/4 5@1/4 | 2@4/4 3@4/4 5@3/4 0@1/4", 4).picture())))
    label = page.locator("#selected-label")
    expect(page.locator("#score .note")).to_have_count(8)
    page.keyboard.press("ArrowRight")
    expect(label).to_have_text("string 4, fret 0 (E1), quarter")
    for field, text, result in (("Fret", "10", "fret 10 (D2)"), ("Tuning", "D1 A1 D2 G2", "fret 10 (C2)")):
        page.get_by_label(field, exact=True).fill(text)
        page.keyboard.press("Enter")
        expect(label).to_contain_text(result)


def test_names_and_recognized_words_stay_text(page, serve, minuet, tmp_path):
    replace(minuet, score=replace(minuet.score, title=MARKUP)).save(tmp_path / "titled.json")
    page.goto(serve(tmp_path / "titled.json"))
    expect(page.locator("#title")).to_contain_text(MARKUP)
    expect(page.locator("#score")).to_contain_text(MARKUP)
    assert page.locator("#title img, #score img").count() == 0
    page.locator("#files").set_input_files({"name": "a&amp;b.png", "mimeType": "image/png", "buffer": b"words"})
    expect(page.locator("#failure")).to_contain_text("a&amp;b.png: not a PDF")


def test_a_score_is_finished_by_keyboard(page, serve, tmp_path):
    page.goto(serve(save(tmp_path / "a.png", picture(kern("*clefG2 *M3/4 4c 4d 4e = 4f 4g 8a = 4g 4f 8e = 2.c ==")))))
    expect(page.locator("#open-questions")).to_be_visible()
    heading, label = page.locator("#questions h2"), page.locator("#selected-label")
    page.keyboard.press("q")
    expect(heading).to_have_text("2 questions left")
    expect(page.locator("#answers button")).to_have_count(5)
    for key, left in ((" ", "2 questions left"), ("1", "1 question left"), ("0", "The score is checked")):
        page.keyboard.press(key)
        expect(heading).to_have_text(left)
    page.keyboard.press("Escape")
    expect(page.locator("#next-doubt")).to_have_text("No doubtful bars")

    page.keyboard.press("]")
    expect(label).to_have_text("C4, quarter")
    page.keyboard.press("l")
    expect(page.locator("#lyric")).to_be_focused()
    page.keyboard.type("one\ntwo\nthree\n", delay=80)
    expect(page.locator("#score .syl")).to_have_text(["one", "two", "three"])
    page.keyboard.press("Control+z")
    expect(page.locator("#score .syl")).to_have_text(["one", "two"])

    page.get_by_label("Clef", exact=True).focus()
    for key in ("Escape", "[", "a"):
        page.keyboard.press(key)
    expect(page.locator("#typed-bar")).to_be_focused()
    page.keyboard.type("G4/2.\n")
    expect(label).to_have_text("G4, dotted half")
    for key in ("Escape", "m"):
        page.keyboard.press(key)
    expect(page.locator("#mark")).to_be_focused()
    page.keyboard.type("ff\n")
    expect(page.locator("#score .dynam")).to_have_count(1)


def test_pages_octave_lines_and_practice_settings(page, serve, tune):
    page.goto(serve(tune))
    click(page, engraved(page, 0))
    label = page.locator("#selected-label")
    expect(label).to_have_text("F4, quarter")
    page.get_by_label("Octave line").select_option("1")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Enter")
    expect(label).to_have_text("F5, quarter")
    page.keyboard.press("ArrowRight")
    expect(label).to_have_text("G5, eighth")

    page.get_by_role("button", name="Pages").click()
    page.locator("#more-files").set_input_files(tune)
    expect(page.locator("#page-list li")).to_have_count(2)
    page.keyboard.press("Escape")
    page.locator("#page").select_option("2")
    expect(page.locator("#scan image")).to_have_attribute("href", re.compile("pages/2"))
    page.reload()
    expect(page.locator("#page")).to_have_value("2")

    page.get_by_label("Tempo").fill("45.5")
    page.get_by_role("button", name="Rehearse").click()
    page.locator("#loop").click()
    expect(page.locator("#open-rehearsal")).to_have_attribute("data-on", "loop")
    for text in ("Stop", "Play"):
        page.keyboard.press(" ")
        expect(page.locator("#play")).to_have_text(text)
    page.get_by_role("button", name="Download").click()
    midi = page.locator("#formats a", has_text="MIDI")
    expect(midi).to_have_attribute("href", re.compile("midi$"))
    page.locator("#practice input").check()
    expect(midi).to_have_attribute("href", re.compile("tempo=45.5$"))


def test_the_rehearsed_mix_is_downloaded_and_a_phone_has_room(page, serve, tmp_path):
    hymn = "*clefF4 *clefG2; *M2/4 *M2/4; 4C+4G 4e+4cc; 4F+4A 4f+4cc; = =; 2C+2G 2e+2cc; == =="
    page.set_viewport_size({"width": 390, "height": 720})
    page.goto(serve(save(tmp_path / "a.png", picture(spines(hymn)))))
    click(page, engraved(page, 0))
    page.get_by_role("button", name="Note", exact=True).click()
    assert min(page.locator(pane).bounding_box()["height"] for pane in ("#scan", "#score")) > 240
    page.get_by_role("button", name="Rehearse").click()
    page.get_by_role("button", name="Solo Alto").click()
    expect(page.locator("#open-rehearsal")).to_have_attribute("data-on", "solo")
    page.get_by_role("button", name="Download").click()
    midi = page.locator("#formats a", has_text="MIDI")
    expect(midi).to_have_attribute("href", re.compile("part=1%3A2$"))
    page.get_by_label("Sound as it is rehearsed: the mix").check()
    expect(midi).to_have_attribute("href", re.compile(r"midi\?level=1%3D0&level=1%3A1%3D0&level=1%3A2%3D1&"))
