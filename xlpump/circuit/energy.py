"""The energy study's names, under the path that programs already import them from. A Profile's flows are in m³/s."""

from xlpump.api.energy import EnergyStudy, energy_study
from xlpump.circuit.studies.energy import Option, PipeChoice, Profile

__all__ = ["EnergyStudy", "Option", "PipeChoice", "Profile", "energy_study"]
