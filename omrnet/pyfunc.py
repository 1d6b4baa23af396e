"""A bundle as an MLflow model: from the bytes of a picture or a PDF to MusicXML. It needs no torch."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

import pandas

from omrnet.errors import as_ours
from omrnet.export.musicxml import to_musicxml
from omrnet.reader import Reader

INPUT, OUTPUTS = "file", ("musicxml", "error")  # the columns


class MusicReader:
    def __init__(self, bundle: Path) -> None:
        self._reader = Reader(bundle)

    def predict(self, model_input: pandas.DataFrame, params: dict[str, Any] | None = None) -> pandas.DataFrame:
        """A row for each file. One that cannot be read costs no other: its ``error`` says why.

        A row is the file's content and never its name, so that a server reads nothing from its own disk for a client.
        """
        rows = [self._read(content, f"row {number}") for number, content in enumerate(model_input[INPUT])]
        return pandas.DataFrame(rows, index=model_input.index, columns=list(OUTPUTS))

    def _read(self, content: object, name: str) -> tuple[str, str]:
        if not isinstance(content, bytes | bytearray):
            return "", f"{name}: expected the bytes of a picture or a PDF"
        with tempfile.TemporaryDirectory() as folder:
            (file := Path(folder, "input")).write_bytes(content)
            try:
                reading = self._reader.read(file)
                musicxml, errors = to_musicxml(reading.score).decode(), list(reading.errors)
            except Exception as error:  # noqa: BLE001 - a fault of ours on one row must not cost the others
                musicxml, errors = "", [str(as_ours(error, name))]
        return musicxml, "; ".join(errors).replace(str(file), name)


def _load_pyfunc(path: str) -> MusicReader:
    """MLflow calls this by its name."""
    return MusicReader(Path(path))
