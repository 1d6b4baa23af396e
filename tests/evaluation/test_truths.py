"""Each notation is read by its own rules, and a fault in it is named by file and line."""

import re

import pytest

from omrnet.errors import DatasetError
from omrnet.evaluation.guido import guido_notes
from omrnet.evaluation.truths import read_truth
from omrnet.export.musicxml import to_musicxml
from omrnet.synthesis.compose import compose
from tests.music import TUNE, decoded, kern


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("[ c1/4 _/8 d e f g/4 ]", "[ c1/4 d1/8 e1/8 f1/8 g1/4 ]"),
        ("[ c empty/2 d ]", "[ c1/4 d1/2 ]"),
        ("[ cis dis2 fis& h do re mi fa sol la si ti ]", "[ c#1 d#2 f b c d e f g a b b ]"),
        ("% a [ b ]\n[ c (* d (* e *) f *) g % a\n b ]", "[ c g b ]"),
        ('[ \\title<"a > b, 5% c"> \\slur:1(c d) | \\text <"e"> f ]', "[ c d f ]"),
        ("[ c*3/8 d e/12 f*2 g*7/16 ]", "[ c/4. d/4. e/8 f*2/1 g/4.. ]"),
        ("{ [ c2/8 ], [ d {g, e} c ] }", "[ c2/8 d1/4 e g c ]"),
    ],
)
def test_guido(text, plain):
    assert guido_notes(text) == guido_notes(plain)


@pytest.mark.parametrize(("text", "cause"), [("[ c\n x1/4 ]", "2: 'x1/4' is not"), ("[ c (* d ]", "1: this comment")])
def test_what_is_not_guido_is_refused(tmp_path, text, cause):
    (tmp_path / "a.gmn").write_text(text)
    with pytest.raises(DatasetError, match=f"a.gmn:{cause}"):
        read_truth(tmp_path / "a.gmn")


def bars_of(folder, text):
    (folder / "a.musicxml").write_text(text, "utf-8")
    return read_truth(folder / "a.musicxml", whole_score=False).bars


@pytest.mark.parametrize("seed", range(8))
def test_musicxml_needs_no_type(tmp_path, seed):
    text = to_musicxml(compose(seed, 4)).decode()
    assert bars_of(tmp_path, re.sub(r"<type\b.*</type>|<dot/>", "", text)) == bars_of(tmp_path, text)


@pytest.mark.parametrize(
    ("tag", "content"),
    [("octave", ""), ("step", ""), ("step", "H"), ("alter", "b"), ("duration", "x"), ("divisions", 0)],
)
def test_a_senseless_number_or_step_is_refused_with_its_line(tmp_path, tag, content):
    text = re.sub(f"<{tag}>[^<]*", f"<{tag}>{content}", to_musicxml(decoded(kern(TUNE))).decode(), count=1)
    with pytest.raises(DatasetError, match=rf"a\.musicxml:\d\d+: <{tag}> must be"):
        bars_of(tmp_path, text)
