"""The [[node]] and [[line]] tables of a case."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.driver import Control
from xlpump.circuit.model.machines import Pump
from xlpump.circuit.model.network import Line, Network, Node
from xlpump.circuit.model.piping import Equipment
from xlpump.circuit.model.soundness import check_soundness
from xlpump.errors import InputError, listed, quoted, suggest
from xlpump.hydraulics import NAN, Floats
from xlpump.readers import schema
from xlpump.readers.cases.piping_tables import read_piping, read_range
from xlpump.readers.cases.section import Section

MAX_NODES = MAX_LINES = 25_000
_OF_ONE_PATH = {
    "suction": "give its vessel as a node with a pressure, and its piping as a line",
    "discharge": "give its vessel as a node with a pressure, and its piping as a line",
    "recirculation": "give it as a line back to the suction vessel",
    "duty": "a network's head and NPSHA are calculated",
}


def is_network(top: Section) -> bool:
    return bool(top.raw.get("node") or top.raw.get("line"))


def _named(sections: list[Section], noun: str) -> dict[str, Section]:
    by_name: dict[str, Section] = {}
    for section in sections:
        if (name := section.need("name")) in by_name:
            raise section.refuse("name", f"there is already a {noun} named {quoted(name)}")
        by_name[name] = section.called(f"{noun} {quoted(name)}")
    return by_name


def _node(name: str, section: Section) -> Node:
    section.one_of("pressure", "demand")
    normal = {"pressure": section.get("pressure", NAN), "elevation": section.get("elevation", 0.0)}
    ranged = [key for key in section.raw if key.startswith(("min_", "max_"))]
    if "pressure" not in section and (
        stray := [key for key in ranged if key != "min_pressure" or "demand" not in section]
    ):
        raise section.refuse(stray[0], "only a vessel has a range: give the node a pressure")
    return section.filled(Node, name=name, is_vessel="pressure" in section, **read_range(section, normal))


def read_ends(section: Section, nodes: Mapping[str, Node]) -> dict[str, Any]:
    for key in ("from", "to"):
        if (name := section.need(key)) not in nodes:
            raise section.refuse(key, f"there is no node named {quoted(name)}. {suggest(name, nodes)}")
    if section.get("from") == section.get("to"):
        raise section.refuse("to", "it is the node that it starts from")
    return {"start": section.get("from"), "end": section.get("to")}


def read_control(section: Section, network: Network | None) -> Control | None:
    if not section.raw:
        return None
    if not network:
        raise section.refuse(next(iter(section.raw)), "it is for a network. On one path a drive holds the flow")
    if not section.raw.keys() & {"node", "pressure"}:
        ends = read_ends(section, network.nodes)
        if all(network.nodes[each].is_vessel for each in ends.values()):
            raise section.refuse("from", "both nodes are vessels, whose pressures no drive can move")
        return Control(ends["start"], section.need("difference"), ends["end"])
    if stray := [key for key in ("from", "to", "difference") if key in section]:
        raise section.refuse(stray[0], "give either node and pressure, or from, to and difference")
    if (name := section.need("node")) not in network.nodes:
        raise section.refuse("node", f"there is no node named {quoted(name)}. {suggest(name, network.nodes)}")
    if network.nodes[name].is_vessel:
        raise section.refuse("node", f"{quoted(name)} is a vessel, whose pressure no drive can move")
    return Control(name, section.need("pressure"))


def _line(name: str, section: Section, nodes: Mapping[str, Node], base: Line | None, density: Floats) -> Line:
    flow = section.get("flow", NAN)
    with section.context.on_liquid(density):
        piping = read_piping(section, flow if base is None or math.isnan(base.flow) else base.flow)
    if base:  # each drop stays at the flow that the case stated it at
        own = section.tables("equipment", schema.EQUIPMENT)
        piping["equipment"] = tuple(
            item if "at_flow" in typed or np.isnan(old.at_flow).any() else replace(item, at_flow=old.at_flow)
            for item, old, typed in zip(piping["equipment"], base.equipment, own, strict=True)
        )
    return section.filled(Line, name=name, **read_ends(section, nodes), **piping)


def read_network(top: Section, rated_share: float, base: Description | None) -> Network:
    """`base` is the case that a scenario varies."""
    for table, advice in _OF_ONE_PATH.items():
        if top.raw.get(table):
            raise InputError(f"{table}: it is for one path, and this case has nodes and lines: {advice}")
    sections = _named(top.tables("node", schema.NODE, limit=MAX_NODES), "node")
    if not sections:
        raise InputError("node: the case has lines, but no [[node]] tables for them to join")
    nodes = {name: _node(name, section) for name, section in sections.items()}
    density = base.fluid.density if base else top.context.density
    before = {line.name: line for line in base.network.layout.lines} if base and base.network else {}
    sections = _named(top.tables("line", schema.LINE, schema.LISTS, MAX_LINES), "line")
    lines = tuple(_line(name, section, nodes, before.get(name), density) for name, section in sections.items())
    return Network.of(nodes, lines, rated_share)


def _lacks_a_flow(item: Equipment) -> bool:
    return item.cv is None and not item.fixed and bool(np.isnan(item.at_flow).any())


def _with_reference_flows(case: Description, lines: Sequence[Line]) -> Description:
    """A drop with no flow of its own is at the normal flow, if its line carries just that."""
    changed = {}
    for place, line in enumerate(lines):
        lacking = [item for item in line.equipment if _lacks_a_flow(item)]
        if not lacking:
            continue
        if not case.states_its_flow or not case.topology.carries_total(place):
            raise InputError(
                f"line {quoted(line.name)}: its {lacking[0].name or lacking[0].kind} has a drop, and nothing says at"
                " what flow. Give it at_flow"
            )
        items = tuple(
            replace(item, at_flow=case.normal_flow) if _lacks_a_flow(item) else item for item in line.equipment
        )
        changed[line.name] = replace(line, equipment=items)
    return case.with_lines(changed) if changed else case


def _with_boiling_vessel(case: Description, network: Network, base: Description | None) -> Description:
    names = [network.layout.node_names[place] for place in case.topology.source_vessels]
    if not case.running and base and base.network and base.network.boiling_vessel:
        names = [base.network.boiling_vessel]
    if len(names) != 1:
        drawn = f"the liquid comes from {listed('vessel', names)}" if names else "no vessel feeds the pumps"
        raise InputError(f'fluid.vapor_pressure: "boiling" is ambiguous, because {drawn}. Give the vapor pressure')
    return replace(case, network=replace(network, boiling_vessel=names[0]))


def settled(case: Description, base: Description | None) -> Description:
    """A network's case, checked, and with what only its shape can tell filled in."""
    assert case.network is not None
    check_soundness(case)
    if case.fluid.boiling:
        case = _with_boiling_vessel(case, case.network, base)
    return _with_reference_flows(case, case.network.layout.lines if case.network else ())


def placed(pumps: Sequence[Pump], sections: Sequence[Section], network: Network) -> tuple[Pump, ...]:
    names = [pump.name for pump in pumps if pump.name]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f"pump: two are named {quoted(repeated[0])}")
    return tuple(replace(pump, **read_ends(each, network.nodes)) for pump, each in zip(pumps, sections, strict=True))
