"""Where pipes are typed: a column for each, with a count for each kind of fitting."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from xlpump.hydraulics import fittings, piping
from xlpump.readers import schema
from xlpump.readers.cases.case_ranges import OWNER
from xlpump.readers.cases.filled_forms import USUAL_SCHEDULE
from xlpump.readers.cases.forms import FITTING, PICKED, SKIP
from xlpump.sheets.layout import Entry, Page, Rule, heading
from xlpump.templates.live.book import PICKED_FROM_A_LIST, SIDES, LiveBook, fold_heading, hint_of
from xlpump.units.pipe_names import size_name

FIRST_PIPE = 3  # its column
COUNTED = {
    "entrance": "Entrance from a vessel",
    "elbow_90": "90° elbows",
    "gate_valve": "Gate valves",
    "globe_valve": "Globe valves",
    "swing_check_valve": "Check valves, swing",
    "exit": "Exit into a vessel",
}
_USUAL = {
    "size": ("Nominal size", "Inches, or as DN100. Not chosen yet? See Suggested size, below"),
    "schedule": ("Schedule", f"Blank: {USUAL_SCHEDULE}"),
    "length": ("Length", ""),
}
_IN_WORDS = "Fittings in words", "In place of the counts above, such as: 2 elbow 90, reducer(6x4)"
_OTHERS = (*(each for each in fittings.FITTINGS if each not in COUNTED), "bend_90(3)", "reducer(6x4)", "expander(4x6)")
_LEAST, _SPARE, _IN_SIGHT = 6, 2, {"suction": 2, "discharge": 3}
_SPARE_FITTINGS, _MOST_NAMED = 2, 210


class Slot(NamedTuple):
    """A pipe's column."""

    side: str  # empty in a network
    heading: str | None  # in a network, the name of its line
    prefix: str  # of the names of its inputs
    is_folded: bool = False


def pipe_slots(book: LiveBook) -> list[Slot]:
    case = book.case
    if book.is_network:
        lines = enumerate(case.network.layout.lines if case and case.network else (), 1)
        own = [Slot("", line.name, f"line{at}_pipe{n + 1}_") for at, line in lines for n in range(len(line.pipes))]
        places = range(len(own), max(len(own) + 2 * _SPARE, 2 * _LEAST))
        return [*own, *(Slot("", None, "", at >= max(len(own) + _SPARE, _LEAST)) for at in places)]
    slots = []
    for side in SIDES:
        count = len(getattr(case, side).pipes) if case else 0
        for number in range(1, max(count + _SPARE, _LEAST) + 1):
            is_folded = number > max(count + 1, _IN_SIGHT[side])
            slots.append(Slot(side, f"{side.capitalize()} {number}", f"{side}_pipe{number}_", is_folded))
    return slots


@dataclass
class PipeForm:
    book: LiveBook
    page: Page
    slots: list[Slot]
    rows: dict[str, int] = field(default_factory=dict)  # by key
    picked_rows: list[int] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._form = self.book.form(self.page, "pipes", "across", "pipe", lead=FIRST_PIPE - 1)
        self.last_column = FIRST_PIPE + len(self.slots) - 1
        self._heading()
        for key, (label, hint) in _USUAL.items():
            self._input(key, label, hint)
        self._fittings()
        self._rarely_needed()
        self._form.close(self.last_column)

    def _add(self, key: str, hint: str, *cells: Entry | str) -> None:
        self.rows[key] = self.page.row
        self._form.keys.append(key)
        self.page.add(*cells)
        self._form.remark(self.last_column + 1, hint)

    def _heading(self) -> None:
        if self.book.is_network:
            rule = Rule(listed_in="line_names")
            lines = (Entry(slot.heading, "input", digits="@", rule=rule) for slot in self.slots)
            self._add(
                OWNER, "In the order of flow. More pipes: click + above", Entry("Line", "strong"), Entry(), *lines
            )
        else:
            heads = (Entry(slot.heading, "column", lines=1) for slot in self.slots)
            hint = "For more pipes, click + above the columns"
            self._add("side", hint, heading("Pipes, in the order of flow"), heading(""), *heads)

    def _input(self, key: str, label: str, hint: str) -> bool:
        """Whether the case gives it for any pipe."""
        of, book = schema.PIPE[key], self.book
        if key == "size":
            of = replace(of, offers=tuple(size_name(size) for size in piping.stocked_bores(USUAL_SCHEDULE)))
        names = [slot.prefix and slot.prefix + key for slot in self.slots]
        values = [None if key == "fittings" else book.given(name, of) for name in names]
        cells, unit = book.cells(of, values, names if len(names) <= _MOST_NAMED else ())
        if key == "schedule":  # as text, a 40 here would be offered as the end of a size of 4
            cells = [
                replace(each, digits="", value=int(each.value) if str(each.value).isdecimal() else each.value)
                for each in cells
            ]
        self._add(key, hint, label, unit, *cells)
        return any(value is not None for value in values)

    def _fittings(self) -> None:
        case, top = self.book.case, self.page.row
        given = (case and case.given.get(f"{slot.prefix}fittings") for slot in self.slots)
        counts: list[dict[str, float]] = [each.value if each else {} for each in given]

        def cells(name: str) -> list[Entry]:
            return [Entry(float(each[name]) if name in each else None, "input", rule=Rule()) for each in counts]

        for number, (name, label) in enumerate(COUNTED.items()):
            self._add(FITTING + name, "" if number else "How many of each", label, Entry(), *cells(name))
        others = list(dict.fromkeys(name for each in counts for name in each if name not in COUNTED))
        rule = self.book.rule("fittings", offers=_OTHERS)
        for number, name in enumerate([*others, *[""] * _SPARE_FITTINGS]):
            self.picked_rows.append(self.page.row)
            picked = Entry(name.replace("_", " ") or None, "words", digits=PICKED_FROM_A_LIST, rule=rule, span=2)
            hint = "Any other fitting: pick it at the left" if number == len(others) else ""
            self._add(PICKED, hint, picked, *cells(name))
        self._counts = self.page.area((top, FIRST_PIPE), (self.page.row - 1, self.last_column))

    def _rarely_needed(self) -> None:
        self._form.keys.append(SKIP)
        fold_heading(self.page, "Bore, roughness, K, more", 2)
        for key, of in schema.PIPE.items():
            if key not in _USUAL and not self._input(key, *_IN_WORDS if key == "fittings" else (of.label, hint_of(of))):
                self.page.folded_rows.add(self.page.row - 1)
        self.page.toned.append((self._counts, f'C${self.rows["fittings"]}<>""', "UNUSED"))
