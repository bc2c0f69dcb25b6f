"""Computing pieces on the workers of a Dask scheduler."""

import logging
import pickle
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from time import monotonic
from typing import Any

from oeis_tool.errors import MissingExtraError, TimeLimitError, UnavailableError
from oeis_tool.runs.executors import Job, compute
from oeis_tool.runs.worker import Order, Piece

CONNECT_SECONDS = 10
_CENSUS_SECONDS = 2


class Cluster:
    """Dask gives a lost worker's pieces to another, and workers may join at any time."""

    def __init__(self, describe: Callable[[], Job], address: str, say: Callable[[str], None]) -> None:
        try:
            import distributed
        except ImportError:
            raise MissingExtraError("dask.distributed", "cluster") from None
        for name in ("distributed", "distributed.client"):  # each has its own level, and logs tracebacks
            logging.getLogger(name).setLevel(logging.CRITICAL)
        self.describe, self.address, self.say = describe, address, say
        try:
            self._client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise UnavailableError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._workers: int | None = None
        self._counted_at = 0.0
        self.refresh()

    def refresh(self) -> None:
        # As a task, and not as scattered data, the job outlives the workers that hold it.
        self._packed_job = self._ask(self._client.submit, bytes, pickle.dumps(self.describe()), pure=False)

    @property
    def width(self) -> int:
        if self._workers is None or monotonic() > self._counted_at + _CENSUS_SECONDS:
            workers = len(self._ask(lambda: self._client.nthreads()))
            if not workers and self._workers != 0:
                self.say(f"waiting for workers to join {self.address}")
            self._workers, self._counted_at = workers, monotonic()
        return max(1, self._workers)

    def submit(self, order: Order) -> Any:
        return self._ask(self._client.submit, _compute_while_wanted, self._packed_job, order, pure=False)

    def wait(self, pending: list[Any], seconds: float) -> None:
        import distributed

        with suppress(TimeoutError), self._client.as_current():
            self._ask(distributed.wait, pending, seconds, "FIRST_COMPLETED")

    def result(self, future: Any) -> Piece:
        piece: Piece = self._ask(future.result)
        return piece

    def close(self) -> None:
        with suppress(OSError):
            self._client.close(timeout=CONNECT_SECONDS)

    def _ask(self, function: Callable[..., Any], *args: Any, **options: Any) -> Any:
        try:
            return function(*args, **options)
        except TimeoutError:
            raise
        except (Exception, CancelledError) as error:  # Dask's errors, and the workers', share no base
            raise UnavailableError(
                f"the cluster at {self.address} failed: {str(error) or type(error).__name__}; "
                "is it running, with this version of oeis-tool on the scheduler and on every worker?"
            ) from None


def _compute_while_wanted(packed_job: bytes, order: Order) -> Piece:
    """Dask cannot stop a running task, so one that is deep in a search must notice that its run is over."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]

    def give_up_if_cancelled() -> None:
        if task.state == "cancelled":
            raise TimeLimitError("the piece is no longer wanted")

    return compute(packed_job, order, give_up_if_cancelled)
