"""The one program that runs Verovio: a line of JSON in, a line of JSON out. Nothing imports it.

It ends without an answer if Verovio crashes or runs out of time.
"""

from __future__ import annotations

import faulthandler
import json
import os
import sys
from pathlib import Path
from typing import Any, TextIO

import verovio


def main() -> None:
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what Verovio prints must not pass for an answer
    verovio.enableLog(verovio.LOG_OFF)
    for line in sys.stdin:
        if hasattr(os, "fork"):
            _answer_in_a_fork(json.loads(line), answers)
        else:
            _answer(json.loads(line), answers)


def _answer_in_a_fork(request: dict[str, Any], answers: TextIO) -> None:
    """So that no piece leaves anything behind in Verovio's memory, and a page never depends on those before it."""
    if not (child := os.fork()):
        _answer(request, answers)
        os._exit(0)
    if os.waitpid(child, 0)[1]:
        sys.exit(1)


def _answer(request: dict[str, Any], answers: TextIO) -> None:
    faulthandler.dump_traceback_later(request["time_limit"], exit=True)  # its watchdog works while C++ is running
    toolkit = verovio.toolkit(False)
    toolkit.setResourcePath(str(Path(verovio.__file__).parent / "data"))
    toolkit.setOptions(request["options"])
    documents = _documents(toolkit, request["output"]) if toolkit.loadData(request["music"]) else []
    faulthandler.cancel_dump_traceback_later()
    answers.write(json.dumps(documents) + "\n")
    answers.flush()


def _documents(toolkit: Any, output: str) -> list[str]:
    if output == "mei":
        return [toolkit.getMEI()]
    count = toolkit.getPageCount() if output == "pages" else 1
    return [toolkit.renderToSVG(number) for number in range(1, count + 1)]


if __name__ == "__main__":
    main()
