"""Counts the calls to Python that a template makes when every formula is calculated, which no edit can exceed."""

from pathlib import Path
from unittest import mock

from xlpump.sheets import calculation
from xlpump.xlsx.book import Book


def calls_of(path: Path) -> int:
    with mock.patch.object(calculation, "call_from_cell", wraps=calculation.call_from_cell) as counted:
        calculation.calculate(Book(path.read_bytes()), {})
    return counted.call_count
