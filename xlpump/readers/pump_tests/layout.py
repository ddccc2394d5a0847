"""Finding the table of a test record: its headings, any units under them, and its rows."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from xlpump.errors import InputError, quoted
from xlpump.readers.tables.headings import bare_unit, name_and_unit
from xlpump.readers.tables.table import Row, Table, is_numeric
from xlpump.units.table import is_unit


@dataclass(frozen=True)
class Column:
    field: str = ""
    unit: str = ""
    heading: str = ""


@dataclass
class Part:
    table: Table
    columns: dict[int, Column]
    above: list[Row]
    rows: list[Row] = field(default_factory=list)

    def used(self) -> dict[int, Column]:
        return {at: each for at, each in self.columns.items() if each.field not in ("", "ignore")}

    def rivalry(self, first: int, second: int) -> InputError:
        one, other = self.columns[first], self.columns[second]
        return InputError(
            f"the columns {quoted(one.heading)} and {quoted(other.heading)} both look like {other.field}. Ignore one,"
            f' as with --column "{other.heading}=ignore"'
        )

    def check_width(self, row: Row) -> None:
        if self.table.delimiter and not self.table.turned_from and max(row.cells) > max(self.columns):
            raise InputError(f"{self.table.where(row.number)}: there is a value under no heading")


def parts_of(table: Table, recognise: Callable[[str], Column | None], start: int = 0) -> list[Part]:
    parts: list[Part] = []
    for index, row in enumerate(table.rows[start:], start):
        has_figures = any(is_numeric(cell) and not is_unit(str(cell)) for cell in row.cells.values())
        texts = {} if has_figures else {at: str(cell) for at, cell in row.cells.items()}
        if parts and not parts[-1].rows and any(is_unit(bare_unit(text)) for text in texts.values()):
            for at in texts.keys() & parts[-1].columns.keys():
                own, unit = parts[-1].columns[at], bare_unit(texts[at])
                parts[-1].columns[at] = replace(own, unit=unit) if is_unit(unit) else own
            continue
        named = {at: recognise(text) or Column(unit=name_and_unit(text)[1]) for at, text in texts.items()}
        if len(fields := {each.field for each in named.values()} - {""}) > 1 and "flow" in fields:
            parts.append(Part(table, {at: replace(named[at], heading=texts[at]) for at in named}, table.rows[:index]))
        elif parts:
            parts[-1].rows.append(row)
    if parts or table.turned_from:
        return parts
    lying = [row for row in table.rows if sum(map(is_numeric, row.cells.values())) > 1]
    return parts_of(table.turned(lying), recognise, len(table.rows) - len(lying)) if lying else []
