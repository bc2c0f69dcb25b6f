"""Power series in PARI/GP."""

from oeis_tool.export.code import Code, Level
from oeis_tool.export.pari.expressions import PariExpressions
from oeis_tool.export.refusal import CannotExport
from oeis_tool.export.series import plan
from oeis_tool.library import builtin
from oeis_tool.tree.make import call, plus
from oeis_tool.tree.nodes import (
    ONE,
    ZERO,
    Binary,
    Calculus,
    Call,
    Cases,
    Coefficient,
    Const,
    Expr,
    Fold,
    Unknown,
    Var,
)
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import children, walk

_CALCULUS = {"derivative": "deriv", "integral": "intformal", "reversion": "serreverse"}


class PariSeries(PariExpressions):
    def _expansion(self, scale: Expr, node: Coefficient) -> str:
        expansion = plan(node, self.facts, allows_poles=True)
        powers = [self.whole(power).tight for power in expansion.powers]
        size, rounds = self.show(plus(expansion.degree, 2)).at(Level.ATOM), self.show(expansion.degree).tight
        factor = "" if scale == ONE else f"{self.show(scale).at(Level.PRODUCT)}*"
        unknowns = [each.unknown for each in expansion.iterations]
        with self.binding(*node.variables, *unknowns, facts=expansion.leads.facts) as names:
            self.series, self.remainder_term = node.variables, f"O('x^{size})"
            locals_ = [f"{names[0]}='x+{self.remainder_term}"]
            if len(powers) == 2:
                locals_.append(f"{names[1]}='y+O('y^{size})")
            loops = ""
            for each in expansion.iterations:
                name, step = self.spelling[each.unknown], self.show(each.step).text
                if expansion.loses_terms:
                    step = f"truncate({step})"
                start = (
                    self.remainder_term
                    if each.start == ZERO
                    else f"{self.show(each.start).tight}+{self.remainder_term}"
                )
                locals_.append(f"{name}={start}")
                loops += f"for({self.local('i')}=0, {rounds}, {name} = {step} + {self.remainder_term}); "
            body = self._unrounded(expansion.body)
            self.series = ()
        value = f"polcoef({body}, {powers[0]})"
        if len(powers) == 2:
            value = f"polcoef({value}, {powers[1]}, 'y)"
        return f"my({', '.join(locals_)}); {loops}{factor}{value}"

    def _unrounded(self, expr: Expr) -> Code:
        """Write a series so that it cannot collapse into a number, whose exp or sqrt would be a float."""
        may_collapse = not self.is_series(expr) or any(
            isinstance(node, Fold | Cases)
            or (isinstance(node, Binary) and node.op in "^*" and free_variables(node) - {*self.series})
            for node in walk(expr)
        )
        code = self.show(expr)
        return self.infix("+", code, Code(self.remainder_term)) if may_collapse else code

    def of_series(self, expr: Expr) -> Code | None:
        parts = [part for part in children(expr) if isinstance(part, Expr) and part != Const("e")]
        if not isinstance(expr, Fold | Cases) and self.is_real(*parts):
            raise CannotExport("a power series with irrational numbers in it has no program")
        match expr:
            case Unknown(name, args) if args == tuple(map(Var, self.series)):
                return Code(self.spelling[name])
            case Unknown(name, (x,)):
                return self.apply("subst", Code(self.spelling[name]), Code("'x"), self._unrounded(x))
            case Calculus(op, _, body) if len(self.series) == 1:
                return self.apply(_CALCULUS[op], self._unrounded(body))
            case Binary("^", Const("e"), exponent):
                return self.show(call("exp", exponent))
            case Binary("^", base, exponent):
                is_plain = not self.is_series(exponent) and self.facts.is_integer(exponent)
                return self.infix(
                    "^", self.show(base) if is_plain else self._unrounded(base), self.show(exponent)
                )
            case Call(name, (x,)):
                return self.form(str(builtin(expr).pari), {"x": self._unrounded(x)})
        return None
