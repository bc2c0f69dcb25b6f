"""The internal format: lines `%X Annnnnn text`."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace

from oeis_tool.errors import OeisToolError
from oeis_tool.oeis.entry import Entry
from oeis_tool.oeis.fields import FIELDS, build_entry, lines_of
from oeis_tool.oeis.wrapping import continues
from oeis_tool.text import to_text

NO_NUMBER = "A000000"  # stands in for the A-number of a draft that has none
TERMS_WIDTH = 69

_ATTRIBUTES = {field.code: field.attribute for field in FIELDS} | {"I": "identification"}
_ORDER = "ISTUNCDHFeptoYKOAE"
_SIGNED = "VWX"  # in old files, where %S %T %U hold absolute values
_WRAPPED = "STUNCDHFYE"  # not examples and programs, where a line break has a meaning
_LINE = re.compile(r"\s*%([A-Za-z])(?:\s|$)(.*)")
_NUMBER = re.compile(r"\s*([Aa][0-9]{6}|A[?nxX]{6})(?:\s|$)(.*)")


@dataclass
class _Block:
    number: str | None
    by_code: defaultdict[str, list[str]] = field(default_factory=lambda: defaultdict(list))


def is_internal(lines: list[str]) -> bool:
    """Say whether lines hold the ids, the terms or the name of an entry in this format."""
    return any((match := _LINE.match(line)) and match[1] in "ISN" for line in lines)


def parse_internal(text: str, source: str) -> list[Entry]:
    """Read entries, passing over the greeting and the licence that a search puts around them."""
    lines = text.split("\n")
    # Drafts may leave the A-numbers out; then one that starts a line is part of its text.
    numbered = all(
        _NUMBER.match(match[2]) for line in lines if (match := _LINE.match(line)) and match[1] in "ISKO"
    )
    blocks: list[_Block] = []
    latest: dict[str | None, _Block] = {}
    previous, stray = None, 0
    lines = _unwrapped(lines)
    for position, line in enumerate(lines, 1):
        if not (match := _LINE.match(line)):
            if line.strip() and not line.lstrip().startswith("#"):
                stray = stray or position
            continue
        code, rest, number = match[1], match[2], None
        if code not in _ORDER + _SIGNED:
            raise OeisToolError(f"{source}, line {position}: the internal format has no %{code} line")
        if numbered or code == "I":
            number, rest = _split_number(rest, numbered, f"{source}, line {position}")
        block = latest.get(number) if numbered or not blocks else blocks[-1]
        if block is None or (code == "I" and "I" in block.by_code):
            block = latest[number] = _Block(number)
            blocks.append(block)
        if stray and block is previous:
            raise OeisToolError(
                f"{source}, line {stray}: this line has no code such as %C; join it to the line above"
            )
        block.by_code[code].append(rest)
        previous, stray = block, 0
    return [_entry(block, source) for block in blocks]


def to_internal(entry: Entry) -> str:
    """Write an entry, with LF after every line.

    >>> print(to_internal(Entry("A000027", "The positive integers.", (1, 2, 3), 1, 2)), end="")
    %I A000027
    %S A000027 1,2,3
    %N A000027 The positive integers.
    %O A000027 1,2
    """
    by_code = {code: lines_of(entry, attribute) for code, attribute in _ATTRIBUTES.items() if code != "S"}
    by_code["I"] = by_code["I"] or [""]
    by_code |= {code: [row] for code, row in zip("STU", _rows(entry.terms), strict=True) if row}
    number = entry.id or NO_NUMBER
    return "".join(
        f"%{code} {number}{' ' if line else ''}{line}\n" for code in _ORDER for line in by_code.get(code, [])
    )


def _unwrapped(lines: list[str]) -> list[str]:
    """Join each line that plainly carries on a line of text to it, leaving a blank to keep the numbering."""
    lines = list(lines)
    start = None
    for position, line in enumerate(lines):
        if match := _LINE.match(line):
            start = position if match[1] in _WRAPPED else None
        elif start is not None and (_indent(line) > _indent(lines[start]) or continues(lines[start], line)):
            lines[start], lines[position] = f"{lines[start].rstrip()} {line.strip()}".rstrip(), ""
        else:
            start = None
    return lines


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip()) if line.strip() else 0


def _split_number(text: str, required: bool, place: str) -> tuple[str | None, str]:
    if match := _NUMBER.match(text):
        number = match[1].upper()
        return number if number[1:].isdigit() and number != NO_NUMBER else None, match[2]
    if required:
        raise OeisToolError(f"{place}: the A-number, with six digits, is missing after the code")
    return None, text


def _entry(block: _Block, source: str) -> Entry:
    by_code = block.by_code
    if len(by_code["S"]) > 1 and not by_code["S"][0].rstrip().endswith(","):
        raise OeisToolError(f"{source}: two %S lines in one entry; start each entry with a %I line")
    lines = {attribute: by_code[code] for code, attribute in _ATTRIBUTES.items()}
    lines["terms"] = [line for code in "STU" for line in by_code[code]]
    entry = build_entry(block.number, lines, source)
    signed = [line for code in _SIGNED for line in by_code[code]]
    if not signed:
        return entry
    terms = build_entry(block.number, {"terms": signed}, source).terms
    if entry.terms and [*map(abs, terms)] != [*map(abs, entry.terms)]:
        raise OeisToolError(
            f"{source}: %V %W %X do not match %S %T %U, which they must repeat with signs; "
            "further terms go on the %U line"
        )
    return replace(entry, terms=terms)


def _rows(terms: tuple[int, ...]) -> list[str]:
    """Fill %S and %T greedily, and put the rest on %U."""
    rows: list[list[str]] = [[], [], []]
    row = width = 0
    for position, term in enumerate(terms, 1):
        word = to_text(term) + ("," if position < len(terms) else "")
        if row < 2 and width and width + len(word) > TERMS_WIDTH:
            row, width = row + 1, 0
        rows[row].append(word)
        width += len(word)
    return ["".join(words) for words in rows]
