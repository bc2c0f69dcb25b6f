"""Taking a sentence's equations apart into claims, each with the initial values and helpers that it needs."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from oeis_tool.authoring.formulas.verdict import LeftOut
from oeis_tool.library import spelled
from oeis_tool.read.clauses import CALLS_THE_SERIES, EQUALS, OVER_THE_TERMS, Equation
from oeis_tool.read.context import count_heads
from oeis_tool.read.statement import Opening, Statement
from oeis_tool.tree.places import FormulaError

_MAIN_NAMES = ("a", "T", "A", "t")
_MAX_OMITTED = 4  # helpers that are left out in turn
_STRIDED_INDEX = r"(\d{0,4})\*?[a-z](?:\+(\d{1,4}))?"  # 2*n+1
_PLAIN_INDEX = r"[a-z](?: ?[-+] ?\d+)?|([a-z])(?:[-+]\d)?, ?(?!\1)[a-z](?:[-+]\d)?"  # n+1, or n,k
_LOWER_BOUND = r"[a-z] ?>=? ?-?\d+"


class Attempt(NamedTuple):
    """A statement that may express a claim, and why it may not."""

    statement: Statement
    doubt: str


def alternatives(
    statement: Statement, shared: list[Equation], own_name: str | None
) -> Iterator[list[Attempt]]:
    """Yield the attempts at each claim, the fullest first. `shared` has the equations of the whole line."""
    parts = _Parts(statement, shared, own_name)
    if statement.opening:
        yield from parts.of_opening(statement.opening)
    if statement.manner:  # the rules for the prime powers make one claim together
        yield parts.attempts([_one_side(rule) for rule in parts.rules], parts.initial)
    elif parts.rules:
        for rule in parts.rules:
            for side in range(len(rule.sides) - _heads(rule)):
                yield parts.of_rule(rule, side)
    elif not statement.opening:
        raise FormulaError(
            "it gives single terms only" if parts.initial else "it is not an equation for a(n)"
        )


class _Parts:
    """The equations that a sentence can use, sorted into rules, initial values and helpers."""

    def __init__(self, statement: Statement, shared: list[Equation], own_name: str | None) -> None:
        self.statement = statement
        self.main = main = _main_name(statement, own_name)
        self.doubt = _doubt_about_name(statement, main, own_name)
        self.equations = statement.equations + _without(shared, statement.equations)
        self.rules = [e for e in statement.equations if _name(e) in (None, main) and e.is_general]
        self.initial = [_one_side(e) for e in self.equations if _name(e) == main and not e.is_general]
        self.helpers = [e for e in self.equations if _is_helper(e, main)]

    def of_opening(self, opening: Opening) -> Iterator[list[Attempt]]:
        """Take an opening as it stands; and in "G.f.: x = y", y by itself too."""
        initial = self.initial if opening.kind.endswith("series") else []
        yield self.attempts([], initial, opening)
        if not opening.kind.endswith(("series", "expansion")) or (
            opening.kind == "series" and opening.parts[1]
        ):
            return
        sides = opening.parts[-1].split(EQUALS)
        if any(re.search(CALLS_THE_SERIES, side.chars) for side in sides[1:]):
            return
        own = [side for side in sides if re.search(OVER_THE_TERMS, side.chars)]
        for side in [side for side in sides if side not in own][1:]:
            equation = side.after(f"{own[0].chars} = ") if own else side  # which says how the terms are in it
            yield self.attempts([], initial, replace(opening, parts=(*opening.parts[:-1], equation)))

    def of_rule(self, rule: Equation, side: int) -> list[Attempt]:
        """Take one right side of a rule, with the rules for special cases that stand beside it."""
        others = [e for e in self.equations if e is not rule and _name(e) == self.main and _is_special(e)]
        ahead = sum(self.equations.index(e) < self.equations.index(rule) for e in others)
        own, special = _one_side(rule, side), [_one_side(e) for e in others]
        fullest, *lesser = self.attempts([own], self.initial + special)
        # The first case that applies is taken, so the cases keep their written order.
        cases = [*special[:ahead], own, *special[ahead:]]
        in_order = replace(fullest.statement, equations=cases + _without(fullest.statement.equations, cases))
        return [Attempt(in_order, fullest.doubt), *lesser]

    def attempts(
        self, own: list[Equation], beside: list[Equation], opening: Opening | None = None
    ) -> list[Attempt]:
        """Put a claim with all that belongs to it, and then with less, in case a part cannot be read."""
        helpers = _mentioned(self.helpers, own + beside, opening)
        choices = [(own + beside + helpers, self.doubt), (own + helpers, LeftOut.OTHER_PARTS)]
        for omitted in helpers[:_MAX_OMITTED]:
            choices.append((own + beside + _without(helpers, [omitted]), LeftOut.DEFINITIONS))
        choices += [(own + beside, LeftOut.DEFINITIONS), (own, LeftOut.OTHER_PARTS)]
        distinct: dict[tuple[int, ...], Attempt] = {}
        for equations, doubt in choices:
            statement = replace(self.statement, equations=equations, opening=opening)
            distinct.setdefault(tuple(map(id, equations)), Attempt(statement, doubt))
        return list(distinct.values())


def first_position_of(statement: Statement, offset: int) -> int:
    """Find the first term that a(c*n+d) = ... speaks of; with no range, n starts at the offset."""
    positions = []
    for equation in statement.equations:
        head = equation.head
        if head and head[1] == "a" and equation.is_general and not equation.domain:
            index = re.fullmatch(_STRIDED_INDEX, head[2].replace(" ", ""))
            stride, start = (int(index[1] or 1), int(index[2] or 0)) if index else (1, 0)
            positions.append(stride * offset + start - offset)
    return min(positions, default=0)


def _main_name(statement: Statement, own_name: str | None) -> str:
    """Find the function that stands for the sequence: one with a usual name, or else the first."""
    defined = [e.head[1] for e in statement.equations if e.head]
    if statement.opening or not defined:
        return "a"
    for name in (*_MAIN_NAMES, own_name):
        if name and name in defined:
            return name
    is_taken = re.fullmatch(r"A\d{6}", defined[0]) or spelled(defined[0])
    return "a" if is_taken else defined[0]


def _doubt_about_name(statement: Statement, main: str, own_name: str | None) -> str:
    """Under another name it may be another function, and as a(p) it may be meant for primes alone."""
    is_usual = main in ("a", "T", own_name)
    is_at_primes = any("(p" in e.sides[0].chars for e in statement.equations)
    if statement.manner or (is_usual and not is_at_primes):
        return ""
    return f"{main} may not stand for all terms of this sequence"


def _name(equation: Equation) -> str | None:
    """Name the function that an equation defines; None for one like n*a(n) = 2*a(n-1)."""
    if head := equation.head:
        return head[1]
    left = equation.sides[0].chars
    return left if left.isidentifier() else None


def _is_helper(equation: Equation, main: str) -> bool:
    extends_an_entry = not equation.is_general and re.match(r"A\d{6}\(", equation.sides[0].chars)
    return _name(equation) not in (None, main, "a") and not extends_an_entry


def _is_special(equation: Equation) -> bool:
    """Tell a rule for some of the terms, which takes precedence over a rule for all."""
    head = equation.head
    if not (head and equation.is_general):
        return False
    if equation.when or equation.otherwise or not re.fullmatch(_PLAIN_INDEX, head[2]):
        return True
    return not all(re.fullmatch(_LOWER_BOUND, condition.chars) for condition in equation.domain)


def _heads(equation: Equation) -> int:
    return max(count_heads(equation), 1)


def _one_side(equation: Equation, side: int = 0) -> Equation:
    """Keep one of the right sides of a(n) = x = y."""
    heads = _heads(equation)
    return replace(equation, sides=[*equation.sides[:heads], equation.sides[heads + side]])


def _without(equations: list[Equation], unwanted: list[Equation]) -> list[Equation]:
    return [e for e in equations if not any(e is other for other in unwanted)]


def _mentioned(helpers: list[Equation], users: list[Equation], opening: Opening | None) -> list[Equation]:
    """Keep the helpers that are used, directly or not, so that a remark like "c = 1.23..." does no harm."""
    kept: list[Equation] = []
    while True:
        texts = [text.chars for e in users + kept for text in (*e.sides, *e.when, *e.domain)]
        if opening:
            texts += (text.chars for text in opening.texts())
        text = " ".join(texts)
        more = [
            e for e in _without(helpers, kept) if re.search(rf"(?<![A-Za-z]){_name(e)}(?![A-Za-z])", text)
        ]
        if not more:
            return [_one_side(e) if e.head else e for e in kept]
        kept += more
