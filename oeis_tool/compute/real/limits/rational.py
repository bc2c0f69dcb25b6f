"""Sums and products of rational functions over the integers, by the digamma and Gamma functions.

The term may be another function in each residue class: `classes[i]` holds at start + i, and again after
each period.
"""

from collections.abc import Iterator, Sequence
from functools import partial

from oeis_tool.compute.real.limits.hypergeometric import Tick
from oeis_tool.compute.real.limits.shapes import Polynomial, Quotient
from oeis_tool.compute.real.limits.term import GUARD_BITS, DivergenceError
from oeis_tool.compute.real.number import Enclosed, Number
from oeis_tool.compute.real.special import Ball
from oeis_tool.lazy import flint


def rational_tail(classes: Sequence[Quotient], start: int, is_product: bool, tick: Tick) -> Number:
    """Give the sum or the product from `start` on, where there is no pole."""
    small = [f - Quotient(1) for f in classes] if is_product else classes
    check_convergence(small, is_product)
    if not any(small):
        return int(is_product)
    return Enclosed(partial(_product if is_product else _sum, classes, start, tick))


def check_convergence(small: Sequence[Quotient], is_product: bool) -> None:
    """Refuse terms, or factors less 1, that are too large."""
    what = "product diverges: its factors" if is_product else "sum diverges: its terms"
    if any(f and f.degree >= 0 for f in small):
        raise DivergenceError(f"this {what} do not tend to {int(is_product)}")
    if sum(f.lead for f in small if f and f.degree == -1):
        raise DivergenceError(f"this {what} approach {int(is_product)} only as fast as 1/k does 0")


def _sum(classes: Sequence[Quotient], start: int, tick: Tick, precision: int) -> Ball:
    period, total = len(classes), flint.acb(0)
    with flint.ctx.workprec(precision + GUARD_BITS):
        for first, f in enumerate(classes, start):
            for pole, order, coefficient in _partial_fractions(f):
                tick()
                x = (first - pole) / period
                total += (
                    coefficient * (flint.acb(order).zeta(x) if order > 1 else -x.digamma()) / period**order
                )
        return flint.acb(total.real)


def _partial_fractions(f: Quotient) -> Iterator[tuple[Ball, int, Ball]]:
    """Yield a, n and c for each part c/(k-a)^n."""
    for pole, count in _roots(f.bottom):
        top, bottom = (flint.acb_poly(p.coeffs())(flint.acb_poly([pole, 1])) for p in (f.top, f.bottom))
        found: list[Ball] = []
        for i in range(count):
            known = sum(c * bottom[count + i - j] for j, c in enumerate(found))
            found.append((top[i] - known) / bottom[count])
            yield pole, count - i, found[-1]


def _product(classes: Sequence[Quotient], start: int, tick: Tick, precision: int) -> Ball:
    period, total = len(classes), flint.acb(1)
    with flint.ctx.workprec(precision + GUARD_BITS):
        for first, f in enumerate(classes, start):
            for sign, side in ((1, f.top), (-1, f.bottom)):
                for root, count in _roots(side):
                    tick()
                    total *= ((first - root) / period).rgamma() ** (sign * count)
        return flint.acb(total.real)


def _roots(polynomial: Polynomial) -> list[tuple[Ball, int]]:
    return list(polynomial.numer().complex_roots())
