"""An entry's fields, their name in each format, and their conversion to and from lines of text."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from oeis_tool.errors import OeisToolError
from oeis_tool.oeis.entry import Entry
from oeis_tool.text import MINUS_SIGNS, join_terms, parse_terms


@dataclass(frozen=True)
class Field:
    """One field's names."""

    attribute: str  # in `Entry`
    code: str  # in the internal format
    key: str  # in JSON
    label: str  # on a page


# In the order of a page.
FIELDS = (
    Field("name", "N", "name", "NAME"),
    Field("terms", "S", "data", "DATA"),
    Field("offset", "O", "offset", "OFFSET"),
    Field("comments", "C", "comment", "COMMENTS"),
    Field("references", "D", "reference", "REFERENCES"),
    Field("links", "H", "link", "LINKS"),
    Field("formulas", "F", "formula", "FORMULA"),
    Field("examples", "e", "example", "EXAMPLE"),
    Field("maple", "p", "maple", "MAPLE"),
    Field("mathematica", "t", "mathematica", "MATHEMATICA"),
    Field("programs", "o", "program", "PROG"),
    Field("crossrefs", "Y", "xref", "CROSSREFS"),
    Field("keywords", "K", "keyword", "KEYWORD"),
    Field("author", "A", "author", "AUTHOR"),
    Field("extensions", "E", "ext", "EXTENSIONS"),
)
_LINE_BREAK = re.compile(r"[\r\n]+")


def build_entry(number: str | None, lines: Mapping[str, Sequence[str]], source: str) -> Entry:
    """Make an entry from the lines of each attribute. `source` names the file in errors."""
    place = f"{source}, {number}" if number else source
    values: dict[str, Any] = {}
    for attribute, given in lines.items():
        joined = " ".join(line.strip() for line in given).strip()
        match attribute:
            case "name" | "author" | "identification":
                values[attribute] = joined
            case "terms":
                _check_for_indices(given, place)
                values[attribute] = _terms(joined, place)
            case "offset":
                values["offset"], values["second_offset"] = _offsets(joined, place)
            case "keywords":
                values[attribute] = tuple(re.findall(r"[^,\s]+", joined))
            case _:
                values[attribute] = tuple(given)
    return Entry(id=number, **values)


def lines_of(entry: Entry, attribute: str) -> list[str]:
    """Give an attribute as lines. None holds a line break, which could pass for the start of a field."""
    value = getattr(entry, attribute)
    match attribute:
        case "name" | "author" | "identification":
            text = value
        case "terms":
            text = join_terms(value)
        case "offset":
            text = entry.offset_text
        case "keywords":
            text = ",".join(value)
        case _:
            return [part for line in value for part in _LINE_BREAK.split(line)]
    return [_LINE_BREAK.sub(" ", text)] if text else []


def _check_for_indices(lines: Sequence[str], place: str) -> None:
    """Refuse the lines of a b-file, whose indices would pass for terms."""
    pairs = [re.fullmatch(r"\s*(-?[0-9]{1,9})\s+\S*[0-9]\s*", line) for line in lines]
    indices = [int(pair[1]) for pair in pairs if pair]
    if len(indices) == len(lines) > 3 and indices == [*range(indices[0], indices[0] + len(lines))]:
        raise OeisToolError(
            f"{place}, Data: these lines look like a b-file; list the terms alone, with commas"
        )


def _terms(text: str, place: str) -> tuple[int, ...]:
    try:
        return tuple(parse_terms(text))
    except OeisToolError as error:
        raise OeisToolError(f"{place}, Data: {error}") from error


def _offsets(text: str, place: str) -> tuple[int | None, int | None]:
    if not text:
        return None, None
    plain = re.sub(f"[{MINUS_SIGNS}]", "-", text)
    match = re.fullmatch(r"([-+]?[0-9]{1,500})(?:\s*[,\s]\s*([-+]?[0-9]{1,500}))?", " ".join(plain.split()))
    if not match:
        raise OeisToolError(f"{place}, Offset: {text[:40]!r} is not one or two integers, such as 0,4")
    return int(match[1]), int(match[2]) if match[2] else None
