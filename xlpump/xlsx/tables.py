"""A workbook's tables, as Excel's Format as Table makes them."""

from typing import NamedTuple

from xlpump.xlsx import xml
from xlpump.xlsx.address import Area
from xlpump.xlsx.book import Book


class Table(NamedTuple):
    name: str
    part: str
    area: Area
    columns: list[str]
    header_rows: int
    total_rows: int


def tables_of(book: Book) -> list[Table]:
    return [
        Table(
            root.get("displayName") or root.get("name", ""),
            part,
            area,
            [xml.restored(each.get("name", "")) for each in root.iter("tableColumn")],
            int(root.get("headerRowCount") != "0"),
            int(root.get("totalsRowCount", "0") != "0"),
        )
        for sheet, owner in book.sheet_parts.items()
        for part in book.parts_of("table", owner)
        if (area := Area.parse((root := xml.parse(book.part(part))).get("ref", ""), sheet))
    ]
