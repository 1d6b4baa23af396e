"""Writing one reading in all the formats of a run."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from omrnet.batch.jobs import Job
from omrnet.batch.outcomes import Digest, Outcome, Status
from omrnet.errors import OutputError, as_ours
from omrnet.export.formats import Format
from omrnet.export.options import SaveOptions, check_installed
from omrnet.export.soundfont.finding import chosen_soundfont

if TYPE_CHECKING:
    from omrnet.reading import Reading


def check_can_save(formats: Sequence[Format], options: SaveOptions) -> None:
    """Raise now what every job of the run would."""
    check_installed(formats)
    if options.soundfont is not None:
        chosen_soundfont(options.soundfont)


def save_all(job: Job, reading: Reading, output: Path, formats: Sequence[Format], options: SaveOptions) -> Outcome:
    """A format that cannot be written costs no other."""
    if options.tuning is not None:  # here, so that the warnings are those of the files
        reading, options = reading.tuned(options.tuning), replace(options, tuning=None)
    if job.split:
        return _save_pieces(job, reading, output, formats, options)
    try:
        reading.arranged(transpose=options.transpose, parts=options.parts)
    except OutputError as error:
        return Outcome(job, Status.FAILED, (*reading.errors, f"{job.name}: {error}"))
    errors, files = list(reading.errors), {}
    for format in sorted(formats, key=lambda format: format is not Format.OVERLAY):  # ``is_done`` counts on this order
        try:
            files[format] = reading.save(f"{output / job.stem}{format.ending}", format, **vars(options))
        except Exception as error:  # noqa: BLE001
            errors.append(str(as_ours(error, job.name)))
    written = tuple(file for format in formats for file in files.get(format, ()))
    return _outcome(job, reading, tuple(errors), written)


def _save_pieces(job: Job, reading: Reading, output: Path, formats: Sequence[Format], options: SaveOptions) -> Outcome:
    """To ``STEM.1``, ``STEM.2`` and so on. The first is written last: ``is_done`` looks for it."""
    pieces = list(enumerate(replace(reading, errors=()).pieces(), 1))
    outcomes = [save_all(job.piece(number), piece, output, formats, options) for number, piece in pieces[::-1]][::-1]
    written = tuple(file for outcome in outcomes for file in outcome.written)
    errors = (*reading.errors, *dict.fromkeys(error for outcome in outcomes for error in outcome.errors))
    return _outcome(job, reading, errors, written)


def _outcome(job: Job, reading: Reading, errors: tuple[str, ...], written: tuple[Path, ...]) -> Outcome:
    status = Status.FAILED if not written else Status.PARTIAL if errors else Status.READ
    return Outcome(job, status, errors, reading.warnings, written, Digest.of(reading))


def failure(job: Job, error: Exception) -> Outcome:
    return Outcome(job, Status.FAILED, (str(as_ours(error, job.name)),))
