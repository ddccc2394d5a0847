"""The hidden Working sheet: the typed cells as plain SI numbers, and the units in which results are shown.

It is all in Excel's own formulas, but for text that has its own unit. A blank input gives "", and a bad one "?". Either
makes an error of any sum that it is in, which `or_blank` turns into a blank.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from xlpump.hydraulics.constants import WATER_DENSITY
from xlpump.sheets.layout import Entry, Page, heading
from xlpump.templates.live.unit_lists import units_for
from xlpump.units import Display, Kind, System, kinds
from xlpump.units.display import CHOICES, SETS
from xlpump.units.table import GAUGE, find_unit

TITLE = "Working"
ATMOSPHERE, SG = "atmosphere_kPa", "liquid_gravity"
# How many of the unit that is shown go to one of SI's.
_FACTORS = {
    "per_m3h": ("flow", kinds.FLOW),
    "per_kPa": ("pressure", kinds.PRESSURE),
    "per_m": ("head", kinds.HEAD),
    "per_kW": ("power", kinds.POWER),
    "per_mm": ("bore", kinds.DIAMETER),
}
_TABLES = 5  # the column in which they start
_IN_SI = Display(System.SI)


def or_blank(formula: str) -> str:
    return f'IFERROR({formula},"")'


def given_or(cell: str, default: str) -> str:
    return f'IF({cell}="",{default},{cell})'


def text(words: str) -> str:
    """As it stands in a formula."""
    return '"' + words.replace('"', '""') + '"'


def rounded(cell: str) -> str:
    """To three figures, as text. TEXT() would depend on the language of Excel."""
    return f"IF({cell}=0,0,ROUND({cell},MAX(0,2-INT(LOG10(ABS({cell}))))))"


def size_and_zero(label: str, kind: Kind) -> tuple[str, str]:
    """Of a unit, in the plain SI unit of a kind. Some take the liquid's density, or the atmosphere."""
    unit, plain = find_unit(label), kind.plain[System.SI]
    size, density = unit.size / plain.size, f"{WATER_DENSITY}*{SG}"
    scaled = {
        "mass flow": f"{size:.15g}/({density})",
        "kinematic viscosity": f"{size:.15g}*{density}",
        "specific gravity": f"{WATER_DENSITY}",
        "length": f"{unit.size:.15g}*kPa_per_m",
    }
    if unit.dimension != kind.dimension:
        return or_blank(scaled[unit.dimension]), "0"
    return f"{size:.15g}", ATMOSPHERE if unit.basis == GAUGE else f"{(unit.zero - plain.zero) / plain.size:.15g}"


class Working:
    def __init__(self) -> None:
        self.page = Page(TITLE, (44, 18, 30, 3, 22, 16, 16), hidden=True)
        self.page.across("The working behind the sheets. Leave it as it is.", "strong")
        self._table_row = self.page.row
        self._labels: dict[str, str] = {}
        self._chosen_units()

    def add(self, name: str, label: str, formula: str) -> str:
        """A row. It gives the name, or with none the address."""
        cell = str(self.page.area((self.page.row, 2)))
        self.page.add(label, Entry(None, "number", formula, name), Entry(name or None, "hint"))
        return name or cell

    def table(self, name: str, rows: Sequence[Sequence[object]]) -> str:
        """A named range to look things up in. It is written once."""
        if name not in self.page.ranges:
            own_row, self.page.row = self.page.row, self._table_row
            self.page.add(heading(name, 3), column=_TABLES)
            for row in rows:
                self.page.add(*(each if isinstance(each, Entry) else Entry(each) for each in row), column=_TABLES)
            last = self.page.row - 1, _TABLES + len(rows[0]) - 1
            self.page.ranges[name] = self.page.area((self._table_row + 1, _TABLES), last)
            self._table_row, self.page.row = self.page.row + 1, own_row
        return name

    def units_read(self, kind: Kind) -> Sequence[str]:
        return units_for(kind)

    def unit_table(self, quantity: str) -> str:
        """Each unit that is offered, with its size and its zero in SI."""
        kind = kinds.QUANTITIES[quantity]
        rows = [
            [label, *(Entry(None, "number", each) for each in size_and_zero(label, kind))]
            for label in self.units_read(kind)
        ]
        return self.table(f"{quantity}_units", rows)

    def number(self, cell: str, quantity: str, unit: str = "") -> str:
        """The formula for a typed cell as a plain number in SI. `unit` is the cell that holds its unit."""
        kind = kinds.QUANTITIES[quantity]
        has_zero = kind.basis == "vessel" or kind.dimension == "temperature"
        number = f"IF({cell}>1,{cell}/100,{cell})" if kind.percent else f"{cell}+0"
        if kind.percent == "rate":  # 1.1 could be a factor or a percentage
            number = f'IF(INT({cell})=1,"?",{number})'
        if kind.si:
            table = self.unit_table(quantity)
            number = f"{cell}*VLOOKUP({unit},{table},2,0)" + (f"+VLOOKUP({unit},{table},3,0)" if has_zero else "")
        if kind.low >= 0 and not has_zero:
            number = f'IF({cell}+0{"<=" if kind.low else "<"}0,"?",{number})'
        takes_sg = quantity in ("flow", "viscosity", "drop", "head")
        sg, air = SG if takes_sg else '""', ATMOSPHERE if kind.basis == "vessel" else '""'
        with_its_own_unit = f'in_units({cell},"{quantity}",{sg},{air},"SI")'
        is_plain = f"ISNUMBER({cell})" if kind.percent else f"ISNUMBER({cell}+0)"
        return f'IFERROR(IF({cell}="","",IF({is_plain},{number},{with_its_own_unit})),"?")'

    def in_place(self, cell: str, quantity: str, unit: str) -> str:
        """The same, to stand on the sheet of the cell and its unit. Both are given with that sheet's name."""
        return self.number(cell.rpartition("!")[2], quantity, unit.rpartition("!")[2])

    def unless_stopped(self, formula: str) -> str:
        """A figure that others start from. The plain edition blanks it while an input is refused."""
        return formula

    def typed(self, name: str, quantity: str, as_name: str = "") -> str:
        """A row for a named input, whose unit is in the cell of that name with _unit after it."""
        return self.add(as_name, f"{name}, as typed", self.number(name, quantity, f"{name}_unit"))

    def in_typed_unit(self, cell: str, quantity: str, unit: str) -> str:
        """A row for a number in SI, in the unit that stands beside an input."""
        table = self.unit_table(quantity)
        formula = f"({cell}-VLOOKUP({unit},{table},3,0))/VLOOKUP({unit},{table},2,0)"
        return self.add("", f"{cell}, in the unit beside it", or_blank(formula))

    def _chosen_units(self) -> None:
        sets = [[name, *(CHOICES[key].index(chosen[key]) + 1 for key in CHOICES)] for name, chosen in SETS.items()]
        plain = {"pressure": kinds.PRESSURE, "temperature": kinds.TEMPERATURE} | dict(_FACTORS.values())
        sets += [[str(each), *(CHOICES[key].index(each.label(plain[key])) + 1 for key in CHOICES)] for each in System]
        self.table("unit_sets", sets)
        for column, (key, choices) in enumerate(CHOICES.items(), 2):
            of_the_set = f"VLOOKUP({given_or('display_set', 'units')},unit_sets,{column},0)"
            own = f"MATCH(display_{key},{self.table(f'{key}_choices', [[each] for each in choices])},0)"
            self.add(
                f"{key}_choice", f"Unit of {key}, by its place", or_blank(f'IF(display_{key}="",{of_the_set},{own})')
            )
        for name, (key, kind) in _FACTORS.items():
            one = System.SI.to_si(1.0, kind)
            sizes = [[float(replace(_IN_SI, **{key: each}).from_si(one, kind))] for each in CHOICES[key]]  # type: ignore[arg-type]
            self.add(
                name,
                f"Units shown in one {kind.si}",
                or_blank(f"INDEX({self.table(f'{name}_sizes', sizes)},{key}_choice+0)"),
            )

    def label(self, kind: Kind) -> str:
        """The formula for the unit in which a kind is shown."""
        if kind is kinds.PRESSURE_GRADIENT:
            return f'{self.label(kinds.PRESSURE)}&"/100 "&{self.label(kinds.HEAD)}'
        for key, choices in CHOICES.items():
            labels = [replace(_IN_SI, **{key: each}).label(kind) for each in choices]  # type: ignore[arg-type]
            if len(set(labels)) > 1:
                formula = or_blank(f"CHOOSE({key}_choice,{','.join(map(text, labels))})")
                if formula not in self._labels:
                    self._labels[formula] = self.add("", f"Shown in place of {kind.si}", formula)
                return self._labels[formula]
        return text(kind.si)
