"""Formatting b-file lines in bulk.

Each line is laid out in words of four bytes, which come from a table of all groups of digits.
Zero bytes stand where a number is shorter than its column, and are taken out at the end.
"""

from functools import cache

import numpy as np

from oeis_tool.compute.vector.ints import Array

_LINES = 1 << 14  # at one time, to stay within the processor's cache


@cache
def _words(end: bytes) -> Array:
    """List each group of digits as it leads a number; and then again, with its leading zeros."""
    width = 4 - len(end)
    groups, places = np.arange(10**width)[:, None], 10 ** np.arange(width)[::-1]
    padded = np.full((10**width, 4), ord(end or b" "), np.uint8)
    padded[:, :width] = groups // places % 10 + ord("0")
    leading = padded.copy()
    leading[:, :width] *= (groups >= places) | ((places == 1) & bool(end))
    return np.concatenate([leading, padded]).view(np.uint32).ravel()


def _columns(numbers: Array, end: bytes) -> list[Array]:
    """Give the words of each number and the character after it, from left to right."""
    is_signed = numbers.min() < 0
    rest = np.abs(numbers) if is_signed else numbers
    largest, columns = int(rest.max()), list[Array]()
    while largest or not columns:
        words = _words(b"" if columns else end)
        base = len(words) // 2
        if largest := largest // base:
            higher = rest // base
            # Where there is a higher group, this lands in the second half of the table.
            rest, places = higher, np.minimum(rest, rest - (higher - 1) * base)
        else:
            places = rest
        columns.append(words.take(places))
    return [(numbers < 0) * np.uint32(ord("-"))] * int(is_signed) + columns[::-1]


def lines(first_index: int, terms: Array) -> bytes:
    """Format machine integers with their indices, which must be machine integers too."""
    pieces = []
    for start in range(0, len(terms), _LINES):
        part = terms[start : start + _LINES]
        indices = np.arange(len(part)) + (first_index + start)
        words = np.stack([*_columns(indices, b" "), *_columns(part, b"\n")], axis=1)
        pieces.append(words.tobytes().translate(None, b"\0"))
    return b"".join(pieces)
