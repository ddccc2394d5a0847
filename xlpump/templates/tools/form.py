"""The rows that the stand-alone templates are made of."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from xlpump.sheets.layout import DIGITS, FINE, PERCENT, Entry, Page, Rule, heading, unit_label
from xlpump.sheets.table import Table
from xlpump.units import Kind, System
from xlpump.xlsx.address import Area

SWITCH_NOTE = (
    "The units switch changes the labels, the results and the meaning of plain numbers. It does not convert numbers "
    'already typed. Text with its own unit, such as "250 m3/h" or "5 barg", keeps its meaning.'
)
HOW_TO_TYPE = f"Type in the shaded cells. The formulas need the xlpump add-in. {SWITCH_NOTE}"


def tool_page(name: str, title: str, widths: Sequence[float], example: str, note: str = HOW_TO_TYPE) -> Page:
    page = Page(name, widths, one_page=True)
    page.across(title, "title")
    page.across(f"{note} {example}", "note")
    page.add("Units", Entry("US", "input", name="units", rule=Rule(("US", "SI"))))
    page.add("Title", Entry(None, "input", name="title", digits="@", rule=Rule(), span=len(widths) - 1))
    page.row += 1
    return page


def typed(value: Any, kind: Kind, name: str = "") -> Entry:
    return Entry(value, "input", name=name, rule=Rule(kind=kind))


def unit(kind: Kind) -> Entry:
    return Entry("%", "unit") if kind.percent else unit_label(System.US, kind)


def input_row(label: str, name: str, value: Any, kind: Kind) -> list[Entry | str]:
    return [label, typed(value, kind, name), unit(kind)]


def result(formula: str, kind: Kind | None = None, name: str = "", digits: str = "", bold: bool = False) -> Entry:
    return Entry(
        None, "total" if bold else "number", formula, name, digits or (PERCENT if kind and kind.percent else DIGITS)
    )


def array(page: Page, area: Area, formula: str) -> None:
    """Have one call fill a block of cells that are already there, since each call to Python takes its time."""
    page.entries[area.first] = replace(page.entries[area.first], formula=formula, block=area.shape)


class Calls:
    """A sheet for array formulas. LibreOffice keeps no stored result of one, but does of a cell that refers to it."""

    def __init__(self) -> None:
        self.page = Page("Calls", (13.0,) * 6)
        self.page.across("Calls that fill several cells", "title")

    def fill(self, page: Page, area: Area, formula: str) -> None:
        self.page.across(formula.partition("(")[0], "strong")
        top, first, shape = self.page.row, area.first, area.shape
        for row in range(shape[0]):
            self.page.add(*(result("", digits=FINE) for _ in range(shape[1])))
            for column in range(shape[1]):
                page.entries[first[0] + row, first[1] + column].formula = str(self.page.area((top + row, column + 1)))
        array(self.page, self.page.area((top, 1), (self.page.row - 1, shape[1])), formula)


def column_head(label: str, kind: Kind | None = None) -> Entry:
    return unit_label(System.US, kind, "column", label + ", {}") if kind and kind.us else Entry(label, "column")


class InputColumn(NamedTuple):
    label: str
    kind: Kind
    example: Sequence[float]


def input_table(page: Page, columns: Mapping[str, InputColumn], rows: int, first_column: int) -> Table:
    """Columns of inputs by name, with spare rows."""
    page.add(*(column_head(each.label, each.kind) for each in columns.values()), column=first_column)
    table = Table(page, columns, first_column)
    for index in range(rows):
        table.add(
            {
                name: typed(each.example[index] if index < len(each.example) else None, each.kind)
                for name, each in columns.items()
            }
        )
    return table


def input_block(page: Page, title: str, rows: Sequence[Sequence[Entry | str]]) -> None:
    page.add(heading(title, 3))
    for row in rows:
        page.add(*row)


def number(name: str, quantity: str, sg: str = '""') -> str:
    """A formula for a required input as a plain number."""
    return f'in_units({name},"{quantity}",{sg},"",units)'
