"""Finding the general terms that lead from the terms before some dots to those after them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product, takewhile

from oeis_tool.analysis.polynomials import Linear, combined, constant, linear_form, tidy
from oeis_tool.read.dots.terms import are_equal, values, where_equal
from oeis_tool.tree.make import number, plus
from oeis_tool.tree.nodes import ONE, Binary, Call, Expr, Neg, Node, Num, Ref, Var
from oeis_tool.tree.parts import literal
from oeis_tool.tree.variables import free_variables, substitute
from oeis_tool.tree.walk import children, map_children

Terms = Sequence[Expr | None]  # outwards from the dots; None for what cannot be in a pattern
Slot = tuple[Expr, Expr]  # a part that differs in two terms

_NEAR = 3  # terms on each side from which a pattern is drawn
_USUAL_STEPS = [*map(Fraction, (1, -1, 2, -2, 3, -3, 4, -4))]
_INDICES_BEFORE = range(-1, 14)  # at which the term before the dots is looked for


@dataclass(frozen=True)
class Pattern:
    """The term before the dots is `general` at the index `low`, and that after them is it at `high`."""

    general: Expr
    index: str
    low: int
    high: Expr
    before: int = 0  # how many of the written terms it accounts for, on each side
    after: int = 0

    @property
    def first(self) -> int:
        return self.low - self.before + 1

    @property
    def last(self) -> Expr:
        return tidy(plus(self.high, self.after - 1))

    def at(self, index: Expr | int) -> Expr:
        return substitute(self.general, {self.index: number(index) if isinstance(index, int) else index})

    def is_like(self, other: "Pattern") -> bool:
        """Tell whether two patterns have as many terms, and begin alike."""
        lengths = (plus(pattern.last, -pattern.first) for pattern in (self, other))
        pairs = ((self.at(self.low + i), other.at(other.low + i)) for i in range(6))
        return are_equal(*lengths) and all(are_equal(*pair) for pair in pairs)


def patterns(before: Terms, after: Terms, index: str) -> Iterator[Pattern]:
    """Yield each pattern that accounts for the terms next to the dots, with how far it reaches."""
    if not (before and after and before[0] and after[0]):
        return
    for drawn in (*_from_a_last_term(before[0], after, index), *_from_two_terms(before, after, index)):
        fits_before = (are_equal(term, drawn.at(drawn.low - i)) for i, term in enumerate(before))
        if not (reach := len([*takewhile(bool, fits_before)])):
            continue
        fits_after = (are_equal(term, drawn.at(tidy(plus(drawn.high, i)))) for i, term in enumerate(after))
        pattern = replace(drawn, before=reach, after=len([*takewhile(bool, fits_after)]))
        if pattern.after and _has_a_length(pattern) and _is_shown(pattern, before[0], after[0]):
            yield pattern


def shape(term: Expr) -> Node:
    """Leave out of a term its sign, and all that could count."""

    def blank(node: Node) -> Node:
        return ONE if isinstance(node, Expr) and _is_counter(node) else map_children(node, blank)

    return blank(term.operand if isinstance(term, Neg) else term)


def _is_counter(expr: Expr) -> bool:
    """Tell 3, n and 2*n-1 from 2^3, 2*3 and n^2."""
    match expr:
        case Num() | Var() | Binary("*", Num(), Var()):
            return True
        case Neg(operand):
            return _is_counter(operand)
        case Binary("+" | "-", left, right):
            return _is_counter(left) and _is_counter(right)
    return False


def _has_a_length(pattern: Pattern) -> bool:
    """Tell whether the dots stand for a whole number of terms, which can be positive."""
    gap = plus(pattern.high, -pattern.low)
    is_whole = all(length is not None and length.denominator == 1 for length in values(gap))
    can_grow = any(multiple > 0 for multiple in linear_form(gap).values())
    return is_whole and can_grow and any(length and length > 0 for length in values(gap))


def _is_shown(pattern: Pattern, left: Expr | None, right: Expr | None) -> bool:
    """With one term on each side, only counting by ones goes without saying."""
    assert left and right
    if pattern.before + pattern.after > 2:
        return True
    slots = _slots(left, right)
    gap = linear_form(plus(pattern.high, -pattern.low))
    moves = [linear_form(Binary("-", end, start)) for start, end in slots]
    has_direction = all(multiple > 0 for part, multiple in gap.items() if part != ONE)
    by_ones = all(move in (gap, combined((-1, gap))) for move in moves)
    return has_direction and by_ones and all(_is_counter(part) for slot in slots for part in slot)


def _from_a_last_term(left: Expr, after: Terms, index: str) -> Iterator[Pattern]:
    """Take n^2 in 1 + 4 + 9 + ... + n^2 as the general term."""
    for place, term in enumerate(after[:_NEAR]):
        for name in sorted(free_variables(term)):
            assert term
            general = substitute(term, {name: Var(index)})
            for low in where_equal(general, index, _INDICES_BEFORE, left):
                yield Pattern(general, index, low, plus(Var(name), -place))


def _from_two_terms(before: Terms, after: Terms, index: str) -> Iterator[Pattern]:
    """Let each part in which a term before the dots differs from one after them move by equal steps."""
    for (i, left), (j, right) in product(enumerate(before[:_NEAR]), enumerate(after[:_NEAR])):
        if left is None or right is None or not (slots := _slots(left, right)):
            continue
        moves = [linear_form(Binary("-", end, start)) for start, end in slots]
        for step in dict.fromkeys([*_USUAL_STEPS, *_shown_steps(before)]):
            count = combined((1 / step, moves[0]))
            steps = [ratio for move in moves if (ratio := _ratio(move, count))]
            length = Binary("/", Binary("-", slots[0][1], slots[0][0]), number(step))
            for origin in _origins(slots, steps) if len(steps) == len(slots) else ():
                gone = plus(Var(index), -origin)
                moving = (
                    tidy(Binary("+", start, Binary("*", number(each), gone)))
                    for (start, _), each in zip(slots, steps, strict=True)
                )
                general = _filled(left, right, moving)
                yield Pattern(general, index, origin + i, tidy(plus(length, origin - j)))


def _origins(slots: list[Slot], steps: list[Fraction]) -> Sequence[int]:
    """List the indices that the earlier of two terms may well be given: best, a number in it that counts."""
    starts = (literal(start) for (start, _), step in zip(slots, steps, strict=True) if step == 1)
    return [start for start in starts if start is not None][:1] or (0, 1)


def _shown_steps(before: Terms) -> Iterator[Fraction]:
    if before[1:] and before[0] and before[1]:
        steps = (constant(Binary("-", end, start)) for start, end in _slots(before[1], before[0]))
        yield from filter(None, steps)


def _ratio(move: Linear, count: Linear) -> Fraction | None:
    part = next(iter(count), None)
    ratio = move.get(part, 0) / count[part] if part else None
    return ratio if ratio and move == combined((ratio, count)) else None


def _are_built_alike(left: Expr, right: Expr) -> bool:
    match left, right:
        case _ if _is_counter(left) and _is_counter(right) and not isinstance(left, Neg):
            return False
        case (Binary(one), Binary(other)):
            return one == other
        case (Ref(name, args), Ref(other_name, others)) | (Call(name, args), Call(other_name, others)):
            return name == other_name and len(args) == len(others)
    return isinstance(left, Neg) and isinstance(right, Neg)


def _slots(left: Expr, right: Expr) -> list[Slot]:
    """List the parts in which two terms differ."""
    if not _are_built_alike(left, right):
        return [(left, right)] if linear_form(left) != linear_form(right) else []
    pairs = zip(children(left), children(right), strict=True)
    return [slot for x, y in pairs if isinstance(x, Expr) and isinstance(y, Expr) for slot in _slots(x, y)]


def _filled(left: Expr, right: Expr, parts: Iterator[Expr]) -> Expr:
    """Put something into each of the slots of two terms."""
    if not _are_built_alike(left, right):
        return next(parts) if _slots(left, right) else left
    others = children(right)
    return map_children(left, lambda child: _filled(child, next(others), parts))  # type: ignore[arg-type]
