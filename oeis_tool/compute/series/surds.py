"""Series with square roots in their coefficients, which must cancel in the end: cosh(sqrt(2)*x)."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from math import gcd, prod
from typing import cast

from flint import fmpq, fmpq_poly

from oeis_tool.compute.real.arithmetic import power
from oeis_tool.compute.real.number import Number, Real
from oeis_tool.compute.series.laurent import IrrationalError, PrecisionLost, Series
from oeis_tool.library.arithmetic import Rational, check_size, height, simplest
from oeis_tool.library.factoring import factor
from oeis_tool.tree.places import FormulaError, LimitError

_MAX_PARTS = 16
_MAX_RADICAND_BITS = 128  # it has to be factored
_HALF = fmpq(1, 2)

Parts = Iterable[tuple[int, Series]]


@dataclass(frozen=True)
class Surd:
    """The sum of sqrt(d)*parts[d] over some squarefree d, not only 1. All are known equally far."""

    parts: Mapping[int, Series]

    @property
    def shift(self) -> int:
        return min(part.shift for part in self.parts.values())

    @property
    def order(self) -> int:
        return next(iter(self.parts.values())).order

    @property
    def terms(self) -> int:
        return self.order - self.shift

    def __neg__(self) -> "Surd":
        return Surd({d: -part for d, part in self.parts.items()})

    def scaled(self, factor: Rational) -> "Expansion":
        return _each(self, lambda part: part.scaled(factor))

    def cut(self, order: int) -> "Expansion":
        return _each(self, lambda part: part.cut(order))

    def derivative(self) -> "Expansion":
        return _each(self, Series.derivative)

    def integral(self) -> "Expansion":
        return _each(self, Series.integral)

    def inverse(self) -> "Expansion":
        """Multiply by conjugates until no root is left."""
        radicand = max(self.parts, key=abs) if max(map(abs, self.parts)) > 1 else -1
        prime = factor(abs(radicand))[0][0] if radicand != -1 else -1

        def has_prime(d: int) -> bool:
            return d < 0 if prime == -1 else d % prime == 0

        conjugate = Surd({d: -part if has_prime(d) else part for d, part in self.parts.items()})
        return multiplied(conjugate, multiplied(self, conjugate).inverse())


Expansion = Series | Surd


def _parts(series: Expansion) -> Parts:
    return series.parts.items() if isinstance(series, Surd) else [(1, series)]


def _gathered(parts: Parts) -> Expansion:
    """Add up multiples of roots. One that is 0 as far as the sum is known is left out."""
    totals: dict[int, Series] = {}
    for d, part in parts:
        totals[d] = totals[d] + part if d in totals else part
    order = min(part.order for part in totals.values())
    kept = {d: part.cut(order) for d, part in totals.items() if part.shift < order}
    if len(kept) > _MAX_PARTS:
        raise LimitError("this series has too many different square roots")
    return Surd(kept) if kept.keys() - {1} else kept.get(1, Series.monomial(0, order, 0))


def _each(series: Expansion, change: Callable[[Series], Series]) -> Expansion:
    return _gathered((d, change(part)) for d, part in _parts(series))


def added(x: Expansion, y: Expansion) -> Expansion:
    if isinstance(x, Series) and isinstance(y, Series):
        return x + y
    return _gathered([*_parts(x), *_parts(y)])


def multiplied(x: Expansion, y: Expansion) -> Expansion:
    if isinstance(x, Series) and isinstance(y, Series):
        return x * y
    products = []
    for d, u in _parts(x):
        for e, v in _parts(y):
            common = gcd(d, e)
            products.append((d * e // common**2, (u * v).scaled(-common if d < 0 and e < 0 else common)))
    return _gathered(products)


def rational(series: Expansion) -> Series:
    """Insist that the roots have cancelled."""
    if isinstance(series, Surd):
        d = next(d for d in series.parts if d != 1)
        raise FormulaError(
            f"this series has irrational terms: {'i' if d == -1 else f'sqrt({d})'} does not cancel"
        )
    return series


def constant(x: Number, terms: int) -> Expansion:
    """Make a series of a number that is built from square roots of rational numbers."""
    if (value := x.rational() if isinstance(x, Real) else x) is not None:
        return Series.monomial(value, 0, terms)
    assert isinstance(x, Real)
    match x.op, cast(tuple[Number, ...], x.args):
        case "+" | "*" | "/", (left, right):
            u, v = constant(left, terms), constant(right, terms)
            return added(u, v) if x.op == "+" else multiplied(u, v if x.op == "*" else v.inverse())
        case "^", (base, int(exponent)) if exponent:
            return raised(constant(base, terms), exponent, terms)
    square = Real("*", x, x).rational()
    if square is None:
        raise FormulaError(f"the numbers in a series must be rational, or square roots of such, unlike {x}")
    is_principal = Real("/", x, power(square, _HALF)).rational() == 1
    return _root(square, terms).scaled(1 if is_principal else -1)


def _root(square: Rational, terms: int) -> Expansion:
    if height(square) > _MAX_RADICAND_BITS:
        raise LimitError("the number under this square root is too large for a series")
    primes = factor(abs(int(square.numerator * square.denominator)))
    outside = fmpq(prod(p ** (e // 2) for p, e in primes), square.denominator)
    inside = prod(p for p, e in primes if e % 2) * (1 if square > 0 else -1)
    return _gathered([(inside, Series.monomial(outside, 0, terms))])


def raised(base: Expansion, exponent: Rational, limit: int) -> Expansion:
    """Raise to a rational power other than 0."""
    if isinstance(base, Series):
        try:
            return base**exponent
        except IrrationalError:
            if exponent.denominator != 2:
                raise
            leading = simplest(base.poly[0])
            scale = raised(_root(leading, base.terms), int(exponent.numerator), limit)
            return multiplied(scale, base.scaled(1 / fmpq(leading)) ** exponent)
    if not isinstance(exponent, int):
        return _fractional_power(base, exponent, limit)
    if exponent < 0:
        return raised(base.inverse(), -exponent, limit)
    if exponent == 1:
        return base
    check_size(max(part.poly.numer().height_bits() for part in base.parts.values()))
    half = raised(multiplied(base, base), exponent // 2, limit)
    return multiplied(half, base) if exponent % 2 else half


def _fractional_power(base: Surd, exponent: Rational, limit: int) -> Expansion:
    first = base.cut(base.shift + 1)
    if isinstance(first, Surd):
        raise FormulaError("a root of a series needs a first coefficient that is rational")
    leading = Series.monomial(first[base.shift], base.shift, base.terms)
    logarithm = applied("log", multiplied(base, leading.inverse()), limit)
    return multiplied(raised(leading, exponent, limit), applied("exp", logarithm.scaled(exponent), limit))


def applied(name: str, series: Expansion, limit: int) -> Expansion:
    """Apply one of the table's analytic functions."""
    if name == "sqrt":
        return raised(series, _HALF, limit)
    if isinstance(series, Series):
        return series.apply(name, limit)
    if name not in _ELEMENTARY:
        raise FormulaError(f"{name} is not defined here for a series with square roots in it")
    one = Series.monomial(1, 0, max(series.order, 1))
    change = added(series, -one) if name == "log" else series
    if change.order < 1:
        raise PrecisionLost
    if change.shift < 1:
        raise FormulaError(f"{name} of a series needs one that starts with {int(name == 'log')}")
    if len(series.parts) == 1:
        return _of_one_root(name, series, limit)
    return _ELEMENTARY[name](series, one)


def _of_one_root(name: str, series: Surd, limit: int) -> Expansion:
    """Put sqrt(d)*u into the even and the odd part of a function; Newton's method is far slower."""
    ((d, u),) = series.parts.items()
    count = min(u.order, limit + u.shift) // u.shift + 2
    coefficients = Series.monomial(1, 1, count).apply(name, count)
    halves = []
    for parity, radicand in ((0, 1), (1, d)):
        terms = [coefficients[k] * d ** (k // 2) if k % 2 == parity else 0 for k in range(count)]
        if any(terms):
            halves.append((radicand, Series.of(fmpq_poly(terms), 0, count).at(u, u.order)))
    return _gathered(halves)


def _log(series: Expansion, _: Series) -> Expansion:
    return multiplied(series.derivative(), series.inverse()).integral()


def _exp(series: Expansion, one: Series) -> Expansion:
    """Double the number of right terms at each step of Newton's method."""
    found: Expansion = one.cut(1)
    while found.order < series.order:
        order = min(2 * found.order, series.order)
        guess = _gathered((d, Series(part.poly, part.shift, order)) for d, part in _parts(found))
        found = multiplied(guess, added(added(one, series), -_log(guess, one))).cut(order)
    return found


def _hyperbolic(sign: int) -> Callable[[Expansion, Series], Expansion]:
    """Make cosh or sinh."""

    def function(series: Expansion, one: Series) -> Expansion:
        rising = _exp(series, one)
        return added(rising, rising.inverse().scaled(sign)).scaled(_HALF)

    return function


def _circular(name: str, is_odd: bool) -> Callable[[Expansion, Series], Expansion]:
    """Make a function from its hyperbolic relative, at i times the series."""

    def function(series: Expansion, one: Series) -> Expansion:
        i = Surd({-1: one})
        value = applied(name, multiplied(i, series), one.order)
        return multiplied(-i, value) if is_odd else value

    return function


def _by_its_slope(sign: int, exponent: Rational) -> Callable[[Expansion, Series], Expansion]:
    """Make the function whose derivative is (1 + sign*x^2)^exponent."""

    def function(series: Expansion, one: Series) -> Expansion:
        base = added(one, multiplied(series, series).scaled(sign))
        return multiplied(series.derivative(), raised(base, exponent, one.order)).integral()

    return function


_ELEMENTARY: dict[str, Callable[[Expansion, Series], Expansion]] = {
    "exp": _exp,
    "log": _log,
    "cosh": _hyperbolic(1),
    "sinh": _hyperbolic(-1),
    "tanh": lambda x, one: multiplied(_hyperbolic(-1)(x, one), _hyperbolic(1)(x, one).inverse()),
    "cos": _circular("cosh", is_odd=False),
    "sin": _circular("sinh", is_odd=True),
    "tan": _circular("tanh", is_odd=True),
    "arctan": _by_its_slope(1, -1),
    "arctanh": _by_its_slope(-1, -1),
    "arcsinh": _by_its_slope(1, -_HALF),
    "arcsin": _by_its_slope(-1, -_HALF),
}
