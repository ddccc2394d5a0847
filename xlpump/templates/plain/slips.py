"""The hidden Slips sheet. With no solver to ask, each test of an input is a formula that gives its reason or ""."""

from __future__ import annotations

from typing import NamedTuple

from xlpump.sheets.layout import Entry, Page, column_heads
from xlpump.sheets.problem_names import COPY_NOTICE, PROBLEM, TROUBLE
from xlpump.templates.live.book import FormCells
from xlpump.templates.live.solver import MOST_NOTES
from xlpump.templates.live.working import text
from xlpump.templates.plain.book import PlainBook
from xlpump.xlsx.address import Area, Position, address

_MOST_SAID = 3


class Slip(NamedTuple):
    form: FormCells
    position: Position
    reason: str  # a formula
    is_missing: bool
    stops: bool  # every figure. Otherwise only those that need the input are blank


class Slips:
    def __init__(self, book: PlainBook) -> None:
        self._book, self.found = book, list[Slip]()
        pages = {form.page.title: form.page for form in book.forms}.values()
        self.named = {each.name: page.area(at) for page in pages for at, each in page.entries.items() if each.name}

    def add(self, cell: str | Area, holds: str, reason: str, is_missing: bool = False, stops: bool = True) -> None:
        self.add_formula(cell, f'IF({holds},{text(reason)},"")', is_missing, stops)

    def add_formula(self, cell: str | Area, reason: str, is_missing: bool = False, stops: bool = True) -> None:
        area = cell if isinstance(cell, Area) else self.named.get(cell) or self._at(cell)
        (row, column), forms = area.first, (each for each in self._book.forms if each.area.sheet == area.sheet)
        form = next(
            each
            for each in forms
            if each.area.first[0] <= row <= each.area.last[0] and each.area.first[1] <= column <= each.area.last[1]
        )
        self.found.append(Slip(form, area.first, reason, is_missing, stops))

    @staticmethod
    def _at(cell: str) -> Area:
        sheet, _, cells = cell.rpartition("!")
        area = Area.parse(cells, sheet.strip("'"))
        assert area is not None
        return area

    @staticmethod
    def _place(slip: Slip) -> str:
        """Such as "Liquid level, Z1 (Start, C12)"."""
        page, (row, column) = slip.form.page, slip.position
        at_left = (page.entries.get((row, each)) for each in range(1, column))
        label = next((each.value for each in at_left if each and each.value and not each.rule), None)
        label = {"table": "The curve", "rows": "An item"}.get(slip.form.form.shape, label or "A fitting")
        return f"{label} ({page.title}, {address(slip.position)})"

    def page(self) -> tuple[Page, dict[str, str]]:
        """With the formulas for the keys that mark a form."""
        page = Page("Slips", (40, 10, 12, 10, 60, 8), hidden=True)
        page.add(*column_heads("Input", "Row", "Cell", "Missing", "Reason", "Count"))
        page.add(*[Entry()] * 5, Entry(0))
        top = page.row
        for slip in sorted(self.found, key=lambda each: not each.stops):
            row, column = (at - first for at, first in zip(slip.position, slip.form.area.first, strict=True))
            key = f"{slip.form.index}r{row}"
            page.add(
                Entry(self._place(slip), lines=1),
                key,
                f"|{key}c{column}|",
                Entry(int(slip.is_missing)),
                Entry(None, "text", f'IFERROR({slip.reason},"it can\'t be read")'),
                Entry(None, "number", f'F{page.row - 1}+IF(E{page.row}="",0,1)'),
            )
        last_stop = top + sum(each.stops for each in self.found) - 1
        page.ranges |= {
            "slips": page.area((top, 1), (page.row - 1, 5)),
            "slip_counts": page.area((top, 6), (page.row - 1, 6)),
        }
        self._book.working.add("is_stopped", "An input is refused", f"{page.area((last_stop, 6))}>0")
        return page, self._in_words(page)

    def _in_words(self, page: Page) -> dict[str, str]:
        keys, rows = dict[str, str](), range(page.row + 2, page.row + 2 + MOST_NOTES)
        page.row += 1
        page.add(*column_heads("Those that hold", "Row", "Refused", "Needed", "Reason", "Place"))
        for number, row in enumerate(rows, 1):
            place, key, cell, missing, reason = (f"INDEX(slips,F{row},{column})" for column in range(1, 6))
            formulas = (
                f'{place}&": "&{reason}&". "',
                key,
                f'IF({missing}=1,"",{cell})',
                f'IF({missing}=1,{cell},"")',
                reason,
            )
            page.add(
                *(Entry(None, "text", f'IF(F{row}="","",{each})') for each in formulas),
                Entry(None, "number", f'IFERROR(MATCH({number},slip_counts,0),"")'),
            )
            keys |= {
                f"forms.notes.#{number}.{word}": str(page.area((row, at))) for word, at in (("row", 2), ("text", 5))
            }
        for key, column in (("refused", "C"), ("needed", "D")):
            keys[f"forms.{key}"] = str(page.area((page.row, 2)))
            page.add(key, Entry(None, "text", "&".join(f"{column}{row}" for row in rows)))
        for name, formula in {
            PROBLEM: f'IF(is_stopped,TRIM(A{rows[0]}),"")',
            TROUBLE: f"TRIM({'&'.join(f'A{row}' for row in rows[:_MOST_SAID])})",
            "trouble_tone": f'IF({TROUBLE}="","",IF(refused_cells="","WARN","FAIL"))',
            COPY_NOTICE: '""',
            "typed_over": '""',
        }.items():
            page.add(name, Entry(None, "text", formula, name))
        return keys
