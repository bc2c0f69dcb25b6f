"""Where infinite sums and products end, against plain loops that go much further."""

from math import comb, factorial

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import oeis_tool
from oeis_tool import OeisToolError
from oeis_tool.compute.series.expander import Expander
from oeis_tool.library import FUNCTIONS


def expansion(line, count):
    """Give the terms, and whether their cut-off is proved."""
    sequence = oeis_tool.load(line, 0)
    return sequence.terms(count), not any("is not proved" in note for note in sequence.notes)


def tally(exponents, count):
    exponents = list(exponents)
    return [exponents.count(n) for n in range(count)]


@pytest.mark.parametrize(
    ("summed", "exponents"),
    [
        ("Sum_{k>=0} x^(k*abs(k-500))", (k * abs(k - 500) for k in range(2000))),
        ("Sum_{k>=0} x^abs(k-3000)", (abs(k - 3000) for k in range(5000))),
        ("Sum_{k>=0} x^floor(k*(k-500)^2/7)", (k * (k - 500) ** 2 // 7 for k in range(2000))),
        ("Sum_{k>=0} x^(2^k*(k-300)^2)", (2**k * (k - 300) ** 2 for k in range(400))),
        ("Sum_{k>=0} x^(k + 50*(k mod 7))", (k + 50 * (k % 7) for k in range(100))),
        ("Sum_{k>=1} x^min(k^3, k + 9)", (min(k**3, k + 9) for k in range(1, 100))),
        ("Sum_{k>=1} x^sigma(k)", (sympy.divisor_sigma(k) for k in range(1, 100))),
        ("Sum_{k>=0} x^(2^2^k)", (2**2**k for k in range(9))),
        ("Sum_{k>=0} x^(k!)", map(factorial, range(9))),
        ("Sum_{k>=1} x^binomial(2*k,k)", (comb(2 * k, k) for k in range(1, 9))),
        ("Sum_{k=-oo..oo} x^((3*k^2-k)/2)", ((3 * k * k - k) // 2 for k in range(-50, 50))),
        ("Sum_{k=-oo..3} x^abs(k+200)", (abs(k + 200) for k in range(-500, 4))),
        ("Sum_{j>=1} Sum_{k>=j} x^(j*k)", (j * k for j in range(1, 50) for k in range(j, 50))),
    ],
)
def test_a_proved_end(summed, exponents):
    assert expansion(f"G.f.: {summed}", 40) == (tally(exponents, 40), True)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("G.f.: Product_{k>=1} (1 + x^(k*abs(k-500) + 1))", [1, 1, 0, 0]),
        ("f(x) = Sum_{k>=0} x^(k*abs(k-500)); G.f.: f(x^2)", [2, 0, 0, 0]),
        ("a(n) = [x^n] Product_{k>=1} 1/(1-x^k)^n", [1, 1, 5, 22, 105, 506]),  # A008485
        ("G.f. A(x) satisfies A(x) = x*exp(Sum_{k>=1} A(x^k)/k)", [0, 1, 1, 2, 4, 9, 20, 48]),  # A000081
        ("T(n,k) = [x^n y^k] Product_{j>=1} 1/(1-y*x^j), 0 <= k <= n", [1, 0, 1, 0, 1, 1, 0, 1, 1, 1]),
    ],
)
def test_ends_are_proved_in_every_setting(line, expected):
    assert expansion(line, len(expected)) == (expected, True)


def test_an_unproved_end_has_a_note():
    assert expansion("G.f.: Sum_{k>=0} x^(3^k - 2^k)", 70) == (
        tally((3**k - 2**k for k in range(9)), 70),
        False,
    )


@pytest.mark.parametrize(
    "line",
    [
        "G.f.: Sum_{k>=0} x^(k*abs(k-10^9))",
        "G.f.: Sum_{k>=0} x^abs(2^k - 2^300)",
        "G.f.: Sum_{k>=1} x^floor((k^2 - 10^8)^2/k)",
        "G.f.: Sum_{k>=1} x^(k*(k mod 500))",
        "G.f.: Sum_{k>=1} x^min(k, 500)",
        "a(n) = [x^3] Sum_{k>=1} x^(k*n)",
    ],
)
def test_an_end_that_no_look_ahead_can_see_is_refused(line):
    with pytest.raises(OeisToolError, match=r"keeps growing|ever higher powers"):
        expansion(line, 5)


@pytest.mark.parametrize(
    ("line", "most"),
    [
        ("G.f.: Sum_{n>=0} Product_{k=1..n} x^k/(1-x^k)", 5000),
        ("G.f.: Sum_{j>=1} Sum_{k>=1} x^(j*k)", 20_000),
    ],
)
def test_terms_past_the_degree_are_not_visited(line, most, monkeypatch):
    monkeypatch.setattr(Expander, "_until_negligible", None)
    sequence = oeis_tool.load(line, 0)
    sequence.terms(300)
    assert sequence.budget.ticks < most


def test_a_steady_function_never_falls():
    for function in (f for f in FUNCTIONS if f.steady and len(f.params) == 1):
        values = oeis_tool.load(f"a(n) = {function.name}(n)", 1).terms(30)
        assert values == sorted(values), function.name


def joined(parts):
    def of(template, combine):
        return st.builds(
            lambda x, y: (template.format(x[0], y[0]), lambda k: combine(x[1](k), y[1](k))), parts, parts
        )

    return (
        of("({} + {})", int.__add__)
        | of("({}*{})", int.__mul__)
        | of("abs({} - {})", lambda x, y: abs(x - y))
        | of("({} - {})^2", lambda x, y: (x - y) ** 2)
        | of("min({}, {})", min)
        | of("max({}, {})", max)
        | of("floor(({} + {})/3)", lambda x, y: (x + y) // 3)
        | of("({} mod ({} + 1))", lambda x, y: x % (y + 1))
    )


NUMBERS = st.sampled_from([1, 2, 7, 30, 250]).map(lambda c: (str(c), lambda k: c))
EXPONENTS = st.recursive(st.just(("k", lambda k: k)) | NUMBERS, joined, max_leaves=5)


@settings(max_examples=50)
@given(EXPONENTS)
def test_a_proved_end_loses_no_term(exponent):
    text, value = exponent
    try:
        terms, is_proved = expansion(f"G.f.: Sum_{{k>=0}} x^({text})", 12)
    except OeisToolError:
        return
    assert not is_proved or terms == tally(map(value, range(70_000)), 12)
