"""The square roots in a series: those of numbers, which a program adjoins, and those of its variable."""

from dataclasses import replace
from fractions import Fraction
from math import isqrt, lcm, prod

from oeis_tool.analysis.generating import is_closed_form
from oeis_tool.analysis.leading import Lead, Leads, Unproved, power_of
from oeis_tool.analysis.polynomials import constant, multiply
from oeis_tool.export.refusal import CannotExport
from oeis_tool.library.factoring import factor
from oeis_tool.tree.make import call, number, over, raised, times
from oeis_tool.tree.nodes import ONE, Binary, Call, Coefficient, Const, Expr, Fold, Neg, Node, Num, Var
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import substitute
from oeis_tool.tree.walk import children, rewrite, walk

IRRATIONAL = "a power series with irrational numbers other than square roots of constants has no program"
_HALF = Fraction(1, 2)


def square_root(expr: Node) -> tuple[Fraction, int] | None:
    """Write the square root of a constant as c*sqrt(d), with d squarefree.

    >>> square_root(call("sqrt", Num(12)))
    (Fraction(2, 1), 3)
    """
    root = _as_root(expr)
    square = constant(root[0]) if root and root[1] == _HALF else None
    if not square:
        return None
    whole = square.numerator * square.denominator
    d = prod(p for p, e in factor(abs(whole)) if e % 2) * (1 if whole > 0 else -1)
    return Fraction(isqrt(whole // d), square.denominator), d


def _as_root(expr: Node) -> tuple[Expr, Fraction] | None:
    match expr:
        case Const("i"):
            return number(-1), _HALF
        case Call("sqrt", (base,)):
            return base, _HALF
        case Binary("^", base, exponent) if (power := constant(exponent)) and power.denominator > 1:
            return base, power
    return None


def radicands(expr: Node, leads: Leads) -> set[int]:
    """Find the squarefree numbers whose roots occur in a series, and refuse any other irrational number."""
    if root := square_root(expr):
        return {root[1]} - {1}
    if isinstance(expr, Const) and expr.name == "phi":
        return {5}
    parts = [part for part in children(expr) if part != Const("e") or not isinstance(expr, Binary)]
    if isinstance(expr, Expr) and not leads.is_series(expr):
        if leads.facts.type_of(expr) is not Type.REAL:
            return set()
        is_power = isinstance(expr, Binary) and expr.op == "^" and leads.facts.is_integer(expr.right)
        if not (is_power or isinstance(expr, Neg) or (isinstance(expr, Binary) and expr.op in "+-*/")):
            raise CannotExport(IRRATIONAL)
        parts = [*children(expr)]
    if isinstance(expr, Fold):
        return radicands(expr.body, leads.inside(expr))
    return {d for part in parts for d in radicands(part, leads)}


def with_whole_powers(node: Coefficient, leads: Leads) -> Coefficient:
    """Put x^2 for x in a series that has sqrt(x), and take the first term out of a root that has none."""
    if len(node.variables) > 1 or not is_closed_form(node.body):
        return node
    x = Var(node.variables[0])
    degree = lcm(*(order.denominator for part in walk(node.body) if (order := _order_of_root(part, leads))))
    body = substitute(node.body, {x.name: raised(x, Num(degree))})

    def split(part: Node) -> Expr | None:
        return _split_root(part, x, leads, is_needed=degree > 1)

    powers = (multiply(Num(degree), node.powers[0]),) if degree > 1 else node.powers
    return replace(node, powers=powers, body=rewrite(body, split))


def _root_of_series(expr: Node, leads: Leads) -> tuple[Expr, Fraction, Lead] | None:
    root = _as_root(expr)
    if not (root and leads.is_series(root[0])):
        return None
    try:
        return *root, leads.exact(root[0])
    except Unproved:
        return None


def _order_of_root(expr: Node, leads: Leads) -> Fraction | None:
    root = _root_of_series(expr, leads)
    return root and (constant(root[2].order) or 0) * root[1]


def _split_root(expr: Node, x: Var, leads: Leads, is_needed: bool) -> Expr | None:
    if not (root := _root_of_series(expr, leads)):
        return None
    base, power, lead = root
    order = constant(lead.order)
    if not lead.value or order is None or power.denominator != 2:
        return None
    if power_of(lead.value, power) and not (is_needed and order):
        return None
    scale = raised(call("sqrt", number(lead.value)), number(power.numerator)) if lead.value != 1 else ONE
    first = times(scale, raised(x, number(order * power)))
    unit = over(base, times(number(lead.value), raised(x, number(order))))
    return first if lead.gap is None else times(first, Binary("^", unit, number(power)))
