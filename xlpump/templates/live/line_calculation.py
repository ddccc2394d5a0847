"""The Line calculation sheet: the pipes as they are typed, and under each its velocity, its loss and a suggested size.

Its figures come from the typed cells. In a network, the solver gives each line's flow.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import groupby

from xlpump.circuit.model.settings import Limits
from xlpump.hydraulics import line_sizing, piping
from xlpump.hydraulics.constants import G
from xlpump.hydraulics.fittings import FULLY_TURBULENT
from xlpump.hydraulics.friction import STEEL_ROUGHNESS
from xlpump.readers import schema
from xlpump.readers.cases.case_ranges import OWNER
from xlpump.readers.cases.filled_forms import USUAL_SCHEDULE
from xlpump.readers.cases.forms import FITTING
from xlpump.results.part import figures_declared
from xlpump.results.sides import BOILING, PipeAtFlow
from xlpump.sheets.layout import DIGITS, PRESSURES, WHOLE, Entry, Page, heading
from xlpump.templates.live.book import FLOWS, SIDES, LiveBook, fold_heading
from xlpump.templates.live.pipe_form import COUNTED, FIRST_PIPE, PipeForm, Slot, pipe_slots
from xlpump.templates.live.working import SG, given_or, or_blank, text
from xlpump.units import Kind, kinds
from xlpump.xlsx.address import column_letters

TITLE = "Line calculation"
_FITTINGS_IN_A_ROW = 4
# Any other figure that PipeAtFlow declares gets a row from the solver.
_WORKED_HERE = ("velocity", "reynolds", "factor", "gradient", "straight", "minor")


class Pipe:
    """The cells of one pipe's column, by the keys of their rows."""

    def __init__(self, sheet: PipeSheet, column: int, slot: Slot) -> None:
        self._sheet, self._letters, self.column, self.slot = sheet, column_letters(column), column, slot

    def __getitem__(self, key: str) -> str:
        return f"{self._letters}{self._sheet.rows[key]}"

    def number(self, key: str) -> str:
        """An input as a plain number in SI."""
        row, page = self._sheet.rows[key], self._sheet.page
        cell, unit = (str(page.area((row, column))) for column in (self.column, 2))
        return self._sheet.book.working.in_place(cell, schema.PIPE[key].quantity, unit)

    def at(self, row: int) -> str:
        return f"{self._letters}{row}"

    @property
    def before(self) -> Pipe | None:
        """Its neighbour on the same side."""
        others = self._sheet.pipes[: self.column - FIRST_PIPE]
        return others[-1] if others and others[-1].slot.side == self.slot.side else None


Formula = Callable[[Pipe], str]


class PipeSheet:
    """Rows are declared first and written last, since a formula may refer to a row below it."""

    def __init__(self, book: LiveBook, page: Page, form: PipeForm, calls: PipeCalls) -> None:
        self.calls = calls
        self.book, self.page, self.form, self.rows = book, page, form, dict(form.rows)
        self.pipes = [Pipe(self, column, slot) for column, slot in enumerate(form.slots, FIRST_PIPE)]
        self._formulas: list[tuple[int, Formula]] = []

    def heading(self, title: str) -> None:
        self.page.add(heading(title, self.form.last_column))
        self.page.heights[self.page.row - 1] = 18

    def row(
        self, key: str, label: str, unit: Kind | str, formula: Formula, digits: str = DIGITS, hint: str = ""
    ) -> None:
        self.rows[key], is_total = self.page.row, key.endswith("_loss_shown")
        self._formulas.append((self.page.row, formula))
        self.page.add(
            Entry(label, "strong" if is_total else "text", lines=1),
            self.book.unit(unit) if isinstance(unit, Kind) else Entry(unit or None, "unit"),
            *(Entry(None, "figure" if is_total else "number", digits=digits) for _ in self.pipes),
            Entry(None, "remark", hint),
        )

    def write(self) -> None:
        for row, formula in self._formulas:
            for pipe in self.pipes:
                self.page.entries[row, pipe.column].formula = formula(pipe)


def if_typed(pipe: Pipe, formula: str) -> str:
    return or_blank(f'IF({pipe["is_typed"]}=0,"",{formula})')


class PipeCalls:
    """The formulas that call the add-in's functions. The plain edition has its own in their place."""

    def add_rows(self, sheet: PipeSheet) -> None:
        """The steps that they take, whatever the flow."""
        names = {sheet.rows[FITTING + name]: text(f" {name}".replace("_", " ")) for name in COUNTED}
        names |= {row: f'" "&$A{row}' for row in sheet.form.picked_rows}

        def listed(start: int, pipe: Pipe) -> str:
            """It starts with no digit, or a spreadsheet would offer it as the end of a number typed above it."""
            own = list(names.items())[start : start + _FITTINGS_IN_A_ROW]
            counted = [f'IF({pipe.at(row)}=0,"","+"&{pipe.at(row)}&{name})' for row, name in own]
            return "&".join(counted)

        starts = range(0, len(names), _FITTINGS_IN_A_ROW)
        for start in starts:
            sheet.row(f"counted{start}", "Fittings, as counted", "", partial(listed, start))
        sheet.row(
            "fitting_list",
            "Fittings",
            "",
            lambda p: given_or(p["fittings"], "&".join(p[f"counted{n}"] for n in starts)),
        )

        def turbulent_k(pipe: Pipe) -> str:
            call = f'fitting_k({pipe["fitting_list"]},{pipe["bore_mm"]}+0,"SI")'
            return if_typed(pipe, f'IF({pipe["fitting_list"]}="",0,{call})')

        def is_like(pipe: Pipe) -> str:
            same, before = ("service", "schedule", "roughness_mm", "rated_flow"), pipe.before
            return f"AND({','.join(f'{pipe[key]}={before[key]}' for key in same)})" if before else "FALSE"

        sheet.row("turbulent_k", "Their K in turbulent flow", "", turbulent_k)
        sheet.row("is_like", "Sized like its neighbour", "", is_like)

    def add_steps(self, sheet: PipeSheet, flow: str) -> None:
        """Those at one flow."""

    def suggested_size(self, pipe: Pipe) -> str:
        """Like neighbours share one call. The first of a side has it before anything is typed."""
        liquid, wall = f"{SG}+0,viscosity_cP+0", f"{pipe['used_schedule']},{pipe['roughness_mm']}"
        call = f'suggested_pipe_size({pipe["service"]},{pipe["rated_flow"]}+0,{liquid},{wall},{pipe["guide"]},"SI")'
        call = f'IF(COUNT({pipe["rated_flow"]},{SG},viscosity_cP)<3,"",{call})'
        if not (before := pipe.before):
            return or_blank(call)
        return if_typed(pipe, f"IF({pipe['is_like']},{before['suggested']},{call})")

    def bore(self, pipe: Pipe) -> str:
        return f'pipe_bore({pipe["size"]},{pipe["used_schedule"]},"SI")'

    def roughness(self, pipe: Pipe) -> str:
        """By its material, or else its schedule."""
        is_steel = f"ISNUMBER(MATCH(TRIM({pipe['used_schedule']}),steel_schedules,0))"
        named = f'pipe_roughness({given_or(pipe["material"], pipe["schedule"])},"SI")'
        return f'IF(AND({pipe["material"]}="",{is_steel}),{STEEL_ROUGHNESS * 1000:g},{named})'

    def darcy_factor(self, pipe: Pipe, flow: str) -> str:
        return f"friction_factor({pipe[f'{flow}_reynolds']}+0,{pipe['roughness_mm']}/{pipe['bore_mm']})"

    def hazen_williams_loss(self, pipe: Pipe, flow: str) -> str:
        """In a metre."""
        return f'hazen_williams_loss({pipe[f"{flow}_flow"]}+0,{pipe["bore_mm"]}+0,1,{pipe["hazen_williams_c"]},"SI")'

    def k(self, pipe: Pipe, flow: str) -> str:
        """Fittings resist more in viscous flow."""
        reynolds = pipe[f"{flow}_reynolds"]
        viscous = f'fitting_k_at({pipe["fitting_list"]},{pipe["bore_mm"]},{reynolds},"SI")'
        return f"IF(AND({pipe['turbulent_k']}>0,{reynolds}+0<{FULLY_TURBULENT:g}),{viscous},{pipe['turbulent_k']})"


def _bore(calls: PipeCalls, pipe: Pipe) -> str:
    measured = given_or(pipe["inside_mm"], f"{pipe['outside_mm']}-2*{pipe['wall_mm']}")
    ways = ",".join(pipe[key] for key in ("size", "inside_diameter", "outside_diameter"))
    return or_blank(f'IF(COUNTA({ways})=1,IF({pipe["size"]}="",{measured},{calls.bore(pipe)})*per_mm,"")')


def _friction_factor(calls: PipeCalls, flow: str, pipe: Pipe) -> str:
    """A stated factor or C gives way to 64/Re in laminar flow."""
    c, own = pipe["hazen_williams_c"], pipe["friction_factor"]
    by_c = f"{calls.hazen_williams_loss(pipe, flow)}*{pipe['bore_mm']}/1000/{pipe[f'{flow}_velocity_head']}"
    stated = f"MAX({given_or(own, by_c)}+0,IFERROR(64/{pipe[f'{flow}_reynolds']},0))"
    return if_typed(pipe, f'IF({own}&{c}="",{calls.darcy_factor(pipe, flow)},{stated})')


def _results(sheet: PipeSheet, flow: str) -> None:
    at = f"{flow}_"

    def shown(key: str, factor: str) -> Formula:
        return lambda pipe: or_blank(f"{pipe[at + key]}*{factor}")

    def reynolds(pipe: Pipe) -> str:
        return or_blank(f"density_kg_m3*{pipe[at + 'velocity']}*{pipe['bore_mm']}/viscosity_cP")

    sheet.row(at + "flow_shown", "Flow", kinds.FLOW, lambda p: if_typed(p, f"{p[at + 'flow']}*per_m3h"), PRESSURES)
    sheet.row(at + "velocity_shown", "Velocity", kinds.VELOCITY, shown("velocity", "per_m"))
    sheet.row(at + "reynolds", "Reynolds number", "", reynolds, WHOLE)
    sheet.row(at + "factor", "Darcy friction factor", "", partial(_friction_factor, sheet.calls, flow), "0.0000")
    sheet.row(at + "k", "K of the fittings", "", lambda p: if_typed(p, f"{sheet.calls.k(p, flow)}+{p['k']}"))
    hint = text("Shaded where it is over the guide" if flow == "rated" else "")
    per_100 = shown("gradient", "per_kPa*100/per_m")
    sheet.row(at + "gradient_shown", "Loss in straight pipe", kinds.PRESSURE_GRADIENT, per_100, PRESSURES, hint)
    sheet.row(at + "loss_shown", "Loss, with the fittings", kinds.DROP, shown("loss", "per_kPa"), PRESSURES)
    for key, each in figures_declared(PipeAtFlow).items():
        if key not in _WORKED_HERE and not sheet.book.is_network:
            sheet.row(f"{at}{key}_solved", each.label, each.kind, partial(_from_the_solver, sheet, f"{flow}.{key}"))


def _from_the_solver(sheet: PipeSheet, key: str, pipe: Pipe) -> str:
    """The solver numbers the pipes that are typed, and passes over a blank column."""
    own = [each for each in sheet.pipes[: pipe.column - FIRST_PIPE + 1] if each.slot.side == pipe.slot.side]
    cells = (sheet.book.solver.cell(f"{pipe.slot.side}.pipes.#{at + 1}.{key}.shown") for at in range(len(own)))
    return if_typed(pipe, f'CHOOSE(COUNTIF({own[0]["is_typed"]}:{pipe["is_typed"]},">0"),{",".join(cells)})')


def _flow(pipe: Pipe, flow: str) -> str:
    if pipe.slot.side:
        return f"{'pumped' if pipe.slot.side == 'suction' else 'delivered'}_{flow}_m3h"
    return or_blank(f'ABS(INDEX(solved_flows,MATCH({pipe[OWNER]}&"",solved_lines,0)))')


def _service(pipe: Pipe) -> str:
    if not pipe.slot.side:
        ends_at = f"INDEX(line_ends,MATCH({pipe[OWNER]},line_names,0))"
        suction = 'IF(is_boiling,"boiling suction","suction")'
        return f'IF(ISNUMBER(MATCH({ends_at},pump_inlets,0)),{suction},"discharge")'
    boils = f"vapor_normal_kPa+0>={BOILING}*suction_rated_kPa"
    return (
        f'IFERROR(IF({boils},"boiling suction","suction"),"suction")' if pipe.slot.side == "suction" else '"discharge"'
    )


def _as_numbers(sheet: PipeSheet) -> None:
    def is_typed(pipe: Pipe) -> str:
        first = "size" if pipe.slot.side else OWNER
        return f"MIN(1,COUNTA({pipe[first]}:{pipe.at(max(sheet.form.rows.values()))}))"

    def roughness(pipe: Pipe) -> str:
        return or_blank(given_or(pipe["typed_roughness"], sheet.calls.roughness(pipe)) + "+0")

    sheet.row("is_typed", "Is anything typed", "", is_typed, "0")
    for key, typed, label, unit in (
        ("length_m", "length", "Length", "m"),
        ("inside_mm", "inside_diameter", "Inside diameter, as typed", "mm"),
        ("outside_mm", "outside_diameter", "Outside diameter, as typed", "mm"),
        ("wall_mm", "wall", "Wall, as typed", "mm"),
        ("typed_roughness", "roughness", "Roughness, as typed", "mm"),
    ):
        sheet.row(key, label, unit, lambda pipe, typed=typed: pipe.number(typed))  # type: ignore[misc]
    sheet.row("bore_mm", "Bore, D", "mm", lambda pipe: or_blank(f"{pipe['bore']}/per_mm"))
    # The space keeps a spreadsheet from offering 40 as the end of a size of 4.
    sheet.row("used_schedule", "Schedule", "", lambda pipe: f'" "&{given_or(pipe["schedule"], USUAL_SCHEDULE)}')
    sheet.row("roughness_mm", "Roughness", "mm", roughness, "0.0000")
    sheet.row("service", "Guide for its size", "", _service)
    sheet.row("guide", "Its highest velocity", "m/s", lambda pipe: f"VLOOKUP({pipe['service']},line_guides,3,0)")
    sheet.calls.add_rows(sheet)


def _steps(sheet: PipeSheet, flow: str) -> None:
    at = f"{flow}_"

    def velocity(pipe: Pipe) -> str:
        return or_blank(f"{pipe[at + 'flow']}/3600/(PI()/4*({pipe['bore_mm']}/1000)^2)")

    def gradient(pipe: Pipe) -> str:
        return or_blank(f"{pipe[at + 'factor']}/({pipe['bore_mm']}/1000)*{pipe[at + 'velocity_head']}*kPa_per_m")

    def loss(pipe: Pipe) -> str:
        length = f"({pipe['length_m']}+{pipe['equivalent_diameters']}*{pipe['bore_mm']}/1000)"
        return or_blank(f"{pipe[at + 'gradient']}*{length}+{pipe[at + 'k']}*{pipe[at + 'velocity_head']}*kPa_per_m")

    sheet.row(at + "flow", f"{flow.capitalize()} flow, Q", "m³/h", lambda pipe: _flow(pipe, flow))
    sheet.row(at + "velocity", "v = Q / A", "m/s", velocity)
    sheet.row(at + "velocity_head", "v² / 2g", "m", lambda p: or_blank(f"{p[at + 'velocity']}^2/(2*{G})"), PRESSURES)
    sheet.calls.add_steps(sheet, flow)
    sheet.row(at + "gradient", "f / D × ρv² / 2", "kPa/m", gradient, PRESSURES)
    sheet.row(at + "loss", "(f L / D + K) × ρv² / 2", "kPa", loss)


def _guides(book: LiveBook) -> None:
    rows: list[list[Entry | str | float]] = []
    for service, guide in line_sizing.GUIDES.items():
        key = f"{service.removeprefix('boiling_')}_velocity"
        limit = given_or(book.working.typed(f"limits_{key}", "velocity"), f"{getattr(Limits(), key):g}")
        rows.append(
            [service.replace("_", " "), guide.gradient / 1000, Entry(None, "number", f"MIN({guide.velocity},{limit})")]
        )
    book.working.table("line_guides", rows)
    book.working.table("steel_schedules", [[each] for each in piping.STEEL_SCHEDULES])


def _shade_over_the_guide(sheet: PipeSheet) -> None:
    first = sheet.pipes[0]
    for key, column in (("gradient", 2), ("velocity", 3)):
        row = sheet.rows[f"rated_{key}_shown"]
        over = f"N({first[f'rated_{key}']})>VLOOKUP({first['service']},line_guides,{column},0)"
        sheet.page.toned.append((sheet.page.area((row, FIRST_PIPE), (row, sheet.form.last_column)), over, "WARN"))


def _totals(sheet: PipeSheet, flows: tuple[str, ...]) -> None:
    """A side's loss is blank while that of any of its pipes is."""
    add = sheet.book.working.add
    for side, same in groupby(sheet.pipes, key=lambda pipe: pipe.slot.side):
        first, *_, last = (pipe.column for pipe in same)

        def cells(key: str, ends: tuple[int, int] = (first, last)) -> str:
            return str(sheet.page.area(*((sheet.rows[key], end) for end in ends)))

        count = add(f"{side}_pipes_typed".lstrip("_"), f"Pipes typed {side}", f"SUM({cells('is_typed')})")
        for flow in flows if side else ():
            losses = cells(f"{flow}_loss_shown")
            add(f"{side}_{flow}_pipe_loss", "Their loss, as shown", f'IF(COUNT({losses})<{count},"",SUM({losses}))')
    if not sheet.book.is_network:
        add("pipes_typed", "Pipes typed", "+".join(f"{side}_pipes_typed" for side in SIDES))


def line_calculation_sheet(book: LiveBook, calls: PipeCalls) -> PipeSheet:
    slots, flows = pipe_slots(book), FLOWS[:0:-1] if book.is_network else FLOWS[::-1]
    page = book.page(TITLE, (25, 11, *[12] * len(slots), 58))
    page.folded_columns = {column for column, slot in enumerate(slots, FIRST_PIPE) if slot.is_folded}
    page.one_page, page.cursor = len(slots) < 20, (page.row + 1, FIRST_PIPE)
    sheet = PipeSheet(book, page, PipeForm(book, page, slots), calls)
    _guides(book)
    sheet.heading("At rated flow" if not book.is_network else "At rated flow, or else at the operating point")
    hint = text("The smallest within the guides for velocity and loss")
    sheet.row("suggested", "Suggested size", "in", calls.suggested_size, "General", hint)
    sheet.row("bore", "Bore", kinds.DIAMETER, partial(_bore, calls))
    for flow in flows:
        if flow == "normal":
            sheet.heading("At normal flow")
        _results(sheet, flow)
    fold_heading(page, "The steps, in SI", 2)
    top = page.row
    _as_numbers(sheet)
    for flow in flows:
        _steps(sheet, flow)
    page.folded_rows |= set(range(top, page.row))
    sheet.write()
    _shade_over_the_guide(sheet)
    _totals(sheet, flows)
    return sheet
