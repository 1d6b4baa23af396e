"""The files that one reading gives in a format: one, or one for each piece and each part."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from omrnet.arrange import arranged
from omrnet.arrange.choices import choices_of, chosen_by, lines_of
from omrnet.export.naming import part_label
from omrnet.export.options import EACH, SaveOptions
from omrnet.export.sound.practice import levels_of
from omrnet.result import Arrangement, Result


class Version(NamedTuple):
    """``suffix`` follows the stem in its name."""

    suffix: str
    result: Result
    options: SaveOptions


def versions_of(piece: Result, suffix: str, options: SaveOptions, each_part: bool) -> Iterator[Version]:
    """Raises ``OutputError`` before the first, if a wish cannot be met."""
    features_each = EACH in options.feature
    score = arranged(piece, Arrangement(options.transpose, options.parts, bars=options.bars)).score
    levels_of(score, replace(options, feature=()) if features_each else options)
    if not (each_part or features_each):
        yield Version(suffix, piece, options)
        return
    lines = lines_of(score if features_each else piece.score)
    if each_part and options.parts:
        lines = [line for wish in options.parts for line in chosen_by(wish, choices_of(piece.score))]
    counts = Counter(labels := [part_label(line.name) for line in dict.fromkeys(lines)])
    for line, label in zip(dict.fromkeys(lines), labels, strict=True):
        own = replace(options, feature=(line.number,)) if features_each else replace(options, parts=(line.number,))
        name = label if label and counts[label] == 1 else f"{label}-{part_label(line.number)}".strip("-")
        yield Version(f"{suffix}.{name}", piece, own)
