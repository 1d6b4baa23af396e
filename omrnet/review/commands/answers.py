"""The answers that a question offers, and taking one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import cv2
import numpy as np

from omrnet.errors import EditError
from omrnet.notation.score import Measure, Score
from omrnet.review.commands.rivals import AS_READ, rivals_of, taken
from omrnet.review.session.drafts import Draft
from omrnet.review.session.questions import Question, questions_of
from omrnet.review.session.scanned_pages import KeptSide

MAX_OTHERS = 4
MAX_TRIALS = 8  # some rivals come to the same notes


class Answer(NamedTuple):
    """The side as it would be, and where the bar then stands in the ``score``."""

    side: KeptSide
    score: Score
    part: int
    bar: int
    staff: int

    @property
    def measure(self) -> Measure:
        return self.score.parts[self.part].measures[self.bar]

    @property
    def notes(self) -> set[object]:
        return {
            (event.onset, event.value, event.grace, note and note.pitch)
            for event in self.measure.events
            for note in event.notes or (None,)
            if (note or event).staff == self.staff
        }


def question_at(draft: Draft, place: int) -> Question:
    if place < len(questions := questions_of(draft)):
        return questions[place]
    raise EditError("there is no such question")


@lru_cache(maxsize=4)
def answers_to(draft: Draft, question: Question) -> list[Answer]:
    """The first is the bar as it was read."""
    found: list[Answer] = []
    for answer in _tried(draft, question):
        if all(answer.notes != other.notes for other in found):
            found.append(answer)
        if len(found) > MAX_OTHERS:
            break
    return found


def _tried(draft: Draft, question: Question) -> Iterator[Answer]:
    old, outline = draft.sites[question.bars[0]].side, question.check.outline
    yield Answer(
        taken(draft, question, AS_READ).finish(),
        draft.music.score,
        question.part,
        question.bars[0],
        question.check.staff,
    )
    for rival in rivals_of(draft, question)[:MAX_TRIALS]:
        side = taken(draft, question, rival).finish()
        score = draft.with_side(old, side).music.score
        for part, each in enumerate(score.parts):
            for bar, measure in enumerate(each.measures):
                checks = measure.checks if score.bars[bar].page == old.number else ()
                yield from (Answer(side, score, part, bar, c.staff) for c in checks if _holds(c.outline, outline))


def _holds(outline: Sequence[tuple[float, float]], asked: Sequence[tuple[float, float]]) -> bool:
    """A bar that was joined to its neighbour has grown."""
    return cv2.pointPolygonTest(np.array(outline, np.float32), np.mean(asked, axis=0).tolist(), False) > 0


def take(draft: Draft, place: int, choice: int) -> tuple[Draft, None]:
    question = question_at(draft, place)
    if choice >= len(answers := answers_to(draft, question)):
        raise EditError("there is no such answer")
    return draft.with_side(draft.sites[question.bars[0]].side, answers[choice].side), None
