"""Where a node stood in its author's text, and the errors that point there."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from oeis_tool.errors import OeisToolError

_CONTEXT = 60  # characters shown on each side of the place of an error


@dataclass(frozen=True, slots=True)
class Place:
    """A stretch of a line as its author wrote it."""

    origin: str  # such as "sequences/mine.toml, definition"
    line: str
    start: int
    end: int

    @property
    def quote(self) -> str:
        return self.line[self.start : self.end]

    def through(self, last: "Place") -> "Place":
        return Place(self.origin, self.line, self.start, max(self.end, last.end))

    def show(self, message: str) -> str:
        """Draw the line with carets under this place."""
        end = min(self.end, self.start + 2 * _CONTEXT)
        cut = max(0, self.start - _CONTEXT)
        before = ("..." if cut else "") + self.line[cut : self.start]
        after = self.line[end : end + _CONTEXT] + ("..." if len(self.line) > end + _CONTEXT else "")
        shown = re.sub(r"[\s\x00-\x1f\x7f-\x9f]", " ", before + self.line[self.start : end] + after)
        return f"{self.origin}:\n  {shown}\n  {' ' * len(before)}{'^' * max(1, end - self.start)} {message}"


class FormulaError(OeisToolError):
    """A formula cannot be read or computed."""

    def __init__(self, cause: str, at: Place | None = None) -> None:
        super().__init__(cause)
        self.cause, self.at = cause, at
        self.during = ""  # the term that was being computed, such as "a(5)"

    def __str__(self) -> str:
        message = f"{self.cause} (while computing {self.during})" if self.during else self.cause
        return self.at.show(message) if self.at else message


class AmbiguityError(FormulaError):
    """Some words have more than one sense."""


class LimitError(FormulaError):
    """A formula, or a number in it, is larger than we handle."""


@contextmanager
def pointing_at(at: Place | None) -> Iterator[None]:
    """Let an error that has no place yet point here."""
    try:
        yield
    except FormulaError as error:
        error.at = error.at or at
        raise
