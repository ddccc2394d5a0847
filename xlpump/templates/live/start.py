"""The Start sheet, on one screen: the inputs that every case needs, with the answers and the verdict beside them."""

from dataclasses import replace

from xlpump.readers import schema
from xlpump.readers.cases.case_ranges import LISTED
from xlpump.readers.cases.forms import SKIP
from xlpump.sheets.layout import DIGITS, PRESSURES, Entry, Page, Rule, heading
from xlpump.sheets.problem_names import COPY_NOTICE, TROUBLE
from xlpump.templates.live import sketch
from xlpump.templates.live.book import MARGIN, PICKED_FROM_A_LIST, FormCells, LiveBook
from xlpump.templates.live.charts import Charts
from xlpump.templates.live.working import SG, or_blank, rounded, text
from xlpump.units.liquid_names import PRODUCT_NAMES

_LABEL, _VALUE, _UNIT, _HINT, _RIGHT = 2, 3, 4, 5, 7
_TILE = 6  # narrow columns, of which the last is a gap
_ACROSS = 5 * _TILE - 1
_WIDTHS = (1, 18.5, 9, 10.5, 22, 1.5, *([3.7] * (_TILE - 1) + [0.9]) * 4, *[3.7] * (_TILE - 1))
_LAST_ROW, _CLOSEST = 22, 4
_TILES = {"flow": "Rated flow", "head": "Head", "npsha": "NPSH available", "power": "Brake power", "motor": "Motor"}


class _Inputs:
    """The form at the left."""

    def __init__(self, book: LiveBook, page: Page) -> None:
        self.book, self.page = book, page
        page.add(heading("1  Liquid", 4), column=_LABEL)
        self.form: FormCells = book.form(page, "start", "list", column=_VALUE)

    def heading(self, title: str) -> None:
        self.form.keys.append(SKIP)
        self.page.add(heading(title), *[heading("")] * 3, column=_LABEL)

    def add(self, key: str, label: str, hint: str = "", formula: str = "") -> None:
        table, _, word = key.rpartition(".")
        cell, unit = self.book.input(key, LISTED[table][word])
        if key == "fluid.vapor_pressure":
            cell.rule = Rule(offers=("boiling",))
        cells = [replace(cell, style="words", digits=PICKED_FROM_A_LIST, span=2)] if word == "name" else [cell, unit]
        self.form.keys.append(key)
        self.page.add(label, *cells, column=_LABEL)
        self.form.remark(_HINT, hint, formula and self.book.working.add("", f"Beside {label}", formula), "aside")

    def looked_up(self, key: str, label: str, in_si: str, otherwise: str = "", if_typed: str = '""') -> None:
        """A property, with what is taken for it while it is blank."""
        working, name = self.book.working, f"fluid_{key}"
        taken = in_si if key == "sg" else working.in_typed_unit(in_si, key, f"{name}_unit")
        is_blank = 'AND(fluid_sg="",fluid_density="")' if key in ("sg", "density") else f'{name}=""'
        how = f'IF({is_blank},", "&looked_up_as,IF(is_assayed," at this temperature",""))'
        figure = working.add("", "    to three figures", f"IFERROR({rounded(taken)},0)")
        how = working.add("", "    and how it was found", how)
        said = f'IF(AND({name}<>"",NOT(is_assayed)),{if_typed},IF({taken}="",{text(otherwise)},{figure}&{how}))'
        self.add(f"fluid.{key}", label, formula=said)


def _boils_at(book: LiveBook) -> str:
    """It tells what to type for the vessel's pressure."""
    if book.is_network:
        return '""'
    pressure = book.working.in_typed_unit("vapor_by_name_kPa", "pressure", "suction_pressure_unit")
    words = or_blank(f'"it boils at "&{rounded(pressure)}&" "&suction_pressure_unit')
    return book.working.add("", "Beside a liquid that boils", f'IF(is_boiling,{words},"")')


def _liquid(book: LiveBook, inputs: _Inputs) -> None:
    products = [[name] for names in PRODUCT_NAMES.values() for name in names.split("|")]
    listed = book.working.table("products", products)
    is_typical = f'OR(ISNUMBER(MATCH(fluid_name,{listed},0)),ISNUMBER(SEARCH("VG",fluid_name)))'
    book.working.add("looked_up_as", "What a blank property is", f'IF({is_typical},"typical","looked up")')
    inputs.add("fluid.name", "Liquid", "    pick one, or type any name")
    inputs.add("fluid.temperature", "Temperature")
    if book.given("fluid_sg") is None:
        inputs.looked_up("density", "Density or SG", "density_kg_m3", "blank: looked up")
    else:
        inputs.looked_up("sg", "Specific gravity", SG)
    inputs.looked_up("viscosity", "Viscosity", "viscosity_cP", "blank: looked up")
    inputs.looked_up("vapor_pressure", "Vapor pressure", "vapor_kPa", 'or "boiling", as in a drum', _boils_at(book))


def _duty(book: LiveBook, inputs: _Inputs) -> None:
    inputs.heading("2  Flow")
    inputs.add("flow.normal", "Normal flow", "blank: the held lines set it" if book.is_network else "")
    rated = book.working.in_typed_unit("delivered_rated_m3h", "flow", "flow_normal_unit")
    as_a_fraction = 'IF(AND(N(flow_margin)>0,N(flow_margin)<1),100*flow_margin&" %: ","")'  # 0.5 is a half
    as_a_fraction = book.working.add("", "A margin that is typed as a fraction", as_a_fraction)
    hint = f'IFERROR({as_a_fraction}&"rated "&{rounded(rated)}&" "&flow_normal_unit,"optional")'
    inputs.add("flow.margin", "Margin", formula=hint)
    if not book.is_network:
        inputs.heading("3  From")
        inputs.add("suction.pressure", "Vessel pressure, P1", "0 gauge for an open tank")
        inputs.add("suction.elevation", "Liquid level, Z1", "negative if below the pump")
        inputs.add("suction.min_elevation", "Lowest level", "optional")
        inputs.heading("4  To")
        inputs.add("discharge.pressure", "Pressure, P2")
        inputs.add("discharge.elevation", "Height, Z2", "above the pump")
    inputs.form.close(_UNIT)


def _counted(count: str, one: str, several: str, none: str) -> str:
    return f'IF({count}=0,"{none}",IF({count}=1,"1 {one}",{count}&" {several}"))'


def _next(book: LiveBook, page: Page) -> None:
    pipes = _counted("pipes_typed", "pipe", "pipes", "none yet")
    curve = 'IF(COUNTA(pump1_curve_head)=0,"no curve yet","a curve of "&COUNTA(pump1_curve_head)&" points")'
    if not book.is_network:
        pipes += '&IF(AND(pipes_typed>0,suction_pipes_typed=0),"; none on the suction","")'
    steps = {
        "Pipes and fittings": ("Line calculation", pipes),
        "Equipment, valves": ("Pressure balance", _counted("items_typed", "item", "items", "none")),
        "Pump and motor": ("Pump", curve),
        "Scenarios, ranges": ("Conditions", _counted("COUNTA(scenario_names)", "scenario", "scenarios", "none")),
    }
    if book.is_network:
        lines = _counted("COUNTA(line_names)", "line", "lines", "none yet")
        steps = {"Nodes and lines": ("Network", f'COUNTA(node_names)&" nodes, "&{lines}'), **steps}
    page.add(heading(f"{3 if book.is_network else 5}  Next", 4), column=_LABEL)
    for label, (sheet, formula) in steps.items():
        # The space keeps a spreadsheet from offering "2 pipes" as the end of a 2 that is typed above it.
        page.add(Entry(f"{label}  ›", "link", link=sheet), Entry(None, "remark", f'" "&{formula}'), column=_LABEL)


def _title(book: LiveBook, page: Page) -> None:
    """The tag and the service stand in columns of their own, so that neither is offered as the end of a liquid."""
    page.add(Entry("Pump system" if book.is_network else "Pump sizing", "title", span=2), column=_LABEL)
    page.row = 1
    form, column = book.form(page, "title", "rows", column=_RIGHT + 1), _RIGHT
    for label, key, of, spans in (
        ("Tag ", "tag", schema.TOP["tag"], (1, 3)),
        ("Service ", "service", schema.TOP["service"], (3, 10)),
        ("Show results in ", "display.set", schema.DISPLAY["set"], (6, 6)),
    ):
        cell = replace(book.input(key, of)[0], style="words", span=spans[1], lines=0)
        cell.digits = PICKED_FROM_A_LIST if of.choices else cell.digits
        page.entries[1, column] = Entry(label, "label", span=spans[0], lines=1)
        page.entries[1, column + spans[0]] = cell
        form.keys += [*[SKIP] * (column + spans[0] - _RIGHT - 1 - len(form.keys)), key]
        column += sum(spans)
    page.row = 2
    form.close(_RIGHT + len(form.keys))


def _answers(book: LiveBook, page: Page) -> None:
    page.entries[2, _RIGHT] = heading("The pump to buy", _ACROSS)
    for at, (key, label) in enumerate(_TILES.items()):
        left, tile = _RIGHT + at * _TILE, f"sheets.tiles.{key}"
        value = book.solver.cell(f"{tile}.value")
        digits = {"motor": "General", "flow": PRESSURES}.get(key, DIGITS)
        page.entries[3, left] = Entry(label, "tile_label", span=_TILE - 1, lines=1)
        page.entries[4, left] = Entry(None, "tile", f'IF({value}="","–",{value})', digits=digits, span=3, rows=2)
        page.entries[4, left + 3] = replace(book.fetched(f"{tile}.unit", "tile_label", 2), rows=2)
        page.entries[6, left] = book.fetched(f"{tile}.note", "tile_note", _TILE - 1)
    verdict, tone = (book.solver.cell(f"sheets.verdict.{key}") for key in ("text", "tone"))
    book.working.add("verdict_tone", "The colour of the verdict", f'IF({tone}="",trouble_tone,{tone})')
    said = f'IF({verdict}="",{TROUBLE},{verdict})'
    page.entries[7, _RIGHT] = Entry(None, "banner", said, "verdict", span=_ACROSS, rows=2, lines=2)
    banner = page.area((7, _RIGHT), (8, _RIGHT + _ACROSS - 1))
    page.toned += [(banner, f'verdict_tone="{each}"', each) for each in ("FAIL", "WARN", "PASS", "OPEN")]


def _closest(book: LiveBook, page: Page, top: int, count: int) -> None:
    spans = {"title": 7, "value": 2, "limit": 2, "margin": 4}
    page.row = top
    page.add(
        heading("Closest to their limits", 7),
        *(Entry(key.capitalize(), "column", span=spans[key], lines=1) for key in list(spans)[1:]),
        column=_RIGHT,
    )
    digits = {"title": "", "margin": MARGIN}
    for check in (f"sheets.closest.#{number + 1}" for number in range(count)):
        cells = (
            book.fetched(f"{check}.{key}", "text" if key == "title" else "number", span, digits.get(key, PRESSURES))
            for key, span in spans.items()
        )
        page.add(*cells, column=_RIGHT)
    margins = page.area((top + 1, _RIGHT + 11), (page.row - 1, _RIGHT + 11))
    first = margins.cells.partition(":")[0]
    page.toned += [(margins, f"N({first})<0", "RED"), (margins, f"N({first})>=0", "GREEN")]


def _pictures(book: LiveBook, page: Page, charts: Charts) -> None:
    middle = _RIGHT + 16
    page.entries[9, middle] = charts.caption(9)
    page.entries[9, middle + 9] = Entry("All checks  ›", "heading_link", span=4, link="Checks", lines=1)
    page.charts.append(charts.heads(page.area((10, middle), (_LAST_ROW, _RIGHT + _ACROSS - 1))))
    if book.is_network:
        _closest(book, page, 9, 8)
    else:
        page.entries[9, _RIGHT] = heading("System, at rated flow", 15)
        sketch.add_sketch(book, page, 10, _RIGHT)
        _closest(book, page, 18, _CLOSEST)


def start_page(book: LiveBook, charts: Charts) -> Page:
    page = Page("Start", _WIDTHS, landscape=True, one_page=True, on_screen=True, cursor=(3, _VALUE))
    _title(book, page)
    inputs = _Inputs(book, page)
    _liquid(book, inputs)
    _duty(book, inputs)
    _next(book, page)
    _answers(book, page)
    _pictures(book, page, charts)
    page.row = _LAST_ROW + 1
    note = Entry(f"Type in the shaded cells. {book.needs}", "note", span=5, lines=1)
    page.add(note, Entry(None, "alert", COPY_NOTICE, span=_ACROSS), column=_LABEL)
    page.heights |= dict.fromkeys(range(2, page.row), 15.75) | {1: 21, 2: 21}
    return page
