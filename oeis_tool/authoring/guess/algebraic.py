"""Generating functions that are roots of a polynomial P(x, A)."""

from collections.abc import Iterator
from functools import partial

from flint import fmpz_poly

from oeis_tool.authoring.guess.algebra import Columns, relation, smallest_first
from oeis_tool.authoring.guess.evidence import FEWEST_SPARE, Guess, Terms
from oeis_tool.authoring.guess.writing import (
    added,
    bracketed,
    expanded,
    factored,
    initial_values,
    power,
    product,
)

HIGHEST_DEGREE = 10


def algebraic_equations(terms: Terms, offset: int) -> Iterator[Guess]:
    """Yield the smallest algebraic equation that the generating function satisfies."""
    series = fmpz_poly(list(terms))
    if offset < 0 or not series:
        return
    # The equation may be smallest for the g.f. itself, or for the g.f. less its first power of x.
    lowest = offset + _valuation(series)
    shifts = {max(lowest - 2, 0), lowest}
    fits = [guess for shift in sorted(shifts) if (guess := _smallest(terms, offset, shift))]
    yield from sorted(fits, key=lambda guess: (-guess.spare, len(guess.line)))[:1]


def _smallest(terms: Terms, offset: int, shift: int) -> Guess | None:
    """Fit an equation to A(x)/x^shift."""
    series = fmpz_poly(list(terms)).left_shift(offset).right_shift(shift)
    length = offset + len(terms) - shift
    columns = partial(_columns, _powers(series, length))
    room = ((degree, length - FEWEST_SPARE + 1) for degree in range(2, HIGHEST_DEGREE + 1))
    for degree, x_degree in smallest_first(columns, room):
        if found := relation(columns(degree, x_degree)):
            equation = [c.left_shift(shift * (degree - j)) for j, c in enumerate(found.polynomials(x_degree))]
            if guess := _root(equation, terms, offset, found.spare):
                return guess
    return None


def _columns(powers: Columns, degree: int, x_degree: int) -> Columns:
    return [[0] * i + row[: len(row) - i] for row in powers[: degree + 1] for i in range(x_degree + 1)]


def _valuation(polynomial: fmpz_poly) -> int:
    return next(i for i, coefficient in enumerate(polynomial.coeffs()) if coefficient)


def _powers(series: fmpz_poly, length: int) -> list[list[int]]:
    powers = (series.pow_trunc(j, length) for j in range(HIGHEST_DEGREE + 1))
    return [[int(raised[i]) for i in range(length)] for raised in powers]


def _root(equation: list[fmpz_poly], terms: Terms, offset: int, spare: int) -> Guess | None:
    """Check that the terms begin a root of the equation, and say how many of them single it out."""
    if not equation[0] or not equation[-1]:
        return None
    common = min(_valuation(coefficient) for coefficient in equation if coefficient)
    equation = [coefficient.right_shift(common) for coefficient in equation]
    series, length = fmpz_poly(list(terms)).left_shift(offset), offset + len(terms)
    slope = _evaluated([j * coefficient for j, coefficient in enumerate(equation)][1:], series, length)
    if not slope:
        return None
    # By Hensel's lemma, the terms up to x^delay fix the root, and each later one acts `delay` places on.
    delay = _valuation(slope)
    if _evaluated(equation, series, length + delay):
        return None
    given = max(delay - offset, 0) + 1
    if abs(equation[1][0]) == 1 and not any(coefficient[0] for coefficient in equation[2:]):
        right = [-equation[1][0] * coefficient for coefficient in equation]
        right[1] += 1
        line = f"G.f. A(x) satisfies A(x) = {added(_summands(right))}"
    else:
        sign = 1 if equation[-1][_valuation(equation[-1])] > 0 else -1
        left = added(reversed(_summands([sign * coefficient for coefficient in equation])))
        line = f"{initial_values(terms[:given], offset)}G.f. A(x) satisfies {left} = 0"
    return Guess(line, "algebraic g.f.", min(spare, len(terms) - given))


def _evaluated(equation: list[fmpz_poly], series: fmpz_poly, length: int) -> fmpz_poly:
    total = fmpz_poly()
    for coefficient in reversed(equation):
        total = (total * series + coefficient).truncate(length)
    return total


def _summands(equation: list[fmpz_poly]) -> list[str]:
    return [_summand(coefficient, j) for j, coefficient in enumerate(equation) if coefficient]


def _summand(coefficient: fmpz_poly, exponent: int) -> str:
    if exponent == 0:
        return expanded(coefficient, "x")
    if coefficient[_valuation(coefficient)] < 0:
        return f"-{_summand(-coefficient, exponent)}"
    return product(
        "" if coefficient.is_one() else bracketed(factored(coefficient, "x")), power("A(x)", exponent)
    )
