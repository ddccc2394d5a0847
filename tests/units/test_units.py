import contextlib

import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xlpump as x
from xlpump import InputError, OutOfRangeError
from xlpump.errors import BelowScaleError
from xlpump.units import System, kinds, read
from xlpump.units.liquid_names import read_liquid
from xlpump.units.pipe_names import read_bore, read_fittings
from xlpump.units.table import UNITS, find_unit

PINT = pint.UnitRegistry()
IN_PINT = """
m3/h:m**3/hour gpm:gallon/minute L/min:liter/minute bpd:oil_barrel/day cfs:foot**3/second mgd:1e6*gallon/day
igpm:imperial_gallon/minute lb/h:pound/hour t/h:tonne/hour psi:psi bar:bar kg/cm2:kgf/cm**2 mmHg:mmHg inHg:inHg
MPa:MPa mH2O:meter_H2O ftH2O:foot_H2O torr:torr atm:atm hp:hp Btu/h:Btu_it/hour lb/ft3:pound/foot**3
lb/gal:pound/gallon cP:cP mPa.s:mPa*s cSt:cSt ft2/s:foot**2/second mi:mile in:inch µm:micrometer ft/s:foot/second
kWh:kWh Btu/lb:Btu_it/pound Btu/lb/F:Btu_it/pound/delta_degF in3/rev:inch**3 R:degR psi/mi:psi/mile
"""


@pytest.mark.parametrize(("ours", "theirs"), [pair.split(":") for pair in IN_PINT.split()])
def test_unit_sizes_agree_with_pint(ours, theirs):
    assert find_unit(ours).to_si(1.0) == pytest.approx(PINT(theirs).to_base_units().magnitude, rel=1e-7)


@pytest.mark.parametrize(
    ("text", "kind", "si"),
    [
        ("250 m³/h", kinds.FLOW, 250 / 3600),
        ("250m3/hr", kinds.FLOW, 250 / 3600),
        ("16000 kg/h", kinds.FLOW, 16000 / 3600 / 800),
        ("1,250.5 L/s", kinds.FLOW, 1.2505),
        ("1.250,5 L/s", kinds.FLOW, 1.2505),
        ("1\u00a0250 L/s", kinds.FLOW, 1.25),
        ("0,125 m3/s", kinds.FLOW, 0.125),
        ("12'-5\"", kinds.HEAD, 149 * 0.0254),
        ("-1' 6 1/2\"", kinds.HEAD, -18.5 * 0.0254),
        ("1½ in", kinds.DIAMETER, 0.0381),
        ("−3 m", kinds.HEAD, -3),
        ("1 bar", kinds.HEAD, 1e5 / 800 / 9.80665),
        ("5 barg", kinds.VESSEL_PRESSURE, 601_325),
        ("5 bar(a)", kinds.VESSEL_PRESSURE, 5e5),
        ("600 kPaa", kinds.VESSEL_PRESSURE, 6e5),
        ("80 kPa abs", kinds.VESSEL_PRESSURE, 8e4),
        ("20 kPa vac", kinds.VESSEL_PRESSURE, 81_325),
        ("30 kPa", kinds.VAPOR_PRESSURE, 3e4),
        ("30 kPag", kinds.VAPOR_PRESSURE, 131_325),
        ("43 cSt", kinds.VISCOSITY, 43e-6 * 800),
        ("200 SSU", kinds.VISCOSITY, 43.325e-6 * 800),
        ("212 °F", kinds.TEMPERATURE, 373.15),
        ("100 deg C", kinds.TEMPERATURE, 373.15),
        ("18 F", kinds.TEMPERATURE_RISE, 10),
        ("10 API", kinds.SG, 1),
        ("0.5 %", kinds.EFFICIENCY, 0.005),
    ],
)
def test_text_with_its_unit(text, kind, si):
    assert read(text, kind, System.US, density=800.0) == pytest.approx(si)


@pytest.mark.parametrize(
    ("text", "kind", "error", "why"),
    [
        ("20 psi", kinds.VESSEL_PRESSURE, InputError, "ambiguous"),
        ("5 psig", kinds.DROP, InputError, "difference"),
        ("1,250 gpm", kinds.FLOW, InputError, "ambiguous"),
        ("1,25,0", kinds.FLOW, InputError, "not a number"),
        ("5 mPa", kinds.DROP, InputError, "mega or milli"),
        ("5 ML/d", kinds.FLOW, InputError, "mega or milli"),
        ("5 ft", kinds.FLOW, InputError, "length"),
        ("10-20 gpm", kinds.FLOW, InputError, "two numbers"),
        ("5 gmp", kinds.FLOW, InputError, "gpm"),
        ("5 kg/s", kinds.FLOW, InputError, "density"),
        ("nan", kinds.FLOW, InputError, "not a number"),
        (True, kinds.FLOW, InputError, "not a number"),
        (1.1, kinds.RATE, InputError, "factor or a percentage"),
        ("-2 barg", kinds.VESSEL_PRESSURE, OutOfRangeError, "vacuum"),
        (998, kinds.SG, OutOfRangeError, "at most 25"),
        (-500, kinds.TEMPERATURE, OutOfRangeError, "at least"),
        ("20 SSU", kinds.KINEMATIC_VISCOSITY, BelowScaleError, "starts at 32"),
    ],
)
def test_refusals(text, kind, error, why):
    with pytest.raises(error, match=why) as caught:
        read(text, kind, System.US)
    assert type(caught.value) is error


PIECES = st.sampled_from([*"0123456789.,-+/ '\"e%½\u00a0", " ", "1e999", *sorted(UNITS)[::7]])
ANYTHING = st.one_of(
    st.text(),
    st.lists(PIECES, max_size=8).map("".join),
    st.floats(),
    st.integers(),
    st.none(),
    st.booleans(),
    st.dates(),
)


@settings(max_examples=3000)
@given(ANYTHING, st.sampled_from(list(kinds.QUANTITIES.values())), st.sampled_from([*System, None]))
def test_anything_gives_a_value_in_range_or_an_input_error(value, kind, system):
    with contextlib.suppress(InputError):
        assert kind.low <= read(value, kind, system, density=900.0) <= kind.high


@settings(max_examples=500)
@given(ANYTHING)
def test_anything_as_a_name_gives_a_value_or_an_input_error(value):
    for reader in (read_fittings, read_liquid, lambda size: read_bore(size, "40", System.SI)):
        with contextlib.suppress(InputError):
            assert reader(value)


@given(
    st.floats(50, 1e4),
    st.sampled_from(
        ["gpm L/s", "barg psia", "F C", "cSt SSU", "cSt SSF", "kg/h m3/h", "ft kPa", "kg/m3 API", "cP cSt"]
    ),
)
def test_conversions_round_trip(value, pair):
    first, second = pair.split()
    assert x.convert_units(x.convert_units(value + 40, first, second, 0.8), second, first, 0.8) == pytest.approx(
        value + 40, rel=1e-9
    )


def test_conversion_refuses_half_a_basis():
    with pytest.raises(InputError, match="ambiguous"):
        x.convert_units(5, "barg", "psi")


@pytest.mark.parametrize("size", [1.5, "1-1/2", "1 1/2", '1½"', "NPS 1.5", "DN40", "dn 40"])
def test_pipe_sizes_as_people_write_them(size):
    assert x.pipe_bore(size, "Sch 40") == pytest.approx(1.610, abs=0.002)


@pytest.mark.parametrize("size", [20, 50, "40 mm"])
def test_a_size_that_may_be_metric_is_refused(size):
    with pytest.raises(InputError, match="DN"):
        x.pipe_bore(size, 40, "SI")


def test_fittings_as_text():
    assert read_fittings("2 x elbow 90,3 elbow_45; Globe valve + exit") == {
        "elbow_90": 2,
        "elbow_45": 3,
        "globe_valve": 1,
        "exit": 1,
    }


@pytest.mark.parametrize(
    "text",
    [
        *("45/50", "5/40", "3/4", "30 1/2", "20 / 45 / 50", "45/50 m3/h", "1/2 m3/h", "2 x 45", "20-40", "20 to 40"),
        *("45 50", "100 120", "90 110", "45\n50", "1\n250", "45 (50)", "45²", "10³", "45 ± 5", "45;50"),
    ],
)
def test_what_could_be_two_numbers_is_refused_and_quoted_as_typed(text):
    with pytest.raises(InputError, match=r"two numbers|raised digit") as refusal:
        read(text, kinds.FLOW, System.SI)
    assert repr(text) in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("3/4", kinds.DIAMETER, 0.75 * 0.0254),
        ("1-1/2 in", kinds.DIAMETER, 1.5 * 0.0254),
        ("30 1/2", kinds.HEAD, 30.5 * 0.3048),
        ("7-1/2 hp", kinds.POWER, 7.5 * 745.69987),
        ("1/3", kinds.POWER, 745.69987 / 3),
        ("1 250", kinds.NUMBER, 1250),
        ("45 000", kinds.NUMBER, 45_000),
        ("100\u00a0120", kinds.NUMBER, 100_120),
        ("2950 1/min", kinds.SPEED, 2950 / 60),
    ],
)
def test_sizes_take_fractions_and_thousands_may_be_grouped(text, kind, value):
    assert read(text, kind, System.US) == pytest.approx(value)


@pytest.mark.parametrize("centistokes", [1.83, 2, 2.5, 3, 4, 4.2, 6, 10, 20, 50, 200])
def test_saybolt_seconds_keep_close_to_astm_d2161(centistokes):
    from chemicals.viscosity import Saybolt_universal_eq

    seconds = Saybolt_universal_eq(centistokes)
    found = x.convert_units(seconds, "SSU", "cSt")
    assert (found, x.convert_units(found, "cSt", "SSU")) == (
        pytest.approx(centistokes, rel=0.025),
        pytest.approx(seconds),
    )
