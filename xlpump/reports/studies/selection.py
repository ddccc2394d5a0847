"""The comparison of pumps for a duty."""

from typing import Any

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.checks import TITLES
from xlpump.circuit.model.description import Description
from xlpump.circuit.studies.selection import Fit
from xlpump.hydraulics import NAN
from xlpump.hydraulics.constants import HOUR
from xlpump.hydraulics.pump_set import PumpSet
from xlpump.reports.as_read import as_read_pages
from xlpump.reports.chart_data import ChartData
from xlpump.results.figures import Figure, in_system
from xlpump.results.readings import readings_json
from xlpump.sheets.layout import WHOLE, Chart, Entry, Page, figure, heading, unit_head
from xlpump.sheets.title_block import titled_page
from xlpump.units import kinds
from xlpump.units.kinds import FLOW, HEAD, NUMBER

_CHARTED = 5
_STEPS = 20
_CHART_ROWS = 22
_LABELS = {
    "ratio": "Of the curve's size",
    "impeller_diameter": "Impeller",
    "speed": "Speed",
    "efficiency": "Efficiency at rated",
    "share_of_best_flow": "Of best flow",
    "npshr": "NPSHR",
    "brake_power": "Power at normal",
    "motor_needed": "Driver",
    "kwh": "kWh a year",
    "cost": "Cost a year",
}


def fit_figures(fit: Fit) -> dict[str, Figure]:
    rating = fit.assessment.ratings[fit.assessment.rated.lead] if fit.assessment else None
    duty = (
        fit.assessment.as_controlled(fit.assessment.rated).duties[fit.assessment.rated.lead] if fit.assessment else None
    )
    return {
        "ratio": Figure(fit.ratio, kinds.FRACTION),
        "impeller_diameter": Figure(rating.pump.impeller_diameter if rating else NAN, kinds.DIAMETER),
        "speed": Figure(rating.pump.speed if rating else NAN, kinds.SPEED),
        "efficiency": Figure(duty.efficiency if duty else NAN, kinds.EFFICIENCY),
        "share_of_best_flow": Figure(
            duty.flow / duty.speed_ratio / rating.best.flow if duty and rating else NAN, kinds.FRACTION
        ),
        "npshr": Figure(duty.npshr if duty else NAN, HEAD),
        "brake_power": Figure(fit.shaft_power, kinds.POWER),
        "motor_needed": Figure(rating.motor_needed if rating else NAN, kinds.POWER),
        "kwh": Figure(fit.kwh, NUMBER),
        "cost": Figure(fit.cost, NUMBER),
    }


def selection_json(case: Description, fits: list[Fit]) -> list[dict[str, Any]]:
    return [
        {
            "name": fit.name,
            "units": str(case.units),
            "rank": None if fit.ruled_out else rank,
            "ruled_out": fit.ruled_out or None,
            **in_system(fit_figures(fit), case.units),
            "warnings": [check.to_dict() for check in fit.warnings],
            "not_checked": list(fit.not_checked),
            "input": readings_json([*case.readings, fit.reading]),
        }
        for rank, fit in enumerate(fits, 1)
    ]


def selection_pages(case: Description, fits: list[Fit], method: str) -> list[Page]:
    display, governing = case.display, Assessment(case).governing["head"]
    page = titled_page("Selection", "Pump selection", case, (30, *[10.0] * len(_LABELS)))
    duty = f"{display.show(governing.point.balance.flow, FLOW)} at {display.show(governing.value, HEAD)}"
    page.across(
        f"Each pump is fitted by {method} to every duty; the highest head is {duty}. Those with the fewest checks"
        f" left open come first, by their energy at the normal flow for"
        f" {case.economics.hours / HOUR:,.0f} hours a year.",
        "note",
    )
    labels = {**_LABELS, "ratio": "Of the curve's speed" if method == "speed" else _LABELS["ratio"]}
    page.add(
        heading("Pump"),
        *(unit_head(display, labels[key], each.kind) for key, each in fit_figures(fits[0]).items()),
    )
    usable = [fit for fit in fits if not fit.ruled_out]
    for rank, fit in enumerate(usable, 1):
        page.add(
            f"{rank}. {fit.name}",
            *(
                figure(display, *each, digits=WHOLE if each.kind in (NUMBER, kinds.SPEED) else "")
                for each in fit_figures(fit).values()
            ),
        )
    if not usable:
        page.across("No pump meets the duty.", "alert")
    page.row += 1
    curves = _curves(case, [fit for fit in fits if fit.assessment][:_CHARTED], page)
    for title, rows in (
        (
            "Warnings",
            [
                (fit.name, " ".join(each for check in fit.warnings for each in check.messages))
                for fit in usable
                if fit.warnings
            ],
        ),
        (
            "Not checked",
            [(fit.name, ", ".join(map(TITLES.__getitem__, fit.not_checked))) for fit in usable if fit.not_checked],
        ),
        ("Ruled out", [(fit.name, fit.ruled_out) for fit in fits if fit.ruled_out]),
    ):
        if rows:
            page.add(heading(title, len(page.widths)))
        for name, text in rows:
            page.add(name, Entry(text, span=len(page.widths) - 1))
    page.across(
        "Energy allows for a typical motor's losses, and a drive's where the speed is changed. Confirm a trim with the"
        " vendor. The dots are the vendor's points as read, before any trim or change of speed.",
        "note",
    )
    records = [*case.readings, *(fit.reading._replace(file=fit.name) for fit in fits)]
    return [page, curves, *as_read_pages(records)]


def _as_a_set(assessment: Assessment) -> PumpSet | None:
    """A selection's pumps are all alike."""
    case, curves = assessment.case, assessment.solver.curves[assessment.rated.lead]
    return PumpSet((curves,), (case.pump_count,), case.parallel) if curves else None


def _curves(case: Description, fits: list[Fit], charted_on: Page) -> Page:
    lines = {
        fit.name + (" (ruled out)" if fit.ruled_out else ""): (flows, pumps.head_at(flows))
        for fit in fits
        if fit.assessment and (pumps := _as_a_set(fit.assessment))
        for low, high in [pumps.flow_range()]
        for flows in [np.linspace(low, high, _STEPS + 1)]
    }
    assessment = Assessment(case)
    rated, corner = assessment.rated.balance, assessment.envelope.rated.solver
    if not corner.why_no_system_curve:
        system_curve = corner.balance(np.linspace(0, 1.3 * case.rated_share * corner.process_flow, _STEPS + 1))
        lines["System"] = np.asarray(system_curve.flow), system_curve.head
    lines["Rated duty"] = np.array([rated.flow]), np.array([rated.head])
    looks = {name: ("line", index + (index > 1)) for index, name in enumerate(lines)}
    looks |= {"System": ("dashed", 7), "Rated duty": ("point", 2)}
    for index, fit in enumerate(fits):
        if fit.assessment and (points := fit.assessment.case.pumps[0].points):
            lines[name := f"{fit.name}, as read"], looks[name] = (
                (points.flows, points.values),
                ("dots", index + (index > 1)),
            )
    data = ChartData(case.display)
    series = tuple(data.series(name, flows, heads, FLOW, HEAD, *looks[name]) for name, (flows, heads) in lines.items())
    axes = data.axis("Flow", FLOW), data.axis("Head", HEAD)
    charted_on.charts.append(Chart("Pumps as fitted", *axes, series, charted_on.chart_space(_CHART_ROWS)))
    charted_on.row += _CHART_ROWS + 1
    return data.page
