"""``omrnet eval``: score the reader on pages that have a truth beside them."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from omrnet.batch.input_files import find_files
from omrnet.cli.options import Model, Output, Overwrite
from omrnet.errors import DatasetError, OmrnetError
from omrnet.files import check_writable

if TYPE_CHECKING:
    from omrnet.cli.terminal import Terminal


def evaluate(
    folder: Annotated[Path, typer.Argument(readable=False, help="Images or PDFs, each with a truth of the same stem.")],
    output: Output = Path(),
    model: Model = None,
    ned: Annotated[bool, typer.Option(help="Compute musicdiff's OMR-NED, which takes most of the time.")] = True,
    classifier: Annotated[bool, typer.Option(help="Leave the classifier out, to see what it adds.")] = True,
    overwrite: Overwrite = False,
) -> None:
    """Score the reader against MusicXML, MEI, kern, PrIMuS semantic or GUIDO truths.

    Prints a table, and writes FOLDER.eval.json and FOLDER.eval.html.
    """
    from omrnet.cli.terminal import Terminal

    terminal = Terminal()
    try:
        check_writable(output)
        terminal.save(
            output / f"{folder.resolve().name}.eval",
            folder,
            _evaluate(folder, model, ned, classifier, terminal),
            overwrite,
        )
    except ModuleNotFoundError as error:
        terminal.fail(f"omrnet eval needs {error.name}: install omrnet with its [eval] extra")
    except OmrnetError as error:
        terminal.fail(str(error))
    raise typer.Exit(int(terminal.failed))


def _evaluate(folder: Path, model: str | None, ned: bool, classifier: bool, terminal: Terminal) -> dict[str, bytes]:
    """Gives the reports, by their endings."""
    from omrnet.evaluation import reports
    from omrnet.evaluation.pages import pooled, reader_for, score_page
    from omrnet.evaluation.truths import find_truth, read_truth

    files, problems = find_files([folder])
    if problems:
        raise problems[0]
    reader, scores = reader_for(model, classifier), []
    with terminal.bar:
        for done, file in enumerate(files):
            terminal.show_progress(str(file), done, len(files))
            try:
                if truth := find_truth(file):
                    scores.append(score_page(reader, file, read_truth(truth, ned), ned))
                else:
                    terminal.warn(
                        f"{file}: there is no truth beside it, unless omrnet's own reading; it was passed over"
                    )
            except DatasetError as error:
                terminal.fail(str(error))
    if not scores:
        raise DatasetError(f"{folder}: no page has a readable truth")
    total, name = pooled(scores), folder.resolve().name
    terminal.tabulate(reports.HEADINGS, map(reports.row_of, [*reports.worst_first(scores), total]))
    for title, errors in (("Note errors", total.note_errors), ("OMR-NED edits", total.symbol_errors)):
        if errors:
            terminal.tell(f"{title}: {reports.in_words(errors)}")
    return {".json": reports.to_json(scores), ".html": reports.to_html(scores, f"omrnet on {name}")}
