"""The More sheet: every input that has no place on another. A key that is added to a table gets its cell here."""

from dataclasses import replace

from xlpump.readers import schema
from xlpump.readers.cases.case_ranges import SINGLES
from xlpump.readers.cases.forms import PICKED, SKIP
from xlpump.readers.cases.labels import label_of
from xlpump.readers.schema import Field
from xlpump.sheets.layout import Entry, Page, Rule, heading
from xlpump.templates.live.book import PICKED_FROM_A_LIST, SIDES, LiveBook, hint_of
from xlpump.templates.live.unit_lists import ANY_UNIT
from xlpump.units import System

# The order of the tables. Any other follows, under its own name.
_TITLES = {
    "flow": "Flow",
    "fluid": "Liquid",
    "suction": "Suction",
    "site": "Site",
    "recirculation": "Recirculation",
    "driver": "Driver",
    "limits": "Limits of the checks",
    "suction.tank": "Suction tank, for the time to empty it and the starts",
    "discharge.tank": "Delivery tank, for the time to fill it and the starts",
    "surge": "Surge",
    "duty": "A duty that is stated, not calculated",
    "": "Title block",
    "display": "Units of results, one by one",
    "energy": "Energy and selection",
    "test": "Pump test",
}
OF_ONE_PATH = (*SIDES, "recirculation", "duty", "surge")
_HINTS = {"units": "Of the named results and of JSON. It changes no input, and no figure on these sheets"}
_REMARKS, _SPARE_RANGES = 5, 3


def _tables(book: LiveBook) -> dict[str, dict[str, Field]]:
    """By the whole keys of what is left to place."""
    found = {}
    for table in dict.fromkeys((*_TITLES, *(each for each in SINGLES if each != "uncertainty"), "uncertainty")):
        keyed = {f"{table}.{word}".lstrip("."): of for word, of in SINGLES[table].items()}
        left = {key: of for key, of in keyed.items() if key not in book.placed and (key != "unread" or book.given(key))}
        if left and table != "pump" and not (book.is_network and table.partition(".")[0] in OF_ONE_PATH):
            found[table] = left
    return found


def _ranges(book: LiveBook, page: Page) -> None:
    heads = Entry("From", "column"), Entry("To", "column")
    page.add(heading("Ranges, for a report with uncertainty"), heading(""), *heads)
    given = book.case.uncertainty.ranges if book.case else {}
    rule = Rule(
        offers=tuple(of.label for key, of in schema.RANGES.items() if not (book.is_network and key.startswith(SIDES)))
    )
    hint = "Pick an input and its unit" + (". A vessel's is as: Node tank: level" if book.is_network else "")
    form = book.form(page, "uncertainty", "across", "uncertainty", lead=2)
    for key in (*(key for key in given if key not in schema.UNCERTAINTY), *[""] * _SPARE_RANGES):
        node, _, word = key.removeprefix("node.").rpartition(".")
        of = schema.VESSEL_RANGES[word] if node else schema.RANGES.get(key, Field("", ""))
        ends = [f"{System.SI.from_si(end, of.number):.12g} {of.number.si}" for end in given.get(key, ()) if of.number]
        cells, unit = book.cells(of, ends or [None, None])
        form.keys.append(PICKED)
        page.add(
            Entry(
                label_of(("node", node, word)) if node else of.label or None,
                "words",
                digits=PICKED_FROM_A_LIST,
                rule=rule,
            ),
            Entry(unit.value, "words", digits=PICKED_FROM_A_LIST, rule=Rule(offers=ANY_UNIT)),
            *(replace(each, digits="") for each in cells),
        )
        form.remark(_REMARKS, hint if len(form.keys) == 1 else "")
    form.close(4)
    page.ranges["range_table"] = form.area


def more_page(book: LiveBook) -> Page:
    page = book.page("More", (42, 18, 12, 12, 70), "What few people need")
    page.landscape, page.cursor = False, (page.row + 1, 2)
    form = book.form(page, "more", "list", column=2)
    for table, fields in _tables(book).items():
        form.keys.append(SKIP)
        page.add(heading(_TITLES.get(table, table.capitalize())), *[heading("")] * 3)
        page.heights[page.row - 1] = 22
        for key, of in fields.items():
            form.keys.append(key)
            page.add(of.label, *book.input(key, of))
            form.remark(_REMARKS, _HINTS.get(key, hint_of(of)))
    form.close(3)
    page.ranges["input_table"] = form.area
    _ranges(book, page)
    page.one_page = book.is_network  # a second would have only a few lines
    return page
