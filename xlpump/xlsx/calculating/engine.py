"""The formula engine, formualizer, on a plain workbook of our own making. It never sees the user's file."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import formualizer

from xlpump.errors import InputError
from xlpump.xlsx import xml
from xlpump.xlsx.address import MAX_COLUMN, MAX_ROW, Area, Position, address, column_letters
from xlpump.xlsx.book import packed
from xlpump.xlsx.calculating.arrays import ARRAY_FUNCTIONS
from xlpump.xlsx.calculating.syntax import Untrusted
from xlpump.xlsx.calculating.values import applied, element, on_each
from xlpump.xlsx.sheet import ErrorValue, Formula

# Takes a call's arguments, with ranges as lists of rows and errors as ErrorValue, and returns the like.
Function = Callable[[Sequence[Any]], Any]
Place = tuple[str, Position]

CALL_PREFIX = "XLPUMP_"
KEEP, PICK, ONE_VALUE, ON_EACH, ON_ARRAYS, SPILLED = (
    f"{CALL_PREFIX}{name}__" for name in ("KEEP", "PICK", "ONE_VALUE", "ON_EACH", "ON_ARRAYS", "SPILLED")
)
_KINDS = {
    "Null": "#NULL!",
    "Div": "#DIV/0!",
    "Value": "#VALUE!",
    "Ref": "#REF!",
    "Name": "#NAME?",
    "Num": "#NUM!",
    "Na": "#N/A",
    "Spill": "#SPILL!",
    "Calc": "#CALC!",
}
_AS_THEY_ARE = frozenset({float, str, type(None)})
_BY_TEXT = {text: kind for kind, text in _KINDS.items()}
CIRCULAR, UNSUPPORTED = ErrorValue("#CIRCULAR"), ErrorValue("#UNSUPPORTED")


def _from_engine(value: Any) -> Any:
    if type(value) is list:
        return [each if type(each) in _AS_THEY_ARE else _from_engine(each) for each in value]
    if type(value) is dict:
        kind = value.get("kind", "")
        return ErrorValue(_KINDS[kind]) if kind in _KINDS else CIRCULAR if kind == "Circ" else UNSUPPORTED
    return float(value) if type(value) is int else value


def _to_engine(value: Any) -> Any:
    if type(value) is list:
        return [_to_engine(each) for each in value]
    return {"type": "Error", "kind": _BY_TEXT.get(value, "Value")} if isinstance(value, ErrorValue) else value


def engine_reference(area: Area | None, sheets: Mapping[str, int], in_full: bool = False) -> str:
    if area is None:
        return "#VALUE!"
    if in_full:
        return f"Tab_{sheets[area.sheet]}!{area.cells}"
    (top, left), (bottom, right) = area.first, area.last
    if (top, bottom) == (1, MAX_ROW):
        return f"Tab_{sheets[area.sheet]}!{column_letters(left)}:{column_letters(right)}"
    return f"Tab_{sheets[area.sheet]}!{f'{top}:{bottom}' if (left, right) == (1, MAX_COLUMN) else area.cells}"


def _cell_xml(position: Position, value: Any) -> str:
    opening = f'<c r="{address(position)}"'
    if isinstance(value, Formula):
        return f"{opening}><f>{xml.escape(value.text)}</f></c>"
    if isinstance(value, ErrorValue):
        return f"{opening}><f>{value if value in _BY_TEXT else '#VALUE!'}</f></c>"
    if isinstance(value, str):
        return f'{opening} t="inlineStr"><is><t xml:space="preserve">{xml.stored(value)}</t></is></c>'
    return f'{opening} t="b"><v>{value:d}</v></c>' if isinstance(value, bool) else f"{opening}><v>{value!r}</v></c>"


def _workbook(sheets: Sequence[Mapping[Position, Any]]) -> bytes:
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    numbers, parts = range(len(sheets)), {}
    for number, cells in enumerate(sheets):
        rows: dict[int, list[str]] = {}
        for position in sorted(cells):
            if cells[position] is not None:
                rows.setdefault(position[0], []).append(_cell_xml(position, cells[position]))
        data = "".join(f'<row r="{row}">{"".join(texts)}</row>' for row, texts in rows.items())
        parts[f"xl/worksheets/sheet{number}.xml"] = (
            f'<worksheet xmlns="{main}"><sheetData>{data}</sheetData></worksheet>'
        )
    listed = "".join(f'<sheet name="Tab_{each}" sheetId="{each + 1}" r:id="r{each}"/>' for each in numbers)
    links = "".join(
        f'<Relationship Id="r{each}" Type="{kinds}/worksheet" Target="worksheets/sheet{each}.xml"/>' for each in numbers
    )
    parts["xl/workbook.xml"] = f'<workbook xmlns="{main}" xmlns:r="{kinds}"><sheets>{listed}</sheets></workbook>'
    parts["xl/_rels/workbook.xml.rels"] = f"<Relationships>{links}</Relationships>"
    parts["_rels/.rels"] = (
        f'<Relationships><Relationship Id="r" Type="{kinds}/officeDocument" Target="xl/workbook.xml"/></Relationships>'
    )
    return packed({name: text.encode() for name, text in parts.items()}, level=0)


class Calls:
    """What the engine's calls to Python leave behind. It doesn't hold the engine, which could then never be freed."""

    def __init__(self) -> None:
        self.reasons: dict[int, str] = {}  # why one of our functions gave an error
        self.untrusted: dict[int, str] = {}
        self.arrays: dict[float, Any] = {}
        self.crash: BaseException | None = None

    def keep(self, array: float, value: Any) -> Any:
        """An array's first cell keeps its result, and the others pick from it.

        Left to spill, the engine would first calculate what depends on those cells as if they were empty.
        """
        self.arrays[array] = value
        return element(value, 0, 0)

    def explained(self, function: Function) -> Callable[..., Any]:
        last: list[Any] = [None, None]

        def call(caller: float, *arguments: Any) -> Any:
            # The engine works out INDEX's first argument several times. TRUE equals 1, but not in its repr.
            if last[0] == (caller, arguments) and repr(last[0][1]) == repr(arguments):
                return last[1]
            last[:] = (caller, arguments), (result := function(arguments))
            for value in (each for row in result for each in row) if type(result) is list else (result,):
                if reason := getattr(value, "reason", ""):
                    self.reasons.setdefault(int(caller), reason)
            return result

        return call

    def guarded(self, callback: Callable[..., Any]) -> Callable[..., Any]:
        def call(caller: float, *arguments: Any) -> Any:
            if self.crash:
                return None
            try:
                values = [each if type(each) in _AS_THEY_ARE else _from_engine(each) for each in arguments]
                return _to_engine(callback(caller, *values))
            except Untrusted as why:
                self.untrusted.setdefault(int(caller), str(why))
                return _to_engine(ErrorValue("#VALUE!"))
            except BaseException as error:  # the engine would make it a cell's error and lose it
                self.crash = error
                raise

        return call


class Engine:
    """Sheets of values and formulas, calculated. Each formula passes its own number to the functions that it calls."""

    def __init__(
        self,
        sheets: Sequence[Mapping[Position, Any]],
        functions: Mapping[str, Function],
        scalars: Mapping[str, Callable[..., Any]],
        spilled: Callable[[str, Mapping[float, Any]], Any],
    ) -> None:
        """`spilled` gives the array at a cell, from those that have been calculated."""
        calls = self.calls = Calls()
        settings = formualizer.EvaluationConfig()
        settings.enable_parallel = False  # threads only queue for Python's lock
        callbacks: dict[str, Callable[..., Any]] = {
            ON_EACH: lambda _, name, *values: on_each(scalars[name], list(values)),
            ON_ARRAYS: lambda _, name, *values: applied(ARRAY_FUNCTIONS[name], list(values)),
            ONE_VALUE: _one_value,
            SPILLED: lambda _, _first_cell, place: spilled(place, calls.arrays),
            KEEP: calls.keep,
            PICK: lambda array, _first_cell, row, column: element(calls.arrays.get(array), int(row), int(column)),
            **{CALL_PREFIX + name: calls.explained(function) for name, function in functions.items()},
        }
        try:
            config = formualizer.WorkbookConfig(eval_config=settings)
            self._book = formualizer.Workbook.from_bytes(_workbook(sheets), config=config)
            self._book.set_temporal_egress("serial")
            for name, callback in callbacks.items():
                self._book.register_function(name, calls.guarded(callback))
            self._book.evaluate_all()
        except Exception as error:  # the engine's errors have no common base
            if not calls.crash:
                raise InputError(f"the formula engine can't calculate it: {error}") from None
        if calls.crash:
            raise calls.crash

    def value(self, sheet: int, position: Position) -> Any:
        return _from_engine(self._book.get_value(f"Tab_{sheet}", *position))


def _one_value(_: float, value: Any) -> Any:
    if type(value) is list and len(value) * len(value[0]) > 1:
        raise Untrusted("it gives several values to a function that the engine takes one for")
    return element(value, 0, 0)
