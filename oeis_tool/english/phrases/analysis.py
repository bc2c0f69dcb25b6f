"""Phrases for roots and integrals."""

import re

from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.phrase import Slots, Unclear

_A_ROOT = "root|zero|solution"
_LETTER = re.compile(r"(?<![A-Za-z_])(?![ei]\b)[a-z](?![A-Za-z_]|\()")
_OF = f"[the] [unique|only] [$which_root] [unique] [$root_sign] [real] {_A_ROOT} [$variable]"


def _root(slots: Slots) -> str | Unclear | None:
    """Write a root as a fold. Its variable is the one that is named, or else the only letter there is."""
    letters = {*_LETTER.findall(slots["equation"])}
    candidates = {slots["variable"]} if slots["variable"] else letters - {"n"} or letters
    if not candidates & letters:
        return None
    if len(candidates) > 1:
        return Unclear("name the unknown, as in: the root x of x^2 - y")
    (x,) = candidates
    stated = slots["root_range"]
    if stated and "@" not in stated and x not in _LETTER.findall(stated):
        return None
    named = ("root_sign", "root_range", "root_bound")
    head = ", ".join(f"${name}[{x}]" for name in named if slots.get(name)) or f"{x}=-oo..oo"
    return f"({'$which_root' * bool(slots.get('which_root'))}Root_{{{head}}} ($equation))"


def _root_of_an_equation(slots: Slots) -> str | Unclear | None:
    return None if slots["equation"].startswith("+") else _root(slots)


def _integral(slots: Slots) -> str | None:
    """The dx may be left out where the variable has been named."""
    body = slots["number"].strip()
    return (
        "(Integral_{$variable=$limits} $number"
        + ("" if re.search(r"\bd[a-z]$", body) else " d$variable")
        + ")"
    )


ROOTS = (
    P(f"{_OF} of|to [the~equation|the~polynomial|equation] $equation [$root_range]", _root,
      "(the least positive root of x^2 - 5*x + 6) = 2"),
    P("[the] [$which_root] [$root_sign] [real] [constant|number] $variable [$root_bound]"
      " satisfying|that~satisfies|which~satisfies [the~equation] [:] $equation [$root_range]",
      _root_of_an_equation,
      "(the number x > 0 satisfying 2^x = 8) = 3"),
)  # fmt: skip

INTEGRALS = (
    P("[the] integral of $number from|for $variable = $limits", _integral,
      "(the integral of x^2 from x = 0 to 3) = 9"),
    P("[the] integral from $variable = $limits of $number", _integral,
      "(the integral from x = 0 to 3 of x^2) = 9"),
)  # fmt: skip

SORTS = {
    "number_phrase": (*ROOTS, *INTEGRALS),
    "which_root": (P("least|smallest", "Least"), P("greatest|largest", "Greatest")),
    "root_sign": (P("positive", "@ > 0"), P("negative", "@ < 0")),
    "root_bound": (P("$above $signed", "@ $above $signed"), P("$below $signed", "@ $below $signed")),
    "equation": (
        P("$number =|== $number2", "($number) - ($number2)"),
        P("$number = 0 ?!$tight", "($number)", cost=-1),
        P("$number ?!=|==", "+$number"),
    ),
    "root_range": (
        P("[,] with|for|where|such~that $real_range", "$real_range"),
        P("between $number and $number2", "$number < @ < $number2"),
        P("in|on [the~interval] ( $number , $number2 )", "$number < @ < $number2"),
        P("in|on [the~interval] [ $number , $number2 ]", "$number <= @ <= $number2"),
    ),
    "real_range": (
        P("$number $below $variable $below2 $number2"),
        P("$variable $below $number"),
        P("$variable $above $number"),
    ),
    "limits": (P("$number to $number2", "$number..$number2"),),
}  # fmt: skip
