"""The text of formulas: their tokens, and shared ones made plain."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from xlpump.xlsx.address import MAX_COLUMN, MAX_ROW, Position, column_letters, column_number
from xlpump.xlsx.sheet import Sheet

_STRING = r'"(?:[^"]|"")*"'
_QUOTED = r"'(?:[^']|'')*'"
BRACKETS = r"\[(?:[^\[\]']|'.|\[(?:[^\[\]']|'.)*\])*\]"
_NAME = r"(?:[^\W\d]|\\)[\w.\\?]*"
_CELL = r"\$?[A-Za-z]{1,3}\$?\d{1,7}"
_TOKEN = re.compile(
    rf"""(?P<prefix>(?:{_QUOTED}|\[\d+\][\w.]*|(?!{_CELL}:)[\w.]+:[\w.]+|[\w.]+)!)?
    (?:(?P<call>{_NAME}\()
    |(?P<cells>{_CELL}(?::{_CELL})?|\$?[A-Za-z]{{1,3}}:\$?[A-Za-z]{{1,3}}|\$?\d+:\$?\d+)(?![\w.(\[!])
    |(?P<table>(?:{_NAME})?{BRACKETS})
    |(?P<name>{_NAME})
    |(?P<constant>{_STRING}|\{{(?:{_STRING}|[^"}}])*\}}|\#[A-Z/0_]+[!?]?|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)
    |(?P<sign><[=>]|>=|\S))""",
    re.VERBOSE | re.DOTALL,
)
_MOVABLE = re.compile(
    rf"""{_STRING}|{_QUOTED}|{BRACKETS}
    |(?<![\w.$])(?:(?P<c>\$?[A-Z]{{1,3}})(?P<r>\$?\d+)
    |(?P<c1>\$?[A-Z]{{1,3}}):(?P<c2>\$?[A-Z]{{1,3}})|(?P<r1>\$?\d+):(?P<r2>\$?\d+))(?![\w.(!])""",
    re.VERBOSE,
)
_DECORATION = re.compile(r"(?i)^(?:_xl(?:fn|udf|ws|l)\.)+")


class Token(NamedTuple):
    kind: str  # call, cells, table, name, constant or sign
    text: str
    prefix: str = ""  # a sheet or a workbook, with its !

    @property
    def function(self) -> str:
        return _DECORATION.sub("", self.text[:-1]).upper()

    @property
    def is_external(self) -> bool:
        return self.prefix != "[0]!" and ("[" in self.prefix or ".xl" in self.prefix.lower())

    def calls(self, functions: Collection[str]) -> str | None:
        """Which of these it calls, however Excel spelled that."""
        if self.kind != "call":
            return None
        # An Office add-in's call is _xldudf_, its namespace, an underscore and the name.
        pieces = self.function.split("_") if self.function.startswith("_XLDUDF_") else []
        return next(
            (each for each in (self.function, "_".join(pieces[2:]), "_".join(pieces[3:])) if each in functions), None
        )


def tokens(text: str) -> Iterator[Token]:
    for found in _TOKEN.finditer(text):
        kind = found.lastgroup or ""
        yield Token(kind, found[kind], found["prefix"] or "")


def moved(text: str, rows: int, columns: int) -> str:
    """A formula as it reads when copied this far."""

    def row(part: str) -> str:
        return part if part[0] == "$" else str((int(part) + rows - 1) % MAX_ROW + 1)

    def column(part: str) -> str:
        return part if part[0] == "$" else column_letters((column_number(part) + columns - 1) % MAX_COLUMN + 1)

    def shift(match: re.Match[str]) -> str:
        if match["c"]:
            return column(match["c"]) + row(match["r"])
        if match["c1"]:
            return f"{column(match['c1'])}:{column(match['c2'])}"
        return f"{row(match['r1'])}:{row(match['r2'])}" if match["r1"] else match[0]

    return _MOVABLE.sub(shift, text)


def plain_formulas(sheet: Sheet) -> dict[Position, str]:
    """Every formula of a sheet, with the shared ones written out."""
    formulas = {position: cell.formula for position, cell in sheet.cells.items() if cell.formula}
    leaders = {
        each.attributes.get("si"): (at, each.text)
        for at, each in formulas.items()
        if each.text and "si" in each.attributes
    }
    texts = {}
    for (row, column), formula in formulas.items():
        texts[row, column] = formula.text
        if not formula.text and (leader := leaders.get(formula.attributes.get("si", ""))):
            texts[row, column] = moved(leader[1], row - leader[0][0], column - leader[0][1])
    return texts


@lru_cache(maxsize=32_768)
def shape_of(text: str, row: int) -> str:
    """The same for each formula of a column that was filled down."""

    def relative(part: str) -> str:
        return part if part[0] == "$" else f"[{int(part) - row}]"

    def masked(match: re.Match[str]) -> str:
        if match["c"]:
            return match["c"] + relative(match["r"])
        return f"{relative(match['r1'])}:{relative(match['r2'])}" if match["r1"] else match[0]

    return _MOVABLE.sub(masked, text)


def with_calls_rewritten(text: str, rewrites: Mapping[str, Callable[[str, list[str]], str]]) -> str:
    """Each call of a function in `rewrites` as that gives it, from the call's name and arguments."""
    stack = [(Token("", ""), [""])]  # what opened each bracket, and the arguments so far
    for token in tokens(text):
        if token.kind == "call" or token.text == "(":
            stack.append((token, [""]))
        elif token.text == "," and len(stack) > 1:
            stack[-1][1].append("")
        elif token.text == ")" and len(stack) > 1:
            opening, arguments = stack.pop()
            name, plain = opening.calls(rewrites), f"{opening.prefix}{opening.text}{','.join(arguments)})"
            stack[-1][1][-1] += rewrites[name](opening.text[:-1], arguments) if name else plain
        else:
            stack[-1][1][-1] += token.prefix + token.text
    return stack[0][1][0] if len(stack) == 1 else text


def skips_an_argument(text: str, functions: Collection[str]) -> bool:
    skipped = []

    def noted(name: str, arguments: list[str]) -> str:
        skipped.append(len(arguments) > 1 and "" in arguments)
        return name

    with_calls_rewritten(text, dict.fromkeys(functions, noted))
    return any(skipped)
