"""The Inputs sheet: each input as it was typed, beside the number that the calculation uses."""

from collections.abc import Collection, Mapping

from xlpump.readers import schema
from xlpump.readers.cases.case_ranges import LIST_HEADING, LISTED
from xlpump.readers.schema import Field
from xlpump.reports.circuit_sheets.context import Context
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
_ALWAYS = {"units", "tag", "site_atmosphere", "fluid_sg", "fluid_viscosity", "fluid_vapor_pressure"}


def first_keys(c: Context) -> tuple[str, ...]:
    """Those on the Start sheet."""
    keys = ("units", "tag", "service", *_LIQUID, "flow.normal", "flow.margin")
    return () if not c.live else keys if c.case.network else (*keys, *_OF_ONE_PATH)


def pump_fields(c: Context) -> dict[str, Field]:
    """A sheet holds a curve's points, and so has no use for the keys of a curve file."""
    unused = {"curve_name", "curve_units", *(() if c.case.network else ("from", "to"))}
    return {key: field for key, field in schema.PUMP.items() if key not in unused}


def typed_cell(c: Context, name: str, field: Field) -> Entry:
    cell, case = c.typed(name, field), c.case
    settled = {"units": str(c.system), "tag": case.tag}
    if c.system is not case.units:  # the motor sizes stay those of the case's own units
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


def add_input(c: Context, page: Page, key: str, field: Field, label: str = "", lines: int = 0) -> None:
    name, kind, liquid = key.replace(".", "_"), field.number, c.case.fluid.liquid
    table, _, word = key.rpartition(".")
    looked_up = liquid and name.removeprefix("fluid_").replace("sg", "density") in c.case.fluid.looked_up
    note = Entry(f"Looked up: {liquid.source}" if liquid and looked_up else field.note, "hint")
    used = None
    if kind:
        source = f"pumps.#{table[4:]}.inputs.{word}" if table.startswith("pump") else f"inputs.{key}"
        digits = WHOLE if kind.whole else "" if kind.percent else FINE
        used_name = _USED_NAMES.get(name, f"used_{name}")
        used = c.result(source, kind, "" if c.live else used_name, digits)
        if c.live:
            c.solver_sheet.name(used_name, source)
            c.solver_sheet.watch(page.area((page.row, 4)), source)
    if c.live:
        note = remark(page, field.note, "hint" if lines else "remark", lines)
    page.add(
        label or field.label, Entry(key, "key"), typed_cell(c, name, field), used, c.unit(kind) if kind else None, note
    )


def _group(
    c: Context, page: Page, title: str, table: str, fields: Mapping[str, Field], elsewhere: Collection[str]
) -> None:
    def is_shown(name: str) -> bool:
        return (
            (c.live and name != "unread")
            or name in c.case.given
            or name in _ALWAYS
            or (name == "driver_standard" and c.system is not c.case.units)
        )

    keyed = {f"{table}.{word}".lstrip("."): field for word, field in fields.items()}
    if shown := {
        key: field for key, field in keyed.items() if is_shown(key.replace(".", "_")) and key not in elsewhere
    }:
        add_heading(page, title)
    for key, field in shown.items():
        add_input(c, page, key, field)


def inputs_page(c: Context) -> Page:
    page = input_page(c, "Inputs", "Other inputs" if c.live else "Inputs", (30, 24, 22, 12, 10, 48), SWITCH_NOTE)
    top, of_one_path = page.row, ("suction", "discharge", "recirculation", "duty")
    for table, title in _TITLES.items():
        if not (c.case.network and table in of_one_path):
            _group(c, page, title, table, LISTED[table], first_keys(c))
    for number in () if c.live else range(1, len(c.case.pumps) + 1):
        _group(c, page, f"Pump {number}" if len(c.case.pumps) > 1 else "Pump", f"pump{number}", pump_fields(c), ())
    register(c, page, "input_table", page.area((top, 2), (page.row - 1, 3)), 6)
    return page
