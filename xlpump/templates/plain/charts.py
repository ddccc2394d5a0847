"""The lines of a plain workbook's charts, from the rows of its scan."""

from xlpump.results.sheet_charts import MAIN_POINTS, OTHER_POINTS
from xlpump.templates.live.working import rounded, text
from xlpump.templates.plain.answers import Answers
from xlpump.templates.plain.book import PlainBook
from xlpump.templates.plain.friction import SCAN, STEPS_TO_RATED
from xlpump.templates.plain.points import Points
from xlpump.units.kinds import FLOW, HEAD


def add_charts(book: PlainBook, answers: Answers, points: Points) -> None:
    step, scan, formulas = book.working.figure, points.scan, answers.formulas

    def line(key: str, name: str, column: str, count: int, plus: str = "", shows: str = "TRUE") -> None:
        """Its points are spread over the rows that have a figure."""
        values, key = scan.area(column), f"sheets.chart.{key}"
        first = step("", f"{name}: first row", f'IF({shows},MATCH(1,{marks(column)},0),"")')
        rows = f"IF(curve_holds,COUNT({values})-1,{int(1.3 * STEPS_TO_RATED)})"
        rows = step("", "    further rows", rows)
        formulas[f"{key}.name"] = f'IF({first}="","",{text(name)})'
        for point in range(count):
            row = f"{first}+ROUND({rows}*{point}/{count - 1},0)"
            formulas[f"{key}.x.#{point + 1}"] = f"INDEX({scan.area('total')},{row})*per_m3h"
            formulas[f"{key}.y.#{point + 1}"] = f"(INDEX({values},{row}){plus})*{1 if 'efficiency' in key else 'per_m'}"

    def marks(column: str) -> str:
        scan.column(f"has_{column}", "It has a figure to draw", [f'IF({{{column}}}="",0,1)'] * len(SCAN), digits="0")
        return str(scan.area(f"has_{column}"))

    line("pump", "Pump", "pump", MAIN_POINTS)
    line("system", "System", "system", MAIN_POINTS)
    for number, end in enumerate(("most", "least"), 1):
        more = f"{end}_static_m-normal_static_m"
        line(f"others.#{number}", f"{end.capitalize()} head", "system", OTHER_POINTS, f"+{more}", f"ABS({more})>10^-6")
    line("efficiency", "Efficiency", "curve_efficiency", OTHER_POINTS)
    line("npshr", "NPSHR", "npshr_read", OTHER_POINTS)
    line("npsha", "NPSHA", "npsha", OTHER_POINTS)
    for key, point in (("rated", "rated"), ("operating", "operating_point")):
        flow, head = (book.solver.cell(f"{point}.{each}.shown") for each in ("flow", "head"))
        words = [
            step("", "A point's label", f'{rounded(cell)}&"\u00a0"&{book.working.label(kind)}')
            for cell, kind in ((flow, FLOW), (head, HEAD))
        ]
        name = '"Rated"' if key == "rated" else f'"\u00a0\u00a0"&{words[0]}&", "&{words[1]}'
        key = f"sheets.chart.{key}"
        formulas |= {
            f"{key}.x.#1": f"{flow}+0*{head}",
            f"{key}.y.#1": f"{head}+0",
            f"{key}.name": f'IF({head}="","",{name})',
        }
    formulas |= {key: "" for key in book.solver.keys if key.startswith("sheets.chart.") and key not in formulas}
