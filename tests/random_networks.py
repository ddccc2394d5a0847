"""Seeded networks, with loops, held lines, check valves and humped curves."""

import math
import random


def random_network(seed):
    """Pumps with their own piping feed a looped mesh, which delivers to vessels and demands."""
    pick = random.Random(seed)
    flow, count = 10 ** pick.uniform(1.5, 3), pick.randint(3, 14)

    def line(start, end, share, **more):
        bore = 1000 * math.sqrt(flow * share / 3600 / pick.uniform(1, 2.5) * 4 / math.pi)
        pipe = {"inside_diameter": bore, "length": pick.uniform(5, 200), "roughness": pick.uniform(0.01, 0.2)}
        return {"name": f"L{len(lines)}", "from": start, "to": end, "pipe": [{**pipe, "k": pick.uniform(0, 6)}], **more}

    nodes = [{"name": "source", "pressure": pick.uniform(100, 200), "elevation": pick.uniform(0, 5)}]
    nodes += [{"name": f"J{n}", "elevation": pick.uniform(0, 10)} for n in range(count)]
    lines, pumps = [], []
    for node in pick.sample(nodes[2:], pick.randint(0, 2)):
        node["demand"] = flow * pick.uniform(-0.05, 0.15)
    for n in range(1, count):
        lines.append(line(f"J{pick.randrange(n)}", f"J{n}", 0.7))
    for _ in range(pick.randint(1, 5)):
        start, end = pick.sample(range(count), 2)
        held = (
            {"flow": flow * pick.uniform(0.01, 0.1)} if pick.random() < 0.15 else {"check_valve": pick.random() < 0.4}
        )
        lines.append(line(f"J{start}", f"J{end}", 0.3, closed=pick.random() < 0.1, **held))
    for n in range(pick.randint(1, 3)):
        nodes.append({"name": f"T{n}", "pressure": pick.uniform(101, 250), "elevation": pick.uniform(10, 30)})
        more = {"check_valve": pick.random() < 0.5}
        more["equipment"] = [{"kind": "exchanger", "drop": pick.uniform(5, 80), "at_flow": flow / 2}]
        if pick.random() < 0.4:
            more["flow"] = flow * pick.uniform(0.15, 0.45)
            more["equipment"].append({"kind": "control_valve", "drop": pick.uniform(20, 100)})
        lines.append(line(f"J{pick.randrange(count)}", f"T{n}", 0.5, **more))
    kinds = pick.randint(1, 3)
    for n in range(kinds):
        nodes += [{"name": f"in{n}"}, {"name": f"out{n}"}]
        lines.append(line("source", f"in{n}", 2 / kinds))
        lines.append(line(f"out{n}", f"J{pick.choice([0, 0, 1])}", 1 / kinds, check_valve=pick.random() < 0.5))
        head, hump, shares = pick.uniform(45, 70), pick.choice([0, 0.15, 0.3]), [0, 0.25, 0.5, 1, 1.5, 2]
        heads = [head * (1.25 - hump + 2 * hump * each - (0.25 + hump) * each**2) + 25 * hump for each in shares]
        curve = {"flow": [flow / kinds * each for each in shares], "head": heads}
        pumps.append({"name": f"P{n}", "from": f"in{n}", "to": f"out{n}", "curve": curve})
    fluid = {"sg": pick.uniform(0.7, 1.2), "viscosity": pick.uniform(0.3, 1.2), "vapor_pressure": 2}
    return {"units": "SI", "fluid": fluid, "node": nodes, "line": lines, "pump": pumps}


def as_network(tables, held=False):
    """One path's tables, written with nodes and lines. With `held`, its discharge line has the normal flow."""
    network = {key: value for key, value in tables.items() if key not in ("suction", "discharge")}
    sides = {"suction": ("source", "inlet"), "discharge": ("outlet", "delivery")}
    network["node"], network["line"] = [{"name": "inlet"}, {"name": "outlet"}], []
    for (side, ends), vessel in zip(sides.items(), ("source", "delivery"), strict=True):
        piping = {key: value for key, value in tables[side].items() if key in ("pipe", "equipment")}
        network["node"].append({"name": vessel, **{key: tables[side][key] for key in tables[side].keys() - piping}})
        network["line"].append({"name": side, "from": ends[0], "to": ends[1], **piping})
    if held:
        network["line"][1]["flow"] = tables["flow"]["normal"]
    network["pump"] = {**tables["pump"], "from": "inlet", "to": "outlet"}
    return network
