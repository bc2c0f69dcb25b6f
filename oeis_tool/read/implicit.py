"""Solving an equation that gives a(n) only implicitly, where each term follows from those before it."""

from collections.abc import Callable
from dataclasses import replace

from oeis_tool.analysis.facts import Facts, calls
from oeis_tool.analysis.polynomials import linear
from oeis_tool.analysis.prover import Prover
from oeis_tool.tree.make import call, compare, iverson, over, plus, product_of, span, sum_of, times
from oeis_tool.tree.nodes import (
    ONE,
    ZERO,
    Binary,
    Call,
    Case,
    Cases,
    Coefficient,
    Const,
    Expr,
    Fold,
    Neg,
    Ref,
    Var,
)
from oeis_tool.tree.parts import factors, literal, summands
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.spec import Function
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import free_variables, fresh, substitute
from oeis_tool.tree.walk import references, rewrite, walk

NOT_TRIANGULAR = "this gives a(n) only implicitly, and not each term from those before it"


def solved(left: Expr, right: Expr, name: str) -> tuple[Ref, Expr] | None:
    """Solve an equation such as n*a(n) - 2*a(n-1) = 0 for its latest term, if it is linear in that."""
    terms = [(sign, term) for sign, term in (*summands(left), *summands(right, -1)) if term != ZERO]
    own = [node for _, term in terms for node in walk(term) if isinstance(node, Ref) and node.name == name]
    variables = free_variables(left, right)
    if not own or len(variables) != 1 or any(len(ref.args) != 1 for ref in own):
        return None
    n = min(variables)
    places = [linear(ref.args[0], n) if free_variables(ref) <= {n} else None for ref in own]
    latest = own[places.index(max(filter(None, places)))] if any(places) else Ref(name, (Var(n),))
    if all(places) or not _may_reach(sum_of(terms), latest, n):
        return _for_a_summand(terms, latest)
    return _for_a_term_of_a_sum(sum_of(terms), latest, n)


def _for_a_summand(terms: list[tuple[int, Expr]], latest: Ref) -> tuple[Ref, Expr] | None:
    coefficient: list[tuple[int, Expr]] = []
    rest: list[tuple[int, Expr]] = []
    for sign, term in terms:
        others = [part for part in factors(term) if part != (1, latest)]
        if latest not in walk(term):
            rest.append((-sign, term))
        elif len(others) == len([*factors(term)]) - 1 and all(latest not in walk(part) for _, part in others):
            coefficient.append((sign, product_of(others)))
        else:
            return None
    return (latest, over(sum_of(rest), sum_of(coefficient))) if coefficient else None


def _indices(expr: Expr, name: str, n: str) -> list[tuple[Expr, Facts]]:
    """List each index of a function, with what is known where it stands."""
    facts = Prover().having(n).given(compare(Var(n), ">=", ONE))
    return [(ref.args[0], known) for ref, known in calls(expr, facts) if ref.name == name]


def _may_reach(zero: Expr, latest: Ref, n: str) -> bool:
    """Tell whether an index that runs in a sum is not proved to stay below the latest."""
    indices = _indices(zero, latest.name, n)
    running = [(index, facts) for index, facts in indices if not free_variables(index) <= {n}]
    return any(not facts.proves(compare(index, "<", latest.args[0])) for index, facts in running)


def _for_a_term_of_a_sum(zero: Expr, latest: Ref, n: str) -> tuple[Ref, Expr] | None:
    """Solve Sum_{d|n} a(d) - n = 0: it is linear, so its values with a(n) put as 0 and as 1 give a(n)."""
    name, (last,) = latest.name, latest.args
    is_triangular = all(facts.proves(compare(i, "<=", last)) for i, facts in _indices(zero, name, n))
    if not (is_triangular and _is_linear(zero, name)):
        return None

    def having(term: Callable[[Ref], Expr]) -> Expr:
        return rewrite(zero, lambda node: term(node) if isinstance(node, Ref) and node.name == name else None)

    earlier = having(lambda ref: Cases((Case(compare(ref.args[0], "<", last), ref),), ZERO))
    constant, unit = having(lambda ref: ZERO), having(lambda ref: iverson(compare(ref.args[0], "=", last)))
    return latest, Binary("/", earlier, Binary("-", constant, unit), at=zero.at)


def _is_linear(expr: Expr, name: str) -> bool:
    match expr:
        case _ if name not in references(expr):
            return True
        case Ref(_, args):
            return not any(name in references(arg) for arg in args)
        case Neg(operand):
            return _is_linear(operand, name)
        case Binary("+" | "-", left, right):
            return _is_linear(left, name) and _is_linear(right, name)
        case Binary("*" | "/", left, right) if name not in references(right):
            return _is_linear(left, name)
        case Binary("*", left, right) if name not in references(left):
            return _is_linear(right, name)
        case Fold("Sum", _, members, condition, body):
            is_plain = all(name not in references(part) for part in (members, condition) if part)
            return is_plain and _is_linear(body, name)
    return False


def from_series(series: Expr, total: Expr, x: str) -> tuple[Function, int]:
    """Solve series = Sum_{n>=first} a(n)*w(n), where w(n) begins at a power of x that rises with n."""
    series, total = _down_to_a_sum(series, total)
    match total:
        case Fold("Sum", (index,), Call("range", (low, Const("oo"))), None, body) if literal(low) is not None:
            parts = [part for part in factors(body) if part != (1, Ref("a", (Var(index),)))]
        case _:
            raise FormulaError(NOT_TRIANGULAR, total.at)
    n, weight = Var(index), product_of(parts)
    power = _first_power(weight, total, x)
    slope, _ = (linear(power, index) if power else None) or (0, 0)
    if not power or slope <= 0 or "a" in references(weight) or len(parts) != len([*factors(body)]) - 1:
        raise FormulaError(NOT_TRIANGULAR, total.at)

    def at_power(expr: Expr) -> Expr:
        return Coefficient((x,), (power,), expr, at=total.at)

    varying = [part for part in parts if x in free_variables(part[1])]
    if varying == [(1, Binary("^", Var(x), power))]:
        scale = product_of((-sign, part) for sign, part in parts if (sign, part) not in varying)
        value = times(scale, at_power(series))
    else:
        k = Var(fresh("k", {index, x} | free_variables(series, weight)))
        term = Binary("*", Ref("a", (k,)), at_power(substitute(weight, {index: k})))
        earlier = Fold("Sum", (k.name,), span(low, plus(n, -1)), None, term)
        value = Binary("/", Binary("-", at_power(series), earlier), at_power(weight))
    return Function("a", (index,), value, at=total.at), literal(low) or 0


def _down_to_a_sum(series: Expr, side: Expr) -> tuple[Expr, Expr]:
    """Undo on both sides of an equation whatever stands around the sum over the terms."""
    match side:
        case Binary("+" | "*" as op, left, right) if "a" not in references(left):
            return _down_to_a_sum(Binary("-" if op == "+" else "/", series, left), right)
        case Call("exp", (exponent,)):
            return _down_to_a_sum(call("log", series), exponent)
        case Fold("Product", body=body):
            parts = [(sign, part) for sign, part in factors(body) if part != ONE]
            match parts:
                case [(sign, Binary("^", base, exponent))] if "a" not in references(base):
                    exponent, sign = (
                        (exponent.operand, -sign) if isinstance(exponent, Neg) else (exponent, sign)
                    )
                    logarithm = call("log", series)
                    total = replace(side, op="Sum", body=Binary("*", exponent, call("log", base)))
                    return logarithm if sign > 0 else Neg(logarithm), total
    return series, side


def _first_power(weight: Expr, total: Fold, x: str) -> Expr | None:
    from oeis_tool.analysis.leading import Leads, Unproved  # which imports FLINT

    try:
        return Leads((x,), Prover().having(x, of_type=Type.SERIES)).inside(total).of(weight).order
    except Unproved:
        return None
