"""Writing one reading in all the formats of a run."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import dropwhile
from pathlib import Path
from typing import IO, TYPE_CHECKING

from omrnet.batch.jobs import Job, Target
from omrnet.batch.outcomes import Digest, Outcome, Status
from omrnet.errors import OutputError, as_ours
from omrnet.export.formats import Format
from omrnet.export.options import check_installed
from omrnet.export.sound.soundfonts import chosen_soundfont
from omrnet.files import check_is_no_input, remove_dead_drafts
from omrnet.records import FOLDER, Source, claim, numbered

if TYPE_CHECKING:
    from omrnet.reading import Reading


def check_can_save(target: Target) -> None:
    """Raise now what every job of the run would."""
    check_installed(target.formats)
    if target.options.soundfont is not None:
        chosen_soundfont(target.options.soundfont)


def tidy(target: Target, jobs: Sequence[Job]) -> None:
    """Remove what a killed run left where these jobs will write."""
    folders = {(target.folder / job.stem).parent for job in jobs}
    remove_dead_drafts(place for folder in folders for place in (folder, folder / FOLDER))


def save_all(job: Job, reading: Reading, target: Target) -> Outcome:
    """A format that cannot be written costs no other. The job's stem is checked again, since reading takes time."""
    from omrnet.export.render import paths_of, render
    from omrnet.reading import restated

    source, options, errors = Source(job.files, target.folder), target.options, [*reading.errors]
    reading = restated(reading, options.tuning, options.pitch)
    pieces = _pieces(job, reading, target, errors)
    if not pieces:
        return Outcome(job, Status.FAILED, tuple(dict.fromkeys(errors)))

    def files_at(stem: Path) -> Iterator[Path]:
        for format in target.formats:
            for suffix, piece in pieces.items():
                yield from paths_of(piece, format, Path(f"{stem}{suffix}{format.ending}"))

    def outputs(stem: Path, format: Format) -> Iterator[tuple[Path, IO[bytes]]]:
        for suffix, piece in pieces.items():
            for file, content in render(piece, format, Path(f"{stem}{suffix}{format.ending}"), options):
                check_is_no_input(file, [*job.files, *{Path(page.file) for page in piece.pages}])
                yield file, content

    wanted, planned = target.folder / (job.wanted or job.stem), target.folder / job.stem
    try:
        record = claim(dropwhile(planned.__ne__, numbered(wanted)), source, files_at, target.overwrite)
        written: dict[str, list[Path]] = {}
        is_whole, mended = not errors, any(page.mended for page in reading.pages)
        for format in target.formats:
            try:
                written[target.kind(format)] = record.write(target.kind(format), outputs(record.stem, format), mended)
            except Exception as error:  # noqa: BLE001
                errors.append(str(as_ours(error, job.name)))
        record.close(source, written if is_whole else (), target.recipe)
    except OutputError as error:
        return failure(job, error)
    files = tuple(file for each in written.values() for file in each)
    status = Status.FAILED if not files else Status.PARTIAL if errors else Status.READ
    notice = f"the name {wanted.name} is taken, by an edited file or another input's; written as {record.stem.name}"
    notices = [notice] if files and record.stem != wanted else []
    if not target.split and {Format.MUSICXML, Format.MXL} & set(target.formats):
        from omrnet.export.musicxml.playable import jump_warnings

        notices += jump_warnings(reading.score)
    return Outcome(job, status, tuple(dict.fromkeys(errors)), (*reading.warnings, *notices), files, Digest.of(reading))


def _pieces(job: Job, reading: Reading, target: Target, errors: list[str]) -> dict[str, Reading]:
    """By what follows the stem in their names. One that cannot be arranged as wished is told among the errors."""
    pieces = (
        {f".{number}": piece for number, piece in enumerate(reading.pieces(), 1)} if target.split else {"": reading}
    )
    for suffix, piece in list(pieces.items()):
        try:
            piece.arranged(transpose=target.options.transpose, parts=target.options.parts)
        except OutputError as error:
            errors.append(f"{job.name}: {error}")
            del pieces[suffix]
    return pieces


def failure(job: Job, error: Exception) -> Outcome:
    return Outcome(job, Status.FAILED, (str(as_ours(error, job.name)),))
