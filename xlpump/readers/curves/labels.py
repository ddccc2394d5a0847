"""Sorting a table's rows into curves by the columns that name them, such as an impeller's or a speed's."""

from __future__ import annotations

from functools import lru_cache
from itertools import pairwise
from typing import Any

from xlpump.errors import located
from xlpump.readers.curves.headings import LABELS, speed_in
from xlpump.readers.tables.headings import name_and_unit
from xlpump.readers.tables.parts import Part, typed_with
from xlpump.readers.tables.table import is_numeric, text_of

SLIP = 0.04  # a motor on a test bench slows by less than this as its load grows
_name_and_unit = lru_cache(maxsize=64)(name_and_unit)


def _text(part: Part, at: int, cell: Any) -> str:
    column = part.columns[at]
    if column.field == "name":
        name, unit = _name_and_unit(column.heading)
        return f"{name.strip()} {text_of(cell)} {unit}".strip()
    if column.field == "model" or not is_numeric(cell):
        return text_of(cell)
    with located(part.place(next(row for row in part.rows if row.cells.get(at) == cell), at)):
        unit = column.unit or ("rpm" if column.field == "speed" else "")
        return text_of(typed_with(*part.table.quantity(cell, unit), unit)).replace(".0 ", " ")


def _labels(part: Part) -> dict[int, list[str]]:
    """Each naming column's text in each row. One holds until the next, but not for another model."""
    cells = {at: part.cells(at) for at in part.used(*LABELS)}
    models = [cells[at] for at in part.used("model")]
    found = {}
    for at, column in cells.items():
        texts = {cell: _text(part, at, cell) for cell in dict.fromkeys(column) if cell is not None}
        labels, held, model = [texts.get(cell, "") for cell in column], "", None
        for index, label in enumerate(labels if None in column else ()):
            if models and models[0][index] not in (None, model):
                held, model = "", models[0][index]
            labels[index] = held = label or held
        found[at] = labels
    return found


def _bands(speeds: list[float]) -> list[list[float]]:
    bands = [speeds[:1]]
    for lower, speed in pairwise(speeds):
        if speed - lower > SLIP / 2 * speed:
            bands.append([])
        bands[-1].append(speed)
    return bands


def rows_by_label(part: Part, stated_rpm: float = 0.0, ratios: dict[int, float] | None = None) -> dict[str, list[int]]:
    """The indices of each curve's rows.

    A speed that drifts from point to point is that of one curve. `ratios` gets, for each such row, the curve's speed
    over its own.
    """
    labels = _labels(part)
    for at in list(part.used("speed"))[:1]:
        rpm = {label: speed_in(label) * 60 for label in set(labels[at]) if speed_in(label) > 0}
        others = zip(*(each for other, each in labels.items() if other != at), [""] * len(part.rows), strict=True)
        band_of = {speed: band for band in _bands(sorted(set(rpm.values()))) for speed in band}
        tests: dict[Any, list[int]] = {}
        for index, (key, label) in enumerate(zip(others, labels[at], strict=True)):
            if label in rpm:
                tests.setdefault((key, band_of[rpm[label]][0]), []).append(index)
        for rows in tests.values():
            own = [rpm[labels[at][index]] for index in rows]
            low, high = min(own), max(own)
            if low < high < low * (1 + SLIP) and any(own.count(each) < 3 for each in own):
                band = band_of[low] if band_of[low][-1] < low * (1 + SLIP) else set(own)
                mean = sum(band) / len(band)
                one = stated_rpm if abs(stated_rpm / mean - 1) < SLIP else round(mean)
                name = f"{one:g} rpm"
                for index, speed in zip(rows, own, strict=True):
                    labels[at][index] = name
                    if ratios is not None:
                        ratios[index] = one / speed
    groups: dict[tuple[str, ...], list[int]] = {}
    for index, key in enumerate(zip(*labels.values(), [""] * len(part.rows), strict=True)):
        groups.setdefault(key, []).append(index)
    return {", ".join(filter(None, key)): rows for key, rows in groups.items()}
