"""Which formulas read which cells."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from xlpump.xlsx.address import Area, Position

_WIDE = 64  # columns, beyond which a range is listed for its whole sheet


class Readers:
    """Gives each formula once, the first time that a cell which it reads is asked about."""

    def __init__(self, reads: Iterable[tuple[int, Area]]) -> None:
        self._of_area: dict[Area, list[int]] = defaultdict(list)
        for formula, area in reads:
            self._of_area[area].append(formula)
        self._ranges: dict[tuple[str, int], list[Area]] = defaultdict(list)
        for area in (area for area in self._of_area if area.first != area.last):
            columns = range(area.first[1], area.last[1] + 1)
            for column in columns if len(columns) <= _WIDE else [0]:
                self._ranges[area.sheet, column].append(area)

    def of(self, sheet: str, position: Position) -> Iterator[int]:
        yield from self._of_area.pop(Area(sheet, position, position), ())
        for key in (key for key in ((sheet, position[1]), (sheet, 0)) if self._ranges.get(key)):
            hit = [area for area in self._ranges[key] if position in area]
            if hit:
                self._ranges[key] = [area for area in self._ranges[key] if position not in area]
            for area in hit:
                yield from self._of_area.pop(area, ())
