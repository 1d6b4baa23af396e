"""Lyrics: which rows are sung, by which staff, and as which verse."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from omrnet.layout.text.syllables import fragments_of
from omrnet.layout.text.underlay import Slot, Sung, fit, slots_of
from omrnet.notation.evidence import Cost
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Chord, PageLayout, Syllable, System, SystemStaff
from omrnet.notation.lexicon import SPELLINGS, plain_words
from omrnet.notation.terms import EXPRESSIONS
from omrnet.notation.text import RowKind, TextRow, Word

MAX_FIRST_DROP: Spaces = 11.0  # from the staff to the first verse
MAX_VERSE_GAP: Spaces = 6.5  # to the next, which may leave one line out
MAX_RISE: Spaces = 7.0  # of a verse that is printed above its staff
CLEARLY_BETTER = 1.5  # times as many syllables at their notes
SAME_VERSE: Spaces = 0.7
ALIGNED: Spaces = 1.0  # between a syllable and its note
OTHER_STAFF: Cost = 1.5  # in a hymn, for a syllable that only the lower staff has a note for
OWN_COLUMN: Spaces = 1.5  # such a note stands so far from any of the upper staff
LEADING = 2.7  # letter heights from one verse's baseline to the next
LOOSE_LEADING = 0.2  # of a line: verses are more often set loosely than left out
MIN_HYPHENED = 5  # syllables and hyphens that show a row to be sung
MIN_PLAIN = 4  # words that do so without a hyphen
MIN_UNREAD = 6  # illegible words under notes, that are worth a warning
MOST = 0.6  # of a sung row's words stand under notes
NEARLY_ALL = 0.9  # of a doubtful row's must
PROSE_GAP = 0.85  # row sizes
SHORT_TERM = 3  # letters
MAX_VERSE = 20  # a higher number is a bar's
_ONE_LETTER_WORDS = {"l": "I", "|": "I", "1": "I", "0": "O"}
_VERSE_NUMBER = re.compile(r"(\d+)(?:[.)]+|$)")


@dataclass(frozen=True)
class _Verse:
    """One row under one staff. ``number`` is the one printed before it."""

    row: TextRow
    sung: list[Sung]
    number: int | None

    @property
    def aligned(self) -> int:
        return sum(each.offset < ALIGNED / 2 for each in self.sung)

    @property
    def reach(self) -> tuple[Spaces, Spaces]:
        return self.sung[0].chord.x, self.sung[-1].chord.x


def with_lyrics(layout: PageLayout, rows: Sequence[TextRow], chords: Collection[Box]) -> tuple[PageLayout, list[Box]]:
    """And the boxes of the words that are sung. ``chords`` are the words that spell chord symbols.

    A staff that is seen to sing in one system is believed on less evidence in the others.
    """
    lines = [(system, number) for system in layout.systems for number in range(len(system.lines))]
    floors = [system.lines[number].staff.top for system, number in lines[1:]] + [float("inf")]
    offers = [_offers(*line, _under(*line, rows, floor, chords)) for line, floor in zip(lines, floors, strict=True)]
    overhead = [
        [verse for verse in _offers(*line, _over(*line, rows, chords)) if _is_overhead(verse, upper)]
        for line, upper in zip(lines, [[], *offers], strict=False)
    ]
    taken = {verse.row for own in overhead for verse in own}
    offers = [[verse for verse in own if verse.row not in taken] for own in offers]
    places = [(number, len(system.lines)) for system, number in lines]
    staves = [system.lines[number] for system, number in lines]
    singers = {place for line, place, own in zip(staves, places, offers, strict=True) if _verses(line, own, False)}
    used, unread, sung = list[Box](), set[System](), defaultdict[Chord, dict[int, Syllable]](dict)
    for (system, number), place, own, above in zip(lines, places, offers, overhead, strict=True):
        verses = _verses(system.lines[number], own, place in singers)
        counts = _numbers(verses)
        counts += [count + max(counts, default=0) for count in _numbers(above)]
        for verse, count in zip([*verses, *above], counts, strict=True):
            used += [word.box for word in verse.row.words]
            if verse.row.kind is RowKind.WORDS:
                for each in verse.sung:
                    sung[each.chord][count] = replace(each.syllable, verse=count, above=verse.row in taken)
            elif len(verse.sung) >= MIN_UNREAD:
                unread.add(system)
    changed = {chord: replace(chord, syllables=tuple(own[n] for n in sorted(own))) for chord, own in sung.items()}
    return layout.with_systems(lambda s: replace(s, has_unread_words=s in unread)).with_chords(changed), used


def _under(
    system: System, number: int, rows: Sequence[TextRow], floor: Spaces, chords: Collection[Box]
) -> list[TextRow]:
    bottom = system.lines[number].staff.bottom
    under = (row for row in rows if bottom + 1 < row.baseline < floor)
    return [
        row for row in under if not (row.baseline - bottom > (floor - row.baseline) / 2 and _spells_chords(row, chords))
    ]


def _over(system: System, number: int, rows: Sequence[TextRow], chords: Collection[Box]) -> list[TextRow]:
    top = system.lines[number].staff.top
    over = (row for row in rows if 0 < top - row.baseline < MAX_RISE and len(row.words) >= MIN_PLAIN)
    return [row for row in over if not _spells_chords(row, chords)]


def _spells_chords(row: TextRow, chords: Collection[Box]) -> bool:
    spelled = sum(any(box.holds(word.box.x, word.box.y) for box in chords) for word in row.words)
    return spelled > MOST * sum(any(map(str.isalpha, word.text)) for word in row.words)


def _is_overhead(verse: _Verse, rivals: Sequence[_Verse]) -> bool:
    """Lyrics stand above their staff only if they fit it clearly better than the staff over them."""
    rival = max((other.aligned for other in rivals if other.row is verse.row), default=0)
    return verse.aligned > max(CLEARLY_BETTER * rival, MOST * len(verse.row.words)) and _is_verse(verse, False)


def _offers(system: System, number: int, rows: Sequence[TextRow]) -> list[_Verse]:
    """Each row, fitted to a line's notes."""
    if not rows or not (slots := _slots(system, number)):
        return []
    verses = []
    for row in rows:
        words, count = _without_number([_mended(w) for w in row.words if w.box.right > system.lines[number].staff.left])
        if words and (sung := fit(fragments_of(words, row.size), slots)):
            verses.append(_Verse(row, sung, count))
    return verses


def _slots(system: System, number: int) -> list[Slot]:
    """The words between the two staves of a hymn serve both, and the lower one may sing while the upper one holds."""
    slots = slots_of(system.lines[number], system.curves)
    if len(system.lines) == 2 and number == 0:
        lower = slots_of(system.lines[1], system.curves)
        alone = [each for each in lower if all(abs(each.chord.x - slot.chord.x) > OWN_COLUMN for slot in slots)]
        slots += [Slot(each.chord, OTHER_STAFF) for each in alone if slots]
    return sorted(slots, key=lambda slot: slot.chord.x)


def _mended(word: Word) -> Word:
    """Nothing in its shape tells the words "I" and "O" from a figure or an "l"."""
    return word if word.size else replace(word, text=_ONE_LETTER_WORDS.get(word.text, word.text))


def _without_number(words: Sequence[Word]) -> tuple[list[Word], int | None]:
    """A verse's number stands before its first word, or is joined to it."""
    bare: list[Word] = []
    numbers = []
    for word in words:
        if number := _VERSE_NUMBER.match(word.text):
            numbers += [int(number[1])] * (not bare and number[0] != number[1])
            cut = number.end()
            seams = tuple(replace(seam, index=seam.index - cut) for seam in word.seams if seam.index > cut)
            left = word.box.left + word.box.width * (cut - 0.5) / len(word.text)
            word = replace(word, text=word.text[cut:], box=replace(word.box, left=left), seams=seams)
        bare += [word] * bool(word.text)
    return bare, next((number for number in numbers if 0 < number <= MAX_VERSE), None)


def _verses(line: SystemStaff, offers: Sequence[_Verse], known_singer: bool) -> list[_Verse]:
    verses: list[_Verse] = []
    for verse in offers:
        limit = verses[-1].row.baseline + MAX_VERSE_GAP if verses else line.staff.bottom + MAX_FIRST_DROP
        if verse.row.baseline < limit and _is_verse(verse, known_singer):
            verses.append(verse)
    return verses


def _is_verse(verse: _Verse, known_singer: bool) -> bool:
    """Lyrics keep under their notes, and are not made of the words that directions are made of."""
    words = [word for word in verse.row.words if any(character.isalpha() for character in word.text)]
    terms = sum(any(each in EXPRESSIONS for each in plain_words(word.text)) for word in words if not _is_syllable(word))
    spelled = [each for word in words for each in plain_words(word.text)]
    are_dynamics = spelled and all(re.fullmatch("[pmfsrz]+", each) for each in spelled)
    are_terms = 2 * terms >= len(words) or "".join(spelled) in EXPRESSIONS
    aligned = sum(each.offset < ALIGNED for each in verse.sung)
    hyphens, count = sum(word.hyphen for word in words), max(len(verse.sung), len(words))
    is_only_crowded = known_singer and verse.aligned >= NEARLY_ALL * count
    if are_terms or are_dynamics or (_is_prose(verse.row.words, verse.row.size) and not is_only_crowded):
        return False
    if known_singer or (hyphens and len(words) + hyphens >= MIN_HYPHENED):
        return aligned >= MOST * count
    if len(words) > 1 and verse.aligned == count and all(len(w) <= SHORT_TERM or w not in SPELLINGS for w in spelled):
        return len(words) >= MIN_PLAIN or all(word.size and len(word.text) > 1 for word in words)  # a song's last notes
    return len(words) >= MIN_PLAIN and aligned >= NEARLY_ALL * count  # over dense notes, any line of prose fits loosely


def _is_syllable(word: Word) -> bool:
    """A sung word may begin with "con-", but "cresc." is only drawn out by its dashes."""
    return word.hyphen and not word.text.endswith(".") and len(word.text) <= SHORT_TERM


def _is_prose(words: Sequence[Word], size: Spaces) -> bool:
    """Its words follow each other at the width of a space, whatever the notes do."""
    gaps = [(after.box.left - before.box.right) / size for before, after in pairwise(words)]
    return len(gaps) >= MIN_PLAIN - 1 and sum(gap < PROSE_GAP for gap in gaps) >= NEARLY_ALL * len(gaps)


def _numbers(verses: Sequence[_Verse]) -> list[int]:
    """A gap of two lines means that the verse between is silent here. A refrain stands beside the verses, not under."""

    def is_refrain(verse: _Verse) -> bool:
        left, right = verse.reach
        others = [other for other in verses if other is not verse]
        return len(others) > 1 and all(other.reach[1] < left or right < other.reach[0] for other in others)

    stacked = [verse for verse in verses if not is_refrain(verse)] or list(verses)
    numbers = {id(stacked[0]): stacked[0].number or 1} if stacked else {}
    for upper, lower in pairwise(stacked):
        drop = lower.row.baseline - upper.row.baseline
        lines = max(1, round(drop / (LEADING * lower.row.size) - LOOSE_LEADING)) if drop > SAME_VERSE else 0
        stated = lower.number if lower.number and lower.number > numbers[id(upper)] else None
        numbers[id(lower)] = stated or numbers[id(upper)] + lines
    return [numbers.get(id(verse), 1) for verse in verses]
