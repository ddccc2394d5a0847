"""The energy study, from Python."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from os import PathLike

from xlpump.api.case import Case, circuit_of
from xlpump.circuit.studies import energy
from xlpump.circuit.studies.energy import Option, PipeChoice, Profile
from xlpump.hydraulics import Array
from xlpump.readers.tables.table import USUAL, Dialect
from xlpump.units import System, kinds


class DutyProfile:
    """A year's duties: each flow in the case's units, its hours, and the price of a kWh in it if that varies."""

    def __init__(self, profile: Profile, system: System) -> None:
        self._profile = profile
        self.flow: Array = system.from_si(profile.flow, kinds.FLOW)  # type: ignore[assignment]
        self.hours, self.price, self.notes, self.file = profile.hours, profile.price, profile.notes, profile.file


@dataclass(frozen=True, eq=False)
class EnergyStudy:
    """An option's `electric_power` is in kW, and a pipe size's `velocity` in the case's units."""

    case: Case
    profile: DutyProfile
    options: tuple[Option, ...]
    trim_ratio: float
    pipe_sizes: tuple[PipeChoice, ...]
    notes: tuple[str, ...]


def load_profile(
    path: str | PathLike[str],
    case: Case,
    units: str | None = None,
    dialect: Dialect = USUAL,
    columns: Mapping[str, str] | None = None,
    gaps: str | None = None,
) -> DutyProfile:
    """Read a duty table or a flow log. The options are those of `xlpump energy`."""
    from xlpump.readers.logs import profile

    circuit = circuit_of(case)
    return DutyProfile(profile.load_profile(path, circuit, units, dialect, columns, gaps), circuit.units)


def energy_study(case: Case, profile: DutyProfile | Profile, price: float | None = None) -> EnergyStudy:
    """A year's energy and cost under each way of controlling the flow.

    `price` of a kWh serves where the profile has no tariff, in place of the case's.
    """
    circuit = circuit_of(case)
    study = energy.energy_study(circuit, profile._profile if isinstance(profile, DutyProfile) else profile, price)
    from_si = circuit.units.from_si
    return EnergyStudy(
        case,
        DutyProfile(study.profile, circuit.units),
        tuple(replace(each, electric_power=each.electric_power / 1000) for each in study.options),
        study.trim_ratio,
        tuple(replace(each, velocity=float(from_si(each.velocity, kinds.VELOCITY))) for each in study.pipe_sizes),
        study.notes,
    )
