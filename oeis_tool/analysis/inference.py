"""The type of an expression."""

from typing import assert_never

from oeis_tool.analysis.divisibility import divides
from oeis_tool.analysis.facts import Facts
from oeis_tool.analysis.hypergeometric import by_euler, last_term
from oeis_tool.library import REDUCTIONS, builtin
from oeis_tool.library.analytic import is_limit
from oeis_tool.library.polynomials import Polynomial
from oeis_tool.tree.nodes import (
    Binary,
    Calculus,
    Call,
    Cases,
    Coefficient,
    Compare,
    Const,
    Expr,
    Fold,
    Least,
    Logic,
    Neg,
    Not,
    Num,
    Ref,
    Solution,
    Unknown,
    Var,
)
from oeis_tool.tree.parts import literal
from oeis_tool.tree.types import Type


def inferred_type(expr: Expr, facts: Facts) -> Type:
    """Find the type from those of the parts. `Facts.type_of` remembers the answers."""
    if facts.is_series(expr):
        return Type.SERIES
    match expr:
        case Num() | Least():
            return Type.INTEGER
        case Var(name):
            return facts.variables.get(name, Type.RATIONAL)
        case Const():
            return Type.REAL
        case Neg(operand):
            return facts.type_of(operand)
        case Binary():
            return _of_operation(expr, facts)
        case Call("binomial" | "Pochhammer", (x, _)):
            return min(facts.type_of(x), Type.RATIONAL)
        case Call("hypergeom", args) if last_term(expr, facts) or by_euler(expr, facts):
            return max(Type.RATIONAL, *map(facts.type_of, args))
        case Call(_, args) if isinstance(family := builtin(expr), Polynomial):
            return max(Type.RATIONAL if family.has_fractions else Type.INTEGER, *map(facts.type_of, args[1:]))
        case Call("listed", args):
            return max(map(facts.type_of, args)).listed
        case Call("element", (whole, _)):
            return facts.type_of(whole).member
        case Call(_, args):
            return builtin(expr).gives or max(map(facts.type_of, args))
        case Ref(name):
            return facts.results.get(name, Type.RATIONAL)
        case Compare() | Logic() | Not():
            return Type.CONDITION
        case Cases():
            return max(branch.inside.type_of(branch.value) for branch in facts.branches(expr))
        case Fold():
            return _of_fold(expr, facts)
        case Coefficient():
            return Type.RATIONAL
        case Calculus() | Solution() | Unknown():
            return Type.SERIES
        case _:
            assert_never(expr)


def _of_fold(fold: Fold, facts: Facts) -> Type:
    if is_limit(fold):
        return Type.REAL
    if REDUCTIONS[fold.op].takes is Type.INTEGER:
        return Type.INTEGER
    term = facts.at_term(fold).type_of(fold.body)
    match fold.op:
        case "List":
            return term.listed
        case "Det" | "Permanent":
            return term.member
    return term


def _of_operation(expr: Binary, facts: Facts) -> Type:
    left, right = expr.left, expr.right
    if expr.op == "^":
        if not facts.is_integer(right):
            return Type.REAL
        never_divides = literal(left) in (1, -1) or facts.at_least(right, 0)
        return max(facts.type_of(left), Type.INTEGER if never_divides else Type.RATIONAL)
    widest = max(facts.type_of(left), facts.type_of(right))
    if expr.op == "/" and widest is Type.INTEGER and not divides(right, left, facts):
        return Type.RATIONAL
    return widest
