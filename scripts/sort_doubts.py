"""See what a model fails on in an archive: python scripts/sort_doubts.py SCANS SHEETS [--model BUNDLE]"""

from pathlib import Path

import typer

import omrnet
from omrnet.batch.input_files import find_files
from omrnet.evaluation.contact_sheets import ContactSheets
from omrnet.export.overlay import to_png
from omrnet.files import check_writable, write_atomically
from omrnet.progress import tracked


def main(scans: Path, sheets: Path, model: str | None = None) -> None:
    """Read every scan, and write a contact sheet of the flagged bars for each cause of doubt."""
    files, problems = find_files([scans])
    found = ContactSheets()
    try:
        check_writable(sheets)
        reader = omrnet.Reader(model, text=False)
        for file in tracked(files, "Reading", len(files)):
            try:
                found.add(reader.read(file))
            except omrnet.OmrnetError as error:
                print(f"left out: {error}")
        for cause, sheet in found.sheets():
            write_atomically(file := sheets / f"{cause.value.replace(' ', '-')}.doubts.png", to_png(sheet))
            print(f"{found.counts[cause]:6} of {found.bars} bars  {file}")
    except omrnet.OmrnetError as error:
        raise SystemExit(f"error: {error}") from None
    if problems:
        raise SystemExit(f"error: {problems[0]}")


if __name__ == "__main__":
    typer.run(main)
