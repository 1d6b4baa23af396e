"""The result that users hold: it saves in any format, and loads again from JSON."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

from omrnet.arrange import arranged
from omrnet.arrange.naming import with_names
from omrnet.arrange.splitting import split
from omrnet.errors import OutputError
from omrnet.export.formats import TEMPO_RANGE, Format
from omrnet.export.options import SaveOptions
from omrnet.export.render import render
from omrnet.files import check_is_no_input, write_atomically
from omrnet.notation.score import ScorePitch
from omrnet.notation.tablature import Tuning
from omrnet.result import Arrangement, Result

Parts: TypeAlias = str | int | Iterable[str | int] | None
Names: TypeAlias = Mapping[str, str] | Mapping[int, str]


class Reading(Result):
    """A score, with the symbols and pages that it was read from."""

    def arranged(
        self, *, transpose: str | None = None, parts: Parts = (), bars: tuple[int, int] | None = None
    ) -> Reading:
        """This reading in another key, with some parts only, or with the ``bars`` from a first to a last.

        ``transpose`` is an interval such as "M2" or "-m3", or a key such as "Eb" or "F#m". Each of ``parts``
        is a name or a number from 1, or a voice such as "1:2" or "alto".
        """
        return arranged(self, Arrangement(transpose, _each_of(parts), bars=bars and (bars[0], bars[1])))

    def named(self, names: Names) -> Reading:
        """This reading with other names for some parts, as in {2: "Alto"}. A name chooses the instrument."""
        pairs = tuple((str(part), name) for part, name in names.items())
        arrangements = (*self.arrangements, Arrangement(names=pairs))
        return replace(self, score=with_names(self.score, pairs), arrangements=arrangements)

    def tuned(self, tuning: str) -> Reading:
        """This reading with its tablature in a tuning such as "D2 A2 D3 G3 B3 E4", which may end in "capo 2"."""
        from omrnet.decode.build.tablature.tuning import retuned

        try:
            score, warnings = retuned(self.score, self.warnings, Tuning.parse(tuning))
        except ValueError as error:
            raise OutputError(f"{tuning!r}: {error}") from None
        return replace(
            self, score=score, warnings=warnings, arrangements=(*self.arrangements, Arrangement(tuning=tuning))
        )

    def pitched(self, pitch: str) -> Reading:
        """This reading as that of a score in C, with "concert"; or of one that is "transposed". No note is moved."""
        from omrnet.decode.build.transpositions import is_about_transposition, with_transpositions

        if pitch not in tuple(ScorePitch):
            raise OutputError(f"{pitch!r}: a score's pitch is {' or '.join(ScorePitch)}")
        score, warnings = with_transpositions(self.score, ScorePitch(pitch))
        warnings[:0] = (warning for warning in self.warnings if not is_about_transposition(warning))
        arrangements = (*self.arrangements, Arrangement(pitch=str(pitch)))
        return replace(self, score=score, warnings=tuple(warnings), arrangements=arrangements)

    def pieces(self) -> list[Reading]:
        """A reading for each piece, tune or movement, with its own title, key, meter and bar numbers."""
        return split(self)

    def save(
        self,
        path: str | os.PathLike[str],
        format: str | None = None,
        *,
        tempo: float | None = None,
        transpose: str | None = None,
        parts: Parts = (),
        soundfont: str | os.PathLike[str] | None = None,
        tuning: str | None = None,
        pitch: str | None = None,
        names: Names | None = None,
        bars: tuple[int, int] | None = None,
        feature: Parts = (),
        count_in: bool = False,
    ) -> list[Path]:
        """Write the reading, in the format that the name asks for unless one is given. Gives the files written.

        ``tempo`` is the opening tempo of MIDI and audio, in quarter notes a minute; by default, as printed.
        ``transpose``, ``parts`` and ``bars`` are as for ``arranged``, ``tuning`` as for ``tuned``, ``pitch`` as for
        ``pitched`` and ``names`` as for ``named``. ``soundfont`` is the file that plays the audio, or "none" for plain
        tones; by default, one that is installed. The parts in ``feature`` sound loud and the others soft, and
        ``count_in`` clicks a bar first.
        """
        path = Path(path)
        if format is not None and format not in list(Format):
            raise OutputError(f"{path}: there is no format {format!r}; there are {', '.join(Format)}")
        if tempo is not None and not TEMPO_RANGE[0] <= tempo <= TEMPO_RANGE[1]:
            raise OutputError(f"{path}: the tempo must be from {TEMPO_RANGE[0]:g} to {TEMPO_RANGE[1]:g}")
        written, kind = [], Format(format) if format else Format.of(path)
        options = SaveOptions(
            tempo, transpose, _each_of(parts), soundfont, bars=bars, feature=_each_of(feature), count_in=count_in
        )
        if options.is_for_practice and not kind.is_sound:
            raise OutputError(f"{path}: only MIDI and audio can feature a part, or have a count-in")
        reading = restated(self.named(names) if names else self, tuning, pitch)
        for file, content in render(reading, kind, path, options):
            with content:
                check_is_no_input(file, map(Path, {page.file for page in self.pages}))
                write_atomically(file, content)
            written.append(file)
        return written

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Reading:
        """Open a reading that was saved as JSON."""
        from omrnet.export.json_file import from_json

        return cls(**vars(from_json(Path(path))))


def restated(reading: Reading, tuning: str | None, pitch: str | None, names: Sequence[tuple[str, str]] = ()) -> Reading:
    """With what the user knows better than the page."""
    reading = reading.named(dict(names)) if names else reading
    reading = reading if tuning is None else reading.tuned(tuning)
    return reading if pitch is None else reading.pitched(pitch)


def _each_of(parts: Parts) -> tuple[str | int, ...]:
    return (parts,) if isinstance(parts, str | int) else tuple(parts or ())
