"""A formula as the engine may be trusted with it, and the cells that it reads.

Names and tables become plain references, Excel's choice of one cell from a range is made here, and whatever the engine
would get wrong becomes a call back to Python.
"""

from __future__ import annotations

import datetime
import inspect
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from xlpump.xlsx.address import Position
from xlpump.xlsx.calculating import trusted
from xlpump.xlsx.calculating.arrays import ARRAY_FUNCTIONS
from xlpump.xlsx.calculating.engine import CALL_PREFIX, ON_ARRAYS, ON_EACH, ONE_VALUE, SPILLED, engine_reference
from xlpump.xlsx.calculating.references import Reference, Resolver, whole_sheet
from xlpump.xlsx.calculating.scalars import scalar_functions
from xlpump.xlsx.calculating.syntax import SKIPPED, Call, Constant, Node, Untrusted, parse
from xlpump.xlsx.formulas import Token, tokens

_SCALARS = scalar_functions(datetime.datetime.min)
_MAX_NAME_DEPTH, _MAX_PIECES, _MAX_COUNTED = 20, 20_000, 5000
_LINEAR_SEARCHES = ((), (SKIPPED,), (Constant("1"),), (Call("neg", (Constant("1"),)),))
_CALLER = object()  # stands for the formula's number
Piece = str | Reference | Callable[[Position], str] | object


class _Code(NamedTuple):
    pieces: list[Piece]
    may_be_array: bool = False


class _Want(NamedTuple):
    one_value: bool
    on_arrays: bool  # whether a sum of ranges is worked cell by cell
    in_python: bool = False  # to which a whole column goes only as far as its sheet is in use


@dataclass
class Plan:
    """What is true of every cell of a filled-down formula."""

    reads: list[Reference] = field(default_factory=list)
    calls: set[str] = field(default_factory=set)  # of our own functions
    obstacle: str = ""
    subtotals: list[Reference] = field(default_factory=list)  # the ranges that it takes a SUBTOTAL of
    has_subtotal: bool = False
    pieces: list[Piece] = field(default_factory=list)
    sized_by: Resolver | None = None  # where it takes a column as far as one workbook uses it

    def text(self, caller: int, at: Position, sheets: Mapping[str, int]) -> str:
        def spelled(piece: Piece) -> str:
            if isinstance(piece, Reference):
                return engine_reference(piece.area(at), sheets, piece.in_full)
            return piece(at) if callable(piece) else str(caller)

        return "".join([piece if type(piece) is str else spelled(piece) for piece in self.pieces])


def _call(name: str, arguments: list[list[Piece]]) -> list[Piece]:
    after_commas = [piece for each in arguments for piece in (",", *each)]
    pieces = [name, "(", *after_commas[1:], ")"]
    if len(pieces) > _MAX_PIECES:
        raise Untrusted("it is too long, once its names are written out")
    return pieces


@cache
def _takes(name: str, count: int) -> bool:
    try:
        inspect.signature(_SCALARS[name]).bind(*range(count))
    except TypeError:
        return False
    return True


def _python(route: str, name: str, arguments: list[list[Piece]]) -> list[Piece]:
    return _call(route, [[_CALLER], [f'"{name}"'], *arguments])


@dataclass
class Translator:
    resolver: Resolver
    own: Collection[str]
    sheet: str
    at: Position
    is_array: bool
    plan: Plan = field(default_factory=Plan)
    depth: int = 0

    def translated(self, text: str) -> Plan:
        try:
            if not text:
                raise Untrusted("it is a data table, or its formula is missing")
            node = parse(text)
            if isinstance(node, Call) and node.name in ("+", "-"):
                node = Call(f"last{node.name}", node.arguments)
            code = self._code(node, _Want(True, self.is_array))
            self.plan.pieces = ["@(", *code.pieces, ")"] if code.may_be_array and not self.is_array else code.pieces
        except (Untrusted, RecursionError) as why:
            self.plan = Plan(obstacle=str(why) if isinstance(why, Untrusted) else "it is nested too deeply")
            self._survey(text, set())
        return self.plan

    def _survey(self, text: str, seen: set[str]) -> None:
        """What a formula that isn't calculated may read."""
        everything = [whole_sheet(each) for each in self.resolver.book.sheet_parts]
        self.plan.reads += [] if text else everything
        for token in tokens(text):
            if token.kind == "call":
                self.plan.calls |= set(filter(None, [token.calls(self.own)]))
                self.plan.has_subtotal |= token.function in ("SUBTOTAL", "AGGREGATE")
                if token.function in ("INDIRECT", "OFFSET"):
                    self.plan.reads += everything
                token = Token("name", token.text[:-1], token.prefix)  # it may be a LAMBDA's
            try:
                if token.kind == "name" and (definition := self.resolver.definition(token, self.sheet, self.at)):
                    if token.text.upper() not in seen:
                        self._survey(definition, seen | {token.text.upper()}) if len(seen) < _MAX_NAME_DEPTH else None
                elif token.kind in ("cells", "table", "name"):
                    self.plan.reads += self.resolver.references(token, self.sheet, self.at)
                elif token.text == ":":
                    self.plan.reads += everything
            except Untrusted:
                continue

    def _resolved(self, node: Node) -> Node:
        """Past brackets and defined names."""
        for _ in range(_MAX_NAME_DEPTH):
            if isinstance(node, Call) and node.name in ("(", "given"):
                node = node.arguments[0]
            elif (
                isinstance(node, Token)
                and node.kind == "name"
                and (text := self.resolver.definition(node, self.sheet, self.at))
            ):
                # A name's own formula is always worked on arrays.
                node = Call("named", (parse(text),)) if isinstance(parse(text), Call) else parse(text)
            else:
                return node
        raise Untrusted("its names refer to each other")

    def _references(self, node: Node) -> list[Reference]:
        node = self._resolved(node)
        return self.resolver.references(node, self.sheet, self.at) if isinstance(node, Token) else []

    def _code(self, node: Node, want: _Want) -> _Code:
        node = self._resolved(node)
        if isinstance(node, Constant):
            return _Code([node.text or "0"], node.text.startswith("{"))
        if isinstance(node, Call):
            return self._function(node, want)
        reference, *more = self._references(node)
        if more:
            raise Untrusted("it spans several sheets, outside a sum or the like")
        if want.one_value and not want.on_arrays and not reference.is_one_cell:
            reference = reference._replace(in_line=True)
        if want.one_value and reference.is_endless and not reference.in_line:
            raise Untrusted("it works on each cell of a whole column")
        self.plan.reads.append(reference)
        if want.in_python and reference.is_endless:
            reference, self.plan.sized_by = self.resolver.in_use(reference), self.resolver
        return _Code([reference], not reference.is_one_cell)

    def _one(self, node: Node, on_arrays: bool) -> list[Piece]:
        """For an argument that the engine takes one value for."""
        code = self._code(node, _Want(True, on_arrays))
        return _call(ONE_VALUE, [[_CALLER], code.pieces]) if code.may_be_array else code.pieces

    def _function(self, call: Call, want: _Want) -> _Code:
        name, nodes = call.name, call.arguments
        if call.token and (own := call.token.calls(self.own)):
            self.plan.calls.add(own)
            # The engine would pass a skipped argument as zero.
            codes: list[list[Piece]] = [
                ['""'] if each == SKIPPED else self._code(each, _Want(False, want.on_arrays, True)).pieces
                for each in nodes
            ]
            return _Code(_call(CALL_PREFIX + own, [[_CALLER], *codes]), True)
        if call.token and call.token.prefix:
            raise Untrusted("it refers to another workbook")
        if name in _SCALARS:
            return self._scalar(name, nodes, want)
        if name in trusted.SIGNATURES:
            return self._on_ranges(name, nodes, want)
        if name in (*trusted.REWRITTEN, "named", ":"):
            return self._rewritten(name, nodes, want)
        raise Untrusted(f"{name} isn't on the list of functions that are known to give Excel's result")

    def _scalar(self, name: str, nodes: tuple[Node, ...], want: _Want) -> _Code:
        if name.isupper() and not _takes(name, len(nodes)):
            raise Untrusted(f"{name} with {len(nodes)} arguments isn't on the list")
        if SKIPPED in nodes and not name.startswith("ROUND"):
            raise Untrusted(f"it skips an argument of {name}")
        codes = [self._code(each, _Want(True, want.on_arrays)) for each in nodes]
        return _Code(_python(ON_EACH, name, [each.pieces for each in codes]), any(each.may_be_array for each in codes))

    def _arguments(self, name: str, nodes: tuple[Node, ...], want: _Want, in_python: bool) -> Iterator[_Code]:
        for node, kind in zip(nodes, trusted.wants(name, len(nodes)), strict=True):
            if node == SKIPPED:
                if in_python:
                    raise Untrusted(f"it skips an argument of {name}")
                yield _Code([""] if name in ("OFFSET", "XLOOKUP", "XMATCH", "SEQUENCE") else ["0"])
            elif kind == "=" or (kind == "v" and name == "IF"):
                is_a_test = kind == "=" or (isinstance(node, Call) and node.name[0] in "<=>")
                code = self._code(
                    node if is_a_test else Call("truth", (node,)), want if kind == "=" else _Want(True, want.on_arrays)
                )
                if (
                    want.on_arrays
                    and not self.is_array
                    and self.depth == 0
                    and code.may_be_array
                    and (kind == "v" or name.startswith(("IFE", "IFN")))
                ):
                    raise Untrusted(f"it has {name} on a range, and isn't marked as an array formula")
                yield code
            elif kind in "vnce":
                as_taken = {"v": node, "n": Call("+", (node, Constant("0")))}
                as_taken |= {"c": Call("criterion", (node,)), "e": Call("extent", (node,))}
                yield _Code(self._one(as_taken[kind], want.on_arrays))
            elif name.startswith("COUNT") and isinstance(node, Constant) and node.text.startswith("#"):
                raise Untrusted("it counts an error")
            elif trusted.SIGNATURES[name] == "(r)" and len(spanned := self._references(node)) > 1:
                self.plan.reads += spanned
                yield from (_Code([each]) for each in spanned)
            else:
                yield self._code(node, _Want(False, want.on_arrays or kind == "a" or name == "INDEX", in_python))

    def _on_ranges(self, name: str, nodes: tuple[Node, ...], want: _Want) -> _Code:
        if not nodes:
            raise Untrusted(f"{name} has no arguments")
        if name == "SUBTOTAL":
            return self._subtotal(nodes, want)
        if nodes[trusted.SEARCH_AT.get(name, len(nodes)) :] not in _LINEAR_SEARCHES:
            raise Untrusted("it may ask for a binary search")
        in_python, read_before = name in ARRAY_FUNCTIONS, len(self.plan.reads)
        if name in trusted.MODE_AT:
            in_python = nodes[trusted.MODE_AT[name] :][:1] not in ((), (SKIPPED,), (Constant("0"),))
            if in_python:
                skipped = {3: Constant("#N/A" if name == "XLOOKUP" else "1"), 5: Constant("1")}
                nodes = tuple(skipped.get(at, each) if each == SKIPPED else each for at, each in enumerate(nodes))
        self._need_plain_ranges(name, nodes)
        for way in nodes[trusted.EXACT_AT.get(name, len(nodes)) :]:
            if (way.text if isinstance(way, Constant) else getattr(way, "name", "?")).upper() in ("0", "FALSE", ""):
                in_python = False
            elif not isinstance(way, Constant) and not (isinstance(way, Call) and way.name in ("TRUE", "given")):
                either = (Call(name, (*nodes[:-1], each)) for each in (Call("given", (way,)), Constant("0")))
                return self._on_ranges("IF", (way, *either), want)
        codes = list(self._arguments(name, nodes, want, in_python))
        arguments = [each.pieces for each in codes]
        if in_python:
            return _Code(_python(ON_ARRAYS, name, arguments))
        if name == "OFFSET" or (name in ("SUMIF", "AVERAGEIF") and len(nodes) > 2 and not codes[2].may_be_array):
            self.plan.reads += [whole_sheet(each.sheet) for each in self.plan.reads[read_before:]]
        if name == "INDEX":
            arguments[0] = [
                each._replace(in_full=True) if isinstance(each, Reference) else each for each in arguments[0]
            ]
        pieces = _call(name, arguments)
        if name in trusted.VALUES_AT and len(arguments) > 2:
            # The engine skips an error among the matched values, and so turns a refused input into a total.
            values = arguments.pop(trusted.VALUES_AT[name])
            marked = _call("SUMIFS", [_call("IFERROR", [values, ["1E+300"]]), *arguments])
            pieces = _call("IF", [[*marked, ">1E+299"], ["#VALUE!"], pieces])
        if name in trusted.GIVE_RANGES and want.one_value and not want.on_arrays:
            return _Code(_call(ONE_VALUE, [[_CALLER], pieces]))
        passes_on = "=" in trusted.SIGNATURES[name] and any(each.may_be_array for each in codes)
        return _Code(pieces, name in trusted.GIVE_RANGES or passes_on)

    def _need_plain_ranges(self, name: str, nodes: tuple[Node, ...]) -> None:
        if name == "OFFSET":
            self._anchor(nodes[0])
        elif name.endswith("IFS"):
            kinds = trusted.wants(name, len(nodes))
            ranges = [
                each for node, kind in zip(nodes, kinds, strict=True) if kind == "r" for each in self._references(node)
            ]
            areas = filter(None, (each.area(self.at) for each in ranges))
            if len({(each.last[0] - each.first[0], each.last[1] - each.first[1]) for each in areas}) > 1:
                raise Untrusted(f"its {name} has ranges of different sizes")

    def _anchor(self, node: Node) -> Reference:
        """The range within which a calculated reference lies."""
        node = self._resolved(node)
        if isinstance(node, Call) and node.name in ("INDEX", "named") and node.arguments:
            return self._anchor(node.arguments[0])
        if len(found := self._references(node)) != 1:
            raise Untrusted("it takes a function's result for a reference")
        return found[0]

    def _subtotal(self, nodes: tuple[Node, ...], want: _Want) -> _Code:
        which, ranges = self._resolved(nodes[0]), [self._references(each) for each in nodes[1:]]
        function = (
            isinstance(which, Constant) and which.text.isdecimal() and trusted.SUBTOTALS.get(int(which.text) % 100)
        )
        if not function or not all(ranges):
            raise Untrusted("this kind of SUBTOTAL isn't on the list")
        self.plan.subtotals += [each for spanned in ranges for each in spanned]
        self.plan.has_subtotal = True
        return self._on_ranges(function, nodes[1:], want)

    def _rewritten(self, name: str, nodes: tuple[Node, ...], want: _Want) -> _Code:
        if name == "named":
            if self.depth > _MAX_NAME_DEPTH:
                raise Untrusted("its names refer to each other")
            self.depth += 1
            code = self._code(nodes[0], _Want(False, True))
            self.depth -= 1
            is_one_of_a_range = code.may_be_array and want.one_value and not want.on_arrays
            return _Code(_call(ONE_VALUE, [[_CALLER], code.pieces])) if is_one_of_a_range else code
        if name == "LET":
            return self._code(_without_let(nodes), want)
        if name == ":":
            first, last = map(self._anchor, nodes)
            # The engine would not wait for formulas that lie between the two.
            if not (first.holds(last, self.at) or last.holds(first, self.at)):
                raise Untrusted("it calculates a range whose ends are in different ranges")
            before = len(self.plan.reads)
            ends = [self._code(each, _Want(False, want.on_arrays)).pieces for each in nodes]
            self.plan.reads += [whole_sheet(each.sheet) for each in self.plan.reads[before:]]
            if want.one_value and not want.on_arrays:
                raise Untrusted("it takes one cell from a range that it calculates")
            return _Code([*ends[0], ":", *ends[1]], True)
        if name == "SINGLE" and len(nodes) == 1:
            code = self._code(nodes[0], _Want(True, False))
            return _Code(["@(", *code.pieces, ")"] if code.may_be_array else code.pieces)
        found = (
            self._references(nodes[0]) if nodes else [Reference(self.sheet, (0, 0), (self.at[1],) * 2, (True, True))]
        )
        if len(found) != 1 or len(nodes) > 1:
            raise Untrusted(f"{name} of anything but a plain range isn't on the list")
        if name == "ANCHORARRAY":
            self.plan.reads += found
            return _Code(_call(SPILLED, [[_CALLER], [found[0]], [lambda at: _as_text(found[0].area(at))]]), True)
        return _counted(name, found[0], want.on_arrays and not found[0].is_one_cell)


def _as_text(value: object) -> str:
    return '"' + str(value).replace('"', '""') + '"'


def _without_let(nodes: tuple[Node, ...]) -> Node:
    if len(nodes) == 1:
        return nodes[0]
    if len(nodes) == 2 or not isinstance(nodes[0], Token):
        raise Untrusted("its LET lacks a name or a value")

    def filled(node: Node) -> Node:
        if isinstance(node, Call):
            return Call(node.name, tuple(map(filled, node.arguments)), node.token)
        is_the_name = (
            isinstance(node, Token) and isinstance(nodes[0], Token) and node.text.upper() == nodes[0].text.upper()
        )
        return Call("(", (nodes[1],)) if is_the_name else node

    return _without_let(tuple(map(filled, nodes[2:])))


def _counted(name: str, reference: Reference, as_array: bool) -> _Code:
    """ROW, COLUMN, ROWS or COLUMNS."""
    axis, is_a_list = int(name.startswith("COLUMN")), as_array and not name.endswith("S")
    if is_a_list and (reference.is_endless or abs(reference.rows[1] - reference.rows[0]) > _MAX_COUNTED):
        raise Untrusted(f"it takes the {name} of each of too many cells")

    def spelled(at: Position) -> str:
        area = reference.area(at)
        assert area is not None
        numbers = range(area.first[axis], area.last[axis] + 1)
        return (
            "{" + ";,"[axis].join(map(str, numbers)) + "}"
            if is_a_list
            else str(len(numbers) if name.endswith("S") else numbers[0])
        )

    return _Code([spelled], is_a_list)
