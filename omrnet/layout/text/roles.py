"""Handing each row of a page to the lyrics, the chords, a part's name, the heading, or a staff's directions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.dashes import dashes_after
from omrnet.layout.marks.owners import ABOVE_AS_A_RULE, BELOW_AS_A_RULE, Beside, owners_of
from omrnet.layout.text.chord_symbols import find_chord_symbols, is_at_bar_start
from omrnet.layout.text.credits import MAX_TEMPO_HEIGHT, with_credits
from omrnet.layout.text.figured_bass import find_figures
from omrnet.layout.text.form_words import with_form_words
from omrnet.layout.text.lyrics import with_lyrics
from omrnet.layout.text.part_names import with_names_above, with_names_beside
from omrnet.layout.text.phrases import Phrase, phrases_of, without_drawn_out_terms
from omrnet.layout.text.verse_blocks import with_verses
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import UNTIMED, PageLayout, Placed, System, SystemStaff, outside
from omrnet.notation.lexicon import plain_words
from omrnet.notation.score import Direction, DirectionKind
from omrnet.notation.terms import is_gradual, stands_above, stated_pitch
from omrnet.notation.text import RowKind, TextRow, Word

FOOTER: Spaces = 3.5  # below the last staff, where the publisher's lines begin
WORD_INSET: Spaces = 0.6  # a word begins at the left edge of its note
EXPRESSION = 0.2  # of the leaning of a dynamic: editions differ on the side of other words
MIN_DASHES = 3
MAX_DASH: Spaces = 2.0  # a longer stroke is a ledger line or a hairpin
MIN_MARK_HEIGHT: Spaces = 1.2  # of a rehearsal letter with no frame


def with_text(page: FlatPage, layout: PageLayout, rows: Sequence[TextRow]) -> tuple[PageLayout, list[Box]]:
    """And the boxes of the words that found a place."""
    layout, rows = with_form_words(layout, rows)
    parted = [without_drawn_out_terms(row) for row in rows]
    rows, drawn_out = [row for row, _ in parted], [term for _, terms in parted for term in terms]

    def of_kind(*kinds: RowKind, outside: Sequence[Box] = ()) -> list[TextRow]:
        own = (replace(row, words=_outside(row.words, outside)) for row in rows if row.kind in kinds)
        return [row for row in own if row.words]

    spelled = [row.words[0].box for row in of_kind(RowKind.CHORD)]
    layout, sung = with_lyrics(layout, of_kind(RowKind.WORDS, RowKind.ILLEGIBLE), spelled)
    harmony = list(find_chord_symbols(layout.systems, of_kind(RowKind.CHORD, outside=sung)))
    harmony += find_figures(layout.systems, of_kind(RowKind.FIGURES, outside=sung))
    symbols = [box for _, _, box in harmony]
    layout = layout.with_directions((line, placed) for line, placed, _ in harmony)
    layout = layout.with_lines(lambda line: replace(line, signs=tuple(outside(line.signs, symbols))))

    others = of_kind(RowKind.WORDS, outside=sung + symbols)
    layout, beside = with_names_beside(layout, [word for row in others for word in row.words])
    pitch = stated_pitch("\n".join(" ".join(word.text for word in row.words) for row in rows))
    layout = layout.with_systems(lambda system: replace(system, stated_pitch=pitch))
    phrases = [phrase for row in others for phrase in phrases_of(row, [w for w in row.words if w not in beside])]
    layout, phrases = with_credits(*with_names_above(layout, phrases))
    layout, phrases = with_verses(layout, phrases)
    phrases = [phrase.respelled() for phrase in (*phrases, *drawn_out)]
    owned = zip(phrases, owners_of(layout.systems, [_as_mark(phrase) for phrase in phrases]), strict=True)
    placed = {phrase: found for phrase, line in owned if (found := _as_direction(layout.systems, phrase, line))}
    dashed = ((line, _with_dashes(page, each, phrase, line)) for phrase, (line, each) in placed.items())
    return layout.with_directions(dashed), sung + symbols + [phrase.box for phrase in placed]


def _outside(words: Sequence[Word], boxes: Sequence[Box]) -> tuple[Word, ...]:
    def is_inside(x: Spaces, y: Spaces) -> bool:
        return any(box.holds(x, y) for box in boxes)

    return tuple(word for word in words if not is_inside(word.box.x, word.box.y))


def _as_mark(phrase: Phrase) -> Beside:
    if phrase.tempo or phrase.is_rehearsal_mark or stands_above(phrase.text):
        return Beside(phrase.box, "above", ABOVE_AS_A_RULE)
    return Beside(phrase.box, "".join(plain_words(phrase.text)[:1])[:3], BELOW_AS_A_RULE * EXPRESSION)


def _as_direction(
    systems: Sequence[System], phrase: Phrase, line: SystemStaff | None
) -> tuple[SystemStaff, Placed] | None:
    box = phrase.box
    drop = box.top - systems[-1].lines[-1].staff.bottom
    if drop > (2 * FOOTER if phrase.is_term or phrase.jump else FOOTER):
        return None
    over = [s.lines[0] for s in systems if 0 < s.lines[0].staff.top - box.y < MAX_TEMPO_HEIGHT]
    words = Direction(DirectionKind.WORDS, UNTIMED, text=phrase.text, unsure=phrase.unsure)
    if over and phrase.tempo:
        return over[0], Placed(replace(words, tempo=phrase.tempo), box.left + WORD_INSET, box.y)
    if line and phrase.jump:
        return line, Placed(words, box.right - 2, box.y, jump=phrase.jump)
    if line and phrase.is_rehearsal_mark and line in over and _stands_like_a_mark(systems, line, phrase):
        return line, Placed(replace(words, kind=DirectionKind.REHEARSAL), box.right, box.y)
    return (line, Placed(words, box.left + WORD_INSET, box.y)) if line and phrase.is_legible else None


def _with_dashes(page: FlatPage, placed: Placed, phrase: Phrase, line: SystemStaff) -> Placed:
    """A gradual change lasts as far as the dashes after its words."""
    if placed.kind is not DirectionKind.WORDS or not is_gradual(phrase.text):
        return placed
    dashes = dashes_after(page, phrase.box, 0, False)
    dashes = [dash for dash in dashes if dash.width < MAX_DASH and dash.right < line.staff.right + 1]
    if len(dashes) < MIN_DASHES:
        return placed
    return replace(placed, direction=replace(placed.direction, lined=True), until=dashes[-1].right)


def _stands_like_a_mark(systems: Sequence[System], line: SystemStaff, phrase: Phrase) -> bool:
    system = next(system for system in systems if line in system.lines)
    return phrase.words[0].framed or (phrase.box.height > MIN_MARK_HEIGHT and is_at_bar_start(system, phrase.box))
