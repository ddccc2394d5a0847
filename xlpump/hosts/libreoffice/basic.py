"""The Basic module, with a wrapper for each function."""

from importlib.resources import files
from pathlib import Path

from xlpump.functions import FUNCTIONS
from xlpump.functions.signature import Signature

_MOST_RANGES = 24  # a live workbook hands over a range for each form


def _wrapper(signature: Signature) -> str:
    longest = max(len(declared.signature.parameters) for declared in FUNCTIONS.values())
    # Basic drops extra arguments unseen, so there is room for one too many, which the function then refuses.
    slots = range(len(signature.parameters) + 1 + (max(longest, _MOST_RANGES) if signature.rest else 0))
    taken = [
        f"    If Not IsMissing(a{n}) Then\n        ReDim Preserve given({n})\n        given({n}) = a{n}\n    End If"
        for n in slots
    ]
    head = f"Function {signature.name}({', '.join(f'Optional a{n}' for n in slots)})"
    return "\n".join(
        [
            head,
            "    Dim given()",
            *taken,
            f'    {signature.name} = XlpumpCall("{signature.name}", given)',
            "End Function",
        ]
    )


def basic_module(bridge: Path) -> str:
    calls = (files("xlpump.hosts.libreoffice") / "calls.bas").read_text().format(bridge_url=bridge.resolve().as_uri())
    return "\n\n".join([calls, *(_wrapper(declared.signature) for declared in FUNCTIONS.values())])
