"""A row of words among a table's figures, which may say that those below it are in other units."""

import re
from collections.abc import Container

from xlpump.circuit.model.reading import Remark
from xlpump.readers.tables.header import figures_in
from xlpump.readers.tables.headings import is_as_pumped, without_reference
from xlpump.readers.tables.table import Row, Table, is_dash, is_numeric
from xlpump.units.table import is_unit, plain_text

_OF_A_SYSTEM = re.compile(
    r"(?i)\b((u\.?s\.?|si|metric|english|customary|british|field|eng) ?units?"
    r"|units? (changed?|are|in)|imperial|einheiten)\b"
)
_OF_UNITS = re.compile(r"(?i)\b(abs|absolute|gauge|litres|liters|gallons|feet|hp|kw|ft)\b")


def speaks_of_a_system(text: str) -> bool:
    return bool(_OF_A_SYSTEM.search(text[:500]))


def speaks_of_units(text: str) -> bool:
    text = plain_text(text[:500])
    # A short word is more often part of a name, as in PS 2.
    named = any(len(word) > 2 and is_unit(word) for word in re.split(r"[\s,;:()\[\]]+", text))
    return (
        named
        or speaks_of_a_system(text)
        or bool(_OF_UNITS.search(text) or without_reference(text)[1])
        or is_as_pumped(text)
    )


def notice(table: Table, row: Row) -> Remark:
    text = f"it was not read, and may change the units of what follows: {table.text_of(row)[:200]!r}"
    return table.remark(row.number, None, text, True)


def may_change_units(table: Table, row: Row, figure_columns: Container[int], names_a_pump: bool = False) -> bool:
    """Words under a column of figures qualify it, unless they are a pump's own. A title starts at the left."""
    if any(is_numeric(cell) for at, cell in row.cells.items() if at in figure_columns) and any(figures_in(table, row)):
        return False
    texts = {at: str(cell) for at, cell in table.own_cells(row).items() if not is_dash(cell)}
    under_figures = [text for at, text in texts.items() if at in figure_columns]
    if names_a_pump:
        return any(map(speaks_of_units, under_figures))
    return any(map(speaks_of_units, texts.values())) or any(at in figure_columns for at in texts if at)
