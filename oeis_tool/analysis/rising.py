"""Proving that an expression never falls as an integer variable goes up by 1."""

from oeis_tool.analysis.facts import Facts
from oeis_tool.analysis.polynomials import linear_form
from oeis_tool.library import builtin
from oeis_tool.tree.make import number, plus, raised, span, sum_of
from oeis_tool.tree.nodes import INFINITY, ONE, ZERO, Binary, Call, Expr, Fold, Num, Var
from oeis_tool.tree.variables import free_variables, substitute

_KEEP_ORDER = ("floor", "ceiling", "round", "min", "max", "sqrt", "log", "exp")
_MAX_DEGREE = 8  # of a power whose step is written out


def rises(expr: Expr, k: str, facts: Facts) -> bool:
    """Tell whether the value at k + 1 is never below that at k. The facts must hold at k + 1 if they do at k.

    >>> from oeis_tool.analysis.prover import Prover
    >>> from oeis_tool.tree.make import compare
    >>> k, facts = Var("k"), Prover().having("k")
    >>> curve = Binary("*", k, Binary("-", k, Num(9)))
    >>> [rises(curve, "k", facts.given(compare(k, ">=", Num(least)))) for least in (3, 4)]
    [False, True]
    """
    terms = [(part, times) for part, times in linear_form(expr).items() if k in free_variables(part)]
    if all(times > 0 and _part_rises(part, k, facts) for part, times in terms):
        return True
    step = _step(expr, k)
    return step is not None and facts.at_least(step, 0)


def _part_rises(part: Expr, k: str, facts: Facts) -> bool:
    def rises_from(least: int, *exprs: Expr) -> bool:
        return all(facts.at_least(expr, least) and rises(expr, k, facts) for expr in exprs)

    match part:
        case Var():
            return True
        case Binary("*", x, y):
            return rises_from(0, x, y)
        case Binary("/", x, y) if k not in free_variables(y):
            return facts.at_least(y, 0) and rises(x, k, facts)
        case Binary("^", base, exponent):
            least_base = 1 if k in free_variables(exponent) else 0
            return rises_from(least_base, base) and rises_from(0, exponent)
        case Call(name, args) if name in _KEEP_ORDER:
            return all(rises(arg, k, facts) for arg in args)
        case Call("binomial", (top, bottom)):
            return facts.is_integer(top, bottom) and rises_from(0, bottom, Binary("-", top, bottom))
        case Fold("Sum" | "Product", (i,), Call("range", (low, high)), None, term) if i != k:
            inside, neutral = facts.over((i,), span(low, INFINITY)), int(part.op == "Product")
            is_widening = k not in free_variables(low) and rises(high, k, facts)
            return is_widening and inside.at_least(term, neutral) and rises(term, k, inside)
        case Call(_, (x,)):
            return builtin(part).steady and rises_from(1, x)
    return False


def _step(expr: Expr, k: str) -> Expr | None:
    """Write what a polynomial gains from k to k + 1; give None for anything else."""
    gains: list[tuple[int, Expr]] = []
    for part, times in linear_form(expr).items():
        if (step := _step_of_part(part, k)) is None:
            return None
        gains.append((1, Binary("*", number(times), step)))
    return sum_of(gains)


def _step_of_part(part: Expr, k: str) -> Expr | None:
    match part:
        case _ if k not in free_variables(part):
            return ZERO
        case Var():
            return ONE
        case Binary("^", base, Num(power)) if 0 < power <= _MAX_DEGREE:
            return _step(Binary("*", base, raised(base, Num(power - 1))), k)
        case Binary("*", x, y) if (dx := _step(x, k)) and (dy := _step(y, k)):
            next_x = substitute(x, {k: plus(Var(k), 1)})
            return Binary("+", Binary("*", next_x, dy), Binary("*", y, dx))
    return None
