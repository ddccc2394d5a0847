"""Signs that a table's rows are not simply the hours of one pump in one year."""

import re
from collections.abc import Iterator

import numpy as np

from xlpump.errors import quoted
from xlpump.hydraulics import Array
from xlpump.readers.logs.series import BAD_READING, Series
from xlpump.readers.tables import leftovers
from xlpump.readers.tables.languages import in_english

_STOPPED = {"stopped", "stop", "off", "standby", "tripped", "idle", "aus", "arrêt", "parada"}
_PART_OF_A_YEAR = re.compile(
    r"(?i)\b(months?|monat|mois|mes|seasons?|quarter|summer|winter|sommer|week ?(day|end)s?|jan(uary)?|jul(y)?"
    r"|(mon|sun)(day)?|holidays?|q[1-4])\b"
)
_OF_ALTERNATIVES = re.compile(
    r"(?i)\b(scenario|option|alternative|phase|current|present|existing|future|expansion|before|after"
    r"|ultimate|years? \d)"
)
_PER_DAY = re.compile(r"(?i)/ ?d(ay)?$|^(mgd|gpd|mld|bpd|tpd)$")
_STUCK_RUN, _STUCK_SHARE = 24, 0.02


def _divide_it(titles: str, period: str) -> bool:
    """Whether they make parts of a table that can't simply be added up."""
    of_seasons = period not in ("", "year") and _PART_OF_A_YEAR.search(titles)
    return bool(
        of_seasons
        or _OF_ALTERNATIVES.search(titles)
        or re.search(r"(?i)\b(year|pump|20\d\d|[a-z]{1,3}-\d+[a-z]?)\b", titles)
    )


def _of_unused_columns(series: Series, flow: Array, is_log: bool) -> Iterator[str]:
    period = series.heading("hours").label if "hours" in series.column_of else ""
    running = flow > 0.1 * np.nanmax(flow, initial=0)
    unused = leftovers.unused_columns(series.table, series.header, series.rows, series.column_of.values())
    if not is_log and len(series.titles) > 1 and _divide_it(" ".join(series.titles), period):
        yield f"its rows stand under titles such as {quoted(series.titles[0])}, and all are added up as one pump's year"
    for column, heading in (each for each in unused.items() if series.mapped.naming(each[1]) is None):
        cells = [str(row.cells.get(column, "")).lower() for row in series.rows]
        varies, name = len(set(cells) - {""}) > 1, quoted(heading)
        if any(runs and cell in _STOPPED for cell, runs in zip(cells, running, strict=True)):
            yield f"{name} says that the pump is stopped in rows whose flow is used"
        elif is_log and any(map(BAD_READING.search, set(cells))):
            yield f'{name} marks readings as bad, and they are used. To drop them, give --column "{heading}=quality"'
        elif (
            varies
            and not is_log
            and (
                re.search(r"\b(year|jahr|annee|ano|pump|tag)\b", in_english(heading))
                or _OF_ALTERNATIVES.search(" ".join([heading, *cells[:50]]))
            )
        ):
            yield f"{name} has several values, and all the rows are added up as one pump's year"
        elif (
            not is_log
            and period not in ("", "year")
            and "periods" not in series.column_of
            and _PART_OF_A_YEAR.search(" ".join([heading, *cells[:50]]))
        ):
            yield f"{name} names parts of a year, and each row is counted for every {period} of it. Give hours a year"


def _stuck_readings(flow: Array, times: Array) -> int:
    """A real meter's last digit keeps moving. One that stops has probably lost its signal."""
    ordered = flow[np.argsort(times, kind="stable")]
    running = ordered[ordered > 0.1 * np.nanmax(flow, initial=0)]
    runs = np.diff(np.flatnonzero(np.diff(running, prepend=-1, append=-1)))
    stuck, moving = int(runs[runs >= _STUCK_RUN].sum()), runs[runs < _STUCK_RUN]
    is_noisy = len(moving) >= _STUCK_RUN and moving.mean() < 1.5
    return stuck if is_noisy and stuck > _STUCK_SHARE * len(running) else 0


def doubts(series: Series, flow: Array, times: Array | None) -> Iterator[str]:
    hours = series.heading("hours") if "hours" in series.column_of else None
    if times is not None and not hours and len(np.unique(times)) < 0.6 * len(times):
        yield "most of its times repeat, and all their readings are taken as one pump's"
    if times is not None and not hours and (stuck := _stuck_readings(flow, times)):
        yield f"its meter may have stuck: {stuck:,} readings stay the same to the last digit, and they are used"
    if times is not None and hours and _PER_DAY.search(series.heading("flow").unit):
        yield "its flow is taken as the rate while running. If it is the day's volume, divide it by the hours run"
    if "periods" in series.column_of and (
        times is not None or not hours or hours.label != series.heading("periods").label
    ):
        yield f"{quoted(series.heading('periods').text)} was not used: it goes with hours of the same period"
    yield from _of_unused_columns(series, flow, times is not None)
