"""A workbook as the parts of its zip file, opened within limits."""

from __future__ import annotations

import datetime
import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

from xlpump.errors import InputError, quoted, suggest
from xlpump.xlsx import xml
from xlpump.xlsx.address import Area, Position
from xlpump.xlsx.rich_text import with_runs
from xlpump.xlsx.sheet import Cell, Sheet
from xlpump.xlsx.styles import Style, cell_styles

MAX_UNPACKED_BYTES = 150 * 2**20
MAX_PARTS = 5000
MAX_CELLS = 1_000_000
_MAX_TAGS = 8 * MAX_CELLS
_MOST_SHARED_BYTES = 2**20
OLD_OR_LOCKED = b"\xd0\xcf\x11\xe0"

Changes = Mapping[str, Mapping[Position, Cell]]


@dataclass(frozen=True)
class Name:
    name: str
    text: str
    sheet: str | None = None  # where it is local to one


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", OLD_OR_LOCKED))


def unpacked(data: bytes) -> dict[str, bytes]:
    if data.startswith(OLD_OR_LOCKED):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError(
                "it has a password. In Excel, clear it under File > Info > Protect Workbook and save a copy"
            )
        raise InputError(
            "it is an old .xls file, or has a password. In Excel, save it as an .xlsx workbook with no password"
        )
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            if len(members) > MAX_PARTS:
                raise InputError(f"it has more than the limit of {MAX_PARTS:,} parts")
            if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
                raise InputError(f"it unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MB")
            if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
                raise InputError("it is packed in a way that Excel doesn't use")
            # Reading no more than the stated size keeps a part that lies about it from unpacking further.
            return {member.filename: archive.open(member).read(member.file_size) for member in members}
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError):
        raise InputError("it is not an .xlsx workbook, or it is damaged") from None


def packed(parts: Mapping[str, bytes], level: int = 6) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in parts.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED if level else zipfile.ZIP_STORED, level)
    return buffer.getvalue()


@lru_cache(maxsize=32)
def _shared_sheet(data: bytes) -> Sheet:
    """Many sheets are the same from one of our workbooks to the next. Nothing changes a Sheet."""
    return Sheet(data, ())


class Book:
    def __init__(self, data: bytes) -> None:
        self.parts = unpacked(data)
        main = [target for kind, target in self.related("").values() if kind == "officeDocument"]
        if not main or not main[0].endswith(".xml") or (root := xml.parse(self.part(main[0]))).tag != "workbook":
            raise InputError("it is not an .xlsx workbook (an .xlsb or .ods, perhaps). Save it as an .xlsx workbook")
        self.main, self.root = main[0], root
        related = self.related(self.main)
        listed = [(sheet.get("name", ""), related.get(sheet.get("id", ""), ("", ""))) for sheet in root.iter("sheet")]
        self.sheet_parts = {name: target for name, (kind, target) in listed if kind == "worksheet"}
        self.hidden = {sheet.get("name") for sheet in root.iter("sheet") if sheet.get("state", "visible") != "visible"}
        scopes = {str(index): name for index, (name, _) in enumerate(listed)}
        self.names = [
            Name(each.get("name", ""), each.text or "", scopes.get(each.get("localSheetId", "")))
            for each in root.iterfind("definedNames/definedName")
        ]
        self._sheets: dict[str, Sheet] = {}
        self.has_tables = any(b"tablePart" in self.parts.get(part, b"") for part in self.sheet_parts.values())
        bulk = [self.parts.get(part, b"") for part in (*self.sheet_parts.values(), *self.parts_of("sharedStrings"))]
        tags = sum(part.count(b"<") for part in bulk)
        cells = (part.count(opening) for part in bulk for opening in (b"<c ", b":c ", b"<c>", b"<c/"))
        if tags > _MAX_TAGS or (tags > MAX_CELLS and sum(cells) > MAX_CELLS):
            raise InputError(f"it has more than the limit of {MAX_CELLS:,} cells")

    def part(self, name: str) -> bytes:
        """An XML part, in UTF-8."""
        if name not in self.parts:
            raise InputError(f"it is damaged: its part {name} is missing")
        data = self.parts[name]
        if data.startswith((b"\xff\xfe", b"\xfe\xff")):
            return re.sub(r"^<\?xml.*?\?>", "", data.decode("utf-16", "replace")).encode()
        return data

    @staticmethod
    def relations_part(part: str) -> str:
        return posixpath.join(posixpath.dirname(part), "_rels", posixpath.basename(part) + ".rels")

    def related(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the target of each relationship of a part, by its id."""
        if self.relations_part(part) not in self.parts:
            return {}
        found = {}
        for each in xml.parse(self.part(self.relations_part(part))):
            target = each.get("Target", "")
            if each.get("TargetMode") != "External":
                target = posixpath.normpath(posixpath.join("/" + posixpath.dirname(part), target)).lstrip("/")
            found[each.get("Id", "")] = each.get("Type", "").rpartition("/")[2], target
        return found

    def parts_of(self, kind: str, owner: str = "") -> list[str]:
        related = self.related(owner or self.main).values()
        return [target for each, target in related if each == kind and target in self.parts]

    @cached_property
    def _strings(self) -> list[str]:
        strings: list[str] = []
        text: list[str] = []
        pieces: list[str] = []
        marks: list[int] = []
        runs: list[int] = []

        def start(name: str, _: object) -> None:
            text.clear()
            if xml.local(name) == "rPh":  # a reading aid, not part of the text
                marks.append(len(pieces))
            elif xml.local(name) == "r":
                runs.append(parser.CurrentByteIndex)

        def end(name: str) -> None:
            tag = xml.local(name)
            if tag == "t":
                pieces.extend(text)
            elif tag == "rPh":
                del pieces[marks.pop() :]
            elif tag == "si":
                whole = xml.restored("".join(pieces))
                strings.append(with_runs(whole, data[runs[0] : parser.CurrentByteIndex]) if runs else whole)
                pieces.clear()
                runs.clear()

        for part in self.parts_of("sharedStrings"):
            parser, data = xml.new_parser(), self.part(part)
            parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = (
                start,
                end,
                text.append,
            )
            xml.run(parser, data)
        return strings

    def sheet_name(self, name: str) -> str:
        """A sheet's name as the workbook spells it."""
        for known in self.sheet_parts:
            if known.lower() == name.lower():
                return known
        raise InputError(f"there is no sheet {quoted(name)}. {suggest(name, self.sheet_parts)}")

    def sheet(self, name: str) -> Sheet:
        if name not in self._sheets:
            data = self.part(self.sheet_parts[self.sheet_name(name)])
            is_shared = not self._strings and len(data) < _MOST_SHARED_BYTES
            self._sheets[name] = _shared_sheet(data) if is_shared else Sheet(data, self._strings)
        return self._sheets[name]

    def area_of(self, name: Name) -> Area | None:
        """The cells that a name stands for, if it stands for one block in this workbook."""
        area = Area.parse(name.text)
        return area if area and area.sheet in self.sheet_parts else None

    @cached_property
    def _styles(self) -> dict[str, Style]:
        found = (cell_styles(xml.parse(self.part(part))) for part in self.parts_of("styles"))
        return {str(index): style for index, style in enumerate(next(found, []))}

    def style(self, cell: Cell) -> Style:
        return self._styles.get(cell.style or "0") or Style()

    def shown_as(self, cell: Cell) -> str:
        return self.style(cell).shown_as

    @cached_property
    def epoch(self) -> datetime.datetime:
        """The day numbered 0."""
        in_1904 = any(each.get("date1904") in ("1", "true") for each in self.root.iterfind("workbookPr"))
        return datetime.datetime(1904, 1, 1) if in_1904 else datetime.datetime(1899, 12, 30)

    def comments(self, sheet: str) -> dict[Position, str]:
        return {
            area.first: "".join(each.text or "" for each in comment.iter("t"))
            for part in self.parts_of("comments", self.sheet_parts[sheet])
            for comment in xml.parse(self.part(part)).iter("comment")
            if (area := Area.parse(comment.get("ref", "")))
        }

    def changed(self, changes: Changes) -> dict[str, bytes]:
        """The parts, with only these cells rewritten."""
        sheets = {self.sheet_parts[name]: self.sheet(name).changed(cells) for name, cells in changes.items() if cells}
        return {**self.parts, **sheets}

    def remove_part(self, parts: dict[str, bytes], part: str) -> None:
        """Take a part of the workbook out of `parts`, with what points at it."""
        for gone in (part, self.relations_part(part)):
            parts.pop(gone, None)
        ending = re.escape(posixpath.basename(part))
        for listing in (self.relations_part(self.main), "[Content_Types].xml"):
            pattern = rf"""<(?:\w+:)?(?:Relationship|Override)\b[^>]*["'/]{ending}["'][^>]*/>"""
            if listing in parts:
                parts[listing] = xml.substitute(pattern, "", parts[listing])
