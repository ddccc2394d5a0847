"""Seeded inputs to type into a plain workbook, and what it then shows beside what the solver says.

`python tests/templates/plain_cases.py 0 200` runs those seeds, and prints the largest differences.
"""

import math
import random
import sys
import tempfile
from functools import cache
from pathlib import Path

from xlpump.circuit.assessment import Assessment
from xlpump.readers.cases.case_file import read_case
from xlpump.results.figures import in_system
from xlpump.results.lookup import CaseResults
from xlpump.results.result import Result
from xlpump.sheets.calculation import calculate
from xlpump.xlsx.address import Area, address
from xlpump.xlsx.book import Book, packed
from xlpump.xlsx.save import saved_parts

PLAIN = Path(__file__).parents[2] / "workbooks" / "pump-sizing-plain.xlsx"
LIVE_CHECKS = (
    *("npsh_margin", "suction_velocity", "discharge_velocity", "rated_duty"),
    *("runout", "minimum_flow", "motor_load", "casing_pressure"),
)
FIGURES = {
    **{f"{flow}_{key}": f"{flow}.{key}" for flow in ("normal", "rated") for key in ("head", "npsha", "brake_power")},
    **{f"balance_rated_{key}": f"rated.{key}" for key in ("head", "npsha")},
    "balance_rated_power": "rated.brake_power",
    **{f"operating_point_{key}": f"operating_point.{key}" for key in ("flow", "head")},
}
_SIZES = {"1": 27, "1-1/2": 41, "2": 53, "3": 78, "4": 102, "6": 154, "DN200": 203, "10": 254, "12": 303, "16": 381}
_COUNTED = (
    "Entrance from a vessel",
    "90° elbows",
    "Gate valves",
    "Globe valves",
    "Check valves, swing",
    "Exit into a vessel",
)
_CURVE = ("flow", "head", "efficiency", "power", "npshr")


class Stored:
    """A workbook's cells, by name."""

    def __init__(self, path):
        self.book = Book(Path(path).read_bytes())
        self.areas = {name.name: self.book.area_of(name) for name in self.book.names if name.sheet is None}

    def __getitem__(self, name):
        value = self.book.sheet(self.areas[name].sheet).value(self.areas[name].first)
        return None if value == "" else value

    def cell(self, name, down=0, row=None):
        area = self.areas[name]
        return f"'{area.sheet}'!{address((row or area.first[0] + down, area.first[1]))}"

    def row_of(self, sheet, label):
        return next(row for (row, _), cell in self.book.sheet(sheet).cells.items() if cell.value == label)

    def texts(self, sheet):
        return [cell.value for cell in self.book.sheet(sheet).cells.values() if isinstance(cell.value, str)]


def _liquid(rng, seed):
    if seed % 4 == 1:  # mostly laminar
        typed = {"fluid_name": "some oil", "fluid_density": rng.uniform(820, 960), "fluid_vapor_pressure": 0.02}
        return typed | {"fluid_viscosity": 10 ** rng.uniform(1.3, 2.8), "fluid_vapor_pressure_unit": "bara"}
    if seed % 12 == 2:
        typed = {"fluid_name": "bottoms", "fluid_density": rng.uniform(500, 800), "fluid_viscosity": 0.3}
        return typed | {"fluid_vapor_pressure": "boiling"}
    celsius = rng.uniform(1, 95)
    return {
        "fluid_temperature": celsius * 1.8 + 32 if seed % 2 else celsius,
        "fluid_temperature_unit": "°F" if seed % 2 else "°C",
    }


def _pipes(rng, sheet, flow, foot):
    typed, rows = {}, [sheet.row_of("Line calculation", label) for label in _COUNTED]
    typed["'Line calculation'!" + sheet.cell("suction_pipe1_length").partition("!")[2].replace("C", "B")] = (
        "m" if foot == 1 else "ft"
    )
    for side, speed, most in (("suction", 1.4, 20), ("discharge", 2.8, 200)):
        for number in range(1, rng.choice((1, 1, 2, 3)) + 1):
            pipe, wanted = f"{side}_pipe{number}", 1000 * math.sqrt(flow / 2827 / (speed * rng.uniform(0.6, 1.5)))
            typed[f"{pipe}_size"] = min(_SIZES, key=lambda size: abs(_SIZES[size] - wanted))
            typed[f"{pipe}_schedule"] = rng.choice(("40", "80", "10S", "STD"))
            typed[sheet.cell(f"{pipe}_length")] = rng.uniform(2, most) / foot / number
            typed |= {sheet.cell(f"{pipe}_size", row=row): rng.choice((None, 1, 2)) for row in rows}
            typed[sheet.cell(f"{pipe}_size", row=rows[3])] = rng.choice((None, None, None, 1))
            typed[sheet.cell(f"{pipe}_size", row=rows[-1] + 1)] = rng.choice((None, 1))
            typed |= rng.choice(({}, {}, {}, {f"{pipe}_k": 2.5}, {f"{pipe}_friction_factor": 0.021}))
            typed |= rng.choice(({}, {}, {}, {f"{pipe}_material": "cast iron"}, {f"{pipe}_equivalent_diameters": 80}))
    typed[f"'Line calculation'!A{rows[-1] + 1}"] = rng.choice(
        ("butterfly valve", "tee branch", "bend 90(3)", "elbow 45")
    )
    return typed


def _curve(rng, sheet, seed, flow, head, units):
    """Through about that flow and head. Every third one droops."""
    shares = [0, 0.3, 0.55, 0.8, 1, 1.2, rng.uniform(1.35, 1.7)]
    slope = rng.uniform(0.15, 0.45) if seed % 3 == 0 else rng.uniform(-0.15, 0)
    rise, best, npshr = rng.uniform(0.08, 0.3), rng.uniform(0.55, 0.85), rng.uniform(1.5, 5)
    points = [
        {
            "flow": flow * x / units["flow"],
            "head": max(head * (1 + rise + slope * x - (rise + slope) * x * x), 0.1 * head / max(x, 1)) / units["head"],
            "efficiency": 100 * best * x * (2 - x),
            "npshr": npshr * (0.6 + 0.4 * x**2.5) / units["head"],
        }
        for x in shares[rng.random() < 0.1 :]
    ]
    left_out = rng.choice([()] * 7 + [("npshr",), ("efficiency",), ("flow", "head", "efficiency", "npshr")])
    typed = {sheet.cell(f"pump1_curve_{key}", row): None for key in _CURVE for row in range(8)}
    for row, point in enumerate(points):
        typed |= {sheet.cell(f"pump1_curve_{key}", row): value for key, value in point.items() if key not in left_out}
    return typed | {
        f"pump1_{key}": {"npshr": f"{npshr:.3g} m", "efficiency": best}[key]
        for key in left_out
        if key in ("npshr", "efficiency")
    }


def inputs_for(seed, sheet):
    """Odd seeds are in US units. Every fifth has a suction lift."""
    rng = random.Random(seed)
    is_us = seed % 2 == 1 if seed % 4 != 1 else seed % 8 == 1
    flow_unit, length, pressure = ("gpm", "ft", "psig") if is_us else (rng.choice(("m³/h", "L/s")), "m", "barg")
    units = {"flow": {"gpm": 0.227125, "L/s": 3.6, "m³/h": 1}[flow_unit], "head": 0.3048 if is_us else 1}
    bar, flow = 14.5038 if is_us else 1, 10 ** rng.uniform(0.9, 2.7)
    z1, z2 = rng.uniform(-4, -0.5) if seed % 5 == 0 else rng.uniform(1, 9), rng.uniform(10, 45)
    p1 = rng.choice((0, 0, rng.uniform(0.2, 2)))
    p2, drop = p1 + rng.uniform(0, 3), rng.uniform(0.3, 1.2)
    typed = _liquid(rng, seed) | _pipes(rng, sheet, flow, units["head"])
    typed |= {"units": "US" if is_us else "SI", "display_set": "gpm, psi, ft, hp" if is_us else "L/s, kPa, m, kW"}
    typed |= {
        "flow_normal": flow / units["flow"],
        "flow_normal_unit": flow_unit,
        "flow_margin": rng.choice((None, 10, 15)),
    }
    given = {"suction_pressure": p1, "suction_elevation": z1, "discharge_pressure": p2, "discharge_elevation": z2}
    ranges = {"suction_min_elevation": z1 - 1, "suction_max_elevation": z1 + 3, "suction_max_pressure": p1 + 1.5}
    ranges |= {"discharge_max_pressure": p2 + 0.4, "discharge_min_pressure": p2 - 0.5, "suction_min_pressure": p1 - 0.1}
    for name, value in (given | {name: value for name, value in ranges.items() if rng.random() < 0.3}).items():
        is_pressure = name.endswith("pressure")
        typed |= {
            name: value * bar if is_pressure else value / units["head"],
            f"{name}_unit": pressure if is_pressure else length,
        }
    typed["discharge_equipment1_kind"] = rng.choice(("control valve", "exchanger"))
    typed |= {
        "discharge_equipment1_drop": f"{drop:.3f} bar",
        "discharge_equipment1_fixed": rng.choice((None, None, "yes")),
    }
    if rng.random() < 0.25:
        typed |= {"suction_equipment1_kind": "strainer", "suction_equipment1_cv": flow * rng.uniform(3, 8)}
    count, arrangement = rng.choice([(1, None)] * 5 + [(2, "parallel"), (3, "parallel"), (2, "series")])
    paths = count if arrangement == "parallel" else 1
    head = (z2 - z1 + 10.5 * (p2 - p1 + drop) + 14) * rng.choice(
        (rng.uniform(0.62, 1), rng.uniform(1, 1.6), rng.uniform(1, 1.6))
    )
    typed |= _curve(rng, sheet, seed, flow / paths * rng.uniform(0.85, 1.3), head * paths / count, units)
    typed |= {"pump1_curve_flow_unit": flow_unit, "pump1_curve_head_unit": length, "pump1_curve_npshr_unit": length}
    typed |= {
        "pump1_count": count,
        "arrangement": arrangement,
        "pump1_min_flow": f"{flow / paths * rng.uniform(0.2, 1.05):.4g} m³/h",
    }
    typed |= {"pump1_casing_design_pressure": f"{p1 + head / 10 * rng.uniform(1.1, 2.2):.3g} barg"}
    typed |= {"driver_power": f"{flow * head / 250 / count * rng.uniform(1, 2.4):.3g} kW"}
    if typed[sheet.cell("pump1_curve_head")] and rng.random() < 0.2:
        typed |= {"pump1_curve_speed": 2900, "pump1_speed": rng.uniform(2700, 3100)}
    return typed | rng.choice(
        (
            {},
            {},
            {"suction_npsh_allowance": "0.5 m"},
            {"flow_minimum": f"{flow * 0.45:.4g} m³/h"},
            {"site_altitude": "1500 m"},
        )
    )


def compared(path, figures=FIGURES):
    """Each figure's difference from the solver's, as a share of it; and the checks that differ."""
    sheet, case = Stored(path), read_case(Path(path))
    results, off = CaseResults(Result(Assessment(case))), {}
    for name, key in figures.items():
        ours, theirs = sheet[name], in_system(results.find(key), case.units)
        off[name] = float(ours != theirs) if None in (ours, theirs) else abs(ours - theirs) / max(abs(theirs), 0.1)
    checks = results.result.checks
    statuses = {name: checks[name].status if checks[name].applies else None for name in LIVE_CHECKS}
    return (
        off,
        {
            name: (sheet[f"check_{name}"], checks[name].message)
            for name in LIVE_CHECKS
            if sheet[f"check_{name}"] != statuses[name]
        },
        statuses,
    )


@cache
def template(path=PLAIN):
    return Stored(path)


def typed_in(inputs, path, source=PLAIN):
    """As a person would: each number is in the unit that stands beside it."""
    sheet, cells = template(source), {}
    for name, value in inputs.items():
        on, _, cell = name.rpartition("!")
        area = sheet.areas.get(name) or Area.parse(cell, on.strip("'"))
        cells[area.sheet, area.first] = float(value) if isinstance(value, int) else value
    outcome = calculate(sheet.book, cells)
    assert not outcome.kept, next(iter(outcome.kept.items()))
    Path(path).write_bytes(packed(saved_parts(sheet.book, outcome.changes), level=0))
    return path


if __name__ == "__main__":
    worst, seen = dict.fromkeys(FIGURES, 0.0), {}
    with tempfile.TemporaryDirectory() as scratch:
        for seed in range(*map(int, sys.argv[1:])):
            off, differing, statuses = compared(typed_in(inputs_for(seed, template()), Path(scratch, "typed.xlsx")))
            worst = {name: max(worst[name], off[name]) for name in worst}
            for found in statuses.items():
                seen[found] = seen.get(found, 0) + 1
            print(seed, {name: each for name, each in off.items() if each > 1e-3} or "", differing or "", flush=True)
    print("Largest differences:", {name: f"{each:.1e}" for name, each in worst.items()}, sorted(seen.items(), key=str))
