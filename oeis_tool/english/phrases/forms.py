"""Phrases for the numbers of some form, and for the ways to write a number in one."""

import re

from oeis_tool.english.phrase import Meaning, Opens, Slots
from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.translation import APART
from oeis_tool.notation.text import Text

_OF_THE_FORM = "(Any_{isform($number, @) and $said} (@ = $number))"
_WAYS = "Sum_{isunknown($number2) and $said and $number2 = $number} 1"
_SHORT_WORDS = ("and", "or", "not", "in", "mod", "gcd", "lcm", "max", "min", "abs", "phi", "tau", "mu")
_ALONG_ITS_VARIABLE = Opens("primes of a form", "$number", "$form_condition")


def _letters(text: str) -> set[str]:
    """Collect the letters that stand alone in some notation, and are not called."""
    return {*re.findall(r"(?<![A-Za-z])[a-z](?![A-Za-z0-9_(])", text)}


def _of_one_variable(slots: Slots) -> Opens | None:
    """Such a form is followed along its variable, which also serves one whose values cannot be bounded."""
    is_single = len(_letters(slots["number"]) - {"e"}) < 2 or re.search(r"_ ?[{(]|=", slots["number"])
    return _ALONG_ITS_VARIABLE if is_single else None


def _glued_letters(text: str) -> set[str]:
    """Collect the letters that may be variables, also in 2xy and x(x+1)."""
    words = re.findall("[A-Za-z]+", text)
    return {letter for word in words if len(word) < 4 and word not in _SHORT_WORDS for letter in word}


def _are_its_own(slots: Slots, variables: str) -> bool:
    """Tell whether each condition speaks of the variables. Any other, such as "for n > 1", lies outside."""
    own = _glued_letters(variables) - _letters(slots["parameters"])
    tests = Text.of(slots.get("said") or slots.get("stated") or "").split(" and ")
    return all(own & _glued_letters(test.chars) for test in tests if test)


def _with_its_own(meaning: str, form: str = "number") -> Meaning:
    return lambda slots: meaning if _are_its_own(slots, slots[form]) else None


def _each(*tests: str, slots: Slots) -> str:
    """Say the same of each of some variables."""
    names = [name.strip() for name in slots["unknowns"].split(APART)]
    said = [test.replace("@", name) for name in names for test in tests]
    if slots.get("distinct"):
        said += [f"{x} != {y}" for i, x in enumerate(names) for y in names[i + 1 :]]
    return " and ".join(said)


def _of_their_kind(slots: Slots) -> str:
    return _each(slots["domain"], slots=slots)


def _in_relation(slots: Slots) -> str:
    return _each("@ $ordered $number", slots=slots)


def _between(slots: Slots) -> str:
    return _each("$number $below @ $below2 $number2", slots=slots)


def _counted(slots: Slots) -> str | None:
    """Count the solutions in the variables that are named."""
    names = {"unknowns": slots["tuple"]}
    tests = [_each(slots[name], slots=names) for name in ("domain", "all_terms") if slots.get(name)]
    stated = "$stated" if "stated" in slots else "($conditions)"
    head = [f"isunknown({slots['tuple'].replace(APART, '+')})", *tests, stated]
    return f"Sum_{{{' and '.join(head)}}} 1" if _are_its_own(slots, slots["tuple"]) else None


def _solutions(slots: Slots) -> str | None:
    """Count the solutions in the letters that the line does not define."""
    sides = slots["number"].strip(), slots["number2"].strip()
    defined = {"n", *_letters(slots["parameters"]), *({*sides} & {*slots["indices"]})}
    names = sorted(_letters(" ".join(sides)) - defined)
    domains = [slots[name] for name in ("domain", "in_domain") if slots[name]]
    if not names or re.search(r"\bmod\b", slots["number2"]) or not (domains or slots["said"]):
        return None
    tests = [_each(domain, slots={"unknowns": APART.join(names)}) for domain in domains]
    head = [f"isunknown({'+'.join(names)})", *tests, "$said", "$number $relation $number2"]
    return f"Sum_{{{' and '.join(head)}}} 1" if _are_its_own(slots, " ".join(names)) else None


OPENINGS = (
    P("primes of [the] form [:] $number $form_condition*", _of_one_variable,
      "Primes of the form k^2 + 1 -> 2, 5, 17, 37", cost=-20),
    P("primes of [the] form [:] $number $form_condition* ?=$names_a_number", _ALONG_ITS_VARIABLE,
      "Primes of the form k^2 + c, where c = 3 -> 3, 7, 19, 67", cost=-20),
    # Guesses, since these words seldom say where their variables run
    P("primes of [the] form $number",
      Opens("search", "p", "isprime(p) and Any_{x in Z, y in Z} (p = $number)"), is_guess=True),
    P("?!primes $noun of [the] form $number",
      "a(n) = f(Min_{k>=0, f(k) > a(n-1), $noun[f(k)]} k), where f(n) = $number",
      is_guess=True),
)  # fmt: skip

COMPLEMENTS = (
    P("$as_form $parameters $number $said", _with_its_own(_OF_THE_FORM),
      "Numbers of the form 2^i*3^j, i >= 0, j >= 0 -> 1, 2, 3, 4, 6, 8, 9, 12", cost=1),
    P("$as_form $parameters $number $said $in_ways",
      _with_its_own("(Sum_{isform($number, @) and $said and @ = $number} 1) $in_ways"),
      "Numbers of the form x^2 + y^2 with 0 < x <= y in exactly 2 ways -> 50, 65, 85", cost=1),
    P("$as_form $number or $number2 ?=$end",
      "((Any_{isform($number, @)} (@ = $number)) or (Any_{isform($number2, @)} (@ = $number2)))",
      "Numbers of the form 9*j + 3 or 9*j + 6 -> 3, 6, 12, 15", cost=1),
    P("expressible|representable as [a|the] $made_of", "$made_of", "5 is expressible as the sum of 2 primes"),
)  # fmt: skip

CLAIMS = (
    P("can be $written $in_form", "$in_form", "7 can be written as 2^i + 3^j"),
    P("cannot|can~not be $written $in_form", "not ($in_form)", "7 cannot be written as the sum of 3 squares"),
    P("has|have the form $parameters $number $said", _with_its_own(_OF_THE_FORM),
      "13 has the form 4*k + 1"),
)  # fmt: skip

NUMBER_PHRASES = (
    P("[the] number of $ways_to_write $number as|in~the~form|= $parameters $number2 $said",
      _with_its_own(_WAYS, "number2"),
      "Number of ways to write n as x^2 + y^2 with 0 <= x <= y -> 1, 1, 1, 0, 1, 1, 0"),
    P("$indices $parameters [the] number of [$domain] solutions to|of [the~equation] $number $relation"
      " $number2 [$in_domain] $said",
      _solutions,
      "Number of integer solutions to x^2 + y^2 = n -> 1, 4, 4, 0, 4, 8"),
    P("[the] number of [ordered] [$domain] $parameters $tuples ( $tuple ) $stated", _counted,
      "Number of ordered pairs (i, j) with 1 <= i < j and i*j <= n -> 0, 1, 2, 3, 4, 6"),
    P("[the] number of [ordered] $parameters $tuples ( $tuple ) $all_terms $conditions",
      _counted,
      "Number of ordered triples (w,x,y) with all terms in {1,...,n} and w = x + y -> 0, 1, 3, 6"),
    P("[the] number of [ordered] $parameters $tuples ( $tuple ) of $domain $stated", _counted,
      "Number of triples (x, y, z) of positive integers such that x*y*z = n -> 1, 3, 3, 6, 3, 9"),
    P("[the] number of [ordered] $parameters $tuples of $domain ( $tuple ) $stated", _counted,
      "Number of pairs of primes (p, q) such that p + q = 2*n -> 0, 1, 1, 2, 3, 2"),
)  # fmt: skip

# What is said of the variables of a form.
ABOUT_UNKNOWNS = (
    P("$unknowns [is|are] [both|all] [a|an|any] [$distinct] $domain", _of_their_kind, cost=-2),
    P("[a|an|any] [$distinct] $domain $unknowns ?!$relation", _of_their_kind, cost=-2),
    P("[a|an|any] [$distinct] $domain $unknowns $ordered $number",
      lambda slots: f"{_of_their_kind(slots)} and {_in_relation(slots)}", cost=-2),
    P("$unknowns $ordered $number", _in_relation, cost=-1),
    P("$number $below $unknowns $below2 $number2", _between, cost=-1),
    P("$subjects both|all $sort", "$sort[$subjects each and]"),
    P("$subjects $sort", "$sort[$subjects each and]", cost=1),
    P("?!$naming $alternatives", "($alternatives)"),
)  # fmt: skip

SORTS = {
    "opening": OPENINGS,
    "complement": COMPLEMENTS,
    "claim": CLAIMS,
    "number_phrase": NUMBER_PHRASES,
    "form_condition": (
        P(",|for|with|where|,~for|,~with|,~where [some] ?!$naming $alternatives", "$alternatives and "),
        P("( $alternatives )", "$alternatives and ", cost=-3),
        P("and ?!$naming $alternatives", "$alternatives and "),
    ),
    "names_a_number": (P("[,|;|.] [where|with|for] $symbol = $number ?=$closing ?!$and_signed"),),
    "all_terms": (
        P("with all terms in { $signed , ... , $number } [,] and", "@ >= $signed and @ <= $number"),
        P("with all terms in { - $tight , ... , 0 , ... , $tight2 } [,] and",
          "@ >= -$tight and @ <= $tight2"),
    ),
    "in_domain": (P("in [the] $domain", "$domain"),),
    "as_form": (P("of [the] form [:]", ""), P("expressible|representable as|in~the~form", "")),
    "written": (P("written|expressed|represented", ""),),
    "in_form": (
        P("as|in~the~form $parameters $number $said", _with_its_own(_OF_THE_FORM)),
        P("as [a|the] $made_of", "$made_of"),
    ),
    "ways_to_write": (
        P("ways to write|express|represent", ""),
        P("ways of writing|expressing|representing", ""),
        P("representations|decompositions of", ""),
    ),
    "said": (P("$saying*"),),
    "stated": (P("$first_saying $saying*", "$first_saying and $saying"),),
    "first_saying": (
        P("[,] with|where|such~that|for~which|satisfying $statements", "$statements"),
        P("[,] with|where|such~that|for~which|satisfying ?=$naming $conditions", "($conditions)"),
    ),
    "saying": (
        P("[,] for|with|where|such~that [some] $statements", "$statements and ", cost=-2),
        P(", $statements", "$statements and ", cost=-2),
        P("( [for|with|where] $statements )", "$statements and ", cost=-4),
    ),
    "statements": (P("$about_unknowns $further_statement*", "$about_unknowns and $further_statement"),),
    "further_statement": (P(",|and|,~and $about_unknowns", "$about_unknowns and ", cost=-2),),
    "about_unknowns": ABOUT_UNKNOWNS,
    "unknowns": (P("$variable $and_variable*", "$variable$and_variable"),),
    "tuple": (P("$variable $and_variable $and_variable2*", "$variable$and_variable$and_variable2"),),
    "tuples": (P("pairs|triples|quadruples|solutions", ""),),
    "domain": (
        P("$adjectives integer(s)", "isinteger(@) and $adjectives", cost=-1),
        P("$adjectives ?!integer(s) $noun", "$adjectives and $noun"),
        P("$adjectives number(s)", lambda slots: "$adjectives" if slots["adjectives"] else None),
        P("$adjective", cost=1),
    ),
}  # fmt: skip
