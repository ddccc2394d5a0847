"""The heading of a sheet."""

from xlpump.circuit.model.description import Description
from xlpump.readers import schema
from xlpump.sheets.formulas import kept_blank
from xlpump.sheets.layout import HALVES, Entry, Page

_KEYS = ("job", "sheet", "revision", "by", "checked", "date")
_ROOM_FOR_A_TAG = 15


def titled_page(name: str, title: str, case: Description, widths: tuple[float, ...] = HALVES) -> Page:
    """A page that starts with the title block."""
    page = Page(name, widths)
    page.across(title, "title")
    spare = len(widths) - len(_KEYS)
    first = 1 + (widths[0] < _ROOM_FOR_A_TAG and spare > 0)
    spare -= first - 1
    spans = (first, 1, 1 + spare // 2, 1 + (spare > 2), spare - spare // 2 + (spare < 3), 1)
    texts = {**{key: each.value for key, each in case.given.items() if key in schema.TOP}, "tag": case.tag}
    for keys, row_spans, style in (
        (("tag", "service"), (first, len(widths) - first), "strong"),
        (_KEYS, spans, "text"),
    ):
        page.add(
            *(Entry(schema.TOP[key].label, "caption", span=span) for key, span in zip(keys, row_spans, strict=True))
        )
        page.add(
            *(
                Entry(texts.get(key), style, kept_blank(key), span=span)
                for key, span in zip(keys, row_spans, strict=True)
            )
        )
    page.repeated_rows = page.row
    page.row += 1
    return page
