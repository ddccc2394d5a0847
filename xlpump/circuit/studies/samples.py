"""A case that holds arrays of samples in place of its uncertain inputs."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.fluid import PROPERTIES, Fluid
from xlpump.circuit.model.machines import Pump
from xlpump.errors import InputError, located
from xlpump.hydraulics import NAN, Array, friction
from xlpump.units.liquid_names import read_liquid

Samples = dict[str, Array]
Places = dict[tuple[str, str], str]  # for a vessel and its pressure or elevation, the input that varies it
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


def _only_vessel(case: Description, side: str) -> str:
    """The vessel of a network that stands for one path's suction or discharge."""
    assert case.network is not None
    sources = [case.network.layout.node_names[place] for place in case.topology.source_vessels]
    found = sources if side == "suction" else [name for name in case.vessels if name not in sources]
    if len(found) != 1:
        raise InputError(
            f"this network has {len(found) or 'no'} {side} vessels. Name the one that is meant, as in"
            f' node."{next(iter(found or case.vessels))}".elevation = [low, high]'
        )
    return found[0]


def _vessel_inputs(case: Description, samples: Samples) -> Places:
    places: Places = {}
    for name in samples:
        vessel, _, key = name.removeprefix("node.").rpartition("." if name.startswith("node.") else "_")
        with located(name):
            if name.startswith("node.") or vessel in ("suction", "discharge"):
                vessel = _only_vessel(case, vessel) if case.network and not name.startswith("node.") else vessel
                if np.isnan(case.vessels[vessel].pressure):
                    raise InputError(f"the case has no {vessel} side")
                if places.setdefault((vessel, key), name) != name:
                    raise InputError(f"{places[vessel, key]} is a range of the same thing")
    return places


def _vessels(case: Description, samples: Samples, places: Places) -> dict[str, Any]:
    vessels = {}
    for name, vessel in case.vessels.items():
        changed = {key: samples[each] for (of, key), each in places.items() if of == name and each in samples}
        # A range takes the place of a stated lowest or highest that it reaches. One beyond it still counts.
        ends = {
            f"{end}_{key}": NAN
            for key in changed
            for low, high in [case.uncertainty.ranges[places[name, key]]]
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
    if not (pump.water_curves or pump.count):
        return pump
    if not pump.water_curves:
        raise InputError("curve_tolerance: the pump has no curve")
    return replace(pump, water_curves=replace(pump.water_curves, head_scale=1 + tolerance))


def _left_to(scenario: Description, case: Description, samples: Samples, places: Places) -> Samples:
    """The samples of what a scenario doesn't itself set."""
    own = {
        each
        for (name, key), each in places.items()
        if name not in scenario.vessels or getattr(scenario.vessels[name], key) != getattr(case.vessels[name], key)
    }
    changed = {change.path[-1] for change in scenario.changes}
    liquid = {"temperature", "viscosity", "vapor_pressure"}
    own |= liquid if any(change.path[0] == "fluid" for change in scenario.changes) else set()
    own |= {"roughness"} if changed & {"roughness", "material"} else set()
    return {name: values for name, values in samples.items() if name not in own}


def with_samples(case: Description, samples: Samples, places: Places | None = None) -> Description:
    places = _vessel_inputs(case, samples) if places is None else places
    sampled = case.with_vessels(_vessels(case, samples, places))
    if "roughness" in samples:
        sampled = sampled.with_lines(
            {name: _roughened(each, samples["roughness"]) for name, each in sampled.lines.items()}
        )
    if "curve_tolerance" in samples:
        if not case.pumps:
            raise InputError("curve_tolerance: the case has no pump")
        sampled = replace(sampled, pumps=tuple(_toleranced(pump, samples["curve_tolerance"]) for pump in case.pumps))
    scenarios = []
    for scenario in case.scenarios:
        with located(f'in "{scenario.scenario}"'):
            scenarios.append(with_samples(scenario, _left_to(scenario, case, samples, places), places))
    return replace(sampled, fluid=_fluid(case.fluid, samples), scenarios=tuple(scenarios))
