"""Dedekind's eta(q) = q^(1/24)*Product_{k>=1} (1-q^k), where the tree's `eta` is the product alone."""

from dataclasses import replace
from fractions import Fraction

from oeis_tool.analysis.sampling import value_at
from oeis_tool.tree.make import number, raised, times
from oeis_tool.tree.nodes import ONE, Binary, Call, Coefficient, Expr, Neg, Node, Var
from oeis_tool.tree.parts import factors
from oeis_tool.tree.spec import Spec
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import map_children, walk

_BARE = "eta({q}) is taken as Product_{{k>=1}} (1-{q}^k), without the factor {q}^(1/24)"


def with_eta_factors(spec: Spec, doubts: list[str]) -> Spec:
    """Account for the factors in every series of a definition."""

    def completed(node: Node) -> Coefficient | None:
        if isinstance(node, Coefficient):
            return replace(node, body=_with_factors(node.body, node.variables[0], doubts))
        return None

    return spec.rewritten(completed) if any(map(_is_eta, spec.nodes())) else spec


def _with_factors(expr: Expr, q: str, doubts: list[str]) -> Expr:
    """Put in the powers of q that the etas imply, where they add up to whole ones."""
    if not _has_eta(expr):
        return expr
    power, rest = _split(expr, q, doubts)
    if power.denominator == 1:
        return _moved(rest, q, power)
    doubts.append(_BARE.format(q=q))
    return expr


def _is_eta(node: Node) -> bool:
    return isinstance(node, Call) and node.name == "eta"


def _has_eta(node: Node) -> bool:
    return any(map(_is_eta, walk(node)))


def _moved(expr: Expr, q: str, power: Fraction) -> Expr:
    return times(raised(Var(q), number(power)), expr)


def _split(expr: Expr, q: str, doubts: list[str]) -> tuple[Fraction, Expr]:
    """Write an expression as a rational power of q times a series."""
    match expr:
        case Call("eta", (arg,)) if order := _order(arg, q):
            if any(isinstance(part, Neg) for part in walk(arg)):
                doubts.append(f"the factor of eta(-{q}) is taken as {q}^(1/24), without a sign")
            return order / 24, expr
        case Call("eta"):
            doubts.append(_BARE.format(q=q))
            return Fraction(0), expr
        case Coefficient():
            return Fraction(0), expr  # an inner series is done first
        case Binary("^", Var(name), exponent) if name == q and (r := value_at(exponent, {})) is not None:
            return (Fraction(0), expr) if r.denominator == 1 else (r, ONE)
        case Binary("^", base, exponent) if _has_eta(base) and (r := value_at(exponent, {})) is not None:
            power, rest = _split(base, q, doubts)
            return power * r, replace(expr, left=rest)
        case Neg(operand):
            power, rest = _split(operand, q, doubts)
            return power, Neg(rest)
        case Binary("*" | "/" | "+" | "-" as op, left, right):
            (u, x), (v, y) = _split(left, q, doubts), _split(right, q, doubts)
            if op in "*/":
                return (u + v, times(x, y)) if op == "*" else (u - v, replace(expr, left=x, right=y))
            if (u - v).denominator == 1:
                low = min(u, v)
                return low, replace(expr, left=_moved(x, q, u - low), right=_moved(y, q, v - low))
    return Fraction(0), map_children(expr, lambda child: _with_factors(child, q, doubts))


def _order(monomial: Expr, q: str) -> Fraction:
    """Return the m of c*q^m, or 0 where that is not a written number."""
    order = Fraction(0)
    for sign, factor in factors(monomial):
        match factor:
            case Neg(operand):
                order += sign * _order(operand, q)
            case Var(name) if name == q:
                order += sign
            case Binary("^", base, exponent) if q in free_variables(base):
                order += sign * _order(base, q) * (value_at(exponent, {}) or 0)
    return order
