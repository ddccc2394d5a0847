"""The checks in one list, live and as written, and the answers and the verdict of the Start sheet."""

from __future__ import annotations

from xlpump.circuit.checks import RULES, STATUSES
from xlpump.results import overview
from xlpump.results.tree import verdict
from xlpump.sheets.layout import Entry
from xlpump.sheets.problem_names import TROUBLE
from xlpump.templates.live.working import rounded, text
from xlpump.templates.plain.answers import Answers
from xlpump.templates.plain.book import PlainBook
from xlpump.templates.plain.points import FAIL, OPEN, PASS, WARN
from xlpump.templates.plain.rules import Judged
from xlpump.templates.plain.steps import Grid, Steps
from xlpump.units.kinds import FLOW, HEAD, POWER

OUT_OF_DATE = "out of date"
_BY_GRAVITY = STATUSES[::-1]
_COLUMNS = ("gravity", "title", "value", "limit", "margin", "verdict", "condition", "advice")
_NOT_LIVE = "Not live here: these figures are of the inputs as they were written."
_BUT_SCENARIOS = "It passes in the case itself, but scenarios are not live here."
Row = dict[str, str]


def _chosen(gravity: str, words: list[str]) -> str:
    return f"CHOOSE({gravity}+1,{','.join(map(text, words))})"


def _live_row(book: PlainBook, answers: Answers, title: str, judged: Judged) -> Row:
    def step(label: str, formula: str) -> str:
        return book.working.figure("", f"{title}: {label}", formula)

    own = step("its gravity", f"INDEX({judged.table},{judged.finding},4)")
    value, limit = (
        step(label, f'IF(is_stopped,"",{answers.shown(judged.kind, each)})')
        for label, each in (("value", judged.value), ("limit", judged.limit))
    )
    gravity = step("with scenarios", f"IF(AND({own}={PASS},has_scenarios),{OPEN},{own})")
    words = f"INDEX({judged.table},{judged.finding},1)"
    return {
        "gravity": gravity,
        "title": f"{text(title + ', ')}&{book.working.label(judged.kind)}",
        "value": value,
        "limit": limit,
        "margin": f'IF({gravity}={OPEN},"",{judged.sense}*({value}-{limit})/ABS({limit}))',
        "verdict": _chosen(gravity, [verdict(each) for each in _BY_GRAVITY]),
        "condition": step("condition", f'IF({value}="","",{judged.condition})'),
        "advice": step("advice", f'IF({gravity}={PASS},"",IF({own}={PASS},{text(_BUT_SCENARIOS)},{words}))'),
    }


def _written_rows(book: PlainBook) -> dict[str, Row]:
    if not book.results:
        return {}
    checks = list(book.results.result.checks.that_apply)
    rows = [{"gravity": _BY_GRAVITY.index(check.status)} | overview.check_row(check) for check in checks]
    book.working.table("written_checks", [[Entry(row[key], lines=1) for key in _COLUMNS] for row in rows])
    return {
        check.name: {
            key: '""' if row[key] in (None, "") else f"INDEX(written_checks,{number},{column})"
            for column, key in enumerate(_COLUMNS, 1)
        }
        for number, (check, row) in enumerate(zip(checks, rows, strict=True), 1)
    }


def _rows(book: PlainBook, answers: Answers, judged: dict[str, Judged]) -> dict[str, Row]:
    """With scenarios, even a live check is the solver's until an input changes."""
    written, rows = _written_rows(book), {}
    for rule in RULES:
        then = written.get(rule.name)
        if rule.name in judged:
            now = _live_row(book, answers, rule.title, judged[rule.name])
            then = then if book.count("scenarios") else None
        elif then:
            now = then | {"gravity": str(OPEN), "verdict": text(OUT_OF_DATE), "advice": text(_NOT_LIVE)}
        else:
            continue
        rows[rule.name] = {
            key: f"IF(is_changed,{now[key]},{then[key]})" if then and then[key] != now[key] else now[key]
            for key in _COLUMNS
        }
    return rows


def _listed(grid: Grid, key: str, holds: str, titles: list[str]) -> str:
    """The titles of those that hold, each after a comma."""
    own = [f'IF(AND(ISNUMBER({{gravity}}),{holds}),{text(", " + title)},"")' for title in titles]
    grid.column(key, key, [own[0], *(f"{{above[{key}]}}&{each}" for each in own[1:])])
    return grid.own(key, grid.count - 1)


def _in_order(sheet: Steps, grid: Grid, answers: Answers, key: str, rank: str, count: int) -> None:
    grid.column(key, f"Rank among the {key}", rank)
    ranks = grid.area(key).cells
    for number in range(1, count + 1):
        place = sheet.add("", f"{key} {number}", f"MATCH(SMALL({ranks},{number}),{ranks},0)")
        for column in _COLUMNS[1:]:
            answers.formulas[f"sheets.{key}.#{number}.{column}"] = f"INDEX({grid.area(column)},{place}+0)"


def _sentence(book: PlainBook, sheet: Steps, grid: Grid, answers: Answers, titles: list[str]) -> None:
    def named(opening: str, key: str, holds: str) -> str:
        listed = _listed(grid, key, holds, titles)
        return sheet.add("", opening, f'IF({listed}="","","{opening}: "&MID({listed},3,999)&". ")').rpartition("!")[2]

    failed, warned = named("Fails", "failed", f"{{gravity}}={FAIL}"), named("Warnings", "warned", f"{{gravity}}={WARN}")
    open_ = named("Not checked", "open", f'{{gravity}}={OPEN},{{verdict}}<>"{OUT_OF_DATE}"')
    passed = f'COUNTIF({grid.area("gravity").cells},{PASS})&IF(is_changed," live","")&" checks pass. "'
    parts = [
        f'IF({TROUBLE}="","",{TROUBLE}&" ")',
        'IF(AND(has_system,pipes_typed+items_typed=0),"With no pipes yet, the head has no friction in it. ","")',
        """IF(boils_sooner,"The liquid boils well above its vessel's pressure: check both. ","")""",
        f"{failed}&{warned}",
        'IF(AND(has_curve,has_system,why_no_point<>""),"No operating point: "&why_no_point&". ","")',
        f'IF({TROUBLE}&{failed}&{warned}="",{passed}&{open_},"")',
        'IF(is_changed,"The other checks"&IF(has_scenarios," and the scenarios","")&" are out of date.","")',
    ]
    cells = [sheet.add("", "A part of the verdict", each).rpartition("!")[2] for each in parts]
    said = sheet.add("", "The verdict", f'IF(is_stopped,"",TRIM({"&".join(cells)}))')
    doubts = f'{cells[0]}&{cells[1]}&{cells[2]}&{warned}<>""'
    tone = f'IF({failed}<>"","FAIL",IF({doubts},"WARN",IF(OR(is_changed,{open_}<>""),"OPEN","PASS")))'
    tone = sheet.add("", "Its colour", f'IF(is_stopped,"",{tone})')
    answers.formulas |= {"sheets.verdict.text": said, "sheets.verdict.tone": tone}


def _tiles(book: PlainBook, sheet: Steps, answers: Answers) -> None:
    """An estimate, or a figure that a scenario governs, is as it was written until an input changes."""
    label, normal = book.working.label, book.solver.cell("normal.flow.shown")
    below, unknown = '"see below"', 'IF(curve_holds,"no efficiency at this flow","needs an efficiency")'
    no_power = f'IF(has_system,IF(rated_needed_m>0,{unknown},"no head is needed"),{below})'
    no_power = sheet.say("", "Why there may be no power", no_power)
    of_the_flow = f'"normal "&{rounded(normal)}&" "&{label(FLOW)}'
    # Each one's value, its unit, its note, and why it may be blank.
    live = {
        "flow": (answers.shown(FLOW, "delivered_rated_m3h"), label(FLOW), of_the_flow, below),
        "head": (answers.shown(HEAD, "rated_needed_m"), label(HEAD), '"at rated flow"', below),
        "npsha": (answers.shown(HEAD, "lowest_npsha_m"), label(HEAD), '"lowest where it runs"', below),
        "power": (answers.shown(POWER, "highest_power_kW"), label(POWER), '"highest where it runs"', no_power),
        "motor": (
            "motor_size_named+0",
            'IF(motor_standard="NEMA","hp","kW")',
            '"needed, "&motor_standard&" size"&IF(running>1,", each","")',
            f'IF(load_kW="",{no_power},"beyond the standard sizes")',
        ),
    }
    written = overview.tiles(book.results) if book.results else {}
    is_estimated = bool(book.results and book.results.find("estimate"))
    for key, (value, unit, note, why_not) in live.items():
        value, note = sheet.add("", f"The {key}", value), sheet.add("", "    its note", note)
        note = sheet.add(
            "", "    or why not", f'IF({value}="",{why_not},IF(has_scenarios,"without the scenarios",{note}))'
        )
        tile = {"value": value, "unit": f'IF({value}="","",{unit})', "note": note}
        then = written.get(key, {})
        if then.get("value") is not None and (book.count("scenarios") or (is_estimated and key in ("power", "motor"))):
            table = book.working.table(f"written_{key}_tile", [[then[part] for part in tile]])
            tile = {
                part: f"IF(is_changed,{now},INDEX({table},1,{at}))" for at, (part, now) in enumerate(tile.items(), 1)
            }
        answers.formulas |= {f"sheets.tiles.{key}.{part}": formula for part, formula in tile.items()}
    rated = book.solver.cell("rated.brake_power.shown")
    answers.formulas["sheets.estimate"] = f'IF(AND(has_system,{rated}=""),"No power: "&{no_power},"")'


def verdict_sheet(book: PlainBook, answers: Answers, judged: dict[str, Judged]) -> Steps:
    sheet = Steps("Verdict", "The checks in one list, and the words of the Start sheet.", 16, hidden=True)
    rows = _rows(book, answers, judged)
    titles = [rule.title for rule in RULES if rule.name in rows]
    grid = sheet.table("The checks", titles, only_with="gravity")
    for key in _COLUMNS:
        grid.column(key, key, [row[key] for row in rows.values()])
    rank = f'IF({{verdict}}="{OUT_OF_DATE}",90,10*({FAIL}-{{gravity}}))+IF({{margin}}="",5,MEDIAN(-4,4,{{margin}}/10))'
    grid.column("rank", "Rank", [f"{rank}+{number}/10^9" for number in range(grid.count)])
    _in_order(sheet, grid, answers, "checks", "{rank}", grid.count)
    is_measured = f'AND({{margin}}<>"",{{verdict}}<>"{OUT_OF_DATE}",OR({{gravity}}>{PASS},N({{margin}})>10^-6))'
    _in_order(sheet, grid, answers, "closest", f'IF({is_measured},{{rank}},"")', 4)
    grid.keep_all_rows()
    _sentence(book, sheet, grid, answers, titles)
    _tiles(book, sheet, answers)
    formulas = answers.formulas
    formulas |= {key: "" for key in book.solver.keys if key.startswith("sheets.checks.") and key not in formulas}
    for rule in RULES:
        status = f'IF(is_changed,"{_BY_GRAVITY[OPEN]}","")'
        if rule.name in rows:
            status = _chosen(grid.cell("gravity", list(rows).index(rule.name)), list(_BY_GRAVITY))
        formulas[f"checks.{rule.name}.status"] = status
    formulas |= {f"counts.{status}": f"COUNTIF({grid.area('gravity')},{at})" for at, status in enumerate(_BY_GRAVITY)}
    return sheet
