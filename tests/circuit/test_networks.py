"""The four examples of networks."""

import json

import pytest
from support import ROOT, network_example, reported

from xlpump.readers.cases.case_file import read_case

approx = pytest.approx
EXPECTED = json.loads((ROOT / "tests/data/networks.json").read_text())


def assert_within(got, wanted, path=""):
    if isinstance(wanted, dict):
        for key, value in wanted.items():
            assert_within(got[key], value, f"{path}.{key}")
    elif isinstance(wanted, list):
        for index, pair in enumerate(zip(got, wanted, strict=True)):
            assert_within(*pair, f"{path}[{index}]")
    else:
        assert got == (wanted if isinstance(wanted, str) else approx(wanted, rel=0.002, abs=1e-6)), path


@pytest.mark.parametrize("name", EXPECTED)
def test_the_examples_match_an_independent_solver(name):
    assert_within(reported(read_case(network_example(name.removesuffix(".toml")))), EXPECTED[name])
