"""Phrases that are true or false."""

from itertools import pairwise

from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.phrase import Slots
from oeis_tool.english.translation import APART, ITS
from oeis_tool.notation.text import Text

_BOTH_BOUNDED = "$variable $above $digits, $variable2 $above $digits"


def _two_of(meaning: str, slots: Slots) -> str | None:
    """Say something of exactly two subjects."""
    subjects = slots["subjects"].split(APART)
    return meaning.format(*subjects) if len(subjects) == 2 else None


def _if_same(meaning: str, slots: Slots) -> str | None:
    return meaning if slots["variable"] == slots["variable2"] else None


def _progression(slots: Slots) -> str | None:
    """Read "n = 1, 3, 5, ..." if the steps are equal."""
    values = [int(value.replace(" ", "")) for value in (slots["signed"] + slots["and_signed"]).split(APART)]
    step = values[1] - values[0] if values[1:] else 0
    if step < 1 or values != list(range(values[0], values[0] + step * len(values), step)):
        return None
    return f"$variable >= {values[0]}" + (
        f" and $variable mod {step} = {values[0] % step}" if step > 1 else ""
    )


def _with_its_modulus(slots: Slots) -> str | None:
    """Bracket the modulus, or a remainder in the subject would make this a remainder too."""
    parts = [part.chars for part in Text.of(slots["number"]).split(r"\bmod\b")]
    if len(parts) == 2 and "(mod" not in slots["number"].replace(" ", ""):
        return "{} (mod {})".format(*parts)
    return "$number" if "mod" in slots["number"] else None


def _with_its_owner(slots: Slots) -> str | None:
    """Let "its" refer to a subject that has no words in it. One with words names a second number."""
    said = slots["claim"] if "claim" in slots else f"@ {slots['compared']}"
    return said.replace(ITS, "$tight").replace("@", "$tight") if ITS in said else None


def _as_one(slots: Slots) -> str:
    has_alternatives = any(Text.of(slots["close_tests"]).outside_brackets(" or "))
    return "($close_tests)" if has_alternatives else "$close_tests"


TESTS = (
    P("$number $compared $compared2*", example="1 < 2 <= 2"),
    P("?=$property_name $number", example="isprime(7)"),
    P("$bracketed_test", example="(4 is odd or 4 is even) and 4 > 3"),
    P("not $test", "not ($test)", "not 4 is prime"),
    P("$number $claim", "$claim[$number]", "2^5 - 1 is prime"),
    P("$tight $claim", _with_its_owner, "18 is divisible by its digit sum", cost=-1),
    P("$tight $compared", _with_its_owner, "12 < its reversal", cost=-1),
    P("[both] $tight and its $attribute $claim", "$claim[$tight] and $claim[$attribute[$tight]]",
      "13 and its reversal are both prime", cost=-1),
    P("[both] $subjects ?=are|have|divide|do|use|contain $claim", "$claim[$subjects each and]",
      "5 and 5+2 are prime"),
    P("$subjects are not both|all $negated", "($negated[$subjects each or])", "3 and 4 are not both prime"),
    P("[either] ?!$property_name ?!$bracketed_test $number or $number2 ?=is|has $claim",
      "($claim[$number] or $claim[$number2])",
      "4 or 5 is prime"),
    P("neither $number nor $number2 $claim", "not ($claim[$number] or $claim[$number2])",
      "neither 8 nor 9 is prime"),
    P("[both] $subjects are coprime|relatively~prime", lambda slots: _two_of("iscoprime({}, {})", slots),
      "8 and 9 are coprime"),
    P("$subjects are not coprime|relatively~prime", lambda slots: _two_of("not iscoprime({}, {})", slots),
      "6 and 9 are not coprime"),
    P("[both] $subjects are twin primes",
      lambda slots: _two_of("isprime({0}) and isprime({1}) and abs({0} - ({1})) = 2", slots),
      "6*2 +- 1 are twin primes"),
    P("$subjects are consecutive primes", lambda slots: _consecutive(slots["subjects"].split(APART)),
      "7, 11 and 13 are consecutive primes"),
    P("$number and $number2 have [the] same|equal $attribute", "$attribute[$number] = $attribute[$number2]",
      "14 and 15 have the same number of divisors"),
    P("$number has [the] same $attribute as $number2", "$attribute[$number] = $attribute[$number2]",
      "12 has the same digit sum as 21"),
    P("$number =|== $pair", "$number = {$pair}", "7 = 2*4 +- 1"),
    P("$number != $pair", "$number != {$pair}", "8 != 2*4 +- 1"),
    # Entries mean "both" by this as often as "either", so the author is asked.
    P("$pair ?=is $claim", "$claim[$pair each and]", "Numbers k such that 6*k +- 1 is prime -> ?"),
    P("$pair ?=is $claim", "($claim[$pair each or])", "Numbers k such that 6*k +- 1 is prime -> ?"),
    P("$number $congruent $listed_residues", example="11 == 1, 3 (mod 8)", cost=-1),
    P("$number is $congruent $residues", "$number $congruent $residues", "7 is == 3 (mod 4)"),
    P("$number congruent~to|is~congruent~to $residues", "$number == $residues",
      "7 is congruent to +-1 mod 8", cost=-1),
    P("$number [is] not congruent to $residues", "$number !== $residues",
      "5 is not congruent to 1 or 7 mod 8", cost=-1),
    P("$variable == $signed [,] or $variable2 == $signed2 $modulo",
      lambda slots: _if_same("$variable == {$signed, $signed2} $modulo", slots),
      "Numbers k such that k == 1 or k == 4 (mod 5) -> 1, 4, 6", cost=-2),
    P("$number = $choices ?=$closing", "$number = {$choices}", "7 mod 5 = 1 or 2"),
    P("$variable = $signed $and_signed* , ...", _progression, "a(n) = n^2 for n = 2, 3, 4, ... -> 4, 9, 16"),
    P("x ^ $digits = $signed has a solution mod $number",
      "(Sum_{%x=0..$number-1} [$number divides %x^$digits - $signed]) > 0", "x^3 = 2 has a solution mod 5"),
    P("x ^ $digits = $signed has no solution mod $number",
      "(Sum_{%x=0..$number-1} [$number divides %x^$digits - $signed]) = 0", "x^3 = 2 has no solution mod 7"),
    # With no verb, as under a Sum
    P("$number [a|an] $sort", "$sort[$number]", "Sum_{d|12, 12/d odd} d = 16", cost=1),
    P("$number not [a|an] $sort", "not ($sort[$number])", "Sum_{d|12, d not prime} d = 23", cost=1),
    P("[a|an|all] $sort $variable", "$sort[$variable]",
      "a(n) = n/2 for even n, otherwise n -> 1, 1, 3, 2", cost=1),
    P("[a|an|all] $sort $variable $compared", "$sort[$variable] and $variable $compared",
      "Sum_{prime k <= 5} k = 10"),
    P("$sort $variable $congruent $listed_residues",
      "$sort[$variable] and $variable $congruent $listed_residues",
      "Sum_{k=1..9, prime k == 1, 3 (mod 4)} k = 15", cost=-1),
    P("$variable [is] $sort [and] ?=<|<=|>|>= $compared", "$sort[$variable] and $variable $compared",
      "Sum_{d|12, d even > 2} d = 22", cost=-1),
    P("$variable ?=<|<=|>|>= $compared [,] [and] [is] $sort ?=$closing",
      "$variable $compared and $sort[$variable]", "Sum_{d|12, d > 2 and even} d = 22"),
    P("$variable , $variable2 $above $digits",
      lambda slots: _BOTH_BOUNDED if slots["variable"] != slots["variable2"] else None,
      "Array read by antidiagonals: A(n,k) = n*k for n, k >= 1 -> 1, 2, 2, 3, 4"),
)  # fmt: skip


def _consecutive(primes: list[str]) -> str:
    steps = (f"nextprime({p}) = {q}" for p, q in pairwise(primes))
    return " and ".join([f"isprime({primes[0]})", *steps])


SORTS = {
    "test": TESTS,
    "negated": (P("$predicate", "not ($predicate)"),),
    "compared": (P("$relation $number"),),
    "relation": (
        P("=|==|!=|!==|<>|<|<=|>|>=|BAR|BARBAR|divides|in"),
        P("[is] ?!<|<=|>|>= $ordered", "$ordered", cost=1),
    ),
    "ordered": (P("$below"), P("$above")),
    "below": (
        P("<|<="),
        P("less|smaller|fewer than", "<"),
        P("below", "<"),
        P("less|smaller than or equal to", "<="),
        P("at~most|up~to|not~exceeding|no~more~than|not~greater~than|no~greater~than", "<="),
    ),
    "above": (
        P(">|>="),
        P("greater|larger|bigger|more than", ">"),
        P("above|exceeding", ">"),
        P("greater|larger than or equal to", ">="),
        P("at~least|not~less~than|no~less~than", ">="),
    ),
    "sort": (P("$adjective"), P("?!$adjective $noun"), P("$adjective $noun", "$adjective and $noun"),
             P("odd prime(s)", "isprime(@) and @ > 2", cost=-1)),
    "subjects": (P("$subject $and_subject* [,] and $subject2", f"$subject$and_subject{APART}$subject2"),
                 P("$subject , $subject2 $and_subject*", f"$subject{APART}$subject2$and_subject", cost=1),
                 P("$pair")),
    "subject": (P("$number"), P("$pair")),
    "and_subject": (P(", $subject", f"{APART}$subject"), P("[,] and $subject", f"{APART}$subject", cost=1)),
    "congruent": (P("=|==|!=|!=="),),
    "residues": (P("$number", _with_its_modulus), P("$listed_residues", cost=-1)),
    "listed_residues": (
        P("$residue $and_residue* $modulo", lambda slots: "{$residue$and_residue} $modulo"
          if APART in slots["residue"] + slots["and_residue"] else None),
        P("{ $residue $and_residue* } $modulo", "{$residue$and_residue} $modulo"),
    ),
    "residue": (P("$signed"), P("+-|+/- $digits", f"$digits{APART}-$digits")),
    "and_residue": (P(",|or|,~or $residue", f"{APART}$residue"),),
    "modulo": (P("( mod $number )"), P("mod $number", "(mod $number)")),
    "closing": (P("$end"), P(",|;|.|)|}|]|and|where")),
    "bracketed_test": (P("( $condition )"),),
    # Lists of tests. "And" binds more tightly than "or", as in notation; ", and" and "but" less tightly.
    "alternatives": (P("$test $or_test*"),),
    "or_test": (P("[,] or [if|when] $test", "or $test"),),
    "condition": (
        P("[either|both] $test $joined_test*", "$test $joined_test"),
        P("$conjunct $further_conjunct $further_conjunct2*"),
    ),
    "joined_test": (P("$close_test"), P("?=, $or_test", "$or_test")),
    "close_test": (
        P("?!, $or_test", "$or_test"),
        P("and|&|&& [also] ?!$initial_value $test", "and $test"),
        P("and either $test $or_test $or_test2* ?!$or_test", "and ($test $or_test $or_test2)"),
    ),
    "close_tests": (P("[either|both] $test $close_test*", "$test $close_test"),),
    "conjunct": (P("$close_tests", _as_one),),
    "further_conjunct": (P(",~and|,~but|but [also] ?!$initial_value $conjunct", "and $conjunct"),),
    "conditions": (
        P("$condition"),
        P("$test $comma_test $comma_test2* $and_test*", "$test $comma_test $comma_test2 $and_test", cost=1),
    ),
    "comma_test": (P(", ?!$initial_value ?!$naming $test", "and $test"),),
    "and_test": (P("[,] and ?!$initial_value $test", "and $test"),),
    "initial_value": (P("a|t ( $signed [,] [$signed2] ) ="),),
    "naming": (
        P("$symbol = $number ?!$and_signed", lambda slots: None if ".." in slots["number"] else ""),
        P("$head ="),
    ),
}  # fmt: skip
