"""The vessels, pipes and equipment of a case."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from xlpump.circuit.model.keys import keys_of
from xlpump.circuit.model.piping import Equipment, Pipe
from xlpump.circuit.model.samples import agreed
from xlpump.circuit.model.settings import Duty
from xlpump.circuit.model.vessels import Source, Suction
from xlpump.errors import quoted
from xlpump.hydraulics import NAN, friction, orifices, piping, valves
from xlpump.readers import schema
from xlpump.readers.cases.section import Model, Section
from xlpump.readers.cases.tank_tables import read_tank
from xlpump.units.pipe_names import read_bore, resistance_of

_CHECK_VALVES = ("swing_check_valve", "lift_check_valve", "foot_valve", "foot_valve_hinged")
_STATED_FRICTION = ("friction_factor", "hazen_williams_c")


def read_range(section: Section, normal: Mapping[str, float]) -> dict[str, float]:
    """A vessel's normal pressure and level, with any lowest and highest."""
    ends = {f"{end}_{key}": section.get(f"{end}_{key}", NAN) for key in normal for end in ("min", "max")}
    for key, value in normal.items():
        for end, sign, word in ((f"min_{key}", 1, "above"), (f"max_{key}", -1, "below")):
            if agreed(sign * (ends[end] - value) > 1e-9):
                if not section.inherits(end):
                    raise section.refuse(end, f"it is {word} the normal {key}")
                ends[end] = NAN  # the scenario's own value is further out
    return {**normal, **ends}


def read_side(section: Section, side: type[Model], duty: Duty, normal_flow: float) -> Model:
    if not section.raw:
        return side()
    pressure = section.need("pressure")
    if not duty.at_nozzles:
        section.need("elevation", "(write 0 if it is level with the pump)")
    vessel = read_range(section, {"pressure": pressure, "elevation": section.get("elevation", 0.0)})
    return section.filled(side, tank=read_tank(section), **vessel, **read_piping(section, normal_flow))


def read_piping(section: Section, flow: float) -> dict[str, Any]:
    """`flow` is that of the drops which don't state their own."""
    pipes = tuple(map(_pipe, section.tables("pipe", schema.PIPE)))
    items = section.tables("equipment", schema.EQUIPMENT)
    return {"pipes": pipes, "equipment": tuple(_equipment(each, flow, pipes) for each in items)}


def read_suction(section: Section, duty: Duty, normal_flow: float, for_a_test: bool) -> Suction:
    """A stated duty needs no suction side, and nor does a pump's test."""
    stated = for_a_test or not (math.isnan(duty.head) and math.isnan(duty.npsha))
    if stated and section.raw.keys() <= keys_of(Source).keys():
        return section.filled(Suction)
    section.need("pressure")
    return read_side(section, Suction, duty, normal_flow)


def _bore(section: Section) -> float:
    section.one_of("size", "inside_diameter", "outside_diameter")
    if "schedule" in section and "size" not in section:
        raise section.refuse("schedule", "it goes with size, which is not given")
    if "wall" in section and "size" in section:
        raise section.refuse("wall", "it goes with outside_diameter or inside_diameter. A size has its schedule's")
    if "size" in section:
        size, schedule = (section.get("size"), section.need("schedule", "(a nominal size takes one, such as 40)"))
        with section.at("size"):
            return read_bore(size, schedule, section.context.system)
    if "outside_diameter" not in section:
        return section.need("inside_diameter", "(or give size and schedule, or outside_diameter and wall)")
    bore = float(piping.bore_from_wall(section.get("outside_diameter"), section.need("wall")))
    if bore <= 0:
        raise section.refuse("wall", "it leaves no bore")
    return bore


def _pipe(section: Section) -> Pipe:
    section.read_all()
    section.one_of("roughness", "material", "hazen_williams_c")
    section.one_of("friction_factor", "hazen_williams_c")
    bore = _bore(section)
    schedule = section.get("schedule", "40")
    material = section.get("material", piping.material_of(schedule))
    roughness = section.get("roughness", piping.ROUGHNESS[material])
    has_other_sizes = material in ("copper", "drawn_tubing", "pe", "pex", "ductile_iron")
    with section.at("roughness"):
        friction.check_roughness(roughness, bore)
    counts = section.get("fittings", {})
    with section.at("fittings"):
        named = resistance_of(counts, bore)
    return section.filled(
        Pipe,
        name=section.get("name", ""),
        diameter=bore,
        length=section.need("length"),
        roughness=roughness,
        k=section.get("k", 0.0) + float(named.k),
        laminar_k1=float(named.k1),
        laminar_more=float(named.more),
        stated_for_thinner=section.context.is_thicker and all(map(section.inherits, _STATED_FRICTION)),
        wall=section.get("wall", piping.wall(schedule, bore) if "size" in section else NAN),
        material=section.get("material", piping.material_of(schedule) if "size" in section else ""),
        has_check_valve=any(count and name in _CHECK_VALVES for name, count in counts.items()),
        has_stated_roughness="roughness" in section or "material" in section,
        has_stated_k=section.get("k", 0.0) > 0,
        has_steels_bore=has_other_sizes and "size" in section and schedule in piping.STEEL_SCHEDULES,
        schedule=schedule if "size" in section else "",
    )


def _place(section: Section, pipes: Sequence[Pipe]) -> int | None:
    if "after_pipe" not in section:
        return None
    typed, names = section.get("after_pipe"), [pipe.name for pipe in pipes]
    if names.count(typed) == 1:
        return names.index(typed) + 1
    if typed not in map(str, range(len(pipes) + 1)):
        raise section.refuse("after_pipe", f"got {quoted(typed)}, but it takes one pipe's name, or 0 to {len(pipes)}")
    return int(typed)


def _orifice_cv(section: Section, pipes: Sequence[Pipe]) -> float:
    if section.need("kind") != "orifice":
        raise section.refuse("bore", "it is for an orifice")
    place = _place(section, pipes)
    around = {pipe.diameter for pipe in (pipes if place is None else pipes[max(place - 1, 0) :][:1])}
    if len(around) != 1:
        section.need("pipe_bore", "(or give after_pipe, to say which pipe the orifice is in)")
    pipe, thickness = section.get("pipe_bore") or around.pop(), section.get("thickness", NAN)
    bore = section.get("bore")
    with section.at("bore"):
        return float(valves.cv_from_k(orifices.loss_coefficient(bore, pipe, thickness), pipe))


def _equipment(section: Section, flow: float, pipes: Sequence[Pipe]) -> Equipment:
    section.one_of("drop", "cv", "bore")
    if "thickness" in section or "pipe_bore" in section:
        section.need("bore", "(thickness and pipe_bore go with an orifice's bore)")
    fixed, cv = section.get("fixed", False), _orifice_cv(section, pipes) if "bore" in section else section.get("cv")
    if fixed and cv:
        raise section.refuse("fixed", "a drop from a Cv or a bore always grows with flow")
    drop = NAN if cv else section.need("drop", "(or give cv, or an orifice's bore)")
    if "fl" in section and section.need("kind") != "control_valve":
        raise section.refuse("fl", "it is for a control valve")
    if "at_flow" in section and (fixed or cv):
        raise section.refuse("at_flow", "it goes with a drop that grows with flow")
    return section.filled(
        Equipment,
        name=section.get("name", ""),
        kind=section.need("kind"),
        stated_drop=drop,
        at_flow=section.get("at_flow", flow),
        cv=cv,
        fixed=fixed,
        at_density=section.context.density,
        after_pipe=_place(section, pipes),
    )
