"""A text file's characters, however Windows or a spreadsheet saved them."""

import codecs
import re

from xlpump.circuit.model.reading import Remark
from xlpump.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def _encodings(data: bytes, code_page: str) -> list[str]:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return [encoding]
    start = data[:2000]
    if start.count(0) > len(start) / 4:
        return ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    return ["utf-8"] if data.startswith(codecs.BOM_UTF8) else ["utf-8", code_page]


def code_page_remarks(data: bytes, code_page: str) -> list[Remark]:
    """Nothing in such a file says which code page it is in."""
    if _encodings(data, code_page)[-1] != code_page or data.decode(errors="ignore").encode() == data:
        return []
    word = re.search(r"\w*[^\x00-\x7f°º²³µ·±\u00a0–—‘’“”€£]\w*", decode(data, code_page))
    advice = f"it is not Unicode, and was read as {code_page}. If {word and word[0]!r} is garbled, give --encoding"
    return [Remark("", advice)] if word else []


def decode(data: bytes, code_page: str = "cp1252") -> str:
    """UTF-8, UTF-16 or a Windows code page, with plain line ends."""
    for encoding in _encodings(data, code_page):
        try:
            text = data.decode(encoding)
        except UnicodeError:
            continue
        except LookupError:
            raise InputError(f"{encoding!r} is not a known encoding: try one such as cp1250 or cp1251") from None
        if "\0" not in text:
            return (
                text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
            )
    raise InputError("it is not text in a known encoding. Save it as UTF-8, or name its code page with --encoding")
