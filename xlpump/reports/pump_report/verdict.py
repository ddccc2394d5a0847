"""The top of a report: the pump to buy, the verdict, and what is still needed."""

from dataclasses import replace
from typing import NamedTuple

from xlpump.reports.pump_report.report import Report
from xlpump.results.checks import Checks
from xlpump.sheets.layout import Entry, Page, heading
from xlpump.units import Kind, kinds
from xlpump.units.kinds import FLOW, HEAD, POWER

_TONES = {"Fails": "FAIL", "Warns": "WARN", "All ": "PASS", "No ": "OPEN"}  # by how the verdict starts


class Tile(NamedTuple):
    label: str
    figure: Entry
    unit: Entry
    note: str


def _tiles(report: Report) -> list[Tile]:
    case, find = report.case, report.find
    first = next((index for index, _ in case.running), 0)
    pump, likely = f"pumps.#{first + 1}", report.result.pumps[first].estimate
    whose = case.pump_label(first) if case.pump_count > 1 else ""
    in_all = "all pumps" if case.pump_count > 1 else ""

    def tile(label: str, key: str, kind: Kind, *notes: str) -> Tile:
        cell = report.cell(key, kind, "0%" if kind.percent else "")
        return Tile(label, cell, report.unit(kind), ", ".join(filter(None, notes)))

    def motor(label: str, key: str, *notes: str) -> Tile:
        size, unit = report.motor(report.results.number(f"{pump}.{key}"), first + 1)
        return Tile(label, size, unit, ", ".join(filter(None, notes)))

    tiles = [
        tile("Rated flow" if find("rated") else "Flow", "duty.flow", FLOW, in_all),
        tile("Head", "governing.head.value", HEAD, find("governing.head.words")),
        tile("NPSH available", "governing.npsha.after_allowance", HEAD, find("governing.npsha.words")),
    ]
    if likely:
        return [
            *tiles,
            tile("Likely efficiency", f"{pump}.estimate.efficiency", kinds.EFFICIENCY, "An estimate", whose),
            tile("Likely power", f"{pump}.estimate.brake_power", POWER, "An estimate", whose),
            motor("Likely motor", "estimate.motor", "An estimate", whose),
        ]
    load = report.display.show(report.results.number(f"{pump}.driver_load"), POWER)
    at_duty = "at rated flow" if find("rated") else "at the operating point"
    no_scenario = "in no scenario" if case.scenarios else ""
    return [
        *tiles,
        tile("Efficiency", f"duty.{pump}.efficiency", kinds.EFFICIENCY, whose, at_duty, no_scenario),
        tile("Brake power", "governing.brake_power.value", POWER, find("governing.brake_power.words"), in_all),
        motor("Driver needed", "motor_needed", whose, f"for {load} at most"),
    ]


def _verdict(checks: Checks) -> str:
    failed, warned, unmade, passed = map(checks.with_status, ("fail", "warn", "not_checked", "pass"))
    if not (failed or warned or unmade):
        return f"All {len(passed)} checks pass."
    sentences = [
        f"{word}: {', '.join(each.title for each in found)}."
        for word, found in (("Fails", failed), ("Warns", warned))
        if found
    ]
    counts = f"{len(passed)} pass" + (f", and {len(unmade)} can't be made yet." if unmade else ".")
    return " ".join([*(sentences or ["No check fails."]), counts])


def add_tiles(report: Report, page: Page) -> None:
    tiles = _tiles(report)
    page.add(heading("The pump to buy", len(page.widths)))
    page.add(*(Entry(tile.label, "tile_label", span=2) for tile in tiles))
    page.add(
        *(
            cell
            for tile in tiles
            for cell in (replace(tile.figure, style="tile"), replace(tile.unit, style="tile_label"))
        )
    )
    notes = ("Not known" if tile.figure.value is None else tile.note for tile in tiles)
    page.add(*(Entry(note[:1].upper() + note[1:], "tile_note", span=2) for note in notes))
    page.row += 1


def add_verdict(report: Report, page: Page) -> None:
    banner, result = page.area((page.row, 1), (page.row, len(page.widths))), report.result
    page.toned += [(banner, f'LEFT($A${page.row},{len(start)})="{start}"', tone) for start, tone in _TONES.items()]
    page.across(_verdict(result.checks), "banner")
    for words, needs in (("from the vendor", result.ask_vendor), ("from you", result.still_needed)):
        if needs:
            page.across(f"Still needed {words}: {', '.join(needs)}.", "text")
    for note in result.notes:
        page.across(note, "text")
    page.row += 1
