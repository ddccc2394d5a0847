"""The limits that the checks use, and the settings of the studies."""

from dataclasses import dataclass, field

from xlpump.circuit.model.keys import ABSOLUTE_OR_GAUGE, flag, key
from xlpump.hydraulics import suction
from xlpump.units import kinds
from xlpump.units.kinds import HEAD, MONEY, NUMBER, RATE, VELOCITY


@dataclass(frozen=True)
class Limits:
    npsh_ratio: float = key(
        "NPSHA over NPSHR",
        "number",
        "Blank: 1.1, or the service's",
        default=suction.NPSH_RATIO,
        kind=NUMBER.but(low=1, high=5),
    )
    npsh_difference: float = key(
        "NPSHA less NPSHR", "npshr", "Blank: 0.6 m, or the service's", default=suction.NPSH_DIFFERENCE
    )
    suction_velocity: float = key("Suction velocity", "velocity", "Blank: 2.1 m/s", default=2.1, kind=VELOCITY.positive)
    discharge_velocity: float = key(
        "Discharge velocity", "velocity", "Blank: 4.6 m/s", default=4.6, kind=VELOCITY.positive
    )
    control_valve_share: float = key(
        "Control valve's share", "margin", "Blank: 30 %", default=0.3, kind=RATE.but(high=0.99)
    )
    valve_cv_ratio: float = key("Largest Cv over smallest", "number", "Blank: 10", default=10, kind=NUMBER.but(low=1))
    suction_specific_speed: float = key(
        "Nss, in US form", "number", "Blank: 11,000", default=11_000, kind=NUMBER.but(low=1000)
    )
    cavitation_index: float = key(
        "Orifice's cavitation index", "number", "The least allowed", kind=NUMBER.within((1, 20))
    )


@dataclass(frozen=True)
class Duty:
    """What a pump list states in place of a circuit."""

    head: float = key("Stated head", "head", "In place of a discharge side", kind=HEAD.positive)
    normal_head: float = key("Stated head at normal flow", "head", "Blank: the same", kind=HEAD.positive)
    npsha: float = key("Stated NPSHA", "head", "In place of a suction side")
    at_nozzles: bool = flag("Pressures are at the nozzles", "The system curve is then not known")


@dataclass(frozen=True)
class Surge:
    valve: int | None = None  # its place among the discharge's equipment
    closing_time: float = key("Its closing time", kind=kinds.SECONDS.but(high=86_400))
    closing_exponent: float = key(
        "Its closing exponent", "number", "Blank: 1, so its Cv falls evenly", default=1.0, kind=NUMBER.within((0.1, 10))
    )
    design_pressure: float = key("Line's design pressure", "pressure", ABSOLUTE_OR_GAUGE)
    allowance: float = key("Allowance for a surge", "margin", "Over the design pressure. Blank: none", default=0.0)
    wave_speed: float = key("Wave speed", note="Blank: from the wall and the liquid", kind=kinds.WAVE_SPEED)
    reaches: float = key("Reaches along the line", note="Blank: up to 200", kind=kinds.COUNT.but(high=10_000))
    duration: float = key(
        "Time to follow", note="Blank: until the waves have run 10 times", kind=kinds.SECONDS.positive
    )

    def highest_allowed(self, atmosphere: float) -> float:
        """The allowance is on the gauge pressure."""
        return atmosphere + (self.design_pressure - atmosphere) * (1 + self.allowance)


@dataclass(frozen=True)
class Economics:
    price: float = key("Price of a kWh", kind=MONEY)
    hours: float = key(
        "Running hours a year, for select",
        note="Blank: 8,760",
        default=8760 * 3600,
        kind=kinds.HOURS.but(high=8784 * 3600),
    )
    years: float = key("Life in years", note="Blank: 15", default=15, kind=kinds.YEARS)
    discount_rate: float = key("Discount rate", "margin", "Blank: 8 %", default=0.08)
    bypass_cost: float = key("Cost of a bypass", kind=MONEY)
    trim_cost: float = key("Cost of trimming the impellers", kind=MONEY)
    drive_cost: float = key("Cost of the variable speed drives", kind=MONEY)
    staging_cost: float = key("Cost of the staging controls", kind=MONEY)
    pipe_cost: float = key("Installed pipe cost per length and bore", kind=kinds.PIPE_COST)


@dataclass(frozen=True)
class Uncertainty:
    ranges: dict[str, tuple[float, float]] = field(default_factory=dict)
    samples: int = key("Samples", note="Blank: 4,000", default=4000, kind=kinds.COUNT.but(low=100, high=100_000))
    seed: int = key("Seed", note="Blank: 0", default=0, kind=kinds.COUNT.but(low=0, high=2**32))
