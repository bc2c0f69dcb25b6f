"""Polynomials, hypergeometric functions, surds and Dirichlet series: one meaning in every language."""

import pytest
from exported import differences

import oeis_tool
from oeis_tool import OeisToolError
from oeis_tool.export import section
from oeis_tool.library.polynomials import ENTRIES, Polynomial

PARAMETERS = {2: "", 3: "-1/2, ", 4: "-2, 1/3, "}
CALLS = [
    f"{one.name}(n+1, {PARAMETERS[len(one.params)]}{{}})" for one in ENTRIES if isinstance(one, Polynomial)
]
AT_NUMBERS = [
    *(f"a(n) = numerator({call.format('(n-2)/3')})" for call in CALLS),
    "a(n) = ChebyshevT(n-3, 2) + LegendreP(n-3, 3) + ChebyshevU(n-1, 2) + ChebyshevS(n-1, 3)",
    "a(n) = hypergeom([-n, n+1], [1], -1)",
    "a(n) = hypergeom([2, -n], [-n], 2)",
    "a(n) = 3^n*hypergeom([(1-n)/2, -n/2], [-n], -8/9)",
    "a(n) = numerator(hypergeom([-4, n-8], [n-9], 2))",
    "a(n) = hypergeom([1, 1/2, -n], [], -4)",
]
AS_SERIES = [
    "a(n) = (n+1)*hypergeom([n+2, 1], [2], 2)",  # which ends only after a transformation
    *(f"a(n) = numerator([x^2] {call.format('2*x + x^2')})" for call in CALLS),
    "G.f.: hypergeom([1/3, 2/3], [1], 27*x)",
    "T(n,k) = [x^k] hypergeom([-n, -n], [1], 1+x) for 0 <= k <= n",
    "T(n,k) = [x^k] hypergeom([-n, x], [], -1) for 0 <= k <= n",
    "T(n,k) = n!*[x^k] binomial(x, n) for 0 <= k <= n",
    "E.g.f.: exp(2*x)*cosh(sqrt(2)*x)",
    "E.g.f.: (exp(phi*x) - exp((1-phi)*x))/sqrt(5)",
    "E.g.f.: sqrt(2)*cos(x/sqrt(2))*sinh(x/sqrt(2))",
    "G.f.: (2/sqrt(3*x))*sin(arcsin(3*sqrt(3*x)/2)/3)",
    "G.f.: g/(3-2*g), where g = 1 + x*g^3",
    "G.f.: 1/B(x), where B(x) is the g.f. of A000041",
    "Exponential Riordan array (1, x*(1+x/2))",
    "Inverse of Riordan array (1/(1+x), x/(1+x)^2)",
]
SPECIAL = [
    "E.g.f.: exp(x)*BesselI(1, 2*x)/x",
    "E.g.f.: exp(3*x)*BesselI(0, 2*sqrt(2)*x)",
    "a(n) = n!^2*[x^n] 1/BesselJ(0, 2*sqrt(x))",
    "G.f.: 2*EllipticK(16*x)/Pi",
]
DIRICHLET = ["zeta(s-1)*(2^s-2)/(2^s-1)", "1/(2-zeta(s))", "Product_{n>=2} (1+1/n^s)"]


def cases(definitions, offset=0):
    sequences = [(text, oeis_tool.load(text, offset)) for text in definitions]
    return [(text, sequence.spec, sequence.terms(8)) for text, sequence in sequences]


@pytest.mark.parametrize("language", ["pari", "python", "mathematica"])
def test_at_numbers(language):
    beyond_woxi = ("LaguerreL(n+1, -1/2", "JacobiP", "LegendreP(n-3") if language == "mathematica" else ()
    definitions = [text for text in AT_NUMBERS if not any(part in text for part in beyond_woxi)]
    assert differences(language, cases(definitions)) == []


# woxi leaves most of these series unevaluated.
@pytest.mark.parametrize("language", ["pari", "python"])
def test_as_series(language):
    dirichlet = cases((f"Dirichlet g.f.: {series}" for series in DIRICHLET), 1)
    assert differences(language, cases(AS_SERIES) + dirichlet) == []


@pytest.mark.parametrize("language", ["pari", "python"])
def test_special_functions_as_series(language):
    assert differences(language, cases(SPECIAL)) == []


def test_mathematica_has_its_own_function_only_where_it_means_the_same():
    def program(text):
        return section(oeis_tool.load(text, 0).spec, "mathematica")

    assert "Hypergeometric2F1[-n, n+1, 1, -1]" in program("a(n) = hypergeom([-n, n+1], [1], -1)")
    assert "Hypergeometric" not in program("a(n) = hypergeom([2, -n], [-n], 2)")


def test_two_square_roots_have_no_exact_form_in_pari():
    with pytest.raises(OeisToolError, match="several different square roots"):
        section(oeis_tool.load("E.g.f.: cosh(sqrt(2)*x)*cosh(sqrt(3)*x)").spec, "pari")
