"""The integer part of a root or a logarithm, by integer arithmetic. Proved ranges are full of them."""

import math
from collections.abc import Callable
from functools import partial

from oeis_tool.compute.real.number import Number, Real
from oeis_tool.lazy import flint
from oeis_tool.library.arithmetic import floor
from oeis_tool.tree.nodes import Binary, Call, Expr, Num

_SHORT_BITS = 2000  # up to here Python is as quick as FLINT


def integer_part(expr: Expr) -> tuple[Expr, Callable[[Number], int | None]] | None:
    """Give the operand of floor(sqrt(x)) or its kin, and a function of it. That may decline with None."""
    match expr:
        case Call("floor", (Call("sqrt", (x,)),)):
            return x, partial(_of_rational, partial(_root, 2), 0)
        case Call("floor", (Binary("^", x, Binary("/", Num(1), Num(degree))),)) if 1 < degree < _SHORT_BITS:
            return x, partial(_of_rational, partial(_root, degree), 0)
        case Call("floor", (Call("log_", (Num(base), x)),)) if base > 1:
            return x, partial(_of_rational, partial(_logarithm, base), 1)
    return None


def _of_rational(function: Callable[[int], int], least: int, x: Number) -> int | None:
    """These functions step up only at integers, so the fractional part of x does not count."""
    if isinstance(x, Real):
        return None
    whole = x if type(x) is int else floor(x)
    return function(whole) if whole >= least else None


def _root(degree: int, n: int) -> int:
    if degree == 2 and n.bit_length() < _SHORT_BITS:
        return math.isqrt(n)
    return int(flint.fmpz(n).root(degree))


def _logarithm(base: int, n: int) -> int:
    exponent = int(math.log(n, base))  # off by 1 at most
    power = base**exponent
    return int(exponent - (power > n) + (power * base <= n))
