"""Reading the head of a fold, what stands under its Sum: the collections, and the conditions on members."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from oeis_tool.library import REDUCTIONS
from oeis_tool.notation.unknowns import Unknowns, in_a_form, in_an_equation
from oeis_tool.text import a_number
from oeis_tool.tree.conditions import all_of, bound_on, conjuncts, links, without_abs
from oeis_tool.tree.make import call, compare, span
from oeis_tool.tree.nodes import (
    INFINITY,
    MINUS_INFINITY,
    ONE,
    Binary,
    Call,
    Compare,
    Const,
    Expr,
    Fold,
    Neg,
    Num,
    Ref,
    Var,
)
from oeis_tool.tree.parts import literal
from oeis_tool.tree.places import FormulaError, Place
from oeis_tool.tree.variables import free_variables


@dataclass
class Level:
    """One of the nested folds that a head stands for."""

    variables: tuple[str, ...]
    over: Call
    conditions: list[Expr] = field(default_factory=list)
    note: str = ""  # what had to be assumed of its variables


class ExactDivisor(NamedTuple):
    """`divisor||of`, which has a meaning only in a head."""

    divisor: Expr
    of: Expr
    at: Place


Item = Expr | Level | ExactDivisor


def read_levels(items: Sequence[Item], scope: Collection[str], at: Place | None) -> list[Level]:
    """Return a level for each collection, outermost first."""
    parts = [part for item in items for part in _taken_apart(item)]
    stated = [link for part in parts for link in _as_conditions(part)]
    if unknowns := in_a_form(stated, scope):
        return _over_solutions(unknowns)
    may_be_solutions = not any(isinstance(part, ExactDivisor) or _said_divisor(part) for part in parts)
    try:
        levels = _named_levels(parts, scope, at)
    except FormulaError:
        if not (may_be_solutions and (unknowns := in_an_equation(stated, scope, set()))):
            raise
        return _over_solutions(unknowns)
    bound = set() if _is_a_limit(parts[0], scope) else bound_by(levels)
    unknowns = in_an_equation(stated, scope, bound) if may_be_solutions else None
    return _over_solutions(unknowns) if unknowns else levels


def _is_a_limit(part: Item, scope: Collection[str]) -> bool:
    """Tell i+j <= n, where n is no new variable that hides the outer one."""
    match part:
        case Compare((Binary() as side, Var(name)), ("<" | "<=",)):
            return name in scope and not free_variables(side) <= {*scope}
    return False


def _as_conditions(part: Item) -> list[Expr]:
    match part:
        case Level((name,), Call("range", (low, high))):
            ends = compare(Var(name), ">=", low), compare(Var(name), "<=", high)
            return [end for end in ends if {INFINITY, MINUS_INFINITY}.isdisjoint(end.operands)]
    return [] if isinstance(part, Level | ExactDivisor) else [part]


def _over_solutions(unknowns: Unknowns) -> list[Level]:
    """Let variables run over all integers, or from a number on. `analysis/ranges.py` finds their ends."""
    levels = {
        name: Level((name,), span(MINUS_INFINITY, INFINITY), note=unknowns.note) for name in unknowns.names
    }
    for condition in unknowns.conditions:
        for name, level in levels.items():
            match level.over.args[0], bound_on(name, condition):
                case Neg(Const("oo")), (">=", low) if literal(low) is not None:
                    level.over = span(low, INFINITY)
                    break
        else:
            _attach(condition, [*levels.values()], may_close=False)
    return [*levels.values()]


def _named_levels(parts: list[Item], scope: Collection[str], at: Place | None) -> list[Level]:
    divisors = {var for part in parts if (var := _said_divisor(part))}
    parts.sort(key=lambda part: _only_bounds(part, divisors))  # d < n, d|n
    primes = {var for part in parts if (var := _said_prime(part))}
    if {"p", "q"} <= divisors:
        primes.add("q")
    levels: list[Level] = []
    conditions: list[Expr] = []
    for part in parts:
        # The first variable may hide an outer one; a later mention of an outer one is a condition.
        taken = bound_by(levels) | {*scope} if levels else set()
        if isinstance(part, Level):
            levels.append(part)
        elif isinstance(part, ExactDivisor):
            levels.append(_exact_divisors(part, taken, primes))
        elif found := _levels(part, taken, primes):
            levels += found
        else:
            conditions.append(part)
    for var in sorted(primes - bound_by(levels)):
        if not levels or var not in scope or _said_prime(parts[0]) == var:
            levels.append(Level((var,), span(Num(2), INFINITY)))
    if not levels:
        raise FormulaError("cannot tell what this runs over; write k=1..n, d|n, p|n, p^e||n or x in L", at)
    for condition in conditions:
        _attach(condition, levels)
    return levels


def bound_by(levels: list[Level]) -> set[str]:
    return {name for level in levels for name in level.variables}


def nest(op: str, levels: list[Level], body: Expr, at: Place | None) -> Expr:
    """Put a fold around the body for each level."""
    is_nested = len(levels) > 1
    for level in reversed(levels):
        own = (REDUCTIONS[op].innermost or op) if level is levels[-1] and is_nested else op
        body = Fold(own, level.variables, level.over, all_of(level.conditions), body, at=at)
    return body


def assumed_primes(levels: list[Level], written: str) -> Iterator[str]:
    """Say how p and q are read, where neither the words nor a firm custom settles it."""
    yield from (level.note for level in levels[:1] if level.note)
    if "prime" in written:
        return
    for level in levels:
        match level:
            case Level(("q",), Call("divisors")):
                yield "q is taken to run over all divisors; add 'q prime' if that was meant"
            case Level(("p",), Call("range"), conditions) if call("isprime", Var("p")) in conditions:
                if re.search("< ?=? ?p|p ?>", written):
                    yield "p is taken to be prime; choose another letter if it is not"


def _taken_apart(item: Item) -> Sequence[Item]:
    if isinstance(item, Level | ExactDivisor):
        return [item]
    return [without_abs(part) for part in conjuncts(item)]


def _said_divisor(part: Item) -> str | None:
    match part:
        case Call("divides", (Var(name), _)):
            return name
    return None


def _only_bounds(part: Item, variables: set[str]) -> bool:
    match part:
        case Compare((Var(name), _), ("<" | "<=",)):
            return name in variables
    return False


def _said_prime(part: Item) -> str | None:
    match part:
        case Ref("isprime", (Var(name),)):
            return name
    return None


def _exact_divisors(part: ExactDivisor, taken: set[str], primes: set[str]) -> Level:
    """Read p^e||n, p^2||n, or the unitary divisors d||n."""
    match part.divisor:
        case Binary("^", Var(p), Var(e)):
            return Level((p, e), call("primepowers", part.of))
        case Var(p) | Binary("^", Var(p), Num()) as power if p == "p" or p in primes:
            exponent = power.right if isinstance(power, Binary) else ONE
            has_exponent = compare(call("valuation", part.of, Var(p)), "=", exponent)
            return Level((p,), call("primefactors", part.of), [has_exponent])
        case Var(name) as d if name not in taken:
            is_unitary = compare(call("gcd", d, Binary("/", part.of, d)), "=", ONE)
            return Level((name,), call("divisors", part.of), [is_unitary])
    raise FormulaError("this cannot stand here", part.at)


def _levels(part: Expr, taken: set[str], primes: set[str]) -> list[Level]:
    """Read a condition that brings in new variables; for any other, give no level."""
    match part:
        case Call("divides", (Var(d) | Binary("^", Var(d), Num()) as divisor, of)) if d not in taken:
            collection = "primefactors" if d == "p" or d in primes else "divisors"
            return [Level((d,), call(collection, of), [] if isinstance(divisor, Var) else [part])]
        case Call("contains", (Var(entry), Var(x))) if x not in taken and a_number(entry) == entry:
            return [Level((x,), span(MINUS_INFINITY, INFINITY), [part])]
        case Call("contains", (whole, Var(x))) if x not in taken:
            return [Level((x,), call("members", whole))]
        case Compare((Var(k), Var("Z")), ("=",)):
            return [Level((k,), span(MINUS_INFINITY, INFINITY))]
        case Compare(operands, relations) if {*relations} <= {"<", "<="} or {*relations} <= {">", ">="}:
            running = operands[1:-1] or [next((x for x in operands if isinstance(x, Var)), operands[0])]
            names = [x.name for x in running if isinstance(x, Var)]
            if len(names) == len(running) and not taken & {*names}:
                return _ranges(names, part, primes)
    return []


def _ranges(names: list[str], chain: Compare, primes: set[str]) -> list[Level]:
    """Read k >= 1, 1 <= k <= n or 1 <= i < j <= n."""
    if chain.relations[0] in (">", ">="):
        names = names[::-1]
    bounds = [dict(filter(None, (bound_on(name, link) for link in links(chain)))) for name in names]
    high = bounds[-1].get("<=", INFINITY)
    levels: list[Level] = []
    for name, ends in zip(names, bounds, strict=True):
        over_primes = name in primes or (name == "p" and literal(ends.get(">=")) not in (0, 1))
        low = ends.get(">=", Num(2) if over_primes else None)
        if low is None:
            raise FormulaError(f"say where {name} starts, as in {name}=1..n", chain.at)
        levels.append(Level((name,), span(low, high)))
        if over_primes and name not in primes:
            levels[-1].conditions.append(call("isprime", Var(name)))
    return levels


def _attach(condition: Expr, levels: list[Level], may_close: bool = True) -> None:
    """Give a condition to the innermost level that it speaks of; an upper bound closes an open range."""
    free = free_variables(condition)
    level = next((level for level in reversed(levels) if free & {*level.variables}), levels[0])
    var = level.variables[0]
    match level.over, bound_on(var, condition):
        case Call("primefactors" | "primepowers"), _ if _said_prime(condition) == var:
            pass
        case Call("range", (low, Const("oo"))), ("<=", high) if may_close and var not in free_variables(high):
            level.over = span(low, high)
        case _:
            level.conditions.append(condition)
