"""Phrases that say what kind of definition a line is: a search, a constant, a series or a table."""

from collections.abc import Mapping
from functools import partial

from oeis_tool.english.phrase import Opens
from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.translation import APART, THEIR

_UP = "ascending|rising|upward(s)|up"
_DOWN = "descending|falling|downward(s)|down"
_ANTIDIAGONALS = "antidiagonal(s)|anti-diagonal(s)"
_THETAS = (
    "phi(t) = theta_3(t); psi(t) = eta(t^2)^2/eta(t); chi(t) = eta(t^2)^2/(eta(t)*eta(t^4)); f(t) = eta(-t)"
)
_EVEN_PART, _ODD_PART = "a(n) = (2*n)!*([x^(2*n)] ($formula))", "a(n) = (2*n+1)!*([x^(2*n+1)] ($formula))"
_POWERS = "[,] [(] [only] {} [-] [indexed] powers|terms [only] [)]"
_AS_EXPONENTIAL = (Opens("series", "e.g.f.", "", "$formula"), _EVEN_PART, _ODD_PART)


def _if_elementary(meaning: str | Opens, slots: Mapping[str, str]) -> str | Opens | None:
    return (
        meaning
        if any(name in slots["formula"] for name in ("exp", "log", "sin", "cos", "tan", "sec"))
        else None
    )


def _if_expanded(meaning: str | Opens, slots: Mapping[str, str]) -> str | Opens | None:
    return meaning if slots["formula2"].endswith("...") and "x" in slots["formula"] else None


def _search_by_attribute(slots: Mapping[str, str]) -> Opens:
    variable = slots["things"].partition(APART)[0]
    return _search(slots["things"], f"$claim[$attribute[{variable}]]")


def _if_one_period(slots: Mapping[str, str]) -> Opens | None:
    return Opens("periodic", "$terms") if slots["terms"].count(APART) + 1 == int(slots["digits"]) else None


OPENINGS = (
    P("[the] ?!$variable $things $such_that", lambda slots: _search(slots["things"], "$such_that"),
      "Primes p > 3 such that p + 2 is prime -> 5, 11, 17, 29"),
    P("[the] ?!$variable $things [,] with $conditions", lambda slots: _search(slots["things"], "$conditions"),
      "Numbers k with k^2 + 1 prime -> 1, 2, 4, 6", cost=1),
    P("[the] ?!$variable $things $so_that its $attribute $claim", _search_by_attribute,
      "Numbers k such that its digit sum is prime -> 2, 3, 5, 7, 11", cost=-3),
    P("[the] values of $number for $variable >= $signed $such_that",
      Opens("values", "$variable", "$signed", "$such_that", "$number"),
      "Values of k^2 for k >= 1 such that k + 1 is prime -> 1, 4, 16, 36"),
    P("[the] $base expansion of [the] [constant|number] $sides",
      Opens("decimal expansion", "$base", "$sides"),
      "Decimal expansion of Pi -> 3, 1, 4, 1, 5"),
    P("expansion of $number in $base", Opens("decimal expansion", "$base", "$number"),
      "Expansion of Pi in base 3 -> 1, 0, 0, 1, 0"),
    P("[the] [simple] continued fraction [expansion] for|of $sides", Opens("continued fraction", "$sides"),
      "Continued fraction for Pi -> 3, 7, 15, 1"),
    P("$series_label [$unknown] $sides [$in_powers]", Opens("series", "$series_label", "$unknown", "$sides"),
      "G.f.: 1/(1-x-x^2) -> 1, 1, 2, 3, 5"),
    P("l.g.f [.] [:] $formula", "a(n) = n*([x^n] ($formula))", "L.g.f.: -log(1-2*x) -> 2, 4, 8"),
    P("expansion of $formula in powers of $variable ^ $digits",
      "a(n) = [$variable^($digits*n)] ($formula) for n >= 0",
      "Expansion of 1/(1-2*q^3) in powers of q^3 -> 1, 2, 4"),
    P(f"[expansion~of] $exponential [:] $formula {_POWERS.format('even')}", f"{_EVEN_PART} for n >= 0",
      "E.g.f.: sec(x) (even powers only) -> 1, 1, 5, 61"),
    P(f"[expansion~of] $exponential [:] $formula {_POWERS.format('odd')}", f"{_ODD_PART} for n >= 0",
      "E.g.f.: tan(x) (odd powers only) -> 1, 2, 16, 272"),
    P("periodic sequence $terms", Opens("periodic", "$terms"), "Periodic sequence [1, 0, 2] -> 1, 0, 2, 1"),
    P("period $digits [:] [sequence] [:] repeat [:] $terms",
      _if_one_period,
      "Period 2: repeat [3, 5] -> 3, 5, 3, 5"),
    P("[the] powers of $digits", Opens("formula", "$digits^n"), "Powers of 3 -> 1, 3, 9, 27", cost=-2),
    P("[the] powers of $digits mod $digits2", Opens("formula", "$digits^n mod $digits2"),
      "Powers of 3 mod 17 -> 1, 3, 9, 10, 13"),
    P("[the] $from_zero", Opens("formula", "$from_zero[n]"), "Fibonacci numbers -> 0, 1, 1, 2, 3", cost=-2),
    P("[the] partial products of [the] $from_zero", Opens("formula", "Product_{k=1..n} ($from_zero[k])"),
      "Partial products of the squares -> 1, 1, 4, 36", cost=-5),
    P("fibonacci sequence beginning [with] $signed [,] $signed2",
      "a(n) = $signed*Fibonacci(n-1) + $signed2*Fibonacci(n) for n >= 0",
      "Fibonacci sequence beginning 2, 5 -> 2, 5, 7, 12"),
    P("triangle of gaussian|q [-] binomial coefficients [[~n~,~k~]] for q = $signed",
      "T(n,k) = Product_{i=1..k} ($signed^(n-i+1) - 1)/($signed^i - 1) for n >= 0, 0 <= k <= n",
      "Triangle of Gaussian binomial coefficients for q = 2 -> 1, 1, 1, 1, 3, 1"),
    P("{ $variable :|BAR $conditions }", Opens("search", "$variable", "$conditions"),
      "{k : k^2 + 1 is prime} -> 1, 2, 4, 6"),
    # Guesses
    P("$variable such~that|: $conditions", Opens("search", "$variable", "$conditions"), is_guess=True),
    P("$condition",
      lambda slots: None if "=" in slots["condition"] else Opens("search", "n", "$condition"), is_guess=True),
    P("$english* numbers : ?=n $test", Opens("search", "n", "$test"), is_guess=True),
    P("solutions [$variable] of|to [the~equation] $test", Opens("search", "", "$test"), is_guess=True),
    P("squares mod $digits",
      Opens("search", "k", "k >= 0 and k < $digits and Sum_{j=0..$digits/2} [j^2 mod $digits = k] > 0"),
      is_guess=True),
    P("nonsquares mod $digits",
      Opens("search", "k", "k < $digits and Sum_{j=0..$digits/2} [j^2 mod $digits = k] = 0"),
      is_guess=True),
    P("sum [:] $number , $test", "a(n) = Sum_{$test} ($number)", is_guess=True),
    *(P("expansion of $formula",
        partial(_if_elementary, meaning), is_guess=True) for meaning in _AS_EXPONENTIAL),
    *(P("$formula = $formula2",
        partial(_if_expanded, meaning), is_guess=True) for meaning in _AS_EXPONENTIAL),
    P("expansion of $formula $further_side* in powers of $variable [^] [$digits]"
      " [,] where $unread $anything*",
      lambda slots: f"a(n) = [$variable^({slots['digits'] or 1}*n)] ($formula); {_THETAS}",
      is_guess=True),
)  # fmt: skip


def _search(things: str, condition: str) -> Opens:
    variable, _, tests = things.partition(APART)
    tests = tests.replace(THEIR, variable)
    return Opens("search", variable, f"{tests.strip()} and ({condition})" if condition else tests.strip())


MANNERS = (
    P("[a(n)~is|this~sequence~is] $wholly $manner_name [sequence|function] [,] with|defined~by|: [:]",
      Opens("manner", "$wholly $manner_name"), "Completely additive with a(p) = p - 1 -> 0, 1, 2, 2, 4"),
)  # fmt: skip

HEADINGS = (
    P("$table $detail* [,|.|;] [:|where|with|in~which|defined~by|given~by|generated~by] [$the_entry]"
      " [:] ?=$after_heading",
      "",
      "Triangle T(n,k), 1 <= k <= n, read by rows: T(n,k) = n*k -> 1, 2, 4, 3, 6, 9"),
    P("$table $detail* :", "",
      "Triangle read by rows: for 0 <= k <= n, T(n,k) = n - k -> 0, 1, 0, 2", cost=1),
)  # fmt: skip

SORTS = {
    "opening": OPENINGS,
    "manner": MANNERS,
    "heading": HEADINGS,
    "kind_of_sequence": (
        P("[the] ?!$variable $things",
          lambda slots: _search(slots["things"], "") if slots["things"].partition(APART)[2].strip() else None,
          "Squarefree numbers that are congruent to 1 mod 4 -> 1, 5, 13, 17, 21", cost=2),
    ),
    # The OEIS lists these by index, from 0 on, and not as sets.
    "from_zero": (
        P("fibonacci numbers|sequence", "Fibonacci(@)"),
        P("triangular numbers", "@*(@+1)/2"),
        P("squares", "@^2"),
        P("cubes", "@^3"),
    ),
    "sides": (P("$value $further_side*"),),
    "series_label": (
        P("[expansion~of] [the] $ordinary [is|:|=] [:] [the~polynomial|the~series]", "g.f."),
        P("[expansion~of] [the] $exponential [is|:|=] [:] [the~polynomial|the~series]", "e.g.f."),
        P("[power~series|series|taylor~series] expansion of [:] [the~polynomial|the~series]", "g.f."),
    ),
    "ordinary": (P("g.f|o.g.f [.]"), P("gf|ogf [.] ?!(~n"), P("[ordinary] generating function")),
    "exponential": (P("e.g.f [.]"), P("egf [.] ?!(~n"), P("exponential generating function")),
    # The name of the series with its variables, and a second name for it.
    "unknown": (
        P("[$series_name] [,] satisfies|satisfying $equation_label", f"satisfies {APART}$series_name{APART}"),
        P("$series_name = [:] $letter [,] satisfies|satisfying $equation_label",
          f"satisfies {APART}$series_name{APART}$letter"),
    ),
    "series_name": (P("$letter"), P("$head")),
    "equation_label": (P("[the~equation|the~functional~equation|the~differential~equation] [:]"),),
    "in_powers": (P("[,] in powers of $variable"),),
    "wholly": (P("[completely|totally|fully|strongly]"),),
    "manner_name": (P("multiplicative|additive"),),
    "table": (
        P("[a|an|the] $table_word* triangle|triangle~array|triangular~array|triangular~table",
          Opens("table", "rows")),
        P("[a|an|the] $table_word* array|table", Opens("table", "antidiagonals")),
    ),
    "table_word": (
        P("irregular", Opens("irregular")),
        P("regular|number|square|rectangular|infinite|lower|symmetric"),
    ),
    "the_entry": (
        P("the entry|term in row $variable and column $variable2 is defined|given by"),
        P("entry|term $variable in row $variable2 [is] defined|given by"),
    ),
    "after_heading": (P("$head =|is"), P("$series_label"), P("[.] $end")),
    "detail": (
        P("$layout"),
        P("$letter ( $variable , $variable2 ) ?!=|is", ""),
        P("?!a $letter ?!(|=", "", cost=1),
        P("of $number terms",
          Opens("shape", "0 <= k <= $number - 1"), note="the rows are taken to start at k = 0"),
        P("?!$after_heading $alternatives", Opens("shape", "$alternatives"), cost=1),
        P(",|;|and|for|with|of", ""),
        P("( $detail* )", ""),
        P("[read] $other_order", Opens("other order")),
        P("$table_title", "", cost=4, note="the words '$table_title' are taken as a title"),
    ),
    # Words that only name the entries, which the formula then gives. Any others might change them.
    "table_title": (
        P("?=of|giving|listing|containing|associated|related|a|an $title_word $title_part* ?!$title_part",
          lambda slots: None if slots["title_part"].endswith(" of") else "$title_word $title_part"),
        P("of $title_word $title_part* ?!mod|*|/|+|-|^ $number ?=:", "of $title_word $title_part $number",
          "Triangle of sums 1 + ... + k: T(n,k) = k*(k+1)/2 for 1 <= k <= n -> 1, 1, 3, 1, 3, 6", cost=2),
        P("$title_word* numbers|coefficients|polynomials"),
    ),
    "title_part": (P("$title_word"), P("?!a $letter ?=$title_word")),
    "title_word": (
        P("?!read|by|where|with|defined|given|in~which ?!$other_order ?!$reshaping ?!$series_label $english"),
        P("-|'s ?=$english"),
    ),
    "reshaping": (
        P("numerator(s)|denominator(s)|transposed|mirror|mirrored"),
        P("row(s)|column(s)|half|left|right|top|bottom|sorted|removed|deleted|only|order|direction(s)"),
        P("without|omitting|omitted|non|except|excluding"),
    ),
    "other_order": (
        P("[in] reverse|reversed|reversal|right~to~left|backward(s) [order]"),
        P("by [$english] columns|diagonals"),
    ),
    "layout": (P("$order"), P("( $order )")),
    "order": (
        P("[read] by|along rows", Opens("layout", "rows"), cost=-1),
        P(f"[read] by|along {_ANTIDIAGONALS}", Opens("layout", "antidiagonals")),
        *(phrase for way, words in (("ascending", _UP), ("descending", _DOWN)) for phrase in (
            P(f"[read] {words} by|along {_ANTIDIAGONALS}", Opens("layout", way), cost=-1),
            P(f"[read] by|along {words} {_ANTIDIAGONALS}", Opens("layout", way), cost=-1),
            P(f"[read] by|along {_ANTIDIAGONALS} [,] [going|in] {words} [order]",
              Opens("layout", way), cost=-1),
            P(f"[read] by|along {_ANTIDIAGONALS} ( [going|in] {words} [order] )",
              Opens("layout", way), cost=-1),
        )),
    ),
    "terms": (
        P("[|(|{ $signed $and_signed* ]|)|}", "$signed$and_signed"),
        P("$signed , $signed2 $and_signed*", f"$signed{APART}$signed2$and_signed"),
    ),
    "anything": (P(",|where|with $unread"),),
}  # fmt: skip
