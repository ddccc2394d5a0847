"""Seeded cases for the property tests: one path whose pump, motor and casing are all near their limits."""

import math
import random
from pathlib import Path

from support import RHO, G

from xlpump.circuit.solving import solver_for
from xlpump.readers.cases.case_tables import build_case

RANK = {"fail": 0, "warn": 1, "not_checked": 2, "pass": 3}
SHARES = (0, 0.35, 0.7, 1, 1.25, 1.5)


def built(tables):
    return build_case(tables, Path("case.toml"))


def random_curve(pick, flow, head):
    rise, npshr = pick.uniform(0.1, 0.5), pick.uniform(2, 6)
    hump = pick.choice([0, 0, 0, 0.4 * rise])
    return {
        "flow": [flow * share for share in SHARES],
        "head": [head * (1 + rise - hump + 2 * hump * share - (rise + hump) * share**2) for share in SHARES],
        "efficiency": [75 * (1 - (1 - share) ** 2) for share in SHARES],
        "npshr": [npshr * (0.6 + 0.4 * share**2) for share in SHARES],
    }


def random_tables(seed, with_curve=None):
    pick = random.Random(seed)
    flow, sg, level = 10 ** pick.uniform(1.3, 2.6), pick.uniform(0.7, 1.2), pick.uniform(-3, 6)

    def pipe(velocity, length, **more):
        bore = 1000 * math.sqrt(flow / 3600 / velocity * 4 / math.pi)
        return {"inside_diameter": bore, "length": length, "k": pick.uniform(0, 5), **more}

    top = pick.uniform(10, 40)
    ridge = {"end_elevation": top + pick.uniform(-5, 25)} if pick.random() < 0.3 else {}
    equipment = [{"kind": "exchanger", "drop": pick.uniform(5, 100)}]
    equipment += [{"kind": "control_valve", "drop": pick.uniform(30, 120)}] * pick.randint(0, 1)
    tables = {
        "units": "SI",
        "fluid": {"sg": sg, "viscosity": pick.choice([0.5, 1, 1, 30, 120]), "vapor_pressure": pick.uniform(1, 50)},
        "flow": {"normal": flow, "margin": f"{pick.choice([0, 10])} %"},
        "suction": {"pressure": pick.uniform(100, 130), "elevation": level, "pipe": [pipe(pick.uniform(1, 2), 10)]},
        "discharge": {
            "pressure": pick.uniform(101, 250),
            "elevation": top,
            "pipe": [pipe(pick.uniform(1.5, 4), 60, **ridge), pipe(2, 40)],
            "equipment": equipment,
        },
    }
    head = float(solver_for(built(tables)).balance(flow / 3600).head) * pick.uniform(0.95, 1.5)
    count, parallel = pick.choice([1, 1, 2]), pick.random() < 0.7
    each_flow, each_head = (flow / count, head) if parallel else (flow, head / count)
    pump = {"count": count, "speed": 1450, "min_flow": each_flow * pick.uniform(0.2, 1.1)}
    pump["casing_design_pressure"] = 150 + head * sg * RHO * G / 1000 * pick.uniform(1, 2.2)
    if pick.random() < 0.8 if with_curve is None else with_curve:
        pump |= {"curve": random_curve(pick, each_flow * pick.uniform(0.8, 1.3), each_head)}
        pump |= {"variable_speed": pick.random() < 0.25}
    else:
        pump |= {"efficiency": 70, "npshr": pick.uniform(2, 8)}
    power = each_flow / 3600 * each_head * sg * RHO * G / 750 * pick.uniform(1, 2)
    return {**tables, "pump": pump, "arrangement": "parallel" if parallel else "series", "driver": {"power": power}}
