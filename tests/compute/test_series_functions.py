"""Polynomials, hypergeometric functions, surds, Dirichlet series and Riordan arrays."""

from fractions import Fraction
from math import comb, factorial, prod

import pytest
import sympy
from sympy import Rational

import oeis_tool
from oeis_tool import OeisToolError
from oeis_tool.authoring.formulas import judge_entry
from oeis_tool.catalog import Catalog
from oeis_tool.oeis.entry import Entry
from oeis_tool.text import parse_terms

X = sympy.Symbol("x")
DELANNOY = "1 3 13 63 321 1683 8989"  # A001850

# The terms are those of the entries that are named.
ENTRIES = [
    ("a(n) = hypergeom([-n, n+1], [1], -1) for n >= 0", DELANNOY),
    ("a(n) = 2F1(-n, n+1; 1; -1) for n >= 0", DELANNOY),
    ("a(n) = Hypergeometric2F1[-n, n+1, 1, -1] for n >= 0", DELANNOY),
    ("a(n) = HypergeometricPFQ[{1, -n}, {}, -1] for n >= 0", "1 2 5 16 65 326"),  # A000522
    ("a(n) = 2F0(1, -n; ; -1) for n >= 0", "1 2 5 16 65 326"),
    ("a(n) = 3^n*hypergeom([(1-n)/2, -n/2], [-n], -8/9) for n >= 0", "1 3 11 39 139 495"),  # A007482
    ("a(n) = hypergeom([n+2, 1], [2], 2)*(n+1) for n >= 0", "-1 0 -1 0 -1"),  # ((1-z)^(-n-1) - 1)/z
    ("Decimal expansion of 2F1(1/5, 4/5; 1/2; 3/4)", "1 6 1 8 0 3 3 9 8 8 7 4 9"),  # A001622
    ("G.f.: hypergeom([1/3, 2/3], [1], 27*x)", "1 6 90 1680 34650"),  # A006480
    ("T(n,k) = [x^k] hypergeom([-n, x], [], -1) for 0 <= k <= n", "1 1 1 1 3 1 1 8 6 1"),  # A094816
    ("T(n,k) = [x^k] ChebyshevT(n, x) for 0 <= k <= n", "1 0 1 -1 0 2 0 -3 0 4"),  # A053120
    ("T(n,k) = n!*[x^k] binomial(x, n) for 0 <= k <= n", "1 0 1 0 -1 1 0 2 -3 1"),  # A048994
    ("a(n) = 2*(-i)^n*ChebyshevT(n, i/2) for n >= 0", "2 1 3 4 7 11"),  # A000032
    ("E.g.f.: exp(2*x)*cosh(sqrt(2)*x)", "1 2 6 20 68 232 792"),  # A006012
    ("E.g.f.: (exp(phi*x) - exp((1-phi)*x))/sqrt(5)", "0 1 1 2 3 5 8 13 21 34 55 89 144 233 377"),
    ("E.g.f.: 1/2 + sqrt(3)/2*tan(sqrt(3)*x/2 + Pi/6)", "1 1 1 3 9 39 189 1107"),  # A080635
    ("G.f.: (2/sqrt(3*x))*sin(arcsin(3*sqrt(3*x)/2)/3)", "1 1 3 12 55 273 1428"),  # A001764
    ("G.f.: g^2, where g = 1 + x*g^3", "1 2 7 30 143 728"),  # A006013
    ("G.f.: G(x^2) + x*G(x^2)^2, where G(x) = 1 + x*G(x)^3", "1 1 1 2 3 7 12 30 55"),  # A047749
    ("G.f.: c(x)^3, where c(x) is the g.f. of A000108", "1 3 9 28 90 297"),  # A000245, less its 0
    (
        "G.f. A(x) satisfies A(x) = x*exp(Sum_{k>=1} A(x^k)/k)",
        "0 1 1 2 4 9 20 48 115 286 719 1842 4766 12486",
    ),
    ("Dirichlet g.f.: 1/(2 - zeta(s))", "1 1 1 2 1 3 1 4 2 3 1 8"),  # A074206
    ("Dirichlet g.f.: Product_{n>=2} 1/(1 - 1/n^s)", "1 1 1 2 1 2 1 3 2 2 1 4 1 2 2 5"),  # A001055
    ("Riordan array (1/(1-x), x/(1-x))", "1 1 1 1 2 1 1 3 3 1"),
    ("Exponential Riordan array [1, exp(x) - 1]", "1 0 1 0 1 1 0 1 3 1 0 1 7 6 1"),  # A048993
    (
        "Square array read by antidiagonals, where column k is the expansion of g.f. 1/(1-k*x)",
        "1 1 0 1 1 0 1 2 1 0",
    ),
]
SPECIAL = [
    ("E.g.f.: exp(x)*BesselI(0, 2*x)", "1 1 3 7 19 51 141"),  # A002426
    ("E.g.f.: exp(x)*BesselI(1, 2*x)/x", "1 1 2 4 9 21 51"),  # A001006
    ("E.g.f.: exp(3*x)*BesselI(0, 2*sqrt(2)*x)", DELANNOY),
    ("a(n) = n!^2*[x^n] 1/BesselJ(0, 2*sqrt(x)) for n >= 0", "1 1 3 19 211 3651"),  # A000275
    ("G.f.: 2*EllipticK(16*x)/Pi", "1 4 36 400 4900"),  # A002894
    ("G.f.: 1/AGM(1, sqrt(1 - 16*x))", "1 4 36 400 4900"),
    ("E.g.f.: sqrt(Pi)/2*erf(x)", "0 1 0 -2 0 12 0 -120"),
    ("G.f.: polylog(-2, x)", "0 1 4 9 16 25"),
]


def terms(definition, count, offset=None):
    return oeis_tool.load(definition, offset).terms(count)


@pytest.mark.parametrize(("definition", "listed"), ENTRIES + SPECIAL)
def test_the_terms_of_an_entry_also_by_the_reading(definition, listed):
    wanted, sequence = parse_terms(listed), oeis_tool.load(definition)
    assert sequence.terms(len(wanted)) == wanted
    assert terms(sequence.reading or definition, len(wanted)) == wanted


FAMILIES = {
    "ChebyshevT(n, {})": sympy.chebyshevt,
    "ChebyshevU(n, {})": sympy.chebyshevu,
    "ChebyshevS(n, {})": lambda n, x: sympy.chebyshevu(n, x / 2),
    "LegendreP(n, {})": sympy.legendre,
    "LaguerreL(n, {})": sympy.laguerre,
    "LaguerreL(n, -3, {})": lambda n, x: sympy.assoc_laguerre(n, -3, x),
    "HermiteH(n, {})": sympy.hermite,
    "GegenbauerC(n, 3/2, {})": lambda n, x: sympy.gegenbauer(n, Rational(3, 2), x),
    "JacobiP(n, 1/2, 2, {})": lambda n, x: sympy.jacobi(n, Rational(1, 2), 2, x),
    "Cyclotomic(n, {})": sympy.cyclotomic_poly,
    "Bernoulli(n, {})": sympy.bernoulli,
    "Euler(n, {})": sympy.euler,
    "Bell(n, {})": sympy.bell,
    "Fibonacci(n, {})": sympy.fibonacci,
    "Lucas(n, {})": lambda n, x: 2 * sympy.fibonacci(n + 1, x) - x * sympy.fibonacci(n, x),
}


@pytest.mark.parametrize("family", FAMILIES)
def test_a_polynomial_at_numbers_and_series(family):
    polynomials = [sympy.expand(FAMILIES[family](n, X)) for n in range(1, 7)]
    at_a_number = terms(f"a(n) = numerator({family.format('-2/3')})", 6, 1)
    assert at_a_number == [each.subs(X, Rational(-2, 3)).p for each in polynomials]
    for inner in (X, 2 + X - X**2, X + 1 / X):
        written = str(inner).replace("**", "^")
        found = terms(f"a(n) = numerator([x^1] {family.format(written)})", 6, 1)
        assert found == [sympy.expand(each.subs(X, inner)).coeff(X, 1).p for each in polynomials]


def test_a_series_ends_at_its_first_upper_parameter():
    def value(n):
        rising = [prod(range(-n, -n + k)) for k in range(n + 1)]
        return sum(
            Fraction(rising[k] * factorial(k + 1) * 2**k, rising[k] * factorial(k)) for k in range(n + 1)
        )

    assert terms("a(n) = hypergeom([2, -n], [-n], 2)", 8, 0) == [*map(value, range(8))]


@pytest.mark.parametrize("name", ["exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "arcsin", "arctanh"])
@pytest.mark.parametrize("d", [2, -3])
def test_a_function_at_two_conjugates(name, d):
    plain = terms(f"E.g.f.: {name}(x)", 15, 0)
    traces = [2 * sum(comb(n, 2 * k) * d**k for k in range(n + 1)) for n in range(15)]
    both = f"E.g.f.: {name}((1 + sqrt({d}))*x) + {name}((1 - sqrt({d}))*x)"
    assert terms(both, 15, 0) == [x * y for x, y in zip(plain, traces, strict=True)]


def test_several_square_roots():
    wanted = [sum(comb(2 * n, 2 * k) * 2**k * 3 ** (n - k) for k in range(n + 1)) for n in range(8)]
    assert terms("E.g.f.: cosh(sqrt(2)*x)*cosh(sqrt(3)*x)", 16, 0)[::2] == wanted
    assert terms("G.f.: sqrt(6)*x/(sqrt(2) + sqrt(3)*x)/(sqrt(3) - 3*x/sqrt(2))*4", 4, 0) == [0, 4, 0, 6]


def odd_part(n):
    return n >> sympy.multiplicity(2, n)


@pytest.mark.parametrize(
    ("series", "term"),
    [
        ("zeta(s)*zeta(s-1)", sympy.divisor_sigma),
        ("zeta(s-1)/zeta(s)", sympy.totient),
        ("zeta(s)^3/zeta(2*s)", lambda n: sympy.divisor_count(n * n)),
        ("zeta(s-1)*(2^s-2)/(2^s-1)", odd_part),
        ("zeta(s)/(2^s-1)", lambda n: sympy.multiplicity(2, n)),
        ("zeta(s)*(1 + 1/2^s + 2/3^s + 2/6^s)", lambda n: sympy.gcd(n, 6)),
        ("zeta(s)*Product_{p prime} (1 + p^(1-s) - p^(-s))", lambda n: prod(sympy.primefactors(n))),
        ("zeta(s)*Sum_{p prime} 1/p^s", lambda n: len(sympy.primefactors(n))),
        ("Sum_{k>=1} k/(2*k+1)^s", lambda n: n // 2 * (n % 2)),
        ("Sum_{n>=1} a(n)/n^s = zeta(s)*(zeta(s-1) - 1)", lambda n: sympy.divisor_sigma(n) - 1),
    ],
)
def test_dirichlet_series(series, term):
    assert terms(f"Dirichlet g.f.: {series}", 50) == [term(n) for n in range(1, 51)]


def test_the_inverse_of_a_matrix():
    inverse = sympy.Matrix(7, 7, lambda n, k: comb(n + k, 2 * k)).inv()
    wanted = [inverse[n, k] for n in range(7) for k in range(n + 1)]
    assert terms("Matrix inverse of the Riordan array (1/(1-x), x/(1-x)^2)", 28) == wanted


@pytest.mark.parametrize(
    ("series", "term"),
    [
        ("Sum_{k>=1} k*x^k/(1-x^k)", sympy.divisor_sigma),
        ("Sum_{k>=1} x^(k^2)*(1+x^k)/(1-x^k)", sympy.divisor_count),
        ("Sum_{k>=1} x^k/(1-k*x^k)", lambda n: sum(d ** (n // d - 1) for d in sympy.divisors(n))),
        ("Sum_{k>=1} (x^(2*k)/(1-x^k))/x^k", sympy.divisor_count),
        ("Sum_{k=1..3} x^(2*k)/(x^k-x^(2*k))", lambda n: sum(n % k == 0 for k in (1, 2, 3))),
    ],
)
def test_sums_of_series_in_powers_of_x(series, term):
    assert terms(f"G.f.: {series}", 120, 1) == [term(n) for n in range(1, 121)]


@pytest.mark.parametrize(
    ("definition", "cause"),
    [
        ("E.g.f.: exp(sqrt(2)*x)", r"sqrt\(2\) does not cancel"),
        ("E.g.f.: exp(sqrt(x))", "fractional power of x"),
        ("G.f.: 1/(1-Pi*x)", "must be rational, or square roots"),
        ("a(n) = hypergeom([-3], [-n], 1)", "lower parameter -1 reaches 0"),
        ("a(n) = hypergeom(1, 2, 3, n)", "two lists"),
        ("a(n) = 2F1(1, 2, n)", "2 upper and 1 lower"),
        ("G.f.: hypergeom([1], [2], 1+x)", "no constant term"),
        ("a(n) = ChebyshevT(n/2, 3)", "must be an integer"),
        ("a(n) = HermiteH(n-2, 3)", "needs n >= 0"),
        ("a(n) = LegendreP(10^9*n, 3)", "up to the index"),
        ("Dirichlet g.f.: 2^s", "no Dirichlet series"),
        ("Dirichlet g.f.: 1/(zeta(s) - 1)", "division by zero"),
        ("Dirichlet g.f.: Product_{p prime} (2 + p^(-s))", "start with 1"),
        ("Riordan array (1, 1-x)", "no constant term"),
    ],
)
def test_what_has_no_terms_is_refused(definition, cause):
    with pytest.raises(OeisToolError, match=cause):
        terms(definition, 5)


@pytest.mark.parametrize("name", ["ChebyshevT", "Cyclotomic", "Laguerre", "hypergeom", "dgf", "F1"])
def test_a_helper_may_have_a_name_that_is_built_in(name):
    assert terms(f"a(n) = 2{name}(n,2); {name}(n,k) = n + k", 3, 1) == [6, 8, 10]
    assert terms(f"a(n) = n*{name}(n), where {name}(n) = 7", 3, 1) == [7, 14, 21]


@pytest.mark.parametrize(
    ("name", "listed"),
    [
        ("Expansion of a(q) in powers of q where a() is a cubic AGM theta function.",
         "1 6 0 6 6 0 0 12 0 6 0"),
        ("Expansion of f(x, x^2) in powers of x where f(, ) is Ramanujan's general theta function.",
         "1 1 1 0 0 1 0 1 0 0 0 0 1"),
        ("a(n) = S(n, 3), with Chebyshev's polynomials.", "1 3 8 21 55 144 377 987 2584 6765"),
    ],
)  # fmt: skip
def test_review_guesses_the_usual_letters(name, listed):
    def status(given):
        return next(judge_entry(Entry(None, name, tuple(given), 0), Catalog(), 10))[1].status

    given = parse_terms(listed)
    assert status(given) == "holds"
    given[4] += 1
    assert status(given) != "holds"
