"""A case from the forms of a live workbook. They are set out as keyed ranges, which case_ranges.py reads."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from xlpump.circuit.model.description import Description
from xlpump.errors import InputError, dotted, quoted
from xlpump.readers import schema
from xlpump.readers.cases import labels
from xlpump.readers.cases.case_ranges import HAS_CLOSING_ROW, OF_A_PUMP, OWNER, SINGLES, RefusedCell, Rows, read_ranges
from xlpump.readers.cases.forms import FITTING, PICKED, SHOWN_SCENARIO, Form, Place, Typed, records
from xlpump.readers.cases.paths import LISTS
from xlpump.readers.cases.scenario_rows import LIST_SEPARATOR
from xlpump.readers.schema import Field
from xlpump.units import Kind, System, is_blank, kinds, read
from xlpump.units.pipe_names import read_fittings
from xlpump.units.reading import is_number
from xlpump.units.text import split_quantity

USUAL_SCHEDULE = "40"
_COUNT = kinds.COUNT.but(low=0)
CURVE_FIELDS = {
    key: Field(key, label, kind=schema.CURVE_KINDS.get(key, kinds.FLOW))
    for key, label in zip(("flow", *schema.CURVE_KINDS), ("Flow", "Head", "Efficiency", "Power", "NPSHR"), strict=True)
}


class Input(NamedTuple):
    """A cell of a form, with its unit joined to its number."""

    value: Any
    place: Place
    field: Field
    words: str  # what a message calls it
    name: str = ""  # of its cell
    unit_place: Place | None = None


class Slip(InputError):
    """An input that is refused, or that is still needed."""

    def __init__(self, at: Input | None, reason: str) -> None:
        super().__init__(reason)
        self.at, self.reason = at, reason

    @property
    def is_missing(self) -> bool:
        return self.reason.startswith(MISSING)


MISSING = "it is missing"
Record = dict[str, Input]
Line = list[Any]  # of inputs, and of the keys and marks that go with them


def _bare_number(value: Any) -> float | None:
    try:
        number, unit = (float(value), "") if is_number(value) else split_quantity(str(value))
    except (InputError, OverflowError):
        return None
    return None if unit else number


@dataclass
class FilledForms:
    system: System | None = None  # of plain numbers
    singles: Record = field(default_factory=dict)  # by their whole keys
    items: list[tuple[str, Record]] = field(default_factory=list)  # each node, line, pipe and item, after its table
    inputs: list[Input] = field(default_factory=list)
    slips: list[Slip] = field(default_factory=list)  # those that only a form can have
    shown_scenario: Any = None
    _ranges: list[list[Line]] = field(default_factory=list)

    @classmethod
    def of(cls, forms: Sequence[Form], ranges: Sequence[Rows]) -> FilledForms:
        if len(forms) != len(ranges):
            raise InputError(f"the layout has {len(forms)} forms, but {len(ranges)} ranges follow it")
        of_each = [records(index, form, rows) for index, (form, rows) in enumerate(zip(forms, ranges, strict=True))]
        units = next((typed.value for found in of_each for typed in found[0] if typed.key == "units"), None)
        filled = cls(System(units) if units in list(System) else None)
        for form, found in zip(forms, of_each, strict=True):
            match form.table:
                case "":
                    filled._add_singles(found[0])
                case "pump":
                    filled._add_pumps(found)
                case "pipe":
                    filled._add_pipes(found, in_network=form.keys[0] == OWNER)
                case "scenario":
                    filled._add_scenarios(found)
                case "uncertainty":
                    filled._add_ranges(*found[:2])
                case _:
                    filled._add_table(form, found)
        return filled

    def _with_unit(self, typed: Typed, value: Any, kind: Kind | None, words: str) -> Any:
        """Text with its own unit is left as it is, and so is a percentage."""
        if not (kind and kind.us) or is_blank(value) or (number := _bare_number(value)) is None:
            return value
        if is_blank(typed.unit) and not (kind.by_system or kind.also):  # such as rpm
            return number
        if is_blank(typed.unit):
            unit = Input(None, typed.unit_place or typed.place, Field("", ""), f"the unit for {words}")
            self.slips.append(Slip(unit, MISSING))
            return value
        return number if self.system and typed.unit == self.system.label(kind) else f"{number:.15g} {typed.unit}"

    def _input(self, typed: Typed, of: Field, words: str, name: str = "") -> Input:
        value = self._with_unit(typed, typed.value, of.number, words)
        if of.key == "kind" and isinstance(value, str):  # as a scenario may spell it, to pick an item
            value = value.strip().lower().replace(" ", "_")
        self.inputs.append(found := Input(value, typed.place, of, words, name, typed.unit_place))
        return found

    def _add_singles(self, record: Sequence[Typed]) -> None:
        lines: list[Line] = []
        for typed in record:
            table, _, word = typed.key.rpartition(".")
            if typed.key == SHOWN_SCENARIO:
                self.shown_scenario = typed.value
                continue
            of = _field(SINGLES.get(table, {}), word)
            found = self._input(typed, of, labels.in_a_sentence(typed.key, of), typed.key.replace(".", "_"))
            self.singles[typed.key] = found
            lines.append([typed.key, found])
        self._ranges += [lines] if lines else []

    def _add_pumps(self, pumps: Sequence[Sequence[Typed]]) -> None:
        lines: dict[str, Line] = {typed.key: [f"pump.{typed.key}"] for typed in pumps[0]}
        for number, pump in enumerate(pumps, 1):
            for typed in pump:
                of = _field(OF_A_PUMP, typed.key)
                words = labels.in_a_sentence(typed.key, of, "the pump" if number == 1 else f"pump {number}")
                lines[typed.key].append(self._input(typed, of, words, f"pump{number}_{typed.key}".replace(".", "_")))
        self._ranges.append(list(lines.values()))

    def _record(self, record: Sequence[Typed], fields: dict[str, Field], owner: str, prefix: str) -> Record:
        found = {}
        for typed in record:
            of = Field(OWNER, "Line") if typed.key == OWNER else _field(fields, typed.key.rpartition(".")[2])
            found[typed.key] = self._input(typed, of, labels.in_a_sentence(typed.key, of, owner), prefix + of.key)
        return found

    def _add_records(self, table: str, found: Sequence[Record], closed: bool = False) -> None:
        keys = list(found[0])
        heads = [keys[0] if "." in keys[0] else f"{table}.{keys[0]}", *keys[1:]]
        edge = [HAS_CLOSING_ROW] if closed else []
        self._ranges.append([[*heads, *edge], *([*each.values(), *[None] * len(edge)] for each in found)])

    def _add_table(self, form: Form, found: Sequence[Sequence[Typed]]) -> None:
        """Nodes, lines, equipment or the points of curves."""
        side, _, kind = form.table.rpartition(".")
        fields = CURVE_FIELDS if kind == "curve" else _field(LISTS, kind)
        what = {"curve": "point", "equipment": f"{side} item".removeprefix("line ")}.get(kind, kind)
        read_in, prefix = [], form.table.replace(".", "_")
        for number, record in enumerate(found, 1):
            read_in.append(
                self._record(record, fields, f"{what} {number}", "" if kind == "curve" else f"{prefix}{number}_")
            )
        self.items += [(form.table, each) for each in read_in if kind != "curve"]
        self._add_records(form.table, read_in, closed=form.shape == "table")

    def _fittings(self, counts: Sequence[Typed], owner: str) -> Iterator[tuple[str, Input]]:
        for typed in (each for each in counts if not is_blank(each.value)):
            name = typed.label if typed.key == PICKED else typed.key.removeprefix(FITTING)
            at = Input(typed.value, typed.place, Field("", ""), f"count of {name or 'a fitting'} in {owner}")
            try:
                if is_blank(name):
                    raise InputError("pick its fitting, at the left of this row")
                if count := read(typed.value, _COUNT, None):
                    read_fittings(text := f"{count:g} {name}")
                    yield text, at
            except InputError as error:
                self.slips.append(Slip(at, str(error)))

    def _add_pipes(self, pipes: Sequence[Sequence[Typed]], in_network: bool) -> None:
        """On one path, a column with no heading is on the same side as the one before it."""
        by_table: dict[str, list[Record]] = {}
        side = "line" if in_network else "suction"
        for pipe in pipes:
            if not in_network:
                heading, *pipe = pipe
                side = "discharge" if str(heading.value).lower().startswith("discharge") else side
            own = by_table.setdefault(f"{side}.pipe", [])
            owner = f"{'pipe' if in_network else side.capitalize()} {len(own) + 1}"
            counts = [each for each in pipe if each.key == PICKED or each.key.startswith(FITTING)]
            others = [each for each in pipe if each not in counts]
            found = self._record(others, schema.PIPE, owner, "" if in_network else f"{side}_pipe{len(own) + 1}_")
            if is_blank(found["fittings"].value) and (counted := list(self._fittings(counts, owner))):
                text = ", ".join(text for text, _ in counted)
                found["fittings"] = found["fittings"]._replace(value=text, place=counted[-1][1].place)
            if is_blank(found["schedule"].value) and not is_blank(found["size"].value):
                found["schedule"] = found["schedule"]._replace(value=USUAL_SCHEDULE)
            own.append(found)
        for table, own in by_table.items():
            self.items += [(table, each) for each in own]
            self._add_records(table, own)

    def _picked(self, typed: Typed, owner: str) -> tuple[list[str], Input] | None:
        """The key that a row's label stands for, and one of its cells."""
        words = f"{typed.label} in {owner}" if typed.label else f"a value in {owner}"
        at = Input(typed.value, typed.place, Field("", ""), words)
        if is_blank(typed.value):
            return None
        try:
            if is_blank(typed.label):
                raise InputError("pick its input, at the left of this row")
            path = labels.path_of(typed.label)
        except InputError as error:
            self.slips.append(Slip(at, str(error)))
            return None
        kind = labels.kind_at(path)
        if path[-2:-1] == ["curve"]:
            points = str(typed.value).split(LIST_SEPARATOR.strip())
            return path, at._replace(
                value=LIST_SEPARATOR.join(str(self._with_unit(typed, each, kind, words)) for each in points)
            )
        at = at._replace(value=self._with_unit(typed, typed.value, kind, words), field=Field(path[-1], "", kind=kind))
        self.inputs += [at] if kind else []
        return path, at

    def _add_scenarios(self, scenarios: Sequence[Sequence[Typed]]) -> None:
        lines: list[Line] = [["scenario.name", "key", "value"]]
        names = set()
        for number, (heading, *rows) in enumerate(scenarios, 1):
            name = Input(heading.value, heading.place, Field("name", "Name"), f"name of scenario {number}")
            owner = f"scenario {number}" if is_blank(name.value) else quoted(name.value)
            changes = list(filter(None, (self._picked(typed, owner) for typed in rows)))
            if is_blank(name.value):
                self.slips += [Slip(name, MISSING)] if changes else []
            elif str(name.value).strip().casefold() in names:
                self.slips.append(Slip(name, "another scenario has that name"))
            else:
                names.add(str(name.value).strip().casefold())
                lines += [[name, at._replace(value=dotted(path)), at] for path, at in changes] or [[name, None, None]]
        self._ranges.append(lines)

    def _add_ranges(self, lows: Sequence[Typed], highs: Sequence[Typed]) -> None:
        lines: list[Line] = [["uncertainty.input", "low", "high"]]
        by_label = {each.label: key for key, each in schema.RANGES.items()}
        for ends in zip(lows, highs, strict=True):
            if all(is_blank(each.value) for each in ends):
                continue
            label = ends[0].label
            key = by_label.get(label) or (None if is_blank(label) else ".".join(labels.path_of(label)))
            of = {**schema.RANGES, **schema.VESSEL_RANGES}.get(str(key).rpartition(".")[2], Field("", ""))
            low, high = (self._input(each, of, f"range of {label}") for each in ends)
            lines.append([low._replace(value=key), low, high])
        self._ranges.append(lines)

    def case(self, source: Path | None = None) -> Description:
        """A refusal is a Slip. With no `source`, no file is read."""
        for slip in self.slips:
            raise slip
        ranges = [
            [[each.value if isinstance(each, Input) else each for each in line] for line in lines]
            for lines in self._ranges
        ]
        try:
            return read_ranges(ranges, source)
        except RefusedCell as error:
            lines = self._ranges[error.spot.table]
            line = lines[error.spot.row or (not isinstance(lines[0][-1], Input))]
            near = (*line[error.spot.column :], *line)
            at = next((each for each in near if isinstance(each, Input)), None)
            if at and ".curve." in str(lines[0][0]) and (error.spot.name or not error.spot.row):
                at = at._replace(words="the curve")
            raise Slip(at, error.reason) from None
        except InputError as error:
            raise Slip(None, str(error)) from None


def _field(fields: dict[str, Any], key: str) -> Any:
    if key not in fields:
        raise InputError(f"this workbook has an input, {quoted(key)}, that this xlpump doesn't know: upgrade xlpump")
    return fields[key]
