"""Networks, solved by xlpump and by EPANET's toolkit. Reading a file is left out of both."""

import math
import tomllib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from workloads import EXAMPLES, Work

from xlpump.circuit.model.description import Description
from xlpump.circuit.solving.network.solver import NetworkSolver
from xlpump.circuit.studies.samples import with_samples
from xlpump.readers.cases.case_tables import build_case
from xlpump.reports.epanet import epanet_input

_RANGES = {"suction_elevation": [0.0, 2.0], "discharge_elevation": [9.0, 12.0], "roughness": [0.046, 0.5]}


def grid(lines: int) -> Description:
    """A square of loops with a demand at each node, fed by a pump at one corner and with a tower at the other."""
    side, random = math.ceil((1 + math.sqrt(1 + 2 * lines)) / 2), np.random.default_rng(4)
    places = [(row, column) for row in range(side) for column in range(side)]

    def line(start: str, end: str, bore: float) -> dict[str, Any]:
        pipe = {"inside_diameter": bore, "length": random.uniform(50, 200)}
        return {"name": f"{start}-{end}", "from": start, "to": end, "pipe": [pipe]}

    def streets() -> Iterator[dict[str, Any]]:
        for row, column in places:
            for other in ((row + 1, column), (row, column + 1)):
                if max(other) < side:
                    yield line(f"{row}.{column}", "{}.{}".format(*other), float(random.choice([150, 200, 300])))

    nodes = [{"name": f"{row}.{column}", "demand": random.uniform(0, 1600) / side**2} for row, column in places]
    vessels = [{"name": name, "pressure": "0 barg", "elevation": at} for name, at in (("well", 2), ("tower", 40))]
    curve = {"flow": [0, 500, 1000, 1500, 2000], "head": [90, 86, 75, 57, 30]}
    tables = {
        "units": "SI",
        "fluid": {"sg": 1, "viscosity": "1.1 cP", "vapor_pressure": "2 kPa"},
        "node": [*nodes, *vessels],
        "line": [*streets(), line(nodes[-1]["name"], "tower", 300)],
        "pump": {"from": "well", "to": "0.0", "curve": curve},
    }
    return build_case(tables, Path("grid.toml"))


def _line_flows(case: Description) -> np.ndarray:
    """In m³/h, by a solver that remembers no earlier answer."""
    return NetworkSolver(case).operating_state.line_flows * 3600


def solving(case: Description) -> Work:
    return lambda: _line_flows(case)[:, 0]


def _engine(case: Description, folder: Path) -> Any:
    from wntr.epanet.toolkit import ENepanet

    (folder / "network.inp").write_text(epanet_input(case))
    engine = ENepanet()
    engine.ENopen(str(folder / "network.inp"), str(folder / "network.rpt"), "")
    engine.ENopenH()
    return engine


def epanet_solving(case: Description, folder: Path) -> tuple[Work, Work]:
    """The solving from a cold start, and the reading of its flows."""
    from wntr.epanet.util import EN

    engine = _engine(case, folder)

    def solve() -> None:
        engine.ENinitH(10)
        engine.ENrunH()

    return solve, lambda: np.array([engine.ENgetlinkvalue(engine.ENgetlinkindex(name), EN.FLOW) for name in case.lines])


def _cooling_water(count: int) -> tuple[Description, dict[str, np.ndarray]]:
    path, random = EXAMPLES / "networks/cooling-water.toml", np.random.default_rng(5)
    tables = tomllib.loads(path.read_text(encoding="utf-8")) | {"uncertainty": _RANGES}
    case = replace(build_case(tables, path), scenarios=())
    return case, {name: random.uniform(*ends, count) for name, ends in case.uncertainty.ranges.items()}


def samples(count: int) -> Work:
    case, drawn = _cooling_water(count)
    return lambda: _line_flows(with_samples(case, drawn))


def epanet_samples(count: int, folder: Path) -> Work:
    from wntr.epanet.util import EN

    case, drawn = _cooling_water(count)
    engine = _engine(case, folder)
    lines = [engine.ENgetlinkindex(name.replace(" ", "_")) for name in case.lines]
    pipes = [link for link in range(1, engine.ENgetcount(EN.LINKCOUNT) + 1) if engine.ENgetlinktype(link) == EN.PIPE]
    vessels = [engine.ENgetnodeindex(name) for name in case.vessels]

    def flows(basin: float, tower: float, roughness: float) -> list[float]:
        for node, level in zip(vessels, (basin, tower), strict=True):
            engine.ENsetnodevalue(node, EN.ELEVATION, level)
        for pipe in pipes:
            engine.ENsetlinkvalue(pipe, EN.ROUGHNESS, roughness * 1000)
        engine.ENinitH(0)
        engine.ENrunH()
        return [engine.ENgetlinkvalue(line, EN.FLOW) for line in lines]

    inputs = list(zip(*(drawn[name].tolist() for name in _RANGES), strict=True))
    return lambda: np.array([flows(*each) for each in inputs]).T
