"""Flow control, and the economic pipe size."""

from typing import Annotated

import numpy as np

from xlpump.errors import require
from xlpump.functions import types as t
from xlpump.functions.declare import solved, worksheet_function
from xlpump.functions.points import curve_of, paired
from xlpump.functions.signature import Points
from xlpump.hydraulics import Array, friction, heads, money, only_where, pipe_economics, piping
from xlpump.hydraulics import control as controls
from xlpump.hydraulics.constants import HOUR
from xlpump.hydraulics.fittings import Resistance
from xlpump.hydraulics.pump import PumpCurves
from xlpump.hydraulics.pump_set import PumpSet
from xlpump.units import kinds, read
from xlpump.units.names import choice


def _count(value: object) -> int:
    return int(read(value, kinds.COUNT.but(high=50), None))


def _diameter_ratio(value: object) -> float:
    return read(value, kinds.DIAMETER_RATIO, None)


@worksheet_function("Money")
def controlled_duty(
    control: Annotated[str, choice(("throttle", "bypass", "variable_speed", "staging")), "How the flow is held"],
    curve_flow: t.CurveFlow,
    curve_head: t.CurveHead,
    curve_efficiency: t.CurveEfficiency,
    flow: Annotated[t.PositiveFlow, "The flow wanted from all the pumps"],
    head: Annotated[t.Head, "The system's head at that flow"],
    sg: t.SpecificGravity,
    pumps: Annotated[int, _count, "Number of like pumps in parallel; by default 1"] = 1,
    diameter_ratio: Annotated[float, _diameter_ratio, "Impeller diameter over the curve's; by default 1"] = 1.0,
) -> tuple[t.Power, t.Plain, t.Plain, t.Plain]:
    """How pumps serve a duty, as a row: each one's shaft power, the number running, speed ratio, flow over best flow.

    Throttled pumps stay on their curve at the flow. With a bypass they run out to the system's head, or to the end of
    their curve. Variable speed moves the curve through the duty, from 30 to 100 % speed. Staging throttles the fewest
    pumps that can do it.

    The efficiency curve must show its peak.

    >>> controlled_duty("throttle", [0, 250, 500, 750], [700, 670, 600, 480], [0, 60, 80, 70],
    ...     500, 400, 0.85, units="SI").round(2).tolist()
    [867.44, 1.0, 1.0, 1.0]
    """
    efficiency = curve_of(curve_flow, curve_efficiency, gaps=True)
    efficiency.best_flow()
    curves = PumpCurves(curve_of(curve_flow, curve_head), efficiency).rebuilt(diameter_ratio=diameter_ratio)
    flows, system_heads, density = np.broadcast_arrays(flow, head, heads.density(sg))
    duties = (PumpSet((curves,), (pumps,), True), flows.reshape(-1), system_heads.reshape(-1), density.reshape(-1))
    running = controls.run_staged("throttle", *duties) if control == "staging" else controls.run(control, *duties)
    speed = solved(running.speed.reshape(flows.shape), "the pumps can't serve that duty on their curves in this way")
    shaft, count, share = (
        only_where(~np.isnan(speed), each.reshape(flows.shape))
        for each in (running.shaft_power, running.counts, running.share_of_best_flow)
    )
    return shaft, count, speed, share


@worksheet_function("Money", table=True)
def economic_pipe_size(
    flows: Annotated[Array, Points(kinds.FLOW), "The flow, or a column of flows"],
    hours: Annotated[Array, Points(kinds.HOURS), "The hours a year at each flow"],
    length: Annotated[float, kinds.LENGTH.positive, "Length of the pipe"],
    sg: Annotated[float, kinds.SG, "Specific gravity to water at 60 °F, or a density with its unit"],
    viscosity: Annotated[float, kinds.VISCOSITY, "Dynamic viscosity, or a kinematic one with its unit"],
    pipe_cost: Annotated[float, kinds.PIPE_COST, "Installed cost for each unit of length and of bore"],
    price: t.Price,
    efficiency: Annotated[t.Efficiency, "Efficiency of the pump and motor together"],
    years: t.Years,
    discount_rate: t.DiscountRate = 0.0,
    schedule: t.Schedule = "STD",
    roughness: Annotated[float, kinds.ROUGHNESS, "Absolute roughness of the wall"] = friction.STEEL_ROUGHNESS,
) -> tuple[t.Plain, t.Velocity, t.Money]:
    """The three cheapest sizes over a pipe's life: a table of size in inches, top velocity and life cycle cost.

    cost = pipe_cost D L + the present value of the energy lost to friction

    The cheapest comes first. It takes each size to get a pump that suits it. Source: Applied Fluid Mechanics, section
    13.16.1.

    >>> economic_pipe_size(1000, 8000, 1000, 1, 1, 10, 0.1, 0.7, 10).round(0).tolist()
    [[10.0, 4.0, 110811.0], [8.0, 6.0, 112907.0], [12.0, 3.0, 124325.0]]
    """
    flows, seconds = paired(flows, hours)
    require(0 < seconds.sum() <= 8784 * HOUR * (1 + 1e-9), "hours: they must add up to a year or less")
    line, worth = (
        pipe_economics.Line(length, roughness, Resistance(0.0), 0.0, pipe_cost),
        price * money.annuity(years, discount_rate) / efficiency,
    )
    rows = []
    for size, bore in piping.stocked_bores(schedule).items():
        velocity, pipe, energy = pipe_economics.costs(
            line, bore, flows, seconds / HOUR, worth, float(heads.density(sg)), viscosity
        )
        rows.append((size, velocity, pipe + energy))
    table = np.array(rows)
    best = table[np.argsort(table[:, 2])[:3]]
    return best[:, 0], best[:, 1], best[:, 2]
