"""Consecutive terms, kept as machine integers when they came that way."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from oeis_tool.text import to_text

_MACHINE_DIGITS = 19
_SHORT_BITS = 2000  # Python writes such numbers as fast as FLINT does


@dataclass(frozen=True, eq=False)
class Batch:
    """`values` is a list of ints or an int64 array. `lengths` counts the terms in each row of a table."""

    values: Any
    lengths: Sequence[int] | None = None

    def __len__(self) -> int:
        return len(self.values)

    def terms(self) -> list[int]:
        return list(self.values if isinstance(self.values, list) else self.values.tolist())

    def head(self, count: int) -> "Batch":
        """Keep the first `count` terms. The last row that stays may be cut short."""
        if count >= len(self):
            return self
        if self.lengths is None:
            return Batch(self.values[:count])
        lengths, left = [], count
        for length in self.lengths:
            if not left:
                break
            lengths.append(min(length, left))
            left -= lengths[-1]
        return Batch(self.values[:count], lengths)

    def within_digits(self, max_digits: int) -> int:
        """Count the leading terms that have at most `max_digits` digits."""
        if max_digits >= _MACHINE_DIGITS and not isinstance(self.values, list):
            return len(self)
        terms = self.terms()
        if max(map(int.bit_length, terms), default=0) <= 3 * max_digits:
            return len(terms)
        limit = 10**max_digits
        return next((i for i, term in enumerate(terms) if abs(term) >= limit), len(terms))

    def text(self, first_index: int) -> bytes:
        """Format the lines of a b-file."""
        if not isinstance(self.values, list) and abs(first_index) < 10 ** (_MACHINE_DIGITS - 1):
            from oeis_tool.compute.vector.lines import lines

            return lines(first_index, self.values)
        terms = self.terms()
        is_short = max(map(int.bit_length, terms), default=0) < _SHORT_BITS
        fields: list[object] = [None] * (2 * len(terms))
        fields[::2] = range(first_index, first_index + len(terms))
        fields[1::2] = terms if is_short else map(to_text, terms)
        return ("%d %s\n" * len(terms) % tuple(fields)).encode()
