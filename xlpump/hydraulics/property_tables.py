"""The tables of coefficients that `chemicals` ships. Its own reader imports pandas, which stalls Excel for seconds."""

from functools import cache
from importlib.resources import files

_IDENTIFIERS = ("chemical identifiers pubchem small", "chemical identifiers example user db", "Inorganic db")


def _lines(name: str) -> list[str]:
    return (files("chemicals") / f"{name}.tsv").read_text(encoding="utf-8").strip("\n").split("\n")


@cache
def table(name: str) -> dict[str, list[str]]:
    """The cells of each row, by the first of them."""
    return {key: cells for key, *cells in (line.split("\t") for line in _lines(name)[1:])}


@cache
def molar_masses() -> dict[str, float]:
    """In g/mol, by CAS number."""
    rows = (line.split("\t", 4) for name in _IDENTIFIERS for line in _lines(f"Identifiers/{name}"))
    return {cas: float(mass) for _, cas, _, mass, _ in rows}
