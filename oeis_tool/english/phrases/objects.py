"""Phrases that count partitions, compositions, permutations, subsets, words and set partitions.

Here `@` is such an object: a feature is a condition on it, and a statistic a number of it.
"""

import re
from functools import partial

from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.phrase import Slots, Unclear
from oeis_tool.english.phrases.numbers import GREATEST, LEAST
from oeis_tool.english.translation import APART, ITS, OBJECT, THEIR, WHOSE

_SURELY_NOT_ZERO = re.compile(
    r"@ (?:>|!=) 0|is(?:prime|odd|composite|semiprime|squarefree)|@ divides|ispowerof"
)
# Of other objects, "runs", "cycles" and "avoiding 123" mean other things.
_ONLY_OF = {
    "runlengths(@)": "words",
    "cyclelengths(@)": "permutations",
    "=1..length(@)-": "words",
    "differences(@)": "words|permutations|compositions",
    "element(@": "words|permutations|compositions",
}


def _fold(term: str, slots: Slots) -> str | Unclear | None:
    """Add up a term over some objects."""
    name, _, head = slots["objects"].partition(APART)
    said = (head + term + slots.get("such_that", "")).replace(OBJECT, "@")
    if any(sign in said and not re.search(f"@ in (?:{kinds})", head) for sign, kinds in _ONLY_OF.items()):
        return None
    if {ITS, THEIR} & {*head, *slots.get("such_that", "")}:
        return Unclear(WHOSE)
    name = name.strip() or ("%s" if " in subsets" in head else "%w" if " in words" in head else "%p")
    condition = slots.get("such_that", "")
    if condition and not (OBJECT in condition or re.search(rf"(?<![A-Za-z]){name}\b", condition)):
        return Unclear(
            "the condition must name what is counted, as in: partitions p of n such that max(p) < 5"
        )
    such_that = f" and ({condition if OBJECT in condition else '$such_that'})" if condition else ""
    return f"Sum_{{{head}{such_that}}} ({term})".replace("@", name).replace(OBJECT, name)


def _as_an_equation(slots: Slots) -> str | Unclear | None:
    """Read "Number T(n,k) of partitions ..."."""
    count = _fold("1", slots)
    return f"$head = {count}" if isinstance(count, str) else count


def _objects(slots: Slots) -> str:
    name, _, source = slots["family"].partition(APART)
    return f"{name}{APART}@ in {source} and $manner_of and $features"


def _of_a_number(meaning: str, slots: Slots) -> str | None:
    """[n] and {1..n} are sets."""
    return None if slots["factor"][0] in "[{" else meaning


def _ground(slots: Slots) -> str | None:
    """Read the n of [n], [1..n], {1..n} and 1..n."""
    text = slots["number"]
    if found := re.fullmatch(
        r"[\[{]? ?1(?: ?, ?2)?(?: ?, ?3)? ?\.\. ?([^\[\]{},]+)[\]}]?|\[([^\[\]{},.]+)\]", text
    ):
        return found[1] or found[2]
    return None


def _alphabet(slots: Slots) -> str | None:
    """Read {0..2} and {0, 1, 2} as their two ends."""
    text = slots["bracket"].replace(" ", "")
    if found := re.fullmatch(r"\{([^,]+?)\.\.([^,]+)\}", text):
        return f"{found[1]}, {found[2]}"
    letters = (
        [int(x) for x in text[1:-1].split(",")] if re.fullmatch(r"\{\d{1,9}(?:,\d{1,9})+\}", text) else []
    )
    is_range = letters and letters == [*range(letters[0], letters[0] + len(letters))]
    return f"{letters[0]}, {letters[-1]}" if is_range else None


def _each(claim: str) -> str:
    return f"(All_{{%x in @}} ({claim}[%x]))"


def _into(slots: Slots) -> str | Unclear:
    """With a fixed number of squares, entries allow 0 as a part as often as not."""
    kind, amount = slots.get("plain_kind"), slots["number_of_parts"]
    if kind and amount and "<" not in amount and not _SURELY_NOT_ZERO.search(kind):
        return Unclear(
            "it is not plain whether 0 may be a part; say positive parts, or count the ways to write n"
        )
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


_NAME = "[$letter]"
_PART = "part(s)|element(s)|summand(s)"
_COUNT_OF = "(Sum_{%x in @, $kind_of_part[%x]} 1)"

FAMILIES = (
    P(f"[integer] partitions {_NAME} of $factor", partial(_of_a_number, f"$letter{APART}partitions($factor)"),
      "Number of partitions p of n such that max(p) = 2*min(p) -> 0, 0, 1, 1, 2, 3, 3, 4"),
    P(f"compositions|ordered~partitions|compositions~(ordered~partitions) {_NAME} of $factor",
      partial(_of_a_number, f"$letter{APART}compositions($factor)"),
      "Number of compositions of n into squares -> 1, 1, 1, 1, 2, 3, 4, 5, 7, 11"),
    P(f"permutations {_NAME} of $ground", f"$letter{APART}permutations($ground)",
      "Number of permutations p of [n] such that p(i) != i for all i = 1..n -> 1, 0, 1, 2, 9, 44"),
    P(f"distinct|different permutations {_NAME} of $list", f"$letter{APART}permutations($list)",
      "(the number of distinct permutations of the digits of 1122) = 6"),
    P(f"subsets {_NAME} of $ground", f"$letter{APART}subsets($ground)",
      "Number of subsets S of {1..n} such that sum(S) is prime -> 0, 2, 4, 7, 12, 22"),
    P(f"subsets {_NAME} of [the~set~of] ?!$ground $list", f"$letter{APART}subsets($list)",
      "Number of subsets S of the divisors of n such that sum(S) = n -> 1, 1, 1, 1, 1, 2"),
    P(f"$letters words|strings|sequences|vectors {_NAME} of length $factor",
      f"$letter{APART}words($factor, 0, $letters)",
      "Number of binary words w of length n such that max(runlengths(w)) <= 2 -> 2, 4, 6, 10, 16, 26"),
    P(f"length [-] $tight $letters words|strings|sequences|vectors {_NAME}",
      f"$letter{APART}words($tight, 0, $letters)", "Number of length n binary words avoiding 11 -> 1, 2, 3, 5, 8"),
    P(f"words|strings {_NAME} of length $factor over|on [the~alphabet] $alphabet",
      f"$letter{APART}words($factor, $alphabet)",
      "Number of words w of length n over {0..2} such that sum(w) = n -> 1, 1, 3, 7, 19"),
    P(f"[set] partitions {_NAME} of ?!length $ground", f"$letter{APART}setpartitions($ground)",
      "Number of set partitions P of [n] such that length(B) is odd for all B in P -> 1, 1, 1, 2, 5, 12"),
)  # fmt: skip

STATISTICS = (
    P("number of $counted", "$counted", "Number of partitions of n whose number of parts is odd -> 0, 1, 1, 2, 2, 4"),
    P(f"{GREATEST} {_PART}", "max(@)", "Number of partitions of n with largest part 3 -> 0, 0, 1, 1, 2, 3"),
    P(f"{LEAST} {_PART}", "min(@)", "Number of partitions of n whose least part is 2 -> 0, 1, 0, 1, 1, 2"),
    P("first part", "element(@, 1)", "Number of compositions of n whose first part is odd -> 1, 1, 3, 5, 11"),
    P("last part", "element(@, length(@))", "Number of compositions of n whose last part is 2 -> 0, 1, 1, 2, 4"),
    P("element~sum|sum~of~elements|sum~of~the~elements", "sum(@)",
      "Number of subsets of [n] having a prime element sum -> 0, 2, 4, 7, 12"),
    P(f"sum of [the] $adjective {_PART}", "(Sum_{%x in @, $adjective[%x]} %x)",
      "Number of partitions of n in which the sum of the odd parts is 2 -> 0, 0, 1, 0, 1, 0, 2"),
    P(f"product of [the] {_PART}", "product(@)", "Number of partitions of n with product of parts equal to n -> 0, 1, 1, 1, 2"),
    P(f"gcd|greatest~common~divisor of [the] {_PART}", "gcd(@)",
      "Number of partitions of n in which the gcd of the parts is 1 -> 0, 1, 1, 2, 3, 6, 7"),
    P(f"lcm|least~common~multiple of [the] {_PART}", "lcm(@)",
      "Number of partitions of n in which the lcm of the parts is 2 -> 0, 0, 1, 1, 2, 2"),
    P(f"{GREATEST} multiplicity", "max(multiplicities(@))",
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
    P("$some_digit", "count(@, $some_digit)", "Number of compositions of n with exactly one 2's -> 0, 0, 1, 2, 3, 6"),
    P("fixed point(s)", "(Sum_{%i=1..length(@)} [element(@, %i) = %i])",
      "Number of permutations of [n] with no fixed points -> 1, 0, 1, 2, 9"),
    P("descent(s)", "(Sum_{%d in differences(@)} [%d < 0])",
      "Number of permutations of [n] with exactly one descent -> 0, 0, 1, 4, 11, 26"),
    P("ascent(s)", "(Sum_{%d in differences(@)} [%d > 0])",
      "Number of compositions of n with no ascents -> 1, 1, 2, 3, 5, 7"),
    P("inversion(s)", "(Sum_{1 <= %i < %j <= length(@)} [element(@, %i) > element(@, %j)])",
      "Number of permutations of [n] having 2 inversions -> 0, 0, 0, 2, 5, 9"),
    P("cycle(s)", "length(cyclelengths(@))", "Number of permutations of [n] with 2 cycles -> 0, 0, 1, 3, 11, 50"),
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
    P("into $number_of_parts block(s)", "$number_of_parts", "Number of set partitions of [n] into 3 blocks -> 0, 0, 0, 1, 6, 25"),
    P("with|having|containing $held", "$held", "Number of partitions of n with an even number of parts -> 1, 0, 1, 1, 3, 3"),
    P("without $counted", "$counted = 0", "Number of permutations of [n] without fixed points -> 1, 0, 1, 2, 9"),
    P("avoiding [the] [substring(s)|subword(s)] $substrings", "$substrings",
      "Number of binary strings of length n avoiding 000 and 111 -> 1, 2, 4, 6, 10, 16"),
    P("whose $statistic $claim", "$claim[$statistic]", "Number of partitions of n whose largest part is even -> 0, 1, 1, 3, 3"),
    P(f"whose {_PART} are $arranged", "$arranged", "Number of compositions of n whose parts are distinct -> 1, 1, 1, 3, 3, 5"),
    P("in~which|where $condition", lambda slots: slots["condition"].replace(OBJECT, "@") if OBJECT in slots["condition"] else None,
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
    P("each|every part occurs|appears|is~repeated $times", f"(All_{{%m in multiplicities({OBJECT})}} ($times[%m]))",
      "Number of partitions of n in which each part occurs at least twice -> 1, 0, 1, 1, 2, 1, 4"),
    P("no part occurs|appears $times", f"(All_{{%m in multiplicities({OBJECT})}} (not ($times[%m])))",
      "Number of partitions of n in which no part appears more than twice -> 1, 1, 2, 2, 4, 5, 7"),
    P("$number is a part", f"$number in {OBJECT}",
      "Number of partitions of n such that the number of parts is a part -> 0, 1, 0, 1, 1, 2, 2"),
    P("$number is not a part", f"not ($number in {OBJECT})",
      "Number of partitions of n such that 1 is not a part -> 1, 0, 1, 1, 2, 2, 4"),
)  # fmt: skip

NUMBER_PHRASES = (
    P("[the] number of $objects [$such_that]", partial(_fold, "1"), "(the number of partitions of 5 into distinct parts) = 3"),
    P("[the] [total] number of $counted in|of|over all [the] $objects", lambda slots: _fold(slots["counted"], slots),
      "Total number of parts in all partitions of n -> 1, 3, 6, 12, 20"),
    P("[the] $statistic ?!of|in", f"$statistic[{OBJECT}]",
      "Number of partitions of n such that the largest part = 2*(the least part) -> 0, 0, 1, 1, 2, 3"),
    P("[the] $statistic of|in $letter ?!(", lambda slots: "$statistic[$letter]" if slots["letter"] != "n" else None,
      "Number of partitions p of n such that the number of parts of p is a part of p -> 0, 1, 0, 1, 1, 2", cost=1),
)  # fmt: skip

SORTS = {
    "family": FAMILIES,
    "statistic": STATISTICS,
    "counted": COUNTED,
    "feature": FEATURES,
    "test": TESTS,
    "number_phrase": NUMBER_PHRASES,
    "claim": (
        P("is a part|element of $letter", "@ in $letter", "Sum_{p in partitions(4), 1 is a part of p} 1 = 3"),
        P("is not a part|element of $letter", "not (@ in $letter)", "Sum_{p in partitions(4), 1 is not a part of p} 1 = 2"),
    ),
    "clause": (P("number $head of $objects [$such_that]", _as_an_equation),),
    "step": (P("$stop $heading"),),
    # A letter for the object, if it has one; and then what stands under a Sum over them.
    "objects": (P("[$manner_of] $family $features*", _objects),),
    "features": (P("$feature", "$feature and "), P("[,] and $feature", "$feature and ", cost=1)),
    "manner_of": (
        P("strict", "isdistinct(@)"),
        P("nonempty ?=subsets", "length(@) > 0"),
        P("$count - element ?=subsets", "length(@) = $count"),
        P("$variable - element ?=subsets", "length(@) = $variable"),
    ),
    "ground": (
        P("[the~set] $number", _ground),
        P("[the~set] { 1 [,~2] [,~3] , ...|.. [,] $number }", "$number"),
        P("length $factor", "$factor"),
        P("$tight elements|letters|objects", "$tight"),
        P("an|a $variable - set", "$variable"),
    ),
    "letters": (P("binary", "1"), P("ternary", "2")),
    "alphabet": (P("?={ $bracket", _alphabet),),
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
