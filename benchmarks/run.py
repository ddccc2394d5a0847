"""Times xlpump beside its peers and prints the tables of docs/speed.md. Name rows to run only those."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import fluids
import network_workloads as n
import numpy as np
import workloads as w
from calls import traffic_of

import xlpump

# A process's own peak, and its largest worker's for each core, in MB.
_PEAK = """
import atexit, os, resource, sys
def peak():
    workers = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * len(os.sched_getaffinity(0))
    own = next(int(line.split()[1]) for line in open("/proc/self/status") if line.startswith("VmHWM"))
    print((own + workers) // 1024)
atexit.register(peak)
"""


def timed(work: w.Work, repeats: int = 1) -> tuple[float, Any]:
    """The best time of several, and the result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def in_turn(rounds: int, *works: w.Work) -> list[float]:
    """The best time of each. They take turns, so that a busy spell on the machine doesn't fall on one alone."""
    return np.min([[timed(work)[0] for work in works] for _ in range(rounds)], axis=0).tolist()


def row(work: str, peer: str, ours: float, theirs: float, target: float, as_cost: bool = False) -> str:
    ratio = ours / theirs if as_cost else theirs / ours
    met = ratio <= target if as_cost else ratio >= target
    wording = (
        f"{ratio:.3g} times its time | at most {target:g}" if as_cost else f"{ratio:.3g} times as fast | {target:g}"
    )
    return f"| {work} | {ours:.3g} s | {peer} | {theirs:.3g} s | {wording} | {'met' if met else 'MISSED'} |"


def friction(folder: Path) -> Iterator[str]:
    array, loop = w.friction_factors(10**6), w.friction_loop(10**6)
    np.testing.assert_allclose(array(), loop(), rtol=1e-12)
    ours, theirs = in_turn(15, array, loop)
    yield row("1,000,000 friction factors", "a loop over `fluids`", ours, theirs, 40)


def points(folder: Path) -> Iterator[str]:
    ours, got = timed(w.operating_points(10**5), 9)
    for peer, work, tolerance, target in (
        ("`brentq` with `fluids`", w.brentq_loop(10**5), 1e-8, 100),
        ("EPANET's toolkit", w.epanet_loop(10**5, folder), 0.01, 10),
    ):
        theirs, wanted = timed(work, 2)
        np.testing.assert_allclose(got, wanted, rtol=tolerance)
        yield row("100,000 operating points", peer, ours, theirs, target)


def sweeps(folder: Path) -> Iterator[str]:
    case = xlpump.load_case(w.EXAMPLES / "data" / "tower-feed.toml")
    for name, key, low, high in w.SWEEPS:
        values = np.linspace(low, high, 1000)
        ours, table = timed(partial(xlpump.sweep, case, key, values), 3)
        theirs, results = timed(partial(w.solve_loop, case, key, values))
        np.testing.assert_allclose(table["rated.head"], [each.rated.head for each in results], rtol=1e-9)
        for check in results[0].checks:
            assert list(table[f"checks.{check}.status"]) == [each.checks[check].status for each in results], check
        yield row(f"a sweep of 1,000 {name}", "a loop over `solve`", ours, theirs, 20)


def surge(folder: Path) -> Iterator[str]:
    sys.path.insert(0, str(w.EXAMPLES.parent / "tests"))
    from peers import rthym_line

    start = w.closing_valve(reaches=1000, steps=10_000)
    sizes = [(12_192, 0.5), (12.192, 0.5)]
    peer = partial(rthym_line(150, 0, sizes, 0.004, start.flow, 30).run, 100.0, 0.01, usf_tau=0.01, k_bru=0.0)
    np.testing.assert_allclose(
        (start.run().history[:, 1].max() - 101_325) / 9806.65, 0.3048 * max(peer()["node_head"]["valve"]), rtol=0.01
    )
    yield row(
        "a valve's closing, on 1,000 reaches for 10,000 steps", "rthym-moc", *in_turn(9, start.run, peer), 6, True
    )


def networks(folder: Path) -> Iterator[str]:
    small, large = n.grid(2000), n.grid(20_000)
    solve, read = n.epanet_solving(small, folder)
    ours, theirs, tenfold = in_turn(15, n.solving(small), solve, n.solving(large))
    np.testing.assert_allclose(n.solving(small)(), read(), atol=0.01 * np.abs(read()).max())
    yield row("a looped grid of 2,000 lines", "EPANET's toolkit", ours, theirs, 5, as_cost=True)
    yield row("the same at 20,000 lines", "our own 2,000", tenfold, ours, 25, as_cost=True)
    array, loop = n.samples(4000), n.epanet_samples(4000, folder)
    np.testing.assert_allclose(array(), loop(), rtol=0.01)
    yield row("4,000 samples of a cooling water network", "EPANET's toolkit in a loop", *in_turn(9, array, loop), 1)


def call(folder: Path) -> Iterator[str]:
    ours, theirs = in_turn(5, *(w.single_calls(each.friction_factor, 50_000) for each in (xlpump, fluids)))
    yield row("50,000 calls with plain numbers", "`fluids.friction_factor`", ours, theirs, 40, as_cost=True)


def calc(folder: Path) -> Iterator[str]:
    ours, theirs = timed(w.calc(10_000, folder), 3)[0], timed(w.formulas_library(10_000, folder))[0]
    yield row("`xlpump calc` on 10,000 function cells", "`formulas`", ours, theirs, 20)


def sheets(folder: Path) -> Iterator[str]:
    ours, theirs = timed(w.data_sheets(500, folder), 2)[0], timed(w.load_and_save(500, folder))[0]
    yield row("500 pumps to data sheets", "openpyxl loading and saving each", ours, theirs, 2)


def bench(folder: Path) -> Iterator[str]:
    for tests in (2800, 200):
        ours, theirs = in_turn(7, *w.test_bench(14_000, tests, folder))
        work = f"a test bench's 14,000 rows and 30 columns, as {tests:,} curves"
        yield row(work, "`csv` and `float`", ours, theirs, 10, as_cost=True)


def start(folder: Path) -> Iterator[str]:
    theirs, report, usage = in_turn(
        9, w.imports, lambda: w.run(*w.XLPUMP, "report", w.PIPELINE, "-o", folder), lambda: w.run(*w.XLPUMP, "--help")
    )
    peer = "importing numpy, scipy.interpolate, openpyxl"
    yield row("one report with a chart, whole process", peer, report, theirs, 2, as_cost=True)
    yield row("`xlpump --help`", "the same", usage, theirs, 0.5, as_cost=True)


def growth(folder: Path) -> Iterator[str]:
    yield "\n| Ten times the size | Time grows | At most | |\n|---|---|---|---|"
    sizes: list[tuple[str, Callable[[int], w.Work], int, int]] = [
        ("friction factors", w.friction_factors, 10**6, 7),
        ("operating points", w.operating_points, 10**5, 7),
        ("function cells", lambda count: w.calc(count, folder), 10_000, 2),
        ("pumps", lambda count: w.data_sheets(count, folder), 500, 2),
    ]
    for name, work, size, repeats in sizes:
        large, small = in_turn(repeats, work(10 * size), work(size))
        ratio = large / small
        yield f"| {10 * size:,} {name} | {ratio:.1f} times | 12 | {'met' if ratio <= 12 else 'MISSED'} |"


def memory(folder: Path) -> Iterator[str]:
    yield "\n| Peak memory, workers included | MB | Under | |\n|---|---|---|---|"
    arguments = ["xlpump", "report", str(w.pump_list(5000, folder)), "-o", str(folder / "many")]
    for name, code in (
        ("5,000 pumps", f"sys.argv = {arguments!r}; from xlpump.cli import main; main()"),
        (
            "1,000,000 operating points",
            (
                f"import numpy, xlpump; xlpump.load_case({str(w.PIPELINE)!r}).operating_point(numpy.linspace(0.5, 1.1,"
                " 10**6))"
            ),
        ),
        (
            "a grid of 20,000 lines",
            f"sys.path[0] = {str(Path(__file__).parent)!r}; import network_workloads as n; n.solving(n.grid(20_000))()",
        ),
    ):
        peak = int(
            subprocess.run([sys.executable, "-c", _PEAK + code], check=True, capture_output=True).stdout.split()[-1]
        )
        yield f"| {name} | {peak} | 500 | {'met' if peak < 500 else 'MISSED'} |"


def edits(folder: Path) -> Iterator[str]:
    yield "\n| In an edit, at most | Calls to Python | Cells to it | Cells back | To reach | |\n" + "|---" * 6 + "|"
    earlier = w.EXAMPLES.parent / "tests" / "data" / "format-3" / "pump-sizing.xlsx"
    for path in (*sorted((w.EXAMPLES.parent / "workbooks").glob("*.xlsx")), earlier):
        if path.stem not in ("self-check", "pump-list") and not path.stem.endswith("-plain"):
            calls, *cells = traffic_of(path)
            verdict = "met" if calls <= 40 and max(cells) <= 1600 else "MISSED"
            name, goal = (
                (f"`{path.stem}` of format 3", "|")
                if path is earlier
                else (f"`{path.stem}`", f"40 and 1,600 | {verdict}")
            )
            yield f"| {name} | {calls} | {cells[0]:,} | {cells[1]:,} | {goal} |"


def main() -> None:
    parts = (friction, points, sweeps, surge, networks, call, calc, sheets, bench, start, growth, memory, edits)
    rows = {each.__name__: each for each in parts}
    print("| Work | xlpump | Peer | Its time | Ratio | To reach | |\n|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or rows:
            for line in rows[name](Path(folder)):
                print(line, flush=True)


if __name__ == "__main__":
    main()
