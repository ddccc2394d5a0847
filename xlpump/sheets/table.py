"""Rows under named columns, so that no formula, range or chart needs a column's number."""

from collections.abc import Iterable, Mapping

from xlpump.sheets.layout import Entry, Page
from xlpump.xlsx.address import Area, address


class Table:
    """Its first row is the page's next free one, so write its heading first."""

    def __init__(self, page: Page, names: Iterable[str], first_column: int = 1) -> None:
        self.page, self._first_column = page, first_column
        self._columns = {name: column for column, name in enumerate(names, first_column)}
        self.rows = range(page.row, page.row)

    def add(self, cells: Mapping[str, Entry | str | None]) -> None:
        """Write a row, with a cell for each column."""
        self.page.add(*(cells[name] for name in self._columns), column=self._first_column)
        self.rows = range(self.rows.start, self.page.row)

    def cell(self, name: str, row: int | None = None) -> str:
        """An address such as C7: by default, in the row about to be written."""
        return address((row or self.rows.stop, self._columns[name]))

    def absolute(self, name: str, row: int) -> str:
        """A cell as another sheet refers to it."""
        return str(self.page.area((row, self._columns[name])))

    def column(self, name: str, through: str = "", skip: int = 0) -> Area:
        """The cells written so far in a column, or from it `through` another. The first `skip` rows are left out."""
        return self.page.area(
            (self.rows.start + skip, self._columns[name]), (self.rows.stop - 1, self._columns[through or name])
        )

    def head(self, name: str, above: int = 1) -> Area:
        """The cell of a column's heading that is so many rows above the first."""
        return self.page.area((self.rows.start - above, self._columns[name]))
