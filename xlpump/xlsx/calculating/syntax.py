"""A formula as a tree."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

from xlpump.xlsx.formulas import Token, tokens

_BINDING = {**dict.fromkeys(("=", "<>", "<", ">", "<=", ">="), 1), "&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5}


class Untrusted(Exception):
    """Why a formula is left to Excel."""


@dataclass(frozen=True)
class Constant:
    text: str  # as a formula has it; empty for a skipped argument


@dataclass(frozen=True)
class Call:
    """Of a function or an operator. Brackets are the operator "(", and a negation is "neg"."""

    name: str
    arguments: tuple[Node, ...]
    token: Token | None = None


Node = Constant | Call | Token  # the token of a reference or a name
SKIPPED = Constant("")


class _Parser:
    def __init__(self, text: str) -> None:
        self.rest = [*tokens(text), Token("end", "")][::-1]

    def takes(self, text: str) -> bool:
        found = self.rest[-1].kind == "sign" and self.rest[-1].text == text
        if found:
            self.rest.pop()
        return found

    def need(self, text: str) -> None:
        if not self.takes(text):
            raise Untrusted("it has a union, an intersection or some other form that isn't on the list")

    def expression(self, least: int = 1) -> Node:
        left = self.signed()
        while (sign := self.rest[-1]).kind == "sign" and _BINDING.get(sign.text, 0) >= least:
            self.rest.pop()
            left = Call(sign.text, (left, self.expression(_BINDING[sign.text] + 1)))
        return left

    def signed(self) -> Node:
        if self.takes("-"):
            return Call("neg", (self.signed(),))
        if self.takes("+"):
            return self.signed()
        if self.takes("@"):
            return Call("SINGLE", (self.signed(),))
        node = self.operand()
        while self.takes(":"):
            node = Call(":", (node, self.operand()))
        while self.takes("%"):
            node = Call("/", (node, Constant("100")))
        return node

    def operand(self) -> Node:
        if self.takes("("):
            inside = self.expression()
            self.need(")")
            return Call("(", (inside,))
        if self.rest[-1].kind in ("sign", "end"):
            self.need("(")
        token = self.rest.pop()
        if token.kind == "call":
            return Call(token.function, self.arguments(), token)
        is_constant = token.kind == "constant" or (not token.prefix and token.text.upper() in ("TRUE", "FALSE"))
        return Constant(token.text) if is_constant else token

    def arguments(self) -> tuple[Node, ...]:
        found: list[Node] = []
        while found or not self.takes(")"):
            is_skipped = self.rest[-1].kind == "sign" and self.rest[-1].text in (",", ")")
            found.append(SKIPPED if is_skipped else self.expression())
            if not self.takes(","):
                self.need(")")
                break
        return tuple(found)


@lru_cache(maxsize=16_384)  # a name's definition is read at each use, and the workbooks of a list share their formulas
def parse(text: str) -> Node:
    parser = _Parser(text)
    node = parser.expression()
    if parser.rest[-1].kind != "end":
        parser.need("")
    return node
