"""The manual's examples run, its links lead somewhere, and it names everything that a user can write."""

import ast
import datetime
import doctest
import re
import shlex
import shutil
import tomllib
from itertools import accumulate

import pytest
from support import ROOT, example

import xlpump
from xlpump.circuit.assessment import Assessment
from xlpump.circuit.checks import RULES
from xlpump.readers import schema
from xlpump.readers.cases.case_file import read_case
from xlpump.readers.lists.columns import COLUMNS
from xlpump.reports.form_fields import FormFields
from xlpump.results.result import Result
from xlpump.templates.catalog import TEMPLATES
from xlpump.xlsx.calculating.scalars import scalar_functions
from xlpump.xlsx.calculating.trusted import SIGNATURES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(name):
    return (ROOT / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", text_of(name))


def quoted_under(name, heading=""):
    text = text_of(name).split(f"\n## {heading}\n")[1].split("\n## ")[0] if heading else text_of(name)
    return set(re.findall(r"`(\w[\w-]*)`", text))


@pytest.mark.parametrize(
    "page", ["README.md", "docs/commands.md", "docs/pump-tests.md", "docs/surge.md", "docs/tanks.md"]
)
def test_the_commands_run(cli, tmp_path, page):
    for folder in ("examples", "workbooks"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    lines = [line for block in blocks(page, "sh") for line in block.splitlines() if line.startswith("xlpump ")]
    assert lines
    for line in lines:
        assert cli(*shlex.split(line, comments=True)[1:]).status == 0, line


@pytest.mark.parametrize("page", ["docs/formulas.md", "docs/python.md"])
def test_the_python_examples_run(monkeypatch, tmp_path, page):
    monkeypatch.chdir(tmp_path)
    failed, tried = doctest.testfile(str(ROOT / page), module_relative=False, encoding="utf-8")
    assert tried > 1
    assert not failed


def test_the_case_in_the_manual_reads(case_from):
    assert case_from(blocks("docs/cases.md", "toml")[0]).rated_flow == pytest.approx(55 / 3600)


def test_the_guide_says_what_each_of_its_steps_gives():
    first, *steps = map(tomllib.loads, blocks("docs/guide.md", "toml"))
    cases = list(accumulate(steps, lambda case, step: case.changed(step), initial=xlpump.Case.from_dict(first)))
    duty, ranged, offered, hot = map(xlpump.solve, cases)
    for figure in (duty.rated.head, ranged.rated.head, offered.pumps[0].rated.head):
        assert f"{figure:.1f} m" in text_of("docs/guide.md")
    assert {each.status for each in offered.checks.that_apply} == {"pass"}
    assert (hot.checks["npsh_margin"].status, "lowest suction level" in hot.checks["npsh_margin"].condition) == (
        "fail",
        True,
    )
    assert all(
        any(ROOT.glob(f"examples/{name}")) for name in re.findall(r"`([\w/*-]+\.\w+)` \|", text_of("docs/guide.md"))
    )


def test_the_network_in_the_manual_reads_and_its_keys_are_described(case_from):
    assert Assessment(case_from(blocks("docs/networks.md", "toml")[0])).rated.governing_line == "feed"
    assert {*schema.NODE, *schema.LINE} <= quoted_under("docs/networks.md", "Keys")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", text_of(target))
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]


SECTIONS = {
    "Top level": schema.TOP,
    "suction and discharge": [*schema.SUCTION, *schema.DISCHARGE, *schema.PIPE, *schema.EQUIPMENT],
    "pump": schema.PUMP,
    "display": schema.DISPLAY,
    "energy": schema.ENERGY,
    "uncertainty": [*schema.RANGES, *schema.UNCERTAINTY],
    **{name: keys for name, keys in schema.TABLES.items() if name not in ("suction", "discharge")},
}


@pytest.mark.parametrize("heading", SECTIONS)
def test_every_key_of_a_case_is_described(heading):
    assert set(SECTIONS[heading]) <= quoted_under("docs/cases.md", heading)


def test_every_column_check_template_and_json_key_is_described():
    assert set(COLUMNS) <= quoted_under("docs/lists.md", "Pump lists")
    assert {rule.name for rule in RULES} <= quoted_under("docs/checks.md", "Rules")
    assert {name.removesuffix(".xlsx") for name in TEMPLATES} - quoted_under("docs/workbooks.md", "Templates") == {
        "case.toml"
    }
    tree = Result(Assessment(read_case(example("gasoline-pipeline")))).to_dict()
    keys = {*tree, *tree["fluid"], *tree["rated"], *tree["pumps"][0], *tree["pumps"][0]["rated"]}
    assert keys <= quoted_under("docs/commands.md", "report")


def test_every_trusted_function_is_listed():
    trusted_names = {*SIGNATURES, *filter(str.isupper, scalar_functions(datetime.datetime.min))}
    assert trusted_names <= set(re.findall(r"[A-Z][A-Z0-9.]*", text_of("docs/commands.md")))


def test_the_forms_fields_exist():
    case = read_case(example("gasoline-pipeline"))
    fields = FormFields(Result(Assessment(case)))
    assert [name for name in quoted_under("docs/report.md", "Your company's form") if not fields.split_name(name)] == []


def test_imports_run_down_the_list_of_layers():
    layers = re.findall(r"(?m)^\| `(\w+)/`", text_of("docs/code.md"))
    assert set(layers) == {path.parent.name for path in ROOT.glob("xlpump/*/__init__.py")}
    for rank, layer in enumerate(layers):
        barred = layers[:rank] + (["functions", "circuit", "units", "hydraulics"] if layer == "xlsx" else [])
        for path in (ROOT / "xlpump" / layer).rglob("*.py"):
            if path == ROOT / "xlpump/circuit/energy.py":  # a released path, which nothing of ours imports
                continue
            imported = [node.module for node in ast.walk(ast.parse(text_of(path))) if isinstance(node, ast.ImportFrom)]
            assert not [name for name in imported if name.startswith(tuple(f"xlpump.{each}" for each in barred))], path
