"""How often a wrong, flagged bar has the right reading among its answers: python scripts/check_answers.py FILE..."""

from pathlib import Path

import typer

from omrnet.evaluation.notes import placed_staff_bars
from omrnet.evaluation.trust import verdicts_of
from omrnet.evaluation.truths import find_truth, read_truth
from omrnet.export.musicxml import to_musicxml
from omrnet.export.musicxml.elements import parse_xml
from omrnet.notation.page import Page
from omrnet.pages.documents import open_document
from omrnet.process import tune_for_reading
from omrnet.review.commands.answers import answers_to
from omrnet.review.session.drafts import Draft
from omrnet.review.session.questions import questions_of
from omrnet.review.session.scanner import Scanner
from omrnet.review.views.engraving import bar_alone


def main(files: list[Path]) -> None:
    """An answer is right if the page's truth has such a bar, and the bar as it was read is not."""
    tune_for_reading()
    scanner, wrong, offered = Scanner(text=False), 0, 0
    for file in files:
        if (source := find_truth(file)) is None or source == file:
            continue
        truth, numbers = read_truth(source, whole_score=False).bars, range(1, open_document(file).page_count + 1)
        draft = Draft.of([scanner.scan(Page(number, str(file), number, 0, 0, 0)) for number in numbers])
        score = draft.music.score
        verdicts = verdicts_of(truth, score, parse_xml(to_musicxml(score)))
        misread = {verdict.check for verdict in verdicts if not verdict.is_right}
        for question in (each for each in questions_of(draft) if each.check in misread):
            answers = answers_to(draft, question)
            written = (placed_staff_bars(parse_xml(to_musicxml(bar_alone(a.score, a.part, a.bar)))) for a in answers)
            as_read, *others = (
                bars.get((0, a.staff + 1, 0)) in truth for a, bars in zip(answers, written, strict=True)
            )
            wrong += not as_read
            offered += any(others) and not as_read
        print(f"after {file.name}: the right reading was offered for {offered} of {wrong} wrong bars", flush=True)


if __name__ == "__main__":
    typer.run(main)
