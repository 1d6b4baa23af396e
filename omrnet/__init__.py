"""Optical music recognition: scans, PDFs and photos to MusicXML and MIDI.

The names in ``__all__`` are the public interface. Every module below is internal.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from omrnet.errors import InputError, LimitError, ModelError, NoMusicError, OmrnetError, OutputError

if TYPE_CHECKING:
    from omrnet.reader import Reader, read
    from omrnet.reading import Reading

__all__ = [
    "InputError",
    "LimitError",
    "ModelError",
    "NoMusicError",
    "OmrnetError",
    "OutputError",
    "Reader",
    "Reading",
    "read",
]

_HOMES = {"Reader": "omrnet.reader", "read": "omrnet.reader", "Reading": "omrnet.reading"}


def __getattr__(name: str) -> object:
    """OpenCV and onnxruntime load on first use, so that ``omrnet --help`` need not wait for them."""
    if name not in _HOMES:
        raise AttributeError(f"module 'omrnet' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
