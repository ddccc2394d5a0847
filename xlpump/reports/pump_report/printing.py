"""Fitting a sheet to printed pages, so that none is left with a few lines."""

import math
from itertools import accumulate

from xlpump.sheets.layout import Page
from xlpump.sheets.render import row_heights

_CLOSER, _GAP = 2.0, 10.0  # points: how much tighter the rows of a full page are, and the height of an empty one
_UPRIGHT, _ON_ITS_SIDE = 1.32, 0.70  # a printed page's height over its width, on Letter or A4
_NARROWEST = 533  # points: a sheet that is narrower than the paper isn't enlarged
_MAY_SHRINK = 1.4


def width_in_pixels(page: Page) -> float:
    return sum(7 * width + 5 for width in page.widths if width)


def fitted(page: Page) -> Page:
    """A sheet that is a little too long is shrunk. A longer one is cut evenly, at empty rows where it can be."""
    if page.hidden:
        return page
    written, rows = row_heights(page), range(1, page.row)
    room = max(0.75 * width_in_pixels(page), _NARROWEST) * (_ON_ITS_SIDE if page.landscape else _UPRIGHT)
    printed = [row for row in rows if row not in page.folded_rows]
    closer = _CLOSER if sum(written.get(row, _GAP) for row in printed) > room else 0
    page.heights = {row: written[row] - closer if row in written else _GAP for row in rows} | page.heights
    heights = (0 if row in page.folded_rows else page.heights[row] for row in rows)
    bottoms = dict(zip(rows, accumulate(heights), strict=True))
    total = bottoms[rows[-1]]
    page.one_page = page.one_page or total <= _MAY_SHRINK * room
    titles, done = bottoms.get(page.repeated_rows, 0), 0.0
    while not page.one_page and total - done > room - titles:
        share = (total - done) / math.ceil((total - done) / (room - titles))
        fitting = [row for row in rows if done < bottoms[row] <= done + room - titles]
        gaps = [row for row in fitting if row not in written]
        fair = [row for row in gaps if bottoms[row] - done > share / 2 and total - bottoms[row] > share / 2]
        end = min(fair or (page.charts and gaps) or fitting, key=lambda row: abs(bottoms[row] - done - share))
        page.breaks, done = (*page.breaks, end), bottoms[end]
    return page


def space(page: Page, points: float) -> range:
    """Keep rows free for a chart or a drawing."""
    rows = range(page.row, page.row + math.ceil(points / 15))
    page.heights |= dict.fromkeys(rows, 15.0)
    return rows
