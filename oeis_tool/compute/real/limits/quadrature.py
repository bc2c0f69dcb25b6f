"""Arb's integration, made to stop at an error or at Ctrl-C. Left to itself, it would go on to its limit."""

import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import current_thread, main_thread

from oeis_tool.compute.real.special import Ball
from oeis_tool.lazy import flint


def integrate(f: Callable[[Ball, bool], Ball], low: Ball, high: Ball, error: Ball, calls: int) -> Ball:
    """Enclose an integral, aiming at an error, with about so many calls of f at most."""
    failures: list[BaseException] = []

    def guarded(x: Ball, must_be_analytic: bool) -> Ball:
        try:
            return flint.acb(0) if failures else f(x, must_be_analytic)
        except BaseException as failure:
            failures.append(failure)
            return flint.acb(0)

    with _noting_interrupts(failures):
        ball = flint.acb.integral(guarded, low, high, rel_tol=error, abs_tol=error, eval_limit=calls)
    if failures:
        raise failures[0]
    return ball


@contextmanager
def _noting_interrupts(failures: list[BaseException]) -> Iterator[None]:
    """Ctrl-C would else be raised as Arb calls back, before any `try` is entered."""
    if (
        current_thread() is not main_thread()
        or signal.getsignal(signal.SIGINT) is not signal.default_int_handler
    ):
        yield
        return
    signal.signal(signal.SIGINT, lambda *_: failures.append(KeyboardInterrupt()))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
