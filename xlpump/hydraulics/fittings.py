"""The resistance of fittings: Crane's in turbulent flow, and Darby's 3-K in laminar."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from xlpump.errors import require
from xlpump.hydraulics import Floats, each
from xlpump.hydraulics.constants import INCH
from xlpump.hydraulics.friction import LAMINAR_LIMIT

FULLY_TURBULENT = 10_000.0
USUAL_CONE = math.radians(45)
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
BENDS = {"bend_45": (45, 500), "bend_90": (90, 800), "bend_180": (180, 1000)}  # degrees, and K1
REDUCED_PORTS, CONES = ("ball_valve", "gate_valve", "plug_valve", "globe_valve"), ("reducer", "expander")
# The names in the fluids library's table of Darby's constants.
_DARBY = {
    "elbow_90": "Elbow, 90°, threaded, standard, (r/D = 1)",
    "elbow_90_long": "Elbow, 90°, threaded, long radius, (r/D = 1.5)",
    "elbow_45": "Elbow, 45°, threaded standard, (r/D = 1)",
    "return_bend": "Elbow, 180°, threaded, close-return bend, (r/D = 1)",
    "tee_run": "Tee, Run-through, threaded, (r/D = 1)",
    "tee_branch": "Tee, Through-branch, (as elbow), flanged, (r/D = 1)",
    "gate_valve": "Valve, Gate valve, standard, β = 1",
    "globe_valve": "Valve, Globe valve, standard, β = 1",
    "angle_valve": "Valve, Angle valve, 90°, full line size, β = 1",
    "ball_valve": "Valve, Ball valve, standard, β = 1",
    "plug_valve": "Valve, Plug valve, straight through",
    "swing_check_valve": "Valve, Swing check",
    "lift_check_valve": "Valve, Lift check",
}
# Where Darby has none: Hooper's K1, and for a foot valve that of the like check valve.
_ENTRANCE_K1 = 160
_OTHER_K1 = {"butterfly_valve": 800, "foot_valve": 2000, "foot_valve_hinged": 1500, "exit": 0}


class Fitting(NamedTuple):
    name: str
    ratio: float | None = None  # a bend's radius over its bore; otherwise the smaller bore over the larger
    bores: tuple[float, float] | None = None  # the smaller and the larger, where it was given by its sizes
    angle: float = USUAL_CONE


class Resistance(NamedTuple):
    """On the pipe's velocity. In laminar flow the K is k + more + k1 / Re."""

    k: Floats = 0.0
    k1: Floats = 0.0
    more: Floats = 0.0

    def at(self, reynolds: Floats) -> Floats:
        """It passes from the laminar K to the turbulent with no step. With no Reynolds number it is the turbulent."""
        if not np.count_nonzero(self.k1) or not np.count_nonzero(reynolds < FULLY_TURBULENT):
            return self.k
        reynolds = np.fmax(np.fmin(reynolds, FULLY_TURBULENT), 1e-30)
        share = np.minimum(np.log(FULLY_TURBULENT / reynolds) / math.log(FULLY_TURBULENT / LAMINAR_LIMIT), 1)
        return self.k + share * (self.more + self.k1 / reynolds)


def _plain(name: str, diameter: Floats) -> Resistance:
    from fluids.fittings import Darby, ft_Crane

    diameters: Floats = FITTING_DIAMETERS.get(name, 0)
    if name == "butterfly_valve":  # Crane's figure falls with size: 2 to 8, 10 to 14, 16 in and up
        diameters = np.select([diameter < 9 * INCH, diameter < 14 * INCH], [45.0, 35.0], 25.0)[()]
    k = FITTING_K.get(name, 0) + diameters * each(ft_Crane, diameter)
    if name not in _DARBY:
        return Resistance(k, _OTHER_K1.get(name, _ENTRANCE_K1))
    k1, ki, kd = Darby[_DARBY[name]]
    return Resistance(k, k1, ki * (1 + kd / (diameter / INCH) ** 0.3) - k)


def _bend(name: str, radius: float, diameter: Floats) -> Resistance:
    from fluids.fittings import bend_rounded_Crane

    degrees, k1 = BENDS[name]
    k = each(lambda bore: bend_rounded_Crane(bore, degrees, bend_diameters=radius), diameter)
    # A long bend loses no less than straight pipe of its length.
    return Resistance(k, max(k1, 64 * radius * math.radians(degrees)))


def _reduced_port(fitting: Fitting, ratio: float, diameter: Floats) -> Resistance:
    full = _plain(fitting.name, diameter)
    k = full.k + conical_k(1, ratio, fitting.angle) + conical_k(ratio, 1, fitting.angle)
    if fitting.name == "globe_valve":
        k = full.k + ratio * (conical_k(1, ratio, math.pi) + conical_k(ratio, 1, math.pi))
    return Resistance(k / ratio**4, full.k1 / ratio**3, full.more / ratio**4)


def _cone(fitting: Fitting, ratio: float, diameter: Floats) -> Resistance:
    inlet, outlet = (1, ratio) if fitting.name == "reducer" else (ratio, 1)
    smaller: Floats = 1.0  # over the pipe's bore
    if fitting.bores:
        smaller = np.where(diameter > math.sqrt(math.prod(fitting.bores)), fitting.bores[0] / diameter, 1.0)[()]
    return Resistance(conical_k(inlet, outlet, fitting.angle) / smaller**4, _ENTRANCE_K1 * (1 - ratio**4) / smaller**3)


def _one(fitting: Fitting, diameter: Floats) -> Resistance:
    if fitting.ratio is None:
        return _plain(fitting.name, diameter)
    if fitting.bores:
        ends = fitting.bores if fitting.name in CONES else fitting.bores[1:]
        fits = [np.abs(np.log(diameter / end)) < 0.25 for end in ends]
        require(fits[0] | fits[-1], f"the sizes of the {fitting.name.replace('_', ' ')} don't fit the pipe's bore")
    if fitting.name in BENDS:
        return _bend(fitting.name, fitting.ratio, diameter)
    return (_cone if fitting.name in CONES else _reduced_port)(fitting, fitting.ratio, diameter)


def resistance(counts: Iterable[tuple[Fitting, float]], diameter: Floats) -> Resistance:
    parts = [[count * term for term in _one(fitting, diameter)] for fitting, count in counts]
    return Resistance(*map(sum, zip(*parts, strict=True)))


def conical_k(inlet: float, outlet: float, angle: float) -> float:
    """Crane's K of a conical change of bore, on the velocity in the smaller pipe."""
    from fluids.fittings import contraction_conical_Crane, diffuser_conical

    if inlet == outlet:
        return 0.0
    if inlet > outlet:
        return contraction_conical_Crane(inlet, outlet, angle=math.degrees(angle))
    return diffuser_conical(inlet, outlet, angle=math.degrees(angle), method="Crane")
