"""Sorting the lines of a Markdown text into fields, and the fields into entries."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from oeis_tool.errors import OeisToolError
from oeis_tool.oeis.entry import Entry
from oeis_tool.oeis.fields import build_entry
from oeis_tool.oeis.internal import NO_NUMBER
from oeis_tool.oeis.markdown.inline import plain
from oeis_tool.oeis.markdown.labels import Label, label_of
from oeis_tool.oeis.markdown.lines import Line, lines_of
from oeis_tool.oeis.markdown.values import SINGLE, Section, Value, values_of

_LABELS = ("heading", "bold", "plain")  # the surest first
_KIND_OF_FORMULA = r"(?i)g\.f|generating|recur|closed|explicit|conjectur|empiric|asymptot|theorem|formula"
# Not "An analog of A000045", whose formulas would then be judged with A000045 as the draft itself.
_TITLE = re.compile(
    r"(?i)(?:(?:oeis|draft|for|of|new|submission|entry|sequence|proposed)\b[-:–— ]*)*"
    r"(A[0-9]{6})(?:\s*[-:–—.]\s*(.*)|\s+\(?(?:draft|submission)\)?)?"
)
_RANGES_NAMED = 8


def is_markdown(text: str) -> bool:
    """Tell Markdown from labelled text, whose programs may have comments such as `# Example`."""
    lines = lines_of(text)
    fields: defaultdict[str, set[str]] = defaultdict(set)
    for line in lines:
        if line.kind in _LABELS and (label := label_of(line.text)):
            fields[line.kind].add(label.attribute)
    marked, unmarked = fields["heading"] | fields["bold"], fields["plain"]
    if (marked | unmarked).isdisjoint({"name", "terms"}):
        return False
    if any(line.kind == "fence" for line in lines):
        return True
    # Labels in capitals may also lead a line with no colon.
    return len(marked) >= len(unmarked) + len(
        re.findall(r"(?m)^\s*(?:NAME|DATA|OFFSET|KEYWORD)[ \t]+\S", text)
    )


def parse_markdown(text: str, source: str) -> list[Entry]:
    """Read the entries. The first has a note of the lines that went into no field."""
    lines = lines_of(text)
    entries: list[Entry] = []
    used: set[int] = set()
    for sections in _by_entry(list(_sections(lines))):
        values = [value for section in sections for value in values_of(section, source)]
        if any(value.attribute in ("name", "terms") for value in values):
            entries.append(_entry(values, sections[0].title, source))
            used.update(number for value in values for number in value.numbers)
    unused = [line.number for line in lines if _has_words(line) and line.number not in used]
    if entries and unused:
        note = f"these lines of {source} are taken as no part of a field: {_ranges(unused)}"
        entries[0] = replace(entries[0], notes=(note,))
    return entries


def _sections(lines: list[Line]) -> Iterator[Section]:
    labels = _labels(lines)
    section: Section | None = None
    title, is_title_used = "", False
    for position, line in enumerate(lines):
        if label := labels.get(position):
            section, is_title_used = Section(label, line, title), True
            yield section
        elif section and not _ends(section, line):
            section.add(line)
        else:
            section = None
            # A subtitle such as "Fields" must not hide the A-number above it.
            if line.kind == "heading" and (is_title_used or not _TITLE.fullmatch(title)):
                title, is_title_used = plain(line.text), False


def _labels(lines: list[Line]) -> dict[int, Label]:
    """Find the lines that start fields. "Definition:" in a comment starts none, if there is a `## Name`."""
    found = {
        i: label for i, line in enumerate(lines) if line.kind in _LABELS and (label := label_of(line.text))
    }
    rank = {i: (label.is_loose, _LABELS.index(lines[i].kind)) for i, label in found.items()}
    best: dict[str, tuple[bool, int]] = {}
    for i, label in found.items():
        best[label.attribute] = min(rank[i], best.get(label.attribute, rank[i]))
    is_marked = any(lines[i].kind != "plain" for i in found if found[i].attribute in ("name", "terms"))

    def counts(i: int) -> bool:
        if found[i].attribute in SINGLE:
            return rank[i] == best[found[i].attribute]
        return not (is_marked and lines[i].kind == "plain" and found[i].attribute == "examples")

    return {i: label for i, label in found.items() if counts(i)}


def _ends(section: Section, line: Line) -> bool:
    if line.kind == "heading":
        return section.start.kind != "heading" or line.level <= section.start.level
    if line.kind == "bold" and section.start.kind != "heading":
        return not _is_subtitle(line, section) and (section.has_content or ":" in line.written)
    return line.kind == "rule" and (section.has_content or line.number == section.start.number)


def _is_subtitle(line: Line, section: Section) -> bool:
    """Tell **Conjecture:** within a field from **To do:** after it."""
    if section.label.attribute == "formulas":
        return bool(re.search(_KIND_OF_FORMULA, line.text))
    return section.label.attribute in ("comments", "examples")


def _by_entry(sections: list[Section]) -> Iterator[list[Section]]:
    """Start another entry where a field that an entry has only once comes again."""
    entry: list[Section] = []
    for section in sections:
        attribute = section.label.attribute
        if attribute in SINGLE and any(each.label.attribute == attribute for each in entry):
            # Under its own title, the next entry may have begun with some other field.
            start = next(i for i, each in enumerate([*entry, section]) if each.title == section.title)
            is_whole = any(each.label.attribute == attribute for each in entry[:start])
            start = start if is_whole else len(entry)
            yield entry[:start]
            entry = entry[start:]
        entry.append(section)
    if entry:
        yield entry


def _entry(values: list[Value], title: str, source: str) -> Entry:
    fields: defaultdict[str, list[str]] = defaultdict(list)
    for value in values:
        fields[value.attribute] += value.lines
    heading = _TITLE.fullmatch(" ".join(fields.pop("number", []))) or _TITLE.fullmatch(title)
    number = heading[1].upper() if heading and heading[1].upper() != NO_NUMBER else None
    if heading and heading[2] and not fields["name"]:
        fields["name"] = [heading[2]]
    entry = build_entry(number, fields, source)
    for value in values:
        if value.first_index is not None and entry.offset not in (None, value.first_index):
            raise OeisToolError(
                f"{source}, Data: the table starts at {value.first_index}, but the offset is {entry.offset}"
            )
    return entry


def _has_words(line: Line) -> bool:
    return line.kind in ("text", "item", "code", "row") and bool(line.text.strip())


def _ranges(numbers: list[int]) -> str:
    lines = set(numbers)
    starts = sorted(line for line in lines if line - 1 not in lines)
    ends = sorted(line for line in lines if line + 1 not in lines)
    ranges = [f"{a}" if a == b else f"{a}-{b}" for a, b in zip(starts, ends, strict=True)]
    return ", ".join(ranges[:_RANGES_NAMED]) + (", ..." if len(ranges) > _RANGES_NAMED else "")
