"""What can be proved of a hypergeometric function, and the sum that it stands for."""

from collections.abc import Collection
from fractions import Fraction
from itertools import permutations

from oeis_tool.analysis.facts import Facts
from oeis_tool.analysis.polynomials import add, constant, multiply, subtract
from oeis_tool.notation.hypergeometric import hypergeom, parameters_of
from oeis_tool.tree.make import call, compare, number, plus, product_of, raised, span
from oeis_tool.tree.nodes import ONE, ZERO, Binary, Call, Expr, Fold, Logic, Neg, Num, Var
from oeis_tool.tree.variables import free_variables, fresh


def last_term(function: Call, facts: Facts) -> Expr | None:
    """Write the index of the last term, if the series is proved to end."""
    uppers = parameters_of(function).uppers
    ends = [subtract(ZERO, a) for a in uppers if facts.is_natural(Neg(a))]
    doubtful = [a for a in uppers if not facts.is_natural(Neg(a)) and may_reach_zero(a, facts)]
    for a, b in permutations(doubtful, 2):  # of -n/2 and (1-n)/2, one is an integer
        twice = multiply(Num(-2), a)
        if constant(subtract(b, a)) == Fraction(1, 2) and facts.is_natural(twice):
            ends.append(call("floor", Binary("/", twice, Num(2))))
            doubtful = [other for other in doubtful if other not in (a, b)]
    ends = [*dict.fromkeys(ends)]
    if not ends:
        return None
    if doubtful and has_doubtful_lowers(function, facts):  # a later term may then be 0/0
        return _least_end(function)
    return call("min", *ends) if ends[1:] else ends[0]


def by_euler(function: Call, facts: Facts) -> Expr | None:
    """Write a 2F1 by Euler's transformation, if that is proved to give one that ends."""
    match parameters_of(function):
        case [a, b], [c], z if constant(z) not in (None, 1) and not may_reach_zero(c, facts):
            other, exponent = hypergeom([subtract(c, a), subtract(c, b)], [c], z), subtract(subtract(c, a), b)
            if facts.is_integer(exponent) and last_term(other, facts):
                return Binary("*", Binary("^", subtract(ONE, z), exponent), other)
    return None


def _least_end(function: Call) -> Expr:
    """Write the least -a of the upper parameters a that are integers <= 0, of which there must be one."""
    a = Var(fresh("j", free_variables(function)))
    uppers = call("members", call("listed", *parameters_of(function).uppers))
    is_end = Logic("and", (call("isinteger", a), compare(a, "<=", ZERO)))
    return Fold("Min", (a.name,), uppers, is_end, Neg(a))


def may_reach_zero(parameter: Expr, facts: Facts) -> bool:
    """Tell whether a parameter may be an integer <= 0."""
    if facts.is_series(parameter) or facts.proves(compare(parameter, ">", ZERO)):
        return False
    return (
        not facts.is_integer(add(parameter, number(Fraction(1, 2)))) and (constant(parameter) or 0) % 1 == 0
    )


def has_doubtful_lowers(function: Call, facts: Facts) -> bool:
    """Tell whether a lower parameter may be an integer <= 0, where the languages have other conventions."""
    return any(may_reach_zero(b, facts) for b in parameters_of(function).lowers)


def as_sum(function: Call, last: Expr, series: Collection[str] = ()) -> Fold:
    """Write the terms up to an index. `series` holds the variables of power series."""
    uppers, lowers, z = parameters_of(function)
    k = Var(fresh("k", free_variables(function)))
    parts = [(1, a) for a in uppers] + [(-1, b) for b in lowers]
    rising = [(power, _rising(x, k, series)) for power, x in parts if x != ONE]
    surplus = len(uppers) - len(lowers) - 1
    factorials = [(surplus, raised(call("factorial", k), Num(abs(surplus))))] if surplus else []
    factors = [*rising, (1, ONE if z == ONE else Binary("^", z, k)), *factorials]
    term = product_of(sorted(factors, key=lambda part: part[0] < 0))
    return Fold("Sum", (k.name,), span(ZERO, last), None, term, at=function.at)


def _rising(x: Expr, k: Var, series: Collection[str]) -> Expr:
    """Write x*(x+1)*...*(x+k-1)/k!."""
    if free_variables(x).isdisjoint(series):
        return call("binomial", add(plus(x, -1), k), k)
    j = Var(fresh("j", free_variables(x, k)))
    return Fold("Product", (j.name,), span(ONE, k), None, Binary("/", Binary("+", x, plus(j, -1)), j))
