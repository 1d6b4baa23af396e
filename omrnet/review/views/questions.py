"""A question and its answers, engraved and ready to play."""

from __future__ import annotations

from omrnet.notation.score import Event, Note
from omrnet.review.commands.answers import Answer, answers_to
from omrnet.review.session.drafts import Draft
from omrnet.review.session.questions import questions_of
from omrnet.review.views.engraving import bar_alone, engrave_bar
from omrnet.review.views.pages import Json
from omrnet.review.views.playback import playback_of


def question_view(draft: Draft, place: int) -> Json:
    """The places go round, so that a question that was put off comes again."""
    if not (questions := questions_of(draft)):
        return {"left": 0}
    question, score = questions[place := place % len(questions)], draft.music.score
    answers, sites = answers_to(draft, question), [draft.sites[bar] for bar in question.bars]
    return {
        "left": len(questions),
        "place": place,
        "bar": question.bars[0],
        "staff": question.line + 1,
        "numbers": [score.bars[bar].number for bar in question.bars],
        "page": score.bars[question.bars[0]].page,
        "outline": [point for site in sites for point in site.stack.outlines[question.line]],
        "reasons": question.check.doubts,
        "answers": [_answer_view(answer, answers[0]) for answer in answers],
    }


def _answer_view(answer: Answer, as_read: Answer) -> Json:
    alone, known = bar_alone(answer.score, answer.part, answer.bar), as_read.notes
    marked: list[Note | Event] = [
        note or event
        for event in alone.parts[0].measures[0].events
        for note in event.notes or (None,)
        if (note or event).staff == answer.staff
        and (event.onset, event.value, event.grace, note and note.pitch) not in known
    ]
    return {
        "picture": engrave_bar(alone, marked).decode(),
        "lacks": 0 if marked else len(known - answer.notes),
        "sounds": playback_of(alone)["sounds"],
    }
