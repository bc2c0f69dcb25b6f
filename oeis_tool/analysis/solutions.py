"""Finite ranges for integer variables, proved from the conditions on them.

The variables are eliminated from the last to the first, as in Fourier-Motzkin elimination, but from any
inequality that rises or falls with the variable, or is a parabola in it. A range may hold too much, so a
condition is dropped only where it is proved.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm

from oeis_tool.analysis.facts import Facts
from oeis_tool.analysis.inverses import Limit, Root, is_positive, limits, root, rounded
from oeis_tool.analysis.polynomials import add, constant, degree, linear_form, subtract, tidy
from oeis_tool.analysis.rising import rises
from oeis_tool.analysis.shapes import as_quadratic, by_shape, square, total
from oeis_tool.library import is_condition
from oeis_tool.notation.meanings import expand
from oeis_tool.notation.membership import reached_by
from oeis_tool.tree.conditions import bound_on, links
from oeis_tool.tree.make import call, compare, number, span
from oeis_tool.tree.nodes import (
    ONE,
    ZERO,
    Binary,
    Call,
    Compare,
    Expr,
    Least,
    Logic,
    Neg,
    Num,
    Ref,
    Relation,
    Var,
)
from oeis_tool.tree.parts import is_polynomial, literal
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.variables import free_variables, fresh, substitute

_MAX_INEQUALITIES = 24  # dropping some only widens a range


class Unbounded(FormulaError):
    """No end of a variable's range could be proved."""

    def __init__(self, var: str) -> None:
        cause = f"no bound on {var} can be proved, so this search has no end"
        super().__init__(f"{cause}; give {var} an upper bound, as in the range {var} = 1..100")


@dataclass
class Loop:
    var: str
    over: Call
    conditions: list[Expr] = field(default_factory=list)


@dataclass
class Plan:
    """Nested loops that meet each solution once. A variable that is solved for has a value instead."""

    before: list[Expr]  # the conditions that need no loop
    loops: list[Loop]
    solved: dict[str, Expr]


def plan(variables: Sequence[str], conditions: Sequence[Expr], outer: Facts, may_solve: bool = True) -> Plan:
    """Go through the integers that meet some conditions, or raise `Unbounded`.

    >>> from oeis_tool.analysis.prover import Prover
    >>> i, j, n = map(Var, "ijn")
    >>> stated = [compare(Binary("+", i, j), "=", n), Compare((ZERO, i, j), ("<=", "<="))]
    >>> found = plan("ij", stated, Prover().having("n").given(compare(n, ">=", ZERO)))
    >>> found.loops[0].over.args, found.solved
    ((Num(0), Call('floor', (Binary('/', Var('n'), Num(2)),))), {'j': Binary('-', Var('n'), Var('i'))})
    """
    stated = [link for condition in conditions for link in links(condition)]
    implied = [comparison for link in stated for comparison in _comparisons(link)]
    lows = _lows(variables, implied, outer.having(*variables))
    facts = outer.having(*variables).given(*lows)
    sign = Var(fresh("s", {*variables, *outer.variables, *free_variables(*stated)}))
    last, equation, solution = _easiest(variables, stated, sign, facts) if may_solve else ("", None, None)
    order = sorted(variables, key=lambda var: var == last)
    inequalities = _by_variable(order, [e for one in (*lows, *implied) for e in _excesses(one, facts)], facts)
    loops: list[Loop] = []
    met: set[Expr] = set()  # the inequalities that hold throughout the loops
    for var in order[:-1] if equation else order:
        if may_solve and (factors := _divisors(var, stated, facts, {*order[len(loops) :]})):
            stated += [low for low in lows if Var(var) in low.operands]  # the inner ranges rest on it
            loops.append(Loop(var, factors))
            continue
        loops.append(Loop(var, _range(var, inequalities[var], facts)))
        exact = [excess for excess in inequalities[var] if _is_met(excess, var, facts)]
        facts = facts.given(*(compare(excess, "<=", ZERO) for excess in exact))
        met.update(exact)
    stated = [link for link in stated if link is not equation and not _is_among(link, met, facts)]
    if not (equation and solution):
        return _with_conditions(Plan([], loops, {}), stated, outer)
    solution = root(_difference(equation), last, sign, facts) or solution  # the ranges may simplify it
    if solution.twice:
        loops.append(Loop(sign.name, span(ZERO, solution.twice)))
    else:
        stated = [link for link in stated if not _follows(link, equation, last, facts)]
    solved = {last: solution.value}
    stated = [*solution.conditions, *(substitute(link, solved) for link in stated)]
    return _with_conditions(Plan([], loops, solved), stated, outer)


def _follows(condition: Expr, equation: Expr, var: str, facts: Facts) -> bool:
    """Prove that the one root is at least some number, since the equation's side is still short there."""
    match bound_on(var, condition), facts.low(Var(var)):
        case (">=", least), Fraction() as low if var not in free_variables(least):
            if not (facts.is_integer(least) and facts.at_least(least, int(low))):
                return False
            sides = _difference(equation), Neg(_difference(equation))
            rising = (side for side in sides if rises(side, var, facts))
            return any(facts.at_least(Neg(substitute(side, {var: least})), 0) for side in rising)
    return False


def _comparisons(condition: Expr) -> Iterator[Compare]:
    """Yield the comparisons that follow from a condition: a prime is at least 2."""
    match condition:
        case Compare((Ref(name, (Least() as index,)), x), ("=",)) if reached_by(index) == (
            name,
            literal(index.low),
            x,
        ):
            yield compare(x, ">=", Ref(name, (index.low,)))  # a term of an entry is no less than the first
        case Compare():
            yield condition
        case Logic("or", choices) if chosen := _among_numbers(choices):
            yield from map(compare, chosen.operands, chosen.relations, chosen.operands[1:])
        case Call("isprime", (x,)):
            yield compare(x, ">=", Num(2))
        case Call("issquare", (x,)):
            yield compare(x, ">=", ZERO)
        case Call("divides" | "iseven" | "isodd" | "iscoprime"):
            pass
        case Call() if is_condition(condition):
            implied = (one for link in links(expand(condition)) for one in _comparisons(link))
            yield from (one for one in implied if all(map(is_polynomial, one.operands)))


def _among_numbers(choices: tuple[Expr, ...]) -> Compare | None:
    """Give the least and the greatest value of x, if x = 1 or x = 3 or the like."""
    subjects, values = set(), []
    for choice in choices:
        match choice:
            case Compare((subject, written), ("=",)) if (value := constant(written)) is not None:
                subjects.add(subject)
                values.append(value)
            case _:
                return None
    ends = number(min(values)), subjects.pop(), number(max(values))
    return None if subjects else Compare(ends, ("<=", "<="))


def _lows(variables: Sequence[str], comparisons: list[Compare], facts: Facts) -> list[Compare]:
    """Find the numbers below which the variables never are, from the comparisons that are linear in them."""
    linear = [one for one in comparisons if all(degree(_difference(one), var) in (0, 1) for var in variables)]
    linear = [one for one in linear if not _multiplies(_difference(one), variables)]
    known = facts.given(*linear)
    equations = [_difference(one) for one in comparisons if one.relations == ("=",)]
    lows = []
    for var in variables:
        low = known.low(Var(var))
        if low == 0 and any(facts.is_nonzero(substitute(one, {var: ZERO})) for one in equations):
            low += 1  # as in i*j = n
        lows += [] if low is None else [compare(Var(var), ">=", number(low))]
    return lows


def _multiplies(expr: Expr, variables: Sequence[str]) -> bool:
    """Tell whether one of the variables is multiplied by another."""
    return any(len(free_variables(part) & {*variables}) > 1 for part in linear_form(expr))


def _difference(comparison: Expr) -> Expr:
    assert isinstance(comparison, Compare)
    return Binary("-", *comparison.operands)


def _excesses(comparison: Expr, facts: Facts) -> list[Expr]:
    """Write a comparison as numbers that are <= 0."""
    assert isinstance(comparison, Compare)
    difference, (relation,) = _difference(comparison), comparison.relations
    step = _step(comparison, facts) if relation in ("<", ">") else Fraction(0)
    signed = [difference] * (relation in ("<", "<=", "=")) + [Neg(difference)] * (
        relation in (">", ">=", "=")
    )
    return [add(excess, number(step)) for excess in signed]


def _step(comparison: Expr, facts: Facts) -> Fraction:
    """Give a number by which the two sides differ at least, if they differ at all."""
    form = linear_form(_difference(comparison))
    return Fraction(facts.is_integer(*form), lcm(*(c.denominator for c in form.values())))


def _easiest(
    variables: Sequence[str], stated: list[Expr], sign: Var, facts: Facts
) -> tuple[str, Expr | None, Root | None]:
    """Choose the variable to solve for: the one of least degree, since it would have the longest loop."""
    equations = [link for link in stated if isinstance(link, Compare) and link.relations == ("=",)]
    pairs = [(var, one) for var in reversed(variables) for one in equations if var in free_variables(one)]
    for var, equation in sorted(pairs, key=lambda pair: degree(_difference(pair[1]), pair[0]) or 1000):
        if solution := root(_difference(equation), var, sign, facts):
            return var, equation, solution
    return "", None, None


def _by_variable(order: list[str], excesses: list[Expr], facts: Facts) -> dict[str, list[Expr]]:
    """Find for each variable the inequalities that hold it, and none that comes after it."""
    found = {}
    for var in reversed(order):
        excesses = [*dict.fromkeys(excesses)]
        own = [excess for excess in excesses if var in free_variables(excess)]
        found[var] = own = own[:_MAX_INEQUALITIES]
        linear = [excess for excess in own if degree(excess, var) == 1]
        ends = _tightest([limit for excess in linear for limit in limits(excess, var, facts)], facts)
        excesses = [excess for excess in excesses if var not in free_variables(excess)]
        excesses += [tidy(least) for excess in own for least in _least_values(excess, var, ends, facts)]
    return found


def _least_values(excess: Expr, var: str, ends: list[Limit], facts: Facts) -> Iterator[Expr]:
    """Yield expressions without the variable that are never above one with it."""
    shapes, low = by_shape(excess, var), facts.low(Var(var))
    is_line = shapes.keys() <= {ONE, Var(var)}

    def is_extreme(end: Limit) -> bool:
        """A curve is known to rise or fall only through the integers from `low` on."""
        is_within = low is not None and facts.is_integer(end.value) and facts.at_least(end.value, int(low))
        return (is_line or is_within) and rises(Neg(excess) if end.is_upper else excess, var, facts)

    usable = [*filter(is_extreme, ends)]
    yield from (substitute(excess, {var: end.value}) for end in usable)
    if usable:
        return
    if (quadratic := as_quadratic(shapes, var)) and (lead := constant(quadratic[0]) or 0) > 0:
        yield subtract(quadratic[2], Binary("/", square(quadratic[1]), number(4 * lead)))
    elif (least := facts.low(total({shape: shapes[shape] for shape in shapes if shape != ONE}))) is not None:
        yield Binary("+", shapes.get(ONE, ZERO), number(least))


def _tightest(found: list[Limit], facts: Facts) -> list[Limit]:
    """Leave out each limit that another is proved to imply."""

    def implies(one: Limit, other: Limit) -> bool:
        relation: Relation = "<=" if one.is_upper else ">="
        return one.is_upper == other.is_upper and facts.proves(compare(one.value, relation, other.value))

    kept: list[Limit] = []
    for limit in dict.fromkeys(found):
        if not any(implies(other, limit) for other in kept):
            kept = [*(other for other in kept if not implies(limit, other)), limit]
    return kept


def _range(var: str, excesses: list[Expr], facts: Facts) -> Call:
    """Give the range that some inequalities leave a variable."""
    found = _tightest([limit for excess in excesses for limit in limits(excess, var, facts)], facts)
    lows = [rounded(limit.value, "ceiling", facts) for limit in found if not limit.is_upper]
    highs = [rounded(limit.value, "floor", facts) for limit in found if limit.is_upper]
    if not (lows and highs):
        raise Unbounded(var)
    low = call("max", *lows) if lows[1:] else lows[0]
    high = call("min", *highs) if highs[1:] else highs[0]
    return span(low, high)


def _is_among(condition: Expr, met: set[Expr], facts: Facts) -> bool:
    """Tell an inequality that the ranges meet exactly. Of a strict one, an excess may say less."""
    if not isinstance(condition, Compare) or condition.relations == ("!=",):
        return False
    is_exact = condition.relations[0] not in ("<", ">") or _step(condition, facts) > 0
    return is_exact and met.issuperset(_excesses(condition, facts))


def _is_met(excess: Expr, var: str, facts: Facts) -> bool:
    """Tell whether the limits of an inequality are exact, so that it holds throughout the range."""
    shapes = by_shape(excess, var)
    rest = shapes.pop(ONE, ZERO)
    match [*shapes.items()]:
        case [(Var(), times)]:
            return constant(times) is not None
        case [(Binary("^", Var(), Num(power)), times)] if power > 1:
            return is_positive(times, facts) and (facts.at_least(Neg(rest), 0) or facts.at_least(Var(var), 1))
        case [(Binary("^", Num(base), Var()), times)] if base > 1:
            return is_positive(times, facts) and facts.at_least(Neg(Binary("+", rest, times)), 0)
    return False


def _divisors(var: str, stated: list[Expr], facts: Facts, open_variables: set[str]) -> Call | None:
    """Find that a variable is a factor of a known number, as it is in i*j = n."""
    for link in stated:
        if isinstance(link, Compare) and link.relations == ("=",) and facts.at_least(Var(var), 1):
            for product, known in (link.operands, link.operands[::-1]):
                shapes = by_shape(product, var)
                is_known = free_variables(known).isdisjoint(open_variables) and facts.is_integer(known)
                is_multiple = [*shapes] == [Var(var)] and facts.is_integer(*shapes.values())
                if is_known and is_multiple and facts.at_least(known, 1):
                    return call("divisors", known)
    return None


def _with_conditions(found: Plan, conditions: list[Expr], outer: Facts) -> Plan:
    """Try each condition as soon as its variables have values, unless the ranges prove it."""
    facts, places = [outer], [found.before, *(loop.conditions for loop in found.loops)]
    for loop in found.loops:
        facts.append(facts[-1].over((loop.var,), loop.over))
    over_divisors = (loop for loop in found.loops if loop.over.name == "divisors")
    known = [call("divides", Var(loop.var), *loop.over.args) for loop in over_divisors]
    least_depth = 0
    for condition in conditions:
        free = free_variables(condition)
        depth = max((i for i, loop in enumerate(found.loops, 1) if loop.var in free), default=0)
        depth = depth if _cannot_fail(condition) else max(depth, least_depth)
        if condition not in known and not facts[depth].proves(condition):
            places[depth].append(condition)
            least_depth = max(least_depth, depth)
    return found


def _cannot_fail(condition: Expr) -> bool:
    """Tell a test that may be tried before those that are written before it."""
    match condition:
        case Compare(parts) | Call(_, parts):
            return all(map(is_polynomial, parts))
    return False
