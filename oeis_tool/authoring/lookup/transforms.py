"""The standard transforms, on lists. Each term of a result depends only on terms that were given."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate, pairwise
from operator import mul

Terms = list[int]


@dataclass(frozen=True)
class Transform:
    """A transform that is tried on our terms."""

    name: str
    apply: Callable[[Terms], Terms]
    inverse: str = ""  # the name of its inverse, where that is the more familiar
    from_one: bool = False  # it reads a(1), a(2), ..., so it is also tried without our first term


def differences(a: Terms) -> Terms:
    """Give a(n+1) - a(n)."""
    return [after - before for before, after in pairwise(a)]


def ratios(a: Terms) -> Terms:
    """Give a(n+1)/a(n), if all of them are integers."""
    exact = all(before and after % before == 0 for before, after in pairwise(a))
    return [after // before for before, after in pairwise(a)] if exact else []


def binomial(a: Terms, sign: int = 1) -> Terms:
    """Give Sum_{k=0..n} sign^(n-k)*binomial(n,k)*a(k).

    >>> binomial([1, 1, 1, 1])
    [1, 2, 4, 8]
    """
    b = []
    while a:
        b.append(a[0])
        a = [after + sign * before for before, after in pairwise(a)]
    return b


def stirling(a: Terms) -> Terms:
    """Give Sum_{k=0..n} Stirling2(n,k)*a(k)."""
    b = []
    while a:
        b.append(a[0])
        a = [k * before + after for k, (before, after) in enumerate(pairwise(a))]
    return b


def inverse_stirling(a: Terms) -> Terms:
    """Give Sum_{k=0..n} Stirling1(n,k)*a(k)."""
    b = []
    for n in range(len(a)):
        b.append(a[0])
        a = [after - n * before for before, after in pairwise(a)]
    return b


def moebius(a: Terms) -> Terms:
    """Give Sum_{d|n} mu(n/d)*a(d)."""
    b = list(a)
    for d in range(1, len(a) + 1):
        for n in range(2 * d, len(a) + 1, d):
            b[n - 1] -= b[d - 1]
    return b


def inverse_moebius(a: Terms) -> Terms:
    """Give Sum_{d|n} a(d)."""
    return [sum(a[d - 1] for d in range(1, n + 1) if n % d == 0) for n in range(1, len(a) + 1)]


def euler(a: Terms) -> Terms:
    """Give b with 1 + Sum_{n>=1} b(n)*x^n = Product_{n>=1} 1/(1-x^n)^a(n)."""
    c = inverse_moebius([n * term for n, term in enumerate(a, 1)])
    b = [1]
    for n in range(1, len(a) + 1):
        b.append(_convolved(c, b) // n)
    return b[1:]


def inverse_euler(b: Terms) -> Terms:
    """Undo `euler`."""
    c: Terms = []
    for n, term in enumerate(b, 1):
        c.append(n * term - _convolved(b, c))
    return [term // n for n, term in enumerate(moebius(c), 1)]


def invert(a: Terms, sign: int = 1) -> Terms:
    """Give b with 1 + B(x) = 1/(1 - A(x)), or with the sign -1 undo that."""
    b: Terms = []
    for term in a:
        b.append(term + sign * _convolved(a, b))
    return b


def _convolved(a: Terms, b: Terms) -> int:
    total: int = sum(map(mul, a, reversed(b)))
    return total


# The simplest first.
TRANSFORMS = (
    Transform("first term and differences", lambda a: a[:1] + differences(a), "partial sums"),
    Transform("partial sums", lambda a: list(accumulate(a))),
    Transform("1st, 3rd, 5th, ... terms", lambda a: a[::2]),
    Transform("2nd, 4th, 6th, ... terms", lambda a: a[1::2]),
    Transform("second differences", lambda a: differences(differences(a))),
    Transform("first term and ratios", lambda a: a[:1] + ratios(a), "partial products"),
    Transform("inverse binomial transform", lambda a: binomial(a, -1), "binomial transform"),
    Transform("binomial transform", binomial),
    Transform("Moebius transform", moebius, from_one=True),
    Transform("inverse Moebius transform", inverse_moebius, "Moebius transform", from_one=True),
    Transform("inverse Euler transform", inverse_euler, "Euler transform", from_one=True),
    Transform("Euler transform", euler, from_one=True),
    Transform("inverse INVERT transform", lambda a: invert(a, -1), "INVERT transform", from_one=True),
    Transform("INVERT transform", invert, from_one=True),
    Transform("inverse Stirling transform", inverse_stirling, "Stirling transform"),
    Transform("Stirling transform", stirling),
)
