"""A viscous liquid's effect on a centrifugal pump."""

from typing import Annotated

import numpy as np

from xlpump.errors import InputError, require
from xlpump.functions import types as t
from xlpump.functions.declare import worksheet_function
from xlpump.functions.points import curve_of, on_curve
from xlpump.functions.signature import Points
from xlpump.hydraulics import NAN, Array, Floats, heads, only_where, power
from xlpump.hydraulics import viscosity as method
from xlpump.units import System, kinds

ChartFactors = Annotated[Array, Points(kinds.FRACTION)]


@worksheet_function("Viscosity")
def viscosity_factors(
    flow: Annotated[t.PositiveFlow, "Flow at the best efficiency point on water"],
    head: Annotated[t.PositiveHead, "Total head there"],
    speed: t.Speed,
    sg: t.SpecificGravity,
    viscosity: t.Viscosity,
    stages: t.Stages = 1,
    flow_ratio: Annotated[Floats, kinds.RATIO.but(low=0, high=2), "Flow over the best-efficiency flow, for CH"] = 1.0,
) -> tuple[t.Plain, t.Fraction, t.Fraction, t.Fraction]:
    """Parameter B and the factors CQ, CH and CE on flow, head and efficiency, as a row.

    B = 16.5 nu^0.5 H^0.0625 / (Q^0.375 N^0.25), in cSt, m per stage, m³/h and rpm;
    CQ = 2.71^(-0.165 (log10 B)^3.15), CH = 1 - (1 - CQ) (Q / Qbep)^0.75, CE = B^(-0.0547 B^0.69)

    No correction for B up to 1. For B below 40, Ns up to 60 metric (3,099 US) and up to 4,000 cSt.
    After HI 9.6.7.

    >>> viscosity_factors(110, 77, 2950, 0.9, "120 cSt", units="SI").round(3).tolist()
    [5.521, 0.938, 0.938, 0.738]
    """
    b = method.checked_b(flow, head / stages, speed, viscosity / heads.density(sg))
    cq = method.flow_factor(b)
    return b, cq, method.head_factor(cq, flow_ratio), method.efficiency_factor(b)


@worksheet_function("Viscosity", table=True)
def viscous_curve(
    curve_flow: t.CurveFlow,
    curve_head: t.CurveHead,
    curve_efficiency: t.CurveEfficiency,
    sg: t.SpecificGravity,
    viscosity: t.Viscosity = NAN,
    speed: t.Speed = NAN,
    stages: t.Stages = 1,
    cq: Annotated[ChartFactors, "Your own flow factor, in place of viscosity and speed"] = None,  # type: ignore[assignment]
    ch: Annotated[ChartFactors, "Your own head factor: one, or one for each point"] = None,  # type: ignore[assignment]
    ce: Annotated[ChartFactors, "Your own efficiency factor"] = None,  # type: ignore[assignment]
    *,
    units: System,
) -> tuple[t.Flow, t.Head, t.Fraction, t.Power]:
    """A water curve corrected for a viscous liquid: a table of flow, head, efficiency and shaft power.

    Q = CQ Qw, H = CH Hw, efficiency = CE ew

    The factors are those of viscosity_factors, or your own from a chart. Power at zero efficiency is not known. Source:
    Menon's Centrifugal Pump Analysis, example 4.

    >>> viscous_curve([600, 900], [216, 172], [80, 79.5], 0.9, cq=0.95, ch=[0.94, 0.89], ce=0.635).round(1).tolist()
    [[570.0, 203.0, 0.5, 51.8], [855.0, 153.1, 0.5, 59.0]]
    """
    head, efficiency = curve_of(curve_flow, curve_head), curve_of(curve_flow, curve_efficiency, gaps=True)
    rows = ~np.isnan(curve_flow)
    flows, density = curve_flow[rows], heads.density(sg)
    chart = [factors for factors in (cq, ch, ce) if factors is not None and not np.isnan(factors).all()]
    if len(chart) == 3:
        if any(len(factors) not in (1, len(rows)) for factors in chart):
            raise InputError("cq, ch and ce each take one factor, or one for each point")
        factors: list[Floats] = [each if len(each) == 1 else each[rows] for each in chart]
        require(all(np.all(each > 0) for each in factors), "cq, ch and ce must be above zero at every point")
    elif chart or np.isnan(viscosity * speed):
        raise InputError("give viscosity and speed, or else all of cq, ch and ce")
    else:
        best = efficiency.best_flow()
        b = method.checked_b(best, on_curve(head, best, units) / stages, speed, viscosity / density)
        factors = [
            method.flow_factor(b),
            method.head_factor(method.flow_factor(b), flows / best),
            method.efficiency_factor(b),
        ]
    flow, viscous_head, viscous_efficiency = (
        flows * factors[0],
        head(flows) * factors[1],
        efficiency(flows) * factors[2],
    )
    shaft = power.input_power(power.hydraulic_power(flow, viscous_head, density), viscous_efficiency)
    return flow, viscous_head, viscous_efficiency, only_where(viscous_efficiency > 0, shaft)
