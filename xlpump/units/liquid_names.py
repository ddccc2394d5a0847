"""A liquid from its name."""

import re
from functools import cache

from xlpump.errors import InputError, OutOfRangeError, quoted, suggest
from xlpump.hydraulics import liquids
from xlpump.units.names import as_text, name_key
from xlpump.units.table import plain_text

# Trade names of single substances only: a mixture such as gasoline has no one fit.
LIQUID_ALIASES = {
    "67-63-0": "isopropanol|isopropyl alcohol|IPA",
    "64-17-5": "ethyl alcohol",
    "67-56-1": "methyl alcohol",
    "71-23-8": "propanol",
    "71-36-3": "butanol",
    "75-65-0": "tert-butanol",
    "75-28-5": "isobutane",
    "78-78-4": "isopentane",
    "540-84-1": "isooctane",
    "115-11-7": "isobutylene|isobutene",
    "115-07-1": "propene",
    "74-85-1": "ethene",
    "106-99-0": "butadiene",
    "78-93-3": "MEK|2-butanone",
    "108-10-1": "MIBK",
    "1634-04-4": "MTBE",
    "109-99-9": "THF",
    "68-12-2": "DMF|dimethylformamide",
    "67-68-5": "DMSO",
    "115-10-6": "DME",
    "107-21-1": "MEG|monoethylene glycol",
    "57-55-6": "propylene glycol|MPG",
    "95-50-1": "ODCB|ortho-dichlorobenzene|1,2-dichlorobenzene",
    "95-47-6": "ortho-xylene",
    "108-38-3": "meta-xylene",
    "106-42-3": "para-xylene",
    "75-09-2": "methylene chloride|DCM",
    "74-87-3": "methyl chloride",
    "107-06-2": "EDC|ethylene dichloride",
    "75-01-4": "VCM",
    "119-64-2": "tetralin",
    "7664-41-7": "NH3|anhydrous ammonia",
    "124-38-9": "CO2",
    "7782-50-5": "Cl2",
    "7446-09-5": "SO2|sulphur dioxide",
    "7783-06-4": "H2S|hydrogen sulphide",
}
_WATER_NAMES = "water|H2O|7732-18-5|fresh water|cooling water|hot water|potable water|demin water"
_WATER_NAMES += "|demineralized water|demineralised water|boiler feed water|BFW|steam condensate"
_GLYCOLS = {"ethyleneglycol": "ethylene", "meg": "ethylene", "eg": "ethylene"}
_GLYCOLS |= {"propyleneglycol": "propylene", "mpg": "propylene", "pg": "propylene"}


@cache
def _pure_liquids() -> dict[str, liquids.Liquid]:
    by_cas = {liquid.cas: liquid for liquid in liquids.perry_liquids()}
    named = {alias: by_cas[cas] for cas, aliases in LIQUID_ALIASES.items() for alias in aliases.split("|")}
    return {"water": liquids.WATER, **{liquid.name: liquid for liquid in by_cas.values()}, **named, **by_cas}


@cache
def _pure_liquids_by_key() -> dict[str, liquids.Liquid]:
    return {name_key(name): liquid for name, liquid in _pure_liquids().items()}


def _glycol(text: str, percent: re.Match[str]) -> liquids.Liquid:
    rest = re.sub(r"(?i)\b(solution|in water|by (mass|weight))\b|[()]", "", text.replace(percent[0], ""))
    if name_key(rest) not in _GLYCOLS:
        raise InputError(
            f"got {quoted(text)}, but the only solutions known are glycols in water by mass, "
            'such as "ethylene glycol 30 %"'
        )
    glycol, fraction = _GLYCOLS[name_key(rest)], float(percent[1]) / 100
    if fraction > liquids.MAX_GLYCOL_FRACTION:
        raise OutOfRangeError(f"got {quoted(text)}, but the glycol fits end at 60 % by mass")
    return liquids.GlycolSolution(f"{glycol} glycol {percent[1]} %", glycol, fraction)


def read_liquid(value: object) -> liquids.Liquid:
    text = plain_text(as_text(value))[:200]
    if percent := re.search(r"(?i)(\d+(?:\.\d+)?) ?(?:wt\.?)? ?%(?: ?(?:w/w|wt))?", text):
        return _glycol(text, percent)
    key = name_key(re.sub(r"(?i)^(liquid |n-(?=[a-z]+$))", "", text))
    if key in map(name_key, _WATER_NAMES.split("|")):
        return liquids.WATER
    if key not in _pure_liquids_by_key():
        hint = suggest(text, _pure_liquids())
        raise InputError(
            f"got {quoted(text)}, which is not a known liquid. {hint if hint.startswith('Did') else ''}".strip(" .")
        )
    return _pure_liquids_by_key()[key]
