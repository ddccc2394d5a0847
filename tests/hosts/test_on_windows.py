"""The real batch files, xlwings' real DLL and the real COM server. Excel's part is played by the VBA interpreter."""

import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
import time
import zlib
from pathlib import Path

import pytest
from support import DATA, ROOT, WORKBOOKS
from test_commands import Excel
from test_hosts import CALLS, assert_called
from windows import AddIn

from xlpump.hosts.commands import COMMANDS
from xlpump.hosts.excel import addin, launch
from xlpump.hosts.excel.client import Client

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="it needs Windows")


class Route:
    """What the add-in's VBA reaches through the DLL."""

    client = None

    def start(self, command):
        self.client = self.client or Client(next(each for each in addin.xlwings_dlls() if "64-" in each.name), command)
        return ""

    def call(self, *arguments):
        return self.client.call(*arguments)


@pytest.fixture(scope="module")
def route():
    route = Route()
    yield {"start": route.start, "call": route.call}
    route.client.stop()


@pytest.fixture(scope="module")
def add_in(route, tmp_path_factory):
    return AddIn(tmp_path_factory.mktemp("xlstart"), **route)


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call[0])
def test_each_function_over_com(add_in, call):
    assert_called(add_in, call)


@pytest.mark.parametrize("command", COMMANDS)
def test_each_ribbon_command_over_com(route, tmp_path, command):
    excel = Excel(tmp_path, **route)
    shutil.copy(WORKBOOKS / "pump-sizing.xlsx", excel.unsaved)
    files = [DATA / ("duty.csv" if command == "energy" else "model-a.csv")]
    excel.click(command, files, ["trim" if command == "select" else "1"])
    words = "".join(words for _, words in excel.told)
    if command == "doctor":
        assert "as Excel calls it" not in words
        assert "No problem" in words or "xlpump install" in words
    elif command == "transfer":
        assert "no side has a tank" in words
    else:
        assert all(icon == 64 for icon, _ in excel.told), words
        assert all(path.exists() for path in excel.opened)
        assert excel.opened or excel.filled or "A1" in words


class Pc:
    """A user with folders of their own."""

    def __init__(self, folder):
        self.local, self.roaming = folder / "Local", folder / "Roaming"
        self.local.mkdir(parents=True)
        self.folder, self.add_in = self.local / "xlpump", self.roaming / "Microsoft/Excel/XLSTART/xlpump.xlam"
        self.variables = {**os.environ, "LOCALAPPDATA": str(self.local), "APPDATA": str(self.roaming)}
        self.variables |= {"PATH": f"{sys.base_prefix};{os.environ['PATH']}", "PYTHONIOENCODING": "utf-8"}

    def run(self, *command, **variables):
        # A file and not a pipe, which Wine's background programs would hold open.
        with tempfile.TemporaryFile() as output:
            done = subprocess.run(
                list(map(str, command)), input=b"\r\n", stdout=output, stderr=output, env=self.variables | variables
            )
            output.seek(0)
            return done.returncode, output.read().decode(errors="replace")

    def bat(self, name, *arguments, **variables):
        return self.run(os.environ["COMSPEC"], "/c", "call", ROOT / "install" / f"{name}.bat", *arguments, **variables)

    def state(self):
        marked = [self.add_in, self.folder / "pyvenv.cfg", *self.folder.glob("Scripts/*.exe")]
        return sorted(self.local.glob("xlpump*")), {
            path: (path.stat().st_mtime_ns, zlib.crc32(path.read_bytes())) for path in marked
        }


def test_a_users_name_outside_the_code_page_is_met_with_the_way_out(tmp_path):
    pc = Pc(tmp_path / "Иван 张")
    if not launch.why_unreachable(pc.folder):
        pytest.skip("this PC's code page has every letter")
    status, words = pc.bat("install")
    assert (status, "code page" in words, "--folder" in words, list(pc.local.iterdir())) == (1, True, True, []), words


@pytest.mark.parametrize("with_python", [True, False])
def test_removal_of_a_wreck(tmp_path, with_python):
    pc = Pc(tmp_path / "Zoë & Co")
    (pc.folder / "Lib/site-packages").mkdir(parents=True)
    (pc.folder / "Scripts").mkdir()
    (pc.folder / "Scripts/xlpump.exe").write_text("damaged")
    addin.install(pc.add_in.parent)
    status, words = pc.bat("uninstall", **({} if with_python else {"PATH": str(Path(os.environ["COMSPEC"]).parent)}))
    assert (status, pc.add_in.exists(), list(pc.local.iterdir())) == (0, False, []), words


def test_an_installation_from_first_to_last(tmp_path):
    """One test, because each install takes minutes."""
    pc, offline = Pc(tmp_path / "Zoë & Co"), {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(tmp_path)}
    assert pc.bat("install", "--download", tmp_path / "wheels")[0] == 0
    status, words = pc.bat("install", "--wheels", tmp_path / "wheels", **offline)
    assert (status, "a call over COM is answered" in words) == (0, True), words
    installed = pc.state()

    status, words = pc.bat("install", **offline)
    assert (status, "Nothing was changed" in words, pc.state()) == (1, True, installed), words

    # This process keeps its own copy of the DLL loaded, so that only the server holds the environment.
    dll = next(each for each in addin.xlwings_dlls() if "64-" in each.name)
    server = Client(dll, launch.command(pc.folder / "Scripts/pythonw.exe"))
    for script in ("install", "uninstall"):
        status, words = pc.bat(script)
        assert (status, "Close Excel" in words, pc.state()) == (1, True, installed), words
    assert server.call(launch.UDF_MODULE, "synchronous_speed", (50.0, 2.0)) == 3000
    server.stop()

    (pywin32,) = pc.folder.glob("Lib/site-packages/win32/win32event.pyd")
    for _ in range(50):  # the server takes a moment to end
        with contextlib.suppress(OSError):
            pywin32.write_text("damaged")
            break
        time.sleep(0.1)
    status, words = pc.run(pc.folder / "Scripts/xlpump.exe", "doctor")
    assert (status, "win32event" in words) == (1, True), words

    status, words = pc.bat("install")
    assert (status, pc.state()[0]) == (0, [pc.folder]), words
    assert pc.run(pc.folder / "Scripts/pip.exe", "--version")[0] == 0
    assert (pc.bat("uninstall")[0], pc.add_in.exists(), list(pc.local.glob("xlpump*"))) == (0, False, [])
