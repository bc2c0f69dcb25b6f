"""Arithmetic on all numbers. A result is a `Real` only where it is not plainly rational."""

from oeis_tool.compute.real.balls import Operation
from oeis_tool.compute.real.number import Enclosed, Number, Real
from oeis_tool.compute.real.special import Ball
from oeis_tool.lazy import flint
from oeis_tool.library import arithmetic, spelled
from oeis_tool.library.arithmetic import LARGE, Rational, exact_root, floor, fraction, simplest
from oeis_tool.library.counting import factorial
from oeis_tool.library.entry import Builtin
from oeis_tool.tree.places import FormulaError


def as_integer(x: Number) -> int | None:
    whole = (x.rational() if x.is_integer() else None) if isinstance(x, Real) else simplest(x)
    return whole if isinstance(whole, int) else None


def integer(x: Number, what: str) -> int:
    """Insist on an integer. An error calls it `what`."""
    if type(x) is int:
        return x
    if (whole := as_integer(x)) is None:
        raise FormulaError(f"{what} must be an integer, not {show(x)}")
    return whole


def as_rational(x: Number) -> Rational:
    if not isinstance(x, Real):
        return simplest(x)
    if (value := x.rational()) is None:
        raise FormulaError(f"a rational number is needed here, not {x}")
    return value


def show(x: Number) -> str:
    return str(x) if isinstance(x, Real) else arithmetic.show(x)


def divide(x: Number, y: Number) -> Number:
    if isinstance(y, Real):
        return Real("/", x, y)
    return x * arithmetic.divide(1, y) if isinstance(x, Real) else arithmetic.divide(x, y)


def modulo(x: Number, y: Number) -> Number:
    if type(x) is int and type(y) is int and 0 < y < LARGE:  # the inner loop of many recurrences
        return x % y
    if isinstance(x, Real) or isinstance(y, Real):
        return x - y * floor(divide(x, y))
    return arithmetic.modulo(x, y)


def power(x: Number, y: Number) -> Number:
    if type(x) is int and type(y) is int:
        return arithmetic.power(x, y)
    y = simplest(y)
    if isinstance(x, Real):
        is_e = x.op == "exp" and x.args[0] == 1
        return analytic(spelled("exp")[0], y) if is_e else Real("^", x, y)
    if isinstance(y, int):
        return arithmetic.power(x, y)
    if not isinstance(y, Real) and (root := exact_root(x, int(y.q))) is not None:
        return arithmetic.power(root, int(y.p))
    return 1 if x == 1 else Real("^", x, y)


def analytic(function: Builtin, *args: Number) -> Number:
    """Apply a function that the library leaves to Arb."""
    if function.name == "published":
        return _published(*(integer(x, "this") for x in args))
    if len(args) > 1:
        return Real(function.name, *map(simplest, args))
    x = simplest(args[0])
    if function.rational_at and x == function.rational_at[0]:
        return function.rational_at[1]
    match function.name, x:
        case "sqrt", _:
            return power(x, fraction(1, 2))
        case "log", Real(op="exp", args=(exponent,)) if not isinstance(exponent, Operation):
            return exponent
        case "log", 0:
            raise FormulaError("log(0) is undefined")
        case "Gamma", int(n):
            if n < 1:
                raise FormulaError(f"Gamma({show(n)}) is undefined")
            return factorial(n - 1)
        case "zeta", 0:
            return fraction(-1, 2)
        case "Re" | "Im", _ if not isinstance(x, Real):
            return x if function.name == "Re" else 0
    return Real(function.name, x)


def _published(entry: int, digits: int, exponent: int) -> Real:
    """Enclose the constant of an entry. Its last digit may have been rounded, so it may be off by 1."""
    arithmetic.check_size(abs(exponent))

    def enclose(precision: int) -> Ball:
        return flint.acb(flint.arb(digits, 1) * flint.arb(10) ** exponent)

    return Enclosed(enclose, f"the Data of A{entry:06} has no more; a definition of it would give them")
