"""Everything that a live workbook asks for, from its forms. Stored workbooks hold these keys too."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from xlpump.circuit.assessment import Assessment
from xlpump.errors import InputError
from xlpump.readers.cases.case_ranges import Rows
from xlpump.readers.cases.filled_forms import FilledForms, Slip
from xlpump.readers.cases.forms import Form
from xlpump.readers.cases.slips import slips_of, still_needed
from xlpump.results import overview
from xlpump.results.figures import in_system
from xlpump.results.lookup import CaseResults, Lookup
from xlpump.results.result import Result
from xlpump.results.sheet_charts import sheet_charts
from xlpump.results.troubles import troubles
from xlpump.units import System

# A key that starts with these is about the forms, or is made for the sheets, or is of the scenario that is chosen.
OF_THE_FORMS, OF_THE_SHEETS, OF_THE_CHOSEN = "forms.", "sheets.", "chosen."


def _for_the_sheets(results: CaseResults, needed: str) -> dict[str, Any]:
    result = results.result
    return {
        "verdict": partial(overview.verdict_in_words, result, needed),
        "tiles": partial(overview.tiles, results),
        "estimate": partial(overview.estimate_in_words, results),
        "checks": partial(overview.check_rows, result),
        "closest": partial(overview.closest_rows, result),
        "chart": partial(sheet_charts, results.assessment, results.display),
    }


def _plain(found: Any, system: System) -> float | str:
    value = len(found) if isinstance(found, list) else in_system(found, system)
    return "" if value is None else overview.cut(value) if isinstance(value, str) else float(value)


def _of_the_case(filled: FilledForms, keys: Sequence[str], needed: str) -> list[float | str]:
    results = CaseResults(Result(Assessment(filled.case())))
    results.find("checks")
    sheets, number = Lookup(_for_the_sheets(results, needed)), filled.shown_scenario
    chosen = f"scenarios.#{int(number)}." if isinstance(number, int | float) and 1 <= number < 1000 else ""

    def find(key: str) -> Any:
        if key.startswith(OF_THE_SHEETS):
            return sheets.find(key.removeprefix(OF_THE_SHEETS))
        return results.find(chosen + key.removeprefix(OF_THE_CHOSEN) if key.startswith(OF_THE_CHOSEN) else key)

    return [_plain(find(key), results.assessment.case.units) for key in keys]


def live_results(keys: Sequence[str], forms: Sequence[Form], ranges: Sequence[Rows]) -> list[float | str]:
    """A figure or a text for each key. Where the case is refused, only those about the forms aren't blank."""
    wanted = [key for key in keys if not key.startswith(OF_THE_FORMS)]
    found: dict[str, float | str] = {}
    filled = FilledForms()
    try:
        filled = FilledForms.of(forms, ranges)
        said = troubles(list(still_needed(filled)), forms, stop_the_case=False)
        found = dict(zip(wanted, _of_the_case(filled, wanted, said["message"]), strict=True))
    except InputError as error:
        refusal = error if isinstance(error, Slip) else Slip(None, str(error))
        said = troubles(slips_of(filled, refusal) if filled.singles else [refusal], forms, stop_the_case=True)
    about = Lookup(said)
    return [
        _plain(about.find(key.removeprefix(OF_THE_FORMS)), System.SI)
        if key.startswith(OF_THE_FORMS)
        else found.get(key, "")
        for key in keys
    ]
