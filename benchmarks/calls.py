"""What a workbook hands to Python when every formula is calculated, which no edit can exceed."""

from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

from xlpump.sheets import calculation
from xlpump.xlsx.book import Book


class Traffic(NamedTuple):
    calls: int
    cells_in: int
    cells_out: int


def _cells(value: Any) -> int:
    return sum(map(_cells, value)) if isinstance(value, list | tuple) else 1


def traffic_of(path: Path) -> Traffic:
    call, sizes = calculation.call_from_cell, []

    def counted(signature: Any, arguments: Any) -> Any:
        result = call(signature, arguments)
        sizes.append((_cells(arguments), _cells(result)))
        return result

    with mock.patch.object(calculation, "call_from_cell", counted):
        calculation.calculate(Book(path.read_bytes()), {})
    return Traffic(len(sizes), *map(sum, zip(*sizes, strict=True)))
