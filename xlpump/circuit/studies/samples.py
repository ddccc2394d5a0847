"""A case that holds arrays of samples in place of its uncertain inputs."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from xlpump.circuit.case import Case
from xlpump.circuit.model.fluid import PROPERTIES, Fluid
from xlpump.circuit.model.machines import Pump
from xlpump.errors import InputError, located
from xlpump.hydraulics import NAN, Array, friction
from xlpump.units.names import read_liquid

Samples = dict[str, Array]
_GRID_POINTS = 65


def _following_temperature(fluid: Fluid, temperatures: Array, wanted: list[str]) -> dict[str, Array]:
    """A given property follows the temperature in the same proportion as the named liquid's own does."""
    if not wanted:
        return {}
    try:
        liquid = fluid.liquid or read_liquid(fluid.name)
        if np.isnan(fluid.temperature):
            raise InputError("it has no temperature")
    except InputError:
        names = " and ".join(what for what in wanted if what != "density")
        raise InputError(
            "it would change nothing, because the liquid isn't known by name and temperature. Give ranges of"
            f" {names or 'viscosity and vapor_pressure'} in its place"
        ) from None
    # Properties are smooth in temperature, and slow to look up.
    grid = np.linspace(temperatures.min(), temperatures.max(), _GRID_POINTS)
    ratios = {what: np.log(liquid.at(what, grid) / liquid.at(what, fluid.temperature)) for what in wanted}
    return {what: getattr(fluid, what) * np.exp(np.interp(temperatures, grid, each)) for what, each in ratios.items()}


def _fluid(fluid: Fluid, samples: Samples) -> Fluid:
    if "vapor_pressure" in samples and fluid.boiling:
        raise InputError("vapor_pressure: the liquid is boiling, so it follows the suction pressure")
    properties: dict[str, Any] = {what: samples[what] for what in PROPERTIES if what in samples}
    if "temperature" in samples:
        wanted = [what for what in PROPERTIES if what not in samples and not np.isnan(getattr(fluid, what))]
        with located("temperature"):
            properties |= _following_temperature(fluid, samples["temperature"], wanted)
    return replace(fluid, **properties)


def _vessels(case: Case, samples: Samples) -> dict[str, Any]:
    vessels = {}
    for name, vessel in case.vessels.items():
        changed = {key: samples[f"{name}_{key}"] for key in ("pressure", "elevation") if f"{name}_{key}" in samples}
        if changed and np.isnan(vessel.pressure):
            raise InputError(f"{name}_{next(iter(changed))}: the case has no {name} side")
        # A range takes the place of a stated lowest or highest that it reaches. One beyond it still counts.
        ends = {
            f"{end}_{key}": NAN
            for key in changed
            for low, high in [case.uncertainty.ranges[f"{name}_{key}"]]
            for end in ("min", "max")
            if low - 1e-9 <= getattr(vessel, f"{end}_{key}") <= high + 1e-9
        }
        vessels[name] = replace(vessel, **changed, **ends)  # type: ignore[arg-type]
    return vessels


def _roughened(piping: Any, roughness: Array) -> Any:
    for pipe in piping.pipes:
        friction.check_roughness(roughness, pipe.diameter)
    return replace(piping, pipes=tuple(replace(pipe, roughness=roughness) for pipe in piping.pipes))


def _toleranced(pump: Pump, tolerance: Array) -> Pump:
    if not pump.water_curves:
        raise InputError("curve_tolerance: the pump has no curve")
    return replace(pump, water_curves=replace(pump.water_curves, head_scale=1 + tolerance))


def _left_to(scenario: Case, case: Case, samples: Samples) -> Samples:
    """The samples of what a scenario doesn't itself set."""
    own = {
        f"{name}_{key}"
        for name, vessel in scenario.vessels.items()
        for key in ("pressure", "elevation")
        if getattr(vessel, key) != getattr(case.vessels[name], key)
    }
    changed = {change.path[-1] for change in scenario.changes}
    liquid = {"temperature", "viscosity", "vapor_pressure"}
    own |= liquid if any(change.path[0] == "fluid" for change in scenario.changes) else set()
    own |= {"roughness"} if changed & {"roughness", "material"} else set()
    return {name: values for name, values in samples.items() if name not in own}


def with_samples(case: Case, samples: Samples) -> Case:
    sampled = case.with_vessels(_vessels(case, samples))
    if "roughness" in samples:
        sampled = sampled.with_lines(
            {name: _roughened(each, samples["roughness"]) for name, each in sampled.lines.items()}
        )
    if "curve_tolerance" in samples:
        sampled = replace(sampled, pumps=tuple(_toleranced(pump, samples["curve_tolerance"]) for pump in case.pumps))
    scenarios = []
    for scenario in case.scenarios:
        with located(f'in "{scenario.scenario}"'):
            scenarios.append(with_samples(scenario, _left_to(scenario, case, samples)))
    return replace(sampled, fluid=_fluid(case.fluid, samples), scenarios=tuple(scenarios))
