"""The install script's logic, with a small stand-in for the environment. test_on_windows.py runs the real thing."""

import re
import subprocess
import sys

import pytest
from support import ROOT

sys.path.append(str(ROOT / "install"))
import environment
import installation

from xlpump.errors import InputError


@pytest.fixture
def home(tmp_path, monkeypatch):
    """An installation, and a build that makes a newer one."""
    for name in ("HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME", "LOCALAPPDATA", "APPDATA"):
        monkeypatch.setenv(name, str(tmp_path))

    def build(staged, wheels, text="new"):
        staged.program("xlpump").parent.mkdir(parents=True)
        staged.program("xlpump").write_text(f"{text} {staged.program('python')}")
        (staged.folder / "pyvenv.cfg").write_text(text)

    installed = environment.Environment(environment.usual_folder())
    build(installed, None, "old")
    (installed.folder / "my notes.txt").write_text("mine")
    monkeypatch.setattr(installation, "_build", build)
    monkeypatch.setattr(installation, "_add_to_spreadsheet", lambda _: None)
    monkeypatch.setattr(installation.subprocess, "call", lambda _: 0)
    return installed


def files_under(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_an_upgrade_takes_the_old_place_and_keeps_the_users_files(home):
    assert installation.install(None, None) == 0
    assert home.program("xlpump").read_text() == f"new {home.program('python')}"
    assert (home.folder / "my notes.txt").read_text() == "mine"
    assert list(home.folder.parent.iterdir()) == [home.folder]


@pytest.mark.parametrize("step", ["_build", "_add_to_spreadsheet"])
@pytest.mark.parametrize("error", [InputError("no network"), OSError(28, "full"), KeyboardInterrupt()])
@pytest.mark.parametrize("elsewhere", [False, True])
def test_an_install_that_fails_changes_nothing(home, tmp_path, monkeypatch, step, error, elsewhere):
    before, real = files_under(tmp_path), getattr(installation, step)

    def fail(*arguments):
        real(*arguments)
        raise error

    monkeypatch.setattr(installation, step, fail)
    with pytest.raises((InputError, KeyboardInterrupt)):
        installation.install(tmp_path / "other" if elsewhere else None, None)
    assert files_under(tmp_path) == before


def test_an_install_that_was_killed_between_its_moves_is_undone(home, tmp_path):
    before = files_under(tmp_path)
    home.folder.rename(home.previous.folder)
    home.staged.folder.mkdir()
    home.tidy()
    assert files_under(tmp_path) == before


def test_a_chosen_folder_is_remembered_and_a_full_one_refused(home, tmp_path):
    (tmp_path / "theirs" / "lib").mkdir(parents=True)
    with pytest.raises(InputError, match="not empty"):
        installation.install(tmp_path / "theirs", None)
    installation.install(tmp_path / "chosen", None)
    installation.install(None, None)
    assert ((tmp_path / "chosen/pyvenv.cfg").exists(), home.entries()) == (True, [home.folder / "my notes.txt"])
    installation.remove(None)
    assert (environment.installed_folder(), (tmp_path / "chosen").exists()) == (home.folder, False)


def test_two_installs_dont_run_at_once(home):
    with environment.alone(), pytest.raises(InputError, match="Another install"):
        installation.install(None, None)


def test_removal_needs_no_package_and_nothing_of_the_environment(home):
    (home.folder / "pyvenv.cfg").unlink()
    command = [sys.executable, "-S", ROOT / "install/private_environment.py", "--remove"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, home.entries()) == (0, [home.folder / "my notes.txt"]), done.stderr


@pytest.mark.parametrize(
    ("platform", "prefix", "words"),
    [("win32", "C:/P", "32-bit"), ("win-arm64", "C:/P", "for ARM"), ("win-amd64", "C:/WindowsApps/P", "Store")],
)
def test_a_python_that_wont_do_is_named(platform, prefix, words):
    assert words in installation.why_python_wont_do(platform, prefix)
    assert installation.why_python_wont_do("win-amd64", "C:/Python") is None


def test_an_install_says_which_step_it_is_at(home, capsys):
    installation.install(None, None)
    assert re.findall(r"Step (\d) of 5", capsys.readouterr().out) == ["4", "5"]  # the stand-in has none of its own


@pytest.mark.skipif(sys.platform == "win32", reason="its stand-in for Python is a shell script")
def test_pip_is_shown_as_a_line_for_each_package(tmp_path, capsys):
    said = "Collecting python-calamine>=0.2 (from xlpump)\n  Downloading it\nProcessing ./wheels/numpy-2.1-cp311.whl"
    (python := tmp_path / "python").write_text(f"#!/bin/sh\necho '{said}'\nexit 1")
    python.chmod(0o755)
    with pytest.raises(InputError, match="Try again"):
        installation.packages.pip(python, "install", advice="Try again.")
    assert capsys.readouterr().out.split() == ["python-calamine", "numpy"]
