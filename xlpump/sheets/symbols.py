"""The symbols of a sketch, each about a point on a level line. `way` is 1 for flow to the right, and -1 to the left."""

from xlpump.sheets.drawing import Box, Outline, Shape

INK, PAPER, LIQUID = "1F3864", "FFFFFF", "DCE9F7"


def arrow(x: float, y: float, way: int, colour: str) -> list[Shape]:
    return [Outline([(x - 5 * way, y - 4), (x + 5 * way, y), (x - 5 * way, y + 4)], colour, colour, 0.5)]


def _valve(x: float, y: float, fill: str) -> Outline:
    return Outline([(x - 9, y - 6), (x + 9, y + 6), (x + 9, y - 6), (x - 9, y + 6)], INK, fill)


def closed_valve(x: float, y: float, way: int) -> list[Shape]:
    return [_valve(x, y, INK)]


def control_valve(x: float, y: float, way: int) -> list[Shape]:
    dome = [(x - 6, y - 9), (x - 4, y - 13), (x, y - 14), (x + 4, y - 13), (x + 6, y - 9)]
    return [_valve(x, y, PAPER), Outline([(x, y), (x, y - 9)], INK), Outline(dome, INK, PAPER)]


def check_valve(x: float, y: float, way: int) -> list[Shape]:
    flap = Outline([(x - 6 * way, y - 6), (x + 6 * way, y), (x - 6 * way, y + 6)], INK, PAPER)
    return [flap, Outline([(x + 6 * way, y - 7), (x + 6 * way, y + 7)], INK, width=1.75)]


def exchanger(x: float, y: float, way: int) -> list[Shape]:
    zigzag = [(x - 9, y), (x - 5, y), (x - 2, y - 5), (x + 2, y + 5), (x + 5, y), (x + 9, y)]
    return [Box(x - 9, y - 9, 18, 18, "ellipse", INK, PAPER), Outline(zigzag, INK, width=1)]


def orifice(x: float, y: float, way: int) -> list[Shape]:
    return [Outline([(x + side, y - 8), (x + side, y + 8)], INK) for side in (-2, 2)]


def other_item(x: float, y: float, way: int) -> list[Shape]:
    return [Box(x - 7, y - 6, 14, 12, "rect", INK, PAPER)]


def pump(x: float, y: float, way: int, running: bool) -> list[Shape]:
    impeller = [(x - 7 * way, y - 11), (x + 13 * way, y), (x - 7 * way, y + 11)]
    return [Box(x - 13, y - 13, 26, 26, "ellipse", INK, PAPER), Outline(impeller, INK, INK if running else PAPER)]


def vessel(x: float, top: float, bottom: float) -> list[Shape]:
    return [Box(x - 17, top - 18, 34, bottom - top + 36, "can", INK, LIQUID)]


def joint(x: float, y: float) -> list[Shape]:
    return [Box(x - 3, y - 3, 6, 6, "ellipse", INK, INK)]


OF_EQUIPMENT = {
    "control_valve": control_valve,
    "exchanger": exchanger,
    "furnace": exchanger,
    "orifice": orifice,
    "strainer": other_item,
    "other": other_item,
}
