"""XML in a workbook: parsing with no entities, and text as Excel stores it."""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from xlpump.errors import InputError

_MAX_TREE_ELEMENTS = 500_000
_UNSTORABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")


@lru_cache(maxsize=512)
def local(name: str) -> str:
    return name[name.find(":") + 1 :]


def new_parser() -> expat.XMLParserType:
    def refuse(*_: object) -> None:
        raise InputError("it declares XML entities or a document type, which no spreadsheet program writes")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    return parser


def run(parser: expat.XMLParserType, data: bytes) -> None:
    try:
        parser.Parse(data, True)
    except InputError:
        raise
    except (expat.ExpatError, ValueError, LookupError) as error:
        raise InputError(f"it is damaged: {error}") from None
    finally:  # a handler that holds its parser would keep all that it has read until the collector's next round
        parser.StartElementHandler = parser.EndElementHandler = parser.CharacterDataHandler = None


def parse(data: bytes) -> Element:
    """A small part as a tree, with the prefixes taken off its names."""
    builder, parser, count = TreeBuilder(), new_parser(), 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal count
        count += 1
        if count > _MAX_TREE_ELEMENTS:
            raise InputError(f"a part of it has more than the limit of {_MAX_TREE_ELEMENTS:,} XML elements")
        builder.start(local(name), {local(key): value for key, value in attributes.items()})

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda name: builder.end(local(name))
    parser.CharacterDataHandler = builder.data
    run(parser, data)
    return builder.close()


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def attributes_text(attributes: Mapping[str, str]) -> str:
    if not attributes:
        return ""
    return "".join(f' {key}="{escape(value).replace(chr(34), "&quot;")}"' for key, value in attributes.items())


def stored(text: str) -> str:
    """Text as the content of an element, control characters included."""
    return escape(_UNSTORABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", text))


def restored(text: str) -> str:
    return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def substitute(pattern: str, replace: Callable[[re.Match[str]], str] | str, data: bytes) -> bytes:
    return re.sub(pattern, replace, data.decode(), flags=re.DOTALL).encode()
