"""Common fuels and lubricants, with typical properties. The manual's page on liquids has the source of each figure."""

import math
from dataclasses import dataclass

from xlpump.errors import OutOfRangeError
from xlpump.hydraulics import petroleum, viscosity
from xlpump.hydraulics.constants import CENTISTOKES, PSI, ZERO_CELSIUS
from xlpump.hydraulics.liquids import Liquid


@dataclass(frozen=True)
class Product(Liquid):
    """Temperatures are in °C, as on a data sheet."""

    density_at_15: float
    centistokes: tuple[tuple[float, float], tuple[float, float]]  # twice, a temperature and the viscosity there
    vapor: tuple[float, float]  # A and B of US EPA AP-42: ln(psia) = A - B / °R
    reach: tuple[float, float]
    group: str = "refined"
    source = "typical figures"

    def is_typical(self, what: str) -> bool:
        return True

    def limits(self, what: str) -> tuple[float, float]:
        if what == "specific_heat":
            raise OutOfRangeError(f"there is no typical specific heat of {self.name}")
        return ZERO_CELSIUS + self.reach[0], ZERO_CELSIUS + self.reach[1]

    def value(self, what: str, temperature: float) -> float:
        if what == "vapor_pressure":
            return PSI * math.exp(self.vapor[0] - self.vapor[1] / (1.8 * temperature))
        density = float(petroleum.density(self.density_at_15, ZERO_CELSIUS + 15, temperature, self.group))
        if what == "density":
            return density
        first, second = ((ZERO_CELSIUS + celsius, cst * CENTISTOKES) for celsius, cst in self.centistokes)
        return density * float(viscosity.astm_d341(temperature, *first, *second))


_OF_NO_6_OIL = (10.781, 8933.0)
DIESEL = Product("diesel", 853, ((0, 12.3), (25, 4.39)), (12.101, 8907), (-25, 100))
JET_FUEL = Product("jet fuel", 811, ((20, 1.69), (60, 0.98)), (12.390, 8933), (-40, 100))
GASOLINE = Product("gasoline", 732, ((0, 1.05), (40, 0.64)), (11.724, 5237.3), (-40, 60))
FUEL_OIL = Product("heavy fuel oil", 990, ((50, 380), (100, 35)), _OF_NO_6_OIL, (10, 150))
LIGHTER_FUEL_OIL = Product("IFO 180", 990, ((50, 180), (100, 25)), _OF_NO_6_OIL, (10, 150))
# A mineral oil's grade is its cSt at 40 °C. Beside it are its cSt at 100 °C and its density.
_GRADES = {
    10: (2.5, 870),
    15: (3.5, 870),
    22: (4.5, 870),
    32: (5.5, 870),
    46: (6.5, 875),
    68: (8.5, 885),
    100: (11.4, 890),
    150: (14.5, 900),
    220: (19.0, 900),
    320: (24.5, 905),
    460: (32.0, 905),
    680: (42.0, 905),
    1000: (55.0, 905),
    1500: (74.0, 905),
}
ISO_VG_OILS = {
    grade: Product(f"ISO VG {grade} oil", density, ((40, grade), (100, hot)), _OF_NO_6_OIL, (-10, 150), "lubricating")
    for grade, (hot, density) in _GRADES.items()
}
