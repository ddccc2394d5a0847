"""What several test files share."""

import io
import json
import math
import re
import tomllib
import zipfile
from functools import lru_cache
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from openpyxl.utils.escape import unescape

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.checks import RULES, run_checks
from xlpump.circuit.checks.judge import verdict
from xlpump.readers.cases.case_tables import build_case
from xlpump.results.result import Result
from xlpump.units import System

ROOT = Path(__file__).parent.parent
EXAMPLES = sorted((ROOT / "examples").glob("*.toml"))
TEXTBOOK = [path for path in EXAMPLES if path.name in json.loads((ROOT / "tests/data/expected.json").read_text())]
DATA = ROOT / "examples" / "data"
WORKBOOKS = ROOT / "workbooks"
SPREADSHEET = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
RELATIONS = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"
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


def statuses_among(assessment, names):
    """Of these checks alone, which spares the solving that only the others need."""
    checks = (verdict(rule, assessment.conditions, System.SI) for rule in RULES if rule.name in names)
    return {check.name: check.status for check in checks if check}


def _text_of(element):
    text = "".join(element.itertext())
    return unescape(text) if "_x" in text else text


def _stored(cell, strings):
    kind, text = cell.get("t", "n"), cell.findtext(f"{SPREADSHEET}v")
    if kind == "inlineStr":
        return _text_of(cell)
    if not text:
        return None
    if kind == "n":
        return int(text) if text.lstrip("-").isdecimal() else float(text)
    return strings[int(text)] if kind == "s" else text == "1" if kind == "b" else text


@lru_cache(maxsize=32)
def _read(data):
    """A workbook's values, formulas and names, with none of xlpump's code. openpyxl takes several times as long."""
    archive = zipfile.ZipFile(io.BytesIO(data))

    def part(name):
        return ElementTree.fromstring(archive.read(f"xl/{name.removeprefix('/xl/')}"))

    book, values, formulas = part("workbook.xml"), {}, {}
    targets = {each.get("Id"): each.get("Target") for each in part("_rels/workbook.xml.rels")}
    strings = list(map(_text_of, part("sharedStrings.xml"))) if "xl/sharedStrings.xml" in archive.namelist() else []
    for sheet in book.iter(f"{SPREADSHEET}sheet"):
        for cell in filter(len, part(targets[sheet.get(f"{RELATIONS}id")]).iter(f"{SPREADSHEET}c")):
            place = sheet.get("name"), cell.get("r")
            values[place] = _stored(cell, strings)
            if (formula := cell.findtext(f"{SPREADSHEET}f")) is not None:
                formulas[place] = f"={formula}"
    names = book.iter(f"{SPREADSHEET}definedName")
    return values, formulas, {each.get("name"): each.text for each in names if not each.get("localSheetId")}


def _bytes_of(source):
    return source if isinstance(source, bytes) else Path(source).read_bytes()


def named_values(source):
    """The stored value of each named cell."""
    values, _, names = _read(_bytes_of(source))
    places = {name: re.fullmatch(r"'?(.+?)'?!\$([A-Z]+)\$(\d+)", text) for name, text in names.items()}
    return {name: values.get((at[1], at[2] + at[3])) for name, at in places.items() if at}


def cell_values(source, formulas=False):
    values, texts, _ = _read(_bytes_of(source))
    return {
        place: value for place, value in (values | texts if formulas else values).items() if value not in (None, "")
    }


def assert_same_cells(got, wanted, within=1e-8):
    assert {place: {**got, **wanted}[place] for place in got.keys() ^ wanted.keys()} == {}
    for place, value in wanted.items():
        if type(got[place]) is type(value) and got[place] == value:  # approx is slow
            continue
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
