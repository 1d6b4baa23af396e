"""The MIDI file of a score, played on a SoundFont."""

from __future__ import annotations

import io
import struct
from collections import defaultdict
from pathlib import Path

import mido
import numpy as np
import soundfile

from omrnet.errors import OutputError
from omrnet.export.midi import to_midi
from omrnet.export.soundfont.unpacking import DRUM_BANK, Stroke, as_sf2
from omrnet.notation.score import Score

DRUM_CHANNEL = 9
RING = 1.0  # seconds after the end, for the last chord to die away
PEAK = 0.9  # of the loudest sample: fonts differ widely in level
BLOCK = 2**18  # frames that are converted at a time


def sampled_audio(score: Score, kind: str, tempo: float | None, soundfont: Path) -> bytes:
    """``kind`` is ``WAV`` or ``MP3``."""
    midi = mido.MidiFile(file=io.BytesIO(to_midi(score, tempo)), charset="utf-8")
    strokes = _strokes(midi)
    _let_ring(midi)
    midi.save(file=(content := io.BytesIO()))
    with soundfile.SoundFile(io.BytesIO(_synthesized(soundfont, content.getvalue(), strokes))) as played:
        peak = max((float(np.abs(block).max()) for block in played.blocks(BLOCK, dtype="float32")), default=0)
        played.seek(0)
        buffer = io.BytesIO()
        with soundfile.SoundFile(buffer, "w", played.samplerate, played.channels, format=kind) as file:
            for block in played.blocks(BLOCK, dtype="float32"):
                file.write(block * (PEAK / (peak or 1)))
    return buffer.getvalue()


def _strokes(midi: mido.MidiFile) -> set[Stroke]:
    programs: dict[int, int] = defaultdict(int)
    strokes = set()
    for message in midi.merged_track:
        if message.type == "program_change":
            programs[message.channel] = message.program
        elif message.type == "note_on":
            bank = DRUM_BANK if message.channel == DRUM_CHANNEL else 0
            strokes.add(Stroke(bank, programs[message.channel], message.note, message.velocity))
    return strokes


def _let_ring(midi: mido.MidiFile) -> None:
    """The synthesizer stops at the last message."""
    end = max(sum(message.time for message in track) for track in midi.tracks)
    slow = mido.MetaMessage("set_tempo", tempo=round(RING * 1e6), time=end)
    midi.tracks.append(mido.MidiTrack([slow, mido.Message("note_off", time=midi.ticks_per_beat)]))


def _synthesized(soundfont: Path, midi: bytes, strokes: set[Stroke]) -> bytes:
    import midirenderer

    try:
        return midirenderer.render_wave_from(as_sf2(soundfont.read_bytes(), strokes), midi)
    except OSError as error:
        raise OutputError(f"{soundfont}: cannot be opened: {error.strerror}") from error
    except BaseException as error:
        is_panic = type(error).__name__ == "PanicException"  # Rust's, which has no importable name
        if is_panic or isinstance(error, ValueError | LookupError | RuntimeError | struct.error):
            raise OutputError(f"{soundfont}: the SoundFont is damaged") from error
        raise
