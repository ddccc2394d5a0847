"""The inputs as they were typed. Their keys are in hidden columns and rows, by which a report is read back."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from xlpump.readers import schema
from xlpump.readers.cases.case_ranges import OWNER, SINGLES
from xlpump.readers.schema import Field
from xlpump.reports.as_read import add_readings
from xlpump.reports.curve_points import CURVE_COLUMNS, curve_cell, curve_rows
from xlpump.reports.pump_report.as_typed import input_named, range_rows, scenario_rows
from xlpump.reports.pump_report.line_calculation import SIDES
from xlpump.reports.pump_report.report import GRID, Report, Row, add_halves, add_notes
from xlpump.sheets.layout import DIGITS, Entry, Page, heading

# Each half has a label of three columns, the hidden key, a value of two and a unit.
_HALF = (*GRID[:3], 0, *GRID[:3])
_KEY = _HALF.index(0) + 1
_TITLES = {"": "General", "fluid": "Liquid", "duty": "Stated duty", "display": "Units of the results"}
_MOST_POINTS_SHOWN, _MOST_NAMED = 16, 210


class Column(NamedTuple):
    key: str
    label: str
    cells: Sequence[Entry]


def _cell(value: Any, name: str = "", digits: str = "") -> Entry:
    # Text format keeps Excel from turning a size of 3/4 into a date, or a tag into a formula.
    return Entry(value, "number", name=name, digits=digits or ("@" if isinstance(value, str) else ""))


def _list(report: Report, title: str, table: str, fields: Mapping[str, Field]) -> list[Row]:
    rows = []
    for word, field in fields.items():
        key = f"{table}.{word}".lstrip(".")
        if (value := input_named(report, name := key.replace(".", "_"), field)) is not None:
            cell = _cell(value, name)
            cell.span = 2
            unit = report.system.label(field.number) if field.number and not isinstance(value, str) else None
            rows.append([Entry(field.label, span=3), Entry(key, "key"), cell, Entry(unit, "unit")])
    return [[heading(title, len(_HALF))], *rows] if rows else []


def _add_lists(report: Report, page: Page) -> None:
    blocks = []
    for table, fields in SINGLES.items():
        if table != "pump":
            blocks.append(_list(report, _TITLES.get(table, table.capitalize().replace(".", " ")), table, fields))
    for number in report.numbers("pumps"):
        title = f"Pump {number}" if len(report.case.pumps) > 1 else "Pump"
        blocks.append(_list(report, title, f"pump{number}", schema.PUMP))
        for table, fields in schema.PUMP_TABLES.items():
            blocks.append(_list(report, f"{title}: its {table}", f"pump{number}.{table}", fields))
    sides = add_halves(page, list(filter(None, blocks)), len(_HALF) + 1)
    for name, rows, column in zip(("input_table", "pump_table"), sides, (_KEY, len(_HALF) + _KEY), strict=True):
        if rows:
            page.ranges[name] = page.area((rows[0], column), (rows[-1], column + 1))


def _spans(page: Page, columns: Sequence[Column]) -> list[int]:
    """Columns of long words get what room there is to spare. A span takes in any hidden column."""
    page.widths = (*page.widths, *GRID[:1] * (len(columns) - sum(map(bool, page.widths))))
    starts = [at for at, width in enumerate(page.widths) if width]
    wanted = [
        max(len(str(cell.value or "")) for cell in each.cells) if each.cells[0].digits != DIGITS else 0
        for each in columns
    ]
    shares = [1] * len(columns)
    for _ in range(len(starts) - len(columns)):
        shares[max(range(len(columns)), key=lambda at: max(wanted[at], len(columns[at].label) / 2) / shares[at])] += 1
    edges = [[*starts, len(page.widths)][at] for at in accumulate(shares, initial=0)]
    return [right - left for left, right in pairwise(edges)]


def _add_table(page: Page, title: str, name: str, columns: Sequence[Column]) -> list[int]:
    """Write the first column and those that hold something, and give the place of each."""
    if not any(cell.value is not None for column in columns for cell in column.cells):
        return []
    shown = [each for each in columns if each is columns[0] or any(cell.value is not None for cell in each.cells)]
    spans = _spans(page, shown)
    page.add(Entry(title, "strong", span=len(page.widths)))
    head, body = ("column", "number") if name == "curve_table" else ("heading", "text")
    page.add(*(Entry(each.label, head, span=span) for each, span in zip(shown, spans, strict=True)))
    page.folded_rows.add(top := page.row)
    for cells in zip(*([Entry(each.key), *each.cells] for each in shown), strict=True):
        for cell, span in zip(cells, spans, strict=True):
            cell.span, cell.style = span, "key" if page.row == top else body
        page.add(*cells)
    page.ranges[name] = page.area((top, 1), (page.row - 1, sum(spans)))
    page.row += 1
    return list(accumulate(spans[:-1], initial=1))


def _items(report: Report, table: str, fields: Mapping[str, Field], prefixes: Sequence[str]) -> Iterator[Column]:
    """`prefixes` start the names of each row's inputs. The first column's key names the table."""
    for at, (key, field) in enumerate(fields.items()):
        names = [prefix + key for prefix in prefixes]
        cells = [_cell(input_named(report, name, field), name if len(names) <= _MOST_NAMED else "") for name in names]
        label = field.label.removeprefix("or ").removeprefix("and ")
        is_plain = field.number and field.number.us and any(isinstance(cell.value, float) for cell in cells)
        unit = f", {report.system.label(field.number)}" if field.number and is_plain else ""
        yield Column(key if at else f"{table}.{key}".lstrip("."), label[0].upper() + label[1:] + unit, cells)


def _add_one_path(report: Report, page: Page) -> None:
    for side in SIDES:
        own = report.case.lines[side]
        for kind, name, items in (("pipe", "pipes", own.pipes), ("equipment", "items", own.equipment)):
            prefixes = [f"{side}_{kind}{at + 1}_" for at in range(len(items))]
            columns = list(_items(report, f"{side}.{kind}", schema.LISTS[kind], prefixes))
            _add_table(page, f"{side.capitalize()} {kind.replace('pipe', 'pipes')}", f"{side}_{name}", columns)


def _add_network(report: Report, page: Page) -> None:
    network = report.case.network
    assert network is not None
    lines = network.layout.lines
    for kind, fields, count in (("node", schema.NODE, len(network.nodes)), ("line", schema.LINE, len(lines))):
        columns = list(_items(report, kind, fields, [f"{kind}{at + 1}_" for at in range(count)]))
        _add_table(page, f"{kind.capitalize()}s", f"{kind}_table", columns)
    for kind, name, title in (("pipe", "pipe_table", "Pipes"), ("equipment", "item_table", "Equipment")):
        rows = {
            f"line{number}_{kind}{at + 1}_": line.name
            for number, line in enumerate(lines, 1)
            for at in range(len(line.pipes if kind == "pipe" else line.equipment))
        }
        owners = Column(f"line.{kind}.{OWNER}", "Line", [_cell(each) for each in rows.values()])
        _add_table(page, title, name, [owners, *_items(report, "", schema.LISTS[kind], list(rows))])


def _add_curves(report: Report, page: Page) -> None:
    given = {number: report.case.given.get(f"pump{number}_curve") for number in report.numbers("pumps")}
    curves = {number: curve_rows(each.value) for number, each in given.items() if each}
    if not curves:
        return
    count, columns, names = max(map(len, curves.values())), [], []
    for number, rows in curves.items():
        for key, kind in ((key, kind) for key, kind in CURVE_COLUMNS.items() if any(key in row for row in rows)):
            unit = "%" if kind.percent else report.system.label(kind)
            values = [curve_cell(row.get(key), kind, report.system) for row in rows]
            label = "NPSHR" if key == "npshr" else key.capitalize()
            whose = f"Pump {number}: " if key == "flow" and len(given) > 1 else ""
            cells = [_cell(each, digits=DIGITS) for each in (*values, *[None] * (count - len(rows)))]
            columns.append(
                Column(f"pump{number}.curve.flow" if key == "flow" else key, f"{whose}{label}, {unit}", cells)
            )
            names.append(f"pump{number}_curve_{key}")
    files = ", ".join(dict.fromkeys(str(each.typed) for each in given.values() if each and each.typed))
    folded = f". Its {count} points are folded away" if count > _MOST_POINTS_SHOWN else ""
    places = _add_table(page, "Pump curve" + (f", from {files}" if files else "") + folded, "curve_table", columns)
    top = page.ranges["curve_table"].first[0] + 1
    for name, column in zip(names, places, strict=True):
        page.ranges[name] = page.area((top, column), (top + count - 1, column))
    page.folded_rows |= set(range(top - 2, top + count) if folded else ())


def _add_triples(page: Page, title: str, name: str, heads: Mapping[str, str], rows: Sequence[Sequence[Any]]) -> None:
    columns = [Column(key, label, [_cell(row[at]) for row in rows]) for at, (key, label) in enumerate(heads.items())]
    _add_table(page, title, name, columns)


def inputs_page(report: Report) -> Page:
    page = Page("Inputs", _HALF * 2)
    page.across("Inputs", "title")
    add_notes(page, f"What {report.case.tag} was calculated from. Plain numbers are in {report.system} units.")
    page.repeated_rows, page.row = page.row - 1, page.row + 1
    _add_lists(report, page)
    (_add_network if report.case.network else _add_one_path)(report, page)
    _add_curves(report, page)
    heads = {"scenario.name": "Scenario", "key": "Input", "value": "Value"}
    _add_triples(page, "Scenarios", "scenario_table", heads, list(scenario_rows(report)))
    heads = {"uncertainty.input": "Input", "low": "From", "high": "To"}
    _add_triples(page, "Ranges of uncertainty", "range_table", heads, list(range_rows(report)))
    add_readings(page, report.case.readings, (3, 5, 4, 2))
    return page
