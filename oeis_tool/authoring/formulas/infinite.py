"""Trying an infinite sum or product of numbers, which cannot be computed exactly, by cutting it short.

It is cut at two places, and only the terms on which both cuts agree are compared. That is no proof of
convergence, so it serves review, where the listed terms can bear it out, and never a definition.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeGuard

from oeis_tool.analysis.values import values_of
from oeis_tool.authoring.formulas.trial import Trial
from oeis_tool.tree.make import call, plus, span, times
from oeis_tool.tree.nodes import INFINITY, Binary, Call, Coefficient, Expr, Node, Num, Var
from oeis_tool.tree.spec import Function, Spec
from oeis_tool.tree.walk import N, rewrite

CUT_SHORT = "an infinite sum or product was cut short"
_LENGTHS = (6, 60, 600)
_MARGIN = 3  # digits before the first unsettled one that are not trusted either


def has_infinite_fold(spec: Spec) -> bool:
    if (values := values_of(spec.form)) and values.written:
        return False  # a search keeps the form whose values it lists
    return not spec.contains(Coefficient) and any(map(_runs_on, spec.nodes()))


def _runs_on(node: Node) -> TypeGuard[Call]:
    return isinstance(node, Call) and node.name == "range" and node.args[1] == INFINITY


def cut_trials(spec: Spec, try_out: Callable[[Spec], Trial]) -> Iterator[Trial]:
    for length in _LENGTHS:
        short, long = try_out(_cut(spec, length)), try_out(_cut(spec, 2 * length))
        same = {p: d for p, d in long.differences.items() if short.differences.get(p) == d}
        settled = (short.agreed & long.agreed) | same.keys()
        if not spec.main:  # the terms of a constant come in order
            first_unsettled = min({*range(len(settled) + 1)} - settled)
            is_complete = first_unsettled == short.compared == long.compared and not same
            settled = {*range(first_unsettled - (0 if is_complete else _MARGIN))}
        differences = {p: d for p, d in same.items() if p in settled}
        yield replace(long, agreed=long.agreed & settled, differences=differences)


def _cut(spec: Spec, length: int) -> Spec:
    def bounded(tree: N, reach: Expr) -> N:
        return rewrite(
            tree,
            lambda node: span(node.args[0], Binary("+", node.args[0], reach)) if _runs_on(node) else None,
        )

    def reach_in(function: Function) -> Expr:
        return plus(times(Num(2), call("abs", Var(function.params[0]))), length)

    functions = {name: bounded(function, reach_in(function)) for name, function in spec.functions.items()}
    return replace(spec, form=bounded(spec.form, Num(length)), functions=functions)
