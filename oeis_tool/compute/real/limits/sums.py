"""Choosing the method for an infinite sum or product."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial, reduce
from math import gcd

from oeis_tool.compute.real.arithmetic import analytic
from oeis_tool.compute.real.doubts import NoMethodError, UnprovedError
from oeis_tool.compute.real.limits.alternating import alternating_tail, is_alternating
from oeis_tool.compute.real.limits.growth import Tail
from oeis_tool.compute.real.limits.hypergeometric import check_convergence, sum_by_ratio, telescoped
from oeis_tool.compute.real.limits.powers import by_zeta
from oeis_tool.compute.real.limits.primes import PrimeTail
from oeis_tool.compute.real.limits.rational import rational_tail
from oeis_tool.compute.real.limits.shapes import Quotient, Shapes
from oeis_tool.compute.real.limits.smooth import smooth_tail
from oeis_tool.compute.real.limits.term import (
    GUARD_BITS,
    DivergenceError,
    Term,
    error_of,
    tolerance,
)
from oeis_tool.compute.real.number import Enclosed, Number, Real, ball_of
from oeis_tool.compute.real.special import Ball
from oeis_tool.lazy import flint
from oeis_tool.library import spelled
from oeis_tool.library.arithmetic import multiply, simplest
from oeis_tool.tree.conditions import all_of, conjuncts
from oeis_tool.tree.make import call
from oeis_tool.tree.nodes import Case, Cases, Expr, Num, Var
from oeis_tool.tree.parts import summands
from oeis_tool.tree.places import FormulaError, LimitError
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import rewrite

_MAX_HEAD = 50_000  # terms that are taken one by one, before a formula for the rest or for want of one
_TERMS_A_BIT = 100
_FAR = 10**9


@dataclass(frozen=True)
class Series:
    """The sum or the product of a term, from `first` on, where the condition holds."""

    term: Term
    condition: Expr | None
    first: int
    is_product: bool

    def value(self) -> Number:
        methods = self._over_primes, self._by_ratio, self._by_classes, self._quickly
        for method in (*methods, self._alternating, self._by_zeta):
            if (value := method()) is not None:
                return value
        self._check_divergence()
        if (value := self._by_summands()) is not None:
            return value
        try:
            return self._smoothly()
        except NoMethodError as error:
            if isinstance(error, UnprovedError) or not self._tail.size(_MAX_HEAD) < 1e-8:
                raise
        return self._term_by_term(is_quick=False)

    @property
    def _name(self) -> str:
        return "product" if self.is_product else "sum"

    def _guarded(self, condition: Expr | None) -> Term:
        """Make the term neutral where a condition fails."""
        if condition is None:
            return self.term.written_out()
        return self.term.of(
            Cases((Case(condition, self.term.expr),), Num(int(self.is_product)))
        ).written_out()

    @property
    def _tail(self) -> Tail:
        return Tail(self.term.written_out(), is_whole=True, is_product=self.is_product)

    def _terms(self, stop: int) -> Iterator[Number]:
        applies = self.condition and self.term.of(self.condition)
        for k in range(self.first, stop):
            self.term.tick()
            if not applies or applies.at(k):
                yield self._at(k)

    def _at(self, k: int) -> Number:
        try:
            value = self.term.at(k)
            if isinstance(value, Real) and not any(value.ball(bits).is_finite() for bits in (64, 4096)):
                raise FormulaError("a term is infinite or undefined")
        except FormulaError as error:
            if type(error) is not FormulaError:
                raise
            raise FormulaError(
                f"{error.cause}, at {self.term.var} = {k} in the {self._name}", error.at
            ) from None
        return value

    def _joined(self, stop: int, rest: Number) -> Number:
        """Combine the terms before `stop` with the value of the others."""
        if stop - self.first > _MAX_HEAD:
            if not self.condition:
                self._at(stop - 1)  # a pole there is the better cause
            raise LimitError(f"the terms are regular only from {self.term.var} = {stop}, which is too far")
        if self.is_product:
            head = reduce(multiply, self._terms(stop), 1)
            return simplest(head * rest) if head != 0 else 0
        return simplest(sum(self._terms(stop)) + rest)

    def _over_primes(self) -> Number | None:
        k, tests = Var(self.term.var), [*conjuncts(self.condition)] if self.condition else []
        if call("isprime", k) not in tests:
            indexed = self._by_the_prime()
            return indexed._over_primes() if indexed else None
        term = self._guarded(all_of(test for test in tests if test != call("isprime", k)))
        shapes = Shapes(term, max(self.first, 1))
        if not (period := shapes.common_period(term.expr)):
            return None
        far = period * (shapes.start + 1)
        found = {r: shapes.rational(term.expr, far + r) for r in range(1, period + 1) if gcd(r, period) == 1}
        classes = {r: f for r, f in found.items() if f is not None}
        if len(classes) < len(found):
            return None
        tail = PrimeTail(classes, period, shapes.start, self.is_product, term.tick)
        return self._joined(tail.start, Enclosed(tail.ball))

    def _by_the_prime(self) -> "Series | None":
        """Let prime(k) be the variable, where k occurs in no other way."""
        k, p = Var(self.term.var), Var("(p)")
        expr = rewrite(
            self._guarded(self.condition).expr, lambda node: p if node == call("prime", k) else None
        )
        if k.name in free_variables(expr) or p.name not in free_variables(expr) or self.first < 1:
            return None
        first = self.term.of(call("prime", k)).at(self.first)
        assert isinstance(first, int)
        return Series(replace(self.term, expr=expr, var=p.name), call("isprime", p), first, self.is_product)

    def _by_ratio(self) -> Number | None:
        term = self.term.written_out()
        shapes = Shapes(term, max(self.first, 1))
        if self.is_product or self.condition or not (ratio := shapes.ratio(term.expr)):
            return None
        head = self._joined(shapes.start, 0)
        if (first := self._at(shapes.start)) == 0:
            return head
        check_convergence(ratio)
        if (exact := telescoped(ratio, shapes.start)) is not None:
            return simplest(head + first * exact)
        quicker = self._by_classes()
        return head + first * sum_by_ratio(ratio, shapes.start, term.tick) if quicker is None else quicker

    def _by_classes(self) -> Number | None:
        term = self._guarded(self.condition)
        shapes = Shapes(term, max(self.first, 1))
        if not (period := shapes.common_period(term.expr)):
            return None
        classes: list[Quotient] = []
        far = period * (shapes.start + 1)
        for residue in range(period):
            if (f := shapes.rational(term.expr, far + residue)) is None:
                return None
            classes.append(f)
            if self.is_product and f:
                shapes.pass_zeros(f)
        start = -(-shapes.start // period) * period
        return self._joined(start, rational_tail(classes, start, self.is_product, term.tick))

    def _quickly(self) -> Number | None:
        """Take the terms one by one, if they are proved to end or to fall geometrically."""
        tail = self._tail
        far = tail.bounds(max(self.first, 0) + _FAR)
        if far and far.is_zero and (end := tail.start_for(0, self.first, max(self.first, 0) + _FAR)):
            return self._joined(end, int(self.is_product))
        is_geometric = far and far.high and (far.high.tower < 0 or far.high.rate < 0)
        is_near = is_geometric and tail.start_for(tolerance(64), self.first, abs(self.first) + _MAX_HEAD)
        return self._term_by_term(is_quick=True) if is_near else None

    def _term_by_term(self, is_quick: bool) -> Number:
        tail = self._tail

        def enclose(precision: int) -> Ball:
            bits, last = precision + GUARD_BITS, abs(self.first) + _MAX_HEAD
            most = last + _TERMS_A_BIT * precision * is_quick
            if not (stop := tail.start_for(tolerance(precision), self.first, most)):
                return at_the_cap()
            return up_to(stop, bits)

        @cache
        def at_the_cap() -> Ball:
            stop = abs(self.first) + _MAX_HEAD
            return up_to(stop, 2 * GUARD_BITS + max(0, -int(float(tail.size(stop).log()) * 1.5)))

        def up_to(stop: int, bits: int) -> Ball:
            with flint.ctx.workprec(bits):
                total = flint.acb(int(self.is_product))
                for ball in (ball_of(term, bits) for term in self._terms(stop)):
                    total = total * ball if self.is_product else total + ball
                rest = error_of(tail.size(stop))
                return total * rest.exp() if self.is_product else total + rest

        return Enclosed(enclose, f"this {self._name} converges too slowly")

    def _alternating(self) -> Number | None:
        term, start = self.term.written_out(), max(self.first, 0) + 20
        if self.is_product or self.condition or not is_alternating(term, start):
            return None
        return self._joined(start, Enclosed(partial(alternating_tail, term, start)))

    def _by_zeta(self) -> Number | None:
        found = (
            None if self.condition else by_zeta(self.term.written_out(), max(self.first, 1), self.is_product)
        )
        return self._joined(found[0], self._from_logarithm(found[1])) if found else None

    def _from_logarithm(self, rest: Number) -> Number:
        return analytic(spelled("exp")[0], rest) if self.is_product else rest

    def _check_divergence(self) -> None:
        if not self.condition and self._tail.diverges(max(self.first, 0) + _FAR):
            what = "factors do not approach 1" if self.is_product else "terms do not approach 0"
            raise DivergenceError(f"this {self._name} diverges: its {what}, or not fast enough")

    def _by_summands(self) -> Number | None:
        parts = [*summands(self.term.expr)]
        if parts[1:] and not self.is_product:
            with suppress(DivergenceError, NoMethodError):
                return sum(sign * replace(self, term=self.term.of(part)).value() for sign, part in parts)
        return None

    def _smoothly(self) -> Number:
        term = self._guarded(self.condition)
        shapes = Shapes(term, max(self.first, 1))
        period = shapes.common_period(term.expr) or _MAX_HEAD
        start = shapes.start + 20
        self._joined(start, 0)  # a pole among the first terms is the better cause
        try:
            rest = smooth_tail(term, period, start, self.is_product)
        except NoMethodError as error:
            if type(error) is NoMethodError or isinstance(error, UnprovedError):
                raise
            cause = f"no bound on the rest of this {self._name} is known, and its terms are not smooth"
            raise NoMethodError(f"{cause}; give {term.var} an upper bound") from None
        return self._joined(start, self._from_logarithm(rest))
