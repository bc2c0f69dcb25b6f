"""Giving each fold over an endless range the finite one that its conditions prove."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from oeis_tool.analysis.chains import Chain, chain_of
from oeis_tool.analysis.facts import Facts
from oeis_tool.analysis.polynomials import degree
from oeis_tool.analysis.solutions import Loop, Plan, Unbounded, plan
from oeis_tool.analysis.termwise import TermwiseProver
from oeis_tool.analysis.values import Values, other_tests, values_of
from oeis_tool.library import REDUCTIONS
from oeis_tool.tree.conditions import OPPOSITE, all_of, conjuncts, links
from oeis_tool.tree.forms import Search, Table, Triangle
from oeis_tool.tree.make import call, compare, fold_of, iverson, number, span
from oeis_tool.tree.nodes import (
    ONE,
    ZERO,
    Call,
    Case,
    Cases,
    Coefficient,
    Compare,
    Expr,
    Fold,
    Least,
    Logic,
    Node,
    Not,
    Ref,
    Var,
)
from oeis_tool.tree.parts import is_polynomial
from oeis_tool.tree.spec import Function, Spec
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import free_variables, fresh, substitute
from oeis_tool.tree.walk import map_children, rewrite, walk

_TRUE = compare(ZERO, "=", ZERO)


def with_ranges(spec: Spec) -> Spec:
    """Bound every fold that can be. A search keeps the form whose values it lists, as that is its method."""
    bounder = _Bounder(spec)
    functions = {
        name: replace(function, body=bounder.visit(function.body, _inside(function, spec)))
        for name, function in spec.functions.items()
    }
    form, facts = spec.form, _about_sequences(spec)
    if isinstance(form, Search):
        form = _search_with_ranges(form, spec)
    elif isinstance(form, Triangle) and spec.main:
        form = bounder.visit(form, facts.having(*spec.main.params))
    else:
        form = bounder.visit(form, facts)
    return replace(spec, form=form, functions=functions, as_written=bounder.as_written)


def among_values(search: Search, spec: Spec) -> Values | None:
    """Find a written form whose values can be listed. One such as 4*k + 1 is better tested."""
    values = values_of(search)
    if not (values and values.written):
        return None
    if len(values.variables) == 1 and degree(values.value, values.variables[0]) in (0, 1):
        return None
    try:
        up_to(values, limit_for(search), search.start, spec)
    except Unbounded:
        return None
    return values


def as_a_test(search: Search, spec: Spec) -> Expr:
    """Give the whole condition of a search as a test of one number."""
    tested: Expr = _Bounder(spec).visit(search.condition, _at_candidate(search, spec))
    return tested


def up_to(values: Values, limit: Var, start: int, spec: Spec) -> tuple[Plan, Expr, Facts]:
    """Plan the loops that meet the values from `start` to a limit. Give the value and the facts outside."""
    facts = _about_sequences(spec).having(limit.name).given(compare(limit, ">=", ONE))
    bounder = _Bounder(spec)
    value, *stated = map(bounder.written_out, (values.value, *values.conditions))
    within = compare(value, "<=", limit), compare(value, ">=", number(start))
    found = plan(values.variables, [*stated, *within], facts, may_solve=False)
    inside = facts.having(*values.variables)
    for loop in found.loops:
        loop.conditions = [bounder.visit(condition, inside) for condition in loop.conditions]
    return found, value, facts


def least_value(values: Values, spec: Spec) -> Fraction | None:
    """Give a number that the values of a form are never below."""
    return _about_sequences(spec).having(*values.variables).given(*values.conditions).low(values.value)


def limit_for(search: Search) -> Var:
    """Name the number up to which the values of a form are listed."""
    return Var(fresh("m", {part.name for part in walk(search) if isinstance(part, Var)}))


def terms_up_to(search: Search, spec: Spec) -> tuple[str, Expr] | None:
    """Give a variable and the list of the terms up to it, if they are the values of a written form."""
    values = among_values(search, spec)
    if not values or values.ways != (">=", 1):
        return None
    limit = limit_for(search)
    found, value, facts = up_to(values, limit, search.start, spec)
    if not facts.having(*values.variables).given(*values.conditions).is_integer(value):
        found.loops[-1].conditions.append(call("isinteger", value))
    terms: Expr = call("set", _folded("List", found, value))
    if others := other_tests(search, values):
        terms = Fold("List", (search.var,), call("members", terms), others, Var(search.var))
    return limit.name, terms


def refuse_unbounded(spec: Spec) -> None:
    """Name the variable of a quantifier, a count or a list that has been left without an end."""
    form: Node = spec.form
    if isinstance(spec.form, Search) and (values := among_values(spec.form, spec)):
        form = other_tests(spec.form, values) or _TRUE
    for root in (form, *spec.functions.values()):
        for fold in _endless(root):
            chain, facts = chain_of(fold), TermwiseProver().having(*free_variables(fold))
            has_equation = any(getattr(one, "relations", None) == ("=",) for one in chain.conditions)
            if fold.op in ("Sum", "Product") and not (has_equation and chain.variables[1:]):
                continue  # it may be an infinite sum
            if fold.op in ("Max", "Min", "gcd", "lcm") and not chain.variables[1:]:
                continue  # the error comes with the term that needs it
            try:
                plan(chain.variables, chain.conditions, facts)
                raise Unbounded(chain.variables[0])
            except Unbounded as error:
                error.at = fold.at
                raise


def _endless(node: Node) -> Iterator[Fold]:
    """Yield the folds without an end, apart from those of power series."""
    in_series = {id(inner) for part in walk(node) if isinstance(part, Coefficient) for inner in walk(part)}
    folds = (part for part in walk(node) if isinstance(part, Fold) and part.is_infinite)
    return (fold for fold in folds if id(fold) not in in_series)


def _about_sequences(spec: Spec) -> Facts:
    """Listed terms are integers; of a helper's values nothing is known."""
    results = dict.fromkeys([*spec.uses, *spec.entries], Type.INTEGER)
    return TermwiseProver({**results, **dict.fromkeys(spec.functions, Type.REAL)})


def _inside(function: Function, spec: Spec) -> Facts:
    facts = _about_sequences(spec)
    if function is not spec.main:
        return facts.having(*function.params, of_type=Type.REAL)
    facts = facts.having(*function.params)
    if function.name in spec.recursive:  # it may be called below its offset
        return facts
    n, k = Var(function.params[0]), Var(function.params[-1])
    columns = spec.form.has_column(k) if isinstance(spec.form, Table) else None
    in_table = (
        link
        for link in links(columns)
        if isinstance(link, Compare) and all(map(is_polynomial, link.operands))
    )
    return facts.given(compare(n, ">=", number(spec.offset)), *in_table)


def _at_candidate(search: Search, spec: Spec) -> Facts:
    least = min(search.start, 0) if search.start_assumed else search.start  # 0 is tried for a note
    return _about_sequences(spec).having(search.var).given(compare(Var(search.var), ">=", number(least)))


def _search_with_ranges(search: Search, spec: Spec) -> Search:
    values, bounder, facts = among_values(search, spec), _Bounder(spec), _at_candidate(search, spec)
    kept = values and values.written
    tests = [test if test is kept else bounder.visit(test, facts) for test in conjuncts(search.condition)]
    if tests == conjuncts(search.condition):
        return replace(search, value=bounder.visit(search.value, facts))
    return replace(search, condition=all_of(tests) or _TRUE, value=bounder.visit(search.value, facts))


class _Bounder:
    """Goes through a tree with the facts at each place."""

    def __init__(self, spec: Spec) -> None:
        self.spec = spec
        self.as_written: dict[Least, Expr] = {}

    def visit(self, node: Any, facts: Facts) -> Any:
        if not any(isinstance(part, Fold) and part.is_infinite for part in walk(node)):
            return node
        match node:
            case Fold() if (
                node.is_infinite and not facts.is_series(node) and (ended := self._ended(node, facts))
            ):
                placed = rewrite(ended, lambda part: None if part.at else replace(part, at=node.at))
                return self.visit(placed, facts)
            case Fold(_, _, over, condition, body):
                condition = condition and self.visit(condition, facts.at_member(node))
                body = self.visit(body, facts.at_term(node))
                return replace(node, over=self.visit(over, facts), condition=condition, body=body)
            case Cases(cases, otherwise):
                visited = []
                for case in cases:
                    value = self.visit(case.value, facts.given(case.condition))
                    visited.append(Case(self.visit(case.condition, facts), value, at=case.at))
                    facts = facts.given(Not(case.condition))
                return replace(
                    node, cases=tuple(visited), otherwise=otherwise and self.visit(otherwise, facts)
                )
            case Least(_, low, condition):
                bounded = self.visit(condition, facts.at_candidate(node))
                least = replace(node, low=self.visit(low, facts), condition=bounded)
                self.as_written[least] = condition
                return least
            case Coefficient(variables, powers, body):
                body = self.visit(body, facts.having(*variables, of_type=Type.SERIES))
                return replace(node, powers=tuple(self.visit(power, facts) for power in powers), body=body)
        return map_children(node, lambda child: self.visit(child, facts))

    def written_out(self, expr: Expr) -> Expr:
        """Put in the formulas of the helpers that are polynomials."""

        def formula(node: Node) -> Expr | None:
            if not isinstance(node, Ref) or node.name in self.spec.recursive:
                return None
            helper = self.spec.functions.get(node.name)
            if not helper or any(degree(helper.body, param) is None for param in helper.params):
                return None
            return substitute(helper.body, dict(zip(helper.params, node.args, strict=True)))

        return rewrite(expr, formula)

    def _ended(self, fold: Fold, facts: Facts) -> Expr | None:
        if fold.op in ("Det", "Permanent"):
            return None
        for most in (None, 1):
            with suppress(Unbounded):
                return self._planned(chain_of(fold, most), facts)
        with suppress(Unbounded):
            return self._by_its_alternatives(chain_of(fold), facts)
        return None

    def _planned(self, chain: Chain, facts: Facts) -> Expr:
        conditions = [*map(self.written_out, chain.conditions)]
        found = plan(chain.variables, conditions, facts, may_solve=chain.op not in ("List", "Join"))
        return _folded(chain.op, found, substitute(chain.body, found.solved))

    def _by_its_alternatives(self, chain: Chain, facts: Facts) -> Expr | None:
        """Bound each side of an "or" alone; and take "all are not" as "none is"."""
        if chain.op == "All":
            failing = (*chain.conditions, *conjuncts(_negated(chain.body)))
            return Not(self._planned(replace(chain, op="Any", conditions=failing), facts))
        choice = next((one for one in chain.conditions if isinstance(one, Logic)), None)
        if chain.op != "Any" or not choice:
            return None
        others = [one for one in chain.conditions if one is not choice]
        sides = (replace(chain, conditions=(*others, *conjuncts(side))) for side in choice.conditions)
        return Logic("or", tuple(self._planned(side, facts) for side in sides))


def _negated(condition: Expr) -> Expr:
    match condition:
        case Not(inner):
            return inner
        case Compare((left, right), (relation,)):
            return compare(left, OPPOSITE[relation], right)
    return Not(condition)


def _folded(op: str, found: Plan, body: Expr) -> Expr:
    """Write the loops of a plan as folds."""
    if op == "Any":
        return _asking(found.before, found.loops)
    if op in ("Max", "Min") and found.loops[1:]:  # an inner loop may be empty
        return fold_of(op, Call("members", (_folded("List", found, body),)))
    if op in ("Sum", "Product") and (guard := all_of(found.before)):
        total = _folded(op, replace(found, before=[]), body)
        is_count = op == "Sum" and total == ONE
        return iverson(guard) if is_count else Cases((Case(guard, total),), number(REDUCTIONS[op].empty or 0))
    if op in ("Sum", "Product") and not found.loops:
        return body
    first, *others = found.loops or [Loop(fresh("j", free_variables(body, *found.before)), span(ONE, ONE))]
    for loop in reversed([replace(first, conditions=[*found.before, *first.conditions]), *others]):
        body = Fold(op, (loop.var,), loop.over, all_of(loop.conditions), body)
        op = "Join" if op == "List" else op
    return body


def _asking(conditions: list[Expr], loops: list[Loop]) -> Expr:
    """Write that some conditions hold, and that the loops within them meet a solution."""
    match loops:
        case []:
            return all_of(conditions) or _TRUE
        case [Loop(_, Call("range", (low, high)), [])]:
            return all_of([*conditions, compare(low, "<=", high)]) or _TRUE
    loop, *inner = loops
    if inner:
        found = Fold("Any", (loop.var,), loop.over, all_of(loop.conditions), _asking([], inner))
    else:
        found = Fold("Any", (loop.var,), loop.over, None, _asking(loop.conditions, []))
    return all_of([*conditions, found]) or found
