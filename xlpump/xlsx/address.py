"""Cell addresses. Rows and columns count from 1."""

import re
from functools import lru_cache
from typing import NamedTuple

Position = tuple[int, int]
MAX_ROW, MAX_COLUMN = 1_048_576, 16_384

_CELL = r"\$?([A-Za-z]{1,3})\$?([1-9]\d{0,6})"
_AREA = re.compile(rf"(?:(?:'((?:[^']|'')+)'|([^'!\[\]]+))!)?{_CELL}(?::{_CELL})?", re.ASCII)


@lru_cache(maxsize=MAX_COLUMN)
def column_letters(column: int) -> str:
    return (column_letters((column - 1) // 26) if column > 26 else "") + chr(65 + (column - 1) % 26)


@lru_cache(maxsize=MAX_COLUMN)
def column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))


@lru_cache(maxsize=8192)
def address(position: Position) -> str:
    return f"{column_letters(position[1])}{position[0]}"


def quoted_sheet(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'"


class Area(NamedTuple):
    sheet: str
    first: Position
    last: Position

    @classmethod
    def parse(cls, text: str, sheet: str = "") -> "Area | None":
        """A cell or a block of cells; None for anything else."""
        match = _AREA.fullmatch(text.strip().removeprefix("="))
        if not match:
            return None
        rows = sorted((int(match[4]), int(match[6] or match[4])))
        columns = sorted((column_number(match[3]), column_number(match[5] or match[3])))
        if rows[1] > MAX_ROW or columns[1] > MAX_COLUMN:
            return None
        return cls(
            (match[1] or "").replace("''", "'") or match[2] or sheet, (rows[0], columns[0]), (rows[1], columns[1])
        )

    @property
    def shape(self) -> tuple[int, int]:
        return self.last[0] - self.first[0] + 1, self.last[1] - self.first[1] + 1

    @property
    def size(self) -> int:
        return self.shape[0] * self.shape[1]

    def positions(self) -> list[Position]:
        return [
            (row, column)
            for row in range(self.first[0], self.last[0] + 1)
            for column in range(self.first[1], self.last[1] + 1)
        ]

    def __contains__(self, position: Position) -> bool:  # type: ignore[override]
        return self.first[0] <= position[0] <= self.last[0] and self.first[1] <= position[1] <= self.last[1]

    @property
    def cells(self) -> str:
        return address(self.first) + (f":{address(self.last)}" if self.last != self.first else "")

    def __str__(self) -> str:
        """As a formula names it."""
        ends = (f"${column_letters(column)}${row}" for row, column in dict.fromkeys((self.first, self.last)))
        return f"{quoted_sheet(self.sheet)}!{':'.join(ends)}"
