"""How any function takes its arguments: units, arrays, blanks and errors."""

import contextlib
import inspect
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import xlpump as x
from xlpump.functions import FUNCTIONS
from xlpump.functions.cells import call_from_cell
from xlpump.functions.signature import Number, Points
from xlpump.units import System

CURVE = [0, 50, 100, 150], [50, 47.5, 40, 27.5]


def cell(name, *values):
    return call_from_cell(FUNCTIONS[name].signature, values)


@pytest.mark.parametrize(
    "usage",
    [
        "NPSHA(surface_pressure, vapor_pressure, static_head, friction_head, sg, [units])",
        (
            "TDH(suction_pressure, discharge_pressure, sg, [elevation_rise], [friction_head], [velocity_head_rise],"
            " [units])"
        ),
        "BHP(flow, head, sg, efficiency, [units])",
        "Cv_to_K(cv, diameter, [units])",
        "K_to_Cv(k, diameter, [units])",
        "affinity(quantity, value, speed1, speed2, [diameter1], [diameter2])",
        "friction_factor(reynolds, relative_roughness)",
        "pipe_head_loss(flow, diameter, length, roughness, sg, viscosity, [k], [units])",
        "operating_point(curve_flow, curve_head, static_head, friction_head, at_flow, [speed_ratio], [units])",
        "speed_for_duty(curve_flow, curve_head, curve_speed, flow, head, [units])",
        "vapor_pressure(fluid, temperature, [units])",
    ],
)
def test_the_fixed_interface(usage):
    name = usage.partition("(")[0]
    parameters = inspect.signature(getattr(x, name)).parameters.values()
    assert (
        usage
        == f"{name}({', '.join(each.name if each.default is each.empty else f'[{each.name}]' for each in parameters)})"
    )


def test_every_function_is_exported():
    assert set(FUNCTIONS) <= set(x.__all__)
    assert all(callable(getattr(x, name)) for name in x.__all__)


def test_scalars_give_a_float_and_arrays_keep_their_shape():
    assert type(x.BHP(np.float32(100), 100, 1, 0.5)) is float
    assert x.BHP([[100], [200]], [[10, 20, 30]], 1, 0.5).shape == (2, 3)
    assert x.BHP(np.array([100, 200]), 100, 1, 0.5) == pytest.approx(
        np.array([100, 200]) * 100 / 3958.2 / 0.5, rel=1e-4
    )
    assert x.operating_point(*CURVE, [[30], [35]], 10, 100).shape == (2, 2)
    assert x.BHP([], 1, 1, 1).shape == (0,)


def test_a_long_array_is_right_across_its_blocks():
    reynolds = np.linspace(1, 2000, 20_001)
    assert x.friction_factor(reynolds, 0) == pytest.approx(64 / reynolds)


def test_an_efficiency_column_is_judged_as_a_whole():
    assert x.in_units([1.5, 2, 80, "60 %"], "efficiency") == pytest.approx([0.015, 0.02, 0.8, 0.6])
    assert x.in_units([0.5, 1, "60 %"], "efficiency") == pytest.approx([0.5, 1, 0.6])


def test_each_case_uses_its_own_density_and_words():
    assert x.pipe_velocity("3600 kg/h", 1000 * (4 / np.pi) ** 0.5, ["1000 kg/m3", "500 kg/m3"], "SI") == pytest.approx(
        [0.001, 0.002]
    )
    assert x.velocity_head(1, ["US", "SI", "us"]) == pytest.approx([1 / 64.348, 1 / 19.6133, 1 / 64.348], rel=1e-4)


def test_in_python_bad_input_raises_and_no_solution_is_nan():
    with pytest.raises(x.OutOfRangeError, match=r"flow: got -1.*zero or more.*gpm.*element 1"):
        x.BHP([1, -1], 100, 1, 0.5)
    with pytest.raises(x.InputError, match="flow"):
        x.BHP(np.array([1, np.nan]), 100, 1, 0.5)
    with pytest.raises(x.OutOfRangeError, match="beyond the curve"):
        x.curve_value("head", *CURVE, [10, 500])
    assert np.isnan(x.operating_point(*CURVE, [30, 60], 10, 100)).tolist() == [[False, False], [True, True]]
    with pytest.raises(x.InputError, match="don't fit together"):
        x.BHP([1, 2], [1, 2, 3], 1, 1)


def test_in_a_range_a_bad_element_marks_only_its_own_cell():
    assert cell("synchronous_speed", [[60], [None], ["abc"], [-1], ["#DIV/0!"], [50]], 4) == [
        [1800],
        ["#VALUE!"],
        ["#VALUE!"],
        ["#NUM!"],
        ["#DIV/0!"],
        [1500],
    ]
    assert cell("synchronous_speed", 60, [[4, 3]]) == [[1800, "#NUM!"]]
    rows = cell("operating_point", *CURVE, [[30], [60]], 10, 100)
    assert rows == [pytest.approx([100, 40]), ["#N/A", "#N/A"]]


def test_blanks_and_errors_in_single_cells():
    assert cell("NPSHA", 14.7, None, 5, 1, 1) == "#VALUE!"
    assert cell("TDH", 0, 0, 1, None, 2, "", None) == pytest.approx(2)
    assert cell("TDH", 0, 0, 1, "#REF!") == "#REF!"
    assert cell("curve_value", "head", [[0, 1, 2]], [[3, "#N/A", 1]], 1) == "#N/A"


def test_a_curve_may_have_spare_rows_but_no_half_blank_point():
    assert x.curve_value("head", [0, 100, None], [50, 40, None], 50) == pytest.approx(45)
    with pytest.raises(x.InputError, match="half blank"):
        x.curve_value("head", [0, 100, 200], [50, None, 20], 50)
    with pytest.raises(x.InputError, match="two different values"):
        x.curve_value("head", [0, 100, 100], [50, 40, 30], 50)


def test_two_values_must_share_their_basis():
    assert x.TDH("0 psig", "24.696 psia", 1) == pytest.approx(x.TDH(0, 10, 1), rel=1e-4)
    assert x.affinity("flow", 100, 1, 1, "10 in", "228.6 mm") == pytest.approx(90)
    for call in (
        lambda: x.TDH(10, "50 psig", 1),
        lambda: x.TDH("10 psi", "50 psia", 1),
        lambda: x.affinity("flow", 100, 1, 1, 10, "9 in"),
        lambda: x.TDH([10, 20], "50 psig", 1),
    ):
        with pytest.raises(x.InputError, match="ambiguous"):
            call()


def test_explain_shows_the_reading_the_equation_and_the_reason():
    text = x.pump_explain("npsha", "0 barg", 0.34, "2 m", None, 1)
    for part in (
        "surface_pressure = 14.6959 psia, from '0 barg'",
        "static_head = 6.56168 ft",
        "NPSHA = (p - pv)",
        "#VALUE! because friction_head",
    ):
        assert part in text
    assert "runout" in x.pump_explain("operating_point", *CURVE, 0, 1, 100)
    with pytest.raises(x.InputError, match="NPSHA"):
        x.pump_explain("NPHSA")


def _in_other_system(value, spec, words, system):
    """The same quantities, as text that carries its units."""
    if isinstance(value, list):
        return [_in_other_system(each, spec, words, system) for each in value]
    if (
        not isinstance(spec, Number)
        or spec.as_typed
        or not isinstance(value, int | float)
        or not spec.kind_for(words).by_system
    ):
        return value
    return f"{value} {system.label(spec.kind_for(words))}"


BY_FORM = {"specific_speed", "suction_specific_speed", "specific_diameter", "impeller_class", "curve_fit", "motor_size"}


@pytest.mark.parametrize(
    "name", [name for name, each in FUNCTIONS.items() if "units" in each.signature.names and name not in BY_FORM]
)
def test_us_and_si_agree(name):
    signature = FUNCTIONS[name].signature
    given_ = dict(zip(signature.names, signature.example.arguments, strict=False))
    own = System(given_.pop("units", "US"))
    other = System.SI if own is System.US else System.US
    typed = {
        each.name: _in_other_system(given_[each.name], each.spec, given_, own)
        for each in signature.parameters
        if each.name in given_
    }
    first, second = (
        np.atleast_2d(getattr(x, name)(**values, units=system)) for values, system in ((given_, own), (typed, other))
    )
    for column, spec in enumerate(signature.results):
        if isinstance(spec, Number):
            kind = spec.kind_for(given_)
            assert other.to_si(second[:, column], kind) == pytest.approx(
                own.to_si(first[:, column], kind), rel=1e-9, abs=1e-12
            )
        else:
            assert first == second


@given(st.floats(1, 5000), st.floats(1, 24), st.floats(0.3, 3000), st.floats(1.001, 3))
def test_loss_rises_with_flow_and_agrees_in_both_systems(flow, bore, viscosity, more):
    loss = x.pipe_head_loss(flow, bore, 100, 0.002, 0.9, viscosity, 2)
    assert x.pipe_head_loss(flow * more, bore, 100, 0.002, 0.9, viscosity, 2) > loss
    assert x.pipe_head_loss(flow * 0.22712470704, bore * 25.4, 30.48, 0.0508, 0.9, viscosity, 2, "SI") == pytest.approx(
        loss * 0.3048, rel=1e-9
    )


ODD = [
    None,
    "",
    "abc",
    0,
    -1,
    1,
    1e-12,
    1e12,
    0.5,
    True,
    "#N/A",
    "5 bar",
    [[1.0], [2.0]],
    [[0.0, None, "x"]],
    [[1.0, 2.0], [3.0, 4.0]],
]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_odd_arguments_give_a_finite_value_or_an_error_value(name):
    signature, pick = FUNCTIONS[name].signature, random.Random(name)
    example = signature.example.arguments
    for _ in range(60):
        values = [*example, *[None] * (len(signature.names) - len(example))]
        for _ in range(2):
            values[pick.randrange(len(values))] = pick.choice(ODD)
        result = call_from_cell(signature, values)
        assert all(isinstance(each, str) or np.isfinite(each) for each in np.array(result, dtype=object).flat), values
        assert x.pump_explain(name, *values), values
        with contextlib.suppress(x.InputError):
            getattr(x, name)(*values)


@pytest.mark.parametrize(
    "name", [name for name, each in FUNCTIONS.items() if not (each.signature.table or each.signature.rest)]
)
def test_a_column_gives_what_its_cells_give(name):
    signature = FUNCTIONS[name].signature
    values = signature.example.arguments
    single = call_from_cell(signature, values)
    for index, parameter in enumerate(signature.parameters[: len(values)]):
        if not isinstance(parameter.spec, Points):
            column = call_from_cell(signature, [*values[:index], [[values[index]]] * 2, *values[index + 1 :]])
            assert column == [pytest.approx(single[0] if isinstance(single, list) else [single])] * 2


def test_fractions_among_percentages_are_refused():
    with pytest.raises(x.InputError, match="fraction or a percentage"):
        x.BHP(100, 100, 1, [0.7, 70])
    with pytest.raises(x.InputError, match="fraction or a percentage"):
        x.curve_value("efficiency", [10, 20, 30], [0.5, 70, 66], 20)
    assert x.curve_value("efficiency", [1, 5, 30], [0.5, 4, 66], 1) == pytest.approx(0.005)
