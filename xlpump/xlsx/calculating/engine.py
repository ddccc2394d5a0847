"""The formula engine, formualizer, behind the little that we ask of it. It only calculates: it never saves."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

import formualizer

from xlpump.errors import InputError
from xlpump.xlsx.address import Area, Position, address, quoted_sheet
from xlpump.xlsx.formulas import CALL_PREFIX
from xlpump.xlsx.sheet import ErrorValue

# Takes a call's arguments, with ranges as lists of rows and errors as ErrorValue, and returns the like.
Function = Callable[[Sequence[Any]], Any]
Place = tuple[str, Position]

KEEP, PICK, ONE_VALUE, TEST_EACH = (f"{CALL_PREFIX}{name}__" for name in ("KEEP", "PICK", "ONE_VALUE", "TEST_EACH"))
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
_BY_TEXT = {text: kind for kind, text in _KINDS.items()}
CIRCULAR, UNSUPPORTED = ErrorValue("#CIRCULAR"), ErrorValue("#UNSUPPORTED")


def _from_engine(value: Any) -> Any:
    if type(value) is list:
        return [_from_engine(each) for each in value]
    if type(value) is dict:
        kind = value.get("kind", "")
        return ErrorValue(_KINDS[kind]) if kind in _KINDS else CIRCULAR if kind == "Circ" else UNSUPPORTED
    return float(value) if type(value) is int else value


def _to_engine(value: Any) -> Any:
    if type(value) is list:
        return [_to_engine(each) for each in value]
    return {"type": "Error", "kind": _BY_TEXT.get(value, "Value")} if isinstance(value, ErrorValue) else value


def _fitted(value: Any, row: int, column: int) -> Any:
    """What one cell of a legacy array formula shows of its result, as Excel fills it."""
    table = value if type(value) is list else [[value]]
    row, column = row * (len(table) > 1), column * (len(table[0]) > 1)
    return table[row][column] if row < len(table) and column < len(table[0]) else {"type": "Error", "kind": "Na"}


# The engine's own give one FALSE for a whole array.
TESTS: dict[str, Callable[[Any], bool]] = {
    "ISBLANK": lambda value: value is None,
    "ISNUMBER": lambda value: type(value) in (int, float),
    "ISTEXT": lambda value: type(value) is str,
    "ISNONTEXT": lambda value: type(value) is not str,
    "ISLOGICAL": lambda value: type(value) is bool,
    "ISERROR": lambda value: type(value) is dict,
    "ISNA": lambda value: _from_engine(value) == "#N/A" and type(value) is dict,
    "ISERR": lambda value: _from_engine(value) != "#N/A" and type(value) is dict,
}


def _test_each(name: str, value: Any) -> Any:
    return [_test_each(name, each) for each in value] if type(value) is list else TESTS[name](value)


@cache
def knows(function: str) -> bool:
    book = formualizer.Workbook()
    book.add_sheet("S")
    try:
        book.set_formula("S", 1, 1, f"={function}(1)")
        return _from_engine(book.evaluate_cell("S", 1, 1)) not in ("#NAME?", UNSUPPORTED)
    except Exception as error:  # the engine's errors have no common base
        return "NAME" not in str(error)


def parses(text: str) -> bool:
    try:
        formualizer.parse("=" + text)
    except (formualizer.ParserError, formualizer.TokenizerError):
        return False
    return True


class Engine:
    """A workbook, calculated."""

    def __init__(self, data: bytes, functions: Mapping[str, Function]) -> None:
        self.reasons: dict[int, str] = {}  # why a function gave an error, by caller
        self.given_arrays: set[int] = set()  # the callers whose ONE_VALUE got several
        self._arrays: dict[float, Any] = {}
        self._crash: BaseException | None = None
        settings = formualizer.EvaluationConfig()
        settings.enable_parallel = False  # threads only queue for Python's lock
        try:
            self._book = formualizer.Workbook.from_bytes(data, config=formualizer.WorkbookConfig(eval_config=settings))
            self._book.set_temporal_egress("serial")
            self._book.register_function(KEEP, self._keep)
            self._book.register_function(PICK, self._pick)
            self._book.register_function(TEST_EACH, _test_each)
            self._book.register_function(ONE_VALUE, self._one_value)
            for name, function in functions.items():
                self._book.register_function(CALL_PREFIX + name, self._callback(function))
            self._book.evaluate_all()
        except Exception as error:  # the engine's errors have no common base
            if not self._crash:
                raise InputError(f"the formula engine can't calculate it: {error}") from None
        if self._crash:
            raise self._crash

    def _keep(self, array: float, value: Any) -> Any:
        """An array's first cell keeps its result, and the others pick from it.

        Left to spill, the engine would first calculate what depends on those cells as if they were empty.
        """
        self._arrays[array] = value
        return _fitted(value, 0, 0)

    def _pick(self, array: float, _first_cell: Any, row: float, column: float) -> Any:
        return _fitted(self._arrays.get(array), int(row), int(column))

    def _one_value(self, caller: float, value: Any) -> Any:
        if type(value) is not list:
            return value
        if len(value) * len(value[0]) > 1:
            self.given_arrays.add(int(caller))
        return value[0][0]

    def _callback(self, function: Function) -> Callable[..., Any]:
        def call(caller: float, *arguments: Any) -> Any:
            try:
                result = function([_from_engine(each) for each in arguments])
            except BaseException as error:  # the engine would make it a cell's error and lose it
                self._crash = error
                self._book.cancel()
                raise
            for value in (each for row in result for each in row) if type(result) is list else (result,):
                if reason := getattr(value, "reason", ""):
                    self.reasons.setdefault(int(caller), reason)
            return _to_engine(result)

        return call

    def value(self, sheet: str, position: Position) -> Any:
        return _from_engine(self._book.get_value(sheet, *position))

    def extent(self, sheet: str, position: Position) -> Area:
        """The cells that a formula fills."""
        spill = self._book.inspect_cell(_reference(sheet, position), include_values=False).to_dict()["cell"]["spill"]
        return (Area.parse(spill["extent"], sheet) if spill and spill["extent"] else None) or Area(
            sheet, position, position
        )

    def dependents(self, sheet: str, position: Position) -> list[Place]:
        report = self._book.dependents(_reference(sheet, position), max_results=10**6, max_work=10**8).to_dict()
        areas = [Area.parse(each["cell"]) for each in report["dependents"]]
        return [(area.sheet, area.first) for area in areas if area]


def _reference(sheet: str, position: Position) -> str:
    return f"{quoted_sheet(sheet)}!{address(position)}"
