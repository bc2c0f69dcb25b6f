"""Where pieces are computed: the interface, what a worker does there, and processes on this machine."""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from concurrent import futures
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Protocol, cast

from oeis_tool.compute.environment import Resolver
from oeis_tool.compute.listing import listing_of
from oeis_tool.compute.listing.base import Stepwise
from oeis_tool.errors import OeisToolError, UnavailableError
from oeis_tool.runs.goal import Goal
from oeis_tool.runs.worker import Order, Piece, Worker
from oeis_tool.tree.spec import Spec
from oeis_tool.tree.walk import allow_deep_trees

_ONE_AT_A_TIME = threading.Lock()  # FLINT's settings belong to the process, not to a thread


@dataclass(frozen=True)
class Job:
    """All that a worker needs. It reads no file and makes no request."""

    spec: Spec
    resolver: Resolver
    goal: Goal


class Executor(Protocol):
    @property
    def width(self) -> int:
        """The number of pieces that can be computed at once."""

    def submit(self, order: Order) -> Any:
        """Return a future, which has `done()`."""

    def wait(self, pending: list[Any], seconds: float) -> None:
        """Return when one of the futures is done, or the time is up."""

    def result(self, future: Any) -> Piece: ...

    def refresh(self) -> None:
        """Describe the job anew for later orders, since its resolver may have more terms by now."""

    def close(self) -> None:
        """Stop, without waiting for unfinished pieces."""


@lru_cache(maxsize=2)
def _worker(packed_job: bytes) -> Worker:
    allow_deep_trees()  # a spawned worker, or a cluster's, has read no formula
    job: Job = pickle.loads(packed_job)
    return Worker(cast(Stepwise, listing_of(job.spec, job.resolver)), job.goal)


def compute(packed_job: bytes, order: Order, on_tick: Callable[[], None] | None = None) -> Piece:
    """Run in a worker, which keeps its tables from one piece to the next."""
    with _ONE_AT_A_TIME:
        worker = _worker(packed_job)
        worker.listing.budget.on_tick = on_tick
        piece = worker.compute(order)
    # Not every error survives pickling.
    return replace(piece, error=OeisToolError(str(piece.error))) if piece.error else piece


class Processes:
    def __init__(self, describe: Callable[[], Job], width: int) -> None:
        self.describe, self.width = describe, width
        self.refresh()
        self._others = set(multiprocessing.active_children())
        # Forking saves each worker its imports, but is safe only on Linux and with no other thread.
        can_fork = sys.platform == "linux" and threading.active_count() == 1
        context = multiprocessing.get_context("fork" if can_fork else "spawn")
        self._pool = futures.ProcessPoolExecutor(width, context, _obey_parent)

    def refresh(self) -> None:
        self._packed_job = pickle.dumps(self.describe())

    def submit(self, order: Order) -> "futures.Future[Piece]":
        try:
            return self._pool.submit(compute, self._packed_job, order)
        except BrokenProcessPool:
            raise _lost_worker() from None

    def wait(self, pending: list["futures.Future[Piece]"], seconds: float) -> None:
        futures.wait(pending, seconds, futures.FIRST_COMPLETED)

    def result(self, future: "futures.Future[Piece]") -> Piece:
        try:
            return future.result()
        except BrokenProcessPool:
            raise _lost_worker() from None

    def close(self) -> None:
        for process in set(multiprocessing.active_children()) - self._others:
            process.kill()
        self._pool.shutdown()


def _lost_worker() -> UnavailableError:
    return UnavailableError("a worker process ended abruptly, perhaps for lack of memory")


def _obey_parent() -> None:
    """Leave Ctrl-C to the parent, and end when it does, even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
