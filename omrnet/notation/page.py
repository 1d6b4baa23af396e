"""What a reading keeps of each of its pages."""

from __future__ import annotations

from dataclasses import dataclass

from omrnet.notation.overrides import AUTOMATIC, Overrides, Rotation


@dataclass(frozen=True, slots=True)
class Page:
    """A page that held music: the ``number``-th of the reading, and page ``in_file`` of ``file``.

    It is ``mended`` once a person has corrected its symbols. ``rotation`` is the clockwise turn that set the
    picture upright, to the nearest quarter; it is None in a reading that did not keep it. A ``handwritten`` page was
    read by the model for handwriting. In a set of parts, the pages of each ``player`` have one number.
    """

    number: int
    file: str
    in_file: int
    width: int
    height: int
    staves: int
    overrides: Overrides = AUTOMATIC
    mended: bool = False
    rotation: Rotation | None = None
    handwritten: bool = False
    player: int | None = None
