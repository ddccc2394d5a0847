"""xlpump calc. synchronous_speed(f, poles) is 120 f / poles, which makes the expected values plain."""

import re
import weakref

import openpyxl
import pytest
from raw_workbook import SHEET, TAIL, UNTOUCHED, c, raw_workbook
from support import ROOT, cell_values, parts_of, workbook, write_zip

import xlpump
from xlpump.files import write_output
from xlpump.xlsx.address import address
from xlpump.xlsx.book import Book
from xlpump.xlsx.calculating import recalculation
from xlpump.xlsx.formulas import moved

approx = pytest.approx


@pytest.fixture
def calc(tmp_path):
    def run(rows, inputs=None, freeze=False, **more):
        done = xlpump.recalculate(
            raw_workbook(tmp_path / "in.xlsx", rows, **more), tmp_path / "out.xlsx", inputs, freeze
        )
        return {cell: value for (_, cell), value in cell_values(tmp_path / "out.xlsx").items()}, done

    return run


def formulas(tmp_path):
    return {
        cell: value
        for (_, cell), value in cell_values(tmp_path / "out.xlsx", formulas=True).items()
        if str(value).startswith("=")
    }


@pytest.mark.parametrize(
    "call",
    [
        "synchronous_speed(A1,4)",
        "[1]!SYNCHRONOUS_SPEED(A1, 4)",
        r"'C:\Users\a b\xlpump.xlam'!synchronous_speed(A1,4)",
        "xlpump.xlam!synchronous_speed(S!$A$1,4)",
        "_xludf.synchronous_speed(hertz,4)",
        "_xldudf_LITE_SYNCHRONOUS_SPEED(A1,4)",
        "_xlfn.SINGLE([1]!synchronous_speed(_xlfn.SINGLE(A1),4))",
        "named_call",
        'synchronous_speed(A1,LEN("TDH("))',
    ],
)
def test_however_excel_spelled_the_call(calc, tmp_path, call):
    values, done = calc(
        [c("A1", 60) + c("B1", 1, call)],
        names={"hertz": "S!$A$1", "named_call": "[1]!synchronous_speed(S!$A$1,4)"},
        link=True,
    )
    assert (values["B1"], done.kept) == (approx(1800), {})
    assert formulas(tmp_path) == {"B1": f"={call}"}


def test_a_skipped_argument_is_blank_not_zero(calc):
    values, done = calc(
        [c("A1", None, 'annual_energy(1,,,"SI")') + c("B1", None, "NPSHA(14.7,,5,1,1)") + c("C1", None, "SUM(1,,2)")]
    )
    assert values == {"A1": approx(8760), "B1": "#VALUE!", "C1": 3}
    assert "vapor_pressure: got nothing" in done.errors["S!B1"]


SHARED = [
    c("A1", 60) + c("B1", 0, "synchronous_speed(A1,$A$3)", 't="shared" ref="B1:B2" si="0"'),
    c("A2", 50) + c("B2", 0, "", 't="shared" si="0"'),
    c("A3", 2),
]


def test_shared_formulas(calc, tmp_path):
    assert calc(SHARED, {"A3": 4})[0] == approx({"A1": 60, "B1": 1800, "A2": 50, "B2": 1500, "A3": 4})
    assert calc(SHARED, {"S!B1": 7})[0]["B2"] == approx(3000)
    assert formulas(tmp_path) == {"B2": "=synchronous_speed(A2,$A$3)"}


def test_moving_a_formula_leaves_text_names_and_fixed_parts():
    assert (
        moved("""LOG10(A1)+$B2+C$3+'A1 x'!D4&"A1"+SUM(A:B,1:2)+T[A1]""", 2, 1)
        == """LOG10(B3)+$B4+D$3+'A1 x'!E6&"A1"+SUM(B:C,3:4)+T[A1]"""
    )


def test_a_legacy_array_keeps_its_extent(calc):
    rows = [
        c("A1", 60)
        + c("B1", 1, "synchronous_speed(A1:A2,2)", 't="array" ref="B1:B3"')
        + c("C1", 1, "synchronous_speed(A1:A2,4)"),
        c("A2", 50) + c("B2", 1),
        c("B3", 1),
    ]
    values, _ = calc(rows)
    assert [values.get(cell) for cell in ("B1", "B2", "B3", "C1", "C2")] == [
        approx(3600),
        approx(3000),
        "#N/A",
        approx(1800),
        None,
    ]


@pytest.mark.parametrize(("count", "extent"), [(1, "B1"), (4, "B1:B4")])
def test_a_spill_grows_and_shrinks(calc, tmp_path, count, extent):
    spill = c("B1", 1, "synchronous_speed(_xlfn.SEQUENCE(A1),2)", 't="array" ref="B1:B2"', 'cm="1"')
    values, _ = calc([c("A1", 2) + spill + c("C1", 2, "SUM(_xlfn.ANCHORARRAY(B1))"), c("B2", 1)], {"A1": count})
    assert values == approx(
        {"A1": count, "C1": 30 * count * (count + 1), **{f"B{n}": 60 * n for n in range(1, count + 1)}}
    )
    assert re.search(rf'<c r="B1" cm="1"><f t="array" ref="{extent}">', parts_of(tmp_path / "out.xlsx")[SHEET].decode())


def test_a_formula_that_reads_into_an_array_sees_its_new_values(calc):
    array = c("C1", 1, "synchronous_speed(D1:D2,2)", 't="array" ref="C1:C2"', 'cm="1"')
    values, _ = calc(
        [
            c("A1", 1, "C2+1") + c("B1", 1, "SUM(C1:C2)") + array + c("D1", 1, "E1*2"),
            c("A2", 1, "A1+1") + c("C2", 1) + c("D2", 1, "D1*2"),
        ],
        {"E1": 1},
    )
    assert [values[cell] for cell in ("A1", "A2", "B1")] == approx([241, 242, 360])


@pytest.mark.parametrize(
    "formula",
    [
        "MYSTERY(A1)",
        "IFERROR(MYSTERY(A1),0)",
        "[1]Sheet1!A1+A1",
        'IFERROR(CONVERT(A1,"Torr","Pa"),0)',
        'IFERROR(INDIRECT("A1"),0)',
        'IFERROR("1,250"*A1,0)',
        "IFERROR(MATCH(9,A1:A2),0)",
        "no_such_name*A1",
        "B1+A1",
        "outside*A1",
    ],
)
def test_what_the_engine_cannot_do_keeps_its_value_and_is_reported(calc, formula):
    rows = [
        c("A1", 1)
        + c("B1", 42, formula)
        + c("C1", 43, "B1+A1")
        + c("D1", 44, "SUM(C1:C2)")
        + c("E1", 0, "synchronous_speed(A1,2)"),
        c("A2", 1),
    ]
    values, done = calc(rows, {"A1": 50}, names={"outside": "[1]Sheet1!$A$1"}, link=True)
    assert [values[cell] for cell in ("B1", "C1", "D1", "E1")] == approx([42, 43, 44, 3000])
    assert done.kept.keys() == {"S!B1", "S!C1", "S!D1"}


def test_an_error_that_the_inputs_cause_is_a_result(calc):
    values, done = calc(
        [
            c("A1", 2)
            + c("B1", 0.5, "1/A1")
            + c("C1", 60, "synchronous_speed(1,A1)")
            + c("D1", 61, "C1+1")
            + c("E1", 1, "IFERROR(synchronous_speed(1,A1),9)")
        ],
        {"A1": 0},
    )
    assert [values[cell] for cell in ("B1", "C1", "D1", "E1")] == ["#DIV/0!", "#NUM!", "#NUM!", 9]
    assert (done.kept, list(done.errors)) == ({}, ["S!C1"])


def test_everything_else_survives_and_chart_caches_follow(calc, tmp_path):
    chart = (
        '<c:chartSpace xmlns:c="c"><c:numRef><c:f>S!$B$1:$B$2</c:f><c:numCache><c:formatCode>0</c:formatCode><c:pt'
        ' idx="0"><c:v>0</c:v></c:pt></c:numCache></c:numRef></c:chartSpace>'
    )
    calc(SHARED, more={"xl/charts/chart1.xml": chart})
    before, after = parts_of(tmp_path / "in.xlsx"), parts_of(tmp_path / "out.xlsx")
    assert {name for name in before if before[name] != after[name]} == {SHEET, "xl/charts/chart1.xml"}
    assert after[SHEET].endswith(f"{TAIL}</worksheet>".encode())
    assert re.findall(rb"<c:v>(\d+)", after["xl/charts/chart1.xml"]) == [b"3600", b"3000"]


def test_freeze_leaves_no_call_and_no_link(calc, tmp_path):
    rows = [
        c("A1", 60)
        + c("B1", 0, "[1]!synchronous_speed(A1,2)/2")
        + c("C1", 0, "B1+1")
        + c("D1", 0, "[1]!bell_velocity_range(100)", 't="array" ref="D1:E1"')
    ]
    assert calc(rows, freeze=True, link=True)[0] == approx({"A1": 60, "B1": 1800, "C1": 1801, "D1": 2, "E1": 9})
    assert formulas(tmp_path) == {"C1": "=B1+1"}
    parts = parts_of(tmp_path / "out.xlsx")
    assert not re.search(
        rb"externalLink|externalReference|calcChain", b"".join([*parts.values(), *map(str.encode, parts)])
    )
    assert UNTOUCHED.items() <= parts.items()


def test_prefixes_and_cells_without_addresses(tmp_path):
    parts = parts_of(raw_workbook(tmp_path / "in.xlsx", []))
    parts[SHEET] = (
        '<x:worksheet xmlns:x="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><x:sheetData><x:row'
        ' r="2"><x:c><x:v>60</x:v></x:c>'
        "<x:c><x:f>synchronous_speed(A2,A1)+C3+D2</x:f></x:c></x:row><x:row/></x:sheetData></x:worksheet>"
    )
    xlpump.recalculate(
        write_zip(tmp_path / "in.xlsx", parts), tmp_path / "out.xlsx", {"A1": 4, "C3": 1, "D2": 2, "A9": "=1+1"}
    )
    assert {cell: value for (_, cell), value in cell_values(tmp_path / "out.xlsx").items()} == approx(
        {"A1": 4, "A2": 60, "B2": 1803, "D2": 2, "C3": 1, "A9": "=1+1"}
    )


def test_the_command(cli, tmp_path):
    book = raw_workbook(tmp_path / "in.xlsx", SHARED, names={"poles": "S!$A$3", "both": "S!$A$1:$A$2"})
    run = cli("calc", book, "-o", "out.xlsx", "--set", "Poles=3")
    assert (run.status, "S!B2: #NUM! poles" in run.err) == (0, True)
    for setting, words in (
        ("pols=4", "Did you mean 'poles'"),
        ("both=4", "single cell"),
        ("T!A1=4", "no sheet"),
        ("poles", "NAME=VALUE"),
    ):
        run = cli("calc", book, "-o", "out.xlsx", "--set", setting)
        assert (run.status, words in run.err) == (2, True)


def with_formulas(tmp_path, formulas, hidden=()):
    book = openpyxl.Workbook()
    for row in (["a", 2, 2, 10], ["a", '=pressure_to_head("5 psii",1)', "3", 20], ["b", 1, 4, 30]):
        book.active.append(row)
    for row in hidden:
        book.active.row_dimensions[row].hidden = True
    for row, formula in enumerate(formulas, 1):
        book.active[f"F{row}"] = formula
    book.save(tmp_path / "in.xlsx")
    done = xlpump.recalculate(tmp_path / "in.xlsx", tmp_path / "out.xlsx")
    values = cell_values(tmp_path / "out.xlsx")
    return done, [values.get(("Sheet", f"F{row}")) for row in range(1, len(formulas) + 1)]


def test_a_calculation_frees_its_engine(tmp_path, monkeypatch):
    """A list of live workbooks would otherwise keep megabytes for each."""
    engines = []

    class Watched(recalculation.Engine):
        def __init__(self, *given):
            engines.append(weakref.ref(self))
            super().__init__(*given)

    monkeypatch.setattr(recalculation, "Engine", Watched)
    xlpump.recalculate(workbook(tmp_path / "in.xlsx", [["=synchronous_speed(50,4)"]]), tmp_path / "out.xlsx")
    assert (cell_values(tmp_path / "out.xlsx")["Sheet", "A1"], [each() for each in engines]) == (1500, [None])


def test_workbooks_with_the_same_formula_each_take_their_own_length_of_a_column(tmp_path):
    for flows in ([1, 2], [1, 2, 3, 4]):
        rows = [[flow, 10 * flow] for flow in flows]
        rows[0].append("=SUMPRODUCT(A:A,B:B)")
        xlpump.recalculate(workbook(tmp_path / "in.xlsx", rows), tmp_path / "out.xlsx")
        assert cell_values(tmp_path / "out.xlsx")["Sheet", "C1"] == sum(10 * flow**2 for flow in flows)


@pytest.mark.parametrize(
    ("formula", "wanted"),
    [
        ('=SUMIF(A1:A3,"a",B1:B3)', "#VALUE!"),
        ('=SUMIF(A:A,"a",B:B)', "#VALUE!"),
        ('=SUMIF(A:A,"b",B:B)+SUMIF(B1:B3,">0")', 4),
        ('=SUMIF(A1:A3,"a",D1)', 30),
        ('=1+SUMIFS(B1:B3,A1:A3,"a",D1:D3,">15")', "#VALUE!"),
        ('=SUMIFS(B1:B3,A1:A3,"a",D1:D3,"<"&MAX(1,15))', 2),
        ("=SUMPRODUCT(--ISNUMBER(B1:C3))", 4),
        ("=SUMPRODUCT(ISERROR(B1:B3)*D1:D3)+SUMPRODUCT(--ISBLANK(E1:E2))", 22),
        ("=SUMPRODUCT(D1:D3)*ROUND(D1/3,0)", 180),
        ('=AVERAGEIF(A1:A3,"a",B1:B3)', "#VALUE!"),
        ('=_xlfn.MAXIFS(B1:B3,A1:A3,"a")', "#VALUE!"),
        ("=SUMPRODUCT(C1:C3,D1:D3)", 140),
        ('=SUMPRODUCT((A1:A3="a")*1,D1:D3)', 30),
        ("=SUMPRODUCT(D:D,D:D)", 1400),
    ],
)
def test_conditional_sums_treat_errors_and_text_as_excel_documents(tmp_path, formula, wanted):
    assert with_formulas(tmp_path, [formula])[1] == [wanted]


@pytest.mark.parametrize(
    "formula",
    [
        "=SUBTOTAL(109,D1:D3)",
        '=TEXT(1.5,"# ?/?")',
        '=SUM(SUMIF(A1:A3,{"a","b"},D1:D3))',
        "=SUMPRODUCT(1/COUNTIF(A1:A3,A1:A3))",
        "=SUMPRODUCT(IF(D1:D3>10,1,0))",
    ],
)
def test_what_the_engine_would_get_wrong_is_listed_with_its_dependents(tmp_path, formula):
    done, values = with_formulas(tmp_path, [formula, "=IFERROR(F1,0)"], hidden=[2])
    assert (list(done.kept), values) == (["Sheet!F1", "Sheet!F2"], [None, None])


def test_only_what_depends_on_a_change_is_recalculated(calc):
    rows = [
        c("A1", 1) + c("B1", 7, "A1*2") + c("C1", 8, "MYSTERY(A2)") + c("D1", 9, "B1+C1"),
        c("A2", 3) + c("B2", 5, "A2"),
    ]
    values, done = calc(rows, {"A1": 4})
    assert ([values[cell] for cell in ("B1", "C1", "D1", "B2")], done.calculated, done.kept) == ([8, 8, 16, 5], 2, {})


def test_a_cell_left_stale_is_not_frozen_and_stays_marked(calc, tmp_path):
    rows = [c("A1", 1) + c("B1", 42, "MYSTERY(A1)") + c("C1", 43, "synchronous_speed(B1,2)")]
    assert (
        list(calc(rows, {"A1": 2}, freeze=True)[1].kept)
        == list(map("S!{}".format, formulas(tmp_path)))
        == ["S!B1", "S!C1"]
    )
    assert b'fullCalcOnLoad="1"' in parts_of(tmp_path / "out.xlsx")["xl/workbook.xml"]
    assert list(xlpump.recalculate(tmp_path / "out.xlsx", tmp_path / "again.xlsx").kept) == ["S!B1", "S!C1"]


def test_an_offset_sees_cells_that_are_recalculated_after_it(calc):
    rows = [c("A1", 0, "OFFSET(B1,2,0)+SUM(B1:INDEX(B1:B3,3))") + c("B1", 1), c("B2", 0, "B1*2"), c("B3", 0, "B2*2")]
    assert calc(rows, {"B1": 5})[0]["A1"] == 20 + 35


WORKBOOKS = ROOT / "tests/data/workbooks"


@pytest.mark.parametrize(
    "name", ["1904", "named-columns", "table", "text-ceiling", "strict", "strict-2sheets", "3d-iferror"]
)
def test_recalculating_everything_gives_the_stored_results_or_lists_the_cell(tmp_path, name):
    stored, parts = Book((WORKBOOKS / f"{name}.xlsx").read_bytes()), parts_of(WORKBOOKS / f"{name}.xlsx")
    bare = {part: re.sub(rb"</f><v>[^<]*</v>", b"</f>", data).replace(b' t="str"', b"") for part, data in parts.items()}
    done = xlpump.recalculate(write_zip(tmp_path / "in.xlsx", bare), tmp_path / "out.xlsx")
    fresh = Book((tmp_path / "out.xlsx").read_bytes())
    assert list(done.kept) == (["Calc!A4", "Calc!A5"] if len(stored.sheet_parts) > 1 else [])
    for sheet in stored.sheet_parts:
        for at, cell in stored.sheet(sheet).cells.items():
            wanted = approx(cell.value, rel=1e-6) if type(cell.value) is float else cell.value
            assert f"{sheet}!{address(at)}" in done.kept or fresh.sheet(sheet).value(at) == wanted


def test_iferror_around_a_table_hides_nothing(tmp_path):
    xlpump.recalculate(WORKBOOKS / "npsha-table.xlsx", tmp_path / "out.xlsx")
    assert cell_values(tmp_path / "out.xlsx")["Calc", "D1"] == approx(
        (101.325 - 47.41 - 10) / 9.80665 / 0.972 - 4, abs=0.01
    )


@pytest.mark.parametrize(
    "formula",
    [
        'COUNTIF(D1:D3,"<1,000")',
        'SUMIF(B1:B3,"<>#N/A",D1:D3)',
        'SUMIFS(D1:D3,A1:A2,"a")',
        "SUM(B3:INDEX(D1:D3,3))",
        "SUM(OFFSET(D3,0,0,-2))",
        'SUM(_xlfn.XLOOKUP("a",A1:A3,D1:D3):D3)',
    ],
)
def test_what_the_engine_would_get_wrong_is_listed(tmp_path, formula):
    with_formulas(tmp_path, [f"={formula}"])
    assert "Sheet!F1" in xlpump.recalculate(tmp_path / "in.xlsx", tmp_path / "again.xlsx").kept


def test_a_percentage_is_set_as_excel_would_take_it(tmp_path):
    with_formulas(tmp_path, ["=SUM(D1:D2)"])
    xlpump.recalculate(tmp_path / "in.xlsx", tmp_path / "again.xlsx", {"Sheet!D1": "5%"})
    assert cell_values(tmp_path / "again.xlsx")["Sheet", "F1"] == pytest.approx(20.05)


def test_a_recalculated_copy_is_still_the_users_work(tmp_path):
    with_formulas(tmp_path, ["=1+1"])
    xlpump.recalculate(tmp_path / "in.xlsx", tmp_path / "report.xlsx")
    assert write_output(tmp_path / "report.xlsx", b"a fresh report").name == "report backup.xlsx"
