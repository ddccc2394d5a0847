"""The limits that the checks use, and the settings of the studies."""

from dataclasses import dataclass, field

from xlpump.hydraulics import NAN, suction


@dataclass(frozen=True)
class Limits:
    npsh_ratio: float = suction.NPSH_RATIO
    npsh_difference: float = suction.NPSH_DIFFERENCE
    suction_velocity: float = 2.1
    discharge_velocity: float = 4.6
    control_valve_share: float = 0.3
    valve_cv_ratio: float = 10
    suction_specific_speed: float = 11_000
    cavitation_index: float = NAN


@dataclass(frozen=True)
class Duty:
    """What a pump list states in place of a circuit."""

    head: float = NAN
    normal_head: float = NAN  # where the normal flow takes another than the rated
    npsha: float = NAN
    at_nozzles: bool = False  # the pressures are at the pump, so the system curve isn't known


@dataclass(frozen=True)
class Economics:
    price: float = NAN
    hours: float = 8760 * 3600
    years: float = 15
    discount_rate: float = 0.08
    bypass_cost: float = NAN
    trim_cost: float = NAN
    drive_cost: float = NAN
    staging_cost: float = NAN
    pipe_cost: float = NAN


@dataclass(frozen=True)
class Uncertainty:
    ranges: dict[str, tuple[float, float]] = field(default_factory=dict)
    samples: int = 4000
    seed: int = 0
