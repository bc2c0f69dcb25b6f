"""Recognising the folds and searches that ask about earlier terms.

The tree has no node for history: "k is not already in the sequence" is All_{j=1..n-1} a(j) != k. What is
found here tells an evaluator or a printer what to keep, so that it need not go through every j again.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from oeis_tool.analysis.polynomials import linear
from oeis_tool.analysis.sharing import is_running
from oeis_tool.tree.conditions import MIRRORED, all_of, bound_on, conjuncts, links
from oeis_tool.tree.forms import Search
from oeis_tool.tree.make import compare, number, plus, span
from oeis_tool.tree.nodes import (
    ONE,
    Call,
    Case,
    Cases,
    Compare,
    Expr,
    Fold,
    Least,
    Logic,
    Node,
    Not,
    Num,
    Ref,
    Relation,
    Var,
)
from oeis_tool.tree.parts import literal
from oeis_tool.tree.spec import Spec
from oeis_tool.tree.variables import free_variables, substitute
from oeis_tool.tree.walk import walk

INDEX = "index of the past"  # a variable that no author can write
DEAD_ENDS = (
    "each term is the least that fits the earlier ones; that is the lexicographically earliest sequence"
    " only if it never meets a dead end, which is not proved"
)


class Past(NamedTuple):
    """The values of `key`, whose one variable is `INDEX`, from the index `first` on."""

    key: Expr
    first: int

    def at(self, index: Expr) -> Expr:
        """Write the value at an index."""
        return substitute(self.key, {INDEX: index})


class Lookup(NamedTuple):
    """A fold to which only those indices up to `last` matter where the past has the value `sought`.

    `rest` is the same fold without that test. It is an All only with no body left: none may be found.
    """

    past: Past
    last: Expr
    sought: Expr
    rest: Fold

    @property
    def question(self) -> str | None:
        """Say what is asked of those indices, if one number answers it."""
        rest = self.rest
        if rest.op in ("All", "Any"):
            return "absent" if rest.op == "All" else "present"
        if rest.op == "Sum" and rest.body == ONE and not rest.condition:
            return "count"
        return {"Min": "first", "Max": "last"}.get(rest.op) if rest.is_plain else None


class Comparison(NamedTuple):
    """A comparison of the past, on the left, with a value that its index has no part in."""

    past: Past
    relation: Relation
    value: Expr


class Greedy(NamedTuple):
    """A search for the least number that is not in the past, up to the index `last`."""

    past: Past | None  # None if numbers may be used again
    last: Expr
    kind: Expr | None  # what is asked of a candidate alone, so that a failure is for good
    rule: Expr | None  # all else that is asked of it


class Records(NamedTuple):
    """The test that a `value` is greater, or less, than the `best` of those before it."""

    value: Expr
    relation: Relation
    best: Fold


def comparison_of(condition: Expr, var: str, low: Expr) -> Comparison | None:
    """Read a condition as a comparison of a sequence at `var`, from `low` on, with a value that varies."""
    first = literal(low)
    if isinstance(condition, Call) and condition.name == "aresame":  # of lists, which can be kept as well
        condition = Compare(condition.args, ("=",))
    match condition:
        case Compare((left, right), (relation,)) if first is not None:
            if var in free_variables(right):
                left, right, relation = right, left, MIRRORED.get(relation, relation)
            others = free_variables(right)
            if free_variables(left) == {var} and others and var not in others and _is_worth_keeping(left):
                return Comparison(Past(substitute(left, {var: Var(INDEX)}), first), relation, right)
    return None


def _is_worth_keeping(key: Expr) -> bool:
    return any(isinstance(part, Ref | Call) for part in walk(key))


def follows_an_index(last: Expr) -> bool:
    """Tell an end such as n - 1, with which what is kept grows no faster than the list of terms."""
    names = free_variables(last)
    found = linear(last, min(names)) if len(names) == 1 else None
    return found is not None and found[0] == 1


def lookup_of(node: Node) -> Lookup | None:
    """Recognise Sum_{j=1..n} [b(j) = x], Max_{j=1..n-1, a(j) = x} j, All_{j=1..n-1} a(j) != x, and so on."""
    if not (isinstance(node, Fold) and node.ends and follows_an_index(node.ends[1])):
        return None
    (var,), (low, last) = node.variables, node.ends
    condition, relation, rest = node.condition, "=", node
    match node:
        case Fold("All" | "Any", condition=None):
            condition, relation = node.body, "!=" if node.op == "All" else "="
        case Fold("Sum", _, _, None, Cases((Case(condition, body),), Num(0))):
            rest = replace(node, body=body)
        case Fold(op) if op not in ("Sum", "Product", "Min", "Max"):
            return None
    first, *others = conjuncts(condition) or [ONE]
    test = comparison_of(first, var, low)
    if not test or test.relation != relation or (others and node.op in ("All", "Any")):
        return None
    return Lookup(test.past, last, test.value, replace(rest, condition=all_of(others)))


def passage_of(node: Node) -> Comparison | None:
    """Recognise the first index at which a sequence reaches or passes a value."""
    test = comparison_of(node.condition, node.var, node.low) if isinstance(node, Least) else None
    return test if test and test.relation in (">", ">=") else None


def absence_of(condition: Expr) -> Lookup | None:
    """Recognise that a value is not in the past, however that is written."""
    match condition:
        case Not(inner):
            lookup, wanted = lookup_of(inner), "present"
        case Compare((inner, Num(0)), ("=",)):
            lookup, wanted = lookup_of(inner), "count"
        case _:
            lookup, wanted = lookup_of(condition), "absent"
    return lookup if lookup and lookup.question == wanted else None


def greedy_of(least: Least) -> Greedy | None:
    """Recognise the least number that is not in the past and meets a condition."""
    k, parts = least.var, conjuncts(least.condition)
    for i, part in enumerate(parts):
        lookup = absence_of(part)
        if lookup and lookup.sought == Var(k) and k not in free_variables(lookup.last):
            others = parts[:i] + parts[i + 1 :]
            # A test may rely on those before it, so only the leading ones can be tried apart.
            alone = next((j for j, test in enumerate(others) if free_variables(test) != {k}), len(others))
            return Greedy(lookup.past, lookup.last, all_of(others[:alone]), all_of(others[alone:]))
    return None


def chooses_greedily(fold: Fold) -> bool:
    """Recognise the least or the greatest of some numbers that is not in the past."""
    absences = filter(None, map(absence_of, conjuncts(fold.condition)))
    return fold.op in ("Min", "Max") and any(lookup.sought == fold.body for lookup in absences)


def shared_factor(k: str, rule: Expr | None) -> tuple[Expr, bool] | None:
    """Find a number with which k must share a factor, and say whether it must be the whole number."""
    for part in conjuncts(rule):
        match part:
            case Call("divides", (other, Var(name))) if name == k and k not in free_variables(other):
                return other, True
            case Not(Call("iscoprime", pair)) | Compare((Call("gcd", pair), Num(1)), (">" | "!=",)):
                others = [x for x in pair if k not in free_variables(x)]
                if len(pair) == 2 and Var(k) in pair and others:
                    return others[0], False
    return None


def coprime_to(k: str, rule: Expr | None) -> Iterator[Expr]:
    """Yield the numbers to which k must be coprime."""
    for part in conjuncts(rule):
        match part:
            case Call("iscoprime", pair) | Compare((Call("gcd", pair), Num(1)), ("=",)):
                if len(pair) == 2 and Var(k) in pair:
                    yield from (x for x in pair if k not in free_variables(x))


def ceiling_of(k: str, rule: Expr | None) -> tuple[Expr, bool] | None:
    """Find a number that k cannot exceed, and say whether that is because k must divide it."""
    for part in links(rule):
        bound = bound_on(k, part)
        if bound and bound[0] == "<=" and k not in free_variables(bound[1]):
            return bound[1], False
        match part:
            case Call("divides", (Var(name), other)) if name == k and k not in free_variables(other):
                return other, True
    return None


def records_of(form: Node) -> Records | None:
    """Recognise a search for the indices or the values at which a sequence beats all its earlier values."""
    match form:
        case Search(
            k, start, Logic("or", (is_first, Compare((value, Fold(op, (j,)) as best), (sign,)))), listed
        ):
            pass
        case _:
            return None
    before = Fold(op, (j,), span(number(start), plus(Var(k), -1)), None, substitute(value, {k: Var(j)}))
    firsts = compare(Var(k), "=", number(start)), compare(Var(k), "<=", number(start))
    is_a_record = (sign, op) in ((">", "Max"), ("<", "Min")) and is_first in firsts and best == before
    are_listed = listed == Var(k) or (listed == value and op == "Max")
    return Records(value, sign, before) if is_a_record and are_listed else None


def looks_back(spec: Spec) -> bool:
    """Tell whether the terms of a definition ask about all the earlier values of something."""
    folds = [node for node in spec.nodes() if isinstance(node, Fold)]
    is_record = isinstance(spec.form, Search) and any(
        fold.op in ("Max", "Min") and is_running(fold) and spec.form.var in free_variables(fold)
        for fold in folds
    )
    return is_record or any(map(lookup_of, folds))
