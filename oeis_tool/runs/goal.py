"""How much of a sequence is wanted."""

from dataclasses import dataclass
from functools import cached_property

from oeis_tool.compute.listing.base import Stepwise


@dataclass(frozen=True)
class Goal:
    """A number of terms, or a number of rows."""

    count: int | None = None
    rows: int | None = None
    finish_row: bool = False  # go on from `count` to the end of its row
    max_digits: int | None = None  # stop before the first longer term

    @property
    def whole_rows(self) -> bool:
        return self.finish_row or self.rows is not None

    def is_too_long(self, term: int) -> bool:
        most = self.max_digits
        return most is not None and term.bit_length() > 3 * most and abs(term) >= self._least_too_long

    @cached_property
    def _least_too_long(self) -> int:
        return int(10 ** (self.max_digits or 0))

    def end(self, listing: Stepwise) -> int | None:
        """Return the first position that is not wanted, where that is known beforehand."""
        if self.rows is not None:
            return listing.first_position + self.rows
        return listing.position_after(self.count) if self.count else None


@dataclass(frozen=True)
class Point:
    """A place from which a run can go on."""

    position: int  # the next
    count: int = 0  # of the terms before it
    candidate: int | None = None  # the next, when the term at `position` is itself a search under way
