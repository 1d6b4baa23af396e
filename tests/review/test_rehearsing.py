"""Practising, typing words and working on a phone, in real Chromium against one server on loopback."""

import socket
import threading

import numpy as np
import pypdfium2
import pytest
import uvicorn
from playwright.sync_api import expect

from omrnet.notation.vocabulary import VOCABULARY
from omrnet.review.server.app import make_app
from omrnet.review.session.work_folder import WorkFolder
from tests.music import TUNE, kern, picture, save, spines
from tests.review.browsing import click, engraved

TOKEN = "open sesame"
HYMN = "*clefF4 *clefG2; *M2/4 *M2/4; 4C+4G 4e+4cc; 4D+4A 4f+4dd; = =; 2E+2B 2g+2ee; = =; 2F+2c 2a+2ff; == ==;"
# Notes each tone that is scheduled: its key, its time and the mixer's gain that it goes through.
LISTENER = """
window.heard = [];
const [connect, start] = [AudioNode.prototype.connect, OscillatorNode.prototype.start];
AudioNode.prototype.connect = function (next) { this.next = next; return connect.call(this, next); };
OscillatorNode.prototype.start = function (time) {
  const key = this.type === "square" ? "click" : Math.round(69 + 12 * Math.log2(this.frequency.value / 440));
  heard.push({ key, time, channel: this.next.next });
  return start.call(this, time);
};
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory, scanner):
    """Gives the address that opens a picture, or with none the first page."""
    folder = tmp_path_factory.mktemp("site")
    work_folder = WorkFolder(folder / "work", scanner)
    server = uvicorn.Server(uvicorn.Config(make_app(work_folder, token=TOKEN, soundfont="none"), log_level="error"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = f"http://127.0.0.1:{listener.getsockname()[1]}/?token={TOKEN}"
        (thread := threading.Thread(target=server.run, args=([listener],))).start()
        yield (
            lambda image=None: (
                address if image is None else f"{address}#{work_folder.add_path(save(folder / 'a.png', image))}"
            )
        )
        server.should_exit = True
        thread.join()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def hear(page, count):
    """The first tones of a playing, as (key, seconds, gain)."""
    page.evaluate("heard.length = 0")
    press(page, "Play")
    page.wait_for_function(f"() => heard.length >= {count}")
    tones = page.evaluate("heard.map(({ key, time, channel }) => [key, time - heard[0].time, channel.gain?.value])")
    page.evaluate("document.querySelector('#play').textContent === 'Stop' && document.querySelector('#play').click()")
    expect(page.locator("#play")).to_have_text("Play")
    return [(key, round(time, 2), gain) for key, time, gain in tones[:count]]


def test_mute_solo_volume_loop_count_in_and_transposing(page, site):
    def gains():
        return {key: gain for key, _, gain in hear(page, 4)}

    page.add_init_script(LISTENER)
    page.goto(site(picture(spines(HYMN))))
    page.get_by_label("Tempo").fill("240")
    press(page, "Rehearse")
    press(page, "Mute Soprano")
    page.get_by_label("Volume of Bass").fill("50")
    assert gains() == {48: 0.25, 55: 1, 64: 1, 72: 0}
    press(page, "Solo Alto")
    assert gains() == {48: 0, 55: 0, 64: 1, 72: 0}
    press(page, "Mute Part 1")
    assert set(gains().values()) == {0}

    page.get_by_label("First bar").select_option(label="2")
    page.get_by_label("Count-in").check()
    page.locator("#rehearsal").get_by_label("Transpose").select_option("M2")
    expect(page.locator("#score .keyAccid")).to_have_count(4)
    tones = [(key, time) for key, time, _ in hear(page, 2 + 4 * 4) if key in ("click", 54, 55)]
    assert tones == [("click", 0), ("click", 0.25), (54, 0.5), (55, 1), (54, 1.5), (55, 2)]


def test_words_joins_and_symbols_by_their_picture_reach_the_printed_part(page, site):
    page.goto(site(picture()))
    click(page, engraved(page, 0))
    score = page.locator("#score")
    page.get_by_label("Chord symbol").fill("F7")
    page.get_by_label("Lyric").click()
    page.keyboard.type("Mor-\nning\n")
    expect(score.locator(".syl")).to_have_text(["Mor", "ning"])
    expect(score.locator(".harm")).to_have_text("F7")
    expect(page.locator("#selected-label")).to_have_text("A4, eighth")

    press(page, "Slur to a note")
    click(page, engraved(page, 4))
    expect(score.locator(".slur")).to_have_count(1)
    for name, drawn, count in (("Slur", ".slur", 0), ("Bar line", ".measure", 6), ("Bar line", ".measure", 5)):
        press(page, name)
        expect(score.locator(drawn)).to_have_count(count)

    press(page, "A kind of symbol")
    sizes = "all => all.map((each) => { const box = each.getBBox(); return box.width + box.height; })"
    drawn = page.locator("#symbols svg").evaluate_all(sizes)
    assert len(drawn) == len(VOCABULARY) and min(drawn) > 0
    press(page, "rest 8th")
    press(page, "Insert")
    expect(page.locator("#selected-label")).to_have_text("eighth rest")

    press(page, "Titles")
    for field, text in (("Title", "Заря"), ("Part 1", "Flute")):
        page.locator("#names").get_by_label(field, exact=True).fill(text)
        page.keyboard.press("Enter")
        expect(score).to_contain_text(text)
    page.keyboard.press("Escape")
    press(page, "Download")
    page.locator("#download").get_by_label("Transpose").select_option("G")
    with page.expect_download() as download:
        page.get_by_role("link", name="PDF").click()
    words = pypdfium2.PdfDocument(download.value.path())[0].get_textpage().get_text_range()
    assert all(word in words for word in ("Заря", "Flute", "ning", "G7"))


def test_the_next_doubtful_bar_comes_to_the_middle_of_both_panes(page, site):
    lines = [picture(margin=2)] * 5 + [picture(kern(TUNE.replace("4d 4f 4c", "4d 8f 4c")), margin=2)]
    width = max(line.shape[1] for line in lines)
    page.set_viewport_size({"width": 1280, "height": 640})
    padded = [np.pad(line, ((0, 0), (0, width - line.shape[1])), constant_values=255) for line in lines]
    page.goto(site(np.vstack(padded)))
    engraved(page, 0)
    page.locator("#next-doubt").click()
    expect(page.locator("#reason")).to_contain_text("2 1/2 beats")
    for pane in (page.locator("#scan"), page.locator("#score")):
        frame, bar = pane.bounding_box(), pane.locator(".doubtful").bounding_box()
        assert pane.evaluate("pane => pane.scrollTop") > 0
        assert bar["y"] + bar["height"] / 2 == pytest.approx(frame["y"] + frame["height"] / 2, abs=8)


def test_a_phone_takes_a_photo_and_nothing_runs_off_its_screen(page, site, tune):
    def off_screen():
        return page.evaluate(
            """[...document.querySelectorAll("button, select, input, a, .pane > svg")].filter((each) => {
                const box = each.getBoundingClientRect();
                const isLow = box.bottom > innerHeight && !each.closest(".pane, dialog");
                return box.width && (box.left < 0 || box.right > innerWidth || isLow);
            }).map((each) => each.outerHTML.slice(0, 60))"""
        )

    page.set_viewport_size({"width": 390, "height": 720})
    page.goto(site())
    assert "token" not in page.url
    with page.expect_file_chooser() as chooser:
        press(page, "Take a photo")
    assert chooser.value.element.get_attribute("capture") == "environment"
    chooser.value.set_files(tune)
    click(page, engraved(page, 0))
    press(page, "step up")
    expect(page.locator("#selected-label")).to_have_text("G4, quarter")
    for name in ("Symbol", "Join", "Words", "Marks", "Bar", "Note", "Rehearse"):
        press(page, name)
        assert off_screen() == []
        assert page.locator("#score").bounding_box()["height"] > 120
    assert all(pane.evaluate("pane => pane.scrollWidth <= pane.clientWidth") for pane in page.locator(".pane").all())
    press(page, "Download")
    expect(page.locator("#formats")).to_be_visible()
    assert off_screen() == []


def test_a_bar_is_made_a_repeat_and_an_ending(page, site):
    page.goto(site(picture()))
    click(page, engraved(page, -1))
    expect(page.locator("#selected-label")).to_have_text("F4, dotted half")
    page.locator("#stand-in").select_option("bar")
    expect(page.locator("#selected-label")).to_have_text("bar repeat")
    page.locator("#ending").fill("1.-3., 5")
    page.keyboard.press("Enter")
    expect(page.locator("#ending")).to_have_value("1, 2, 3, 5")
    expect(page.locator("#score .voltaBracket")).to_have_count(1)
