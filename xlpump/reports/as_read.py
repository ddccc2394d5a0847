"""How a file was read: what each column was taken to mean, and what was skipped or assumed."""

from collections.abc import Sequence

from xlpump.circuit.model.reading import PROSE_TITLE, Reading
from xlpump.sheets.layout import Entry, Page, heading

_WIDTHS = (28.0, 34.0, 26.0, 12.0)
_MOST_REMARKS = 2000
_WARN_MARKS = "WARN marks figures that were not used, and could change a result. "


def add_readings(page: Page, readings: Sequence[Reading], spans: Sequence[int] = (1, 1, 1, 1)) -> None:
    """`spans` are the page's columns for the place, the heading, its meaning and its unit."""
    for reading in dict.fromkeys(readings):
        page.across(f"How {reading.file} was read", "strong")
        if reading.columns:
            page.add(*map(heading, ("Where", "Heading", "Read as", "Unit"), spans))
        for column in reading.columns:
            texts = column.place, column.heading[:200], column.meaning.replace("_", " ") or "not used", column.unit
            page.add(*(Entry(text, span=span) for text, span in zip(texts, spans, strict=True)))
        first, middle, last = spans[0], spans[1] + spans[2], spans[3]
        remarks = sorted((each for each in reading.remarks if not each.is_prose), key=lambda each: not each.matters)
        if remarks:
            page.add(heading("Where", first), heading("Skipped or assumed", middle), heading("Check", last))
        for remark in remarks[:_MOST_REMARKS]:
            page.add(
                Entry(remark.place or "The file", span=first),
                Entry(remark.text[:1].upper() + remark.text[1:1000], span=middle),
                Entry("WARN" if remark.matters else None, "status", span=last),
            )
        if reading.prose:
            page.add(heading("Where", first), heading(PROSE_TITLE, middle + last))
        for remark in reading.prose[:_MOST_REMARKS]:
            page.add(Entry(remark.place or "The file", span=first), Entry(remark.text, span=middle + last))
        if more := sum(max(0, len(each) - _MOST_REMARKS) for each in (remarks, reading.prose)):
            page.across(f"There are {more:,} more.", "note")
        page.row += 1
    if readings:
        warns = any(remark.matters for reading in readings for remark in reading.remarks)
        page.across(f"{_WARN_MARKS if warns else ''}A cell's own unit beats its column's.", "note")


def as_read_pages(readings: Sequence[Reading]) -> list[Page]:
    """None for a case file or a template that needs no remark: those refuse whatever they don't understand."""
    page = Page("As read", _WIDTHS)
    page.across("How the input was read", "title")
    page.row += 1
    add_readings(page, readings)
    return [page] if readings else []
