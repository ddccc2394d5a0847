"""The functions that take a whole case as keyed ranges."""

import re

import pytest
from support import RHO, G

import xlpump

approx = pytest.approx
LIST = [
    *(["units", "SI"], ["fluid.sg", 1], ["fluid.viscosity", 1], ["fluid.vapor_pressure", 2], ["flow.normal", 100]),
    *(["suction.pressure", 100], ["suction.elevation", 0], ["discharge.pressure", 100], ["discharge.elevation", 30]),
]
ITEMS = [["discharge.equipment.name", "kind", "drop"], [None] * 3, ["E-1.2", "exchanger", "10 m"]]
CURVE = [["pump1.curve.flow", "head", "npshr"], [0, 50, None], [50, 47.5, 2], [100, 40, None], [150, 27.5, 6]]


def test_a_result_comes_from_lists_and_tables():
    keys = [["rated.head"], ["operating_point.flow"], ["rated.discharge_pressure.gauge"], ["minimum.head"], [None]]
    found = xlpump.case_result(keys, LIST, ITEMS, CURVE)
    assert found == [[approx(40)], [approx(100)], [approx(40 * RHO * G / 1000 - 1.325)], [""], [""]]
    assert xlpump.case_result("discharge.equipment.E-1.2.rated.drop", LIST, ITEMS) == approx(10 * RHO * G / 1000)
    assert xlpump.case_result("rated.pumps.#1.npshr", LIST, ITEMS, CURVE) == approx(4)
    assert xlpump.case_check("npsh_margin", LIST, ITEMS, CURVE).startswith("PASS: NPSHA is 10 m")


def test_a_scenario_is_a_row_and_is_found_by_its_name():
    scenarios = [
        ["scenario.name", "key", "value"],
        ["fouled", "discharge.equipment.E 1.drop", "20 m"],
        [None, "flow.normal", 50],
    ]
    items = [ITEMS[0], ["E 1", "exchanger", "10 m"]]
    assert xlpump.case_result("scenarios.fouled.rated.head", LIST, items, scenarios) == approx(35)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ([["flow.margn", 5]], "'flow.margn' is not a key. Did you mean 'flow.margin'"),
        ([["flow.normal", 5]], "flow_normal: it is given twice"),
        ([["tag", "a"], [None, 5]], "a value and no key"),
        ([["flow.margin", "#DIV/0!"]], "flow_margin: got the error #DIV/0!"),
        ([["suction.pipe.size", "lenght"], [4, 5]], "Did you mean 'length'"),
        (
            [["suction.pipe.inside_diameter", "length"], [None, None], [100, None]],
            "suction_pipe2_length: it is missing",
        ),
        ([["suction.pipe.length", None], [4, 5]], "a column that has no key"),
        ([["suction.pipe.length", "↓"], [4, None]], "closing row has been written over"),
        ([["suction.pipe.length", "↓"], ["↑ end", None], [4, None]], "below its table"),
        ([["pump1.curve.flow", "head"], [0, 50], [None, 40]], "has no flow"),
        ([["pump1.curve.flow", "head"], [0, 50], [10, None]], "a flow and nothing else"),
        ([["scenario.name", "key", "value"], ["a", "pump.curve", "curve.csv"]], "a formula reads no file"),
        ([["line.pipe.line", "length"], ["main", 5]], "no line named 'main'"),
    ],
)
def test_what_isnt_understood_is_refused(more, words):
    assert words in xlpump.case_problem(LIST, more)
    with pytest.raises(xlpump.InputError, match=re.escape(words)):
        xlpump.case_result("rated.head", LIST, more)


def test_a_misspelt_key_of_a_result_is_an_error_not_a_blank():
    with pytest.raises(xlpump.InputError, match="Did you mean 'head'"):
        xlpump.case_result("rated.haed", LIST)
