"""A Markdown text as lines that know their part: heading, label, text, code or table row."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from oeis_tool.oeis.markdown.inline import BOLD
from oeis_tool.oeis.markdown.labels import label_of

Kind = Literal["heading", "bold", "plain", "text", "item", "fence", "code", "row", "blank", "rule"]

_FENCE = re.compile(r"(\s*)(`{3,}|~~~(?!~))\s*([^`]*)")  # four tildes are a signature
_HEADING = re.compile(r" {0,3}(#{1,6})\s+(.*)")
_RULE = re.compile(r"\s*(?:-{3,}|={3,}|\*{3,}|_{3,})\s*")
_BULLET = re.compile(r"\s*(?:[-+*•]|[0-9]{1,2}[.)])\s+")
_BOLD_LABEL = re.compile(rf"{BOLD}\s*(\([^()]*\)(?=:|\s*$))?:?\s*")
_LATER_LABEL = re.compile(r"\s[\s|·]{0,9}(?=\*\*([A-Za-z -]{2,20})(?::\*\*|\*\*:))")
_PLAIN_LABEL = re.compile(r"([^:]{2,40})(?::\s*(.*))?")
_SEPARATOR = re.compile(r"[:|\s]*-[-:|\s]*")
_BAR = r"(?<!\\)\|"


@dataclass(frozen=True)
class Line:
    """A line of the file, or one of the parts that it holds."""

    number: int
    kind: Kind
    text: str = ""  # of a fence, its language
    level: int = 0  # of a heading
    cells: tuple[str, ...] = ()  # of a row
    written: str = ""  # of a label, with its marks and its colon


def fenced_text(text: str) -> str:
    """Keep only what is inside code fences, on the lines where it stands."""
    code = {line.number: line.text for line in lines_of(text) if line.kind == "code"}
    return "\n".join(code.get(number, "") for number in range(1, max(code, default=0) + 1))


def lines_of(text: str) -> list[Line]:
    """Cut a text into its parts. A label and the value after it are two."""
    return list(_Scanner(text).lines())


class _Scanner:
    def __init__(self, text: str) -> None:
        self.rows = text.split("\n")
        self.position = 0  # of the next row, and so the number of the one just taken
        self.bullet = ""  # of the list that is open, with its indentation
        self.is_mid_sentence = False

    def lines(self) -> Iterator[Line]:
        while self.position < len(self.rows):
            for line in self._next_lines():
                yield line
                self.is_mid_sentence = line.kind in ("text", "item") and not line.text.rstrip(" *`").endswith(
                    (".", ":", ";")
                )

    def _take(self) -> str:
        self.position += 1
        return self.rows[self.position - 1]

    def _peek(self) -> str:
        return self.rows[self.position] if self.position < len(self.rows) else ""

    def _next_lines(self) -> Iterator[Line]:
        row = self._take()
        # In mid-sentence, > and - are operators, unless the line before began so too.
        if not self.is_mid_sentence or self.rows[self.position - 2].startswith(">"):
            row = re.sub(r"^> ?", "", row)
        if not row.strip():
            yield Line(self.position, "blank")
        elif row.lstrip().startswith("<!--"):
            while "-->" not in row and self.position < len(self.rows):
                row = self._take()
        elif fence := _FENCE.fullmatch(row):
            yield from self._fenced(*fence.groups())
        elif heading := _HEADING.fullmatch(row):
            yield from self._heading(heading[2].rstrip("# "), len(heading[1]))
        elif _RULE.fullmatch(row):
            yield Line(self.position, "rule")
        elif "|" in row and "|" in self._peek() and _SEPARATOR.fullmatch(self._peek()):
            yield from self._table(row)
        elif _RULE.fullmatch(self._peek()) and (self._peek().startswith("=") or label_of(row)):
            yield from self._heading(row, 1 if self._peek().startswith("=") else 2)
            self._take()
        else:
            yield from self._prose(re.sub(r" ?<!--[^<]*?-->", "", row))

    def _fenced(self, indent: str, marks: str, language: str) -> Iterator[Line]:
        yield Line(self.position, "fence", language.strip())
        while self.position < len(self.rows) and not (row := self._take()).strip().startswith(marks):
            yield Line(self.position, "code", row.removeprefix(indent))

    def _heading(self, text: str, level: int) -> Iterator[Line]:
        words, _, value = text.partition(":")
        if not label_of(words):
            words, value = text, ""
        yield Line(self.position, "heading", words, level)
        if value := value.removeprefix("**").strip():
            yield Line(self.position, "text", value)

    def _prose(self, row: str) -> Iterator[Line]:
        kind: Kind = "text"
        if bullet := _BULLET.match(row):
            mark, rest = re.sub("[0-9]+", "1", bullet[0]), row[bullet.end() :]
            if not self.is_mid_sentence or mark == self.bullet or _starts_with_label(rest):
                kind, row, self.bullet = "item", rest, mark
        elif not row[:1].isspace():
            self.bullet = ""
        starts = [match for match in _LATER_LABEL.finditer(row) if label_of(match[1])]
        begins = [0, *(match.end() for match in starts)]
        ends = [*(match.start() for match in starts), len(row)]
        for begin, end in zip(begins, ends, strict=True):
            yield from self._labelled(row[begin:end], kind)

    def _labelled(self, text: str, kind: Kind) -> Iterator[Line]:
        bare = text.strip()
        bold, plain = _BOLD_LABEL.match(bare), _PLAIN_LABEL.fullmatch(bare)
        if bold and (label_of(bold[2]) or re.search(r":[*_\s]*$", bold[0]) or _is_title(bold, bare)):
            yield Line(self.position, "bold", f"{bold[2]} {bold[3] or ''}", written=bold[0])
            value = bare[bold.end() :]
        elif plain and label_of(plain[1]) and (plain[2] is not None or bare.isupper()):
            value = plain[2] or ""
            is_marked = kind == "item" or value.startswith("`")
            yield Line(
                self.position, "bold" if is_marked else "plain", plain[1], written=bare.removesuffix(value)
            )
        else:
            value = text
        if value.strip():
            yield Line(self.position, kind, value)

    def _table(self, header: str) -> Iterator[Line]:
        """Give labels for a table of fields, whichever way it runs, and else its rows."""
        rows = [(self.position, _cells(header))]
        self._take()
        while "|" in self._peek():
            rows.append((self.position + 1, _cells(self._take(), len(rows[0][1]))))
        headings = rows[0][1]
        labels = [label for label in map(label_of, headings) if label and not label.is_loose]
        if len(labels) > 1:
            fields = [
                (number, pair) for number, cells in rows[1:] for pair in zip(headings, cells, strict=False)
            ]
        elif any(label_of(cells[0]) for _, cells in rows):
            fields = [(number, (cells[0], cells[1])) for number, cells in rows if len(cells) > 1]
        else:
            yield from (Line(number, "row", "  ".join(cells), cells=cells) for number, cells in rows)
            return
        for number, (words, value) in fields:
            if label_of(words):
                yield Line(number, "bold", words, written=f"{words}: ")
            yield from (Line(number, "text", part) for part in re.split(r"<br ?/?>", value) if part.strip())
            yield Line(number, "rule")


def _starts_with_label(text: str) -> bool:
    words = re.match(r"[*_]*([^:*]{2,40})(?::|\*\*)", text)
    return bool(words and label_of(words[1]))


def _is_title(bold: re.Match[str], line: str) -> bool:
    """Tell a line of bold words from a value in bold."""
    return bold[0] == line and not re.search(r"[0-9=,]|\.$", bold[2])


def _cells(row: str, columns: int = 0) -> tuple[str, ...]:
    """Part a row. Bars beyond the table's columns belong to a formula, as in Sum_{d|n}."""
    inner = re.sub(rf"^\||{_BAR}$", "", row.strip())
    cells = re.split(_BAR, inner, maxsplit=max(columns - 1, 0))
    return tuple(cell.strip().replace("\\|", "|") for cell in cells)
