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
from omrnet.export.options import EACH, check_installed
from omrnet.export.sound.soundfonts import chosen_soundfont
from omrnet.files import check_is_no_input, remove_dead_drafts
from omrnet.records import FOLDER, Source, claim, numbered

if TYPE_CHECKING:
    from omrnet.export.versions import Version
    from omrnet.reading import Reading


def check_can_save(target: Target) -> None:
    """Raise now what every job of the run would."""
    check_installed(target.formats)
    if target.options.is_for_practice and not any(format.is_sound for format in target.formats):
        raise OutputError("--feature and --count-in are for sound: add -f mp3, -f wav or -f midi")
    if target.each_part and target.options.feature:
        raise OutputError(
            f"--each-part leaves no other part to be soft; for a track of each line, use --feature {EACH}"
        )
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
    try:
        reading = restated(reading, options.tuning, options.pitch, options.names)
    except OutputError as error:
        return Outcome(job, Status.FAILED, (f"{job.name}: {error}",))
    if not (versions := _versions(job, reading, target, errors)):
        return Outcome(job, Status.FAILED, tuple(dict.fromkeys(errors)))

    def files_at(stem: Path) -> Iterator[Path]:
        for format in target.formats:
            for suffix, piece, _ in versions:
                yield from paths_of(piece, format, Path(f"{stem}{suffix}{format.ending}"))

    def outputs(stem: Path, format: Format) -> Iterator[tuple[Path, IO[bytes]]]:
        for suffix, piece, own in versions:
            for file, content in render(piece, format, Path(f"{stem}{suffix}{format.ending}"), own):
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


def _versions(job: Job, reading: Reading, target: Target, errors: list[str]) -> list[Version]:
    """A piece that cannot be arranged as wished is told among the errors."""
    from omrnet.export.versions import versions_of

    pieces = {f".{n}": piece for n, piece in enumerate(reading.pieces(), 1)} if target.split else {"": reading}
    versions: list[Version] = []
    for suffix, piece in pieces.items():
        try:
            versions += versions_of(piece, suffix, target.options, target.each_part)
        except OutputError as error:
            errors.append(f"{job.name}: {error}")
    return versions


def failure(job: Job, error: Exception) -> Outcome:
    return Outcome(job, Status.FAILED, (str(as_ours(error, job.name)),))
