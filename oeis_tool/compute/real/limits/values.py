"""The value of a fold that has no last term: an infinite sum or product, an integral or a root."""

from itertools import islice
from math import inf

from oeis_tool.compute.environment import Environment, Scope
from oeis_tool.compute.real.arithmetic import show
from oeis_tool.compute.real.doubts import NoMethodError
from oeis_tool.compute.real.limits.integrals import Limit, integral
from oeis_tool.compute.real.limits.roots import BITS, Root, real_roots
from oeis_tool.compute.real.limits.sums import Series
from oeis_tool.compute.real.limits.term import Term, written
from oeis_tool.compute.real.limits.traces import has_blank
from oeis_tool.compute.real.number import Number, ball_of
from oeis_tool.lazy import flint
from oeis_tool.library.arithmetic import ceiling, floor, fraction, simplest
from oeis_tool.tree.make import call
from oeis_tool.tree.nodes import INFINITY, MINUS_INFINITY, Call, Expr, Fold, Neg, Var
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.variables import substitute


def limit(fold: Fold, scope: Scope, environment: Environment) -> Number:
    """Evaluate a fold, given the values of its free variables."""
    if any(map(has_blank, scope.values())):
        raise NoMethodError("no method here takes a sum, an integral or a root that varies within another")
    term = Term(fold.body, fold.variables[0], scope, environment)
    low, high = (_end(end, scope, environment) for end in fold.over.args)
    if fold.op == "Integral":
        return integral(term, low, high)
    if fold.op in ("Sum", "Product"):
        return _series(fold, term, low, high)
    return _chosen_root(fold, term, low, high).value


def _end(end: Expr, scope: Scope, environment: Environment) -> Limit:
    if end in (INFINITY, MINUS_INFINITY):
        return inf if end == INFINITY else -inf
    return simplest(environment.value(end, scope))


def _series(fold: Fold, term: Term, low: Limit, high: Limit) -> Number:
    is_product = fold.op == "Product"
    if not isinstance(low, float):
        return Series(term, fold.condition, ceiling(low), is_product).value()
    mirror: dict[str, Expr] = {term.var: Neg(Var(term.var))}
    condition = fold.condition and substitute(fold.condition, mirror)
    first = 1 if isinstance(high, float) else -floor(high)
    downwards = Series(term.of(substitute(term.expr, mirror)), condition, first, is_product).value()
    if not isinstance(high, float):
        return downwards
    upwards = Series(term, fold.condition, 0, is_product).value()
    return upwards * downwards if is_product else upwards + downwards


def _chosen_root(fold: Fold, term: Term, low: Limit, high: Limit) -> Root:
    applies = fold.condition and term.of(fold.condition)
    roots = real_roots(term, low, high, downwards=fold.op == "GreatestRoot")
    wanted = (root for root in roots if not applies or applies.at(root.value))
    found = list(islice(wanted, 2 if fold.op == "Root" else 1))
    if not found:
        raise FormulaError("this has no real root" + (" in that range" if applies else ""))
    if found[1:]:
        one, other = (show(root.value) for root in found)
        advice = f"choose one by a range, as in 0 < {term.var} < 1, or ask for the least or the greatest"
        raise FormulaError(f"there are several roots, among them {one} and {other}; {advice}")
    return found[0]


def bracket(fold: Fold, environment: Environment) -> Call:
    """Give a range with short decimal ends that holds a constant root and no other, as a program needs."""
    term = Term(fold.body, fold.variables[0], {}, environment)
    root = _chosen_root(fold, term, *(_end(end, {}, environment) for end in fold.over.args))
    with flint.ctx.workprec(BITS):
        x = ball_of(root.value, BITS).real
        for scale in (10**places for places in range(1, 30) if root.bracket):
            middle = (x.mid() * scale + 0.5).floor().unique_fmpz()
            low, high = fraction(middle - 1, scale), fraction(middle + 1, scale)
            if root.bracket and root.bracket[0] < low and root.bracket[1] > high:
                return call("interval", written(low), written(high))
    return fold.over
