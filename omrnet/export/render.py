"""From a format to its writer. A writer's libraries are loaded only when it is asked for."""

from __future__ import annotations

import io
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from omrnet.arrange import arranged
from omrnet.errors import OutputError
from omrnet.export.formats import Format
from omrnet.export.options import SaveOptions, check_installed
from omrnet.result import Arrangement, Result


def paths_of(result: Result, format: Format, path: Path) -> list[Path]:
    """Only the overlay can be several files: ``STEM.overlay.PAGE.png``."""
    if format is not Format.OVERLAY or len(result.pages) == 1:
        return [path]
    return [path.with_name(f"{path.stem}.{page.number}{path.suffix}") for page in result.pages]


def render(result: Result, format: Format, path: Path, options: SaveOptions) -> Iterator[tuple[Path, IO[bytes]]]:
    """Each file's path and content, which the caller closes.

    The overlay and the table describe the page, so they are never arranged.
    """
    if format is Format.OVERLAY:
        from omrnet.export.overlay import to_overlay

        for file, page in zip(paths_of(result, format, path), result.pages, strict=True):
            yield file, io.BytesIO(to_overlay(result, page))
        return
    try:
        check_installed([format])
        if format is not Format.TABLE:
            result = arranged(result, Arrangement(options.transpose, options.parts, bars=options.bars))
        is_audio = format in (Format.WAV, Format.MP3)
        content = _audio(result, format, options) if is_audio else io.BytesIO(_content(result, format, options))
    except OutputError as error:
        raise OutputError(f"{path}: {error}") from error
    yield path, content


def _audio(result: Result, format: Format, options: SaveOptions) -> IO[bytes]:
    from omrnet.export.sound.audio import to_audio
    from omrnet.export.sound.soundfonts import chosen_soundfont

    return to_audio(result.score, format.name, options, chosen_soundfont(options.soundfont))


def _content(result: Result, format: Format, options: SaveOptions) -> bytes:
    if format in (Format.MUSICXML, Format.MXL, Format.PDF, Format.MEI):
        return _on_paper(result, format)
    if format is Format.MIDI:
        from omrnet.export.sound.midi import to_midi

        return to_midi(result.score, options)
    if format in (Format.KERN, Format.ABC, Format.BRAILLE):
        from omrnet.export.library.writers import to_library_format

        return to_library_format(result.score, format)
    if format is Format.JSON:
        from omrnet.export.json_file import to_json

        return to_json(result)
    from omrnet.export import guido, report, table

    if format is Format.GUIDO:
        return guido.to_guido(result.score)
    return table.to_table(result) if format is Format.TABLE else report.to_report(result)


def _on_paper(result: Result, format: Format) -> bytes:
    from omrnet.export.musicxml.document import compressed
    from omrnet.export.musicxml.playable import to_playable_musicxml
    from omrnet.export.paper import paper_of

    score, paper = result.score, paper_of(result)
    if format is Format.PDF:
        from omrnet.export.pdf import to_pdf

        return to_pdf(score, paper)
    if format is Format.MEI:
        from omrnet.export.engraving.engraver import to_mei

        return to_mei(score, paper, result.pages)
    musicxml = to_playable_musicxml(score, paper)
    return compressed(musicxml) if format is Format.MXL else musicxml
