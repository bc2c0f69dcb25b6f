"""Power series in Mathematica."""

from oeis_tool.analysis.facts import Facts
from oeis_tool.analysis.polynomials import linear_form
from oeis_tool.export.code import Code, Level
from oeis_tool.export.series import is_closed_form, plan
from oeis_tool.export.wolfram.expressions import WolframExpressions
from oeis_tool.library import builtin
from oeis_tool.notation.meanings import expand
from oeis_tool.tree.make import plus
from oeis_tool.tree.nodes import (
    ONE,
    Binary,
    Calculus,
    Call,
    Coefficient,
    Expr,
    Fold,
    Least,
    Neg,
    Not,
    Unknown,
    Var,
)
from oeis_tool.tree.types import Type


class WolframSeries(WolframExpressions):
    def show(self, expr: Expr) -> Code:
        if isinstance(expr, Least):
            first = self.show(self.ceiling(expr.low))
            with self.binding(expr.var, facts=self.facts.at_candidate(expr)) as (k,):
                return Code(f"Module[{{{k} = {first}}}, While[{self.show(Not(expr.condition))}, {k}++]; {k}]")
        return self._coefficient(expr) if isinstance(expr, Coefficient) else super().show(expr)

    def _coefficient(self, node: Coefficient) -> Code:
        expansion = None if is_closed_form(node.body) else plan(node, self.facts, allows_poles=True)
        iterations = expansion.iterations if expansion else ()
        powers = [self.whole(power).tight for power in node.powers]
        self.degree = self.show(plus(expansion.degree, 1)).tight if expansion else ""
        facts = self.facts.having(*node.variables, of_type=Type.SERIES)
        with self.binding(*(each.unknown for each in iterations), facts=facts) as unknowns:
            self.series = node.variables
            self.spelling = {**self.spelling, **{var: self.symbols[var] for var in node.variables}}
            body = expansion.body if expansion else node.body
            text, is_polynomial = self.show(body).text, self._is_polynomial(body, self.facts)
            for var, power in zip(node.variables, powers, strict=True):
                x = self.symbols[var]
                text = (
                    f"Coefficient[{text}, {x}, {power}]"
                    if is_polynomial
                    else f"SeriesCoefficient[{text}, {{{x}, 0, {power}}}]"
                )
            for name, each in reversed([*zip(unknowns, iterations, strict=True)]):
                loop = f"Do[{name} = Normal[{self._expanded(each.step)}], {{{self.degree}}}]"
                text = f"Module[{{{name} = {self.show(each.start)}}}, {loop}; {text}]"
            self.series = ()
        return Code(text)

    def _is_polynomial(self, expr: Expr, facts: Facts) -> bool:
        """Tell whether a series is a polynomial of modest degree, which needs no Series."""
        match expr:
            case _ if isinstance(expr, Var) or not self.is_series(expr):
                return True
            case Binary("^", base, exponent):
                is_natural = facts.is_integer(exponent) and facts.at_least(exponent, 0)
                is_modest = isinstance(base, Var) or linear_form(exponent).keys() <= {
                    ONE,
                    *map(Var, facts.variables),
                }
                return is_natural and is_modest and self._is_polynomial(base, facts)
            case Binary(op, left, right) if op != "/" or not self.is_series(right):
                return self._is_polynomial(left, facts) and self._is_polynomial(right, facts)
            case Neg(operand):
                return self._is_polynomial(operand, facts)
            case Fold("Sum", body=body):
                return self._is_polynomial(body, facts.at_term(expr))
            case Call() if formula := expand(expr):
                return self._is_polynomial(formula, facts)
        return False

    def _expanded(self, expr: Expr) -> str:
        return f"Series[{self.show(expr)}, {{{self.spelling[self.series[0]]}, 0, {self.degree}}}]"

    def of_series(self, expr: Expr) -> Code | None:
        match expr:
            case Unknown(name, args) if args == tuple(map(Var, self.series)):
                return Code(self.spelling[name])
            case Unknown(name, (x,)):
                return Code(
                    f"{self.spelling[name]} /. {self.spelling[self.series[0]]} -> {self.show(x)}",
                    Level.LOOSEST,
                )
            case Calculus("derivative", var, body):
                return Code(f"D[{self.show(body)}, {self.spelling[var]}]")
            case Calculus("integral", var, body):
                return Code(f"Integrate[Normal[{self._expanded(body)}], {self.spelling[var]}]")
            case Calculus("reversion", _, body):
                return Code(f"Normal[InverseSeries[{self._expanded(body)}]]")
            case Call(name, args):
                return self.native(builtin(expr), args)
        return None
