"""The Pressure balance's equations in Excel's own formulas."""

from xlpump.hydraulics.constants import GPM, HOUR, PSI
from xlpump.templates.live.pressure_balance import BalanceCalls, BalanceSheet, Formula
from xlpump.templates.live.working import SG
from xlpump.templates.plain.book import PlainBook


class PlainBalance(BalanceCalls):
    agrees = "The Operating point sheet agrees with the head, the NPSHA and the power."
    differs = "The Operating point sheet differs. Was a formula typed over, or a row or column inserted?"

    def __init__(self, book: PlainBook) -> None:
        book.working.add("m3h_per_gpm", "A US gallon a minute", f"{GPM * HOUR:.15g}")
        book.working.add("kPa_per_psi", "A pound to the square inch", f"{PSI / 1000:.15g}")

    def valve_drop(self, flow: str, cv: str) -> str:
        return f"{SG}*({flow}/m3h_per_gpm/{cv})^2*kPa_per_psi"

    def orifice_drop(self, side: str, flow: str, place: str) -> str:
        return "NA()"

    def head(self, suction: str, discharge: str) -> str:
        return f"({discharge}-{suction})/kPa_per_m"

    def npsha(self, surface: str, vapor: str, level: str, loss: str) -> str:
        return f"(({surface}-{vapor})/kPa_per_m+{level}-{loss})"

    def power(self, flow: str, head: str, efficiency: str) -> str:
        return f'IF({head}>0,{flow}/3600*{head}*kPa_per_m/{efficiency},"")'

    def of_the_pump(self, sheet: BalanceSheet) -> tuple[Formula, Formula, str]:
        solver = sheet.book.solver
        return (
            lambda flow: solver.cell(f"{flow}.head_given.shown"),
            lambda flow: solver.cell(f"{flow}.efficiency") + "+0",
            'IF(has_curve,"From the Operating point sheet","")',
        )
