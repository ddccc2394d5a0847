"""A liquid from its name."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache

from xlpump.errors import InputError, OutOfRangeError, quoted
from xlpump.hydraulics import brines, liquids, products, solutions
from xlpump.units.names import as_text, name_key
from xlpump.units.table import plain_text

# Trade names of single substances only: a mixture such as gasoline has no one fit.
LIQUID_ALIASES = {
    "67-63-0": "isopropanol|isopropyl alcohol|IPA",
    "64-17-5": "ethyl alcohol",
    "67-56-1": "methyl alcohol",
    "64-19-7": "glacial acetic acid",
    "108-88-3": "toluol",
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
SOLUTE_ALIASES = {
    "sodium hydroxide": "caustic|caustic soda|soda lye|natronlauge",
    "potassium hydroxide": "caustic potash",
    "sodium chloride": "salt|salt brine",
    "sodium carbonate": "soda ash",
    "hydrochloric acid": "muriatic acid",
    "ammonia": "aqua ammonia|ammonia water",
    "iron(iii) chloride": "ferric chloride",
    "iron(iii) sulfate": "ferric sulfate",
    "iron(ii) chloride": "ferrous chloride",
    "iron(ii) sulfate": "ferrous sulfate",
    "copper(ii) sulfate": "copper sulfate",
    "sucrose": "sugar",
}
_KINDS_OF_WATER = (
    "fresh|cooling|hot|cold|warm|chilled|potable|drinking|demin|demineralized|demineralised|deionized|deionised|DI|D.I.|RO"
    "|distilled|boiler feed|feed|condenser|tap|city|clean|raw|river|well|service|utility|make-up|softened|treated|fire"
    "|wash|flush|flushing|rinse|filtered|clarified|purified|plant|heating"
)
WATER_NAMES = (
    *(
        "water",
        "H2O",
        "7732-18-5",
        "BFW",
        "condensate",
        "steam condensate",
        "Wasser",
        "Kühlwasser",
        "eau",
        "agua",
        "água",
    ),
    *(f"{kind} water" for kind in _KINDS_OF_WATER.split("|")),
)
COMMON_LIQUIDS = (
    *("water", "sea water", "ethylene glycol 30 %", "propylene glycol 30 %", "caustic soda 20 %", "sulfuric acid 30 %"),
    *("sodium chloride 20 %", "methanol", "ethanol", "toluene", "propane", "ammonia", "crude oil"),
    *("diesel", "jet fuel", "gasoline", "heavy fuel oil"),
    *(f"ISO VG {grade}" for grade in (32, 46, 68, 100, 150, 220, 320, 460)),
)
PRODUCT_NAMES = {
    products.DIESEL: "diesel|diesel fuel|diesel oil|No. 2 diesel|ULSD|gas oil|marine gas oil|MGO|heating oil"
    "|light fuel oil|No. 2 fuel oil|fuel oil No. 2",
    products.JET_FUEL: "jet fuel|Jet A|Jet A-1|JP-8|aviation turbine fuel|kerosene|kerosine",
    products.GASOLINE: "gasoline|petrol|motor gasoline",
    products.FUEL_OIL: "heavy fuel oil|fuel oil|HFO|HFO 380|IFO 380|No. 6 fuel oil|fuel oil No. 6|bunker C",
    products.LIGHTER_FUEL_OIL: "IFO 180|HFO 180",
}
_PRODUCTS = {name_key(name): product for product, names in PRODUCT_NAMES.items() for name in names.split("|")}
_AN_OIL = "(?:(?:mineral|lube|lubricating|hydraulic|gear|turbine)?oil)?"
_ISO_GRADE = re.compile(rf"{_AN_OIL}\(?(?:iso)?vg(\d{{1,4}})\)?{_AN_OIL}")
_VAGUE = {
    **dict.fromkeys(("brine", "saltwater"), '"sodium chloride 20 %", "calcium chloride 25 %" or "sea water"'),
    **dict.fromkeys(
        ("glycol", "glycolwater", "glycol/water", "antifreeze"),
        '"ethylene glycol 30 %" or "propylene glycol 30 % by volume"',
    ),
    "acid": '"sulfuric acid 30 %"',
}
_PETROLEUM = {
    "crude": "crude|bitumen|rohöl|pétrole brut|crudo|petróleo bruto",
    "lubricating": r"(lube|lubricating|hydraulic|gear|turbine|engine|base) ?oil|iso ?vg ?\d*|sae ?\d+"
    "|(schmier|hydraulik|getriebe|turbinen)öl|huile (de lubrification|hydraulique)"
    r"|(aceite|óleo) (lubri\w+|hidráulico)",
    "refined": "diesel(?! exhaust)|gasoline|petrol|naphtha|kerosene|kerosine|jet|avgas|reformate|alkylate|distillate"
    "|residue|hfo|vgo|ulsd|(fuel|gas|heating|bunker|cycle) ?oil|(gas|hydrocarbon|hc) condensate"
    "|heizöl|benzin|kerosin|gazole|fioul|gasóleo|gasolina",
}
_FOR_PETROLEUM = (
    "Give its density, viscosity and vapor pressure. For an oil, an API gravity or a density at 15 °C, two viscosities"
    " and Reid's vapor pressure will do: see petroleum_sg, petroleum_viscosity and true_vapor_pressure"
)
_FOR_OTHERS = "Give its density, viscosity and vapor pressure. The manual's page on liquids lists what is known"
_SEA = re.compile(r"(?i)\b(sea[ _-]?water|meerwasser|eau de mer|[aá]gua d[eo] mar)\b")
_SALINITY = re.compile(r"(?i)(?:at |salinity )*(\d+(?:\.\d+)?) ?(?:wt\.? ?)?(%|‰|g/kg|ppt|psu|ppm)(?: salinity)?")
_PERCENT = re.compile(r"(?i)(?<![\d.,-])(\d+(?:\.\d+|,\d{1,2})?) ?(wt|vol|mass)?\.?-? ?%")
_BY_VOLUME = re.compile(r"(?i)\b(by )?(volume|vol|v/v)\b\.?")
_BY_MASS = re.compile(r"(?i)\b(by )?(mass|weight|wt|w/w|m/m)\b\.?")
_IN_WATER = re.compile(r"(?i)\b(solution|in water|aqueous|aq|(?<=\w )brine)\b")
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


@cache
def _solutes_by_key() -> dict[str, solutions.Solute]:
    named = {name_key(name): each for each in solutions.solutes() for name in (each.name, each.formula)}
    aliases = {alias: name for name, listed in SOLUTE_ALIASES.items() for alias in listed.split("|")}
    by_spelling = {_spelling(key): each for key, each in named.items()}
    return by_spelling | {_spelling(name_key(alias)): named[name_key(name)] for alias, name in aliases.items()}


def _spelling(key: str) -> str:
    return key.replace("sulph", "sulf").replace("aluminium", "aluminum")


def petroleum_group(name: str) -> str | None:
    """Of a liquid whose name says that it is petroleum. Crude methanol is not."""
    if any(len(word) > 4 and word in _pure_liquids_by_key() for word in name[:200].lower().split()):
        return None
    return next(
        (group for group, pattern in _PETROLEUM.items() if re.search(rf"(?i)\b({pattern})\b", name[:200])), None
    )


def is_a_water(name: str) -> bool:
    """Such as produced water, which expands as water does, whatever its other properties."""
    return bool(re.fullmatch(r"(?i)[\w -]{0,40}(?<! and)(?<! in) water", name))


def _slips(key: str) -> set[str]:
    """What a known name may be mistyped as. Any other change of a letter could make another substance."""
    swapped = (
        f"{key[:at]}{key[at + 1]}{key[at]}{key[at + 2 :]}" for at in range(len(key) - 1) if key[at : at + 2].isalpha()
    )
    shortened = (key[:at] + key[at + 1 :] for at in range(1, len(key)) if key[at] in "aeiou" or key[at] == key[at - 1])
    doubled = (key[: at + 1] + key[at:] for at in range(len(key)) if key[at].isalpha())
    return {*swapped, *shortened, *doubled, key.replace("sulf", "sulph")} if len(key) > 4 else set()


def _unknown(text: str, key: str, names: Iterable[str], what: str) -> InputError:
    if re.search(r"(?i)\b(lpg|ngl|lng)\b", text):
        return InputError(f"got {quoted(text)}, which is a mixture. Give its density, viscosity and vapor pressure")
    if petroleum_group(text):
        return InputError(f"got {quoted(text)}, which is a mixture with no one set of properties. {_FOR_PETROLEUM}")
    meant = [name for name in names if abs(len(name_key(name)) - len(key)) < 2 and key in _slips(name_key(name))]
    return InputError(
        f"got {quoted(text)}, which is not a known {what}. " + (f"Did you mean {meant[0]!r}?" if meant else _FOR_OTHERS)
    )


def _sea_water(text: str, rest: str) -> liquids.Liquid:
    salinity = solutions.OCEAN_SALINITY
    if rest:
        if not (found := _SALINITY.fullmatch(rest)):
            raise InputError(f'got {quoted(text)}, but a salinity is written as "sea water 40 g/kg"')
        salinity = float(found[1]) * {"%": 1e-2, "ppm": 1e-6}.get(found[2].lower(), 1e-3)
    if salinity > solutions.MAX_SALINITY + 1e-12:
        raise OutOfRangeError(f"got {quoted(text)}, but the fits for sea water end at 120 g/kg")
    return solutions.SeaWater(f"sea water {1000 * salinity:g} g/kg", salinity)


def _glycol(text: str, glycol: str, fraction: float, by_volume: bool) -> liquids.Liquid:
    name = f"{glycol} glycol {100 * fraction:g} %"
    if by_volume and fraction <= 1:
        fraction = liquids.glycol_mass_fraction(glycol, fraction)
        name += f" by volume, {100 * fraction:.1f} % by mass"
    if fraction > liquids.MAX_GLYCOL_FRACTION:
        raise OutOfRangeError(f"got {quoted(text)}, but the glycol fits end at 60 % by mass")
    return liquids.GlycolSolution(name, glycol, fraction)


def _solution(text: str, percent: re.Match[str]) -> liquids.Liquid:
    rest, by_volume = _BY_VOLUME.subn(" ", text.replace(percent[0], f" {percent[2] or ''} "))
    rest, by_mass = _BY_MASS.subn(" ", rest)
    key, fraction = _spelling(name_key(_IN_WATER.sub(" ", rest))), float(percent[1].replace(",", ".")) / 100
    key = key[1:-1] if key.startswith("(") and key.endswith(")") else key.replace("()", "")
    if by_mass and by_volume:
        raise InputError(f"got {quoted(text)}, which is both by mass and by volume")
    if fraction == 1 and key in _pure_liquids_by_key():
        return _pure_liquids_by_key()[key]
    if key in _GLYCOLS:
        return _glycol(text, _GLYCOLS[key], fraction, bool(by_volume))
    if key in _VAGUE:
        raise InputError(f"got {quoted(text)}: say which, as {_VAGUE[key]}")
    if not (solute := _solutes_by_key().get(key)):
        raise _unknown(text, key, (each.name for each in solutions.solutes()), "solution")
    if by_volume:
        raise InputError(f"got {quoted(text)}, but only glycols go by volume: give its strength by mass")
    return brines.solution(f"{solute.name} {100 * fraction:g} %", solute, fraction)


def read_liquid(value: object) -> liquids.Liquid:
    return _named(plain_text(as_text(value))[:200])


@lru_cache(maxsize=1024)  # the checks ask again and again, and a name that isn't known is slow to rule out
def find_liquid(name: str) -> liquids.Liquid | None:
    try:
        return read_liquid(name)
    except InputError:
        return None


def is_known(name: str) -> bool:
    """Whether the name fixes the properties. That of a product such as diesel gives only typical ones."""
    return not isinstance(find_liquid(name), products.Product | None)


@lru_cache(maxsize=1024)
def _named(text: str) -> liquids.Liquid:
    if _SEA.search(text):
        return _sea_water(text, _SEA.sub("", text).strip(" ,()"))
    if percent := _PERCENT.search(text):
        return _solution(text, percent)
    key = name_key(re.sub(r"(?i)^(liquid |n-(?=[a-z]+$))", "", text))
    if key in map(name_key, WATER_NAMES):
        return liquids.WATER
    if key in _pure_liquids_by_key():
        return _pure_liquids_by_key()[key]
    if key in _PRODUCTS:
        return _PRODUCTS[key]
    if (grade := _ISO_GRADE.fullmatch(key)) and int(grade[1]) in products.ISO_VG_OILS:
        return products.ISO_VG_OILS[int(grade[1])]
    if key in _VAGUE:
        raise InputError(f"got {quoted(text)}: say which and how strong, as {_VAGUE[key]}")
    if _spelling(name_key(_IN_WATER.sub(" ", text))) in _solutes_by_key():
        raise InputError(f'got {quoted(text)}: give its strength in water by mass, as "{text} 20 %"')
    names = [*(name for name in _pure_liquids() if not name[-1].isdigit()), *(each.name for each in PRODUCT_NAMES)]
    raise _unknown(text, key, names, "liquid")
