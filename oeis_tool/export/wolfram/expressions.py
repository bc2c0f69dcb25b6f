"""Numbers and conditions in Mathematica."""

import re
from typing import ClassVar

from oeis_tool.analysis.generating import scaled_coefficient
from oeis_tool.analysis.polynomials import constant
from oeis_tool.export.code import Code, Level
from oeis_tool.export.names import WOLFRAM_NAMES
from oeis_tool.export.printer import ARITHMETIC, RELATIONS, Branch, Printer
from oeis_tool.library import builtin, collection_of
from oeis_tool.tree.make import compare
from oeis_tool.tree.nodes import (
    ONE,
    ZERO,
    Binary,
    Call,
    Cases,
    Compare,
    Const,
    Expr,
    Fold,
    Node,
    Num,
    Ref,
    Var,
)
from oeis_tool.tree.parts import summands
from oeis_tool.tree.spec import Spec
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import walk

_FOLDS = {"Sum": "Total[{}]", "Product": "Times @@ {}", "Max": "Max[{}]", "Min": "Min[{}]",
          "gcd": "GCD @@ {}", "lcm": "LCM @@ Append[{}, 1]"}  # fmt: skip


class WolframExpressions(Printer):
    field, naming = "wolfram", WOLFRAM_NAMES
    operators: ClassVar = ARITHMETIC | RELATIONS | {
        "^": ("^", Level.POWER),
        "and": (" && ", Level.AND),
        "or": (" || ", Level.OR),
        "not": ("!", Level.NOT),
    }  # fmt: skip
    integer_forms: ClassVar = {"log": "IntegerLength[n, k] - 1"}

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        # Sum and Table lend their variable a value everywhere, so none may be that of a series.
        self.symbols = {var: self.global_name(var) for var in sorted(self.series_symbols())}
        self.degree = ""  # of the power series that is being printed

    def apply(self, name: str, *args: Code) -> Code:
        return Code(f"{name}[{', '.join(arg.tight for arg in args)}]")

    def choice(self, branches: list[Branch]) -> Code:
        (test, value), (_, last) = branches[0], branches[-1]
        if len(branches) > 2:
            return Code(f"Which[{', '.join(f'{test or True}, {value}' for test, value in branches)}]")
        return Code(
            f"Boole[{test}]" if (value.text, last.text) == ("1", "0") else f"If[{test}, {value}, {last}]"
        )

    def comparison(self, chain: Compare) -> Code:
        if {*chain.relations} <= {"<", "<="} and all(isinstance(x, Var | Num) for x in chain.operands[2:]):
            first, *others = (self.show(x).at(Level.SUM) for x in chain.operands)
            steps = (f" {relation} {x}" for relation, x in zip(chain.relations, others, strict=True))
            return Code(first + "".join(steps), Level.RELATION)
        return super().comparison(chain)

    def remainder(self, x: Expr, y: Expr) -> Code:
        if self.is_modular_power(x, y) and isinstance(x, Binary) and self.facts.is_nonzero(x.left):
            return self.apply("PowerMod", *map(self.show, (x.left, x.right, y)))
        return self.apply("Mod", self.show(x), self.show(y))

    def power(self, base: Expr, exponent: Expr) -> Code:
        code = super().power(base, exponent)
        if self.is_series(exponent) or self._is_nonzero(base) or self.facts.is_nonzero(exponent):
            return code
        return Code(f"If[{self.show(compare(exponent, '=', ZERO))}, 1, {code}]")  # 0^0 is Indeterminate

    def _is_nonzero(self, expr: Expr) -> bool:
        if not self.is_series(expr):
            return isinstance(expr, Const) or self.facts.is_nonzero(expr)
        terms = [term for _, term in summands(expr)]
        return isinstance(expr, Var) or (ONE in terms and free_variables(expr) <= {*self.series})

    def whole(self, expr: Expr) -> Code:
        if scaled_coefficient(expr) or not self.is_real(expr):
            return self.show(expr)
        if isinstance(expr, Cases):
            return self.cases(expr, True)
        # Simplify is sure to reach the integer only from square roots.
        return self.apply(
            "Round" if any(map(self._is_beyond_square_roots, walk(expr))) else "Simplify", self.show(expr)
        )

    def _is_beyond_square_roots(self, node: Node) -> bool:
        match node:
            case Call("sqrt", (x,)):
                return not isinstance(x, Num)
            case Call():
                return builtin(node).gives is Type.REAL
            case Binary("^", base, exponent) if (power := constant(exponent)) and power.denominator > 1:
                return power.denominator > 2 or not isinstance(base, Num)
            case Ref(name):
                return self.signatures.results[name] is Type.REAL
        return isinstance(node, Const)

    def fold(self, fold: Fold) -> Code:
        match fold.op, fold.over:
            case "Sum", Call("divisors", (of,)):
                n = self.whole(of).tight
                with self.over(fold) as (d,):
                    test, body = self.term(fold)
                return Code(f"DivisorSum[{n}, {', '.join(_function(d, x) for x in (body, test) if x)}]")
            # woxi's Product of large integers is a float.
            case "Sum" | "Product", Call("range" | "divisors") if fold.op == "Sum" or self.is_series(fold):
                span = self._span(fold.over)
                with self.over(fold) as (k,):
                    test, body = self.term(fold)
                neutral = Code("0" if fold.op == "Sum" else "1")
                term = self.choice([(test, body), (None, neutral)]) if test else body
                return Code(f"{fold.op}[{term}, {{{k}, {span}}}]")
        form = _FOLDS[fold.op]
        return Code(form.format(self._list(fold)), Level.LOOSEST if "@@" in form else Level.ATOM)

    def _span(self, domain: Call) -> str:
        if domain.name == "range":
            return ", ".join(self.show(end).tight for end in self.ends(domain))
        function = "Divisors" if domain.name == "divisors" else "FactorInteger"
        return self.apply(function, self.whole(domain.args[0])).text

    def _list(self, fold: Fold) -> str:
        span = self._span(fold.over)
        with self.over(fold) as (k, *exponent):
            test, body = self.term(fold)
        if collection_of(fold).wolfram_pattern:
            # FactorInteger[1] is {{1, 1}}.
            tests = f"{k} > 1" + (f" && {test.at(Level.AND)}" if test else "")
            return f"Cases[{span}, {{{k}_, {''.join(exponent)}_}} /; {tests} :> {body}]"
        if test:
            listed = f"Range[{span.removeprefix('1, ')}]" if fold.ends else span
            span = f"Select[{listed}, {_function(k, test)}]"
        return f"Table[{body}, {{{k}, {span}}}]"


def _function(var: str, body: Code) -> str:
    """Write a pure function, with # unless it holds another."""
    if re.search("(?<!&)&(?!&)|Function", body.text):
        return f"Function[{var}, {body}]"
    return re.sub(rf"\b{var}\b", "#", body.text) + " &"
