"""An expression as a sum of multiples of the parts that depend on one variable."""

from math import lcm

from oeis_tool.analysis.polynomials import add, linear_form, multiply, tidy
from oeis_tool.tree.make import number, raised
from oeis_tool.tree.nodes import ONE, ZERO, Binary, Expr, Neg, Num, Var
from oeis_tool.tree.variables import free_variables

# The coefficient of each shape, such as x, x^2 or 2^x. What is free of the variable is a multiple of ONE.
Shapes = dict[Expr, Expr]


def by_shape(expr: Expr, var: str) -> Shapes:
    """Multiply out as far as `var` is concerned.

    >>> x, y = Var("x"), Var("y")
    >>> by_shape(Binary("*", x, Binary("+", x, y)), "x")
    {Binary('^', Var('x'), Num(2)): Num(1), Var('x'): Var('y')}
    """
    match expr:
        case _ if var not in free_variables(expr):
            return _collected([(ONE, expr)])
        case Neg(operand):
            return by_shape(Binary("*", number(-1), operand), var)
        case Binary("+", left, right):
            return _collected([*by_shape(left, var).items(), *by_shape(right, var).items()])
        case Binary("-", left, right):
            return by_shape(Binary("+", left, Neg(right)), var)
        case Binary("/", top, bottom) if var not in free_variables(bottom):
            return _collected([(shape, Binary("/", c, bottom)) for shape, c in by_shape(top, var).items()])
        case Binary("*", left, right):
            first, second = by_shape(left, var).items(), by_shape(right, var).items()
            return _collected([(_product(s, t), multiply(c, d)) for s, c in first for t, d in second])
        case Binary("^", Binary("+" | "-" | "*") as base, Num(2)):
            return by_shape(Binary("*", base, base), var)
        case Binary("^", base, Num(0 | 1 as power)):
            return by_shape(raised(base, Num(power)), var)
    return {expr: ONE}


def whole_shapes(expr: Expr, var: str) -> Shapes:
    """Take apart a positive multiple of an expression, in which no coefficient has a written denominator."""
    shapes = by_shape(expr, var)
    scale = lcm(*(c.denominator for each in shapes.values() for c in linear_form(each).values()))
    return {shape: multiply(Num(scale), coefficient) for shape, coefficient in shapes.items()}


def total(shapes: Shapes) -> Expr:
    """Put together what `by_shape` takes apart."""
    result: Expr = ZERO
    for shape, coefficient in shapes.items():
        result = add(result, Binary("*", coefficient, shape))
    return result


def as_quadratic(shapes: Shapes, var: str) -> tuple[Expr, Expr, Expr] | None:
    """Give a, b and c, if this is a*var^2 + b*var + c and has the first of them."""
    powers = square(Var(var)), Var(var), ONE
    if powers[0] not in shapes or shapes.keys() - {*powers}:
        return None
    a, b, c = (shapes.get(power, ZERO) for power in powers)
    return a, b, c


def square(expr: Expr) -> Expr:
    """Square a number, with its written factor in front: 4*x^2 for 2*x."""
    match [*linear_form(expr).items()]:
        case [(part, times)]:
            return multiply(number(times**2), Binary("^", part, Num(2)))
    return tidy(Binary("^", expr, Num(2)))


def _collected(terms: list[tuple[Expr, Expr]]) -> Shapes:
    shapes: Shapes = {}
    for shape, coefficient in terms:
        shapes[shape] = add(shapes.get(shape, ZERO), coefficient)
    return {shape: coefficient for shape, coefficient in shapes.items() if coefficient != ZERO}


def _product(first: Expr, second: Expr) -> Expr:
    if ONE in (first, second):
        return second if first == ONE else first
    (base, power), (other, other_power) = _as_power(first), _as_power(second)
    return Binary("^", base, Num(power + other_power)) if base == other else Binary("*", first, second)


def _as_power(shape: Expr) -> tuple[Expr, int]:
    match shape:
        case Binary("^", base, Num(power)):
            return base, power
    return shape, 1
