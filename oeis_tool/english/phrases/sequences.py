"""Phrases that make one sequence from another, and the ways to name that other."""

from oeis_tool.english.phrase import Opens
from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.translation import APART

_PLACES = "[the] positions|indices|locations of [the]"
_TABLE = "of [the] [irregular|number|square] [triangle|array|table|sequence] [in] $sequence"


def _transform(words: str, formula: str, start: str, example: str, operands: str = "$sequence") -> P:
    """`formula` is a(n) in terms of S and, for a convolution, U, whose offsets are {s} and {u}.

    `start` is the offset: a number, that of S ("same"), half of that, or that of S with the formula taken
    from S's first term ("moved").
    """
    parts = [word for word in operands.split() if word.startswith("$")]
    return P(f"[the] {words} of {operands}", Opens("transform", formula, start, *parts), example)


def _search_in(condition: str, value: str = "k") -> Opens:
    """Go through the indices k of a sequence, which is called Source."""
    return Opens("search in", "$sequence", condition, value)


_TWO = "$sequence and|with $sequence2"
_IS_RECORD = "k = first_index or Source(k) > Max_{j=first_index..k-1} Source(j)"
_IS_LOW = "k = first_index or Source(k) < Min_{j=first_index..k-1} Source(j)"
_HIGHS = "record(s) [high] [values|highs|maxima]"
_LOWS = "record low~values|lows|minima"

TRANSFORMS = (
    _transform("partial sums", "Sum_{k={s}..n} S(k)", "same",
               "Partial sums of the odd primes -> 3, 8, 15, 26"),
    _transform("partial products", "Product_{k={s}..n} S(k)", "same",
               "Partial products of A000010 -> 1, 1, 2, 4"),
    _transform("first differences", "S(n+1) - S(n)", "same", "First differences of the primes -> 1, 2, 2, 4"),
    _transform("second differences", "S(n+2) - 2*S(n+1) + S(n)", "same",
               "Second differences of n^3 -> 12, 18, 24"),
    _transform("even bisection", "S(2*n)", "half", "Even bisection of A000045 -> 0, 1, 3, 8"),
    _transform("odd bisection", "S(2*n+1)", "0", "Odd bisection of A000045 -> 1, 2, 5, 13"),
    _transform("binomial transform", "Sum_{k=0..n} binomial(n,k)*S(k)", "moved",
               "Binomial transform of A000108 -> 1, 2, 5, 15"),
    _transform("inverse binomial transform", "Sum_{k=0..n} (-1)^(n-k)*binomial(n,k)*S(k)", "moved",
               "Inverse binomial transform of n! -> 1, 0, 1, 2, 9"),
    _transform("stirling transform", "Sum_{k={s}..n} Stirling2(n,k)*S(k)", "same",
               "Stirling transform of A000142 -> 1, 1, 3, 13"),
    _transform("inverse stirling transform", "Sum_{k={s}..n} Stirling1(n,k)*S(k)", "same",
               "Inverse Stirling transform of A000110 -> 1, 1, 1, 1"),
    _transform("moebius|mobius transform", "Sum_{d|n} mu(n/d)*S(d)", "1",
               "Moebius transform of n -> 1, 1, 2, 2, 4"),
    _transform("inverse moebius|mobius transform", "Sum_{d|n} S(d)", "1",
               "Inverse Moebius transform of n -> 1, 3, 4, 7"),
    _transform("euler transform", "[x^n] Product_{k>=1} 1/(1-x^k)^S(k)", "0",
               "Euler transform of period 2 sequence [1, 0, ...] -> 1, 1, 1, 2, 2, 3"),
    _transform("inverse euler transform", "(Sum_{d|n} mu(n/d)*d*([x^d] log(1 + Sum_{k>=1} S(k)*x^k)))/n", "1",
               "Inverse Euler transform of 2^n -> 2, 1, 2, 3, 6"),
    _transform("weigh transform", "[x^n] Product_{k>=1} (1+x^k)^S(k)", "0",
               "Weigh transform of n -> 1, 1, 2, 5, 8"),
    _transform("invert transform", "[x^n] 1/(1 - Sum_{k>=1} S(k)*x^k)", "0",
               "INVERT transform of n -> 1, 1, 3, 8"),
    _transform("exponential transform", "n!*([x^n] exp(Sum_{k>=1} S(k)*x^k/k!))", "0",
               "Exponential transform of n -> 1, 1, 3, 10, 41"),
    _transform("self-convolution", "Sum_{k=0..n} S(k)*S(n-k)", "moved",
               "Self-convolution of A000108 -> 1, 2, 5, 14"),
    _transform("convolution", "Sum_{k=0..n} S(k)*U(n-k+{u})", "moved",
               "Convolution of A000045 and A000108 -> 0, 1, 2, 5, 12", _TWO),
    _transform("dirichlet convolution", "Sum_{d|n} S(d)*U(n/d)", "1",
               "Dirichlet convolution of A000010 and A000005 -> 1, 3, 4, 7", _TWO),
    _transform("dirichlet inverse", "if(n = 1, 1/S(1), -(Sum_{d|n, d<n} S(n/d)*a(d))/S(1))", "1",
               "Dirichlet inverse of A000010 -> 1, -1, -2, -1"),
    _transform("partial sums of [the] squares", "Sum_{k={s}..n} S(k)^2", "same",
               "Partial sums of squares of A000045 -> 0, 1, 2, 6, 15"),
    _transform("ordinal transform", "Sum_{k={s}..n, S(k) = S(n)} 1", "same",
               "Ordinal transform of A000005 -> 1, 1, 2, 1, 3, 1, 4"),
    P("[the] restricted growth sequence [transform] of|computed~for $sequence",
      Opens("restricted growth", "$sequence"),
      "Restricted growth sequence transform of A000005 -> 1, 2, 2, 3, 2, 4"),
    P("[the] lexicographically earliest [infinite] [positive] [such] sequence [a] such~that|that [$for_i_j]"
      " [,] a(i)=a(j)=> $conditions [,] [$for_i_j2]",
      lambda slots: None if slots["for_i_j"] and slots["for_i_j2"] else
      Opens("filter", "$conditions", "$for_i_j$for_i_j2"),
      "Lexicographically earliest sequence such that a(i) = a(j) => tau(i) = tau(j) -> 1, 2, 2, 3, 2, 4"),
    _transform("run [-] length transform",
               "if(n = 0, 1, if(n mod 2 = 0, a(n/2), S(valuation(n+1, 2))*a(floor(n/2^valuation(n+1, 2)))))",
               "0", "Run length transform of A000290 -> 1, 1, 1, 4, 1, 1, 4, 9"),
    P("[the] run~lengths|run-lengths|lengths~of~runs|lengths~of~the~runs of|in $sequence",
      Opens("run lengths", "$sequence"), "Run lengths of A010060 -> 1, 2, 1, 1, 2, 2, 2", cost=-2),
    P("[the] characteristic|indicator function|sequence of|for $sequence",
      Opens("characteristic", "$sequence"), "Characteristic function of the primes -> 0, 1, 1, 0, 1"),
    P("[the] inverse permutation of|to $sequence",
      Opens("transform", "Min_{k>={s}, S(k) = n} k", "same", "$sequence"),
      "Inverse permutation of n - (-1)^n -> 2, 1, 4, 3"),
    P("[permutation] ?=$entry $sequence applied twice", Opens("transform", "S(S(n))", "same", "$sequence"),
      "A000290 applied twice -> 0, 1, 16, 81"),
    P("$entry [read] mod $digits", Opens("transform", "S(n) mod $digits", "same", "$entry"),
      "A000045 read mod 3 -> 0, 1, 1, 2, 0", cost=-1),
    P("$entry indexed by $entry2", "a(n) = $entry($entry2(n))", "A000040 indexed by A000079 -> 3, 7, 19"),
    P("duplicate of $sequence", Opens("transform", "S(n)", "same", "$sequence"),
      "Duplicate of A000290 -> 0, 1, 4"),
)  # fmt: skip

SEARCHES = (
    P(f"[the] {_HIGHS} in|of $sequence", Opens("record values", "$sequence"),
      "Records in A000005 -> 1, 2, 3, 4, 6, 8"),
    P(f"{_PLACES} {_HIGHS} in|of $sequence", _search_in(_IS_RECORD),
      "Positions of records in A000005 -> 1, 2, 4, 6, 12"),
    P(f"{_PLACES} {_LOWS} in|of $sequence", _search_in(_IS_LOW),
      "Positions of record lows in phi(n)/n -> 1, 2, 6, 30"),
    P(f"where {_HIGHS} occur|appear in|for $sequence", _search_in(_IS_RECORD),
      "Where records occur in A000203 -> 1, 2, 3, 4, 6"),
    P(f"where {_HIGHS} in|of $sequence occur|appear", _search_in(_IS_RECORD),
      "Where record values of A000010 occur -> 1, 3, 5, 7, 11"),
    P("where $sequence sets|reaches a [new] record", _search_in(_IS_RECORD),
      "Where A000005 sets a new record -> 1, 2, 4, 6, 12"),
    P("numbers|integers|indices $variable such~that|where|for~which|at~which $number"
      " sets|reaches|attains|increases~to|is a [new] record [high|value|maximum]",
      Opens("records", "$variable", "$number", ">"),
      "Numbers k such that sigma(k)/k sets a new record -> 1, 2, 4, 6, 12"),
    P("numbers|integers|indices $variable such~that|where|for~which|at~which $number"
      " sets|reaches|attains|decreases~to|is a [new] record low|minimum",
      Opens("records", "$variable", "$number", "<"),
      "Numbers k such that phi(k)/k reaches a record low -> 1, 2, 6, 30"),
    P("[the] complement of $sequence", Opens("complement", "$sequence"),
      "Complement of A000040 -> 1, 4, 6, 8"),
    P(f"{_PLACES} $repeated in $sequence", _search_in("Source(k) = $repeated"),
      "Positions of ones in A010060 -> 1, 2, 4, 7"),
    P("[the] position~of|place~where [the] n -th $signed [occurs] in $sequence",
      _search_in("Source(k) = $signed"), "Position of the n-th 2 in A000005 -> 2, 3, 5"),
    P(f"{_PLACES} $sorted_terms in $sequence", _search_in("$sorted_terms[Source(k)]"),
      "Indices of primes in A000045 -> 3, 4, 5, 7, 11"),
    P("[the] $sorted_terms in $sequence", _search_in("$sorted_terms[Source(k)]", "Source(k)"),
      "Primes in A000045 -> 2, 3, 5, 13, 89", cost=1),
    P("[the] fixed points of|in $sequence", _search_in("Source(k) = k"),
      "Fixed points of rad(n) -> 1, 2, 3, 5, 6"),
)  # fmt: skip

OF_TABLES = (
    P(f"[the] $lines $folded {_TABLE}", Opens("rows", "$lines", "$folded", "$sequence"),
      "Row sums of A397104 -> 1, 2, 7, 10"),
    P(f"[the] $line_name [$variable] [=] $digits {_TABLE}",
      Opens("line", "$line_name", "$digits", "$sequence"),
      "Column 1 of A397104 -> 1, 2, 3, 4"),
    P(f"[the] $border {_TABLE}", Opens("line", "$border", "0", "$sequence"),
      "Left border of A397104 -> 1, 2, 3, 4"),
)  # fmt: skip

GUESSES = (
    P("[a] bisection of $sequence", Opens("transform", "S(2*n)", "half", "$sequence"), is_guess=True),
    P("[a|even] bisection of $sequence", Opens("transform", "S(2*n+1)", "0", "$sequence"), is_guess=True),
    P("odd bisection of $sequence", Opens("transform", "S(2*n)", "half", "$sequence"), is_guess=True),
    P("inverse of [permutation] [in] $sequence",
      Opens("transform", "Min_{k>=1, S(k) = n} k", "1", "$sequence"),
      is_guess=True),
    P("partial alternating sums of $sequence",
      Opens("transform", "Sum_{k={s}..n} (-1)^(k+1)*S(k)", "same", "$sequence"),
      is_guess=True),
    P(f"$ordinal column {_TABLE}", Opens("line", "column", "$ordinal", "$sequence"), is_guess=True),
    P(f"$ordinal column {_TABLE}", Opens("line", "column", "$ordinal - 1", "$sequence"), is_guess=True),
    P(f"[principal] diagonal {_TABLE}", Opens("line", "main diagonal", "0", "$sequence"), is_guess=True),
    P("diagonal sums of $english* [(] $entry [)]",
      "a(n) = Sum_{k=0..floor(n/2)} $entry(n-k,k)", is_guess=True),
    P("$title [(] $entry [)] read mod $digits", "a(n) = $entry(n) mod $digits", is_guess=True),
    P("[(] $entry [)] / $digits", "a(n) = $entry(n)/$digits", is_guess=True),
    P("[a(n)~=] $formula , [where] [array] t [is] given~by|as~in|the~array~in $entry",
      "a(n) = $formula, where T = $entry",
      is_guess=True),
)  # fmt: skip

SORTS = {
    "opening": (*TRANSFORMS, *SEARCHES, *OF_TABLES, *GUESSES),
    "sequence": (
        P("[the] $name", "$name"),
        P("$number", cost=1),
        P("$opening", lambda slots: None if slots["opening"] else "", cost=-1),
        P("$kind_of_sequence", cost=-3),
        P("[the] [sequence] $title $entry [(n)]", Opens("titled", "$title", "$entry")),
        P("[the] [sequence] $title ( $entry )", Opens("titled", "$title", "$entry")),
        P("$entry ( $title )", Opens("titled", "$title", "$entry"), cost=-1),
        P("$title [(] $entry [)]", "$entry", is_guess=True),
        P("[the] period [-] $digits [sequence] [|(|{ $signed $and_signed* [,~...] ]|)|}",
          Opens("period", "$digits", "$signed$and_signed")),
        P("[the] length [-] $digits [sequence] $terms", Opens("list", "$digits", "$terms")),
        P("[the] [sequence] [|(|{ $signed , $signed2 $and_signed* ]|)|}",
          Opens("list", "", f"$signed{APART}$signed2$and_signed")),
        P("[the] [sequence] [|(|{ $signed $and_signed* , ... ]|)|}",
          Opens("endless list", "", "$signed$and_signed")),
        P("[|( $signed $and_signed* , ... ]|)",
          Opens("constant tail", "", "$signed$and_signed"), is_guess=True),
    ),
    "for_i_j": (P("for all i , j >= $digits", "$digits", cost=-20), P("for all i , j", "", cost=-20)),
    "title": (P("?!the $word $word2*",
                lambda slots: None if {"of", "in"} & {*slots["word2"].split()[-1:]} else "$word $word2",
                cost=2),),
    "repeated": (
        P("$signed ['s|s]", "$signed"),
        P("zero(s)|zeroes", "0"),
        P("one(s)", "1"),
        P("two(s)", "2"),
    ),
    "sorted_terms": (P("$kind"), P("$adjectives term(s)|value(s)|entries|elements|members", "$adjectives"),
                     P("negative term(s)|value(s)|numbers", "@ < 0")),
    "lines": (P("row|antidiagonal"),),
    "folded": (P("sums", "Sum"), P("products", "Product"), P("maxima", "Max"), P("minima", "Min")),
    "line_name": (P("column|row|diagonal"),),
    "border": (P("main~diagonal|right~border|central~terms|left~border"),),
}  # fmt: skip
