"""The fields that a company's form can ask for, each in any unit that fits it."""

import re
from collections.abc import Iterator
from typing import Any

from xlpump.errors import InputError, quoted, suggest
from xlpump.hydraulics import NAN
from xlpump.readers import schema
from xlpump.results.duties import Point, PumpDuty
from xlpump.results.equipment import ControlValve
from xlpump.results.figures import Figure, plain_number
from xlpump.results.part import blank_tree, tree_of
from xlpump.results.result import Result, assessment_of, system_of
from xlpump.units.reading import in_unit
from xlpump.units.table import find_unit

# On a data sheet, "suction pressure" is the pump's. These inputs are the vessels'.
_VESSELS = {
    f"{side}_{key}": f"{side}_vessel_{key}"
    for side in ("suction", "discharge")
    for key in ("pressure", "min_pressure", "max_pressure")
}
_LATER_PUMP = re.compile(r"pump\d+_")


def _field_name(typed: str) -> str:
    return re.sub(r"[\s.]+", "_", typed.strip().lower())


def _flattened(tree: Any, name: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(tree, dict):
        for key, value in tree.items():
            yield from _flattened(value, f"{name}_{_field_name(key)}".strip("_"))
    else:
        yield name, tree


class FormFields:
    def __init__(self, result: Result) -> None:
        self.case, self.system = assessment_of(result).case, system_of(result)
        tables = {
            "": schema.TOP,
            **schema.TABLES,
            **{f"pump{number}": schema.PUMP for number in range(1, max(1, len(self.case.pumps)) + 1)},
        }
        self.values: dict[str, Any] = {}
        for table, fields in tables.items():
            for key, field in fields.items():
                name = f"{table}_{key}".lstrip("_")
                given = self.case.given.get(name)
                value = (
                    Figure(given.value if given else NAN, field.number) if field.number else given and str(given.value)
                )
                self.values[_VESSELS.get(name, name)] = value
        tree = tree_of(result, without=("notes", "checks", "scenarios", "input"))  # a form's notes are the case's own
        blanks = [(tree, blank_tree(Point)), *((pump, blank_tree(PumpDuty)) for pump in tree["pumps"])]
        for part, blank in blanks:  # the fields exist, blank, where there is no such point
            part |= {name: part[name] or blank for name in ("normal", "rated", "operating_point")}
            # On a form, a cell named minimum_flow is the vendor's.
            part["at_minimum"] = part.pop("minimum") or blank
        valve = next(iter(tree.pop("control_valves").values()), None)
        tree["control_valve"] = valve or blank_tree(ControlValve)
        for governing in tree["governing"].values():
            governing[""] = governing.pop("value")
        tree |= {f"pump{number}": pump for number, pump in enumerate(tree.pop("pumps"), 1)}
        self.values |= dict(_flattened(tree))
        for name, status in (("failed_checks", "fail"), ("warnings", "warn")):
            self.values[name] = ", ".join(check.name for check in result.checks.with_status(status)) or None
        self.values |= {"flow_rated": self.values["rated_flow"]}
        self.values |= {
            name.replace("pump1_", "pump_", 1): value
            for name, value in self.values.items()
            if name.startswith("pump1_")
        }

    def _lookup(self, name: str) -> str | None:
        """The field that a name stands for. A pump that this case lacks has blank fields."""
        if (
            name not in self.values
            and _LATER_PUMP.match(name)
            and (first := _LATER_PUMP.sub("pump1_", name, 1)) in self.values
        ):
            model = self.values[first]
            self.values[name] = Figure(NAN, model.kind) if isinstance(model, Figure) else None
        return name if name in self.values else None

    def split_name(self, name: str) -> tuple[str, str] | None:
        """A cell's name as a field and a unit: rated_flow_m3_h asks for m3/h."""
        pieces = name.lower().replace(".", "_").split("_")
        for cut in range(len(pieces), 0, -1):
            field, rest = self._lookup("_".join(pieces[:cut])), pieces[cut:]
            if field and (not rest or isinstance(self.values[field], Figure)):
                return field, "/".join(piece for piece in rest if piece and piece != "per").replace("/abs", "a")
        return None

    def value(self, typed: str, unit: str = "", percent_cell: bool = False) -> Any:
        """An efficiency or a margin is in percent, but for a `percent_cell`, whose format multiplies by 100."""
        name = _field_name(typed)
        if self._lookup(name) is None and self._lookup(name.removesuffix("_unit")):
            name, unit = name.removesuffix("_unit"), "unit"
        if self._lookup(name) is None:
            hint = suggest(name, self.values)
            raise InputError(
                f"{quoted(typed.strip())} is not a known field."
                f" {hint if hint.startswith('Did') else 'docs/report.md lists them.'}"
            )
        value = self.values[name]
        if not isinstance(value, Figure):
            if unit:
                raise InputError(f"{name} has no unit")
            return value
        if value.kind.percent and unit in ("", "%", "unit"):
            return "%" if unit == "unit" else plain_number(value.value * (1 if percent_cell else 100))
        if not unit or unit == "unit":
            return self.system.label(value.kind) if unit else plain_number(self.system.from_si(*value))
        return self._converted(name, value, unit)

    def _converted(self, name: str, figure: Figure, unit_text: str) -> float | None:
        unit, kind = find_unit(unit_text), figure.kind
        if kind.basis == "vessel" and unit.dimension == "pressure" and unit.basis in (None, "difference"):
            raise InputError(f"{name} in {quoted(unit_text)} is ambiguous: say gauge or absolute, as in barg or psia")
        if kind.basis == "difference" and unit.basis not in (None, "difference"):
            raise InputError(f"{name} is neither gauge nor absolute: write a unit such as bar or psi")
        if unit.dimension not in (
            kind.dimension,
            *kind.also,
            *(["length"] if name.endswith("differential_pressure") else []),
        ):
            raise InputError(f"{name} is {kind.noun}, and can't be given in {quoted(unit_text)}")
        density = self.case.fluid.density
        if plain_number(figure.value) is None or (unit.dimension != kind.dimension and plain_number(density) is None):
            return None
        return plain_number(in_unit(figure.value, kind.dimension, unit, density, self.case.atmosphere))
