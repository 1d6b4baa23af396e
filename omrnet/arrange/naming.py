"""Giving parts the names that their page does not print."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from omrnet.arrange.choices import choices_of, chosen_by
from omrnet.decode.build.names import named
from omrnet.decode.build.transpositions import with_transpositions
from omrnet.errors import OutputError
from omrnet.notation.score import Score

MAX_NAME = 300  # characters


def with_names(score: Score, names: Iterable[tuple[str, str]]) -> Score:
    """Each part is chosen as the score has it, so two may swap their names. A name chooses the instrument."""
    choices, parts = choices_of(score), list(score.parts)
    for wish, name in names:
        if len(name) > MAX_NAME or not name.isprintable():
            raise OutputError(f"a part's name is one line of at most {MAX_NAME} characters")
        for choice in chosen_by(wish, choices):
            if choice.voice:
                raise OutputError(f"{wish!r} is one voice of part {choice.part + 1}; only a whole part has a name")
            parts[choice.part] = named(parts[choice.part], name.strip())
    return with_transpositions(replace(score, parts=tuple(parts)), score.pitch)[0]
