"""Numbers and conditions in PARI/GP."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from math import isqrt
from typing import ClassVar

from oeis_tool.export.code import Code, Level
from oeis_tool.export.names import PARI_NAMES
from oeis_tool.export.pari.ties import rational_case, with_base
from oeis_tool.export.printer import ARITHMETIC, RELATIONS, Branch, Printer
from oeis_tool.library.entry import Builtin
from oeis_tool.library.properties import is_power
from oeis_tool.tree.nodes import ONE, ZERO, Binary, Call, Const, Expr, Fold, Num
from oeis_tool.tree.parts import literal
from oeis_tool.tree.spec import Spec
from oeis_tool.tree.types import Type

_FOLDS = {"Sum": "vecsum", "Product": "vecprod", "Max": "vecmax", "Min": "vecmin", "gcd": "gcd", "lcm": "lcm"}


class NotQuadratic(Exception):
    """The program needs real numbers beyond one quadratic field."""


class PariExpressions(Printer):
    field, naming = "pari", PARI_NAMES
    operators: ClassVar = ARITHMETIC | RELATIONS | {
        "//": ("\\", Level.PRODUCT),
        "mod": ("%", Level.PRODUCT),
        "^": ("^", Level.POWER),
        "and": (" && ", Level.AND),
        "or": (" || ", Level.OR),
        "not": ("!", Level.NOT),
    }  # fmt: skip
    integer_forms: ClassVar = {"sqrt": "sqrtint(n)", "root": "sqrtnint(n, k)", "log": "logint(n, k)"}

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.is_exact = True  # as long as all irrational numbers lie in Q(sqrt(radicand))
        self.radicand: int | None = None
        self.needs_sure = False
        self.may_tie = True  # whether the real number that is being printed may be where its floor jumps
        self.remainder_term = ""  # O(x^n), in a power series

    def apply(self, name: str, *args: Code) -> Code:
        return Code(f"{name}({', '.join(arg.tight for arg in args)})")

    def form(self, form: str, args: Mapping[str, Code]) -> Code:
        """gcd, lcm, max and min need a vector only for more than two arguments."""
        return super().form(re.sub(r"^(?:vec)?(\w+)\(\[x0, x1\]\)$", r"\1(x0, x1)", form), args)

    def choice(self, branches: list[Branch]) -> Code:
        (test, value), (_, last) = branches[0], branches[-1]
        if test and (len(branches), value.text, last.text) == (2, "1", "0"):
            return test
        parts = [part.text for branch in branches for part in branch if part]
        return Code(f"if({', '.join(parts)})")

    def fold(self, fold: Fold) -> Code:
        match fold.op, fold.over:
            case "Sum" | "Product", Call("range") as domain:
                low, high = (self.show(end).tight for end in self.ends(domain))
                with self.over(fold) as (k,):
                    return Code(
                        f"{'sum' if fold.op == 'Sum' else 'prod'}({k}={low}, {high}, {self._guarded(fold)})"
                    )
            case "Sum", Call("divisors", (of,)):
                n = self.whole(of).tight
                with self.over(fold) as (d,):
                    return Code(f"sumdiv({n}, {d}, {self._guarded(fold)})")
        code = Code(f"{_FOLDS[fold.op]}({self._vector(fold)})")
        # The gcd of one negative number is negative.
        return self.apply("abs", code) if fold.op in ("gcd", "lcm") and not self._is_natural(fold) else code

    def _is_natural(self, fold: Fold) -> bool:
        return self.facts.at_term(fold).at_least(fold.body, 0)

    def _guarded(self, fold: Fold) -> str:
        test, body = self.term(fold)
        if not test:
            return body.text
        if fold.op == "Product":
            return f"if({test}, {body}, 1)"
        return test.text if fold.body == ONE else f"if({test}, {body})"

    def _vector(self, fold: Fold) -> str:
        if fold.op in ("Max", "Min") and self.is_real(fold) and self.is_exact:
            raise NotQuadratic
        match fold.over:
            case Call("range") as domain:
                source = "[{}..{}]".format(*(self.show(end).tight for end in self.ends(domain)))
            case Call("divisors", (of,)):
                source = f"divisors({self.whole(of).tight})"
            case Call(_, (of,)):
                exponent = fold.variables[1:]
                factored = f"factor({self.whole(of).tight})"
                source = f"Vec({factored}~)" if exponent else f"{factored}[, 1]"
        with self.over(fold) as (k, *_):
            if fold.variables[1:]:
                k = self.local("f")
                self.spelling = {**self.spelling, fold.variables[0]: f"{k}[1]", fold.variables[1]: f"{k}[2]"}
            test, body = self.term(fold)
        if not test and body.text == k:
            return source
        return f"[{body} | {k}<-{source}{f', {test}' if test else ''}]"

    def remainder(self, x: Expr, y: Expr) -> Code:
        if self.is_modular_power(x, y) and isinstance(x, Binary):
            residue = self.apply("Mod", self.show(x.left), self.show(y))
            return self.apply("lift", self.infix("^", residue, self.show(x.right)))
        if self.facts.is_integer(x, y) and self.facts.at_least(y, 0):
            return self.infix("mod", self.show(x), self.show(y))
        return super().remainder(x, y)

    def power(self, base: Expr, exponent: Expr) -> Code:
        if self.is_exact and not self.facts.is_integer(exponent):
            raise NotQuadratic
        return super().power(base, exponent)

    def constant(self, constant: Const) -> Code:
        if self.is_exact and constant.name != "phi":
            self._adjoin(-1 if constant.name == "i" else None)
        return super().constant(constant)

    def _adjoin(self, radicand: int | None) -> None:
        if radicand is None or self.radicand not in (None, radicand):
            raise NotQuadratic
        self.radicand = radicand

    def _settled(self, function: str, expr: Expr) -> Code:
        """Write the floor, the ceil or the sign of a real number."""
        if self.is_exact:
            return self.apply(function, self.show(expr))
        self.needs_sure = True
        return Code(f"sure({function}, () -> {self.show(expr)})")

    @contextmanager
    def _tying(self, may_tie: bool) -> Iterator[None]:
        outer, self.may_tie = self.may_tie, may_tie
        try:
            yield
        finally:
            self.may_tie = outer

    def whole(self, expr: Expr) -> Code:
        if not self.is_real(expr):
            return self.show(expr)
        if self.is_exact:
            return self.apply("simplify", self.show(expr))
        with self._tying(False):
            return self._settled("round", expr)

    def relation(self, left: Expr, relation: str, right: Expr) -> Code:
        if not self.is_real(left, right):
            return super().relation(left, relation, right)
        sign, level = self.operators[relation]
        difference = left if right == ZERO else Binary("-", left, right)
        with self._tying(True):
            is_plain = self.is_exact and relation in ("=", "!=")
            compared = self.show(difference) if is_plain else self._settled("sign", difference)
        return Code(f"{compared.at(Level.SUM)}{sign}0", level)

    def quotient(self, top: Expr, bottom: Expr) -> Code:
        is_guarded = self.may_tie and not self.is_exact and not self.series
        if is_guarded and (logarithm := with_base(Binary("/", top, bottom))):
            return self.show(logarithm)
        return super().quotient(top, bottom)

    def call(self, function: Builtin, node: Call) -> Code:
        if self.is_exact or not self.may_tie or function.gives is not Type.REAL:
            return super().call(function, node)
        x = node.args[-1]
        if node.name == "sqrt" and (literal(x) is None or is_power(literal(x) or 0, 2)):
            return self.infix("^", self.show(x), Code("(1/2)"))  # which, unlike sqrt, is exact for a square
        if case := rational_case(node, self.facts):
            with self._tying(False):
                plain = super().call(function, node)
            return self.form(
                f"if({case[0]}, v)", {"v": plain, **{k: self.show(e) for k, e in case[1].items()}}
            )
        code = super().call(function, node)
        if not function.rational_at:
            return code
        point, value = map(Num, function.rational_at)
        if self.facts.is_nonzero(Binary("-", x, point)):
            return code
        return Code(f"if({self.show(x).tight} === {self.show(point)}, {self.show(value)}, {code})")

    def native(self, function: Builtin, args: tuple[Expr, ...]) -> Code | None:
        name, x = function.name, args[0]
        match name, x:
            case "floor", Binary("/", top, bottom) if self.facts.is_integer(top, bottom):
                if self.facts.at_least(bottom, 0):
                    return self.infix("//", self.show(top), self.show(bottom))
            case "floor" | "ceiling" | "sign", _ if self.is_real(x):
                with self._tying(True):
                    return self._settled("ceil" if name == "ceiling" else name, x)
            case "sqrt", _ if self.is_exact and (radicand := literal(x)) is not None:
                if radicand >= 0 and isqrt(radicand) ** 2 == radicand:
                    return Code(str(isqrt(radicand)))
                self._adjoin(radicand)
                return Code("I" if radicand == -1 else f"quadgen({4 * radicand})")
        is_inexact = function.gives is Type.REAL or (name in ("abs", "max", "min") and self.is_real(*args))
        if self.is_exact and is_inexact:
            raise NotQuadratic
        return super().native(function, args)
