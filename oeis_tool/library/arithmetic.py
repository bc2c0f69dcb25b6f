"""Exact arithmetic on integers and rationals, within a limit on their size."""

import math
import operator
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar, Union

from oeis_tool.lazy import flint
from oeis_tool.text import abridged
from oeis_tool.tree.places import FormulaError, LimitError

if TYPE_CHECKING:
    from flint import fmpq

Rational: TypeAlias = Union[int, "fmpq"]
T = TypeVar("T")

MAX_DIGITS = 1_000_000
MAX_BITS = math.ceil(MAX_DIGITS * math.log2(10))
LARGE = 1 << 4000  # from about here on FLINT is faster than Python, conversions included


def check_size(bits: float) -> None:
    """Refuse to make a number of about this many bits, if that is over the limit."""
    if bits > MAX_BITS:
        raise LimitError(f"a number here has more than {MAX_DIGITS:,} digits, which is the limit")


def simplest(x: T) -> T | int:
    """Turn a fraction with denominator 1 into an int."""
    if type(x) is not int and isinstance(x, flint.fmpq) and x.q == 1:
        return int(x.p)
    return x


def fraction(*parts: Rational) -> "fmpq":
    """Make FLINT's fraction of one number, or of the quotient of two."""
    quotient: fmpq = flint.fmpq(*parts)
    return quotient


def show(x: Rational) -> str:
    """Write a number for a message."""
    top = abridged(int(x.numerator))
    return top if x.denominator == 1 else f"{top}/{abridged(int(x.denominator))}"


def height(x: Rational) -> int:
    """Count the bits of the larger of numerator and denominator."""
    return x.bit_length() if isinstance(x, int) else x.height_bits()


def divide(x: Rational, y: Rational) -> Rational:
    """Divide exactly.

    >>> divide(6, 3), divide(6, 4)
    (2, 3/2)
    """
    if y == 0:
        raise FormulaError("division by zero")
    if isinstance(x, int) and isinstance(y, int) and -LARGE < y < LARGE:
        quotient, rest = divmod(x, y)
        if not rest:
            return quotient
    return simplest(fraction(x, y))


def modulo(x: Rational, y: Rational) -> Rational:
    """Return x - y*floor(x/y), which has the sign of y."""
    if y == 0:
        raise FormulaError("division by zero, in mod 0")
    if isinstance(x, int) and isinstance(y, int):
        return x % y if -LARGE < y < LARGE else int(flint.fmpz(x) % y)
    return simplest(x - y * floor(fraction(x, y)))


def power(x: Rational, exponent: int) -> Rational:
    """Raise to an integer power; 0^0 is 1."""
    if isinstance(x, int) and 0 <= exponent < 64 and -LARGE < x < LARGE:
        small: int = x**exponent
        return small
    if x in (0, 1, -1) and exponent:
        unit = x if exponent % 2 else x * x
        return divide(1, unit) if exponent < 0 else unit
    check_size(abs(exponent) * (height(x) - 1))
    return simplest(fraction(x) ** exponent)


def integer_power(x: int, exponent: int) -> int:
    """Raise to a power that is not negative."""
    return int(power(x, exponent))


def exact_root(x: Rational, degree: int) -> Rational | None:
    """Return the root of x >= 0 if it is rational."""
    if x in (0, 1):
        return simplest(x)
    if x < 0 or degree > height(x):
        return None
    x = fraction(x)
    root = flint.fmpq(x.p.root(degree), x.q.root(degree))
    return simplest(fraction(root)) if root**degree == x else None


# These take irrational numbers too, through Python's operators.


def multiply(x: Any, y: Any) -> Any:
    product = x * y
    if type(product) is int:
        if not -LARGE < product < LARGE:
            check_size(product.bit_length())
    elif type(product) is flint.fmpq:
        check_size(height(product))
    return product


def floor(x: Any) -> int:
    return x if type(x) is int else operator.index(math.floor(x))


def ceiling(x: Any) -> int:
    return x if type(x) is int else -floor(-x)


def sign(x: Any) -> int:
    return 1 if x > 0 else -int(x < 0)
