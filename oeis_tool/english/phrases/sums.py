"""Phrases for what a number is the sum or the product of: "the sum of 2 squares"."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.phrase import Slots, Unclear
from oeis_tool.english.translation import APART
from oeis_tool.library.properties import SETS

_LETTERS = "xyzuvwrstijm"  # one for each summand
_WITH_ZERO = tuple(f"{entry.name}(@)" for entry in SETS.values() if entry.first == 0)
_SIGNS = "say whether these powers are positive or nonnegative; with negative ones there is no bound"
_WAYS = (
    "entries count these with and without their order and signs;"
    " write the form, as in: x^2 + y^2 with 0 <= x <= y"
)


class _Summands(NamedTuple):
    variables: list[str]
    terms: list[str]
    conditions: list[str]


def _groups(slots: Slots) -> Iterator[list[str]]:
    """Yield for each kind of summand: their number, how each is to the last, a term, and its condition."""
    fields = [field.strip() for field in slots["summands"].split(APART)]
    for i in range(0, len(fields), 5):
        count, relation, factor, term, condition = fields[i : i + 5]
        yield [count, relation, term if factor == "1" else f"{factor}*{term}", condition]


def _some(count: str, relation: str = ">=", factor: str = "1") -> str:
    return APART.join([count, relation, factor, "$summand"])


def _summands(slots: Slots, is_ordered: bool = False) -> _Summands | Unclear:
    """Give each summand a variable. Those of one kind are in increasing order, unless their order counts."""
    found = _Summands([], [], [])
    for count, relation, term, condition in _groups(slots):
        if condition == "?":
            return Unclear(_SIGNS)
        if "istwinprime" in condition and count != "1":
            return Unclear("these may be any twin primes or a pair of them; write the form")
        if not 0 < int(count) <= len(_LETTERS) - len(found.variables) or (is_ordered and relation == ">"):
            return Unclear(f"a sum in words may have 1 to {len(_LETTERS)} terms, and distinct ones no order")
        for i in range(int(count)):
            x = f"%{_LETTERS[len(found.variables)]}"
            found.conditions.append(condition.replace("@", x))
            found.conditions.extend([f"{x} {relation} {found.variables[-1]}"] if i and not is_ordered else [])
            found.terms.append(term.replace("@", x))
            found.variables.append(x)
    return found


def _made_of(sign: str, slots: Slots) -> str | Unclear | None:
    if isinstance(found := _summands(slots), Unclear):
        return found
    if len(found.terms) < 2:
        return None
    if sign == "*" and not slots["in_ways"] and (by_factoring := _of_primes(slots)):
        return by_factoring
    head, equation = ", ".join(found.conditions), f"@ = {sign.join(found.terms)}"
    if slots["in_ways"]:
        return f"(Sum_{{{head}, {equation}}} 1) $in_ways"
    return f"(Any_{{{head}}} ({equation}))"


def _of_primes(slots: Slots) -> str | None:
    """A product of primes is told by its factors."""
    (count, relation, term, condition), *others = _groups(slots)
    if others or (term, condition) != ("@", "@ >= 1 and isprime(@)"):
        return None
    return f"@ > 1 and bigomega(@) = {count}" + (f" and omega(@) = {count}" if relation == ">" else "")


def _ways(slots: Slots) -> str | Unclear:
    order = slots["ordering"] or slots["ordering2"]
    if isinstance(found := _summands(slots, is_ordered=order == "1"), Unclear):
        return found
    if order != "0" and any(re.search(r"\^\d*[02468]$", term) for term in found.terms):
        return Unclear(_WAYS)  # the two roots of a square may count as two ways
    is_plain = all(count == "1" or relation == ">" for count, relation, _, _ in _groups(slots))
    if not (order or is_plain):
        return Unclear(_WAYS)
    return f"Sum_{{{', '.join(found.conditions)}, {' + '.join(found.terms)} = $number}} 1"


def _powers(exponent: str, slots: Slots) -> str:
    """An even power may be 0. Of odd ones, entries mean all integers as often as those from 0 on."""
    exponent = slots.get("ordinal", exponent).strip()
    is_even = exponent.isdigit() and int(exponent) % 2 == 0
    start = slots["from"].strip()
    is_clear = is_even or start in ("0", "1")
    return f"@^{exponent}{APART}" + (f"@ >= {0 if start in ('', '0') else 1}" if is_clear else "?")


def _of_a_kind(slots: Slots) -> str | None:
    """The members of a set, of which 0 is one only where the set is said to have it."""
    tests = [test.strip() for test in slots["plain_kind"].split(" and ")]
    if "@ > 0" in tests or any(test.startswith("is") and not _may_be_small(test) for test in tests):
        return f"@{APART}@ >= 1 and $plain_kind"
    return f"@{APART}@ >= 0 and $plain_kind" if "@ >= 0" in tests or {*_WITH_ZERO} & {*tests} else None


def _of_consecutive_primes(op: str, slots: Slots) -> str | None:
    meaning = f"(Any_{{%j >= 0}} (@ = {op}_{{%i=1..$count}} prime(%j + %i)))"
    return meaning if int(slots["count"]) else None


def _may_be_small(test: str) -> bool:
    return test in _WITH_ZERO or test.startswith(
        ("iseven", "isodd", "iscube", "isnthpower", "isinteger", "ispal")
    )


_WRITE = "[the] number of [$ordering] $ways_to_write $number as [a|an|the] [$ordering2] sum of $summands"

# What follows the summands might speak of them or of their sum, so nothing may.
NOUNS = (
    P("sum(s) of $summands [$in_ways] ?!$restriction", partial(_made_of, " + "),
      "Numbers that are the sum of 2 nonzero squares in exactly 2 ways -> 50, 65, 85, 125"),
    P("product(s) of $summands [$in_ways] ?!$restriction", partial(_made_of, "*"),
      "Numbers that are the product of a prime and a nonzero square -> 2, 3, 5, 7, 8, 11, 12"),
    P("sum(s) of $count consecutive|successive primes ?!$restriction",
      partial(_of_consecutive_primes, "Sum"),
      "Primes that are the sum of 3 consecutive primes -> 23, 31, 41, 59"),
    P("product(s) of $count consecutive|successive primes ?!$restriction",
      partial(_of_consecutive_primes, "Product"),
      "Products of 2 successive primes -> 6, 15, 35, 77"),
)  # fmt: skip

SORTS = {
    "made_of": NOUNS,
    "predicate": (P("[a|the] $made_of", "$made_of", "13 is the sum of two squares", cost=3),),
    "plain_kind": (P("?=sums|products $made_of", "$made_of",
                     "Sums of 2 distinct primes -> 5, 7, 8, 9, 10", cost=3),),
    "number_phrase": (
        P(_WRITE, _ways,
          "Number of unordered ways to write n as a sum of 2 squares -> 1, 1, 1, 0, 1, 1, 0", cost=2),
    ),
    "ordering": (P("ordered", "1"), P("unordered", "0")),
    "summands": (P("$some_of $further_summands* ?!$further_summands", "$some_of$further_summands"),),
    "further_summands": (P(",|and|,~and|plus $some_of", f"{APART}$some_of"),),
    "some_of": (
        P("[exactly] $count [(~not~necessarily~distinct~)] $summand", _some("$count")),
        P("[exactly] $count distinct|different $summand", _some("$count", ">")),
        P("a|an $summand", _some("1")),
        P("twice a|an $summand", _some("1", factor="2")),
        P("$count times a|an $summand", _some("1", factor="$count")),
    ),
    "summand": (
        P("[$from] [perfect] square(s)", partial(_powers, "2")),
        P("[$from] [perfect] cube(s)", partial(_powers, "3")),
        P("[$from] $ordinal power(s)", partial(_powers, "")),
        P("[$from] triangular number(s)",
          lambda slots: f"@*(@+1)/2{APART}@ >= {int(slots['from'].strip() not in ('', '0'))}"),
        P("power(s) of $count", f"$count^@{APART}@ >= 0"),
        P("$plain_kind", _of_a_kind, cost=2),
    ),
    "from": (P("nonnegative", "0"), P("positive", "1"), P("nonzero", "2")),
    "in_ways": (
        P("in ?!$quantity $amount [distinct|different] way(s)", "$amount"),
        P("in $quantity or more [distinct|different] ways", ">= $quantity"),
        P("in $quantity [distinct|different] way(s)", "= $quantity",
          note="this is taken to mean exactly $quantity ways; write 'at least' if that was meant"),
    ),
}  # fmt: skip
