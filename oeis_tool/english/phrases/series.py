"""Phrases about series: Dirichlet series, Riordan arrays, and the generating function of another entry."""

import re
from functools import partial

from oeis_tool.english.phrase import Opens, Slots
from oeis_tool.english.phrase import Phrase as P

_ARRAY = "array|matrix|triangle"
_IS = "[,] [is|=|denotes|being]"

_TERMS = {
    "ogf": "[{x}^{index}] ($formula)",
    "egf": "{index}!*([{x}^{index}] ($formula))",
}
# Borwein's cubic theta functions and Ramanujan's general one, as entries on eta quotients use them.
_CUBIC = {
    "a": "(1 + 6*Sum_{%j>=1} Kronecker(-3, %j)*($formula)^%j/(1 - ($formula)^%j))",
    "b": "(eta($formula)^3/eta(($formula)^3))",
    "c": "(3*eta(($formula)^3)^3/eta($formula))",
}
_GENERAL_THETA = "(Sum_{%j=-oo..oo} ($formula)^(%j*(%j+1)/2)*($formula2)^(%j*(%j-1)/2))"
_MONOMIAL = r" ?-? ?[qx](?:\^\d+)? ?"


def _of_a_line(is_row: bool, slots: Slots) -> str | None:
    """Give the cells of a table by the series of each column, or of each row."""
    line, letters = (
        slots["variable"].strip(),
        {*re.findall(r"(?<![A-Za-z])[a-z](?![A-Za-z])", slots["formula"])},
    )
    variables = [x for x in "xzqty" if x in letters - {line}]
    index = next(
        letter for letter in ("k" if is_row else "n") + "mrc" if letter != line and letter not in letters
    )
    if len(variables) != 1:
        return None
    kind = slots.get("series_kind") or slots["expansion_of"]
    head = f"T({line},{index})" if is_row else f"T({index},{line})"
    return f"{head} = " + _TERMS[kind.strip()].format(x=variables[0], index=index)


def _if_monomials(meaning: str, slots: Slots) -> str | None:
    return meaning if all(re.fullmatch(_MONOMIAL, text) for text in slots.values()) else None


_of_a_column, _of_a_row = partial(_of_a_line, False), partial(_of_a_line, True)

OPENINGS = (
    P("[expansion~of] [the] $dirichlet [is|:|=] [:] $sides", Opens("dirichlet series", "$sides"),
      "Dirichlet g.f.: zeta(s)*zeta(s-1) -> 1, 3, 4, 7, 6, 12"),
    P(f"[the] $riordan_kind riordan {_ARRAY} [:] (|[ $formula , $formula2 )|]",
      Opens("riordan array", "$riordan_kind", "$formula", "$formula2"),
      "Riordan array (1/(1-x), x/(1-x)) -> 1, 1, 1, 1, 2, 1"),
    P("[the] matrix inverse [,~read~by~rows~,] of [the] $triangle_word* $sequence",
      Opens("matrix inverse", "$sequence"),
      "Matrix inverse of the exponential Riordan array (1, exp(x)-1) -> 1, 0, 1, 0, -1, 1, 0, 2, -3, 1"),
    P("[the] inverse [matrix] of [the] ?=riordan|exponential~riordan $sequence",
      Opens("matrix inverse", "$sequence"),
      "Inverse of Riordan array (1/(1-x), x/(1-x)) -> 1, -1, 1, 1, -2, 1"),
    P("[the] inverse of [the] $triangle_word $triangle_word2* $sequence",
      Opens("matrix inverse", "$sequence"), is_guess=True),
    P(f"[the] diagonal sums of [the] riordan {_ARRAY} ( $formula , $formula2 )",
      Opens("series", "g.f.", "", "($formula)/(1 - x*($formula2))"), is_guess=True),
    P("[$table] [$layout] [,|:] [of] [the] coefficients of|in [the] [polynomial(s)]"
      " [chebyshev~'s|chebyshev] $formula [polynomial(s)] [$in_rising_powers]",
      "T(n,k) = [x^k] ($formula)", is_guess=True),
)  # fmt: skip

CLAUSES = (
    P(f"$symbol ( $variable ) {_IS} [the] $series_kind [:] of|for [the] $cited",
      "$symbol($variable) = $series_kind($cited, $variable)",
      "G.f.: c(x)^2, where c(x) is the g.f. of A000108 -> 1, 2, 5, 14", cost=-2),
    P(f"$letter {_IS} [the] $series_kind [:] of|for [the] $cited", "$letter(x) = $series_kind($cited, x)",
      "E.g.f.: B(2*x), where B is the e.g.f. of A000110 -> 1, 2, 8, 40", cost=-2),
)  # fmt: skip

_LINE_PATTERNS = (
    "[the] $series_kind [of|for] [the] {line} [nr.|no.] $variable [$of_the_line] [is|:|=] $formula",
    "[the] $series_kind of|for [the] $variable -th {line} [$of_the_line] [is|:|=] $formula",
    "{line} $variable has [the] $series_kind [:] $formula",
    "{line} $variable is [the] $expansion_of $formula [in~powers~of~x]",
)
_EXAMPLES = {
    ("column", 0): "Triangle T(n,k), 0 <= k <= n: g.f. of column k: x^k/(1-x)^(k+1) -> 1, 1, 1, 1, 2, 1",
    ("row", 2): "Triangle T(n,k), 0 <= k <= n: row n has g.f. (1+2*x)^n -> 1, 1, 2, 1, 4, 4",
}
OF_LINES = tuple(
    P(pattern.format(line=line), meaning, _EXAMPLES.get((line, i), ""), cost=-2)
    for line, meaning in (("column", _of_a_column), ("row", _of_a_row))
    for i, pattern in enumerate(_LINE_PATTERNS)
)

# Letters that often, but not always, stand for these functions.
GUESSES = (
    *(P(f"{letter} ( $formula )", partial(_if_monomials, meaning), is_guess=True)
      for letter, meaning in _CUBIC.items()),
    P("f ( $formula , $formula2 )", partial(_if_monomials, _GENERAL_THETA), is_guess=True),
    P("s ( $formula , $formula2 ) ?!=", "ChebyshevS($formula, $formula2)", is_guess=True),
    P("u ( $formula , $formula2 ) ?!=", "ChebyshevU($formula, $formula2)", is_guess=True),
    P("hermite ( $formula , $formula2 )", "HermiteH($formula, $formula2)", is_guess=True),
    *(P(f"{kind}_{order} ( $formula )", f"Bessel{kind.upper()}({order}, $formula)", is_guess=True)
      for kind in "ij" for order in range(3)),
)  # fmt: skip

SORTS = {
    "opening": OPENINGS,
    "clause": (*CLAUSES, P("$of_lines", "$of_lines")),
    "of_lines": OF_LINES,
    "after_heading": (P("$of_lines"),),
    "of_the_line": (P("( with|including leading zero(s)|zeroes )", ""), P("sequence", "")),
    "in_rising_powers": (P("( exponents|powers [of~x] in increasing|rising order )", ""),),
    "spelling": GUESSES,
    "dirichlet": (P("dirichlet $ordinary"), P("dirichlet series"), P("d.g.f [.]"), P("dgf ?=:")),
    "riordan_kind": (P("[ordinary]", "ordinary"), P("exponential", "exponential")),
    "triangle_word": (P("triangle|matrix|triangular~array|triangular~matrix"), P("number|lower|infinite")),
    "series_kind": (P("$ordinary", "ogf"), P("$exponential", "egf")),
    "expansion_of": (P("expansion of [the] $series_kind [:]", "$series_kind"), P("expansion of", "ogf")),
    "cited": (P("[sequence] $entry", "$entry"), P("$titled_entry", cost=1)),
}
