"""Further verses that are printed as blocks of text under the music."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from omrnet.layout.text.phrases import Phrase
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import PageLayout

MIN_DROP: Spaces = 4.0  # under the last staff
MAX_INDENT: Spaces = 4.0  # between the starts of two lines of a block, one of which may have its number
MAX_LEADING = 4.0  # letter heights from one line to the next
MIN_LINES = 3  # of a block with no number
_NUMBER = re.compile(r"\d+[.)]? ")


def with_verses(layout: PageLayout, phrases: Sequence[Phrase]) -> tuple[PageLayout, list[Phrase]]:
    """And the other phrases. Only a song has verses."""
    last = layout.systems[-1]
    if not any(chord.syllables for chord in layout.chords):
        return layout, list(phrases)
    blocks: list[list[Phrase]] = []
    under = (phrase for phrase in phrases if phrase.box.top > last.lines[-1].staff.bottom + MIN_DROP)
    for phrase in sorted((phrase for phrase in under if phrase.has_words), key=lambda phrase: phrase.box.y):
        if block := next((block for block in blocks if _goes_on(block[-1], phrase)), None):
            block.append(phrase)
        else:
            blocks.append([phrase])
    verses = [block for block in blocks if len(block) >= (2 if _NUMBER.match(block[0].text) else MIN_LINES)]
    if all(_NUMBER.match(block[0].text) for block in verses):
        verses.sort(key=lambda block: int(re.split(r"\D", block[0].text)[0]))
    texts = tuple("\n".join(phrase.text for phrase in block) for block in verses)
    used = {phrase for block in verses for phrase in block}
    layout = replace(layout, systems=(*layout.systems[:-1], replace(last, verses=texts)))
    return layout, [phrase for phrase in phrases if phrase not in used]


def _goes_on(before: Phrase, phrase: Phrase) -> bool:
    is_under = 0 < phrase.box.y - before.box.y < MAX_LEADING * phrase.size
    is_aligned = min(abs(phrase.box.left - before.box.left), abs(phrase.box.x - before.box.x)) < MAX_INDENT
    return is_under and is_aligned and not _NUMBER.match(phrase.text)
