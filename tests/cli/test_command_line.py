"""Exit status, messages and the safety of output files."""

import codecs
import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import openpyxl
import pytest
from support import ROOT, WORKBOOKS, cell_values, example, named_values

CASE = example("column-bottoms").read_text()
POSIX = pytest.mark.skipif(os.name != "posix", reason="it uses terminals and process groups")
XLPUMP = [sys.executable, "-m", "xlpump"]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("elevation =", "elevaton =", "suction.elevaton: unknown key. Did you mean 'elevation'"),
        ('"20 psia"', '"20 psi"', "suction.pressure: got '20 psi', but it is ambiguous"),
        ('"920 gpm"', "920 gpm", "line 14"),
        ('"920 gpm"', "-5", "flow.normal: got -5"),
        ('"920 gpm"', "nan", "flow.normal"),
        ('"920 gpm"', "[1, 2]", "flow.normal"),
        ('normal = "920 gpm"', "", "flow.normal: it is missing"),
        ('margin = "5 %"', 'rated = "900 gpm"', "below the normal"),
        ('"exchanger"', '"exchangr"', "discharge.equipment[3].kind"),
        ("sg = 0.928", "sg = 0.928\ndensity = 58", "only one of"),
        ('npshr = "10 ft"', "count = 2", "arrangement: it is missing"),
        ('npshr = "10 ft"', "curve.flow = [0, 1]\ncurve.head = [3]", "1 values for 2 flows"),
        ('npshr = "10 ft"', 'curve = "gone.csv"', "gone.csv: there is no such file"),
        ('units = "US"', 'units = "US"\nformat_version = 99', "upgrade"),
        ("[fluid]", "[[fluid]]", "takes a table"),
    ],
)
def test_bad_input_names_the_file_the_key_and_the_cause(cli, write, old, new, words):
    run = cli("report", write("bad.toml", CASE.replace(old, new, 1)), example("tank-transfer"))
    assert run.status == 2
    assert "bad.toml: " in run.err
    assert words in run.err
    assert [path.name for path in Path("reports").iterdir()] == ["P-501.xlsx"]


def test_a_plain_number_needs_units_from_somewhere(cli, write):
    path = write("a.toml", CASE.replace('units = "US"', "").replace('"920 gpm"', "920"))
    assert "US or SI" in cli("report", path).err
    assert cli("report", path, "--units", "US", "--json").json[0]["normal"]["flow"] == pytest.approx(920)


def test_units_option_converts_a_case_and_does_not_reread_it(cli):
    result = cli("report", example("gasoline-pipeline"), "--units", "SI", "--json").json[0]
    assert (result["units"], result["operating_point"]["flow"]) == ("SI", pytest.approx(1305.3 * 0.227125, rel=1e-4))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_case_saved_by_notepad(cli, write, encoding):
    text = CASE.replace("260 F", "260 °F").replace("to storage", "à stockage").replace("\n", "\r\n")
    result = cli("report", write("a.toml.txt", codecs.encode(text, encoding)), "--json").json[0]
    assert (result["service"], result["fluid"]["temperature"]) == ("Column bottoms à stockage", pytest.approx(260))


def test_a_failed_check_counts_only_with_strict(cli):
    assert cli("report", example("column-bottoms")).status == 0
    assert cli("report", example("column-bottoms"), "--strict").status == 1
    assert cli("report", example("tank-transfer"), "--strict").status == 0


@pytest.mark.parametrize("live", [[], ["--live"]])
@pytest.mark.parametrize(
    ("tag", "name"), [("../x", "_x.xlsx"), ("P-1A/B", "P-1A_B.xlsx"), ("CON", "_CON.xlsx"), ("=A1", "=A1.xlsx")]
)
def test_text_stays_text_and_inside_the_folder(cli, write, tmp_path, tag, name, live):
    path = write("a.toml", CASE.replace("P-101", tag).replace("Column bottoms to storage", "=1+1 <&> \\u0007_x0041_"))
    assert cli("report", path, "-o", "out", *live).status == 0
    assert sorted(each.relative_to(tmp_path).as_posix() for each in tmp_path.rglob("*.xlsx")) == [f"out/{name}"]
    assert cli("report", f"out/{name}", "--json").json[0]["service"] == "=1+1 <&> \a_x0041_"
    book = openpyxl.load_workbook(f"out/{name}", read_only=True)
    assert {
        cell.data_type
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
        if str(cell.value).startswith("=1+1")
    } == {"s"}


def test_two_tags_never_share_a_file(cli, write):
    paths = [write(f"{n}.toml", CASE.replace("P-101", tag)) for n, tag in enumerate(["P/1", "P:1", "p/1"])]
    run = cli("report", *paths)
    assert (run.status, "already in" in run.err) == (2, True)
    assert sorted(path.name for path in Path("reports").iterdir()) == ["P_1 (2).xlsx", "P_1.xlsx"]


def test_an_input_is_never_written_over(cli, write):
    before = (WORKBOOKS / "data-sheet.xlsx").read_bytes()
    path = write("P-101.xlsx", before)
    for command in (
        ["report", path, "-o", "."],
        ["calc", path, "-o", "./P-101.xlsx"],
        ["new", "data-sheet", "-o", path],
    ):
        assert cli(*command).status == 2
        assert path.read_bytes() == before


def test_a_failed_write_leaves_the_old_file(cli, monkeypatch):
    cli("report", example("column-bottoms"))
    before = Path("reports/P-101.xlsx").read_bytes()

    def full_disk(path, data):
        path.touch()
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full_disk)
    assert "No space left" in cli("report", example("column-bottoms")).err
    assert [path.read_bytes() for path in Path("reports").iterdir()] == [before]


def test_new_writes_what_is_named(cli):
    assert cli("new", "valve-tool").status == 0
    assert named_values("valve-tool.xlsx")["cv"] == 38
    assert cli("new", "case", "-o", "mine/pump.toml").status == cli("report", "mine/pump.toml").status == 0
    assert "line-calculation" in cli("new", "line-calc").err


def test_the_function_reference_is_current(cli):
    assert cli("functions", "--markdown").out == (ROOT / "docs/functions.md").read_text(encoding="utf-8")
    assert "NPSHA = (p - pv)" in cli("functions", "npsha").out
    assert "Did you mean 'TDH'" in cli("functions", "THD").err


def test_help_loads_no_numerics():
    code = "import sys, xlpump.cli; print(sorted({'numpy', 'openpyxl', 'xlwings'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"


def long_list(write, count):
    return write("list.csv", "Tag,Flow (gpm),Head (ft),SG\n" + "".join(f"P-{n},{100 + n},80,1\n" for n in range(count)))


@POSIX
def test_a_long_list_keeps_its_order_and_shows_progress_on_a_terminal(write, tmp_path):
    reader, writer = os.openpty()
    process = subprocess.Popen(
        [*XLPUMP, "report", long_list(write, 80)],
        cwd=tmp_path,
        stdout=subprocess.DEVNULL,
        stderr=writer,
        env={**os.environ, "TERM": "xterm"},
    )
    os.close(writer)
    shown = b""
    with contextlib.suppress(OSError):  # how Linux says that the terminal has closed
        while chunk := os.read(reader, 4096):
            shown += chunk
    assert process.wait() == 0
    assert b"Writing" in shown
    summary = cell_values(tmp_path / "reports/list-summary.xlsx")
    assert [(summary["Summary", f"A{n + 3}"], round(summary["Summary", f"D{n + 3}"])) for n in range(80)] == [
        (f"P-{n}", 100 + n) for n in range(80)
    ]


@POSIX
def test_an_interrupted_run_leaves_only_whole_files(write, tmp_path):
    process = subprocess.Popen(
        [*XLPUMP, "report", long_list(write, 1000)],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job inherits it as ignored
    )
    while not list(tmp_path.glob("reports/P-*")) and process.poll() is None:
        time.sleep(0.02)
    os.killpg(process.pid, signal.SIGINT)
    assert b"Traceback" not in process.communicate(timeout=120)[1]
    written = list((tmp_path / "reports").iterdir())
    assert process.returncode != 0
    assert 0 < len(written) < 1000
    assert all(path.suffix == ".xlsx" and openpyxl.load_workbook(path, read_only=True).sheetnames for path in written)


@pytest.mark.parametrize("arguments", [["functions", "--markdown"], ["--help"], ["report", example("tank-transfer")]])
def test_a_closed_pipe_is_no_error(tmp_path, arguments):
    process = subprocess.Popen([*XLPUMP, *arguments], cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="it needs a device that is always full")
def test_output_to_a_full_disk_gets_one_line(tmp_path):
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([*XLPUMP, "functions"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (2, "xlpump: the output can't be written: No space left on device\n")


def test_wildcards_pass_over_lock_files_and_say_when_nothing_matches(cli, tmp_path):
    (folder := tmp_path / "jobs [old]").mkdir()
    (folder / "a.toml").write_text(CASE)
    (folder / "~$a.toml").write_text("someone")
    assert cli("report", folder / "*.toml").status == cli("report", *folder.iterdir()).status == 0
    assert cli("report", "*.csv") == (2, "", "xlpump: *.csv: no file matches it\n")


def test_a_drive_that_numbers_no_file_still_tells_inputs_from_outputs(cli, write, monkeypatch):
    real = Path.stat
    monkeypatch.setattr(
        Path, "stat", lambda path, **how: os.stat_result((real(path, **how)[0], 0, *real(path, **how)[2:]))
    )
    source = write("a.xlsx", (WORKBOOKS / "valve-tool.xlsx").read_bytes())
    assert [cli("calc", source, "-o", name).status for name in ("b.xlsx", "b.xlsx", "./a.xlsx")] == [0, 0, 2]


def test_a_rerun_replaces_its_own_report_and_keeps_one_that_was_annotated(cli):
    assert [cli("report", example("tank-transfer")).err for _ in range(2)] == ["", ""]
    for name in ("P-501 backup.xlsx", "P-501 backup (2).xlsx"):
        book = openpyxl.load_workbook("reports/P-501.xlsx")
        book.active["Z1"] = name
        book.save("reports/P-501.xlsx")
        assert name in cli("report", example("tank-transfer")).err
        assert openpyxl.load_workbook(f"reports/{name}").active["Z1"].value == name
    assert len(list(Path("reports").iterdir())) == 3


@pytest.mark.parametrize(
    ("command", "name"),
    [(["calc", WORKBOOKS / "valve-tool.xlsx"], "a.xlsx"), (["export", example("gasoline-pipeline")], "a.inp")],
)
def test_someone_elses_file_in_an_outputs_place_is_kept(cli, write, command, name):
    write(name, "mine")
    assert ["backup" in cli(*command, "-o", name).err for _ in range(2)] == [True, False]
    assert Path(name.replace("a.", "a backup.")).read_text() == "mine"


@POSIX
@pytest.mark.parametrize("count", [3, 80])
def test_a_full_disk_gets_one_line(write, tmp_path, count):
    import resource

    done = subprocess.run(
        [*XLPUMP, "report", long_list(write, count)],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
    )
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1), done.stderr


def test_doctor_says_what_to_do_when_a_package_is_missing(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "xlpump.hosts.doctor", None)
    run = cli("doctor")
    assert (run.status, "Run the install script again" in run.out) == (1, True)
