"""Recurrences whose coefficients are polynomials in n."""

from collections.abc import Iterator
from functools import partial, reduce
from operator import mul

from flint import fmpz_poly

from oeis_tool.authoring.guess.algebra import Columns, relation, smallest_first
from oeis_tool.authoring.guess.evidence import FEWEST_SPARE, MOST_EXCEPTIONS, Guess, Terms
from oeis_tool.authoring.guess.writing import added, after, bracketed, factored, product, quotient

HIGHEST_ORDER = 20
_TERMS_AHEAD = 30


def polynomial_recurrences(terms: Terms, offset: int) -> Iterator[Guess]:
    """Yield the smallest recurrence c_0(n)*a(n) + ... + c_r(n)*a(n-r) = 0 that goes on giving integers."""
    fits = [guess for skip in (0, MOST_EXCEPTIONS) if (guess := _smallest(terms, offset, skip))]
    yield from sorted(fits, key=lambda guess: len(guess.line))[:1]


def _smallest(terms: Terms, offset: int, skip: int) -> Guess | None:
    columns = partial(_columns, terms[skip:], offset + skip)
    room = ((order, len(terms) - skip - order - FEWEST_SPARE + 1) for order in range(1, HIGHEST_ORDER + 1))
    for order, degree in smallest_first(columns, room):
        found = relation(columns(order, degree))
        if found and (guess := _recurrence(found.polynomials(degree), terms, offset, found.spare)):
            return guess
    return None


def _columns(terms: Terms, offset: int, order: int, degree: int) -> Columns:
    places = range(order, len(terms))
    powers = [[(offset + m) ** j for m in places] for j in range(degree + 1)]
    return [list(map(mul, row, terms[order - i :])) for i in range(order + 1) for row in powers]


def _recurrence(coefficients: list[fmpz_poly], terms: Terms, offset: int, spare: int) -> Guess | None:
    if not coefficients[0] or not any(coefficients[1:]):
        return None
    # A common factor only excuses the recurrence at its roots.
    common = reduce(fmpz_poly.gcd, coefficients) * (1 if coefficients[0].leading_coefficient() > 0 else -1)
    lead, *rest = (coefficient // common for coefficient in coefficients)
    order = len(rest)

    def total(known: Terms, place: int) -> int:
        return -sum(int(c(offset + place)) * known[place - i] for i, c in enumerate(rest, 1))

    failures = [m for m in range(order, len(terms)) if total(terms, m) != lead(offset + m) * terms[m]]
    start = 1 + max([order - 1, *failures, *(int(root) - offset for root, _ in lead.roots())])
    if start > order + 2 * MOST_EXCEPTIONS or max(c.degree() for c in (lead, *rest)) == 0:
        return None
    known = list(terms)
    for place in range(len(terms), len(terms) + _TERMS_AHEAD):
        divisor = int(lead(offset + place))
        if not divisor or total(known, place) % divisor:
            return None
        known.append(total(known, place) // divisor)
    steps = added(_step(-c, i) for i, c in enumerate(rest, 1) if c)
    line = after(terms[:start], offset, quotient(steps, factored(lead, "n")))
    return Guess(line, "recurrence with polynomial coefficients", min(spare, len(terms) - start))


def _step(coefficient: fmpz_poly, back: int) -> str:
    if coefficient.leading_coefficient() < 0:
        return f"-{_step(-coefficient, back)}"
    return product("" if coefficient.is_one() else bracketed(factored(coefficient, "n")), f"a(n-{back})")
