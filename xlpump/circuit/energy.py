"""The energy study's classes, under the path that programs already import them from."""

from xlpump.circuit.studies.energy import EnergyStudy, Option, PipeChoice, Profile, energy_study

__all__ = ["EnergyStudy", "Option", "PipeChoice", "Profile", "energy_study"]
