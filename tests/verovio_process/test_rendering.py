"""Whatever happens to Verovio costs one page and no more."""

import os
from concurrent.futures import ThreadPoolExecutor

from omrnet.verovio_process import client, render_svg
from tests.music import TUNE, kern

SEEDED = {"xmlIdSeed": 1}


def notes_in(count, **limits):
    svg = render_svg(kern("*clefG2" + " 1g =" * count), SEEDED, **limits)
    return svg and svg.count('class="note"')


def test_a_page_does_not_depend_on_those_before_it():
    first = render_svg(kern(TUNE), SEEDED)
    render_svg(kern("*clefF4 4C"), {"font": "Leland", "pageWidth": 900})
    assert first and render_svg(kern(TUNE), SEEDED) == first


def test_what_is_no_music_is_refused():
    assert render_svg("<score-partwise", {}) is None
    assert notes_in(1) == 1


def test_work_goes_on_after_a_page_runs_out_of_time():
    assert notes_in(300, time_limit=1e-4) is None
    assert notes_in(2) == 2


def test_a_worker_that_died_is_replaced():
    assert notes_in(1) == 1
    for worker in client._idle[os.getpid()]:
        worker.kill()
        worker.wait()
    assert notes_in(3) == 3


def test_each_thread_gets_its_own_answer():
    with ThreadPoolExecutor(3) as threads:
        assert list(threads.map(notes_in, range(1, 7))) == [1, 2, 3, 4, 5, 6]
