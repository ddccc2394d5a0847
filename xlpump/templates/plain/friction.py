"""The Friction sheet: the loss in each pipe at every flow that the other sheets ask about."""

from __future__ import annotations

from collections.abc import Callable

from xlpump.hydraulics.constants import G
from xlpump.templates.live import equipment_form
from xlpump.templates.live.book import SIDES
from xlpump.templates.plain import pipes
from xlpump.templates.plain.book import PlainBook
from xlpump.templates.plain.pipes import PlainPipes
from xlpump.templates.plain.steps import Grid, Steps

SCAN_STEPS, TRIALS = 40, 6
STEPS_TO_RATED = 20  # of the scan, with no curve
SCAN = range(SCAN_STEPS + 1)
_OTHER_FLOWS = {
    **{f"trial{n}": (f"Trial {n} for the operating point", f"trial{n}_m3h*paths") for n in range(1, TRIALS + 1)},
    **{flow: (f"{flow.capitalize()} flow", f"delivered_{flow}_m3h+0") for flow in ("minimum", "normal", "rated")},
    **{side: (f"At the limit of {side} velocity", f"{side}_limit_m3h+0") for side in SIDES},
}
_LABELS = [*(f"Scan, step {step}" for step in SCAN), *(label for label, _ in _OTHER_FLOWS.values())]


def _equipment(book: PlainBook, sheet: Steps, side: str) -> None:
    items = next(each for each in book.forms if each.form.name == f"{side}_items_form")
    names, (top, _), (bottom, _) = list(equipment_form.columns(book)), items.area.first, items.area.last
    kind, fixed, drops = (
        items.page.area((top, column), (bottom, column))
        for column in (names.index("kind") + 1, names.index("fixed") + 1, len(names) + 1)
    )
    in_all = f'IF(COUNT({drops})<{side}_items_typed,"",SUM({drops})/pressure_per_head_shown/per_m)'
    in_all = sheet.add("", f"{side.capitalize()} equipment, at normal flow", in_all, "m")
    sheet.add(f"{side}_fixed_m", "    fixed", f'SUMIF({fixed},"yes",{drops})/pressure_per_head_shown/per_m', "m")
    sheet.add(f"{side}_growing_m", "    growing with the square of the flow", f"MAX(0,{in_all}-{side}_fixed_m)", "m")
    if side == "discharge":
        valves = f'SUMPRODUCT(--(SUBSTITUTE(TRIM({kind}),"_"," ")="control valve"))>0'
        sheet.add("is_held", "A control valve holds the flow", valves)


class Friction:
    def __init__(self, book: PlainBook, lines: PlainPipes) -> None:
        self._pipes = lines.sheet.pipes
        about = "The system's losses at each flow, by Darcy and Weisbach, in metres of the liquid."
        self.sheet = sheet = Steps("Friction", about, len(self._pipes) + 1)
        sheet.page.folded_columns = {pipe.column for pipe in self._pipes if pipe.slot.is_folded}
        sheet.heading("Equipment")
        sheet.add("gravity", "Gravity, g", G, "m/s²")
        for side in SIDES:
            _equipment(book, sheet, side)
        self._totals = totals = sheet.table("The losses that grow with flow", _LABELS)
        # Just off shutoff, where the flow over the efficiency has a limit.
        on_curve = (f"paths*MAX(last_m3h/10^7,first_m3h+(last_m3h-first_m3h)*{step}/{SCAN_STEPS})" for step in SCAN)
        scan = [
            f"IF(curve_holds,{each},delivered_rated_m3h*{step or '0.00001'}/{STEPS_TO_RATED})"
            for step, each in enumerate(on_curve)
        ]
        flows = [f'IF(is_stopped,"",{each})' for each in (*scan, *(flow for _, flow in _OTHER_FLOWS.values()))]
        totals.column("flow", "Flow, m³/h", flows)
        self._add_totals(self._pipe_losses(lines))

    def _block(self, title: str, formula: Callable[[str, int], str]) -> Grid:
        """A column for each pipe. A formula is for a pipe's key and a row."""
        grid = self.sheet.table(title, _LABELS)
        grid.column("flow", "Flow, m³/h", [self._totals.own("flow", row) for row in range(grid.count)])
        for pipe in self._pipes:
            key, rows = pipe.slot.prefix, range(grid.count)
            bore = self._of_pipes.own(key, 0)
            grid.column(key, pipe.slot.heading or "", [f'IF({bore}="","",{formula(key, row)})' for row in rows])
        return grid

    def _pipe_losses(self, lines: PlainPipes) -> Grid:
        labels = {
            "bore_mm": "Bore D, mm",
            "relative": "ε / D",
            "length": "L / D, with further diameters",
            "k": "K in turbulent flow",
            "k1": "Laminar K1",
            "more": "Darby's K∞, less K",
            "friction_factor": "Stated f",
            "hazen_williams_c": "Hazen-Williams C",
        }
        self._of_pipes = self.sheet.table("The pipes, from the Line calculation", list(labels.values()))
        self._of_pipes.column("none", "", "")
        for pipe in self._pipes:
            own = {
                key: lines.cell(key, pipe)
                for key in (*labels, "length_m", "equivalent_diameters", "turbulent_k")
                if key != "length"
            }
            own["length"] = f"{own['length_m']}*1000/{own['bore_mm']}+{own['equivalent_diameters']}"
            own["k"] = f"{own['turbulent_k']}+{own['k']}"
            formulas = [f'IF({own[key]}="","",{own[key]}+0)' for key in labels]
            self._of_pipes.column(pipe.slot.prefix, pipe.slot.heading or "", formulas)

        def of(key: str, what: str) -> str:
            return self._of_pipes.own(key, list(labels).index(what)).replace("$", "", 1)

        def at(grid: Grid, key: str, row: int) -> str:
            return grid.own(key, row).replace("$", "")

        def velocity(key: str) -> str:
            return f"{{flow}}/3600/(PI()/4*({of(key, 'bore_mm')}/1000)^2)"

        def turbulent(key: str, row: int) -> tuple[str, str]:
            return of(key, "relative"), f"MAX({at(reynolds, key, row)}+0,{pipes.TURBULENT})"

        def factor(key: str, row: int) -> str:
            return pipes.darcy_factor(at(colebrook, key, row), at(reynolds, key, row))

        def stated(key: str, row: int) -> str:
            own, c, bore = (of(key, each) for each in ("friction_factor", "hazen_williams_c", "bore_mm"))
            by_c = f"{pipes.hazen_williams('{flow}', bore, c)}*{bore}/1000/{at(heads, key, row)}"
            used = f'MAX(IF({own}="",{by_c},{own}),IFERROR(64/{at(reynolds, key, row)},0))'
            return f'IF({own}&{c}="",{at(darcy, key, row)},{used})'

        def loss(key: str, row: int) -> str:
            k = f"{of(key, 'k')}+{pipes.laminar_k(of(key, 'more'), of(key, 'k1'), at(reynolds, key, row))}"
            return f"({at(used, key, row)}*{of(key, 'length')}+{k})*{at(heads, key, row)}"

        block = self._block
        heads = block("Velocity head, v² / 2g, m", lambda key, _: f"({velocity(key)})^2/(2*gravity)")
        reynolds = block(
            "Re = ρ v D / µ", lambda key, _: f"density_kg_m3*{velocity(key)}*{of(key, 'bore_mm')}/viscosity_cP"
        )
        guess = block(
            "1/√f by Swamee and Jain, at a Re of 4,000 or more",
            lambda key, row: pipes.swamee_jain(*turbulent(key, row)),
        )
        colebrook = block(
            "1/√f by Colebrook, with one Newton step from that",
            lambda key, row: pipes.newton_step(at(guess, key, row), *turbulent(key, row)),
        )
        darcy = block("f: 64/Re up to 2,100, Colebrook's from 4,000, and a straight line between", factor)
        used = block("f as it is used: a stated f or C counts instead, unless 64/Re is more", stated)
        return block("Loss = (f L / D + K) × v² / 2g, m", loss)

    def _add_totals(self, losses: Grid) -> None:
        totals = self._totals
        for side in SIDES:
            first, *_, last = (pipe.slot.prefix for pipe in self._pipes if pipe.slot.side == side)
            rows = (losses.area(first, range(row, row + 1), last).cells for row in range(totals.count))
            equipment = f"{side}_growing_m*({{flow}}/delivered_normal_m3h)^2"
            sums = [f'IF(COUNT({cells})<{side}_pipes_typed,"",SUM({cells})+{equipment})' for cells in rows]
            if side == "suction":
                totals.column(side, "Suction loss, m", sums)
            else:
                totals.column("loss", "With the discharge's, m", ["{suction}+" + each for each in sums])
        self.sheet.page.ranges |= {f"scan_{key}": totals.area(key, SCAN) for key in ("flow", "suction", "loss")}

    def at(self, flow: str | int, key: str = "loss") -> str:
        """The flow, the suction's loss or both sides', at a step of the scan or at a flow by its name."""
        return self._totals.cell(key, flow if isinstance(flow, int) else len(SCAN) + list(_OTHER_FLOWS).index(flow))


def add_place(grid: Grid, key: str, flow: str) -> None:
    """The columns that say where a flow lies among the scan's, for `between_steps`."""
    step = "(INDEX(scan_flow,3)-INDEX(scan_flow,2))"
    grid.column(
        f"{key}_place", "Its row of the scan", f"MEDIAN(1,{SCAN_STEPS},INT(({flow}-INDEX(scan_flow,1))/{step})+1)"
    )
    low, high = f"INDEX(scan_flow,{{{key}_place}}+0)", f"INDEX(scan_flow,{{{key}_place}}+1)"
    grid.column(f"{key}_share", "Share of the way to the next, in logs", f"LN({flow}/{low})/LN({high}/{low})")


def between_steps(key: str, losses: str) -> str:
    """As a power of the flow, which a loss nearly is."""
    low, high = f"INDEX({losses},{{{key}_place}}+0)", f"INDEX({losses},{{{key}_place}}+1)"
    return f"IF({low}=0,0,{low}*({high}/{low})^{{{key}_share}})"
