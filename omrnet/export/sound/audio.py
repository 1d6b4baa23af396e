"""WAV and MP3. The samples go to a file block by block, so a long piece takes no more memory than a short one."""

from __future__ import annotations

import contextlib
import tempfile
from pathlib import Path
from typing import IO

import soundfile

from omrnet.errors import OutputError
from omrnet.export.sound import fluidsynth, tones
from omrnet.export.sound.midi import to_midi
from omrnet.export.sound.performance import perform
from omrnet.notation.score import Score

MAX_HOURS = 3  # a whole oratorio is shorter


def to_audio(score: Score, kind: str, tempo: float | None = None, soundfont: Path | None = None) -> IO[bytes]:
    """``kind`` is ``WAV`` or ``MP3``. With no ``soundfont``, in plain tones. The caller closes the file."""
    performance = perform(score, tempo)
    seconds = performance.tempos.seconds_at(performance.length)
    if seconds > MAX_HOURS * 3600:
        raise OutputError(f"{seconds / 3600:.1f} hours of sound is over the limit of {MAX_HOURS} hours a file")
    if soundfont:
        rate, channels, blocks = fluidsynth.RATE, 2, fluidsynth.play(to_midi(score, tempo), seconds, soundfont)
    else:
        rate, channels, blocks = tones.RATE, 1, tones.play(score, performance)
    with contextlib.ExitStack() as on_failure:
        try:
            content = on_failure.enter_context(tempfile.TemporaryFile())
            with soundfile.SoundFile(content, "w", rate, channels, format=kind) as file:
                for block in blocks:
                    file.write(block)
            content.seek(0)
        except (OSError, soundfile.SoundFileError) as error:
            raise OutputError(f"the sound cannot be made in {tempfile.gettempdir()}: {error}") from error
        on_failure.pop_all()
    return content
