"""One pump's curves."""

from typing import Annotated

import numpy as np

from xlpump.errors import require
from xlpump.functions import types as t
from xlpump.functions.declare import solved, worksheet_function
from xlpump.functions.points import curve_of, on_curve, paired
from xlpump.functions.signature import Points
from xlpump.hydraulics import Array, Floats, heads, only_where, similarity
from xlpump.hydraulics.curves import QUANTITIES, polynomial_fit
from xlpump.hydraulics.pump import PumpCurves, ratio_for_duty
from xlpump.hydraulics.pump_set import PumpSet
from xlpump.units import System, kinds
from xlpump.units.names import choice

declare = worksheet_function("Curves")
declare_table = worksheet_function("Curves", table=True)

Quantity = Annotated[str, choice(QUANTITIES), "What the values are"]
CurveValues = Annotated[Array, Points(None), "The value at each of those flows"]
DutyFlow = Annotated[t.PositiveFlow, "The duty's flow"]
DutyHead = Annotated[t.PositiveHead, "The duty's head"]
_OFF_CURVE = "at no speed or diameter does the duty fall between the curve's first and last points"


@declare
def curve_value(
    quantity: Quantity,
    curve_flow: t.CurveFlow,
    curve_values: CurveValues,
    flow: t.Flow,
    speed_ratio: t.SpeedRatio = 1.0,
    *,
    units: System,
) -> t.OfQuantity:
    """Head, efficiency (as a fraction), power or NPSHR at a flow, on a vendor's curve.

    A shape-preserving cubic (PCHIP) through the points, moved by the affinity laws.

    It does not extrapolate. Source: Menon's Centrifugal Pump Analysis, example 8.

    >>> round(curve_value("head", [0, 400, 800, 1200, 1500], [1592, 1550, 1450, 1176, 900], 800), 0)
    1450.0
    """
    curve = curve_of(curve_flow, curve_values, gaps=quantity != "head")
    return on_curve(curve, flow / speed_ratio, units) * similarity.affinity(quantity, speed_ratio)


@declare
def flow_at_head(
    curve_flow: t.CurveFlow, curve_head: t.CurveHead, head: t.PumpHead, speed_ratio: t.SpeedRatio = 1.0
) -> t.Flow:
    """The flow at which a pump gives a head; on a drooping curve, the higher of the two.

    Source: Menon's Centrifugal Pump Analysis, example 9.

    >>> round(flow_at_head([0, 100, 200, 300, 375], [400, 388, 363, 294, 225], 294), 0)
    300.0
    """
    flow = PumpCurves(curve_of(curve_flow, curve_head)).flow_at(head, speed_ratio)
    return solved(flow, "the head is above the curve's highest point or below its last")


@declare
def operating_point(
    curve_flow: t.CurveFlow,
    curve_head: t.CurveHead,
    static_head: t.StaticHead,
    friction_head: t.FrictionHead,
    at_flow: t.AtFlow,
    speed_ratio: t.SpeedRatio = 1.0,
) -> tuple[t.Flow, t.Head]:
    """Where a pump runs on a system: a row of flow and head for each case.

    pump head (Q) = static_head + friction_head (Q / at_flow)²

    With two crossings it gives the stable one, at the higher flow. Source: Applied Fluid Mechanics, section 13.9.

    >>> operating_point([0, 50, 100, 150], [50, 47.5, 40, 27.5], 30, 10, 100).round(1).tolist()
    [100.0, 40.0]
    """

    def system(flow: Floats) -> Floats:
        return heads.system_head(flow, static_head, friction_head, at_flow)

    pumps = PumpSet((PumpCurves(curve_of(curve_flow, curve_head)),), (1,))
    flow = solved(pumps.operating_flow(system, speed_ratio), lambda: pumps.why_no_crossing(system, float(speed_ratio)))
    return flow, system(flow)


@declare
def best_efficiency_point(
    curve_flow: t.CurveFlow, curve_head: t.CurveHead, curve_efficiency: t.CurveEfficiency, *, units: System
) -> tuple[t.Flow, t.Head, t.Fraction]:
    """The flow, head and efficiency at the best of a curve's points, as a row.

    The peak must lie between the curve's ends. Source: Menon's Centrifugal Pump Analysis, example 4.

    >>> best_efficiency_point([450, 600, 750, 900], [228, 216, 200, 172], [72.5, 80, 82, 79.5]).round(2).tolist()
    [750.0, 200.0, 0.82]
    """
    efficiency = curve_of(curve_flow, curve_efficiency, gaps=True)
    flow = efficiency.best_flow()
    return flow, on_curve(curve_of(curve_flow, curve_head), flow, units), efficiency(flow)


@declare_table
def curve_fit(
    quantity: Quantity,
    curve_flow: t.CurveFlow,
    curve_values: CurveValues,
    degree: Annotated[float, kinds.COUNT.but(high=6), "Degree of the polynomial"] = 2,
    *,
    units: System,
) -> t.Plain:
    """A least-squares polynomial through scattered points: a column of coefficients c0, c1, c2 and so on.

    value = c0 + c1 Q + c2 Q² + ..., in the plain units of the system

    It holds only between the points' flows.

    >>> curve_fit("head", [0, 50, 100, 150], [40, 40, 30, 10]).round(4).tolist()
    [[40.0], [0.1], [-0.002]]
    """
    flows, values = paired(curve_flow, curve_values, gaps=True)
    plain = units.from_si(flows, kinds.FLOW), units.from_si(values, kinds.QUANTITIES[quantity])
    return polynomial_fit(np.asarray(plain[0]), np.asarray(plain[1]), int(degree))


@declare_table
def scaled_curve(
    quantity: Quantity,
    curve_flow: t.CurveFlow,
    curve_values: CurveValues,
    speed_ratio: Annotated[float, kinds.SPEED_RATIO, "Speed over the curve's speed"] = 1.0,
    diameter_ratio: Annotated[float, kinds.DIAMETER_RATIO, "Impeller diameter over the curve's"] = 1.0,
    stage_ratio: Annotated[float, kinds.RATIO, "Stages over the curve's stages"] = 1.0,
) -> tuple[t.Flow, t.OfQuantity]:
    """A curve at another speed, impeller diameter or number of stages: a table of flow and value.

    Q ~ N D, H ~ stages (N D)², P ~ stages (N D)³; NPSHR follows the speed alone

    For diameter ratios from 0.75 to 1.33. Source: Menon's Centrifugal Pump Analysis, example 7.

    >>> scaled_curve("head", [0, 880, 1760], [3500, 3410, 3190], 1, 1.2).round(0).tolist()
    [[0.0, 5040.0], [1056.0, 4910.0], [2112.0, 4594.0]]
    """
    curve = curve_of(curve_flow, curve_values, gaps=quantity != "head")
    scaled = curve.rebuilt(quantity, speed_ratio, diameter_ratio, stage_ratio)
    return scaled.flows, scaled.values


@declare
def speed_for_duty(
    curve_flow: t.CurveFlow,
    curve_head: t.CurveHead,
    curve_speed: Annotated[t.Speed, "The curve's speed"],
    flow: DutyFlow,
    head: DutyHead,
) -> t.Speed:
    """The speed at which a pump's curve passes through a duty.

    (N / N1)² H1(Q N1 / N) = H

    Ask the vendor before running above the curve's speed. Source: Menon's Centrifugal Pump Analysis, example 7c.

    >>> round(speed_for_duty([0, 880, 1760, 2640, 3300], [3500, 3410, 3190, 2580, 1980], 3570, 1800, 3300), 1)
    3632.9
    """
    return curve_speed * solved(ratio_for_duty(curve_of(curve_flow, curve_head), flow, head), _OFF_CURVE)


@declare
def trim_for_duty(
    curve_flow: t.CurveFlow,
    curve_head: t.CurveHead,
    curve_diameter: Annotated[t.Diameter, "The curve's impeller diameter"],
    flow: DutyFlow,
    head: DutyHead,
) -> t.Diameter:
    """The impeller diameter at which a pump's curve passes through a duty.

    (D / D1)² H1(Q D1 / D) = H

    For trims down to 75 %. Real trims fall a little short of the laws, so confirm with the vendor. Source: Menon's
    Centrifugal Pump Analysis, example 10.

    >>> round(trim_for_duty([0, 400, 800, 1200, 1500], [1592, 1550, 1450, 1176, 900], 10, 800, 1312), 3)
    9.562
    """
    ratio = solved(ratio_for_duty(curve_of(curve_flow, curve_head), flow, head), _OFF_CURVE)
    require(np.logical_not(ratio < similarity.MIN_TRIM), "the duty needs a trim below 75 %, beyond the affinity laws")
    return curve_diameter * solved(
        only_where(ratio <= 1 + 1e-9, ratio), "the duty is above the curve, so no trim reaches it"
    )


@declare
def rise_to_shutoff(curve_flow: t.CurveFlow, curve_head: t.CurveHead, flow: DutyFlow, *, units: System) -> t.Fraction:
    """How far the head rises from a duty to shutoff, as a fraction. Parallel service wants 0.10 or more.

    rise = H(0) / H(Q) - 1

    The curve must start at zero flow.

    >>> round(rise_to_shutoff([0, 50, 100, 150], [50, 47.5, 40, 27.5], 100), 2)
    0.25
    """
    curve = curve_of(curve_flow, curve_head)
    require(curve.first == 0, "the curve has no shutoff point")
    return curve(0.0) / on_curve(curve, flow, units) - 1


@declare
def curve_droop(curve_flow: t.CurveFlow, curve_head: t.CurveHead) -> t.Head:
    """How far a curve's peak stands above its shutoff head. Above zero, the curve droops.

    droop = max(H) - H(0)

    The curve must start at zero flow. Source: System Hydraulic Design of Liquid or Water Pumping Circuit, drooping.

    >>> round(curve_droop([0, 25, 50, 100], [40, 41.25, 40, 30]), 2)
    1.25
    """
    curve = curve_of(curve_flow, curve_head)
    require(curve.first == 0, "the curve has no shutoff point")
    return curve.values.max() - curve.values[0]
