"""Prints docs/validation.md."""

import math

import peers
from worked_examples import TEXTS

from xlpump.units.kinds import rounded

OPENING = """# Validation

Made by `python tests/validation_page.py`; a test keeps it current. Nothing here has run in Excel:
[install](install.md#what-has-run-where) says what has run where.

## Sources

| | Text |
|---|---|
| A | System Hydraulic Design of Liquid or Water Pumping Circuit (2005-2008) |
| B | Equipment Design, lectures 8-9: Pumps and Piping Systems |
| C | Pumping System Assessment, week 6 |
| D | E. Shashi Menon, Centrifugal Pump Analysis (2012) |
| E | Applied Fluid Mechanics, chapter 13 (Pearson, 2005) |

The HI, API, IEC and ASTM methods come from public secondary sources, not from the standards. xlpump follows them
("after HI 9.6.7") and does not claim to comply. The allowed deviation of Cv and the typical liquid factors for
acceleration head are unconfirmed.
"""
METHOD = """## Worked examples

The texts round their constants (2.31, 3960), and xlpump uses g = 9.80665 m/s² and water at 999.016 kg/m³. So a figure
agrees if it is within 0.2 % or the last printed digit. Every larger difference has a note, and is tested against an
independent calculation.
"""


def up_to(fraction, places):
    return f"{math.ceil(fraction * 10 ** (places + 2)) / 10**places:.{places}f} %"


def page():
    lines = [
        OPENING,
        "## Other programs\n",
        "| What | Against | Largest difference | Limit in the tests |",
        "|---|---|---|---|",
    ]
    lines += [
        f"| Flow in {len(each)} seeded circuits: {name} | EPANET 2.2, in wntr | under {up_to(max(each), 1)} | 1 % |"
        for name, each in peers.epanet_differences().items()
    ]
    networks = peers.network_differences().values()
    lines += [
        f"| Every line's flow in {len(networks)} seeded networks, over the largest | EPANET 2.2, in wntr | under"
        f" {up_to(max(networks), 1)} | 1 % |"
    ]
    lines += [
        f"| Colebrook, Re 4,000 to 1e9 | `fluids` | {'under' if peers.colebrook_difference() < 1e-12 else 'OVER'} 1e-12"
        " | 1e-12 |"
    ]
    lines += [
        f"| Water, 0 to 350 °C: `{name}` | CoolProp | under {up_to(each, 2)} | 0.1 % |"
        for name, each in peers.water_differences().items()
    ]
    lines += [
        "\nEPANET takes friction from Swamee and Jain's approximation, which accounts for its difference. It takes"
        " only the falling side of a pump's curve, so the networks are those in which the pumps run there.\n",
        "## Pure liquids\n",
        "These are the largest differences from CoolProp, on the saturated liquid. For pentane's viscosity, Perry's and"
        " the VDI Heat Atlas agree within 7 %, and CoolProp is the odd one. For the others we have not settled which"
        " source is right. In turbulent flow,"
        " 50 % in viscosity is about 10 % in friction at most.\n",
        "| Liquid | °C | Density | Vapor pressure | Viscosity |",
        "|---|---|---|---|---|",
        *(
            f"| {name} | {low} to {high} | "
            f"{' | '.join(up_to(each, 1) for each in peers.liquid_differences()[name].values())} |"
            for name, (_, low, high) in peers.COMMON_LIQUIDS.items()
        ),
        "",
        METHOD,
    ]
    for letter, examples in TEXTS.items():
        lines += [f"### Text {letter}\n", "| Where | What | Printed | xlpump | Note |", "|---|---|---|---|---|"]
        lines += [
            f"| {each.where} | {each.what} | {each.printed} | {rounded(each.ours(), 5).replace(',', '')} | {each.why} |"
            for each in examples
        ]
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    print(page(), end="")
