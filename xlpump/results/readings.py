"""The record of how the input was read, as JSON."""

from collections.abc import Iterable
from typing import Any

from xlpump.circuit.model.reading import Reading


def readings_json(readings: Iterable[Reading]) -> list[dict[str, Any]]:
    return [
        {
            "file": each.file,
            "columns": [{key: value or None for key, value in column._asdict().items()} for column in each.columns],
            "remarks": [
                {
                    "place": remark.place or None,
                    "text": remark.text,
                    "matters": bool(remark.matters),
                    "prose": remark.is_prose,
                }
                for remark in each.remarks
            ],
        }
        for each in readings
    ]
