"""The size of a pipe, by limits on its velocity and its friction."""

from typing import NamedTuple

import numpy as np

from xlpump.hydraulics import NAN, Floats, friction, heads, piping
from xlpump.hydraulics.constants import BAR


class Guide(NamedTuple):
    gradient: float  # Pa/m
    velocity: float


# Upper limits from one contractor's public standard.
GUIDES = {
    "boiling_suction": Guide(0.11 * BAR / 100, 1.8),
    "suction": Guide(0.45 * BAR / 100, 2.4),
    "discharge": Guide(0.91 * BAR / 100, 6.1),
}


def smallest_size(
    flow: Floats,
    max_velocity: Floats,
    max_loss: Floats,
    density: Floats,
    viscosity: Floats,
    schedule: str,
    roughness: Floats,
) -> Floats:
    """The nominal size in inches; NaN if none is large enough. `max_loss` is head per length, and NaN is no limit."""
    smallest: Floats = NAN
    for size, bore in reversed(piping.stocked_bores(schedule).items()):
        loss = friction.pipe_loss(flow, bore, 1.0, roughness, density, viscosity, 0.0)
        too_rough = ~np.isnan(max_loss) & (roughness > bore * friction.MAX_RELATIVE_ROUGHNESS)
        smallest = np.where(
            (friction.velocity(flow, bore) > max_velocity) | (loss > max_loss) | too_rough, smallest, size
        )[()]
    return smallest


def suggested_size(
    guide: Guide,
    flow: Floats,
    density: Floats,
    viscosity: Floats,
    schedule: str,
    roughness: Floats,
    max_velocity: Floats = NAN,
) -> Floats:
    """Within the guide, and within `max_velocity` too where that is lower."""
    limits = np.fmin(guide.velocity, max_velocity), heads.head(guide.gradient, density)
    size = smallest_size(flow, *limits, density, viscosity, schedule, roughness)
    return np.where(np.isnan(flow * density * viscosity), NAN, size)[()]
