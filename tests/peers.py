"""xlpump beside independent programs: EPANET, fluids and CoolProp."""

import math
import random
import tempfile
from contextlib import contextmanager
from functools import cache
from itertools import count
from pathlib import Path

import numpy as np
from random_networks import random_network
from support import parabola

import xlpump
from xlpump import Case
from xlpump.circuit.solving import solver_for
from xlpump.readers.cases.case_tables import build_case
from xlpump.reports.epanet import epanet_input
from xlpump.units.liquid_names import read_liquid

CIRCUITS = NETWORKS = 240
ARRANGEMENTS = ("single", "series", "parallel", "reduced speed")


@contextmanager
def epanet(text):
    """The EPANET 2.2 engine in wntr, having solved an input file."""
    from wntr.epanet.toolkit import ENepanet

    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a.inp").write_text(text)
        engine = ENepanet()
        engine.ENopen(f"{folder}/a.inp", f"{folder}/a.rpt", "")
        engine.ENopenH()
        engine.ENinitH(0)
        engine.ENrunH()
        yield engine
        engine.ENcloseH()
        engine.ENclose()


def epanet_flow(text):
    """The flow into the delivery vessel."""
    from wntr.epanet.util import EN

    with epanet(text) as engine:
        return engine.ENgetnodevalue(engine.ENgetnodeindex("Delivery"), EN.DEMAND)


def epanet_line_flows(text, names):
    from wntr.epanet.util import EN

    with epanet(text) as engine:
        return np.array(
            [engine.ENgetlinkvalue(engine.ENgetlinkindex(name.replace(" ", "_")), EN.FLOW) for name in names]
        )


def comparable(case):
    """Whether EPANET can have the same answer: it takes only the falling side of a curve."""
    point = solver_for(case).operating
    falling = (
        (duty.flow >= curves.head.peak_flow for duty, curves in zip(point.duties, solver_for(case).curves, strict=True))
        if point
        else [False]
    )
    return all(falling)


@cache
def network_differences():
    """For each seeded network, the largest difference in any line over the largest flow."""
    found, seeds = {}, count()
    while len(found) < NETWORKS:
        case = build_case(random_network(seed := next(seeds)), Path("x"))
        if comparable(case):
            lines = solver_for(case).operating.lines
            ours = np.array([line.flow for line in lines]) * 3600
            theirs = epanet_line_flows(epanet_input(case), [line.name for line in lines])
            found[seed] = float(np.abs(ours - theirs).max() / np.abs(theirs).max())
    return found


def random_circuit(seed):
    """A turbulent circuit whose pumps roughly suit it, and the speed ratio to run them at."""
    pick, arrangement = random.Random(seed), ARRANGEMENTS[seed % 4]
    flow = 10 ** pick.uniform(1, 3)

    def pipe(velocity, longest):
        bore = 1000 * (flow / 3600 / velocity * 4 / np.pi) ** 0.5
        return {
            "inside_diameter": bore,
            "length": pick.uniform(2, longest),
            "roughness": pick.uniform(0.01, 0.25),
            "k": pick.uniform(0, 8),
        }

    equipment = [
        {"kind": "exchanger", "drop": pick.uniform(5, 80)},
        {"kind": "control_valve", "cv": flow * pick.uniform(1, 3)},
        {"kind": "other", "drop": 10, "fixed": True},
    ]
    tables = {
        "units": "SI",
        "fluid": {"sg": pick.uniform(0.7, 1.2), "viscosity": pick.uniform(0.3, 1.3)},
        "flow": {"normal": flow},
        "suction": {"pressure": pick.uniform(100, 200), "elevation": pick.uniform(-2, 5), "pipe": [pipe(1.2, 20)]},
        "discharge": {
            "pressure": pick.uniform(200, 300),
            "elevation": pick.uniform(5, 30),
            "pipe": [pipe(pick.uniform(1, 3), 900) for _ in range(2)],
            "equipment": equipment[: seed % 5],
        },
    }
    head = float(solver_for(build_case(tables, Path("x"))).balance(flow / 3600).head)
    speed = pick.uniform(0.7, 0.95) if arrangement == "reduced speed" else 1.0
    duties = {"series": [(1, 0.4), (1, 0.6)], "parallel": [(0.4, 1), (0.6, 1.05)]}.get(
        arrangement, [(1 / speed, 1 / speed**2)]
    )
    tables["pump"] = [
        {"curve": parabola(1.3 * head * h, 0.3 * head * h / (flow * q) ** 2, 1.8 * flow * q, points=6)}
        for q, h in duties
    ]
    if len(duties) > 1:
        tables["arrangement"] = arrangement
    return build_case(tables, Path("x")), speed


@cache
def epanet_differences():
    """The relative difference of the flow in each circuit, by arrangement."""
    found = {name: [] for name in ARRANGEMENTS}
    for seed in range(CIRCUITS):
        case, speed = random_circuit(seed)
        found[ARRANGEMENTS[seed % 4]].append(
            abs(Case(case).operating_point(speed).flow / epanet_flow(epanet_input(case, speed)) - 1)
        )
    return found


def colebrook_difference():
    import fluids

    reynolds, roughness = (
        each.ravel() for each in np.meshgrid(np.geomspace(4000, 1e9, 60), [0, *np.geomspace(1e-7, 0.0499, 30)])
    )
    wanted = [fluids.Colebrook(float(re), float(rough)) for re, rough in zip(reynolds, roughness, strict=True)]
    return float(np.abs(xlpump.friction_factor(reynolds, roughness) / wanted - 1).max())


@cache
def water_differences():
    from CoolProp.CoolProp import PropsSI

    celsius = np.linspace(0.02, 350, 71)
    ours = {
        "D": (xlpump.liquid_density, 1),
        "V": (xlpump.liquid_viscosity, 1e-3),
        "P": (xlpump.vapor_pressure, 1e3),
        "C": (xlpump.specific_heat, 1e3),
    }
    return {
        function.__name__: float(
            np.abs(
                function("water", celsius, "SI") * size / PropsSI(key, "T", celsius + 273.15, "Q", 0, "Water") - 1
            ).max()
        )
        for key, (function, size) in ours.items()
    }


# Each with CoolProp's name, and the °C between which it is pumped.
COMMON_LIQUIDS = {
    "methanol": ("Methanol", -20, 150),
    "ethanol": ("Ethanol", -30, 150),
    "benzene": ("Benzene", 10, 200),
    "toluene": ("Toluene", -20, 250),
    "p-xylene": ("p-Xylene", 20, 250),
    "cyclohexane": ("CycloHexane", 10, 160),
    "propane": ("Propane", -45, 60),
    "propylene": ("Propylene", -48, 50),
    "butane": ("n-Butane", -20, 100),
    "isobutane": ("IsoButane", -20, 100),
    "pentane": ("n-Pentane", -10, 130),
    "hexane": ("n-Hexane", -10, 150),
    "heptane": ("n-Heptane", -10, 180),
    "octane": ("n-Octane", -10, 200),
    "decane": ("n-Decane", 0, 250),
    "ammonia": ("Ammonia", -40, 80),
    "carbon dioxide": ("CarbonDioxide", -50, 10),
}
LIQUID_LIMITS = {"density": 0.01, "vapor_pressure": 0.06, "viscosity": 0.25}


@cache
def liquid_differences():
    from CoolProp.CoolProp import PropsSI

    def apart(name, what, key):
        theirs, *ends = COMMON_LIQUIDS[name]
        kelvin = np.linspace(*ends, 25) + 273.15
        return float(np.abs(read_liquid(name).at(what, kelvin) / PropsSI(key, "T", kelvin, "Q", 0, theirs) - 1).max())

    return {
        name: {what: apart(name, what, key) for what, key in zip(LIQUID_LIMITS, "DPV", strict=True)}
        for name in COMMON_LIQUIDS
    }


def rthym_line(level, outfall, sizes, area, flow, closing_time):
    """Rigid pipes of Hazen-Williams C 130 between reservoirs, with a valve before the last. Its Cv falls evenly."""
    import rthym_moc as moc

    solver, bore = moc.MOCSolver(), sizes[-2][1]
    names = ["start", *(f"joint{at}" for at in range(len(sizes) - 2)), "valve", "end"]

    def setting(share):  # its K is (100 / setting)² - 1
        return 100 / math.sqrt(1 + (math.pi / 4 * bore**2 / (area * share)) ** 2) if share > 0 else 0.0

    for name in names[1:-2]:
        solver.add_node(moc.node_si(name, "Junction", elevation_m=0, head_m=level))
    solver.add_node(moc.node_si("valve", "Valve", elevation_m=0, diameter_mm=1000 * bore, current_setting=setting(1)))
    for name, head in (("start", level), ("end", outfall)):
        solver.add_node(moc.node_si(name, "PressureBoundary", elevation_m=0, head_m=head))
    for (length, own), start, end in zip(sizes, names, names[1:], strict=False):
        solver.add_pipe(
            moc.pipe_si(f"to {end}", start, end, length_m=length, diameter_mm=1000 * own, roughness=130, flow_m3s=flow)
        )
    solver.set_valve_schedule("valve", [(closing_time * at / 200, setting(1 - at / 200)) for at in range(201)])
    return solver


def rthym_heads(*line, step, duration):
    """Before the valve, with steady friction alone."""
    found = rthym_line(*line).run(duration, step, usf_tau=step, k_bru=0.0)
    return np.array(found["node_head"]["valve"]) * 0.3048
