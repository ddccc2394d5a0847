"""A case from a TOML file or a filled template."""

import re
import tomllib
from os import PathLike
from pathlib import Path

from xlpump.circuit.model.description import Description
from xlpump.circuit.model.reading import Reading
from xlpump.errors import InputError, located
from xlpump.files import read_bytes
from xlpump.readers.cases.case_tables import build_case, with_readings
from xlpump.readers.cases.filled_template import read_template
from xlpump.readers.tables.table import USUAL, Dialect
from xlpump.readers.tables.text import code_page_remarks, decode
from xlpump.units import System
from xlpump.units.names import read_system
from xlpump.units.text import grouped
from xlpump.xlsx.book import Book, is_workbook

MAX_CASE_BYTES = 20 * 2**20


def read_case(path: str | PathLike[str], units: str | None = None) -> Description:
    """Read a case file, a filled template or a report. `units` serves a case that doesn't name its own."""
    source = Path(path)
    with located(source):
        system, data = read_system(units) if units else None, read_bytes(source)
        return read_template(Book(data), source) if is_workbook(data) else parse_case(data, source, system)


def parse_case(data: bytes, source: Path, units: System | None = None, dialect: Dialect = USUAL) -> Description:
    if len(data) > MAX_CASE_BYTES:
        raise InputError("it is larger than the limit of 20 MB for a case file")
    text = grouped(decode(data, dialect.code_page)).replace("\u00a0", " ")
    try:
        tables = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        found = f" The line reads: {text.split(chr(10))[int(line[1]) - 1].strip()[:80]}" if line else ""
        raise InputError(
            f'it is not valid TOML: {error}. Text, and a number with its unit, go in straight quotes: "920 gpm".{found}'
        ) from None
    if not tables:
        raise InputError("it is empty. `xlpump new case` writes one to fill in")
    case, remarks = build_case(tables, source, units, dialect=dialect), code_page_remarks(data, dialect.code_page)
    return with_readings(case, [Reading(source.name, (), tuple(remarks))]) if remarks else case
