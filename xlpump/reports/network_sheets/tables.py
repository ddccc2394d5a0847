"""The Network sheet: the nodes, lines, pipes and equipment as they were typed, so that the report can be read back."""

from xlpump.readers import network_rows, schema
from xlpump.reports.circuit_sheets.context import Context
from xlpump.reports.layout import Entry, Page, heading


def _prefixes(c: Context) -> dict[str, list[tuple[str, str]]]:
    """For each kind of row, what starts the names of each one's inputs, and the line that it belongs to."""
    assert c.case.network is not None
    lines = list(enumerate(c.case.network.layout.lines, 1))
    return {
        "node": [(f"node{number}_", "") for number in range(1, len(c.case.network.nodes) + 1)],
        "line": [(f"line{number}_", "") for number, _ in lines],
        "pipe": [(f"line{n}_pipe{at}_", line.name) for n, line in lines for at in range(1, len(line.pipes) + 1)],
        "equipment": [
            (f"line{n}_equipment{at}_", line.name) for n, line in lines for at in range(1, len(line.equipment) + 1)
        ],
    }


def tables_page(c: Context) -> Page:
    given, prefixes = c.case.given, _prefixes(c)
    used = {
        kind: {
            key: field for key, field in fields.items() if any(prefix + key in given for prefix, _ in prefixes[kind])
        }
        for kind, fields in network_rows.TABLES.items()
    }
    page = Page("Network", (20, *[15.0] * max(5, *map(len, used.values()))))
    page.across("Nodes, lines, pipes and equipment", "title")
    page.across(
        f"What {c.case.tag} was calculated from, under a case file's keys. Plain numbers are in {c.system} units.",
        "note",
    )
    for kind, fields in ((kind, fields) for kind, fields in used.items() if prefixes[kind]):
        owned, page.row = kind in schema.LISTS, page.row + 1
        page.across({"node": "Nodes", "line": "Lines", "pipe": "Pipes", "equipment": "Equipment"}[kind], "strong")
        top = page.row
        page.add(*map(heading, [network_rows.OWNER] * owned + list(fields)))
        for prefix, owner in prefixes[kind]:
            cells = [c.typed(prefix + key, field).value for key, field in fields.items()]
            page.add(
                *(Entry(value, "text" if isinstance(value, str) else "number") for value in [owner] * owned + cells)
            )
        page.ranges[network_rows.table_name(kind)] = page.area((top, 1), (page.row - 1, owned + len(fields)))
    return page
