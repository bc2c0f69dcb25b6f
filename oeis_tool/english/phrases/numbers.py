"""Phrases that stand for a number."""

import re
from collections.abc import Mapping

from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.phrase import Unclear
from oeis_tool.english.translation import APART, ITS, THEIR
from oeis_tool.notation.text import Text

_COUNTS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_ORDINALS = ("zeroth", "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")
_ANGLES = {
    "sine": "sin",
    "cosine": "cos",
    "tangent": "tan",
    "cotangent": "cot",
    "secant": "sec",
    "cosecant": "csc",
}
_FOURTH_NUMBERS = {"Lucas": "7", "Catalan": "14", "Bell": "15", "Bernoulli": "-1/30", "harmonic": "25/12"}
LEAST, GREATEST = "least|smallest|minimal|minimum|lowest", "greatest|largest|maximal|maximum|highest|biggest"

# Each can follow "the", "its", "whose" or "with": the digit sum of n, numbers whose digit sum is 5.
ATTRIBUTES = (
    P("number of [positive] divisors", "tau(@)", "the number of divisors of 12 = 6"),
    P("number of unitary divisors", "2^omega(@)",
      "Numbers whose number of unitary divisors is 4 -> 6, 10, 12", cost=-2),
    P("sum of [the|its] prime indices", "(Sum_{%p^%e||@} %e*primepi(%p))",
      "the sum of the prime indices of 12 = 4"),
    P("sum of [the|its] [positive] divisors", "sigma(@)", "the sum of the divisors of 12 = 28"),
    P("sum of [the|its] proper|aliquot divisors|parts", "sigma(@) - @",
      "the sum of the proper divisors of 12 = 16"),
    P("number of $distinct_primes", "omega(@)", "the number of distinct prime factors of 12 = 2"),
    P("sum of [the|its] $distinct_primes", "sopf(@)", "the sum of the distinct prime factors of 12 = 5"),
    P("product of [the|its] $distinct_primes", "rad(@)",
      "the product of the distinct prime factors of 12 = 6"),
    P("$over_primes $with_multiplicity", "$over_primes",
      "the sum of the prime factors (with multiplicity) of 12 = 7"),
    # Entries use these words both with and without multiplicity, so the author is asked.
    P("$over_primes", example="Number of prime factors of n -> ?", cost=1),
    P("number of prime factors|divisors", "omega(@)", "Number of prime divisors of n -> ?", cost=1),
    P("sum of [the|its] prime factors|divisors", "sopf(@)", "Sum of the prime factors of n -> ?", cost=1),
    P(f"{GREATEST} prime factor|divisor", "gpf(@)", "the largest prime factor of 2^6 - 1 = 7"),
    P(f"{LEAST} prime factor|divisor", "lpf(@)", "the least prime factor of 35 = 5"),
    P(f"{GREATEST} proper divisor", "@/lpf(@)", "the largest proper divisor of 35 = 7"),
    P("odd~part|largest~odd~divisor", "A000265(@)", "the odd part of 24 = 3"),
    P("squarefree part", "core(@)", "the squarefree part of 24 = 6"),
    P("squarefree~kernel|radical", "rad(@)", "the squarefree kernel of 24 = 6"),
    P("[euler|euler's] totient [function]", "phi(@)", "the totient of 12 = 4"),
    P("arithmetic derivative", "A003415(@)", "the arithmetic derivative of 12 = 16"),
    P("$digits - adic valuation", "valuation(@, $digits)", "the 2-adic valuation of 24 = 3"),
    P("square", "@^2", "the square of 7 = 49"),
    P("cube", "@^3", "the cube of 2 = 8"),
    P("$ordinal power", "@^$ordinal", "the fourth power of 3 = 81"),
    P("factorial", "factorial(@)", "the factorial of 4 = 24"),
    P("reciprocal", "1/@", "the reciprocal of 4 = 1/4"),
    P("absolute value", "abs(@)", "the absolute value of -4 = 4"),
    P("fractional part", "frac(@)", "the fractional part of 7/2 = 1/2"),
    P("square root", "sqrt(@)", "the square root of 49 = 7"),
    P("cube root", "@^(1/3)", "the cube root of 8 = 2"),
    P("$ordinal root", "@^(1/$ordinal)", "the 5th root of 32 = 2"),
    P("natural log|logarithm", "log(@)", "the natural logarithm of 1 = 0"),
)  # fmt: skip

NUMBER_PHRASES = (
    P("[the] $attribute of $operand", "$attribute[$operand]", "the square of the totient of 7 = 36"),
    P("[the] $over_primes of $operand $with_multiplicity", "$over_primes[$operand]",
      "the number of prime factors of 12, counted with multiplicity = 3", cost=-1),
    P(f"[the] {GREATEST} prime dividing $operand", "gpf($operand)", "the largest prime dividing 35 = 7"),
    P(f"[the] {LEAST} prime dividing $operand", "lpf($operand)", "the least prime dividing 35 = 5"),
    P("$owner $attribute", "$attribute[$owner]", "Numbers divisible by their digit sum -> 1, 2, 3"),
    P("[the] $summary of $owner [positive] divisors", "$summary[$owner]",
      "12 is divisible by the number of its divisors", cost=-1),
    P("[the] sum of $owner proper|aliquot divisors", "sigma($owner) - $owner",
      "6 equals the sum of its proper divisors", cost=-1),
    P("[the] $ordinal $numbered", "$numbered[$ordinal]", "the (2+3)-th prime = 11"),
    P("[the] $ordinal power of $operand", "$operand^$ordinal", "the 3rd power of 2 = 8", cost=-1),
    P("[the] next~prime|prime after|following $operand", "nextprime($operand)",
      "the next prime after 7 = 11"),
    P(f"[the] {LEAST} prime [p] >|greater~than|larger~than|exceeding $factor", "nextprime($factor)",
      "(the smallest prime > 7) = 11", cost=-1),
    P(f"[the] {LEAST} prime [p] >= $factor", "nextprime($factor - 1)", "(the least prime >= 7) = 7", cost=-1),
    P(f"[the] {GREATEST} prime [p] <|less~than|smaller~than|below $factor", "prevprime($factor)",
      "(the largest prime < 7) = 5", cost=-1),
    P(f"[the] {GREATEST} prime [p] <= $factor", "prevprime($factor + 1)",
      "(the largest prime <= 7) = 7", cost=-1),
    P("[the] $part of $number", "$part($number)", "(the denominator of 1/2 + 1/3) = 6"),
    P("[the] floor(s)|integer~part of $number", "floor($number)", "(the integer part of 7/2) = 3"),
    P("[the] ceiling(s) of $number", "ceiling($number)", "(the ceiling of 7/2) = 4"),
    P("[the] nearest~integer|closest~integer|integer~nearest|integer~closest to $number", "round($number)",
      "(the nearest integer to 8/3) = 3"),
    P("[the] remainder when $number is divided by $number2", "$number mod $number2",
      "(the remainder when 17 is divided by 5) = 2"),
    P("[the] greatest~common~divisor|gcd of $number and $number2", "gcd($number, $number2)",
      "(the greatest common divisor of 4 and 6) = 2"),
    P("[the] least~common~multiple|lcm of $number and $number2", "lcm($number, $number2)",
      "(the least common multiple of 4 and 6) = 12"),
    P("[the] sum of the first $tight primes", "Sum_{%j=1..$tight} prime(%j)",
      "the sum of the first 3 primes = 10"),
    P("[the] product of the first $tight primes", "A002110($tight)",
      "the product of the first 3 primes = 30"),
    P("[the] [multiplicative] order of $tight mod $number", "znorder($tight, $number)",
      "(the multiplicative order of 2 mod 7) = 3"),
    P("[the] [multiplicative] order of $tight ( mod $number )", "znorder($tight, $number)",
      "(the order of 10 (mod 7)) = 6"),
    P("[the] golden ratio [phi]", "phi", "the golden ratio = (1+sqrt(5))/2"),
    P("[the] $angle of $number degree(s)", "$angle($number*Pi/180)", "the sine of 30 degrees = 1/2"),
    P("[the] $angle of $operand", "$angle($operand)", "the cosine of Pi = -1"),
    P("[the] log|logarithm [to] [the] $base of $operand", "log_{$base}($operand)",
      "the logarithm base 2 of 8 = 3"),
    P("[the] [series] reversion of $number", "Series_Reversion($number)",
      "([x^3] (the series reversion of x - x^2)) = 2"),
    P("[the] coefficient of $tight in [the] [expansion~of] $number", "[$tight] ($number)",
      "(the coefficient of x^2 in (1+x)^4) = 6"),
    P("[the] constant term in [the] expansion of $number", "[x^0] ($number)",
      "(the constant term in the expansion of (x + 1/x)^4) = 6"),
    P("[the] kronecker|jacobi|legendre symbol ( $signed ,|/ $tight )", "Kronecker($signed, $tight)",
      "the Kronecker symbol (-1/7) = -1"),
    P("binomial coefficient(s) ?=c|binomial $operand", "$operand", "binomial coefficient C(4,2) = 6"),
    P("stirling number(s) of [the] second kind [,] s|s2|stirling2 $bracket", "Stirling2$bracket",
      "Stirling numbers of the second kind S(4,2) = 7"),
    P("gaussian binomial coefficient(s) [ $number , $number2 ] for q = $signed",
      "Product_{%i=1..$number2} ($signed^($number-%i+1) - 1)/($signed^%i - 1)",
      "Gaussian binomial coefficient [4,2] for q = 2 = 35"),
)  # fmt: skip


def _if_it_is_one_number(slots: Mapping[str, str]) -> str | Unclear:
    """Refuse "3 mod 17" and "2 + 1", which after "powers of" are more likely said of the powers."""
    is_remainder = any(Text.of(slots["number"]).outside_brackets(" mod "))
    if is_remainder or re.fullmatch(r"\d+ ?[-+] ?\d+", slots["number"]):
        return Unclear("it is not plain how much of this the words before it apply to; add brackets")
    return "$number"


# What can follow "the n-th".
NUMBERED = (
    P("prime [number]", "prime(@)", "the 10^2-th prime = 541"),
    P("odd prime", "prime(@ + 1)", "the first odd prime = 3"),
    P("triangular number", "A000217(@)", "the 4th triangular number = 10"),
    P("primorial [number]", "A002110(@)", "the 3rd primorial = 30"),
    P("partition number", "numbpart(@)", "the 5th partition number = 7"),
    P("fibonacci [number]", "Fibonacci(@)", "the 10th Fibonacci number = 55"),
    *(P(f"{name.lower()} number", f"{name}(@)", f"the 4th {name} number = {value}")
      for name, value in _FOURTH_NUMBERS.items()),
)  # fmt: skip

SORTS = {
    "attribute": ATTRIBUTES,
    "numbered": NUMBERED,
    "number_phrase": NUMBER_PHRASES,
    "factor": (P("$number", _if_it_is_one_number),),
    "owner": (P("its", ITS), P("their", THEIR)),
    "summary": (P("sum", "sigma(@)"), P("number", "tau(@)")),
    "over_primes": (
        P("number of prime factors|divisors", "bigomega(@)"),
        P("sum of [the|its] prime factors|divisors", "sopfr(@)"),
    ),
    "distinct_primes": (P("distinct|different prime factor(s)|divisor(s)"),),
    "with_multiplicity": (P("[,] $multiplicity", ""), P("( $multiplicity )", "")),
    "multiplicity": (P("[when] [counted|taken] with|counting multiplicity|repetition(s)"),),
    "ordinal": (P("$tight -th", "$tight"), *(P(word, str(i)) for i, word in enumerate(_ORDINALS))),
    "count": (P("$digits"), *(P(word, str(i)) for i, word in enumerate(_COUNTS))),
    "signed": (P("[-|+] $digits"),),
    "angle": tuple(P(word, name) for word, name in _ANGLES.items()),
    "part": (P("numerator(s)", "numerator"), P("denominator(s)", "denominator")),
    "numbers": (P("$number $and_number* [,] and|with $number2", f"$number$and_number{APART}$number2"),),
    "and_number": (P(", $number", f"{APART}$number"),),
}
