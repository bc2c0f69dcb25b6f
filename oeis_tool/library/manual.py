"""The library's page in the manual."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from oeis_tool.library import COLLECTIONS, CONSTANTS, REDUCTIONS, TOPICS
from oeis_tool.library.entry import Builtin, Collection, Entry

_INTRODUCTION = """\
# The library

Everything that a formula can name. `n>=1` gives the least value of an argument. Letter case is free, except
where it tells two names apart (`omega`, `Omega`). The tests check that each example is true. This page is
generated from `oeis_tool/library/`.
"""


class Item(NamedTuple):
    """One line of the manual."""

    written: str
    about: str
    examples: list[str]
    other_names: list[str]


def sections() -> dict[str, list[Item]]:
    """List every entry under its topic."""
    topics: dict[str, Iterable[Entry]] = {
        "Folds": REDUCTIONS.values(),
        "What a fold runs over": COLLECTIONS.values(),
        "Constants": CONSTANTS.values(),
        **TOPICS,
    }
    return {topic: [*map(_item, entries)] for topic, entries in topics.items()}


def _item(entry: Entry) -> Item:
    written, names = entry.signature, entry.spellings.split()
    if isinstance(entry, Collection):
        written = entry.written.format_map({name: name for name in (*entry.member, *entry.params)})
    elif isinstance(entry, Builtin):
        names += [name for name in entry.entries if name != entry.name]
    return Item(written, entry.about, entry.examples.split("; "), names)


def tables(items: dict[str, list[Item]]) -> Iterator[str]:
    """Yield the lines of a Markdown table for each topic."""
    for topic, listed in items.items():
        yield from ("", f"## {topic}", "", "| Write | For | Examples | Also written |", "|---|---|---|---|")
        for item in listed:
            yield row(code([item.written]), item.about, code(item.examples), code(item.other_names))


def row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


def code(texts: list[str]) -> str:
    return ", ".join(f"`{text}`" for text in texts)


def page() -> str:
    return _INTRODUCTION + "".join(f"{line}\n" for line in tables(sections()))
