"""Proving that one integer divides another, as 2 does n*(n+1)."""

import math
from itertools import product

from oeis_tool.analysis.facts import Facts
from oeis_tool.analysis.sampling import value_at
from oeis_tool.tree.make import compare
from oeis_tool.tree.nodes import ZERO, Binary, Call, Compare, Expr, Num, Var
from oeis_tool.tree.parts import is_polynomial, literal
from oeis_tool.tree.variables import free_variables

_MAX_RESIDUES = 2000


def divides(divisor: Expr, n: Expr, facts: Facts) -> bool:
    """Tell whether an integer is sure to divide another."""
    if divisor == n or compare(Binary("mod", n, divisor), "=", ZERO) in facts.conditions:
        return True
    match divisor, n:
        case Call("gcd", args), _ if facts.is_integer(*args):
            return any(divides(arg, n, facts) for arg in args)
        case Call("lcm", args), _ if facts.is_integer(*args):
            return all(divides(arg, n, facts) for arg in args)
        case Num(), _:
            pass
        case _, Binary("*", x, y) if facts.is_integer(x, y):
            return divides(divisor, x, facts) or divides(divisor, y, facts)
        case _, Binary("^", x, Num(power)) if power:
            return facts.is_integer(x) and divides(divisor, x, facts)
    written = literal(divisor)
    if written and is_polynomial(n) and facts.is_integer(*map(Var, free_variables(n))):
        return _in_one_period(abs(written), n, facts)
    return False


def _in_one_period(divisor: int, polynomial: Expr, facts: Facts) -> bool:
    """Try one whole period of the integers that meet the known congruences."""
    names = free_variables(polynomial)
    congruences = {known: m for known in facts.conditions if (m := _modulus(known, names))}
    period = math.lcm(divisor, *congruences.values())
    if period ** len(names) > _MAX_RESIDUES:
        return False
    remainder = Binary("mod", polynomial, Num(divisor))
    for values in product(*(range(period) for _ in names)):
        point = dict(zip(names, values, strict=True))
        is_possible = all(value_at(congruence, point) != 0 for congruence in congruences)
        if is_possible and value_at(remainder, point) != 0:
            return False
    return True


def _modulus(condition: Expr, names: set[str]) -> int | None:
    """Return the modulus of a congruence on a polynomial in these variables."""
    match condition:
        case Compare((Binary("mod", x, Num(m)), Num()), ("=" | "!=",)):
            if is_polynomial(x) and free_variables(x) <= names:
                return m
    return None
