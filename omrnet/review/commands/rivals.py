"""The other ways to read a doubtful bar, the likeliest first."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import log
from typing import NamedTuple

from omrnet.decode.rhythm.model import BarRhythm, Expectation, Item
from omrnet.decode.rhythm.solve import solve_bar
from omrnet.decode.rhythm.timing import STRICT, TimedBar
from omrnet.notation.calibration import Cause
from omrnet.notation.duration import HALF, QUARTER, Value
from omrnet.notation.evidence import Cost, DurationCandidate
from omrnet.notation.layout import Chord, Head
from omrnet.notation.pitch import ALTO, BASS, TREBLE
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import ALTERATIONS, Family
from omrnet.review.commands import bar_lines, notes, signatures
from omrnet.review.commands.keeping import as_it_is, confirming, state_rhythm, timing_of
from omrnet.review.commands.symbol_editor import SymbolEditor
from omrnet.review.session.drafts import Draft
from omrnet.review.session.questions import Question
from omrnet.review.session.score_positions import clef_at

MAX_SEARCHES = 24  # for one question
UNFORESEEN: Cost = 2.5  # a value that nothing on the page spoke for
OFF_STEP: Cost = 6.0  # for a head that stands squarely on its step; half way to the next it costs nothing
LEAST_CHANCE = 0.01
DOUBTED = 0.3  # of a rival's cost is left, if it is about one of the signs that the question doubts most
MAX_DOUBTED = 3
FIRST_LEDGER_STEP = 6
Change = Callable[[SymbolEditor], object]


class Rival(NamedTuple):
    """A change of the symbols, of the rhythm, or of what governs the bar. The last leaves the bar open."""

    cost: Cost
    change: Change | None = None
    rhythm: BarRhythm | None = None
    settles: bool = True
    about: Sequence[Symbol] = ()  # the signs that it reads otherwise


AS_READ = Rival(0)


def rivals_of(draft: Draft, question: Question) -> list[Rival]:
    timed = timing_of(draft, question.bars[0])
    heads = {head: each.chord for each in timed.rhythm.timed if each.line == question.line for head in each.chord.heads}
    found = [*_signatures(draft, question), *_rhythms(timed, question.line), *_strays(timed, question.line, [*heads])]
    found += [*_in_place(timed, question.line), *_left_out(timed, question.line)]
    found += [rival for head, chord in heads.items() if not head.fret for rival in _pitches(head, chord)]
    found += _joins(draft, question.bars[0])
    doubted = {draft.music.symbols[index] for index in question.check.symbols[:MAX_DOUBTED]}
    return sorted(found, key=lambda rival: rival.cost * (1 if doubted.isdisjoint(rival.about) else DOUBTED))


def taken(draft: Draft, question: Question, rival: Rival) -> SymbolEditor:
    editor = SymbolEditor(draft, draft.sites[question.bars[0]].side)
    if rival.change:
        rival.change(editor)
    settled = question.bars if rival is AS_READ else question.bars[:1]
    for bar in settled if rival.settles else ():
        timed = timing_of(draft, bar)
        if rival.rhythm:
            timed = replace(timed, rhythm=replace(rival.rhythm, confirmed=timed.rhythm.confirmed))
        state_rhythm(editor, draft.sites[bar], confirming(as_it_is(timed), [question.line]))
    return editor


def _against(chance: float, other: float) -> Cost:
    return log(max(chance, LEAST_CHANCE) / max(other, LEAST_CHANCE))


def _signatures(draft: Draft, question: Question) -> Iterator[Rival]:
    bar, site = question.bars[0], draft.sites[question.bars[0]]
    part, line = draft.music.score.parts[question.part], site.system.lines[question.line]
    clef, key = clef_at(part, question.check.staff, bar), part.measures[bar].key
    if question.governs in (Cause.UNCLEAR_CLEF, Cause.NO_CLEF, Cause.CLEF_BREAK):
        x = next((chord.x for chord in line.chords_in(site.stack)), site.stack.left)
        here = question.governs is Cause.CLEF_BREAK
        for other in (other for other in (TREBLE, BASS, ALTO) if other != clef):
            yield Rival(0, partial(signatures.set_clef, line=line, x=x, clef=other, here=here), settles=False)
    if question.governs in (Cause.KEY_OUTVOTED, Cause.KEY_UNANNOUNCED):
        own = draft.ids_of(i for event in part.measures[bar].events for note in event.notes for i in note.symbols)
        set_key = partial(signatures.set_key, line=line, stack=site.stack, clef=clef, of_notes=own)
        for fifths in dict.fromkeys((part.measures[max(0, bar - 1)].key, key + 1, key - 1)):
            if fifths != key and abs(fifths) <= 7:
                yield Rival(0, partial(set_key, fifths=fifths), settles=False)


def _joins(draft: Draft, bar: int) -> Iterator[Rival]:
    """Two short bars of a line that make one whole bar may have been parted by a stem."""
    bars, sites = draft.music.score.bars, draft.sites
    for first in (each for each in (bar - 1, bar) if 0 <= each < len(bars) - 1):
        fill_a_bar = bars[first].length + bars[first + 1].length <= bars[first].meter.length
        if fill_a_bar and sites[first].system is sites[first + 1].system and (barline := sites[first].stack.closing):
            yield Rival(0, partial(bar_lines.join_bars, site=sites[first], barline=barline), settles=False)


def _pitches(head: Head, chord: Chord) -> Iterator[Rival]:
    sign, own = head.sign, [head.accidental.id] if head.accidental else []
    off = head.staff.step_at(sign.y) - head.step
    for way in (1, -1):
        cost = OFF_STEP * max(0, 1 - 2 * way * off) / (1 + 2 * head.unclear)
        yield Rival(cost, partial(notes.move_head, head=head, steps=way, own=own), about=[sign])
        if abs(head.step) > FIRST_LEDGER_STEP:  # a ledger line too many or too few
            yield Rival(OFF_STEP, partial(notes.move_head, head=head, steps=2 * way, own=own), about=[sign])
    if len(chord.heads) > 1:
        yield Rival(
            _against(sign.confidence, 1 - sign.confidence), partial(notes.delete_head, head=head, own=own), about=[sign]
        )
    if accidental := head.accidental:
        others = {
            alter: accidental.odds.get(name, 0.0) for name, alter in ALTERATIONS.items() if name != accidental.name
        }
        for alter, chance in (*others.items(), (None, 1 - sum(accidental.odds.values()))):
            if alter in (None, -1, 0, 1) or (alter in (-2, 2) and chance > LEAST_CHANCE):
                change = partial(notes.set_accidental, head=head, alter=None if alter is None else int(alter), own=own)
                yield Rival(_against(accidental.confidence, chance), change, about=[accidental])


def _strays(timed: TimedBar, number: int, heads: Sequence[Head]) -> Iterator[Rival]:
    """Accidentals that found no note, and heads that found no stem."""
    line, stack = timed.place.system.lines[number], timed.place.stack
    used = {head.accidental for head in heads}
    for sign in (sign for sign in (*line.signs, *line.unexplained) if stack.holds(sign.x)):
        cost = _against(1 - sign.confidence / 2, sign.confidence / 2)
        ahead = [head for head in heads if not head.accidental and 0 < head.sign.x - sign.x < 4]
        if ALTERATIONS.get(sign.name) in (-2, -1, 0, 1, 2) and sign not in used and ahead:
            head = min(ahead, key=lambda head: abs(head.sign.y - sign.y))
            yield Rival(cost, partial(notes.set_accidental, head=head, alter=int(ALTERATIONS[sign.name]), own=()))
        elif sign.family is Family.HEAD and any(abs(head.sign.x - sign.x) < notes.SAME_CHORD for head in heads):
            yield Rival(
                cost, partial(notes.add_head, name=sign.name, x=sign.x, y=sign.y, staff=line.staff, may_join=True)
            )


def _rhythms(timed: TimedBar, number: int) -> Iterator[Rival]:
    """The bar as it is printed, and searched again with each of its chords held to another value, or left out."""
    place = timed.place
    if place.scales:
        return
    lines, length = place.system.lines, None if timed.unmetered else timed.meter.length
    expected = Expectation(length, STRICT, timed.may_be_short, after_tuplets=True, is_compound=timed.meter.is_compound)
    now = {each.chord: each.duration for each in timed.rhythm.timed}
    least = solve_bar(lines, place.parts, place.stack, expected)
    found = [least, solve_bar(lines, place.parts, place.stack, replace(expected, length=None))]
    chords = [chord for chord in lines[number].chords_in(place.stack) if not chord.untimed]
    trials = [(chord, other) for chord in chords for other in _other_values(chord, now.get(chord))]
    for chord, other in sorted(trials, key=lambda trial: trial[1].cost)[:MAX_SEARCHES]:
        held = replace(chord, durations=(other,))
        own = tuple(
            held if each is chord else each for each in lines[number].chords if other.value or each is not chord
        )
        shown = [replace(line, chords=own) if line is lines[number] else line for line in lines]
        rhythm = solve_bar(shown, place.parts, place.stack, expected)
        rhythm = replace(rhythm, timed=tuple(replace(t, chord=chord) if t.chord is held else t for t in rhythm.timed))
        if not other.value:
            left_out = Item(chord, number, place.parts[number], lines[number].profile)
            rhythm = replace(rhythm, dropped=(*rhythm.dropped, left_out), cost=rhythm.cost + other.cost)
        found.append(rhythm)
    seen = {_looks(timed.rhythm, [number])}
    for rhythm in sorted(found, key=lambda rhythm: rhythm.cost):
        spares_the_settled = _looks(rhythm, timed.rhythm.confirmed) == _looks(timed.rhythm, timed.rhythm.confirmed)
        if spares_the_settled and (looks := _looks(rhythm, [number])) not in seen:
            seen.add(looks)
            kept = {(each.chord, each.duration) for each in rhythm.timed}
            about = [sign for chord, duration in now.items() if (chord, duration) not in kept for sign in chord.signs]
            yield Rival(max(0, rhythm.cost - least.cost) / 2, rhythm=rhythm, about=about)


def _in_place(timed: TimedBar, number: int) -> Iterator[Rival]:
    """One chord with another value that lasts just until another note begins, or the bar ends. Nothing else moves."""
    everything = timed.rhythm.timed
    moments = {each.onset for each in everything if each.line == number} | {timed.meter.length}
    for each in everything:
        if each.line == number and each.duration and not (each.tuplet or each.duration.grace):
            later = (t.onset for t in everything if t.voice == each.voice and t.onset > each.onset)
            limit = min(later, default=timed.meter.length)
            for other in _other_values(each.chord, each.duration):
                if (
                    other.value
                    and not other.grace
                    and (end := each.onset + other.value.length) in moments
                    and end <= limit
                ):
                    changed = replace(each, duration=other, length=other.value.length)
                    rhythm = replace(timed.rhythm, timed=tuple(changed if t is each else t for t in everything))
                    cost = max(0, other.cost - each.duration.cost) / (4 if end == limit else 2)
                    yield Rival(cost, rhythm=rhythm, about=each.chord.signs)


def _left_out(timed: TimedBar, number: int) -> Iterator[Rival]:
    """A grace note, or a chord that is alone in its voice, may be none. Nothing else moves."""
    everything, place = timed.rhythm.timed, timed.place
    sizes = Counter(each.voice for each in everything)
    for each in everything:
        is_lone = sizes[each.voice] == 1 and any(t.line == number and t.voice != each.voice for t in everything)
        if each.line == number and each.chord.heads and (is_lone or not each.length):
            item = Item(each.chord, number, place.parts[number], place.system.profile)
            others = tuple(other for other in everything if other is not each)
            rhythm = replace(timed.rhythm, timed=others, dropped=(*timed.rhythm.dropped, item))
            yield Rival(UNFORESEEN * min(s.confidence for s in each.chord.signs), rhythm=rhythm, about=each.chord.signs)


def _other_values(chord: Chord, now: DurationCandidate | None) -> Iterator[DurationCandidate]:
    offered = {(each.value, each.grace): each for each in chord.durations}
    if value := chord.durations[0].value:
        near = [Value(value.flags, abs(value.dots - 1))]
        near += [
            Value(flags, value.dots) for flags in (value.flags - 1, value.flags + 1) if HALF <= flags <= QUARTER + 4
        ]
        doubt = 1 + min(sign.confidence for sign in chord.signs)
        for each in (*near, None):
            offered.setdefault((each, False), DurationCandidate(each, UNFORESEEN * doubt))
    return (each for each in offered.values() if each != now)


def _looks(rhythm: BarRhythm, lines: Sequence[int]) -> frozenset[object]:
    return frozenset(
        (t.chord, t.onset, t.length, t.duration and t.duration.value) for t in rhythm.timed if t.line in lines
    )
