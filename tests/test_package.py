"""What editors, help() and a reader of the licences see."""

import ast
import inspect
import pydoc
import re
import typing

import make_stub
import numpy as np
import pyopenvba
import pytest
from support import ROOT

import xlpump
from xlpump.functions import FUNCTIONS
from xlpump.hosts.excel import addin


def help_of(thing):
    return pydoc.render_doc(thing, renderer=pydoc.plaintext)


def test_the_stub_is_current():
    assert make_stub.STUB.read_text(encoding="utf-8") == make_stub.stub(), "run: python tests/make_stub.py"


def test_the_stub_has_every_public_name_with_its_real_arguments():
    tree = ast.parse(make_stub.STUB.read_text(encoding="utf-8"))
    functions = [node for node in tree.body if isinstance(node, ast.FunctionDef)]
    imports = [node for node in tree.body if isinstance(node, ast.ImportFrom) and node.module.startswith("xlpump")]
    assert {each.name for each in (*functions, *(n for node in imports for n in node.names))} == set(xlpump.__all__)
    for node in functions:
        real = inspect.signature(getattr(xlpump, node.name)).parameters
        assert [each.arg for each in (*node.args.args, node.args.vararg) if each] == list(real)
        defaults = [each.default for each in real.values() if each.default is not each.empty]
        assert list(map(ast.literal_eval, node.args.defaults)) == defaults


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_gives_the_type_that_the_stub_promises(name):
    def type_of(value):
        if isinstance(value, np.ndarray):
            return {"float64": "_Array", "object": "NDArray[np.object_]"}[value.dtype.name]
        return type(value).__name__

    signature, function = FUNCTIONS[name].signature, getattr(xlpump, name)
    (_, single), *others = make_stub.forms(signature)
    given = list(signature.example.arguments)
    assert single in (type_of(function(*given)), "Any")
    for _, several in others:
        at = signature.names.index(signature.per_case[0])
        given += [None] * (at + 1 - len(given))
        given[at] = [given[at]] * 2
        assert type_of(function(*given)) == several


def test_help_gives_units_equation_range_example_and_source():
    text = " ".join(help_of(xlpump.NPSHA).split())
    for wanted in [
        "NPSHA(surface_pressure, vapor_pressure, static_head, friction_head, sg, units='US')",
        "NPSHA = (p - pv) / (rho g) + z - hf",
        "by 2 % at most",
        "surface_pressure : psia (US) or kPa abs (SI) Absolute pressure on the liquid surface.",
        "sg : a specific gravity",
        "Returns ------- A head (ft or m).",
        ">>> round(NPSHA(20, 20, 12.4",
        "References ---------- System Hydraulic Design",
    ]:
        assert wanted in text


def test_help_describes_every_argument_and_shows_nothing_of_the_body_in_si():
    for name in FUNCTIONS:
        function = getattr(xlpump, name)
        text = help_of(function)
        assert not re.search(r"Annotated|Kind\(|ndarray", text), name
        assert typing.get_type_hints(function) == {}
        assert not hasattr(function, "__wrapped__")
        for argument in inspect.signature(function).parameters:
            assert re.search(rf"(?m)^ +\*?{argument}( : .+)?\n +\S", text), (name, argument)


def test_help_and_dir_of_the_package_list_everything():
    text = help_of(xlpump)
    assert set(xlpump.__all__) <= set(dir(xlpump))
    assert [name for name in xlpump.__all__ if not re.search(rf"(?m)^    (class )?{name}\b", text)] == []


def test_the_add_in_and_the_notice_carry_the_same_licence_of_xlwings(tmp_path):
    with pyopenvba.ExcelFile(addin.install(tmp_path)) as built:
        carried = re.search(r"(?s)Copyright \(C\).*SUCH DAMAGE\.", built.get_module("xlpump_server"))[0]
    words = re.sub(r"(?m)^'", "", carried).split()
    assert "Zoomer" in words
    assert " ".join(words) in " ".join((ROOT / "NOTICE").read_text(encoding="utf-8").split())
