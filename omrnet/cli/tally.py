"""Keeping count of a run: what is done, what was passed over, and what remains."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from omrnet.batch.jobs import Job
from omrnet.batch.outcomes import Outcome, Status
from omrnet.batch.summary import SummaryFile
from omrnet.cli.terminal import Terminal
from omrnet.errors import OutputError
from omrnet.files import check_is_no_input


class Tally:
    def __init__(self, jobs: Sequence[Job], terminal: Terminal) -> None:
        self.terminal = terminal
        self.waiting = dict.fromkeys(jobs)
        self._total = len(jobs)
        self._counts: Counter[Status] = Counter()
        self._given_up: list[Job] = []
        self._summary: SummaryFile | None = None

    def keep_summary(self, path: Path, resume: bool, overwrite: bool) -> None:
        check_is_no_input(path, (file for job in self.waiting for file in job.files))
        self._summary = SummaryFile(path, list(self.waiting), resume, overwrite)
        if self._summary.path != path:
            self.terminal.warn(f"{path}: it is no summary of these inputs, and is kept; writing {self._summary.path}")

    def show_page(self, job: Job, pages_done: int, page_count: int) -> None:
        self.terminal.show_progress(job.name, self._counts.total() + pages_done / page_count, self._total)

    def add(self, outcome: Outcome) -> None:
        del self.waiting[outcome.job]
        self._counts[outcome.status] += 1
        self._given_up += [outcome.job] * (outcome.status is Status.REMAINING)
        self._note(outcome)
        self.terminal.report(outcome)
        self.show_page(outcome.job, 0, 1)

    def close(self, interrupted: bool) -> None:
        """Say what remains. A run that could not even begin has said all with its error."""
        for job in self.waiting:
            self._note(Outcome(job, Status.REMAINING))
        if skipped := self._counts[Status.SKIPPED]:
            self.terminal.tell(f"{skipped} of {self._total} passed over: the outputs are there already")
        if (remaining := [*self._given_up, *self.waiting]) and (interrupted or self._counts):
            for job in remaining:
                self.terminal.warn(f"{job.name}: remains to be read")
            self.terminal.fail(f"{len(remaining)} of {self._total} remain; run again with --skip-existing to go on")

    def _note(self, outcome: Outcome) -> None:
        try:
            if self._summary:
                self._summary.add(outcome)
        except OutputError as error:
            self._summary = None
            self.terminal.fail(str(error))
