"""Printing then parsing gives the same tree; no text gives anything but a result or one of our errors."""

from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

import oeis_tool
from oeis_tool.notation.printer import show
from oeis_tool.read.definition import read_expression
from oeis_tool.tree.make import call, span
from oeis_tool.tree.nodes import (
    ONE,
    ZERO,
    Binary,
    Call,
    Case,
    Cases,
    Compare,
    Const,
    Fold,
    Least,
    Logic,
    Neg,
    Not,
    Num,
    Ref,
    Var,
)


@st.composite
def numbers(draw, scope=("n",), depth=4):
    def sub(*more):
        return draw(numbers((*scope, *more), depth - 1))

    def test(*more):
        return draw(conditions((*scope, *more), depth - 1))

    kind = draw(st.integers(0, 11)) if depth > 0 else 0
    var = "kjmrs"[depth]
    match kind:
        case 0 | 1:
            return draw(st.sampled_from([*map(Var, scope), Const("Pi")]) | st.builds(Num, st.integers(0, 99)))
        case 2:
            return Neg(sub())
        case 3:
            return Call(
                draw(st.sampled_from(["floor", "factorial", "doublefactorial", "abs", "phi"])), (sub(),)
            )
        case 4:
            return Call(draw(st.sampled_from(["binomial", "max", "sigma_"])), (sub(), sub()))
        case 5:
            return Ref("A123456", (sub(),))
        case 6:
            return (
                Cases((Case(test(), ONE),), ZERO)
                if draw(st.booleans())
                else Cases((Case(test(), sub()),), sub())
            )
        case 7:
            over = draw(
                st.sampled_from([span(sub(), sub()), call("divisors", sub()), call("primefactors", sub())])
            )
            condition = Call("issquare", (sub(var),)) if draw(st.booleans()) else None
            return Fold(draw(st.sampled_from(["Sum", "Product", "Max"])), (var,), over, condition, sub(var))
        case 8:
            return Least(var, sub(), Call("issquare", (sub(var),)))
    return Binary(draw(st.sampled_from(["+", "-", "*", "/", "^", "mod"])), sub(), sub())


@st.composite
def conditions(draw, scope, depth):
    number = numbers(scope, depth - 1)
    match draw(st.integers(0, 4 if depth > 0 else 2)):
        case 0:
            return Compare((draw(number), draw(number)), (draw(st.sampled_from(["=", "!=", "<", ">="])),))
        case 1:
            return Call("isprime", (draw(number),))
        case 2:
            return Call("divides", (draw(number), draw(number)))
        case 3:
            return Not(draw(conditions(scope, depth - 1)))
    parts = conditions(scope, depth - 1)
    return Logic(draw(st.sampled_from(["and", "or"])), (draw(parts), draw(parts)))


@given(numbers())
def test_print_then_parse(tree):
    assert read_expression(show(tree), ["n"]).main.body == tree, show(tree)


@pytest.mark.parametrize("last", ["Sum_{j=1..n} j", "Min_{j>=n, j is square} j"])
def test_a_fold_at_the_end_of_a_product_stays_inside_it(last):
    tree = read_expression(f"Product_{{k=1..n}} (k*({last}))", ["n"]).main.body
    assert isinstance(tree, Fold)
    assert read_expression(show(tree), ["n"]).main.body == tree


SAMPLES = [
    "a(0) = 0, a(1) = 1; a(n) = a(n-1) + a(n-2) for n > 1",
    "a(n) = 1 + Sum_{p^e||n} e*(p-1) if n is even, otherwise Max_{d|n, d < n} |d - 2|",
    "Triangle T(n,k), 0 <= k <= n, read by rows: T(n,0) = 1, T(n,k) = T(n-1,k) + binomial(n,k) mod 3",
    "G.f. A(x) satisfies A(x) = 1 + x*A'(x) + x*A(x^2)^3, with a(0) = 1",
    "E.g.f.: exp(y*Sum_{k>=1} x^k/k!) * Product_{j=1..3} (1 - x^j)^(-1/2)",
    "Expansion of q^(-1/24) * eta(q^2)/eta(q) in powers of q",
    "Numbers k > 2 such that k^2 + 1 and k + 1 are prime or k == 1, 3 (mod 8)",
    "Least k such that k*2^n + 1 is prime, where m = floor(sqrt(n))",
    "Decimal expansion of log(2)/(1 + sqrt(5))^2",
    "Multiplicative with a(2^e) = 1, a(p^e) = [x^e] 1/(1-x)^p for p > 2",
    "Euler transform of period 2 sequence [1, 0, ...]",
    "Column 2 of A397104",
    "Primes of the form 2^k - 1",
]
WORDS = sorted(
    {*" ".join(SAMPLES).split(), *"()[]{}|,;.=<>^_'!#*/+-0nkx", "oo", "..", "Integral", "dx", "²", "\n"}
)


@st.composite
def mutated(draw):
    line = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(line)))
        line = line[:start] + draw(st.sampled_from(["", *WORDS])) + line[start + draw(st.integers(0, 6)) :]
    return line


@given(mutated() | st.lists(st.sampled_from(WORDS)).map(" ".join) | st.text())
def test_any_text_gives_terms_or_our_error(line):
    terms = []
    with suppress(oeis_tool.OeisToolError):
        sequence = oeis_tool.load(line)
        sequence.budget.allow(0.05)
        terms = sequence.terms(6)
    assert all(type(term) is int for term in terms)


@pytest.mark.parametrize(
    "pasted",
    [
        "a(n) = 2·n² − ⌊n/2⌋ for n ≥ 0",
        "a(n)\u00a0=\u00a02×n^2\u2009–\u2009floor(n∕2), 0 ≤ n",
        "𝑎(𝑛) = 2𝑛² \u200b− floor(𝑛/2)\tfor 𝑛 ⩾ 0.",
    ],
)
def test_pasted_formulas_read_as_clean_ones(pasted):
    assert oeis_tool.load(pasted).terms(9) == [2 * n * n - n // 2 for n in range(9)]
