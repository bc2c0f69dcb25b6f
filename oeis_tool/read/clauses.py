"""Splitting lines into equations, each with the conditions that belong to it.

    a(1) = 1; for n > 1, a(n) = n/2 if n is even, otherwise m + 1, where m = 3*n

is four equations. This step looks only at words and punctuation outside brackets.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise

from oeis_tool.library import analytic, polynomials, spelled
from oeis_tool.notation.text import Text
from oeis_tool.tree.places import FormulaError

_WORDS = "for|if|when|whenever|with|where|otherwise|else|then|and|but|starting|given|let"
_JOINT = (
    rf"(?:\s*(?:[,;:]|(?<!\.)\.(?!\.)(?=\s|$)|\b(?!AND)(?i:{_WORDS})\b(?!\()|\b(?:if|for)(?=\([^,]*$))\s*)+"
)
EQUALS = r"(?<![<>=!])=(?![=<>])"
OVER_THE_TERMS = r"(?i:sum|prod).*\b[aT]\("  # a side such as Sum_{n>=0} a(n)*x^n
CALLS_THE_SERIES = r"\bA'*\("
_RELATION = r"[<>=]|\b(?:in|divides|not|or)\b|^[^|]*\|[^|]*$|^is\w+\("
_FIRST_TERMS = r"([a-z]) ?(?:<=?|=) ?[-\d{]"
_STRIDED = r"(\w+\(\d+) ?\*? ?[a-z]"  # a(2n+1)
_ELSE, _STOPS = {"otherwise", "else"}, {";", "."}
HEAD = r"([A-Za-z]\w*)\((.*)\)"


@dataclass
class Equation:
    sides: list[Text]
    when: list[Text] = field(default_factory=list)  # "if ...": picks one branch among others
    domain: list[Text] = field(default_factory=list)  # "for ...": shared by all branches of a statement
    otherwise: bool = False
    domain_leads: bool = False  # it stood before the equation
    joint: set[str] = field(default_factory=set)  # the words and marks before the equation

    @property
    def head(self) -> re.Match[str] | None:
        """Match the left side as a name and its arguments."""
        left = self.sides[0]
        is_one_call = not any(left.outside_brackets(r"(?<=\))[^)]"))
        head = re.fullmatch(HEAD, left.chars) if is_one_call else None
        # A000203(n) = a(n) + n says something of a(n), not of A000203.
        is_foreign = head and (re.fullmatch(r"A\d{6}", head[1]) or _is_reserved(head[1]))
        return (
            None if is_foreign and any(re.search(r"\ba\(", side.chars) for side in self.sides[1:]) else head
        )

    @property
    def is_general(self) -> bool:
        """Tell a rule for many terms from an initial value or a named number."""
        if head := self.head:
            return bool(re.search("[A-Za-z]", head[2]))
        return not self.sides[0].chars.isidentifier()

    def speaks_of(self, condition: Text) -> bool:
        letters = r"\b[a-z]\b|(?<=\d)[a-z]\b"
        return bool({*re.findall(letters, self.sides[0].chars)} & {*re.findall(letters, condition.chars)})


def read_equations(lines: Iterable[Text]) -> list[Equation]:
    reader = _Reader()
    for line in lines:
        reader.read(line)
    return reader.finish()


class _Reader:
    def __init__(self) -> None:
        self.equations: list[Equation] = []
        self.bare_values: list[Equation] = []  # those that borrow their left side
        self.waiting = Equation([])  # holds the conditions that came before their equation
        self.open: list[Text] | None = None  # the conditions that "and" or a comma would add to

    @property
    def last(self) -> Equation | None:
        return self.equations[-1] if self.equations else None

    def read(self, line: Text) -> None:
        self.line = line
        matches = list(line.outside_brackets(_JOINT))
        joints = [set(), *({*re.findall(r"\w+|\S", match[0].lower())} for match in matches)]
        pieces = list(zip(joints, line.split(_JOINT), [*joints[1:], set()], strict=True))
        start = {";"}  # a new line is a new statement
        for joint, chunk, following in pieces:
            if chunk:
                self._take(joint | start, chunk, following)
                start = set()
        joint, chunk, _ = pieces[-1]
        if not chunk and joint & _ELSE and self.last:
            self.last.otherwise = True
        elif not chunk and joint - {*",;."}:
            raise FormulaError("the formula ends too early", line.place(len(line.chars), len(line.chars)))
        self._place_leftovers()

    def _take(self, joint: set[str], chunk: Text, following: set[str]) -> None:
        last, sides = self.last, chunk.split(EQUALS)
        if last and len(sides) == 2 and not sides[0]:  # "a(n) = 0 if ...; = 1 if ..."
            sides[0] = last.sides[0]
        if not all(sides):
            raise FormulaError("an '=' needs something on both sides", chunk.at)
        if joint & _ELSE and last and last.is_general and not (last.when or last.domain or last.otherwise):
            last.otherwise, joint = True, joint - _ELSE  # "0 otherwise, for n > 1"
        if joint & {"if", "when", "whenever", "for"}:
            self._condition(joint, chunk, following)
        elif self._is_bare_condition(joint, chunk, sides, following):
            self._more_conditions(joint, chunk)
        elif len(sides) > 1:
            self._equation(sides, joint)
        elif last and (last.when or last.domain or self.waiting.when or "but" in joint):
            self.bare_values.append(self._equation([last.sides[0], chunk], joint))
        else:
            raise FormulaError("expected an equation such as a(n) = ...", chunk.at)

    def _is_bare_condition(
        self, joint: set[str], chunk: Text, sides: list[Text], following: set[str]
    ) -> bool:
        if joint & {"then", *_ELSE} or not _relates(chunk):
            return False
        if len(sides) == 1:
            return True
        if re.search(r"(?<!\w)[a-z] ?= ?[^=]*\.\.", chunk.chars) and not re.search(r"[({]", chunk.chars):
            return True  # n = 1..5
        is_attached = self.last and self.last.is_general and not joint & _STOPS
        if is_attached and self._tests_a_built_in(sides) and not _restates(sides):
            return True
        if self.open is None or joint & {"with", "where", ":", *_STOPS}:
            return False
        last = self.last
        if sides[0].chars.isidentifier():
            return "and" in joint and (last is None or last.speaks_of(sides[0]))
        head = Equation(sides).head
        defined = {equation.head[1] for equation in self.equations if equation.head} | {"a", "T", "A"}
        if not head or (head[1] not in defined and len(head[1]) > 1):
            return "and" in joint or not (self.open is self.waiting.domain or self.open is self.waiting.when)
        is_next_branch = last and _same_left(last.sides[0], sides[0])
        is_tested = "then" in following or (following & _ELSE and not is_next_branch)
        return joint == {"and"} and bool(is_tested or re.fullmatch(r"[a-z] ?- ?\d+", head[2]))

    def _tests_a_built_in(self, sides: list[Text]) -> bool:
        """Tell "with gcd(n,k) = 1" from a helper that takes a built-in's name, "where psi(t) = 2*t + 1"."""
        head = Equation(sides).head
        if not (head and _is_reserved(head[1]) and len(head[1]) > 1 and re.search("[a-z]", head[2])):
            return False
        variable, call = r"(?<![A-Za-z])[a-z]\b(?!\()", rf"\b{head[1]}\("
        if {*re.findall(variable, head[2])}.isdisjoint(re.findall(variable, sides[1].chars)):
            return True
        own_calls = sum(len(re.findall(call, side.chars)) for side in sides)
        is_called_elsewhere = len(re.findall(call, self.line.chars)) > own_calls
        main = next(equation for equation in self.equations if equation.is_general)
        return not is_called_elsewhere and main.speaks_of(sides[0])

    def _condition(self, joint: set[str], chunk: Text, following: set[str]) -> None:
        """Give a condition to the equation before it, or keep it for the one after."""
        last, is_for = self.last, "for" in joint
        is_apart = "then" in following or joint & {":", "and", "but", "where", *_STOPS, *_ELSE}
        if last is None or not last.is_general or self.waiting.domain:
            owner = self.waiting
        elif is_for:
            owner = self.waiting if is_apart or (last.domain and len(joint) > 1) else last
        else:
            owner = self.waiting if is_apart or last.when else last
        self._add(owner, is_for, chunk)

    def _more_conditions(self, joint: set[str], chunk: Text) -> None:
        if self.open is not None and not joint & _STOPS:
            self.open.append(chunk)
        else:
            self._add(self.last if self.last and self.last.is_general else self.waiting, True, chunk)

    def _add(self, equation: Equation, is_for: bool, chunk: Text) -> None:
        self.open = equation.domain if is_for else equation.when
        self.open.append(chunk)

    def _equation(self, sides: list[Text], joint: set[str]) -> Equation:
        equation = Equation(sides, otherwise=bool(joint & _ELSE), joint=joint)
        if equation.is_general:
            equation.when, equation.domain = self.waiting.when, self.waiting.domain
            equation.domain_leads = bool(equation.domain)
            self.waiting = Equation([])
        self.open = None
        self.equations.append(equation)
        return equation

    def _place_leftovers(self) -> None:
        """Give conditions that no equation followed to the last one that they speak of."""
        for condition in (*self.waiting.when, *self.waiting.domain):
            owners = [e for e in self.equations if e.is_general and e.speaks_of(condition)]
            if not owners:
                raise FormulaError("this condition belongs to no equation", condition.at)
            owners[-1].domain.append(condition)
        self.waiting, self.open = Equation([]), None

    def finish(self) -> list[Equation]:
        for value in self.bare_values:
            if not (value.when or value.otherwise or value.domain):
                raise FormulaError("this needs an 'if' or an 'otherwise'", value.sides[1].at)
        for first, second in pairwise(self.equations):  # "otherwise 2 if n is even, 3 if n is odd"
            second.otherwise |= first.otherwise and _are_branches(first, second)
        _share_domains(self.equations)
        return self.equations


def _is_reserved(name: str) -> bool:
    """Tell a built-in's name, unless an equation for it has always defined a helper."""
    return any(function not in (*analytic.SPECIAL, *polynomials.ENTRIES) for function in spelled(name))


def _relates(chunk: Text) -> bool:
    """Tell whether this compares something, perhaps all within brackets."""
    if any(chunk.outside_brackets(_RELATION)):
        return True
    is_bracketed = chunk.chars.startswith("(") and not any(chunk.outside_brackets(r"(?<=\))[^)]"))
    return is_bracketed and _relates(chunk.cut(1, -1))


def _restates(sides: list[Text]) -> bool:
    """Tell "where tau(n) = A000005(n)", and what is left of "where tau(n) is the number of divisors of n"."""
    left, right = (side.chars.replace(" ", "") for side in sides[:2])
    arguments = left[left.index("(") :]
    return bool(re.fullmatch(r"A\d{6}", right)) or (right.endswith(arguments) and right.count("(") == 1)


def _share_domains(equations: list[Equation]) -> None:
    """Let a "for" before some branches reach those that follow, and one after them those that precede."""
    pairs = list(pairwise(equations))
    for first, second in pairs:
        if first.domain_leads and not second.domain and _goes_on(first, second):
            second.domain, second.domain_leads = _inherited(first, second), True
    for first, second in reversed(pairs):
        if not (first.domain or second.domain_leads) and _are_branches(first, second):
            first.domain = _inherited(second, first)


def _same_left(first: Text, second: Text) -> bool:
    return first.chars.replace(" ", "") == second.chars.replace(" ", "")


def _are_branches(first: Equation, second: Equation) -> bool:
    is_alternative = bool(first.when and (second.when or second.otherwise))
    return is_alternative and _same_left(first.sides[0], second.sides[0])


def _goes_on(first: Equation, second: Equation) -> bool:
    """Tell the next branch, or the next of a(2n) = ..., a(2n+1) = ... in one sentence."""
    one, other = (re.match(_STRIDED, equation.sides[0].chars) for equation in (first, second))
    is_next_residue = one and other and one[1] == other[1] and second.joint <= {",", "and"}
    return bool(is_next_residue) or _are_branches(first, second)


def _inherited(giver: Equation, taker: Equation) -> list[Text]:
    """Pass on a domain, but for a bound that would undo "if n < 2"."""
    early = {match[1] for when in taker.when if (match := re.match(_FIRST_TERMS, when.chars))}
    bounds = [re.match(r"([a-z]) ?>", part.chars) for part in giver.domain]
    return [part for part, low in zip(giver.domain, bounds, strict=True) if not (low and low[1] in early)]
