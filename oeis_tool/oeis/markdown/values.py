"""What a field holds, among all that stands under its label."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import takewhile

from oeis_tool.errors import OeisToolError
from oeis_tool.oeis.markdown.inline import code, plain
from oeis_tool.oeis.markdown.labels import Label, label_of, language_of
from oeis_tool.oeis.markdown.lines import Line
from oeis_tool.oeis.programs import program_sections
from oeis_tool.text import MINUS_SIGNS

SINGLE = ("name", "terms", "offset", "keywords", "author", "number")  # an entry has one of each
_PROGRAMS = ("programs", "maple", "mathematica")
_NOTHING = re.compile(
    r"(?i)[(_]?(?:(?:none|n/a|tbd|todo|empty)(?: yet)?|[-–—]|leave (?:blank|empty)\b.*)[.)_]*"
)
_REMARK = re.compile(r"\s(?:\((?=[^()]*[A-Za-z]).{1,200}\)\.?|[-–—] [A-Za-z].*)$")
_NUMBERS = re.compile(rf"[-{MINUS_SIGNS}0-9\s,;.…]+")
_INTEGER = re.compile(rf"[-{MINUS_SIGNS}]?[0-9]+")

Block = list[Line]  # a fence, a table or a paragraph


@dataclass
class Section:
    """A label, and the blocks under it."""

    label: Label
    start: Line
    title: str  # the heading that it stands under
    blocks: list[Block] = field(default_factory=list)
    _is_open: bool = False

    @property
    def has_content(self) -> bool:
        return bool(self.blocks)

    def add(self, line: Line) -> None:
        """Put a line in the last block, or start another with it."""
        if line.kind in ("blank", "rule", "heading"):
            self._is_open = False
            return
        if line.kind in ("bold", "plain"):  # it starts no field, so it is text
            if self.blocks or label_of(line.text) != self.label:
                self._append(replace(line, kind="text", text=line.written))
        elif self.blocks and (last := self.blocks[-1][-1]).number == line.number and last.written:
            self.blocks[-1][-1] = replace(last, text=last.text + line.text)
        else:
            self._append(line)

    def _append(self, line: Line) -> None:
        if line.kind == "fence" or not self._is_open or _sort(line) != _sort(self.blocks[-1][0]):
            self.blocks.append([])
        self.blocks[-1].append(line)
        self._is_open = True


@dataclass(frozen=True)
class Value:
    """Lines of one field, and the lines of the file that they came from."""

    attribute: str
    lines: list[str]
    numbers: list[int]
    first_index: int | None = None  # of a table of n and a(n)


def values_of(section: Section, source: str) -> Iterator[Value]:
    """Pick a field's content. Beside a fence, prose is the author's remarks and not for the OEIS."""
    attribute = section.label.attribute
    blocks = [block for block in section.blocks if not _is_placeholder(block)]
    if attribute in SINGLE:
        blocks = _first_blocks(blocks, section)
    elif attribute not in ("comments", "examples") and any(map(_is_fence, blocks)):
        is_formula = attribute == "formulas"
        blocks = [block for block in blocks if _is_fence(block) or (is_formula and _has_formula(block))]
    for block in blocks:
        numbers = [line.number for line in block]
        if attribute in _PROGRAMS:
            yield _program(block, section, is_first=block is blocks[0])
        elif attribute == "terms" and block[0].kind == "row":
            yield _table_of_terms(block, f"{source}, line {numbers[0]}")
        else:
            yield Value(attribute, _texts(block, attribute), numbers)


def _sort(line: Line) -> str:
    return {"fence": "code", "item": "text"}.get(line.kind, line.kind)


def _is_fence(block: Block) -> bool:
    return block[0].kind == "fence"


def _is_placeholder(block: Block) -> bool:
    return bool(_NOTHING.fullmatch(" ".join(plain(line.text) for line in block if line.kind != "fence")))


def _has_formula(block: Block) -> bool:
    return any(re.search(r"=|[Gg]\.f\.", line.text) for line in block)


def _first_blocks(blocks: list[Block], section: Section) -> list[Block]:
    """Take the value beside the label; else the first fence; else the first paragraph that is no lead-in."""
    attribute = section.label.attribute
    if attribute != "name":
        blocks = [block for block in blocks if not plain(block[-1].text).endswith(":")]
    if not blocks:
        return []
    is_beside = blocks[0][0].number == section.start.number
    start = 0 if is_beside else next((i for i, block in enumerate(blocks) if _is_fence(block)), 0)
    first, *later = blocks[start:]
    if attribute == "name" and plain(first[-1].text).endswith((":", ",")):
        return [first, *later[:1]]
    if attribute == "terms" and not _is_fence(first) and first[0].kind != "row":
        return [first, *takewhile(lambda block: all(_NUMBERS.fullmatch(line.text) for line in block), later)]
    return [first]


def _texts(block: Block, attribute: str) -> list[str]:
    if _is_fence(block):
        return [line.text.rstrip() for line in block[1:] if line.text.strip()]
    texts = [plain(line.text, keeps_links=attribute == "links") for line in block]
    if attribute in ("terms", "offset", "keywords"):
        return [_REMARK.sub("", text).removesuffix(".") if text is texts[-1] else text for text in texts]
    return texts


def _program(block: Block, section: Section, is_first: bool) -> Value:
    """Put a program in its field, with the tag that its label or its fence implies."""
    attribute, numbers = section.label.attribute, [line.number for line in block]
    if _is_fence(block):
        lines, language = _texts(block, attribute), section.label.language or language_of(block[0].text)
    else:
        first = section.blocks[0][0].text
        margin = first.removesuffix(first.lstrip())
        lines = [code(line.text).removeprefix(margin) for line in block]
        language = section.label.language if is_first else ""
    if attribute != "programs" or not language or (lines and program_sections(lines)[0].language):
        return Value(attribute, lines, numbers)
    if language in ("Maple", "Mathematica"):
        return Value(language.lower(), lines, numbers)
    return Value(attribute, [f"({language})", *lines], numbers)


def _table_of_terms(block: Block, place: str) -> Value:
    """Read a table of n and a(n), in two rows or two columns."""
    rows = [tuple(map(plain, line.cells)) for line in block]
    if len(rows) == 2 and len(rows[0]) > 2:
        rows = list(zip(*rows, strict=False))
    headings, *pairs = rows
    are_numbers = all(len(pair) == 2 and all(map(_INTEGER.fullmatch, pair)) for pair in pairs)
    if not pairs or not are_numbers or _INTEGER.fullmatch(headings[0]):
        raise OeisToolError(
            f"{place}: a table under Data must hold n and a(n), in plain digits; or list the terms"
        )
    indices = [re.sub(f"[{MINUS_SIGNS}]", "-", index) for index, _ in pairs]
    first = int(indices[0][:18])
    if indices != [str(first + step) for step in range(len(pairs))]:
        raise OeisToolError(f"{place}: the indices in the table under Data do not rise by 1")
    return Value("terms", [term for _, term in pairs], [line.number for line in block], first)
