"""Linear bounds on the parts of a formula that are not linear."""

from collections.abc import Iterator
from fractions import Fraction

from oeis_tool.analysis.facts import Facts
from oeis_tool.library import builtin
from oeis_tool.notation.meanings import expand, lower_bounds
from oeis_tool.tree.make import compare, number, plus, raised
from oeis_tool.tree.nodes import ONE, ZERO, Binary, Call, Cases, Compare, Const, Expr, Fold, Least, Num
from oeis_tool.tree.types import Type

_MAX_DEGREE = 8  # of a power that is bounded as a product


def bounds_on(part: Expr, facts: Facts) -> Iterator[Expr]:
    """Yield linear conditions that a part meets."""
    match part:
        case Binary("mod", _, y) if facts.at_least(y, 0):
            yield Compare((ZERO, part, y), ("<=", "<"))
        case Call("floor", (x,)):
            yield from [compare(part, ">=", ZERO)] if _is_root(x) else []
            yield Compare((plus(x, -1), part, x), ("<", "<="))
        case Call("ceiling", (x,)):
            yield Compare((x, part, plus(x, 1)), ("<=", "<"))
        case Call("min", args):
            yield from (compare(part, "<=", x) for x in args)
        case Call() if builtin(part).gives is Type.INTEGER and not builtin(part).above:
            if formula := expand(part):
                yield compare(part, "=", formula)
    for low in _lower_bounds(part, facts):
        yield compare(part, ">=", low)


def _is_root(x: Expr) -> bool:
    """Tell a principal root, which is not negative wherever it is real."""
    match x:
        case Call("sqrt"):
            return True
        case Binary("^", Call("max", (_, Num())), Binary("/", Num(1), Num())):
            return True
    return False


def least_of(bounds: list[Fraction | None]) -> Fraction | None:
    """Bound a value that has one of several lower bounds."""
    known = [bound for bound in bounds if bound is not None]
    return min(known) if len(known) == len(bounds) else None


def _lower_bounds(part: Expr, facts: Facts) -> Iterator[Expr]:
    match part:
        case Binary("*", x, y):
            yield from _tangents(x, y, facts)
        case Binary("^", base, exponent):
            yield from _below_power(base, exponent, facts)
        case Binary("/", x, y) if facts.at_least(x, 0) and facts.at_least(y, 0):
            is_factor = facts.at_least(x, 1) and facts.is_integer(part)
            yield ONE if is_factor else ZERO
        case Call("max", args):
            yield from args
        case Call("min", args) if (least := least_of([*map(facts.low, args)])) is not None:
            yield number(least)
        case Call():
            yield from (low for low, provided in lower_bounds(part) if not provided or facts.proves(provided))
        case Const(name) if name != "i":
            yield number(Fraction(1, 2))
        case Least(_, low):
            yield low
        case Fold("Sum" | "Product" | "Max" | "Min", body=body) if facts.plain.at_term(part).at_least(
            body, 0
        ):
            yield ZERO
        case Cases() if all(each.inside.at_least(each.value, 0) for each in facts.plain.branches(part)):
            yield ZERO


def _below_power(base: Expr, exponent: Expr, facts: Facts) -> Iterator[Expr]:
    if exponent == ONE:
        yield base
    elif isinstance(exponent, Num) and 1 < exponent.value <= _MAX_DEGREE:
        yield from _tangents(base, raised(base, plus(exponent, -1)), facts)
        if exponent.value % 2 == 0 and facts.type_of(base) < Type.REAL:
            yield ZERO
    elif facts.at_least(base, 1) and facts.at_least(exponent, 0):
        yield ONE
        if facts.at_least(base, 2) and facts.is_integer(exponent):
            yield plus(exponent, 1)
        if facts.at_least(exponent, 1):
            yield base
    elif facts.at_least(base, 0):
        yield ZERO


def _tangents(x: Expr, y: Expr, facts: Facts) -> Iterator[Expr]:
    """Bound x*y from below: (x - a)*(y - b) >= 0 where a and b are both lower or both upper bounds."""
    for sign in (1, -1):
        a, b = (facts.low(Binary("*", number(sign), factor)) for factor in (x, y))
        if a is not None and b is not None:
            tangent = Binary("+", Binary("*", number(sign * a), y), Binary("*", number(sign * b), x))
            yield Binary("-", tangent, number(a * b))
