"""Installs xlpump into an environment of its own, and its functions into the spreadsheet program; or removes both."""

import argparse
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
PROJECT = Path(__file__).resolve().parent.parent


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="install", description=__doc__)
    parser.add_argument("--folder", type=Path, metavar="DIR", help="install there; upgrades and removal remember it")
    parser.add_argument("--wheels", type=Path, metavar="DIR", help="install with no network, from what --download made")
    job = parser.add_mutually_exclusive_group()
    job.add_argument("--remove", action="store_true", help="take xlpump away")
    job.add_argument(
        "--download",
        type=Path,
        nargs="?",
        const=PROJECT / "install" / "wheels",
        metavar="DIR",
        help="only fetch the packages, for a PC with no network",
    )
    parser.add_argument("--for-windows", metavar="3.12", help="with --download: for that Python on Windows")
    return parser.parse_args()


def main() -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"xlpump needs Python 3.11 or later, and this is {sys.version.split()[0]}. Get it from python.org.")
    if not (PROJECT / "pyproject.toml").exists():
        sys.exit("Unpack the whole download first, and run this from its install folder.")
    # Our own code comes from the download, because the installed copy may be damaged.
    sys.path.append(str(PROJECT))
    sys.dont_write_bytecode = True
    import installation
    import packages

    from xlpump.errors import InputError

    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)
    given = options()
    try:
        if given.download:
            packages.download(given.download, given.for_windows)
        elif given.remove:
            installation.remove(given.folder)
        else:
            sys.exit(installation.install(given.folder, given.wheels))
    except (InputError, OSError) as error:
        sys.exit(f"\n{error}")
    except KeyboardInterrupt:
        sys.exit("\nStopped.")


if __name__ == "__main__":
    main()
