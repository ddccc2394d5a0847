"""A case, as a Python user builds, changes and solves it."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.design_duty import normal_solver
from xlpump.circuit.model.description import Description
from xlpump.circuit.solving import Solver
from xlpump.errors import InputError, NoSolutionError, located
from xlpump.hydraulics import BLOCK, Array, Floats
from xlpump.readers.cases import editing
from xlpump.readers.cases.case_file import read_case
from xlpump.readers.cases.case_tables import build_case
from xlpump.results.duties import Balance
from xlpump.results.figures import plain_number
from xlpump.results.result import Result
from xlpump.units import Kind, kinds, read
from xlpump.units.reading import in_range


@dataclass(frozen=True)
class OperatingPoint:
    """In the case's units. They are arrays where the speed ratio was one."""

    flow: Any
    head: Any


class Case:
    """A pumped system as it was described. Make one with `xlpump.load_case` or `Case.from_dict`.

    A case never changes: `changed` gives a new one.
    """

    def __init__(self, circuit: Description) -> None:
        if not isinstance(circuit, Description):
            raise InputError("make a case with Case.from_dict({...}) or with load_case(path)")
        self._circuit = circuit

    @classmethod
    def from_dict(cls, tables: Mapping[str, Any]) -> Case:
        """From a case file's keys, such as {"units": "SI", "flow": {"normal": 50}, ...}."""
        return cls(build_case(editing.as_in_a_file(tables), Path.cwd() / "pump"))

    def to_dict(self) -> dict[str, Any]:
        """The keys that it was given, as they were typed. A curve file in another folder gets its whole path."""
        return editing.self_contained(self._circuit)

    def changed(self, changes: Mapping[str, Any]) -> Case:
        """The case as if its file had been edited, such as with {"fluid.temperature": "90 C"}.

        A pump, pipe or line is picked by its name or number, as in "pump.B.speed". None removes a key.
        """
        for warning in editing.unscaled_curves(self._circuit, changes):
            warnings.warn(warning, stacklevel=2)
        edited = Case(editing.changed(self._circuit, editing.as_in_a_file(changes)))
        if edited.units != self.units:
            warnings.warn(
                f"The case's plain numbers are not converted: they now mean {edited.units} units.", stacklevel=2
            )
        return edited

    def __repr__(self) -> str:
        return f"Case(tag={self.tag!r}, units={self.units!r})"

    @property
    def tag(self) -> str:
        return self._circuit.tag

    @property
    def service(self) -> str:
        return self._circuit.service

    @property
    def units(self) -> str:
        """ "US" or "SI": what its plain numbers, and those of its results, are in."""
        return str(self._circuit.units)

    @property
    def normal_flow(self) -> float | None:
        return plain_number(self._circuit.units.from_si(self._circuit.normal_flow, kinds.FLOW))

    @property
    def rated_flow(self) -> float | None:
        return plain_number(self._circuit.units.from_si(self._circuit.rated_flow, kinds.FLOW))

    @cached_property
    def _solver(self) -> Solver:
        return normal_solver(self._circuit)

    def _in_si(self, name: str, values: Any, kind: Kind) -> Array:
        circuit, array = self._circuit, np.asarray(values)
        if array.dtype.kind in "fiu" and in_range(plain := circuit.units.to_si(array.astype(float), kind), kind).all():
            return np.asarray(plain)
        with located(name):
            density = float(circuit.fluid.density)
            return np.reshape(
                [read(each, kind, circuit.units, density) for each in array.ravel().tolist()], array.shape
            )

    def _from_si(self, values: Floats, kind: Kind, shape: tuple[int, ...]) -> Any:
        converted = np.reshape(self._circuit.units.from_si(values, kind), shape)
        return converted if shape else converted.item()

    def system_head(self, flow: Any) -> Any:
        """The head that the system takes to deliver a flow, or an array of them, at the normal levels and pressures."""
        flows = self._in_si("flow", flow, kinds.FLOW)
        if why := self._solver.why_no_system_curve:
            raise InputError(f"{self.tag} has no system curve: {why}")
        return self._from_si(self._solver.balance(flows.ravel()).head, kinds.HEAD, flows.shape)

    def balance(self, flow: float | str) -> Balance:
        """The pressures, the head and NPSHA at one delivered flow, at the normal levels and pressures."""
        if (in_si := self._in_si("flow", flow, kinds.FLOW)).ndim:
            raise InputError("flow: it takes one flow. For several, use system_head or sweep")
        return Balance(self._solver.balance(float(in_si)), self._circuit.units)

    def operating_point(self, speed_ratio: Any = None) -> OperatingPoint:
        """Where the pumps run at a ratio of their stated speed, with any control valve at its stated opening.

        With no ratio, a pump on a drive runs as in a report, and any other at its stated speed.
        One ratio gives numbers, or NoSolutionError. An array gives arrays, with NaN where there is no solution.
        """
        solver = self._solver
        if solver.why_not_solvable:
            raise InputError(f"{self.tag} has no operating point: {solver.why_not_solvable}")
        ratios = self._in_si(
            "speed_ratio", solver.speed_ratio if speed_ratio is None else speed_ratio, kinds.SPEED_RATIO
        )
        flat = ratios.ravel()
        flow, head = np.empty_like(flat), np.empty_like(flat)
        for block in (slice(start, start + BLOCK) for start in range(0, len(flat), BLOCK)):
            flow[block], head[block] = solver.operating_at(flat[block])
        if not ratios.ndim and np.isnan(flow[0]):
            raise NoSolutionError(f"{self.tag} has no operating point: {solver.why_no_flow_at(float(ratios))}")
        return OperatingPoint(
            self._from_si(flow, kinds.FLOW, ratios.shape), self._from_si(head, kinds.HEAD, ratios.shape)
        )


def circuit_of(case: Case) -> Description:
    """What the solvers work on. It is in SI, and so is no attribute of the case."""
    if not isinstance(case, Case):
        raise InputError(f"got a {type(case).__name__}, but it takes a case from load_case or Case.from_dict")
    return case._circuit


def load_case(path: str | PathLike[str], units: str | None = None) -> Case:
    """Read a case file, a filled template or a report. `units` serves a case that doesn't name its own."""
    return Case(read_case(path, units))


def solve(case: Case) -> Result:
    """The figures and the checks of a case, in all of its conditions and scenarios."""
    result = Result(Assessment(circuit_of(case)))
    result.to_dict()  # so that a case with no solution is refused here, and not at some attribute
    return result
