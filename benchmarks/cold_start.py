"""On Windows: the time from a cold start to the first result, through xlwings' DLL, beside a bare xlwings server's."""

import tempfile
import time
from itertools import count, pairwise
from pathlib import Path

from xlpump.functions import FUNCTIONS
from xlpump.hosts.excel import addin, launch
from xlpump.hosts.excel.client import Client

ROUNDS, TARGET = 5, 1.5
DLL = next(path for path in addin.xlwings_dlls() if "64-" in path.name)
_STARTS = count()


def seconds(command: str, module: str, calls: list[tuple[str, tuple]]) -> list[float]:
    """Of each call. The first includes the server's start."""
    marks = [time.perf_counter()]
    client = Client(DLL, command + " " * next(_STARTS))  # a new command gets a new class id, which Wine needs
    for name, arguments in calls:
        client.call(module, name, arguments)
        marks.append(time.perf_counter())
    client.stop()
    time.sleep(1)  # for the server to end
    return [end - start for start, end in pairwise(marks)]


def main() -> None:
    examples = [(name, tuple(each.signature.example.arguments)) for name, each in FUNCTIONS.items()]
    examples.sort(key=lambda call: call[0] != "operating_point")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        Path(folder, "bare.py").write_text("import xlwings\n@xlwings.func\ndef double(x):\n    return 2 * x\n")
        serve = f"import sys, xlwings; sys.path.append({folder!r}); xlwings.serve('$(CLSID)')"
        rounds = [
            (
                seconds(launch.command(launch.interpreter()), launch.UDF_MODULE, examples),
                seconds(f'"{launch.interpreter()}" -c "{serve}"', "bare", [("double", (1.0,))]),
            )
            for _ in range(ROUNDS)
        ]
    ours, bare = (min(each[side][0] for each in rounds) for side in (0, 1))
    verdict = "met" if ours / bare <= TARGET else "MISSED"
    print(
        f"| a cold start to the first operating point | {ours:.3g} s | a bare xlwings server | {bare:.3g} s"
        f" | {ours / bare:.3g} times its time | at most {TARGET} | {verdict} |"
    )
    print(f"The slowest first call of any other function: {min(max(each[1:]) for each, _ in rounds):.2f} s")


if __name__ == "__main__":
    main()
