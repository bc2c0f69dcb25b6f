"""What is certain about the values at one place in a formula.

All of it holds wherever the definition has a value. This class follows the scopes and conditions of a
tree; `prover.py` draws the conclusions.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from oeis_tool.library import COLLECTIONS
from oeis_tool.notation.meanings import about_members, expand
from oeis_tool.tree.conditions import OPPOSITE, links
from oeis_tool.tree.make import compare, span
from oeis_tool.tree.nodes import (
    INFINITY,
    ZERO,
    Binary,
    Call,
    Cases,
    Coefficient,
    Compare,
    Expr,
    Fold,
    Least,
    Logic,
    Node,
    Not,
    Num,
    Ref,
)
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import children, walk


class Branch(NamedTuple):
    """A case, with the facts at its condition and at its value. The last one needs no condition."""

    before: "Facts"
    condition: Expr | None
    inside: "Facts"
    value: Expr


@dataclass(frozen=True)
class Facts(ABC):
    results: Mapping[str, Type] = field(default_factory=dict)  # of functions and sequences
    variables: Mapping[str, Type] = field(default_factory=dict)
    conditions: tuple[Expr, ...] = ()
    _branchings: dict[int, tuple[Cases, list[Branch]]] = field(default_factory=dict, init=False)

    @abstractmethod
    def type_of(self, expr: Expr) -> Type:
        """Return the narrowest type that the value is known to have."""

    @abstractmethod
    def low(self, expr: Expr) -> Fraction | None:
        """Return a number that the value is never below."""

    def is_integer(self, *exprs: Expr) -> bool:
        return all(self.type_of(expr) is Type.INTEGER for expr in exprs)

    def is_natural(self, expr: Expr) -> bool:
        return self.is_integer(expr) and self.at_least(expr, 0)

    def is_series(self, expr: Expr) -> bool:
        if Type.SERIES not in self.variables.values():
            return False
        return any(self.variables.get(name) is Type.SERIES for name in free_variables(expr))

    def at_least(self, expr: Expr, bound: int) -> bool:
        return (low := self.low(expr)) is not None and low >= bound

    def is_nonzero(self, expr: Expr) -> bool:
        return self.proves(compare(expr, ">", ZERO)) or self.proves(compare(expr, "<", ZERO))

    def proves(self, condition: Expr) -> bool:
        match condition:
            case Logic("and", parts):
                return all(map(self.proves, parts))
            case Logic("or", parts):
                return any(map(self.proves, parts))
            case Call("isinteger", (x,)):
                return self.is_integer(x)
            case Compare((x, y), (">=",)) | Compare((y, x), ("<=",)):
                return self.at_least(Binary("-", x, y), 0)
            case Compare((x, y), (">",)) | Compare((y, x), ("<",)):
                return (low := self.low(Binary("-", x, y))) is not None and low > 0
        return False

    def having(self, *names: str, of_type: Type = Type.INTEGER) -> "Facts":
        """Bring variables into scope, forgetting any others of their names."""
        kept = tuple(known for known in self.conditions if free_variables(known).isdisjoint(names))
        return type(self)(self.results, {**self.variables, **dict.fromkeys(names, of_type)}, kept)

    def over(self, variables: tuple[str, ...], collection: Call) -> "Facts":
        """Let variables run over a collection."""
        member = COLLECTIONS[collection.name].member_type or self.type_of(collection.args[0]).member
        inner = self.having(*variables, of_type=member)
        if not free_variables(collection).isdisjoint(variables):  # they hide what it speaks of
            return inner
        return inner.given(*about_members(variables, collection))

    def at_member(self, fold: Fold) -> "Facts":
        """Give the facts at a fold's condition."""
        return self.over(fold.variables, fold.over)

    def at_term(self, fold: Fold) -> "Facts":
        """Give the facts at a fold's body."""
        return self.at_member(fold).given(fold.condition)

    def at_candidate(self, least: Least) -> "Facts":
        """Give the facts at the condition of a search."""
        return self.over((least.var,), span(least.low, INFINITY))

    def branches(self, cases: Cases) -> list[Branch]:
        # Remembered, so that the facts of each branch keep what they have found.
        if id(cases) not in self._branchings:
            self._branchings[id(cases)] = cases, [*self._branches(cases)]
        return self._branchings[id(cases)][1]

    def _branches(self, cases: Cases) -> Iterator[Branch]:
        before = self
        for case in cases.cases:
            is_last = case is cases.cases[-1] and cases.otherwise is None
            yield Branch(
                before, None if is_last else case.condition, before.given(case.condition), case.value
            )
            before = before.given(Not(case.condition))
        if cases.otherwise is not None:
            yield Branch(before, None, before, cases.otherwise)

    def given(self, *conditions: Expr | None) -> "Facts":
        """Assume some conditions."""
        facts = self
        for condition in conditions:
            for link in links(condition):
                facts = facts._given(link)
        return facts

    def _given(self, condition: Expr) -> "Facts":
        """Assume one condition, restated as comparisons where it can be."""
        match condition:
            case Not(Not(inner)):
                return self.given(inner)
            case Not(Logic("or", parts)):
                return self.given(*map(Not, parts))
            case Not(Compare((left, right), (relation,))):
                return self._given(compare(left, OPPOSITE[relation], right))
            case Not(Call("iseven", args)):
                return self._given(Call("isodd", args))
            case Not(Call("isodd", args)):
                return self._given(Call("iseven", args))
            case Call("iseven" | "isodd"):
                return self.given(expand(condition))
            case Call("isprime", (x,)):
                return self._noting(compare(x, ">=", Num(2)))
            case Call("divides", (d, n)):
                return self._noting(compare(Binary("mod", n, d), "=", ZERO))
            case Compare((left, right), ("!=",)) if strict := self._as_strict(left, right):
                is_congruence = isinstance(left, Binary)  # which is also needed as it is
                return self._noting(strict, condition) if is_congruence else self._noting(strict)
        return self._noting(condition)

    def _as_strict(self, left: Expr, right: Expr) -> Expr | None:
        """Say which of two unequal numbers is the greater, if that is known."""
        for x, y in ((left, right), (right, left)):
            if self.proves(compare(x, ">=", y)):
                return compare(x, ">", y)
        return None

    def _noting(self, *conditions: Expr) -> "Facts":
        return replace(self, conditions=(*self.conditions, *conditions))

    @cached_property
    def plain(self) -> "Facts":
        """Only the conditions in plain arithmetic, whose reading cannot lead back to a call or a fold."""
        kept = (c for c in self.conditions if not any(isinstance(x, Call | Fold | Cases) for x in walk(c)))
        return replace(self, conditions=tuple(kept))


def calls(node: Node | None, facts: Facts) -> Iterator[tuple[Ref, Facts]]:
    """Yield each `Ref` with the facts at it."""
    match node:
        case Cases():
            for before, condition, inside, value in facts.branches(node):
                yield from calls(condition, before)
                yield from calls(value, inside)
        case Logic("and", parts):
            for i, part in enumerate(parts):
                yield from calls(part, facts.given(*parts[:i]))
        case Fold(_, _, collection, condition, body):
            yield from calls(collection, facts)
            yield from calls(condition, facts.at_member(node))
            yield from calls(body, facts.at_term(node))
        case Least(_, low, condition):
            yield from calls(low, facts)
            yield from calls(condition, facts.at_candidate(node))
        case Coefficient(variables, powers, body):
            yield from (found for power in powers for found in calls(power, facts))
            yield from calls(body, facts.having(*variables, of_type=Type.SERIES))
        case Node():
            if isinstance(node, Ref):
                yield node, facts
            yield from (found for child in children(node) for found in calls(child, facts))
