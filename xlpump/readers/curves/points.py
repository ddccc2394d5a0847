"""The points in one table of a curve file, sorted into its curves."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field, replace

import numpy as np

from xlpump.circuit.model.reading import Remark
from xlpump.errors import InputError, located, quoted
from xlpump.hydraulics.curves import QUANTITIES
from xlpump.hydraulics.similarity import affinity
from xlpump.readers.curves.blocks import Block
from xlpump.readers.curves.headings import DIAMETER, LABELS, SPEED, label_text, may_be_electrical, speed_in
from xlpump.readers.curves.shape import is_one_curve
from xlpump.readers.curves.vendor_curve import Points
from xlpump.readers.tables import leftovers
from xlpump.readers.tables.header import Header, check_width
from xlpump.readers.tables.headings import Heading, Mapped, name_and_unit, with_unit
from xlpump.readers.tables.sections import with_new_units
from xlpump.readers.tables.table import Row, Table, is_dash, is_numeric
from xlpump.readers.tables.unit_notices import may_change_units, notice, speaks_of_a_system

Found = dict[str, dict[str, Points]]  # by label, then by quantity
SUBHEADINGS = -1  # as a column: the rows of one text among the points
_SPEED_ALONE = -2  # such a row that gives a speed, which holds for the impellers under it
_SLIP = 0.04  # a motor on a test bench slows by less than this as its load grows


def _pairs(header: Header) -> dict[int, tuple[int, str]]:
    """For each column of values, its flow column and its curve's label."""
    flows = [column for column, heading in header.columns.items() if heading.field == "flow"]
    values = {column: heading for column, heading in header.columns.items() if heading.field in QUANTITIES}
    pairs: dict[int, tuple[int, str]] = {}
    seen: dict[tuple[str, str], int] = {}
    for column, heading in values.items():
        # Flow leads its values, unless the table starts with a value.
        leads = min(flows) < min(values)
        flow = (
            max((at for at in flows if at < column), default=flows[0])
            if leads
            else min((at for at in flows if at > column), default=flows[-1])
        )
        label = heading.label or header.columns[flow].label
        seen[heading.field, label] = count = seen.get((heading.field, label), 0) + 1
        if count > 1 and any(
            other == flow and values[at].field == heading.field and values[at].label == heading.label
            for at, (other, _) in pairs.items()
        ):
            raise InputError(
                f"two columns look like the {heading.field}. Say in each heading which curve it is, as in 'Head 250 mm"
                " (m)'"
            )
        pairs[column] = flow, label
    if any(count > 1 for count in seen.values()):  # unlabelled tables side by side
        starts = sorted({flow for column, (flow, _) in pairs.items() if values[column].field == "head"})
        return {
            column: (flow, f"{label} {max(1, sum(at <= flow for at in starts))}".strip())
            for column, (flow, label) in pairs.items()
        }
    return pairs


def _are_curves(found: Found) -> bool:
    for quantity, points in ((quantity, each) for curve in found.values() for quantity, each in curve.items()):
        flows, values = np.array([(flow, value) for _, (flow, _), (value, _) in points.typed if value]).reshape(-1, 2).T
        clash = len(set(flows)) < len(set(zip(flows, values, strict=True)))
        if quantity == "head" and (len(flows) < 2 or clash or not is_one_curve(quantity, flows, values)):
            return False
    return True


@dataclass
class Sorter:
    table: Table
    block: Block
    mapped: Mapped
    stated_speed: float  # in rpm, or NaN
    remarks: list[Remark] = field(default_factory=list)
    grouped_by: int | None = None  # a column that isn't understood, but tells the curves apart
    speeds: dict[float, float] = field(default_factory=dict)  # those of a test bench, and the one that each is taken to

    def curves(self) -> Found:
        table, header = self.table, self.block.header
        rows = [row for row in self.block.rows if not table.is_comment(row)]
        numeric = [column for column, heading in header.columns.items() if heading.field != "model"]
        table.settle_decimal(row.cells.get(column) for row in rows for column in numeric)
        self._find_test_speeds(rows)
        if not (found := self._gather(rows, None)):
            raise InputError(f"{table.where(header.row.number)}: there are no points under these headings")
        unused = leftovers.unused_columns(table, header, rows, header.columns)
        for column in () if self.block.digitised or _are_curves(found) else (SUBHEADINGS, *unused):
            if len(tried := self._gather(rows, column)) > len(found) and _are_curves(tried):
                found, self.grouped_by = tried, column
                by = "the rows of text" if column == SUBHEADINGS else quoted(unused.pop(column))
                self.remarks.append(Remark("", f"its points are not one curve, and are told apart by {by}"))
                break
        self._account_for_the_rest(unused)
        return self._with_shared(found)

    def _is_subheading(self, row: Row) -> bool:
        cell, *more = self.table.own_cells(row).values() or [None]
        return (
            not more
            and isinstance(cell, str)
            and bool(not is_numeric(cell) or DIAMETER.search(cell) or SPEED.search(cell))
        )

    def _label(self, row: Row, column: int, heading: Heading) -> str:
        cell = row.cells[column]
        if heading.field == "model" or not is_numeric(cell):
            return label_text(cell)
        with located(self.table.where(row.number, column)):
            return label_text(
                with_unit(self.table, cell, replace(heading, unit=heading.unit or "rpm" * (heading.field == "speed")))
            )

    def _find_test_speeds(self, rows: list[Row]) -> None:
        """A speed that drifts from point to point is that of one curve."""
        columns = self.block.header.columns
        labels = (
            self._label(row, at, columns[at])
            for at in columns
            if columns[at].field == "speed"
            for row in rows
            if at in row.cells and not with_new_units(self.block.header, row)
        )
        counts = Counter(speed * 60 for label in labels if (speed := speed_in(label)) > 0)
        speeds = np.array(sorted(counts))
        for near in np.split(speeds, np.flatnonzero(np.diff(speeds) > _SLIP / 2 * speeds[1:]) + 1):
            if len(near) > 1 and near[-1] < near[0] * (1 + _SLIP) and min(counts[each] for each in near) < 3:
                one = self.stated_speed if abs(self.stated_speed / near.mean() - 1) < _SLIP else round(near.mean())
                self.speeds |= dict.fromkeys(near.tolist(), one)
                span = f"{near[0]:g} to {near[-1]:g} rpm"
                self.remarks.append(Remark("", f"its points at {span} are taken to {one:g} rpm by the affinity laws"))

    def _gather(self, rows: list[Row], group: int | None) -> Found:
        header, pairs = self.block.header, _pairs(self.block.header)
        naming = {column: heading for column, heading in header.columns.items() if heading.field in LABELS}
        names: dict[int, str] = {}  # a label holds until the next one, but not for another model
        found: Found = {}
        for row in rows:
            if in_new_units := with_new_units(header, row):
                header = in_new_units
                continue
            if self._is_subheading(row):
                text = self.table.text_of(row)
                if SPEED.search(text):
                    names = {at: name for at, name in names.items() if at >= 0 or not SPEED.search(name)}
                if group == SUBHEADINGS or DIAMETER.search(text) or SPEED.search(text):
                    names[_SPEED_ALONE if SPEED.search(text) and not DIAMETER.search(text) else SUBHEADINGS] = text
                continue
            check_width(self.table, header, row)
            fresh = {
                column: self._label(row, column, heading) for column, heading in naming.items() if column in row.cells
            }
            if any(
                naming[column].field == "model" and names.get(column, text) != text for column, text in fresh.items()
            ):
                names.clear()
            if group is not None and group in row.cells:
                name, unit = name_and_unit(header.ignored.get(group, ""))
                fresh[group] = f"{name.strip()} {label_text(row.cells[group])} {unit}".strip()
            names = dict(sorted((names | fresh).items()))
            self._add_points(found, row, header, pairs, names)
        return found

    def _add_points(
        self, found: Found, row: Row, header: Header, pairs: dict[int, tuple[int, str]], names: dict[int, str]
    ) -> None:
        table, ratio, labels = self.table, 1.0, list(names.values())
        for at, text in enumerate(labels if self.speeds else ()):
            if (speed := speed_in(text) * 60) in self.speeds:
                ratio, labels[at] = self.speeds[speed] / speed, f"{self.speeds[speed]:g} rpm"

        def number(column: int) -> tuple[float, str]:
            heading = header.columns[column]
            with located(table.where(row.number, column)):
                value, unit = table.quantity(row.cells.get(column))
            changed = heading.unit if heading.unit != self.block.header.columns[column].unit else ""
            return value * float(
                affinity(heading.field, ratio, 1.0) if ratio != 1 and heading.field != "efficiency" else 1
            ), unit or changed

        for column, (flow_column, label) in pairs.items():
            heading, cell = self.block.header.columns[column], row.cells.get(column)
            if cell is None or is_dash(cell) or repr(cell) == "the error #N/A":
                continue
            curve = found.setdefault(", ".join(filter(None, [*labels, label])), {})
            flow_unit = self.block.header.columns[flow_column].unit
            points = curve.setdefault(heading.field, Points(flow_unit, "" if is_dash(heading.unit) else heading.unit))
            try:
                points.typed.append((table.where(row.number), number(flow_column), number(column)))
            except InputError as error:
                points.problem = points.problem or str(error)

    def _account_for_the_rest(self, unused: dict[int, str]) -> None:
        table, header = self.table, self.block.header
        self.remarks += leftovers.on_header(table, header, header.columns)
        for power in filter(may_be_electrical, header.columns.values()):
            text = "is taken as the shaft's power, but may be the motor's. If it is the shaft's, head it Shaft power"
            self.remarks.append(Remark("", f"{quoted(power.text)} {text}", True))
        figures = [at for at, heading in header.columns.items() if heading.field not in LABELS]
        if not self.block.states_units:
            self.remarks += [notice(table, row) for row in self.block.around if speaks_of_a_system(table.text_of(row))]
        for row in self.block.rows:
            text, is_text = table.text_of(row), table.is_comment(row) or self._is_subheading(row)
            is_a_label = (
                is_text
                and not table.is_comment(row)
                and (self.grouped_by == SUBHEADINGS or DIAMETER.search(text) or SPEED.search(text))
            )
            qualifies = speaks_of_a_system(text) if is_a_label else may_change_units(table, row, figures)
            if qualifies and not with_new_units(header, row):
                self.remarks.append(notice(table, row))
                continue
            if is_text:
                self.remarks += [] if is_a_label else [leftovers.on_prose(table, row)]
                continue
            self.remarks += leftovers.on_marks(table, row, header.columns)
            if any(table.hides(row.number, column) for column in row.cells):
                self.remarks.append(table.remark(row.number, None, "it is hidden, and was read all the same"))
        for column, text in unused.items():
            # Frequency is harmless in a pump list. Here it is so only if it stays the same.
            varies = len({row.cells.get(column) for row in self.block.rows} - {None}) > 1
            heading = (
                f"{text} (speed)"
                if varies and re.search(r"(?i)freq|hz", text) and self.mapped.naming(text) is None
                else text
            )
            noted = (
                leftovers.on_cell(table, row, column, heading, self.mapped)
                for row in self.block.rows
                if not self._is_subheading(row)
            )
            self.remarks += list(filter(None, noted))[:1]

    def _with_shared(self, found: Found) -> Found:
        """Points with no head of their own: an NPSHR may serve all the impellers, and nothing else may."""
        heads = {label: points for label, points in found.items() if "head" in points}
        for label, points in ((label, points) for label, points in found.items() if heads and label not in heads):
            lacking = [each for each in heads.values() if not each.keys() & points.keys()]
            one_speed = len({speed_in(each) for each in (label, *heads) if speed_in(each) > 0}) < 2
            is_for_all = not re.search(r"\d", SPEED.sub("", label))
            if is_for_all and lacking and (len(heads) == 1 or (points.keys() == {"npshr"} and one_speed)):
                for each in lacking:
                    each.update(points)
                self.remarks += [Remark("", "one NPSHR curve serves all its impellers")] * (len(heads) > 1)
            else:
                what = " and ".join(points) + (f" of {quoted(label)}" if label else "")
                self.remarks.append(
                    Remark("", f"the {what} was not used: it isn't clear which head it goes with", True)
                )
        return heads or found
