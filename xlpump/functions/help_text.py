"""What Python's help() says of a function, made from its declaration."""

import re
import textwrap

from xlpump.functions.signature import Number, Parameter, Points, Signature, Spec, Words, units_note
from xlpump.units.names import Choice

_WIDTH = 100
_SOURCE = re.compile(r"(?:^|(?<=\.)\s+)(?:Source:\s+|(?=After ))")


def unit_of(spec: Number) -> str:
    """What a plain number means."""
    kind = spec.kind
    if kind is None and not spec.as_typed:
        return "the quantity's plain unit"
    if kind is None or spec.as_typed or (kind.basis == "shared" and not kind.by_system):
        return "any unit"
    if kind.by_system:
        return f"{kind.us} (US) or {kind.si} (SI)"
    return kind.us or ("a fraction or a percentage" if kind.percent else kind.noun)


def result_of(signature: Signature) -> str:
    def one(spec: Spec) -> str:
        if isinstance(spec, Words):
            return spec.noun
        if spec.as_typed or spec.kind is None:
            return "a number in the value's own unit" if spec.as_typed else "a number in the quantity's plain unit"
        if spec.kind.percent:
            return "a fraction"
        return spec.kind.noun.replace("an absolute or gauge", "an absolute") + units_note(spec)

    shape = "a table of " if signature.table else "a row of " if len(signature.results) > 1 else ""
    return shape + ", ".join(map(one, signature.results))


def long_choice(parameter: Parameter) -> str:
    """The words to choose from, where they are too many for the short help that Excel shows."""
    spec = parameter.spec
    if isinstance(spec, Words) and isinstance(spec.read, Choice) and spec.read.options[-1] not in parameter.full_help:
        return f" One of: {', '.join(spec.read.options)}."
    return ""


def _argument(parameter: Parameter, many: bool = False) -> str:
    spec = parameter.spec
    heading = f"*{parameter.name}" if many else parameter.name
    if isinstance(spec, Number):
        heading += f" : sequence, {unit_of(spec)}" if isinstance(spec, Points) else f" : {unit_of(spec)}"
    words = parameter.help + parameter.choice_and_default + long_choice(parameter)
    return f"{heading}\n{_wrapped(words, '    ')}"


def _wrapped(text: str, indent: str = "") -> str:
    if len(text) <= _WIDTH:  # most are, and textwrap would slow the import
        return indent + text
    return textwrap.fill(text, _WIDTH, initial_indent=indent, subsequent_indent=indent)


def _section(title: str, body: str) -> str:
    return f"{title}\n{'-' * len(title)}\n{body}"


def docstring(signature: Signature) -> str:
    """In NumPy's layout: the summary, equation and range, then arguments, result, example and source."""
    description, _, example = signature.doc.partition("\n\n>>>")
    description, *sources = _SOURCE.split(description, maxsplit=1)
    arguments = [_argument(each) for each in signature.parameters]
    if signature.rest:
        arguments.append(_argument(signature.rest, many=True))
    result = result_of(signature)
    parts = [
        description,
        _section("Parameters", "\n".join(arguments)),
        _section("Returns", _wrapped(f"{result[0].upper()}{result[1:]}.")),
        _section("Examples", f">>>{example}"),
        *(_section("References", _wrapped(" ".join(source.split()))) for source in sources),
    ]
    return "\n\n".join(parts)
