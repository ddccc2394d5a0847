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
    key: str
    kind: Kind
    note: str = ""
    digits: str = ""


def _tiles(report: Report) -> list[Tile]:
    case, find = report.case, report.find
    first = next((index for index, _ in case.running), 0)
    pump, likely = f"pumps.#{first + 1}", report.result.pumps[first].estimate
    whose = case.pump_label(first) if case.pump_count > 1 else ""
    in_all = ", all pumps" if case.pump_count > 1 else ""
    tiles = [
        Tile("Rated flow" if find("rated") else "Flow", "duty.flow", FLOW, in_all.lstrip(", ")),
        Tile("Head", "governing.head.value", HEAD, find("governing.head.words")),
        Tile("NPSH available", "governing.npsha.after_allowance", HEAD, find("governing.npsha.words")),
    ]
    if likely:
        note = ", ".join(filter(None, ["An estimate", whose]))
        return [
            *tiles,
            Tile("Likely efficiency", f"{pump}.estimate.efficiency", kinds.EFFICIENCY, note, "0%"),
            Tile("Likely power", f"{pump}.estimate.brake_power", POWER, note),
            Tile("Likely motor", f"{pump}.estimate.motor", POWER, note, "General"),
        ]
    load = report.results.number(f"{pump}.driver_load")
    sized_for = ", ".join(filter(None, [whose, f"for {report.display.show(load, POWER)} at most"]))
    return [
        *tiles,
        Tile("Efficiency", f"duty.{pump}.efficiency", kinds.EFFICIENCY, whose, "0%"),
        Tile("Brake power", "governing.brake_power.value", POWER, find("governing.brake_power.words") + in_all),
        Tile("Driver needed", f"{pump}.motor_needed", POWER, sized_for, "General"),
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
    figures = [replace(report.cell(tile.key, tile.kind, tile.digits), style="tile") for tile in tiles]
    units = [Entry(report.display.label(tile.kind), "tile_label") for tile in tiles]
    page.add(*(cell for pair in zip(figures, units, strict=True) for cell in pair))
    notes = ("Not known" if cell.value is None else tile.note for tile, cell in zip(tiles, figures, strict=True))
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
