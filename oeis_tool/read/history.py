"""Writing out, in a whole definition, what its words say of earlier terms and of iterations."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import count
from typing import Any

from oeis_tool.analysis.history import comparison_of, follows_an_index
from oeis_tool.analysis.orbits import Steps, counted, iterates
from oeis_tool.analysis.polynomials import linear, linear_form
from oeis_tool.notation.placeholders import (
    EARLIER,
    FIRST_INDEX,
    OF_EARLIER_TERMS,
    STEPS,
    STEPS_OR,
    TIMES_SEEN,
    TOTAL,
)
from oeis_tool.tree.conditions import MIRRORED, all_of, bound_on, conjuncts
from oeis_tool.tree.make import compare, number, plus, span
from oeis_tool.tree.nodes import (
    INFINITY,
    ONE,
    ZERO,
    Binary,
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
    Var,
)
from oeis_tool.tree.parts import literal
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.spec import Function, Spec
from oeis_tool.tree.variables import free_variables, fresh, substitute
from oeis_tool.tree.walk import children, map_children, rewrite, walk

Ranges = Mapping[str, tuple[Expr, ...]]  # the two ends of each bound variable

_THIS_INDEX = "this index"  # a variable that no author can write


def with_history(spec: Spec, first: int, unused_name: Callable[[str], str]) -> Spec:
    """Replace the placeholders, and restate what would search the past. The terms begin at index `first`."""
    if (main := spec.main) and len(main.params) == 1:
        spec = spec.having(_with_its_past(main, first))
    for node in spec.nodes():
        if isinstance(node, Ref) and node.name in OF_EARLIER_TERMS:
            raise FormulaError("only a rule for a(n) itself can speak of the earlier terms", node.at)
    return _with_iterations(spec.rewritten(_as_a_record), unused_name)


def is_new(name: str, first: int, n: Expr, value: Expr) -> Fold:
    """Write that a value is none of the terms before index n."""
    j = fresh("j", free_variables(n, value) | {"n", "k"})
    differs = compare(Ref(name, (Var(j),)), "!=", value)
    return Fold("All", (j,), span(number(first), plus(n, -1)), None, differs, at=value.at)


def as_first_index(first: int, node: Node) -> Expr | None:
    """Fill in where k starts in "a(k) < 5 for all k < n"."""
    return number(first) if isinstance(node, Ref) and node.name == FIRST_INDEX else None


def _with_its_past(main: Function, first: int) -> Function:
    n = main.params[0]

    def written_out(node: Node) -> Expr | None:
        match node:
            case Ref(name, (Num(back),)) if name == EARLIER:
                return Ref(main.name, (plus(Var(_THIS_INDEX), -back),), at=node.at)
            case Ref(name) if name == TOTAL:
                before = span(number(first), plus(Var(_THIS_INDEX), -1))
                return Fold("Sum", ("j",), before, None, Ref(main.name, (Var("j"),)), at=node.at)
            case Compare((Ref(name, (value,)), Num(0)), (">",)) if name == TIMES_SEEN:
                new = is_new(main.name, first, Var(_THIS_INDEX), value)
                term = Ref(main.name, (Var(new.variables[0]),))
                return replace(new, op="Any", body=compare(value, "=", term))
            case Not(Fold("Any", _, over, None, Compare((value, _), ("=",)))) if (
                _THIS_INDEX in free_variables(over)
            ):
                return is_new(main.name, first, Var(_THIS_INDEX), value)
        return as_first_index(first, node)

    body = substitute(rewrite(main.body, written_out), {_THIS_INDEX: Var(n)})
    return replace(main, body=_with_candidates(body, main.name, n, first))


def _with_candidates(body: Expr, name: str, n: str, first: int) -> Expr:
    """In "a(n) is the least k such that a(n) + a(n-1) is prime", the second a(n) is k."""
    match body:
        case Cases(cases, otherwise):
            cases = tuple(replace(c, value=_with_candidates(c.value, name, n, first)) for c in cases)
            return replace(
                body, cases=cases, otherwise=otherwise and _with_candidates(otherwise, name, n, first)
            )
        case Least(k, _, condition) if k != n:
            return replace(body, condition=with_candidate(condition, name, n, Var(k), first))
        case Fold("Min" | "Max", (k,), _, condition, term) if condition and term == Var(k) and k != n:
            return replace(body, condition=with_candidate(condition, name, n, Var(k), first))
    return body


def with_candidate(condition: Expr, name: str, n: str, k: Var, first: int) -> Expr:
    """Put the candidate k for the term of index n, which is at least `first`, wherever that may be meant."""
    candidate = Var("candidate for this term")

    def visit(node: Any, ranges: Ranges) -> Any:
        match node:
            case Fold("Sum" | "Product" as op, (j,), _, None, term) if _takes_in(node, name, n, first):
                earlier = replace(node, over=span(node.over.args[0], plus(Var(n), -1)))
                latest = visit(substitute(term, {j: Var(n)}), ranges)
                return Binary("+" if op == "Sum" else "*", visit(earlier, ranges), latest)
            case Fold(variables=bound) if n in bound:
                return node
            case Least(var) if var == n:
                return node
            case Fold(_, (j,), Call("range", ends)):
                return map_children(node, lambda part: visit(part, {**ranges, j: ends}))
            case Ref(called, (index,)) if called == name and shift_of(index, n, ranges, highest=True) == 0:
                if linear(index, n) == (1, 0):
                    return candidate
                return Cases((Case(compare(index, "=", Var(n)), candidate),), node)
        return map_children(node, lambda part: visit(part, ranges))

    changed: Expr = visit(condition, {})
    return substitute(changed, {candidate.name: k}) if changed != condition else condition


def _takes_in(fold: Fold, name: str, n: str, first: int) -> bool:
    """Tell a sum or a product whose last term is always there, and has a(n)."""
    low = literal(fold.ends[0]) if fold.ends and fold.ends[1] == Var(n) else None
    return low is not None and low <= first and Ref(name, (Var(fold.variables[0]),)) in walk(fold.body)


def shift_of(index: Expr, n: str, ranges: Ranges, highest: bool) -> int | None:
    """Return c, if the highest or the lowest value that an index takes is n + c."""
    slope, shift = linear(extreme(index, ranges, highest), n) or (0, 0)
    return shift if slope == 1 else None


def extreme(index: Expr, ranges: Ranges, highest: bool) -> Expr:
    """Put for each bound variable the end that makes an index highest, or lowest, where that is plain."""
    for var, (low, high) in reversed([*ranges.items()]):
        form = linear_form(index)
        slope = form.pop(Var(var), 0)
        if slope and var not in free_variables(*form):
            index = substitute(index, {var: high if (slope > 0) == highest else low})
    return index


def indices(node: Node, name: str, ranges: Ranges) -> Iterator[tuple[Expr, Ranges]]:
    """Yield each index at which a sequence is taken, with the ranges around it."""
    if isinstance(node, Ref) and node.name == name:
        yield node.args[0], ranges
    if isinstance(node, Fold) and node.ends:
        ranges = {**ranges, node.variables[0]: node.ends}
    for child in children(node):
        yield from indices(child, name, ranges)


def _as_a_record(node: Node) -> Expr | None:
    """Restate "f(k) > f(m) for all m < k" by a Max, which is carried on from one k to the next."""
    if not (isinstance(node, Fold) and node.op == "All" and node.ends):
        return None
    (j,), (low, last), tests = node.variables, node.ends, conjuncts(node.condition)
    for test in tests if last == INFINITY else ():
        if (bound := bound_on(j, test)) and bound[0] == "<=":
            last, tests = bound[1], [other for other in tests if other is not test]
            break
    found = comparison_of(node.body, j, low)
    if not (found and found.relation in MIRRORED and follows_an_index(last)):
        return None
    if j in free_variables(last) or not free_variables(*tests) <= {j}:
        return None
    over, condition = span(low, last), all_of(tests)
    op = "Max" if "<" in found.relation else "Min"
    best = Fold(op, (j,), over, condition, found.past.at(Var(j)), at=node.at)
    beats = compare(found.value, MIRRORED[found.relation], best)
    (index,) = free_variables(last)
    shift = (linear(last, index) or (1, 0))[1]
    is_first = compare(Var(index), "<=", number(found.past.first - shift - 1))
    return Logic("or", (compare(replace(best, op="Sum", body=ONE), "=", ZERO) if tests else is_first, beats))


def _with_iterations(spec: Spec, unused_name: Callable[[str], str]) -> Spec:
    helpers: dict[str, Function] = {}

    def added(wanted: str, make: Callable[[str], Function]) -> str:
        name = next(name for name in map(unused_name, _names(wanted)) if name not in helpers)
        helpers[name] = make(name)
        return name

    def written_out(node: Node) -> Expr | None:
        match node:
            case Ref(
                called, (start, Fold(_, (x,), body=step), Fold(body=Cases((Case(stop),))), *failing)
            ) if called in (STEPS, STEPS_OR):
                others = sorted(free_variables(step) - {x})
                if not (isinstance(step, Ref | Call) and all(isinstance(arg, Var) for arg in step.args)):
                    params, formula = (x, *others), step
                    step = Ref(added("f", lambda f: Function(f, params, formula)), tuple(map(Var, params)))
                k = fresh("k", {x, "n"} | {part.name for part in walk(node) if isinstance(part, Var)})
                orbit = added("b", lambda b: iterates(b, (x, k, *others), step))
                iterate = Ref(orbit, (start, Var(k), *map(Var, others)), at=node.at)
                return counted(Steps(x, start, step, stop, *failing), iterate)
        return None

    spec = spec.rewritten(written_out)
    return replace(spec, functions={**spec.functions, **helpers})


def _names(letter: str) -> Iterator[str]:
    return (f"{letter}{i or ''}" for i in count())
