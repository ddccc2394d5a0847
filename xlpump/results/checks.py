"""A result's checks."""

from xlpump.circuit.checks import STATUSES, TITLES, Check
from xlpump.errors import UnknownKey, quoted, suggest


class Checks(dict[str, Check]):
    """The checks by name. One that has nothing to judge in this case isn't listed, but may be asked for."""

    def __missing__(self, name: str) -> Check:
        if name not in TITLES:
            raise UnknownKey(f"there is no check named {quoted(name)}. {suggest(str(name), TITLES)}")
        return Check(name, "not_checked", "It doesn't apply to this case.", TITLES[name], applies=False)

    @property
    def that_apply(self) -> list[Check]:
        """The gravest first."""
        return sorted((each for each in self.values() if each.applies), key=lambda each: STATUSES.index(each.status))

    def with_status(self, status: str) -> list[Check]:
        return [each for each in self.that_apply if each.status == status]


def tally(checks: Checks) -> str:
    return ", ".join(f"{len(checks.with_status(status))} {status}" for status in STATUSES)
