"""The keys of a case. Case files, the templates' input cells and the manual all follow this one list."""

from __future__ import annotations

import datetime
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from xlpump.circuit.model.machines import PUMP_KINDS
from xlpump.circuit.model.piping import EQUIPMENT_KINDS
from xlpump.errors import InputError
from xlpump.hydraulics import friction, petroleum, piping, power, pump_set, suction
from xlpump.hydraulics.curves import QUANTITIES as CURVE_QUANTITIES
from xlpump.units import Kind, display, kinds
from xlpump.units.liquid_names import COMMON_LIQUIDS
from xlpump.units.names import Choice, UnitChoice, as_text, choice, read_flag, read_system
from xlpump.units.pipe_names import read_fittings, read_schedule

FORMAT_VERSION = 3
MAX_TEXT = 1000


def read_text(value: object) -> str:
    text = value.isoformat() if isinstance(value, datetime.date) else as_text(value)
    if len(text) > MAX_TEXT:
        raise InputError(f"it is longer than the limit of {MAX_TEXT:,} characters")
    return text


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    quantity: str = ""  # of kinds.QUANTITIES, for a number
    note: str = ""
    kind: Kind | None = None  # where it is narrower than the quantity's, or there is none
    read: Callable[[Any], Any] = read_text
    options: tuple[str, ...] = ()
    offers: tuple[str, ...] = ()  # common values for a cell's list, which takes others too

    @property
    def number(self) -> Kind | None:
        return self.kind or kinds.QUANTITIES.get(self.quantity)

    @property
    def choices(self) -> tuple[str, ...]:
        return (
            self.read.options
            if isinstance(self.read, Choice)
            else ("yes", "no")
            if self.read is read_flag
            else self.options
        )


def _fields(*fields: Field) -> dict[str, Field]:
    return {field.key: field for field in fields}


def _texts(**labels: str) -> list[Field]:
    return [Field(key, label) for key, label in labels.items()]


_BASIS = "Plain numbers are absolute; or type psig, barg, kPag"
_FLOW = kinds.FLOW.positive

TOP = _fields(
    Field("units", "Units", note="US or SI", read=read_system, options=("US", "SI")),
    *_texts(tag="Tag", service="Service", job="Job number", sheet="Sheet", revision="Revision", date="Date"),
    *_texts(by="By", checked="Checked", notes="Notes"),
    Field("unread", "Not read from its source", note="Clear this once you have dealt with it"),
    Field("arrangement", "Arrangement", note="Where more than one pump runs", read=choice(pump_set.ARRANGEMENTS)),
)
SITE = _fields(
    Field("atmosphere", "Atmospheric pressure", "atmosphere", "Blank: by altitude, or else sea level"),
    Field("altitude", "Altitude", "elevation"),
    Field("area_class", "Area class", note="Of the hazardous area, for the data sheet"),
)
FLUID = _fields(
    Field("name", "Liquid", note="With a temperature, blank properties are looked up", offers=COMMON_LIQUIDS),
    Field("temperature", "Temperature", "temperature"),
    Field("sg", "Specific gravity", "sg", "To water at 60 °F; or give the density"),
    Field("density", "Density", "density"),
    Field("viscosity", "Viscosity", "viscosity", "Or type cSt or SSU"),
    Field("vapor_pressure", "Vapor pressure", "vapor_pressure", 'Absolute; or "boiling" for the vessel\'s pressure'),
    *_texts(corrosives="Corrosives", solids="Solids"),
    Field("petroleum", "Kind of oil", note="Blank: by its name, or else refined", read=choice(petroleum.GROUPS)),
    Field("density_at", "An oil's gravity or density is at", "temperature", "Such as 15 C. API gravity needs none"),
    Field("temperature1", "At a first temperature", "temperature", "Two points give an oil's viscosity"),
    Field("viscosity1", "its viscosity is", kind=kinds.OIL_VISCOSITY),
    Field("temperature2", "At a second temperature", "temperature"),
    Field("viscosity2", "its viscosity is", kind=kinds.OIL_VISCOSITY),
    Field("rvp", "Reid vapor pressure", "vapor_pressure", "Gives an oil's true vapor pressure"),
    Field("distillation_slope", "Distillation slope", note="Blank: 3 °F per %", kind=kinds.DISTILLATION_SLOPE),
)
FLOW = _fields(
    Field("normal", "Normal flow", "flow", "Or a mass flow, such as 2.78 kg/s", _FLOW),
    Field("rated", "Rated flow", "flow", "Or give a margin; both blank: the normal flow", _FLOW),
    Field("margin", "Margin on the normal flow", "margin"),
    Field("minimum", "Minimum flow", "flow", "The least that the process takes", kind=_FLOW),
)
_RANGE = (
    Field("min_pressure", "Lowest pressure", "pressure"),
    Field("max_pressure", "Highest pressure", "pressure"),
    Field("min_elevation", "Lowest level", "elevation"),
    Field("max_elevation", "Highest level", "elevation"),
)
SUCTION = _fields(
    Field("pressure", "Vessel pressure", "pressure", _BASIS),
    Field("elevation", "Liquid level", "elevation", "Above the pump centreline; negative for a lift"),
    Field("npsh_allowance", "NPSH allowance", "npshr", "Taken off NPSHA before the check"),
    *_RANGE,
)
DISCHARGE = _fields(
    Field("pressure", "Delivery pressure", "pressure", _BASIS),
    Field("elevation", "Delivery point", "elevation", "Above the pump centreline"),
    *_RANGE,
)
DUTY = _fields(
    Field("head", "Stated head", "head", "In place of a discharge side", kind=kinds.HEAD.positive),
    Field("normal_head", "Stated head at normal flow", "head", "Blank: the same", kind=kinds.HEAD.positive),
    Field("npsha", "Stated NPSHA", "head", "In place of a suction side"),
    Field("at_nozzles", "Pressures are at the nozzles", note="The system curve is then not known", read=read_flag),
)
_THICKNESS = Field("thickness", "Orifice's thickness", "roughness", "Blank: a thin plate", kinds.THICKNESS)
RECIRCULATION = _fields(
    Field("flow", "Recirculation", "flow", "From the pumps' outlet to the suction vessel"),
    Field("controlled", "Controlled", note="yes: it only makes the pumps' flow up to this", read=read_flag),
    Field("loss", "Loss in its line", "drop", "Without the orifice. Blank: none"),
    Field("pipe_bore", "Bore of its line", "diameter", "Blank: schedule 40, at up to 3 m/s"),
    _THICKNESS,
)
PIPE = _fields(
    Field("name", "Name"),
    Field("size", "Nominal size", note="Inches, as 1-1/2, or DN40; with a schedule"),
    Field("schedule", "Schedule", read=read_schedule, offers=piping.COMMON_SCHEDULES),
    Field("inside_diameter", "or inside diameter", "diameter"),
    Field("outside_diameter", "or outside diameter", "diameter"),
    Field("wall", "and wall", "roughness", kind=kinds.THICKNESS),
    Field("length", "Length", "length"),
    Field("roughness", "Roughness", "roughness", "Blank: by material or schedule; steel is 0.046 mm"),
    Field("material", "or material", read=choice(piping.ROUGHNESS)),
    Field("fittings", "Fittings", note="Such as: 2 elbow_90, globe_valve", read=read_fittings),
    Field("k", "Further K", "number"),
    Field("equivalent_diameters", "Further equivalent diameters", "number"),
    Field("friction_factor", "Darcy friction factor", "friction_factor", "Blank: Colebrook"),
    Field("hazen_williams_c", "or Hazen-Williams C", "number", kind=kinds.NUMBER.within(friction.HAZEN_WILLIAMS_C)),
    Field("end_elevation", "Elevation of its end", "elevation"),
)
EQUIPMENT = _fields(
    Field("name", "Name"),
    Field("kind", "Kind", read=choice(EQUIPMENT_KINDS)),
    Field("drop", "Drop", "drop"),
    Field("cv", "or Cv", "number", kind=kinds.CV),
    Field("fixed", "Fixed drop", note="yes: it doesn't grow with flow", read=read_flag),
    Field("at_flow", "Drop is at", "flow", "Blank: the normal flow", _FLOW),
    Field("after_pipe", "After pipe", note="A pipe's name or number; 0 is before the first"),
    Field("fl", "Valve's FL", "number", "Blank: 0.9, as for a globe valve", kind=kinds.NUMBER.within((0.3, 1))),
    Field("bore", "Orifice's bore", "diameter", "In place of a drop"),
    _THICKNESS,
    Field("pipe_bore", "Bore of its pipe", "diameter", "Blank: that of the pipe before it"),
)
_ENDS = (Field("from", "From node"), Field("to", "To node"))
NODE = _fields(
    Field("name", "Name"),
    Field("elevation", "Elevation", "elevation", "Of a vessel, its liquid surface. Blank: 0"),
    Field("pressure", "Pressure", "pressure", "Makes it a vessel"),
    Field("demand", "or demand", "flow", "Leaving; negative enters", kinds.FLOW.but(low=-kinds.FLOW.high)),
    *_RANGE,
    SUCTION["npsh_allowance"],
)
LINE = _fields(
    Field("name", "Name"),
    *_ENDS,
    Field("flow", "Held flow", "flow", "Blank: the line is free", _FLOW),
    Field("closed", "Closed", read=read_flag),
    Field("check_valve", "Check valve", read=read_flag),
)
PUMP = _fields(
    Field("name", "Name"),
    *_ENDS,
    Field("count", "Number running", "count", kind=kinds.COUNT.but(low=0, high=50)),
    Field("speed", "Speed", "speed"),
    Field("efficiency", "Efficiency", "efficiency", "On this liquid"),
    Field("npshr", "NPSH required", "npshr", kind=kinds.HEAD.positive),
    Field("stages", "Stages", "count"),
    Field("suction_type", "Suction", read=choice(("single", "double"))),
    Field("impeller_diameter", "Impeller diameter", "diameter"),
    Field("min_impeller_diameter", "Smallest impeller", "diameter"),
    Field("max_impeller_diameter", "Largest impeller", "diameter"),
    Field("min_flow", "Minimum continuous flow", "flow"),
    Field("casing_design_pressure", "Casing design pressure", "pressure", _BASIS),
    Field("test_pressure", "Test pressure", "pressure", _BASIS),
    Field("design_temperature", "Design temperature", "temperature"),
    *_texts(type="Type", manufacturer="Manufacturer", model="Model", size="Size", mounting="Mounting"),
    *_texts(impeller_type="Impeller type", suction_nozzle="Suction nozzle", discharge_nozzle="Discharge nozzle"),
    *_texts(seal="Seal", coupling="Coupling", materials="Materials", accessories="Accessories"),
    *_texts(spares="Spares", npsh_datum="NPSH datum"),
    Field("kind", "Kind", note="Blank: centrifugal, unless the type or other keys say", read=choice(PUMP_KINDS)),
    Field("rise_to_shutoff", "Assumed rise to shutoff", "margin", "Stands in until there is a curve"),
    Field("variable_speed", "On a drive", note="yes: it runs at the speed that meets each duty", read=read_flag),
    Field("min_speed", "Lowest speed", "speed", "Blank: 30 % of the speed"),
    Field("max_speed", "Highest speed", "speed", "Blank: the speed"),
    Field("curve_speed", "Speed of the curve", "speed", "Blank: the pump's speed"),
    Field("curve_diameter", "Impeller of the curve", "diameter", "Blank: the pump's impeller"),
    Field("curve_stages", "Stages of the curve", "count", "Blank: the pump's stages"),
    Field("curve_name", "Curve in the file", note="Where the file holds several"),
    Field("curve_units", "Units of the curve file", note='US, SI, or such as "flow=L/s, head=m"'),
    Field(
        "curve_fit",
        "Degree of the fit",
        "count",
        "Smooths a digitised head and power curve",
        kind=kinds.COUNT.but(high=6),
    ),
    Field("viscosity_correction", "Correct for viscosity", note="no: the curve is for this liquid", read=read_flag),
    Field("displacement", "Displacement", "displacement", "Of a positive displacement pump"),
    Field("slip", "Slip", "flow"),
    Field(
        "slip_pressure", "at a differential of", "drop", "Blank: the slip is that in service", kind=kinds.DROP.positive
    ),
    Field("relief_pressure", "Relief valve setting", "pressure", _BASIS),
    Field("action", "Cylinders", note="For the acceleration head", read=choice(suction.ACCELERATION_CONSTANTS)),
    Field("acceleration_k", "Liquid factor K", "number", "Typically 1.4 to 2.5", kind=kinds.NUMBER.but(low=1, high=3)),
)
CURVE_KINDS = {
    "head": kinds.HEAD.not_negative,
    "efficiency": kinds.FRACTION,
    "power": kinds.POWER.positive,
    "npshr": kinds.HEAD.not_negative,
}
CURVE_KEYS = ("flow", *CURVE_QUANTITIES, *(f"{quantity}_flow" for quantity in CURVE_QUANTITIES[1:]))
DRIVER = _fields(
    Field("type", "Type"),
    Field("power", "Rating", "power", kind=kinds.POWER.positive),
    Field("standard", "Motor sizes", note="Blank: NEMA for US, IEC for SI", read=choice(power.MOTOR_STANDARDS)),
    Field("speed", "Speed", "speed"),
    Field("voltage", "Voltage", "voltage"),
    Field("frequency", "Frequency", "frequency"),
    Field("phases", "Phases", read=choice(("1", "3"))),
    Field("efficiency", "Efficiency at full load", "efficiency"),
    Field("power_factor", "Power factor", "efficiency"),
    *_texts(frame="Frame", enclosure="Enclosure"),
)
LIMITS = _fields(
    Field("npsh_service", "NPSH margin for", note="Blank: chemical", read=choice(suction.NPSH_MARGINS)),
    Field("npsh_ratio", "NPSHA over NPSHR", "number", "Blank: 1.1, or the service's", kinds.NUMBER.but(low=1, high=5)),
    Field("npsh_difference", "NPSHA less NPSHR", "npshr", "Blank: 0.6 m, or the service's"),
    Field("suction_velocity", "Suction velocity", "velocity", "Blank: 2.1 m/s", kind=kinds.VELOCITY.positive),
    Field("discharge_velocity", "Discharge velocity", "velocity", "Blank: 4.6 m/s", kind=kinds.VELOCITY.positive),
    Field("control_valve_share", "Control valve's share", "margin", "Blank: 30 %", kind=kinds.RATE.but(high=0.99)),
    Field("valve_cv_ratio", "Largest Cv over smallest", "number", "Blank: 10", kind=kinds.NUMBER.but(low=1)),
    Field("suction_specific_speed", "Nss, in US form", "number", "Blank: 11,000", kind=kinds.NUMBER.but(low=1000)),
    Field(
        "cavitation_index", "Orifice's cavitation index", "number", "The least allowed", kinds.NUMBER.within((1, 20))
    ),
)
ENERGY = _fields(
    Field("price", "Price of a kWh", kind=kinds.MONEY),
    Field("hours", "Running hours a year, for select", note="Blank: 8,760", kind=kinds.HOURS.but(high=8784 * 3600)),
    Field("years", "Life in years", note="Blank: 15", kind=kinds.YEARS),
    Field("discount_rate", "Discount rate", "margin", "Blank: 8 %"),
    Field("bypass_cost", "Cost of a bypass", kind=kinds.MONEY),
    Field("trim_cost", "Cost of trimming the impellers", kind=kinds.MONEY),
    Field("drive_cost", "Cost of the variable speed drives", kind=kinds.MONEY),
    Field("staging_cost", "Cost of the staging controls", kind=kinds.MONEY),
    Field("pipe_cost", "Installed pipe cost per length and bore", kind=kinds.PIPE_COST),
)
DISPLAY = _fields(
    Field("set", "Show results in", note="Blank: the case's units", read=choice(display.SETS)),
    *(Field(key, f"{key.capitalize()} in", read=UnitChoice(units)) for key, units in display.CHOICES.items()),
)
RANGES = _fields(
    Field("suction_pressure", "Suction vessel pressure", "pressure"),
    Field("suction_elevation", "Suction level", "elevation"),
    Field("discharge_pressure", "Delivery pressure", "pressure"),
    Field("discharge_elevation", "Delivery point", "elevation"),
    Field("temperature", "Temperature", "temperature", "The liquid must be known by name"),
    Field("viscosity", "Viscosity", "viscosity"),
    Field("vapor_pressure", "Vapor pressure", "vapor_pressure"),
    Field("roughness", "Pipe roughness", "roughness", "Of every pipe"),
)
VESSEL_RANGES = _fields(Field("pressure", "Pressure", "pressure"), Field("elevation", "Level", "elevation"))
UNCERTAINTY = _fields(
    Field("curve_tolerance", "Tolerance on the curve's head", "margin", "Either way", kinds.RATE.but(high=0.5)),
    Field("samples", "Samples", note="Blank: 4,000", kind=kinds.COUNT.but(low=100, high=100_000)),
    Field("seed", "Seed", note="Blank: 0", kind=kinds.COUNT.but(low=0, high=2**32)),
)

# The tables that a workbook's input cells hold. A cell's name is its table and its key: flow_normal, pump1_speed.
TABLES = {
    "site": SITE,
    "fluid": FLUID,
    "flow": FLOW,
    "suction": SUCTION,
    "discharge": DISCHARGE,
    "recirculation": RECIRCULATION,
    "duty": DUTY,
    "driver": DRIVER,
    "limits": LIMITS,
}
LISTS = {"pipe": PIPE, "equipment": EQUIPMENT}
