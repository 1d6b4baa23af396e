"""From a format to its writer. A writer's libraries are loaded only when it is asked for."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from omrnet.export.formats import Format
from omrnet.notation.result import Result


def render(result: Result, format: Format, path: Path, tempo: float | None) -> Iterator[tuple[Path, bytes]]:
    """Each file's path and content. Only the overlay can be several files: ``STEM.overlay.PAGE.png``."""
    if format is Format.OVERLAY:
        from omrnet.export.overlay import to_overlay

        for page in result.pages:
            numbered = path.with_name(f"{path.stem}.{page.number}{path.suffix}")
            yield numbered if len(result.pages) > 1 else path, to_overlay(result, page)
    else:
        yield path, _content(result, format, tempo)


def _content(result: Result, format: Format, tempo: float | None) -> bytes:
    if format in (Format.MUSICXML, Format.MXL):
        from omrnet.export.musicxml import to_musicxml, to_mxl

        return to_mxl(result.score) if format is Format.MXL else to_musicxml(result.score)
    if format is Format.MIDI:
        from omrnet.export.midi import to_midi

        return to_midi(result.score, tempo)
    if format in (Format.WAV, Format.MP3):
        from omrnet.export.audio import to_audio

        return to_audio(result.score, format.name, tempo)
    if format is Format.JSON:
        from omrnet.export.json_file import to_json

        return to_json(result)
    from omrnet.export import guido, report, table

    if format is Format.GUIDO:
        return guido.to_guido(result.score)
    return table.to_table(result) if format is Format.TABLE else report.to_report(result)
