"""How a key of a case is declared. The readers, the workbook's cells and the report's inputs all follow from that."""

from __future__ import annotations

import dataclasses
import datetime
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from xlpump.errors import InputError
from xlpump.hydraulics import NAN
from xlpump.units import Kind, kinds
from xlpump.units.names import Choice, as_text, read_flag

MAX_TEXT = 1000
ABSOLUTE_OR_GAUGE = "Plain numbers are absolute; or type psig, barg, kPag"


def read_text(value: object) -> str:
    text = value.isoformat() if isinstance(value, datetime.date) else as_text(value)
    if len(text) > MAX_TEXT:
        raise InputError(f"it is longer than the limit of {MAX_TEXT:,} characters")
    return text


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    quantity: str = ""  # of kinds.QUANTITIES, for a number
    note: str = ""
    kind: Kind | None = None  # where it is narrower than the quantity's, or there is none
    read: Callable[[Any], Any] = read_text
    options: tuple[str, ...] = ()
    offers: tuple[str, ...] = ()  # common values for a cell's list, which takes others too

    @property
    def number(self) -> Kind | None:
        return self.kind or kinds.QUANTITIES.get(self.quantity)

    @property
    def choices(self) -> tuple[str, ...]:
        if isinstance(self.read, Choice):
            return self.read.options
        return ("yes", "no") if self.read is read_flag else self.options


def key(label: str, quantity: str = "", note: str = "", *, default: Any = NAN, **more: Any) -> Any:
    """An attribute that a case gives under the same name. It holds the value in SI, or else the `default`."""
    return dataclasses.field(default=default, metadata={"key": Field("", label, quantity, note, **more)})


def flag(label: str, note: str = "", *, default: bool = False) -> Any:
    return key(label, note=note, default=default, read=read_flag)


@cache
def keys_of(model: type) -> dict[str, Field]:
    declared = (each for each in dataclasses.fields(model) if "key" in each.metadata)
    return {each.name: replace(each.metadata["key"], key=each.name) for each in declared}
