"""Text that remembers where each character came from, so that an error can point at it."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from oeis_tool.tree.places import Place

START = "\2"  # stands for where a search begins, if it does not say
OPENERS, CLOSERS = "([{", ")]}"


@dataclass(frozen=True, slots=True)
class Text:
    """A piece of a line, perhaps reworded; `columns[i]` is where `chars[i]` stood in `line`."""

    chars: str
    columns: Sequence[int]  # one more than there are characters, for the end
    line: str
    origin: str

    @classmethod
    def of(cls, line: str, origin: str = "formula") -> "Text":
        return cls(line, range(len(line) + 1), line, origin)

    def __bool__(self) -> bool:
        return bool(self.chars)

    @property
    def at(self) -> Place:
        return self.place(0, len(self.chars))

    def place(self, start: int, end: int) -> Place:
        first = self.columns[start]
        return Place(
            self.origin, self.line, first, max(self.columns[end - 1], first) + 1 if end > start else first
        )

    def cut(self, start: int, end: int | None = None) -> "Text":
        """Take a part, without the spaces around it."""
        start = min(start, len(self.chars))
        part = self.chars[start:end]
        start += len(part) - len(part.lstrip())
        part = part.strip()
        return Text(part, self.columns[start : start + len(part) + 1], self.line, self.origin)

    def slice(self, start: int, end: int) -> "Text":
        return Text(self.chars[start:end], self.columns[start : end + 1], self.line, self.origin)

    def after(self, opening: str) -> "Text":
        """Put characters of our own in front."""
        return Text(
            opening + self.chars, (*[self.columns[0]] * len(opening), *self.columns), self.line, self.origin
        )

    def group(self, match: re.Match[str], name: int | str) -> "Text":
        """Take a group of a match on this text; one that took no part is empty."""
        return self.cut(*match.span(name)) if match[name] is not None else self.cut(0, 0)

    def sub(self, pattern: str, replacement: str | Callable[[re.Match[str]], str]) -> "Text":
        """Reword, as `re.sub` does."""
        chars: list[str] = []
        columns: list[int] = []
        done = 0
        for match in re.finditer(pattern, self.chars):
            new = match.expand(replacement) if isinstance(replacement, str) else replacement(match)
            start, end = match.span()
            chars += self.chars[done:start], new
            columns += self.columns[done:start]
            columns += (self.columns[max(start, min(start + i, end - 1))] for i in range(len(new)))
            done = end
        if not chars:
            return self
        columns += self.columns[done:]
        return Text("".join(chars) + self.chars[done:], columns, self.line, self.origin)

    def outside_brackets(self, pattern: str) -> Iterator[re.Match[str]]:
        """Yield the matches that start outside all brackets."""
        depth = done = 0
        for match in re.finditer(pattern, self.chars):
            passed = self.chars[done : match.start()]
            depth += sum(map(passed.count, OPENERS)) - sum(map(passed.count, CLOSERS))
            done = match.start()
            if depth <= 0:
                yield match

    def split(self, pattern: str) -> list["Text"]:
        """Split at the matches outside all brackets."""
        edges = [0, *(edge for match in self.outside_brackets(pattern) for edge in match.span())]
        ends = [*edges[1::2], len(self.chars)]
        return [self.cut(start, end) for start, end in zip(edges[::2], ends, strict=True)]
