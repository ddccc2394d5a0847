"""Pump curves in an EPANET input file, read as EPANET reads them."""

import math
import re
from dataclasses import replace

import numpy as np

from xlpump.circuit.model.reading import ColumnRead, Reading, Remark
from xlpump.errors import InputError, located, quoted, require
from xlpump.hydraulics import NAN
from xlpump.hydraulics.constants import WATER_DENSITY
from xlpump.hydraulics.pump import PumpCurves
from xlpump.readers.curves.vendor_curve import KINDS, CurveUnits, Points, VendorCurve, curves_from
from xlpump.units import read

_US_FLOWS = {"CFS", "GPM", "MGD", "IMGD", "AFD"}
_SI_FLOWS = {"LPS", "LPM", "MLD", "CMH", "CMD", "CMS"}
_SAMPLES = 41
Line = tuple[int, list[str]]


def is_epanet(text: str) -> bool:
    return bool(re.search(r"(?im)^[ \t]*\[(CURVES|PUMPS|JUNCTIONS)\]", text))


def _sections(text: str) -> dict[str, list[Line]]:
    wanted: dict[str, list[Line]] = {name: [] for name in ("[PUMPS]", "[CURVES]", "[ENERGY]", "[OPTIONS]")}
    current = None
    for number, line in enumerate(text.split("\n"), 1):
        fields = line.partition(";")[0].split(None, 20)
        if fields and fields[0].startswith("["):
            current = wanted.get(fields[0].upper())
        elif fields and current is not None:
            require(len(current) < 100_000, "a section has more than the limit of 100,000 lines")
            current.append((number, fields))
    return wanted


def _points(lines: list[Line]) -> list[tuple[int, float, float]]:
    points = []
    for number, fields in lines:
        try:
            x, y = float(fields[1]), float(fields[2])
        except (IndexError, ValueError):
            x = y = math.nan
        if not abs(x) + abs(y) < 1e12:
            raise InputError(
                f"line {number}: a curve's point takes an ID and two numbers, but got {quoted(' '.join(fields))}"
            )
        points.append((number, x, y))
    return points


def _head_points(points: list[tuple[int, float, float]]) -> list[tuple[int, float, float]]:
    """EPANET draws H = A - B Q^C through one point, or through three that start at no flow."""
    line = points[0][0]
    if len(points) == 1:
        _, flow, head = points[0]
        points = [(line, 0.0, head * 4 / 3), points[0], (line, 2 * flow, 0.0)]
    if len(points) != 3 or points[0][1] != 0:
        return points
    (_, _, shutoff), (_, flow1, head1), (_, flow2, head2) = points
    require(shutoff > head1 > head2 and 0 < flow1 < flow2, f"line {line}: the heads must fall as the flows rise")
    exponent = math.log((shutoff - head2) / (shutoff - head1)) / math.log(flow2 / flow1)
    flows = np.unique([*np.linspace(0, flow1, _SAMPLES // 2), *np.linspace(flow1, flow2, _SAMPLES // 2)]).tolist()
    return [(line, flow, max(0.0, shutoff - (shutoff - head2) * (flow / flow2) ** exponent)) for flow in flows]


def epanet_curves(text: str, units: CurveUnits, file: str) -> list[VendorCurve]:
    sections = _sections(text)
    flow_unit = next(
        (fields[1].upper() for _, fields in sections["[OPTIONS]"] if fields[0].upper() == "UNITS" and fields[1:]), "GPM"
    )
    if flow_unit not in _US_FLOWS | _SI_FLOWS:
        raise InputError(f"its flow unit {quoted(flow_unit)} is not one of EPANET's")
    lines: dict[str, list[Line]] = {}
    for line in sections["[CURVES]"]:
        lines.setdefault(line[1][0], []).append(line)
    efficiencies = {
        fields[1]: fields[3]
        for _, fields in sections["[ENERGY]"]
        if len(fields) > 3 and fields[2].upper().startswith("EFFIC")
    }
    pumps: dict[tuple[str, str], list[str]] = {}
    for _, fields in sections["[PUMPS]"]:
        settings = dict(zip(map(str.upper, fields[3::2]), fields[4::2], strict=False))
        if "HEAD" in settings:
            pumps.setdefault((settings["HEAD"], efficiencies.get(fields[0], "")), []).append(fields[0])
    if not pumps:
        raise InputError("it has no pump with a head curve")
    found = []
    for (head, efficiency), names in pumps.items():
        curve = VendorCurve(
            f"pump {', '.join(names)}", "", aliases=(*names, *(f"pump {name}" for name in names), f"curve {head}")
        )
        try:
            curves, reading = _read(lines, head, efficiency, flow_unit, units)
            found.append(replace(curve, outcome=curves, reading=reading._replace(file=file)))
        except InputError as error:
            found.append(replace(curve, outcome=f"pump {names[0]}: {error}"))
    return found


def _read(
    lines: dict[str, list[Line]], head: str, efficiency: str, flow_unit: str, units: CurveUnits
) -> tuple[PumpCurves, Reading]:
    if missing := [name for name in (head, efficiency) if name and name not in lines]:
        raise InputError(f"its curve {quoted(missing[0])} is not in [CURVES]")
    columns = {"head": ("ft" if flow_unit in _US_FLOWS else "m", _head_points(_points(lines[head])))}
    columns |= {"efficiency": ("%", _points(lines[efficiency]))} if efficiency else {}
    flow_unit = units.overrides.get("flow", flow_unit)
    points, read_as = {}, [ColumnRead("[OPTIONS]", "Units", "flow", flow_unit)]
    for name, (quantity, (unit, rows)) in zip((head, efficiency), columns.items(), strict=False):
        unit = units.overrides.get(quantity, unit)
        each = points[quantity] = Points("line {}".format, NAN, NAN)
        for line, flow, value in rows:
            with located(f"line {line}"):
                each.rows.append(line)
                each.flows.append(read(f"{flow!r} {flow_unit}", KINDS["flow"], None))
                each.values.append(read(f"{value!r} {unit}", KINDS[quantity], None, WATER_DENSITY))
        read_as.append(ColumnRead("[CURVES]", name, quantity, unit))
    is_drawn = len(points["head"].rows) != len(lines[head])
    remarks = [Remark(f"curve {head}", "it is drawn through its points as EPANET draws it")] if is_drawn else []
    return curves_from(points, WATER_DENSITY, remarks), Reading("", tuple(read_as), tuple(remarks))
