"""The closures of finite folds, each by the method that suits its shape."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain
from typing import Any, Protocol

from oeis_tool.analysis.sharing import is_closed, statistic_of
from oeis_tool.compute.environment import Environment
from oeis_tool.compute.real.arithmetic import as_rational, integer
from oeis_tool.compute.real.number import Number
from oeis_tool.interrupts import watched
from oeis_tool.library import REDUCTIONS
from oeis_tool.library.arithmetic import simplest
from oeis_tool.tree.conditions import RELATES
from oeis_tool.tree.nodes import ONE, Compare, Expr, Fold
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import free_variables

Frame = list[Any]  # the values of the variables, each at its slot
Closure = Callable[[Frame], Any]  # gives a number, a truth value or a list
Slots = Mapping[str, int]

_AT_ONCE: dict[str, Callable[[Any], Number]] = {"Sum": sum, "Max": max, "Min": min}


class Compiling(Protocol):
    environment: Environment

    def bind(self, slots: Slots, names: Iterable[str]) -> Slots: ...

    def closure(self, expr: Expr, slots: Slots) -> Closure: ...


def folded(compiler: Compiling, fold: Fold, slots: Slots) -> Closure:
    """Compile a fold over a finite collection."""
    if gather := REDUCTIONS[fold.op].gather:
        terms, tick = _Loop(compiler, fold, slots).terms, compiler.environment.budget.tick
        if fold.op == "Permanent":
            return lambda frame: watched(tick, gather, terms(frame))
        return lambda frame: gather(terms(frame))
    if fold.over.name == "partitionsinto" and (counted := _by_parts(compiler, fold, slots)):
        return counted
    if found := statistic_of(fold):
        return _tallied(compiler, *found, slots)
    loop = _Loop(compiler, fold, slots)
    if fold.is_plain and fold.over.name == "members" and fold.op in _AT_ONCE:
        members, at_once, stepwise = loop.members, _AT_ONCE[fold.op], loop.combined()
        return lambda frame: at_once(whole) if (whole := members(frame)) else stepwise(frame)
    return loop.combined()


def elements(compiler: Compiling, fold: Fold, slots: Slots) -> Callable[[Frame], Iterable[Number]]:
    """Compile a list as the stream of its elements."""
    terms = _Loop(compiler, fold, slots).terms
    return terms if fold.op == "List" else lambda frame: chain.from_iterable(terms(frame))


class _Loop:
    def __init__(self, compiler: Compiling, fold: Fold, slots: Slots) -> None:
        self.fold, self.tick = fold, compiler.environment.budget.tick
        self.members = compiler.closure(fold.over, slots)
        inner = compiler.bind(slots, fold.variables)
        slot, count = inner[fold.variables[0]], len(fold.variables)
        self.where: Any = slot if count == 1 else slice(slot, slot + count)
        self.applies = compiler.closure(fold.condition, inner) if fold.condition else None
        self.body = _converted(compiler.closure(fold.body, inner), fold.op)

    def terms(self, frame: Frame) -> Iterator[Any]:
        members, where, applies, body = self.members(frame), self.where, self.applies, self.body
        for i, frame[where] in enumerate(members):
            if i & 15 == 4:
                self.tick()
            if applies is None or applies(frame):
                yield body(frame)

    def combined(self) -> Closure:
        """Combine the terms one after another; over a range that has only grown, from where it last ended."""
        fold, members, where, applies, body = self.fold, self.members, self.where, self.applies, self.body
        empty, combine, tick = REDUCTIONS[fold.op].empty, REDUCTIONS[fold.op].combine, self.tick
        assert combine
        resumes = fold.ends is not None and is_closed(fold)
        done, done_total = range(0), empty

        def run(frame: Frame) -> Number:
            nonlocal done, done_total
            everything = remaining = members(frame)
            total = empty
            if resumes and everything.start == done.start < done.stop <= everything.stop:
                remaining, total = range(done.stop, everything.stop), done_total
            for i, frame[where] in enumerate(remaining):
                if i & 15 == 4:
                    tick()
                if applies is None or applies(frame):
                    total = combine(total, body(frame))
            if resumes:
                done, done_total = everything, total
            if total is None:
                raise FormulaError(f"this {fold.op} is over no values")
            return total

        return run


def _converted(term: Closure, op: str) -> Closure:
    """Insist on the kind of number that a reduction takes."""
    match REDUCTIONS[op].takes:
        case Type.INTEGER:
            return lambda frame: integer(term(frame), f"a term of this {op}")
        case Type.RATIONAL:
            return lambda frame: x if type(x := term(frame)) is int else simplest(as_rational(x))
    return term


def kept(make: Closure, names: Iterable[str], slots: Slots) -> Closure:
    """Make a value again only when one of some variables has changed."""
    places = [slots[name] for name in names]
    last: tuple[Frame, Any] | None = None

    def run(frame: Frame) -> Any:
        nonlocal last
        values = [frame[place] for place in places]
        if last is None or last[0] != values:
            last = values, make(frame)
        return last[1]

    return run


def _tallied(compiler: Compiling, values: Fold, test: Compare, slots: Slots) -> Closure:
    """Count objects by a statistic, going through them once for a whole row of a triangle."""
    statistics = _Loop(compiler, replace(values, op="List"), slots).terms
    tally = kept(lambda frame: Counter(statistics(frame)), free_variables(values), slots)
    relates, bound = RELATES[test.relations[0]], compiler.closure(test.operands[1], slots)

    def run(frame: Frame) -> int:
        wanted = bound(frame)
        return sum(count for value, count in tally(frame).items() if relates(value, wanted))

    return run


def _by_parts(compiler: Compiling, fold: Fold, slots: Slots) -> Closure | None:
    """Count the partitions into k parts by their generating function, if each part is judged alone."""
    from oeis_tool.analysis.restrictions import restrictions
    from oeis_tool.compute.exact.parts import PartCounts

    found = restrictions(fold)
    if fold.op != "Sum" or fold.body != ONE or found.others or found.number or found.each_multiplicity:
        return None
    inner = compiler.bind(slots, [found.part.name])
    holds = compiler.closure(found.allowed, inner) if found.allowed else lambda frame: True
    sizes = [compiler.closure(arg, slots) for arg in fold.over.args]

    def counts_for(frame: Frame) -> PartCounts:
        own = [*frame]

        def is_allowed(k: int) -> bool:
            own[inner[found.part.name]] = k
            return bool(holds(own))

        return PartCounts(is_allowed, found.are_distinct, compiler.environment.budget.tick)

    counts = kept(counts_for, free_variables(found.allowed) - {found.part.name}, slots)
    return lambda frame: counts(frame).count(*(integer(size(frame), "this size") for size in sizes))
