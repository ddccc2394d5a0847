"""The [[scenario]] tables of a case, each laid over the case's own tables."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from xlpump.circuit.model.description import Change, Description
from xlpump.errors import InputError, located, quoted, suggest
from xlpump.readers import schema
from xlpump.readers.cases.carried_over import carried_over
from xlpump.readers.cases.fluid_table import VISCOSITY_POINTS
from xlpump.readers.cases.paths import ALTERNATIVES, LISTS, is_a_key, only_item, pick_item, put_aside
from xlpump.readers.cases.pump_speeds import is_in_hz
from xlpump.readers.cases.section import copied
from xlpump.readers.cases.shafts import SHARED, mates, share_along_shafts
from xlpump.readers.schema import Field
from xlpump.units import is_blank, kinds
from xlpump.units.liquid_names import is_known
from xlpump.units.reading import is_api_gravity

MAX_SCENARIOS = 50
_STAY = ("name", "from", "to")  # of a listed item
_TOP = ("arrangement", "service", "notes")
# A scenario's way of giving a thing puts the case's other ways aside, and so do these.
_ALTERNATIVES = (*ALTERNATIVES, (("roughness", "material", "hazen_williams_c"), ("friction_factor",)))
AS_BUILT = {"speed": "curve_speed", "impeller_diameter": "curve_diameter", "stages": "curve_stages"}
_CURVE_FIELDS = {key: Field(key, key, kind=schema.CURVE_KINDS.get(key, kinds.FLOW)) for key in schema.CURVE_KEYS}


@dataclass
class Variant:
    """A case's tables as one scenario has them."""

    name: str
    base: Description
    tables: dict[str, Any]
    changes: list[Change] = field(default_factory=list)
    paths: set[str] = field(default_factory=set)  # as the case reader spells them

    def describe(self, case: Description) -> Description:
        kept = carried_over(self.base, case, self.paths)
        return replace(case, scenario=self.name, changes=tuple(self.changes), carried_over=kept)

    def lay(self, changes: Mapping[str, Any]) -> None:
        for key, value in changes.items():
            if key in LISTS and key not in schema.LISTS:
                self._lay_list(self.tables, key, value, (key,), key)
            elif key in schema.TABLES:
                self._lay_table(self.tables.setdefault(key, {}), schema.TABLES[key], value, (key,), key)
            elif key in _TOP:
                self._lay_table(self.tables, schema.TOP, {key: value}, (), "")
            else:
                known = [*schema.TABLES, *(each for each in LISTS if each not in schema.LISTS), *_TOP]
                raise InputError(f"{key}: a scenario can't change it. {suggest(key, known)}")
        if "fluid.name" in self.paths and is_known(str(self.tables["fluid"]["name"])):
            self._put_the_oil_aside(self.tables["fluid"])
        if self.paths & {"fluid.sg", "fluid.density"} and "fluid.density_at" not in self.paths:
            self.tables["fluid"].pop("density_at", None)
        if "duty.head" in self.paths and "duty.normal_head" not in self.paths:
            self.tables["duty"].pop("normal_head", None)
        if "flow.normal" in self.paths and "flow.rated" not in self.paths:
            self.tables["flow"].pop("rated", None)

    def _put_the_oil_aside(self, fluid: dict[str, Any]) -> None:
        """A flush with water has nothing of the oil's assay."""
        gravities = [key for key in ("sg", "density") if "density_at" in fluid or is_api_gravity(fluid.get(key))]
        for key in (*gravities, *VISCOSITY_POINTS, "density_at", "petroleum", "rvp", "distillation_slope"):
            if f"fluid.{key}" not in self.paths:
                fluid.pop(key, None)

    def _lay_table(
        self, table: dict[str, Any], fields: Mapping[str, Field], changes: Any, typed: tuple[str, ...], path: str
    ) -> None:
        """`typed` is the table's path as the scenario has it, and `path` as the case reader spells it."""
        if not isinstance(changes, Mapping):
            raise InputError(
                f"{'.'.join(typed)}: got {quoted(changes)}, but it takes keys, as {'.'.join(typed)}.KEY = ..."
            )
        for key, value in changes.items():
            where = f"{path}.{key}".lstrip(".")
            if key in schema.LISTS:
                self._lay_list(table, key, value, (*typed, key), where)
            elif key == "curve" and isinstance(value, Mapping):
                table[key] = table[key] if isinstance(table.get(key), dict) else {}
                self._lay_table(table[key], _CURVE_FIELDS, value, (*typed, key), where)
                self.paths.add(where)
            elif key in (inner := schema.PUMP_TABLES if fields is schema.PUMP else schema.SIDE_TABLES):
                self._lay_table(table.setdefault(key, {}), inner[key], value, (*typed, key), where)
            elif not is_blank(value):
                put_aside(table, key, changes, _ALTERNATIVES)
                table[key] = value
                self.paths.add(where)
                self.changes.append(Change((*typed, key), value, fields[key].number if key in fields else None))

    def _lay_list(self, table: dict[str, Any], key: str, changes: Any, typed: tuple[str, ...], path: str) -> None:
        items = table.get(key, [{}] if key == "pump" and not self.base.network else [])
        table[key] = items = items if isinstance(items, list) else [items]
        if not isinstance(changes, Mapping):
            raise InputError(f"{'.'.join(typed)}: a scenario picks one by name, as {'.'.join(typed)}.NAME.KEY = ...")
        if key == "pump":
            share_along_shafts(items)
        for name, value in changes.items():
            is_named = any(item.get("name") == name for item in items)
            named = isinstance(value, Mapping) and (is_named or not is_a_key(key, name))
            with located(".".join((*typed, name))):
                index = pick_item(items, name) if named else only_item(items, key, name)
                own = value if named else {name: value}
                if stays := [each for each in _STAY if each in own]:
                    raise InputError(f"a scenario can't change its {stays[0]!r}")
                if key == "pump":
                    self._tie_curve(items[index], index + 1, own)
            self._lay_table(items[index], LISTS[key], own, (*typed, name) if named else typed, f"{path}[{index + 1}]")
            for mate in mates(items, items[index]):
                self._turn_with(items[mate], mate + 1, {each: own[each] for each in SHARED if each in own})

    def _turn_with(self, pump: dict[str, Any], number: int, changes: Mapping[str, Any]) -> None:
        """A pump follows another on its shaft. That is no change of the user's, to be listed."""
        listed = list(self.changes)
        self._tie_curve(pump, number, changes)
        self._lay_table(pump, schema.PUMP, changes, (), f"pump[{number}]")
        self.changes = listed

    def _tie_curve(self, pump: dict[str, Any], number: int, changes: Mapping[str, Any]) -> None:
        """A curve that says nothing else is that of the case's own pump, and is scaled from there."""
        for key, curve_key in AS_BUILT.items():
            if key in changes and "curve" in pump and "curve" not in changes:
                if (known := self.base.given.get(f"pump{number}_{curve_key}")) and is_in_hz(known.typed):
                    pump.setdefault(curve_key, known.typed)
                if known or curve_key in pump or (is_in_hz(changes[key]) and key not in pump):
                    continue
                if key not in pump and key != "stages":
                    raise InputError(f"the case doesn't say what {key} its curve is for: give the pump's {key}")
                pump[curve_key] = pump.get(key, 1)


def read_variants(tables: Mapping[str, Any], base: Description) -> list[Variant]:
    listed = tables.get("scenario", [])
    listed = listed if isinstance(listed, list) else [listed]
    if len(listed) > MAX_SCENARIOS:
        raise InputError(f"scenario: there are more than the limit of {MAX_SCENARIOS}")
    variants: dict[str, Variant] = {}
    for number, scenario in enumerate(listed, 1):
        with located(f"scenario[{number}]"):
            if not isinstance(scenario, Mapping) or is_blank(scenario.get("name")):
                raise InputError('it takes a table with a name, written [[scenario]] and then name = "cold start"')
            name = schema.read_text(scenario["name"])
            if name.casefold() in variants:
                raise InputError(f"there is already one named {quoted(name)}")
        variant = Variant(name, base, copied({key: value for key, value in tables.items() if key != "scenario"}))
        with located(f"scenario {quoted(name)}"):
            variant.lay({key: value for key, value in scenario.items() if key != "name"})
        variants[name.casefold()] = variant
    return list(variants.values())
