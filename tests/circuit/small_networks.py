"""The parts of small networks with closed forms. Each line loses a stated head at 100 m³/h."""

from math import sqrt
from pathlib import Path

from support import RHO, G, parabola

from xlpump.readers.cases.case_tables import build_case

KPA = RHO * G / 1000  # in a metre


def vessel(name, elevation):
    return {"name": name, "pressure": "0 barg", "elevation": elevation}


def line(name, start, end, loss, kind="line", **more):
    equipment = [{"kind": kind, "drop": f"{loss} m", "at_flow": 100}]
    return {"name": name, "from": start, "to": end, "equipment": equipment, **more}


def held(name, start, end, flow, loss):
    return {
        "name": name,
        "from": start,
        "to": end,
        "flow": flow,
        "equipment": [{"kind": "control_valve", "drop": f"{loss} m"}],
    }


def pump(name, start, end, shutoff=None, **more):
    curve = {"curve": parabola(shutoff, 0.001, sqrt(shutoff / 0.001) * 0.95)} if shutoff else {}
    return {"name": name, "from": start, "to": end, **curve, **more}


def network(nodes, lines, pumps=(), **more):
    nodes = [{"name": each} if isinstance(each, str) else each for each in nodes]
    fluid = {"sg": 1, "viscosity": "1 cP", "vapor_pressure": "2 kPa"}
    return build_case(
        {"units": "SI", "fluid": fluid, "node": nodes, "line": lines, "pump": list(pumps), **more}, Path("x")
    )
