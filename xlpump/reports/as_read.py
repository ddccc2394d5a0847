"""The As read sheet: what each column was taken to mean, and what was skipped or assumed."""

from collections.abc import Sequence

from xlpump.circuit.model.reading import Reading
from xlpump.sheets.layout import Entry, Page, heading

_WIDTHS = (28.0, 34.0, 26.0, 12.0)
_MOST_REMARKS = 2000


def as_read_pages(readings: Sequence[Reading]) -> list[Page]:
    """None for a case file or a template that needs no remark: those refuse whatever they don't understand."""
    page = Page("As read", _WIDTHS)
    page.across("How the input was read", "title")
    for reading in dict.fromkeys(readings):
        page.row += 1
        page.across(reading.file, "strong")
        if reading.columns:
            page.add(*map(heading, ("Where", "Heading", "Read as", "Unit")))
        for column in reading.columns:
            page.add(column.place, column.heading[:200], column.meaning.replace("_", " ") or "not used", column.unit)
        if reading.remarks:
            page.add(heading("Where"), heading("Skipped or assumed", 2), heading("Check"))
        for remark in sorted(reading.remarks, key=lambda each: not each.matters)[:_MOST_REMARKS]:
            text = remark.text[:1].upper() + remark.text[1:1000]
            page.add(
                remark.place or "The file", Entry(text, span=2), Entry("WARN" if remark.matters else None, "status")
            )
        if len(reading.remarks) > _MOST_REMARKS:
            page.across(f"There are {len(reading.remarks) - _MOST_REMARKS:,} more.", "note")
    page.row += 1
    page.across(
        "WARN marks what was not understood and could change a result. A cell's own unit beats its column's.", "note"
    )
    return [page] if readings else []
