"""What a fold runs over, and how it combines its terms."""

import math
import operator
from collections.abc import Callable
from itertools import chain
from typing import Any

from oeis_tool.library import analytic, arrangements
from oeis_tool.library.arithmetic import ceiling, floor, multiply, show
from oeis_tool.library.entry import Collection, Reduction
from oeis_tool.library.factoring import divisors, factor
from oeis_tool.library.lists import listed
from oeis_tool.library.matrices import determinant, permanent
from oeis_tool.tree.places import LimitError
from oeis_tool.tree.types import Type

MAX_RANGE = 10**9  # members


def integers_between(low: Any, high: Any) -> range:
    first, last = ceiling(low), floor(high)
    if last - first >= MAX_RANGE:
        raise LimitError(f"a range may have {MAX_RANGE:,} values, and this has {show(last - first + 1)}")
    return range(first, last + 1)


def _unless_first(choose: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda best, x: x if best is None else choose(best, x)


COLLECTIONS = (
    # Each language has several idioms for a range, so it has no forms here.
    Collection("range(low, high)", "the integers between two numbers",
               "Sum_{k=1..4} k = 10; Sum_{k=1/2..5/2} k = 3", integers_between, takes=Type.REAL,
               member=("k",), written="{k}={low}..{high}", facts="k >= low and k <= high"),
    Collection("divisors(n)", "the divisors of n", "Sum_{d|6} d = 12",
               divisors, argument="a number with divisors",
               member=("d",), written="{d}|{n}", facts="1 <= d <= n and d divides n",
               pari="divisors(n)", wolfram="Divisors[n]", python="sympy.divisors(n)",
               pari_loop="fordiv(n, d, step)", pari_sum="sumdiv(n, d, term)",
               wolfram_sum="DivisorSum[n, term]"),
    Collection("primefactors(n)", "the primes that divide n", "Sum_{p|12} p = 5; Sum_{p|1} p = 0",
               lambda n: [p for p, _ in factor(n)], argument="a number with factors",
               member=("p",), written="{p}|{n}", if_renamed=", {p} is prime",
               facts="2 <= p <= n and p divides n",
               pari="factor(n)[, 1]~", wolfram="FactorInteger[n]", python="sympy.primefactors(n)",
               wolfram_pattern="{p_, _} /; p > 1"),  # FactorInteger[1] is {{1, 1}}
    Collection("primepowers(n)", "the prime powers that exactly divide n", "Sum_{p^e||12} e*p = 7",
               factor, argument="a number with factors",
               member=("p", "e"), written="{p}^{e}||{n}",
               facts="2 <= p <= n and p divides n and e >= 1 and p^e divides n",
               pari="Vec(factor(n)~)", wolfram="FactorInteger[n]", python="sympy.factorint(n).items()",
               wolfram_pattern="{p_, e_} /; p > 1"),
    Collection("members(L)", "the elements of a list, each as often as it occurs",
               "Sum_{x in digits(223)} x^2 = 17", lambda whole: whole,
               member=("x",), member_type=None, written="{x} in {L}", pari="L", wolfram="L", python="L"),
    *arrangements.COLLECTIONS,
    analytic.INTERVAL,
)  # fmt: skip
BY_NAME = [
    collection
    for collection in COLLECTIONS
    if collection.name not in ("range", "primepowers", "members", "interval")
]

REDUCTIONS = (
    Reduction("Sum", "the sum", "Sum_{k=1..3} k^2 = 14; Sum_{k=3..1} k = 0", spellings="add",
              combine=operator.add, empty=0,
              pari="vecsum(terms)", wolfram="Total[terms]", python="sum(terms)"),
    Reduction("Product", "the product", "Product_{k=1..4} k = 24; Product_{k=3..1} k = 1",
              spellings="prod mul", combine=multiply, empty=1,
              pari="vecprod(terms)", wolfram="Times @@ terms", python="math.prod(terms)"),
    Reduction("Max", "the greatest", "Max_{d|12, d < 12} d = 6", combine=_unless_first(max), empty=None,
              pari="vecmax(terms)", wolfram="Max[terms]", python="max(terms)"),
    Reduction("Min", "the least", "Min_{d|15, d > 1} d = 3", combine=_unless_first(min), empty=None,
              pari="vecmin(terms)", wolfram="Min[terms]", python="min(terms)"),
    Reduction("gcd", "the greatest common divisor", "gcd_{k=1..3} binomial(4,k) = 2; gcd_{k=3..1} k = 0",
              combine=math.gcd, empty=0, takes=Type.INTEGER, pari_needs_abs=True,
              pari="gcd(terms)", wolfram="GCD @@ terms", python="math.gcd(*(terms))"),
    Reduction("lcm", "the least common multiple", "lcm_{k=1..6} k = 60; lcm_{k=3..1} k = 1",
              combine=lambda x, y: multiply(math.lcm(x, y), 1), empty=1, takes=Type.INTEGER,
              pari="lcm(terms)", wolfram="LCM @@ Append[terms, 1]", python="math.lcm(*(terms))",
              pari_needs_abs=True),
    # PARI writes these two as loops; Mathematica's forms take the members, and a pure function.
    Reduction("All", "true of every one", "All_{d|9} (d is odd); not All_{k=1..3} (k < 3)",
              gather=all, takes=Type.CONDITION, wolfram="AllTrue[members, term]", python="all(terms)"),
    Reduction("Any", "true of some", "Any_{k=1..3} (k^2 = 9); not Any_{k=3..1} (k > 0)",
              gather=any, takes=Type.CONDITION, wolfram="AnyTrue[members, term]", python="any(terms)"),
    Reduction("List", "the list of the terms", "[k mod 2 : k=1..3] = [1, 0, 1]; {k mod 2 : k=1..3} = [0, 1]",
              gather=listed, takes=Type.RATIONAL, pari="terms", wolfram="terms", python="[terms]"),
    Reduction("Join", "lists, one after another", "[i*j : i=1..2, j=1..2] = [1, 2, 2, 4]",
              gather=lambda lists: listed(chain.from_iterable(lists)), takes=Type.LIST, innermost="List",
              pari="concat(concat([[]], terms))", wolfram="Catenate[terms]",
              python="list(itertools.chain.from_iterable(terms))"),
    Reduction("Det", "the determinant", "Det_{i=1..3, j=1..3} gcd(i,j) = 2; Det_{i=1..0, j=1..0} i = 1",
              spellings="determinant", gather=determinant, takes=Type.LIST, innermost="List",
              pari="matdet(Mat(Col(terms)))", wolfram="Det[terms]", python="sympy.Matrix([terms]).det()"),
    Reduction("Permanent", "the permanent", "Permanent_{i=1..2, j=1..2} (i + j) = 17",
              gather=permanent, takes=Type.LIST, innermost="List", pari="matpermanent(Mat(Col(terms)))",
              wolfram="Permanent[terms]", python="sympy.Matrix([terms]).per()"),
    *analytic.OVER_AN_INTERVAL,
)  # fmt: skip
