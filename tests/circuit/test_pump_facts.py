"""What is said of a pump: its curve's liquid, its impeller, its type and its relief valve."""

import pytest
from support import RHO, G, fault

import xlpump
from xlpump.circuit.assessment import Assessment

approx = pytest.approx


def test_a_curve_in_pressures_is_on_water():
    assert Assessment(xlpump.load_case(fault("curve-in-bar"))).rated.duties[0].head == approx(8.3e5 / (RHO * G))
