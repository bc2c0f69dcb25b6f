"""Some of the points of a Sum's domain, for many Sums at once. Each point has one Sum as its owner."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from oeis_tool.compute.vector.ints import Array, Ints
from oeis_tool.compute.vector.rationals import Vector

CHUNK = 1 << 16  # points; their vectors fit the processor's cache


@dataclass(frozen=True)
class Scattered:
    """Owners by their places. None occurs more than `most` times."""

    places: Array
    most: int

    @property
    def size(self) -> int:
        return len(self.places)

    def spread(self, x: Vector) -> Vector:
        """Give each point its owner's value."""
        return x.pick(self.places)

    def only(self, kept: Array) -> "Owners":
        return Scattered(self.places.take(kept), self.most)

    def fold(self, operation: Any, totals: Array, values: Array) -> None:
        operation.at(totals, self.places, values)


@dataclass(frozen=True)
class Strided:
    """Evenly spaced owners, of one point each."""

    places: slice
    size: int
    most = 1

    @staticmethod
    def of(start: int, stop: int, step: int) -> "Strided":
        return Strided(slice(start, stop, step), len(range(start, stop, step)))

    def spread(self, x: Vector) -> Vector:
        return x.pick(self.places)

    def only(self, kept: Array) -> "Owners":
        return Scattered(kept * self.places.step + self.places.start, 1)

    def fold(self, operation: Any, totals: Array, values: Array) -> None:
        view = totals[self.places]
        operation(view, values, out=view)


@dataclass(frozen=True)
class Runs:
    """Consecutive owners from `first` on, whose points follow one another and stop at `ends`."""

    first: int
    ends: Array

    @property
    def size(self) -> int:
        return int(self.ends[-1])

    @property
    def counts(self) -> Array:
        counts = self.ends.copy()
        counts[1:] -= self.ends[:-1]
        return counts

    @property
    def most(self) -> int:
        return int(self.counts.max())

    @property
    def places(self) -> slice:
        return slice(self.first, self.first + len(self.ends))

    def spread(self, x: Vector) -> Vector:
        return x.pick(self.places).repeat(self.counts)

    def only(self, kept: Array) -> "Owners":
        return Runs(self.first, kept.searchsorted(self.ends))

    def fold(self, operation: Any, totals: Array, values: Array) -> None:
        counts, view = self.counts, totals[self.places]
        filled = np.flatnonzero(counts)
        view[filled] = operation(view[filled], operation.reduceat(values, (self.ends - counts)[filled]))

    def counting_from(self, starts: Array, places: Array | None = None) -> Array:
        """Number each owner's points on from its start; or just those at some increasing places."""
        shifts = starts - (self.ends - self.counts)
        if places is None:
            return np.arange(self.size) + shifts.repeat(self.counts)
        return places + shifts.repeat(Runs(0, places.searchsorted(self.ends)).counts)


Owners = Scattered | Strided | Runs
Chunk = tuple[Owners, tuple[Ints, ...]]  # with the values of the variables that the domain binds


def runs(counts: Array) -> Iterator[tuple[Runs, int]]:
    """Cut lists of these lengths into chunks. With each comes how much of its first list came before."""
    ends = counts.cumsum()
    total = int(ends[-1])
    for start in range(0, total, CHUNK):
        stop = min(start + CHUNK, total)
        first, last = ends.searchsorted((start, stop - 1), "right").tolist()
        done = start - int(ends[first] - counts[first])
        yield Runs(first, np.minimum(ends[first : last + 1], stop) - start), done


def numbered(starts: Array, counts: Array) -> Iterator[tuple[Runs, Array]]:
    """Yield start, start + 1, ... for each owner, `count` numbers in all."""
    for owners, done in runs(counts):
        firsts = starts[owners.places].copy()
        firsts[0] += done
        yield owners, owners.counting_from(firsts)
