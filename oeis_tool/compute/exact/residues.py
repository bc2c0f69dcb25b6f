"""Residues of expressions such as 2^k + 1, without the power itself, which may be far too large."""

import operator
from collections.abc import Callable
from typing import Any

from oeis_tool.tree.nodes import Binary, Expr, Neg, Num

Closure = Callable[[Any], Any]
Residue = Callable[[Any, int], int | None]  # of a frame and a modulus; None if a part is not an integer

_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul}


def has_open_power(expr: Expr) -> bool:
    """Tell whether +, - and * lead to a power whose exponent is not a written number."""
    match expr:
        case Neg(operand):
            return has_open_power(operand)
        case Binary("+" | "-" | "*", left, right):
            return has_open_power(left) or has_open_power(right)
        case Binary("^", _, exponent):
            return not isinstance(exponent, Num) or exponent.value > 64
    return False


def residue(expr: Expr, closure: Callable[[Expr], Closure]) -> Residue:
    """Compile to a function that gives some integer congruent to the expression."""
    match expr:
        case Neg(operand) if has_open_power(expr):
            return residue(Binary("-", Num(0), operand), closure)
        case Binary("^", base, exponent) if has_open_power(expr):
            x, y = residue(base, closure), closure(exponent)

            def power(frame: Any, modulus: int) -> int | None:
                b, e = x(frame, modulus), y(frame)
                return pow(b, e, modulus) if b is not None and type(e) is int and e >= 0 else None

            return power
        case Binary(op, left, right) if has_open_power(expr):
            first, second, operate = residue(left, closure), residue(right, closure), _OPERATIONS[op]

            def combined(frame: Any, modulus: int) -> int | None:
                u, v = first(frame, modulus), second(frame, modulus)
                return None if u is None or v is None else int(operate(u, v))

            return combined
    whole = closure(expr)
    return lambda frame, _: value if type(value := whole(frame)) is int else None
