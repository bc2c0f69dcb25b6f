"""Binomial coefficients along a sum, where each lies a few small factors away from the last."""

from collections.abc import Callable
from math import perm

from oeis_tool.library.arithmetic import Rational
from oeis_tool.library.counting import binomial

_NEAR = 6  # in n and in k
_WORTHWHILE = range(64, 1 << 20)  # values of n; up to here the result is within the limit on size


def stepping_binomial() -> Callable[[Rational, Rational], Rational]:
    """Make a binomial function for one place in a formula.

    >>> choose = stepping_binomial()
    >>> choose(100, 2), choose(101, 3), choose(99, 1)
    (4950, 166650, 99)
    """
    last = 0, 0, 1

    def stepped(n: Rational, k: Rational) -> Rational:
        nonlocal last
        if not (type(n) is int is type(k) and 0 <= k <= n and n in _WORTHWHILE):
            return binomial(n, k)
        m, j, value = last
        if abs(n - m) > _NEAR or abs(k - j) > _NEAR:
            value = int(binomial(n, k))
        else:
            up = down = 1
            for above, below in (n, m), (j, k), (m - j, n - k):  # three quotients of factorials
                if above > below:
                    up *= perm(above, above - below)
                elif above < below:
                    down *= perm(below, below - above)
            value = value * up // down
        last = n, k, value
        return value

    return stepped
