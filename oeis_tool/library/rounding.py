"""Rounding, signs, extremes, and the parts of a fraction."""

from oeis_tool.library.arithmetic import ceiling, floor, sign
from oeis_tool.library.entry import Builtin
from oeis_tool.tree.types import Type

ENTRIES = (
    Builtin("floor(x)", "the greatest integer not above x", "floor(-7/2) = -4",
            floor, takes=Type.REAL, steady=True,
            pari="floor(x)", wolfram="Floor[x]", python="sympy.floor(x)"),
    Builtin("ceiling(x)", "the least integer not below x", "ceiling(-7/2) = -3",
            ceiling, spellings="ceil", takes=Type.REAL, steady=True,
            pari="ceil(x)", wolfram="Ceiling[x]", python="sympy.ceiling(x)"),
    Builtin("round(x)", "the nearest integer; halves go up", "round(5/2) = 3; round(-5/2) = -2",
            takes=Type.REAL, formula="floor(x + 1/2)"),
    Builtin("frac(x)", "the fractional part", "frac(-1/3) = 2/3",
            spellings="fract", takes=Type.REAL, gives=None, formula="x - floor(x)"),
    Builtin("abs(x)", "the absolute value", "abs(-3) = 3",
            abs, takes=Type.REAL, gives=None, steady=True, above="0; x; -x",
            pari="abs(x)", wolfram="Abs[x]", python="abs(x)"),
    Builtin("sign(x)", "-1, 0 or 1", "sign(-3) = -1",
            sign, spellings="sgn signum", takes=Type.REAL, above="-1",
            pari="sign(x)", wolfram="Sign[x]", python="sympy.sign(x)"),
    Builtin("max(x, ...)", "the greatest", "max(1, 5, 2) = 5",
            lambda *xs: max(xs), takes=Type.REAL, gives=None,
            pari="vecmax([...])", wolfram="Max[...]", python="max(...)"),
    Builtin("min(x, ...)", "the least", "min(4, 5, 2) = 2",
            lambda *xs: min(xs), takes=Type.REAL, gives=None,
            pari="vecmin([...])", wolfram="Min[...]", python="min(...)"),
    Builtin("numerator(x)", "the numerator in lowest terms", "numerator(-4/6) = -2",
            lambda x: int(x.numerator), spellings="numer", takes=Type.RATIONAL,
            pari="numerator(x)", wolfram="Numerator[x]", python="x.numerator"),
    Builtin("denominator(x)", "the denominator in lowest terms", "denominator(-4/6) = 3",
            lambda x: int(x.denominator), spellings="denom", takes=Type.RATIONAL, above="1",
            pari="denominator(x)", wolfram="Denominator[x]", python="x.denominator"),
)  # fmt: skip
