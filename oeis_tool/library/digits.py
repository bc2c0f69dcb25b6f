"""Digits and bits."""

import math
import operator
from functools import partial

from oeis_tool.lazy import flint
from oeis_tool.library.arithmetic import check_size, integer_power
from oeis_tool.library.entry import Builtin
from oeis_tool.text import to_int, to_text


def digits(n: int, base: int = 10) -> list[int]:
    """List the digits of n >= 0, the leading one first; 0 has the one digit 0."""
    if base in (2, 10):
        return list(map(int, to_text(n) if base == 10 else f"{n:b}"))
    if n < base:
        return [n]
    width = max(1, n.bit_length() // base.bit_length() // 2)
    high, low = map(int, divmod(flint.fmpz(n), base**width))
    tail = digits(low, base)
    return digits(high, base) + [0] * (width - len(tail)) + tail


def reverse(n: int, base: int = 10) -> int:
    if base == 10:
        return to_int(to_text(n)[::-1].lstrip("0") or "0")
    value = 0
    for digit in reversed(digits(n, base)):
        value = value * base + digit
    return value


def concatenate(m: int, n: int) -> int:
    joined = m * integer_power(10, len(to_text(n))) + n
    check_size(joined.bit_length())
    return joined


_OfDigits = partial(Builtin, about_digits=True, above="0")

ENTRIES = (
    _OfDigits("digitsum(n>=0)", "the sum of the digits", "digitsum(123) = 6",
              lambda n: sum(digits(n)), spellings="sumdigits digsum", entries={"A007953": 0},
              formula="digitsum(n, 10)",
              pari="sumdigits(n)", wolfram="Total[IntegerDigits[n]]", python="sum(map(int, str(n)))"),
    _OfDigits("digitsum(n>=0, b>=2)", "the same in base b", "digitsum(11,3) = 3",
              lambda n, b: sum(digits(n, b)), spellings="sumdigits digsum",
              pari="sumdigits(n, b)", wolfram="Total[IntegerDigits[n, b]]",
              python="sum(sympy.ntheory.digits(n, b)[1:])"),
    _OfDigits("digitproduct(n>=0)", "the product of the digits", "digitproduct(34) = 12; digitproduct(0) = 0",
              entries={"A007954": 0}, formula="digitproduct(n, 10)",
              pari=("vecprod(digits(n)) when n >= 1", "if(n, vecprod(digits(n)))"),
              wolfram="Times @@ IntegerDigits[n]", python="math.prod(map(int, str(n)))"),
    _OfDigits("digitproduct(n>=0, b>=2)", "the same in base b", "digitproduct(8,3) = 4",
              lambda n, b: math.prod(digits(n, b)),
              pari=("vecprod(digits(n, b)) when n >= 1", "if(n, vecprod(digits(n, b)))"),
              wolfram="Times @@ IntegerDigits[n, b]", python="math.prod(sympy.ntheory.digits(n, b)[1:])"),
    _OfDigits("digitcount(n>=0)", "the number of digits", "digitcount(100) = 3; digitcount(0) = 1",
              spellings="numdigits", entries={"A055642": 0}, above="1", formula="digitcount(n, 10)",
              pari="#Str(n)", wolfram="Length[IntegerDigits[n]]", python="len(str(n))"),
    _OfDigits("digitcount(n>=0, b>=2)", "the same in base b", "digitcount(8,2) = 4",
              lambda n, b: len(digits(n, b)), spellings="numdigits", above="1",
              pari=("#digits(n, b) when n >= 1", "max(1, #digits(n, b))"),
              wolfram="Length[IntegerDigits[n, b]]", python="len(sympy.ntheory.digits(n, b)[1:])"),
    _OfDigits("reverse(n>=0)", "the digits read backwards", "reverse(120) = 21",
              reverse, spellings="rev reversal IntegerReverse", loosely="R", entries={"A004086": 0},
              formula="reverse(n, 10)",
              pari="fromdigits(Vecrev(digits(n)))", wolfram="IntegerReverse[n]", python="int(str(n)[::-1])"),
    _OfDigits("reverse(n>=0, b>=2)", "the same in base b", "reverse(11,2) = 13",
              reverse, spellings="rev reversal IntegerReverse",
              pari="fromdigits(Vecrev(digits(n, b)), b)", wolfram="IntegerReverse[n, b]",
              python="sympy.Poly(sympy.ntheory.digits(n, b)[:0:-1], sympy.Dummy())(b)"),
    _OfDigits("concat(m>=0, n>=0)", "the digits of m and then those of n", "concat(12,0) = 120",
              concatenate, formula="m*10^digitcount(n) + n",
              pari="eval(Str(m, n))", python="int(str(m) + str(n))"),
    _OfDigits("hammingweight(n>=0)", "the number of 1's in binary", "hammingweight(11) = 3",
              int.bit_count, spellings="wt popcount", entries={"A000120": 0}, formula="digitsum(n, 2)",
              pari="hammingweight(n)", wolfram="DigitCount[n, 2, 1]", python="bin(n).count('1')"),
    _OfDigits("bitand(m>=0, n>=0)", "m AND n", "12 AND 10 = 8", operator.and_,
              pari="bitand(m, n)", wolfram="BitAnd[m, n]", python="(m & n)"),
    _OfDigits("bitor(m>=0, n>=0)", "m OR n", "12 OR 10 = 14", operator.or_,
              pari="bitor(m, n)", wolfram="BitOr[m, n]", python="(m | n)"),
    _OfDigits("bitxor(m>=0, n>=0)", "m XOR n", "12 XOR 10 = 6", operator.xor,
              pari="bitxor(m, n)", wolfram="BitXor[m, n]", python="(m ^ n)"),
)  # fmt: skip
