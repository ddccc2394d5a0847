"""The Mapping sheet: what each column of a file is taken for, with drop-downs to correct it."""

import json
from pathlib import Path

from xlpump.readers.proposals import SUBJECTS, Proposal
from xlpump.readers.tables.headings import IGNORE, takes
from xlpump.readers.tables.mapping import MARKS, NOT_USED
from xlpump.sheets.layout import Entry, Page, Rule, heading

FIXED = "map_as_shown"  # the settings that its columns were found with
SETTINGS = {
    "kind": ("The file is a", tuple(SUBJECTS), ""),
    "sheet": ("Sheet", (), "Put a / between several"),
    "heading_row": ("Row of headings", (), ""),
    "turned": ("Headings run down the side", ("yes", "no"), ""),
    "decimal": ("Decimal mark", tuple(MARKS), "Blank: as the numbers show"),
    "encoding": ("Code page", (), "Such as cp1251, if the letters are garbled"),
}
STATED = {
    "speed": "Speed",
    "diameter": "Impeller diameter",
    "stages": "Stages",
    "sg": "Specific gravity",
    "frequency": "Frequency",
    "min_flow": "Minimum flow",
    "hours_per_year": "Hours a year, for shares in %",
}
_TITLES = {"field": "Read as", "unit": "Unit", "at": "Stated at", "curve": "Of the curve", "flows": "Flows are in"}
_UNITS = (
    "m3/h|L/s|L/min|m3/s|m3/d|gpm|MGD|bpd|kg/h|t/h|lb/h|m|ft|mm|in|bar|barg|bara|kPa|kPag|kPa abs|psi|psig|psia"
    "|%|kW|hp|W|rpm|°C|°F|kg/m3|lb/ft3|cP|cSt|h|min"
)


def _choices(proposal: Proposal) -> Page:
    page, fields = Page("Choices", (28.0, 12.0, 60.0), hidden=True), proposal.subject.fields
    units = [unit for unit in _UNITS.split("|") if any(kind and takes(kind, unit) for kind in fields.values())]
    for column, (name, options) in enumerate(
        (("map_known_fields", [NOT_USED, IGNORE, *fields]), ("map_known_units", units)), 1
    ):
        page.entries |= {(row, column): Entry(text) for row, text in enumerate(options, 1)}
        page.ranges[name] = page.area((1, column), (len(options), column))
        page.row = max(page.row, len(options) + 1)
    page.entries[1, 3] = Entry(json.dumps({key: proposal.tables.get(key) for key in SETTINGS}), name=FIXED)
    return page


def _add_columns(page: Page, proposal: Proposal, keys: tuple[str, ...]) -> None:
    rules = {"field": Rule(listed_in="map_known_fields"), "unit": Rule(listed_in="map_known_units")}
    page.add(*map(heading, ("Column", "Heading", "First values", *(_TITLES[key] for key in keys))))
    top = page.row
    for letter, column, samples in zip(proposal.letters, proposal.tables["column"], proposal.samples, strict=True):
        inputs = (Entry(column.get(key) or None, "input", digits="@", rule=rules.get(key, Rule())) for key in keys)
        page.add(letter, column["heading"] or None, samples or None, *inputs)
    for at, key in ((2, "heading"), *enumerate(keys, 4)):
        page.ranges[f"map_{key}s"] = page.area((top, at), (page.row - 1, at))


def mapping_pages(path: Path, proposal: Proposal) -> list[Page]:
    keys, tables = ("field", "unit", *proposal.subject.keys), proposal.tables
    page = Page("Mapping", (9.0, 32.0, 32.0, 24.0, *[13.0] * (len(keys) - 1)), landscape=True)
    rest = len(page.widths) - 3
    page.across(f"How {path.name} is read", "title")
    page.across(
        'Correct a field or a unit, and then choose Keep mapping on the xlpump ribbon. "ignore" drops a column with no'
        " warning.",
        "note",
    )
    for line in proposal.to_settle:
        page.across(line, "alert")
    page.row += 1
    _add_columns(page, proposal, keys)
    if proposal.subject.stated:
        page.row += 1
        page.add(
            heading(f"The {proposal.subject.name} is for", 2),
            heading("Type here to overrule the file"),
            heading("As read", rest),
        )
        for key in proposal.subject.stated:
            typed = Entry(tables.get("stated", {}).get(key), "input", name=f"map_stated_{key}", digits="@", rule=Rule())
            page.add(Entry(STATED[key], span=2), typed, Entry(proposal.stated.get(key), span=rest))
    page.row += 1
    page.add(heading("The file", len(page.widths)))
    page.add(Entry("Its path", span=2), Entry(str(path.absolute()), name="map_file", span=rest + 1))
    for key, (label, choices, note) in SETTINGS.items():
        value = ("yes" if tables.get(key) else "no") if key == "turned" else tables.get(key)
        text = " / ".join(value) if isinstance(value, list) else value and str(value)
        typed = Entry(text, "input", name=f"map_{key}", digits="@", rule=Rule(choices))
        page.add(Entry(label, span=2), typed, Entry(note or None, span=rest))
    return [page, _choices(proposal)]
