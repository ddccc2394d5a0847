"""The Inputs sheet: each input as it was typed, beside the number that the calculation uses."""

from collections.abc import Collection, Mapping

from xlpump.readers import schema
from xlpump.readers.cases.case_ranges import LIST_HEADING, LISTED
from xlpump.readers.schema import Field
from xlpump.reports.case_book import CaseBook
from xlpump.reports.input_sheets.tables import input_page, register, remark
from xlpump.sheets.layout import FINE, WHOLE, Entry, Page, heading

SWITCH_NOTE = (
    "The units switch changes the labels, the results and the meaning of plain numbers. It does not convert numbers "
    'already typed. Text with its own unit, such as "250 m3/h" or "5 barg", keeps its meaning.'
)
_LIQUID = tuple(f"fluid.{key}" for key in ("name", "temperature", "sg", "viscosity", "vapor_pressure"))
_OF_ONE_PATH = (
    *(f"{side}.{key}" for side in ("suction", "discharge") for key in ("pressure", "elevation")),
    *("pump1.efficiency", "pump1.npshr"),
)
_TITLES = {
    "flow": "Flow",
    "suction": "Suction",
    "discharge": "Discharge",
    "recirculation": "Recirculation",
    "fluid": "Liquid",
    "site": "Site",
    "": "General",
    "driver": "Driver",
    "duty": "Stated duty",
    "limits": "Limits of the checks",
    "energy": "Energy and selection",
    "uncertainty": "Uncertainty",
}
_USED_NAMES = {
    "site_atmosphere": "used_atmosphere",
    **{f"fluid_{key}": f"used_{key}" for key in ("sg", "density", "viscosity", "vapor_pressure")},
    **{f"flow_{key}": f"used_{key}_flow" for key in ("normal", "rated")},
}
OF_A_CURVE_FILE = ("curve_name", "curve_units")
_ALWAYS = {"units", "tag", "site_atmosphere", "fluid_sg", "fluid_viscosity", "fluid_vapor_pressure"}


def first_keys(book: CaseBook) -> tuple[str, ...]:
    """Those on the Start sheet."""
    keys = ("units", "tag", "service", *_LIQUID, "flow.normal", "flow.margin")
    return () if not book.live else keys if book.case.network else (*keys, *_OF_ONE_PATH)


def pump_fields(book: CaseBook) -> dict[str, Field]:
    """A sheet holds a curve's points, and so has no use for the keys of a curve file."""
    unused = {*OF_A_CURVE_FILE, *(() if book.case.network else ("from", "to"))}
    return {key: field for key, field in schema.PUMP.items() if key not in unused}


def typed_cell(book: CaseBook, name: str, field: Field) -> Entry:
    cell, case = book.typed(name, field), book.case
    settled = {"units": str(book.system), "tag": case.tag}
    if book.system is not case.units:  # the motor sizes stay those of the case's own units
        settled["driver_standard"] = case.driver.standard or case.units.motor_standard
    cell.value = None if name.endswith("curve_fit") else settled.get(name, cell.value)  # the points are the fitted ones
    return cell


def add_heading(page: Page, title: str) -> None:
    page.add(
        heading(title),
        heading(LIST_HEADING),
        Entry("Input", "column"),
        Entry("As used", "column"),
        Entry("Unit", "units"),
        heading("Note"),
    )


def add_input(book: CaseBook, page: Page, key: str, field: Field, label: str = "", lines: int = 0) -> None:
    name, kind, liquid = key.replace(".", "_"), field.number, book.case.fluid.liquid
    table, _, word = key.rpartition(".")
    looked_up = liquid and name.removeprefix("fluid_").replace("sg", "density") in book.case.fluid.looked_up
    note = Entry(f"Looked up: {liquid.source}" if liquid and looked_up else field.note, "hint")
    used = None
    if kind:
        source = f"pumps.#{table[4:]}.inputs.{word}" if table.startswith("pump") else f"inputs.{key}"
        digits = WHOLE if kind.whole else "" if kind.percent else FINE
        used_name = _USED_NAMES.get(name, f"used_{name}")
        used = book.result(source, kind, "" if book.live else used_name, digits)
        if book.live:
            book.solver_sheet.name(used_name, source)
            book.solver_sheet.watch(page.area((page.row, 4)), source)
    if book.live:
        note = remark(page, field.note, "hint" if lines else "remark", lines)
    page.add(
        label or field.label,
        Entry(key, "key"),
        typed_cell(book, name, field),
        used,
        book.unit(kind) if kind else None,
        note,
    )


def _group(
    book: CaseBook, page: Page, title: str, table: str, fields: Mapping[str, Field], elsewhere: Collection[str]
) -> None:
    def is_shown(name: str) -> bool:
        return (
            (book.live and name != "unread")
            or name in book.case.given
            or name in _ALWAYS
            or (name == "driver_standard" and book.system is not book.case.units)
        )

    keyed = {f"{table}.{word}".lstrip("."): field for word, field in fields.items()}
    if shown := {
        key: field for key, field in keyed.items() if is_shown(key.replace(".", "_")) and key not in elsewhere
    }:
        add_heading(page, title)
    for key, field in shown.items():
        add_input(book, page, key, field)


def inputs_page(book: CaseBook) -> Page:
    page = input_page(book, "Inputs", "Other inputs" if book.live else "Inputs", (30, 24, 22, 12, 10, 48), SWITCH_NOTE)
    top, of_one_path = page.row, ("suction", "discharge", "recirculation", "duty")
    for table, title in _TITLES.items():
        if not (book.case.network and table in of_one_path):
            _group(book, page, title, table, LISTED[table], first_keys(book))
    for number in () if book.live else range(1, len(book.case.pumps) + 1):
        _group(
            book, page, f"Pump {number}" if len(book.case.pumps) > 1 else "Pump", f"pump{number}", pump_fields(book), ()
        )
    register(book, page, "input_table", page.area((top, 2), (page.row - 1, 3)), 6)
    return page
