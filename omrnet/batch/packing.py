"""Surveyed pages as bytes, on their way from the processes that read them to the one that joins them."""

from __future__ import annotations

import io
import pickle
from collections.abc import Callable, Iterable
from dataclasses import fields
from operator import attrgetter
from typing import Any

from omrnet.notation.geometry import Box
from omrnet.notation.layout import Sign
from omrnet.notation.symbol import Guess, Symbol
from omrnet.reader import SurveyedPage

_PLENTIFUL = (Box, Guess, Symbol)


def pack(page: SurveyedPage) -> bytes:
    """The page, whose symbols count from 0, and then a list of every sign that the pickler met in it."""
    signs: list[Sign] = []

    def noted(sign: Sign) -> Any:
        signs.append(sign)
        return sign.__reduce_ex__(pickle.HIGHEST_PROTOCOL)

    buffer = io.BytesIO()
    pickler = pickle.Pickler(buffer, pickle.HIGHEST_PROTOCOL)
    pickler.dispatch_table = {Sign: noted} | {kind: _by_its_fields(kind) for kind in _PLENTIFUL}
    pickler.dump(page)
    pickler.dump(signs)
    return buffer.getvalue()


def _by_its_fields(kind: type) -> Callable[[object], Any]:
    """Left to itself, a frozen dataclass looks its fields up again for each instance."""
    values_of = attrgetter(*(field.name for field in fields(kind)))
    return lambda instance: (kind, values_of(instance))


def unpack(packed: Iterable[bytes]) -> list[SurveyedPage]:
    """The pages of a book, with their symbols counted through it."""
    pages, first_index = [], 0
    for content in packed:
        unpickler = pickle.Unpickler(io.BytesIO(content))
        page, signs = unpickler.load(), unpickler.load()
        for sign in signs:
            if sign.index >= 0:  # the others are mere ink, with no symbol
                sign.index += first_index
        first_index += len(page.symbols)
        pages.append(page)
    return pages
