"""The results of an evaluation as a table, as JSON and as a web page. The worst pages come first."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from html import escape

from omrnet.evaluation.pages import PageScore, pooled

FORMAT_VERSION = 1
HEADINGS = (
    "file",
    "true notes",
    "notes right",
    "exact bars",
    "clean bars",
    "trust",
    "quiet",
    "OMR-NED",
    "commonest errors",
)
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; color: #222 }
table { border-collapse: collapse; margin-bottom: 2rem; font-variant-numeric: tabular-nums }
th, td { padding: .25rem .8rem; border-bottom: 1px solid #ddd; text-align: left }
"""


def worst_first(scores: Iterable[PageScore]) -> list[PageScore]:
    return sorted(scores, key=lambda score: (score.tally.note_accuracy, score.tally.bar_accuracy, score.name))


def in_words(errors: Counter[str], limit: int | None = None) -> str:
    return ", ".join(f"{kind} {count}" for kind, count in errors.most_common(limit))


def row_of(score: PageScore) -> list[str]:
    figures = ("-" if figure is None else f"{figure:.4f}" for figure in score.figures.values())
    return [score.name, str(score.tally.notes), *figures, score.failure or in_words(score.note_errors, 3)]


def to_json(scores: Sequence[PageScore]) -> bytes:
    def entry(score: PageScore) -> dict[str, object]:
        counts = (
            asdict(score.tally) | asdict(score.flags) | {"symbols": score.symbols, "symbol_edits": score.symbol_edits}
        )
        errors = {
            "note_errors": dict(score.note_errors.most_common()),
            "symbol_errors": dict(score.symbol_errors.most_common()),
        }
        return {"name": score.name, **score.figures, "counts": counts, **errors, "failure": score.failure}

    content = {
        "format_version": FORMAT_VERSION,
        "total": entry(pooled(scores)),
        "pages": list(map(entry, worst_first(scores))),
    }
    return json.dumps(content, indent=1).encode() + b"\n"


def to_html(scores: Sequence[PageScore], title: str) -> bytes:
    total = pooled(scores)
    sections = [
        ("Total", HEADINGS, [row_of(total)]),
        ("Note errors by kind", ("kind", "count"), total.note_errors.most_common()),
        ("OMR-NED edits by kind", ("kind", "count"), total.symbol_errors.most_common()),
        ("Pages, worst first", HEADINGS, [row_of(score) for score in worst_first(scores)]),
    ]
    body = "".join(f"<h2>{name}</h2>{_table(headings, rows)}" for name, headings, rows in sections if rows)  # type: ignore[arg-type]
    head = f'<meta charset="utf-8"><title>{escape(title)}</title><style>{_STYLE}</style>'
    return f'<!doctype html><html lang="en">{head}<h1>{escape(title)}</h1>{body}</html>\n'.encode(errors="replace")


def _table(headings: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    def line(tag: str, cells: Iterable[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>\n"

    return f"<table>{line('th', headings)}{''.join(line('td', row) for row in rows)}</table>"
