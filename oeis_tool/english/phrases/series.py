"""Phrases about series: Dirichlet series, Riordan arrays, and the generating function of another entry."""

from oeis_tool.english.phrase import Opens
from oeis_tool.english.phrase import Phrase as P

_ARRAY = "array|matrix|triangle"
_IS = "[,] [is|=|denotes|being]"

OPENINGS = (
    P("[expansion~of] [the] $dirichlet [is|:|=] [:] $sides", Opens("dirichlet series", "$sides"),
      "Dirichlet g.f.: zeta(s)*zeta(s-1) -> 1, 3, 4, 7, 6, 12"),
    P(f"[the] $riordan_kind riordan {_ARRAY} [:] (|[ $formula , $formula2 )|]",
      Opens("riordan array", "$riordan_kind", "$formula", "$formula2"),
      "Riordan array (1/(1-x), x/(1-x)) -> 1, 1, 1, 1, 2, 1"),
    P("[the] matrix inverse [,~read~by~rows~,] of [the] $triangle_word* $sequence",
      Opens("matrix inverse", "$sequence"),
      "Matrix inverse of the exponential Riordan array (1, exp(x)-1) -> 1, 0, 1, 0, -1, 1, 0, 2, -3, 1"),
    P("[the] inverse [matrix] of [the] ?=riordan|exponential~riordan $sequence", Opens("matrix inverse", "$sequence"),
      "Inverse of Riordan array (1/(1-x), x/(1-x)) -> 1, -1, 1, 1, -2, 1"),
    P("[the] inverse of [the] $triangle_word $triangle_word2* $sequence", Opens("matrix inverse", "$sequence"),
      is_guess=True),
)  # fmt: skip

CLAUSES = (
    P(f"$symbol ( $variable ) {_IS} [the] $series_kind [:] of|for [the] $cited",
      "$symbol($variable) = $series_kind($cited, $variable)",
      "G.f.: c(x)^2, where c(x) is the g.f. of A000108 -> 1, 2, 5, 14", cost=-2),
    P(f"$letter {_IS} [the] $series_kind [:] of|for [the] $cited", "$letter(x) = $series_kind($cited, x)",
      "E.g.f.: B(2*x), where B is the e.g.f. of A000110 -> 1, 2, 8, 40", cost=-2),
)  # fmt: skip

SORTS = {
    "opening": OPENINGS,
    "clause": CLAUSES,
    "dirichlet": (P("dirichlet $ordinary"), P("dirichlet series"), P("d.g.f|dgf [.]")),
    "riordan_kind": (P("[ordinary]", "ordinary"), P("exponential", "exponential")),
    "triangle_word": (P("triangle|matrix|triangular~array|triangular~matrix"), P("number|lower|infinite")),
    "series_kind": (P("$ordinary", "ogf"), P("$exponential", "egf")),
    "cited": (P("[sequence] $entry", "$entry"), P("$titled_entry", cost=1)),
}
