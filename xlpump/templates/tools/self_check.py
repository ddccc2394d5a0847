"""The self-check workbook: every function's worked example beside its expected value."""

from typing import Any

import numpy as np

from xlpump.functions import FUNCTIONS
from xlpump.functions.signature import Signature
from xlpump.sheets.layout import Entry, Page, Rule, column_heads


def literal(value: Any) -> str:
    """A Python value as a formula spells it. A blank is empty text, because some hosts read a gap as zero."""
    if isinstance(value, list):
        rows = value if isinstance(value[0], list) else [value]
        return "{" + ";".join(",".join(map(literal, row)) for row in rows) + "}"
    if value is None or isinstance(value, str):
        return '"' + (value or "").replace('"', '""') + '"'
    return str(value).upper()


def _calls(signature: Signature) -> list[tuple[str, str, Any]]:
    """A label, a formula and the expected value for each cell of the example's result."""
    example = signature.example
    call = f"{signature.name}({','.join(map(literal, example.arguments))})"
    if not isinstance(example.expected, list):
        return [(signature.name, call, example.expected)]
    cells = np.ndenumerate(np.atleast_2d(example.expected))
    return [
        (f"{signature.name} [{r + 1}, {c + 1}]", f"INDEX({call},{r + 1},{c + 1})", float(value))
        for (r, c), value in cells
    ]


def pages() -> list[Page]:
    page = Page("Self-check", (34, 34, 34, 10))
    page.across("xlpump self-check", "title")
    page.across(
        "Choose yes in the shaded cell. Every function is then called, so a result left over in the file can't pass.",
        "note",
    )
    page.add("Run the check", Entry("no", "input", name="run_check", rule=Rule(("yes", "no"))))
    verdict = Entry(None, "status", name="verdict")
    page.add(Entry("The installation", "strong"), verdict)
    page.row += 1
    page.add(*column_heads("Function", "Result", "Expected", "Agrees"))
    top = page.row
    for declared in FUNCTIONS.values():
        for label, call, expected in _calls(declared.signature):
            got, wanted = f"B{page.row}", f"C{page.row}"
            tolerance = 0.501 * 10.0**-declared.signature.example.digits
            agrees = (
                f"{got}={wanted}"
                if isinstance(expected, str)
                else f"ABS({got}-{wanted})<={np.format_float_positional(tolerance, 12, trim='-')}"
            )
            page.add(
                label,
                Entry(None, "number", f'IF(run_check="yes",{call},"")'),
                Entry(expected, "number"),
                Entry(None, "status", f'IF(run_check="yes",IFERROR(IF({agrees},"PASS","FAIL"),"FAIL"),"")'),
            )
    passes = f'COUNTIF(D{top}:D{page.row - 1},"PASS")={page.row - top}'
    verdict.formula = f'IF(run_check="yes",IF({passes},"PASS","FAIL"),"NOT RUN")'
    page.across(
        "If every row fails, run xlpump doctor. Expected values are the worked examples of the function reference.",
        "note",
    )
    return [page]
