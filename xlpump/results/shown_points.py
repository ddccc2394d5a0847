"""The points of a network that its sheets show side by side."""

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.solving.points import Point


def shown_points(assessment: Assessment) -> dict[str, Point]:
    points = {f"{name.capitalize()} flow": assessment.duty(name) for name in ("minimum", "normal", "rated")}
    return {title: point for title, point in {**points, "Operating point": assessment.operating}.items() if point}
