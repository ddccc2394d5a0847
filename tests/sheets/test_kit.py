"""The kit that sheets are drawn with."""

import pytest
from support import named_values

from xlpump.sheets.formulas import blank_without, kept_blank
from xlpump.sheets.layout import Entry, Page
from xlpump.sheets.render import render
from xlpump.sheets.table import Table


def calculated(formula, **cells):
    page = Page("Sheet")
    page.add(*(Entry(value, name=name) for name, value in cells.items()), Entry(formula=formula, name="answer"))
    return named_values(render([page], live=True))["answer"]


@pytest.mark.parametrize(
    ("formula", "level", "wanted"),
    [
        (kept_blank("level"), 0, 0),
        (kept_blank("level"), None, None),
        (blank_without("static*2", "level"), 3, 20),
        (blank_without("static*2", "level"), None, None),
    ],
)
def test_a_blank_cell_is_not_taken_for_zero(formula, level, wanted):
    assert calculated(formula, static=10, level=level, loss=2) == wanted


def test_a_table_gives_addresses_by_the_names_of_its_columns():
    page = Page("Pipes")
    page.add("Length", "Gradient", "Loss", column=2)
    pipes = Table(page, ("length", "gradient", "loss"), first_column=2)
    for length in (10, 30):
        loss = Entry(formula=f"{pipes.cell('length')}*{pipes.cell('gradient')}")
        pipes.add({"loss": loss, "length": Entry(length), "gradient": Entry(0.5)})
    page.add(Entry(formula=f"SUM({pipes.column('loss').cells})", name="all_pipes"))
    assert named_values(render([page], live=True))["all_pipes"] == 20
    assert pipes.column("length", through="gradient", skip=1).cells == "B3:C3"
    assert (pipes.head("loss").cells, pipes.absolute("gradient", 2)) == ("D1", "'Pipes'!$C$2")
