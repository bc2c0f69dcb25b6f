"""The functions of the library on complex balls, and where each is analytic."""

import operator
from collections.abc import Callable
from math import inf
from typing import Any, TypeAlias

from oeis_tool.lazy import flint

Ball: TypeAlias = Any  # an acb, or where it is said to be real an arb

_OPERATORS: dict[str, Callable[..., Ball]] = {
    "+": operator.add,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "abs": lambda z: flint.acb(abs(z)),
    "Re": lambda z: flint.acb(z.real),
    "Im": lambda z: flint.acb(z.imag),
    "Pi": lambda: flint.acb.pi(),
    "gamma": lambda: flint.acb(flint.arb.const_euler()),
    "Catalan": lambda: flint.acb(flint.arb.const_catalan()),
    "exprel": lambda z: _exprel(z),
    "AGM": lambda x, y: x.agm(y),
    "HurwitzZeta": lambda s, a: s.zeta(a),
    "EllipticK": lambda m: m.elliptic_k(),
    "EllipticE": lambda m: m.elliptic_e(),
    "polygamma": lambda n, z: z.polygamma(n),
}
# Arb's names, where they are not ours in lower case. Each is a method of the last argument.
_METHODS = {
    "BesselI": "bessel_i",
    "BesselJ": "bessel_j",
    "BesselK": "bessel_k",
    "BesselY": "bessel_y",
    "AiryAi": "airy_ai",
    "AiryBi": "airy_bi",
    "GammaUpper": "gamma_upper",
}
_MEROMORPHIC = {
    *("+", "*", "/", "exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "sinc", "Gamma", "zeta"),
    *("digamma", "exprel", "erf", "erfc", "erfi", "Si", "AiryAi", "AiryBi"),
}
# The real parts between which a function has no branch cut in its last argument.
_STRIPS = {
    **dict.fromkeys(("log", "Ei", "Ci", "GammaUpper", "HurwitzZeta", "polygamma", "AGM"), (0, inf)),
    **dict.fromkeys(("BesselI", "BesselJ", "BesselK", "BesselY"), (0, inf)),
    **dict.fromkeys(("arcsin", "arccos", "arctanh"), (-1, 1)),
    **dict.fromkeys(("polylog", "EllipticK", "EllipticE"), (-inf, 1)),
    **dict.fromkeys(("arccosh", "li"), (1, inf)),
    "LambertW": (-0.367, inf),
}


def on_balls(name: str, *args: Ball) -> Ball:
    """Apply an operator or a function. Where it can, in the reals: a complex ball cannot show that."""
    if operate := _OPERATORS.get(name):
        return operate(*args)
    method = _METHODS.get(name) or name.lower().replace("arc", "a")
    *parameters, z = args
    if all(x.imag.is_zero() for x in args):
        value = getattr(z.real, method)(*(x.real for x in parameters))
        if value.is_finite():
            return flint.acb(value)
    return getattr(z, method)(*parameters)


def _exprel(z: Ball) -> Ball:
    """Take the quotient; or the start of the series, where that is closer, as it is around 0."""
    error = flint.arb(0, (abs(z).upper() ** 2 * abs(z).upper().exp() / 6).upper())
    by_series = 1 + z / 2 + flint.acb(error, 0 if z.imag.is_zero() else error)
    quotient = z.expm1() / z
    return quotient if quotient.is_finite() and quotient.rad() < by_series.rad() else by_series


def is_analytic(name: str, *args: Ball) -> bool:
    """Tell whether an operation is sure to have no branch cut on some balls. At a pole it is not finite."""
    if name in _MEROMORPHIC:
        return True
    z = args[0] if name == "^" else args[-1]
    if name == "^" and _is_integer(args[1]):
        return True
    if name in ("BesselI", "BesselJ") and _is_integer(args[0]):
        return True
    if name in ("^", "log"):
        return bool(z.real > 0 or not z.imag.contains(0))
    if name in ("arctan", "arcsinh"):
        return bool(abs(z.imag) < 1 or not z.real.contains(0))
    if name not in _STRIPS or (name == "AGM" and not args[0].real > 0):
        return False
    low, high = _STRIPS[name]
    return bool(z.real > low and z.real < high)


def _is_integer(z: Ball) -> bool:
    return bool(z.is_exact() and z.imag.is_zero() and z.real.is_integer())
