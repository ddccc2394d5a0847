"""A cell's text whose parts have fonts of their own."""

from __future__ import annotations

import re
from collections.abc import Iterable
from html import unescape
from typing import NamedTuple

from xlpump.xlsx import xml

_RUN = re.compile(r"<r>\s*(<rPr\b(?:[^>]*/>|.*?</rPr>))?\s*<t\b[^>]*?(?:/>|>(.*?)</t>)", re.DOTALL)
_PREFIX = re.compile(r"(</?)\w+:")


class Run(NamedTuple):
    text: str
    font: str = ""  # as XML with no prefixes; empty where it is the cell's

    @property
    def is_struck(self) -> bool:
        return bool(re.search(r"""<strike\b(?![^>]*["'](0|false)["'])""", self.font))

    @property
    def is_raised(self) -> bool:
        return "superscript" in self.font


class RichText(str):
    runs: tuple[Run, ...]

    @classmethod
    def of(cls, runs: Iterable[Run]) -> RichText:
        runs = tuple(runs)
        text = cls("".join(run.text for run in runs))
        text.runs = runs
        return text

    def xml(self, prefix: str) -> str:
        runs = (f'<r>{run.font}<t xml:space="preserve">{xml.stored(run.text)}</t></r>' for run in self.runs)
        return re.sub(r"</?", rf"\g<0>{prefix}", "".join(runs))


def with_runs(text: str, element: bytes) -> str:
    """`element` is the XML that the text was read from."""
    found = _RUN.findall(_PREFIX.sub(r"\1", element.decode(errors="replace")))
    rich = RichText.of(Run(xml.restored(unescape(words).replace("\r\n", "\n")), font) for font, words in found)
    return rich if rich == text else text
