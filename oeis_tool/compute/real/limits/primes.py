"""Sums and products of rational functions over the primes, through the prime zeta function.

With f(p) = Sum_j c(j)/p^j, the sum over the large primes is a combination of the logarithms of zeta(n),
less their first Euler factors. Residue classes bring in Dirichlet's L-functions.
"""

from collections import defaultdict
from collections.abc import Mapping
from math import gcd, log2

from oeis_tool.compute.real.doubts import NoMethodError
from oeis_tool.compute.real.limits.hypergeometric import Tick
from oeis_tool.compute.real.limits.shapes import Polynomial, Quotient, root_bound
from oeis_tool.compute.real.limits.term import GUARD_BITS, DivergenceError, error_of
from oeis_tool.compute.real.special import Ball
from oeis_tool.lazy import flint
from oeis_tool.library.factoring import divisors
from oeis_tool.tree.places import LimitError

_MAX_RADIUS = 2000


class PrimeTail:
    """The sum of f(p), or of log(f(p)), over the primes from `start` on. `classes` has f for each residue."""

    def __init__(
        self, classes: Mapping[int, Quotient], modulus: int, start: int, is_product: bool, tick: Tick
    ) -> None:
        self.classes, self.modulus, self.is_product, self.tick = classes, modulus, is_product, tick
        self._check_convergence()
        sides = [side for f in classes.values() for side in (f.bottom, f.top)[: 1 + is_product]]
        self.radius = 2 * max(map(root_bound, sides))  # of a circle well outside all singularities
        if self.radius > _MAX_RADIUS:
            raise LimitError("the coefficients of this function of p are too large")
        self.start = max(start, modulus + 1, 1000, 16 * self.radius)
        self.primes = [p for p in range(2, self.start) if flint.fmpz(p).is_prime()]

    def _check_convergence(self) -> None:
        small = [f - Quotient(1) if self.is_product else f for f in self.classes.values()]
        slow = [f for f in small if f and f.degree >= -1]
        if any(f.degree >= 0 for f in slow) or sum(f.lead for f in slow):
            what = "product" if self.is_product else "sum"
            raise DivergenceError(f"this {what} diverges, as the sum of 1/p over the primes does")
        if slow:
            raise NoMethodError("this converges only by cancellation between classes of primes")

    def ball(self, precision: int) -> Ball:
        count = int((precision + GUARD_BITS) / log2(self.start / self.radius)) + 3
        with flint.ctx.workprec(precision + GUARD_BITS + int(count * log2(self.radius))):
            series = {r: self._expanded(f, count) for r, f in self.classes.items()}
            total = flint.acb(0)
            for label, weights in self._weights(series, count).items():
                total += self._logarithms(flint.dirichlet_char(self.modulus, label), weights, count)
            value = total.real + error_of(self._error(count))
            return flint.acb(value.exp() if self.is_product else value)

    def _expanded(self, f: Quotient, count: int) -> Polynomial:
        if not self.is_product:
            return f.at_infinity(count)
        # The derivative of log f in x = 1/p is -p^2*f'/f.
        slope = f.top.derivative() * f.bottom - f.top * f.bottom.derivative()
        return Quotient(-slope.left_shift(2), f.top * f.bottom).at_infinity(count).integral()

    def _weights(self, series: Mapping[int, Polynomial], count: int) -> dict[int, dict[int, Ball]]:
        """Give the factor of each log L(n, character), by the Conrey label of the character and n."""
        weights: dict[int, dict[int, Ball]] = defaultdict(lambda: defaultdict(flint.acb))
        for label in (label for label in range(1, self.modulus + 1) if gcd(label, self.modulus) == 1):
            character = flint.dirichlet_char(self.modulus, label)
            values = {r: flint.acb(character(r)).conjugate() / len(series) for r in series}
            shares = [sum(values[r] * c[j] for r, c in series.items()) for j in range(count)]
            for n in range(2, count):
                self.tick()
                for d in divisors(n):
                    if mu := flint.fmpz(d).moebius_mu():
                        weights[pow(label, d, self.modulus) or 1][n] += shares[n // d] * mu / d
        return weights

    def _logarithms(self, character: Ball, weights: Mapping[int, Ball], count: int) -> Ball:
        parts = [flint.acb(character(p)) / p for p in self.primes]
        total = flint.acb(0)
        for n in range(2, count):
            self.tick()
            parts = [part / p for part, p in zip(parts, self.primes, strict=True)]
            if n in weights and not weights[n].is_zero():
                value = character.l(n) if self.modulus > 1 else flint.acb(flint.arb(n).zeta())
                for part in parts:
                    value -= value * part
                total += weights[n] * value.log()
        return total

    def _error(self, count: int) -> Ball:
        """Bound the powers from `count` on: c(j) by Cauchy's estimate, and log L(n) by 2*start^(2-n)."""
        ratio = flint.arb(self.radius) / self.start
        most = sum(map(self._most_on_circle, self.classes.values()))
        return most * len(self.classes) * 2 * self.start**2 * 2 * count * ratio**count

    def _most_on_circle(self, f: Quotient) -> Ball:
        """There each factor p - root is between 1/2 and 3/2 times p in size."""
        if self.is_product:
            return flint.arb(f.top.degree() + f.bottom.degree())
        top = flint.arb_poly([abs(c) for c in f.top.coeffs()])(flint.arb(self.radius))
        return top / (flint.arb(self.radius) / 2) ** f.bottom.degree()
