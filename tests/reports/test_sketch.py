"""The sketch of a system."""

import re
from itertools import combinations
from xml.etree import ElementTree

import pytest
from random_networks import random_network
from support import build_case, example, network_example, parts_of

from xlpump.circuit.assessment import Assessment
from xlpump.readers.cases.case_file import read_case
from xlpump.reports.placing import Placing
from xlpump.reports.pump_report.report import Report
from xlpump.reports.pump_report.sketch import sketch_of
from xlpump.results.result import Result
from xlpump.sheets.drawing import Box

NETWORKS = ("reflux", "cooling-water", "boiler-feed", "chilled-loop")


def labels(case):
    shapes = sketch_of(Report(Result(Assessment(case)))).shapes()
    return [shape for shape in shapes if isinstance(shape, Box) and shape.text]


def test_it_names_each_part_with_its_figure():
    rated = labels(read_case(network_example("reflux")))
    texts = {box.text[0]: list(box.text[1:]) for box in rated}
    assert texts["product"] == ["24 m³/h", "valve 190.1 kPa"]
    assert (texts["tee"], texts["Pump"]) == (["541.9 kPag", "at 1 m"], ["96 m³/h", "63.97 m"])


@pytest.mark.parametrize(
    "path", [*map(network_example, NETWORKS), *map(example, ("gasoline-pipeline", "boiler-feed-recirculation"))]
)
def test_no_label_lies_over_another(path):
    boxes = labels(read_case(path))
    assert len(boxes) >= 7
    for a, b in combinations(boxes, 2):
        is_beside = a.left >= b.left + b.width or b.left >= a.left + a.width
        assert is_beside or a.top >= b.top + b.height or b.top >= a.top + a.height


@pytest.mark.parametrize("seed", range(40))
def test_no_two_lines_share_a_stretch_and_no_two_nodes_a_place(seed, tmp_path):
    case = build_case(random_network(seed), tmp_path)
    links = [(each.start, each.end) for each in (*case.pumps, *case.lines.values())]
    placing = Placing.of(list(case.network.nodes), links)
    stretches = [
        (column, placing.rows[number])
        for number, link in enumerate(links)
        for column in range(*sorted(placing.columns[node] for node in link))
    ]
    assert len(stretches) == len(set(stretches)) >= len(links)
    places = [
        (placing.columns[node], row) for node, rows in placing.joints.items() for row in range(min(rows), max(rows) + 1)
    ]
    assert len(places) == len(set(places))


def test_a_report_holds_it_as_shapes_and_names_stay_text(cli, write):
    text = example("gasoline-pipeline").read_text().replace('name = "A"', 'name = "<A> & \\u0007"')
    cli("report", write("a.toml", text))
    (drawing,) = (data for name, data in parts_of("reports/P-601.xlsx").items() if re.search("drawings/of-", name))
    assert {"<A> &", "1,000 gpm", "Delivery"} <= {
        each.text.strip() for each in ElementTree.fromstring(drawing).iterfind(".//{*}t")
    }
