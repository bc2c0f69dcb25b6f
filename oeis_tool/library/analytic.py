"""Constants, and the functions of real numbers and of power series."""

from functools import partial
from typing import Any, TypeGuard

from oeis_tool.library.entry import Builtin, Collection, Entry, Reduction
from oeis_tool.tree.nodes import Coefficient, Fold, Node
from oeis_tool.tree.spec import Spec
from oeis_tool.tree.types import Type


def _analytic(name: str, about: str, examples: str, names: str = "- - -", **more: Any) -> Builtin:
    """Make a function of x. `names` are those in PARI, Mathematica and SymPy, with "-" for none."""
    shapes = {"pari": "{}(x)", "wolfram": "{}[x]", "python": "sympy.{}(x)"}
    for (language, shape), known in zip(shapes.items(), names.split(), strict=True):
        more[language] = () if known == "-" else shape.format(known)
    return Builtin(f"{name}(x)", about, examples, takes=Type.REAL, gives=Type.REAL, **more)


_like_x = partial(_analytic, rational_at=(0, 0), begins_with_x=True)

ENTRIES = (
    _analytic("sqrt", "the square root", "1.41 < sqrt(2) < 1.42", "sqrt Sqrt sqrt",
              above="0 when x >= 0; 1 when x >= 1"),
    _analytic("exp", "e^x", "7.38 < exp(2) < 7.39", "exp Exp exp", rational_at=(0, 1), above="0"),
    _analytic("log", "the natural logarithm", "0.69 < log(2) < 0.70", "log Log log",
              spellings="ln", rational_at=(1, 0), above="0 when x >= 1"),
    _like_x("sin", "the sine", "0.84 < sin(1) < 0.85", "sin Sin sin"),
    _analytic("cos", "the cosine", "0.54 < cos(1) < 0.55", "cos Cos cos", rational_at=(0, 1)),
    _like_x("tan", "the tangent", "1.55 < tan(1) < 1.56", "tan Tan tan"),
    _like_x("sinh", "the hyperbolic sine", "1.17 < sinh(1) < 1.18", "sinh Sinh sinh"),
    _analytic("cosh", "the hyperbolic cosine", "1.54 < cosh(1) < 1.55", "cosh Cosh cosh", rational_at=(0, 1)),
    _like_x("tanh", "the hyperbolic tangent", "0.76 < tanh(1) < 0.77", "tanh Tanh tanh"),
    _like_x("arcsin", "the inverse of sin", "0.52 < arcsin(1/2) < 0.53", "asin ArcSin asin",
            spellings="asin"),
    _analytic("arccos", "the inverse of cos", "1.04 < arccos(1/2) < 1.05", "acos ArcCos acos",
              spellings="acos", rational_at=(1, 0)),
    _like_x("arctan", "the inverse of tan", "1.10 < arctan(2) < 1.11", "atan ArcTan atan", spellings="atan"),
    _like_x("arcsinh", "the inverse of sinh", "0.88 < arcsinh(1) < 0.89", "asinh ArcSinh asinh",
            spellings="asinh"),
    _analytic("arccosh", "the inverse of cosh", "1.31 < arccosh(2) < 1.32", "acosh ArcCosh acosh",
              spellings="acosh", rational_at=(1, 0)),
    _like_x("arctanh", "the inverse of tanh", "0.54 < arctanh(1/2) < 0.55", "atanh ArcTanh atanh",
            spellings="atanh"),
    _like_x("LambertW", "the inverse of x*e^x", "0.56 < LambertW(1) < 0.57", "lambertw ProductLog LambertW",
            spellings="ProductLog"),
    _analytic("Gamma", "the Gamma function", "2.67 < Gamma(1/3) < 2.68", "gamma Gamma gamma",
              above="0 when x > 0"),
    _analytic("zeta", "Riemann's zeta function", "1.20 < zeta(3) < 1.21", "zeta Zeta zeta",
              above="1 when x > 1"),
    _analytic("cot", "the cotangent", "0.64 < cot(1) < 0.65", "cotan Cot cot", formula="cos(x)/sin(x)"),
    _analytic("sec", "the secant", "1.85 < sec(1) < 1.86", "- Sec sec", formula="1/cos(x)"),
    _analytic("csc", "the cosecant", "1.18 < csc(1) < 1.19", "- Csc csc",
              spellings="cosec", formula="1/sin(x)"),
    _analytic("coth", "1/tanh(x)", "1.31 < coth(1) < 1.32", "cotanh Coth coth", formula="1/tanh(x)"),
    _analytic("sech", "1/cosh(x)", "0.64 < sech(1) < 0.65", "- Sech sech", formula="1/cosh(x)"),
    _analytic("csch", "1/sinh(x)", "0.85 < csch(1) < 0.86", "- Csch csch",
              spellings="cosech", formula="1/sinh(x)"),
    _analytic("arccot", "arctan(1/x)", "0.46 < arccot(2) < 0.47", spellings="acot", formula="arctan(1/x)"),
    Builtin("log_(b, x)", "log_b(x), the logarithm to the base b", "1.58 < log_2(3) < 1.59",
            takes=Type.REAL, gives=Type.REAL,
            formula="log(x)/log(b)", wolfram="Log[b, x]", python="sympy.log(x, b)"),
    # The formula leaves out the factor q^(1/24), as PARI does; the reader accounts for it.
    _analytic("eta", "Dedekind's eta function, as a series", "[x^2] eta(x)^24 = -24", "eta - -",
              formula="Product_{k>=1} (1 - x^k)"),
    _analytic("theta_3", "Jacobi's third theta function, as a series", "[x^5] theta_3(x)^2 = 8",
              spellings="theta3", formula="1 + 2*Sum_{k>=1} x^(k^2)"),
    _analytic("theta_4", "Jacobi's fourth theta function, as a series", "[x^9] theta_4(x) = -2",
              spellings="theta4", formula="1 + 2*Sum_{k>=1} (-1)^k*x^(k^2)"),
)  # fmt: skip

_special = partial(Builtin, takes=Type.REAL, gives=Type.REAL)


def _bessel(kind: str, about: str, examples: str) -> Builtin:
    name = f"Bessel{kind}"
    return _special(f"{name}(v, x)", f"the {about}, of order v", examples,
                    spellings=f"{name}_ Bessel_{kind}", pari=f"{name.lower()}(v, x)",
                    wolfram=f"{name}[v, x]", python=f"sympy.{name.lower()}(v, x)")  # fmt: skip


SPECIAL = (
    _bessel("J", "Bessel function of the first kind", "0.22 < BesselJ(0, 2) < 0.23"),
    _bessel("Y", "Bessel function of the second kind", "0.51 < BesselY(0, 2) < 0.52"),
    _bessel("I", "modified Bessel function of the first kind", "2.27 < BesselI(0, 2) < 2.28"),
    _bessel("K", "modified Bessel function of the second kind", "0.11 < BesselK(0, 2) < 0.12"),
    _special("AiryAi(x)", "Airy's function Ai", "0.35 < AiryAi(0) < 0.36",
             pari="airy(x)[1]", wolfram="AiryAi[x]", python="sympy.airyai(x)"),
    _special("AiryBi(x)", "Airy's function Bi", "0.61 < AiryBi(0) < 0.62",
             pari="airy(x)[2]", wolfram="AiryBi[x]", python="sympy.airybi(x)"),
    _special("polylog(s, x)", "the polylogarithm, Sum_{k>=1} x^k/k^s", "0.58 < polylog(2, 1/2) < 0.59",
             spellings="Li_", pari="polylog(s, x)", wolfram="PolyLog[s, x]", python="sympy.polylog(s, x)"),
    _special("erf(x)", "the error function", "0.84 < erf(1) < 0.85", rational_at=(0, 0),
             pari="(1 - erfc(x))", wolfram="Erf[x]", python="sympy.erf(x)"),
    _analytic("erfc", "1 - erf(x)", "0.15 < erfc(1) < 0.16", "erfc Erfc erfc", rational_at=(0, 1)),
    _special("erfi(x)", "erf(i*x)/i", "1.65 < erfi(1) < 1.66", rational_at=(0, 0),
             pari="(-imag(erfc(I*x)))", wolfram="Erfi[x]", python="sympy.erfi(x)"),
    _special("Ei(x)", "the exponential integral", "1.89 < Ei(1) < 1.90", spellings="ExpIntegralEi",
             pari="(-real(eint1(-x)))", wolfram="ExpIntegralEi[x]", python="sympy.Ei(x)"),
    _special("li(x)", "the logarithmic integral, from 0", "1.04 < li(2) < 1.05", spellings="LogIntegral",
             pari="(-real(eint1(-log(x))))", wolfram="LogIntegral[x]", python="sympy.li(x)"),
    _special("Si(x)", "the sine integral", "0.94 < Si(1) < 0.95", spellings="SinIntegral", rational_at=(0, 0),
             pari="(x*hypergeom([1/2], [3/2, 3/2], -x^2/4))", wolfram="SinIntegral[x]", python="sympy.Si(x)"),
    _special("Ci(x)", "the cosine integral", "0.33 < Ci(1) < 0.34", spellings="CosIntegral",
             pari="(-real(eint1(I*x)))", wolfram="CosIntegral[x]", python="sympy.Ci(x)"),
    _analytic("sinc", "sin(x)/x, and 1 at 0", "0.45 < sinc(2) < 0.46", "sinc Sinc sinc", rational_at=(0, 1)),
    _special("exprel(x)", "(exp(x) - 1)/x, and 1 at 0", "1.71 < exprel(1) < 1.72", rational_at=(0, 1),
             pari="hypergeom([1], [2], x)", wolfram="Hypergeometric1F1[1, 2, x]",
             python="sympy.hyper([1], [2], x)"),
    _analytic("digamma", "the derivative of log(Gamma(x))", "0.42 < digamma(2) < 0.43",
              "psi PolyGamma digamma", spellings="polygamma"),
    _special("polygamma(n, x)", "the n-th derivative of digamma", "1.64 < polygamma(1, 1) < 1.65",
             pari="if(n, (-1)^(n+1)*n!*zetahurwitz(n+1, x), psi(x))", wolfram="PolyGamma[n, x]",
             python="sympy.polygamma(n, x)"),
    _special("GammaUpper(s, x)", "Gamma(s, x), the upper incomplete Gamma function",
             "0.73 < Gamma(2, 1) < 0.74", spellings="Gamma incgam",
             pari="incgam(s, x)", wolfram="Gamma[s, x]", python="sympy.uppergamma(s, x)"),
    _special("HurwitzZeta(s, a)", "zeta(s, a), which is Sum_{k>=0} 1/(k+a)^s", "4.93 < zeta(2, 1/2) < 4.94",
             spellings="zeta zetahurwitz",
             pari="zetahurwitz(s, a)", wolfram="HurwitzZeta[s, a]", python="sympy.zeta(s, a)"),
    _special("EllipticK(m)", "the complete elliptic integral of the first kind, of the parameter m = k^2",
             "1.85 < EllipticK(1/2) < 1.86",
             pari="ellK(sqrt(m))", wolfram="EllipticK[m]", python="sympy.elliptic_k(m)"),
    _special("EllipticE(m)", "that of the second kind, of the parameter m = k^2",
             "1.35 < EllipticE(1/2) < 1.36",
             pari="ellE(sqrt(m))", wolfram="EllipticE[m]", python="sympy.elliptic_e(m)"),
    _special("ellK(k)", "EllipticK(k^2), of the modulus k", "1.68 < ellK(1/2) < 1.69",
             formula="EllipticK(k^2)", pari="ellK(k)"),
    _special("ellE(k)", "EllipticE(k^2), of the modulus k", "1.46 < ellE(1/2) < 1.47",
             formula="EllipticE(k^2)", pari="ellE(k)"),
    _special("AGM(x, y)", "the arithmetic-geometric mean", "1.45 < AGM(1, 2) < 1.46",
             spellings="ArithmeticGeometricMean", pari="agm(x, y)", wolfram="ArithmeticGeometricMean[x, y]",
             python="(sympy.pi*(x+y)/4/sympy.elliptic_k((sympy.S(x-y)/(x+y))**2))"),
    _analytic("Re", "the real part", "0.54 < Re(exp(i)) < 0.55", "real Re re"),
    _analytic("Im", "the imaginary part", "0.84 < Im(exp(i)) < 0.85", "imag Im im"),
    _analytic("arcsec", "arccos(1/x)", "1.04 < arcsec(2) < 1.05", formula="arccos(1/x)"),
    _analytic("arccsc", "arcsin(1/x)", "0.52 < arccsc(2) < 0.53", formula="arcsin(1/x)"),
    _analytic("arccoth", "arctanh(1/x)", "0.54 < arccoth(2) < 0.55", formula="arctanh(1/x)"),
    _analytic("arcsech", "arccosh(1/x)", "1.31 < arcsech(1/2) < 1.32", formula="arccosh(1/x)"),
    _analytic("arccsch", "arcsinh(1/x)", "0.48 < arccsch(2) < 0.49", formula="arcsinh(1/x)"),
    _special("published(n, d, p)", "what the A-number n of a constant stands for: d*10^p, give or take 10^p",
             "3.13 < published(796, 3141, -3) < 3.15"),
)  # fmt: skip

# What an integral and a root run over, and how they are written. `compute/real/limits` has their values.
INTERVAL = Collection("interval(low, high)", "the real numbers between two ends, for an Integral or a Root",
                      "0.49 < Integral_{x=0..1} x dx < 0.51", takes=Type.REAL, member=("x",),
                      member_type=Type.REAL, written="{x}={low}..{high}")  # fmt: skip
OVER_AN_INTERVAL = (
    Reduction("Integral", "the definite integral", "0.78 < Integral_{x=0..1} x^x dx < 0.79"),
    Reduction("Root", "the only real x at which the term is 0",
              "0.73 < (Root_{0 < x < 1} (cos(x) - x)) < 0.74"),
    Reduction("LeastRoot", "the least such x", "3.14 < (LeastRoot_{x > 0} sin(x)) < 3.15"),
    Reduction("GreatestRoot", "the greatest such x", "(GreatestRoot_{x=-oo..oo} (x^2 - 4)) = 2"),
)  # fmt: skip
ROOTS = ("Root", "LeastRoot", "GreatestRoot")

# `compute/real` has a value for each that has no formula.
CONSTANTS = (
    Entry("Pi", "half the length of the unit circle", "3.14 < Pi < 3.15", spellings="pi PI A000796",
          pari="Pi", wolfram="Pi", python="sympy.pi"),
    Entry("e", "the base of the natural logarithm", "2.71 < e < 2.72", spellings="E A001113",
          formula="exp(1)", wolfram="E", python="sympy.E"),
    Entry("phi", "the golden ratio", "1.61 < phi < 1.62", spellings="GoldenRatio A001622",
          formula="(1 + sqrt(5))/2", wolfram="GoldenRatio"),
    Entry("gamma", "Euler's constant", "0.57 < gamma < 0.58", spellings="EulerGamma A001620",
          pari="Euler", wolfram="EulerGamma", python="sympy.EulerGamma"),
    Entry("Catalan", "Catalan's constant", "0.91 < Catalan < 0.92", spellings="A006752",
          pari="Catalan", wolfram="Catalan", python="sympy.Catalan"),
    Entry("i", "the imaginary unit", "i^2 = -1", spellings="I",
          formula="sqrt(-1)", pari="I", wolfram="I", python="sympy.I"),
)  # fmt: skip


def is_limit(node: Node) -> TypeGuard[Fold]:
    """Tell whether this is an infinite sum or product, an integral or a root."""
    if not isinstance(node, Fold):
        return False
    return node.over.name == "interval" or (node.is_infinite and node.op in ("Sum", "Product"))


def rests_on_a_limit(spec: Spec) -> bool:
    """Tell whether a definition has such a limit of numbers, and no power series."""
    return not spec.contains(Coefficient) and any(map(is_limit, spec.nodes()))
