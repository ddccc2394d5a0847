"""The named cells that the formulas of a live workbook start from, on the Inputs and Line losses sheets."""

from collections.abc import Iterable

from xlpump.sheets.formulas import blank_without

# The flows that one path's sheets have formulas for.
FLOWS = ("normal", "rated")


def flow_cell(side: str, flow: str) -> str:
    """A side's normal or rated flow. Only the suction side carries the recirculation."""
    return f"pumped_{flow}_flow" if side == "suction" else f"used_{flow}_flow"


def vessel_cell(flow: str, name: str) -> str:
    """A vessel's pressure or level, or the vapor pressure. At rated flow it is that which takes the most head."""
    return f"corner_{name}" if flow == "rated" else f"used_{name}"


def equipment_cells(side: str, flow: str, kinds: Iterable[str]) -> list[str]:
    """The drops in a side's equipment of these kinds."""
    return [f"{flow}_{side}_in_{kind}" for kind in kinds]


def as_head(cell: str) -> str:
    return blank_without(f"{cell}/pressure_per_head", cell, "pressure_per_head")


def as_pressure(cell: str) -> str:
    return blank_without(f"{cell}*pressure_per_head", cell, "pressure_per_head")


PRESSURE_PER_HEAD = blank_without("head_to_pressure(1,used_sg,units)", "used_sg")
