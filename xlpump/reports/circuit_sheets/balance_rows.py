"""The rows of a pressure balance: head, pressure difference and absolute pressure, at each flow."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from xlpump.circuit.solving.points import Point
from xlpump.hydraulics import NAN, Floats, heads
from xlpump.reports.case_book import CaseBook, as_head, as_pressure, at_flow
from xlpump.sheets.layout import Entry, Page, heading, unit_label
from xlpump.units import Kind, kinds

# A function of the point, or a result's key. In a key or a formula, @ stands for the flow.
Value = Callable[[Point], Floats] | str


@dataclass(frozen=True)
class BalanceRows:
    book: CaseBook
    page: Page
    flows: Sequence[str]
    prefix: str = ""  # of the cells' names

    def _write(self, label: Entry | str, bold: bool, cells: Callable[[str], Sequence[Entry | None]]) -> None:
        style = "sum" if bold else "text"
        row = [cell or Entry(style=style) for flow in self.flows for cell in cells(flow)]
        self.page.add(replace(label, style=style) if isinstance(label, Entry) else Entry(label, style), *row)

    def _name(self, flow: str, name: str) -> str:
        return f"{flow}_{self.prefix}{name}"

    def _figure(self, flow: str, value: Value, kind: Kind, formula: str, name: str, bold: bool) -> Entry:
        formula, name = at_flow(formula.replace("@_", f"@_{self.prefix}"), flow), self._name(flow, name)
        if isinstance(value, str):
            stated = "" if self.book.case.network else "duty_is_stated=1"
            return self.book.result(value.replace("@", flow), kind, name, "", bold, formula, stated)
        return self.book.figure(value(self.book.points[flow]), kind, formula, name, bold=bold)

    def absolute(self, label: Entry | str, value: Value, name: str, formula: str = "", bold: bool = False) -> None:
        self._write(
            label,
            bold,
            lambda flow: [None, None, self._figure(flow, value, kinds.VESSEL_PRESSURE, formula, name, bold)],
        )

    def difference(
        self,
        label: Entry | str,
        value: Value,
        name: str,
        formula: str = "",
        is_head: bool = False,
        bold: bool = False,
        other: str = "",
    ) -> None:
        """A head with its pressure, or a pressure with its head. `other` names the second of the two."""
        book, (kind, other_kind) = self.book, (kinds.HEAD, kinds.PRESSURE)[:: 1 if is_head else -1]
        convert, spell = (heads.pressure, as_pressure) if is_head else (heads.head, as_head)

        def cells(flow: str) -> list[Entry | None]:
            first = self._figure(flow, value, kind, formula, name, bold)
            converted = convert(
                book.system.to_si(NAN if first.value is None else first.value, kind), book.case.fluid.density
            )
            second_name = self._name(flow, other or name + ("_as_pressure" if is_head else "_as_head"))
            second = book.figure(converted, other_kind, spell(first.name), second_name, bold=bold)
            return [first, second, None] if is_head else [second, first, None]

        self._write(label, bold, cells)

    def total(self, label: Entry | str, key: str, name: str, first_row: int) -> None:
        """The absolute pressure in one row, plus the differences below it."""

        def cells(flow: str) -> list[Entry | None]:
            column = 3 * self.flows.index(flow) + 3
            added = self.page.area((first_row, column), (self.page.row - 1, column + 1))
            return [None, None, self._figure(flow, key, kinds.VESSEL_PRESSURE, f"SUM({added.cells})", name, True)]

        self._write(label, True, cells)

    def across(
        self, label: Entry | str, key: str, kind: Kind, name: str, formula: str = "", bold: bool = False
    ) -> None:
        """One figure for all three columns."""
        self._write(label, bold, lambda flow: [replace(self._figure(flow, key, kind, formula, name, bold), span=3)])

    def heading(self, title: Entry | str) -> None:
        labels = (kinds.HEAD, "Head, {}"), (kinds.PRESSURE, "ΔP, {}"), (kinds.VESSEL_PRESSURE, "{}")
        columns = (unit_label(self.book.system, kind, "column", around) for kind, around in labels * len(self.flows))
        self.page.add(title if isinstance(title, Entry) else heading(title), *columns)
