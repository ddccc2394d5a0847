"""The figures that a scenario takes from its case, though they were given for other conditions.

Each rule is a row of the table in docs/conditions.md. A figure is listed only where keeping it errs on the unsafe side.
"""

import math
from collections.abc import Collection

import numpy as np

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.fluid import PROPERTIES, Fluid
from xlpump.circuit.model.machines import CLEARLY_THICKER
from xlpump.circuit.model.samples import agreed
from xlpump.hydraulics import Mask, each
from xlpump.hydraulics.petroleum import Petroleum, likely_expansion

_HOTTER_BY, _COLDER_BY = 0.5, 3  # K
_SAME_OIL_WITHIN = 0.02  # of its standard density
_LIGHTER_BY = 0.05
_AT_BUBBLE_POINT = 0.05
_DENSITY_MAY_MOVE = 0.035
_OFTEN_LAMINAR = 20e-6  # m²/s
_OF_THE_DUTY = ("fluid.", "flow.", "suction.", "discharge.", "site.")


def _is_another_liquid(old: Fluid, new: Fluid) -> bool:
    if old.name.casefold() != new.name.casefold():
        return True
    return (
        isinstance(old.liquid, Petroleum)
        and isinstance(new.liquid, Petroleum)
        and bool(new.liquid.density_at)
        and old.liquid.density_at == new.liquid.density_at
        and not math.isclose(old.liquid.known_density, new.liquid.known_density, rel_tol=_SAME_OIL_WITHIN)
    )


def _may_boil_sooner(case: Description, scenario: Description) -> Mask:
    """It is hotter or lighter; or it was at its bubble point, and its vessel's pressure has risen."""
    old, new, was = case.fluid, scenario.fluid, case.suction.pressure
    is_hotter, is_lighter = (
        new.temperature > old.temperature + _HOTTER_BY,
        new.density < old.density * (1 - _LIGHTER_BY),
    )
    was_boiling = old.vapor_pressure > (1 - _AT_BUBBLE_POINT) * was
    return is_hotter | is_lighter | (was_boiling & (scenario.suction.pressure > (1 + _AT_BUBBLE_POINT) * was))


def _properties(case: Description, scenario: Description, anew: Collection[str]) -> list[str]:
    old, new = case.fluid, scenario.fluid
    another = _is_another_liquid(old, new)
    has_moved = {
        "density": each(likely_expansion, old.density, new.temperature - old.temperature) > _DENSITY_MAY_MOVE,
        "viscosity": new.temperature < old.temperature - _COLDER_BY,
        "vapor_pressure": _may_boil_sooner(case, scenario),
    }
    its_own = {*anew, *new.looked_up, *new.unknown}
    if another and isinstance(new.liquid, Petroleum):  # what was worked out from the other oil's assay
        assayed = {"density": "density", "viscosity": "viscosity1", "vapor_pressure": "rvp"}
        its_own -= {what for what, key in assayed.items() if new.liquid.has(what) and key not in anew}
    if new.boiling:
        its_own.add("vapor_pressure")
    found = [what for what in PROPERTIES if what not in its_own and (another or agreed(has_moved[what]))]
    if new.boiling and agreed(
        (another | has_moved["vapor_pressure"]) & (scenario.vapor_pressure == case.vapor_pressure)
    ):
        found.append("boiling_pressure")
    return found


def _keeps_a_drop_for_a_thinner_liquid(case: Description, scenario: Description) -> bool:
    """A stated drop follows the flow. In a strainer or a cooler it follows the viscosity too, by no known rule."""
    is_thicker = scenario.fluid.kinematic_viscosity > np.maximum(2 * case.fluid.kinematic_viscosity, _OFTEN_LAMINAR)
    return any(
        agreed(
            is_thicker
            & (item.cv == before.cv if item.cv else item.stated_drop == before.stated_drop)
            & (item.stated_drop != 0)
        )
        for name, line in scenario.lines.items()
        for item, before in zip(line.equipment, case.lines[name].equipment, strict=False)
        if not item.fixed and item.kind not in ("control_valve", "orifice")
    )


def _keeps_a_slip_for_a_thicker_liquid(case: Description, scenario: Description, anew: Collection[str]) -> bool:
    old, new = case.fluid, scenario.fluid
    is_hotter = (new.temperature > old.temperature + _COLDER_BY) & ("viscosity" not in (*anew, *new.looked_up))
    is_thinner = (new.viscosity * CLEARLY_THICKER < old.viscosity) | is_hotter
    return any(pump.slip > 0 and "slip" not in pump.replaced for _, pump in scenario.running) and agreed(is_thinner)


def carried_over(case: Description, scenario: Description, paths: Collection[str]) -> tuple[str, ...]:
    """`paths` are those of the values that the scenario gives."""
    anew = {"density" if path == "fluid.sg" else path.partition(".")[2] for path in paths}
    found = _properties(case, scenario, anew)
    if any(path.startswith(_OF_THE_DUTY) for path in paths):
        found += [key for key in ("head", "npsha") if f"duty_{key}" in case.given and key not in anew]
    if _keeps_a_drop_for_a_thinner_liquid(case, scenario):
        found.append("drop")
    if _keeps_a_slip_for_a_thicker_liquid(case, scenario, anew):
        found.append("slip")
    if _is_another_liquid(case.fluid, scenario.fluid) and any(
        pump.action and "acceleration_k" not in pump.replaced for _, pump in scenario.running
    ):
        found.append("acceleration_k")
    return tuple(found)
