"""A pump list's summary: a row for each pump."""

from collections.abc import Sequence
from typing import Any

from xlpump.circuit.checks import TITLES
from xlpump.readers.lists.pump_list import Refused
from xlpump.sheets.layout import DIGITS, Entry, Page, column_heads, heading, unit_label
from xlpump.units import System, kinds

_FIGURES = {
    "flow": ("Rated flow", kinds.FLOW),
    "head": ("Head", kinds.HEAD),
    "differential_pressure": ("Differential", kinds.PRESSURE),
    "npsha_after_allowance": ("NPSHA", kinds.HEAD),
    "npshr": ("NPSHR", kinds.HEAD),
    "brake_power": ("Brake power", kinds.POWER),
    "motor_needed": ("Driver", kinds.POWER),
}


def for_summary(result: dict[str, Any] | Refused) -> dict[str, Any] | Refused:
    """Just what the summary reads, since a long list's whole results take much memory."""
    if isinstance(result, Refused):
        return result
    kept = {key: result[key] for key in ("tag", "service", "units", "fluid", "rated", "pumps")}
    checks = (check for check in result["checks"] if check["status"] in ("fail", "warn"))
    return {**kept, "checks": [{key: check[key] for key in ("name", "status")} for check in checks]}


def summary_page(title: str, results: Sequence[dict[str, Any] | Refused], notes: Sequence[str]) -> Page:
    """`results` are the objects of --json, and the rows that were refused."""
    system = next((System(each["units"]) for each in results if isinstance(each, dict)), System.SI)
    page = Page("Summary", (14, 28, 16, *[11.0] * len(_FIGURES), 9, 30, 30), landscape=True, frozen_rows=2)
    page.across(f"Summary of {title}", "title")
    figures = [unit_label(system, kind, "column", label + ", {}") for label, kind in _FIGURES.values()]
    page.add(
        *map(heading, ("Tag", "Service", "Liquid")),
        *figures,
        *column_heads("Result"),
        heading("Failed checks"),
        heading("Warnings"),
    )
    for result in results:
        if isinstance(result, Refused):
            page.add(
                result.tag[:100],
                Entry(f"Not written. {result.reason}", span=2 + len(_FIGURES)),
                Entry("FAIL", "status"),
                "input refused",
                None,
            )
            continue
        values = {**result["pumps"][0], **result["pumps"][0]["rated"], **result["rated"]}
        own = System(result["units"])
        numbers = [
            None if values[key] is None else system.from_si(own.to_si(values[key], kind), kind)
            for key, (_, kind) in _FIGURES.items()
        ]
        failed, warned = (
            ", ".join(TITLES[check["name"]] for check in result["checks"] if check["status"] == status)
            for status in ("fail", "warn")
        )
        verdict = Entry("FAIL" if failed else "WARN" if warned else "PASS", "status")
        texts = result["tag"], result["service"], result["fluid"]["name"]
        page.add(
            *texts,
            *(Entry(number, "number", digits=DIGITS) for number in numbers),
            verdict,
            failed or None,
            warned or None,
        )
    page.row += 1
    for note in (
        "PASS means that no check failed or warned. Each pump's Checks sheet shows which could not be made.",
        *notes[:50],
    ):
        page.across(note[:2000], "note")
    return page
