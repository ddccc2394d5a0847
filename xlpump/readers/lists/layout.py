"""Which column of a pump list holds what, and what is wrong with a whole column."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from xlpump.circuit.model.reading import Remark
from xlpump.errors import BelowScaleError, InputError, MappingError, located, quoted
from xlpump.readers.lists.columns import FIELDS, FLOWS, OPTIONAL, READ_AS, STAND_INS, TWO_VISCOSITIES, list_column
from xlpump.readers.tables.headings import IGNORE, Column, Vocabulary, words
from xlpump.readers.tables.languages import in_english
from xlpump.readers.tables.parts import Part, Subject
from xlpump.readers.tables.table import Row, Table, is_dash
from xlpump.units import System, read

IMPLIED_UNITS = {
    **{name: {System.US: "cSt", System.SI: "cSt"} for name in ("kinematic_viscosity", *TWO_VISCOSITIES)},
    "mass_flow": {System.US: "lb/h", System.SI: "kg/h"},
    "differential_pressure": {System.US: "psi", System.SI: "kPa"},
}
_CASE_NAMES = re.compile(
    r"\b(normal|rated|design|min|max|start ?-?up|shut ?down|summer|winter|turndown|alt(ernate|ernative)?|case|[se]or)\b"
)
# Beside the field that a calculation takes, these only describe it.
_ONLY_DESCRIBE = Vocabulary(
    {
        "head": "static head|total static head|geodetic head",
        "temperature": "min temperature|max temperature|min max temperature|temperature range",
        "flow": "turndown|turndown ratio",
    }
)


def _says(column: Column, word: str) -> bool:
    return word in words(in_english(column.heading))


def _find_the_process_minimum(part: Part) -> None:
    """Min, Normal and Rated are the process's flows. A minimum by itself is the vendor's."""
    for at, column in part.used("min_flow").items():
        beside = [each for other, each in part.used("flow").items() if abs(other - at) == 1]
        if any(_says(each, "normal") for each in beside) and _says(column, "min") and not _says(column, "continuous"):
            part.propose(at, field="minimum_flow")


def _find_two_viscosities(part: Part) -> None:
    """An oil's, as at 40 and 100 °C."""
    for name in ("viscosity", "kinematic_viscosity"):
        stated = {at: each.at for at, each in part.used(name).items() if each.at and (each.unit or name != "viscosity")}
        if len(stated) == len(set(stated.values())) == 2:
            for at, point in zip(stated, TWO_VISCOSITIES, strict=True):
                part.propose(at, field=point)
            return


def _find_the_cases(part: Part) -> None:
    """With no column called Case, one that tells a tag's rows apart as normal, winter and the like serves."""
    tag = next(iter(part.used("tag")), -1)
    pairs = [pair for pair in pairwise(part.rows) if pair[0].cells.get(tag, 0) == pair[1].cells.get(tag)]
    if part.used("case") or not pairs:
        return
    for at in [*(at for at, each in part.columns.items() if not each.field), *part.used("service", "notes")]:
        texts = [[in_english(str(row.cells.get(at, ""))) for row in pair] for pair in pairs]
        if all(one != other and _CASE_NAMES.search(f"{one} {other}") for one, other in texts):
            part.propose(at, field="case")
            return


def _find_the_nominal_flow(part: Part) -> None:
    """By itself it is the rated flow, and beside a design flow it is the normal one."""
    rated = part.used("rated_flow")
    nominal = [at for at, each in rated.items() if "nominal" in words(each.heading)]
    if len(nominal) == 1 < len(rated) and not part.used("flow"):
        part.propose(nominal[0], field="flow")


def _ignore_the_needless(part: Part) -> None:
    better = {"min_efficiency": ("efficiency", "curve"), "motor_speed": ("speed", "curve")}
    taken = {"head": ("head", "rated_head", "design_head", "differential_pressure"), "flow": tuple(FLOWS)}
    for at, column in part.columns.items():
        described = None if column.field else _ONLY_DESCRIBE.column(column.heading)
        fields = taken.get(described.field, (described.field,)) if described else better.get(column.field)
        if fields and part.used(*fields):
            part.propose(at, field=IGNORE)


def _settle(part: Part) -> None:
    _find_the_nominal_flow(part)
    _ignore_the_needless(part)
    _find_the_process_minimum(part)
    _find_two_viscosities(part)
    for at, column in part.used("tag").items():  # "Item" is the tag only where no column is plainly called one
        part.columns[at] = replace(column, rank=2 * min(column.rank, 1) + (not _says(column, "tag")))
    rivals: dict[str, list[int]] = {}
    for at, column in part.used().items():
        rivals.setdefault(READ_AS.get(column.field, column.field), []).append(at)
    for name, columns in rivals.items():
        part.keep_best(columns, FIELDS[name])
        # Only two usual names for one figure stop a list.
        for at in [at for at in columns if part.columns[at].is_used][1:]:
            if part.columns[at].rank:
                part.propose(at, field="")
    _find_the_cases(part)


_BEARING = {"flow", "mass flow", "pressure", "length", "temperature", "density", "viscosity", "kinematic viscosity"}
_BEARING |= {"specific gravity", "speed", "fraction", "gradient", "pressure gradient"}
LIST = Subject(
    "list",
    FIELDS,
    list_column,
    {"tag": frozenset({"tag"}), "flow": frozenset(FLOWS)},
    frozenset(_BEARING),
    _settle,
    ("at",),
    lies=lambda table, row: len(table.own_cells(row)) > 1 and not table.footnote_in(row),
)


@dataclass
class Layout:
    part: Part
    units: System | None
    column_of: dict[str, int] = field(default_factory=dict)
    in_percent: set[str] = field(default_factory=set)
    remarks: list[Remark] = field(default_factory=list)

    def __post_init__(self) -> None:
        for at, column in self.part.used().items():
            if (first := self.column_of.setdefault(READ_AS.get(column.field, column.field), at)) != at:
                raise self.part.rivalry(first, at)
            if column.field in STAND_INS:
                self.remarks.append(Remark("", f"{quoted(column.heading)} is taken as {STAND_INS[column.field]}"))

    @property
    def table(self) -> Table:
        return self.part.table

    def heading(self, name: str) -> Column:
        return self.part.columns[self.column_of[name]]

    def place(self, row: Row | None, name: str) -> str:
        return self.part.place(row, self.column_of[name])

    def is_optional(self, name: str) -> bool:
        is_the_only_flow = FLOWS & self.column_of.keys() == {name}
        return not is_the_only_flow and self.heading(name).field in OPTIONAL

    def check_columns(self, rows: list[Row]) -> None:
        """With the rows of its pumps. What is wrong with a whole column is said once."""
        for name in [name for name in self.column_of if FIELDS[name]]:
            at = self.column_of[name]
            numbers = self.part.numbers(at, [row.cells.get(at) for row in rows])
            numbers.values[list(numbers.units)] = np.nan
            try:
                self._check_column(name, numbers.values[~np.isnan(numbers.values)])
            except InputError:
                if not self.is_optional(name):
                    raise
                self.part.columns[self.column_of.pop(name)] = replace(self.part.columns[at], field="")

    def _check_column(self, name: str, plain: np.ndarray) -> None:
        kind, column = FIELDS[name], self.heading(name)
        if not (kind and len(plain)):
            return
        if name in IMPLIED_UNITS and not column.unit and self.units is None:
            kind = kind.but(us=IMPLIED_UNITS[name][System.US], si="")
        unit = self.part.unit_of(self.column_of[name], kind, self.units, plain)
        if column.unit and not is_dash(column.unit):
            with located(self.place(None, name)):
                try:
                    read(f"1 {unit}", kind.but(low=-1e300, high=1e300, whole=False), None, density=1000.0)
                except BelowScaleError:
                    pass  # only the trial value of 1 is at fault
                except InputError as error:
                    why = str(error).partition(", but ")[2].partition(" It takes")[0]
                    raise MappingError(
                        f'{why} Mend the heading, or add --column "{column.heading}={name} [UNIT]"'
                    ) from None
        elif unit == "%":
            self.in_percent.add(name)
        elif kind.us and not kind.percent and not _says(column, kind.us):
            unit = IMPLIED_UNITS[name][self.units or System.SI] if name in IMPLIED_UNITS else unit
            how = f"as absolute: {unit}" if kind.basis == "vessel" else f"in {unit}"
            self.remarks.append(Remark("", f"{quoted(column.heading)} has no unit, so it is read {how}"))
