"""A row for each symbol, with tabs between the columns."""

from __future__ import annotations

import csv
import io

from omrnet.result import Result

COLUMNS = ("page", "left", "top", "right", "bottom", "class", "bar", "pitch", "value", "confidence")


def to_table(result: Result) -> bytes:
    """Boxes are in pixels on the user's image. Bar, pitch and value are given for the signs of notes and rests."""
    meanings: dict[int, tuple[object, ...]] = {}
    for part in result.score.parts:
        for bar, measure in zip(result.score.bars, part.measures, strict=True):
            for event in measure.events:
                value = event.value or "bar"
                for index in event.symbols:
                    meanings.setdefault(index, (bar.number, "", value))
                for note in event.notes:
                    meanings.update(dict.fromkeys(note.symbols, (bar.number, note.label, value)))
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter="\t", lineterminator="\n")
    writer.writerow(COLUMNS)
    for index, symbol in enumerate(result.symbols):
        box = (round(edge) for edge in symbol.image_box.edges)
        writer.writerow(
            (symbol.page, *box, _as_text(symbol.name), *meanings.get(index, ("",) * 3), f"{symbol.confidence:.3f}")
        )
    return buffer.getvalue().encode()


def _as_text(name: str) -> str:
    """A user's model may name its classes anything; a spreadsheet must not run one as a formula."""
    return f"'{name}" if name.startswith(("=", "+", "-", "@")) else name
