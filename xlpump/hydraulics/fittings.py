"""The resistance of fittings."""

import math
from collections.abc import Mapping

import numpy as np

from xlpump.hydraulics import Floats, each
from xlpump.hydraulics.constants import INCH

# Crane TP-410: K is this many times the fully turbulent friction factor. Valves are wide open.
FITTING_DIAMETERS = {
    "elbow_90": 30,
    "elbow_90_long": 14,
    "elbow_45": 16,
    "return_bend": 50,
    "tee_run": 20,
    "tee_branch": 60,
    "gate_valve": 8,
    "globe_valve": 340,
    "angle_valve": 150,
    "ball_valve": 3,
    "plug_valve": 18,
    "butterfly_valve": 45,
    "swing_check_valve": 100,
    "lift_check_valve": 600,
    "foot_valve": 420,
    "foot_valve_hinged": 75,
}
FITTING_K = {"entrance": 0.5, "entrance_projecting": 0.78, "entrance_rounded": 0.04, "exit": 1.0}
FITTINGS = (*FITTING_DIAMETERS, *FITTING_K)


def fittings_k(counts: Mapping[str, float], diameter: Floats) -> Floats:
    from fluids.fittings import ft_Crane

    diameters: Floats = 0.0
    for name, count in counts.items():
        if name == "butterfly_valve":  # Crane's figure falls with size: 2 to 8, 10 to 14, 16 in and up
            each_one = np.select([diameter < 9 * INCH, diameter < 14 * INCH], [45.0, 35.0], 25.0)[()]
            diameters = diameters + count * each_one
        else:
            diameters = diameters + count * FITTING_DIAMETERS.get(name, 0)
    fixed = sum(count * FITTING_K.get(name, 0) for name, count in counts.items())
    return fixed + diameters * each(ft_Crane, diameter)


def conical_k(inlet: float, outlet: float, angle: float) -> float:
    """Crane's K of a conical change of bore, on the velocity in the smaller pipe."""
    from fluids.fittings import contraction_conical_Crane, diffuser_conical

    if inlet == outlet:
        return 0.0
    if inlet > outlet:
        return contraction_conical_Crane(inlet, outlet, angle=math.degrees(angle))
    return diffuser_conical(inlet, outlet, angle=math.degrees(angle), method="Crane")
