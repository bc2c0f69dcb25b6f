"""Phrases that say something of a number, `@`. Each serves after "is", before a noun, and in a search."""

import re
from collections.abc import Iterator, Mapping

from oeis_tool.english.phrase import Meaning
from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.translation import APART
from oeis_tool.library import PROPERTIES

_IS_A_SQUARE_MOD = "(Sum_{%j=0..$number/2} [$number divides %j^2 - @]) > 0"
_BELOW_A_REMAINDER = re.compile(r"@ ?[<>]=? [^()]* mod ")  # "number of primes <= n mod 2" has two senses


def _from_the_library(part_of_speech: str) -> Iterator[P]:
    for entry in PROPERTIES:
        if pattern := getattr(entry, part_of_speech):
            args = ["@", *(element for element in pattern.split() if element.startswith("$"))]
            meaning, example = f"{entry.name}({', '.join(args)})", entry.examples.partition("; ")[0]
            # A longer phrase says more: "k and k+2 are twin primes" is of the two together.
            cost = int(entry.name == "istwinprime")
            yield P(pattern, meaning, example, cost=cost, note=getattr(entry, "note", ""))


def _divisible(joint: str, whole: str) -> Meaning:
    def meaning(slots: Mapping[str, str]) -> str:
        (listed,) = slots.values()
        return whole.format(f" {joint} ".join(f"{divisor} divides @" for divisor in listed.split(APART)))

    return meaning


ADJECTIVES = (
    *_from_the_library("adjective"),
    P("positive", "@ > 0", "3 is positive"),
    P("nonnegative", "@ >= 0", "0 is nonnegative"),
    P("nonzero", "@ != 0", "-1 is nonzero"),
    P("non ?!negative|zero $adjective", "not ($adjective)", "9 is nonprime"),
    P("$count - smooth", "gpf(@) <= $count", "12 is 3-smooth"),
    P("$count - rough", "(@ = 1 or lpf(@) >= $count)", "35 is 5-rough"),
    P("$count - digit", "@ >= 10^($count - 1) and @ < 10^$count", "101 is a 3-digit prime"),
    P(
        "$variable - digit",
        "@ >= 10^($variable - 1) and @ < 10^$variable",
        "Smallest n-digit prime -> 2, 11, 101, 1009",
    ),
)

NOUNS = (
    *_from_the_library("noun"),
    P("non $noun", "not ($noun)", "8 is a nonsquare"),
    P("$count - almost prime(s)", "bigomega(@) = $count", "12 is a 3-almost prime"),
    P("multiple(s) of $factor", "$factor divides @", "12 is a multiple of 3"),
    P("multiple(s) of $choices", _divisible("or", "({})"), "9 is a multiple of 2 or 3", cost=-1),
    P("divisor(s)|factor of $operand", "@ divides $operand", "3 is a divisor of 12"),
    P("proper|aliquot divisor(s) of $operand", "@ divides $operand and @ < $operand",
      "6 is a proper divisor of 12"),
    P("unitary divisor(s) of $operand", "@ divides $operand and gcd(@, $operand/@) = 1",
      "4 is a unitary divisor of 12"),
    P("distinct|different prime factor(s)|divisor(s) of $operand", "@ divides $operand and isprime(@)",
      "the sum of the squares of the distinct prime factors of 12 = 13", cost=1),
    P("strong pseudoprime(s) to base $digits",
      "iscomposite(@) and isodd(@) and ($digits^A000265(@ - 1) mod @ = 1 or"
      " (Any_{%r=1..valuation(@ - 1, 2)} ($digits^((@ - 1)/2^%r) mod @ = @ - 1)))",
      "2047 is a strong pseudoprime to base 2"),
    P("[fermat] pseudoprime(s) to base $digits", "iscomposite(@) and $digits^(@ - 1) mod @ = 1",
      "341 is a pseudoprime to base 2"),
    P("square(s) mod $number", _IS_A_SQUARE_MOD,
      "2 is a square mod 7", cost=-1),
    P("nonzero square(s) mod $number",
      f"not ($number divides @) and {_IS_A_SQUARE_MOD}",
      "Primes that are nonzero squares mod 7 -> 2, 11, 23, 29", cost=-2),
    *(P("quadratic residue(s) mod $number",
        coprime + _IS_A_SQUARE_MOD,
        "Primes that are quadratic residues mod 5 -> ?") for coprime in ("", "gcd(@, $number) = 1 and ")),
    P("primitive root mod|of $number",
      "gcd(@, $number) = 1 and"
      " (Sum_{%q|phi($number), isprime(%q)} [@^(phi($number)/%q) mod $number = 1]) = 0",
      "3 is a primitive root mod 7"),
)  # fmt: skip

# These can follow "is", and a noun too: primes congruent to 1 mod 4.
COMPLEMENTS = (
    *_from_the_library("complement"),
    P("divisible [by] $number", "$number divides @", "12 is divisible by 3"),
    P("divisible by ?!$quantity $amount primes $with_multiplicity", "bigomega(@) $amount",
      "8 is divisible by at least 3 primes, counted with multiplicity"),
    P("divisible by ?!$quantity $amount distinct|different primes", "omega(@) $amount",
      "12 is divisible by exactly 2 distinct primes"),
    P("divisible by $choices", _divisible("or", "({})"), "9 is divisible by 2 or 3", cost=-1),
    P("divisible by $number but not by $number2", "$number divides @ and not ($number2 divides @)",
      "6 is divisible by 3 but not by 9"),
    P("congruent to $residues", "@ == $residues", "11 is congruent to 3 mod 4"),
    P("not congruent to $residues", "@ !== $residues", "Primes not congruent to 1 mod 4 -> 2, 3, 7", cost=-2),
    P("$ordered $number", "@ $ordered $number", "5 is at most 5"),
    P("equal to $number", "@ = $number", "2 + 2 is equal to 4"),
    P("between $number and $number2 [,] inclusive|(inclusive)", "@ >= $number and @ <= $number2",
      "5 is between 1 and 5 inclusive"),
    P("strictly~between $number and $number2", "@ > $number and @ < $number2",
      "4 is strictly between 1 and 5"),
    P("between $number and $number2 [,] exclusive|(exclusive)", "@ > $number and @ < $number2",
      "4 is between 1 and 5 exclusive"),
    # Entries mean these words both with the ends and without them, so the author is asked.
    P("between $number and $number2", "@ >= $number and @ <= $number2",
      "Number of primes between n and 2*n -> ?", cost=1),
    P("between $number and $number2", "@ > $number and @ < $number2",
      "Number of primes between n and 2*n -> ?", cost=1),
    P("from $number to|through $number2", "@ >= $number and @ <= $number2",
      "the sum of the primes from 2 to 7 = 17"),
    P("dividing $operand", "@ divides $operand", "3 is a prime dividing 12"),
)  # fmt: skip

# These follow "with" and "has".
POSSESSIONS = (
    P("$amount divisors", "tau(@) $amount", "12 has exactly 6 divisors"),
    P("$amount odd divisors", "tau(A000265(@)) $amount", "12 has two odd divisors"),
    P("$amount $distinct_primes", "omega(@) $amount", "12 has at most 2 distinct prime factors"),
    P("$amount prime factor(s)|divisor(s) $with_multiplicity", "bigomega(@) $amount",
      "12 has 3 prime factors, counted with multiplicity"),
    P("$amount [decimal] digits", "digitcount(@) $amount", "100 has 3 digits"),
    P("a|an $adjective number of divisors", "$adjective[tau(@)]", "9 has an odd number of divisors"),
    P("$valued_attribute", "$valued_attribute", "19 has digit sum 10"),
    P("[a|an] $adjective $attribute", "$adjective[$attribute]", "12 has a prime digit sum"),
    P("[a|an|the] $attribute $complement", "$complement[$attribute]", "19 has a digit sum divisible by 5"),
    P("primitive root $signed",
      "gcd($signed, @) = 1 and (Sum_{%q|phi(@), isprime(%q)} [$signed^(phi(@)/%q) mod @ = 1]) = 0",
      "11 has primitive root 2"),
)  # fmt: skip

# What a sentence says of its subject.
CLAIMS = (
    P("is|are [also|both|all] $predicates", "$predicates", "9 is odd but not prime"),
    P("is|are neither $predicate nor $predicate2", "not ($predicate) and not ($predicate2)",
      "12 is neither squarefree nor a prime power"),
    P("is|are not divisible by $choices", _divisible("or", "not ({})"),
      "7 is not divisible by 2 or 3", cost=-2),
    P("is|are divisible by $all_of", _divisible("and", "{}"), "6 is divisible by 2 and 3", cost=-1),
    P("divides|divide $number", "@ divides $number", "3 divides 12"),
    P("does~not|do~not|doesn't divide $number", "not (@ divides $number)", "5 does not divide 12"),
    P("has|have $possession ?!$restriction", "$possession", "4 and 9 have three divisors"),
    P("does~not|do~not have $possession ?!$restriction", "not ($possession)",
      "6 does not have three divisors"),
    P("equals|equal|is|are [also] $number", "@ = $number", "the 3rd prime is 5", cost=1),
    P("is|are not $number", "@ != $number", "the 3rd prime is not 3", cost=1),
    P("is|are $choices", "@ = {$choices}", "5 is 3 or 5"),
    P("exceeds|exceed $number", "@ > $number", "3 exceeds 2"),
)  # fmt: skip

SORTS = {
    "adjective": ADJECTIVES,
    "noun": NOUNS,
    "complement": COMPLEMENTS,
    "possession": POSSESSIONS,
    "claim": CLAIMS,
    "adjectives": (P("$qualifier*"),),
    "qualifier": (P("$adjective", "$adjective and ", cost=1),),
    # A kind of integer: odd primes, numbers with three divisors.
    "plain_kind": (
        P("$adjectives number(s)|integer(s)|value(s)~of|indices|index", "$adjectives"),
        P("$adjectives natural number(s)", "$adjectives and @ > 0"),
        P("$adjectives ?!integer(s) $noun", "$adjectives and $noun"),
        P("$adjectives ?=$variable", lambda slots: "$adjectives" if slots["adjectives"] else None),
    ),
    "kind": (P("$plain_kind $modifier*", "$plain_kind and $modifier"),),
    "modifier": (
        P("$restriction", "$restriction and "),
        P(",|and|,~and ?=that|which|whose $restriction", "$restriction and "),
        P("and|but ?!that|which|whose $restriction", "$restriction and ", cost=3),
    ),
    "restriction": (
        P("$complement",
          lambda slots: None if _BELOW_A_REMAINDER.match(slots["complement"]) else "$complement"),
        P("not $complement", "not ($complement)"),
        P("$congruent $residues", "@ $congruent $residues"),
        P("that|which $claims", "$claims"),
        P("whose $attribute $claim", "$claim[$attribute]", "19 is a prime whose digit sum is 10"),
        P("whose $attribute $relation $number", "$attribute $relation $number"),
        # What followed "with two divisors" might speak of those.
        P("with|having $possession ?!$restriction", "$possession"),
        P("with|having $valued_attribute", "$valued_attribute"),
    ),
    "valued_attribute": (P("[a|an|the] $attribute [=|of|equal~to] $operand", "$attribute = $operand"),),
    "claims": (
        P("$claim"),
        P("$claim [,] and|but $claim2", "$claim and $claim2"),
        P("$claim or $claim2", "($claim or $claim2)"),
    ),
    "predicate": (
        P("$adjective"),
        P("$complement", cost=1),
        P("[an] odd prime(s)", "isprime(@) and @ > 2", cost=-1),
        P("perfect", "isperfect(@)", "28 is perfect"),  # before a noun it means no more than "exact"
        P("negative", "@ < 0", "-3 is negative"),
        P("[a|an] $adjectives $noun $modifier*", "$adjectives and $noun and $modifier"),
        P("[a|an] $adjectives number(s) $modifier*",
          lambda slots: "$adjectives and $modifier" if any(slots.values()) else None),
    ),
    "literal": (P("$predicate"), P("not [also] $predicate", "not ($predicate)")),
    "predicates": (
        P("$literal"),
        P("$literal $and_literal $and_literal2*", "$literal and $and_literal and $and_literal2"),
        P("[either] $literal $or_literal $or_literal2*", "($literal $or_literal $or_literal2)"),
        # In "even squares or cubes" the adjective may reach the second noun, so the author is asked.
        P("[a|an] $adjectives $noun or $noun2",
          lambda slots: "$adjectives and ($noun or $noun2)" if slots["adjectives"] else None),
        P("not $predicate or $predicate2", "not ($predicate or $predicate2)"),
        P("not $predicate [,] nor $predicate2", "not ($predicate or $predicate2)"),
    ),
    "and_literal": (P("and|but [also] $literal", "$literal and "),),
    "or_literal": (P("or $literal", "or $literal"),),
    "amount": (
        P("[exactly|just|precisely] $quantity", "= $quantity"),
        P("$ordered $quantity", "$ordered $quantity"),
        P("$quantity or more", ">= $quantity"),
    ),
    "quantity": (P("$count"), P("$tight", cost=1), P("no", "0")),
    "choices": (P("$signed $and_signed* [,] or $signed2", f"$signed$and_signed{APART}$signed2"),),
    "all_of": (P("$signed $and_signed* [,] and $signed2 ?=$break ?!if|otherwise",
                 f"$signed$and_signed{APART}$signed2"),),
    "and_signed": (P(", $signed", f"{APART}$signed"),),
}  # fmt: skip
