"""The Uncertainty sheet."""

from typing import Any

from xlpump.circuit.checks import TITLES
from xlpump.circuit.model.description import Description
from xlpump.circuit.studies.uncertainty import PERCENTILES, UncertaintyStudy
from xlpump.readers import schema
from xlpump.results.figures import Figure, in_system
from xlpump.sheets.layout import FINE, PERCENT, Entry, Page, column_heads, figure
from xlpump.sheets.title_block import titled_page
from xlpump.units import Display, Kind, System, kinds

_RESULTS = {
    "flow": ("Flow", kinds.FLOW),
    "head": ("Head", kinds.HEAD),
    "brake_power": ("Brake power", kinds.POWER),
    "npsha": ("NPSHA after allowance", kinds.HEAD),
    "npsh_margin": ("NPSHA less NPSHR", kinds.HEAD),
    "flow_at_stated_opening": ("Flow if the valve stays put", kinds.FLOW),
    "npsh_spare": ("NPSH beyond the margin", kinds.HEAD),
}
_INPUTS = {**schema.RANGES, "curve_tolerance": schema.UNCERTAINTY["curve_tolerance"]}
_CHANCES = {"fail": "Fails", "warn": "Warns", "not_checked": "Can't be made"}
_KEYS = ("min", "p5", "median", "p95", "max")


def _result(name: str) -> tuple[str, Kind]:
    return _RESULTS.get(name) or (name[0].upper() + name[1:], kinds.FLOW)


def _input(name: str) -> tuple[str, Kind]:
    vessel, _, key = name.removeprefix("node.").rpartition(".")
    field = schema.VESSEL_RANGES[key] if vessel else _INPUTS[name]
    return f"{field.label} of {vessel}" if vessel else field.label, field.number or kinds.NUMBER


def _with_unit(display: Display, label: str, kind: Kind) -> str:
    return f"{label}, {display.label(kind)}" if kind.us else label


def uncertainty_json(case: Description, study: UncertaintyStudy, system: System) -> dict[str, Any]:
    spreads = {
        name: {
            **{key: Figure(value, _result(name)[1]) for key, value in zip(_KEYS, spread.percentiles, strict=True)},
            "influence": spread.influence,
        }
        for name, spread in study.spreads.items()
    }
    return {
        "samples": case.uncertainty.samples,
        "seed": case.uncertainty.seed,
        "at": "operating_point" if study.at_operating_point else "rated",
        "no_operating_point": study.no_operating_point,
        "results": in_system(spreads, system),
        "checks": {name: {key: shares[key] for key in _CHANCES} for name, shares in study.chances.items()},
    }


def uncertainty_page(case: Description, study: UncertaintyStudy, display: Display) -> Page:
    page = titled_page("Uncertainty", "Uncertainty", case, (30, *[11.0] * 5, 26))
    where = "At the operating point" if study.at_operating_point else "At the rated flow"
    page.add(
        *column_heads(where, "Lowest", f"{PERCENTILES[1]} %", "Median", f"{PERCENTILES[3]} %", "Highest"),
        Entry("Matters most", "units"),
    )
    for name, spread in study.spreads.items():
        label, kind = _result(name)
        most = Entry(next((_input(each)[0] for each in spread.influence), "It doesn't vary"), "unit")
        page.add(
            _with_unit(display, label, kind),
            *(figure(display, value, kind) for value in spread.percentiles),
            most,
        )
    page.row += 1
    page.add(*column_heads("Chance that a check", *_CHANCES.values()))
    for name, shares in sorted(study.chances.items(), key=lambda item: list(item[1].values())[:-1], reverse=True):
        page.add(TITLES[name], *(Entry(shares[key], "number", digits=PERCENT) for key in _CHANCES))
    page.row += 1
    shown = [
        name
        for name in (
            "flow" if study.at_operating_point else "head",
            "brake_power",
            "npsh_margin" if "npsh_margin" in study.spreads else "npsha",
        )
        if name in study.spreads
    ]
    page.add(*column_heads("Range, and share of the spread in", "From", "To", *(_RESULTS[name][0] for name in shown)))
    for name, ends in case.uncertainty.ranges.items():
        label, kind = _input(name)
        influences = [Entry(study.spreads[result].influence.get(name), "number", digits="0%") for result in shown]
        named = _with_unit(display, label, kind)
        page.add(
            named,
            *(figure(display, end, kind, digits=FINE if name == "roughness" else "") for end in ends),
            *influences,
        )
    page.row += 1
    if study.no_operating_point:
        page.across(
            f"{study.no_operating_point:.1%} of the samples have no operating point. They count in the checks, but not"
            " in its spread.",
            "alert",
        )
    settings = case.uncertainty
    page.across(
        f"{settings.samples:,} samples, seed {settings.seed}. Each input is uniform over its range and independent of"
        " the others. The chances cover every condition and scenario; the spreads are the case's own, with NPSH"
        " where it is worst. An input's"
        " share is its squared rank correlation with the result, scaled to add up to 100 %.",
        "note",
    )
    return page
