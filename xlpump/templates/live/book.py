"""A live workbook while it is being written: what all its sheets share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.keys import ABSOLUTE_OR_GAUGE
from xlpump.readers.cases.forms import Form
from xlpump.readers.schema import Field
from xlpump.results.lookup import CaseResults
from xlpump.sheets.layout import DIGITS, PRESSURES, WHOLE, Entry, Page, Rule
from xlpump.sheets.problem_names import TROUBLE
from xlpump.templates.live.solver import SolverSheet
from xlpump.templates.live.unit_lists import numbers_and_unit, units_for, usual_unit
from xlpump.templates.live.working import Working, text
from xlpump.units import Display, Kind, System
from xlpump.units.display import CHOICES, SETS
from xlpump.units.pipe_names import fittings_text
from xlpump.xlsx.address import Area, column_letters

SIDES, FLOWS = ("suction", "discharge"), ("normal", "rated")
# A spreadsheet shows a list's arrow only in the cell that is selected.
PICKED_FROM_A_LIST = '@* "▾"'
MARGIN = '[<10]0 %;"ample"'  # only a format's first section is sure to show a minus sign
_LONGEST_LIST = 253  # characters, that a validation can spell out
_OF_A_BLANK = {System.SI: "m³/h, bar, m, kW", System.US: "gpm, psi, ft, hp"}
_AS_THE_UNITS = {System.SI: "m³/h, kPa, m, kW", System.US: "gpm, psi, ft, hp"}
# The notes that only say which units may be typed, where a sheet has a list of them.
_ON_UNITS = (ABSOLUTE_OR_GAUGE, "Or type cSt or SSU")


def digits_for(kind: Kind) -> str:
    if kind.percent:
        return "0.0 %"
    if kind.whole or kind.dimension == "speed":
        return WHOLE
    return PRESSURES if kind.dimension in ("pressure", "flow", "pressure gradient", "viscosity") else DIGITS


def hint_of(of: Field) -> str:
    return "" if of.note in _ON_UNITS else of.note


def fixed(cell: Area) -> str:
    """An address such as $C$5."""
    return f"${column_letters(cell.first[1])}${cell.first[0]}"


@dataclass
class LiveBook:
    """With no results it is blank."""

    results: CaseResults | None
    system: System  # of the named results
    is_network: bool
    solver: SolverSheet = field(default_factory=SolverSheet)
    working: Working = field(default_factory=Working)
    forms: list[FormCells] = field(default_factory=list)
    placed: set[str] = field(default_factory=set)  # the keys that have their cell
    needs: str = "To recalculate, this workbook needs the xlpump add-in."

    @property
    def case(self) -> Description | None:
        return self.results.assessment.case if self.results else None

    def count(self, key: str) -> int:
        """The length of a list of results."""
        return self.results.count(key) if self.results else 0

    @cached_property
    def _settled(self) -> dict[str, Any]:
        """What the workbook holds, whatever the case gave."""
        case, units = self.case, {"units": str(self.system)}
        if not case:
            return units | {"display_set": _OF_A_BLANK[self.system]}
        found: dict[str, Any] = units | {"tag": case.tag}
        if self.system is not case.units:  # the motor sizes stay those of the case's own units
            found["driver_standard"] = case.driver.standard or case.units.motor_standard
            found |= {f"display_{key}": None for key in CHOICES}
        if self.system is not case.units or "display_set" not in case.given:
            found["display_set"] = _AS_THE_UNITS[self.system]
        return found

    @cached_property
    def shown(self) -> Display:
        """The units in which it first shows results."""
        return self.results.display if self.results else Display(self.system, **SETS[_OF_A_BLANK[self.system]])  # type: ignore[arg-type]

    def given(self, name: str, of: Field | None = None) -> Any:
        """What an input's cell starts with: a number as it was typed, and anything else as it was read."""
        if name in self._settled:
            return self._settled[name]
        given = self.case and self.case.given.get(name)
        if not given or name.endswith("curve_fit"):  # the points are the fitted ones
            return None
        if of is None or of.number:
            return given.typed
        if isinstance(given.value, bool):
            return "yes" if given.value else "no"
        if isinstance(given.value, dict):
            return fittings_text(given.value)
        return str(given.value).replace("_", " ") if of.choices else str(given.value)

    def rule(self, name: str, choices: Sequence[str] = (), offers: Sequence[str] = ()) -> Rule:
        """A long list, or one with commas in it, stands on the Working sheet."""
        listed = [each.replace("_", " ") for each in choices or offers]
        if len(",".join(listed)) > _LONGEST_LIST or any("," in each for each in listed):
            return Rule(listed_in=self.working.table(f"{name}_list", [[each] for each in listed]))
        return Rule(choices=tuple(listed)) if choices else Rule(offers=tuple(listed))

    def cells(self, of: Field, values: Sequence[Any], names: Sequence[str] = ()) -> tuple[list[Entry], Entry]:
        """Input cells, and the cell of the unit that they share."""
        names = names or [""] * len(values)
        if not (kind := of.number):
            rule = self.rule(of.key, of.choices, of.offers)
            # Text format keeps Excel from turning a size of 3/4 into a date, or a tag into a formula.
            cells = [
                Entry(each, "input", name=name, digits="@", rule=rule) for each, name in zip(values, names, strict=True)
            ]
            return cells, Entry()
        system = self.case.units if self.case else self.system
        numbers, unit = numbers_and_unit(values, kind, system, usual_unit(kind, self.shown))
        cells = [Entry(each, "input", name=name, rule=Rule()) for each, name in zip(numbers, names, strict=True)]
        if len(units := units_for(kind)) < 2:
            return cells, Entry(unit or None, "unit")
        return cells, Entry(unit, "words", digits=PICKED_FROM_A_LIST, rule=Rule(units))

    def named_cells(self, of: Field, names: Sequence[str]) -> tuple[list[Entry], Entry]:
        """They hold what the case gave under those names."""
        return self.cells(of, [self.given(name, of) for name in names], names)

    def input(self, key: str, of: Field) -> tuple[Entry, Entry]:
        """The cell of a key such as flow.normal, and that of its unit."""
        self.placed.add(key)
        (cell,), unit = self.named_cells(of, [name := key.replace(".", "_")])
        return cell, replace(unit, name=f"{name}_unit" if of.number and of.number.si else "")

    def result(self, key: str, kind: Kind, style: str = "number", span: int = 1) -> Entry:
        """One of the solver's figures, in the units that are shown."""
        return Entry(None, style, self.solver.cell(f"{key}.shown"), digits=digits_for(kind), span=span)

    def fetched(self, key: str, style: str = "text", span: int = 1, digits: str = "", lines: int = 0) -> Entry:
        """A text from the solver, or a figure as it comes."""
        return Entry(None, style, self.solver.cell(key), digits=digits, span=span, lines=lines)

    def unit(self, kind: Kind, style: str = "unit", before: str = "") -> Entry:
        """The unit in which a kind is shown, after any words."""
        if not kind.si:
            return Entry(before or None, style)
        label = self.working.label(kind)
        return Entry(None, style, f"{text(before + ', ')}&{label}" if before else label)

    def page(self, name: str, widths: Sequence[float], title: str = "", across: int = 0) -> Page:
        """It starts with its title, the tag, and whatever is refused or still needed."""
        page = Page(name, widths, landscape=True, on_screen=True)
        across = across or len(widths)
        page.add(Entry(title or name, "title", span=2), Entry(None, "remark", 'tag&"   "&service'))
        page.add(Entry("", "banner", TROUBLE, span=across, lines=2))
        page.heights |= {1: 22, 2: 27}
        banner = page.area((2, 1), (2, across))
        page.toned += [(banner, f'trouble_tone="{tone}"', tone) for tone in ("FAIL", "WARN")]
        return page

    def form(self, page: Page, name: str, shape: str, table: str = "", column: int = 1, lead: int = 0) -> FormCells:
        """It starts in the page's next free row."""
        self.forms.append(
            form := FormCells(
                len(self.forms), Form(f"{name}_form", shape, table, (), lead), page, page.area((page.row, column))
            )
        )
        return form


@dataclass
class FormCells:
    """A form while it is being laid out."""

    index: int
    form: Form
    page: Page
    area: Area
    keys: list[str] = field(default_factory=list)
    _remarks: list[tuple[int, int]] = field(default_factory=list)

    @property
    def _this_row(self) -> str:
        return f'"{self.index}r"&(ROW()-ROW({fixed(self.area)}))'

    def remark(self, column: int, hint: str = "", formula: str = "", style: str = "remark") -> None:
        """Beside the row just written: why it is refused, or else a hint. Two forms may share a column of them."""
        note, position = f"INDEX(slip_notes,MATCH({self._this_row},slip_rows,0))", (self.page.row - 1, column)
        own = self.page.entries.get(position) or Entry(None, style, formula or text(hint))
        self.page.entries[position] = replace(own, formula=f"IFERROR({note},{own.formula})")
        self._remarks.append(position)

    def close(self, last_column: int, last_row: int = 0) -> None:
        """Its last row is the one just written."""
        page, self.form = self.page, self.form._replace(keys=tuple(self.keys))
        self.area = page.ranges[self.form.name] = page.area(self.area.first, (last_row or page.row - 1, last_column))
        this_cell = f'"|"&{self._this_row}&"c"&(COLUMN()-COLUMN({fixed(self.area)}))&"|"'
        page.toned.append((self.area, f"ISNUMBER(FIND({this_cell},refused_cells))", "FAIL"))
        page.toned.append((self.area, f"ISNUMBER(FIND({this_cell},needed_cells))", "NEEDED"))
        if self._remarks:
            beside, in_this_row = page.area(self._remarks[0], self._remarks[-1]), f'"|"&{self._this_row}&"c"'
            page.toned.append((beside, f"ISNUMBER(FIND({in_this_row},refused_cells))", "RED"))
            page.toned.append((beside, f"ISNUMBER(FIND({in_this_row},needed_cells))", "AMBER"))


def fold_heading(page: Page, title: str, span: int) -> None:
    """Over rows that are folded away."""
    page.add(Entry(f"{title}: click + in the margin", "note", span=span, lines=1))
