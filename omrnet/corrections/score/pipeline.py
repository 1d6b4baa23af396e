"""Finding what each correction is about."""

from __future__ import annotations

from collections.abc import Sequence

from omrnet.corrections.kinds import (
    BarId,
    Correction,
    OnNote,
    StatedChord,
    StatedCredit,
    StatedLyric,
    StatedMark,
    StatedName,
    StatedOctaves,
    StatedRhythm,
    StatedSlur,
    StatedTie,
    StatedVoice,
    SymbolId,
)
from omrnet.corrections.places import locate
from omrnet.corrections.score import curves, octave_lines, voices, words
from omrnet.corrections.score.editor import ScoreEditor, Spot
from omrnet.notation.layout import NO_ID, System
from omrnet.notation.score import Score
from omrnet.notation.symbol import Symbol


def amended(
    score: Score, corrections: Sequence[Correction], systems: Sequence[System], symbols: Sequence[Symbol]
) -> Score:
    """One whose note or bar is no longer read is passed over. Voices come first, because they part chords."""
    if not corrections:
        return score
    editor, sung = ScoreEditor(score), set()
    pages = {each.at.page for each in corrections} | {
        each.until.page for each in corrections if isinstance(each, StatedSlur | StatedOctaves)
    }
    indices = {(symbol.page, symbol.id): index for index, symbol in enumerate(symbols) if symbol.page in pages}

    def spot_of(at: SymbolId) -> Spot | None:
        return editor.spot_of(indices.get((at.page, at.id), NO_ID))

    for each in sorted(corrections, key=lambda each: not isinstance(each, StatedVoice)):
        match each, spot_of(each.at) if isinstance(each, OnNote) else None:
            case StatedVoice(_, rank), Spot() as spot:
                voices.move_to_voice(editor, spot, rank)
            case StatedTie(), Spot() as spot:
                curves.tie(editor, spot)
            case StatedSlur(_, until), Spot() as spot if end := spot_of(until):
                curves.slur(editor, (spot, end))
            case StatedOctaves(_, until, octaves), Spot() as spot if end := spot_of(until):
                octave_lines.draw(editor, spot, end, octaves)
            case StatedLyric(_, verse, text), Spot() as spot:
                words.set_lyric(editor, spot, verse, text)
                sung.add(spot.part)
            case StatedChord(at, onset, text), _ if found := _staff_at(at, score, systems):
                words.set_chord(editor, *found, onset, text)
            case StatedMark(at), _ if found := _staff_at(at, score, systems):
                words.set_mark(editor, *found, each)
            case StatedRhythm(at, rhythm), _ if rhythm.words_confirmed and (found := _staff_at(at, score, systems)):
                words.confirm(editor, found[1])
            case StatedCredit(at, field, text), _ if found := _staff_at(at, score, systems):
                words.set_credit(editor, found[1], field, text)
            case StatedName(at, text), _ if found := _staff_at(at, score, systems):
                words.set_name(editor, found[0], text)
    for part in sung:
        words.join_syllables(editor, part)
    return editor.finish()


def _staff_at(at: BarId, score: Score, systems: Sequence[System]) -> tuple[int, int, int] | None:
    """The part, the bar and the staff."""
    outline = (bar := locate(at, systems)) and bar.outline
    on_page = [index for index, each in enumerate(score.bars) if each.page == at.page]
    checks = (
        (number, i, check)
        for number, part in enumerate(score.parts)
        for i in on_page
        for check in part.measures[i].checks
    )
    return next(((number, index, check.staff) for number, index, check in checks if check.outline == outline), None)
