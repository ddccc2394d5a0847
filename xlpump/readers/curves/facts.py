"""What a curve file says around its table: the speed, impeller, stages and liquid that the curve is for."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from xlpump.circuit.model.reading import Remark
from xlpump.errors import InputError
from xlpump.hydraulics import NAN
from xlpump.readers.curves.headings import DIAMETER, LABEL_NAMES, SPEED, diameter_in, label_text, speed_in
from xlpump.readers.tables.headings import Heading, Vocabulary, bare_unit, with_unit, without_reference
from xlpump.readers.tables.leftovers import on_prose, prose_matters, shares_a_duty
from xlpump.readers.tables.table import Row, Table, is_numeric
from xlpump.units import System, kinds, read
from xlpump.units.table import is_unit

KINDS = {
    "speed": kinds.SPEED,
    "diameter": kinds.DIAMETER,
    "stages": kinds.COUNT,
    "sg": kinds.SG,
    "frequency": kinds.FREQUENCY,
}
_VOCABULARY = Vocabulary(
    {
        **LABEL_NAMES,
        "speed": f"{LABEL_NAMES['speed']}|rated speed|nominal speed|test speed|curve speed",
        "diameter": f"{LABEL_NAMES['diameter']}|rated impeller|rated impeller diameter",
        "stages": "stage",
        "frequency": "supply frequency",
        "sg": "specific gravity|relative density|liquid sg|density|liquid density",
    }
)
_ON_THE_BASIS = re.compile(
    r"(?i)\b(per|each|multipl\w*|correct\w*|visco\w*|cst|cp|"
    r"parallel|series|(in|ex)clud\w*|add|not|values|units|all|are)\b"
)
_ON_ITS_USE = re.compile(
    r"(?i)\b((min|max)\w*\.? (\w+ ){0,2}(flow|capacity|pressure|impeller|dia\w*|trim|speed)|mcs?f|mawp|motor"
    r"|(suction|inlet) pressure|of pumps)\b[\s,:=(|]*\D{0,12}\d"
    r"|^\W*(fluid|liquid|medium)[\s,:=]+(?!sg|dens|temp|visc|spec)\b"
    r"(?!.*(wat|wasser|eau|[aá]gua))|\bon (\w+ )?(diesel|oil|fuel|acid|brine|glycol)"
)
_LIMIT = re.compile(r"(?i)\b(max(imum)?|min(imum)?|eye|range|up to)\b")
_IMPELLER = re.compile(
    r"(?i)(?:impeller|trim|ø|\bd2\b)\D{0,15}(\d.*)|((?:\d+[- ])?\d[\d./]* ?(?:mm|in(?:ch)?\.?|\")) impeller"
)
_SG = re.compile(r"(?i)\b(?:s\.?g\b|sp\.? ?gr|specific gravity|density)\D{0,20}?(\d*[.,]?\d+)\s*(kg/m3|lb/ft3)?")
_STAGES = re.compile(r"(?i)(?:(?<![\w.])(\d{1,3})|\b(?:per|single|one|each))[- ]stages?\b")


@dataclass
class Facts:
    """Values in SI, and NaN for one that can't be read. A name and its value state one; a sentence only mentions it."""

    stated: dict[str, set[float]] = field(default_factory=dict)
    mentioned: dict[str, set[float]] = field(default_factory=dict)
    model: str = ""
    texts: list[str] = field(default_factory=list)  # to name a block by
    titles: list[str] = field(default_factory=list)  # its other words, which may be a model's name
    remarks: list[Remark] = field(default_factory=list)
    states_model: bool = False  # by name, and not just in a title

    def then(self, later: Facts) -> Facts:
        """These, where the later ones say nothing else."""
        renewed = later.stated.keys() | (later.mentioned.keys() & {"speed", "diameter"})
        stated = {name: values for name, values in self.stated.items() if name not in renewed}
        mentioned = {name: values for name, values in self.mentioned.items() if name not in renewed}
        for name, values in later.mentioned.items():
            mentioned[name] = mentioned.get(name, set()) | values
        return Facts(
            stated | later.stated,
            mentioned,
            later.model or self.model,
            states_model=later.states_model or self.states_model,
        )

    def is_a_variant_of(self, earlier: Facts) -> bool:
        """Whether it only names another impeller or speed of the same model."""
        if self.model:
            return self.model == earlier.model
        return not self.titles and bool((self.stated.keys() | self.mentioned.keys()) & {"speed", "diameter"})

    def candidates(self, name: str) -> set[float]:
        stated, mentioned = self.stated.get(name, set()), self.mentioned.get(name, set())
        return stated or mentioned if name in ("speed", "diameter") else stated | mentioned

    def value(self, name: str) -> float:
        """NaN unless it is beyond doubt. Notes speak of other liquids and stages, so a mention of those won't do."""
        values = self.candidates(name)
        if not values or any(map(math.isnan, values)) or max(values) > 1.005 * min(values):
            return NAN
        is_water = name == "sg" and abs(max(values) - 1) < 0.005
        return max(values) if name in ("speed", "diameter", "frequency") or name in self.stated or is_water else NAN


def read_facts(table: Table, rows: list[Row], system: System | None = None) -> Facts:
    facts = Facts()
    for row in rows:
        cells = list(table.own_cells(row).values())
        if len(cells) == 1 and isinstance(cells[0], str):
            cells = re.split(r"\s*[:=]\s*", cells[0].lstrip("#/ "), maxsplit=1)
        rest = []
        while cells:
            cell = cells.pop(0)
            heading = _VOCABULARY.heading(cell) if isinstance(cell, str) and cells else None
            if heading and heading.field == "model":
                facts.model, facts.states_model = label_text(cells.pop(0)), True
                facts.texts.append(facts.model)
                rest.append(facts.model)
            elif heading and is_numeric(cells[0]) and not _is_sentence(cells[0]):
                typed = cells.pop(0)
                # "SG" and "rpm" are units, but before a number they are the next fact's name.
                if cells and is_unit(bare_unit(str(cells[0]))) and not (cells[1:] and is_numeric(cells[1])):
                    heading = replace(heading, unit=bare_unit(str(cells.pop(0))))
                facts.stated.setdefault(heading.field, set()).add(_stated(table, typed, heading, system))
                facts.texts.append(f"{label_text(typed)} {heading.unit}".strip())
            else:
                rest.append(label_text(cell))
        for name, text, value in _mentions(" ".join(rest)[:500]):
            facts.mentioned.setdefault(name, set()).add(value)
            facts.texts += [text] if name in ("speed", "diameter") else []
        _account_for(table, row, [each for each in rest if each != facts.model], facts)
    return facts


def _account_for(table: Table, row: Row, rest: list[str], facts: Facts) -> None:
    """`rest` is what the row says besides its stated facts."""
    line = " ".join(rest)[:500]
    for _, text, _ in _mentions(line):
        line = line.replace(text, " ")
    line = re.sub(r"(?i)\b(impeller|trim|diameter|dia|speed|at)\b|[ø⌀]", " ", line)
    if re.search(r"\w", line):
        facts.titles += [" ".join(line.split()).strip(" ,;:-")] * (not table.is_comment(row) and len(line.split()) < 7)
        # A size or a duty point in a title is no part of the curve. A word on its basis or its limits is.
        matters = (
            (_ON_THE_BASIS.search(line) and prose_matters(line))
            or shares_a_duty(line)
            or _ON_ITS_USE.search(table.text_of(row)[:500])
        )
        facts.remarks.append(on_prose(table, row)._replace(matters=bool(matters)))


def _is_sentence(cell: Any) -> bool:
    return isinstance(cell, str) and len(cell.split()) > 3


def _stated(table: Table, cell: Any, heading: Heading, system: System | None) -> float:
    if heading.field == "speed" and re.fullmatch(r"(?i)\d[.,]\d{3}( ?rpm)?", str(cell)):  # no pump runs at 1.78 rpm
        return speed_in(f"{str(cell)[:5]} rpm")
    try:
        return read(with_unit(table, cell, heading), KINDS[heading.field], system)
    except InputError:
        return NAN


def _mentions(line: str) -> Iterator[tuple[str, str, float]]:
    if not _LIMIT.search(line):
        yield from (("speed", each[0].strip(), speed_in(each[0])) for each in SPEED.finditer(line))
        # A size in a title may be a nozzle's, so a diameter counts only by name.
        for named in _IMPELLER.finditer(line):
            if size := DIAMETER.search(named[1] or named[2]):
                yield "diameter", size[0].strip(), diameter_in(size[0])
    for each in re.finditer(r"(?i)\b([56]0) ?hz\b", line):
        yield "frequency", each[0], float(each[1])
    for each in _STAGES.finditer(line):
        yield "stages", each[0], float(each[1] or 1)
    for each in _SG.finditer(without_reference(line)[0]):
        try:
            yield "sg", each[0], read(f"{each[1].replace(',', '.')} {each[2] or ''}", kinds.SG, None)
        except InputError:
            yield "sg", each[0], NAN
