"""What the page is told, as JSON."""

from __future__ import annotations

import re
from dataclasses import asdict
from fractions import Fraction
from itertools import pairwise
from math import atan2, degrees
from pathlib import Path
from typing import Any, TypeAlias

from omrnet.arrange.choices import choices_of
from omrnet.corrections.score.words import CREDITS, HEADING_CREDITS, typed
from omrnet.decode.build.transpositions import may_transpose
from omrnet.decode.rhythm.voices import MAX_VOICES
from omrnet.errors import EditError
from omrnet.export.sound.expression import Tempos
from omrnet.notation.heads import HeadShape
from omrnet.notation.page import Page
from omrnet.notation.score import Bar, DirectionKind, Measure, Note, Score, ScorePitch, piece_ranges
from omrnet.result import Result
from omrnet.review.commands.edits import CLEFS, SIGNED_METERS
from omrnet.review.commands.form import form_view
from omrnet.review.commands.words import mark_onset
from omrnet.review.session.questions import questions_of
from omrnet.review.session.score_positions import ScorePosition, clef_at, position_of
from omrnet.review.session.work import SOURCES, Work, name_of

Json: TypeAlias = dict[str, Any]
_FLAGS = ("no flag", "1 flag or beam", *(f"{count} flags or beams" for count in range(2, 6)))
UNSURE = 0.85  # a symbol below this confidence is pointed out


def label_of(name: str) -> str:
    """
    >>> label_of("accidentalDoubleSharp"), label_of("stem2"), label_of("rest16th")
    ('accidental double sharp', 'stem, 2 flags or beams', 'rest 16th')
    """
    if re.fullmatch(r"stem[0-5]", name):
        return f"stem, {_FLAGS[int(name[-1])]}"
    return re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", name).lower()


def without_folder(message: str, folder: Path) -> str:
    """The user knows a file by its own name, not by that of our copy."""
    return re.sub(re.escape(str(folder / SOURCES)) + r".\d+.", "", message)


def work_view(work: Work, early: bool = False) -> Json:
    """If asked ``early``, a saved reading is ready while its pages are still ``opening``."""
    about: Json = {"id": work.folder.name, "name": name_of(work.folder), "version": work.draft.version}
    if (progress := work.progress) and not (early and work.is_shown.is_set()):
        return about | {"state": "busy", "done": progress[0], "total": progress[1]}
    about["pages"] = [
        {
            "number": scanned.page.number,
            "name": f"{Path(scanned.page.file).name}, page {scanned.page.in_file}",
            "overrides": asdict(scanned.page.overrides),
            "mended": scanned.page.mended,
        }
        for scanned in work.draft.scans
        if not scanned.error
    ]
    if work.failure:
        return about | {"state": "failed", "error": without_folder(work.failure, work.folder)}
    reading = work.printed
    score = reading.score
    doubts = [
        {
            "bar": index,
            "number": bar.number,
            "page": bar.page,
            "reasons": list(dict.fromkeys(reasons)),
            "symbol": next((each for check in score.checks(index) if check.doubts for each in check.symbols[:1]), None),
        }
        for index, bar in enumerate(score.bars)
        if (reasons := [doubt for check in score.checks(index) for doubt in check.doubts])
    ]
    opening = [(each.onset, each) for part in score.parts for each in part.measures[0].directions]
    messages = [*filter(None, [work.notice]), *reading.errors, *work.shown.warnings]
    queries = [
        {"bar": index, "number": bar.number, "page": bar.page, "reasons": asked, "symbol": None}
        for index, bar in enumerate(score.bars)
        if (asked := score.queries(index))
    ]
    return about | {
        "state": "ready",
        "title": score.title,
        "bar_numbers": [bar.number for bar in score.bars],
        "split_bars": [i for i, (a, b) in enumerate(pairwise(score.bars), 1) if _is_second_half(a, b)],
        "parts": [part.name for part in score.parts],
        "pitch": (score.pitch or ScorePitch.TRANSPOSED) if any(map(may_transpose, score.parts)) else None,
        "pieces": len(piece_ranges(work.shown.score.bars)),
        "first_page": reading.pages[0].number,
        "tempo": Tempos.of(opening, None).opening,
        "doubts": doubts,
        "queries": queries,
        "questions": len(questions_of(work.draft)),
        "messages": [_with_file(without_folder(message, work.folder), work) for message in messages],
        "opening": bool(progress),
        "can_mend": work.can_mend and not progress,
        "can_undo": bool(work.past),
        "can_redo": bool(work.future),
    }


def _with_file(message: str, work: Work) -> str:
    """Where several files make the piece, a page's number alone does not tell which is meant."""
    files = {f"page {scanned.page.number}": Path(scanned.page.file) for scanned in work.draft.scans}
    page, _, rest = message.partition(": ")
    return f"{page} ({files[page].name}): {rest}" if page in files and len(set(files.values())) > 1 else message


def _is_second_half(before: Bar, bar: Bar) -> bool:
    return not bar.heading and before.length + bar.length == bar.meter.length


def page_view(result: Result, page: Page) -> Json:
    """Boxes and outlines are in pixels. ``notes`` are the heads and rests, in the order of reading."""
    score = result.score
    bars = [(index, bar) for index, bar in enumerate(score.bars) if bar.page == page.number]
    notes = [
        ((bar.system, row, (note or event).staff, index, event.onset, not event.grace), symbols[0])
        for index, bar in bars
        for row, part in enumerate(score.parts)
        for event in part.measures[index].events
        for note in event.notes or (None,)
        if (symbols := (note or event).symbols)
    ]
    in_order = {
        symbol: {"symbol": symbol, "bar": bar, "doubtful": _is_doubted(score.parts[row].measures[bar], staff)}
        for (_, row, staff, bar, _, _), symbol in sorted(notes, key=lambda note: note[0])
    }
    outlines = [check.outline for index, _ in bars[:1] for check in score.checks(index)]
    slope = atan2(outlines[0][1][1] - outlines[0][0][1], outlines[0][1][0] - outlines[0][0][0]) if outlines else 0
    return {
        "number": page.number,
        "width": page.width,
        "height": page.height,
        "rotation": round(-degrees(slope) / 90) % 4 * 90,
        "symbols": [
            {
                "index": index,
                "family": symbol.family,
                "box": symbol.image_box.edges,
                "confidence": symbol.confidence,
                "unclear": symbol.confidence < UNSURE,
                "mended": symbol.mended,
            }
            for index, symbol in enumerate(result.symbols)
            if symbol.page == page.number
        ],
        "notes": list(in_order.values()),
        "bars": [
            {"index": index, "staves": [{"outline": c.outline, "doubts": c.doubts} for c in score.checks(index)]}
            | {"form": form_view(score, index)}
            for index, _ in bars
        ],
    }


def _is_doubted(measure: Measure, staff: int) -> bool:
    return any(check.doubts for check in measure.checks if check.staff == staff)


def symbol_view(result: Result, index: int) -> Json:
    if not 0 <= index < len(result.symbols):
        raise EditError("there is no such symbol")
    symbol, position = result.symbols[index], position_of(result, index)
    event, note, bar = position.event, position.note, result.score.bars[position.bar]
    clef = clef_at(position.part, position.staff, position.bar, event.onset if event else Fraction(0))
    label = label_of(symbol.name)
    if event and event.repeat:  # the notes are those that it stands for
        label, event, note = f"{event.repeat.removesuffix('s')} repeat", None, None
    elif event and (note or event).symbols[0] == index and (note or not event.notes):
        value = "dotted " * bool(event.value.dots) + event.value.name if event.value else "whole-bar"
        head = "slash" if note and note.shape is HeadShape.SLASH else note and _note_name(note)
        label = (f"{head}, {value}" if note else f"{value} rest") + ", a cue" * event.cue
    return {
        "index": index,
        "page": symbol.page,
        "name": symbol.name,
        "label": label,
        "confidence": symbol.confidence,
        "mended": symbol.mended,
        "runners_up": [asdict(guess) | {"label": label_of(guess.name)} for guess in symbol.runners_up],
        "bar": position.bar,
        "bar_number": bar.number,
        "is_event": bool(event),
        "is_note": bool(note),
        "flags": event.value.flags if event and event.value else None,
        "dots": event.value.dots if event and event.value else 0,
        "alter": note.pitch.alter if note and note.accidental else None,
        "clef": next((name for name, each in CLEFS.items() if each == clef), ""),
        "key": position.part.measures[position.bar].key,
        "meter": _meter_name(bar),
        **_of_its_kind(position),
    } | _among_its_neighbours(result.score, position)


def _note_name(note: Note) -> str:
    if fret := note.fret:
        return f"string {fret.string}, " + ("muted" if fret.muted else f"fret {fret.number} ({note.pitch})")
    return note.label


def _of_its_kind(position: ScorePosition) -> Json:
    note, tuning = position.note, position.part.setup(position.staff).tuning
    fret = note.fret if note else None
    return {
        "shape": note.shape if note and not fret else None,
        "bracketed": bool(note and note.bracketed),
        "fret": None if fret is None else "x" if fret.muted else str(fret.number),
        "tuning": str(tuning) if tuning else None,
    }


def _among_its_neighbours(score: Score, position: ScorePosition) -> Json:
    event, note, measure = position.event, position.note, position.part.measures[position.bar]
    unit = score.bars[position.bar].meter.unit
    check = next((each for each in measure.checks if each.staff == position.staff), None)
    later = (other for other in measure.events if event and other.staff == event.staff and other.onset > event.onset)
    return {
        "part": next(number for number, part in enumerate(score.parts, 1) if part is position.part),
        "voice": event.voice % MAX_VOICES + 1 if event else None,
        "beat": float(event.onset * unit / 4 + 1) if event else 1,
        "marks": {
            each.kind: each.text
            for each in measure.directions
            if each.staff == position.staff and each.onset == mark_onset(score, position, each.kind)
        },
        "staff": 1 + score.checks(position.bar).index(check) if check else 1,
        "tied": bool(note and note.tie_start),
        "slurred": bool(event and any(slur.starts for slur in event.slurs)),
        "tuplet": event.tuplet.actual if event and event.tuplet else None,
        "ends_bar": not any(later),
        "lyrics": {lyric.verse: typed(lyric) for lyric in event.lyrics} if event else {},
        "chords": [
            {"beat": float(each.onset * unit / 4 + 1), "text": each.text}
            for each in measure.directions
            if each.kind is DirectionKind.CHORD
        ],
    }


def credits_view(score: Score, bar: int) -> Json:
    """Those of the piece that a bar is in."""
    heading = next((each.heading for each in score.bars[bar:0:-1] if each.heading), None)
    return {field: getattr(heading or score, field) for field in (HEADING_CREDITS if heading else CREDITS)}


def voices_view(score: Score) -> list[Json]:
    return [
        {"number": each.number, "name": each.name, "part": each.part + 1, "is_voice": each.voice is not None}
        for each in choices_of(score)
    ]


def _meter_name(bar: Bar) -> str:
    return next((name for name, meter in SIGNED_METERS.items() if meter == bar.meter), str(bar.meter))
