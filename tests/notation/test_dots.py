"""Sums, products and continued fractions with dots."""

from itertools import chain
from math import comb, factorial, prod
from pathlib import Path

import pytest
from exported import differences
from sympy import bell, catalan, prime

import oeis_tool
from oeis_tool.notation.text import Text
from oeis_tool.read.lines import in_plain_spelling
from oeis_tool.tree.places import AmbiguityError, FormulaError

FINITE = [
    ("1^3 + 2^3 + ... + n^3", lambda n: comb(n + 1, 2) ** 2),
    ("1 + 4 + 9 + ... + n^2", lambda n: sum(k * k for k in range(n + 1))),
    ("1 + ... + n", lambda n: comb(n + 1, 2)),
    ("1 + 2 + 4 + ... + 2^n", lambda n: 2 ** (n + 1) - 1),
    ("1 + 3 + ... + (2n-1)", lambda n: n * n),
    ("1^n + 2^n + ... + n^n", lambda n: sum(k**n for k in range(1, n + 1))),
    ("1 + n + n^2 + ... + n^n", lambda n: sum(n**k for k in range(n + 1))),
    ("1*n + 2*(n-1) + ... + n*1", lambda n: comb(n + 2, 3)),
    ("2 + 3 + 5 + ... + prime(n)", lambda n: sum(prime(k) for k in range(1, n + 1))),
    ("1 - 2 + 3 - ... + (-1)^(n+1)*n", lambda n: -sum((-1) ** k * k for k in range(n + 1))),
    ("n^3 - 1 - 2 - 3 - ... - n", lambda n: n**3 - comb(n + 1, 2)),
    ("2^n*1*3*5*...*(2n-1)/n!", lambda n: comb(2 * n, n)),
    ("n(n+1)...(2n)", lambda n: prod(range(n, 2 * n + 1))),
    ("1*2*3*...*(n-1)n", factorial),
    ("(1 + 2 + ... + n)^2 - (1^2 + 2^2 + ... + n^2)", lambda n: sum(k**3 - k**2 for k in range(n + 1))),
]
FOUNTAINS = [1, 1, 1, 2, 3, 5, 9, 15, 26, 45, 78, 135, 234, 406, 704, 1222]  # A005169
FRACTIONS = [
    ("G.f.: 1/(1 - x/(1 - x^2/(1 - x^3/(1 - ...))))", FOUNTAINS),
    (r"G.f.: \cfrac{1}{1-\cfrac{x}{1-\cfrac{x^2}{1-\cfrac{x^3}{1-\ddots}}}}", FOUNTAINS),
    ("G.f.: 1/Q(1), where Q(k) = 1 - x^k/Q(k+1); (continued fraction).", FOUNTAINS),
    ("G.f.: 1/(1-x/(1-x/(1-x/(1-...)))), a continued fraction", [*map(catalan, range(60))]),
    ("G.f.: 1/(1-x/(1-x/(1-2x/(1-2x/(1-3x/(1-3x/(1-...)))))))", [*map(factorial, range(60))]),
    ("G.f.: 1/(1-x-x^2/(1-3x-4x^2/(1-5x-9x^2/(1-7x-16x^2/(1-...)))))", [*map(factorial, range(60))]),
    ("G.f.: 1/(1-x/(1-x/(1-x/(1-2x/(1-x/(1-3x/(1-...)))))))", [*map(bell, range(40))]),
    ("G.f.: 1/(1-x/(1-2x/(1-4x/(1-8x/(1-...)))))", [1, 1, 3, 17, 171, 3113, 106419]),  # A015083
    ("E.g.f.: G(0), where G(k) = 1 + 2*x*G(k+1)/(k+1)", [2**n for n in range(40)]),
]


@pytest.mark.parametrize(("formula", "term"), FINITE)
def test_one_pattern_is_written_out(formula, term):
    sequence, expected = oeis_tool.load(f"a(n) = {formula}", 1), [term(n) for n in range(1, 11)]
    assert sequence.terms(10) == expected
    assert "..." not in sequence.reading
    assert oeis_tool.load(sequence.reading, 1).terms(10) == expected


def test_dots_may_run_over_earlier_terms():
    text = "a(0) = 1; a(n) = a(0)*a(n-1) + a(1)*a(n-2) + ... + a(n-1)*a(0)"
    assert oeis_tool.load(text).terms(12) == [*map(catalan, range(12))]


@pytest.mark.parametrize("formula", ["1 + 2 + ... + 2^n", "2 + 4 + ... + 2^n", "2 + 3 + ... + prime(n)"])
def test_two_patterns_are_both_shown(formula):
    with pytest.raises(AmbiguityError) as caught:
        oeis_tool.load(f"a(n) = {formula}")
    assert caught.value.cause.count("Sum_") == 2


@pytest.mark.parametrize(
    "text",
    [
        "a(n) = 1 + ... + n^2",
        "a(n) = 1 + 3 + ... + n",
        "a(n) = 1 + 2 + 4 + ... + n",
        "a(n) = 1 + 2 + ... + n + 1",
        "a(n) = 1 + 3^2 + ... + n^2",
        "a(n) = 1 - 2 + 3 - ... + n",
        "a(n) = 2*4*...*2*n",
        "a(n) = 1 + 2 + ... + n mod 5",
        "G.f.: 1/(1-x/(1-x/(1-2x/(1-2x/(1-...)))))",
        "G.f.: 1/(1-2x/(1-3x/(1-5x/(1-7x/(1-...)))))",
        "G.f.: 1/(1-x/(1-2x/(1-3x/(2-...))))",
    ],
)
def test_dots_with_no_sure_pattern_are_refused(text):
    with pytest.raises(FormulaError) as caught:
        oeis_tool.load(text)
    assert "..." in caught.value.at.quote


def test_dots_in_a_part_that_is_not_used_do_no_harm():
    assert oeis_tool.load("a(n) = n^2 = 1 + 3 + ... + n", 1).terms(4) == [1, 4, 9, 16]
    titled = [Text.of("Triangle of sums 1 + ... + k: T(n,k) = k*(k+1)/2")]
    assert in_plain_spelling(titled)[0][0].chars == titled[0].chars


@pytest.mark.parametrize(("text", "expected"), FRACTIONS)
def test_a_continued_fraction_gives_its_series(text, expected):
    sequence = oeis_tool.load(text)
    assert sequence.terms(len(expected)) == expected
    assert oeis_tool.load(sequence.reading or text).terms(len(expected)) == expected


def test_a_continued_fraction_in_two_variables_gives_the_narayana_numbers():
    rows = [[1], *([comb(n, k) * comb(n, k - 1) // n if k else 0 for k in range(n + 1)] for n in range(1, 8))]
    assert oeis_tool.load("G.f.: 1/(1-x*y/(1-x/(1-x*y/(1-x/(1-...)))))").terms(36) == [*chain(*rows)]


def test_a_continued_fraction_may_hold_the_unknown_series():
    text = "G.f. A(x) satisfies A(x) = 1/(1 - x*A(x)/(1 - x*A(x)/(1 - x*A(x)/(1 - ...))))"
    assert oeis_tool.load(text).terms(10) == [comb(3 * n, n) // (2 * n + 1) for n in range(10)]


@pytest.mark.parametrize(
    ("rule", "cause"), [("1 + x + 1/G(k+1)", "does not converge"), ("1 + x*G(k+1), G(3) = 1", "recursive")]
)
def test_other_recursions_of_series_are_refused(rule, cause):
    with pytest.raises(FormulaError, match=cause):
        oeis_tool.load(f"G.f.: G(0), where G(k) = {rule}").terms(5)


@pytest.mark.parametrize(("language", "step"), [("pari", 1), ("python", 1), ("mathematica", 4)])
def test_the_programs_of_continued_fractions_agree(language, step):
    cases = [(text, oeis_tool.load(text).spec, [*map(int, terms[:5])]) for text, terms in FRACTIONS[::step]]
    assert not differences(language, cases)


def test_a_bfile_of_a_continued_fraction_is_extended(run):
    for count in (5, 16):
        assert run("bfile", FRACTIONS[0][0], count, "-o", "b.txt").exit_code == 0
    rows = [line.split() for line in Path("b.txt").read_text().splitlines() if line[:1].isdigit()]
    assert [int(term) for _, term in rows] == FOUNTAINS
