"""Constants in programs, in other entries' formulas, and in verify, draft, bfile and review."""

import pytest
from exported import differences
from installed import needing
from mpmath import mp

from oeis_tool.compute.real.doubts import NEAR_AN_END
from oeis_tool.export import section
from oeis_tool.sequence import open_sequence

LOG_2 = "6931471805599453094172321214581765680755"  # A002162
EXPORTED = [
    "Sum_{k>=0} 1/(k^2+1)",
    "Sum_{k>=1} 1/k^k",
    "Sum_{k>=1} (-1)^k/sqrt(k)",
    "Sum_{k>=1} sigma(k)/k!",
    "Sum_{k>=1, k is odd} (1/k^3 + 1/2^k)",
    "Sum_{k>=1} 1/k^(3/2)",
    "Product_{k>=1} (1 - 1/2^k)",
    "Product_{p prime, p > 2} (1 - 1/(p-1)^2)",
    "Integral_{x=0..1} x^x dx",
    "Integral_{x=0..oo} exp(-x^2) dx",
    "the real root of x^3 - x - 1",
    "the least positive root of cos(x)*cosh(x) = -1",
    "BesselI(0,2) + BesselJ(1,3) + BesselK(0,1) + BesselY(0,2) + AiryAi(1) + AiryBi(1)",
    "erf(1) + erfc(2) + erfi(1) + Ei(1) + Ei(-1) + li(2) + Si(2) + Ci(2) + sinc(1) + exprel(1)",
    "polylog(2,1/3) + digamma(1/3) + polygamma(1,1/4) + zeta(3,1/4) + Gamma(1/2,2)",
    "EllipticK(1/2) + EllipticE(1/3) + ellK(1/2) + AGM(1,2) + Re(exp(i)) + Im(exp(i))",
]


@pytest.fixture
def entry(tmp_path, monkeypatch):
    """Put an entry for a constant into a mirror."""
    monkeypatch.setenv("OEIS_TOOL_MIRROR", str(tmp_path / "mirror"))

    def write(name, title, digits, *formulas):
        fields = [("I", ""), ("S", ",".join(digits)), ("N", title), *(("F", line) for line in formulas)]
        fields += [("K", "nonn,cons"), ("O", "0,1")]
        path = tmp_path / "mirror" / "seq" / name[:4] / f"{name}.seq"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("".join(f"%{code} {name} {text}\n" for code, text in fields))

    return write


@pytest.mark.parametrize("language", ["pari", "python"])
def test_programs_give_the_same_digits(language):
    needing(language)
    sequences = [open_sequence(f"Decimal expansion of {formula}") for formula in EXPORTED]
    sequences.append(open_sequence("a(n) = round(Sum_{k>=0} k^n/k!/e)"))
    assert differences(language, [(one.label, one.spec, one.terms(20)) for one in sequences]) == []


@pytest.mark.parametrize(
    ("formula", "code"),
    [
        ("Integral_{x=0..1} x^x dx", "NIntegrate[x^x, {x, 0, 1}, WorkingPrecision -> 60]"),
        ("the real root of x^3 - x - 1", "FindRoot[x^3 - x - 1, {x, 6/5, 7/5}"),
        ("Sum_{k>=0} 1/(k^2+1)", "Sum[1/(k^2+1), {k, 0, Infinity}]"),
    ],
)
def test_mathematica(formula, code):
    assert code in section(open_sequence(f"Decimal expansion of {formula}").spec, "mathematica")


def test_an_entry_gives_only_the_digits_that_it_has(run, entry):
    entry("A002162", "Decimal expansion of log(2).", LOG_2)
    result = run("terms", "Decimal expansion of A002162^2")
    given = "".join(filter(str.isdigit, result.stdout))
    with mp.workdps(60):
        assert len(given) >= 37 and str(int(mp.log(2) ** 2 * 10**50)).startswith(given)
    assert result.exit_code == 0 and "the Data of A002162 has no more" in result.stderr


def test_digits_in_another_base_are_no_value(run, entry):
    entry("A999001", "Binary expansion of log(2).", "1011000101")
    assert run("terms", "Decimal expansion of 2*A999001").exit_code == 2


def test_a_defined_constant_has_all_its_digits(define):
    define("A999002", 'definition = "Decimal expansion of Sum_{k>=1} 1/(k*2^k)"')
    assert open_sequence("Decimal expansion of A999002/10").terms(40) == [*map(int, LOG_2)]


@pytest.mark.parametrize("command", ["verify", "draft"])
def test_what_is_not_proved_is_repeated(run, define, command):
    define("mine", 'definition = "Decimal expansion of the least positive zero of BesselJ(2,x)"')
    assert run(command, "mine", "--no-programs").output.count(NEAR_AN_END) == 2


def test_a_bfile_can_be_extended(run, tmp_path):
    for count in (10, 40):
        run("bfile", "Decimal expansion of Sum_{k>=1} (-1)^(k+1)/k", count, "-o", "b.txt", "--force")
    lines = [line for line in (tmp_path / "b.txt").read_text().splitlines() if line[:1].isdigit()]
    assert lines == [f"{n} {digit}" for n, digit in enumerate(LOG_2)]


def test_review_judges_sums_integrals_and_other_entries(run, entry):
    entry("A999003", "Decimal expansion of log(2)/2.", "3465735902799726547086160607290882840377")
    right = ["Equals Sum_{k>=1} (-1)^(k+1)/k.", "Equals Integral_{x=1..2} 1/x dx.", "Equals 2*A999003."]
    entry("A002162", "Decimal expansion of log(2).", LOG_2, *right, "Equals Sum_{k>=2} 1/(k*2^k).")
    lines = [line for line in run("review", "A002162").stdout.splitlines() if "Equals" in line]
    assert [line.split()[0] for line in lines] == ["holds", "holds", "holds", "fails"]
