"""The Data sheet: one page to send to a vendor, which follows the inputs."""

from collections.abc import Sequence

from xlpump.readers import schema
from xlpump.readers.schema import Field
from xlpump.sheets.layout import Entry, Page, heading
from xlpump.templates.live.book import LiveBook
from xlpump.templates.live.working import or_blank
from xlpump.units import kinds

_WIDTHS = (32, 10, 13, 13, 13, 15)
_POINTS = {"minimum": "Minimum", "normal": "Normal", "rated": "Rated", "operating_point": "Operating point"}
_GOVERNING = {
    "Highest head": ("head", "value", kinds.HEAD),
    "Lowest NPSHA, less allowance": ("npsha", "after_allowance", kinds.HEAD),
    "Highest brake power": ("brake_power", "value", kinds.POWER),
}
_AT_EACH_FLOW = {
    "Flow": ("flow", kinds.FLOW),
    "Suction pressure": ("suction_pressure", kinds.VESSEL_PRESSURE),
    "Discharge pressure": ("discharge_pressure", kinds.VESSEL_PRESSURE),
    "Head": ("head", kinds.HEAD),
    "NPSH available": ("npsha", kinds.HEAD),
    "NPSH required": ("npshr", kinds.HEAD),
    "Brake power": ("brake_power", kinds.POWER),
    "Control valve's Cv": ("valves.#1.cv", kinds.NUMBER),
}
_LIQUID = {
    "Temperature": ("fluid.temperature", kinds.TEMPERATURE),
    "Density": ("fluid.density", kinds.DENSITY),
    "Viscosity": ("fluid.viscosity", kinds.VISCOSITY),
    "Vapor pressure": ("fluid.vapor_pressure", kinds.VAPOR_PRESSURE),
}
_OF_THE_PUMP = {
    "Best-efficiency flow": ("pumps.#1.best_efficiency_flow", kinds.FLOW),
    "Shutoff head": ("pumps.#1.shutoff_head", kinds.HEAD),
    "Highest suction pressure": ("max_suction_pressure", kinds.VESSEL_PRESSURE),
    "Highest discharge pressure": ("pumps.#1.max_discharge_pressure", kinds.VESSEL_PRESSURE),
    "Highest power, anywhere it can run": ("pumps.#1.max_power", kinds.POWER),
    "Driver needed, with margin": ("pumps.#1.motor_needed", kinds.POWER),
}
_CONSTRUCTION = (
    *("type", "manufacturer", "model", "size", "count", "spares", "speed", "stages", "impeller_diameter", "min_flow"),
    *("casing_design_pressure", "design_temperature", "suction_nozzle", "discharge_nozzle", "seal", "materials"),
)
_DRIVER = ("type", "power", "speed", "voltage", "frequency", "enclosure")


def _heading(page: Page, title: str) -> None:
    page.add(heading(title, len(_WIDTHS)))
    page.heights[page.row - 1] = 21


def _as_typed(page: Page, inputs: Sequence[tuple[str, str, Field]]) -> None:
    """Two to a row: each one's name, its unit's name and its field."""
    cells = []
    for at, (name, unit, of) in enumerate(inputs):
        with_unit = f'&IF(ISNUMBER({name})," "&{unit},"")' if of.number and of.number.si else '&""'
        cells += [Entry(of.label, "unit" if at % 2 else "caption_large", span=2 if at % 2 else 1, lines=1)]
        cells += [Entry(None, "text", or_blank(name + with_unit), span=1 if at % 2 else 2)]
    for start in range(0, len(cells), 4):
        page.add(*cells[start : start + 4])


def data_sheet_page(book: LiveBook) -> Page:
    page = book.page("Data sheet", _WIDTHS, "Pump data sheet")
    page.landscape, page.one_page = False, True
    _as_typed(page, [(key, "", schema.TOP[key]) for key in ("job", "revision", "by", "checked", "date", "sheet")])
    _heading(page, "What governs")
    for label, (key, part, kind) in _GOVERNING.items():
        figure = book.result(f"governing.{key}.{part}", kind, "figure")
        page.add(Entry(label, "strong"), book.unit(kind), figure, book.fetched(f"governing.{key}.words", "aside", 3))
    page.add(Entry(None, "text", "verdict", span=len(_WIDTHS), lines=2))
    page.add(heading("Operating conditions", 2), *(Entry(title, "column", lines=1) for title in _POINTS.values()))
    page.heights[page.row - 1] = 21
    for label, (key, kind) in _AT_EACH_FLOW.items():
        page.add(label, book.unit(kind), *(book.result(f"{point}.{key}", kind) for point in _POINTS))
    _heading(page, "Liquid")
    page.add("Name", Entry(), Entry(None, "text", 'fluid_name&""', span=4))
    for title, figures in (("", _LIQUID), ("The first pump, over all conditions", _OF_THE_PUMP)):
        if title:
            _heading(page, title)
        for label, (key, kind) in figures.items():
            page.add(Entry(label, lines=1), book.unit(kind), book.result(key, kind))
    _heading(page, "Its construction")
    _as_typed(page, [(f"pump1_{key}", f"pump_{key}_unit", schema.PUMP[key]) for key in _CONSTRUCTION])
    _heading(page, "Driver")
    _as_typed(page, [(f"driver_{key}", f"driver_{key}_unit", schema.DRIVER[key]) for key in _DRIVER])
    page.add(Entry(None, "text", 'notes&""', span=len(_WIDTHS), lines=2))
    page.across("A blank is not known, or is for the vendor to complete. A report has every pump and scenario.", "note")
    return page
