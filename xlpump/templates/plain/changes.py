"""Whether any input has changed since the workbook was written. What is not live is out of date from then on."""

from xlpump.readers import schema
from xlpump.sheets.layout import Entry, Page, heading
from xlpump.templates.plain.book import PlainBook

_ONLY_SHOWN = {
    *(key for key in schema.TOP if key not in ("units", "unread", "arrangement")),
    *(f"display_{key}" for key in schema.DISPLAY),
}


class Changes:
    """A hidden copy of each form."""

    def __init__(self, book: PlainBook) -> None:
        self.page = page = Page("As written", (12,) * 20, hidden=True)
        page.across("The inputs as they were when this workbook was written. Leave it as it is.", "strong")
        self._copies: dict[str, str] = {}
        counts = []
        for form in book.forms:
            page.add(heading(form.form.name, 3))
            (top, left), first = form.area.first, page.row
            for row, column in form.area.positions():
                entry, place = form.page.entries.get((row, column)), (first + row - top, column - left + 1)
                if entry and (entry.formula or entry.name in _ONLY_SHOWN):
                    page.entries[place] = Entry(None, "text", f'{form.page.area((row, column))}&""')
                elif entry and entry.value is not None:
                    page.entries[place] = Entry(entry.value, lines=1)
                if entry and entry.name:
                    self._copies[entry.name] = str(page.area(place))
            page.row += form.area.shape[0]
            copy = page.area((first, 1), (page.row - 1, form.area.shape[1]))
            differ = f'IFERROR(SUMPRODUCT(--({form.form.name}&""<>{copy}&"")),1)'
            counts.append(book.working.add("", f"Cells changed in {form.form.name}", differ))
        in_all = f"SUM({counts[0]}:{counts[-1].rpartition('!')[2]})>0"
        book.working.add("is_changed", "An input has changed since it was written", in_all)

    def of(self, name: str) -> str:
        """The formula for whether one input has."""
        return f'{name}&""<>{self._copies[name]}&""'
