"""A user's script, which .ci/run type-checks against the installed wheel, and then runs.

Strict mypy reports an ignore that isn't needed, so each one here marks a mistake that must be caught.
"""

from typing import TYPE_CHECKING, assert_type

import numpy as np
from numpy.typing import NDArray

import xlpump

Array = NDArray[np.float64]

head: float = xlpump.TDH(1, 2, 1.0)
assert_type(xlpump.NPSHA("0 barg", 2.3, np.float32(3), "0.1 bar", sg=1, units="SI"), float)
assert_type(xlpump.BHP([100, "30 m3/h"], head, 1, 0.7), Array)
assert_type(xlpump.BHP(np.linspace(100, 200, 5), 80, 1, 0.7), Array)
assert_type(xlpump.operating_point([0, 100, 200], [50, 45, 30], 30, 10, 100), Array)
assert_type(xlpump.pipe_bore(4, 40), float)
assert_type(xlpump.impeller_class(1500), str)

try:
    xlpump.load_case("missing.toml")
except xlpump.InputError as error:
    assert_type(error.cell_error, str)

if TYPE_CHECKING:
    xlpump.NPSH(20, 20, 12.4, 0.2, 1)  # type: ignore[attr-defined]
    xlpump.TDH(1, 2, 1.0, unit="SI")  # type: ignore[call-overload]
    xlpump.TDH(1, 2, 1.0, units=1)  # type: ignore[call-overload]
    xlpump.TDH(1, 2)  # type: ignore[call-overload]
    xlpump.load_case(5)  # type: ignore[arg-type]
    power: float = xlpump.BHP([100, 200], 80, 1, 0.7)  # type: ignore[assignment]
