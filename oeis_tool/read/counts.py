"""Writing a count of partitions or their kin as a formula, wherever its condition allows one.

Restricted parts are a generating function, so a b-file need not go through the objects at all.
"""

from dataclasses import replace

from oeis_tool.analysis.polynomials import linear
from oeis_tool.analysis.restrictions import Restrictions, restrictions
from oeis_tool.library import collection_of, is_over_objects
from oeis_tool.notation.meanings import tree_of
from oeis_tool.tree.conditions import all_of, bound_on, conjuncts
from oeis_tool.tree.make import call, compare, plus, span
from oeis_tool.tree.make import number as numeral
from oeis_tool.tree.nodes import (
    INFINITY,
    ONE,
    ZERO,
    Binary,
    Call,
    Compare,
    Expr,
    Fold,
    Node,
    Num,
    Ref,
    Relation,
    Var,
)
from oeis_tool.tree.parts import literal
from oeis_tool.tree.variables import free_variables, fresh, substitute
from oeis_tool.tree.walk import rewrite, walk

# Of n objects, with K parts if that is given. P(k) says that a part is allowed, and M(m) a multiplicity.
_ANY_NUMBER = {
    "partitions": "[x^n] 1/(Product_{k>=1, P(k)} (1 - x^k))",
    "compositions": "[x^n] 1/(1 - (Sum_{k>=1, P(k)} x^k))",
    "permutations": "n!*([x^n] exp(Sum_{k>=1, P(k)} x^k/k))",
    "setpartitions": "n!*([x^n] exp(Sum_{k>=1, P(k)} x^k/k!))",
}
_DISTINCT = {
    "partitions": "[x^n] Product_{k>=1, P(k)} (1 + x^k)",
    "permutations": "n!*([x^n] Product_{k>=1, P(k)} (1 + x^k/k))",
}
_BY_MULTIPLICITIES = "[x^n] Product_{k>=1, P(k)} (1 + (Sum_{m>=1, M(m)} x^(k*m)))"
_EXACTLY = {
    "compositions": "[x^n] (Sum_{k>=1, P(k)} x^k)^K",
    "permutations": "n!/K!*([x^n] (Sum_{k>=1, P(k)} x^k/k)^K)",
    "setpartitions": "n!/K!*([x^n] (Sum_{k>=1, P(k)} x^k/k!)^K)",
}
_OF_ANY_PARTS = {
    "partitions": "[x^(n-K)] 1/(Product_{k=1..K} (1 - x^k))",
    "permutations": "abs(Stirling1(n,K))",
    "setpartitions": "Stirling2(n,K)",
}
_AT_MOST = "[x^n] 1/(Product_{k=1..K} (1 - x^k))"
_OF_ONE_SIZE = {"partitions": "partitionsinto", "subsets": "combinations"}
_FAIL_IF_EMPTY = ("Max", "Min", "mean", "median")


def by_formula(node: Node) -> Expr | None:
    """Rewrite a fold over objects so that it goes through fewer of them, or through none."""
    if not (isinstance(node, Fold) and is_over_objects(node)):
        return None
    found = restrictions(node)
    if node.op == "Sum" and node.body == ONE and (count := _count(node, found)):
        return rewrite(count, lambda part: part if part.at else replace(part, at=node.at))
    return _of_one_size(node)


def over_indices(node: Node) -> Fold | None:
    """Give "p(i) < p(i+1) for all i" its range: every i at which it speaks of elements that exist."""
    if not (isinstance(node, Fold) and node.op in ("All", "Any") and node.ends and node.is_infinite):
        return None
    (i,), (low, _) = node.variables, node.ends
    shifts: dict[Expr, list[int]] = {}
    for part in walk(node):
        match part:
            case Call("element", (Var(name), index)) if (line := linear(index, i)) and line[0] == 1:
                shifts.setdefault(Var(name), []).append(line[1])
    if len(shifts) != 1 or (first := literal(low)) is None:
        return None
    ((whole, amounts),) = shifts.items()
    ends = numeral(max(first, 1 - min(amounts))), plus(call("length", whole), -max(amounts))
    return replace(node, over=span(*ends))


def counts_from_zero(body: Expr) -> bool:
    """Tell a count of the objects of size n that has a value at n = 0, where most such entries start."""
    if not (isinstance(body, Fold) and is_over_objects(body) and body.body == ONE):
        return False
    said = [part for test in restrictions(body).others for part in walk(test)]
    may_fail = any(_may_fail_if_empty(part) for part in said)
    is_empty_at_zero = linear(substitute(body.over.args[0], {"n": ZERO}), "n") == (0, 0)
    return is_empty_at_zero and body.over.name != "subsets" and not may_fail


def _may_fail_if_empty(node: Node) -> bool:
    match node:
        case Call("element", (_, index)):
            is_fixed = not free_variables(index) - {"n"}
            return is_fixed or any(isinstance(x, Call) and x.name != "element" for x in walk(index))
        case Binary("/" | "mod", _, divisor):
            return bool(free_variables(divisor))
        case Call("length" | "isdistinct" | "contains" | "count" | "members" | "range" | "abs"):
            return False
    return isinstance(node, Ref) or getattr(node, "op", getattr(node, "name", "")) in _FAIL_IF_EMPTY


def _count(fold: Fold, found: Restrictions) -> Expr | None:
    collection = collection_of(fold)
    if not fold.condition:
        size = collection.size and tree_of(collection.size, collection.params)
        return substitute(size, dict(zip(collection.params, fold.over.args, strict=True))) if size else None
    if by_difference := _with_its_extreme(fold, found):
        return by_difference
    if found.others or fold.over.name not in _ANY_NUMBER:
        return None
    name, is_free = fold.over.name, not (found.are_distinct or found.each_multiplicity)
    match found.number:
        case [] if found.each_multiplicity:
            is_plain = name == "partitions" and not found.are_distinct
            return _filled(_BY_MULTIPLICITIES, fold, found) if is_plain else None
        case []:
            return _filled((_DISTINCT if found.are_distinct else _ANY_NUMBER).get(name), fold, found)
        case [("=", number)] if is_free and _is_natural(number):
            formula = _EXACTLY.get(name) if found.each_part else _OF_ANY_PARTS.get(name, _EXACTLY.get(name))
            return _filled(formula, fold, found, number)
        case [("<=", number)] if (
            is_free and name == "partitions" and not found.each_part and _is_natural(number)
        ):
            return _filled(_AT_MOST, fold, found, number)
        case [("<=", number)] if not found.each_multiplicity:
            return _by_number_of_parts(fold, number)
    return None


def _is_natural(number: Expr) -> bool:
    """The formulas hold for a whole number of parts from 0 on. An index of a table is taken to be one."""
    return all(isinstance(node, Var | Num) or getattr(node, "op", "") in ("+", "*") for node in walk(number))


def _filled(formula: str | None, fold: Fold, found: Restrictions, number: Expr = ZERO) -> Expr | None:
    if not formula:
        return None
    tests = {"P": found.allowed, "M": all_of(found.each_multiplicity)}
    free = free_variables(fold)
    # The names that the formula binds must hide none of those that come into it.
    written = tree_of(formula.replace("P(k)", "k = P").replace("M(m)", "m = M"), ("n", "K", *tests))
    outside = Call("listed", tuple(map(Var, sorted(free))))
    filled = substitute(
        written, {"n": fold.over.args[0], "K": number, **{name: call(name, outside) for name in tests}}
    )

    def with_its_test(node: Node) -> Fold | None:
        match node:
            case Fold(condition=Compare((k, Call(name)), _)) if name in tests:
                test = tests[name]
                return _within_bounds(
                    replace(node, condition=test and substitute(test, {found.part.name: k}))
                )
        return None

    return rewrite(filled, with_its_test)


def _within_bounds(fold: Fold) -> Fold:
    """Write Product_{k>=1, k >= 3} as Product_{k>=3}."""
    (k,), (low, high) = fold.variables, fold.over.args
    others = []
    for test in conjuncts(fold.condition):
        match bound_on(k, test):
            case ">=", Num(value) if low == ONE and value >= 1:
                low = Num(value)
            case "<=", end if isinstance(end, Num | Var) and high == INFINITY and end != Var(k):
                high = end
            case _:
                others.append(test)
    return replace(fold, over=span(low, high), condition=all_of(others))


def _with_its_extreme(fold: Fold, found: Restrictions) -> Expr | None:
    """Those whose largest part is m are those with none above m, less those with none from m on."""
    match found.others:
        case [Compare((Fold("Max" | "Min" as op) as extreme, m), ("=",)) as test] if extreme.is_plain:
            others = [link for link in conjuncts(fold.condition) if link != test]
            signs: tuple[Relation, Relation] = ("<=", "<") if op == "Max" else (">=", ">")
            folds = [replace(fold, condition=all_of([*others, compare(extreme, sign, m)])) for sign in signs]
            is_sorted = len(others) < len(conjuncts(fold.condition)) and not restrictions(folds[0]).others
            counts = [count for one in folds if is_sorted and (count := _count(one, restrictions(one)))]
            return Binary("-", *counts) if len(counts) == 2 else None
    return None


def _by_number_of_parts(fold: Fold, most: Expr) -> Expr | None:
    """Add up the counts with 0, 1, ... parts."""
    j = Var(fresh("j", {node.name for node in walk(fold) if isinstance(node, Var)}))

    def exactly(link: Expr) -> Expr:
        match link:
            case Compare((Call("length") as number, bound), ("<=",)) if bound == most:
                return compare(number, "=", j)
        return link

    one = replace(fold, condition=all_of(map(exactly, conjuncts(fold.condition))))
    count = by_formula(one) if one != fold else None
    return count and Fold("Sum", (j.name,), span(ZERO, most), None, count)


def _of_one_size(fold: Fold) -> Fold | None:
    size, tests = call("length", Var(fold.variables[0])), conjuncts(fold.condition)
    for test in tests if fold.over.name in _OF_ONE_SIZE else ():
        match test:
            case Compare((left, k), ("=",)) if (
                left == size and _is_natural(k) and fold.variables[0] not in free_variables(k)
            ):
                over = Call(_OF_ONE_SIZE[fold.over.name], (*fold.over.args, k), at=fold.over.at)
                return replace(
                    fold, over=over, condition=all_of(other for other in tests if other is not test)
                )
    return None
