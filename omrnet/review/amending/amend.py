"""Finding what each remark is about."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence

from omrnet.notation.remarks import ON_NOTES, Remark, Topic, remark_of
from omrnet.notation.score import Score, ScorePitch
from omrnet.notation.symbol import Symbol
from omrnet.review.amending import curves, voices, words
from omrnet.review.amending.score_editor import ScoreEditor
from omrnet.review.scanned_pages import Leaf
from omrnet.review.sites import Site


def amended(score: Score, sites: Sequence[Site], offsets: Mapping[Leaf, int]) -> Score:
    """A remark whose note or bar is no longer read is passed over."""
    editor = ScoreEditor(score)
    on_notes: list[tuple[Remark, str, int]] = []
    for leaf, offset in offsets.items():
        remarks = [(each, symbol) for symbol in leaf.symbols if symbol.mended and (each := remark_of(symbol.name))]
        signs = {s.box: i for i, s in enumerate(leaf.symbols, offset) if not remark_of(s.name)} if remarks else {}
        for each, symbol in remarks:
            if each.topic not in ON_NOTES:
                _amend_bar(editor, each, symbol, leaf, sites)
            elif symbol.box in signs:
                on_notes.append((each, symbol.text, signs[symbol.box]))
    _amend_notes(editor, on_notes)
    return editor.finish()


def _amend_notes(editor: ScoreEditor, remarks: Sequence[tuple[Remark, str, int]]) -> None:
    """Voices come first, because they part chords and reorder events."""
    slurs = defaultdict(list)
    sung = set()
    for remark, text, symbol in sorted(remarks, key=lambda entry: entry[0].topic is not Topic.VOICE):
        if (spot := editor.spot_of(symbol)) is None:
            continue
        match remark.topic, remark.numbers:
            case Topic.VOICE, [voice]:
                voices.move_to_voice(editor, spot, voice)
            case Topic.TIE, _:
                curves.tie(editor, spot)
            case Topic.SLUR, [number]:
                slurs[number].append(spot)
            case Topic.LYRIC, [verse]:
                words.set_lyric(editor, spot, verse, text)
                sung.add(spot.part)
    for ends in slurs.values():
        curves.slur(editor, ends)
    for part in sung:
        words.join_syllables(editor, part)


def _amend_bar(editor: ScoreEditor, remark: Remark, symbol: Symbol, leaf: Leaf, sites: Sequence[Site]) -> None:
    x, y = symbol.box.x, symbol.box.y
    offers = (
        (line.staff.distance_to(y), bar, part, staff)
        for bar, site in enumerate(sites)
        if site.leaf is leaf and site.cell.holds(x)
        for (part, staff), line in site.lines(editor.score, bar).items()
    )
    if (nearest := min(offers, default=None)) is None:
        return
    _, bar, part, staff = nearest
    match remark:
        case Topic.CHORD, [onset]:
            words.set_chord(editor, part, bar, staff, onset, symbol.text)
        case Topic.CREDIT, [field]:
            words.set_credit(editor, bar, field, symbol.text)
        case Topic.NAME, _:
            words.set_name(editor, part, symbol.text)
        case Topic.PITCH, [pitch] if pitch in tuple(ScorePitch):
            words.set_pitch(editor, ScorePitch(pitch))
