import itertools

from omrnet import progress


def test_without_a_terminal_the_log_has_the_share_done_and_the_time_left(monkeypatch, caplog):
    monkeypatch.setattr(progress.time, "monotonic", itertools.count(0, 30).__next__)
    with caplog.at_level("INFO"):
        assert list(progress.tracked("abcd", "Engraving", 10)) == list("abcd")
    assert caplog.messages == ["Engraving: 30% (3 of 10), 0:03:30 left"]
