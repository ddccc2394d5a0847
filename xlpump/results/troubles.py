"""What is refused or still needed on a live workbook, as its sheets say it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from xlpump.errors import joined
from xlpump.readers.cases.filled_forms import MISSING, Slip
from xlpump.readers.cases.forms import Form

# A scenario's key, which its row has in words; and the case's plain unit, which the cell may not be in.
_SAID_ELSEWHERE = re.compile(r"^scenario '.*?': (?:[^\s:]+\.[^:]+: )?| It takes [^:]*: a number.*")
_WHAT_IT_GOT = re.compile(r"^got .*?(?:, but (?:it is |it )?|\. |, which is )")
_OUTSIDE_QUOTES = re.compile(r"('[^']*')|_")
_MOST_MARKED, _BESIDE_A_LIST = 24, 34


def sentence(words: str) -> str:
    return words[:1].upper() + words[1:]


def _plain(reason: str) -> str:
    return _OUTSIDE_QUOTES.sub(lambda found: found[1] or " ", _SAID_ELSEWHERE.sub("", reason)).rstrip(".")


def _why_needed(slip: Slip) -> str:
    return _plain(re.sub(r"^\((.*)\)", r"\1", slip.reason.removeprefix(MISSING).strip(": ")))


def _in_short(reason: str) -> str:
    """For the narrow column beside a list. The top of the sheet has it whole."""
    first = re.split(r"\. | \(", reason)[0]
    return first if len(first) <= _BESIDE_A_LIST else f"{first[: _BESIDE_A_LIST - 1]}…"


def _note(slip: Slip, forms: Sequence[Form]) -> str:
    """What stands beside its row. Where that has several pipes or pumps, it says which."""
    assert slip.at is not None
    is_alone = not forms[slip.at.place.form].table
    if slip.is_missing:
        return (
            "still needed" if is_alone else f"Still needed: {slip.at.words}. {sentence(_why_needed(slip))}".strip(". ")
        )
    reason = _WHAT_IT_GOT.sub("", _plain(slip.reason))
    return _in_short(reason) if is_alone else f"{sentence(slip.at.words)}: {reason}"


def _marks(slips: Sequence[Slip]) -> str:
    """The cells, as text that a conditional format can search."""
    places = [slip.at.place for slip in slips if slip.at][:_MOST_MARKED]
    return "".join(f"|{form}r{row}c{column}" for form, row, column in places) + "|"


def _message(refused: Sequence[Slip], needed: Sequence[Slip]) -> str:
    if refused:
        first, others = refused[0], len(refused) - 1
        said = sentence(f"{first.at.words}: {_plain(first.reason)}" if first.at else _plain(first.reason))
        more = {0: "", 1: " One more is marked."}.get(others, f" {others} more are marked.")
        return f"{said}{'' if said.endswith('?') else '.'}{more} The answers and the checks wait for this."
    if not needed:
        return ""
    why = next(filter(None, map(_why_needed, needed)), "")
    names = joined([slip.at.words if slip.at else _plain(slip.reason) for slip in needed])
    return f"Still needed: {names}." + (f" {sentence(why)}{'' if why.endswith('?') else '.'}" if why else "")


def troubles(slips: Sequence[Slip], forms: Sequence[Form], stop_the_case: bool) -> dict[str, Any]:
    refused, needed = [each for each in slips if not each.is_missing], [each for each in slips if each.is_missing]
    first = slips[0] if slips and stop_the_case else None
    at = first and first.at
    return {
        "message": _message(refused, needed),
        "tone": "FAIL" if refused else "WARN" if needed else "",
        "refused": _marks(refused),
        "needed": _marks(needed),
        "notes": [
            {"row": f"{slip.at.place.form}r{slip.at.place.row}", "text": _note(slip, forms)}
            for slip in slips
            if slip.at
        ],
        "first": {
            "form": at and at.place.form + 1,
            "row": at and at.place.row,
            "column": at and at.place.column,
            "name": at and at.name,
            "reason": first and first.reason,
        },
    }
