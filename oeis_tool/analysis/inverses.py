"""What one inequality or equation says of one integer variable, in terms of the others."""

from collections.abc import Iterator
from typing import NamedTuple

from oeis_tool.analysis.facts import Facts
from oeis_tool.analysis.growth import grows
from oeis_tool.analysis.polynomials import add, constant, degree, multiply, subtract, tidy
from oeis_tool.analysis.rising import rises
from oeis_tool.analysis.shapes import Shapes, as_quadratic, square, total, whole_shapes
from oeis_tool.tree.make import call, compare, number, plus
from oeis_tool.tree.nodes import ONE, ZERO, Binary, Call, Expr, Fold, Least, Neg, Num, Var
from oeis_tool.tree.variables import free_variables, fresh, substitute


class Limit(NamedTuple):
    """A number that the variable is never above, or never below. It need not be an integer."""

    is_upper: bool
    value: Expr


class Root(NamedTuple):
    """The equation holds just if the conditions do and the variable has this value.

    If `twice` is given, it has the value for `sign` = 0, and, where `twice` is 1, for `sign` = 1.
    """

    value: Expr
    conditions: tuple[Expr, ...]
    twice: Expr | None = None


def is_positive(expr: Expr, facts: Facts) -> bool:
    return facts.proves(compare(expr, ">", ZERO))


def limits(excess: Expr, var: str, facts: Facts) -> Iterator[Limit]:
    """Yield what follows from `excess` <= 0. The facts may bound `var` only from below."""
    shapes = whole_shapes(excess, var)
    if (quadratic := as_quadratic(shapes, var)) and Var(var) in shapes:
        a, b, _ = quadratic
        if is_positive(a, facts) and facts.is_integer(a, b):
            reach = _root(_discriminant(*quadratic), 2, facts)
            yield from limits(subtract(add(multiply(Num(2), Binary("*", a, Var(var))), b), reach), var, facts)
            yield Limit(False, _quotient(Neg(add(reach, b)), multiply(Num(2), a)))
            return
    room = tidy(Neg(shapes.pop(ONE, ZERO)))
    if [*shapes] == [Var(var)] and is_positive(Neg(shapes[Var(var)]), facts):
        yield Limit(False, _quotient(room, shapes[Var(var)]))
        return
    # The steepest part gives the best limit. The others only take up some of the room.
    for shape in sorted(shapes, key=lambda shape: -(degree(shape, var) or 1000)):
        least = facts.low(total({other: shapes[other] for other in shapes if other != shape}))
        if least is not None and is_positive(shapes[shape], facts):
            most = _quotient(subtract(room, number(least)), shapes[shape])
            if found := [*_limits_of_shape(shape, most, var, facts)]:
                yield from found
                return


def _limits_of_shape(shape: Expr, most: Expr, var: str, facts: Facts) -> Iterator[Limit]:
    """Yield what follows from `shape` <= `most`."""
    match shape:
        case Var():
            yield Limit(True, most)
        case Call("abs", (inner,)):
            yield from limits(subtract(inner, most), var, facts)
            yield from limits(subtract(Neg(inner), most), var, facts)
        case Binary("^", base, Num(power)) if facts.is_integer(base):
            inner = call("abs", base) if power % 2 == 0 else base
            yield from _limits_of_shape(inner, _root(most, power, facts), var, facts)
        case Binary("^", base, exponent) if _is_base(base, var, facts) and facts.is_integer(exponent):
            logarithm = call("floor", call("log_", base, rounded(_at_least(most, 1, facts), "floor", facts)))
            yield from limits(subtract(exponent, logarithm), var, facts)
        case Call("prime", (index,)):
            yield from limits(subtract(index, call("primepi", rounded(most, "floor", facts))), var, facts)
        case _ if _may_pass_any_number(shape, var) and (start := _rises_from(shape, var, facts)) is not None:
            j = fresh("j", free_variables(shape, most))
            beyond = Least(j, number(start), compare(substitute(shape, {var: Var(j)}), ">", most))
            yield Limit(True, plus(beyond, -1))
        case _ if (lead := facts.low(subtract(shape, Var(var)))) is not None:
            yield Limit(True, subtract(most, number(lead)))
        case Binary("+" | "-" | "*"):
            if [*whole_shapes(shape, var)] != [shape]:
                yield from limits(subtract(shape, most), var, facts)


def _may_pass_any_number(shape: Expr, var: str) -> bool:
    """If it does not after all, the search for the end of the range is stopped by the time limit."""
    return grows(shape.body, [var, *shape.variables]) if isinstance(shape, Fold) else grows(shape, [var])


def _rises_from(shape: Expr, var: str, facts: Facts) -> int | None:
    """Find a value of the variable from which a part never falls."""
    if (low := facts.low(Var(var))) is None:
        return None
    starts = range(int(low), int(low) + 4)
    return next(
        (k for k in starts if rises(shape, var, facts.given(compare(Var(var), ">=", number(k))))), None
    )


def root(difference: Expr, var: str, sign: Var, facts: Facts) -> Root | None:
    """Solve `difference` = 0 for an integer."""
    shapes = whole_shapes(difference, var)
    if not any(is_positive(shapes[shape], facts) for shape in shapes if shape not in (ONE, Var(var))):
        shapes = (
            shapes if is_positive(shapes.get(Var(var), ZERO), facts) else whole_shapes(Neg(difference), var)
        )
    return _root_of_one_shape(shapes, var, facts) or _roots_of_quadratic(shapes, var, sign, facts)


def _root_of_one_shape(shapes: Shapes, var: str, facts: Facts) -> Root | None:
    shape, *others = [shape for shape in shapes if shape != ONE] or [ONE]
    if others or shape == ONE or not facts.is_nonzero(shapes[shape]):
        return None
    value = _quotient(Neg(shapes.get(ONE, ZERO)), shapes[shape])
    match shape:
        case Var():
            return Root(value, _if_fractional(value, facts))
        case Binary("^", Var() as x, Num(power)) if facts.at_least(x, 0):
            base = _root(value, power, facts)
            if power == 2:
                return Root(call("floor", call("sqrt", value)), (call("issquare", value),))
            return Root(base, (compare(Binary("^", base, Num(power)), "=", value),))
        case Binary("^", base, Var() as x) if _is_base(base, var, facts) and facts.at_least(x, 0):
            return Root(call("valuation", value, base), (call("ispowerof", value, base),))
        case Call("prime", (Var(),)):
            return Root(call("primepi", value), (call("isprime", value),))
    return None


def _roots_of_quadratic(shapes: Shapes, var: str, sign: Var, facts: Facts) -> Root | None:
    quadratic = as_quadratic(shapes, var)
    if not (quadratic and facts.is_nonzero(quadratic[0]) and facts.is_integer(*quadratic[:2])):
        return None
    a, b, c = quadratic
    radicand = _quotient(Neg(c), a) if b == ZERO else _discriminant(a, b, c)
    value: Expr = call("floor", call("sqrt", radicand))
    # The lesser root lies before the vertex.
    is_single = is_positive(a, facts) and facts.at_least(
        add(multiply(Num(2), Binary("*", a, Var(var))), b), 0
    )
    if not is_single:
        value = Binary("*", Binary("^", number(-1), sign), value)
    if b != ZERO:
        value = _quotient(subtract(value, b), multiply(Num(2), a))
    is_whole = _if_fractional(value, facts.having(sign.name).given(compare(sign, ">=", ZERO)))
    return Root(value, (call("issquare", radicand), *is_whole), None if is_single else call("sign", radicand))


def _discriminant(a: Expr, b: Expr, c: Expr) -> Expr:
    return subtract(square(b), multiply(Num(4), Binary("*", a, c)))


def _if_fractional(value: Expr, facts: Facts) -> tuple[Expr, ...]:
    """Give the condition for a number to be an integer, unless it is sure to be."""
    match value:
        case _ if facts.is_integer(value):
            return ()
        case Binary("/", top, bottom) if facts.is_integer(top, bottom):
            return (call("divides", bottom, top),)
    return (call("isinteger", value),)


def _is_base(base: Expr, var: str, facts: Facts) -> bool:
    return var not in free_variables(base) and facts.is_integer(base) and facts.at_least(base, 2)


def _quotient(top: Expr, bottom: Expr) -> Expr:
    return tidy(Binary("/", top, bottom)) if constant(bottom) else Binary("/", tidy(top), bottom)


def _at_least(value: Expr, least: int, facts: Facts) -> Expr:
    """Keep the argument of a root or a logarithm in its domain. That can only widen a range."""
    match value:
        case Binary("/", top, bottom) if is_positive(bottom, facts):
            if facts.at_least(subtract(top, multiply(Num(least), bottom)), 0):
                return value
    return value if facts.at_least(value, least) else call("max", value, Num(least))


def _root(value: Expr, power: int, facts: Facts) -> Expr:
    radicand = _at_least(value, 0, facts)
    return call(
        "floor", call("sqrt", radicand) if power == 2 else Binary("^", radicand, Binary("/", ONE, Num(power)))
    )


def rounded(value: Expr, function: str, facts: Facts) -> Expr:
    """Take the floor or the ceiling of a number, unless it is an integer."""
    if (known := constant(value)) is not None:
        return number(known // 1 if function == "floor" else -(-known // 1))
    return value if facts.is_integer(value) else call(function, value)
