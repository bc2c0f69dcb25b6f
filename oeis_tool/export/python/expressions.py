"""Numbers and conditions in Python."""

from typing import ClassVar

from oeis_tool.export.code import Code, Level
from oeis_tool.export.exact import ratio
from oeis_tool.export.names import PYTHON_NAMES
from oeis_tool.export.printer import ARITHMETIC, RELATIONS, Branch, Printer
from oeis_tool.library import builtin
from oeis_tool.library.entry import Builtin
from oeis_tool.tree.make import call, plus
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
    Neg,
    Num,
    Ref,
    Var,
)
from oeis_tool.tree.parts import literal
from oeis_tool.tree.spec import Spec
from oeis_tool.tree.types import Type
from oeis_tool.tree.walk import walk

_FOLDS = {"Sum": "sum({})", "Product": "math.prod({})", "Max": "max({})", "Min": "min({})",
          "gcd": "math.gcd(*({}))", "lcm": "math.lcm(*({}))"}  # fmt: skip
_MAX_DECIMAL_LITERAL = 10**4000  # Python refuses to read much more


class PythonExpressions(Printer):
    """Library names are written in full, as in sympy.divisors, and become imports at the end."""

    field, naming = "python", PYTHON_NAMES
    operators: ClassVar = ARITHMETIC | RELATIONS | {
        "//": ("//", Level.PRODUCT),
        "mod": ("%", Level.PRODUCT),
        "^": ("**", Level.POWER),
        "and": (" and ", Level.AND),
        "or": (" or ", Level.OR),
        "not": ("not ", Level.NOT),
    }  # fmt: skip
    integer_forms: ClassVar = {
        "sqrt": "math.isqrt(n)",
        "root": "sympy.integer_nthroot(n, k)[0]",
        "log": "sympy.integer_log(n, k)[0]",
    }

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.needs_sure = False

    def show(self, expr: Expr) -> Code:
        is_long = isinstance(expr, Num) and expr.value > _MAX_DECIMAL_LITERAL
        return Code(hex(expr.value)) if isinstance(expr, Num) and is_long else super().show(expr)

    def apply(self, name: str, *args: Code) -> Code:
        return Code(f"{name}({', '.join(arg.tight for arg in args)})")

    def choice(self, branches: list[Branch]) -> Code:
        tests = "".join(
            f"{value.at(Level.OR)} if {test.at(Level.OR)} else " for test, value in branches if test
        )
        return Code(tests + branches[-1][1].text, Level.LOOSEST)

    def comparison(self, chain: Compare) -> Code:
        if self.is_real(*chain.operands):
            return super().comparison(chain)
        first, *others = (self.show(x).at(Level.SUM) for x in chain.operands)
        steps = (self.operators[relation][0] + x for relation, x in zip(chain.relations, others, strict=True))
        return Code(first + "".join(steps), Level.RELATION)

    def relation(self, left: Expr, relation: str, right: Expr) -> Code:
        if not self.is_real(left, right):
            return super().relation(left, relation, right)
        sign, level = self.operators[relation]
        difference = left if right == ZERO else Binary("-", left, right)
        return Code(f"{self._settled('sign', difference)}{sign}0", level)

    def _settled(self, function: str, expr: Expr) -> Code:
        """Write the floor, the ceiling or the sign of a real number."""
        self.needs_sure = True
        return self.apply("sure", Code(f"sympy.{function}"), self.show(expr))

    def fold(self, fold: Fold) -> Code:
        return Code(_FOLDS[fold.op].format(self._generator(fold)))

    def _generator(self, fold: Fold) -> str:
        match fold.over:
            case Call("range") as domain:
                low, high = self.ends(domain)
                stop = self.show(plus(high, 1))
                source = self.apply("range", *([] if low == ZERO else [self.show(low)]), stop).text
            case Call("divisors", (of,)):
                source = f"sympy.divisors({self.whole(of).tight})"
            case Call(_, (of,)):
                exponent = fold.variables[1:]
                source = f"sympy.factorint({self.whole(of).tight})" + ".items()" * bool(exponent)
        with self.over(fold) as names:
            test, body = self.term(fold)
        return f"{body} for {', '.join(names)} in {source}" + (f" if {test.at(Level.OR)}" if test else "")

    def _is_symbolic(self, expr: Expr) -> bool:
        """Tell whether a value is sure to be SymPy's, so that / and ** cannot make a float of it."""
        match expr:
            case Const():
                return True
            case Call():
                return builtin(expr).gives is Type.REAL
            case Neg(operand):
                return self._is_symbolic(operand)
            case Binary("/" | "^"):
                return self.is_real(expr)
            case Binary("+" | "-" | "*", left, right):
                return self._is_symbolic(left) or self._is_symbolic(right)
        return False

    def _symbolic(self, expr: Expr) -> Code:
        return self.show(expr) if self._is_symbolic(expr) else self.apply("sympy.S", self.show(expr))

    def quotient(self, top: Expr, bottom: Expr) -> Code:
        expr = Binary("/", top, bottom)
        if self.facts.is_integer(expr):
            return self.infix("//", self.show(top), self.show(bottom))
        if self.is_real(expr):
            return self.infix(
                "/", self.show(top) if self._is_symbolic(bottom) else self._symbolic(top), self.show(bottom)
            )
        return self.apply("fractions.Fraction", *map(self.show, ratio(expr, self.facts) or (top, bottom)))

    def power(self, base: Expr, exponent: Expr) -> Code:
        if base == Const("e"):
            return super().power(base, exponent)
        if self.is_real(Binary("^", base, exponent)):
            return self.infix("^", self._symbolic(base), self.show(exponent))
        if self.facts.at_least(exponent, 0):
            return super().power(base, exponent)
        if literal(base) in (1, -1):
            return super().power(base, Binary("mod", exponent, Num(2)))
        return self.infix("^", self.apply("fractions.Fraction", self.show(base)), self.show(exponent))

    def remainder(self, x: Expr, y: Expr) -> Code:
        if self.is_real(x, y):
            return super().remainder(x, y)
        if self.is_modular_power(x, y) and isinstance(x, Binary):
            return self.apply("pow", *map(self._int, (x.left, x.right, y)))
        return self.infix("mod", self.show(x), self.show(y))

    def _int(self, expr: Expr) -> Code:
        """Write an integer for code that takes none of SymPy's."""
        code = self.show(expr)
        outer = {param for routine in self.program.routines.values() for param in routine.params}
        is_alone = len(self.program.routines) <= 1 and not any(
            map(self.is_recursive, self.program.routines.values())
        )
        is_plain = not any(
            isinstance(node, Ref) or (isinstance(node, Var) and node.name in outer and not is_alone)
            for node in walk(expr)
        )
        return code if is_plain and "sympy" not in code.text else self.apply("int", code)

    def whole(self, expr: Expr) -> Code:
        facts = self.facts
        match expr:
            case _ if facts.is_integer(expr):
                return self.show(expr)
            case Cases():
                return self.cases(expr, True)
            case Binary("+" | "-" as op, left, right) if facts.is_integer(left) or facts.is_integer(right):
                return self.infix(op, self.whole(left), self.whole(right))
        if self.is_real(expr):
            return self.show(call("round", expr))
        return self._floored(expr) or self.apply("int", self.show(expr))

    def _floored(self, expr: Expr) -> Code | None:
        if not (parts := ratio(expr, self.facts)):
            return None
        return self.show(parts[0]) if parts[1] == ONE else self.infix("//", *map(self.show, parts))

    def native(self, function: Builtin, args: tuple[Expr, ...]) -> Code | None:
        if function.name in ("floor", "ceiling", "sign") and self.is_real(*args):
            return self._settled(function.name, args[0])
        if function.name not in ("floor", "ceiling"):
            return super().native(function, args)
        x = args[0] if function.name == "floor" else Neg(args[0])
        code = self._floored(x) or self.infix("//", self.show(x), Code("1"))
        return code if function.name == "floor" else self.negative(code)
