"""Phrases that search, count or add up numbers of some kind: "the least prime p > n such that ..."."""

import re
from functools import partial

from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.phrase import Slots, Unclear
from oeis_tool.english.phrases.numbers import GREATEST, LEAST
from oeis_tool.english.translation import APART, ITS, THEIR, WHOSE
from oeis_tool.notation.text import START, Text

NEVER_OF_ZERO = "is(?:odd|composite|prime|semiprime)"  # so a search need not say where it starts
_IN_A_RANGE = f"$running{APART}$range and $plain_kind[$running] and $modifier[$running]"


def _variable_and_tests(slots: Slots) -> tuple[str, list[str]]:
    variable, _, condition = slots["things"].partition(APART)
    return variable.strip(), [test.chars for test in Text.of(condition).split(" and ") if test]


def _source(variable: str, tests: list[str]) -> str | None:
    """Find the test that says which numbers to go through: the divisors of something, or a range."""
    for pattern in (f"{variable} divides ", f"{variable} ?(?:=|>|in )", f".+<=? ?{variable} ?<"):
        if found := [test for test in tests if re.match(pattern, test)]:
            return found[-1]
    return None


def head_of(slots: Slots) -> tuple[str, str] | Unclear | None:
    """Give the variable of some things, and what stands under a Sum over them."""
    variable, tests = _variable_and_tests(slots)
    if slots.get("such_that") and not mentions(slots["such_that"], variable):
        return Unclear("the condition must name the number that is sought, as in: the least odd k such that")
    if {ITS, THEIR} & {*slots["things"], *slots.get("such_that", "")}:
        return Unclear(WHOSE)  # it may be the variable that is meant, or n
    source = _source(variable, tests) or f"{variable} >= {START}"
    if source.startswith("p divides") and "isprime(p)" not in tests:
        return None  # in notation, p|n runs over the primes alone
    others = [test for test in tests if test != source]
    such_that = ["($such_that)"] if slots.get("such_that") else []
    first = source.replace(f"{variable} > 0", f"{variable} >= 1", source.endswith("> 0"))
    return variable, " and ".join([first, *others, *such_that])


def mentions(text: str, variable: str) -> bool:
    return bool(re.search(rf"(?<![A-Za-z]){variable}|{variable}\b", text))


def is_finite(slots: Slots) -> bool:
    variable, tests = _variable_and_tests(slots)
    own = " ".join(test for test in tests if "_{" not in test)  # a fold's ranges are not this variable's
    return bool(re.search(f"{variable} ?(?:<|=|divides |in )", own))


def _fold(op: str, term: str, slots: Slots) -> str | Unclear | None:
    found = head_of(slots)
    if not found or isinstance(found, Unclear):
        return found
    variable, head = found
    fold = f"{op}_{{{head}}} ({term.replace('@', variable)})"
    if slots.get("failing") and is_finite(slots):
        return f"if((Sum_{{{head}}} 1) > 0, {fold}, $failing)"
    return fold


def start_note(slots: Slots) -> str:
    variable, tests = _variable_and_tests(slots)
    is_surely_not_zero = any(re.match(NEVER_OF_ZERO, test) for test in tests)
    is_open = not (_source(variable, tests) or is_surely_not_zero)
    return f"{variable} is taken to start at 1; write {variable} >= 0 if that was meant" if is_open else ""


def _failing_note(slots: Slots) -> str:
    return start_note(slots) if slots["failing"] else ""


FOLDS = (
    P(f"[the] {LEAST} $things [$such_that] [$failing]", partial(_fold, "Min", "@"),
      "(the least odd k > 5 such that k^2 + 2 is prime) = 9", cost=1, note=start_note),
    P(f"[the] {GREATEST} $things [$such_that] [$failing]", partial(_fold, "Max", "@"),
      "(the largest square dividing 72) = 36", cost=1, note=_failing_note),
    P("[the] number of $things [$such_that]", partial(_fold, "Sum", "1"),
      "(the number of primes from 10 to 20) = 4", cost=1, note=start_note),
    P(f"[the] exponent of the {GREATEST} power of $tight dividing|that~divides|which~divides $operand",
      "valuation($operand, $tight)", "(the exponent of the highest power of 2 dividing 24) = 3"),
    P("[the] number of primes dividing $operand $with_multiplicity", "bigomega($operand)",
      "(the number of primes dividing 12, counted with multiplicity) = 3"),
    P("[the] sum of [the|all|all~the] $things [$such_that]", partial(_fold, "Sum", "@"),
      "(the sum of the odd divisors of 18) = 13", cost=1),
    P("[the] product of [the|all|all~the] $things [$such_that]", partial(_fold, "Product", "@"),
      "(the product of the divisors d of 6 such that d < 6) = 6", cost=1),
    P("[the] sum of [the] $powers of [the|all|all~the] $things [$such_that]",
      lambda slots: _fold("Sum", "@^$powers", slots),
      "(the sum of the squares of the divisors of 4) = 21", cost=1),
)  # fmt: skip

SORTS = {
    "number_phrase": FOLDS,
    # A variable, and then the condition on it.
    "things": (
        P("$kind", f"%k{APART}$kind[%k]", cost=1),
        P("[$plain_kind] $running [$range] $modifier*",
          lambda slots: _IN_A_RANGE if slots["range"] else None),
        P("[$plain_kind] $variable $modifier*",
          f"$variable{APART}$plain_kind[$variable] and $modifier[$variable]"),
        P("$adjectives divisor(s) $variable of $operand $modifier*",
          f"$variable{APART}$variable divides $operand and $adjectives[$variable] and $modifier[$variable]"),
        P("$adjectives multiple(s) $variable of $factor $modifier*",
          f"$variable{APART}$factor divides $variable and $adjectives[$variable] and $modifier[$variable]",
          "Least multiple k of n such that k is a square -> 1, 4, 9, 4, 25, 36"),
    ),
    "range": (
        P("$variable $below $number"),
        P("$variable $above $number"),
        P("$variable $above $number and|, [$variable2] $below $number2",
          lambda slots: "$variable $above $number and $variable $below $number2"
          if slots["variable2"] in ("", slots["variable"]) else None),
        P("$number $below $variable $below2 $number2"),
        P("$variable ,|with|in~the~range $range", "$range"),
        P("$variable ( $range )", "$range"),
        P("$variable in|= $number", lambda slots: "$variable = $number" if ".." in slots["number"] else None),
        P("$variable in|from [the~range|the~interval] $interval", "$variable = $interval", cost=-1),
    ),
    "interval": (
        P("[ $number , $number2 ]", "$number..$number2"),
        P("$number to $number2", "$number..$number2"),
        P("[|{ $number ]|}", lambda slots: "$number" if ".." in slots["number"] else None),
    ),
    "such_that": (P("[,] $so_that $conditions", "$conditions"),),
    "so_that": (P("such~that|for~which|so~that|s.t.|satisfying [:]"), P("with [the] property that [:]")),
    "failing": (
        P("[,|;] or [$head] [=] $signed if $none", "$signed"),
        P("( or $signed if $none )", "$signed"),
    ),
    "none": (
        P("no [such] $symbol [$variable] exists|exist"),
        P("there is|are|exists no [such] $symbol [$variable]"),
        P("there~is~none|none [exists|exist]"),
    ),
    "powers": (P("squares", "2"), P("cubes", "3"), P("$ordinal powers", "$ordinal"), P("reciprocals", "-1")),
}  # fmt: skip
