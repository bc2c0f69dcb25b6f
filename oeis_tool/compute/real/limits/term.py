"""An expression as a function of one variable, with the values of the others fixed."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from oeis_tool.compute.environment import Args, Environment, Scope
from oeis_tool.compute.real.doubts import UnprovedError
from oeis_tool.compute.real.number import Number, Real
from oeis_tool.compute.real.special import Ball
from oeis_tool.lazy import flint
from oeis_tool.library import builtin
from oeis_tool.library.arithmetic import Rational, simplest
from oeis_tool.notation.meanings import expand
from oeis_tool.tree.make import call, number, over
from oeis_tool.tree.nodes import ONE, Binary, Call, Const, Expr, Node, Num, Ref
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import free_variables, substitute
from oeis_tool.tree.walk import rewrite

GUARD_BITS = 32


class DivergenceError(FormulaError):
    """A sum, a product or an integral has no value."""


@dataclass(frozen=True)
class Term:
    """`expr` as a function of `var`."""

    expr: Expr
    var: str
    scope: Scope
    environment: Environment

    def of(self, expr: Expr) -> "Term":
        """Make another function of the same variable."""
        return replace(self, expr=expr)

    def varies(self, node: Node) -> bool:
        """Tell whether a part depends on the variable, or on that of a fold within the term."""
        return not free_variables(node) <= self._fixed.keys()

    def at(self, x: Number) -> Number:
        """Give the exact value, or the truth of a condition."""
        return self._compiled((x, *self._fixed.values()))

    def constant(self, expr: Expr) -> Number:
        """Evaluate a part that does not vary."""
        return expr.value if isinstance(expr, Num) else simplest(self.of(expr).at(0))

    def rational(self, expr: Expr) -> Rational | None:
        """Evaluate a part, if it is a constant that is plainly rational."""
        if self.varies(expr):
            return None
        return None if isinstance(value := self.constant(expr), Real) else value

    def tick(self) -> None:
        self.environment.budget.tick()

    def admit(self, note: str) -> None:
        """Go on without a proof, if the author is told."""
        if note not in self.environment.spec.doubts:
            raise UnprovedError(note)

    def written_out(self) -> "Term":
        """Put their formulas for the helpers and for the functions that have one, so that its shape shows."""
        return self.of(rewrite(self.expr, self._plainer))

    def _plainer(self, node: Node) -> Expr | None:
        spec = self.environment.spec
        match node:
            case Ref(name, args) if (
                name in spec.functions and name not in spec.recursive and self.varies(node)
            ):
                helper = spec.functions[name]
                body = substitute(helper.body, dict(zip(helper.params, args, strict=True)))
                return rewrite(body, self._plainer)
            case Call("sqrt", (x,)):
                return Binary("^", x, Binary("/", ONE, Num(2)))
            case Binary("^", Const("e"), x):
                return call("exp", x)
            case Call() if builtin(node).value is None and builtin(node).gives is not Type.CONDITION:
                formula = expand(node) if self.varies(node) else None
                return formula and rewrite(formula, self._plainer)
        return None

    @cached_property
    def _fixed(self) -> Scope:
        return {name: value for name, value in self.scope.items() if name != self.var}

    @cached_property
    def _compiled(self) -> Callable[[Args], Number]:
        return self.environment.compile(self.expr, (self.var, *self._fixed))


def written(x: Rational) -> Expr:
    """Make the tree of a rational number."""
    return over(number(int(x.numerator)), Num(int(x.denominator)))


def error_of(bound: Ball) -> Ball:
    """Make the real ball of all numbers up to some size."""
    return flint.arb(0, abs(bound).upper())


def tolerance(precision: int) -> Ball:
    return flint.arb(2) ** -precision


def roughly(x: Ball) -> str:
    """Write a real ball for a message."""
    return f"{float(x.mid()):.6g}" if abs(x.mid()) > 1e-9 else "0"
