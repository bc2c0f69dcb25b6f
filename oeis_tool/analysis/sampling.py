"""Trying plain arithmetic and simple conditions on numbers."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise
from math import ceil, factorial, floor

from oeis_tool.tree.conditions import RELATES
from oeis_tool.tree.nodes import Binary, Call, Compare, Expr, Logic, Neg, Num, Operator, Var

_MAX_BITS = 100_000  # of a power
_MAX_FACTORIAL = 1000


class _Beyond(Exception):
    """This is more than plain arithmetic."""


def value_at(expr: Expr | None, scope: Mapping[str, int]) -> Fraction | None:
    """Evaluate plain arithmetic and comparisons; a condition gives 1 or 0, and anything else None.

    >>> value_at(Binary("/", Var("n"), Num(4)), {"n": 6})
    Fraction(3, 2)
    """
    try:
        return Fraction(_value(expr, scope))
    except (_Beyond, ZeroDivisionError):
        return None


def _value(expr: Expr | None, scope: Mapping[str, int]) -> int | Fraction:
    match expr:
        case Num(value):
            return value
        case Var(name) if name in scope:
            return scope[name]
        case Neg(operand):
            return -_value(operand, scope)
        case Binary(op, left, right):
            return _operated(op, _value(left, scope), _value(right, scope))
        case Call(name, args):
            return _called(name, [_value(arg, scope) for arg in args])
        case Compare(operands, relations):
            values = [_value(operand, scope) for operand in operands]
            return all(
                RELATES[relation](*pair) for relation, pair in zip(relations, pairwise(values), strict=True)
            )
        case Logic(op, conditions):
            truths = [_value(condition, scope) for condition in conditions]
            return all(truths) if op == "and" else any(truths)
    raise _Beyond


def _operated(op: Operator, x: int | Fraction, y: int | Fraction) -> int | Fraction:
    match op:
        case "+":
            return x + y
        case "-":
            return x - y
        case "*":
            return x * y
        case "/":
            return Fraction(x, y)
        case "mod":
            return x % y
        case "^":
            if y.denominator > 1 or abs(y.numerator) * (x.numerator * x.denominator).bit_length() > _MAX_BITS:
                raise _Beyond
            return Fraction(x) ** int(y)


def _called(name: str, args: list[int | Fraction]) -> int:
    match name, args:
        case "floor", [x]:
            return floor(x)
        case "ceiling", [x]:
            return ceil(x)
        case "factorial", [n] if n in range(_MAX_FACTORIAL):
            return factorial(int(n))
        case "iseven", [n]:
            return n % 2 == 0
        case "isodd", [n]:
            return n % 2 == 1
        case "divides", [d, n]:
            return n % d == 0
    raise _Beyond
