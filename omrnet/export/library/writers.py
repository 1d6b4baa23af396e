"""From a format to the library that writes it."""

from __future__ import annotations

import io
import threading

from converter21.abc.xml2abc import vertaal
from converter21.humdrum import HumdrumWriter

from omrnet.arrange.splitting import pieces_of
from omrnet.errors import OutputError
from omrnet.export.formats import Format
from omrnet.export.library.braille import to_braille
from omrnet.export.library.parsing import parsed, quietly
from omrnet.export.musicxml import to_musicxml
from omrnet.notation.score import Score

_ONE_AT_A_TIME = threading.Lock()  # both libraries keep their work in globals


def to_library_format(score: Score, format: Format) -> bytes:
    write = {Format.KERN: _kern, Format.ABC: _abc, Format.BRAILLE: to_braille}[format]
    try:
        with _ONE_AT_A_TIME, quietly():
            return write(score).encode()
    except OutputError:
        raise
    except Exception as error:  # the writers raise errors of many unrelated classes
        raise OutputError(f"this score cannot be written as {format}: {' '.join(str(error).split())[:200]}") from error


def _kern(score: Score) -> str:
    HumdrumWriter(parsed(score)).write(text := io.StringIO())
    return text.getvalue()


def _abc(score: Score) -> str:
    """A tune for each piece."""
    tunes = []
    for number, piece in enumerate(pieces_of(score), 1):
        tune, messages = vertaal(to_musicxml(piece).decode(), p="")
        if not tune:
            raise ValueError(messages)
        tune = tune.replace("X:1\n", f"X:{number}\n", 1)
        tunes.append(tune if piece.title else tune.replace("T:Title\n", "T:\n", 1))
    return "\n".join(tunes)
