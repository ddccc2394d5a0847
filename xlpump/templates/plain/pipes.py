"""The Line calculation's steps in Excel's own formulas: the bore, Colebrook's equation, and the fittings."""

from __future__ import annotations

from functools import partial

from xlpump.hydraulics.fittings import FULLY_TURBULENT
from xlpump.hydraulics.friction import LAMINAR_LIMIT, TURBULENT_LIMIT
from xlpump.readers.cases.forms import FITTING
from xlpump.sheets.layout import Entry
from xlpump.templates.live.line_calculation import Formula, Pipe, PipeCalls, PipeSheet, if_typed
from xlpump.templates.live.pipe_form import COUNTED
from xlpump.templates.live.working import given_or, or_blank, text
from xlpump.templates.plain.book import PlainBook
from xlpump.templates.plain.pipe_tables import OF_A_FITTING, add_bores, add_fittings

LAMINAR, TURBULENT = f"{LAMINAR_LIMIT:g}", f"{TURBULENT_LIMIT:g}"
_NEWTON_STEPS, _SIZING_STEPS = 2, 4


def swamee_jain(relative: str, reynolds: str) -> str:
    """1/√f, as a first guess."""
    return f"-2*LOG10({relative}/3.7+5.74/{reynolds}^0.9)"


def colebrook_residual(x: str, relative: str, reynolds: str) -> str:
    return f"{x}+2*LOG10({relative}/3.7+2.51*{x}/{reynolds})"


def newton_step(x: str, relative: str, reynolds: str) -> str:
    """A better 1/√f."""
    slope = f"1+2/LN(10)/({x}+{relative}/3.7*{reynolds}/2.51)"
    return f"{x}-({colebrook_residual(x, relative, reynolds)})/({slope})"


def darcy_factor(x: str, reynolds: str) -> str:
    """Laminar, turbulent, or on a straight line between the two."""
    between = f"64/{LAMINAR}+(1/{x}^2-64/{LAMINAR})*({reynolds}-{LAMINAR})/({TURBULENT}-{LAMINAR})"
    return f"IF({reynolds}+0<={LAMINAR},64/{reynolds},IF({reynolds}>={TURBULENT},1/{x}^2,{between}))"


def hazen_williams(flow: str, bore_mm: str, c: str) -> str:
    return f"10.67*({flow}/3600/{c})^1.852/({bore_mm}/1000)^4.8704"


def laminar_k(more: str, k1: str, reynolds: str) -> str:
    """What fittings lose above their turbulent K."""
    share = f"MEDIAN(0,1,LN({FULLY_TURBULENT:g}/{reynolds})/LN({FULLY_TURBULENT:g}/{LAMINAR}))"
    return f"IFERROR({share}*({more}+{k1}/{reynolds}),0)"


class PlainPipes(PipeCalls):
    sheet: PipeSheet

    def __init__(self, book: PlainBook) -> None:
        self.book = book

    def _row(self, key: str, label: str, formula: Formula, unit: str = "", digits: str = "0.0000") -> None:
        self.sheet.row(key, label, unit, lambda pipe: if_typed(pipe, formula(pipe)), digits)

    def counts(self, pipe: Pipe) -> str:
        return f"{pipe[FITTING + next(iter(COUNTED))]}:{pipe.at(self.sheet.form.picked_rows[-1])}"

    def _fitting_columns(self) -> None:
        """Each constant as a column, with a row for each row of counts."""
        sheet, working = self.sheet, self.book.working
        picked = [sheet.page.entries[row, 1].value for row in sheet.form.picked_rows]
        add_fittings(self.book, filter(None, picked))
        names = [text(name.replace("_", " ")) for name in COUNTED]
        names += [f'SUBSTITUTE(TRIM({sheet.page.area((row, 1))}),"_"," ")' for row in sheet.form.picked_rows]
        for column, key in enumerate(OF_A_FITTING, 2):
            otherwise = 1 if key in ("small", "large") else 0
            found = (f"IFERROR(VLOOKUP({name},fitting_constants,{column},0),{otherwise})" for name in names)
            working.table(f"each_{key}", [[Entry(None, "number", each)] for each in found])
        unknown = (f"IF(ISNUMBER(VLOOKUP({name},fitting_constants,2,0)),0,1)" for name in names)
        working.table("each_unknown", [[Entry(None, "number", each)] for each in unknown])

    def _fittings(self) -> None:
        self._fitting_columns()

        def total(pipe: Pipe, *columns: str) -> str:
            return f"SUMPRODUCT({self.counts(pipe)},{','.join(f'each_{each}' for each in columns)})"

        def of_cones(key: str, power: int, pipe: Pipe) -> str:
            """On the larger pipe's velocity, where it is counted on that pipe."""
            scaled = f"1+({pipe['bore_mm']}^2>each_small*each_large)*(({pipe['bore_mm']}/each_small)^{power}-1)"
            return f"SUMPRODUCT({self.counts(pipe)},each_{key},{scaled})"

        def rough(pipe: Pipe) -> str:
            return f"0.0000341268*({pipe['bore_mm']}/1000)^-1.0112"

        def diameters(pipe: Pipe) -> str:
            """A butterfly valve has 45 up to 8 in, 35 up to 14 in, and then 25."""
            bore = pipe["bore_mm"]
            return f"{total(pipe, 'diameters')}-{total(pipe, 'butterfly')}*IF({bore}<228.6,0,IF({bore}<355.6,10,20))"

        def darby(pipe: Pipe) -> str:
            laminar = f"{total(pipe, 'ki')}+{total(pipe, 'ki_kd')}/({pipe['bore_mm']}/25.4)^0.3"
            return f"{laminar}-{total(pipe, 'darby')}*{pipe['f_t']}"

        def turbulent(pipe: Pipe) -> str:
            return f"{total(pipe, 'fixed')}+{pipe['diameters']}*{pipe['f_t']}+{pipe['cones']}"

        self._row("crane_rough", "Crane's steel: ε / D", rough, digits="0.000000")
        self._row("crane_re", "    at a Re of", lambda p: f"7500*{p['bore_mm']}", digits="#,##0")
        self._row("crane_x", "    1/√f, Swamee and Jain", lambda p: swamee_jain(p["crane_rough"], p["crane_re"]))
        self._row(
            "f_t", "    fT, Colebrook", lambda p: f"1/({newton_step(p['crane_x'], p['crane_rough'], p['crane_re'])})^2"
        )
        self._row("diameters", "Σ L/D of the fittings", diameters, digits="0")
        self._row("cones", "Σ K of the reducers", partial(of_cones, "cone_k", 4))
        self._row("turbulent_k", "K = fT Σ L/D + other K", turbulent)
        self._row("k1", "Laminar: Σ K1", lambda p: f"{total(p, 'k1')}+{of_cones('cone_k1', 3, p)}", digits="0")
        self._row("more", "    Darby's K∞, less K", darby)

    def _least_bore(self) -> None:
        """The bore that has the guide's loss, from D⁵ = 8 f ρ Q² / (π² Δp/L)."""
        working = self.sheet.book.working
        normal, rated = (working.typed(f"flow_{each}", "flow") for each in ("normal", "rated"))
        flow = given_or(rated, f"{normal}*(1+{given_or(working.typed('flow_margin', 'margin'), '0')})")
        working.add("sizing_flow_m3h", "Rated flow, even while a pipe has no size", or_blank(flow + "+0"))

        def row(key: str, label: str, formula: Formula, unit: str = "") -> None:
            self.sheet.row(
                key, label, unit, lambda p: or_blank(formula(p)) if not p.before else if_typed(p, formula(p))
            )

        def reynolds(step: int, pipe: Pipe) -> str:
            return f"4*density_kg_m3*sizing_flow_m3h/(3.6*PI()*{pipe[f'least{step}']}/1000*viscosity_cP)"

        def better(step: int, pipe: Pipe) -> str:
            bore, re = pipe[f"least{step}"], pipe[f"least{step}_re"]
            factor = f"IF({re}<{LAMINAR},64/{re},1/({swamee_jain(pipe['roughness_mm'] + '/' + bore, re)})^2)"
            return f"1000*(8*{factor}*density_kg_m3*(sizing_flow_m3h/3600)^2/PI()^2/{pipe['guide_loss']})^0.2"

        row("guide_loss", "Its highest loss", lambda p: f"1000*VLOOKUP({p['service']},line_guides,2,0)", "Pa/m")
        row(
            "least0",
            "Least bore, by velocity",
            lambda p: f"1000*SQRT(sizing_flow_m3h/3600/{p['guide']}*4/PI())",
            "mm",
        )
        for step in range(_SIZING_STEPS):
            row(f"least{step}_re", "    Re at that bore", partial(reynolds, step))
            row(f"least{step + 1}", f"Least bore, by loss: step {step + 1}", partial(better, step), "mm")

    def add_rows(self, sheet: PipeSheet) -> None:
        self.sheet = sheet
        add_bores(self.book)

        def size_row(pipe: Pipe) -> str:
            column = f'IF(ISNUMBER(SEARCH("SDR",{pipe["schedule"]})),3,2)'
            return f'VLOOKUP("#"&SUBSTITUTE(SUBSTITUTE({pipe["size"]}," ",""),",","."),pipe_sizes,{column},0)+0'

        def place(pipe: Pipe) -> str:
            return f"{pipe.before['place']}+{pipe['is_typed']}" if pipe.before else pipe["is_typed"]

        sheet.row("place", "Its place on its side", "", place, "0")
        sheet.row("column", "Its schedule's column", "", lambda p: or_blank(self._of_the_schedule(p, 2)), "0")
        self._row("row", "Its size's row", size_row, digits="0")
        self._row("relative", "ε / D", lambda p: f"{p['roughness_mm']}/{p['bore_mm']}", digits="0.000000")
        self._fittings()
        self._least_bore()

    def add_steps(self, sheet: PipeSheet, flow: str) -> None:
        def step(number: int, pipe: Pipe) -> str:
            return newton_step(pipe[f"{flow}_x{number}"], pipe["relative"], pipe[f"{flow}_re"])

        def residual(pipe: Pipe) -> str:
            return colebrook_residual(pipe[f"{flow}_x{_NEWTON_STEPS}"], pipe["relative"], pipe[f"{flow}_re"])

        self._row(
            f"{flow}_re", "Re, for Colebrook", lambda p: f"MAX({p[f'{flow}_reynolds']}+0,{TURBULENT})", digits="#,##0"
        )
        self._row(f"{flow}_x0", "1/√f, Swamee and Jain", lambda p: swamee_jain(p["relative"], p[f"{flow}_re"]))
        for number in range(_NEWTON_STEPS):
            self._row(f"{flow}_x{number + 1}", f"    Colebrook, Newton step {number + 1}", partial(step, number))
        self._row(f"{flow}_residual", "    its residual", residual, digits="0.0E+00")
        self._row(
            f"{flow}_darcy",
            "f: 64/Re, or Colebrook's",
            lambda p: darcy_factor(p[f"{flow}_x{_NEWTON_STEPS}"], p[f"{flow}_reynolds"]),
        )

    def _of_the_schedule(self, pipe: Pipe, column: int) -> str:
        return f'VLOOKUP("#"&TRIM({pipe["used_schedule"]}),schedules,{column},0)'

    def suggested_size(self, pipe: Pipe) -> str:
        least = f"MAX({pipe['least0']}+0,{pipe[f'least{_SIZING_STEPS}']}+0)"
        return or_blank(f"1/SUMPRODUCT(MAX((INDEX(pipe_bores,0,{pipe['column']}+0)>={least})*stocked_per_inch))")

    def bore(self, pipe: Pipe) -> str:
        """A blank in the table is an error."""
        return f"1/(1/INDEX(pipe_bores,{pipe['row']}+0,{pipe['column']}+0))"

    def roughness(self, pipe: Pipe) -> str:
        by_material = f'VLOOKUP(SUBSTITUTE({pipe["material"]},"_"," "),materials,2,0)'
        return f'IF({pipe["material"]}="",{self._of_the_schedule(pipe, 3)},{by_material})'

    def darcy_factor(self, pipe: Pipe, flow: str) -> str:
        return pipe[f"{flow}_darcy"]

    def hazen_williams_loss(self, pipe: Pipe, flow: str) -> str:
        return hazen_williams(pipe[f"{flow}_flow"], pipe["bore_mm"], pipe["hazen_williams_c"])

    def k(self, pipe: Pipe, flow: str) -> str:
        return f"{pipe['turbulent_k']}+{laminar_k(pipe['more'], pipe['k1'], pipe[f'{flow}_reynolds'])}"

    def across(self, key: str, side: str) -> str:
        """A row of one side's pipes, as another sheet refers to it."""
        first, *_, last = (pipe.column for pipe in self.sheet.pipes if pipe.slot.side == side)
        return str(self.sheet.page.area((self.sheet.rows[key], first), (self.sheet.rows[key], last)))

    def cell(self, key: str, pipe: Pipe) -> str:
        return str(self.sheet.page.area((self.sheet.rows[key], pipe.column)))
