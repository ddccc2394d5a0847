"""The energy study's workbook."""

from typing import Any

import numpy as np

from xlpump.circuit.model.reading import Reading, unread_remarks
from xlpump.circuit.studies.energy import EnergyStudy
from xlpump.reports.as_read import as_read_pages
from xlpump.results.figures import plain_number
from xlpump.results.readings import readings_json
from xlpump.sheets.layout import (
    DIGITS,
    WHOLE,
    Chart,
    Entry,
    Page,
    Series,
    column_heads,
    figure,
    unit_label,
)
from xlpump.sheets.table import Table
from xlpump.sheets.title_block import titled_page
from xlpump.units import kinds
from xlpump.units.pipe_names import size_name
from xlpump.xlsx.address import Area

_COLUMNS = {
    "kwh": "Energy, kWh a year",
    "cost": "Cost a year",
    "saving": "Saving a year",
    "investment": "Investment",
    "payback_years": "Payback, years",
    "life_cycle_cost": "Life cycle cost",
    "unserved_hours": "Hours not served",
    "hours_outside_region": "Hours outside preferred region",
}
_HAZARDS = ("hours_short_of_npsh", "hours_below_min_flow", "hours_motor_overloaded")
_NOT_KNOWN = ("hours_npsh_not_checked", "hours_unserved_in_range")
_BANDS = 20
_CHART_ROWS = 17


def _readings(study: EnergyStudy) -> list[Reading]:
    return [*study.case.readings, *filter(None, [study.profile.reading])]


def energy_json(study: EnergyStudy) -> dict[str, Any]:
    system = study.case.units
    sizes = [
        {
            "size": each.size,
            "velocity": system.from_si(each.velocity, kinds.VELOCITY),
            "life_cycle_cost": each.pipe_cost + each.energy_cost,
        }
        for each in study.pipe_sizes
    ]
    return {
        "tag": study.case.tag,
        "units": str(system),
        "hours": float(study.profile.hours.sum()),
        "trim_ratio": study.trim_ratio,
        "options": [
            {
                "name": each.name,
                **{key: plain_number(getattr(each, key)) for key in (*_COLUMNS, *_HAZARDS, *_NOT_KNOWN)},
                "scenario_problems": each.scenario_problems,
            }
            for each in study.options
        ],
        "pipe_sizes": sizes,
        "notes": list(study.notes),
        "warnings": [
            {"name": "unread_input", "status": "warn", "message": each} for each in unread_remarks(_readings(study))
        ],
        "input": readings_json(_readings(study)),
    }


def _number(value: float, digits: str = WHOLE, style: str = "number") -> Entry:
    return Entry(plain_number(value), style, digits=digits)


def energy_bars(options: Table, place: Area) -> Chart:
    """The chart of a table that has the columns "option" and "kwh"."""
    bars = Series(options.head("kwh"), options.column("option"), options.column("kwh"))
    title = "Energy in the hours served"
    return Chart(title, options.head("option"), bars.title, (bars,), place, bars=True, y_digits="#,##0")


def energy_pages(study: EnergyStudy) -> list[Page]:
    return [_energy_page(study), *as_read_pages(_readings(study))]


def _energy_page(study: EnergyStudy) -> Page:
    case = study.case
    page = titled_page("Energy", "Energy study", case, (25, *[12.5] * 8))
    page.add(*column_heads("Flow control", *_COLUMNS.values()))
    options = Table(page, ("option", *_COLUMNS))
    for option in study.options:
        figures = {key: _number(getattr(option, key), "0.0" if key == "payback_years" else WHOLE) for key in _COLUMNS}
        options.add({"option": option.label + (" (not all hours)" if option.unserved_hours else ""), **figures})
    if any(option.unserved_hours for option in study.options):
        page.across("Some hours are not served, and are not in the energy: see the notes.", "alert")
    if unread_remarks(_readings(study)):
        page.across("Something in the input is in doubt, and could change these figures: see the notes.", "alert")
    if harmful := [each.label for each in study.options if any(getattr(each, key) > 0 for key in _HAZARDS)]:
        page.across(f"Short of NPSH, below minimum flow or overloaded: {'; '.join(harmful)}. See the notes.", "alert")
    if failing := [each.label for each in study.options if each.scenario_problems]:
        page.across(f"Not fit for a scenario: {'; '.join(failing)}. See the notes.", "alert")
    page.row += 1
    page.charts.append(energy_bars(options, page.chart_space(_CHART_ROWS, 1, 4)))
    place = page.chart_space(_CHART_ROWS, 5)
    page.row += _CHART_ROWS + 1
    page.charts.append(_by_flow(study, page, place))
    if study.pipe_sizes:
        _pipe_sizes(study, page)
    page.row += 1
    terms = (
        f"Life cycle cost is the investment and {case.economics.years:g} years of energy, discounted at"
        f" {case.economics.discount_rate:.1%}."
    )
    for note in (
        f"{study.profile.hours.sum():,.0f} hours a year. {terms} Payback is simple, against throttling.",
        *study.notes,
    ):
        page.across(note, "note")
    return page


def _by_flow(study: EnergyStudy, page: Page, place: Area) -> Chart:
    """Write each duty, or for a long profile each band of flow with its mean, and return their chart."""
    profile, display = study.profile, study.case.display
    flows, band = np.unique(profile.flow, return_inverse=True)
    if len(flows) > _BANDS:
        band = np.ceil(profile.flow / flows.max() * _BANDS).astype(int)
    page.add(Entry("Duties", "heading", span=2), Entry("Electric power, kW", "heading", span=len(study.options)))
    page.add(
        unit_label(display, kinds.FLOW, "column", "Flow, {}"),
        *column_heads("", "Hours", *(each.label for each in study.options))[1:],
    )

    def mean(values: np.ndarray, members: np.ndarray) -> float:
        weights = (profile.hours + 1e-12) * (members & ~np.isnan(values))
        return float(np.nansum(values * weights) / weights.sum()) if weights.any() else np.nan

    names = [each.name for each in study.options]
    duties = Table(page, ("flow", "hours", *names))
    for members in (band == each for each in np.unique(band)):
        row = {
            each.name: figure(display, mean(each.electric_power, members), kinds.KILOWATTS) for each in study.options
        }
        row["flow"] = figure(display, mean(profile.flow, members), kinds.FLOW)
        row["hours"] = _number(profile.hours[members].sum())
        duties.add(row)
    stopped = 1 if flows[0] == 0 and len(flows) > 1 else 0  # a stopped pump is not on the curve
    look = "line" if len(duties.rows) - stopped > 1 else "point"
    lines = tuple(
        Series(duties.head(name), duties.column("flow", skip=stopped), duties.column(name, skip=stopped), look, colour)
        for colour, name in enumerate(names)
    )
    return Chart("Electric power", duties.head("flow"), duties.head(names[0], above=2), lines, place)


def _pipe_sizes(study: EnergyStudy, page: Page) -> None:
    display = study.case.display
    page.row += 1
    velocity = unit_label(display, kinds.VELOCITY, "column", "Top velocity, {}")
    page.add(
        Entry("Size of the longest pipe", "heading"),
        velocity,
        *column_heads("", "Pipe cost", "Friction cost", "Life cycle cost")[1:],
    )
    best = min(study.pipe_sizes, key=lambda each: each.pipe_cost + each.energy_cost)
    for each in study.pipe_sizes:
        style = "total" if each is best else "number"
        label = Entry(
            f"{size_name(each.size)} in STD" + (", the economic size" if each is best else ""),
            "sum" if each is best else "text",
        )
        costs = each.pipe_cost, each.energy_cost, each.pipe_cost + each.energy_cost
        page.add(
            label,
            _number(float(display.from_si(each.velocity, kinds.VELOCITY)), DIGITS, style),
            *(_number(cost, WHOLE, style) for cost in costs),
        )
    page.across("Each size is taken to get a pump that suits it, with this pump's best efficiency.", "note")
