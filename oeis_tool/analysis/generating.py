"""Recognising a generating function in what a function returns."""

from typing import NamedTuple

from oeis_tool.tree.make import call
from oeis_tool.tree.nodes import (
    INFINITY,
    ONE,
    Binary,
    Calculus,
    Call,
    Cases,
    Coefficient,
    Expr,
    Node,
    Ref,
    Solution,
    Unknown,
    Var,
)
from oeis_tool.tree.parts import factors
from oeis_tool.tree.spec import Function, Spec
from oeis_tool.tree.variables import substitute
from oeis_tool.tree.walk import references, rewrite, walk


class ScaledCoefficient(NamedTuple):
    """`scale` times a coefficient. For an ordinary generating function the scale is 1."""

    scale: Expr
    coefficient: Coefficient

    @property
    def is_exponential(self) -> bool:
        """Whether this is n!*[x^n] ...."""
        return self.scale == call("factorial", self.coefficient.powers[0])

    @property
    def is_generating_function(self) -> bool:
        """Whether the scale is made of factorials, as in (2*n)!*[x^(2*n)] ..., or is 1."""
        parts = (part for _, part in factors(self.scale))
        return self.scale == ONE or all(isinstance(x, Call) and x.name == "factorial" for x in parts)


def scaled_coefficient(expr: Expr) -> ScaledCoefficient | None:
    match expr:
        case Coefficient():
            return ScaledCoefficient(ONE, expr)
        case Binary("*", scale, Coefficient() as coefficient):
            return ScaledCoefficient(scale, coefficient)
    return None


def is_closed_form(body: Expr) -> bool:
    """Tell whether a series is a finite formula in known functions."""
    return not any(isinstance(node, Solution | Calculus) or node == INFINITY for node in walk(body))


def equation_of(helper: Function, spec: Spec, x: str) -> Solution | None:
    """Read a helper such as G(t) = 1 + t*G(t)^3 as an equation for a series in x."""
    others = spec.recursive - {helper.name}
    has_cases = any(isinstance(node, Cases) for node in walk(helper.body))
    if len(helper.params) != 1 or has_cases or others.intersection(references(helper.body)):
        return None

    def unknown(node: Node) -> Unknown | None:
        is_own = isinstance(node, Ref) and node.name == helper.name
        return Unknown(helper.name, node.args, at=node.at) if is_own and isinstance(node, Ref) else None

    right = rewrite(substitute(helper.body, {helper.params[0]: Var(x)}), unknown)
    return Solution(helper.name, (x,), Unknown(helper.name, (Var(x),)), right, at=helper.at)
