"""One path as nodes and lines, for what draws or exports either form."""

from dataclasses import replace

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.network import Line, Network, Node
from xlpump.circuit.model.vessels import Side

SOURCE, INLET, OUTLET, DELIVERY = "Source", "Inlet", "Outlet", "Delivery"


def _vessel(name: str, side: Side) -> Node:
    return Node(name=name, is_vessel=True, pressure=side.pressure, elevation=side.elevation)


def as_network(case: Description, recirculated: float) -> Description:
    """The datum is the pumps' centreline. A recirculation becomes a line that is held at this flow."""
    if case.network:
        return case
    between = [] if case.parallel else [f"Stage {number}" for number in range(1, len(case.pumps))]
    junctions = [INLET, *between, OUTLET]
    nodes = [_vessel(SOURCE, case.suction), *(Node(name=name) for name in junctions), _vessel(DELIVERY, case.discharge)]
    lines = [
        Line(name=name, start=start, end=end, pipes=side.pipes, equipment=side.equipment)
        for name, start, end, side in (
            ("suction", SOURCE, INLET, case.suction),
            ("discharge", OUTLET, DELIVERY, case.discharge),
        )
    ]
    if case.recirculation.flow:
        lines.append(Line(name="recirculation", start=OUTLET, end=SOURCE, flow=recirculated, closed=not recirculated))
    pumps = tuple(
        replace(pump, start=junctions[index if between else 0], end=junctions[index + 1 if between else 1])
        for index, pump in enumerate(case.pumps)
    )
    network = replace(Network.of({node.name: node for node in nodes}, tuple(lines)), boiling_vessel=SOURCE)
    return replace(case, network=network, pumps=pumps)
