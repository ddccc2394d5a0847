"""What makes a network impossible to solve, said in the names of its nodes and lines."""

from collections.abc import Iterable

import numpy as np

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.network import Layout
from xlpump.circuit.model.topology import Topology
from xlpump.errors import InputError, listed, quoted
from xlpump.hydraulics import Mask
from xlpump.units.kinds import FLOW

_SAME_FLOW = 1e-3


def _nodes(layout: Layout, which: Mask) -> str:
    return listed("node", (layout.node_names[place] for place in np.flatnonzero(which)))


def line_names(layout: Layout, which: Mask) -> Iterable[str]:
    return (layout.lines[place].name for place in np.flatnonzero(which))


def _check_vessels(topology: Topology) -> None:
    layout, pumps = topology.layout, range(len(topology.pumps))
    if not layout.is_vessel.any():
        raise InputError("no node has a pressure. A network needs a vessel: for a closed loop, its expansion tank")
    joined = np.zeros(len(layout.node_names), bool)
    joined[[*layout.starts, *layout.ends, *map(topology.inlet, pumps), *map(topology.outlet, pumps)]] = True
    if not joined.all():
        raise InputError(f"no line or pump joins {_nodes(layout, ~joined)}")
    if (adrift := topology.parts(np.ones(len(layout.lines), bool), pumps) >= 0).any():
        raise InputError(
            f"nothing joins {_nodes(layout, adrift)} to a vessel. Give one a pressure, or add the missing line"
        )


def _check_cut_off(topology: Topology) -> None:
    """A part that closed lines cut off has no pressure, which is harmless while it has nothing to do."""
    layout, dead = topology.layout, ~topology.is_live
    if (asked := dead & (layout.demands != 0)).any():
        raise InputError(f"closed lines or stopped pumps cut off the demand at {_nodes(layout, asked)}")
    if (held := layout.is_held & dead[layout.starts]).any():
        raise InputError(
            f"closed lines or stopped pumps cut off the held {listed('line', line_names(layout, held))}: close that too"
        )
    if stranded := [
        topology.pumps[each].name or str(each + 1) for each in topology.running if dead[topology.inlet(each)]
    ]:
        raise InputError(f"closed lines cut off {listed('pump', stranded)} from every vessel: stop it, with count = 0")


def _check_held_lines(topology: Topology) -> None:
    layout = topology.layout
    parts = topology.parts(layout.is_open & ~layout.is_held, topology.running)
    for part in np.unique(parts[topology.is_live & (parts >= 0)]):
        inside = parts == part
        entering, leaving = (
            layout.is_held & inside[one] & ~inside[other]
            for one, other in ((layout.ends, layout.starts), (layout.starts, layout.ends))
        )
        lines, nodes = listed("line", line_names(layout, entering | leaving)), _nodes(layout, inside)
        if (entering.any() and leaving.any()) or layout.demands[inside].any():
            raise InputError(
                f"too much is specified: every flow to and from {nodes} is set, by {lines}. Leave one flow out"
            )
        lacking = "way out" if entering.any() else "supply"
        raise InputError(f"the flow held in {lines} has no {lacking} at {nodes}. Close it too, or leave its flow out")


def _check_total(case: Description, topology: Topology) -> None:
    layout, total = topology.layout, topology.set_total
    if total is None or not np.any(abs(total - case.normal_flow) > _SAME_FLOW * case.normal_flow):
        return
    held, demands = layout.is_held, layout.demands != 0
    setters = [listed("line", line_names(layout, held))] if held.any() else []
    setters += [_nodes(layout, demands)] if demands.any() else []
    normal, fixed = (case.display.show(flow, FLOW) for flow in (case.normal_flow, total))
    if not setters:
        raise InputError(
            f"flow.normal is {normal}, but closed lines or a dead end leave the pumps no way to deliver it"
        )
    raise InputError(
        f"too much is specified: flow.normal is {normal}, but {' and '.join(setters)} set the pumps' flow at {fixed}."
        " Leave flow.normal out"
    )


def _check_controls(case: Description, topology: Topology) -> None:
    for control in case.set_points:
        for node in filter(None, (control.node, control.above)):
            if not topology.is_live[topology.layout.place_of[node]]:
                raise InputError(f"closed lines cut off node {quoted(node)}, whose pressure a drive holds")


def check_soundness(case: Description) -> None:
    if case.network:
        for check in (_check_vessels, _check_cut_off, _check_held_lines):
            check(case.topology)
        _check_total(case, case.topology)
        _check_controls(case, case.topology)


def is_sound(case: Description) -> bool:
    try:
        check_soundness(case)
    except InputError:
        return False
    return True
