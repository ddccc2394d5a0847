"""A result as the tables that a notebook shows."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from html import escape

from xlpump.results.checks import Checks
from xlpump.results.duties import Point
from xlpump.units import System
from xlpump.units.kinds import rounded

_FIGURES = {"flow": "Flow", "head": "Head", "npsha": "NPSHA", "brake_power": "Brake power"}


def _table(rows: Iterable[Sequence[str]]) -> str:
    headings, *body = rows
    lines = [
        "".join(f'<{tag} style="text-align: left">{escape(cell)}</{tag}>' for cell in row)
        for tag, row in [("th", headings), *(("td", row) for row in body)]
    ]
    return f"<table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"


def as_html(tag: str, points: Mapping[str, Point | None], checks: Checks, system: System) -> str:
    figures = [[tag, *(f"{label}, {system.label(getattr(Point, key).kind)}" for key, label in _FIGURES.items())]]
    for title, point in points.items():
        if point:
            values = (getattr(point, key) for key in _FIGURES)
            figures.append([title, *("" if value is None else rounded(value) for value in values)])
    verdicts = [[each.title, each.status.replace("_", " "), " ".join(each.messages)] for each in checks.that_apply]
    return _table(figures) + _table([["Check", "Status", "What was found"], *verdicts])
