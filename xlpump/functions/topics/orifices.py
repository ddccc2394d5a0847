"""Restriction orifices."""

from typing import Annotated

from xlpump.errors import require
from xlpump.functions import types as t
from xlpump.functions.declare import solved, worksheet_function
from xlpump.hydraulics import NAN, Floats, heads, orifices
from xlpump.units import kinds

declare = worksheet_function("Orifices")

PipeBore = Annotated[t.Diameter, "Inside diameter of the pipe"]
Thickness = Annotated[Floats, kinds.THICKNESS, "Thickness of the plate; leave it out for a thin one"]


@declare
def orifice_drop(
    flow: t.Flow,
    bore: Annotated[t.Diameter, "The orifice's bore"],
    pipe_bore: PipeBore,
    sg: t.SpecificGravity,
    thickness: Thickness = NAN,
) -> t.Drop:
    """The permanent loss across a sharp-edged restriction orifice.

    dp = K rho v² / 2, on the pipe's velocity

    A thin plate follows ISO 5167-2, with a discharge coefficient of 0.61. A plate of a given thickness follows
    Idelchik's diagram 4-15. For a bore up to 0.8 of the pipe's, a Reynolds number above 10,000 in it, and no choking.

    >>> round(orifice_drop(10, 13.27, 52.5, "998.2 kg/m3", units="SI"), -1)
    500.0
    """
    return orifices.drop(flow, bore, pipe_bore, thickness, heads.density(sg))


@declare
def orifice_bore(
    flow: t.PositiveFlow,
    drop: Annotated[t.Drop, kinds.DROP.positive],
    pipe_bore: PipeBore,
    sg: t.SpecificGravity,
    thickness: Thickness = NAN,
) -> t.Diameter:
    """The bore of the restriction orifice that takes a drop at a flow.

    It is the inverse of orifice_drop, and has the same range.

    >>> round(orifice_bore(10, "5 bar", 52.5, "998.2 kg/m3", units="SI"), 1)
    13.3
    """
    bore = orifices.bore_for(flow, drop, pipe_bore, thickness, heads.density(sg))
    return solved(bore, "the drop is so small that the bore would be over 0.8 of the pipe's, beyond the method")


@declare
def cavitation_index(
    inlet_pressure: Annotated[t.AbsolutePressure, "Pressure before the orifice or valve"],
    outlet_pressure: Annotated[t.AbsolutePressure, "Pressure well after it"],
    vapor_pressure: t.VaporPressure,
) -> t.Plain:
    """The cavitation index of an orifice or a valve: the lower it is, the worse.

    sigma = (p1 - pv) / (p1 - p2)

    At 1 or less the liquid flashes. Sources don't agree on where damage starts, so take that limit from the maker.

    >>> round(cavitation_index(700, 200, 50, "SI"), 2)
    1.3
    """
    require(inlet_pressure > outlet_pressure, "the inlet pressure must be above the outlet pressure")
    return orifices.cavitation_index(inlet_pressure, outlet_pressure, vapor_pressure)
