"""The Curves sheet: the pump and system curves with the operating point, then efficiency, power and NPSH."""

from dataclasses import dataclass

import numpy as np

from xlpump.hydraulics import Floats, highest, power
from xlpump.reports.circuit_sheets.context import Context
from xlpump.reports.layout import DIGITS, Chart, Entry, Page, Series, unit_label
from xlpump.reports.title_block import titled_page
from xlpump.units import Kind, kinds
from xlpump.units.kinds import FLOW, HEAD

_STEPS = 20
_MAIN_ROWS, _SMALL_ROWS = 21, 14


@dataclass(frozen=True)
class _Column:
    label: str
    kind: Kind
    values: Floats


def _columns(c: Context) -> list[_Column]:
    case, pumps = c.case, c.case.solver.pump_set
    assert pumps is not None
    ratio = c.assessment.rated.speed_ratio
    low, high = pumps.flow_range(ratio)
    flows = np.linspace(low, max(low, high), _STEPS + 1)
    point = case.solver.at("", case.recirculation.delivered(flows), flows, ratio)
    # A single stated figure is not a curve.
    running = list(zip(pumps.pumps, (point.duties[index] for index, _ in case.running), strict=True))
    shaft = sum(
        curves.power_at(duty.flow, case.fluid.density, duty.speed_ratio) * count
        for (curves, duty), count in zip(running, pumps.counts, strict=True)
    )
    drawing = running[: None if case.parallel else 1]
    head = pumps.head_at(flows, ratio)
    return [
        _Column("Flow", FLOW, flows),
        _Column("Pump head" if case.pump_count == 1 else "Combined head", HEAD, head),
        _Column("System head", HEAD, flows * np.nan if case.solver.why_no_system_curve else point.balance.head),
        _Column("Efficiency", kinds.EFFICIENCY, power.hydraulic_power(flows, head, case.fluid.density) / shaft),
        _Column("Brake power", kinds.POWER, shaft),
        _Column(
            "NPSHA after allowance",
            HEAD,
            c.assessment.usable_npsha(point) + (np.nan if case.duty.at_nozzles or c.stated else 0) * flows,
        ),
        _Column("NPSHR", HEAD, highest(curves.npshr_at(duty.flow, duty.speed_ratio) for curves, duty in drawing)),
    ]


def curves_page(c: Context) -> Page:
    case = c.case
    page = titled_page("Curves", "Pump and system curves", case, (13.5,) * 9)
    page.one_page = True
    columns = _columns(c)
    known = [not np.isnan(column.values).all() for column in columns]
    small = [
        (title, numbers)
        for title, numbers in (("Efficiency", [3]), ("Power", [4]), ("NPSH", [5, 6]))
        if any(known[n] for n in numbers)
    ]
    main_place = page.chart_space(_MAIN_ROWS)
    page.row += _MAIN_ROWS
    edges = [round(len(page.widths) * index / max(len(small), 1)) for index in range(len(small) + 1)]
    places = [page.chart_space(_SMALL_ROWS, edges[index] + 1, edges[index + 1]) for index in range(len(small))]
    page.row += (_SMALL_ROWS if small else 0) + 1

    heads_row = page.row
    page.add(
        *(unit_label(c.system, each.kind, "column", each.label + (", {}" if each.kind.us else "")) for each in columns)
    )
    for index in range(_STEPS + 1):
        page.add(
            *(
                c.figure(np.asarray(each.values)[index], each.kind, digits="" if each.kind.percent else DIGITS)
                for each in columns
            )
        )
    curves = [
        Series(page.area((heads_row, n)), page.column(1, heads_row + 1), page.column(n, heads_row + 1))
        for n in range(1, len(columns) + 1)
    ]

    page.row += 1
    marks_row = page.row
    page.add(
        Entry("Duty", "heading", span=3),
        unit_label(c.system, FLOW, "column", "Flow, {}"),
        unit_label(c.system, HEAD, "column", "Head, {}"),
    )
    marks = []
    for name, point, colour in (("Operating point", c.assessment.operating, 2), ("Rated", c.assessment.rated, 3)):
        if point and not np.isnan(point.balance.head):
            flow, head = point.balance.flow, point.balance.head
            label = Entry(f"{name}: {c.system.show(flow, FLOW)}, {c.system.show(head, HEAD)}", span=3, solved=True)
            marks.append(page.point(4, colour))
            page.add(label, c.figure(flow, FLOW), c.figure(head, HEAD, digits=DIGITS))

    flow_title, head_title = page.area((marks_row, 4)), page.area((marks_row, 5))
    lines = [curves[n]._replace(colour=n - 1) for n in (1, 2) if known[n]]
    page.charts.append(Chart("Pump and system curves", flow_title, head_title, (*lines, *marks), main_place))
    for (title, numbers), place in zip(small, places, strict=True):
        series = tuple(curves[n]._replace(colour=numbers.index(n)) for n in numbers if known[n])
        y_title = head_title if title == "NPSH" else curves[numbers[0]].title
        page.charts.append(
            Chart(title, flow_title, y_title, series, place, y_digits="0%" if title == "Efficiency" else "General")
        )
    why = "" if c.assessment.operating else f"There is no operating point: {case.solver.why_no_operating_point}."
    valve = "The system curve has the control valve at its opening for normal flow." if case.has_control_valve else ""
    c.notes(
        page,
        why,
        valve,
        "Curves are for the pumped liquid and all running pumps together, and stop at the vendor's last point.",
    )
    return page
