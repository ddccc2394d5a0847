"""The [surge] table of a case."""

from xlpump.circuit.model.settings import Surge
from xlpump.circuit.model.vessels import Side
from xlpump.readers.cases.paths import pick_item
from xlpump.readers.cases.section import Section


def read_surge(section: Section, discharge: Side | None) -> Surge:
    """A network has no discharge side, and its valve is left unplaced."""
    if "valve" not in section or discharge is None:
        return section.filled(Surge)
    section.need("closing_time", "(a valve takes it)")
    name = section.get("valve")
    with section.at("valve"):
        place = pick_item([{"name": item.name, "kind": item.kind} for item in discharge.equipment], name)
    if discharge.equipment[place].stated_drop == 0:
        raise section.refuse("valve", "it has no loss when it is open, so its Cv is not known. Give it a drop or a cv")
    return section.filled(Surge, valve=place)
