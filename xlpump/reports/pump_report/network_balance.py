"""A pressure balance for each destination of a network, after table 1 of text A."""

from collections.abc import Iterator

from xlpump.reports.pump_report.balance_rows import ACROSS, Step, add_flow_titles, add_section, rows_of
from xlpump.reports.pump_report.report import Report, add_notes, alike, figures_in, pumps_title
from xlpump.results.balances import EQUIPMENT_ROWS, MOST_BALANCES
from xlpump.sheets.layout import Page
from xlpump.units.kinds import FLOW, VAPOR_PRESSURE, VESSEL_PRESSURE

_TITLES = {"normal": "Normal flow", "rated": "Rated flow", "operating_point": "Operating point"}


def _suction(number: int) -> Iterator[Step]:
    at = f"balances.#{number}.{{}}"
    yield Step("Origin pressure", f"{at}.origin_pressure", VESSEL_PRESSURE)
    yield Step("+ Static head", f"{at}.suction_static")
    yield Step("− Line and other loss", f"{at}.suction_loss")
    yield Step("Pump suction pressure", f"{at}.suction_pressure", VESSEL_PRESSURE, bold=True)


def _discharge(report: Report, number: int) -> Iterator[Step]:
    at, labels = f"balances.#{number}.{{}}", report.find(f"balances.#{number}.labels")
    yield Step("Flow in its last line", f"{at}.flow", FLOW)
    yield Step("Delivery pressure", f"{at}.delivery_pressure", VESSEL_PRESSURE)
    yield Step("+ Static head", f"{at}.discharge_static")
    yield Step("+ Line loss", f"{at}.line_loss")
    for label, of in EQUIPMENT_ROWS.items():
        yield Step(f"+ {label}", f"{at}.{of[-1]}_loss", unless_zero=True)
    yield Step(labels["total"], f"{at}.discharge_pressure", VESSEL_PRESSURE, bold=True)
    if report.find(f"balances.#{number}.pumps"):
        yield Step(labels["head"], f"{at}.head", bold=True)


def _npsh(number: int) -> Iterator[Step]:
    pump = f"{{}}.pumps.#{number}"
    yield Step("Pressure at the inlet", f"{pump}.inlet_pressure", VAPOR_PRESSURE)
    yield Step("− Vapor pressure", "{}.vapor_pressure", VAPOR_PRESSURE)
    yield Step("NPSH available", f"{pump}.npsha", bold=True)
    yield Step("− Allowance and acceleration head", f"{pump}.npsh_allowance", unless_zero=True)
    yield Step("NPSH required", f"{pump}.npshr")
    yield Step("NPSH required with its margin", f"{pump}.needed_npsha")
    yield Step("To spare", f"{pump}.npsh_spare", bold=True)


def network_balance_page(report: Report) -> Page | None:
    flows = [flow for flow in _TITLES if report.find(flow)]
    if not (flows and (balances := report.numbers("balances"))):
        return None
    widths = (34.0, *[min(12.0, 84 / ACROSS / len(flows))] * ACROSS * len(flows))
    page = report.page("Pressure balance", "Pressure balance", (*widths, *[12.0] * (7 - len(widths))))
    titles, last_suction = [_TITLES[flow] for flow in flows], None
    for number in balances:
        labels = report.find(f"balances.#{number}.labels")
        add_flow_titles(page, labels["title"], titles)
        page.across(labels["route"], "hint")
        if report.find(f"balances.#{number}.pumps"):
            if figures_in(suction := rows_of(report, flows, _suction(number))) != last_suction:
                add_section(report, page, "Suction", suction)
                title, last_suction = "Discharge", figures_in(suction)
            else:
                title = "Discharge, with the suction above"
        else:
            title = "By gravity"
        add_section(report, page, title, rows_of(report, flows, _discharge(report, number)))
        page.row += 1
    npsh = {index + 1: rows_of(report, flows, _npsh(index + 1)) for index, _ in report.case.running}
    for same in alike(npsh, lambda number: figures_in(npsh[number])):
        add_flow_titles(page, pumps_title(report, same), titles)
        add_section(report, page, "Net positive suction head", npsh[same[0]])
        page.row += 1
    add_notes(
        page,
        "Each balance follows the largest flows from its origin, and its heights are above its pump's centreline.",
        "At normal and rated flow the pumps give just the head needed; at the operating point, that of their curves.",
        "The rated flow is at the levels and pressures that take the most head.",
        f"Only the first {MOST_BALANCES} destinations are shown." if len(balances) == MOST_BALANCES else "",
    )
    return page
