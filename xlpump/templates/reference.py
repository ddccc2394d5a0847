"""The function reference, made from the declarations."""

from itertools import groupby

from xlpump.functions import FUNCTIONS
from xlpump.functions.help_text import long_choice, result_of
from xlpump.functions.signature import Signature
from xlpump.hydraulics.brines import COLD_FITS
from xlpump.hydraulics.liquids import perry_liquids
from xlpump.hydraulics.products import ISO_VG_OILS
from xlpump.hydraulics.solutions import Solute, solutes
from xlpump.templates.tools.self_check import literal
from xlpump.units.liquid_names import LIQUID_ALIASES, PRODUCT_NAMES, SOLUTE_ALIASES, WATER_NAMES


def by_category() -> dict[str, list[Signature]]:
    signatures = sorted((declared.signature for declared in FUNCTIONS.values()), key=lambda each: each.category)
    return {category: list(group) for category, group in groupby(signatures, lambda each: each.category)}


def entry(signature: Signature) -> str:
    """One function, as Markdown that also reads as plain text."""
    arguments = []
    for each in (*signature.parameters, *filter(None, [signature.rest])):
        arguments.append(f"- `{each.name}`: {each.full_help}{long_choice(each)}")
    example = signature.example
    call = f"={signature.name}({', '.join(map(literal, example.arguments))})"
    expected = literal(example.expected).replace("\n", " / ")
    method = [" ".join(part.split()) for part in signature.method]
    parts = [f"`{signature.usage}`", signature.summary, *method, "\n".join(arguments), f"Gives {result_of(signature)}."]
    return "\n\n".join([*parts, f"Example: `{call}` gives `{expected}`."])


def listing() -> str:
    groups = [
        "\n".join([category, *(f"  {each.name:<26} {each.summary.split('. ')[0].rstrip('.')}" for each in signatures)])
        for category, signatures in by_category().items()
    ]
    return "\n\n".join(
        [*groups, "xlpump functions NAME describes one, and xlpump functions liquids lists the liquids."]
    )


def liquid_names() -> str:
    """As Markdown that also reads as plain text."""

    def reach(solute: Solute) -> str:
        fits = ((what, solute.fit(what)) for what in ("density", "viscosity"))
        return "; ".join(
            f"{what} to {100 * fit.strongest:.3g} %, {fit.coldest:.3g} to {fit.hottest:.3g} °C"
            for what, fit in fits
            if fit
        )

    def also(aliases: str) -> str:
        return f" ({aliases.replace('|', ', ')})" if aliases else ""

    pure = sorted(perry_liquids(), key=lambda each: each.name.lstrip("0123456789,-").lower())
    return "\n\n".join(
        [
            f"Water: {', '.join(WATER_NAMES)}.",
            'Sea water, as "sea water" or "sea water 40 g/kg". Glycols, as "ethylene glycol 30 %" or "propylene glycol'
            ' 30 % by volume".',
            'Solutions by mass, as "sodium hydroxide 20 %" or "NaOH 20 %":',
            "\n".join(
                f"- {each.name}{also(SOLUTE_ALIASES.get(each.name, ''))}, {each.formula}: {reach(each)}"
                for each in solutes()
            ),
            " ".join(
                f"Up to {100 * fits.strongest:g} %, {formula} goes down to its freezing point."
                for formula, fits in COLD_FITS.items()
            ),
            "Products, with typical properties: "
            + "; ".join(each.name + also(names.partition("|")[2]) for each, names in PRODUCT_NAMES.items())
            + f"; and ISO VG {', '.join(map(str, ISO_VG_OILS))}.",
            "Pure liquids, by name or CAS number:",
            "; ".join(each.name + also(LIQUID_ALIASES.get(each.cas, "")) for each in pure) + ".",
        ]
    )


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
    return "\n\n".join([*lines, "## Names of liquids", liquid_names()]) + "\n"
