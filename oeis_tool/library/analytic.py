"""Constants, and the functions of real numbers and of power series."""

from functools import partial
from typing import Any

from oeis_tool.library.entry import Builtin, Entry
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
