"""The least number that has not occurred yet and meets a rule. Only those that are still free are tried."""

from collections.abc import Callable, Iterable, Iterator
from heapq import merge
from itertools import count
from math import gcd, inf, prod
from typing import Any, NoReturn

from oeis_tool.analysis.history import (
    DEAD_ENDS,
    Greedy,
    ceiling_of,
    coprime_to,
    greedy_of,
    passage_of,
    shared_factor,
)
from oeis_tool.compute.exact.history import STUCK, Inexact, first_passage, occurrences
from oeis_tool.compute.exact.loops import Closure, Compiling, Frame, Slots
from oeis_tool.errors import TimeLimitError
from oeis_tool.library.arithmetic import ceiling
from oeis_tool.library.factoring import factor
from oeis_tool.text import abridged
from oeis_tool.tree.nodes import ZERO, Expr, Least
from oeis_tool.tree.parts import literal
from oeis_tool.tree.places import FormulaError, LimitError

Test = Callable[[int], bool]

MAX_TRIALS = 5_000_000  # for one term, unless a time limit says how long to try
_MANY_TRIALS = 20_000
_SMALL_PRIMES = 2 * 3  # whose multiples fall behind the other numbers if they are often ruled out
_QUICK_TO_FACTOR = 1 << 64
_DEAD_END = "the earlier terms may have led into a dead end"


def searched(compiler: Compiling, least: Least, plainly: Closure, slots: Slots) -> Closure:
    """Compile a search by what it can keep from one term to the next. `plainly` tries every number."""
    if passage := passage_of(least):
        return first_passage(compiler, passage, plainly, slots)
    greedy = greedy_of(least)
    if not greedy and DEAD_ENDS in compiler.environment.spec.doubts:  # it keeps nothing, but may get stuck
        greedy = Greedy(None, ZERO, None, least.condition)
    return GreedySearch(compiler, least, greedy, plainly, slots) if greedy else plainly


class _Pool:
    """The multiples of `stride` that are coprime to `shunned`, of the right kind, and not known as used."""

    def __init__(self, low: int, stride: int, shunned: int) -> None:
        self._left: list[int] = []
        self._next, self._stride, self._shunned = -(-low // stride) * stride, stride, shunned

    def members(self, is_used: Test, is_of_kind: Test) -> Iterator[tuple[int, bool]]:
        """Yield them in order, each with True. A number that is used must stay so.

        One of the wrong kind comes once, with False, so that a pool with no members holds up no other.
        """
        left, i = self._left, 0
        while True:
            if i < len(left) and is_used(left[i]):
                del left[i]
            elif i < len(left):
                yield left[i], True
                i += 1
            else:
                k = self._next
                is_free = not is_used(k) and gcd(k, self._shunned) == 1
                is_member = is_free and is_of_kind(k)
                self._next += self._stride
                if is_member:
                    left.append(k)
                elif is_free:
                    yield k, False


class GreedySearch:
    """The closure of one such search."""

    def __init__(
        self, compiler: Compiling, least: Least, greedy: Greedy, plainly: Closure, slots: Slots
    ) -> None:
        inner = compiler.bind(slots, [least.var])

        def test(condition: Expr | None) -> Closure:
            return compiler.closure(condition, inner) if condition else lambda frame: True

        def number(found: tuple[Expr, bool] | None) -> tuple[Closure, bool] | None:
            return (compiler.closure(found[0], slots), found[1]) if found else None

        self._least, self._slot, self._plainly = least, inner[least.var], plainly
        self._budget = compiler.environment.budget
        self._seen = occurrences(compiler.environment, greedy.past) if greedy.past else None
        self._low, self._end = compiler.closure(least.low, slots), compiler.closure(greedy.last, slots)
        self._kind, self._rule = test(greedy.kind), test(greedy.rule)
        self._factor = number(shared_factor(least.var, greedy.rule))
        self._coprimes = [compiler.closure(other, slots) for other in coprime_to(least.var, greedy.rule)]
        self._ceiling = number(ceiling_of(least.var, least.condition))
        self._is_pooled = bool(self._seen) and literal(least.low) is not None
        self._pools: dict[tuple[int, int], _Pool] = {}
        self._pooled_to = -inf  # the last index of the past whose value may have left a pool
        self._trials, self._most = 0, inf  # of the search under way, and its greatest candidate

    def __call__(self, frame: Frame) -> Any:
        if type(last := self._end(frame)) is not int:
            return self._plainly(frame)
        try:
            if self._seen:
                self._seen.read_to(last)
        except Inexact:
            return self._plainly(frame)
        outer, state = self._budget.searching, (self._trials, self._most, self._is_pooled)
        is_pooled, self._is_pooled = self._is_pooled, False  # a search within this one leaves the pools alone
        try:
            found = self._search(frame, last, is_pooled)
        except TimeLimitError as error:
            if self._trials < _MANY_TRIALS:
                raise
            raise TimeLimitError(f"{error}; the next term is stuck, and {_DEAD_END}") from None
        finally:
            self._trials, self._most, self._is_pooled = state
        self._budget.searching = outer
        return found

    def _search(self, frame: Frame, last: int, is_pooled: bool) -> int:
        slot, holds, first = self._slot, self._rule, self._seen.first if self._seen else {}

        def is_used(k: int) -> bool:
            return first.get(k, inf) <= last

        def is_of_kind(k: int) -> bool:
            frame[slot] = k
            return bool(self._kind(frame))

        low = ceiling(self._low(frame))
        self._trials, self._most = 0, self._greatest(frame)
        candidates: Iterable[tuple[int, bool]]
        if is_pooled and last >= self._pooled_to:
            self._pooled_to = last
            pools = [pool.members(is_used, is_of_kind) for pool in self._pools_for(frame, low)]
            candidates = merge(*pools) if pools[1:] else pools[0]
        else:
            candidates = ((k, is_of_kind(k)) for k in count(low) if not is_used(k))
        for k, is_candidate in candidates:
            frame[slot] = k
            if is_candidate and holds(frame):
                return k
            self._failed(k)
        raise AssertionError

    def _pools_for(self, frame: Frame, low: int) -> list[_Pool]:
        """List pools of which one has the term."""
        shunned = gcd(_SMALL_PRIMES, prod(_integer(other, frame) or 1 for other in self._coprimes))
        keys = [(stride, shunned) for stride in self._strides(frame) if gcd(stride, shunned) == 1]
        if not keys:
            self._stuck("it would need a factor that it may not have")
        for key in keys:
            if key not in self._pools:
                self._pools[key] = _Pool(low, *key)
        return [self._pools[key] for key in keys]

    def _strides(self, frame: Frame) -> list[int]:
        """List numbers of which the term must be a multiple of one."""
        if not (self._factor and (other := _integer(self._factor[0], frame))):
            return [1]
        if self._factor[1]:
            return [abs(other)]
        if abs(other) == 1:
            self._stuck("no number shares a factor with 1")
        return [p for p, _ in factor(abs(other))] if abs(other) < _QUICK_TO_FACTOR else [1]

    def _greatest(self, frame: Frame) -> float:
        if not self._ceiling or (bound := _integer(self._ceiling[0], frame)) is None:
            return inf
        return (abs(bound) or inf) if self._ceiling[1] else bound

    def _failed(self, k: int) -> None:
        """Count a candidate that is not the term, and give up if that is due."""
        self._trials += 1
        if not self._trials & 15:
            self._budget.searching = self._least.var, k
            self._budget.tick()
        if k > self._most:
            self._stuck(f"each number up to {abridged(int(self._most))} is used or does not qualify")
        if self._trials > MAX_TRIALS and self._budget.deadline == inf:
            cause = f"stuck: no number below {abridged(k)} can be the next term, and {_DEAD_END}"
            raise LimitError(f"{cause}; give a time limit to search further", self._least.at)

    def _stuck(self, why: str) -> NoReturn:
        raise FormulaError(f"{STUCK} {why}", self._least.at)


def _integer(value: Closure, frame: Frame) -> int | None:
    """Evaluate a part of the rule ahead of its turn. Whether its failure matters, the rule will show."""
    try:
        found = value(frame)
    except FormulaError:
        return None
    return found if type(found) is int else None
