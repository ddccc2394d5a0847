"""A network as a workbook holds it: tables of nodes, lines, pipes and equipment, each headed by its keys."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from xlpump.errors import InputError, located, quoted, suggest
from xlpump.readers import schema
from xlpump.units import is_blank

OWNER = "line"  # the column that says whose a pipe or an item is
TABLES = {"node": schema.NODE, "line": schema.LINE, **schema.LISTS}
Rows = Iterable[tuple[str, Sequence[Any]]]


def table_name(kind: str) -> str:
    return f"{kind}_table"


def _records(rows: Rows) -> list[tuple[str, dict[str, Any]]]:
    (_, keys), *body = list(rows) or [("", [])]
    return [
        (place, {str(key): value for key, value in zip(keys, values, strict=True) if not is_blank(value)})
        for place, values in body
    ]


def network_tables(rows_of: Callable[[str], Rows]) -> dict[str, list[dict[str, Any]]]:
    """`rows_of` gives the rows of a named table that aren't blank, each with its place."""
    records = {kind: _records(rows_of(table_name(kind))) for kind in TABLES}
    lines = {schema.read_text(line.get("name", "")): line for _, line in records["line"]}
    for kind in schema.LISTS:
        for place, record in records[kind]:
            with located(place):
                if (owner := schema.read_text(record.pop(OWNER, ""))) not in lines:
                    raise InputError(f"there is no line named {quoted(owner)}. {suggest(owner, lines)}")
            lines[owner].setdefault(kind, []).append(record)
    return {kind: [record for _, record in records[kind]] for kind in ("node", "line") if records[kind]}
