"""A job from its first position, or from a checkpoint's, to its goal."""

from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import dataclass

from oeis_tool.compute.batch import Batch
from oeis_tool.compute.listing.base import Cursor, Stepwise
from oeis_tool.errors import OeisToolError
from oeis_tool.runs.goal import Goal, Point
from oeis_tool.runs.worker import Order, Piece, Worker

_ENDLESS = 10**18  # positions in an order that has no end of its own
_STREAM_BATCH = 1000


@dataclass(frozen=True)
class Step:
    """The next terms. With a `point`, they are all that lie before it."""

    batch: Batch
    point: Point | None = None


class TooLong(Exception):
    """The next term has more digits than the goal allows."""


class Run:
    """Yields the wanted terms in order. What stops it early is raised after all the terms before it."""

    def __init__(self, listing: Stepwise, goal: Goal, start: Point, previous: int | None = None) -> None:
        self.listing, self.goal = listing, goal
        self.position, self.count, self.candidate = start.position, start.count, start.candidate
        self.end = goal.end(listing)
        self.worker = Worker(listing, goal)
        self._seen = Cursor(start.position, previous=previous)  # a worker cannot see the piece before its own

    @property
    def quota(self) -> int | None:
        """The number of terms that are still wanted, if the goal is a number of terms."""
        return None if self.goal.count is None else max(0, self.goal.count - self.count)

    @property
    def is_done(self) -> bool:
        return self.quota == 0 or (self.end is not None and self.position >= self.end)

    def steps(self, next_piece: Callable[[], Piece]) -> Generator[Step, None, None]:
        """`next_piece` is `compute_here`, or waits for another process."""
        while not self.is_done:
            piece = next_piece()
            yield from self._accept(piece)
            if piece.error and not self.is_done:
                raise piece.error

    def compute_here(self, stop: int | None = None) -> Piece:
        """Compute the next piece in this process."""
        ends = (end for end in (stop, self.end, 2 * abs(self.position) + _ENDLESS) if end is not None)
        return self.worker.compute(Order(self.position, min(ends), self.quota, self.candidate))

    def _accept(self, piece: Piece) -> Iterator[Step]:
        self.candidate = piece.candidate
        yield from self._take(piece.batch, piece.stop)
        if piece.rest and not self.is_done:
            if not self.goal.whole_rows:
                yield from self._take(Batch(piece.rest), None)
            elif self.goal.is_too_long(piece.rest[-1]):
                raise TooLong

    def _take(self, batch: Batch, stop: int | None) -> Iterator[Step]:
        fitting = batch.within_digits(self.goal.max_digits) if self.goal.max_digits else len(batch)
        wanted = len(batch) if self.quota is None else min(self.quota, len(batch))
        kept = min(wanted, fitting)
        if batch.lengths is not None:
            ends = _row_ends(batch.lengths)
            if self.goal.whole_rows:
                wanted = next(end for end in ends if end >= wanted)
                kept = max(end for end in ends if end <= min(wanted, fitting))
            if kept < len(batch) or kept == self.quota:
                stop = self.position + ends.index(kept) if kept in ends else None
        elif kept < len(batch):
            stop, self.candidate = self.listing.position_after(self.count + kept), None
        taken = batch.head(kept)
        self.listing.accept(self._seen, taken, self.position if stop is None else stop)
        self.count += kept
        self.position = self.position if stop is None else stop
        yield Step(taken, None if stop is None else Point(stop, self.count, self.candidate))
        if kept < wanted:
            raise TooLong


def _row_ends(lengths: Iterable[int]) -> list[int]:
    """Count the terms before each row, and after the last."""
    ends = [0]
    for length in lengths:
        ends.append(ends[-1] + int(length))
    return ends


def streamed(terms: Iterable[int], goal: Goal) -> Generator[Step, None, None]:
    """Do as a `Run` does, for terms that can only be had from the first one on."""
    found: list[int] = []
    try:
        for count, term in enumerate(terms, 1):
            if goal.is_too_long(term):
                raise TooLong
            found.append(term)
            if count == goal.count:
                break
            if len(found) == _STREAM_BATCH:
                yield Step(Batch(found))
                found = []
    except (OeisToolError, TooLong):
        yield Step(Batch(found))
        raise
    yield Step(Batch(found))
