"""The energy study's workbook."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from xlpump.circuit.model.reading import Reading, doubts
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
            }
            for each in study.options
        ],
        "pipe_sizes": sizes,
        "notes": list(study.notes),
        "warnings": [{"name": "unread_input", "status": "warn", "message": each} for each in doubts(_readings(study))],
        "input": readings_json(_readings(study)),
    }


def _number(value: float, digits: str = WHOLE, style: str = "number") -> Entry:
    return Entry(plain_number(value), style, digits=digits)


def energy_bars(page: Page, top: int) -> Callable[[Area], Chart]:
    """The chart of the table of options just written under row `top`, once it is given a place."""
    bars = Series(page.area((top, 2)), page.column(1, top + 1), page.column(2, top + 1))
    return partial(
        Chart, "Energy in the hours served", page.area((top, 1)), bars.title, (bars,), bars=True, y_digits="#,##0"
    )


def energy_pages(study: EnergyStudy) -> list[Page]:
    return [_energy_page(study), *as_read_pages(_readings(study))]


def _energy_page(study: EnergyStudy) -> Page:
    case = study.case
    page = titled_page("Energy", "Energy study", case, (25, *[12.5] * 8))
    top = page.row
    page.add(*column_heads("Flow control", *_COLUMNS.values()))
    for option in study.options:
        page.add(
            option.label + (" (not all hours)" if option.unserved_hours else ""),
            *(_number(getattr(option, key), "0.0" if key == "payback_years" else WHOLE) for key in _COLUMNS),
        )
    bars = energy_bars(page, top)
    if any(option.unserved_hours for option in study.options):
        page.across("Some hours are not served, and are not in the energy: see the notes.", "alert")
    if doubts(_readings(study)):
        page.across("Something in the input is in doubt, and could change these figures: see the notes.", "alert")
    if harmful := [each.label for each in study.options if any(getattr(each, key) > 0 for key in _HAZARDS)]:
        page.across(f"Short of NPSH, below minimum flow or overloaded: {'; '.join(harmful)}. See the notes.", "alert")
    page.row += 1
    page.charts.append(bars(page.chart_space(_CHART_ROWS, 1, 4)))
    place = page.chart_space(_CHART_ROWS, 5)
    page.row += _CHART_ROWS + 1
    lines = _by_flow(study, page)
    page.charts.append(
        Chart(
            "Electric power",
            page.area((lines[0].title.first[0], 1)),
            page.area((lines[0].title.first[0] - 1, 3)),
            lines,
            place,
        )
    )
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


def _by_flow(study: EnergyStudy, page: Page) -> tuple[Series, ...]:
    """Each duty, or for a long profile each band of flow with its mean."""
    profile, system = study.profile, study.case.units
    flows, band = np.unique(profile.flow, return_inverse=True)
    if len(flows) > _BANDS:
        band = np.ceil(profile.flow / flows.max() * _BANDS).astype(int)
    page.add(Entry("Duties", "heading", span=2), Entry("Electric power, kW", "heading", span=len(study.options)))
    top = page.row
    page.add(
        unit_label(system, kinds.FLOW, "column", "Flow, {}"),
        *column_heads("", "Hours", *(each.label for each in study.options))[1:],
    )

    def mean(values: np.ndarray, members: np.ndarray) -> float:
        weights = (profile.hours + 1e-12) * (members & ~np.isnan(values))
        return float(np.nansum(values * weights) / weights.sum()) if weights.any() else np.nan

    for members in (band == each for each in np.unique(band)):
        powers = [figure(system, mean(each.electric_power, members), kinds.KILOWATTS) for each in study.options]
        page.add(
            figure(system, mean(profile.flow, members), kinds.FLOW), _number(profile.hours[members].sum()), *powers
        )
    first = top + 1 + int(flows[0] == 0 and len(flows) > 1)  # a stopped pump is not on the curve
    look = "line" if page.row - first > 1 else "point"
    return tuple(
        Series(page.area((top, 3 + n)), page.column(1, first), page.column(3 + n, first), look, n)
        for n in range(len(study.options))
    )


def _pipe_sizes(study: EnergyStudy, page: Page) -> None:
    system = study.case.units
    page.row += 1
    velocity = unit_label(system, kinds.VELOCITY, "column", "Top velocity, {}")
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
            _number(float(system.from_si(each.velocity, kinds.VELOCITY)), DIGITS, style),
            *(_number(cost, WHOLE, style) for cost in costs),
        )
    page.across("Each size is taken to get a pump that suits it, with this pump's best efficiency.", "note")
