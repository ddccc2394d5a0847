"""A duty profile: flows with their hours, or a logger's export."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.reading import Reading, Remark
from xlpump.circuit.studies.energy import Profile
from xlpump.errors import InputError, MappingError, located
from xlpump.files import read_bytes
from xlpump.hydraulics import NAN, Array, Mask
from xlpump.hydraulics.constants import HOUR, HOURS_PER_YEAR
from xlpump.readers.logs import weights
from xlpump.readers.logs.columns import IN_A_YEAR, LOG
from xlpump.readers.logs.series import LEAP_YEAR_HOURS, Series
from xlpump.readers.notes import prose_notes, summed_up
from xlpump.readers.tables.mapped import mappable, mapped_file
from xlpump.readers.tables.mapping import mapping_for
from xlpump.readers.tables.table import USUAL, Dialect
from xlpump.units import System, kinds
from xlpump.units.names import choice, read_system

_PER_DAY = re.compile(r"(?i)/ ?d(ay)?$|^(mgd|gpd|mld|bpd|tpd)$")
_WORTH_A_WARNING = 0.02  # of the time


class _Part(NamedTuple):
    """The rows of one table."""

    series: Series
    flow: Array
    price: Array
    times: Array | None  # of a log, in hours
    hours: Array | None  # of running: in a year, or in a log until its next row


def _times_and_hours(series: Series) -> tuple[Array | None, Array | None]:
    times, count = series.times(), len(series.rows)
    if "hours" not in series.column_of:
        if times is None and series.column_of.keys() & {"time", "date"}:
            raise MappingError("its times can't be read. Write them as 2026-01-31 14:00, or add an hours column")
        if times is None and count not in (HOURS_PER_YEAR, LEAP_YEAR_HOURS):
            raise MappingError(
                f"it has {count:,} rows with no hours or time column. Add one headed Hours, % of time or Timestamp, or"
                " give a row for each of the year's 8,760 hours"
            )
        return np.arange(float(count)) if times is None else times, None
    heading, period = series.heading("hours"), series.period
    if series.has_shares:
        if (shares := series.numbers("hours", kinds.FRACTION)).sum() > 1.005:
            raise InputError("its shares of the year add up to more than 100 %")
        if shares.sum() < 0.995:
            text = f"its shares add up to {shares.sum():.0%}, and the pump is stopped otherwise"
            series.remarks.append(Remark("", text))
        return None, shares * series.hours_in_a_year()
    hours = series.numbers("hours", kinds.HOURS, lenient=times is not None) / HOUR
    if times is None:
        is_a_count = count > 23 and (np.diff(hours) == 1).all()
        if "periods" in series.column_of and series.counts_periods:
            return None, hours * series.numbers("periods", kinds.NUMBER.within((0, 1.01 * IN_A_YEAR[period])))
        return (hours, None) if is_a_count else (None, hours * IN_A_YEAR[period or "year"])
    if period == "year":
        return None, hours
    known = ~np.isnan(times)
    order = np.argsort(times[known], kind="stable")
    periods, running = weights.periods(times[known][order]).logged, np.nan_to_num(hours[known][order])
    if period:  # hours a day, in a row for each day or week
        hours[np.flatnonzero(known)[order]] *= periods * IN_A_YEAR[period] / HOURS_PER_YEAR
    elif running.sum() > 1.05 * periods.sum():
        if (np.diff(running) < 0).any():  # the dates only label its rows
            return None, hours
        meter = np.append(np.diff(running), running[-1] - running[-2])
        series.remarks.append(Remark("", f"{heading.heading!r} is taken as a meter of the hours run"))
        hours[np.flatnonzero(known)[order]] = np.fmin(meter, periods)
    return times, hours


def _warnings(series: Series, flow: Array, times: Array | None) -> Iterator[str]:
    has_hours = "hours" in series.column_of
    if times is not None and not has_hours:
        if len(np.unique(times)) < 0.6 * len(times):
            yield "most of its times repeat, and all their readings are taken as one pump's"
        if stuck := weights.stuck_readings(flow[np.argsort(times, kind="stable")]):
            yield f"its meter may have stuck: {stuck:,} readings stay the same to the last digit, and they are used"
    if times is not None and has_hours and _PER_DAY.search(series.heading("flow").unit):
        yield "its flow is taken as the rate while running. If it is the day's volume, divide it by the hours run"
    if series.stated_hours and not series.has_shares:
        yield "the mapping's hours_per_year is not used: it goes with a column of shares, in %"
    if "periods" in series.column_of and (times is not None or not series.counts_periods):
        yield f"{series.heading('periods').heading!r} is not used: it goes with hours of the same period"


def _part(series: Series, system: System | None, case: Description) -> _Part:
    times, hours = _times_and_hours(series)
    flow, price = series.flows(system, float(case.fluid.density), times is not None), series.prices(times is not None)
    series.remarks += [Remark("", text, True) for text in _warnings(series, flow, times)]
    return _Part(series, flow, np.full(len(flow), NAN) if price is None else price, times, hours)


def _all_hours(parts: list[_Part]) -> Array:
    return np.concatenate([each.hours for each in parts if each.hours is not None])


def _joins(part: _Part, others: list[_Part]) -> bool:
    """Logs of other times go together, and so do duties that fit into one year. The rest may be other pumps'."""
    if (part.times is None) != (others[0].times is None):
        return False
    if part.series.table is others[-1].series.table:
        return True
    if part.times is None:
        return _all_hours([part, *others]).sum() <= LEAP_YEAR_HOURS * (1 + 1e-6)
    first, last = np.nanmin(part.times), np.nanmax(part.times)
    return all(
        each.times is not None and (last <= np.nanmin(each.times) or first >= np.nanmax(each.times)) for each in others
    )


def _duties(parts: list[_Part], remarks: list[Remark]) -> tuple[Array, Array, Array]:
    hours = _all_hours(parts)
    if not 0 < hours.sum() <= LEAP_YEAR_HOURS * (1 + 1e-6):
        raise InputError(f"its hours add up to {hours.sum():,.0f}, but they are the hours of one year")
    if len(hours) > 2 and math.isclose(hours[-1], hours[:-1].sum()):
        flows = np.concatenate([each.flow for each in parts])
        if math.isclose(flows[-1], np.average(flows[:-1], weights=hours[:-1]), rel_tol=0.02):
            remarks.append(
                Remark("", "its last row looks like a summary of the others, and is counted as a duty", True)
            )
    if hours.sum() < HOURS_PER_YEAR / 2:
        text = f"the hours add up to only {hours.sum():,.0f}, and are taken as all the running in a year"
        remarks.append(Remark("", text, hours.sum() in (24, 100, 168)))
    return np.concatenate([each.flow for each in parts]), hours, np.concatenate([each.price for each in parts])


def _timed(parts: list[_Part]) -> Array:
    """A row for each reading that has a time: its flow, price, hours run, logged period and following gap."""
    tables: dict[int, list[Array]] = {}
    for each in parts:
        hours = np.full(len(each.flow), np.inf) if each.hours is None else each.hours
        assert each.times is not None
        tables.setdefault(id(each.series.table), []).append(np.column_stack([each.times, each.flow, each.price, hours]))
    timed = []
    for rows in map(np.vstack, tables.values()):
        rows = rows[np.argsort(rows[:, 0], kind="stable")][: (~np.isnan(rows[:, 0])).sum()]
        timed.append(np.column_stack([rows[:, 1:], *weights.periods(rows[:, 0])]))
    return np.vstack(timed)


def _readings(
    parts: list[_Part], case: Description, gaps: str | None, remarks: list[Remark]
) -> tuple[Array, Array, Array]:
    flow, price, run, logged, gap = _timed(parts).T
    bad, count = weights.unbelievable(flow, case.rated_flow) | np.isnan(run), sum(len(each.flow) for each in parts)
    flow[bad] = NAN
    if bad.all():
        raise InputError("none of its readings is a flow")
    if left_out := count - len(flow) + int(bad.sum()):
        text = f"the time of blank or bad readings is left out: {left_out:,} of its {count:,} readings"
        remarks.append(Remark("", text, left_out > 5 * _WORTH_A_WARNING * count))
    if (noise := weights.at_standstill(flow, case.rated_flow)).any():
        remarks.append(
            Remark(
                "", f"a flow under 2 % of the highest is taken as a stopped pump, in {noise.sum():,} of its readings"
            )
        )
        flow[noise] = 0
    held = np.full(len(flow), gaps == "held") if gaps else weights.holds_through_its_gap(flow) & np.isinf(run)
    remarks += _on_gaps(gap / (logged + gap).sum(), held, flow == 0, gaps)
    running = np.where(bad, 0, np.fmin(run, logged) + gap * held * np.fmin(run / logged, 1))
    covered = float(np.where(bad, 0, logged + gap * held).sum() + (gap.sum() if gaps == "stopped" else 0))
    scale = HOURS_PER_YEAR / covered if abs(covered - HOURS_PER_YEAR) > 24 else 1.0
    if scale != 1:
        remarks.append(Remark("", f"the log covers {covered:,.0f} hours, and is scaled to a year of 8,760"))
    stopped = [covered - running.sum()] if covered - running.sum() > 1e-6 else []
    return (
        np.append(flow[~bad], [0.0] * len(stopped)),
        np.append(running[~bad], stopped) * scale,
        np.append(price[~bad], [NAN] * len(stopped)),
    )


def _on_gaps(shares: Array, held: Mask, is_stopped: Mask, gaps: str | None) -> list[Remark]:
    way = "If the pump was stopped then, give --gaps stopped; if the last reading held, --gaps held"
    if gaps:
        kinds_of_gap = [(shares.sum(), f"are taken as {gaps}", False)]
    else:
        kinds_of_gap = [
            (shares[held & is_stopped].sum(), "follow a reading of zero, and are taken as stops", False),
            (shares[held & ~is_stopped].sum(), f"follow a change of flow, which is taken to hold. {way}", True),
            (shares[~held].sum(), f"are taken to be like the rest of the log. {way}", True),
        ]
    return [
        Remark(
            "",
            f"nothing is logged for {100 * share:.3g} % of its time. Those gaps {how}",
            warns and share > _WORTH_A_WARNING,
        )
        for share, how, warns in kinds_of_gap
        if share > 0
    ]


def load_profile(
    path: str | PathLike[str],
    case: Description,
    units: str | None = None,
    dialect: Dialect = USUAL,
    columns: Mapping[str, str] | None = None,
    gaps: str | None = None,
) -> Profile:
    """`units` serves for a flow column that has none, `columns` names headings, and `gaps` is one of GAPS."""
    with located("--gaps"):
        gaps = gaps and choice(weights.GAPS)(gaps)
    source = Path(path)
    with mappable(source, LOG):
        data, mapping = read_bytes(source), mapping_for(source, LOG, dialect, columns or {})
        mapped = mapped_file(data, LOG, mapping, dialect)
        mapped.require_headings()
        mapping.check_options([each.columns for each in mapped.parts])
        remarks, parts = mapped.remarks(), list[_Part]()
        for series in (each for part in mapped.parts if (each := Series(part, mapping.stated)).rows):
            sheet = f"sheet {series.table.sheet}"
            try:
                part = _part(series, read_system(units) if units else None, case)
            except InputError as error:
                if not parts or series.table is parts[-1].series.table:
                    raise
                remarks.append(Remark(sheet, f"it is not a log like the first, and was not read: {error}", True))
                continue
            if not parts or _joins(part, parts):
                parts.append(part)
            else:
                remarks.append(Remark(sheet, "it doesn't fit into one year with the others, and was not read", True))
        if not parts:
            raise InputError("it has headings but no rows")
        if len(sheets := dict.fromkeys(each.series.table.sheet for each in parts)) > 1:
            remarks.append(Remark("", f"the sheets {', '.join(sheets)} are read as parts of one year"))
        flow, hours, price = (
            _duties(parts, remarks) if parts[0].times is None else _readings(parts, case, gaps, remarks)
        )
    if (unpriced := np.isnan(price) & (flow > 0)).any() and not np.isnan(price).all():
        remarks.append(Remark("", f"{unpriced.sum():,} rows have no price, and take the mean of the others"))
    records = [each.series.record() for each in parts]
    remarks += [remark for _, own in records for remark in own]
    reading = Reading(Path(path).name, sum((own for own, _ in records), ()), tuple(dict.fromkeys(remarks)))
    priced = None if np.isnan(price).all() else np.nan_to_num(price, nan=float(np.nanmean(price)))
    return Profile(flow, hours, priced, _notes(reading), Path(path), reading)


def _notes(reading: Reading) -> tuple[str, ...]:
    warned = {str(each) for each in reading.remarks if each.matters}
    notes = [f"Warning: {note}." if note in warned else f"{note[0].upper()}{note[1:]}." for note in reading.notes]
    return (*summed_up(notes), *prose_notes([reading]))
