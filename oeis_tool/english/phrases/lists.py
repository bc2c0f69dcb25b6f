"""Phrases for lists: the digits of n, what is in them, a list as a row; and matrices."""

import re

from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.phrase import Slots, Unclear
from oeis_tool.english.phrases.folds import head_of, is_finite
from oeis_tool.english.translation import APART
from oeis_tool.library import is_about_lists, spelled
from oeis_tool.tree.types import Type

_ROWS = "T(n,k) = element($ordered_list, k) for 1 <= k <= length($ordered_list)"
_UPWARDS = "increasing|ascending|nondecreasing"
_DOWNWARDS = "decreasing|descending|nonincreasing"


def _if_a_list(slots: Slots) -> str | None:
    """Tell a list in notation by how it begins; the linker has the last word."""
    text = slots["number"]
    if call := re.match(r"(\w+)\(", text):
        functions = [one for one in spelled(call[1]) if is_about_lists(one) and one.name != "element"]
        is_list = call[1] == "row" or any(one.gives in (Type.LIST, None) for one in functions)
    else:
        is_list = bool(re.fullmatch(r"[\[{].*(?:[,:]|\.\.).*[\]}]|\[[^\[\]]+\]|[A-MO-Ya-z]", text))
    return "$number" if is_list else None


def _listing(slots: Slots) -> str | Unclear | None:
    found = head_of(slots) if is_finite(slots) else None
    if not found or isinstance(found, Unclear):
        return found
    return "[{} : {}]".format(*found)


def _as_rows(slots: Slots) -> str | None:
    return _ROWS if re.search(r"(?<![A-Za-z])n\b|^[A-Z]$", slots["ordered_list"]) else None


def _of_a_matrix(slots: Slots) -> str | None:
    """The indices run from 1, unless a range that fits the size is given."""
    size, other = (
        slots[name].replace(" ", "").removeprefix("(").removesuffix(")") for name in ("tight", "tight2")
    )
    low, _, high = slots["ranges"].replace(" ", "").partition(APART)
    fits = high == size if low == "1" else low == "0" and (high == f"{size}-1" or size == f"{high}+1")
    if size != other or (low and not fits):
        return None
    i, j, entry = slots["entries"].split(APART)
    ends = f"{low}..{high}" if low else "1..$tight"
    return f"{slots['matrix_function']}_{{{i}={ends}, {j}={ends}}} ({entry})"


def _of_a_list(slots: Slots) -> str:
    x = slots["variable"] or "%x"
    return f"{x}{APART}{x} in $list and $adjectives[{x}] and $modifier[{x}]"


def _in_order(relation: str) -> str:
    return f"(All_{{%d in differences(@)}} (%d {relation} 0))"


# The lists that belong to a number, as after "whose" or before "of n".
ELEMENTS = (
    P("[decimal] digit(s)", "digits(@)", "Numbers whose digits are all prime -> 2, 3, 5, 7, 22"),
    P("?!decimal $base digit(s)", "digits(@, $base)",
      "Numbers whose ternary digits are distinct -> 1, 2, 3, 5, 6"),
    P("digit(s) [written] in $base", "digits(@, $base)",
      "Numbers whose digits in base 3 are in nondecreasing order -> 1, 2, 4, 5, 8, 13"),
    P("[positive] divisor(s)", "divisors(@)", "Numbers all of whose divisors are palindromes -> 1, 2, 3, 4"),
    P("[distinct] prime factor(s)|divisor(s)", "primefactors(@)",
      "Numbers whose prime factors are all congruent to 1 mod 4 -> 1, 5, 13, 17, 25"),
    P("prime indices", "[primepi(%q) : %q in factors(@)]",
      "Numbers whose prime indices are all odd -> 1, 2, 4, 5, 8, 10, 11"),
    P("exponent(s) in [the|its|their] [canonical] prime factorization", "exponents(@)",
      "Numbers whose exponents in the prime factorization are all odd -> 1, 2, 3, 5, 6"),
)  # fmt: skip

LISTS = (
    P("$number", _if_a_list, "3 is in divisors(12)"),
    P("[the] $things [$such_that]", _listing, "Row n lists the odd divisors of n -> 1, 1, 1, 3, 1, 1, 5",
      cost=1),
    P("[the] [decimal] digits of $operand", "digits($operand)",
      "Row n lists the digits of n^2 -> 1, 4, 9, 1, 6"),
    P("[the] prime factors|divisors of $operand $with_multiplicity", "factors($operand)",
      "Row n lists the prime factors of n with multiplicity -> 2, 3, 2, 2, 5"),
    P("[the] exponents in [the] [canonical] prime factorization of $operand", "exponents($operand)",
      "Row n lists the exponents in the prime factorization of n -> 1, 1, 2, 1, 1, 1"),
    P("[the] [first] differences of|between [the] [consecutive|successive] $list", "differences($list)",
      "Row n lists the differences between consecutive divisors of 6*n -> 1, 1, 3, 1, 1, 1, 2, 6"),
    P("[the] prime indices of $operand", "[primepi(%q) : %q in factors($operand)]",
      "Row n lists the prime indices of n -> 1, 2, 1, 1, 3, 1, 2"),
    P("row $tight of $entry", "row($entry, $tight)", "(the number of terms in row 4 of A397104) = 2"),
)  # fmt: skip

# These follow "are", said of the elements of a list.
ARRANGED = (
    P("[all] distinct|different", "isdistinct(@)", "the digits of 123 are distinct"),
    P("all equal|identical|the~same", "length(set(@)) <= 1", "the digits of 111 are all equal"),
    P("all $predicates", "(All_{%x in @} ($predicates[%x]))", "the digits of 246 are all even"),
    P("[in] nondecreasing|weakly~increasing [order]", _in_order(">="), "the digits of 112 are nondecreasing"),
    P("[in] nonincreasing|weakly~decreasing [order]", _in_order("<="), "the digits of 211 are nonincreasing"),
    P("[in] strictly increasing [order]", _in_order(">"), "the digits of 123 are strictly increasing"),
    P("[in] strictly decreasing [order]", _in_order("<"), "the digits of 321 are strictly decreasing"),
)  # fmt: skip

OPENINGS = (
    P("[the] $row_n lists|gives|contains [all] $ordered_list", _as_rows,
      "Irregular triangle in which row n lists the divisors of n -> 1, 1, 2, 1, 3, 1, 2, 4"),
    P(f"[the] $row_n lists|gives|contains [,] in [weakly] {_UPWARDS} order [,] $list",
      lambda slots: _as_rows({"ordered_list": slots["list"]}) and _ROWS.replace("$ordered_list",
      "sort($list)"),
      "Row n lists, in increasing order, the odd divisors of 3*n -> 1, 3, 1, 3, 1, 3, 9"),
    P("row ( n ) = ( $number $and_number $and_number2* )",
      _ROWS.replace("$ordered_list", "[$number$and_number$and_number2]"),
      "row(n) = (2*n+1, 2*n*(n+1)) -> 3, 4, 5, 12, 7, 24", cost=-5),
    P("row ( n ) = $ordered_list", _as_rows, "row(n) = sort(digits(n^2)) -> 1, 4, 9, 1, 6, 2, 5", cost=-5),
)  # fmt: skip

NUMBER_PHRASES = (
    P("?!$digits $count", "$count", "12 is a multiple of four", cost=3),
    P("[the] $matrix_function of [the|an] [symmetric] $tight x $tight2 matrix $entries [$ranges]",
      _of_a_matrix,
      "Determinant of the n X n matrix M(i,j) = gcd(i,j) -> 1, 1, 2, 4, 16, 32"),
    P("[the] number of distinct|different values|numbers of [the~form] $number [,] for|with|where $binders",
      lambda slots: f"length({{$number : {slots['binders'].partition(APART)[2]}}})",
      "Number of distinct values of i*j for 1 <= i, j <= n -> 1, 3, 6, 9, 14"),
)  # fmt: skip

_DIGITS = "$adjectives [decimal] digit(s)"

SORTS = {
    "elements": ELEMENTS,
    "list": LISTS,
    "arranged": ARRANGED,
    "opening": OPENINGS,
    "number_phrase": NUMBER_PHRASES,
    "test": (
        P("$number not in $list", "not ($number in $list)", "0 not in digits(12)"),
        P("[the] $elements of $operand are $arranged", "$arranged[$elements[$operand]]",
          "the digits of 2^5 are distinct", cost=-3),
        P("$number and $number2 have no $elements in common",
          "(All_{%x in $elements[$number]} (not (%x in $elements[$number2])))",
          "7 and 7^2 have no digits in common"),
        P("$number and $number2 are anagrams [of~each~other]",
          "sort(digits($number)) = sort(digits($number2))",
          "13^2 and 14^2 are anagrams"),
        P("$number and $number2 have the same set of $elements",
          "set($elements[$number]) = set($elements[$number2])",
          "12 and 18 have the same set of prime factors"),
    ),
    "claim": (
        P("is|are in $list", "@ in $list", "2 is in {1, 2, 3}"),
        P("is|are divisible by each|every|all of its|their [decimal] digits",
          "(All_{%d in digits(@)} (%d divides @))", "36 is divisible by each of its digits"),
        P("is|are not divisible by any of its|their [decimal] digits",
          "(All_{%d in digits(@)} (not (%d divides @)))", "23 is not divisible by any of its digits"),
        P("is|are not in $list", "not (@ in $list)", "0 is not in digits(12)"),
    ),
    "restriction": (
        P("whose $elements are $arranged", "$arranged[$elements]"),
        P("whose $elements are $predicate", "(All_{%x in $elements} ($predicate[%x]))",
          "Numbers whose digits are prime -> 2, 3, 5, 7, 22", cost=2),
        P("whose digits sum|add~up to $number", "digitsum(@) = $number",
          "Primes whose digits sum to 4 -> 13, 31, 103"),
        P("with each|every $elements $predicate", "(All_{%x in $elements} ($predicate[%x]))",
          "Squares with every digit a square -> 1, 4, 9, 49, 100"),
        P("in~which|where [the] $elements are $arranged", "$arranged[$elements]"),
        P("with $elements ?=in|all $arranged", "$arranged[$elements]"),
        P("with [all] distinct|different ?!prime $elements", "isdistinct($elements)"),
        P("not divisible by any of their digits", "(All_{%d in digits(@)} (not (%d divides @)))",
          "Numbers not divisible by any of their digits -> 23, 27, 29, 34"),
        P("with all|only $adjective digits", "(All_{%x in digits(@)} ($adjective[%x]))",
          "Multiples of 3 with all odd digits -> 3, 9, 15, 33, 39"),
        P("whose $elements are not all $predicate", "not (All_{%x in $elements} ($predicate[%x]))",
          "Numbers whose prime indices are not all odd -> 3, 6, 7, 9"),
        P("with all $elements $predicate", "(All_{%x in $elements} ($predicate[%x]))"),
        P("[,] all|each of whose $elements $claim", "(All_{%x in $elements} ($claim[%x]))"),
        P("in~which|where all|each|every $elements $claim", "(All_{%x in $elements} ($claim[%x]))"),
    ),
    "things": (
        P(f"{_DIGITS} of|in $operand", f"%d{APART}%d in digits($operand) and $adjectives[%d]", cost=2),
        P(f"{_DIGITS} $variable of|in $operand",
          f"$variable{APART}$variable in digits($operand) and $adjectives[$variable]"),
        P(f"{_DIGITS} of|in $operand [written] in $base",
          f"%d{APART}%d in digits($operand, $base) and $adjectives[%d]", cost=2),
        P("$adjectives ?!decimal $base digit(s) of|in $operand",
          f"%d{APART}%d in digits($operand, $base) and $adjectives[%d]", cost=2),
        P("$adjectives element(s)|part(s)|term(s) [$variable] of|in $list $modifier*", _of_a_list, cost=2),
        P("[$plain_kind] $variable in $list $modifier*",
          f"$variable{APART}$variable in $list and $plain_kind[$variable] and $modifier[$variable]", cost=1),
    ),
    "row_n": (P("row n"), P("n -th row")),
    "ordered_list": (
        P("$list"),
        P(f"$list [,] [sorted] in {_UPWARDS} order", "sort($list)"),
        P(f"$list [,] [sorted] in {_DOWNWARDS} order", "reverse(sort($list))"),
        P("$list [,] in reverse order", "reverse($list)"),
    ),
    "after_heading": (P("[the] $row_n lists|gives|contains"), P("row ( n ) =")),
    "matrix_function": (P("determinant", "Det"), P("permanent", "Permanent")),
    # The two indices, and then the entry.
    "entries": (
        P("[$matrix_name] [,] [defined~by|given~by|with|where|with~entries|with~elements|in~which] [:]"
          " $matrix_name2 $cell = $entry_value", f"$cell{APART}$entry_value"),
        P("[$matrix_name] whose $cell [-th|-] entry|element|term is|equals $entry_value",
          f"$cell{APART}$entry_value"),
        P("[$matrix_name] whose entry|element|term $cell is|equals $entry_value",
          f"$cell{APART}$entry_value"),
    ),
    "matrix_name": (P("?!a $letter [_]"), P("m_|m_n|a_n|a_|a")),
    "cell": (P("(|[|{ $variable , $variable2 )|]|}", f"$variable{APART}$variable2"),),
    "entry_value": (
        P("$number"),
        P("$number if $alternatives [,|;] [and] $number2 [,] otherwise",
          "if($alternatives, $number, $number2)"),
        P("$number if $alternatives [,|;] otherwise|else $number2", "if($alternatives, $number, $number2)"),
    ),
    "ranges": (
        P("[,] [for|with] $digits <= $variable , $variable2 <= $number", f"$digits{APART}$number"),
        P("[,] [for|with] $variable , $variable2 = $number",
          lambda slots: slots["number"].replace("..", APART) if slots["number"].count("..") == 1 else None),
        P("( $ranges )", "$ranges"),
    ),
}  # fmt: skip
