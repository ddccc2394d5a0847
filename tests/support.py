"""What several test files share."""

import io
import json
import math
import tomllib
import zipfile
from functools import lru_cache
from pathlib import Path

import openpyxl
import pytest

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.checks import run_checks
from xlpump.readers.cases.case_tables import build_case
from xlpump.results.result import Result

ROOT = Path(__file__).parent.parent
EXAMPLES = sorted((ROOT / "examples").glob("*.toml"))
TEXTBOOK = [path for path in EXAMPLES if path.name in json.loads((ROOT / "tests/data/expected.json").read_text())]
DATA = ROOT / "examples" / "data"
WORKBOOKS = ROOT / "workbooks"
G, RHO = 9.80665, 999.016


def example(name):
    return ROOT / "examples" / f"{name}.toml"


def parabola(shutoff, curvature, last, slope=0.0, points=201):
    """Points on H = shutoff + slope Q - curvature Q², close enough that interpolation doesn't matter."""
    flows = [last * index / (points - 1) for index in range(points)]
    return {"flow": flows, "head": [shutoff + slope * flow - curvature * flow**2 for flow in flows]}


def tables(static=30.0, friction=10.0, flow=100.0, pump=None, flows=None, **more):
    """Water-like liquid in SI on the system static + friction (Q / flow)², from an open tank 5 m above the pump."""
    pumps = pump if isinstance(pump, list) else [pump or {}]
    drop = {"kind": "line", "drop": f"{friction} m"}
    base = {
        "tag": "P-1",
        "units": "SI",
        "fluid": {"sg": 1, "viscosity": 1, "vapor_pressure": 2.0},
        "flow": {"normal": flow, **(flows or {})},
        "suction": {"pressure": "0 kPag", "elevation": 5},
        "discharge": {"pressure": "0 kPag", "elevation": 5 + static, "equipment": [drop]},
        "pump": pumps,
    }
    return {
        **base,
        **{key: {**base.get(key, {}), **value} if isinstance(value, dict) else value for key, value in more.items()},
    }


def circuit(**settings):
    return build_case(tables(**settings), Path("case.toml"))


def checks_of(case):
    return {check.name: check for check in run_checks(Assessment(case))}


@lru_cache(maxsize=32)
def _read(data, formulas):
    """A workbook's filled cells and its names, as openpyxl reads them. Many tests read the same template."""
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=not formulas)
    cells = {}
    for sheet in book:
        sheet.reset_dimensions()  # or it would skip any cell outside the sheet's stated extent
        for row in sheet.iter_rows():
            # An array formula is an object.
            filled = (cell for cell in row if cell.value is not None)
            cells |= {(sheet.title, cell.coordinate): getattr(cell.value, "text", cell.value) for cell in filled}
    return cells, book.defined_names


def _bytes_of(source):
    return source if isinstance(source, bytes) else Path(source).read_bytes()


def named_values(source):
    """The stored value of each named cell."""
    cells, names = _read(_bytes_of(source), False)
    places = {name: next(iter(defined.destinations), None) for name, defined in names.items()}
    return {
        name: cells.get((place[0], place[1].replace("$", "")))
        for name, place in places.items()
        if place and ":" not in place[1]
    }


def cell_values(source, formulas=False):
    return {place: value for place, value in _read(_bytes_of(source), formulas)[0].items() if value != ""}


def assert_same_cells(got, wanted, within=1e-8):
    assert {place: {**got, **wanted}[place] for place in got.keys() ^ wanted.keys()} == {}
    for place, value in wanted.items():
        numeric = isinstance(value, float | int) and not isinstance(value, bool)
        assert got[place] == (pytest.approx(value, rel=within, abs=within) if numeric else value), place


def parts_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def write_zip(path, parts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return path


def workbook(path, rows, merged=(), formats=None, **other_sheets):
    book = openpyxl.Workbook()
    for sheet, content in [
        (book.active, rows),
        *((book.create_sheet(name), each) for name, each in other_sheets.items()),
    ]:
        for row in content:
            sheet.append(row)
    for area in merged:
        book.active.merge_cells(area)
    for cell, code in (formats or {}).items():
        book.active[cell].number_format = code
    book.save(path)
    return path


def filled(source, target, **inputs):
    """A template as someone would fill it in and save it."""
    book = openpyxl.load_workbook(source)
    for name, value in inputs.items():
        sheet, cell = next(book.defined_names[name].destinations)
        book[sheet][cell] = value
    book.save(target)
    return target


def PropsSI(*arguments):
    """CoolProp takes seconds to import, which only the tests that use it should pay."""
    from CoolProp import CoolProp

    return CoolProp.PropsSI(*arguments)


def darcy_head(flow, diameter, length, roughness, kinematic, k=0.0):
    """In SI, by the fluids library."""
    import fluids

    velocity = flow / (math.pi / 4 * diameter**2)
    factor = fluids.friction_factor(velocity * diameter / kinematic, roughness / diameter)
    return (factor * length / diameter + k) * velocity**2 / (2 * G)


def fault(name):
    """A small case that is easy to judge wrongly."""
    return ROOT / "tests" / "data" / "circuits" / (name if "." in name else f"{name}.toml")


def fault_tables(name):
    return tomllib.loads(fault(name).read_text())


def statuses_of(case):
    return {name: check.status for name, check in checks_of(case).items()}


def by_name(result):
    """The checks of one object of --json."""
    return {check["name"]: check for check in result["checks"]}


def reported(case):
    """What --json gives for a case."""
    return Result(Assessment(case)).to_dict()


def network_example(name):
    return example(f"networks/{name}")
