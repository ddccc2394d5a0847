"""The check on how often a pump starts."""

import math

from xlpump.circuit.checks.findings import Facts, Findings, RestsOn, at_most, rule, unknown
from xlpump.circuit.checks.needs import FOR_THE_FLOW
from xlpump.circuit.solving import Solver
from xlpump.circuit.solving.transfer import transfer
from xlpump.units.kinds import NUMBER


@rule("Starts in an hour", RestsOn.THE_CURVES)
def starts(solver: Solver) -> Findings:
    limited = [
        (index, pump.driver.max_starts) for index, pump in solver.case.running if not math.isnan(pump.driver.max_starts)
    ]
    if not limited:
        return
    if (run := transfer(solver)) is None:
        yield Facts().not_checked(
            True, "No tank says how often the pump starts.", advice="Give the tank's size, on one path."
        )
        return
    for index, most in limited:
        facts = Facts(pump=index, volume=run.volume, enough=run.volume * run.starts_per_hour / most)
        yield facts.not_checked(
            unknown(run.starts_per_hour),
            "The pump's flow is not known at every level.",
            FOR_THE_FLOW,
            "See Dead head and Runout.",
        )
        yield from facts.compare(
            at_most(run.starts_per_hour, most, NUMBER),
            "With {volume:volume} between its levels the pump starts {value} times an hour, and may start {limit}.",
            "Allow {enough:volume}.",
        )
