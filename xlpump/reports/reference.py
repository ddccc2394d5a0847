"""The function reference, made from the declarations."""

from itertools import groupby

from xlpump.functions import FUNCTIONS
from xlpump.functions.signature import Number, Signature, Words, units_note
from xlpump.reports.tools.self_check import literal
from xlpump.units.names import Choice


def by_category() -> dict[str, list[Signature]]:
    signatures = sorted((declared.signature for declared in FUNCTIONS.values()), key=lambda each: each.category)
    return {category: list(group) for category, group in groupby(signatures, lambda each: each.category)}


def _result(signature: Signature) -> str:
    def one(spec: Number | Words) -> str:
        if isinstance(spec, Words):
            return "text"
        if spec.as_typed or spec.kind is None:
            return "a number in the value's own unit" if spec.as_typed else "a number in the quantity's plain unit"
        return (
            "a fraction"
            if spec.kind.percent
            else spec.kind.noun.replace("an absolute or gauge", "an absolute") + units_note(spec)
        )

    shape = "a table of " if signature.table else "a row of " if len(signature.results) > 1 else ""
    return shape + ", ".join(map(one, signature.results))


def entry(signature: Signature) -> str:
    """One function, as Markdown that also reads as plain text."""
    arguments = []
    for each in (*signature.parameters, *filter(None, [signature.rest])):
        options = each.spec.read.options if isinstance(each.spec, Words) and isinstance(each.spec.read, Choice) else ()
        listed = f" One of: {', '.join(options)}." if options and options[-1] not in each.full_help else ""
        arguments.append(f"- `{each.name}`: {each.full_help}{listed}")
    example = signature.example
    call = f"={signature.name}({', '.join(map(literal, example.arguments))})"
    expected = literal(example.expected).replace("\n", " / ")
    method = [" ".join(part.split()) for part in signature.method]
    parts = [f"`{signature.usage}`", signature.summary, *method, "\n".join(arguments), f"Gives {_result(signature)}."]
    return "\n\n".join([*parts, f"Example: `{call}` gives `{expected}`."])


def listing() -> str:
    groups = [
        "\n".join([category, *(f"  {each.name:<26} {each.summary.split('. ')[0].rstrip('.')}" for each in signatures)])
        for category, signatures in by_category().items()
    ]
    return "\n\n".join([*groups, "xlpump functions NAME describes one."])


def markdown() -> str:
    lines = [
        "# Function reference",
        (
            "Made from the declarations by `xlpump functions --markdown`. [Using the functions](formulas.md) covers"
            " units, ranges and errors; [validation](validation.md) lists the works that are cited."
        ),
        "\n".join(
            ["| Topic | Functions |", "|---|---|"]
            + [
                f"| {name} | {', '.join(f'[{each.name}](#{each.name.lower()})' for each in group)} |"
                for name, group in by_category().items()
            ]
        ),
    ]
    for category, signatures in by_category().items():
        lines += [f"## {category}", *(f"### {each.name}\n\n{entry(each)}" for each in signatures)]
    return "\n\n".join(lines) + "\n"
