"""Writes xlpump/__init__.pyi, from which editors and type checkers learn the names that load on first use."""

import textwrap
from collections import defaultdict
from pathlib import Path

import xlpump
from xlpump.functions import FUNCTIONS
from xlpump.functions.help_text import result_of
from xlpump.functions.signature import Number, Points, Words
from xlpump.units.liquid_names import read_liquid
from xlpump.units.names import Choice, read_system
from xlpump.units.pipe_names import read_fittings

STUB = Path(__file__).parent.parent / "xlpump" / "__init__.pyi"
HEAD = """\
# Made by `python tests/make_stub.py`. Change the declarations, not this file.
# mypy: disable-error-code="overload-overlap"
# pyright: reportOverlappingOverload=false
'''{doc}'''

from collections.abc import Mapping, Sequence
from typing import Any, Protocol, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

{imports}

__version__: str
__all__ = [
{names}
]

class _ArrayLike(Protocol):
    def __array__(self) -> NDArray[Any]: ...

# A plain number, or text with its own unit. The plurals take one value, or one for each case; None is a blank.
_Value: TypeAlias = float | str | np.floating[Any] | np.integer[Any]
_Values: TypeAlias = _Value | Sequence[_Values | None] | _ArrayLike
_Texts: TypeAlias = str | Sequence[_Texts | None] | _ArrayLike
_Fittings: TypeAlias = str | Mapping[str, float]
_Points: TypeAlias = Sequence[_Values | None] | _ArrayLike
_Array: TypeAlias = NDArray[np.float64]
""".replace("'''", '"""')


def types_of(spec):
    """An argument's type in a call for one case, and in a call for many."""
    if isinstance(spec, Points):
        return "_Points", "_Points"
    if isinstance(spec, Words):
        if spec.read is read_fittings:
            return "_Fittings", "_Fittings | Sequence[_Fittings] | _ArrayLike"
        if isinstance(spec.read, Choice) or spec.read in (read_system, read_liquid):
            return "str", "_Texts"
    return "_Value", "_Values"


def arguments(signature, many):
    def one(parameter):
        typed = f"{parameter.name}: {types_of(parameter.spec)[many]}"
        if parameter.name == "units":
            return f'{typed} = "US"'
        return f"{typed} | None = None" if parameter.optional else typed

    return ", ".join(map(one, signature.parameters))


def forms(signature):
    """Each way to call a function, as its arguments and its result."""
    if signature.rest:  # these take whole ranges
        fixed = "".join(f"{each.name}: _Values, " for each in signature.parameters)
        result = "str" if signature.results[0].noun == "text" else "Any"
        return [(f"{fixed}*{signature.rest.name}: _Values | _Fittings | None", result)]
    if signature.table or len(signature.results) > 1:
        return [(arguments(signature, many=not signature.table), "_Array")]
    single, several = (
        ("float", "_Array") if isinstance(signature.results[0], Number) else ("str", "NDArray[np.object_]")
    )
    if not signature.per_case:
        return [(arguments(signature, many=False), single)]
    return [(arguments(signature, many=False), single), (arguments(signature, many=True), several)]


def hover_help(signature):
    """What help() says, less the example, and with a line for each argument."""
    listed = [f"    {each.name}: {each.full_help}" for each in (*signature.parameters, signature.rest) if each]
    described = [" ".join(part.split()) for part in (signature.summary, *signature.method)]
    text = "\n\n".join([*described, "\n".join(["Args:", *listed, f"Returns: {result_of(signature)}."])])
    return textwrap.indent(f'"""{text}"""', "    ")


def definition(signature):
    first, *others = [f"def {signature.name}({taken}) -> {result}:" for taken, result in forms(signature)]
    documented = f"{first}\n{hover_help(signature)}"
    return (
        "\n".join(f"@overload\n{each}" for each in [documented, *(f"{o} ..." for o in others)])
        if others
        else documented
    )


def stub():
    by_module = defaultdict(list)
    for name, module in sorted(xlpump._ELSEWHERE.items()):
        by_module[module].append(name)
    by_module["xlpump.errors"] += [error.__name__ for error in xlpump._ERRORS]
    imports = "\n".join(f"from {module} import {', '.join(names)}" for module, names in sorted(by_module.items()))
    names = textwrap.indent(textwrap.fill(" ".join(f'"{name}",' for name in sorted(xlpump.__all__)), 116), "    ")
    head = HEAD.format(doc=xlpump.__doc__, imports=imports, names=names)
    return "\n".join([head, *(definition(FUNCTIONS[name].signature) + "\n" for name in sorted(FUNCTIONS))])


if __name__ == "__main__":
    STUB.write_text(stub(), encoding="utf-8", newline="\n")
