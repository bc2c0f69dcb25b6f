"""Phrases that speak of a partition, a permutation or the like, which is `@`.

A feature is a condition on it, and a statistic a number of it.
"""

import re
from collections.abc import Callable

from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.phrase import Slots, Unclear
from oeis_tool.english.phrases.numbers import GREATEST, LEAST
from oeis_tool.english.translation import APART, OBJECT

IN_A_PATTERN = "<=length(@)}"  # ends the places of a pattern, and nothing else
_SURELY_NOT_ZERO = re.compile(
    r"@ (?:>|!=) 0|is(?:prime|odd|composite|semiprime|squarefree)|@ divides|ispowerof"
)


def _each(claim: str) -> str:
    return f"(All_{{%x in @}} ({claim}[%x]))"


def _into(slots: Slots) -> str | Unclear:
    """With a fixed number of squares, entries allow 0 as a part as often as not."""
    kind, amount = slots.get("plain_kind"), slots["number_of_parts"]
    if kind and amount and "<" not in amount and not _SURELY_NOT_ZERO.search(kind):
        return Unclear(
            "it is not plain whether 0 may be a part; say positive parts, or count the ways to write n"
        )
    if re.search(r"ispowerof\(@, ?[^@]*/", kind or ""):
        return Unclear("the parts must be positive integers")
    parts = [*filter(slots.get, ("plain_kind", "adjectives", "modifier", "sizes"))]
    each = " and ".join(f"${slot}[%x]" for slot in parts)
    return " and ".join(
        [
            "$number_of_parts",
            *["isdistinct(@)"] * bool(slots["distinct"]),
            *[f"(All_{{%x in @}} ({each}))"] * bool(parts),
        ]
    )


def _in_residue_classes(slots: Slots) -> str | None:
    """Read "parts 5k+1 or 5k+4"."""
    classes = [
        re.fullmatch(r"(\d+)\*?k(?:\+(\d+))?", one.replace(" ", "")) for one in slots["tights"].split(APART)
    ]
    pairs = [(int(one[1]), int(one[2] or 0)) for one in classes if one]
    if len(pairs) < len(classes) or any(residue >= modulus for modulus, residue in pairs):
        return None
    return "(" + " or ".join(f"@ mod {modulus} = {residue}" for modulus, residue in pairs) + ")"


def _occurrences(slots: Slots) -> str:
    """Count the places at which a word such as 0110 stands."""
    letters = slots["digits"]
    tests = " and ".join(
        f"element(@, %i+{i}) = {letter}".replace("+0", "") for i, letter in enumerate(letters)
    )
    return f"(Sum_{{%i=1..length(@)-{len(letters) - 1}}} [{tests}])"


def _containing(slots: Slots) -> str | None:
    """Say that a permutation has a pattern such as 132: some of its entries are in that relative order."""
    pattern = slots["digits"]
    if sorted(pattern) != [*"1234567"[: len(pattern)]] or len(pattern) < 2:
        return None
    places = [f"%{letter}" for letter in "ijklrst"[: len(pattern)]]
    rising = " < ".join(f"element(@, {place})" for _, place in sorted(zip(pattern, places, strict=True)))
    return f"(Any_{{1<={'<'.join(places)}{IN_A_PATTERN} ({rising}))"


def _if_one_letter(meaning: str) -> Callable[[Slots], str | None]:
    """In a word or a permutation, 123 would be three letters; and {1,2} is no number."""
    return lambda slots: None if re.fullmatch(r"\d{2,}|[{\[(].*", slots["tight"]) else meaning


def _on_its_own(slots: Slots) -> str | None:
    """Take a condition that speaks of "the largest part" or the like."""
    return slots["condition"].replace(OBJECT, "@") if OBJECT in slots["condition"] else None


_COPRIME = "relatively~prime|coprime"
_PART = "part(s)|element(s)|summand(s)"
_COUNT_OF = "(Sum_{%x in @, $kind_of_part[%x]} 1)"

STATISTICS = (
    P("number of $counted", "$counted",
      "Number of partitions of n whose number of parts is odd -> 0, 1, 1, 2, 2, 4"),
    P(f"{GREATEST} {_PART}", "max(@)", "Number of partitions of n with largest part 3 -> 0, 0, 1, 1, 2, 3"),
    P(f"{LEAST} {_PART}", "min(@)", "Number of partitions of n whose least part is 2 -> 0, 1, 0, 1, 1, 2"),
    P("number of distinct|different parts", "length(set(@))",
      "Number of partitions of n whose number of distinct parts is odd -> 0, 1, 2, 2, 3, 2, 5"),
    P("length", "length(@)", "Number of partitions of n whose length is odd -> 0, 1, 1, 2, 2, 4"),
    P("sum", "sum(@)", "Number of subsets of [n] whose sum is even -> 1, 2, 4, 8"),
    P("product", "product(@)", "Number of subsets of [n] whose product is divisible by 4 -> 0, 0, 0, 8"),
    P("mean|average|mean~of~the~parts|mean~of~the~elements", "mean(@)",
      "Number of nonempty subsets of [n] whose mean is an integer -> 1, 2, 5, 8, 15, 26"),
    P("median", "median(@)", "Number of partitions of n whose median is an integer -> 1, 2, 2, 5, 5, 10"),
    P("rank", "max(@) - length(@)", "Number of partitions of n with rank 0 -> 1, 0, 1, 1, 1, 1, 3"),
    P("order", "lcm(cyclelengths(@))", "Number of permutations of [n] whose order is 2 -> 0, 0, 1, 3, 9, 25"),
    P(f"difference between [the] {GREATEST} [{_PART}] and [the] {LEAST} {_PART}", "max(@) - min(@)",
      "Number of partitions of n in which the difference between the largest and smallest parts is 1"
      " -> 0, 0, 1, 1, 3"),
    P(f"{GREATEST} cycle length", "max(cyclelengths(@))",
      "Number of permutations of [n] whose maximum cycle length is 2 -> 0, 1, 3, 9, 25"),
    P("longest~run|longest~run~length|maximal~run~length", "max(runlengths(@))",
      "Number of binary words of length n with maximal run length 2 -> 0, 2, 4, 8, 14"),
    P("first part", "element(@, 1)", "Number of compositions of n whose first part is odd -> 1, 1, 3, 5, 11"),
    P("last part", "element(@, length(@))",
      "Number of compositions of n whose last part is 2 -> 0, 1, 1, 2, 4"),
    P("element~sum|sum~of~elements|sum~of~the~elements", "sum(@)",
      "Number of subsets of [n] having a prime element sum -> 0, 2, 4, 7, 12"),
    P(f"sum of [the] $adjective {_PART}", "(Sum_{%x in @, $adjective[%x]} %x)",
      "Number of partitions of n in which the sum of the odd parts is 2 -> 0, 0, 1, 0, 1, 0, 2"),
    P(f"product of [the] {_PART}", "product(@)",
      "Number of partitions of n with product of parts equal to n -> 0, 1, 1, 1, 2"),
    P(f"gcd|greatest~common~divisor of [the] {_PART}", "gcd(@)",
      "Number of partitions of n in which the gcd of the parts is 1 -> 0, 1, 1, 2, 3, 6, 7"),
    P(f"lcm|least~common~multiple of [the] {_PART}", "lcm(@)",
      "Number of partitions of n in which the lcm of the parts is 2 -> 0, 0, 1, 1, 2, 2"),
    P(f"{GREATEST} multiplicity [of~the~parts|of~a~part]", "max(multiplicities(@))",
      "Number of partitions of n with largest multiplicity 2 -> 0, 1, 0, 2, 2, 3"),
    P("multiplicity of [the~part] $tight", "count(@, $tight)",
      "Number of partitions of n in which the multiplicity of 1 is odd -> 0, 1, 0, 2, 1, 4"),
)  # fmt: skip

# What follows "number of", "exactly 2" or "no".
COUNTED = (
    P(f"{_PART}|block(s)", "length(@)", "Number of set partitions of [n] with 2 blocks -> 0, 0, 1, 3, 7, 15"),
    P("$kind_of_part", _COUNT_OF, "Number of partitions of n with no even parts -> 1, 1, 1, 2, 2, 3"),
    P("part~sizes|distinct~part~sizes|different~part~sizes|sizes~of~parts", "length(set(@))",
      "Number of partitions of n with exactly 2 part sizes -> 0, 0, 0, 1, 2, 5, 6"),
    P("$some_digit", "count(@, $some_digit)",
      "Number of compositions of n with exactly one 2's -> 0, 0, 1, 2, 3, 6"),
    P("fixed point(s)", "(Sum_{%i=1..length(@)} [element(@, %i) = %i])",
      "Number of permutations of [n] with no fixed points -> 1, 0, 1, 2, 9"),
    P("descent(s)", "(Sum_{%d in differences(@)} [%d < 0])",
      "Number of permutations of [n] with exactly one descent -> 0, 0, 1, 4, 11, 26"),
    P("ascent(s)", "(Sum_{%d in differences(@)} [%d > 0])",
      "Number of compositions of n with no ascents -> 1, 1, 2, 3, 5, 7"),
    P("inversion(s)", "(Sum_{1 <= %i < %j <= length(@)} [element(@, %i) > element(@, %j)])",
      "Number of permutations of [n] having 2 inversions -> 0, 0, 0, 2, 5, 9"),
    P("cycle(s)", "length(cyclelengths(@))",
      "Number of permutations of [n] with 2 cycles -> 0, 0, 1, 3, 11, 50"),
    P("run(s)", "length(runlengths(@))", "Number of binary words of length n with 2 runs -> 0, 0, 2, 4, 6"),
    P("substring(s)|subword(s)|occurrence(s)~of [equal~to] $substring", "$substring",
      "Number of binary words of length n with exactly one occurrence of 01 -> 0, 0, 1, 4, 10, 20"),
)  # fmt: skip

FEATURES = (
    P("into [$number_of_parts] [$distinct] $adjectives part(s) $modifier*", _into,
      "Number of partitions of n into odd parts -> 1, 1, 1, 2, 2, 3, 4"),
    P("into [$number_of_parts] [$distinct] $plain_kind $modifier*", _into,
      "Number of partitions of n into distinct primes -> 1, 0, 1, 1, 0, 2, 0, 2"),
    P("into [$number_of_parts] [$distinct] parts [of~size|of~sizes|of~the~form] $sizes", _into,
      "Number of compositions of n into parts 1 and 2 -> 1, 1, 2, 3, 5, 8"),
    P("into $number_of_parts block(s)", "$number_of_parts",
      "Number of set partitions of [n] into 3 blocks -> 0, 0, 0, 1, 6, 25"),
    P("into [$number_of_parts] blocks of size(s) $size",
      "$number_of_parts and (All_{%b in @} ($size[length(%b)]))",
      "Number of set partitions of [n] into blocks of size > 1 -> 1, 0, 1, 1, 4, 11"),
    P(f"into {_COPRIME} {_PART}", "gcd(@) <= 1",
      "Number of compositions of n into relatively prime parts -> 1, 1, 1, 3, 6, 15"),
    P("containing|that~contain|which~contain $tight [as~a~part|as~an~element]", _if_one_letter("$tight in @"),
      "Number of subsets of [n] containing n whose sum is even -> 0, 1, 2, 4"),
    P("not~containing|that~do~not~contain|which~do~not~contain $tight [as~a~part|as~an~element]",
      _if_one_letter("not ($tight in @)"),
      "Number of partitions of n that do not contain 1 as a part -> 1, 0, 1, 1, 2, 2, 4"),
    P("that|which|whose~elements sum|add~up to $total", "$total[sum(@)]",
      "Number of subsets of [n] whose elements sum to a multiple of n -> 2, 2, 4, 4, 8, 12"),
    P("beginning|starting|that~begin|that~start with $tight",
      _if_one_letter("length(@) > 0 and element(@, 1) = $tight"),
      "Number of compositions of n beginning with 2 -> 0, 1, 1, 2, 4"),
    P("ending|that~end with|in $tight", _if_one_letter("length(@) > 0 and element(@, length(@)) = $tight"),
      "Number of permutations of [n] ending with 1 -> 1, 1, 2, 6"),
    P("avoiding|that~avoid|which~avoid [the] [classical] pattern(s) $patterns", "$patterns",
      "Number of permutations of [n] avoiding the pattern 132 -> 1, 1, 2, 5, 14, 42"),
    P("containing|that~contain|which~contain the [classical] pattern $digits", _containing,
      "Number of permutations of [n] containing the pattern 123 -> 0, 0, 0, 1, 10, 78"),
    P("with|having|containing|that~have|which~have|that~contain|which~contain $held", "$held",
      "Number of partitions of n with an even number of parts -> 1, 0, 1, 1, 3, 3"),
    P("without $counted", "$counted = 0",
      "Number of permutations of [n] without fixed points -> 1, 0, 1, 2, 9"),
    P("avoiding|that~avoid|which~avoid [the] [substring(s)|subword(s)] $substrings", "$substrings",
      "Number of binary strings of length n avoiding 000 and 111 -> 1, 2, 4, 6, 10, 16"),
    P("whose $statistic $claim", "$claim[$statistic]",
      "Number of partitions of n whose largest part is even -> 0, 1, 1, 3, 3"),
    P(f"whose {_PART} are $arranged", "$arranged",
      "Number of compositions of n whose parts are distinct -> 1, 1, 1, 3, 3, 5"),
    P("in~which|where $condition", _on_its_own,
      "Number of partitions of n in which each part is odd -> 1, 1, 1, 2, 2, 3, 4"),
)  # fmt: skip

_PARTS = f"[the|its] {_PART}"

TESTS = (
    P(f"each|every|all {_PARTS} $claim", f"(All_{{%x in {OBJECT}}} ($claim[%x]))",
      "Number of partitions of n such that all parts are prime -> 1, 0, 1, 1, 1, 2"),
    P(f"no {_PART} $claim", f"(All_{{%x in {OBJECT}}} (not ($claim[%x])))",
      "Number of partitions of n such that no part is a multiple of 3 -> 1, 1, 2, 2, 4, 5"),
    P(f"some|at~least~one {_PART} $claim", f"(Any_{{%x in {OBJECT}}} ($claim[%x]))",
      "Number of partitions of n such that some part is even -> 0, 0, 1, 1, 3, 4"),
    P(f"{_PARTS} are $arranged", f"$arranged[{OBJECT}]",
      "Number of compositions of n such that the parts are nondecreasing -> 1, 1, 2, 3, 5, 7"),
    P("each|every part occurs|appears|is~repeated $times",
      f"(All_{{%m in multiplicities({OBJECT})}} ($times[%m]))",
      "Number of partitions of n in which each part occurs at least twice -> 1, 0, 1, 1, 2, 1, 4"),
    P("no part occurs|appears $times", f"(All_{{%m in multiplicities({OBJECT})}} (not ($times[%m])))",
      "Number of partitions of n in which no part appears more than twice -> 1, 1, 2, 2, 4, 5, 7"),
    P(f"[the] {LEAST} part has multiplicity $quantity", f"count({OBJECT}, min({OBJECT})) = $quantity",
      "Number of compositions of n such that the smallest part has multiplicity two -> 0, 1, 0, 4, 3"),
    P(f"[the] {GREATEST} part has multiplicity $quantity", f"count({OBJECT}, max({OBJECT})) = $quantity",
      "Number of partitions of n such that the largest part has multiplicity two -> 0, 1, 0, 1, 1, 2"),
    P("$number is a part", f"$number in {OBJECT}",
      "Number of partitions of n such that the number of parts is a part -> 0, 1, 0, 1, 1, 2, 2"),
    P("$number is not a part", f"not ($number in {OBJECT})",
      "Number of partitions of n such that 1 is not a part -> 1, 0, 1, 1, 2, 2, 4"),
)  # fmt: skip

SORTS = {
    "statistic": STATISTICS,
    "counted": COUNTED,
    "feature": FEATURES,
    "test": TESTS,
    "claim": (
        P("is a part|element of $letter", "@ in $letter", "Sum_{p in partitions(4), 1 is a part of p} 1 = 3"),
        P("is not a part|element of $letter", "not (@ in $letter)",
          "Sum_{p in partitions(4), 1 is not a part of p} 1 = 2"),
    ),
    "patterns": (
        P("$pattern", "not $pattern"),
        P("$pattern ,|and|,~and $patterns", "not $pattern and $patterns"),
    ),
    "pattern": (P("$digits", _containing),),
    "size": (P("$complement"), P("$tight", "@ = $tight")),
    "total": (P("$number", "@ = $number"), P("$predicate", cost=1)),
    "distinct": (P("distinct|different|unequal"),),
    "number_of_parts": (
        P("$amount", "length(@) $amount"),
        P("a|an $adjective number of", "$adjective[length(@)]"),
    ),
    "sizes": (
        P("$choices", "@ = {$choices}"),
        P("$signed $and_signed* [,] and $signed2", "@ = {$signed$and_signed, $signed2}"),
        P("$complement"),
        P("in|from ?!$entry $list", "@ in $list"),
        P("in|from $entry ?!(", "@ in $entry",
          "Number of partitions of n into distinct parts in A000040 -> 1, 0, 1, 1, 0, 2", cost=-6),
        P("$tights", _in_residue_classes),
    ),
    "tights": (P("$tight"), P("$tight ,|or|,~or $tights", f"$tight{APART}$tights")),
    "kind_of_part": (
        P(f"$adjectives {_PART} $modifier*",
          lambda slots: "$adjectives and $modifier" if slots["adjectives"] or slots["modifier"] else None),
    ),
    "held": (
        P("$amount $counted", "$counted $amount"),
        P("no $kind_of_part", "(All_{%x in @} (not ($kind_of_part[%x])))", cost=-1),
        P("all|only $kind_of_part", _each("$kind_of_part")),
        P(f"all {_PART} $predicate", _each("$predicate"), cost=1),
        P(f"{_PART} $complement", _each("$complement")),
        P(f"[all] $distinct {_PART}", "isdistinct(@)"),
        P("no [two] equal~adjacent|adjacent~equal parts", "not (0 in differences(@))"),
        P("no substring(s)|subword(s) [equal~to] $substrings", "$substrings", cost=-1),
        P("[a|an|the] $statistic [=|equal~to] $quantity", "$statistic = $quantity"),
        P("[a|an|the] $statistic $complement", "$complement[$statistic]", cost=1),
        P("[a|an] $adjective $statistic", "$adjective[$statistic]"),
        P("[an|the] equal|same number(s) of $counted and|as $counted2", "$counted = $counted2"),
        P("equal numbers of $substring and $substring2 substrings", "$substring = $substring2"),
    ),
    "substring": (P("$digits", _occurrences),),
    "substrings": (
        P("$substring", "$substring = 0"),
        P("$substring [,|or|and|,~or|,~and] $substrings", "$substring = 0 and $substrings"),
    ),
    "times": (
        P("$amount times", "@ $amount"),
        P("[exactly] $repeats", "@ = $repeats"),
        P("$ordered $repeats", "@ $ordered $repeats"),
        P("a|an $adjective number of times", "$adjective"),
    ),
    "repeats": (P("once", "1"), P("twice", "2")),
}  # fmt: skip
