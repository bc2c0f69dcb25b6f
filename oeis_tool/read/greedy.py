"""The lexicographically earliest sequence that meets a condition, as a greedy rule."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from oeis_tool.analysis.history import DEAD_ENDS
from oeis_tool.analysis.polynomials import linear, tidy
from oeis_tool.notation.placeholders import FIRST_INDEX, OF_EARLIER_TERMS
from oeis_tool.read.context import Context
from oeis_tool.read.history import as_first_index, extreme, indices, is_new, shift_of, with_candidate
from oeis_tool.read.statement import Opening
from oeis_tool.tree.conditions import all_of, bound_on, equated, links
from oeis_tool.tree.forms import Form, Formula
from oeis_tool.tree.make import call, compare, number, plus
from oeis_tool.tree.nodes import Binary, Call, Case, Cases, Expr, Least, Logic, Node, Not, Ref, Var
from oeis_tool.tree.parts import literal
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.spec import Function
from oeis_tool.tree.variables import substitute
from oeis_tool.tree.walk import references, rewrite

N, K = Var("n"), Var("k")

_MOST_APART = 100  # the indices in one condition


def earliest(context: Context, opening: Opening) -> tuple[Form, int]:
    """Ask each part of the condition of the latest term that it speaks of, as soon as that has its turn."""
    manner, kind, domain, stated = opening.parts
    context.linker.arities.setdefault("a", 1)
    given = _given_terms(context)
    rules = [*_demands(context.condition([stated], "n"))]
    if any(name in OF_EARLIER_TERMS and name != FIRST_INDEX for rule in rules for name in references(rule)):
        raise FormulaError("name the terms here by their indices, such as a(n-1)", stated.at)
    from_one = [rewrite(rule, partial(as_first_index, 1)) for rule in rules]
    lowest = min((shift for rule in from_one for shift in _shifts(rule, highest=False)), default=0)
    from_n = _least("n", context.condition([domain], "n")) if domain else None
    first = min(given, default=context.offset)
    if first is None:
        first = 1 if from_n is None else min(1, from_n + lowest)
    if from_n is not None and from_n + lowest < first:
        raise FormulaError(
            f"for n = {from_n} this speaks of a({from_n + lowest}), before the first", domain.at
        )
    rules = [rewrite(rule, partial(as_first_index, first)) for rule in rules]
    starts = [_first_with_terms(rule, first) if from_n is None else from_n for rule in rules]
    if len({*starts}) > 1 and max(starts) > first + len(given):
        context.doubts.append("each part of the condition is taken to hold wherever its own terms exist")
    due = [_at_its_latest_term(rule, start, first) for rule, start in zip(rules, starts, strict=True)]
    low, tests = _kind(context, context.condition([kind], "k") if kind else None)

    def term(n: int) -> Expr:
        start, asked = number(low), [*tests]
        if "increasing" in manner.chars and n > first:
            start = plus(Ref("a", (plus(N, -1),)), 1)
            if n - 1 in given:
                start = call("max", start, number(low))
        elif re.search("distinct|permutation", manner.chars) and (n > first or n == regular):
            asked.append(is_new("a", first, N, K))
        condition = all_of([*asked, *(rule for index, rule in due if index <= n)])
        return Least(K.name, start, condition, at=opening.whole.at) if condition else start

    free = first + len(given)
    regular = max(free + ("increasing" in manner.chars and not given), *(index for index, _ in due))
    if regular - free > _MOST_APART:
        raise FormulaError(f"the condition must apply within {_MOST_APART} terms", stated.at)
    values = {**given, **{n: term(n) for n in range(free, regular)}}
    cases = tuple(Case(compare(N, "=", number(n)), value) for n, value in values.items())
    body = Cases(cases, term(regular)) if cases else term(regular)
    context.functions["a"] = Function("a", ("n",), body, at=opening.whole.at)
    context.doubts.append(DEAD_ENDS)
    if "permutation" in manner.chars:
        context.doubts.append("nor is it proved that every number occurs")
    return Formula("a"), first


def _demands(condition: Expr | None) -> Iterator[Expr]:
    """Yield each thing that must hold, so that none waits for a later term than its own."""
    for part in links(condition):
        match part:
            case Not(Logic("or", alternatives)):
                yield from (demand for one in alternatives for demand in _demands(Not(one, at=one.at)))
            case _:
                yield part


def _given_terms(context: Context) -> dict[int, Expr]:
    if not (function := context.functions.get("a")):
        return {}
    body = function.body
    cases = body.cases if isinstance(body, Cases) and not body.otherwise else ()
    found = {literal(equated(function.params[0], case.condition)): case.value for case in cases}
    given = {n: found[n] for n in sorted(n for n in found if n is not None)}
    if not given or None in found or max(given) - min(given) >= len(given):
        raise FormulaError("beside these words only the first terms can be given", function.at)
    return given


def _least(var: str, test: Expr | None) -> int | None:
    bound = bound_on(var, test) if test else None
    return literal(bound[1]) if bound and bound[0] == ">=" else None


def _kind(context: Context, condition: Expr | None) -> tuple[int, list[Expr]]:
    """Take what is asked of every term apart into the least number and the other tests."""
    lows = {part: _least("k", part) for part in links(condition)}
    tests = [part for part, low in lows.items() if low is None]
    stated = [low for low in lows.values() if low is not None]
    if not (stated or Call("isprime", (K,)) in tests):
        context.doubts.append("the terms are taken to be positive")
    return max(stated, default=1), tests


def _shifts(rule: Expr, highest: bool) -> list[int]:
    """List the c of each a(n+c) that a rule speaks of, at one end of its ranges."""
    found = []
    for index, ranges in indices(rule, "a", {}):
        if (shift := shift_of(index, "n", ranges, highest)) is not None:
            found.append(shift)
        elif literal(tidy(extreme(index, ranges, highest))) is None:
            cause = "a term is chosen by those before it, so an index must be like n-1, n or n+1"
            raise FormulaError(cause, index.at)
    return found


def _first_with_terms(rule: Expr, first: int) -> int:
    """Give the least n, from the first index on, for which all the terms in a rule exist."""
    return first - min([0, *_shifts(rule, highest=False)])


def _at_its_latest_term(rule: Expr, from_n: int, first: int) -> tuple[int, Expr]:
    """Restate a rule for the candidate k for a(n). Give with it the first n to which it applies."""
    if not (shifts := _shifts(rule, highest=True)):
        raise FormulaError("this says nothing of a(n)", rule.at)
    latest = max(shifts)
    moved = _with_index(rule, plus(N, -latest)) if latest else rule
    return from_n + latest, with_candidate(moved, "a", "n", K, max(first, from_n + latest))


def _with_index(expr: Expr, index: Expr) -> Expr:
    """Put another index for n."""

    def tidied(node: Node) -> Expr | None:
        return replace(tidy(node), at=node.at) if isinstance(node, Binary) and linear(node, "n") else None

    return rewrite(substitute(expr, {"n": index}), tidied)
