"""Where the text network lies. This module loads no library, so the command line can ask before it starts work."""

from __future__ import annotations

from importlib.util import find_spec
from pathlib import Path


def ocr_file() -> Path | None:
    """RapidOCR's recognition network, if the ``[text]`` extra is installed."""
    spec = find_spec("rapidocr")
    files = sorted(Path(spec.origin).parent.glob("models/*rec*.onnx")) if spec and spec.origin else []
    return files[-1] if files else None
