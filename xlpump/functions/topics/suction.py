"""NPSH and intakes."""

from typing import Annotated

from xlpump.errors import require
from xlpump.functions import types as t
from xlpump.functions.declare import solved, worksheet_function
from xlpump.hydraulics import Floats, heads, only_where, suction
from xlpump.hydraulics.constants import STANDARD_ATMOSPHERE
from xlpump.units import kinds
from xlpump.units.names import choice

declare = worksheet_function("Suction")

SurfacePressure = Annotated[t.AbsolutePressure, "Absolute pressure on the liquid surface"]
SurfaceHeight = Annotated[t.Head, "Surface above the pump centreline; negative for a lift"]
SuctionLoss = Annotated[t.HeadLoss, "Loss in the suction line"]
Npsha = Annotated[t.Head, "NPSH available"]
MarginRatio = Annotated[Floats, kinds.NUMBER.but(low=1, high=5), "Least NPSHA over NPSHR"]
MarginDifference = Annotated[t.HeadLoss, "Least NPSHA less NPSHR"]


def _npsha_of_vessel(pressure: Floats, vapor_pressure: Floats, static_head: Floats, loss: Floats, sg: Floats) -> Floats:
    require(
        vapor_pressure <= pressure * suction.BOILING_TOLERANCE,
        "vapor_pressure is above surface_pressure, so the liquid would flash. Plain pressures are absolute",
    )
    return suction.npsha(pressure, vapor_pressure, static_head, loss, heads.density(sg))


@declare
def NPSHA(
    surface_pressure: SurfacePressure,
    vapor_pressure: t.VaporPressure,
    static_head: SurfaceHeight,
    friction_head: SuctionLoss,
    sg: t.SpecificGravity,
) -> t.Head:
    """Net positive suction head available at the pump inlet.

    NPSHA = (p - pv) / (rho g) + z - hf

    The vapor pressure may exceed the surface pressure by 2 % at most, for rounding. Source: System Hydraulic Design of
    Liquid or Water Pumping Circuit, equation 17.

    >>> round(NPSHA(20, 20, 12.4, "0.1 psi", 0.928), 1)
    12.2
    """
    return _npsha_of_vessel(surface_pressure, vapor_pressure, static_head, friction_head, sg)


@declare
def npsha_from_gauge(
    gauge_pressure: Annotated[Floats, kinds.GAUGE_PRESSURE, "The suction gauge's reading; negative for a vacuum"],
    vapor_pressure: t.VaporPressure,
    gauge_height: Annotated[Floats, kinds.ELEVATION, "Gauge above the pump centreline"],
    velocity: Annotated[t.Velocity, "In the pipe at the gauge"],
    sg: t.SpecificGravity,
    atmosphere: t.Atmosphere = STANDARD_ATMOSPHERE,
) -> t.Head:
    """NPSH available, from a gauge on the suction of a running pump.

    NPSHA = (p gauge + p atm - pv) / (rho g) + z + v² / 2g

    >>> round(npsha_from_gauge(-20, 2.34, 0.5, 2, 1, units="SI"), 2)
    8.77
    """
    return suction.npsha(gauge_pressure, vapor_pressure, gauge_height, 0.0, heads.density(sg)) + heads.velocity_head(
        velocity
    )


@declare
def total_suction_head(
    surface_pressure: SurfacePressure, static_head: SurfaceHeight, friction_head: SuctionLoss, sg: t.SpecificGravity
) -> t.Head:
    """Absolute head at the pump inlet. With a negative static head it is the total suction lift.

    TSH = p / (rho g) + z - hf

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equations 12 to 14.

    >>> round(total_suction_head(20, 12.4, "0.1 psi", 0.928), 1)
    61.9
    """
    return suction.suction_head(surface_pressure, static_head, friction_head, heads.density(sg))


@declare
def npsh_margin(npsha: Npsha, npshr: t.Npshr) -> t.Head:
    """NPSH to spare; negative when the pump cavitates.

    M = NPSHA - NPSHR

    Source: Applied Fluid Mechanics, equation 13-12.

    >>> round(npsh_margin(12.27, 2.4, "SI"), 2)
    9.87
    """
    return npsha - npshr


@declare
def required_npsha(
    npshr: t.Npshr, ratio: MarginRatio = suction.NPSH_RATIO, difference: MarginDifference = suction.NPSH_DIFFERENCE
) -> t.Head:
    """The least NPSHA for a pump: its NPSHR with the larger of two margins.

    NPSHA = max(ratio NPSHR, NPSHR + difference)

    Source: Applied Fluid Mechanics, equation 13-13, which has the ratio alone.

    >>> round(required_npsha(2.4, 1.1, 0, "SI"), 2)
    2.64
    """
    return suction.required_npsha(npshr, ratio, difference)


@declare
def max_npshr(
    npsha: Npsha, ratio: MarginRatio = suction.NPSH_RATIO, difference: MarginDifference = suction.NPSH_DIFFERENCE
) -> t.Head:
    """The largest NPSHR that a system can accept.

    NPSHR = min(NPSHA / ratio, NPSHA - difference)

    Source: Applied Fluid Mechanics, example 13.3.

    >>> round(max_npshr(6.45, 1.1, 0, "SI"), 2)
    5.86
    """
    npshr = suction.max_npshr(npsha, ratio, difference)
    return solved(only_where(npshr > 0, npshr), "the margin takes all of the NPSHA, so no pump will do")


@declare
def max_suction_lift(
    surface_pressure: SurfacePressure,
    vapor_pressure: t.VaporPressure,
    npshr: t.Npshr,
    friction_head: SuctionLoss,
    sg: t.SpecificGravity,
    ratio: MarginRatio = suction.NPSH_RATIO,
    difference: MarginDifference = suction.NPSH_DIFFERENCE,
) -> t.Head:
    """The highest that a pump may stand above the liquid; negative when it must stand below.

    lift = (p - pv) / (rho g) - hf - max(ratio NPSHR, NPSHR + difference)

    >>> round(max_suction_lift(101.325, 2.339, 3, 0.5, "998.2 kg/m3", units="SI"), 2)
    6.01
    """
    level_with_pump = _npsha_of_vessel(surface_pressure, vapor_pressure, 0.0, friction_head, sg)
    return level_with_pump - suction.required_npsha(npshr, ratio, difference)


@declare
def bell_diameter(
    flow: t.PositiveFlow,
    velocity: Annotated[t.Velocity, kinds.VELOCITY.positive, "At the bell's mouth"] = suction.BELL_VELOCITY,
) -> t.Diameter:
    """The diameter of an intake bell for an inlet velocity.

    D = sqrt(4 Q / (pi v))

    Source: Pumping System Assessment, after HI 9.8.

    >>> round(bell_diameter(5000), 1)
    19.3
    """
    return suction.bell_diameter(flow, velocity)


@declare
def bell_velocity_range(flow: t.PositiveFlow) -> tuple[t.Velocity, t.Velocity]:
    """The lowest and highest acceptable velocity at an intake bell, as a row.

    2 to 9 ft/s below 5,000 gpm, 3 to 8 below 20,000 gpm, and 4 to 7 from there up.

    Source: Pumping System Assessment, after HI 9.8.

    >>> bell_velocity_range(10000).round(1).tolist()
    [3.0, 8.0]
    """
    return suction.bell_velocity_range(flow)


@declare
def min_submergence(flow: t.Flow, diameter: Annotated[t.Diameter, "The bell's mouth"]) -> t.Length:
    """The depth of liquid over an intake bell that keeps surface vortices out.

    S = D + 0.574 Q / D^1.5, with S and D in inches and Q in gpm

    The result is a length, in ft or m. Source: Pumping System Assessment, after HI 9.8.

    >>> round(min_submergence(5000, 16), 2)
    5.07
    """
    return suction.min_submergence(flow, diameter)


@declare
def acceleration_head(
    length: Annotated[t.Length, "Actual length of the suction pipe"],
    velocity: t.Velocity,
    speed: Annotated[t.Speed, "Crank speed"],
    action: Annotated[str, choice(suction.ACCELERATION_CONSTANTS), "The pump's cylinders"],
    k: Annotated[
        Floats, kinds.NUMBER.but(low=1, high=3), "The liquid's factor, typically 1.4 (water) to 2.5 (hot oil)"
    ],
) -> t.Head:
    """The NPSH that a reciprocating pump spends in accelerating its suction line.

    ha = L v n C / (K g)

    The typical values of K are not confirmed against a standard.

    >>> round(acceleration_head(20, 2, 300, "triplex", 1.4), 1)
    17.6
    """
    return suction.acceleration_head(length, velocity, speed, action, k)
