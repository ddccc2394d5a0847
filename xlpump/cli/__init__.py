"""The command line. Commands import what they need when they run, so that --help is quick."""

import gc
import signal
import sys
from pathlib import Path

import typer

from xlpump.cli import add_in, mapping, pump_test, reporting, studies, transients, workbooks
from xlpump.cli.terminal import REFUSED, complain, guarded_output
from xlpump.errors import InputError

_AT_HOME = ("~/", "~\\") if sys.platform == "win32" else ()  # Windows' shells leave this to the program

app = typer.Typer(
    help="Pump hydraulics for engineers who work in Excel.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
for _command in (
    reporting.report,
    mapping.map_file,
    workbooks.new,
    workbooks.calc,
    studies.select,
    studies.energy,
    transients.surge,
    transients.transfer,
    pump_test.test,
    studies.export,
    add_in.install,
    add_in.uninstall,
    add_in.doctor,
    workbooks.functions,
):
    app.command("map" if _command is mapping.map_file else None)(_command)


def _show_version(wanted: bool) -> None:
    if wanted:
        from xlpump import __version__

        print(f"xlpump {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: bool = typer.Option(False, "--version", callback=_show_version, is_eager=True, help="Show the version."),
) -> None:
    """Pump hydraulics for engineers who work in Excel."""


def main() -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that temporary files are cleared away
    gc.set_threshold(200_000)  # a large workbook is a great many live objects, and looking them over finds nothing
    try:
        with guarded_output():
            # Click would expand wildcards and %names% in every argument, users' text included.
            arguments = [str(Path(each).expanduser()) if each[:2] in _AT_HOME else each for each in sys.argv[1:]]
            app(arguments, prog_name="xlpump", windows_expand_args=False)
    except InputError as error:
        complain(error)
        sys.exit(REFUSED)
    except OSError as error:  # such as a full disk under a temporary file
        complain(f"{error.filename}: {error.strerror}" if error.filename else error.strerror or error)
        sys.exit(REFUSED)
