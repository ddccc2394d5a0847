"""The mapping that a user keeps: what each heading of a file means."""

from __future__ import annotations

import json
import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from textwrap import wrap
from typing import Any, NamedTuple

from xlpump.errors import InputError, MappingError, located, quoted, suggest
from xlpump.files import read_bytes
from xlpump.readers.tables.headings import IGNORE, Column, name_and_unit, without_temperature
from xlpump.readers.tables.parts import Subject
from xlpump.readers.tables.table import Dialect
from xlpump.readers.tables.text import decode
from xlpump.units.names import as_text, name_key
from xlpump.units.table import plain_text

NOT_USED = "not used"
MARKS = {"point": ".", "comma": ","}
_COLUMN_KEYS = ("heading", "field", "unit", "at", "curve", "flows")
_TOP_KEYS: dict[str, Any] = {
    "kind": str,
    "sheet": str | list,
    "heading_row": int,
    "turned": bool,
    "decimal": str,
    "encoding": str,
}
_TOP_KEYS |= {"stated": dict, "column": list}


class Entry(NamedTuple):
    """What a user says of the column with this heading. What is left out is as proposed."""

    heading: str
    keys: tuple[tuple[str, str], ...]

    def names(self, column: Column, exactly: bool) -> bool:
        """A heading that is typed by hand may leave out its unit, and any heading over it."""
        if exactly:
            return _spelling(self.heading) == _spelling(column.heading)
        texts = [column.heading, *filter(None, [column.name])]
        texts += [name_and_unit(without_temperature(plain_text(text))[0])[0] for text in texts]
        return _spelling(self.heading) in map(_spelling, texts)


@dataclass(frozen=True)
class FileMap:
    source: str = ""  # its file's name
    kind: str = ""
    sheets: tuple[str, ...] = ()
    heading_row: int = 0
    turned: bool | None = None
    decimal: str = ""
    encoding: str = ""
    stated: tuple[tuple[str, str], ...] = ()  # what a curve is for, such as its speed
    entries: tuple[Entry, ...] = ()
    options: tuple[Entry, ...] = ()  # from --column, which comes before the others

    @property
    def is_whole(self) -> bool:
        """As `xlpump map` writes it, it lists every heading. One that is typed need only have the corrections."""
        return bool(self.kind and self.heading_row and self.entries)

    def dialect(self, given: Dialect) -> Dialect:
        code_page = self.encoding if self.encoding and given.code_page == Dialect().code_page else given.code_page
        return Dialect(given.decimal or MARKS.get(self.decimal), code_page)

    def matched(self, columns: Mapping[int, Column]) -> dict[int, Entry]:
        """Columns that share a heading take its entries in order."""
        found: dict[int, Entry] = {}
        for exactly in (True,) if self.is_whole else (True, False):
            free = [entry for entry in self.entries if not any(entry is each for each in found.values())]
            for at in sorted(columns.keys() - found.keys()):
                if entry := next((each for each in free if each.names(columns[at], exactly)), None):
                    found[at] = entry
                    free = [each for each in free if each is not entry]
        for entry in self.options:
            found |= {at: entry for at, column in columns.items() if entry.names(column, exactly=False)}
        return found

    def applied(self, columns: Mapping[int, Column]) -> dict[int, Column]:
        said: dict[int, dict[str, Any]] = {at: dict(entry.keys) for at, entry in self.matched(columns).items()}
        return {
            at: replace(column, **said[at], given=frozenset(said[at])) if at in said else column
            for at, column in columns.items()
        }

    def check_headings(self, tables: Sequence[Mapping[int, Column]], kind: str) -> None:
        matches = [self.matched(columns) for columns in tables]
        headings = [column for columns in tables for column in columns.values()]
        met = {id(entry) for each in matches for entry in each.values()}
        overruled = [each for each in headings if any(option.names(each, False) for option in self.options)]
        lost = [e.heading for e in self.entries if id(e) not in met and not any(e.names(c, False) for c in overruled)]
        new = [
            column.heading
            for columns, matched in zip(tables, matches, strict=True)
            for at, column in columns.items()
            if self.is_whole and at not in matched and column.heading
        ]
        if (lost or new) and self.kind not in ("", kind):
            raise MappingError(
                f"{self.source} maps it as a {self.kind}, but a {kind} is needed here. Propose a fresh mapping with"
                f" xlpump map --force --kind {kind}"
            )
        if lost or new:
            sides = (("Only the mapping has", lost), ("Only the file has", list(dict.fromkeys(new))))
            differences = ". ".join(f"{words} {', '.join(map(quoted, some[:20]))}" for words, some in sides if some)
            raise MappingError(
                f"its headings no longer match {self.source}. {differences}. Mend those headings, or propose a fresh"
                " mapping with --force"
            )

    def check_options(self, tables: Sequence[Mapping[int, Column]]) -> None:
        for option in self.options:
            if not any(option.names(column, False) for columns in tables for column in columns.values()):
                raise InputError(f"--column: there is no heading {quoted(option.heading)}")


def _spelling(text: str) -> list[str]:
    return re.findall(r"[^\W_]+|[#%]$", plain_text(text).casefold().replace("(%)", " %"))


def beside(path: Path) -> Path:
    return path.with_name(f"{path.name}.map.toml")


def _field(typed: str, subject: Subject) -> str:
    """By our name for it, or by any heading that it goes by."""
    names = {name_key(name): name for name in (*subject.fields, IGNORE)} | {"": "", name_key(NOT_USED): ""}
    if name_key(typed) in names:
        return names[name_key(typed)]
    if found := subject.recognise(typed):
        return found.field
    raise MappingError(
        f"{quoted(typed)} is not a column's name in a {subject.name}. {suggest(typed, [*subject.fields, IGNORE])}"
    )


def _option(heading: str, target: str, subject: Subject) -> Entry:
    """Its target is a field with any unit, as "flow [L/s]", or a heading that is known."""
    name, unit = name_and_unit(target.strip()) if target.strip().endswith("]") else (target, "")
    known = None if name.strip() in (*subject.fields, IGNORE) else subject.recognise(target)
    with located("--column"):
        keys = {"field": known.field if known else _field(name, subject), "at": known.at if known else ""}
    more = {"unit": known.unit, "curve": known.curve} if known else {"unit": unit}
    return Entry(heading, (*keys.items(), *((key, value) for key, value in more.items() if value)))


def _entry(table: Any, subject: Subject) -> Entry:
    if not isinstance(table, dict) or "heading" not in table:
        raise InputError("each [[column]] needs a heading")
    texts = {key: as_text(value) for key, value in table.items()}
    heading = texts.pop("heading")
    with located(f"column {quoted(heading)}"):
        for key in texts.keys() - set(_COLUMN_KEYS):
            raise InputError(f"{quoted(key)} is not one of its keys. {suggest(key, _COLUMN_KEYS)}")
        if "field" in texts:
            texts["field"] = _field(texts["field"], subject)
    return Entry(heading, tuple(texts.items()))


def read_toml(path: Path) -> dict[str, Any]:
    with located(path.name):
        try:
            tables = tomllib.loads(decode(read_bytes(path)))
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise InputError(f"it is not valid TOML: {error}. Text goes in straight quotes") from None
        for key, value in tables.items():
            if key not in _TOP_KEYS:
                raise InputError(f"{quoted(key)} is not a key of a mapping. {suggest(key, _TOP_KEYS)}")
            if not isinstance(value, _TOP_KEYS[key]):
                raise InputError(f"{key}: got {quoted(value)}, which is not a value that it takes")
    return tables


def from_tables(tables: Mapping[str, Any], source: str, subject: Subject) -> FileMap:
    with located(source):
        if tables.get("decimal", "") not in ("", *MARKS):
            raise InputError(f'decimal: got {quoted(tables["decimal"])}, but it takes "point" or "comma"')
        for key in tables.get("stated", {}).keys() - set(subject.stated):
            known = f"It takes {', '.join(subject.stated)}" if subject.stated else "Take it out"
            raise InputError(f"[stated] has {quoted(key)}, which is not known for a {subject.name}. {known}")
        sheets = tables.get("sheet", [])
        return FileMap(
            source,
            tables.get("kind", ""),
            tuple(filter(None, [sheets] if isinstance(sheets, str) else map(as_text, sheets))),
            tables.get("heading_row", 0),
            tables.get("turned"),
            tables.get("decimal", ""),
            tables.get("encoding", ""),
            tuple((key, as_text(value)) for key, value in tables.get("stated", {}).items()),
            tuple(_entry(each, subject) for each in tables.get("column", [])),
        )


def mapping_for(path: Path, subject: Subject, dialect: Dialect, columns: Mapping[str, str]) -> FileMap:
    """The one that is named, or else the one beside the file. With neither it is empty, and the proposal stands."""
    own = dialect.map_file or beside(path)
    saved = from_tables(read_toml(own), own.name, subject) if dialect.map_file or own.is_file() else FileMap()
    return with_options(saved, subject, columns)


def with_options(mapping: FileMap, subject: Subject, columns: Mapping[str, str]) -> FileMap:
    return replace(mapping, options=tuple(_option(*pair, subject) for pair in columns.items()))


def as_toml(subject: Subject, tables: Mapping[str, Any], samples: Sequence[str], stated: Mapping[str, str]) -> str:
    """`samples` go beside the columns. What the file has `stated` is only shown, so that others can share this."""

    def lines(table: Mapping[str, Any]) -> list[str]:
        plain = ((key, value) for key, value in table.items() if key not in ("column", "stated"))
        return [f"{key} = {json.dumps(value, ensure_ascii=False)}".replace("\x7f", " ") for key, value in plain]

    text = [
        '# What each column holds. Correct a field or a unit, or write field = "ignore" to drop a column.',
        *wrap(f"The fields are {', '.join(subject.fields)}.", 110, initial_indent="# ", subsequent_indent="# "),
        *lines(tables),
    ]
    if "decimal" not in tables:
        text.append('# decimal = "point"  # or "comma", where a number such as 1,200 is ambiguous')
    if subject.stated:
        text += ["", "# What the table is for. To give a figure, take the # off its line and type it.", "[stated]"]
        found = {key: stated.get(key, "") for key in subject.stated if key not in tables.get("stated", {})}
        text += [f"# {line}" for line in lines(found)]
        text += lines(tables.get("stated", {}))
    for index, column in enumerate(tables["column"]):
        sample = "".join(each if each.isprintable() else " " for each in "".join(samples[index : index + 1]))
        text += ["", f"[[column]]  # {sample}" if sample else "[[column]]", *lines(column)]
    return "\n".join([*text, ""])
