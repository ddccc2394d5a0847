"""Several pumps, or several liquids."""

from itertools import product
from typing import Annotated

import numpy as np

from xlpump.errors import InputError, NoSolutionError, require
from xlpump.functions import types as t
from xlpump.functions.declare import solved, worksheet_function
from xlpump.functions.points import curve_of, paired
from xlpump.functions.signature import Points
from xlpump.hydraulics import Array, Floats, friction, heads, pump_set
from xlpump.hydraulics.pump import PumpCurves
from xlpump.hydraulics.pump_set import PumpSet
from xlpump.units import kinds
from xlpump.units.names import choice

declare = worksheet_function("Several pumps")
declare_table = worksheet_function("Several pumps", table=True)

Arrangement = Annotated[str, choice(pump_set.ARRANGEMENTS), "How the pumps are piped"]
Flows = Annotated[Array, Points(kinds.FLOW, grid=True), "One column of flows for all the pumps, or a column each"]
Heads = Annotated[Array, Points(kinds.HEAD.not_negative, grid=True), "A column of heads for each pump"]


def _pump_set(arrangement: str, flows: Array, pump_heads: Array) -> PumpSet:
    if flows.shape[1] == 1 and len(flows) != len(pump_heads):  # more pumps than points
        pump_heads = pump_heads.T
    if flows.shape[1] not in (1, pump_heads.shape[1]):
        raise InputError("curve_flow takes one column, or as many as curve_head has")
    shared = flows.shape[1] == 1
    pumps = [
        PumpCurves(curve_of(flows[:, 0 if shared else index], column, gaps=shared))
        for index, column in enumerate(pump_heads.T)
        if not np.isnan(column).all()
    ]
    require(1 <= len(pumps) <= 20, "curve_head takes the curves of 1 to 20 pumps")
    return PumpSet(tuple(pumps), (1,) * len(pumps), arrangement == "parallel")


@declare_table
def combined_curve(arrangement: Arrangement, curve_flow: Flows, curve_head: Heads) -> tuple[t.Flow, t.Head]:
    """The curve of unlike pumps working together: a table of flow and head.

    In series the heads add at each flow; in parallel the flows add at each head.

    A pump in parallel that can't reach the common head delivers nothing. Source: Menon's Centrifugal Pump Analysis,
    examples 8 and 9.

    >>> combined_curve("series", [0, 400, 800], [[1195, 1592], [1163, 1550], [1088, 1450]]).round(0).tolist()
    [[0.0, 2787.0], [400.0, 2713.0], [800.0, 2538.0]]
    """
    flows, combined = _pump_set(arrangement, curve_flow, curve_head).points()
    if len(flows) < 2:
        raise NoSolutionError("the pumps' curves have no range in common")
    return flows, combined


@declare
def combined_head(
    arrangement: Arrangement, curve_flow: Flows, curve_head: Heads, flow: t.Flow, speed_ratio: t.SpeedRatio = 1.0
) -> t.Head:
    """The head of unlike pumps working together, at a total flow.

    In series the heads add at each flow; in parallel the flows add at each head.

    Source: Menon's Centrifugal Pump Analysis, example 9.

    >>> round(combined_head("parallel", [[0, 0], [100, 120], [200, 240]], [[400, 400], [388, 388], [363, 363]], 220), 0)
    388.0
    """
    head = _pump_set(arrangement, curve_flow, curve_head).head_at(flow, speed_ratio)
    return solved(head, "the pumps can't deliver that flow on their curves")


@declare_table
def combined_operating_point(
    arrangement: Arrangement,
    curve_flow: Flows,
    curve_head: Heads,
    static_head: t.StaticHead,
    friction_head: t.FrictionHead,
    at_flow: t.AtFlow,
    speed_ratio: t.SpeedRatio = 1.0,
) -> tuple[t.Flow, t.Head]:
    """Where unlike pumps run on a system: flow and head of the set, then a row for each pump.

    combined head (Q) = static_head + friction_head (Q / at_flow)²

    A pump in parallel that can't reach the common head shows no flow.

    >>> combined_operating_point("parallel", [0, 100, 150],
    ...     [[50, 38], [40, 28], [27.5, 15.5]], 35, 5, 100).round(1).tolist()
    [[100.0, 40.0], [100.0, 40.0], [0.0, 40.0]]
    """

    def system(flow: Floats) -> Floats:
        return heads.system_head(flow, static_head, friction_head, at_flow)

    pumps = _pump_set(arrangement, curve_flow, curve_head)
    flow = solved(pumps.operating_flow(system, speed_ratio), lambda: pumps.why_no_crossing(system, float(speed_ratio)))
    rows = np.array([(flow, system(flow)), *pumps.shares(flow, speed_ratio)], dtype=float)
    return rows[:, 0], rows[:, 1]


@declare
def combined_efficiency(
    shares: Annotated[
        Array,
        Points(kinds.LOSS_COEFFICIENT.but(noun="a head or flow")),
        "Each pump's head in series, or its flow in parallel",
    ],
    efficiencies: Annotated[Array, Points(kinds.FRACTION), "Each pump's efficiency there"],
) -> t.Fraction:
    """The efficiency of pumps working together.

    E = (S1 + S2 + ...) / (S1 / E1 + S2 / E2 + ...)

    Every pump must deliver: one that is dead-headed takes power that this leaves out. Source: Menon's Centrifugal Pump
    Analysis, equations 7.2 and 7.3.

    >>> round(combined_efficiency([1000, 1500], [80, 60]), 4)
    0.6667
    """
    shares, efficiencies = paired(shares, efficiencies)
    require(len(shares) and (shares * efficiencies > 0).all(), "each pump needs a share and an efficiency above zero")
    return pump_set.combined_efficiency(shares, efficiencies)


@declare_table
def batch_operating_points(
    curve_flow: t.CurveFlow,
    curve_head: t.CurveHead,
    diameter: t.Diameter,
    length: t.Length,
    roughness: t.Roughness,
    sg1: Annotated[t.SpecificGravity, "Specific gravity of product 1"],
    viscosity1: Annotated[Floats, kinds.KINEMATIC_VISCOSITY, "Kinematic viscosity of product 1"],
    sg2: Annotated[t.SpecificGravity, "Specific gravity of product 2"],
    viscosity2: Annotated[Floats, kinds.KINEMATIC_VISCOSITY, "Kinematic viscosity of product 2"],
    elevation_rise: t.ElevationRise = 0.0,
    pressure_rise: Annotated[t.Pressure, "Delivery pressure less suction pressure"] = 0.0,
) -> tuple[t.Flow, t.Pressure]:
    """The four operating points of a pipeline that batches two products: a table of flow and differential pressure.

    rho pump g H(Q) = pressure_rise + rho line g (elevation_rise + hf(Q))

    The rows are the products in the pump and in the line: 1 and 1, 1 and 2, 2 and 1, 2 and 2. The curve is not
    corrected for viscosity, so both products must be under 10 cSt. Source: Menon's Centrifugal Pump Analysis, figure
    22.

    >>> batch_operating_points([0, 1000, 2000], [1400, 1145.6, 500],
    ...     10.25, "50 mi", 0.002, 0.735, 0.8, 0.735, 0.8).round(0).tolist()
    [[1000.0, 365.0], [1000.0, 365.0], [1000.0, 365.0], [1000.0, 365.0]]
    """
    friction.check_roughness(roughness, diameter)
    require(
        np.maximum(viscosity1, viscosity2) <= 10.001e-6,
        "above 10 cSt the pump's curve needs correcting for each product",
    )
    products = [(heads.density(sg1), viscosity1), (heads.density(sg2), viscosity2)]
    in_pump, _, in_line, kinematic = np.array([(*a, *b) for a, b in product(products, repeat=2)]).T

    def system(flow: Floats) -> Floats:
        loss = friction.pipe_loss(flow, diameter, length, roughness, in_line, kinematic * in_line, 0.0)
        return heads.head(pressure_rise + heads.pressure(elevation_rise + loss, in_line), in_pump)

    flow = PumpSet((PumpCurves(curve_of(curve_flow, curve_head)),), (1,)).operating_flow(system)
    return flow, heads.pressure(system(flow), in_pump)
