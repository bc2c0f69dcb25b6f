"""The power series of a continued fraction."""

from collections.abc import Callable

from oeis_tool.compute.series.laurent import PrecisionLost, Series
from oeis_tool.tree.places import FormulaError

Level = Callable[[int, Series, int], Series]  # from a depth, the level below it, and the terms to carry

_FIRST_DEPTH = 8
_TRIAL_LEVELS = 6
_ARBITRARY_TAILS = (1_000_003, -999_983)


def limit(level: Level, terms: int, stride: int) -> Series:
    """Expand the top level. The variable of the series is the power `stride` of that of `Series`.

    Only the start of a deep level is put in, with an O() term. Each level above it then knows how many
    of its own terms are right, so the depth is raised until the top one has enough.
    """
    depth, reached = _FIRST_DEPTH, None
    while True:
        series = _start_of(level, depth, stride)
        for above in reversed(range(depth)):
            series = level(above, series, terms)
        if series.order >= terms or (reached is not None and series.order <= reached):
            return series
        reached = series.order
        depth = min(2 * depth, depth * terms // max(reached, 1) + _FIRST_DEPTH)


def _start_of(level: Level, depth: int, stride: int) -> Series:
    """Find how a level begins, whatever stands far below it."""
    terms = 4 * _TRIAL_LEVELS * stride
    trials = [Series.monomial(tail, 0, terms) for tail in _ARBITRARY_TAILS]
    try:
        for below in reversed(range(depth, depth + _TRIAL_LEVELS)):
            trials = [level(below, trial, terms) for trial in trials]
    except PrecisionLost:
        raise FormulaError("this continued fraction divides by a series that is 0") from None
    one, other = trials
    start = one.cut(min((one - other).shift, one.shift + 2 * stride))
    if not start.terms and start.order <= 0:
        raise FormulaError("this continued fraction does not converge as a power series")
    return start
