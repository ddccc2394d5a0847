"""An empty, styled workbook for a layout, made with openpyxl."""

import io
import zipfile
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.formatting.rule import CellIsRule, FormulaRule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.workbook.properties import CalcProperties
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import Outline, PageSetupProperties
from openpyxl.writer.excel import ExcelWriter

from xlpump import __version__
from xlpump.readers.cases.filled_template import FORMAT_NAME
from xlpump.readers.schema import FORMAT_VERSION
from xlpump.sheets.charts import COLOURS, add_chart
from xlpump.sheets.layout import Chart, Rule
from xlpump.xlsx.address import Area, Position, address, column_letters
from xlpump.xlsx.book import Book

NAVY, GREY, PALE = "1F3864", "667085", "E7EDF8"
_RULE, _HAIR, _EDGE = (Side(style="thin", color=colour) for colour in (NAVY, "D5DAE3", "E3D5A8"))
_BORDERS = {
    "": Border(),
    "under": Border(bottom=_RULE),
    "over": Border(top=_HAIR),
    "faint": Border(bottom=_HAIR),
    "gap": Border(bottom=Side(style="thick", color="FFFFFF")),
    "box": Border(_EDGE, _EDGE, _EDGE, _EDGE),
}
_LONGEST_LIST = 253  # characters between the quotes of a validation
_STATUS_COLOURS = {"FAIL": ("B42318", "FDE4E1"), "WARN": ("8A5A00", "FFE9C2"), "PASS": ("1E7B34", "E4F3E7")}

TONES = {**_STATUS_COLOURS, "NEEDED": ("0033CC", "FFD98A"), "OPEN": (NAVY, "F1F3F7")}
TONES |= {"RED": ("B42318", ""), "AMBER": ("8A5A00", ""), "GREEN": ("1E7B34", ""), "UNUSED": ("B8BEC9", "")}

RULED = "RULED"  # in the place of a tone: a faint line under the cells
_Styling = tuple[str, bool, str, bool]  # a look, whether it shrinks, its digits, and whether it is for the screen


class Look(NamedTuple):
    size: int = 9
    bold: bool = False
    colour: str = "1A1A1A"
    fill: str = ""
    align: str = "left"
    border: str = ""  # of _BORDERS
    indent: int = 0
    runs_on: bool = False  # into the empty cells beside it


# One accent colour, rules only under headings and over totals, and shading only where you type.
LOOKS = {
    "title": Look(15, True, NAVY),
    "note": Look(8, colour=GREY),
    "alert": Look(9, True, "B42318"),
    "caption": Look(8, colour=GREY),
    "heading": Look(bold=True, colour=NAVY, border="under"),
    "units": Look(bold=True, colour=NAVY, border="under", indent=1),
    "column": Look(bold=True, colour=NAVY, border="under", align="right"),
    "text": Look(),
    "strong": Look(bold=True),
    "sum": Look(bold=True, border="over"),
    "hint": Look(8, colour=GREY),
    "unit": Look(colour=GREY, indent=1),
    "number": Look(align="right"),
    "total": Look(bold=True, border="over", align="right"),
    "governs": Look(bold=True, colour=NAVY, fill=PALE, align="right"),
    "status": Look(bold=True, align="center"),
    "input": Look(colour="0033CC", fill="FFF8E1", align="right", border="box"),
    "key": Look(7, colour=GREY),
    "closing": Look(8, colour=GREY, fill="EEF0F3", runs_on=True),
    "remark": Look(8, colour=GREY, indent=1, runs_on=True),
    "words": Look(
        colour="0033CC", fill="FFF8E1", border="box", indent=1
    ),  # an input that is a name, or picked from a list
    "label": Look(colour=GREY, align="right"),
    "link": Look(colour="0B57D0", runs_on=True),
    "heading_link": Look(colour="0B57D0", border="under", align="right"),
    "caption_right": Look(8, colour=GREY, align="right"),
    "caption_large": Look(colour=GREY),
    "figure": Look(bold=True, align="right"),
    "banner": Look(bold=True, indent=1),
    "aside": Look(7, colour=GREY, indent=1),
    "tile": Look(17, True, NAVY, PALE, "right"),
    "tile_label": Look(colour=GREY, fill=PALE, indent=1),
    "tile_note": Look(7, colour=GREY, fill=PALE, border="gap", indent=1),
    "sketch": Look(8, colour=NAVY, align="center"),
    "row_hint": Look(7, indent=1),
    **{f"legend{number}": Look(8, True, colour) for number, colour in enumerate(COLOURS)},
}


class Slot(NamedTuple):
    """A cell without its content."""

    position: Position
    style: str
    digits: str
    span: int
    rule: Rule | None
    shrinks: bool
    calculated: bool
    rows: int
    link: str


class Frame(NamedTuple):
    """A page without its content."""

    title: str
    widths: tuple[float, ...]
    landscape: bool
    hidden: bool
    frozen_rows: int
    repeated_rows: int
    one_page: bool
    breaks: tuple[int, ...]
    last_row: int
    slots: tuple[Slot, ...]
    names: tuple[tuple[str, Area], ...]
    charts: tuple[Chart, ...]
    opens: bool
    toned: tuple[tuple[Area, str, str], ...]
    folded_rows: frozenset[int]
    folded_columns: frozenset[int]
    on_screen: bool
    cursor: Position


def _parts(style: str, shrinks: bool, on_screen: bool) -> tuple[Font, PatternFill, Alignment, Border]:
    look = LOOKS[style]
    return (
        Font(name="Arial", size=look.size + on_screen, bold=look.bold, color=look.colour),
        PatternFill("solid", fgColor=look.fill) if look.fill else PatternFill(),
        Alignment(
            horizontal=look.align,
            vertical="center",
            wrap_text=not (shrinks or look.runs_on),
            shrink_to_fit=shrinks and not look.runs_on,
            indent=look.indent,
        ),
        _BORDERS[look.border],
    )


class _WriterInMemory(ExcelWriter):
    """openpyxl's own passes each sheet through a temporary file, which a full disk cuts short without a word."""

    def write_worksheet(self, ws: Any) -> None:
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts = ws._charts
        writer: Any = WorksheetWriter(ws, io.BytesIO())
        writer.write()
        ws._rels = writer._rels
        self._archive.writestr(ws.path[1:], writer.read())  # type: ignore[attr-defined]
        self.manifest.append(ws)


def _saved(book: Workbook) -> bytes:
    buffer = io.BytesIO()
    _WriterInMemory(book, zipfile.ZipFile(buffer, "w")).save()
    return buffer.getvalue()


class EmptyWorkbook(NamedTuple):
    """It has no cells, since openpyxl is slow to write them."""

    book: Book
    styles: dict[str, dict[Position, str]]  # the number of each cell's style, by sheet


def empty_workbook(frames: tuple[Frame, ...]) -> EmptyWorkbook:
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "xlpump"
    # Excel would otherwise recalculate on opening, and without the add-in the stored results would turn to #NAME?.
    book.calculation = CalcProperties(calcId=191029, fullCalcOnLoad=None)
    book.defined_names[FORMAT_NAME] = DefinedName(FORMAT_NAME, attr_text=str(FORMAT_VERSION))
    if any(frame.on_screen for frame in frames):
        # Columns are measured in the first font's digits, and what stands in for a missing Calibri is far wider.
        book._fonts = IndexedList([plain := Font(name="Arial", size=10)])  # type: ignore[attr-defined]
        book._named_styles["Normal"].font = plain  # type: ignore[attr-defined]
    sheets = [book.create_sheet(frame.title) for frame in frames]
    styles, numbers = {}, dict[_Styling, str]()
    for sheet, frame in zip(sheets, frames, strict=True):
        _set_up_page(sheet, frame)
        styles[frame.title] = _cell_styles(sheet, frame, numbers)
        _merge_and_link(sheet, frame.slots)
        _add_validations(sheet, frame.slots)
        if statuses := _runs(slot.position for slot in frame.slots if slot.style == "status"):
            for word, (ink, paper) in _STATUS_COLOURS.items():
                rule = CellIsRule("equal", [f'"{word}"'], font=Font(color=ink), fill=PatternFill(bgColor=paper))
                sheet.conditional_formatting.add(" ".join(statuses), rule)
        for area, formula, tone in frame.toned:
            sheet.conditional_formatting.add(area.cells, _toned(formula, tone))
        if frame.opens:
            book.active = sheet
            for each in sheets:
                each.sheet_view.tabSelected = each is sheet
        for name, area in frame.names:
            book.defined_names[name] = DefinedName(name, attr_text=str(area))
        for chart in frame.charts:
            add_chart(sheet, chart)
    return EmptyWorkbook(Book(_saved(book)), styles)


def _toned(formula: str, tone: str) -> Any:
    if tone == RULED:
        return FormulaRule([formula], border=_BORDERS["faint"])
    ink, paper = TONES[tone]
    return FormulaRule([formula], font=Font(color=ink), fill=PatternFill(bgColor=paper) if paper else None)


def _runs(positions: Iterable[Position]) -> list[str]:
    """Cells as ranges, with neighbours in a column joined."""
    runs: list[Area] = []
    for row, column in sorted(positions, key=lambda position: position[::-1]):
        first = runs.pop().first if runs and runs[-1].last == (row - 1, column) else (row, column)
        runs.append(Area("", first, (row, column)))
    return [run.cells for run in runs]


def _beside(folded: frozenset[int]) -> set[int]:
    """Excel looks before a fold to learn that it is closed, and LibreOffice after it."""
    return {each + step for each in folded for step in (-1, 1)} - folded


def _set_up_page(sheet: Any, frame: Frame) -> None:
    sheet.sheet_view.showGridLines = False
    sheet.sheet_state = "hidden" if frame.hidden else "visible"
    for column, width in enumerate(frame.widths, 1):
        sheet.column_dimensions[column_letters(column)].width = width or 1
        sheet.column_dimensions[column_letters(column)].hidden = not width
    sheet.sheet_properties.outlinePr = Outline(summaryBelow=False, summaryRight=False)
    folded = [sheet.row_dimensions[row] for row in frame.folded_rows]
    for each in (*folded, *(sheet.column_dimensions[column_letters(column)] for column in frame.folded_columns)):
        each.hidden, each.outlineLevel = True, 1
    for row in _beside(frame.folded_rows):
        sheet.row_dimensions[row].collapsed = True
    for column in _beside(frame.folded_columns):
        sheet.column_dimensions[column_letters(column)].collapsed = True
    sheet.sheet_format.outlineLevelRow = 1 if frame.folded_rows else None
    sheet.sheet_view.selection[0].activeCell = sheet.sheet_view.selection[0].sqref = address(frame.cursor)
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, int(frame.one_page)
    for row in frame.breaks:
        sheet.row_breaks.append(Break(row))
    sheet.page_setup.orientation = "landscape" if frame.landscape else "portrait"
    sheet.page_margins = PageMargins(left=0.6, right=0.5, top=0.5, bottom=0.7, footer=0.35)
    # With a print area LibreOffice prints even a hidden sheet, and draws dashed lines across one that is in sight.
    if not (frame.hidden or frame.on_screen):
        sheet.print_area = f"A1:{address((frame.last_row, len(frame.widths)))}"
    for part, text in (
        (sheet.oddFooter.left, f"xlpump {__version__}, format {FORMAT_VERSION}"),
        (sheet.oddFooter.right, "&A, page &P of &N"),
    ):
        part.text, part.size, part.font = text, 8, "Arial,Regular"
    if frame.repeated_rows:
        sheet.print_title_rows = f"1:{frame.repeated_rows}"
    if frame.frozen_rows:
        sheet.freeze_panes = address((frame.frozen_rows + 1, 1 if frame.repeated_rows else 2))
    if frame.frozen_rows and not frame.repeated_rows:
        sheet.print_title_rows = f"{frame.frozen_rows}:{frame.frozen_rows}"


def _cell_styles(sheet: Any, frame: Frame, numbers: dict[_Styling, str]) -> dict[Position, str]:
    """`numbers` are those of the styles that the workbook has so far."""
    styles = {}
    for slot in frame.slots:
        if (key := (slot.style, slot.shrinks, slot.digits, frame.on_screen)) not in numbers:
            cell: Any = WriteOnlyCell(sheet)
            cell.font, cell.fill, cell.alignment, cell.border = _parts(slot.style, slot.shrinks, frame.on_screen)
            cell.number_format = slot.digits or "General"
            numbers[key] = str(cell.style_id)
        row, first = slot.position
        for column in range(first, first + slot.span):
            styles[row, column] = numbers[key]
    return styles


def _merge_and_link(sheet: Any, slots: Sequence[Slot]) -> None:
    """openpyxl's own merge_cells would make each cell, and style it anew."""
    for slot in slots:
        row, column = slot.position
        if slot.span > 1 or slot.rows > 1:
            sheet.merged_cells.ranges.add(CellRange(None, column, row, column + slot.span - 1, row + slot.rows - 1))
        if slot.link:  # openpyxl would drop that of a cell with no value
            sheet.cell(row, column, 0)._hyperlink = Hyperlink(ref=address(slot.position), location=f"'{slot.link}'!A1")


def _add_validations(sheet: Any, slots: Sequence[Slot]) -> None:
    """One for each run of like cells, so that an inserted row gets it too."""
    by_rule: dict[Rule, list[Position]] = {}
    for slot in (slot for slot in slots if slot.rule):
        by_rule.setdefault(slot.rule or Rule(), []).append(slot.position)
    if calculated := _runs(slot.position for slot in slots if slot.calculated):
        refusal = "This cell is calculated. Type in a shaded cell."
        sheet.add_data_validation(
            DataValidation("custom", "FALSE", showErrorMessage=True, error=refusal, sqref=" ".join(calculated))
        )
    for rule, positions in by_rule.items():
        for run in _runs(positions):
            if validation := _validation(rule, run.partition(":")[0]):
                validation.add(run)
                sheet.add_data_validation(validation)


def _validation(rule: Rule, cell: str) -> DataValidation | None:
    if rule.listed_in:
        return DataValidation("list", rule.listed_in, allow_blank=True, showErrorMessage=False)
    if rule.choices or rule.offers:
        options = ",".join(rule.choices or rule.offers)
        if len(options) > _LONGEST_LIST:  # only offers, which needn't be complete
            options = options[: _LONGEST_LIST + 1].rpartition(",")[0]
        return DataValidation(
            "list", f'"{options}"', allow_blank=True, showErrorMessage=bool(rule.choices), error="Choose from the list."
        )
    if not rule.kind:
        return None
    # A plain number's bounds depend on the switch, so the cell only checks its sign; the functions check the rest.
    signed = rule.kind.low < 0 or rule.kind.dimension == "temperature"
    number = f"ISNUMBER({cell})" if signed else f"AND(ISNUMBER({cell}),{cell}{'>' if rule.kind.low else '>='}0)"
    what = "a number" if signed else "a number above zero" if rule.kind.low else "a number, zero or more"
    example = f', or text with its unit such as "{rule.kind.example}"' if rule.kind.example else ""
    formula = f"OR({number},ISTEXT({cell}))" if example else number
    return DataValidation("custom", formula, allow_blank=True, showErrorMessage=True, error=f"Type {what}{example}.")
