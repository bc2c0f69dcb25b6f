"""Shorthands for making trees, which leave out what is trivial."""

from collections.abc import Iterable
from fractions import Fraction

from oeis_tool.tree.nodes import (
    ONE,
    ZERO,
    Binary,
    Call,
    Case,
    Cases,
    Compare,
    Const,
    Expr,
    Fold,
    Neg,
    Num,
    Relation,
    Var,
)
from oeis_tool.tree.parts import literal


def number(value: int | Fraction) -> Expr:
    """Write a number.

    >>> number(-2), number(Fraction(1, 2))
    (Neg(Num(2)), Binary('/', Num(1), Num(2)))
    """
    top = Num(value.numerator) if value >= 0 else Neg(Num(-value.numerator))
    return over(top, Num(value.denominator))


def call(name: str, *args: Expr) -> Call:
    return Call(name, args)


def span(low: Expr, high: Expr) -> Call:
    """Make the collection of the integers between two ends."""
    return Call("range", (low, high))


def fold_of(op: str, members: Call) -> Fold:
    """Combine the members of a collection themselves."""
    return Fold(op, ("x",), members, None, Var("x"))


def compare(left: Expr, relation: Relation, right: Expr) -> Compare:
    return Compare((left, right), (relation,))


def iverson(condition: Expr) -> Cases:
    """Give 1 where the condition holds, and 0 elsewhere."""
    return Cases((Case(condition, ONE),), ZERO, at=condition.at)


def plus(expr: Expr, amount: int) -> Expr:
    """Add an integer, merging it with one that is there.

    >>> plus(Binary("-", Const("Pi"), ONE), 1)
    Const('Pi')
    """
    match expr:
        case _ if (value := literal(expr)) is not None:
            return number(value + amount)
        case Binary("+" | "-" as op, left, Num(value)):
            expr, amount = left, amount + (value if op == "+" else -value)
    return Binary("+" if amount > 0 else "-", expr, Num(abs(amount))) if amount else expr


def times(left: Expr, right: Expr) -> Expr:
    if left == ONE:
        return right
    return left if right == ONE else Binary("*", left, right)


def over(top: Expr, bottom: Expr) -> Expr:
    return top if bottom == ONE else Binary("/", top, bottom)


def raised(base: Expr, exponent: Expr) -> Expr:
    if exponent == ZERO:
        return ONE
    return base if exponent == ONE else Binary("^", base, exponent)


def as_exponential(base: Expr, exponent: Expr) -> Call:
    """Write a power by exp and log."""
    return call("exp", exponent if base == Const("e") else Binary("*", exponent, call("log", base)))


def sum_of(terms: Iterable[tuple[int, Expr]]) -> Expr:
    """Put together what `summands` takes apart."""
    total: Expr | None = None
    for sign, term in terms:
        if total is None:
            total = term if sign > 0 else Neg(term)
        else:
            total = Binary("+" if sign > 0 else "-", total, term)
    return total or ZERO


def product_of(parts: Iterable[tuple[int, Expr]]) -> Expr:
    """Put together what `factors` takes apart."""
    total: Expr = ONE
    for power, part in parts:
        total = times(total, part) if power > 0 else over(total, part)
    return total
