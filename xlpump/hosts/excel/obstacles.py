"""What on a Windows PC is known to keep Excel from reaching Python."""

import os
import sys
from pathlib import Path

from xlpump.hosts.excel import launch

_OFFICE = r"Software\Microsoft\Office\16.0\Excel"
_POLICY = r"Software\Policies\Microsoft\Office\16.0\Excel"
_RULES = r"Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
_INTUNE = r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"
_NO_CHILD_PROCESSES = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
_NO_WIN32_CALLS = "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"
_BLOCKING = {"1", "6"}  # block, and block until the user allows it


def registry_value(hive: str, key: str, name: str) -> object:
    if sys.platform != "win32":
        return None
    import winreg

    try:
        with winreg.OpenKey(getattr(winreg, hive), key) as opened:
            return winreg.QueryValueEx(opened, name)[0]
    except OSError:
        return None


def _defender_blocks() -> bool:
    """Its rules are set by Group Policy, on the PC itself, or by Intune, each in a place of its own."""
    listed = str(registry_value("HKEY_LOCAL_MACHINE", _INTUNE, "ASRRules")).lower().split("|")
    by_intune = {rule.strip(" {}"): mode.strip() for rule, _, mode in (each.partition("=") for each in listed)}
    return any(
        str(mode) in _BLOCKING
        for rule in (_NO_CHILD_PROCESSES, _NO_WIN32_CALLS)
        for mode in (
            by_intune.get(rule),
            registry_value("HKEY_LOCAL_MACHINE", rf"SOFTWARE\Policies\{_RULES}", rule),
            registry_value("HKEY_LOCAL_MACHINE", rf"SOFTWARE\{_RULES}", rule),
        )
    )


def obstacles() -> list[str]:
    """Each with what to do about it."""
    python = str(launch.interpreter())
    store_office = Path(os.environ.get("LOCALAPPDATA", ""), "Packages").glob("Microsoft.Office.Desktop_*")
    unreachable = launch.why_unreachable(launch.interpreter())
    security = {
        name: [registry_value("HKEY_CURRENT_USER", rf"{key}\Security", name) for key in (_OFFICE, _POLICY)]
        for name in ("DisableAllAddins", "RequireAddinSig")
    }
    known = [
        (
            any(store_office),
            (
                'Office is from the Microsoft Store, which causes "Could not activate Python COM server". Install'
                " Office from office.com, or use xlwings Lite."
            ),
        ),
        (
            "windowsapps" in sys.base_prefix.lower(),
            (
                "Python is from the Microsoft Store, and Excel may not reach it. Install it from python.org and run the"
                " install script again."
            ),
        ),
        (
            "onedrive" in python.lower(),
            (
                "This Python is under OneDrive, where modules go missing. Run the install script, which keeps it in"
                " your local application data."
            ),
        ),
        (
            unreachable,
            f"{unreachable}. Run the install script again, and choose another folder.",
        ),
        (
            _defender_blocks(),
            (
                "Microsoft Defender stops Office from starting programs or calling DLLs. Ask IT to exclude the add-in"
                " and this Python, or use xlwings Lite or xlpump calc."
            ),
        ),
        (
            any(map(any, security.values())),
            (
                "Excel's Trust Center disables add-ins or wants them signed. Change it under File > Options > Trust"
                " Center > Add-ins, or ask IT."
            ),
        ),
    ]
    return [advice for problem, advice in known if problem]
