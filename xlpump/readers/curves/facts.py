"""The labelled values around a curve: the speed, impeller, stages and liquid that it is for."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from xlpump.circuit.model.reading import Remark
from xlpump.errors import located, quoted
from xlpump.hydraulics import NAN
from xlpump.readers.curves.headings import DIAMETER, FREQUENCY, LABEL_NAMES, SPEED, diameter_in, speed_in
from xlpump.readers.tables.headings import Vocabulary, bare_unit, words
from xlpump.readers.tables.parts import labelled_value
from xlpump.readers.tables.table import Row, Table, is_numeric, text_of
from xlpump.units import System, kinds, read
from xlpump.units.table import is_unit

KINDS = {
    "speed": kinds.SPEED.but(low=10 / 60),  # so that 1.780 rpm can only be thousands
    "diameter": kinds.DIAMETER,
    "stages": kinds.COUNT,
    "sg": kinds.SG,
    "frequency": kinds.FREQUENCY,
    "min_flow": kinds.FLOW,
}
_LABELS = Vocabulary(
    {
        **LABEL_NAMES,
        "speed": f"{LABEL_NAMES['speed']}|rated speed|nominal speed|test speed|curve speed",
        "diameter": f"{LABEL_NAMES['diameter']}|rated impeller|rated impeller diameter",
        "stages": "stage",
        "frequency": "supply frequency|mains frequency",
        "sg": "specific gravity|relative density|liquid sg|density|liquid density",
        "min_flow": "min continuous flow|min continuous stable flow|mcsf|mcf|qmin|min allowable flow",
    }
)
_IMPELLER = re.compile(
    r"(?i)(?:impeller|trim|laufrad|ø|\bd2\b)\D{0,15}(\d.*)"
    r"|((?:\d+[- ])?\d[\d./]* ?(?:mm|in(?:ch)?\.?|\")) (?:impeller|trim)"
)
_OF_A_LIMIT = {"max", "min", "eye", "range", "to"}  # before a figure, these make it another: "Max speed 3000 rpm"


@dataclass
class Facts:
    """Values in SI, and NaN for one that can't be read. A file may give several for one name."""

    values: dict[str, set[float]] = field(default_factory=dict)
    model: str = ""
    states_model: bool = False  # by a label, and not just in a title
    texts: list[str] = field(default_factory=list)  # of its values, to name a curve by
    titles: list[str] = field(default_factory=list)  # its other words, which may be a model's name
    prose: list[Remark] = field(default_factory=list)

    def then(self, later: Facts) -> Facts:
        """These, where the later ones say nothing else."""
        return Facts(self.values | later.values, later.model or self.model, later.states_model or self.states_model)

    def is_a_variant_of(self, earlier: Facts) -> bool:
        """Whether it only names another impeller or speed of the same model."""
        if self.model:
            return self.model == earlier.model
        return not self.titles and bool(self.values.keys() & {"speed", "diameter"})

    def value(self, name: str) -> float:
        """NaN unless there is just one."""
        values = self.values.get(name)
        return NAN if not values or any(map(math.isnan, values)) or max(values) > 1.005 * min(values) else max(values)


def from_mapping(stated: Iterable[tuple[str, str]]) -> dict[str, set[float]]:
    values = {}
    for name, text in stated:
        with located(f"its mapping, {name}"):
            values[name] = {read(text, KINDS[name], None)}
    return values


def _cells(table: Table, row: Row) -> Iterator[Any]:
    """With a label apart from its value, where one cell has both."""
    for cell in table.own_cells(row).values():
        text = cell.lstrip("#/ ") if isinstance(cell, str) else ""
        pair = re.fullmatch(r"([^:=]+?)\s*[:=]\s*(.+)", text) or re.fullmatch(
            r"(\D+?) ([\d.,]+(?: ?[^\d\s]\S*)?)", text
        )
        label = pair and _LABELS.column(pair[1])
        if pair and label and (label.field != "model" or re.search("[:=]", text)):
            yield from pair.groups()
        else:
            yield text or cell


def read_facts(table: Table, rows: Iterable[Row], system: System | None = None) -> Facts:
    facts, in_titles = Facts(), dict[str, set[float]]()
    for row in rows:
        cells, rest = list(_cells(table, row)), []
        while cells:
            cell = cells.pop(0)
            label = _LABELS.column(cell) if isinstance(cell, str) and cells else None
            if label and label.field == "model":
                facts.model, facts.states_model = text_of(cells.pop(0)), True
                facts.texts.append(facts.model)
                rest.append(facts.model)
            elif label and is_numeric(cells[0]) and len(str(cells[0]).split()) < 4:
                typed, unit = cells.pop(0), label.unit
                # "SG" and "rpm" are units, but before a number they are the next value's label.
                if cells and is_unit(bare_unit(str(cells[0]))) and not (cells[1:] and is_numeric(cells[1])):
                    unit = bare_unit(str(cells.pop(0)))
                value = labelled_value(table, typed, unit, KINDS[label.field], system)
                facts.values.setdefault(label.field, set()).add(value)
                if math.isnan(value):
                    facts.prose.append(
                        table.remark(row.number, None, f"{quoted(typed)} can't be read as its {label.field}")
                    )
                if label.field not in ("min_flow", "frequency"):
                    facts.texts.append(f"{text_of(typed)} {unit}".strip())
            else:
                rest.append(text_of(cell))
        line, left = " ".join(rest)[:500], " ".join(each for each in rest if each != facts.model)[:500]
        for name, text, value in _figures(line):
            in_titles.setdefault(name, set()).add(value)
            if name != "frequency":
                left = left.replace(text, " ")
                facts.texts.append(text)
        left = re.sub(r"(?i)\b(impeller|trim|diameter|dia|speed|at)\b|[ø⌀]", " ", left)
        if re.search(r"\w", left):
            if re.search(r"\w", FREQUENCY.sub("", left)):
                facts.prose.append(Remark(table.where(row.number), line, is_prose=True))
            if not table.is_comment(row) and len(left.split()) < 7:
                facts.titles.append(" ".join(left.split()).strip(" ,;:-"))
    facts.values = in_titles | facts.values
    return facts


def _figures(title: str) -> Iterator[tuple[str, str, float]]:
    """Those that their units name, as 2950 rpm and 60 Hz do. A length may be a nozzle's, so it needs its label."""
    found = [("speed", each, speed_in(each[0])) for each in SPEED.finditer(title)]
    found += [("frequency", each, float(each[1])) for each in FREQUENCY.finditer(title)]
    for named in _IMPELLER.finditer(title):
        if size := DIAMETER.search(title, named.start(1 if named[1] else 2), named.end()):
            found.append(("diameter", size, diameter_in(size[0])))
    for name, figure, value in found:
        if not _OF_A_LIMIT & set(words(SPEED.sub("", title[: figure.start()]).replace("@", " "))[-4:]):
            yield name, figure[0].strip(), value
