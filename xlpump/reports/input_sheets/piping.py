"""The Network and Lines sheets: tables of nodes, lines, pipes and equipment."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from xlpump.hydraulics import fittings
from xlpump.readers import schema
from xlpump.readers.cases.case_ranges import OWNER
from xlpump.readers.schema import Field
from xlpump.reports.case_book import SIDES, CaseBook
from xlpump.reports.input_sheets.tables import Column, add_table, input_page
from xlpump.sheets.layout import Entry, Page, Rule

_LEAST_ROWS, _SPARE_ROWS = 6, 4
_MOST_NAMED, _SPARE = 210, "spare_"
_USUAL = ("name", "size", "schedule", "length", "fittings", "k")
_PIPE = {key: schema.PIPE[key] for key in (*_USUAL, *schema.PIPE)}
_FIELDS = {"pipe": _PIPE, "equipment": schema.EQUIPMENT}
_WIDTHS = {"name": 20, "size": 14, "fittings": 36, "material": 16}
_DETAILED = "Also bend_90(3) by its radius in bores, reducer(6x4), expander(4x6) and a reduced ball_valve(4x3)."
_HINTS = {
    "pipe": "In the order of flow. Give a size and a schedule, or a diameter. Write fittings as: 2 elbow_90, exit",
    "equipment": "Give a drop or a Cv. A drop grows with the square of the flow, unless it is fixed.",
}


def _columns(book: CaseBook, table: str, fields: Mapping[str, Field], prefixes: Sequence[str]) -> list[Column]:
    """`prefixes` start the names of each row's inputs."""

    def cell(prefix: str, key: str) -> Entry:
        entry = book.typed(prefix + key, fields[key])
        return entry if prefix != _SPARE and len(prefixes) <= _MOST_NAMED else replace(entry, name="")

    return [
        Column(key if number else f"{table}.{key}".lstrip("."), field, [cell(prefix, key) for prefix in prefixes])
        for number, (key, field) in enumerate(fields.items())
    ]


def _numbers(book: CaseBook, count: int) -> range:
    return range(1, (max(count + _SPARE_ROWS, _LEAST_ROWS) if book.live else count) + 1)


def network_page(book: CaseBook) -> Page | None:
    if not (network := book.case.network):
        return None
    note = "A node with a pressure is a vessel. Each line's pipes and equipment are on the Lines sheet."
    page = input_page(book, "Network", "Nodes and lines", (20, 16, 16, *[12] * 6, 2, 40), note)
    for kind, fields, count, hint in (
        ("node", schema.NODE, len(network.nodes), "Elevations are on any one datum."),
        ("line", schema.LINE, len(network.layout.lines), "A line with a flow is held at it by its control valve."),
    ):
        prefixes = [f"{kind}{number}_" for number in _numbers(book, count)]
        add_table(book, page, f"{kind.capitalize()}s", f"{kind}_table", _columns(book, kind, fields, prefixes), hint)
    return page


def _of_network(book: CaseBook, page: Page) -> None:
    assert book.case.network is not None
    for kind, name, title in (("pipe", "pipe_table", "Pipes"), ("equipment", "item_table", "Equipment")):
        rows: list[tuple[str, str | None]] = [
            (f"line{number}_{kind}{at + 1}_", line.name)
            for number, line in enumerate(book.case.network.layout.lines, 1)
            for at in range(len(line.pipes if kind == "pipe" else line.equipment))
        ]
        rows += [(_SPARE, None)] * (len(_numbers(book, len(rows))) - len(rows))
        owners = Column(
            f"line.{kind}.{OWNER}", Field(OWNER, "Line"), [book.input_cell(owner, Rule()) for _, owner in rows]
        )
        add_table(
            book,
            page,
            title,
            name,
            [owners, *_columns(book, "", _FIELDS[kind], [prefix for prefix, _ in rows])],
            _HINTS[kind],
        )


def _of_one_path(book: CaseBook, page: Page) -> None:
    for side in SIDES:
        for kind, name, items in (
            ("pipe", "pipes", book.side(side).pipes),
            ("equipment", "items", book.side(side).equipment),
        ):
            prefixes = [f"{side}_{kind}{number}_" for number in _numbers(book, len(items))]
            title = f"{side.capitalize()} {'pipes' if kind == 'pipe' else kind}"
            add_table(
                book,
                page,
                title,
                f"{side}_{name}",
                _columns(book, f"{side}.{kind}", _FIELDS[kind], prefixes),
                _HINTS[kind],
            )


def lines_page(book: CaseBook) -> Page | None:
    if not (book.live or any(line.pipes or line.equipment for line in book.case.lines.values())):
        return None
    widths = [*([18] if book.case.network else []), *(_WIDTHS.get(key, 11) for key in _PIPE), 2, 40]
    widths = widths if book.live else [20, *[16] * 8]
    note = f"Fittings: {', '.join(fittings.FITTINGS)}. {_DETAILED}"
    page = input_page(book, "Lines", "Pipes and equipment", widths, note)
    (_of_network if book.case.network else _of_one_path)(book, page)
    page.widths = [*widths, *[16] * (max(column for _, column in page.entries) - len(widths))]
    return page
