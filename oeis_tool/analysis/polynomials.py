"""Linear and polynomial form, and arithmetic on trees that collects like terms."""

from fractions import Fraction
from math import lcm

from oeis_tool.tree.make import over, sum_of, times
from oeis_tool.tree.nodes import ONE, Binary, Expr, Neg, Num, Operator, Var
from oeis_tool.tree.variables import free_variables

# A sum of multiples of parts that are not linear. The constant term is a multiple of ONE.
Linear = dict[Expr, Fraction]

_MAX_FOLDED_EXPONENT = 64


def combined(*multiples: tuple[Fraction | int, Linear]) -> Linear:
    """Add up multiples of forms."""
    total: Linear = {}
    for factor, form in multiples:
        for part, coefficient in form.items():
            total[part] = total.get(part, 0) + factor * coefficient
    return {part: coefficient for part, coefficient in total.items() if coefficient}


def linear_form(expr: Expr) -> Linear:
    """Multiply out as far as the result stays linear.

    >>> linear_form(Binary("/", Binary("-", Var("n"), ONE), Num(2)))
    {Var('n'): Fraction(1, 2), Num(1): Fraction(-1, 2)}
    """
    match expr:
        case Num(value):
            return {ONE: Fraction(value)} if value else {}
        case Neg(operand):
            return combined((-1, linear_form(operand)))
        case Binary(op, left, right):
            if (form := _joined(op, linear_form(left), linear_form(right))) is not None:
                return form
    return {expr: Fraction(1)}


def _joined(op: Operator, u: Linear, v: Linear) -> Linear | None:
    x, y = _constant(u), _constant(v)
    match op:
        case "+" | "-":
            return combined((1, u), (1 if op == "+" else -1, v))
        case "*" if x is not None:
            return combined((x, v))
        case "*" if y is not None:
            return combined((y, u))
        case "/" if y:
            return combined((1 / y, u))
        case "^" if x is not None and y is not None and y in range(_MAX_FOLDED_EXPONENT):
            if abs(x.numerator) + x.denominator < 1 << _MAX_FOLDED_EXPONENT:
                return combined((x ** int(y), {ONE: Fraction(1)}))
    return None


def _constant(form: Linear) -> Fraction | None:
    return form.get(ONE, Fraction(0)) if form.keys() <= {ONE} else None


def constant(expr: Expr) -> Fraction | None:
    """Return the value of plain arithmetic on written numbers."""
    return _constant(linear_form(expr))


def linear(expr: Expr, var: str) -> tuple[int, int] | None:
    """Read an expression as slope*var + constant, with integers.

    >>> linear(Binary("-", ONE, Var("n")), "n")
    (-1, 1)
    """
    form = linear_form(expr)
    slope, shift = form.pop(Var(var), 0), form.pop(ONE, 0)
    return None if form or slope % 1 or shift % 1 else (int(slope), int(shift))


def degree(expr: Expr, var: str) -> int | None:
    """Bound the degree of a polynomial in `var`; give None for anything else."""
    match expr:
        case _ if var not in free_variables(expr):
            return 0
        case Var():
            return 1
        case Neg(operand):
            return degree(operand, var)
        case Binary("^", base, Num(power)):
            return (inner := degree(base, var)) and inner * power
        case Binary("+" | "-" | "*" | "/" as op, left, right):
            u, v = degree(left, var), degree(right, var)
            if u is not None and v is not None and not (op == "/" and v):
                return u + v if op == "*" else max(u, v)
    return None


def tidy(expr: Expr) -> Expr:
    """Collect like terms: (n + 1) - (k + 1) is n - k."""
    form = linear_form(expr)
    scale = lcm(*(coefficient.denominator for coefficient in form.values()))
    positive_first = sorted(form, key=lambda part: (form[part] < 0, part == ONE))
    multiples = [(int(form[part] * scale), part) for part in positive_first]
    return over(sum_of((m, times(Num(abs(m)), part)) for m, part in multiples), Num(scale))


def add(left: Expr, right: Expr) -> Expr:
    return tidy(Binary("+", left, right))


def subtract(left: Expr, right: Expr) -> Expr:
    return tidy(Binary("-", left, right))


def multiply(left: Expr, right: Expr) -> Expr:
    return tidy(Binary("*", left, right))
