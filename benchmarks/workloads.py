"""Each piece of work, done by xlpump through its public interface and by a peer."""

import csv
import math
import subprocess
import sys
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import Any

import fluids
import numpy as np
import openpyxl

import xlpump
from xlpump.circuit.studies.surge.events import Start
from xlpump.circuit.studies.surge.study import surge_study
from xlpump.readers.cases.case_tables import build_case

EXAMPLES = Path(__file__).parent.parent / "examples"
PIPELINE = EXAMPLES / "gasoline-pipeline.toml"
XLPUMP = [sys.executable, "-m", "xlpump"]
Work = Callable[[], Any]
SWEEPS = (
    ("flows", "flow.normal", 10, 90),
    ("levels", "suction.elevation", -4, 12),
    ("pressures", "discharge.pressure", 100, 500),
    ("temperatures", "fluid.temperature", 5, 95),
)


def run(*command: object) -> None:
    subprocess.run(list(map(str, command)), check=True, capture_output=True)


def friction_inputs(count: int) -> tuple[np.ndarray, np.ndarray]:
    random = np.random.default_rng(1)
    return 10 ** random.uniform(3.7, 7, count), 10 ** random.uniform(-6, -2, count)


def friction_factors(count: int) -> Work:
    reynolds, roughness = friction_inputs(count)
    return lambda: xlpump.friction_factor(reynolds, roughness)


def friction_loop(count: int) -> Work:
    pairs = list(zip(*(each.tolist() for each in friction_inputs(count)), strict=True))
    return lambda: [fluids.friction_factor(reynolds, roughness) for reynolds, roughness in pairs]


def single_calls(function: Callable[[float, float], float], count: int) -> Work:
    return lambda: [function(1e5, 1e-4) for _ in range(count)]


def speeds(count: int) -> np.ndarray:
    return np.random.default_rng(2).uniform(0.5, 1.1, count)


def operating_points(count: int) -> Work:
    case, ratios = xlpump.load_case(PIPELINE), speeds(count)
    return lambda: case.operating_point(speed_ratio=ratios).flow


def closing_valve(reaches: int, steps: int) -> Start:
    """From a reservoir at 150 m, on a line in which a wave takes a hundredth of a second over each of 1,000 reaches."""
    valve = {"name": "valve", "kind": "other", "drop": f"{1 / 19.6133} m", "at_flow": 0.004 * 3600}
    pipe = {"length": 12_192, "inside_diameter": 500, "hazen_williams_c": 130}
    tables = {
        "units": "SI",
        "fluid": {"density": 1000, "viscosity": 1, "vapor_pressure": 0},
        "flow": {"normal": 600},
        "suction": {"pressure": "0 barg", "elevation": 0},
        "discharge": {"pressure": "0 barg", "elevation": 0, "pipe": pipe, "equipment": valve},
        "pump": {"curve": {"flow": [0, 5000, 10_000], "head": [150, 149.999, 149.998]}},
        "surge": {
            "valve": "valve",
            "closing_time": 30,
            "wave_speed": 1219.2,
            "reaches": reaches,
            "duration": steps / 100,
        },
    }
    return surge_study(build_case(tables, Path("line"))).closures[0].start


def solve_loop(case: xlpump.Case, key: str, values: np.ndarray) -> list[xlpump.Result]:
    return [xlpump.solve(case.changed({key: value})) for value in values]


def brentq_loop(count: int) -> Work:
    from scipy.interpolate import PchipInterpolator
    from scipy.optimize import brentq

    flows = [0, 400, 800, 1200, 1500]
    first, second = (
        PchipInterpolator(flows, heads) for heads in ([1195, 1163, 1088, 882, 675], [1592, 1550, 1450, 1176, 900])
    )
    bore, gpm = 10.25 * 0.0254, 231 * 0.0254**3 / 60

    def surplus(flow: float, speed: float) -> float:
        velocity = flow * gpm / (math.pi / 4 * bore**2)
        factor = fluids.friction_factor(velocity * bore / 0.8e-6, 0.002 / 10.25)
        loss = factor * 50 * 5280 / bore * velocity**2 / (2 * 9.80665)
        return speed**2 * (float(first(flow / speed)) + float(second(flow / speed))) - loss

    ratios = speeds(count).tolist()
    return lambda: [brentq(surplus, 1.0, 1500 * speed, args=(speed,)) for speed in ratios]


def epanet_loop(count: int, folder: Path) -> Work:
    from wntr.epanet.toolkit import ENepanet
    from wntr.epanet.util import EN

    run(*XLPUMP, "export", PIPELINE, "-o", folder / "pipeline.inp")
    engine = ENepanet()
    engine.ENopen(str(folder / "pipeline.inp"), str(folder / "pipeline.rpt"), "")
    engine.ENopenH()
    pumps, ratios = [engine.ENgetlinkindex(name) for name in ("Pump1", "Pump2")], speeds(count).tolist()

    def flow(speed: float) -> float:
        for pump in pumps:
            engine.ENsetlinkvalue(pump, EN.INITSETTING, speed)
        engine.ENinitH(0)
        engine.ENrunH()
        return engine.ENgetlinkvalue(pumps[0], EN.FLOW)

    return lambda: [flow(speed) for speed in ratios]


def workbook_of_calls(count: int, folder: Path) -> Path:
    book = openpyxl.Workbook()
    for row in range(1, count // 2 + 1):
        book.active.append([100 + row % 900, f"=pipe_head_loss(A{row},6,500,0.002,1,1)", f"=BHP(A{row},B{row},1,0.7)"])
    book.save(path := folder / f"calls-{count}.xlsx")
    return path


def calc(count: int, folder: Path) -> Work:
    path = workbook_of_calls(count, folder)
    return lambda: run(*XLPUMP, "calc", path, "-o", folder / "calculated.xlsx")


def formulas_library(count: int, folder: Path) -> Work:
    import formulas

    path = workbook_of_calls(count, folder)
    for name in ("pipe_head_loss", "BHP"):
        function = getattr(xlpump, name)
        formulas.get_functions()[name.upper()] = lambda *given, function=function: function(
            *(float(np.ravel(getattr(each, "value", each))[0]) for each in given)
        )

    def work() -> None:
        model = formulas.ExcelModel().loads(str(path)).finish()
        model.calculate()
        model.write(dirpath=str(folder / "formulas"))

    return work


def test_bench(rows: int, tests: int, folder: Path) -> tuple[Work, Work]:
    """Reading a table of works tests: into curves, and into nothing but numbers."""
    from xlpump.readers.curves import curve_file

    random, points = np.random.default_rng(5), rows // tests
    lines = ["PumpType,TestNo,Speed (rpm),Flow (m3/h),Head (m)," + ",".join(f"Channel {each}" for each in range(25))]
    for test, point in (divmod(number, points) for number in range(rows)):
        share = point / (points - 1)
        figures = 2950 - 32 * share, 120 * share, (50 + test % 37) * (1 - 0.4 * share**2), *random.uniform(0, 99, 25)
        lines.append(f"M{test % 4},T{test},{figures[0]:.0f}," + ",".join(f"{each:.2f}" for each in figures[1:]))
    (path := folder / "bench.csv").write_text("\n".join(lines))

    def ours() -> None:
        curve_file._parsed.cache_clear()
        assert sum(len(each.curves.head.flows) for each in curve_file.read_curves(path)) == rows

    def theirs() -> list[list[float]]:
        with path.open(newline="") as file:
            return [[float(cell) for cell in row[2:]] for row in islice(csv.reader(file), 1, None)]

    return ours, theirs


def pump_list(count: int, folder: Path) -> Path:
    random = np.random.default_rng(3)
    lines = [
        "Tag,Service,S.G.,Viscosity (cP),Vapor pressure (bara),Flow (m3/h),Suction pressure (barg),"
        "Discharge pressure (barg),NPSHR (m),Efficiency (%),Speed (rpm)"
    ]
    for number in range(count):
        values = random.uniform((0.6, 0.3, 0.02, 5, 0, 3, 1.5, 45), (1.2, 20, 0.9, 900, 2, 25, 9, 85))
        lines.append(f"P-{number},Transfer {number},{','.join(f'{value:.2f}' for value in values)},2950")
    (path := folder / f"list-{count}.csv").write_text("\n".join(lines))
    return path


def data_sheets(count: int, folder: Path) -> Work:
    path = pump_list(count, folder)
    return lambda: run(*XLPUMP, "report", path, "-o", folder / f"sheets-{count}")


def load_and_save(count: int, folder: Path) -> Work:
    return lambda: [
        openpyxl.load_workbook(path).save(folder / "copy.xlsx")
        for path in (folder / f"sheets-{count}").glob("P-*.xlsx")
    ]


def imports() -> None:
    run(sys.executable, "-c", "import numpy, scipy.interpolate, openpyxl")
