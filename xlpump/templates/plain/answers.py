"""The hidden Solver sheet of a plain workbook. Each key has a formula, or else the figure that it was written with."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from xlpump.readers.cases.forms import Form
from xlpump.results.figures import Figure, in_system, plain_number
from xlpump.sheets.layout import Entry, Page, column_heads
from xlpump.templates.live.solver import TITLE, TOP
from xlpump.templates.live.working import ATMOSPHERE, or_blank
from xlpump.templates.plain.book import PlainBook
from xlpump.units import Display, Kind, System
from xlpump.units.display import CHOICES
from xlpump.xlsx.address import Area

_SHOWN = ".shown"


def _size_and_zero(to: System | Display, kind: Kind) -> list[float]:
    zero, one = (float(to.from_si(System.SI.to_si(each, kind), kind)) for each in (0.0, 1.0))
    return [one - zero, zero]


class Answers:
    def __init__(self, book: PlainBook) -> None:
        self._book = book
        self.figures: dict[str, tuple[Kind, str]] = {}  # each in SI
        self.formulas: dict[str, str] = {}
        self.over_scenarios: set[str] = set()  # the figures that a scenario may govern

    def shown(self, kind: Kind, in_si: str) -> str:
        """In the units that results are shown in."""
        in_si = f"({in_si}-{ATMOSPHERE})" if kind.basis == "vessel" else f"({in_si})"
        for key, choices in CHOICES.items():
            displays = [replace(Display(System.SI, 0.0), **{key: each}) for each in choices]  # type: ignore[arg-type]
            if len({each.label(kind) for each in displays}) > 1:
                name = f"shown_{key}_{kind.dimension}".replace(" ", "_")
                table = self._book.working.table(name, [_size_and_zero(each, kind) for each in displays])
                zero = f"+INDEX({table},{key}_choice,2)" if key == "temperature" else ""
                return f"{in_si}*INDEX({table},{key}_choice+0,1){zero}"
        return f"{in_si}+0"

    @staticmethod
    def _named(kind: Kind, in_si: str) -> str:
        size, zero = _size_and_zero(System.US, kind)
        if not kind.by_system:
            return f"({in_si})+0"
        return f'({in_si})*IF(units="US",{size:.15g},1)' + (f'+IF(units="US",{zero:.12g},0)' if zero else "")

    def written(self, key: str) -> tuple[Kind, str] | None:
        """A figure as the solver gave it, in SI."""
        found = self._book.results and self._book.results.find(key)
        if isinstance(found, Figure) and (number := plain_number(System.SI.from_si(*found))) is not None:
            return found.kind, f"{number:.15g}"
        return None

    def _as_written(self, key: str) -> str:
        """A scenario's figure stays, and is greyed. Any other goes blank."""
        results, own = self._book.results, key.removesuffix(_SHOWN)
        if key != own:
            formula = self.shown(*figure) if (figure := self.written(own)) else ""
            return formula if key.startswith("scenarios.") or not formula else f'IF(is_changed,"",{formula})'
        value = in_system(results.find(key), self._book.system) if results else None
        if value is None or value == "":
            return ""
        if isinstance(value, str):
            table = self._book.working.table(f"written_text{len(self._book.working.page.ranges)}_", [[value]])
            return f'IF(is_changed,"",{table})'
        return f'IF(is_changed,"",{float(value):.15g})'

    def _formula(self, key: str) -> str:
        own = key.removesuffix(_SHOWN)
        if key in self.formulas:
            live = self.formulas[key]
        elif own in self.figures:
            live = (self._named if own == key else self.shown)(*self.figures[own])
        else:
            return self._as_written(key)
        if own in self.over_scenarios:
            return self._as_written(key) if self._book.count("scenarios") else f'IF(has_scenarios,"",{live})'
        return live

    def page(self, forms: Sequence[tuple[Form, Area]]) -> Page:
        solver, page = self._book.solver, Page(TITLE, (46, 3, 24, 3, 30, 18, 16, 16), hidden=True)
        page.across("Each result that the sheets show, or that has a name. Leave it as it is.", "strong")
        solver.list_forms(page, forms)
        page.row = TOP - 1
        page.add(*column_heads("Key", "", "Result"))
        for key in solver.keys:
            formula = self._formula(key)
            if page.row in solver.blanks:
                formula = f"IFERROR({formula or 'NA()'},{solver.blanks[page.row]})"
            else:
                formula = or_blank(formula) if formula else '""'
            page.add(Entry(key, "remark"), Entry(), Entry(None, "number", formula))
        page.ranges |= solver.names
        return page
