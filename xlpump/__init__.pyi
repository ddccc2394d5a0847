# Made by `python tests/make_stub.py`. Change the declarations, not this file.
# mypy: disable-error-code="overload-overlap"
# pyright: reportOverlappingOverload=false
"""Pump hydraulics for engineers who work in Excel.

Every worksheet function is an attribute of this package, with the arguments that it has in a cell. An argument is a
plain number in the units that `units` names, "US" or "SI"; or text with its own unit, such as "5 barg"; or a sequence
or array of those, which gives an array.
"""

from collections.abc import Mapping, Sequence
from typing import Any, Protocol, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from xlpump.api import Case, energy_study, load_case, load_profile, solve, surge_study, sweep, write_report
from xlpump.api.pump_test import PumpTest, pump_test
from xlpump.circuit.checks import Check
from xlpump.errors import InputError, NoSolutionError, OutOfRangeError
from xlpump.hosts.headless import recalculate
from xlpump.results.result import Result

__version__: str
__all__ = [
    "BHP", "Case", "Check", "Cv_to_K", "Cv_to_Kv", "InputError", "K_to_Cv", "Kv_to_Cv", "NPSHA", "NoSolutionError",
    "OutOfRangeError", "PumpTest", "Result", "TDH", "acceleration_head", "affinity", "annual_cost", "annual_energy",
    "api_gravity", "atmospheric_pressure", "attainable_efficiency", "batch_operating_points", "bell_diameter",
    "bell_velocity_range", "best_efficiency_point", "case_check", "case_problem", "case_result", "case_sheet",
    "cavitation_index", "choked_drop", "combined_curve", "combined_efficiency", "combined_head",
    "combined_operating_point", "control_valve_cv", "controlled_duty", "convert_units", "curve_droop", "curve_fit",
    "curve_value", "cv_deviation", "darcy_head_loss", "economic_pipe_size", "efficiency_at_speed", "energy_study",
    "fitting_k", "fitting_k_at", "flow_at_head", "friction_factor", "hazen_williams_loss", "head_from_gauges",
    "head_to_pressure", "heat_input", "hydraulic_power", "impeller_class", "in_units", "joukowsky_rise",
    "kinematic_viscosity_at", "life_cycle_cost", "line_guide", "liquid_density", "liquid_sg", "liquid_viscosity",
    "load_case", "load_profile", "max_differential_pressure", "max_npshr", "max_suction_lift", "min_submergence",
    "min_thermal_flow", "motor_amps", "motor_kva", "motor_kw", "motor_size", "npsh_margin", "npsha_from_gauge",
    "operating_point", "orifice_bore", "orifice_drop", "part_load_efficiency", "pd_flow", "pd_power", "petroleum_sg",
    "petroleum_viscosity", "pipe_bore", "pipe_head_loss", "pipe_roughness", "pipe_size", "pipe_velocity", "pitot_flow",
    "power_from_amps", "power_from_torque", "pressure_to_head", "pump_efficiency", "pump_explain", "pump_inertia",
    "pump_test", "pump_test_result", "pump_type_advice", "rated_flow", "recalculate", "reducer_k", "required_npsha",
    "reynolds_number", "rise_to_shutoff", "scaled_curve", "shear_stress", "solve", "specific_diameter",
    "specific_gravity", "specific_heat", "specific_speed", "speed_for_duty", "starts_per_hour",
    "suction_specific_speed", "suggested_pipe_size", "surge_study", "sweep", "synchronous_speed", "system_head",
    "tank_volume", "temperature_rise", "throttling_power", "total_suction_head", "transfer_time", "trim_for_duty",
    "true_vapor_pressure", "turbine_steam_rate", "valve_cv", "valve_drop", "valve_flow", "valve_flow_from_gauges",
    "valve_fp", "vapor_pressure", "velocity_head", "viscosity_factors", "viscous_curve", "volumetric_efficiency",
    "wave_round_trip", "wave_speed", "wear_cost", "wet_well_volume", "write_report",
]

class _ArrayLike(Protocol):
    def __array__(self) -> NDArray[Any]: ...

# A plain number, or text with its own unit. The plurals take one value, or one for each case; None is a blank.
_Value: TypeAlias = float | str | np.floating[Any] | np.integer[Any]
_Values: TypeAlias = _Value | Sequence[_Values | None] | _ArrayLike
_Texts: TypeAlias = str | Sequence[_Texts | None] | _ArrayLike
_Fittings: TypeAlias = str | Mapping[str, float]
_Points: TypeAlias = Sequence[_Values | None] | _ArrayLike
_Array: TypeAlias = NDArray[np.float64]

@overload
def BHP(flow: _Value, head: _Value, sg: _Value, efficiency: _Value, units: str = "US") -> float:
    """Brake power: what the pump takes at its shaft.

    P = rho g Q H / efficiency

    Source: Menon's Centrifugal Pump Analysis, equations 5.3 and 5.4.

    Args:
        flow: Flow (gpm or m³/h).
        head: The pump's total head (ft or m).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        efficiency: Pump efficiency: a fraction up to 1, a percentage above.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a power (hp or kW)."""
@overload
def BHP(flow: _Values, head: _Values, sg: _Values, efficiency: _Values, units: _Texts = "US") -> _Array: ...

@overload
def Cv_to_K(cv: _Value, diameter: _Value, units: str = "US") -> float:
    """The loss coefficient of a valve, on the velocity in a pipe of this bore.

    K = 890.3 d⁴ / Cv², with d in inches

    Source: Pumping System Assessment, equation 6, which has 891.1 for water at 68 °F.

    Args:
        cv: The US flow coefficient, in gpm at 1 psi.
        diameter: Inside diameter (in or mm).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a number."""
@overload
def Cv_to_K(cv: _Values, diameter: _Values, units: _Texts = "US") -> _Array: ...

@overload
def Cv_to_Kv(cv: _Value) -> float:
    """The metric flow coefficient, in m³/h at 1 bar.

    Kv = 0.865 Cv

    Args:
        cv: The US flow coefficient, in gpm at 1 psi.
    Returns: a number."""
@overload
def Cv_to_Kv(cv: _Values) -> _Array: ...

@overload
def K_to_Cv(k: _Value, diameter: _Value, units: str = "US") -> float:
    """The US flow coefficient of a resistance.

    Cv = 29.84 d² / sqrt(K), with d in inches

    Source: Pumping System Assessment, equation 6.

    Args:
        k: Loss coefficient.
        diameter: Inside diameter (in or mm).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a flow coefficient."""
@overload
def K_to_Cv(k: _Values, diameter: _Values, units: _Texts = "US") -> _Array: ...

@overload
def Kv_to_Cv(kv: _Value) -> float:
    """The US flow coefficient, in gpm at 1 psi.

    Cv = 1.156 Kv

    Args:
        kv: The metric flow coefficient, in m³/h at 1 bar.
    Returns: a flow coefficient."""
@overload
def Kv_to_Cv(kv: _Values) -> _Array: ...

@overload
def NPSHA(surface_pressure: _Value, vapor_pressure: _Value, static_head: _Value, friction_head: _Value, sg: _Value, units: str = "US") -> float:
    """Net positive suction head available at the pump inlet.

    NPSHA = (p - pv) / (rho g) + z - hf

    The vapor pressure may exceed the surface pressure by 2 % at most, for rounding. Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equation 17.

    Args:
        surface_pressure: Absolute pressure on the liquid surface (psia or kPa abs).
        vapor_pressure: Vapor pressure at the pumping temperature (psia or kPa abs).
        static_head: Surface above the pump centreline; negative for a lift (ft or m).
        friction_head: Loss in the suction line (ft or m).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a head (ft or m)."""
@overload
def NPSHA(surface_pressure: _Values, vapor_pressure: _Values, static_head: _Values, friction_head: _Values, sg: _Values, units: _Texts = "US") -> _Array: ...

@overload
def TDH(suction_pressure: _Value, discharge_pressure: _Value, sg: _Value, elevation_rise: _Value | None = None, friction_head: _Value | None = None, velocity_head_rise: _Value | None = None, units: str = "US") -> float:
    """Total dynamic head from the energy equation, gauge to gauge or tank to tank.

    TDH = (p2 - p1) / (rho g) + (z2 - z1) + hf + (v2² - v1²) / 2g

    With no friction it is the total static head. Source: Applied Fluid Mechanics, equations 13-1 and 13-11.

    Args:
        suction_pressure: At the suction gauge or liquid surface (psi or kPa).
        discharge_pressure: At the discharge gauge or surface, on the same basis (psi or kPa).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        elevation_rise: Downstream elevation less upstream (ft or m). Optional, default 0.
        friction_head: Loss between the two points (ft or m). Optional, default 0.
        velocity_head_rise: Discharge velocity head less suction (ft or m). Optional, default 0.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a head (ft or m)."""
@overload
def TDH(suction_pressure: _Values, discharge_pressure: _Values, sg: _Values, elevation_rise: _Values | None = None, friction_head: _Values | None = None, velocity_head_rise: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def acceleration_head(length: _Value, velocity: _Value, speed: _Value, action: str, k: _Value, units: str = "US") -> float:
    """The NPSH that a reciprocating pump spends in accelerating its suction line.

    ha = L v n C / (K g)

    The typical values of K are not confirmed against a standard.

    Args:
        length: Actual length of the suction pipe (ft or m).
        velocity: Mean velocity (ft/s or m/s).
        speed: Crank speed (rpm).
        action: The pump's cylinders: simplex_single, simplex_double, duplex_single, duplex_double, triplex, quintuplex.
        k: The liquid's factor, typically 1.4 (water) to 2.5 (hot oil).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a head (ft or m)."""
@overload
def acceleration_head(length: _Values, velocity: _Values, speed: _Values, action: _Texts, k: _Values, units: _Texts = "US") -> _Array: ...

@overload
def affinity(quantity: str, value: _Value, speed1: _Value, speed2: _Value, diameter1: _Value | None = None, diameter2: _Value | None = None) -> float:
    """A flow, head, power or NPSHR at another speed or impeller diameter.

    Q ~ N D, H ~ (N D)², P ~ (N D)³, NPSHR ~ N²

    The laws are close for speed, and approximate for small trims of one impeller. Source: Applied Fluid Mechanics, equations 13-5 to 13-10 and 13-15.

    Args:
        quantity: What the value is: flow, head, power, npshr.
        value: The known value; the result is in the same unit.
        speed1: Speed of the known value (rpm).
        speed2: The new speed (rpm).
        diameter1: Impeller diameter of the known value, in any unit (m). Optional.
        diameter2: The new diameter, in the same unit (m). Optional.
    Returns: a number in the value's own unit."""
@overload
def affinity(quantity: _Texts, value: _Values, speed1: _Values, speed2: _Values, diameter1: _Values | None = None, diameter2: _Values | None = None) -> _Array: ...

@overload
def annual_cost(shaft_power: _Value, price: _Value, hours: _Value | None = None, efficiency: _Value | None = None, units: str = "US") -> float:
    """The cost of a year's energy.

    cost = price P hours / efficiency

    Source: Menon's Centrifugal Pump Analysis, pump throttling.

    Args:
        shaft_power: Shaft power (hp or kW).
        price: Price of a kWh.
        hours: Running hours a year (h). Optional, default 8,760 h.
        efficiency: Efficiency of the motor and drive. Optional, default 100 %.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a sum of money."""
@overload
def annual_cost(shaft_power: _Values, price: _Values, hours: _Values | None = None, efficiency: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def annual_energy(shaft_power: _Value, hours: _Value | None = None, efficiency: _Value | None = None, units: str = "US") -> float:
    """The energy used in a year, in kWh.

    E = P hours / efficiency

    Source: Pumping System Assessment, the valve tool.

    Args:
        shaft_power: Shaft power (hp or kW).
        hours: Running hours a year (h). Optional, default 8,760 h.
        efficiency: Efficiency of the motor and drive. Optional, default 100 %.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a number."""
@overload
def annual_energy(shaft_power: _Values, hours: _Values | None = None, efficiency: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def api_gravity(sg: _Value) -> float:
    """Degrees API.

    API = 141.5 / sg - 131.5

    Source: Menon's Centrifugal Pump Analysis, equation 2.1.

    Args:
        sg: Specific gravity at 60 °F.
    Returns: a number."""
@overload
def api_gravity(sg: _Values) -> _Array: ...

@overload
def atmospheric_pressure(altitude: _Value, units: str = "US") -> float:
    """The standard atmosphere's pressure at an altitude.

    From -610 to 11,000 m. Source: the US Standard Atmosphere 1976, in the fluids library.

    Args:
        altitude: Height above sea level (ft or m).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: an absolute pressure (psia or kPa abs)."""
@overload
def atmospheric_pressure(altitude: _Values, units: _Texts = "US") -> _Array: ...

def attainable_efficiency(style: _Texts, flow: _Values, head: _Values, speed: _Values, stages: _Values | None = None, sg: _Values | None = None, viscosity: _Values | None = None, units: _Texts = "US") -> _Array:
    """The average and the best efficiency of pumps of a style, as a row.

    average = e0(Q) CE - deduction(Ns)

    Each style has its range of flow; Ns (US) runs from 500 to 7,000, or to 15,000 for vertical turbines. Source: Oak Ridge National Laboratory's fits to HI 1.3-2000, in the US DOE's MEASUR.

    Args:
        style: Such as "end_suction_ansi_api", "double_suction" or "vertical_turbine".
        flow: Flow at the best efficiency point (gpm or m³/h).
        head: Total head at the best efficiency point (ft or m).
        speed: Pump speed (rpm).
        stages: Number of stages. Optional, default 1.
        sg: Specific gravity to water at 60 °F, or a density with its unit. Optional.
        viscosity: Leave out for water; it needs sg (cP). Optional.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a row of a fraction, a fraction."""

def batch_operating_points(curve_flow: _Points, curve_head: _Points, diameter: _Value, length: _Value, roughness: _Value, sg1: _Value, viscosity1: _Value, sg2: _Value, viscosity2: _Value, elevation_rise: _Value | None = None, pressure_rise: _Value | None = None, units: str = "US") -> _Array:
    """The four operating points of a pipeline that batches two products: a table of flow and differential pressure.

    rho pump g H(Q) = pressure_rise + rho line g (elevation_rise + hf(Q))

    The rows are the products in the pump and in the line: 1 and 1, 1 and 2, 2 and 1, 2 and 2. The curve is not corrected for viscosity, so both products must be under 10 cSt. Source: Menon's Centrifugal Pump Analysis, figure 22.

    Args:
        curve_flow: The curve's flows, as a row or column (gpm or m³/h).
        curve_head: The head at each of those flows (ft or m).
        diameter: Inside diameter (in or mm).
        length: Length of the pipe (ft or m).
        roughness: Absolute roughness of the wall (in or mm).
        sg1: Specific gravity of product 1.
        viscosity1: Kinematic viscosity of product 1 (cSt).
        sg2: Specific gravity of product 2.
        viscosity2: Kinematic viscosity of product 2 (cSt).
        elevation_rise: Downstream elevation less upstream (ft or m). Optional, default 0.
        pressure_rise: Delivery pressure less suction pressure (psi or kPa). Optional, default 0.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a table of a flow (gpm or m³/h), a pressure difference (psi or kPa)."""

@overload
def bell_diameter(flow: _Value, velocity: _Value | None = None, units: str = "US") -> float:
    """The diameter of an intake bell for an inlet velocity.

    D = sqrt(4 Q / (pi v))

    Source: Pumping System Assessment, after HI 9.8.

    Args:
        flow: Flow (gpm or m³/h).
        velocity: At the bell's mouth (ft/s or m/s). Optional, default 5.5 ft/s or 1.676 m/s.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a diameter (in or mm)."""
@overload
def bell_diameter(flow: _Values, velocity: _Values | None = None, units: _Texts = "US") -> _Array: ...

def bell_velocity_range(flow: _Values, units: _Texts = "US") -> _Array:
    """The lowest and highest acceptable velocity at an intake bell, as a row.

    2 to 9 ft/s below 5,000 gpm, 3 to 8 below 20,000 gpm, and 4 to 7 from there up.

    Source: Pumping System Assessment, after HI 9.8.

    Args:
        flow: Flow (gpm or m³/h).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a row of a velocity (ft/s or m/s), a velocity (ft/s or m/s)."""

def best_efficiency_point(curve_flow: _Points, curve_head: _Points, curve_efficiency: _Points, units: _Texts = "US") -> _Array:
    """The flow, head and efficiency at the best of a curve's points, as a row.

    The peak must lie between the curve's ends. Source: Menon's Centrifugal Pump Analysis, example 4.

    Args:
        curve_flow: The curve's flows, as a row or column (gpm or m³/h).
        curve_head: The head at each of those flows (ft or m).
        curve_efficiency: The efficiency at each of those flows.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a row of a flow (gpm or m³/h), a head (ft or m), a fraction."""

def case_check(check: _Values, *inputs: _Values | _Fittings | None) -> str:
    """The verdict of one check on a whole case, with its figures and what to change.

    Args:
        check: The check's name, such as "npsh_margin".
        inputs: The ranges that hold the case: lists of keys and values, and tables headed by their keys.
    Returns: text."""

def case_problem(first: _Values, *more: _Values | _Fittings | None) -> str:
    """The first input of a case that is refused, and why. It is blank if there is none.

    Args:
        first: The ranges that hold the case: lists of keys and values, and tables headed by their keys.
        more: Further ranges.
    Returns: text."""

def case_result(key: _Values, *inputs: _Values | _Fittings | None) -> Any:
    """Any result of a whole case, from the solver and the checks that write its report.

    Figures are in the case's units, and one that isn't known is blank. The manual's page on workbooks has the keys.

    Args:
        key: The result wanted, such as "rated.head" or "checks.npsh_margin.status"; or a range of keys.
        inputs: The ranges that hold the case: lists of keys and values, and tables headed by their keys.
    Returns: a number or text, or a range of them."""

def case_sheet(keys: _Values, *ranges: _Values | _Fittings | None) -> Any:
    """The one call by which a live workbook fetches its results. In a sheet of your own, use case_result.

    Args:
        keys: The keys of the results, with spaces between them, in one cell or several.
        ranges: A range with a cell for each form, which says what it holds; and then the forms.
    Returns: a column of numbers and texts."""

@overload
def cavitation_index(inlet_pressure: _Value, outlet_pressure: _Value, vapor_pressure: _Value, units: str = "US") -> float:
    """The cavitation index of an orifice or a valve: the lower it is, the worse.

    sigma = (p1 - pv) / (p1 - p2)

    At 1 or less the liquid flashes. Sources don't agree on where damage starts, so take that limit from the maker.

    Args:
        inlet_pressure: Pressure before the orifice or valve (psia or kPa abs).
        outlet_pressure: Pressure well after it (psia or kPa abs).
        vapor_pressure: Vapor pressure at the pumping temperature (psia or kPa abs).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a number."""
@overload
def cavitation_index(inlet_pressure: _Values, outlet_pressure: _Values, vapor_pressure: _Values, units: _Texts = "US") -> _Array: ...

@overload
def choked_drop(inlet_pressure: _Value, vapor_pressure: _Value, critical_pressure: _Value, fl: _Value, units: str = "US") -> float:
    """The pressure drop at which a valve chokes: more drop gives no more flow.

    dp = FL² (p1 - (0.96 - 0.28 sqrt(pv / pc)) pv)

    For a valve of line size. After IEC 60534.

    Args:
        inlet_pressure: Absolute pressure before the valve (psia or kPa abs).
        vapor_pressure: Vapor pressure at the pumping temperature (psia or kPa abs).
        critical_pressure: The liquid's critical pressure (psia or kPa abs).
        fl: The valve's pressure recovery factor FL.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a pressure drop (psi or kPa)."""
@overload
def choked_drop(inlet_pressure: _Values, vapor_pressure: _Values, critical_pressure: _Values, fl: _Values, units: _Texts = "US") -> _Array: ...

def combined_curve(arrangement: str, curve_flow: _Points, curve_head: _Points, units: str = "US") -> _Array:
    """The curve of unlike pumps working together: a table of flow and head.

    In series the heads add at each flow; in parallel the flows add at each head.

    A pump in parallel that can't reach the common head delivers nothing. Source: Menon's Centrifugal Pump Analysis, examples 8 and 9.

    Args:
        arrangement: How the pumps are piped: series, parallel.
        curve_flow: One column of flows for all the pumps, or a column each (gpm or m³/h).
        curve_head: A column of heads for each pump (ft or m).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a table of a flow (gpm or m³/h), a head (ft or m)."""

def combined_efficiency(shares: _Points, efficiencies: _Points) -> float:
    """The efficiency of pumps working together.

    E = (S1 + S2 + ...) / (S1 / E1 + S2 / E2 + ...)

    Every pump must deliver: one that is dead-headed takes power that this leaves out. Source: Menon's Centrifugal Pump Analysis, equations 7.2 and 7.3.

    Args:
        shares: Each pump's head in series, or its flow in parallel.
        efficiencies: Each pump's efficiency there.
    Returns: a fraction."""

@overload
def combined_head(arrangement: str, curve_flow: _Points, curve_head: _Points, flow: _Value, speed_ratio: _Value | None = None, units: str = "US") -> float:
    """The head of unlike pumps working together, at a total flow.

    In series the heads add at each flow; in parallel the flows add at each head.

    Source: Menon's Centrifugal Pump Analysis, example 9.

    Args:
        arrangement: How the pumps are piped: series, parallel.
        curve_flow: One column of flows for all the pumps, or a column each (gpm or m³/h).
        curve_head: A column of heads for each pump (ft or m).
        flow: Flow (gpm or m³/h).
        speed_ratio: Speed over the curve's speed. Optional, default 1.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a head (ft or m)."""
@overload
def combined_head(arrangement: _Texts, curve_flow: _Points, curve_head: _Points, flow: _Values, speed_ratio: _Values | None = None, units: _Texts = "US") -> _Array: ...

def combined_operating_point(arrangement: str, curve_flow: _Points, curve_head: _Points, static_head: _Value, friction_head: _Value, at_flow: _Value, speed_ratio: _Value | None = None, units: str = "US") -> _Array:
    """Where unlike pumps run on a system: flow and head of the set, then a row for each pump.

    combined head (Q) = static_head + friction_head (Q / at_flow)²

    A pump in parallel that can't reach the common head shows no flow.

    Args:
        arrangement: How the pumps are piped: series, parallel.
        curve_flow: One column of flows for all the pumps, or a column each (gpm or m³/h).
        curve_head: A column of heads for each pump (ft or m).
        static_head: The system's head at no flow: elevation and pressure rise (ft or m).
        friction_head: The system's friction at at_flow (ft or m).
        at_flow: The flow at which friction_head is known (gpm or m³/h).
        speed_ratio: Speed over the curve's speed. Optional, default 1.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a table of a flow (gpm or m³/h), a head (ft or m)."""

@overload
def control_valve_cv(flow: _Value, inlet_pressure: _Value, outlet_pressure: _Value, sg: _Value, vapor_pressure: _Value, critical_pressure: _Value, fl: _Value, units: str = "US") -> float:
    """The Cv that a control valve needs, allowing for choked flow.

    Cv = Q / sqrt(min(p1 - p2, choked drop) / sg), in gpm and psi

    For turbulent flow and a valve of line size. After IEC 60534.

    Args:
        flow: Flow (gpm or m³/h).
        inlet_pressure: Absolute pressure before the valve (psia or kPa abs).
        outlet_pressure: Absolute pressure after the valve (psia or kPa abs).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        vapor_pressure: Vapor pressure at the pumping temperature (psia or kPa abs).
        critical_pressure: The liquid's critical pressure (psia or kPa abs).
        fl: The valve's pressure recovery factor FL.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a flow coefficient."""
@overload
def control_valve_cv(flow: _Values, inlet_pressure: _Values, outlet_pressure: _Values, sg: _Values, vapor_pressure: _Values, critical_pressure: _Values, fl: _Values, units: _Texts = "US") -> _Array: ...

def controlled_duty(control: _Texts, curve_flow: _Points, curve_head: _Points, curve_efficiency: _Points, flow: _Values, head: _Values, sg: _Values, pumps: _Values | None = None, diameter_ratio: _Values | None = None, units: _Texts = "US") -> _Array:
    """How pumps serve a duty, as a row: each one's shaft power, the number running, speed ratio, flow over best flow.

    Throttled pumps stay on their curve at the flow. With a bypass they run out to the system's head, or to the end of their curve. Variable speed moves the curve through the duty, from 30 to 100 % speed. Staging throttles the fewest pumps that can do it.

    The efficiency curve must show its peak.

    Args:
        control: How the flow is held: throttle, bypass, variable_speed, staging.
        curve_flow: The curve's flows, as a row or column (gpm or m³/h).
        curve_head: The head at each of those flows (ft or m).
        curve_efficiency: The efficiency at each of those flows.
        flow: The flow wanted from all the pumps (gpm or m³/h).
        head: The system's head at that flow (ft or m).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        pumps: Number of like pumps in parallel; by default 1. Optional.
        diameter_ratio: Impeller diameter over the curve's; by default 1. Optional.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a row of a power (hp or kW), a number, a number, a number."""

@overload
def convert_units(value: _Value, from_unit: _Value, to_unit: _Value, sg: _Value | None = None, atmosphere: _Value | None = None) -> float:
    """A number in another unit, with gauge and absolute pressures, Saybolt seconds and degrees API.

    cSt = 0.226 SSU - 195 / SSU from 40 to 100 s, then 0.220 SSU - 135 / SSU; cSt = 2.24 SSF - 184 / SSF from 25 to 40 s, then 2.16 SSF - 60 / SSF

    Source: Menon's Centrifugal Pump Analysis, equations 2.4 to 2.7. From 32 to 40 SSU it follows ASTM D2161.

    Args:
        value: The number to convert.
        from_unit: Its unit, such as "gpm", "barg", "SSU" or "API".
        to_unit: The unit wanted.
        sg: Needed between mass and volume flow, head and pressure, or cP and cSt. Optional.
        atmosphere: The site's atmospheric pressure (kPa abs). Optional, default 101.3 kPa abs.
    Returns: a number."""
@overload
def convert_units(value: _Values, from_unit: _Values, to_unit: _Values, sg: _Values | None = None, atmosphere: _Values | None = None) -> _Array: ...

@overload
def curve_droop(curve_flow: _Points, curve_head: _Points, units: str = "US") -> float:
    """How far a curve's peak stands above its shutoff head. Above zero, the curve droops.

    droop = max(H) - H(0)

    The curve must start at zero flow. Source: System Hydraulic Design of Liquid or Water Pumping Circuit, drooping.

    Args:
        curve_flow: The curve's flows, as a row or column (gpm or m³/h).
        curve_head: The head at each of those flows (ft or m).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a head (ft or m)."""
@overload
def curve_droop(curve_flow: _Points, curve_head: _Points, units: _Texts = "US") -> _Array: ...

def curve_fit(quantity: str, curve_flow: _Points, curve_values: _Points, degree: _Value | None = None, units: str = "US") -> _Array:
    """A least-squares polynomial through scattered points: a column of coefficients c0, c1, c2 and so on.

    value = c0 + c1 Q + c2 Q² + ..., in the plain units of the system

    It holds only between the points' flows.

    Args:
        quantity: What the values are: head, efficiency, power, npshr.
        curve_flow: The curve's flows, as a row or column (gpm or m³/h).
        curve_values: The value at each of those flows.
        degree: Degree of the polynomial. Optional, default 2.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a table of a number."""

@overload
def curve_value(quantity: str, curve_flow: _Points, curve_values: _Points, flow: _Value, speed_ratio: _Value | None = None, units: str = "US") -> float:
    """Head, efficiency (as a fraction), power or NPSHR at a flow, on a vendor's curve.

    A shape-preserving cubic (PCHIP) through the points, moved by the affinity laws.

    It does not extrapolate. Source: Menon's Centrifugal Pump Analysis, example 8.

    Args:
        quantity: What the values are: head, efficiency, power, npshr.
        curve_flow: The curve's flows, as a row or column (gpm or m³/h).
        curve_values: The value at each of those flows.
        flow: Flow (gpm or m³/h).
        speed_ratio: Speed over the curve's speed. Optional, default 1.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a number in the quantity's plain unit."""
@overload
def curve_value(quantity: _Texts, curve_flow: _Points, curve_values: _Points, flow: _Values, speed_ratio: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def cv_deviation(cv: _Value, rated_cv: _Value) -> float:
    """How far a valve's real Cv may lie from its catalogue value, as a fraction either way.

    deviation = 0.10 (rated Cv / Cv)^0.2

    It gives Pumping System Assessment's range of 33 to 43, but is not confirmed against the standard. From 2 % of the rated Cv up.

    Args:
        cv: Cv at this opening.
        rated_cv: Cv wide open.
    Returns: a fraction."""
@overload
def cv_deviation(cv: _Values, rated_cv: _Values) -> _Array: ...

@overload
def darcy_head_loss(flow: _Value, diameter: _Value, length: _Value, friction_factor: _Value, k: _Value | None = None, units: str = "US") -> float:
    """Head lost in a pipe and its fittings, for a friction factor that you give.

    hf = (f L / D + K) v² / 2g

    Source: Menon's Centrifugal Pump Analysis, equation 7.4.

    Args:
        flow: Flow (gpm or m³/h).
        diameter: Inside diameter (in or mm).
        length: Length of the pipe (ft or m).
        friction_factor: Darcy friction factor.
        k: Sum of the fittings' loss coefficients. Optional, default 0.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a head (ft or m)."""
@overload
def darcy_head_loss(flow: _Values, diameter: _Values, length: _Values, friction_factor: _Values, k: _Values | None = None, units: _Texts = "US") -> _Array: ...

def economic_pipe_size(flows: _Points, hours: _Points, length: _Value, sg: _Value, viscosity: _Value, pipe_cost: _Value, price: _Value, efficiency: _Value, years: _Value, discount_rate: _Value | None = None, schedule: _Value | None = None, roughness: _Value | None = None, units: str = "US") -> _Array:
    """The three cheapest sizes over a pipe's life: a table of size in inches, top velocity and life cycle cost.

    cost = pipe_cost D L + the present value of the energy lost to friction

    The cheapest comes first. It takes each size to get a pump that suits it. Source: Applied Fluid Mechanics, section 13.16.1.

    Args:
        flows: The flow, or a column of flows (gpm or m³/h).
        hours: The hours a year at each flow (h).
        length: Length of the pipe (ft or m).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        viscosity: Dynamic viscosity, or a kinematic one with its unit (cP).
        pipe_cost: Installed cost for each unit of length and of bore (/ft/in or /m/mm).
        price: Price of a kWh.
        efficiency: Efficiency of the pump and motor together.
        years: Life in years.
        discount_rate: Yearly discount rate. Optional, default 0.
        schedule: Pipe schedule, such as 40, STD, 10S, copper L, PVC 80, PE SDR 11 or ductile iron 350. Optional, default STD.
        roughness: Absolute roughness of the wall (in or mm). Optional, default 0.001811 in or 0.046 mm.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a table of a number, a velocity (ft/s or m/s), a sum of money."""

@overload
def efficiency_at_speed(efficiency: _Value, speed_ratio: _Value) -> float:
    """The efficiency at the corresponding point of another speed. The affinity laws alone keep it constant.

    e2 = 1 - (1 - e1) (N1 / N2)^0.1

    For 30 to 150 % speed. Source: Sarbu and Borza, as in EPANET.

    Args:
        efficiency: Pump efficiency: a fraction up to 1, a percentage above.
        speed_ratio: Speed over the curve's speed.
    Returns: a fraction."""
@overload
def efficiency_at_speed(efficiency: _Values, speed_ratio: _Values) -> _Array: ...

@overload
def fitting_k(fittings: _Fittings, diameter: _Value, units: str = "US") -> float:
    """The loss coefficient of named fittings and wide-open valves.

    K = fT (L/D)

    Beside the plain names there are bend_45, bend_90 and bend_180 with a radius in bores, as bend_90(3); reducer(6x4) and expander(4x6); and ball, gate, plug and globe valves with a reduced port, as ball_valve(4x3). For a Reynolds number above 10,000: below it, use fitting_k_at. Source: Crane TP-410, with fT from the fluids library.

    Args:
        fittings: A name, or a list such as "2 elbow_90, globe_valve, entrance".
        diameter: Inside diameter (in or mm).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a number."""
@overload
def fitting_k(fittings: _Fittings | Sequence[_Fittings] | _ArrayLike, diameter: _Values, units: _Texts = "US") -> _Array: ...

@overload
def fitting_k_at(fittings: _Fittings, diameter: _Value, reynolds: _Value, units: str = "US") -> float:
    """The loss coefficient of named fittings at any Reynolds number, laminar flow included.

    K = K1 / Re + Ki (1 + Kd / D^0.3), with D in inches, up to Re 2,100

    From there it passes with no step into fitting_k, which holds from Re 10,000. Source: Darby's 3-K method, with the constants in the fluids library.

    Args:
        fittings: A name, or a list such as "2 elbow_90, globe_valve, entrance".
        diameter: Inside diameter (in or mm).
        reynolds: Reynolds number.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a number."""
@overload
def fitting_k_at(fittings: _Fittings | Sequence[_Fittings] | _ArrayLike, diameter: _Values, reynolds: _Values, units: _Texts = "US") -> _Array: ...

@overload
def flow_at_head(curve_flow: _Points, curve_head: _Points, head: _Value, speed_ratio: _Value | None = None, units: str = "US") -> float:
    """The flow at which a pump gives a head; on a drooping curve, the higher of the two.

    Source: Menon's Centrifugal Pump Analysis, example 9.

    Args:
        curve_flow: The curve's flows, as a row or column (gpm or m³/h).
        curve_head: The head at each of those flows (ft or m).
        head: The pump's total head (ft or m).
        speed_ratio: Speed over the curve's speed. Optional, default 1.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a flow (gpm or m³/h)."""
@overload
def flow_at_head(curve_flow: _Points, curve_head: _Points, head: _Values, speed_ratio: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def friction_factor(reynolds: _Value, relative_roughness: _Value) -> float:
    """The Darcy friction factor, which is four times Fanning's.

    f = 64 / Re up to Re 2,100; 1 / sqrt(f) = -2 log10(e / 3.7 D + 2.51 / (Re sqrt(f))) from Re 4,000

    Between the two it is a straight line, and uncertain. Relative roughness up to 0.05. Source: Menon's Centrifugal Pump Analysis, equations 7.7 and 7.8.

    Args:
        reynolds: Reynolds number.
        relative_roughness: Roughness over inside diameter.
    Returns: a number."""
@overload
def friction_factor(reynolds: _Values, relative_roughness: _Values) -> _Array: ...

@overload
def hazen_williams_loss(flow: _Value, diameter: _Value, length: _Value, c: _Value, units: str = "US") -> float:
    """Head lost by water near room temperature, by Hazen and Williams.

    hf = 10.67 L (Q / C)^1.852 / D^4.8704, in m and m³/s

    For 2 to 72 in pipe, and turbulent flow up to 10 ft/s.

    Args:
        flow: Flow (gpm or m³/h).
        diameter: Inside diameter (in or mm).
        length: Length of the pipe (ft or m).
        c: The Hazen-Williams coefficient.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a head (ft or m)."""
@overload
def hazen_williams_loss(flow: _Values, diameter: _Values, length: _Values, c: _Values, units: _Texts = "US") -> _Array: ...

@overload
def head_from_gauges(flow: _Value, suction_pressure: _Value, discharge_pressure: _Value, sg: _Value, suction_bore: _Value, discharge_bore: _Value, suction_gauge_elevation: _Value | None = None, discharge_gauge_elevation: _Value | None = None, atmosphere: _Value | None = None, units: str = "US") -> float:
    """A pump's total head from its two gauges, with their heights and the velocity heads.

    H = (pd - ps) / (rho g) + (zd - zs) + (vd² - vs²) / 2g

    The gauges' lines are full of liquid. Source: Applied Fluid Mechanics, equation 13-1.

    Args:
        flow: Flow (gpm or m³/h).
        suction_pressure: At the suction gauge; a vacuum is negative, or such as "127 mmHg vac" (psig or kPag).
        discharge_pressure: At the discharge gauge (psig or kPag).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        suction_bore: Bore at the suction gauge (in or mm).
        discharge_bore: Bore at the discharge gauge (in or mm).
        suction_gauge_elevation: Above the pump's centreline (ft or m). Optional, default 0.
        discharge_gauge_elevation: Above the pump's centreline (ft or m). Optional, default 0.
        atmosphere: The site's atmospheric pressure (psia or kPa abs). Optional, default 14.7 psia or 101.3 kPa abs.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a head (ft or m)."""
@overload
def head_from_gauges(flow: _Values, suction_pressure: _Values, discharge_pressure: _Values, sg: _Values, suction_bore: _Values, discharge_bore: _Values, suction_gauge_elevation: _Values | None = None, discharge_gauge_elevation: _Values | None = None, atmosphere: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def head_to_pressure(head: _Value, sg: _Value, units: str = "US") -> float:
    """The pressure under a height of liquid.

    p = rho g h

    Source: Menon's Centrifugal Pump Analysis, equation 2.8.

    Args:
        head: Height of liquid (ft or m).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a pressure difference (psi or kPa)."""
@overload
def head_to_pressure(head: _Values, sg: _Values, units: _Texts = "US") -> _Array: ...

@overload
def heat_input(shaft_power: _Value, efficiency: _Value, units: str = "US") -> float:
    """The heat that the pump's losses put into the liquid.

    q = P (1 - efficiency)

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equation 20.

    Args:
        shaft_power: Shaft power (hp or kW).
        efficiency: Pump efficiency: a fraction up to 1, a percentage above.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a heat flow (Btu/h or kW)."""
@overload
def heat_input(shaft_power: _Values, efficiency: _Values, units: _Texts = "US") -> _Array: ...

@overload
def hydraulic_power(flow: _Value, head: _Value, sg: _Value, units: str = "US") -> float:
    """The power that the liquid gains.

    P = rho g Q H

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equation 18.

    Args:
        flow: Flow (gpm or m³/h).
        head: The pump's total head (ft or m).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a power (hp or kW)."""
@overload
def hydraulic_power(flow: _Values, head: _Values, sg: _Values, units: _Texts = "US") -> _Array: ...

@overload
def impeller_class(specific_speed: _Value, form: str | None = None, units: str = "US") -> str:
    """The shape of impeller that a specific speed calls for.

    In US form: radial from 500, Francis from 1,000, mixed flow from 4,000, axial from 7,000 to 20,000.

    Source: Menon's Centrifugal Pump Analysis, table 2.

    Args:
        specific_speed: Specific speed.
        form: Units of the index; by default US or metric, following units: US, metric, m3/h, L/s, dimensionless. Optional.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: text."""
@overload
def impeller_class(specific_speed: _Values, form: _Texts | None = None, units: _Texts = "US") -> NDArray[np.object_]: ...

@overload
def in_units(value: _Value, quantity: str, sg: _Value | None = None, atmosphere: _Value | None = None, units: str = "US") -> float:
    """An input cell as a checked plain number, so that a sheet can take text such as "5 barg".

    A "pressure" comes back absolute, and an "efficiency" or "margin" as a fraction.

    Args:
        value: A plain number, or text with its own unit.
        quantity: What it is, such as "flow", "head", "pressure" or "drop".
        sg: Needed between mass and volume flow, head and pressure, or cP and cSt. Optional.
        atmosphere: The site's atmospheric pressure (psia or kPa abs). Optional, default 14.7 psia or 101.3 kPa abs.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a number in the quantity's plain unit."""
@overload
def in_units(value: _Values, quantity: _Texts, sg: _Values | None = None, atmosphere: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def joukowsky_rise(velocity: _Value, wave_speed: _Value, sg: _Value, units: str = "US") -> float:
    """The rise in pressure when a flow is stopped before its wave can return.

    dp = rho a v

    It is no upper bound. A long line packs to more, and so may the collapse of a cavity.

    Args:
        velocity: The velocity that is stopped (ft/s or m/s).
        wave_speed: Speed of a pressure wave in the pipe (ft/s or m/s).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a pressure difference (psi or kPa)."""
@overload
def joukowsky_rise(velocity: _Values, wave_speed: _Values, sg: _Values, units: _Texts = "US") -> _Array: ...

@overload
def kinematic_viscosity_at(temperature: _Value, temperature1: _Value, viscosity1: _Value, temperature2: _Value, viscosity2: _Value, units: str = "US") -> float:
    """A petroleum liquid's kinematic viscosity between two known temperatures, in cSt (not cP).

    log log (nu + 0.7) = A - B log T

    It does not extrapolate; petroleum_viscosity does. After ASTM D341.

    Args:
        temperature: Temperature of the liquid (°F or °C).
        temperature1: The first known temperature (°F or °C).
        viscosity1: Kinematic viscosity there (cSt).
        temperature2: The second known temperature (°F or °C).
        viscosity2: Kinematic viscosity there (cSt).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a kinematic viscosity (cSt)."""
@overload
def kinematic_viscosity_at(temperature: _Values, temperature1: _Values, viscosity1: _Values, temperature2: _Values, viscosity2: _Values, units: _Texts = "US") -> _Array: ...

@overload
def life_cycle_cost(purchase: _Value, installation: _Value, energy: _Value, operation: _Value, maintenance: _Value, downtime: _Value, environmental: _Value, decommissioning: _Value, years: _Value, discount_rate: _Value | None = None, escalation: _Value | None = None) -> float:
    """The present value of the eight costs of owning a pumping system.

    LCC = purchase + installation + sum over the years of (yearly costs) r^n + decommissioning r^years, with r = (1 + escalation) / (1 + discount_rate)

    Costs are at today's prices and fall at each year's end. Source: Applied Fluid Mechanics, section 13.16.

    Args:
        purchase: Price of the pump, piping and controls.
        installation: Cost to install and commission.
        energy: Energy cost a year.
        operation: Labour and supervision a year.
        maintenance: Maintenance and repair a year.
        downtime: Lost production a year.
        environmental: Spills and disposal a year.
        decommissioning: Cost at the end of life; negative for salvage.
        years: Life in years.
        discount_rate: Yearly discount rate. Optional, default 0.
        escalation: Yearly rise of the costs. Optional, default 0.
    Returns: a sum of money."""
@overload
def life_cycle_cost(purchase: _Values, installation: _Values, energy: _Values, operation: _Values, maintenance: _Values, downtime: _Values, environmental: _Values, decommissioning: _Values, years: _Values, discount_rate: _Values | None = None, escalation: _Values | None = None) -> _Array: ...

def line_guide(service: _Texts, units: _Texts = "US") -> _Array:
    """The most friction and velocity that the line-sizing guide allows, as a row.

    In bar per 100 m and m/s: boiling suction 0.11 and 1.8, other suction 0.45 and 2.4, discharge 0.91 and 6.1. Source: one contractor's public standard.

    Args:
        service: "suction", "boiling suction" or "discharge": boiling_suction, suction, discharge.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a row of a pressure drop per length (psi/100 ft or kPa/m), a velocity (ft/s or m/s)."""

@overload
def liquid_density(fluid: str, temperature: _Value, units: str = "US") -> float:
    """A liquid's density at its vapor pressure. For a function's sg argument, use liquid_sg.

    IAPWS-95 for water from 0 to 350 °C; Melinder's fits for glycols up to 60 % by mass; Sharqawy's for sea water; Laliberté's for other solutions; Perry's for pure liquids. Each is held to its own range.

    Args:
        fluid: Name or CAS number, such as "water", "toluene", "sea water" or "caustic soda 20 %".
        temperature: Temperature of the liquid (°F or °C).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a density (lb/ft³ or kg/m³)."""
@overload
def liquid_density(fluid: _Texts, temperature: _Values, units: _Texts = "US") -> _Array: ...

@overload
def liquid_sg(fluid: str, temperature: _Value, units: str = "US") -> float:
    """A liquid's specific gravity at a temperature, to water at 60 °F.

    sg = rho / 999.016 kg/m³, with the density of liquid_density

    Args:
        fluid: Name or CAS number, such as "water", "toluene", "sea water" or "caustic soda 20 %".
        temperature: Temperature of the liquid (°F or °C).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a specific gravity."""
@overload
def liquid_sg(fluid: _Texts, temperature: _Values, units: _Texts = "US") -> _Array: ...

@overload
def liquid_viscosity(fluid: str, temperature: _Value, units: str = "US") -> float:
    """A liquid's dynamic viscosity.

    IAPWS 2008 for water from 0 to 350 °C; Melinder's fits for glycols up to 60 % by mass; Sharqawy's for sea water; Laliberté's for other solutions; Perry's for pure liquids, carried on to higher temperatures by the VDI Heat Atlas.

    Args:
        fluid: Name or CAS number, such as "water", "toluene", "sea water" or "caustic soda 20 %".
        temperature: Temperature of the liquid (°F or °C).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a viscosity (cP)."""
@overload
def liquid_viscosity(fluid: _Texts, temperature: _Values, units: _Texts = "US") -> _Array: ...

@overload
def max_differential_pressure(relief_pressure: _Value, min_suction_pressure: _Value, units: str = "US") -> float:
    """The differential pressure that a positive displacement pump must be built for.

    dp = p relief - p suction min

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, the process specification.

    Args:
        relief_pressure: The highest discharge pressure: the relief valve's setting (psia or kPa abs).
        min_suction_pressure: The lowest suction pressure (psia or kPa abs).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a pressure difference (psi or kPa)."""
@overload
def max_differential_pressure(relief_pressure: _Values, min_suction_pressure: _Values, units: _Texts = "US") -> _Array: ...

@overload
def max_npshr(npsha: _Value, ratio: _Value | None = None, difference: _Value | None = None, units: str = "US") -> float:
    """The largest NPSHR that a system can accept.

    NPSHR = min(NPSHA / ratio, NPSHA - difference)

    Source: Applied Fluid Mechanics, example 13.3.

    Args:
        npsha: NPSH available (ft or m).
        ratio: Least NPSHA over NPSHR. Optional, default 1.1.
        difference: Least NPSHA less NPSHR (ft or m). Optional, default 1.969 ft or 0.6 m.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a head (ft or m)."""
@overload
def max_npshr(npsha: _Values, ratio: _Values | None = None, difference: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def max_suction_lift(surface_pressure: _Value, vapor_pressure: _Value, npshr: _Value, friction_head: _Value, sg: _Value, ratio: _Value | None = None, difference: _Value | None = None, units: str = "US") -> float:
    """The highest that a pump may stand above the liquid; negative when it must stand below.

    lift = (p - pv) / (rho g) - hf - max(ratio NPSHR, NPSHR + difference)

    Args:
        surface_pressure: Absolute pressure on the liquid surface (psia or kPa abs).
        vapor_pressure: Vapor pressure at the pumping temperature (psia or kPa abs).
        npshr: NPSH required by the pump (ft or m).
        friction_head: Loss in the suction line (ft or m).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        ratio: Least NPSHA over NPSHR. Optional, default 1.1.
        difference: Least NPSHA less NPSHR (ft or m). Optional, default 1.969 ft or 0.6 m.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a head (ft or m)."""
@overload
def max_suction_lift(surface_pressure: _Values, vapor_pressure: _Values, npshr: _Values, friction_head: _Values, sg: _Values, ratio: _Values | None = None, difference: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def min_submergence(flow: _Value, diameter: _Value, units: str = "US") -> float:
    """The depth of liquid over an intake bell that keeps surface vortices out.

    S = D + 0.574 Q / D^1.5, with S and D in inches and Q in gpm

    The result is a length, in ft or m. Source: Pumping System Assessment, after HI 9.8.

    Args:
        flow: Flow (gpm or m³/h).
        diameter: The bell's mouth (in or mm).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a length (ft or m)."""
@overload
def min_submergence(flow: _Values, diameter: _Values, units: _Texts = "US") -> _Array: ...

@overload
def min_thermal_flow(shaft_power: _Value, sg: _Value, specific_heat: _Value, max_rise: _Value, units: str = "US") -> float:
    """The least flow that carries off the pump's heat. The vendor's least stable flow is usually higher.

    Q = P / (rho cp dT)

    Args:
        shaft_power: Shaft power at shutoff (hp or kW).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        specific_heat: Specific heat of the liquid (Btu/lb·°F or kJ/kg·K).
        max_rise: The temperature rise allowed (°F or °C).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a flow (gpm or m³/h)."""
@overload
def min_thermal_flow(shaft_power: _Values, sg: _Values, specific_heat: _Values, max_rise: _Values, units: _Texts = "US") -> _Array: ...

@overload
def motor_amps(shaft_power: _Value, efficiency: _Value, power_factor: _Value, voltage: _Value, phases: _Value | None = None, units: str = "US") -> float:
    """The current that a motor draws.

    I = P / (sqrt(3) V efficiency pf), without the sqrt(3) for one phase

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equations 26 and 27.

    Args:
        shaft_power: Shaft power (hp or kW).
        efficiency: Motor efficiency: a fraction up to 1, a percentage above.
        power_factor: Power factor.
        voltage: Line voltage (V).
        phases: 1 or 3. Optional, default 3.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a current (A)."""
@overload
def motor_amps(shaft_power: _Values, efficiency: _Values, power_factor: _Values, voltage: _Values, phases: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def motor_kva(shaft_power: _Value, efficiency: _Value, power_factor: _Value, units: str = "US") -> float:
    """The apparent power that a motor draws.

    kVA = P / (efficiency pf)

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equation 25.

    Args:
        shaft_power: Shaft power (hp or kW).
        efficiency: Motor efficiency: a fraction up to 1, a percentage above.
        power_factor: Power factor.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: an apparent power (kVA)."""
@overload
def motor_kva(shaft_power: _Values, efficiency: _Values, power_factor: _Values, units: _Texts = "US") -> _Array: ...

@overload
def motor_kw(shaft_power: _Value, efficiency: _Value, units: str = "US") -> float:
    """The electric power that a motor draws, in kW in either system.

    kW = P / efficiency

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equations 23 and 24.

    Args:
        shaft_power: Shaft power (hp or kW).
        efficiency: Motor efficiency: a fraction up to 1, a percentage above.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: an electric power (kW)."""
@overload
def motor_kw(shaft_power: _Values, efficiency: _Values, units: _Texts = "US") -> _Array: ...

@overload
def motor_size(shaft_power: _Value, standard: str | None = None, margin: _Value | None = None, units: str = "US") -> float:
    """The next standard motor rating that covers a power and its margin.

    rating >= P (1 + margin)

    After API 610 the margin is 25 % for ratings up to 25 hp, 15 % from 30 to 75 hp and 10 % from 100 hp. Ratings go up to 5,000 hp and 4,000 kW. Source: Menon's Centrifugal Pump Analysis, section 5.

    Args:
        shaft_power: The highest shaft power (hp or kW).
        standard: Series of ratings; by default NEMA for US, IEC for SI: NEMA, IEC. Optional.
        margin: Margin on the power; by default after API 610. Optional.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a power (hp or kW)."""
@overload
def motor_size(shaft_power: _Values, standard: _Texts | None = None, margin: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def npsh_margin(npsha: _Value, npshr: _Value, units: str = "US") -> float:
    """NPSH to spare; negative when the pump cavitates.

    M = NPSHA - NPSHR

    Source: Applied Fluid Mechanics, equation 13-12.

    Args:
        npsha: NPSH available (ft or m).
        npshr: NPSH required by the pump (ft or m).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a head (ft or m)."""
@overload
def npsh_margin(npsha: _Values, npshr: _Values, units: _Texts = "US") -> _Array: ...

@overload
def npsha_from_gauge(gauge_pressure: _Value, vapor_pressure: _Value, gauge_height: _Value, velocity: _Value, sg: _Value, atmosphere: _Value | None = None, units: str = "US") -> float:
    """NPSH available, from a gauge on the suction of a running pump.

    NPSHA = (p gauge + p atm - pv) / (rho g) + z + v² / 2g

    Args:
        gauge_pressure: The suction gauge's reading; negative for a vacuum (psig or kPag).
        vapor_pressure: Vapor pressure at the pumping temperature (psia or kPa abs).
        gauge_height: Gauge above the pump centreline (ft or m).
        velocity: In the pipe at the gauge (ft/s or m/s).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        atmosphere: The site's atmospheric pressure (psia or kPa abs). Optional, default 14.7 psia or 101.3 kPa abs.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a head (ft or m)."""
@overload
def npsha_from_gauge(gauge_pressure: _Values, vapor_pressure: _Values, gauge_height: _Values, velocity: _Values, sg: _Values, atmosphere: _Values | None = None, units: _Texts = "US") -> _Array: ...

def operating_point(curve_flow: _Points, curve_head: _Points, static_head: _Values, friction_head: _Values, at_flow: _Values, speed_ratio: _Values | None = None, units: _Texts = "US") -> _Array:
    """Where a pump runs on a system: a row of flow and head for each case.

    pump head (Q) = static_head + friction_head (Q / at_flow)²

    With two crossings it gives the stable one, at the higher flow. Source: Applied Fluid Mechanics, section 13.9.

    Args:
        curve_flow: The curve's flows, as a row or column (gpm or m³/h).
        curve_head: The head at each of those flows (ft or m).
        static_head: The system's head at no flow: elevation and pressure rise (ft or m).
        friction_head: The system's friction at at_flow (ft or m).
        at_flow: The flow at which friction_head is known (gpm or m³/h).
        speed_ratio: Speed over the curve's speed. Optional, default 1.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a row of a flow (gpm or m³/h), a head (ft or m)."""

@overload
def orifice_bore(flow: _Value, drop: _Value, pipe_bore: _Value, sg: _Value, thickness: _Value | None = None, units: str = "US") -> float:
    """The bore of the restriction orifice that takes a drop at a flow.

    It is the inverse of orifice_drop, and has the same range.

    Args:
        flow: Flow (gpm or m³/h).
        drop: Pressure drop (psi or kPa).
        pipe_bore: Inside diameter of the pipe (in or mm).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        thickness: Thickness of the plate; leave it out for a thin one (in or mm). Optional.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a diameter (in or mm)."""
@overload
def orifice_bore(flow: _Values, drop: _Values, pipe_bore: _Values, sg: _Values, thickness: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def orifice_drop(flow: _Value, bore: _Value, pipe_bore: _Value, sg: _Value, thickness: _Value | None = None, units: str = "US") -> float:
    """The permanent loss across a sharp-edged restriction orifice.

    dp = K rho v² / 2, on the pipe's velocity

    A thin plate follows ISO 5167-2, with a discharge coefficient of 0.61. A plate of a given thickness follows Idelchik's diagram 4-15. For a bore up to 0.8 of the pipe's, a Reynolds number above 10,000 in it, and no choking.

    Args:
        flow: Flow (gpm or m³/h).
        bore: The orifice's bore (in or mm).
        pipe_bore: Inside diameter of the pipe (in or mm).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        thickness: Thickness of the plate; leave it out for a thin one (in or mm). Optional.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a pressure drop (psi or kPa)."""
@overload
def orifice_drop(flow: _Values, bore: _Values, pipe_bore: _Values, sg: _Values, thickness: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def part_load_efficiency(shaft_power: _Value, rated_power: _Value, efficiency: _Value, drive: _Value | None = None, units: str = "US") -> float:
    """The efficiency of a motor, or of a motor and its drive, at part load.

    efficiency = P / (P + y L), with L the motor's full-load loss and y a polynomial in the load

    Up to 115 % of the rating. Source: the US DOE's test procedure for pumps.

    Args:
        shaft_power: Shaft power (hp or kW).
        rated_power: The motor's rating (hp or kW).
        efficiency: The motor's own efficiency at full load.
        drive: TRUE to include a variable speed drive's losses. Optional.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a fraction."""
@overload
def part_load_efficiency(shaft_power: _Values, rated_power: _Values, efficiency: _Values, drive: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def pd_flow(swept_volume: _Value, speed: _Value, slip: _Value | None = None, slip_pressure: _Value | None = None, differential_pressure: _Value | None = None, units: str = "US") -> float:
    """What a positive displacement pump delivers.

    Q = V N - slip dp / dp slip

    The slip must be that for the pumped liquid's viscosity. Source: Applied Fluid Mechanics, section 13.4.3.

    Args:
        swept_volume: Volume swept in one revolution (in³/rev or cm³/rev).
        speed: Pump speed (rpm).
        slip: Leakage back to the suction (gpm or m³/h). Optional, default 0.
        slip_pressure: The differential pressure at which the slip is known (psi or kPa). Optional.
        differential_pressure: The differential pressure in service (psi or kPa). Optional.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a flow (gpm or m³/h)."""
@overload
def pd_flow(swept_volume: _Values, speed: _Values, slip: _Values | None = None, slip_pressure: _Values | None = None, differential_pressure: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def pd_power(flow: _Value, differential_pressure: _Value, efficiency: _Value, units: str = "US") -> float:
    """Shaft power from a differential pressure.

    P = Q dp / efficiency

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equation 19.

    Args:
        flow: Flow delivered (gpm or m³/h).
        differential_pressure: Discharge less suction pressure (psi or kPa).
        efficiency: Overall efficiency: volumetric times mechanical.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a power (hp or kW)."""
@overload
def pd_power(flow: _Values, differential_pressure: _Values, efficiency: _Values, units: _Texts = "US") -> _Array: ...

@overload
def petroleum_sg(sg: _Value, temperature: _Value, group: str, sg_at: _Value | None = None, units: str = "US") -> float:
    """An oil's specific gravity at the pumping temperature, from its API gravity or its density at another.

    rho = rho60 exp(-alpha dt (1 + 0.8 alpha dt)), with dt in °F above 60

    From -50 to 150 °C, and up to 100 °API. After API MPMS 11.1.

    Args:
        sg: The known gravity, such as 0.85, "35 API" or "850 kg/m3".
        temperature: Temperature of the liquid (°F or °C).
        group: The kind of oil: crude, refined, lubricating.
        sg_at: The temperature of the known gravity; by default 60 °F (°F or °C). Optional, default 60 °F or 15.56 °C.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a specific gravity."""
@overload
def petroleum_sg(sg: _Values, temperature: _Values, group: _Texts, sg_at: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def petroleum_viscosity(temperature: _Value, temperature1: _Value, viscosity1: _Value, temperature2: _Value, viscosity2: _Value, units: str = "US") -> float:
    """An oil's kinematic viscosity from two points, down to a cold start, in cSt (not cP).

    log log (nu + 0.7) = A - B log T

    From 60 K below the points to 100 K above. Below its cloud point a waxy oil is thicker than this. After ASTM D341.

    Args:
        temperature: Temperature of the liquid (°F or °C).
        temperature1: The first known temperature (°F or °C).
        viscosity1: Kinematic viscosity there (cSt).
        temperature2: The second known temperature (°F or °C).
        viscosity2: Kinematic viscosity there (cSt).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a kinematic viscosity (cSt)."""
@overload
def petroleum_viscosity(temperature: _Values, temperature1: _Values, viscosity1: _Values, temperature2: _Values, viscosity2: _Values, units: _Texts = "US") -> _Array: ...

@overload
def pipe_bore(size: _Value, schedule: _Value | None = None, units: str = "US") -> float:
    """The inside diameter of steel, copper, plastic or ductile iron pipe.

    Metric plastic pipe goes by its outside diameter, as "110 mm". Ductile iron is unlined. Source: the tables of ASME B36.10M and B36.19M, ASTM D1785, D2241, F441 and F2619 in the fluids library; ASTM B88 and AWWA C151.

    Args:
        size: Nominal size: inches in either system, as 1.5 or "1-1/2", or "DN40".
        schedule: Pipe schedule, such as 40, STD, 10S, copper L, PVC 80, PE SDR 11 or ductile iron 350. Optional, default 40.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a diameter (in or mm)."""
@overload
def pipe_bore(size: _Values, schedule: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def pipe_head_loss(flow: _Value, diameter: _Value, length: _Value, roughness: _Value, sg: _Value, viscosity: _Value, k: _Value | None = None, units: str = "US") -> float:
    """Head lost in a pipe and its fittings, by Darcy and Colebrook.

    hf = (f L / D + K) v² / 2g

    Relative roughness up to 0.05. Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equation 4.

    Args:
        flow: Flow (gpm or m³/h).
        diameter: Inside diameter (in or mm).
        length: Length of the pipe (ft or m).
        roughness: Absolute roughness of the wall (in or mm).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        viscosity: Dynamic viscosity, or a kinematic one with its unit (cP).
        k: Sum of the fittings' loss coefficients. Optional, default 0.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a head (ft or m)."""
@overload
def pipe_head_loss(flow: _Values, diameter: _Values, length: _Values, roughness: _Values, sg: _Values, viscosity: _Values, k: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def pipe_roughness(material: _Value, units: str = "US") -> float:
    """The absolute roughness of new pipe.

    Source: Moody's values.

    Args:
        material: Such as "commercial steel" or "cast iron"; or a schedule, as "PVC 40".
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a roughness (in or mm)."""
@overload
def pipe_roughness(material: _Values, units: _Texts = "US") -> _Array: ...

@overload
def pipe_size(flow: _Value, max_velocity: _Value | None = None, max_loss: _Value | None = None, sg: _Value | None = None, viscosity: _Value | None = None, schedule: _Value | None = None, roughness: _Value | None = None, units: str = "US") -> float:
    """The smallest nominal size, in inches, that meets a velocity limit, a friction limit or both.

    Sizes that are seldom stocked (1/8, 3/8, 5/8, 1-1/4, 3-1/2, 5, 22) are passed over.

    Args:
        flow: Flow (gpm or m³/h).
        max_velocity: Velocity limit (ft/s or m/s). Optional.
        max_loss: Friction limit; it needs sg and viscosity (ft/100 ft or m/100 m). Optional.
        sg: Specific gravity to water at 60 °F, or a density with its unit. Optional.
        viscosity: Dynamic viscosity, or a kinematic one with its unit (cP). Optional.
        schedule: Pipe schedule, such as 40, STD, 10S, copper L, PVC 80, PE SDR 11 or ductile iron 350. Optional, default 40.
        roughness: Absolute roughness of the wall (in or mm). Optional, default 0.001811 in or 0.046 mm.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a number."""
@overload
def pipe_size(flow: _Values, max_velocity: _Values | None = None, max_loss: _Values | None = None, sg: _Values | None = None, viscosity: _Values | None = None, schedule: _Values | None = None, roughness: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def pipe_velocity(flow: _Value, diameter: _Value, sg: _Value | None = None, units: str = "US") -> float:
    """Mean velocity in a full pipe.

    v = 4 Q / (pi D²)

    Source: Pumping System Assessment, equation 3.

    Args:
        flow: Flow (gpm or m³/h).
        diameter: Inside diameter (in or mm).
        sg: Needed only for a mass flow. Optional.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a velocity (ft/s or m/s)."""
@overload
def pipe_velocity(flow: _Values, diameter: _Values, sg: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def pitot_flow(pressure: _Value, bore: _Value, coefficient: _Value, units: str = "US") -> float:
    """The flow of a jet of water from a pitot tube in it, as in a fire pump's test.

    Q = 29.84 c d² √p, in gpm, inches and psi

    Source: the hydrant flow formula of fire protection practice.

    Args:
        pressure: The pitot gauge's reading (psi or kPa).
        bore: Bore of the nozzle or the outlet (in or mm).
        coefficient: Its discharge coefficient, such as 0.97 or 0.9.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a flow (gpm or m³/h)."""
@overload
def pitot_flow(pressure: _Values, bore: _Values, coefficient: _Values, units: _Texts = "US") -> _Array: ...

@overload
def power_from_amps(voltage: _Value, current: _Value, power_factor: _Value, efficiency: _Value, phases: _Value | None = None, units: str = "US") -> float:
    """Shaft power from a motor's volts and amperes.

    P = √3 V I PF efficiency, and without √3 for one phase

    Below half load the power factor is well under the nameplate's. Source: System Hydraulic Design of Liquid or Water Pumping Circuit, as for motor_amps.

    Args:
        voltage: Between lines (V).
        current: The mean of the lines' currents (A).
        power_factor: Power factor at this load.
        efficiency: Motor efficiency: a fraction up to 1, a percentage above.
        phases: 1 or 3. Optional, default 3.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a power (hp or kW)."""
@overload
def power_from_amps(voltage: _Values, current: _Values, power_factor: _Values, efficiency: _Values, phases: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def power_from_torque(torque: _Value, speed: _Value, units: str = "US") -> float:
    """Shaft power from a torque meter.

    P = 2 pi N T

    Source: the definition of power; in US units it is T N / 5,252.

    Args:
        torque: Torque at the pump's shaft (lbf·ft or N·m).
        speed: Pump speed (rpm).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a power (hp or kW)."""
@overload
def power_from_torque(torque: _Values, speed: _Values, units: _Texts = "US") -> _Array: ...

@overload
def pressure_to_head(pressure: _Value, sg: _Value, units: str = "US") -> float:
    """The height of liquid that a pressure holds up.

    h = p / (rho g)

    Source: Menon's Centrifugal Pump Analysis, equation 3.1.

    Args:
        pressure: A difference of pressure (psi or kPa).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a head (ft or m)."""
@overload
def pressure_to_head(pressure: _Values, sg: _Values, units: _Texts = "US") -> _Array: ...

@overload
def pump_efficiency(flow: _Value, head: _Value, sg: _Value, shaft_power: _Value, units: str = "US") -> float:
    """Efficiency from a measured duty and shaft power, as a fraction.

    efficiency = rho g Q H / P

    Source: Applied Fluid Mechanics, equation 13-3.

    Args:
        flow: Flow (gpm or m³/h).
        head: The pump's total head (ft or m).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        shaft_power: Shaft power (hp or kW).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a fraction."""
@overload
def pump_efficiency(flow: _Values, head: _Values, sg: _Values, shaft_power: _Values, units: _Texts = "US") -> _Array: ...

def pump_explain(function: _Values, *arguments: _Values | _Fittings | None) -> str:
    """How a call's arguments were read, its equation, and its result or the reason for its error.

    Turn on Wrap Text in the cell to see the lines.

    Args:
        function: The function's name, such as "NPSHA".
        arguments: The same arguments that the function gets.
    Returns: text."""

@overload
def pump_inertia(power: _Value, speed: _Value, units: str = "US") -> float:
    """An estimate of the moment of inertia of a pump and its motor, after Thorley.

    I = 1.5e7 (P / N³)^0.9556 + 118 (P / N)^1.48, in kg m², kW and rpm

    A real one may be half or twice this.

    Args:
        power: Shaft power (hp or kW).
        speed: Pump speed (rpm).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a moment of inertia (lb·ft² or kg·m²)."""
@overload
def pump_inertia(power: _Values, speed: _Values, units: _Texts = "US") -> _Array: ...

def pump_test_result(key: _Values, readings: _Values, *inputs: _Values | _Fittings | None) -> Any:
    """Any result of a pump's test, from the calculation and the checks that write its report.

    Figures are in the case's units, and one that isn't known is blank. The manual's page on pump tests has the keys.

    Args:
        key: The result wanted, such as "points.#2.head" or "checks.test_head.status"; or a range of keys.
        readings: The test's readings, with their headings.
        inputs: Ranges of a case's keys and values; and any vendor's curve, under headings and units.
    Returns: a number or text, or a range of them."""

@overload
def pump_type_advice(flow: _Value, head: _Value, speed: _Value, sg: _Value, viscosity: _Value, units: str = "US") -> str:
    """A first choice of pump type, from the viscosity and the specific speed.

    Positive displacement above 100 cSt, or where ten stages can't reach Ns 500; worth a look from 50 cSt.

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, selection of pump type, and Menon's Centrifugal Pump Analysis, table 2.

    Args:
        flow: Flow (gpm or m³/h).
        head: The pump's total head (ft or m).
        speed: Pump speed (rpm).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        viscosity: Dynamic viscosity, or a kinematic one with its unit (cP).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: text."""
@overload
def pump_type_advice(flow: _Values, head: _Values, speed: _Values, sg: _Values, viscosity: _Values, units: _Texts = "US") -> NDArray[np.object_]: ...

@overload
def rated_flow(flow: _Value, margin: _Value, units: str = "US") -> float:
    """The flow to buy a pump for.

    Q rated = Q (1 + margin)

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, which has 5 % for product pumps, 10 % for reflux and up to 20 % for heater charge.

    Args:
        flow: Normal flow (gpm or m³/h).
        margin: Design margin.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a flow (gpm or m³/h)."""
@overload
def rated_flow(flow: _Values, margin: _Values, units: _Texts = "US") -> _Array: ...

@overload
def reducer_k(inlet_diameter: _Value, outlet_diameter: _Value, angle: _Value | None = None, units: str = "US") -> float:
    """The loss coefficient of a reducer or an enlargement, on the velocity in the smaller pipe.

    Sudden: K = 0.5 (1 - (d/D)²) for a reducer, and (1 - (d/D)²)² for an enlargement

    Source: Crane TP-410, through the fluids library.

    Args:
        inlet_diameter: Upstream bore (in or mm).
        outlet_diameter: Downstream bore (in or mm).
        angle: Included angle of the cone; 180 is a sudden change (deg). Optional, default 180 deg.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a number."""
@overload
def reducer_k(inlet_diameter: _Values, outlet_diameter: _Values, angle: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def required_npsha(npshr: _Value, ratio: _Value | None = None, difference: _Value | None = None, units: str = "US") -> float:
    """The least NPSHA for a pump: its NPSHR with the larger of two margins.

    NPSHA = max(ratio NPSHR, NPSHR + difference)

    Source: Applied Fluid Mechanics, equation 13-13, which has the ratio alone.

    Args:
        npshr: NPSH required by the pump (ft or m).
        ratio: Least NPSHA over NPSHR. Optional, default 1.1.
        difference: Least NPSHA less NPSHR (ft or m). Optional, default 1.969 ft or 0.6 m.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a head (ft or m)."""
@overload
def required_npsha(npshr: _Values, ratio: _Values | None = None, difference: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def reynolds_number(flow: _Value, diameter: _Value, sg: _Value, viscosity: _Value, units: str = "US") -> float:
    """Reynolds number in a full pipe.

    Re = rho v D / mu

    Source: Menon's Centrifugal Pump Analysis, equation 7.6.

    Args:
        flow: Flow (gpm or m³/h).
        diameter: Inside diameter (in or mm).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        viscosity: Dynamic viscosity, or a kinematic one with its unit (cP).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a number."""
@overload
def reynolds_number(flow: _Values, diameter: _Values, sg: _Values, viscosity: _Values, units: _Texts = "US") -> _Array: ...

@overload
def rise_to_shutoff(curve_flow: _Points, curve_head: _Points, flow: _Value, units: str = "US") -> float:
    """How far the head rises from a duty to shutoff, as a fraction. Parallel service wants 0.10 or more.

    rise = H(0) / H(Q) - 1

    The curve must start at zero flow.

    Args:
        curve_flow: The curve's flows, as a row or column (gpm or m³/h).
        curve_head: The head at each of those flows (ft or m).
        flow: The duty's flow (gpm or m³/h).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a fraction."""
@overload
def rise_to_shutoff(curve_flow: _Points, curve_head: _Points, flow: _Values, units: _Texts = "US") -> _Array: ...

def scaled_curve(quantity: str, curve_flow: _Points, curve_values: _Points, speed_ratio: _Value | None = None, diameter_ratio: _Value | None = None, stage_ratio: _Value | None = None, units: str = "US") -> _Array:
    """A curve at another speed, impeller diameter or number of stages: a table of flow and value.

    Q ~ N D, H ~ stages (N D)², P ~ stages (N D)³; NPSHR follows the speed alone

    For diameter ratios from 0.75 to 1.33. Source: Menon's Centrifugal Pump Analysis, example 7.

    Args:
        quantity: What the values are: head, efficiency, power, npshr.
        curve_flow: The curve's flows, as a row or column (gpm or m³/h).
        curve_values: The value at each of those flows.
        speed_ratio: Speed over the curve's speed. Optional, default 1.
        diameter_ratio: Impeller diameter over the curve's. Optional, default 1.
        stage_ratio: Stages over the curve's stages. Optional, default 1.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a table of a flow (gpm or m³/h), a number in the quantity's plain unit."""

@overload
def shear_stress(viscosity: _Value, velocity: _Value, thickness: _Value, units: str = "US") -> float:
    """Shear stress in a layer of Newtonian liquid.

    tau = mu du / dy

    Source: Menon's Centrifugal Pump Analysis, equation 2.2.

    Args:
        viscosity: Dynamic viscosity, or a kinematic one with its unit (cP).
        velocity: Change of velocity across the layer (ft/s or m/s).
        thickness: Thickness of the layer (in or mm).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a stress (psi or kPa)."""
@overload
def shear_stress(viscosity: _Values, velocity: _Values, thickness: _Values, units: _Texts = "US") -> _Array: ...

@overload
def specific_diameter(diameter: _Value, flow: _Value, head: _Value, stages: _Value | None = None, form: str | None = None, units: str = "US") -> float:
    """Specific diameter Ds.

    Ds = D (H / stages)^0.25 / sqrt(Q)

    D is in inches in the US form and in metres in the others. Source: Applied Fluid Mechanics, equation 13-18.

    Args:
        diameter: Impeller diameter (in or mm).
        flow: Flow at the best efficiency point (gpm or m³/h).
        head: Total head at the best efficiency point (ft or m).
        stages: Number of stages. Optional, default 1.
        form: Units of the index; by default US or metric, following units: US, metric, m3/h, L/s, dimensionless. Optional.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a number."""
@overload
def specific_diameter(diameter: _Values, flow: _Values, head: _Values, stages: _Values | None = None, form: _Texts | None = None, units: _Texts = "US") -> _Array: ...

@overload
def specific_gravity(density: _Value, units: str = "US") -> float:
    """Specific gravity, to water at 60 °F.

    sg = rho / 999.016 kg/m³, or 141.5 / (131.5 + API)

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, the process specification.

    Args:
        density: Density, or an API gravity such as "35 API" (lb/ft³ or kg/m³).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a specific gravity."""
@overload
def specific_gravity(density: _Values, units: _Texts = "US") -> _Array: ...

@overload
def specific_heat(fluid: str, temperature: _Value, units: str = "US") -> float:
    """A liquid's specific heat.

    IAPWS-95 for water from 0 to 350 °C; Melinder's fits for glycols up to 60 % by mass; Sharqawy's for sea water; Laliberté's for other solutions; Perry's for pure liquids. Each is held to its own range.

    Args:
        fluid: Name or CAS number, such as "water", "toluene", "sea water" or "caustic soda 20 %".
        temperature: Temperature of the liquid (°F or °C).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a specific heat (Btu/lb·°F or kJ/kg·K)."""
@overload
def specific_heat(fluid: _Texts, temperature: _Values, units: _Texts = "US") -> _Array: ...

@overload
def specific_speed(speed: _Value, flow: _Value, head: _Value, stages: _Value | None = None, form: str | None = None, units: str = "US") -> float:
    """Specific speed Ns, on the head of one stage and the whole flow.

    Ns = N sqrt(Q) / (H / stages)^0.75

    The US form has gpm and ft; metric has m³/s and m; dimensionless has rad/s and g H. Source: Menon's Centrifugal Pump Analysis, equation 3.3.

    Args:
        speed: Pump speed (rpm).
        flow: Flow at the best efficiency point (gpm or m³/h).
        head: Total head at the best efficiency point (ft or m).
        stages: Number of stages. Optional, default 1.
        form: Units of the index; by default US or metric, following units: US, metric, m3/h, L/s, dimensionless. Optional.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a number."""
@overload
def specific_speed(speed: _Values, flow: _Values, head: _Values, stages: _Values | None = None, form: _Texts | None = None, units: _Texts = "US") -> _Array: ...

@overload
def speed_for_duty(curve_flow: _Points, curve_head: _Points, curve_speed: _Value, flow: _Value, head: _Value, units: str = "US") -> float:
    """The speed at which a pump's curve passes through a duty.

    (N / N1)² H1(Q N1 / N) = H

    Ask the vendor before running above the curve's speed. Source: Menon's Centrifugal Pump Analysis, example 7c.

    Args:
        curve_flow: The curve's flows, as a row or column (gpm or m³/h).
        curve_head: The head at each of those flows (ft or m).
        curve_speed: The curve's speed (rpm).
        flow: The duty's flow (gpm or m³/h).
        head: The duty's head (ft or m).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a speed (rpm)."""
@overload
def speed_for_duty(curve_flow: _Points, curve_head: _Points, curve_speed: _Values, flow: _Values, head: _Values, units: _Texts = "US") -> _Array: ...

@overload
def starts_per_hour(volume: _Value, flow: _Value, inflow: _Value | None = None, units: str = "US") -> float:
    """How often a pump starts on a wet well's level switches.

    cycle = V / q + V / (Q - q)

    Args:
        volume: Between the levels at which the pump starts and stops (gal or m³).
        flow: The pump's flow (gpm or m³/h).
        inflow: The steady inflow; leave it out for the worst, which is half the pump's flow (gpm or m³/h). Optional.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a number."""
@overload
def starts_per_hour(volume: _Values, flow: _Values, inflow: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def suction_specific_speed(speed: _Value, flow: _Value, npshr: _Value, eyes: _Value | None = None, form: str | None = None, units: str = "US") -> float:
    """Suction specific speed Nss, on the flow of one eye. The usual limit is 11,000 in US form, 213 in metric.

    Nss = N sqrt(Q / eyes) / NPSHR^0.75

    Source: Menon's Centrifugal Pump Analysis, equation 3.4.

    Args:
        speed: Pump speed (rpm).
        flow: Flow at the best efficiency point (gpm or m³/h).
        npshr: NPSH required by the pump (ft or m).
        eyes: 1 for single suction, 2 for double. Optional, default 1.
        form: Units of the index; by default US or metric, following units: US, metric, m3/h, L/s, dimensionless. Optional.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a number."""
@overload
def suction_specific_speed(speed: _Values, flow: _Values, npshr: _Values, eyes: _Values | None = None, form: _Texts | None = None, units: _Texts = "US") -> _Array: ...

@overload
def suggested_pipe_size(service: str, flow: _Value, sg: _Value, viscosity: _Value, schedule: _Value | None = None, roughness: _Value | None = None, max_velocity: _Value | None = None, units: str = "US") -> float:
    """The smallest nominal size, in inches, that meets the guide for a suction or a discharge line.

    The limits are those of line_guide, and the sizes those of pipe_size.

    Args:
        service: "suction", "boiling suction" or "discharge": boiling_suction, suction, discharge.
        flow: Flow (gpm or m³/h).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        viscosity: Dynamic viscosity, or a kinematic one with its unit (cP).
        schedule: Pipe schedule, such as 40, STD, 10S, copper L, PVC 80, PE SDR 11 or ductile iron 350. Optional, default 40.
        roughness: Absolute roughness of the wall (in or mm). Optional, default 0.001811 in or 0.046 mm.
        max_velocity: Your own limit, where it is lower (ft/s or m/s). Optional.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a number."""
@overload
def suggested_pipe_size(service: _Texts, flow: _Values, sg: _Values, viscosity: _Values, schedule: _Values | None = None, roughness: _Values | None = None, max_velocity: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def synchronous_speed(frequency: _Value, poles: _Value) -> float:
    """The speed of a motor's field. An induction motor runs a little slower.

    N = 120 f / poles

    Source: Menon's Centrifugal Pump Analysis, equation 5.1.

    Args:
        frequency: Supply frequency (Hz).
        poles: Number of poles, which is even.
    Returns: a speed (rpm)."""
@overload
def synchronous_speed(frequency: _Values, poles: _Values) -> _Array: ...

@overload
def system_head(flow: _Value, static_head: _Value, friction_head: _Value, at_flow: _Value, units: str = "US") -> float:
    """The head that a system takes at a flow, with friction growing as the flow squared.

    H = static_head + friction_head (Q / at_flow)²

    For turbulent flow. Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equation 8.

    Args:
        flow: Flow (gpm or m³/h).
        static_head: The system's head at no flow: elevation and pressure rise (ft or m).
        friction_head: The system's friction at at_flow (ft or m).
        at_flow: The flow at which friction_head is known (gpm or m³/h).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a head (ft or m)."""
@overload
def system_head(flow: _Values, static_head: _Values, friction_head: _Values, at_flow: _Values, units: _Texts = "US") -> _Array: ...

@overload
def tank_volume(depth: _Value, diameter: _Value, length: _Value | None = None, heads: str | None = None, units: str = "US") -> float:
    """The volume of liquid in a vertical tank with a flat bottom, or in a horizontal one.

    V = pi D² h / 4, or for a horizontal tank, the circular segment times the length, and the two heads

    Args:
        depth: Of the liquid, above the tank's bottom (ft or m).
        diameter: The tank's inside diameter (ft or m).
        length: Of a horizontal tank, between its heads; leave it out for a vertical one (ft or m). Optional.
        heads: Of a horizontal tank: 2:1, flat, hemispherical. Optional, default 2:1.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a volume (gal or m³)."""
@overload
def tank_volume(depth: _Values, diameter: _Values, length: _Values | None = None, heads: _Texts | None = None, units: _Texts = "US") -> _Array: ...

@overload
def temperature_rise(head: _Value, efficiency: _Value, specific_heat: _Value, units: str = "US") -> float:
    """How much the pump's losses warm the liquid.

    dT = g H (1 / efficiency - 1) / cp

    Source: Menon's Centrifugal Pump Analysis, equation 4.3.

    Args:
        head: The pump's total head (ft or m).
        efficiency: Pump efficiency: a fraction up to 1, a percentage above.
        specific_heat: Specific heat of the liquid (Btu/lb·°F or kJ/kg·K).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a temperature difference (°F or °C)."""
@overload
def temperature_rise(head: _Values, efficiency: _Values, specific_heat: _Values, units: _Texts = "US") -> _Array: ...

@overload
def throttling_power(flow: _Value, head: _Value, sg: _Value, efficiency: _Value | None = None, units: str = "US") -> float:
    """The shaft power that a valve or other loss burns. Pass it to annual_cost for the money.

    P = rho g Q h / efficiency

    Source: Menon's Centrifugal Pump Analysis, pump throttling, and Pumping System Assessment.

    Args:
        flow: Flow (gpm or m³/h).
        head: Head lost in the valve, or a pressure drop with its unit (ft or m).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        efficiency: Pump efficiency: a fraction up to 1, a percentage above. Optional, default 100 %.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a power (hp or kW)."""
@overload
def throttling_power(flow: _Values, head: _Values, sg: _Values, efficiency: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def total_suction_head(surface_pressure: _Value, static_head: _Value, friction_head: _Value, sg: _Value, units: str = "US") -> float:
    """Absolute head at the pump inlet. With a negative static head it is the total suction lift.

    TSH = p / (rho g) + z - hf

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equations 12 to 14.

    Args:
        surface_pressure: Absolute pressure on the liquid surface (psia or kPa abs).
        static_head: Surface above the pump centreline; negative for a lift (ft or m).
        friction_head: Loss in the suction line (ft or m).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a head (ft or m)."""
@overload
def total_suction_head(surface_pressure: _Values, static_head: _Values, friction_head: _Values, sg: _Values, units: _Texts = "US") -> _Array: ...

@overload
def transfer_time(volume: _Value, first_flow: _Value, last_flow: _Value, units: str = "US") -> float:
    """The time to empty or fill a tank with upright sides, from the operating points at its two levels.

    t = 2 V / (Q1 + Q2)

    It is exact where the pump's and the system's curves are parabolas. A case takes any curve and a horizontal tank.

    Args:
        volume: The volume to move (gal or m³).
        first_flow: The pump's flow at the first level (gpm or m³/h).
        last_flow: Its flow at the last level (gpm or m³/h).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a time (min)."""
@overload
def transfer_time(volume: _Values, first_flow: _Values, last_flow: _Values, units: _Texts = "US") -> _Array: ...

@overload
def trim_for_duty(curve_flow: _Points, curve_head: _Points, curve_diameter: _Value, flow: _Value, head: _Value, units: str = "US") -> float:
    """The impeller diameter at which a pump's curve passes through a duty.

    (D / D1)² H1(Q D1 / D) = H

    For trims down to 75 %. Real trims fall a little short of the laws, so confirm with the vendor. Source: Menon's Centrifugal Pump Analysis, example 10.

    Args:
        curve_flow: The curve's flows, as a row or column (gpm or m³/h).
        curve_head: The head at each of those flows (ft or m).
        curve_diameter: The curve's impeller diameter (in or mm).
        flow: The duty's flow (gpm or m³/h).
        head: The duty's head (ft or m).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a diameter (in or mm)."""
@overload
def trim_for_duty(curve_flow: _Points, curve_head: _Points, curve_diameter: _Values, flow: _Values, head: _Values, units: _Texts = "US") -> _Array: ...

@overload
def true_vapor_pressure(rvp: _Value, temperature: _Value, group: str, slope: _Value | None = None, units: str = "US") -> float:
    """An oil's true vapor pressure, absolute, from Reid's.

    p = exp(A - B / T), with A and B from the Reid pressure

    Crude: 2 to 15 psi, and 0 to 140 °F. Refined: 1 to 20 psi, and 0 to 120 °F. Source: US EPA AP-42, section 7.1.

    Args:
        rvp: Reid vapor pressure (psia or kPa abs).
        temperature: Temperature of the liquid (°F or °C).
        group: The kind of oil: crude, refined.
        slope: Of a refined product's distillation at 10 %, in °F per %; 3 for gasoline. Optional, default 3.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: an absolute pressure (psia or kPa abs)."""
@overload
def true_vapor_pressure(rvp: _Values, temperature: _Values, group: _Texts, slope: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def turbine_steam_rate(shaft_power: _Value, enthalpy_drop: _Value, efficiency: _Value, units: str = "US") -> float:
    """The steam that a turbine driver takes.

    m = P / (efficiency dh)

    Source: System Hydraulic Design of Liquid or Water Pumping Circuit, equation 28.

    Args:
        shaft_power: Shaft power (hp or kW).
        enthalpy_drop: Inlet less exhaust enthalpy, isentropic (Btu/lb or kJ/kg).
        efficiency: Turbine efficiency.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a mass flow (lb/h or kg/h)."""
@overload
def turbine_steam_rate(shaft_power: _Values, enthalpy_drop: _Values, efficiency: _Values, units: _Texts = "US") -> _Array: ...

@overload
def valve_cv(flow: _Value, drop: _Value, sg: _Value, fp: _Value | None = None, units: str = "US") -> float:
    """The Cv that passes a flow at a pressure drop.

    Cv = Q / (Fp sqrt(dp / sg)), in gpm and psi

    For turbulent flow that is not choked: see choked_drop. Source: Pumping System Assessment.

    Args:
        flow: Flow (gpm or m³/h).
        drop: Pressure drop (psi or kPa).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        fp: Piping geometry factor, from valve_fp. Optional, default 1.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a flow coefficient."""
@overload
def valve_cv(flow: _Values, drop: _Values, sg: _Values, fp: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def valve_drop(flow: _Value, cv: _Value, sg: _Value, fp: _Value | None = None, units: str = "US") -> float:
    """The pressure drop across a valve at a flow.

    dp = sg (Q / (Fp Cv))², in gpm and psi

    For turbulent flow that is not choked: see choked_drop. Source: Pumping System Assessment, equation 1.

    Args:
        flow: Flow (gpm or m³/h).
        cv: The US flow coefficient, in gpm at 1 psi.
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        fp: Piping geometry factor, from valve_fp. Optional, default 1.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a pressure drop (psi or kPa)."""
@overload
def valve_drop(flow: _Values, cv: _Values, sg: _Values, fp: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def valve_flow(cv: _Value, drop: _Value, sg: _Value, fp: _Value | None = None, units: str = "US") -> float:
    """The flow through a valve at a pressure drop.

    Q = Fp Cv sqrt(dp / sg), in gpm and psi

    For turbulent flow that is not choked: see choked_drop. Source: Pumping System Assessment.

    Args:
        cv: The US flow coefficient, in gpm at 1 psi.
        drop: Pressure drop (psi or kPa).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        fp: Piping geometry factor, from valve_fp. Optional, default 1.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a flow (gpm or m³/h)."""
@overload
def valve_flow(cv: _Values, drop: _Values, sg: _Values, fp: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def valve_flow_from_gauges(cv: _Value, upstream_pressure: _Value, downstream_pressure: _Value, sg: _Value, elevation_rise: _Value | None = None, fp: _Value | None = None, units: str = "US") -> float:
    """The flow through a valve, from two gauges that may stand at different heights.

    Q = Fp Cv sqrt((p1 - p2 - rho g (z2 - z1)) / sg), in gpm and psi

    For turbulent flow that is not choked, with no other loss between the gauges. Source: Pumping System Assessment, the valve tool.

    Args:
        cv: The US flow coefficient, in gpm at 1 psi.
        upstream_pressure: The upstream gauge's reading (psi or kPa).
        downstream_pressure: The downstream gauge's reading, on the same basis (psi or kPa).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        elevation_rise: Downstream elevation less upstream (ft or m). Optional, default 0.
        fp: Piping geometry factor, from valve_fp. Optional, default 1.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a flow (gpm or m³/h)."""
@overload
def valve_flow_from_gauges(cv: _Values, upstream_pressure: _Values, downstream_pressure: _Values, sg: _Values, elevation_rise: _Values | None = None, fp: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def valve_fp(cv: _Value, diameter: _Value, inlet_diameter: _Value, outlet_diameter: _Value | None = None, units: str = "US") -> float:
    """The piping geometry factor Fp of a valve between reducers.

    Fp = (1 + sum(K) Cv² / (890.3 d⁴))^-0.5, sum(K) = 0.5 (1 - b1²)² + (1 - b2²)² + (1 - b1⁴) - (1 - b2⁴), b = d / D

    The pipes must be no smaller than the valve. Source: Pumping System Assessment, after ISA 75.01.

    Args:
        cv: The US flow coefficient, in gpm at 1 psi.
        diameter: The valve's end diameter (in or mm).
        inlet_diameter: Upstream pipe bore (in or mm).
        outlet_diameter: Downstream pipe bore; by default the upstream one (in or mm). Optional.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a number."""
@overload
def valve_fp(cv: _Values, diameter: _Values, inlet_diameter: _Values, outlet_diameter: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def vapor_pressure(fluid: str, temperature: _Value, units: str = "US") -> float:
    """A liquid's vapor pressure, absolute.

    IAPWS-95 for water from 0 to 350 °C; Perry's fits for pure liquids, each within its own range; Nayar's for sea water; Raoult's law, an estimate, for glycols. For a salt, caustic or sulfuric acid it gives water's, which is too high and so is safe for NPSH.

    Args:
        fluid: Name or CAS number, such as "water", "toluene", "sea water" or "caustic soda 20 %".
        temperature: Temperature of the liquid (°F or °C).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: an absolute pressure (psia or kPa abs)."""
@overload
def vapor_pressure(fluid: _Texts, temperature: _Values, units: _Texts = "US") -> _Array: ...

@overload
def velocity_head(velocity: _Value, units: str = "US") -> float:
    """The kinetic energy of a stream, as head.

    h = v² / 2g

    Source: Applied Fluid Mechanics, example 13.3.

    Args:
        velocity: Mean velocity (ft/s or m/s).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a head (ft or m)."""
@overload
def velocity_head(velocity: _Values, units: _Texts = "US") -> _Array: ...

def viscosity_factors(flow: _Values, head: _Values, speed: _Values, sg: _Values, viscosity: _Values, stages: _Values | None = None, flow_ratio: _Values | None = None, units: _Texts = "US") -> _Array:
    """Parameter B and the factors CQ, CH and CE on flow, head and efficiency, as a row.

    B = 16.5 nu^0.5 H^0.0625 / (Q^0.375 N^0.25), in cSt, m per stage, m³/h and rpm; CQ = 2.71^(-0.165 (log10 B)^3.15), CH = 1 - (1 - CQ) (Q / Qbep)^0.75, CE = B^(-0.0547 B^0.69)

    No correction for B up to 1. For B below 40, Ns up to 60 metric (3,099 US) and up to 4,000 cSt. After HI 9.6.7.

    Args:
        flow: Flow at the best efficiency point on water (gpm or m³/h).
        head: Total head there (ft or m).
        speed: Pump speed (rpm).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        viscosity: Dynamic viscosity, or a kinematic one with its unit (cP).
        stages: Number of stages. Optional, default 1.
        flow_ratio: Flow over the best-efficiency flow, for CH. Optional, default 1.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a row of a number, a fraction, a fraction, a fraction."""

def viscous_curve(curve_flow: _Points, curve_head: _Points, curve_efficiency: _Points, sg: _Value, viscosity: _Value | None = None, speed: _Value | None = None, stages: _Value | None = None, cq: _Points | None = None, ch: _Points | None = None, ce: _Points | None = None, units: str = "US") -> _Array:
    """A water curve corrected for a viscous liquid: a table of flow, head, efficiency and shaft power.

    Q = CQ Qw, H = CH Hw, efficiency = CE ew

    The factors are those of viscosity_factors, or your own from a chart. Power at zero efficiency is not known. Source: Menon's Centrifugal Pump Analysis, example 4.

    Args:
        curve_flow: The curve's flows, as a row or column (gpm or m³/h).
        curve_head: The head at each of those flows (ft or m).
        curve_efficiency: The efficiency at each of those flows.
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        viscosity: Dynamic viscosity, or a kinematic one with its unit (cP). Optional.
        speed: Pump speed (rpm). Optional.
        stages: Number of stages. Optional, default 1.
        cq: Your own flow factor, in place of viscosity and speed. Optional.
        ch: Your own head factor: one, or one for each point. Optional.
        ce: Your own efficiency factor. Optional.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a table of a flow (gpm or m³/h), a head (ft or m), a fraction, a power (hp or kW)."""

@overload
def volumetric_efficiency(flow: _Value, swept_volume: _Value, speed: _Value, units: str = "US") -> float:
    """Delivery as a fraction of the swept flow.

    ev = Q / (V N)

    Source: Applied Fluid Mechanics, section 13.4.3.

    Args:
        flow: Flow delivered (gpm or m³/h).
        swept_volume: Volume swept in one revolution (in³/rev or cm³/rev).
        speed: Pump speed (rpm).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a fraction."""
@overload
def volumetric_efficiency(flow: _Values, swept_volume: _Values, speed: _Values, units: _Texts = "US") -> _Array: ...

@overload
def wave_round_trip(length: _Value, wave_speed: _Value, units: str = "US") -> float:
    """The time for a wave to run along a line and back. A valve that stops the flow in less gives the whole rise.

    t = 2 L / a

    Args:
        length: Length of the pipe (ft or m).
        wave_speed: Speed of a pressure wave in the pipe (ft/s or m/s).
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a time (s)."""
@overload
def wave_round_trip(length: _Values, wave_speed: _Values, units: _Texts = "US") -> _Array: ...

@overload
def wave_speed(diameter: _Value, wall: _Value, sg: _Value, material: str | None = None, bulk_modulus: _Value | None = None, anchored: _Value | None = None, units: str = "US") -> float:
    """The speed of a pressure wave in a thin-walled pipe.

    a = sqrt(K / rho) / sqrt(1 + c K D / (E e))

    c is 1 - nu² anchored, and 1 with expansion joints. E is 207 GPa for steel, 165 for ductile iron, 3 for PVC and 1.3 for PE. K is 2.15 GPa for water, 2.34 for sea water, and 1.3 for gasoline or kerosene.

    Args:
        diameter: Inside diameter (in or mm).
        wall: Thickness of the pipe's wall (in or mm).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        material: Of the pipe. Optional, default carbon_steel.
        bulk_modulus: Of the liquid; water's if it is left out (psi or kPa). Optional, default 311,831 psi or 2,150,000 kPa.
        anchored: Whether the pipe is anchored throughout, rather than with expansion joints. Optional.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a wave speed (ft/s or m/s)."""
@overload
def wave_speed(diameter: _Values, wall: _Values, sg: _Values, material: _Texts | None = None, bulk_modulus: _Values | None = None, anchored: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def wear_cost(flow: _Value, head: _Value, sg: _Value, efficiency: _Value, new_efficiency: _Value, price: _Value, hours: _Value | None = None, motor_efficiency: _Value | None = None, units: str = "US") -> float:
    """What a pump's lost efficiency costs in a year, for the flow and head that it now gives.

    cost = price hours rho g Q H (1 / efficiency - 1 / new_efficiency) / motor_efficiency

    It is zero for a pump that does better than new. Source: the definition of efficiency.

    Args:
        flow: Flow (gpm or m³/h).
        head: The head that was measured (ft or m).
        sg: Specific gravity to water at 60 °F, or a density with its unit.
        efficiency: The efficiency that was measured.
        new_efficiency: The vendor's efficiency at that flow.
        price: Price of a kWh.
        hours: Running hours a year (h). Optional, default 8,760 h.
        motor_efficiency: Motor efficiency: a fraction up to 1, a percentage above. Optional, default 100 %.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a sum of money."""
@overload
def wear_cost(flow: _Values, head: _Values, sg: _Values, efficiency: _Values, new_efficiency: _Values, price: _Values, hours: _Values | None = None, motor_efficiency: _Values | None = None, units: _Texts = "US") -> _Array: ...

@overload
def wet_well_volume(flow: _Value, starts: _Value, units: str = "US") -> float:
    """The least volume between a wet well's start and stop levels, at the worst inflow.

    V = Q / (4 n)

    Args:
        flow: The pump's flow (gpm or m³/h).
        starts: The most starts in an hour.
        units: "US" or "SI": the units of plain numbers and of the result. Optional, default US.
    Returns: a volume (gal or m³)."""
@overload
def wet_well_volume(flow: _Values, starts: _Values, units: _Texts = "US") -> _Array: ...
