"""A network's own sheets: nodes and lines with their flows, and equipment with a balance to each destination."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from xlpump.readers import schema
from xlpump.readers.cases.forms import SHOWN_SCENARIO
from xlpump.readers.schema import Field
from xlpump.results.balances import EQUIPMENT_ROWS, MOST_BALANCES
from xlpump.sheets.layout import Entry, Page, Rule, heading
from xlpump.templates.live import equipment_form
from xlpump.templates.live.book import LiveBook, digits_for, fold_heading
from xlpump.templates.live.tables import add_table
from xlpump.templates.live.working import or_blank
from xlpump.units import Kind, kinds

POINTS = {"normal": "Normal", "rated": "Rated", "operating_point": "Operating"}
_LEAST, _SPARE, _MOST_NAMED = 8, 4, 210
_NODE_KEYS = dict.fromkeys(("name", "elevation", "pressure", "demand", "min_elevation", "max_elevation", *schema.NODE))
_IN_SIGHT = 6
_TYPED = max(len(schema.NODE), len(schema.LINE))
_OF_A_NODE = [(f"{title} pressure", point, "pressure", kinds.VESSEL_PRESSURE) for point, title in POINTS.items()]
_OF_A_LINE = [
    *((f"{title} flow", point, "flow", kinds.FLOW) for point, title in POINTS.items()),
    ("Velocity", "duty", "velocity", kinds.VELOCITY),
    ("Valve's drop", "duty", "valve_drop", kinds.DROP),
    ("Valve's Cv", "duty", "valve_cv", kinds.NUMBER),
]
BALANCE_ROWS = {
    "flow": ("Flow in its last line", kinds.FLOW),
    "origin_pressure": ("Origin pressure", kinds.VESSEL_PRESSURE),
    "suction_static": ("+ Static head", kinds.HEAD),
    "suction_loss": ("− Line and other loss", kinds.DROP),
    "suction_pressure": ("Pump suction pressure", kinds.VESSEL_PRESSURE),
    "delivery_pressure": ("Delivery pressure", kinds.VESSEL_PRESSURE),
    "discharge_static": ("+ Static head", kinds.HEAD),
    "line_loss": ("+ Line loss", kinds.DROP),
    **{f"{of[-1]}_loss": (f"+ {label}", kinds.DROP) for label, of in EQUIPMENT_ROWS.items()},
    "discharge_pressure": ("Pump discharge pressure", kinds.VESSEL_PRESSURE),
    "head": ("Head", kinds.HEAD),
}
_TOTALS = ("suction_pressure", "discharge_pressure", "head")


def balance_slots(book: LiveBook) -> range:
    return range(1, min(max(book.count("balances") + 1, 3), MOST_BALANCES) + 1)


def _table(
    book: LiveBook, page: Page, kind: str, fields: Mapping[str, Field], results: Sequence[tuple[str, str, str, Kind]]
) -> None:
    network = book.case and book.case.network
    count = len(network.nodes if kind == "node" else network.layout.lines) if network else 0
    numbers = range(1, max(count + _SPARE, _LEAST) + 1)
    columns = {}
    for key, of in fields.items():
        names = [f"{kind}{number}_{key}" for number in numbers]
        cells, unit = book.cells(of, [book.given(name, of) for name in names], names if count <= _MOST_NAMED else ())
        if key in ("name", "from", "to"):
            cells = [
                replace(each, style="words", rule=Rule(listed_in="" if key == "name" else "node_names"))
                for each in cells
            ]
        columns[key] = of.label, unit, cells
    top = page.row
    table = add_table(book, page, f"{kind}s", kind, columns, remarks=len(page.widths))
    page.ranges |= {f"{kind}_names": table.column("name"), f"{kind}_table": book.forms[-1].area}
    page.ranges |= {"line_ends": table.column("to")} if kind == "line" else {}
    for column, (label, point, key, shown) in enumerate(results, _TYPED + 1):
        solved = book.solver.column([f"chosen.{point}.{kind}s.#{number}.{key}.shown" for number in numbers])
        page.entries[top, column] = Entry(label, "column", lines=2)
        page.entries[top + 1, column] = book.unit(shown, "label")
        for row in table.rows:
            name, first = table.cell("name", row), table.cell("name", table.rows.start)
            formula = or_blank(f'IF({name}="","",INDEX({solved},COUNTA({first}:{name})))')
            page.entries[row, column] = Entry(None, "number", formula, digits=digits_for(shown))
    if kind == "line":
        for name, key in (("solved_lines", "name"), ("solved_flows", "flow.si")):
            book.solver.name_range(name, [f"duty.lines.#{number}.{key}" for number in numbers])


def network_page(book: LiveBook) -> Page:
    page = book.page("Network", (18, 13, 13, *[10.5] * (_TYPED - 3), *[10.5] * len(_OF_A_LINE), 40), "Nodes and lines")
    given = book.case.given if book.case else ()
    used = {name.partition("_")[2] for name in given if name.startswith("node")}
    page.folded_columns = {
        at for at, key in enumerate(_NODE_KEYS, 1) if at > max(_IN_SIGHT, len(schema.LINE)) and key not in used
    }
    form = book.form(page, "scenario_shown", "rows", column=_TYPED + 3)
    form.keys.append(SHOWN_SCENARIO)
    page.add(
        Entry(
            "A node with a pressure is a vessel. A line with a flow is held at it by its valve.",
            "note",
            span=_TYPED,
            lines=1,
        ),
        Entry("Show scenario number", "label", span=2, lines=1),
        Entry(None, "input", name=SHOWN_SCENARIO, rule=Rule()),
        book.fetched("chosen.labels.condition", "unit", 3),
    )
    form.close(_TYPED + 3)
    prefix = f'IF(N({SHOWN_SCENARIO})>=1,"scenarios.#"&INT({SHOWN_SCENARIO})&".","")'
    book.working.add("shown_condition", "The start of the keys of the scenario that is shown", prefix)
    page.cursor = page.row + 2, 1
    nodes = {key: schema.NODE[key] for key in _NODE_KEYS} | {"name": replace(schema.NODE["name"], label="Node")}
    _table(book, page, "node", nodes, _OF_A_NODE)
    _table(book, page, "line", schema.LINE | {"name": replace(schema.LINE["name"], label="Line")}, _OF_A_LINE)
    notes = "A negative flow runs from To to From. The velocity and the valve are at rated flow, or else as it runs."
    page.add(Entry(notes, "note", span=len(page.widths) - 1))
    page.add(book.fetched("chosen.labels.notes", "note", len(page.widths) - 1, lines=2))
    return page


def _balance(book: LiveBook, page: Page, number: int, labels: int) -> None:
    at = f"balances.#{number}"
    page.add(
        book.fetched(f"{at}.labels.title", "heading", labels),
        *(Entry(each, "column") for each in POINTS.values()),
        heading(""),
    )
    page.heights[page.row - 1] = 20
    for key, (label, kind) in BALANCE_ROWS.items():
        is_total = key in _TOTALS
        figures = (book.result(f"{at}.{point}.{key}", kind, "total" if is_total else "number") for point in POINTS)
        route = [book.fetched(f"{at}.labels.route", "remark")] if key == "flow" else []
        page.add(Entry(label, "sum" if is_total else "text", span=labels), *figures, book.unit(kind), *route)


def network_balance_page(book: LiveBook) -> Page:
    widths, network = equipment_form.columns(book), book.case and book.case.network
    page = book.page("Pressure balance", (*widths.values(), 10, 10, 10, 8, 52))
    equipment_form.fold_what_is_unused(book, page)
    lines = enumerate(network.layout.lines if network else (), 1)
    items: list[tuple[str, str | None]] = [
        (f"line{at}_equipment{n + 1}_", line.name) for at, line in lines for n in range(len(line.equipment))
    ]
    items += [("", None)] * max(_SPARE, _LEAST - 2 - len(items))
    page.add(heading("Equipment and valves", len(widths) + 4))
    table = equipment_form.add_items(book, page, "line", items, lambda _: (), "A drop is at its line's normal flow")
    page.ranges["item_table"] = book.forms[-1].area
    book.working.add("items_typed", "Items typed", f"COUNTA({table.column('kind')})")
    shown = max(book.count("balances"), 1)
    for number in balance_slots(book):
        if number == shown + 1:
            fold_heading(page, "Any further destinations", len(widths))
        top = page.row
        _balance(book, page, number, len(widths))
        page.folded_rows |= set(range(top, page.row)) if number > shown else set()
        if number % 2 and 1 < number < shown:
            page.break_page()
    has_more = f"N({book.solver.cell('balances')})>{len(balance_slots(book))}"
    more = f'IF({has_more},"There are more destinations: a report has them all.","")'
    page.add(Entry(None, "alert", more, span=len(widths)))
    page.one_page = shown < 4
    return page
