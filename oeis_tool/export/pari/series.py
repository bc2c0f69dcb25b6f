"""Power series in PARI/GP."""

from typing import NamedTuple

from oeis_tool.export.code import Code, Level
from oeis_tool.export.hypergeometric import native_form
from oeis_tool.export.pari.expressions import PariExpressions
from oeis_tool.export.printer import NOT_A_NUMBER
from oeis_tool.export.refusal import CannotExport
from oeis_tool.export.series import plan
from oeis_tool.export.surds import square_root
from oeis_tool.library import builtin
from oeis_tool.tree.make import number, plus
from oeis_tool.tree.nodes import ONE, ZERO, Binary, Calculus, Call, Cases, Coefficient, Const, Expr, Fold
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import walk

_CALCULUS = {"derivative": "deriv", "integral": "intformal", "reversion": "serreverse"}


class Body(NamedTuple):
    """Statements, and the value that they lead to."""

    statements: list[str]
    value: Code

    def ending(self, use: str = "{}") -> str:
        """Write the statements, and then one that has the value for its {}."""
        return "; ".join([*self.statements, use.format(self.value)])


class PariSeries(PariExpressions):
    """gp computes with a series as with a number, once its variable has an O() term."""

    big_o = ""  # of the series that is being printed
    root = ""  # the variable that holds the one square root in its coefficients

    def expansion(self, scale: Expr, node: Coefficient) -> Body:
        """Write a multiple of a coefficient."""
        expansion = plan(node, self.facts, allows_poles=True)
        powers = [self.whole(power).tight for power in expansion.powers]
        size = self.show(plus(expansion.degree, 2)).at(Level.ATOM)
        rounds = self.show(expansion.degree).tight
        factor = "" if scale == ONE else f"{self.show(scale).at(Level.PRODUCT)}*"
        unknowns = [name for each in expansion.iterations for name in (each.unknown, each.level) if name]
        with self.binding(*node.variables, *unknowns, facts=expansion.leads.facts):
            self.series, self.big_o = node.variables, f"O('x^{size})"
            symbols = zip(node.variables, ("'x", "'y"), strict=False)
            declared = [f"{self.spelling[var]}={x}+O({x}^{size})" for var, x in symbols]
            declared += self._adjoined(expansion.radicands())
            loops = []
            for each in expansion.iterations:
                name, step = self.spelling[each.unknown], self.show(each.step).text
                if expansion.loses_terms:
                    step = f"truncate({step})"
                start = "" if each.start == ZERO else f"{self.show(each.start).tight}+"
                declared.append(f"{name}={start}{self.big_o}")
                if each.level:
                    deepest = self.show(plus(expansion.degree, each.first)).tight
                    loop = f"forstep({self.spelling[each.level]}={deepest}, {each.first}, -1"
                else:
                    loop = f"for({self.local('i')}=0, {rounds}"
                loops.append(f"{loop}, {name} = {step} + {self.big_o})")
            value = f"polcoef({self._unrounded(expansion.body)}, {powers[0]})"
        if len(powers) == 2:
            value = f"polcoef({value}, {powers[1]}, 'y)"
        if self.root:
            value, self.root = f"real({value})", ""
        return Body([f"my({', '.join(declared)})", *loops], Code(factor + value, Level.PRODUCT))

    def _adjoined(self, radicands: list[int]) -> list[str]:
        """Declare the square root that the series has, as an exact number."""
        if radicands[1:]:
            raise CannotExport("a power series with several different square roots has no program in PARI")
        self.root = self.local("w") if radicands else ""
        return [f"{self.root}=quadgen({4 * d})" for d in radicands]

    def _unrounded(self, expr: Expr) -> Code:
        """Write a series so that it cannot collapse into a number, whose exp or sqrt would be a float."""
        may_collapse = not self.is_series(expr) or any(
            isinstance(node, Fold | Cases)
            or (isinstance(node, Binary) and node.op in "^*" and free_variables(node) - {*self.series})
            for node in walk(expr)
        )
        code = self.show(expr)
        return self.infix("+", code, Code(self.big_o)) if may_collapse else code

    def show(self, expr: Expr) -> Code:
        if not (self.series and (root := square_root(expr))):
            is_golden = self.root and expr == Const("phi")
            return Code(f"(1+{self.root})/2", Level.PRODUCT) if is_golden else super().show(expr)
        scale, radicand = self.show(number(root[0])), root[1]
        if radicand == 1 or not self.root:
            return scale if radicand == 1 else super().show(expr)
        return Code(self.root) if root[0] == 1 else self.infix("*", scale, Code(self.root))

    def power(self, base: Expr, exponent: Expr) -> Code:
        if not self.is_series(Binary("^", base, exponent)) or self.facts.is_integer(exponent):
            return super().power(base, exponent)
        return self.infix("^", self._unrounded(base), self.show(exponent))

    def call(self, node: Call) -> Code:
        if self.is_series(node) and node.name == "hypergeom":
            form, named = native_form(node, self.field)
            return self.form(
                form,
                **{name: self._unrounded(x) if name == "z" else self.show(x) for name, x in named.items()},
            )
        if self.is_series(node) and len(node.args) == 1:
            return self.form(str(builtin(node).pari), x=self._unrounded(node.args[0]))
        return super().call(node)

    def calculus(self, node: Calculus) -> Code:
        if len(self.series) > 1:
            raise CannotExport(NOT_A_NUMBER)
        return self.apply(_CALCULUS[node.op], self._unrounded(node.body))

    def composition(self, unknown: str, inner: Expr) -> Code:
        return self.apply("subst", Code(self.spelling[unknown]), Code("'x"), self._unrounded(inner))
