"""Valves."""

from typing import Annotated

import numpy as np

from xlpump.errors import require
from xlpump.functions import types as t
from xlpump.functions.declare import worksheet_function
from xlpump.hydraulics import NAN, Floats, given_or, heads, power, valves
from xlpump.hydraulics.constants import KV
from xlpump.units import kinds

declare = worksheet_function("Valves")

Fp = Annotated[Floats, kinds.NUMBER.positive.but(high=1.5), "Piping geometry factor, from valve_fp"]
Fl = Annotated[Floats, kinds.NUMBER.positive.but(high=1), "The valve's pressure recovery factor FL"]
InletPressure = Annotated[t.AbsolutePressure, "Absolute pressure before the valve"]
CriticalPressure = Annotated[t.VaporPressure, kinds.VAPOR_PRESSURE.positive, "The liquid's critical pressure"]


@declare
def Cv_to_K(cv: t.Cv, diameter: t.Diameter) -> t.Plain:
    """The loss coefficient of a valve, on the velocity in a pipe of this bore.

    K = 890.3 d⁴ / Cv², with d in inches

    Source: Pumping System Assessment, equation 6, which has 891.1 for water at 68 °F.

    >>> round(Cv_to_K(1414.2, 10), 3)
    4.452
    """
    return valves.k_from_cv(cv, diameter)


@declare
def K_to_Cv(k: Annotated[Floats, kinds.LOSS_COEFFICIENT.positive, "Loss coefficient"], diameter: t.Diameter) -> t.Cv:
    """The US flow coefficient of a resistance.

    Cv = 29.84 d² / sqrt(K), with d in inches

    Source: Pumping System Assessment, equation 6.

    >>> round(K_to_Cv(4.452, 10), 0)
    1414.0
    """
    return valves.cv_from_k(k, diameter)


@declare
def Cv_to_Kv(cv: t.Cv) -> t.Plain:
    """The metric flow coefficient, in m³/h at 1 bar.

    Kv = 0.865 Cv

    >>> round(Cv_to_Kv(100), 1)
    86.5
    """
    return cv * KV


@declare
def Kv_to_Cv(kv: Annotated[t.Cv, "The metric flow coefficient, in m³/h at 1 bar"]) -> t.Cv:
    """The US flow coefficient, in gpm at 1 psi.

    Cv = 1.156 Kv

    >>> round(Kv_to_Cv(100), 1)
    115.6
    """
    return kv / KV


@declare
def valve_cv(
    flow: t.PositiveFlow, drop: Annotated[t.Drop, kinds.DROP.positive], sg: t.SpecificGravity, fp: Fp = 1.0
) -> t.Cv:
    """The Cv that passes a flow at a pressure drop.

    Cv = Q / (Fp sqrt(dp / sg)), in gpm and psi

    For turbulent flow that is not choked: see choked_drop. Source: Pumping System Assessment.

    >>> round(valve_cv(4000, 8, 1), 1)
    1414.2
    """
    return valves.cv(flow, drop, heads.density(sg)) / fp


@declare
def valve_flow(cv: t.Cv, drop: t.Drop, sg: t.SpecificGravity, fp: Fp = 1.0) -> t.Flow:
    """The flow through a valve at a pressure drop.

    Q = Fp Cv sqrt(dp / sg), in gpm and psi

    For turbulent flow that is not choked: see choked_drop. Source: Pumping System Assessment.

    >>> round(valve_flow(1414.2, 8, 1), 0)
    4000.0
    """
    return valves.flow(fp * cv, drop, heads.density(sg))


@declare
def valve_drop(flow: t.Flow, cv: t.Cv, sg: t.SpecificGravity, fp: Fp = 1.0) -> t.Drop:
    """The pressure drop across a valve at a flow.

    dp = sg (Q / (Fp Cv))², in gpm and psi

    For turbulent flow that is not choked: see choked_drop. Source: Pumping System Assessment, equation 1.

    >>> round(valve_drop(4000, 1414.2, 1), 2)
    8.0
    """
    return valves.drop(flow, fp * cv, heads.density(sg))


@declare
def valve_fp(
    cv: t.Cv,
    diameter: Annotated[t.Diameter, "The valve's end diameter"],
    inlet_diameter: Annotated[t.Diameter, "Upstream pipe bore"],
    outlet_diameter: Annotated[t.Diameter, "Downstream pipe bore; by default the upstream one"] = NAN,
) -> t.Plain:
    """The piping geometry factor Fp of a valve between reducers.

    Fp = (1 + sum(K) Cv² / (890.3 d⁴))^-0.5, sum(K) = 0.5 (1 - b1²)² + (1 - b2²)² + (1 - b1⁴) - (1 - b2⁴), b = d / D

    The pipes must be no smaller than the valve. Source: Pumping System Assessment, after ISA 75.01.

    >>> round(valve_fp(200, 4, 8), 3)
    0.933
    """
    outlet = given_or(outlet_diameter, inlet_diameter)
    require(np.minimum(inlet_diameter, outlet) >= diameter * (1 - 1e-9), "the valve is larger than its pipe")
    factor = valves.piping_factor(cv, diameter, inlet_diameter, outlet)
    require(np.isfinite(factor), "cv is too large for a valve of this diameter")
    return factor


def _choked_drop(inlet: Floats, vapor: Floats, critical: Floats, fl: Floats) -> Floats:
    require(vapor <= inlet, "vapor_pressure is above inlet_pressure, so the liquid boils before the valve")
    require(vapor < critical, "vapor_pressure must be below critical_pressure")
    return valves.choked_drop(inlet, vapor, critical, fl)


@declare
def choked_drop(
    inlet_pressure: InletPressure, vapor_pressure: t.VaporPressure, critical_pressure: CriticalPressure, fl: Fl
) -> t.Drop:
    """The pressure drop at which a valve chokes: more drop gives no more flow.

    dp = FL² (p1 - (0.96 - 0.28 sqrt(pv / pc)) pv)

    For a valve of line size. After IEC 60534.

    >>> round(choked_drop(680, 70.1, 22120, 0.6, "SI"), 0)
    221.0
    """
    return _choked_drop(inlet_pressure, vapor_pressure, critical_pressure, fl)


@declare
def control_valve_cv(
    flow: t.PositiveFlow,
    inlet_pressure: InletPressure,
    outlet_pressure: Annotated[t.AbsolutePressure, "Absolute pressure after the valve"],
    sg: t.SpecificGravity,
    vapor_pressure: t.VaporPressure,
    critical_pressure: CriticalPressure,
    fl: Fl,
) -> t.Cv:
    """The Cv that a control valve needs, allowing for choked flow.

    Cv = Q / sqrt(min(p1 - p2, choked drop) / sg), in gpm and psi

    For turbulent flow and a valve of line size. After IEC 60534.

    >>> round(control_valve_cv(360, 680, 220, "965.4 kg/m3", 70.1, 22120, 0.6, "SI"), 0)
    275.0
    """
    require(outlet_pressure < inlet_pressure, "outlet_pressure must be below inlet_pressure")
    drop = np.minimum(
        inlet_pressure - outlet_pressure, _choked_drop(inlet_pressure, vapor_pressure, critical_pressure, fl)
    )
    return valves.cv(flow, drop, heads.density(sg))


@declare
def valve_flow_from_gauges(
    cv: t.Cv,
    upstream_pressure: Annotated[t.SharedPressure, "The upstream gauge's reading"],
    downstream_pressure: Annotated[t.SharedPressure, "The downstream gauge's reading, on the same basis"],
    sg: t.SpecificGravity,
    elevation_rise: t.ElevationRise = 0.0,
    fp: Fp = 1.0,
) -> t.Flow:
    """The flow through a valve, from two gauges that may stand at different heights.

    Q = Fp Cv sqrt((p1 - p2 - rho g (z2 - z1)) / sg), in gpm and psi

    For turbulent flow that is not choked, with no other loss between the gauges. Source: Pumping System Assessment, the
    valve tool.

    >>> round(valve_flow_from_gauges(33, 1550, 1100, 0.931, 50), 1)
    709.1
    """
    density = heads.density(sg)
    drop = upstream_pressure - downstream_pressure - heads.pressure(elevation_rise, density)
    require(drop >= 0, "after the difference in height, the readings show flow the other way")
    return valves.flow(fp * cv, drop, density)


@declare
def cv_deviation(cv: Annotated[t.Cv, "Cv at this opening"], rated_cv: Annotated[t.Cv, "Cv wide open"]) -> t.Fraction:
    """How far a valve's real Cv may lie from its catalogue value, as a fraction either way.

    deviation = 0.10 (rated Cv / Cv)^0.2

    It gives Pumping System Assessment's range of 33 to 43, but is not confirmed against the standard. From 2 % of the
    rated Cv up.

    >>> round(cv_deviation(38, 165), 3)
    0.134
    """
    require((cv <= rated_cv) & (cv >= 0.02 * rated_cv), "cv must lie between 2 % and 100 % of rated_cv")
    return valves.cv_deviation(cv, rated_cv)


@declare
def throttling_power(
    flow: t.Flow,
    head: Annotated[t.HeadLoss, "Head lost in the valve, or a pressure drop with its unit"],
    sg: t.SpecificGravity,
    efficiency: t.Efficiency = 1.0,
) -> t.Power:
    """The shaft power that a valve or other loss burns. Pass it to annual_cost for the money.

    P = rho g Q h / efficiency

    Source: Menon's Centrifugal Pump Analysis, pump throttling, and Pumping System Assessment.

    >>> round(throttling_power(1800, 250, 1, 0.8), 2)
    142.11
    """
    return power.input_power(power.hydraulic_power(flow, head, heads.density(sg)), efficiency)
