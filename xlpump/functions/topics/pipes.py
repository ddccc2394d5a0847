"""Pipes and fittings."""

from contextlib import suppress
from typing import Annotated

import numpy as np

from xlpump.errors import InputError, located, require
from xlpump.functions import types as t
from xlpump.functions.declare import solved, worksheet_function
from xlpump.hydraulics import NAN, Floats, each, friction, heads, line_sizing, piping
from xlpump.hydraulics.fittings import conical_k
from xlpump.units import System, kinds
from xlpump.units.names import as_text, choice
from xlpump.units.pipe_names import MATERIAL, read_bore, read_fittings, read_schedule, resistance_of

declare = worksheet_function("Pipes")

Reynolds = Annotated[Floats, kinds.NUMBER.positive.but(high=1e10), "Reynolds number"]
Fittings = Annotated[dict[str, float], read_fittings, 'A name, or a list such as "2 elbow_90, globe_valve, entrance"']
Service = Annotated[str, choice(line_sizing.GUIDES), '"suction", "boiling suction" or "discharge"']
SgForMassFlow = Annotated[t.SpecificGravity, "Needed only for a mass flow"]


@declare
def pipe_velocity(flow: t.Flow, diameter: t.Diameter, sg: SgForMassFlow = NAN) -> t.Velocity:
    """Mean velocity in a full pipe.

    v = 4 Q / (pi D²)

    Source: Pumping System Assessment, equation 3.

    >>> round(pipe_velocity(709, 4), 1)
    18.1
    """
    return friction.velocity(flow, diameter)


@declare
def reynolds_number(flow: t.Flow, diameter: t.Diameter, sg: t.SpecificGravity, viscosity: t.Viscosity) -> t.Plain:
    """Reynolds number in a full pipe.

    Re = rho v D / mu

    Source: Menon's Centrifugal Pump Analysis, equation 7.6.

    >>> round(reynolds_number(4000, 15.5, 0.85, "2.5 cSt"), -3)
    326000.0
    """
    return friction.reynolds(friction.velocity(flow, diameter), diameter, heads.density(sg), viscosity)


@declare
def friction_factor(
    reynolds: Reynolds,
    relative_roughness: Annotated[
        Floats, kinds.NUMBER.but(low=0, high=friction.MAX_RELATIVE_ROUGHNESS), "Roughness over inside diameter"
    ],
) -> t.Plain:
    """The Darcy friction factor, which is four times Fanning's.

    f = 64 / Re up to Re 2,100; 1 / sqrt(f) = -2 log10(e / 3.7 D + 2.51 / (Re sqrt(f))) from Re 4,000

    Between the two it is a straight line, and uncertain. Relative roughness up to 0.05. Source: Menon's Centrifugal
    Pump Analysis, equations 7.7 and 7.8.

    >>> round(friction_factor(326194, 0.000129), 4)
    0.0155
    """
    return friction.darcy_factor(reynolds, relative_roughness)


@declare
def pipe_head_loss(
    flow: t.Flow,
    diameter: t.Diameter,
    length: t.Length,
    roughness: t.Roughness,
    sg: t.SpecificGravity,
    viscosity: t.Viscosity,
    k: t.LossCoefficient = 0.0,
) -> t.Head:
    """Head lost in a pipe and its fittings, by Darcy and Colebrook.

    hf = (f L / D + K) v² / 2g

    Relative roughness up to 0.05. Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equation 4.

    >>> round(pipe_head_loss(1000, 10.25, "50 mi", 0.002, 0.735, "0.8 cSt"), 1)
    1145.6
    """
    friction.check_roughness(roughness, diameter)
    return friction.pipe_loss(flow, diameter, length, roughness, heads.density(sg), viscosity, k)


@declare
def darcy_head_loss(
    flow: t.Flow,
    diameter: t.Diameter,
    length: t.Length,
    friction_factor: Annotated[Floats, kinds.FRICTION_FACTOR, "Darcy friction factor"],
    k: t.LossCoefficient = 0.0,
) -> t.Head:
    """Head lost in a pipe and its fittings, for a friction factor that you give.

    hf = (f L / D + K) v² / 2g

    Source: Menon's Centrifugal Pump Analysis, equation 7.4.

    >>> round(darcy_head_loss(12.442, 50, 100, 0.018, units="SI"), 1)
    5.7
    """
    return friction.darcy_loss(friction.velocity(flow, diameter), diameter, length, friction_factor, k)


@declare
def hazen_williams_loss(
    flow: t.Flow,
    diameter: Annotated[t.Diameter, kinds.DIAMETER.within(friction.HAZEN_WILLIAMS_BORES)],
    length: t.Length,
    c: Annotated[Floats, kinds.NUMBER.within(friction.HAZEN_WILLIAMS_C), "The Hazen-Williams coefficient"],
) -> t.Head:
    """Head lost by water near room temperature, by Hazen and Williams.

    hf = 10.67 L (Q / C)^1.852 / D^4.8704, in m and m³/s

    For 2 to 72 in pipe, and turbulent flow up to 10 ft/s.

    >>> round(hazen_williams_loss(360, 300, 1000, 100, "SI"), 1)
    10.4
    """
    velocity = friction.velocity(flow, diameter)
    require(
        velocity <= friction.HAZEN_WILLIAMS_VELOCITY,
        "the velocity is above 10 ft/s, outside Hazen-Williams: use pipe_head_loss",
    )
    turbulent = friction.reynolds(velocity, diameter, heads.density(1.0), 1.1e-3) >= friction.TURBULENT_LIMIT
    require(turbulent | (flow == 0), "the flow isn't turbulent, outside Hazen-Williams: use pipe_head_loss")
    return friction.hazen_williams_loss(flow, diameter, length, c)


@declare
def pipe_bore(
    size: Annotated[str, as_text, 'Nominal size: inches in either system, as 1.5 or "1-1/2", or "DN40"'],
    schedule: t.Schedule = "40",
    *,
    units: System,
) -> t.Diameter:
    """The inside diameter of steel, copper, plastic or ductile iron pipe.

    Metric plastic pipe goes by its outside diameter, as "110 mm". Ductile iron is unlined. Source: the tables of
    ASME B36.10M and B36.19M, ASTM D1785, D2241, F441 and F2619 in the fluids library; ASTM B88 and AWWA C151.

    >>> round(pipe_bore("1-1/2", 40, "SI"), 1)
    40.9
    """
    with located("size"):
        return read_bore(size, schedule, units)


@declare
def pipe_size(
    flow: t.PositiveFlow,
    max_velocity: Annotated[t.Velocity, kinds.VELOCITY.positive, "Velocity limit"] = NAN,
    max_loss: Annotated[Floats, kinds.GRADIENT, "Friction limit; it needs sg and viscosity"] = NAN,
    sg: t.SpecificGravity = NAN,
    viscosity: t.Viscosity = NAN,
    schedule: t.Schedule = "40",
    roughness: t.Roughness = friction.STEEL_ROUGHNESS,
) -> t.Plain:
    """The smallest nominal size, in inches, that meets a velocity limit, a friction limit or both.

    Sizes that are seldom stocked (1/8, 3/8, 5/8, 1-1/4, 3-1/2, 5, 22) are passed over.

    >>> round(pipe_size(920, 7), 0)
    8.0
    """
    if np.any(np.isnan(max_velocity) & np.isnan(max_loss)):
        raise InputError("give max_velocity, max_loss or both")
    if np.any(~np.isnan(max_loss) & np.isnan(sg * viscosity)):
        raise InputError("max_loss needs sg and viscosity")
    smallest = line_sizing.smallest_size(
        flow, max_velocity, max_loss, heads.density(sg), viscosity, schedule, roughness
    )
    return solved(smallest, f"no size in schedule {schedule} is large enough")


@declare
def line_guide(service: Service) -> tuple[Annotated[Floats, kinds.PRESSURE_GRADIENT], t.Velocity]:
    """The most friction and velocity that the line-sizing guide allows, as a row.

    In bar per 100 m and m/s: boiling suction 0.11 and 1.8, other suction 0.45 and 2.4, discharge 0.91 and 6.1.
    Source: one contractor's public standard.

    >>> line_guide("suction", "SI").round(2).tolist()
    [0.45, 2.4]
    """
    return line_sizing.GUIDES[service]


@declare
def suggested_pipe_size(
    service: Service,
    flow: t.PositiveFlow,
    sg: t.SpecificGravity,
    viscosity: t.Viscosity,
    schedule: t.Schedule = "40",
    roughness: t.Roughness = friction.STEEL_ROUGHNESS,
    max_velocity: Annotated[t.Velocity, kinds.VELOCITY.positive, "Your own limit, where it is lower"] = NAN,
) -> t.Plain:
    """The smallest nominal size, in inches, that meets the guide for a suction or a discharge line.

    The limits are those of line_guide, and the sizes those of pipe_size.

    >>> round(suggested_pipe_size("discharge", 200, 1, 1.1), 0)
    3.0
    """
    guide, density = line_sizing.GUIDES[service], heads.density(sg)
    size = line_sizing.suggested_size(guide, flow, density, viscosity, schedule, roughness, max_velocity)
    return solved(size, f"no size in schedule {schedule} is large enough")


def _material(value: object) -> str:
    with suppress(InputError):
        return piping.material_of(read_schedule(value))
    return MATERIAL(value)


@declare
def pipe_roughness(
    material: Annotated[str, _material, 'Such as "commercial steel" or "cast iron"; or a schedule, as "PVC 40"'],
) -> t.Roughness:
    """The absolute roughness of new pipe.

    Source: Moody's values.

    >>> round(pipe_roughness("commercial steel", "SI"), 3)
    0.046
    """
    return piping.ROUGHNESS[material]


@declare
def fitting_k(fittings: Fittings, diameter: t.Diameter) -> t.Plain:
    """The loss coefficient of named fittings and wide-open valves.

    K = fT (L/D)

    Beside the plain names there are bend_45, bend_90 and bend_180 with a radius in bores, as bend_90(3); reducer(6x4)
    and expander(4x6); and ball, gate, plug and globe valves with a reduced port, as ball_valve(4x3). For a Reynolds
    number above 10,000: below it, use fitting_k_at. Source: Crane TP-410, with fT from the fluids library.

    >>> round(fitting_k("gate_valve", 3.548), 2)
    0.13
    """
    return resistance_of(fittings, diameter).k


@declare
def fitting_k_at(fittings: Fittings, diameter: t.Diameter, reynolds: Reynolds) -> t.Plain:
    """The loss coefficient of named fittings at any Reynolds number, laminar flow included.

    K = K1 / Re + Ki (1 + Kd / D^0.3), with D in inches, up to Re 2,100

    From there it passes with no step into fitting_k, which holds from Re 10,000. Source: Darby's 3-K method, with
    the constants in the fluids library.

    >>> round(fitting_k_at("elbow_90", 1, 100), 2)
    8.7
    """
    return resistance_of(fittings, diameter).at(reynolds)


@declare
def reducer_k(
    inlet_diameter: Annotated[t.Diameter, "Upstream bore"],
    outlet_diameter: Annotated[t.Diameter, "Downstream bore"],
    angle: Annotated[Floats, kinds.ANGLE, "Included angle of the cone; 180 is a sudden change"] = np.pi,
) -> t.Plain:
    """The loss coefficient of a reducer or an enlargement, on the velocity in the smaller pipe.

    Sudden: K = 0.5 (1 - (d/D)²) for a reducer, and (1 - (d/D)²)² for an enlargement

    Source: Crane TP-410, through the fluids library.

    >>> round(reducer_k(2, 4), 4)
    0.5625
    """
    return each(conical_k, inlet_diameter, outlet_diameter, angle)


@declare
def shear_stress(
    viscosity: t.Viscosity,
    velocity: Annotated[t.Velocity, "Change of velocity across the layer"],
    thickness: Annotated[Floats, kinds.ROUGHNESS.positive.but(noun="a thickness"), "Thickness of the layer"],
) -> Annotated[Floats, kinds.STRESS]:
    """Shear stress in a layer of Newtonian liquid.

    tau = mu du / dy

    Source: Menon's Centrifugal Pump Analysis, equation 2.2.

    >>> round(shear_stress(1000, 2, 1, "SI"), 3)
    2.0
    """
    return friction.shear_stress(viscosity, velocity, thickness)
