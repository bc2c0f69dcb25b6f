"""Sums, products, integrals, roots and special functions, against closed forms in mpmath."""

import pytest
from mpmath import mp

import oeis_tool
from oeis_tool.compute.budget import Budget
from oeis_tool.compute.real.digits import digits
from oeis_tool.compute.real.doubts import NEAR_AN_END, NOT_PROVED
from oeis_tool.compute.real.limits.hypergeometric import hypergeometric
from oeis_tool.errors import OeisToolError, TimeLimitError
from oeis_tool.library.arithmetic import fraction

COUNT = 40
PROVED = {
    "Sum_{k>=0} 1/(k^2+1)": lambda: (1 + mp.pi * mp.coth(mp.pi)) / 2,
    "Sum_{k>=1} 1/(k^3*(k+1)^2)": lambda: mp.zeta(3) - 3 * mp.zeta(2) + 4,
    "Sum_{k>=1} (-1)^(k+1)/k": lambda: mp.log(2),
    "Sum_{k>=1} Kronecker(-4,k)/k^2": lambda: +mp.catalan,
    "Sum_{k>=1, k is odd} 1/k^3": lambda: 7 * mp.zeta(3) / 8,
    "Sum_{k>=1} cos(2*Pi*k/3)/k": lambda: mp.log(3) / 2,
    "Sum_{k=-oo..oo} 1/(k^2+1)": lambda: mp.pi * mp.coth(mp.pi),
    "Sum_{k>=0} (-100)^k/k!": lambda: mp.exp(-100),
    "Sum_{k>=0} binomial(1/2,k)/3^k": lambda: 2 / mp.sqrt(3),
    "Sum_{k>=0} binomial(2*k,k)/(4^k*(2*k+1))": lambda: mp.pi / 2,
    "Sum_{k>=0} (-1)^k*binomial(2*k,k)/4^k": lambda: 1 / mp.sqrt(2),
    "Sum_{k>=1} 1/k^k": lambda: mp.fsum(mp.mpf(k) ** -k for k in range(1, 80)),
    "Sum_{k>=1} harmonic(k)/2^k": lambda: 2 * mp.log(2),
    "Sum_{k>=0} 1/Fibonacci(2^k)": lambda: (7 - mp.sqrt(5)) / 2,
    "Sum_{k>=2} (zeta(k)-1)/k": lambda: 1 - mp.euler,
    "Sum_{k>=1} (-1)^k/sqrt(k)": lambda: mp.altzeta(0.5),
    "Sum_{k>=1} 1/k^(3/2)": lambda: mp.zeta(1.5),
    "Sum_{k>=1} (1/k^2 + 1/k!)": lambda: mp.zeta(2) + mp.e - 1,
    "Sum_{k>=1} arctan(2/k^2)": lambda: 3 * mp.pi / 4,
    "Product_{k>=1} 4*k^2/(4*k^2-1)": lambda: mp.pi / 2,
    "Product_{k>=1} (1 - 1/2^k)": lambda: mp.qp(0.5),
    "Product_{k>=1} cos(1/2^k)": lambda: mp.sin(1),
    "Product_{k>=1} (1 + Pi^2/k^2)": lambda: mp.sinh(mp.pi**2) / mp.pi**2,
    "Sum_{p prime} 1/p^3": lambda: mp.primezeta(3),
    "Sum_{k>=2} 1/prime(k)^3": lambda: mp.primezeta(3) - 0.125,
    "Product_{p prime} (1 + 1/(p^2-p))": lambda: mp.zeta(2) * mp.zeta(3) / mp.zeta(6),
    "Product_{p prime} 1/(1 - Kronecker(-4,p)/p^2)": lambda: +mp.catalan,
    "Integral_{x=0..1} x^x dx": lambda: mp.fsum((-mp.mpf(k)) ** -k for k in range(1, 80)),
    "Integral_{x=0..1} log(x)*log(1-x) dx": lambda: 2 - mp.zeta(2),
    "Integral_{x=0..1} 1/sqrt(1-x^2) dx": lambda: mp.pi / 2,
    "Integral_{x=1..4} sqrt(2*x) dx": lambda: 14 * mp.sqrt(2) / 3,
    "Integral_{x=0..3} abs(cos(x)) dx": lambda: 2 - mp.sin(3),
    "Integral_{x=-oo..oo} exp(-x^2) dx": lambda: mp.sqrt(mp.pi),
    "Integral_{x=0..oo} exp(-(x-1000)^2) dx": lambda: mp.sqrt(mp.pi),
    "Integral_{x=0..oo} x^3/(exp(x)-1) dx": lambda: mp.pi**4 / 15,
    "the integral of sin(x)/x from x = 0 to Pi": lambda: mp.si(mp.pi),
    "the real root of x^3 - x - 1": lambda: mp.findroot(lambda x: x**3 - x - 1, 1.3),
    "the solution of cos(x) = x with 0 < x < 1": lambda: mp.findroot(lambda x: mp.cos(x) - x, 0.7),
    "the root of log(x) = 1/x": lambda: 1 / mp.lambertw(1),
    "the least positive zero of BesselJ(0,x)": lambda: mp.besseljzero(0, 1),
    "the greatest root of tan(x) = 1 between 0 and 6": lambda: 5 * mp.pi / 4,
    "BesselI(0,2) + BesselK(1/3,2) + BesselY(1,3)": lambda: (
        mp.besseli(0, 2) + mp.besselk(mp.mpf(1) / 3, 2) + mp.bessely(1, 3)
    ),
    "Li_3(1/2) + Ei(-1) + li(3) + Ci(2)": lambda: mp.polylog(3, 0.5) + mp.ei(-1) + mp.li(3) + mp.ci(2),
    "zeta(3, 1/4) + polygamma(2, 1/2) + Gamma(1/2, 2)": lambda: (
        mp.zeta(3, 0.25) + mp.psi(2, 0.5) + mp.gammainc(0.5, 2)
    ),
    "ellK(1/2) + ellE(1/4) + AGM(1, 3)": lambda: mp.ellipk(0.25) + mp.ellipe(0.0625) + mp.agm(1, 3),
}
UNPROVED = {
    "Sum_{k>=1} log(k)/k^2": (lambda: mp.zeta(2, derivative=1), NOT_PROVED),
    "Sum_{k>=1} (-1)^k*log(k)/k": (lambda: mp.euler * mp.log(2) - mp.log(2) ** 2 / 2, NOT_PROVED),
    "Integral_{x=0..Pi/2} sqrt(tan(x)) dx": (lambda: mp.pi / mp.sqrt(2), NOT_PROVED),
    "the least positive zero of BesselJ(5,x)": (lambda: mp.besseljzero(5, 1), NEAR_AN_END),
}


def constant(formula):
    return oeis_tool.load(f"Decimal expansion of {formula}")


def assert_equal(sequence, closed_form, count=COUNT):
    with mp.workdps(count + 20):
        wanted = int(abs(closed_form()) * mp.mpf(10) ** (count - sequence.offset))
    assert "".join(map(str, sequence.terms(count))) == str(wanted)


@pytest.mark.parametrize("formula", PROVED)
def test_proved_digits(formula):
    sequence = constant(formula)
    assert_equal(sequence, PROVED[formula])
    assert not any("not proved" in note for note in sequence.notes)


@pytest.mark.parametrize("formula", UNPROVED)
def test_what_is_not_proved_has_a_note(formula):
    closed_form, note = UNPROVED[formula]
    sequence = constant(formula)
    assert_equal(sequence, closed_form, 25)
    assert note in sequence.notes


def test_terms_that_rise_again_after_a_long_lull_are_counted():
    sequence = constant("Sum_{k>=1} (1/2^(k^2) + 1/2^((k-60)^2))")
    assert_equal(sequence, lambda: (3 * mp.jtheta(3, 0, 0.5) - 1) / 2)


@pytest.mark.parametrize(
    "formula",
    ["the positive root of x^2 - x - 1", "the integral from x = 1 to 2 of 1/x", "1 + the root of 3^x = 2"],
)
def test_the_reading_is_a_definition_of_the_same_digits(formula):
    sequence = constant(formula)
    assert oeis_tool.load(sequence.reading).terms(20) == sequence.terms(20)


@pytest.mark.parametrize(
    ("definition", "terms"),
    [
        ("a(n) = Sum_{k>=0} k^n/2^(k+1)", [1, 3, 13, 75, 541]),  # A000670
        ("a(n) = Sum_{k>=1} floor(n/2^k)", [0, 1, 1, 3, 3, 4, 4, 7]),  # A011371
        ("a(n) = Sum_{k>=0} binomial(n,k)^2", [2, 6, 20, 70]),
        ("a(n) = round(Sum_{k>=0} k^n/k!/e)", [1, 2, 5, 15, 52]),  # A000110
        ("a(n) = 1/Sum_{k>=n} 1/(k*(k+1))", [1, 2, 3, 4]),
        ("a(n) = floor(Root_{x > 0} (x^2 - n))", [1, 1, 1, 2, 2]),
        ("Decimal expansion of the root of 2^x = 8", [3, 0, 0]),
        ("Continued fraction for Sum_{k>=0} 1/k!", [2, 1, 2, 1, 1, 4, 1, 1, 6]),
    ],
)
def test_terms_that_rest_on_limits(definition, terms):
    assert oeis_tool.load(definition, offset=1).terms(len(terms)) == terms


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("Sum_{k>=1} 1/k", "diverges"),
        ("Sum_{k>=1} (-1)^k", "diverges"),
        ("Sum_{k>=1} 1/sqrt(k)", "diverges"),
        ("Sum_{k>=1} (-1)^k*k^(1/k)", "diverges"),
        ("Sum_{k>=1} (-1)^k*log(k)", "diverges"),
        ("Sum_{k>=2} 1/(k*log(k))", "diverge"),
        ("Sum_{k>=0} k!/100^k", "diverges"),
        ("Product_{k>=1} (1 + 1/k)", "diverges"),
        ("Sum_{p prime} 1/p", "diverges"),
        ("Sum_{k>=1} 1/(k-1000)^2", "division by zero, at k = 1000"),
        ("Sum_{k>=1} 1/(2^k*(k-5000))", "division by zero, at k = 5000"),
        ("Sum_{k>=1} 1/(k-10^9)^2", "division by zero, at k = 1000000000"),
        ("Product_{k>=1} (1 - 1/k^2)", "is 0"),
        ("Sum_{k>=1} 1/phi(k)^2", "no bound"),
        ("Integral_{x=0..1} 1/x dx", "diverges as x tends to 0"),
        ("Integral_{x=0..2} 1/(x-1)^2 dx", "pole or is undefined at x = 1"),
        ("Integral_{x=0..oo} exp(-x)/(x-100)^2 dx", "pole or is undefined at x = 100"),
        ("Integral_{x=-1..1} sqrt(x) dx", "not real"),
        ("Integral_{x=0..3} floor(x) dx", "smooth"),
        ("Integral_{x=0..1} x dt", "over x"),
        ("Integral_{x=0..1} Sum_{k>=1} x^k/k^2 dx", "within another"),
        ("the root of x^2 - 2", "several roots"),
        ("the root of exp(x) = x + 2", "several roots"),
        ("the root of sin(x)", "how many roots"),
        ("the root of x^2 + 1", "no real root"),
        ("the root of sin(x) with 0 < x < 1", "no real root"),
        ("the root of (cos(x) - 1/2)^2 with 0 < x < 2", "singular or flat"),
        ("Integral_{x=0..Pi} sin(x) dx", "cannot be certain"),
    ],
)
def test_refusals_name_the_cause(formula, cause):
    with pytest.raises(OeisToolError, match=cause):
        constant(formula).terms(5)


def test_only_a_constant_may_be_unproved():
    with pytest.raises(OeisToolError, match="only a constant"):
        oeis_tool.load("a(n) = floor(Sum_{k>=1} n*log(k)/k^2)").terms(1)


def test_an_integral_stops_when_its_time_is_up():
    sequence = constant("Integral_{x=0..1} exp(x^2) dx")

    def stop():
        if sequence.budget.ticks > 200:
            raise TimeLimitError("stopped")

    sequence.budget.on_tick = stop
    with pytest.raises(TimeLimitError):
        sequence.terms(1000)
    assert sequence.budget.ticks == 201


@pytest.mark.parametrize(
    ("uppers", "lowers", "z"), [((1, 1), (3,), -3), ((1, 1), (2,), 1), ((), (1,), 1), ((1, 1), (2,), -1)]
)
def test_hypergeometric_values(uppers, lowers, z):
    value = hypergeometric([fraction(x, 2) for x in uppers], lowers, z, lambda: None)
    found = digits(value, 10, 1, Budget())
    with mp.workdps(40):
        wanted = int(mp.hyper([x / 2 for x in uppers], lowers, z) * 10**19)
    assert int("".join(str(next(found)) for _ in range(20))) == wanted
