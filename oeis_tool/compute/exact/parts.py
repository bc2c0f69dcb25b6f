"""Counting the partitions with a given number of parts, all from one set, without going through them."""

from collections.abc import Callable
from typing import Any

from oeis_tool.errors import OeisToolError
from oeis_tool.lazy import flint


class PartCounts:
    """Keeps the generating function for each number of parts.

    With S(x) the sum of x^k over the allowed k, these are the complete symmetric functions whose power
    sums are S(x^i); for distinct parts, the elementary ones. Newton's identities give each from the earlier.

    >>> PartCounts(lambda k: k % 2 == 1, False, lambda: None).count(10, 4)  # 7111, 5311, 3331
    3
    """

    def __init__(
        self, is_allowed: Callable[[int], bool], are_distinct: bool, tick: Callable[[], None]
    ) -> None:
        self.is_allowed, self.sign, self.tick = is_allowed, -1 if are_distinct else 1, tick
        self.allowed = [0]  # 1 at each allowed part
        self.power_sums: list[Any] = []  # with their signs, from S(x) on
        self.series: list[Any] = []  # from that for no parts on

    def count(self, n: int, parts: int) -> int:
        if not 0 <= parts <= n:
            return 0
        if n >= len(self.allowed) or not self.series:
            self._reach(n)
        while len(self.series) <= parts:
            self._add_a_part()
        return int(self.series[parts][n])

    def _reach(self, n: int) -> None:
        """Start again with longer series. Parts above n are asked for only while they can be decided."""
        for k in range(len(self.allowed), max(n + 1, 2 * len(self.allowed))):
            self.tick()
            try:
                self.allowed.append(int(self.is_allowed(k)))
            except OeisToolError:
                if k <= n:
                    raise
                break
        self.power_sums, self.series = [], [flint.fmpz_poly([1])]

    def _add_a_part(self) -> None:
        j, length = len(self.series), len(self.allowed)
        stretched = flint.fmpz_poly(self.allowed[: length // j + 1]).inflate(j)
        self.power_sums.append(self.sign ** (j - 1) * stretched)
        total = flint.fmpz_poly()
        for power_sum, earlier in zip(self.power_sums, reversed(self.series), strict=True):
            self.tick()
            total += power_sum.mul_low(earlier, length)
        self.series.append(total // j)
