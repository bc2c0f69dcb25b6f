"""Taking arithmetic apart, as it is written."""

from collections.abc import Iterator

from oeis_tool.tree.nodes import Binary, Expr, Neg, Num, Var


def literal(expr: Expr | None) -> int | None:
    """Return the value of a written integer, with or without a minus sign."""
    match expr:
        case Num(value):
            return value
        case Neg(Num(value)):
            return -value
    return None


def is_polynomial(expr: Expr) -> bool:
    """Tell whether this is made of integers and variables by +, - and *, and fixed powers."""
    match expr:
        case Num() | Var():
            return True
        case Neg(operand) | Binary("^", operand, Num()):
            return is_polynomial(operand)
        case Binary("+" | "-" | "*", left, right):
            return is_polynomial(left) and is_polynomial(right)
    return False


def summands(expr: Expr, sign: int = 1) -> Iterator[tuple[int, Expr]]:
    """Yield each term of a sum with its sign, 1 or -1.

    >>> list(summands(Binary("-", Var("n"), Num(2))))
    [(1, Var('n')), (-1, Num(2))]
    """
    match expr:
        case Binary("+" | "-" as op, left, right):
            yield from summands(left, sign)
            yield from summands(right, sign if op == "+" else -sign)
        case Neg(operand):
            yield from summands(operand, -sign)
        case _:
            yield sign, expr


def factors(expr: Expr, power: int = 1) -> Iterator[tuple[int, Expr]]:
    """Yield each factor of a product with its power, 1 or -1."""
    match expr:
        case Binary("*" | "/" as op, left, right):
            yield from factors(left, power)
            yield from factors(right, power if op == "*" else -power)
        case _:
            yield power, expr
