"""The phrases "for all" and "for some", after a condition or before it."""

import re
from functools import partial

from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.phrase import Slots, Unclear
from oeis_tool.english.phrases.folds import NEVER_OF_ZERO, head_of, start_note
from oeis_tool.english.translation import APART
from oeis_tool.notation.placeholders import FIRST_INDEX
from oeis_tool.notation.text import START, Text

_NEGATIONS = ("not ", "!=", "<>")


def _letters(text: str) -> set[str]:
    """Collect the single letters of some notation, those of a product such as 2nk among them."""
    words = re.findall(r"(?<![A-Za-z%])[A-Za-z]\b|(?<![A-Za-z])[a-z]{2}\b(?!\()", text)
    return {letter for word in words if word not in ("or", "in") for letter in word}


def _binder(slots: Slots) -> str | Unclear | None:
    """Give the variables that are bound, and then their head."""
    found = head_of(slots)
    if not found or isinstance(found, Unclear):
        return found
    return f"{found[0]}{APART}{found[1]}" if len(found[0]) == 1 else None


def _joined(slots: Slots) -> str | None:
    """Join the binders of a quantifier. A test after the first must speak of one that is bound."""
    variables, _, head = slots["binder"].partition(APART)
    pieces = slots["further_binder"].split(APART)[1:]
    for names, part in zip(pieces[::2], pieces[1::2], strict=True):
        if {*names.strip()} & {*variables} or not (names.strip() or _letters(part) & {*variables}):
            return None
        variables, head = variables + names.strip(), f"{head}, {part}"
    return f"{variables}{APART}{head}"


def _each(head: str, slots: Slots) -> str:
    """Say the same of several variables."""
    names = [name.strip() for name in slots["variables"].split(APART)]
    return "".join(names) + APART + ", ".join(head.replace("@", name) for name in names)


def _is_an_index(slots: Slots, function: str) -> bool:
    """Tell whether the one bound variable is the index of a term, as in a(k), or of an element."""
    name = slots["binders"].partition(APART)[0].strip()
    return len(name) == 1 and bool(re.search(rf"\b{function}\({name}\)", slots.get("close_tests", "")))


def _start_note(slots: Slots) -> str:
    """The terms begin at the offset, so their index needs no note."""
    head = slots["binders"].partition(APART)[2]
    open_ones = re.findall(rf"([a-z]) >= {START}", head)
    if not open_ones or _is_an_index(slots, "a") or re.search(NEVER_OF_ZERO, head):
        return ""
    return f"{open_ones[0]} is taken to start at 1; give its range if another was meant"


def _quantified(op: str, slots: Slots) -> str | None:
    """Quantify the tests that speak of the variables. Those before and after them stay outside."""
    names, _, head = slots["binders"].partition(APART)
    variables, said = {*names.strip()}, Text.of(slots["close_tests"])
    if variables & _letters(" ".join(slots["indices"])) or not variables <= _letters(said.chars):
        return None
    if _is_an_index(slots, "a"):
        head = head.replace(START, f"{FIRST_INDEX}(0)")
    joints = [joint for joint in (" and ", " or ") if any(said.outside_brackets(joint))]
    tests = [test.chars for test in said.split(joints[0])] if len(joints) == 1 else [said.chars]
    inside = [test for test in tests if variables & _letters(test)]
    if inside == tests:
        return f"({op}_{{{head}}} ($close_tests))"
    outside = [test for test in tests if test not in inside]
    return "(" + joints[0].join([*outside, f"({op}_{{{head}}} ({joints[0].join(inside)}))"]) + ")"


def _if_negative(slots: Slots) -> str | None:
    """Only "not ... for any" is sure to mean all."""
    return _quantified("All", slots) if any(sign in slots["close_tests"] for sign in _NEGATIONS) else None


def _for_none(slots: Slots) -> str | None:
    some = _quantified("Any", slots)
    return f"not {some}" if some and some.startswith("(Any") else None


def _if_a_range(slots: Slots) -> str | None:
    """A bare "for" means all, if it gives a range; but before it an equation may ask for some."""
    is_range = re.search(r"\.\.|<.*<|\{", slots["binders"])
    is_equation = re.search(r"(?<![<>!=])=(?!=)", slots["close_tests"])
    return _quantified("All", slots) if is_range and not is_equation else None


def _of_things(fold: str, slots: Slots) -> str | Unclear | None:
    found = head_of({"things": slots["things"]})
    if not found or isinstance(found, Unclear):
        return found
    variable, head = found
    return f"({fold.replace('HEAD', head).replace('@', variable)})"


def _existing(sign: str, slots: Slots) -> str | Unclear | None:
    names, _, head = slots["binders"].partition(APART)
    return (
        f"{sign}(Any_{{{head}}} ($condition))" if {*names.strip()} <= _letters(slots["condition"]) else None
    )


def _so_many(slots: Slots) -> str | Unclear | None:
    found = head_of(slots)
    return found if not found or isinstance(found, Unclear) else f"(Sum_{{{found[1]}}} 1) = $count"


_AFTER = "$indices $close_tests [,] for"

_Quantifier = partial(P, note=_start_note)

QUANTIFIED = (
    _Quantifier(f"{_AFTER} all|every|each [of~the] $binders", partial(_quantified, "All"),
      "Numbers k such that k + i^2 + i is prime for all i = 0..3 -> 5, 11, 17, 41", cost=-4),
    _Quantifier(f"{_AFTER} any $binders", _if_negative, "11 is not divisible by k for any k = 2..10",
    cost=-4),
    _Quantifier(f"{_AFTER} $binders", _if_a_range,
    "Least m such that k*m + 1 is prime for k = 1..n -> 1, 1, 2, 330",
      cost=-3),
    _Quantifier(f"{_AFTER} some|at~least~one $binders", partial(_quantified, "Any"),
      "25 = i^2 + j^2 for some i = 1..5, j = 1..5", cost=-4),
    _Quantifier(f"{_AFTER} no $binders", _for_none, "k^2 = 8 for no k = 1..8", cost=-4),
    _Quantifier("$indices for all|every|each $binders ,|: [we~have] $close_tests", partial(_quantified,
    "All"),
      "Numbers k such that for all divisors d of k, d + 1 is prime -> 1, 2, 4", cost=-4),
)  # fmt: skip

TESTS = (
    _Quantifier("there is|are|exists|exist [a|an|some] $binders $so_that $condition", partial(_existing, ""),
      "there is a k in 1..5 such that k^2 = 9"),
    P("there is|are|exists|exist exactly $count $things $such_that", _so_many,
      "there is exactly one divisor d of 12 such that d > 6"),
    _Quantifier("there is|are|exists|exist no $binders $so_that $condition", partial(_existing, "not "),
      "there is no divisor d of 9 such that d is even"),
    P("all|every|each [of~the|the] $things $claim", partial(_of_things, "All_{HEAD} ($claim[@])"),
      "every divisor of 15 is odd", cost=1, note=start_note),
    P("some|at~least~one [of~the] $things $claim", partial(_of_things, "Any_{HEAD} ($claim[@])"),
      "some digit of 125 is even", cost=1, note=start_note),
    P("no|none~of~the $things $claim", partial(_of_things, "All_{HEAD} (not ($claim[@]))"),
      "no digit of 135 is even", cost=1, note=start_note),
    P("?=all_|any_ $number", example="All_{d|9} (d is odd)"),
)  # fmt: skip

SORTS = {
    "quantified": QUANTIFIED,
    "test": TESTS,
    "condition": (P("$quantified"), P("$quantified and|or $condition", cost=1)),
    "conjunct": (P("$quantified"),),
    "alternatives": (P("$quantified"),),
    "binders": (P("$binder $further_binder*", _joined),),
    # The variables that are bound, and then their head.
    "binder": (
        P("$things ?!=|<|<=|>|>=", _binder),
        P("$letter in $list", f"$letter{APART}$letter in $list", cost=-1),
        P("$variables in $list", partial(_each, "@ in $list"), cost=-2),
        P("prime(s) $variable BAR $tight", f"$variable{APART}$variable|$tight, isprime($variable)"),
        P("$variable BAR $tight", f"$variable{APART}$variable|$tight"),
        P("$variable = $number to $number2", f"$variable{APART}$variable = $number..$number2"),
        P("$variable = $signed , $signed2 $and_signed* ?!$and_signed",
          f"$variable{APART}$variable in {{$signed, $signed2$and_signed}}"),
        P("$number $below $variable $below2 $variable2 $below3 $number2",
          f"$variable$variable2{APART}$number $below $variable $below2 $variable2 $below3 $number2"),
        P("$number $below $variables $below2 $number2", partial(_each, "$number $below @ $below2 $number2")),
        P("[integers|numbers] $variables $above $number", partial(_each, "@ $above $number"), cost=-1),
        P("positive integers|numbers $variables", partial(_each, "@ >= 1"), cost=-1),
        P("nonnegative integers|numbers $variables", partial(_each, "@ >= 0"), cost=-1),
        P("primes $variables", partial(_each, "@ >= 2, isprime(@)"), cost=-1),
        P("integers $variables ?!$ordered", partial(_each, "@ in Z"), cost=-1),
        P("integer $variable ?!$ordered ?!in|=|with", f"$variable{APART}$variable in Z", cost=-1),
    ),
    "further_binder": (
        P(",|and|,~and $binder", f"{APART}$binder"),
        P(",|and|with ?!$naming $test", f"{APART}{APART}$test", cost=2),
    ),
    "variables": (P("$variable $and_variable $and_variable2*", "$variable$and_variable$and_variable2"),),
    "and_variable": (P(",|and|,~and $variable", f"{APART}$variable"),),
}  # fmt: skip
