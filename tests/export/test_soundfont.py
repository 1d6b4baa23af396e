"""Audio from a SoundFont, here one of two instruments that is made of sine waves."""

import io
import struct

import numpy as np
import pytest
import soundfile

from omrnet.errors import OutputError
from omrnet.export.sound.soundfonts import chosen_soundfont
from omrnet.notation.instruments import Instrument
from omrnet.notation.score import Measure, Part, Score
from omrnet.reading import Reading
from tests.arrange.test_choosing import bars, chord
from tests.programs import needs

pytestmark = needs("fluidsynth")
RATE, FLUTE, A4 = 22_050, 73, 69
HERTZ = {0: 1000, FLUTE: 3000}  # of each program's A4, so that it is known by its sound


def chunk(name, *bodies):
    return name + struct.pack("<I", len(body := b"".join(bodies))) + body


def rows(layout, *values):
    return b"".join(struct.pack(f"<{layout}", *each) for each in values)


def font(packed):
    data, headers = b"", []
    for hertz in HERTZ.values():
        wave = (12_000 * np.sin(2 * np.pi * hertz * np.arange(RATE) / RATE)).astype("<i2")
        soundfile.write(ogg := io.BytesIO(), wave, RATE, format="OGG")
        start, content = len(data) // (1 if packed else 2), ogg.getvalue() if packed else wave.tobytes() + bytes(92)
        places = (start, start + len(content), 0, RATE) if packed else (start, start + RATE) * 2
        headers.append((b"sine", *places, RATE, A4, 0, 0, 1 + 0x10 * packed))
        data += content
    bags, no_modulators = rows("HH", (0, 0), (1, 0), (2, 0)), bytes(10)
    tables = {
        b"phdr": rows("20sHHH12x", (b"a", 0, 0, 0), (b"b", FLUTE, 0, 1), (b"EOP", 0, 0, 2)),
        **{b"pbag": bags, b"pmod": no_modulators, b"pgen": rows("HH", (41, 0), (41, 1), (0, 0))},
        b"inst": rows("20sH", (b"a", 0), (b"b", 1), (b"EOI", 2)),
        **{b"ibag": bags, b"imod": no_modulators, b"igen": rows("HH", (53, 0), (53, 1), (0, 0))},
        b"shdr": rows("20s5IBbHH", *headers, (b"EOS", *[0] * 9)),
    }
    return chunk(
        b"RIFF",
        b"sfbk",
        chunk(b"LIST", b"INFO", chunk(b"ifil", rows("HH", (2 + packed, 1)))),
        chunk(b"LIST", b"sdta", chunk(b"smpl", data)),
        chunk(b"LIST", b"pdta", *(chunk(name, body) for name, body in tables.items())),
    )


def heard(file, program=FLUTE, **options):
    part = Part((Measure((chord(0, "A4", flags=-1),)),), instrument=Instrument(program))
    Reading(Score(bars(1), (part,)), (), ()).save(file, tempo=120, **options)
    samples, rate = soundfile.read(file, always_2d=True)
    assert 1 <= len(samples) / rate < 2.5
    return abs(np.fft.rfft(samples[:, 0], rate)).argmax()


@pytest.mark.parametrize(("packed", "ending"), [(False, "wav"), (True, "mp3")])
@pytest.mark.parametrize("program", [0, FLUTE, 40])
def test_each_part_has_its_instrument(tmp_path, packed, ending, program):
    (tmp_path / "sines.sf").write_bytes(font(packed))
    pitch = heard(tmp_path / f"a.{ending}", program, soundfont=tmp_path / "sines.sf")
    assert pitch == pytest.approx(HERTZ.get(program, HERTZ[0]), abs=5)


def test_an_installed_font_is_found_and_without_one_the_tones_are_plain(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.setenv("XDG_DATA_DIRS", str(tmp_path / "nowhere"))
    (folder := tmp_path / "sounds" / "sf2").mkdir(parents=True)
    (folder / "Kazoo.sf2").write_bytes(font(packed=False))
    (folder / "default.sf2").write_bytes(b"")
    assert (chosen_soundfont(None), heard(tmp_path / "a.wav")) == (None, 440)
    (folder / "FluidR3_GM.sf2").write_bytes(font(packed=False))
    assert heard(tmp_path / "a.wav") == pytest.approx(HERTZ[FLUTE], abs=5)
    assert heard(tmp_path / "a.wav", soundfont="none") == 440


@pytest.mark.parametrize(
    ("content", "cause"), [(None, "cannot be opened"), (b"words", "not a SoundFont"), (slice(300), "damaged")]
)
def test_a_bad_font_is_named(tmp_path, content, cause):
    if content:
        (tmp_path / "bad.sf2").write_bytes(font(packed=False)[content] if isinstance(content, slice) else content)
    with pytest.raises(OutputError, match=rf"bad\.sf2: .*{cause}"):
        heard(tmp_path / "a.wav", soundfont=tmp_path / "bad.sf2")
    assert not (tmp_path / "a.wav").exists()
