"""The classical polynomials, and the hypergeometric function."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import count
from typing import Any, Generic, NamedTuple, TypeVar

from oeis_tool.lazy import flint
from oeis_tool.library.arithmetic import Rational, check_size, divide, height, show, simplest
from oeis_tool.library.counting import binomial, factorial, pochhammer
from oeis_tool.library.entry import Builtin
from oeis_tool.tree.places import FormulaError, LimitError
from oeis_tool.tree.types import Type

T = TypeVar("T")
MAX_DEGREE = 20_000  # the coefficients of one such polynomial take up to 300 MB
MAX_CYCLOTOMIC = 5_000_000


class Parameters(NamedTuple, Generic[T]):
    """The arguments of hypergeom([uppers], [lowers], z)."""

    uppers: Sequence[T]
    lowers: Sequence[T]
    z: T

    @staticmethod
    def of(upper_count: int, args: Sequence[T]) -> "Parameters[T]":
        """Sort the arguments of a call, after the first, which counts the upper parameters."""
        return Parameters(args[:upper_count], args[upper_count:-1], args[-1])


def last_index(uppers: Sequence[object], lowers: Sequence[object]) -> int | None:
    """Give the index of the last term of a hypergeometric series, if it has one, and refuse a pole.

    >>> last_index([-3, -5], [-3]), last_index([1], [2])
    (3, None)
    """
    last = min((-a for a in uppers if isinstance(a, int) and a <= 0), default=None)
    for b in lowers:
        if isinstance(b, int) and b <= 0 and (last is None or -b < last):
            raise FormulaError(f"division by zero: the lower parameter {show(b)} reaches 0 before this ends")
    return last


def term_ratios(uppers: Sequence[Rational], lowers: Sequence[Rational]) -> Iterator[Rational]:
    """Yield the quotient of each coefficient of a hypergeometric series by the one before."""
    for k in count():
        top: Rational = 1
        bottom: Rational = k + 1
        for a in uppers:
            top *= a + k
        for b in lowers:
            bottom *= b + k
        yield divide(top, bottom)


def _by_ratios(first: Rational, degree: int, ratio: Callable[[int], tuple[Rational, Rational]]) -> Any:
    """Make a polynomial from its first coefficient, and the quotient of the k-th by the one before."""
    coefficients = [flint.fmpq(first)]
    for k in range(1, degree + 1):
        top, bottom = ratio(k)
        coefficients.append(coefficients[-1] * top / bottom)
    return flint.fmpq_poly(coefficients)


def _from_the_top(leading: Rational, n: int, ratio: Callable[[int], tuple[Rational, Rational]]) -> Any:
    """The same for a polynomial of degree n in which every other power is missing, from x^n down."""
    coefficients = [0] * (n + 1)
    for k, coefficient in enumerate(_by_ratios(leading, n // 2, ratio).coeffs()):
        coefficients[n - 2 * k] = coefficient
    return flint.fmpq_poly(coefficients)


def _chebyshev_u(n: int) -> Any:
    return flint.fmpz_poly.chebyshev_u(n) if n >= 0 else flint.fmpz_poly()


def _chebyshev_s(n: int) -> Any:
    if n < 0:
        return flint.fmpz_poly()
    return _from_the_top(1, n, lambda k: (-(n - 2 * k + 2) * (n - 2 * k + 1), k * (n - k + 1)))


def _fibonacci(n: int) -> Any:
    if n == 0:
        return flint.fmpz_poly()
    return _from_the_top(1, n - 1, lambda k: ((n - 2 * k + 1) * (n - 2 * k), k * (n - k)))


def _lucas(n: int) -> Any:
    if n == 0:
        return flint.fmpz_poly([2])
    return _from_the_top(1, n, lambda k: ((n - 2 * k + 2) * (n - 2 * k + 1), k * (n - k)))


def _hermite(n: int) -> Any:
    return _from_the_top(2**n, n, lambda k: (-(n - 2 * k + 2) * (n - 2 * k + 1), 4 * k))


def _laguerre(n: int, a: Rational = 0) -> Any:
    """Work from x^n down, where no parameter a leads to a division by zero."""
    falling = _by_ratios(divide((-1) ** n, factorial(n)), n, lambda k: (-(n - k + 1) * (n - k + 1 + a), k))
    return flint.fmpq_poly([falling[n - k] for k in range(n + 1)])


def _gegenbauer(n: int, a: Rational) -> Any:
    coefficients: list[Rational] = [0] * (n + 1)
    for k in range(n // 2 + 1):
        size = divide(pochhammer(a, n - k) * 2 ** (n - 2 * k), factorial(k) * factorial(n - 2 * k))
        coefficients[n - 2 * k] = (-1) ** k * size
    return flint.fmpq_poly(coefficients)


def _jacobi(n: int, a: Rational, b: Rational) -> Any:
    terms = [binomial(simplest(n + a), n - k) * binomial(simplest(n + a + b + k), k) for k in range(n + 1)]
    return flint.fmpq_poly(terms)(flint.fmpq_poly([-1, 1]) / 2)


def _touchard(n: int) -> Any:
    x, found = flint.fmpz_poly([0, 1]), flint.fmpz_poly([1])
    for _ in range(n):
        found = x * (found + found.derivative())
    return found


@dataclass(eq=False, repr=False, kw_only=True)
class Polynomial(Builtin):
    """A polynomial in its last argument. `coefficients` makes it from the index, and any parameters."""

    coefficients: Callable[..., Any]
    takes: Type = Type.REAL
    gives: Type | None = None
    has_fractions: bool = False
    most: int = MAX_DEGREE  # the largest index

    def at_index(self, n: int, *parameters: Rational) -> Any:
        """Give the polynomial, as FLINT's."""
        if self.least[0] is not None and n < self.least[0]:
            raise FormulaError(f"{self.name} needs n >= {self.least[0]}, not {show(n)}")
        if abs(n) > self.most:
            raise LimitError(f"{self.name} is computed up to the index {self.most:,}")
        check_size(n * sum(map(height, parameters)))
        return _remembered(self, n, *parameters)


@lru_cache(maxsize=2)  # a row of a triangle asks for the same one again and again
def _remembered(family: Polynomial, n: int, *parameters: Rational) -> Any:
    return flint.fmpq_poly(family.coefficients(n, *parameters))


class _Hypergeometric(Builtin):
    """In a tree its arguments are the number of upper parameters, those, the lower ones, and z."""

    @cached_property
    def params(self) -> tuple[str, ...]:
        return "p", "z"

    @cached_property
    def least(self) -> tuple[int | None, ...]:
        return None, None


HYPERGEOM = _Hypergeometric(
    "hypergeom([a, ...], [b, ...], z)", "the generalized hypergeometric function; also 2F1(a, b; c; z)",
    "hypergeom([-3, 4], [1], -1) = 63; hypergeom([-2, 1], [], -1) = 5;"
    " [x^2] Hypergeometric2F1(1/2, 1/2, 1, 16*x) = 36",
    takes=Type.REAL, gives=Type.REAL,
)  # fmt: skip

ENTRIES = (
    Polynomial("ChebyshevT(n, x)", "Chebyshev's polynomials of the first kind", "ChebyshevT(3, 2) = 26",
               coefficients=lambda n: flint.fmpz_poly.chebyshev_t(abs(n)), spellings="Chebyshev_T",
               formula="Sum_{k=0..floor(abs(n)/2)} binomial(abs(n), 2*k)*(x^2 - 1)^k*x^(abs(n) - 2*k)",
               pari="polchebyshev(n, 1, x)", wolfram="ChebyshevT[n, x]", python="sympy.chebyshevt(n, x)"),
    Polynomial("ChebyshevU(n>=-1, x)", "those of the second kind", "ChebyshevU(3, 2) = 56",
               coefficients=_chebyshev_u, spellings="Chebyshev_U",
               formula="Sum_{k=0..floor(n/2)} (-1)^k*binomial(n - k, k)*(2*x)^(n - 2*k)",
               pari="polchebyshev(n, 2, x)", wolfram="ChebyshevU[n, x]", python="sympy.chebyshevu(n, x)"),
    Polynomial("ChebyshevS(n>=-1, x)", "ChebyshevU(n, x/2)", "ChebyshevS(3, 4) = 56",
               coefficients=_chebyshev_s, spellings="Chebyshev_S",
               formula="Sum_{k=0..floor(n/2)} (-1)^k*binomial(n - k, k)*x^(n - 2*k)",
               pari="polchebyshev(n, 2, x/2)", wolfram="ChebyshevU[n, x/2]"),
    Polynomial("LegendreP(n, x)", "Legendre's polynomials", "LegendreP(3, 3) = 63",
               coefficients=lambda n: flint.fmpq_poly.legendre_p(max(n, -n - 1)), has_fractions=True,
               spellings="Legendre_P pollegendre",
               formula="Sum_{k=0..max(n, -n - 1)} binomial(n, k)*binomial(n + k, k)*((x - 1)/2)^k",
               pari="pollegendre(n, x)", wolfram="LegendreP[n, x]", python="sympy.legendre(n, x)"),
    Polynomial("LaguerreL(n>=0, x)", "Laguerre's polynomials", "3!*LaguerreL(3, -1) = 34",
               coefficients=_laguerre, has_fractions=True, spellings="Laguerre Laguerre_L",
               formula="Sum_{k=0..n} binomial(n, k)*(-x)^k/k!",
               pari="pollaguerre(n, 0, x)", wolfram="LaguerreL[n, x]", python="sympy.laguerre(n, x)"),
    Polynomial("LaguerreL(n>=0, a, x)", "the generalized ones", "3!*LaguerreL(3, 1, -1) = 73",
               coefficients=_laguerre, has_fractions=True, spellings="Laguerre Laguerre_L",
               formula="Sum_{k=0..n} binomial(n + a, n - k)*(-x)^k/k!",
               pari="pollaguerre(n, a, x)", wolfram="LaguerreL[n, a, x]",
               python="sympy.assoc_laguerre(n, a, x)"),
    Polynomial("HermiteH(n>=0, x)", "Hermite's polynomials, with the leading coefficient 2^n",
               "HermiteH(3, 2) = 40", coefficients=_hermite, spellings="Hermite_H polhermite",
               formula="Sum_{k=0..floor(n/2)} (-1)^k*n!/(k!*(n - 2*k)!)*(2*x)^(n - 2*k)",
               pari="polhermite(n, x)", wolfram="HermiteH[n, x]", python="sympy.hermite(n, x)"),
    Polynomial("GegenbauerC(n>=0, a, x)", "Gegenbauer's polynomials", "GegenbauerC(3, -3, -1/2) = 7",
               coefficients=_gegenbauer, has_fractions=True, most=2000,
               spellings="Gegenbauer_C GegenbauerPoly",
               formula="Sum_{k=0..floor(n/2)} (-1)^k*binomial(n - k + a - 1, n - k)*binomial(n - k, k)"
                       "*(2*x)^(n - 2*k)",
               wolfram="GegenbauerC[n, a, x] when a > 0"),
    Polynomial("JacobiP(n>=0, a, b, x)", "Jacobi's polynomials", "JacobiP(2, 1, 0, 3) = 25",
               coefficients=_jacobi, has_fractions=True, spellings="Jacobi_P", most=2000,
               formula="Sum_{k=0..n} binomial(n + a, n - k)*binomial(n + a + b + k, k)*((x - 1)/2)^k",
               wolfram="JacobiP[n, a, b, x]"),
    Polynomial("Cyclotomic(n>=1, x)", "the cyclotomic polynomials",
               "Cyclotomic(6, 10) = 91; Cyclotomic(9, 1) = 3", most=MAX_CYCLOTOMIC,
               coefficients=lambda n: flint.fmpz_poly.cyclotomic(n), spellings="polcyclo",
               formula="if(n = 1, x - 1, Product_{d|n} (1 - x^d)^mu(n/d))",
               pari="polcyclo(n, x)", wolfram="Cyclotomic[n, x]", python="sympy.cyclotomic_poly(n, x)"),
    Polynomial("BernoulliPolynomial(n>=0, x)", "Bernoulli's polynomials; also Bernoulli(n, x)",
               "Bernoulli(2, 3) = 37/6",
               coefficients=lambda n: flint.fmpq_poly.bernoulli_poly(n), has_fractions=True,
               spellings="Bernoulli BernoulliB", most=5000,
               formula="Sum_{k=0..n} binomial(n, k)*Bernoulli(n - k)*x^k",
               wolfram="BernoulliB[n, x]", python="sympy.bernoulli(n, x)"),
    Polynomial("EulerPolynomial(n>=0, x)", "Euler's polynomials; also Euler(n, x)", "Euler(2, 3) = 6",
               coefficients=lambda n: flint.fmpq_poly.euler_poly(n), has_fractions=True,
               spellings="Euler EulerE", most=5000,
               formula="Sum_{k=0..n} binomial(n, k)*Euler(k)/2^k*(x - 1/2)^(n - k)",
               wolfram="EulerE[n, x]", python="sympy.euler(n, x)"),
    Polynomial("BellPolynomial(n>=0, x)", "Sum_{k=0..n} Stirling2(n,k)*x^k; also Bell(n, x)",
               "Bell(3, 2) = 22", coefficients=_touchard, spellings="Bell BellB", most=2000,
               formula="Sum_{k=0..n} Stirling2(n, k)*x^k", wolfram="BellB[n, x]"),
    Polynomial("FibonacciPolynomial(n>=0, x)", "F(n) = x*F(n-1) + F(n-2) from 0, 1; also Fibonacci(n, x)",
               "Fibonacci(5, 2) = 29", coefficients=_fibonacci, spellings="Fibonacci",
               formula="Sum_{k=0..floor((n-1)/2)} binomial(n - k - 1, k)*x^(n - 2*k - 1)",
               wolfram="Fibonacci[n, x]"),
    Polynomial("LucasPolynomial(n>=0, x)", "the same from 2, x; also Lucas(n, x)", "Lucas(4, 2) = 34",
               coefficients=_lucas, spellings="Lucas LucasL",
               formula="if(n = 0, 2, Sum_{k=0..floor(n/2)}"
                       " (binomial(n - k, k) + binomial(n - k - 1, k - 1))*x^(n - 2*k))",
               wolfram="LucasL[n, x]"),
    HYPERGEOM,
)  # fmt: skip
