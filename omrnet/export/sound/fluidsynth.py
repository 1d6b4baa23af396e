"""A MIDI file, played on a SoundFont by the program FluidSynth."""

from __future__ import annotations

import os
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO

import numpy as np

from omrnet.errors import OutputError
from omrnet.export.sound.soundfonts import PLAYER
from omrnet.notation.geometry import Floats

RATE = 48_000  # frames a second
RING = 1.0  # seconds after the end, for the last chord to die away
PEAK = 0.9  # of the loudest sample: fonts differ widely in level
BLOCK = 2**18  # frames
_FRAME = 8  # bytes: two channels of 32-bit floats
_SETTINGS = ("synth.dynamic-sample-loading=1", "synth.lock-memory=0", f"synth.default-soundfont={os.devnull}")


def play(midi: bytes, seconds: float, soundfont: Path) -> Iterator[Floats]:
    """Blocks of stereo frames. ``seconds`` is the length of the music."""
    frames = round((seconds + RING) * RATE)
    with tempfile.TemporaryFile() as kept:
        peak = 0.0
        for block in _synthesized(midi, frames, soundfont):
            kept.write(block.tobytes())
            peak = max(peak, float(np.abs(block).max()))
        kept.seek(0)
        for block in _blocks(kept, frames):
            yield block * np.float32(PEAK / (peak or 1))


def _synthesized(midi: bytes, frames: int, soundfont: Path) -> Iterator[Floats]:
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as log:
        (file := Path(folder, "score.mid")).write_bytes(midi)
        command = [
            PLAYER,
            "-niq",
            "-f",
            os.devnull,
            "-r",
            str(RATE),
            "-F",
            "-",
            "-T",
            "raw",
            "-O",
            "float",
            "-E",
            "little",
        ]
        command += [word for setting in _SETTINGS for word in ("-o", setting)]
        with subprocess.Popen(
            [*command, soundfont.absolute(), file], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=log
        ) as player:
            assert player.stdout
            try:
                played = 0
                for block in _blocks(player.stdout, frames):
                    played += len(block)
                    yield block
                has_failed = played < frames and player.wait() != 0
            finally:
                player.kill()  # it would play on until the last echo has gone
        log.seek(0)
        complaints = log.read().decode(errors="replace")
    if f"Failed to load the SoundFont {soundfont.absolute()}" in complaints or "not a SoundFont" in complaints:
        raise OutputError(f"{soundfont}: the SoundFont is damaged")
    if has_failed:
        raise OutputError(f"{soundfont}: {PLAYER} failed on it: {' '.join(complaints.split())[:200]}")


def _blocks(stream: IO[bytes], frames: int) -> Iterator[Floats]:
    while frames and (count := len(content := stream.read(min(BLOCK, frames) * _FRAME)) // _FRAME):
        frames -= count
        yield np.frombuffer(content, "<f4", 2 * count).reshape(-1, 2)
