"""Affinity laws, specific speeds and the choice of pump."""

from typing import Annotated

import numpy as np

from xlpump.errors import InputError, require
from xlpump.functions import types as t
from xlpump.functions.declare import worksheet_function
from xlpump.functions.signature import Number
from xlpump.hydraulics import NAN, Floats, attainable, given_or, heads, similarity
from xlpump.hydraulics import viscosity as viscous
from xlpump.hydraulics.constants import CENTISTOKES
from xlpump.units import System, kinds
from xlpump.units.names import choice

declare = worksheet_function("Selection")

InOwnUnit = Annotated[Floats, Number(None, as_typed=True)]
AnyDiameter = Annotated[Floats, kinds.LENGTH.positive.but(noun="a diameter", us="m", example="330 mm", basis="shared")]
BestFlow = Annotated[t.PositiveFlow, "Flow at the best efficiency point"]
BestHead = Annotated[t.PositiveHead, "Total head at the best efficiency point"]


def _form(form: str, units: System) -> str:
    return form or ("US" if units is System.US else "metric")


@declare
def affinity(
    quantity: Annotated[str, choice(("flow", "head", "power", "npshr")), "What the value is"],
    value: Annotated[InOwnUnit, "The known value; the result is in the same unit"],
    speed1: Annotated[t.Speed, "Speed of the known value"],
    speed2: Annotated[t.Speed, "The new speed"],
    diameter1: Annotated[AnyDiameter, "Impeller diameter of the known value, in any unit"] = NAN,
    diameter2: Annotated[AnyDiameter, "The new diameter, in the same unit"] = NAN,
) -> InOwnUnit:
    """A flow, head, power or NPSHR at another speed or impeller diameter.

    Q ~ N D, H ~ (N D)², P ~ (N D)³, NPSHR ~ N²

    The laws are close for speed, and approximate for small trims of one impeller. Source: Applied Fluid Mechanics,
    equations 13-5 to 13-10 and 13-15.

    >>> round(affinity("head", 40, 1750, 1250), 1)
    20.4
    """
    if np.any(np.isnan(diameter1) != np.isnan(diameter2)):
        raise InputError("give both diameter1 and diameter2, or neither")
    return value * similarity.affinity(quantity, speed2 / speed1, given_or(diameter2 / diameter1, 1.0))


@declare
def efficiency_at_speed(
    efficiency: t.Efficiency, speed_ratio: Annotated[t.SpeedRatio, kinds.RATIO.but(low=0.3, high=1.5)]
) -> t.Fraction:
    """The efficiency at the corresponding point of another speed. The affinity laws alone keep it constant.

    e2 = 1 - (1 - e1) (N1 / N2)^0.1

    For 30 to 150 % speed. Source: Sarbu and Borza, as in EPANET.

    >>> round(efficiency_at_speed(0.8, 0.7), 5)
    0.79274
    """
    result = similarity.efficiency_at_speed(efficiency, speed_ratio)
    require(result > 0, "the efficiency is too low for the estimate")
    return result


@declare
def specific_speed(
    speed: t.Speed, flow: BestFlow, head: BestHead, stages: t.Stages = 1, form: t.Form = "", *, units: System
) -> t.Plain:
    """Specific speed Ns, on the head of one stage and the whole flow.

    Ns = N sqrt(Q) / (H / stages)^0.75

    The US form has gpm and ft; metric has m³/s and m; dimensionless has rad/s and g H. Source: Menon's Centrifugal Pump
    Analysis, equation 3.3.

    >>> round(specific_speed(3570, 2500, 2000, 4), 0)
    1688.0
    """
    return similarity.specific_speed(speed, flow, head / stages, _form(form, units))


@declare
def suction_specific_speed(
    speed: t.Speed,
    flow: BestFlow,
    npshr: t.Npshr,
    eyes: Annotated[Floats, kinds.COUNT.but(high=2), "1 for single suction, 2 for double"] = 1,
    form: t.Form = "",
    *,
    units: System,
) -> t.Plain:
    """Suction specific speed Nss, on the flow of one eye. The usual limit is 11,000 in US form, 213 in metric.

    Nss = N sqrt(Q / eyes) / NPSHR^0.75

    Source: Menon's Centrifugal Pump Analysis, equation 3.4.

    >>> round(suction_specific_speed(3570, 2500, 20, 2), 0)
    13346.0
    """
    return similarity.specific_speed(speed, flow / eyes, npshr, _form(form, units))


@declare
def specific_diameter(
    diameter: Annotated[t.Diameter, "Impeller diameter"],
    flow: BestFlow,
    head: BestHead,
    stages: t.Stages = 1,
    form: t.Form = "",
    *,
    units: System,
) -> t.Plain:
    """Specific diameter Ds.

    Ds = D (H / stages)^0.25 / sqrt(Q)

    D is in inches in the US form and in metres in the others. Source: Applied Fluid Mechanics, equation 13-18.

    >>> round(specific_diameter(10, 400, 256), 2)
    2.0
    """
    return similarity.specific_diameter(diameter, flow, head / stages, _form(form, units))


def _impeller_class(us_speed: Floats) -> np.ndarray:
    classes = similarity.IMPELLER_CLASSES
    return np.array([*classes, ""], dtype=object)[np.searchsorted(list(classes.values()), us_speed)]


@declare
def impeller_class(
    specific_speed: Annotated[Floats, kinds.NUMBER.positive, "Specific speed"], form: t.Form = "", *, units: System
) -> t.Text:
    """The shape of impeller that a specific speed calls for.

    In US form: radial from 500, Francis from 1,000, mixed flow from 4,000, axial from 7,000 to 20,000.

    Source: Menon's Centrifugal Pump Analysis, table 2.

    >>> impeller_class(1688)
    'Francis'
    """
    us_speed = similarity.to_us_form(specific_speed, _form(form, units))
    require(
        (us_speed >= 500) & (us_speed <= 20_000),
        "specific_speed: centrifugal pumps lie between 500 and 20,000 in US form",
    )
    return _impeller_class(us_speed)


@declare
def pump_type_advice(
    flow: t.PositiveFlow, head: t.PositiveHead, speed: t.Speed, sg: t.SpecificGravity, viscosity: t.Viscosity
) -> t.Text:
    """A first choice of pump type, from the viscosity and the specific speed.

    Positive displacement above 100 cSt, or where ten stages can't reach Ns 500; worth a look from 50 cSt.

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, selection of pump type, and Menon's Centrifugal
    Pump Analysis, table 2.

    >>> pump_type_advice(920, 148.8, 1750, 0.928, 0.23)
    'Centrifugal, one stage, Francis impeller'
    """

    def advice(us_speed: float, cst: float) -> str:
        stages = int(np.ceil((500 / us_speed) ** (4 / 3)))
        if cst > 100:
            return "Rotary positive displacement: the viscosity is above 100 cSt"
        if stages > 10:
            return "Positive displacement, or a higher speed: the flow is low for the head"
        if us_speed > 20_000:
            return "Axial, at a lower speed or as several pumps in parallel"
        build = "one stage" if stages == 1 else f"{stages} stages or more"
        also = "; above 50 cSt, consider positive displacement too" if cst > 50 else ""
        return f"Centrifugal, {build}, {_impeller_class(us_speed * stages**0.75)} impeller{also}"

    cst = viscosity / heads.density(sg) / CENTISTOKES
    return np.vectorize(advice, otypes=[object])(similarity.specific_speed(speed, flow, head), cst)


@declare
def attainable_efficiency(
    style: Annotated[
        str, choice(attainable.STYLES), 'Such as "end_suction_ansi_api", "double_suction" or "vertical_turbine"'
    ],
    flow: BestFlow,
    head: BestHead,
    speed: t.Speed,
    stages: t.Stages = 1,
    sg: t.SpecificGravity = NAN,
    viscosity: Annotated[t.Viscosity, "Leave out for water; it needs sg"] = NAN,
) -> tuple[t.Fraction, t.Fraction]:
    """The average and the best efficiency of pumps of a style, as a row.

    average = e0(Q) CE - deduction(Ns)

    Each style has its range of flow; Ns (US) runs from 500 to 7,000, or to 15,000 for vertical turbines.
    Source: Oak Ridge National Laboratory's fits to HI 1.3-2000, in the US DOE's MEASUR.

    >>> attainable_efficiency("end_suction_slurry", 1000, 120, 1180).round(3).tolist()
    [0.627, 0.656]
    """
    if np.any(np.isnan(sg) & ~np.isnan(viscosity)):
        raise InputError("viscosity needs sg")
    b = viscous.checked_b(flow, head / stages, speed, given_or(viscosity / heads.density(sg), 0.0))
    us_speed = similarity.specific_speed(speed, flow, head / stages)
    return attainable.efficiency(style, flow, us_speed, viscous.efficiency_factor(b))
