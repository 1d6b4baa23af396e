"""WAV and MP3. The samples go to a file block by block, so a long piece takes no more memory than a short one."""

from __future__ import annotations

import contextlib
import tempfile
from pathlib import Path
from typing import IO

import soundfile
from mutagen import id3

from omrnet.arrange.choices import choices_of, chosen_by
from omrnet.errors import OutputError
from omrnet.export.options import AS_READ, SaveOptions
from omrnet.export.sound import fluidsynth, tones
from omrnet.export.sound.midi import midi_of
from omrnet.export.sound.practice import performed
from omrnet.notation.score import Score

MAX_HOURS = 3  # a whole oratorio is shorter


def to_audio(score: Score, kind: str, options: SaveOptions = AS_READ, soundfont: Path | None = None) -> IO[bytes]:
    """``kind`` is ``WAV`` or ``MP3``. With no ``soundfont``, in plain tones. The caller closes the file."""
    performance = performed(score, options)
    seconds = performance.seconds_at(performance.length)
    if seconds > MAX_HOURS * 3600:
        raise OutputError(f"{seconds / 3600:.1f} hours of sound is over the limit of {MAX_HOURS} hours a file")
    if soundfont:
        rate, channels, blocks = fluidsynth.RATE, 2, fluidsynth.play(midi_of(score, performance), seconds, soundfont)
    else:
        rate, channels, blocks = tones.RATE, 1, tones.play(score, performance)
    with contextlib.ExitStack() as on_failure:
        try:
            content = on_failure.enter_context(tempfile.TemporaryFile())
            with soundfile.SoundFile(content, "w", rate, channels, format=kind) as file:
                for block in blocks:
                    file.write(block)
            content.seek(0)
            if kind == "MP3":
                _tags(score, options).save(content, v2_version=3)
                content.seek(0)
        except (OSError, soundfile.SoundFileError) as error:
            raise OutputError(f"the sound cannot be made in {tempfile.gettempdir()}: {error}") from error
        on_failure.pop_all()
    return content


def _tags(score: Score, options: SaveOptions) -> id3.ID3:
    """The part stands in the title too, since many players show nothing else."""
    heard = [choice for wish in options.feature for choice in chosen_by(wish, choices_of(score))]
    names = [choice.name or choice.number for choice in heard] or [part.name for part in score.parts if options.parts]
    part = ", ".join(filter(None, names))
    title = f"{score.title} ({part})" if score.title and part else score.title
    tags = id3.ID3()
    for frame, text in ((id3.TIT2, title), (id3.TPE1, part), (id3.TALB, score.title), (id3.TCOM, score.composer)):
        if text:
            tags.add(frame(encoding=id3.Encoding.UTF16, text=text))
    return tags
