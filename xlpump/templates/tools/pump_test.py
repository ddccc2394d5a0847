"""A pump's test on one page. One call gives all its figures, so they are those of the command and its report."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from xlpump.circuit.studies.pump_test.checks import RULES
from xlpump.circuit.studies.pump_test.limits import KEYS
from xlpump.readers import schema
from xlpump.readers.pump_tests.form import RANGE_NAMES, ROWS_OF_HEADINGS
from xlpump.reports.pump_test.report import CHARTS, LINES, NO_CLAIM
from xlpump.results.pump_test_views import STEPS
from xlpump.sheets.layout import DIGITS, PERCENT, Chart, Entry, Page, Rule, Series, heading, unit_label
from xlpump.templates.live.book import PICKED_FROM_A_LIST
from xlpump.templates.live.unit_lists import units_for
from xlpump.units import Kind, System, kinds
from xlpump.xlsx.address import Area

POINTS, CURVE_POINTS = 12, 8
_WIDTHS = (0, 29, 13, 9, 8, 2, 4, *(11,) * 5, 14, *(9.5,) * 4)
_RIGHT = 7  # the first column of the readings, the checks and the charts
_NO_ADD_IN = "The formulas need the xlpump add-in."
_GAUGES = ("barg", "kPag", "psig", "kgf/cm² g", "m", "ft", "bara", "kPa abs", "psia")
_READINGS = {
    "Speed": (("rpm",), (2984, 2980, 2975, 2971, 2968, 2966, 2963)),
    "Flow": (units_for(kinds.FLOW), (0, 60.6, 121, 171.2, 199.2, 226.2, 261.1)),
    "Suction": (("mmHg vac", "inHg vac", *_GAUGES), (40, 50, 80, 119, 148, 179, 226)),
    "Discharge": (_GAUGES, (6.11, 5.96, 5.56, 5.04, 4.66, 4.26, 3.65)),
    "Head": (("m", "ft"), ()),
    "Torque": (("N·m", "lbf·ft", "kW", "hp", "A"), (56.3, 76.3, 94.8, 109.2, 116.8, 123.8, 132.5)),
}
_POWERS = ("Torque", "Shaft power", "Motor input", "Current")
_RESULTS = {"flow": kinds.FLOW, "head": kinds.HEAD, "power": kinds.POWER, "efficiency": kinds.EFFICIENCY}
_DRAWN = {
    "head": ("vendor", "curve", "points", "cross", "limits"),
    "efficiency": ("vendor", "curve", "points", "guarantee"),
}


class Input(NamedTuple):
    key: str
    example: Any = None
    label: str = ""  # in place of the key's own
    name: str = ""


_INPUTS = {
    "Test": (
        Input("tag", "P-701"),
        Input("test.standard", "2B", "Standard; blank in the field"),
        Input("units", "SI", "Show results in"),
    ),
    "Guarantee, or duty in the field": (
        Input("flow.normal", 200, "Flow", "guaranteed_flow"),
        Input("duty.head", 50, "Head", "guaranteed_head"),
        Input("pump.speed", 2950),
        Input("pump.efficiency", 0.78, name="guaranteed_efficiency"),
        Input("test.guaranteed_shutoff_head", None, "Shutoff head, for API 610"),
    ),
    "Liquid": (
        Input("fluid.name", "water"),
        Input("fluid.temperature", 20),
        Input("fluid.sg", None, "or specific gravity"),
        Input("test.sg", None, "SG in the test, if another"),
    ),
    "Gauges": (
        Input("test.suction_bore", 125),
        Input("test.discharge_bore", 100),
        Input("test.suction_gauge_elevation", 0.1),
        Input("test.discharge_gauge_elevation", 0.6),
    ),
    "Motor, for its input or current": (
        Input("driver.efficiency", None, "Motor efficiency"),
        Input("driver.power_factor"),
        Input("driver.voltage"),
        Input("driver.phases", "3"),
    ),
    "Cost of wear": (Input("energy.price"), Input("energy.hours", 8000, "Running hours a year")),
    "Limits; blank for the standard's": tuple(Input(f"test.{key}") for key in KEYS),
}
_TABLES = {"": schema.TOP, **schema.TABLES, "pump": schema.PUMP, "test": schema.TEST, "energy": schema.ENERGY}


class _Results:
    """The hidden sheet of the one call. LibreOffice stores no array's results, so a column refers to each."""

    def __init__(self) -> None:
        self.page = Page("Results", (44, 24, 24), hidden=True)

    def area(self, *keys: str) -> Area:
        top = self.page.row
        for key in keys:
            cell, nothing = f"B{self.page.row}", "-1" if key.endswith(".x") else "0" if key.endswith(".y") else '""'
            self.page.add(key, Entry(None, "number"), Entry(None, "number", f"IFERROR({cell},{nothing})"))
        return self.page.area((top, 3), (self.page.row - 1, 3))

    def cell(self, key: str, style: str = "number", **more: Any) -> Entry:
        return Entry(None, style, str(self.area(key)), **more)

    def words(self, entry: Entry) -> Area:
        self.page.add(None, Entry(None, "number"), entry)
        return self.page.area((self.page.row - 1, 3))

    def finished(self) -> Page:
        count = self.page.row - 1
        call = f"pump_test_result(A1:A{count},{','.join(RANGE_NAMES)})"
        self.page.entries[1, 2] = Entry(None, "number", call, block=(count, 1))
        return self.page


def _unit(units: Sequence[str]) -> Entry:
    if len(units) < 2:
        return Entry(next(iter(units), None), "unit")
    return Entry(units[0], "words", digits=PICKED_FROM_A_LIST, rule=Rule(tuple(units)))


def _add_input(page: Page, results: _Results, each: Input) -> None:
    table, _, word = each.key.rpartition(".")
    field, name = _TABLES[table][word], each.name or each.key.replace(".", "_")
    kind, units = field.number, units_for(field.number) if field.number else ()
    is_share = word in KEYS or word == "efficiency"  # in a cell of percent format, 5 is taken as 5 %
    digits = PERCENT if is_share else "" if kind else "@"
    cell = Entry(each.example, "input", name=name, digits=digits, rule=Rule(field.choices, offers=field.offers[:12]))
    unit = _unit(sorted(units, key=lambda label: label != (kind and kind.si)))
    unit.name = f"{name}_unit" if len(units) > 1 else ""
    used = results.cell(f"limits.{word}", "label", digits=PERCENT, name=f"used_{word}") if word in KEYS else None
    page.add(Entry(each.key, "key"), each.label or field.label, cell, unit, used)


def _add_inputs(page: Page, results: _Results) -> None:
    top = page.row
    for title, inputs in _INPUTS.items():
        last = Entry("In use", "column") if inputs[0].key.endswith("tolerance") else heading("")
        page.add(None, Entry(title, "heading", span=3), last)
        for each in inputs:
            _add_input(page, results, each)
    page.ranges[RANGE_NAMES[1]] = page.area((top, 1), (page.row - 1, 4))


def _typed(value: Any = None, digits: str = "") -> Entry:
    return Entry(value, "input", digits=digits, rule=Rule())


def _result_unit(kind: Kind) -> Entry:
    return unit_label(System.SI, kind, "caption_right")


def _add_readings(page: Page, results: _Results) -> None:
    page.add(heading("Readings: the gauges, or else the head", 7), heading("At the pump's speed", 4), column=_RIGHT)
    top, names = page.row, [Entry(name, "label") for name in _READINGS]
    names[-1] = Entry(_POWERS[0], "words", name="power_reading", digits=PICKED_FROM_A_LIST, rule=Rule(_POWERS))
    page.add(None, *names, *(Entry(name.capitalize(), "label") for name in _RESULTS), column=_RIGHT)
    page.add(
        None, *(_unit(units) for units, _ in _READINGS.values()), *map(_result_unit, _RESULTS.values()), column=_RIGHT
    )
    for at in range(POINTS):
        typed = (_typed(example[at] if at < len(example) else None) for _, example in _READINGS.values())
        found = (
            results.cell(
                f"sheet.row_{at + 1 + ROWS_OF_HEADINGS}.{name}",
                digits=PERCENT if kind.percent else DIGITS,
                name=f"point{at + 1}_{name}",
            )
            for name, kind in _RESULTS.items()
        )
        page.add(Entry(at + 1, "caption"), *typed, *found, column=_RIGHT)
    page.ranges[RANGE_NAMES[0]] = page.area((top, _RIGHT + 1), (page.row - 1, _RIGHT + len(_READINGS)))


def _add_checks(page: Page, results: _Results) -> None:
    rest = len(_WIDTHS) - 3
    page.add(heading("Check"), heading("Status"), heading("What was found, and what to do", rest), column=2)
    for number in range(1, len(RULES) + 1):
        title, status, message = (f"sheet.checks.#{number}.{key}" for key in ("title", "verdict", "message"))
        found = results.cell(message, "row_hint", span=rest)
        page.add(results.cell(title, "text"), results.cell(status, "status"), found, column=2)


def _chart(results: _Results, name: str, place: Area) -> Chart:
    series = []
    for line in _DRAWN[name]:
        title, look, colour = LINES[line]
        count = {"points": POINTS, "cross": 5, "limits": 4, "guarantee": 1}.get(line, STEPS)
        x, y = (results.area(*(f"sheet.chart.{name}.{line}.#{at + 1}.{axis}" for at in range(count))) for axis in "xy")
        series.append(Series(results.words(Entry(title)), x, y, look, colour))
    label, kind = CHARTS[name]
    return Chart("", "Flow", label, tuple(series), place, y_digits="0%" if kind.percent else "General", live=True)


def _add_curves(page: Page, results: _Results, last_row: int) -> None:
    legend = (("Measured", 0, 2), ("Guarantee", 1, 2), ("Limits at the ends", 3, 2), ("Vendor's", 7, 1))
    page.add(
        heading("Curves, in the units of the results", 7), heading("Vendor's curve, for a field test", 4), column=_RIGHT
    )
    top, edge = page.row, _RIGHT + 7
    page.add(*(Entry(words, f"legend{colour}", span=span) for words, colour, span in legend), column=_RIGHT)
    page.charts.append(_chart(results, "head", page.area((page.row, _RIGHT), (last_row, edge - 1))))
    page.row = top
    page.add(*(Entry(name, "label") for name in ("Flow", "Head", "Efficiency")), column=edge + 1)
    page.add(_unit(units_for(kinds.FLOW)), _unit(("m", "ft")), None, column=edge + 1)
    for _ in range(CURVE_POINTS):
        page.add(_typed(), _typed(), _typed(digits=PERCENT), column=edge + 1)
    page.ranges[RANGE_NAMES[2]] = page.area((top, edge + 1), (page.row - 1, edge + 3))
    page.charts.append(_chart(results, "efficiency", page.area((page.row + 1, edge), (last_row, edge + 3))))


def pages() -> list[Page]:
    page, results, across = Page("Pump test", _WIDTHS, one_page=True, on_screen=True), _Results(), len(_WIDTHS) - 1
    verdict, tone = results.area("sheet.verdict"), results.area("sheet.tone")
    results.page.ranges["verdict_tone"] = tone
    hint = "Type in the shaded cells. The example is a made-up pump on its shop test."
    page.add(Entry("Pump test", "title"), Entry(hint, "remark"), column=2)
    page.add(
        Entry(None, "banner", f'IF({verdict}="","{_NO_ADD_IN}",{verdict})', "verdict", span=across, lines=1), column=2
    )
    banner = page.area((2, 2), (2, len(_WIDTHS)))
    page.toned += [(banner, f'verdict_tone="{each}"', each) for each in ("FAIL", "WARN", "PASS", "OPEN")]
    page.add(results.cell("sheet.wear", "banner", span=across, lines=1, name="wear"), column=2)
    page.heights |= {1: 22, 2: 28}
    results.page.ranges["wear_yearly_cost"] = results.area("wear.yearly_cost")
    top, page.cursor = page.row, (page.row + 1, 3)
    _add_inputs(page, results)
    last_row, page.row = page.row - 1, top
    _add_readings(page, results)
    page.row += 1
    _add_curves(page, results, last_row)
    page.heights |= dict.fromkeys(range(top, last_row), 15.0)
    page.row = last_row + 2
    _add_checks(page, results)
    page.add(results.cell("sheet.method", "note", span=across, lines=2), column=2)
    page.add(Entry(NO_CLAIM, "note", span=across), column=2)
    return [page, results.finished()]
