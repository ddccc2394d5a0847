"""Runs one of the menu's commands: a line of JSON out for each step, and a line in for its answer."""

import contextlib
import json
import sys

from xlpump.hosts import commands


def serve() -> None:
    steps = commands.run(*json.loads(sys.stdin.readline()))
    with contextlib.suppress(StopIteration):
        step = next(steps)
        while True:
            print(json.dumps(step), flush=True)
            step = steps.send(json.loads(sys.stdin.readline()))


if __name__ == "__main__":
    serve()
