"""The record of how a file was read."""

from collections.abc import Iterable
from typing import NamedTuple

PROSE_TITLE = "Remarks in the file, not used"


class ColumnRead(NamedTuple):
    place: str
    heading: str  # as typed
    meaning: str  # empty if it was not used
    unit: str = ""


class Remark(NamedTuple):
    """Something that was skipped or assumed, or the file's own words."""

    place: str
    text: str
    matters: bool = False  # it was not understood, and could change a result
    is_routine: bool = False  # it is for the record, and not worth a note
    is_prose: bool = False  # a title, a note or a comment, which is printed and never interpreted

    def __str__(self) -> str:
        return f"{self.place}: {self.text}" if self.place else self.text


class Reading(NamedTuple):
    file: str
    columns: tuple[ColumnRead, ...] = ()
    remarks: tuple[Remark, ...] = ()

    @property
    def notes(self) -> list[str]:
        ignored = dict.fromkeys(repr(each.heading or f"({each.place})") for each in self.columns if not each.meaning)
        return [
            *([f"ignored columns: {', '.join(ignored)}"] if ignored else []),
            *(str(each) for each in self.remarks if each.matters or not (each.is_routine or each.is_prose)),
        ]

    @property
    def prose(self) -> list[Remark]:
        return [each for each in self.remarks if each.is_prose]


def unread_remarks(readings: Iterable[Reading]) -> list[str]:
    return [
        f"{each.file}{', ' if remark.place else ': '}{remark}"
        for each in readings
        for remark in each.remarks
        if remark.matters
    ]
