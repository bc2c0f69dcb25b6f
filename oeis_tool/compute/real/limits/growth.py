"""Proved bounds on a term for all large values of its variable, and so on the tail of a sum or integral."""

from collections.abc import Callable
from contextlib import suppress
from functools import reduce

from oeis_tool.compute.real.limits.shapes import Quotient, Shapes
from oeis_tool.compute.real.limits.sizes import ONE, ZERO, Beyond, Bounds, Size, Unbounded, within
from oeis_tool.compute.real.limits.term import Term
from oeis_tool.compute.real.number import ball_of
from oeis_tool.compute.real.special import Ball, on_balls
from oeis_tool.lazy import flint
from oeis_tool.library import builtin
from oeis_tool.notation.meanings import tree_of
from oeis_tool.tree import nodes
from oeis_tool.tree.make import call, sum_of
from oeis_tool.tree.nodes import Binary, Call, Cases, Expr, Neg, Num
from oeis_tool.tree.parts import summands
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import substitute

BITS = 96
# A positive lower bound if there is one, and an upper bound on the size. They hold from x = 2 on.
_BETWEEN = {
    "factorial": ("(x/e)^x", "3*x*(x/e)^x"),
    "Gamma": ("(x/e)^x/x", "3*(x/e)^x"),
    "doublefactorial": ("(x/e)^(x/2)", "3*x*(x/e)^(x/2)"),
    "Fibonacci": ("phi^(x-2)", "phi^x"),
    "Lucas": ("phi^(x-1)", "phi^(x+1)"),
    "Catalan": ("4^x/(4*x^2)", "4^x"),
    "Bell": ("2^(x-1)", "x^x"),
    "numbpart": ("1", "exp(3*x^(1/2))"),
    "prime": ("x", "x^2"),
    "sigma": ("x", "x^2"),
    "psi": ("x", "x^2"),
    "zeta": ("1", "2"),
    "floor": ("x/2", "x"),
    "ceiling": ("x", "2*x"),
    "round": ("x/2", "2*x"),
    "sinh": ("exp(x)/3", "exp(x)"),
    "cosh": ("exp(x)/2", "exp(x)"),
    "arctan": ("1", "2"),
    "tanh": ("1/2", "1"),
    "erf": ("1/2", "1"),
    "Ei": ("exp(x)/x", "exp(x)"),
    "erfc": (None, "exp(-x^2)"),
    **dict.fromkeys(("tau", "phi", "harmonic", "rad", "core", "lpf", "gpf", "primepi"), ("1", "x")),
    **dict.fromkeys(("omega", "bigomega", "sopf", "sopfr", "hammingweight", "digitsum"), (None, "x")),
}
_AT_MOST_ONE = {"sin", "cos", "sinc", "tanh", "erf", "mu", "liouville", "Kronecker", "sign", "frac"}
_NEARLY_X = {"sin", "tan", "sinh", "tanh", "arcsin", "arctan", "arcsinh", "arctanh", "erf"}  # up to 1/2


class Growth(Beyond):
    """Bounds the parts of a term that has been written out. Each method may raise `Unbounded`."""

    def __init__(self, term: Term, start: int, is_whole: bool) -> None:
        super().__init__(start)
        self.term, self.shapes = term, Shapes(term)
        self.is_whole = is_whole  # the variable takes only integers

    def of(self, expr: Expr) -> Bounds:
        if not self.term.varies(expr):
            return within(self._constant(expr))
        if (f := self.shapes.rational(expr)) is not None:
            return self._rational(f)
        match expr:
            case Neg(operand):
                return -self.of(operand)
            case Binary("-", Call("zeta", (x,)), Num(1)):
                return self._between(x, "1/2^x", "4/2^x")
            case Binary("+" | "-" as op, left, right):
                return self.add(self.of(left), self.of(right) if op == "+" else -self.of(right))
            case Binary("*", left, right):
                return ZERO if self._vanishes(left) else self._times(left, self.of(right))
            case Binary("/", left, right):
                top = self.of(left)
                return top if top.is_zero else top * self._inverse(self.of(right))
            case Binary("^", base, exponent):
                return self._power(base, exponent)
            case Binary("mod", _, modulus):
                return Bounds(0, None, self.of(modulus).high)
            case Cases(cases, otherwise) if otherwise is not None:
                values = [self.of(value) for value in (*(case.value for case in cases), otherwise)]
                total = reduce(self.add, map(abs, values))
                return total if total.is_zero else Bounds(0, None, total.high)
            case Call():
                return self._call(expr)
        raise Unbounded

    def _vanishes(self, expr: Expr) -> bool:
        """Tell whether a factor is 0, so that the others need no bound."""
        match expr:
            case Binary("*", left, right):
                return self._vanishes(left) or self._vanishes(right)
            case Call() | Binary("/" | "^") if self.is_whole:
                with suppress(Unbounded):
                    return self.of(expr).is_zero
        return False

    def _times(self, left: Expr, right: Bounds) -> Bounds:
        return right if right.is_zero else self.of(left) * right

    def _constant(self, expr: Expr) -> Ball:
        ball = ball_of(self.term.constant(expr), BITS)
        if not ball.imag.is_zero():
            raise Unbounded
        return ball.real

    def _rational(self, f: Quotient) -> Bounds:
        if self.is_whole and self.start < self.shapes.start:  # a pole that has been cancelled
            raise Unbounded
        return within(f.beyond(self.start), Size(power=f.degree)) if f else ZERO

    def _inverse(self, x: Bounds) -> Bounds:
        return x.raised(-1).signed(x.sign)

    def _power(self, base: Expr, exponent: Expr) -> Bounds:
        if self.term.rational(exponent) == 0 or self.term.rational(base) == 1:
            return within(flint.arb(1))
        x = self.of(base)
        if x.sign <= 0 and not self._is_integer(exponent):
            raise Unbounded
        if not self.term.varies(exponent):
            n, size = self.term.rational(exponent), x.raised(self._constant(exponent))
            return size.signed(x.sign) if isinstance(n, int) and n % 2 else size
        sign = int(x.sign > 0)
        if self.term.rational(base) == -1:
            return Bounds(0, ONE, ONE)
        if (line := self.shapes.linear(exponent)) and line[0] and (steps := self._to_the_k(x)):
            size = steps.raised(flint.arb(line[0]))
            return (size * x.raised(flint.arb(line[1])) if line[1] else size).signed(sign)
        return self.exp(self.of(exponent) * self.log(abs(x))).signed(sign)

    def _to_the_k(self, x: Bounds) -> Bounds | None:
        """Bound |f|^k, where f lies between powers of k."""
        if not (x.low and x.high) or not all(part == 0 for part in (*x.low[2:], *x.high[2:])):
            return None
        low, high = (Size(rate=size.scale, tower=size.power) for size in (x.low, x.high))
        return Bounds(1, low, high)

    def _is_integer(self, expr: Expr) -> bool:
        if not self.term.varies(expr):
            return isinstance(self.term.rational(expr), int)
        if self.is_whole and (p := self.shapes.polynomial(expr)) is not None:
            return all(p(i).q == 1 for i in range(p.degree() + 1))
        match expr:
            case Binary("+" | "-" | "*", left, right):
                return self._is_integer(left) and self._is_integer(right)
        return isinstance(expr, Call) and builtin(expr).gives is Type.INTEGER

    def _call(self, node: Call) -> Bounds:
        match node.name, node.args:
            case "exp", (x,):
                return self._exp(x)
            case "log", (x,):
                return self.logarithm(x)
            case "abs", (x,):
                return abs(self.of(x))
            case "binomial", (n, k):
                return self._binomial(n, k)
            case "Stirling1" | "Stirling2", (n, k) if self._exceeds(k, n):
                return ZERO
            case "digitsum", (x, _):
                return self._of_one("digitsum", x)
            case "sigma_", (Num(r), x):
                return self._between(x, f"x^{r}", f"x^{r + 1}")
            case "Kronecker", _:
                return Bounds(0, None, ONE)
            case name, (x,):
                return self._of_one(name, x) if name in _BETWEEN or name in _AT_MOST_ONE else self._near(node)
        return self._near(node)

    def _exp(self, x: Expr) -> Bounds:
        line = self.shapes.linear(x)
        if line is None:
            return self.exp(self.of(x))
        size = Size(flint.arb(line[1]), rate=flint.arb(line[0]))
        return Bounds(1, size, size)

    def _of_one(self, name: str, x: Expr) -> Bounds:
        inner = self.of(x)
        if name in _BETWEEN and inner.sign > 0 and self.least(inner) >= 2:
            return self._between(x, *_BETWEEN[name])
        if name in ("floor", "round") and inner.sign > 0 and self.most(inner) < 0.5:
            return ZERO
        with suppress(Unbounded):
            return self._near(call(name, x)) if name != "digitsum" else Bounds(0, None, inner.high)
        if name in _AT_MOST_ONE:
            return Bounds(0, None, ONE)
        raise Unbounded

    def _between(self, x: Expr, low: str | None, high: str) -> Bounds:
        inner = self.of(x)
        if not (inner.sign > 0 and self.least(inner) >= 2):
            raise Unbounded
        below, above = (text and self.of(substitute(tree_of(text, ("x",)), {"x": x})) for text in (low, high))
        assert above
        return Bounds(1, below.low, above.high) if below else Bounds(0, None, above.high)

    def _near(self, node: Call) -> Bounds:
        """Bound a real function whose arguments stay in a bounded range."""
        function = builtin(node)
        if function.gives is not Type.REAL or function.value or function.formula:
            raise Unbounded
        args = [self.of(x) for x in node.args]
        if node.name in _NEARLY_X and self.most(args[0]) < 0.5:
            return args[0] * within(flint.arb(1, 0.25))
        balls = [
            self.ball(x) if self.term.varies(arg) else self._constant(arg)
            for x, arg in zip(args, node.args, strict=True)
        ]
        if not all(ball.is_finite() for ball in balls):
            raise Unbounded
        value = on_balls(node.name, *map(flint.acb, balls))
        if not value.imag.is_zero():
            raise Unbounded
        return within(value.real)

    def _exceeds(self, k: Expr, n: Expr) -> bool:
        return self.of(Binary("-", k, n)).sign > 0

    def _binomial(self, n: Expr, k: Expr) -> Bounds:
        top = self.of(n)
        if (top.sign > 0 or top.is_zero) and self._is_integer(n) and self._is_integer(k):
            if self._exceeds(k, n) or self.of(k).sign < 0:
                return ZERO
            parts = [call("factorial", x) for x in (n, k, Binary("-", n, k))]
            if self.of(Binary("-", n, k)).sign > 0:
                return self.of(Binary("/", parts[0], Binary("*", parts[1], parts[2])))
        raise Unbounded

    def logarithm(self, expr: Expr) -> Bounds:
        """Bound log(f), and closely where f tends to 1."""
        with suppress(Unbounded):
            return self._log_near_one(expr)
        return self.log(self.of(expr))

    def _log_near_one(self, expr: Expr) -> Bounds:
        rest = [*summands(expr)]
        if (f := self.shapes.rational(expr)) is not None:
            excess = self._rational(f - Quotient(1))
        elif (1, nodes.ONE) in rest:
            rest.remove((1, nodes.ONE))
            excess = self.of(sum_of(rest))
        else:
            return self._log_by_parts(expr)
        if not self.most(excess) < 0.25:
            raise Unbounded
        return excess * within(flint.arb(1, 0.25))

    def _log_by_parts(self, expr: Expr) -> Bounds:
        match expr:
            case Binary("/", top, bottom) if shared := {*summands(top)} & {*summands(bottom)}:
                difference = [*summands(top), *summands(bottom, -1)]
                for sign, part in shared:
                    difference.remove((sign, part))
                    difference.remove((-sign, part))
                return self._log_near_one(Binary("+", nodes.ONE, Binary("/", sum_of(difference), bottom)))
            case Binary("*" | "/" as op, left, right):
                other = self._log_near_one(right)
                return self.add(self._log_near_one(left), other if op == "*" else -other)
            case Binary("^", base, exponent):
                return self.logarithm(base) * self.of(exponent)
            case Call("exp", (x,)):
                return self.of(x)
            case Call("cos" | "cosh" | "sinc", (x,)) if self.most(inner := self.of(x)) < 1:
                return Bounds(0, None, (inner * inner).high)
            case Call("zeta", (x,)):
                return self._between(x, "1/2^x", "4/2^x")
        raise Unbounded


class Tail:
    """What is left of a sum or an integral of a term from some point on; or of the logarithm of a product."""

    def __init__(self, term: Term, is_whole: bool, is_product: bool = False) -> None:
        self.term, self.is_whole, self.is_product = term, is_whole, is_product

    def bounds(self, start: int) -> Bounds | None:
        self.term.tick()
        growth = Growth(self.term, start, self.is_whole)
        with flint.ctx.workprec(BITS), suppress(Unbounded):
            return growth.logarithm(self.term.expr) if self.is_product else growth.of(self.term.expr)
        return None

    def size(self, start: int) -> Ball:
        """Bound the tail; by infinity, if no bound is found."""
        if bounds := self.bounds(start):
            with flint.ctx.workprec(BITS), suppress(Unbounded):
                return Beyond(start).total(bounds).upper()
        return flint.arb.pos_inf()

    def start_for(self, error: Ball, first: int, last: int) -> int | None:
        """Find about the least start, up to `last`, from which the tail is no more than an error."""
        return least_where(lambda start: bool(self.size(start) <= error), max(first, 3), last)

    def diverges(self, start: int) -> bool:
        """Tell whether the terms are proved to fall too slowly, or, if their signs vary, not to fall."""
        bounds, beyond = self.bounds(start), Beyond(start)
        with flint.ctx.workprec(BITS):
            return bool(bounds and (beyond.has_no_total(bounds) or beyond.least(bounds) > 0))


def least_where(holds: Callable[[int], bool], first: int, last: int) -> int | None:
    """Find an integer at which something holds, by doubling steps and then by halving, to within 3%."""
    low, high = first - 1, first
    while not holds(high):
        if high >= last:
            return None
        low, high = high, min(2 * high - first + 1, last)
    while high - low > max(1, (high - first) // 32):
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high
