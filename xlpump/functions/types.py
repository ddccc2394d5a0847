"""The argument and result types that the topics share."""

from typing import Annotated, Any

from xlpump.functions.signature import Number, Points, Words
from xlpump.hydraulics import Array, Floats, liquids, similarity
from xlpump.units import kinds as k
from xlpump.units.liquid_names import read_liquid
from xlpump.units.names import choice
from xlpump.units.pipe_names import read_schedule

Text = Annotated[Any, Words(str)]
Plain = Annotated[Floats, k.NUMBER]
Fraction = Annotated[Floats, k.FRACTION]
Money = Annotated[Floats, k.MONEY]
OfQuantity = Annotated[Floats, Number(None)]

Flow = Annotated[Floats, k.FLOW, "Flow"]
PositiveFlow = Annotated[Flow, k.FLOW.positive]
Head = Annotated[Floats, k.HEAD]
PumpHead = Annotated[Floats, k.HEAD.not_negative, "The pump's total head"]
PositiveHead = Annotated[PumpHead, k.HEAD.positive]
HeadLoss = Annotated[Floats, k.HEAD.not_negative, "Head lost to friction"]
StaticHead = Annotated[Head, "The system's head at no flow: elevation and pressure rise"]
FrictionHead = Annotated[HeadLoss, "The system's friction at at_flow"]
AtFlow = Annotated[PositiveFlow, "The flow at which friction_head is known"]
ElevationRise = Annotated[Floats, k.ELEVATION, "Downstream elevation less upstream"]
Npshr = Annotated[PositiveHead, "NPSH required by the pump"]
Length = Annotated[Floats, k.LENGTH, "Length of the pipe"]
Diameter = Annotated[Floats, k.DIAMETER, "Inside diameter"]
Roughness = Annotated[Floats, k.ROUGHNESS, "Absolute roughness of the wall"]
Schedule = Annotated[
    str, read_schedule, "Pipe schedule, such as 40, STD, 10S, copper L, PVC 80, PE SDR 11 or ductile iron 350"
]
Velocity = Annotated[Floats, k.VELOCITY, "Mean velocity"]

AbsolutePressure = Annotated[Floats, k.VESSEL_PRESSURE]
SharedPressure = Annotated[Floats, k.SHARED_PRESSURE]
VaporPressure = Annotated[Floats, k.VAPOR_PRESSURE, "Vapor pressure at the pumping temperature"]
Atmosphere = Annotated[Floats, k.ATMOSPHERE, "The site's atmospheric pressure"]
Pressure = Annotated[Floats, k.PRESSURE]
Drop = Annotated[Floats, k.DROP, "Pressure drop"]

Liquid = Annotated[
    liquids.Liquid, read_liquid, 'Name or CAS number, such as "water", "toluene", "sea water" or "caustic soda 20 %"'
]
Temperature = Annotated[Floats, k.TEMPERATURE, "Temperature of the liquid"]
SpecificGravity = Annotated[Floats, k.SG, "Specific gravity to water at 60 °F, or a density with its unit"]
Viscosity = Annotated[Floats, k.VISCOSITY, "Dynamic viscosity, or a kinematic one with its unit"]
Density = Annotated[Floats, k.DENSITY]
Centistokes = Annotated[Floats, k.OIL_VISCOSITY]
FirstTemperature = Annotated[Temperature, "The first known temperature"]
SecondTemperature = Annotated[Temperature, "The second known temperature"]
ViscosityThere = Annotated[Centistokes, "Kinematic viscosity there"]
SpecificHeat = Annotated[Floats, k.SPECIFIC_HEAT, "Specific heat of the liquid"]

Power = Annotated[Floats, k.POWER, "Shaft power"]
Efficiency = Annotated[Floats, k.EFFICIENCY, "Pump efficiency: a fraction up to 1, a percentage above"]
MotorEfficiency = Annotated[Efficiency, "Motor efficiency: a fraction up to 1, a percentage above"]
Speed = Annotated[Floats, k.SPEED, "Pump speed"]
SpeedRatio = Annotated[Floats, k.SPEED_RATIO, "Speed over the curve's speed"]
Stages = Annotated[Floats, k.COUNT, "Number of stages"]
Cv = Annotated[Floats, k.CV, "The US flow coefficient, in gpm at 1 psi"]
LossCoefficient = Annotated[Floats, k.LOSS_COEFFICIENT, "Sum of the fittings' loss coefficients"]
Form = Annotated[str, choice(similarity.FORMS), "Units of the index; by default US or metric, following units"]

Price = Annotated[Money, "Price of a kWh"]
Hours = Annotated[Floats, k.HOURS.but(high=8784 * 3600), "Running hours a year"]
Years = Annotated[Floats, k.YEARS, "Life in years"]
DiscountRate = Annotated[Floats, k.RATE, "Yearly discount rate"]

CurveFlow = Annotated[Array, Points(k.FLOW), "The curve's flows, as a row or column"]
CurveHead = Annotated[Array, Points(k.HEAD.not_negative), "The head at each of those flows"]
CurveEfficiency = Annotated[Array, Points(k.FRACTION), "The efficiency at each of those flows"]
