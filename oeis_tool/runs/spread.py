"""Keeping many workers busy, and taking their pieces in order."""

from dataclasses import dataclass, replace
from typing import Any

from oeis_tool.compute.batch import Batch
from oeis_tool.compute.pacing import SLICE_SECONDS
from oeis_tool.runs.executors import Executor
from oeis_tool.runs.run import Run
from oeis_tool.runs.worker import Order, Piece

_POLL_SECONDS = 0.1
_LOOKAHEAD = 16  # pieces for each worker that may wait behind a slow one


@dataclass(frozen=True)
class _Task:
    order: Order
    future: Any


class Spread:
    def __init__(self, run: Run, executor: Executor) -> None:
        self.run, self.executor = run, executor
        self.running: list[_Task] = []
        self.finished: dict[int, Piece] = {}  # by their first positions
        self.left_over: list[range] = []  # by workers whose time was up
        # How far the terms that are searches have got, by position.
        self.candidates: dict[int, int | None] = {run.position: run.candidate}
        self.unordered = run.position  # the first position that has never been ordered
        self.size = 1

    def next_piece(self) -> Piece:
        """Wait for the piece that starts at the run's position."""
        run = self.run
        run.listing.budget.searching = run.listing.searching(run.position)
        while run.position not in self.finished:
            self._order_more()
            if (candidate := self.candidates.get(run.position)) != run.candidate:
                return Piece(run.position, run.position, Batch([]), candidate=candidate)
            run.listing.budget.tick()
            self.executor.wait([task.future for task in self.running], _POLL_SECONDS)
            for task in [task for task in self.running if task.future.done()]:
                self._collect(task)
        piece = self.finished.pop(run.position)
        self.candidates.pop(run.position, None)
        if piece.error is None:
            return piece
        if piece.stop > piece.start:
            self.finished[piece.stop] = replace(piece, start=piece.stop)
            return replace(piece, rest=[], error=None)
        # Here the error is raised in full; or it does not arise, as more of an entry's terms are fetched.
        run.candidate = piece.candidate
        piece = run.compute_here(run.position + 1)
        self.executor.refresh()
        self.running, self.finished, self.left_over = [], {}, []
        self.unordered, self.candidates = piece.stop, {piece.stop: piece.candidate}
        return piece

    def _order_more(self) -> None:
        width = self.executor.width
        while len(self.running) < 2 * width and (span := self._next_span(width)):
            order = Order(span.start, span.stop, self.run.quota, self.candidates.get(span.start))
            self.running.append(_Task(order, self.executor.submit(order)))

    def _next_span(self, width: int) -> range:
        if self.left_over:
            self.left_over.sort(key=lambda span: span.start)
            span = self.left_over.pop(0)
            self.left_over += filter(None, [span[self.size :]])
            return span[: self.size]
        if len(self.finished) >= _LOOKAHEAD * width:
            return range(0)
        start, end = self.unordered, self.run.end
        if end is None:
            # An order that is small beside the work so far seldom meets a far harder, unwanted term.
            size = min(self.size, 1 + (start - self.run.listing.first_position) // 8)
        else:
            size = min(self.size, -(-(end - start) // (2 * width)))  # so that all finish together
        self.unordered += size
        return range(start, start + size)

    def _collect(self, task: _Task) -> None:
        self.running.remove(task)
        piece = self.executor.result(task.future)
        if piece.candidate is not None:
            self.candidates[piece.stop] = piece.candidate
        if piece.stop > piece.start or piece.error or piece.rest:
            self.finished[piece.start] = piece
        if piece.stop < task.order.stop and not (piece.error or piece.rest):
            self.left_over.append(range(piece.stop, task.order.stop))
        done = piece.stop - piece.start
        by_time = int(done * SLICE_SECONDS / 2 / max(piece.seconds, 1e-6))
        self.size = piece.best_size or max(1, min(by_time, 4 * self.size))
