"""How each way of controlling the flow fares in a case's scenarios."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.checks import STATUSES
from xlpump.circuit.model.description import Description
from xlpump.circuit.studies.flow_control import HAZARDS, Service
from xlpump.hydraulics import Array, Mask

_IN_WORDS = {"npsh": "is short of NPSH", "minimum_flow": "is below its minimum flow", "overload": "overloads a motor"}


class Trial(NamedTuple):
    """The flows at which one scenario is tried, at each corner of its ranges."""

    name: str
    corners: list[Description]
    flows: Array
    has_own_flow: bool  # and so is not tried at the year's


def firm_corners(assessment: Assessment) -> list[Description]:
    return [condition.solver.case for condition in assessment.envelope.conditions if condition.firm]


def can_be_tried(scenario: Assessment) -> bool:
    case = scenario.case
    return (
        bool(case.running)
        and not scenario.solver.why_not_solvable
        and not (case.network and scenario.solver.why_not_sized)
    )


def trials(assessment: Assessment, flows: Array) -> Iterator[Trial]:
    for each in filter(can_be_tried, assessment.scenarios):
        normal = each.solver.process_flow
        if math.isclose(normal, assessment.solver.process_flow):
            yield Trial(each.case.scenario, firm_corners(each), flows, False)
        else:
            yield Trial(each.case.scenario, firm_corners(each), normal * np.array([1, each.case.rated_share]), True)


def problems(services: Sequence[Service], wanted: Mask) -> list[str]:
    """In words, at the `wanted` duties."""
    served = np.array([each.is_met for each in services])
    failed = np.array([each.statuses for each in services]) == STATUSES.index("fail")
    found = ["can't meet the duty"] if (~served & wanted).any() else []
    return found + [
        words for key, words in _IN_WORDS.items() if (failed[:, HAZARDS.index(key)] & served & wanted).any()
    ]
