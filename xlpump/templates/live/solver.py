"""The hidden Solver sheet. One formula hands over the forms, and fetches every result that the sheets ask for."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence

from xlpump.readers.cases.forms import LAYOUT_NAME, Form
from xlpump.sheets.layout import Entry, Page, column_heads, heading
from xlpump.sheets.problem_names import COPY_NOTICE, PROBLEM, TROUBLE
from xlpump.sheets.table import Table
from xlpump.xlsx.address import Area

TITLE = "Solver"
TOP = 3
_KEYS_IN_A_CELL = 8000  # characters
MOST_NOTES = 8
_NO_ADD_IN = "This workbook needs the xlpump add-in to recalculate."


class SolverSheet:
    def __init__(self) -> None:
        self.keys: list[str] = []
        self._rows: dict[str, int] = {}
        self.blanks: dict[int, int] = {}
        self.names: dict[str, Area] = {}
        notes = [f"forms.notes.#{number + 1}" for number in range(MOST_NOTES)]
        self.name_range("slip_rows", [f"{each}.row" for each in notes])
        self.name_range("slip_notes", [f"{each}.text" for each in notes])
        self.name("refused_cells", "forms.refused")
        self.name("needed_cells", "forms.needed")

    def _append(self, key: str) -> int:
        self.keys.append(key)
        return TOP + len(self.keys) - 1

    def area(self, key: str) -> Area:
        if key not in self._rows:
            self._rows[key] = self._append(key)
        return Area(TITLE, (self._rows[key], 3), (self._rows[key], 3))

    def cell(self, key: str) -> str:
        return str(self.area(key))

    def column(self, keys: Sequence[str], blank: int | None = None) -> Area:
        """Neighbouring cells. A chart would take text for a number, so its cells show `blank` for no figure."""
        rows = [self._append(key) for key in keys]
        if blank is None:
            self._rows |= dict(zip(keys, rows, strict=True))
        else:
            self.blanks |= dict.fromkeys(rows, blank)
        return Area(TITLE, (rows[0], 3), (rows[-1], 3))

    def name(self, name: str, key: str) -> None:
        self.names[name] = self.area(key)

    def name_range(self, name: str, keys: Sequence[str]) -> str:
        self.names[name] = self.column(keys)
        return name

    def list_forms(self, page: Page, forms: Sequence[tuple[Form, Area]]) -> Table:
        page.row = TOP - 1
        page.add(*column_heads("Form", "Sheet", "Its first row", "Its first column"), column=5)
        table = Table(page, ("layout", "sheet", "row", "column"), first_column=5)
        for form, area in forms:
            first = Area(area.sheet, area.first, area.first)
            numbers = {name: Entry(None, "number", f"{name.upper()}({first})") for name in ("row", "column")}
            table.add({"layout": Entry(str(form), "remark"), "sheet": area.sheet, **numbers})
        page.ranges[LAYOUT_NAME] = table.column("layout")
        return table

    def _problem(self, page: Page, forms: Table) -> None:
        form, row, column, name = (self.cell(f"forms.first.{key}") for key in ("form", "row", "column", "name"))
        sheets, rows, columns = (forms.column(each).cells for each in ("sheet", "row", "column"))

        def of_refused(formula: str) -> str:
            return f'IF(ISNUMBER({form}),{formula},"")'

        def with_add_in(formula: str) -> str:
            return f'IF(ISERROR(B{TOP}),"{_NO_ADD_IN}",{formula})'

        place = f'problem_sheet&"!"&ADDRESS(problem_row,problem_column,4)&IF({name}="",""," ("&{name}&")")&": "'
        page.row += 1
        page.add(heading("What is refused", 2), column=5)
        for defined, formula in {
            "problem_sheet": of_refused(f"INDEX({sheets},{form})"),
            "problem_row": of_refused(f"INDEX({rows},{form})+{row}"),
            "problem_column": of_refused(f"INDEX({columns},{form})+{column}"),
            "problem_place": of_refused(place),
            "problem_reason": f"{self.cell('forms.first.reason.#1')}&{self.cell('forms.first.reason.#2')}",
            PROBLEM: with_add_in("problem_place&problem_reason"),
            TROUBLE: with_add_in(f"{self.cell('forms.message.#1')}&{self.cell('forms.message.#2')}"),
            "trouble_tone": f'IF(ISERROR(B{TOP}),"FAIL",{self.cell("forms.tone")})',
            "typed_over": '""',
            COPY_NOTICE: '""',
        }.items():
            page.add(defined, Entry(None, "text", formula, defined), column=5)

    def page(self, forms: Sequence[tuple[Form, Area]]) -> Page:
        page = Page(TITLE, (46, 24, 24, 3, 30, 18, 16, 16), hidden=True)
        page.across("One formula in column B gives each result that the sheets show. Leave it as it is.", "strong")
        self._problem(page, self.list_forms(page, forms))
        page.row += 1
        page.add(heading("The keys of column A, together"), column=5)
        packed = Table(page, ("keys",), first_column=5)
        for keys in textwrap.wrap(" ".join(self.keys), _KEYS_IN_A_CELL, break_on_hyphens=False):
            packed.add({"keys": Entry(keys, "remark")})
        page.row = TOP - 1
        page.add(*column_heads("Key", "Result", "As shown"))
        for key in self.keys:
            # Without the add-in a result is blank, and the top of each sheet says why.
            shown = f'IFERROR(B{page.row},"")'
            shown = f'IF({shown}="",{self.blanks[page.row]},B{page.row})' if page.row in self.blanks else shown
            page.add(Entry(key, "remark"), Entry(None, "number"), Entry(None, "number", shown))
        call = f"case_sheet({packed.column('keys').cells},{LAYOUT_NAME},{','.join(form.name for form, _ in forms)})"
        page.entries[TOP, 2] = Entry(None, "number", call, block=(len(self.keys), 1))
        page.ranges |= self.names
        return page
