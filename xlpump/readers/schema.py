"""The tables of a case, each with its keys.

A key that the calculation takes as it is given is declared on its class in circuit/model. Those declared here are only
printed, or are turned into something else by their reader.
"""

from __future__ import annotations

from xlpump.circuit.model.driver import Driver
from xlpump.circuit.model.fluid import Fluid
from xlpump.circuit.model.keys import ABSOLUTE_OR_GAUGE, keys_of
from xlpump.circuit.model.keys import MAX_TEXT as MAX_TEXT
from xlpump.circuit.model.keys import Field as Field
from xlpump.circuit.model.keys import read_text as read_text
from xlpump.circuit.model.machines import Pump
from xlpump.circuit.model.network import Line, Node
from xlpump.circuit.model.piping import EQUIPMENT_KINDS, Equipment, Pipe
from xlpump.circuit.model.pump_test import PumpTestSettings
from xlpump.circuit.model.settings import Duty, Economics, Limits, Surge, Uncertainty
from xlpump.circuit.model.tank import Tank
from xlpump.circuit.model.vessels import Recirculation, Side, Suction
from xlpump.hydraulics import petroleum, piping, pump_set, suction
from xlpump.hydraulics.curves import QUANTITIES as CURVE_QUANTITIES
from xlpump.units import display, kinds
from xlpump.units.liquid_names import COMMON_LIQUIDS
from xlpump.units.names import UnitChoice, choice, read_flag, read_system
from xlpump.units.pipe_names import MATERIAL, read_fittings, read_schedule

FORMAT_VERSION = 4


def _fields(*declared: Field | type) -> dict[str, Field]:
    """A class stands for the keys that it declares."""
    fields = (field for each in declared for field in ([each] if isinstance(each, Field) else keys_of(each).values()))
    return {field.key: field for field in fields}


def _texts(**labels: str) -> list[Field]:
    return [Field(key, label) for key, label in labels.items()]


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
    Field("viscosity1", "its viscosity is", kind=kinds.OIL_VISCOSITY.but(also=("viscosity",))),
    Field("temperature2", "At a second temperature", "temperature"),
    Field("viscosity2", "its viscosity is", kind=kinds.OIL_VISCOSITY.but(also=("viscosity",))),
    Field("rvp", "Reid vapor pressure", "vapor_pressure", "Gives an oil's true vapor pressure"),
    Field("distillation_slope", "Distillation slope", note="Blank: 3 °F per %", kind=kinds.DISTILLATION_SLOPE),
    Fluid,
)
FLOW = _fields(
    Field("normal", "Normal flow", "flow", "Or a mass flow, such as 2.78 kg/s", _FLOW),
    Field("rated", "Rated flow", "flow", "Or give a margin; both blank: the normal flow", _FLOW),
    Field("margin", "Margin on the normal flow", "margin"),
    Field("minimum", "Minimum flow", "flow", "The least that the process takes", kind=_FLOW),
)
SUCTION = _fields(
    Field("pressure", "Vessel pressure", "pressure", ABSOLUTE_OR_GAUGE),
    Field("elevation", "Liquid level", "elevation", "Above the pump centreline; negative for a lift"),
    Suction,
)
DISCHARGE = _fields(
    Field("pressure", "Delivery pressure", "pressure", ABSOLUTE_OR_GAUGE),
    Field("elevation", "Delivery point", "elevation", "Above the pump centreline"),
    Side,
)
DUTY = _fields(Duty)
RECIRCULATION = _fields(Recirculation)
PIPE = _fields(
    Field("name", "Name"),
    Field("size", "Nominal size", note="Inches, as 1-1/2, or DN40; with a schedule"),
    Field("schedule", "Schedule", read=read_schedule, offers=piping.COMMON_SCHEDULES),
    Field("inside_diameter", "or inside diameter", "diameter"),
    Field("outside_diameter", "or outside diameter", "diameter"),
    Field("wall", "and wall", "roughness", kind=kinds.THICKNESS),
    Field("length", "Length", "length"),
    Field("roughness", "Roughness", "roughness", "Blank: by material or schedule; steel is 0.046 mm"),
    Field("material", "or material", read=MATERIAL),
    Field("fittings", "Fittings", note="Such as: 2 elbow_90, globe_valve", read=read_fittings),
    Field("k", "Further K", "number"),
    Pipe,
)
EQUIPMENT = _fields(
    Field("name", "Name"),
    Field("kind", "Kind", read=choice(EQUIPMENT_KINDS)),
    Field("drop", "Drop", "drop"),
    Field("cv", "or Cv", "number", kind=kinds.CV),
    Field("fixed", "Fixed drop", note="yes: it doesn't grow with flow", read=read_flag),
    Field("at_flow", "Drop is at", "flow", "Blank: the normal flow", _FLOW),
    Field("after_pipe", "After pipe", note="A pipe's name or number; 0 is before the first"),
    Equipment,
    RECIRCULATION["thickness"],
    Field("pipe_bore", "Bore of its pipe", "diameter", "Blank: that of the pipe before it"),
)
_ENDS = (Field("from", "From node"), Field("to", "To node"))
NODE = _fields(
    Field("name", "Name"),
    Field("elevation", "Elevation", "elevation", "Of a vessel, its liquid surface. Blank: 0"),
    Field("pressure", "Pressure", "pressure", "Makes it a vessel"),
    Node,
)
LINE = _fields(Field("name", "Name"), *_ENDS, Line)
PUMP = _fields(
    keys_of(Pump)["name"],
    *_ENDS,
    Pump,
    *_texts(type="Type", manufacturer="Manufacturer", model="Model", size="Size", mounting="Mounting"),
    *_texts(impeller_type="Impeller type", suction_nozzle="Suction nozzle", discharge_nozzle="Discharge nozzle"),
    *_texts(seal="Seal", coupling="Coupling", materials="Materials", accessories="Accessories"),
    *_texts(spares="Spares", npsh_datum="NPSH datum"),
    Field("min_speed", "Lowest speed", "speed", "Blank: 30 % of the speed"),
    Field("max_speed", "Highest speed", "speed", "Blank: the speed"),
    Field("curve_speed", "Speed of the curve", "speed", "Blank: the pump's speed"),
    Field("curve_frequency", "Frequency of the curve", "frequency", "For speeds that are given in Hz"),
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
)
CURVE_KINDS = {
    "head": kinds.HEAD.not_negative,
    "efficiency": kinds.FRACTION,
    "power": kinds.POWER.positive,
    "npshr": kinds.HEAD.not_negative,
}
CURVE_KEYS = ("flow", *CURVE_QUANTITIES, *(f"{quantity}_flow" for quantity in CURVE_QUANTITIES[1:]))
DRIVER = _fields(Driver, *_texts(frame="Frame", enclosure="Enclosure"))
LIMITS = _fields(
    Field("npsh_service", "NPSH margin for", note="Blank: chemical", read=choice(suction.NPSH_MARGINS)), Limits
)
DISPLAY = _fields(
    Field("set", "Show results in", note="Blank: the case's units", read=choice(display.SETS)),
    *(Field(key, f"{key.capitalize()} in", read=UnitChoice(units)) for key, units in display.CHOICES.items()),
)
SURGE = _fields(Field("valve", "Valve that closes", note="An item of the discharge's equipment, by its name"), Surge)
ENERGY = _fields(Economics)
TEST = _fields(PumpTestSettings)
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
    Uncertainty,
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
    "surge": SURGE,
}
CONTROL = _fields(
    Field("node", "Its drive holds node"),
    Field("pressure", "at a pressure of", "pressure", ABSOLUTE_OR_GAUGE),
    Field("from", "or holds node"),
    Field("to", "above node"),
    Field("difference", "by", "drop", kind=kinds.DROP.positive),
)
# The tables within a pump's, beside its curve. Their cells are named so too: pump1_driver_power.
PUMP_TABLES = {"driver": DRIVER, "control": CONTROL}
TANK = _fields(Tank)
SIDE_TABLES = {"tank": TANK}  # within [suction] and [discharge]: suction_tank_diameter
LISTS = {"pipe": PIPE, "equipment": EQUIPMENT}
