"""Choosing between blocks and the plain evaluator, and the size of the next step, by what each has cost."""

from collections.abc import Iterator
from math import inf
from time import monotonic, process_time
from typing import TYPE_CHECKING

from oeis_tool.compute.batch import Batch
from oeis_tool.compute.listing.base import Cursor, Listing, Stepwise
from oeis_tool.compute.listing.table import TableListing
from oeis_tool.compute.vector.shapes import suits_blocks
from oeis_tool.compute.vector.unfit import TooSlow, Unfit, patience
from oeis_tool.errors import OeisToolError, TimeLimitError

if TYPE_CHECKING:
    from oeis_tool.compute.vector.blocks import Block

MAX_SIZE = 1 << 17  # positions in a block
SLICE_SECONDS = 0.4  # after which the plain evaluator hands in what it has
_FIRST_SLICE_SECONDS = 0.008  # so that blocks soon get their turn
_MANY_TERMS = 50_000  # for these, blocks pay whatever the definition
_IMPORT_SECONDS = 0.1  # what numpy costs
_SETTLING_SECONDS = 0.02  # the first terms bear the cost of compiling, so they say little about the rest
_BLOCK_SECONDS = 0.5  # blocks grow until they take this long
_PATIENCE = 2  # seconds, after which a block is given up for a smaller one
_LEAST_WAIT = 0.005  # plain seconds after a block has failed
# Between two ticks. A longer time goes into single operations, such as factoring, that vectors cannot speed.
_HEAVY_SECONDS = 0.001
_MEMORY_SECONDS = 0.01  # of the plain evaluator, after which a measurement counts half
_TRIAL_SHARE = 30  # slow blocks take this many times as long as the plain trials between them


def stream(listing: Listing, expected: int | None = None) -> Iterator[int]:
    """Yield the same terms and errors as the listing does, by blocks when they pay."""
    listing.evaluator.expected_index = listing.spec.offset + expected - 1 if expected else 0
    if isinstance(listing, Stepwise) and suits_blocks(listing.spec):
        return iter(Pacer(listing, expected or 0))
    return iter(listing)


class Pacer:
    """Computes any part of a job that wants about `expected` terms in all."""

    def __init__(self, listing: Stepwise, expected: int) -> None:
        self.listing, self._expected, self._done = listing, expected, 0
        listing.evaluator.expected_index = listing.spec.offset + expected - 1 if expected else 0
        self._is_suited = suits_blocks(listing.spec)
        self._block: Block | None = None
        self._size = listing.usual_block if expected >= _MANY_TERMS else 1
        self._slice = _FIRST_SLICE_SECONDS
        self._reached: int | None = None  # the position after the last step
        self._plain_seconds = 0.0
        self._recent_seconds = self._recent_ticks = 0.0  # of the plain evaluator
        self._credit = 0.0  # the seconds that slow blocks may take before the next plain trial
        self._retry_at = 0.0  # after a block has failed, the plain seconds that must pass
        self._failures = 0

    def __iter__(self) -> Iterator[int]:
        """Yield all the terms, and raise an error only after the terms before it."""
        cursor, end = Cursor(self.listing.first_position), self.listing.position_after(self._expected)
        while True:
            stop = end if end is not None and cursor.position < end else cursor.position + MAX_SIZE
            batch = self.block(cursor, stop)
            yield from self.plainly(cursor) if batch is None else batch.terms()

    @property
    def best_size(self) -> int | None:
        """The number of positions that suits the next block; None while the plain evaluator is used."""
        return self._size if self._pays() else None

    def block(self, cursor: Cursor, stop: int) -> Batch | None:
        """Compute some positions from the cursor on, if a block pays and succeeds."""
        start = cursor.position
        if start != self._reached:
            self._block = None  # or it would fill its table of the sequence across other workers' positions
        while self._pays() and (block := self._compiled()):
            size, began = min(self._size, stop - start), process_time()
            try:
                batch = self._attempt(block, cursor, size)
            except TimeLimitError:
                raise
            except (Unfit, OeisToolError, RecursionError) as error:
                self._size = max(1, size // 16)
                if not (isinstance(error, TooSlow) and size > 1):
                    self._put_off(process_time() - began)
                continue
            self._note_block(size, cursor.position - start, len(batch), process_time() - began)
            self._reached = cursor.position
            return batch
        return None

    def plainly(self, cursor: Cursor, stop: int | None = None) -> Iterator[int]:
        """Yield the plain evaluator's terms for one slice of time."""
        budget = self.listing.budget
        began, ticks = process_time(), budget.ticks
        self._slice = min(self._slice, SLICE_SECONDS)
        cursor.deadline = monotonic() + self._slice
        for term in self.listing.advance(cursor, stop):
            self._done += 1
            yield term
        self._note_slice(process_time() - began, budget.ticks - ticks)
        self._reached = cursor.position

    def _pays(self) -> bool:
        is_heavy = self._recent_seconds > _HEAVY_SECONDS * self._recent_ticks
        if not self._is_suited or is_heavy or self._credit < 0 or self._plain_seconds < self._retry_at:
            return False
        if self._block or self._expected >= _MANY_TERMS or self._plain_seconds > 1.5 * _IMPORT_SECONDS:
            return True
        seconds_left = self._plain_seconds * (self._expected - self._done) / max(self._done, 1)
        return self._plain_seconds >= _SETTLING_SECONDS and seconds_left > 2 * _IMPORT_SECONDS

    def _compiled(self) -> "Block | None":
        if self._block is None:
            from oeis_tool.compute.vector.blocks import compile_block  # which imports numpy

            try:
                self._block = compile_block(self.listing, stream)
            except (Unfit, RecursionError):
                self._is_suited = False
        return self._block

    def _attempt(self, block: "Block", cursor: Cursor, size: int) -> Batch:
        listing, budget, outer = self.listing, self.listing.budget, self.listing.budget.searching
        is_needed = size == 1 and not isinstance(listing, TableListing)  # a row may be wanted only in part
        budget.searching = listing.searching(cursor.position) or outer
        try:
            with patience(budget, inf if is_needed else _PATIENCE):
                budget.tick()
                batch, stop = block(cursor.position, cursor.position + size)
        finally:
            budget.searching = outer
        listing.accept(cursor, batch, stop)
        return batch

    def _put_off(self, wasted: float) -> None:
        self._failures += 1
        self._retry_at = self._plain_seconds + max(wasted, _LEAST_WAIT) * 2 ** min(self._failures, 20)

    def _note_block(self, asked: int, positions: int, terms: int, seconds: float) -> None:
        growth = min(8.0, _BLOCK_SECONDS / max(seconds, 1e-6))
        if asked == self._size or growth < 1:
            self._size = max(1, min(int(positions * growth), MAX_SIZE))
        if seconds > _HEAVY_SECONDS * max(terms, positions):
            self._credit -= seconds
        self._done += terms
        self._failures, self._slice = 0, _FIRST_SLICE_SECONDS

    def _note_slice(self, seconds: float, ticks: int) -> None:
        self._plain_seconds += seconds
        fading = 0.5 ** (seconds / _MEMORY_SECONDS)
        self._recent_seconds = fading * self._recent_seconds + seconds
        self._recent_ticks = fading * self._recent_ticks + ticks
        self._credit = _TRIAL_SHARE * seconds
        self._slice *= 2
