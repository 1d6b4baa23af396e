"""What the user sees while files are read."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

from omrnet.batch.outcomes import Outcome
from omrnet.records import Source, write_all


class Terminal:
    """Summaries go to standard output; the progress bar, warnings and errors to standard error."""

    def __init__(self) -> None:
        self._out, self._err = Console(soft_wrap=True), Console(stderr=True, soft_wrap=True)
        columns = (
            TextColumn("{task.description}", markup=False),
            BarColumn(),
            MofNCompleteColumn(),
            TimeRemainingColumn(),
        )
        self.bar = Progress(
            *columns, console=self._err, transient=True, redirect_stdout=False, disable=not self._err.is_terminal
        )
        self._task = self.bar.add_task("Loading the model", total=None)
        self.failed = False

    def show_progress(self, name: str, files_done: float, file_count: int) -> None:
        self.bar.update(self._task, description=_printable(name, self._err), completed=files_done, total=file_count)

    def tell(self, text: str) -> None:
        # While the bar is drawn on the same screen, a line must go through it to land above it.
        _print(self._err if self._out.is_terminal and self._err.is_terminal else self._out, text, None)

    def draw(self, lines: Iterable[str]) -> None:
        """In black on white, whatever the terminal's colours."""
        for line in lines:
            _print(self._out, line, "#000000 on #ffffff")

    def report(self, outcome: Outcome) -> None:
        for message in outcome.errors:
            self.fail(message)
        for message in outcome.warnings:
            self.warn(f"{outcome.job.name}: {message}")
        if outcome.digest:
            self.tell(f"{outcome.job.name}: {outcome.digest}" + "".join(f" -> {file}" for file in outcome.written[:1]))

    def save(self, stem: Path, input: Path, contents: dict[str, bytes], overwrite: bool) -> list[Path]:
        """Write a command's reports, by their endings, and say so if they had to take other names."""
        files = write_all(stem, Source([input]), contents, overwrite)
        if (wanted := Path(f"{stem}{next(iter(contents))}")) != files[0]:
            self.warn(f"{wanted}: the name is taken, by an edited file or another input's; written as {files[0].name}")
        return files

    def tabulate(self, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
        lines = [[_printable(cell, self._out) for cell in row] for row in (headings, *rows)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        for line in lines:
            self.tell("  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip())

    def warn(self, text: str) -> None:
        _print(self._err, f"warning: {text}", "yellow")

    def fail(self, text: str) -> None:
        self.failed = True
        _print(self._err, f"error: {text}", "red")


def _printable(text: str, console: Console) -> str:
    """One line, with no control character of a file's name left to act on the terminal."""
    plain = re.sub(r"[\x00-\x1f\x7f-\x9f]", lambda match: repr(match[0])[1:-1], text)
    return plain.encode(console.encoding, "backslashreplace").decode(console.encoding)


def _print(console: Console, text: str, style: str | None) -> None:
    console.print(_printable(text, console), style=style, markup=False, highlight=False, emoji=False)
