"""Phrases that count partitions, compositions, permutations, subsets, words and set partitions.

Here `@` is such an object. What can be said of it is in features.py.
"""

import re
from functools import partial

from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.phrase import Slots, Unclear
from oeis_tool.english.phrases.features import IN_A_PATTERN
from oeis_tool.english.translation import APART, ITS, OBJECT, THEIR, WHOSE
from oeis_tool.notation.text import Text

_UNNAMED = "each condition must name what is counted, as in: partitions p of n such that max(p) < 5"
# Of other objects, "runs", "cycles" and "avoiding 123" mean other things.
_ONLY_OF = {
    "runlengths(@)": "words",
    "cyclelengths(@)": "permutations",
    "=1..length(@)-": "words",
    "differences(@)": "words|permutations|compositions",
    "element(@": "words|permutations|compositions",
    "reversed(@)": "words|compositions",
    "max(@) - length(@)": "partitions",
    IN_A_PATTERN: "permutations",
}


def _fold(term: str, slots: Slots) -> str | Unclear | None:
    """Add up a term over some objects."""
    name, _, head = slots["objects"].partition(APART)
    said = (head + term + slots.get("such_that", "")).replace(OBJECT, "@")
    if any(sign in said and not re.search(f"@ in (?:{kinds})", head) for sign, kinds in _ONLY_OF.items()):
        return None
    head = head.replace(OBJECT, "@")
    if {ITS, THEIR} & {*head, *slots.get("such_that", "")}:
        return Unclear(WHOSE)
    name = name.strip() or ("%s" if " in subsets" in head else "%w" if " in words" in head else "%p")
    condition = slots.get("such_that", "")
    tests = [test.chars for test in Text.of(condition).split(" and ") if test]
    if not all(OBJECT in test or re.search(rf"(?<![A-Za-z]){name}\b", test) for test in tests):
        return Unclear(_UNNAMED)  # and so a range such as 0 <= k <= n is left to the triangle
    such_that = f" and ({condition if OBJECT in condition else '$such_that'})" if condition else ""
    return f"Sum_{{{head}{such_that}}} ({term})".replace("@", name).replace(OBJECT, name)


def _as_an_equation(slots: Slots) -> str | Unclear | None:
    """Read "Number T(n,k) of partitions ..."."""
    count = _fold("1", slots)
    return f"$head = {count}" if isinstance(count, str) else count


def _objects(slots: Slots) -> str:
    name, _, source = slots["family"].partition(APART)
    return f"{name}{APART}@ in {source} and $manners and $features"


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


_NAME = "[$letter]"
FAMILIES = (
    P(f"[integer] partitions {_NAME} of $factor", partial(_of_a_number, f"$letter{APART}partitions($factor)"),
      "Number of partitions p of n such that max(p) = 2*min(p) -> 0, 0, 1, 1, 2, 3, 3, 4"),
    P(f"compositions|ordered~partitions|compositions~(ordered~partitions) {_NAME} of $factor",
      partial(_of_a_number, f"$letter{APART}compositions($factor)"),
      "Number of compositions of n into squares -> 1, 1, 1, 1, 2, 3, 4, 5, 7, 11"),
    P(f"permutations {_NAME} of|on $ground", f"$letter{APART}permutations($ground)",
      "Number of permutations p of [n] such that p(i) != i for all i = 1..n -> 1, 0, 1, 2, 9, 44"),
    P(f"permutations {_NAME} in|of [the~symmetric~group] s_n", f"$letter{APART}permutations(n)",
      "Number of permutations in S_n with no fixed points -> 1, 0, 1, 2, 9"),
    P(f"degree - $tight permutations {_NAME}", f"$letter{APART}permutations($tight)",
      "Number of degree-n permutations with 2 cycles -> 0, 0, 1, 3, 11"),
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
      f"$letter{APART}words($tight, 0, $letters)",
      "Number of length n binary words avoiding 11 -> 1, 2, 3, 5, 8"),
    P(f"words|strings {_NAME} of length $factor over|on [the~alphabet] $alphabet",
      f"$letter{APART}words($factor, $alphabet)",
      "Number of words w of length n over {0..2} such that sum(w) = n -> 1, 1, 3, 7, 19"),
    P(f"[set] partitions {_NAME} of ?!length $ground", f"$letter{APART}setpartitions($ground)",
      "Number of set partitions P of [n] such that length(B) is odd for all B in P -> 1, 1, 1, 2, 5, 12"),
)  # fmt: skip

NUMBER_PHRASES = (
    P("[the] number of $objects [$such_that]", partial(_fold, "1"),
      "(the number of partitions of 5 into distinct parts) = 3"),
    P("[the] [total] number of $counted in|of|over all [the] $objects", lambda slots: _fold(slots["counted"],
      slots),
      "Total number of parts in all partitions of n -> 1, 3, 6, 12, 20"),
    P("[the] [total] sum of [all] [the] $adjectives part(s)|element(s) in|of|over all [the] $objects",
      partial(_fold, "Sum_{%x in @ and $adjectives[%x]} %x"),
      "Total sum of even parts in all partitions of n -> 0, 2, 2, 10, 12"),
    P("[the] sum [,] over [all] [the] $objects [$such_that] [,] of $number",
      lambda slots: _fold(slots["number"].replace(OBJECT, "@"), slots),
      "Sum over all partitions p of n of product(p) -> 1, 3, 6, 14, 25"),
    P("their $statistic ?!of|in|(|[|{", f"$statistic[{OBJECT}]",
      "Number of nonempty subsets of [n] whose product is divisible by their sum -> 1, 2, 4, 5, 10, 19"),
    P("[the] $statistic ?!of|in|(|[|{", f"$statistic[{OBJECT}]",
      "Number of partitions of n such that the largest part = 2*(the least part) -> 0, 0, 1, 1, 2, 3"),
    P("[the] $statistic of|in $letter ?!(",
      lambda slots: "$statistic[$letter]" if slots["letter"] != "n" else None,
      "Number of partitions p of n such that the number of parts of p is a part of p -> 0, 1, 0, 1, 1, 2",
      cost=1),
)  # fmt: skip

SORTS = {
    "family": FAMILIES,
    "number_phrase": NUMBER_PHRASES,
    "clause": (P("number $head of $objects [$such_that]", _as_an_equation),),
    "step": (P("$stop $heading"),),
    # A letter for the object, if it has one; and then what stands under a Sum over them.
    "objects": (P("$manners* $family $features*", _objects),),
    "features": (P("$feature", "$feature and "), P("[,] and $feature", "$feature and ", cost=1)),
    "manners": (P("$manner_of", "$manner_of and "),),
    "manner_of": (
        P("strict", "isdistinct(@)"),
        P("nonempty ?=subsets", "length(@) > 0"),
        P("$count - element|member ?=subsets", "length(@) = $count"),
        P("$variable - element|member ?=subsets", "length(@) = $variable"),
        P("length - $digits ?!$letters", "length(@) = $digits"),
        P("palindromic", "@ = reversed(@)"),
        P("self - inverse", "lcm(cyclelengths(@)) <= 2"),
    ),
    "ground": (
        P("[the~set] $number", _ground),
        P("1 , 2 [,~3] , ...|.. , $tight", "$tight"),
        P("[the~set] { 1 [,~2] [,~3] , ...|.. [,] $number }", "$number"),
        P("length $factor", "$factor"),
        P("$tight elements|letters|objects", "$tight"),
        P("an|a $variable - set", "$variable"),
    ),
    "letters": (P("binary", "1"), P("ternary", "2"), P("quaternary", "3"), P("$digits - ary", "$digits-1")),
    "alphabet": (P("?={ $bracket", _alphabet),),
}  # fmt: skip
