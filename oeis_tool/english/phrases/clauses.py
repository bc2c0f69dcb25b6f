"""A line: equations and conditions, with the words and marks that join them.

`read/clauses.py` decides afterwards which condition belongs to which equation.
"""

from collections.abc import Mapping

from oeis_tool.english.phrase import Opens
from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.translation import APART

_NO_BRANCH = "?=$break ?!if|when|for|otherwise|else"


def _one_variable(slots: Mapping[str, str]) -> str | None:
    """Read "n = 1 and n = 4", which can only mean either."""
    names, values = zip(
        *(test.split("=") for test in (slots["valued"] + slots["and_valued"]).split(APART)), strict=True
    )
    is_one = len({name.strip() for name in names}) == 1 < len(names)
    return f"{names[0]} = {{{', '.join(values)}}}" if is_one else None


CLAUSES = (
    P("$head = $value $further_side*", cost=-1),
    P("$number = $value $further_side*"),
    P("= $value $further_side*"),
    P("$head is|are|denotes|equals|be $value", "$head = $value", cost=1),
    P("?!$head $symbol ?=( $bracket denotes $value", "$symbol$bracket = $value", cost=1),
    P("$symbol is|are|denotes|be $value", "$symbol = $value", cost=1),
    P("$symbol = $formula is ?=the $number", "$symbol = glossed($formula, $number)"),
    P("$symbol =|is|denotes $function_name", "$symbol = $function_name"),
    P("$named =|is|are|denotes|denote [the] $titled_entry", "$named = $titled_entry", cost=2),
    P("[either|both] $alternatives", "$alternatives"),
    P("$value", cost=1),
    P(
        f"$variable = $signed , $signed2 $and_signed* {_NO_BRANCH}",
        "$variable = {$signed, $signed2$and_signed}",
    ),
    P(f"$valued $and_valued* {_NO_BRANCH}", _one_variable),
)

VALUES = (
    P("$formula", example="1 + the sum of the digits of 12 = 4"),
    P("$formula $gloss", "glossed($formula, $gloss)", "((1+sqrt(5))/2 (the golden ratio)) = phi", cost=1),
    P("if $condition [,] then $number [,] else|otherwise $number2 ?!if", "if($condition, $number, $number2)",
      "a(n) = if n is even then n/2 else 3*n+1 -> 4, 1, 10", cost=-1),
    P("$number [,] rounded down", "floor($number)", "(7/2, rounded down) = 3"),
    P("$number [,] rounded up", "ceiling($number)", "(7/2 rounded up) = 4"),
    P("$number [,] rounded to [the] nearest integer", "round($number)",
      "(7/3 rounded to the nearest integer) = 2"),
)  # fmt: skip

JOINTS = (
    P(",|;|:|.|if|for|when|whenever|with|where|otherwise|else|then|and|but|starting|given|let"),
    P("for all|any|each|every [integer(s)|natural]", "for"),
    P("for integer(s)|natural ?=$variable", "for"),
    P("for [all|any] $variable in z", "", cost=-2),
    P("thereafter|afterwards|after~that|after~which|then~after", ";"),
    P("with|and [the] initial condition(s)|value(s)|term(s) ?=$head", ";"),
    P("except [for|that] ?=$initial_value", ";"),
    P("unless|except~for|except~when|except~if $variable = $signed ?!or|,", "for $variable != $signed"),
    P("$layout"),
    P("as a triangle [of~coefficients] [t(n,k)] ?=$layout", ""),
    P(
        "where $bitwise is|denotes [the] [bitwise|binary] [logical] [exclusive|inclusive]"
        " [-] $bitwise2 [operator|operation]",
        ";",
    ),
    P("where { } = fractional part", "", is_guess=True),
)

SORTS = {
    "line": (
        P("$rest"),
        P("?!$said_of_several $bare $value [$remark] ?=$break $rest"),
        P("$opening [$remark] ?=$break $rest"),
        P("$kind_of_sequence ?=$break $rest"),
        P("$manner $rest"),
        P("$heading $rest"),
        P("$heading $opening ?=$break $rest"),
        P("$parts_of $line", cost=-1),
    ),
    "step": (
        P("$joint"),
        P("$layout $remark"),
        P("$clause [$remark] ?=$break", cost=2),
        P("otherwise|else|then $value ?=$break"),
        P("for $variable $above $digits ?=$head $clause ?=$break", "for $variable $above $digits, $clause"),
        P("$stop $opening ?=$break", ";"),
        P(",|and|with ?=$series_label $opening ?=$break", ";"),
        P("$stop $manner", ";"),
    ),
    "stop": (P(";"), P(". ?=$space")),  # unlike the dots of E.g.f.
    "remark": (
        P("( $conditions )", "for $conditions", cost=-2),
        P("( ?=for|if|with|where $step* )", "$step", cost=-2),
    ),
    "joint": JOINTS,
    "clause": CLAUSES,
    "value": VALUES,
    "break": (P("$end"), P("$joint"), P(")")),
    "bitwise": (P("AND|OR|or|xor"),),
    "named": (P("$symbol"), P("$head")),
    "titled_entry": (
        P("$title [,] $entry", Opens("title", "$title", "$entry", leaving="$entry")),
        P("$title ( $entry )", Opens("title", "$title", "$entry", leaving="$entry")),
    ),
    "said_of_several": (P("$subjects are|have"),),  # "n-1, n+1 are prime" is no value n-1 with a condition
    "bare": (P("", Opens("bare")),),
    "head": (P("$letter ?=( $bracket"), P("?=a|a_ $spelling"), P("?=$entry $symbol ?=( $bracket")),
    "further_side": (P("= $value"), P("= $unread", cost=6)),
    "valued": (P("$variable = $signed"),),
    "and_valued": (P(",|and|,~and $valued", f"{APART}$valued"),),
    "parts_of": (
        P("[the] $part of|in [the] [coefficients~of|coefficients~in] [the]", Opens("part", "$part")),
    ),
}
